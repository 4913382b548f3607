"""Where the notebooks are, and opening them in JupyterLab."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from typing import Any

from finkit.inputs import InputError

_PACKAGE = Path(__file__).parent
# A wheel carries the notebooks inside the package; a clone has them beside it.
NOTEBOOKS = (_PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent) / "notebooks"
START = "00_start_here.ipynb"
WIDGET = "application/vnd.jupyter.widget-view+json"


def copy_course(folder: Path) -> tuple[int, int]:
    """Copy the notebooks that `folder` lacks. Return how many were copied and how many kept."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give a folder for the notebooks.")
    sources = [*NOTEBOOKS.glob("*.ipynb"), *NOTEBOOKS.glob("[!.]*/*.ipynb")]
    targets = {source: folder / source.relative_to(NOTEBOOKS) for source in sources}
    missing = {source: target for source, target in targets.items() if not os.path.lexists(target)}
    for source, target in missing.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        # The bytes alone: a copy from a read-only install must be writable.
        with target.open("xb") as file:
            file.write(source.read_bytes())
    return len(missing), len(sources) - len(missing)


def open_lab(folder: Path, *, port: int | None, browser: bool) -> None:
    """Run JupyterLab on `folder`, on loopback and with its token, until the user stops it."""
    from ipykernel.kernelspec import write_kernel_spec
    from jupyterlab.labapp import LabApp

    options = [
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{START}",
        "--ServerApp.allow_root=True",  # in a container there is often no other user
        *([] if browser else ["--no-browser"]),
        *([] if port is None else [f"--ServerApp.port={port}"]),
    ]
    with tempfile.TemporaryDirectory(prefix="finkit-") as data:
        # First on Jupyter's path, this interpreter wins over any other kernel named python3.
        write_kernel_spec(Path(data, "kernels", "python3"))
        paths = filter(None, [data, os.environ.get("JUPYTER_PATH")])
        os.environ["JUPYTER_PATH"] = os.pathsep.join(paths)
        os.environ.pop("MPLBACKEND", None)  # it would replace the inline pictures
        server = LabApp.initialize_server(argv=options)
        server.contents_manager.register_pre_save_hook(_before_save)
        server.start()


def _before_save(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_pictures(model["content"])


def keep_pictures(notebook: dict[str, Any]) -> None:
    """Store each explorer as its picture: reopened, the live widget says "model not found"."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output["data"].pop(WIDGET, None)
