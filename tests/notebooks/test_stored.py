"""What nbval does not check about the stored notebooks."""

import json
import re

import nbformat
import pytest

from finkit.course import WIDGET
from tests.notebooks.store import ROOT, executed_notebooks

COURSE = sorted((ROOT / "notebooks").glob("[!.]*.ipynb"))
COURSE += sorted((ROOT / "notebooks").glob("[!.]*/*.ipynb"))
PAPERS = [path for path in COURSE if path.parent.name == "papers"]


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def cells(path, kind):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return [cell for cell in notebook.cells if cell.cell_type == kind]


@each(executed_notebooks())
def test_stored_as_run_from_top_to_bottom(path):
    code = cells(path, "code")
    # nbval does not compare a cell that has no execution count.
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert outputs
    assert not any(o.output_type == "error" or o.get("name") == "stderr" for o in outputs)
    text = path.read_text("utf-8")
    assert WIDGET not in text
    assert not re.search(r"NBVAL_|nbval-|site-packages| at 0x", text)
    assert max(len(cell.source.splitlines()) for cell in code) <= 30


@each(COURSE)
def test_links_lead_to_notebooks_of_the_course(path):
    prose = re.sub(r"\$\$.*?\$\$|\$.*?\$", "", "\n".join(c.source for c in cells(path, "markdown")))
    for link in re.findall(r"\]\((?!https?:|#|attachment:)([^)#\s]+)[^)\s]*\)", prose):
        assert (path.parent / link).resolve() in COURSE, link


def test_the_start_notebook_maps_the_whole_course():
    start = (ROOT / "notebooks" / "00_start_here.ipynb").read_text("utf-8")
    assert [path.name for path in COURSE[1:] if f"/{path.name})" not in start] == []


@each(PAPERS)
def test_a_paper_opens_with_a_verdict_whose_numbers_it_computes(path):
    verdict = cells(path, "markdown")[0].source.partition("**Verdict")[2]
    assert verdict
    assert uncomputed(verdict, [path]) == []


def test_the_readme_quotes_only_what_the_papers_compute():
    verdicts = (ROOT / "README.md").read_text("utf-8").split("\n## What the sources")[1]
    assert uncomputed(verdicts.split("\n## ")[0], PAPERS) == []


def uncomputed(text, paths):
    """The decimal numbers of `text` to which no output of the notebooks rounds."""
    shown = json.dumps(
        [
            (output.get("text"), output.get("data", {}).get("text/html"))
            for path in paths
            for cell in cells(path, "code")
            for output in cell.outputs
        ]
    )
    computed = [float(number) for number in re.findall(r"\d+\.\d+", shown)]
    text = re.sub(r"(Figs?\.|Tables?|Eqs?\.)\s[\d.()]+((, | to | and |–)[\d.()]+)*", "", text)
    return [
        number
        for number in re.findall(r"\d+\.\d+", text)
        if number not in {f"{value:.{len(number.partition('.')[2])}f}" for value in computed}
    ]
