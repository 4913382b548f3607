"""Running notebooks afresh, on this interpreter, and leaving no kernel behind."""

from __future__ import annotations

import atexit
import os
import re
import subprocess
import tempfile
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

_SECONDS_A_CELL = 600


class NotebookError(RuntimeError):
    """A notebook did not run to its end."""


def run_notebooks(
    jobs: Mapping[Path, Mapping[str, str]], progress: Callable[[Path, int, int], None]
) -> dict[Path, nbformat.NotebookNode]:
    """Run each notebook with its extra environment variables, and return it with its outputs.

    `progress` hears the number of cells done and in all. The first failure stops the others.
    """
    stop, managers = threading.Event(), []

    def run(path: Path) -> nbformat.NotebookNode:
        notebook = nbformat.read(path, as_version=4)

        def before_cell(cell_index: int, **_: Any) -> None:
            if stop.is_set():
                raise NotebookError("stopped")
            progress(path, cell_index, len(notebook.cells))

        before_cell(0)
        # With no folders to search, "python3" can only be this interpreter.
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        managers.append(manager)
        client = NotebookClient(
            notebook,
            manager,
            timeout=_SECONDS_A_CELL,
            record_timing=False,
            store_widget_state=False,
            on_cell_start=before_cell,
        )
        # The matrices are small, so more threads would only compete with the other kernel.
        variables = {**os.environ, "OMP_NUM_THREADS": "1", **jobs[path]}
        variables.pop("MPLBACKEND", None)
        with tempfile.TemporaryDirectory(prefix="finkit-", ignore_cleanup_errors=True) as scratch:
            try:
                client.execute(
                    env=variables, cwd=scratch, stderr=subprocess.DEVNULL, cleanup_kc=True
                )
            except CellExecutionError as error:
                raise NotebookError(f"{path.name}: {error.ename}: {error.evalue}") from error
            except (RuntimeError, TimeoutError) as error:
                reason = re.split(r"[.\n]", str(error))[0]
                raise NotebookError(f"{path.name}: {reason}.") from error
            finally:  # after a kernel that died while starting, this hook prints a traceback
                atexit.unregister(client._cleanup_kernel)
        progress(path, len(notebook.cells), len(notebook.cells))
        return notebook

    at_once = 2 if len(jobs) > 2 else 1  # a second kernel costs 200 MB, so only a long run gets one
    # In threads, nbclient leaves Ctrl-C to us.
    with ThreadPoolExecutor(at_once) as pool:
        try:
            futures = {path: pool.submit(run, path) for path in jobs}
            pending = set(futures.values())
            while pending:
                done, pending = wait(pending, timeout=0.2, return_when=FIRST_EXCEPTION)
                for future in done:
                    future.result()
        finally:
            stop.set()
            for manager in managers:
                if process := getattr(manager.provisioner, "process", None):
                    process.kill()
    return {path: future.result() for path, future in futures.items()}
