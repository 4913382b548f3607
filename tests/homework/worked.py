"""Run the worked solutions of the solved notebooks, without a kernel, for any ID."""

import ast
import io
import math
from contextlib import redirect_stdout
from functools import cache

import nbformat
import numpy as np
import sympy as sp
from scipy import integrate, optimize, special

from finkit.homework import Homework, handout
from finkit.homework.draws import Case
from finkit.homework.problems import PROBLEMS, SETS

IDS = [f"student{number}" for number in range(200)]
# finkit is left out, so a worked solution cannot lean on the checker's solvers.
TOOLS = {"math": math, "np": np, "sp": sp}
TOOLS |= {"integrate": integrate, "optimize": optimize, "special": special}


@cache
def cells():
    """The nbgrader cells of all sets, by their ids."""
    notebooks = [nbformat.read(handout.SOLVED / f"{name}.ipynb", as_version=4) for name in SETS]
    graded = [cell for book in notebooks for cell in book.cells if "nbgrader" in cell.metadata]
    return {cell.metadata.nbgrader.grade_id: cell for cell in graded}


def run(problem, names):
    with redirect_stdout(io.StringIO()):
        exec(cells()[f"{problem}-answer"].source, names)
    return names


@cache
def functions():
    """Later problems call the functions written in earlier ones."""
    names = dict(TOOLS)
    for problem in PROBLEMS:
        if isinstance(ast.parse(cells()[f"{problem}-answer"].source).body[0], ast.FunctionDef):
            run(problem, names)
    return names


def worked(problem, student, key=""):
    """The variables that a problem's worked solution leaves behind."""
    return run(problem, functions() | {problem: Homework(student, key=key).given(problem)})


def case(problem, student):
    return Case(PROBLEMS[problem].rows("", student, problem))
