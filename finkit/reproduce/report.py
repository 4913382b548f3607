"""`finkit reproduce`: run the paper notebooks, and gather their ledgers into a report."""

from __future__ import annotations

import json
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from finkit import __version__
from finkit.inputs import InputError, choice
from finkit.reproduce.record import FOLDER_VARIABLE, RECORD, figure_name, read_record, tally
from finkit.reproduce.runner import NotebookError, run_notebooks

_ORDER = ("kang-2007", "kang-2015", "series-audit", "yeh-1997", "singh", "lecture-slides")
_SIGNATURE = b'<meta name="generator" content="finkit'


def reproduce(notebooks: Path, papers: Sequence[str], out: Path) -> None:
    """Write the report on `papers`, or on all. `out` changes only once every notebook has passed.

    Papers of an earlier report in `out` that are not run again stay in it.
    """
    found = {path.stem for path in notebooks.glob("*.ipynb")}
    known = [paper for paper in _ORDER if paper in found] + sorted(found - set(_ORDER))
    asked = {choice("PAPER", paper, known) for paper in papers} or found
    _require_ours(out, asked)
    earlier = {p: read_record(out / p) for p in found - asked if (out / p / RECORD).exists()}
    out.mkdir(parents=True, exist_ok=True)
    # Inside `out`, so that the finished files can be renamed into place.
    with tempfile.TemporaryDirectory(prefix=".finkit-", dir=out) as name:
        staging, jobs = Path(name).resolve(), {}
        for paper in (paper for paper in known if paper in asked):
            (staging / paper).mkdir()
            jobs[notebooks / f"{paper}.ipynb"] = {FOLDER_VARIABLE: str(staging / paper)}
        run_notebooks(jobs, _progress)
        if unfinished := sorted(p for p in asked if not (staging / p / RECORD).exists()):
            raise NotebookError(f"{unfinished[0]}.ipynb never called ledger.finish().")
        records = earlier | {paper: read_record(staging / paper) for paper in asked}
        _write_index(staging, {paper: records[paper] for paper in known if paper in records}, asked)
        try:
            _move(staging, out)
        except KeyboardInterrupt:  # too late to turn back, so leave the new report whole
            _move(staging, out)
            raise
    for paper in (paper for paper in known if paper in asked):
        verdicts = [row["verdict"] for row in records[paper]["rows"]]
        agree, differ = verdicts.count("agrees"), verdicts.count("differs")
        print(f"{paper}: {agree} rows agree, and {differ} differ as the notebook expects.")


def _require_ours(out: Path, papers: set[str]) -> None:
    """Refuse a folder in which the report would replace a file that finkit did not write."""
    index = out / "index.html"
    ours = index.is_file() and _SIGNATURE in index.read_bytes()
    foreign = [folder for folder in (out, *(out / p for p in papers)) if folder.is_file()]
    if not ours and not any(out.glob(f"*/{RECORD}")):
        foreign += [out / "ledger.json"]
    if not ours:
        foreign += [index]
    for folder in (out / paper for paper in sorted(papers)):
        if (folder / RECORD).exists():
            read_record(folder)
        else:
            foreign += [*folder.glob("figure-*"), *folder.glob("table-*")]
    for path in foreign:
        if path.exists():
            raise InputError(
                f"{path} is not part of a finkit report, and is in the way of one. "
                "Move it, or choose another folder with --out."
            )


def _progress(notebook: Path, done: int, total: int) -> None:
    live = sys.stdout.isatty()
    if done == total:
        print(f"{notebook.stem}: finished".ljust(50 * live) + "\n", end="", flush=True)
    elif live:
        print(f"{notebook.stem}: cell {done + 1} of {total}".ljust(50), end="\r", flush=True)
    elif done % 20 == 1:
        print(f"{notebook.stem}: cell {done} of {total}\n", end="", flush=True)


def _write_index(folder: Path, records: dict[str, dict[str, Any]], fresh: set[str]) -> None:
    rows = [row for record in records.values() for row in record["rows"]]
    (folder / "ledger.json").write_text(json.dumps(rows, indent=1) + "\n", encoding="utf-8")
    source = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    template = jinja2.Template(source, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    page = template.render(
        records=records, fresh=fresh, tally=tally, figure_name=figure_name, version=__version__
    )
    (folder / "index.html").write_text(page, encoding="utf-8")


def _move(staging: Path, out: Path) -> None:
    for path in [*staging.glob("*/*"), *staging.glob("*.json"), *staging.glob("*.html")]:
        target = out / path.relative_to(staging)
        target.parent.mkdir(exist_ok=True)
        path.replace(target)
