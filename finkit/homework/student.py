"""What a homework notebook calls."""

from __future__ import annotations

import os
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from finkit.homework.draws import Case, Given, Rows, normal
from finkit.homework.marking import Verdict
from finkit.homework.problems import PROBLEMS
from finkit.inputs import InputError, choice

PLACEHOLDER = "youridhere"
MARKS = {True: "✓", False: "✗", None: "○"}


def identify(student: Any) -> tuple[str, str]:
    """The normal form of an ID, or "" and the reason why there is none."""
    try:
        name = normal("STUDENT_ID", "" if student is None else student)
    except InputError as error:
        return "", str(error)
    return ("", "There is no ID yet.") if name in ("", PLACEHOLDER) else (name, "")


def submitter() -> str:
    """Whose work nbgrader is grading, or "" if it is not."""
    if os.environ.get("NBGRADER_EXECUTION") != "autograde":
        return ""
    from IPython import get_ipython

    # nbgrader passes no name, but starts the kernel in autograded/<student>/<assignment>.
    folder = getattr(get_ipython(), "starting_dir", os.getcwd())
    return normal("The student's folder", Path(folder).parent.name)


class Homework:
    """The problems as one student meets them. A course `key` changes everyone's numbers.

    >>> hw = Homework("ab123")
    >>> hw.given("rod").D
    7.5
    >>> hw.check("rod", {"Q_rod": "12 W", "T_end": None})
    ✗ Q_rod: expected one real number, and got '12 W'. That is text: leave out the quotes...
    ○ T_end: not answered yet.
    """

    def __init__(self, student: Any, *, key: str | int = "") -> None:
        self._typed, self._trouble = identify(student)
        self.student, self.key = self._typed or submitter(), normal("key", key)

    def __repr__(self) -> str:
        if self.student:
            key = f", with the course key {self.key}" if self.key else ""
            return f"These are the numbers for {self.student}{key}."
        return (
            f"{self._trouble} These are practice numbers.\nType your ID between the quotes in the "
            "first cell, then choose Run > Run All Cells."
        )

    def _rows(self, problem: str, student: str) -> tuple[str, Rows]:
        problem = choice("problem", problem, PROBLEMS)
        return problem, PROBLEMS[problem].rows(self.key, student, problem)

    def _judge(self, problem: str, answers: Mapping[str, Any], student: str) -> list[Verdict]:
        problem, rows = self._rows(problem, student)
        if not isinstance(answers, Mapping):
            raise InputError(f"answers must be globals(), or a dict by name; got {answers!r}.")
        return PROBLEMS[problem].judge(answers, Case(rows))

    def given(self, problem: str) -> Given:
        """The student's numbers for a problem, in the units that they display with."""
        return Given(*self._rows(problem, self.student))

    def check(self, problem: str, answers: Mapping[str, Any]) -> None:
        """Print a line for each answer, looked up by name in `answers`. No answer raises."""
        verdicts = self._judge(problem, answers, self.student)
        for ok, line in verdicts:
            print(textwrap.fill(f"{MARKS[ok]} {line}", 100, subsequent_indent="  "))
        if identify(answers.get("STUDENT_ID", self._typed))[0] != self._typed:
            print("The ID has changed since the numbers were drawn: choose Run > Run All Cells.")
        elif not self.student and self._rows(problem, "")[1] and any(ok for ok, _ in verdicts):
            print("These are the practice numbers: type your ID in the first cell.")
        if os.environ.get("NBGRADER_EXECUTION") == "validate":
            # nbgrader's Validate button runs a copy, and passes any that raises nothing.
            self.grade(problem, answers)

    def grade(self, problem: str, answers: Mapping[str, Any]) -> None:
        """Raise AssertionError unless all is right: under nbgrader, for whoever submitted."""
        student = submitter() or self.student
        faults = [line for ok, line in self._judge(problem, answers, student) if not ok]
        if faults and student != self.student:
            faults.append(f"Submitted by {student}, but worked with the ID {self.student}.")
        if faults:
            raise AssertionError("\n".join(faults))

    def answers(self, problem: str) -> dict[str, str]:
        """The right answers by name, as text for a teacher."""
        problem, rows = self._rows(problem, self.student)
        return PROBLEMS[problem].describe(Case(rows))
