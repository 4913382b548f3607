"""The kinds of answer, and how each is judged. A verdict never holds the right value."""

from __future__ import annotations

import io
import math
import reprlib
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, suppress
from decimal import Decimal
from functools import lru_cache
from numbers import Complex, Real
from typing import Any

import numpy as np

from finkit.homework.draws import Case, Rows, draw
from finkit.inputs import ConvergenceError, InputError, ModelWarning, is_quantity
from finkit.one_d.arguments import ZERO_CELSIUS

Model = Callable[[Case], Any]
Verdict = tuple[bool | None, str]  # None: not answered
METRES = "A size in millimetres went into the formula as it stands: convert to metres first."
UNSET = object()


class Unreadable(Exception):
    """The answer is not of the kind that was asked for."""


class Unanswered(Unreadable):
    """There is no answer to read."""


def plain(answer: Any, unit: str) -> float:
    """Read one real number, or a pint quantity converted to `unit`."""
    if answer is None or answer is ...:
        raise Unanswered("not answered yet.")
    if is_quantity(answer):
        if not answer.is_compatible_with(unit) or (unit == "°C" and "delta" in f"{answer.u:D}"):
            raise Unreadable(f"{answer.u:~P} does not convert to {unit or 'a pure number'}.")
        answer = answer.m_as(unit)
    if isinstance(answer, np.ndarray | np.generic) and answer.ndim == 0:
        answer = answer.item()
    elif getattr(answer, "is_number", None) is True:  # sympy
        answer = complex(answer)
        answer = answer.real if abs(answer.imag) <= 1e-12 * abs(answer.real) else answer
    if isinstance(answer, Real | Decimal) and not isinstance(answer, bool):
        if math.isfinite(answer):
            return float(answer)
        advice = "Look for a division by zero, an overflow, or the root of a negative number."
    elif isinstance(answer, str):
        advice = "That is text: leave out the quotes and the unit."
    elif isinstance(answer, list | tuple | np.ndarray):
        advice = "Pick one value, as in values[0], and write decimals with a point."
    elif isinstance(answer, Complex) and not isinstance(answer, bool):
        advice = "Look for the root of a negative number."
    elif hasattr(answer, "free_symbols"):
        advice = "Put numbers in for its symbols, with .subs()."
    else:
        advice = f"That is a {type(answer).__name__}."
    raise Unreadable(f"expected one real number, and got {reprlib.repr(answer)}. {advice}")


@contextmanager
def quiet() -> Iterator[None]:
    """nbgrader gives no marks to a cell that writes to stderr, even for a harmless warning."""
    with warnings.catch_warnings(action="ignore"), redirect_stderr(io.StringIO()):
        yield


def guarded(name: str, judge: Callable[..., Verdict], answer: Any, *more: Any) -> Verdict:
    """Judge an answer, and turn whatever goes wrong into a line of feedback."""
    if answer is UNSET:
        return None, f"{name}: not answered yet. No variable has this name: run the cell above."
    try:
        with quiet():
            ok, line = judge(answer, *more)
    except Unreadable as error:
        ok, line = None if isinstance(error, Unanswered) else False, str(error)
    except (Exception, SystemExit) as error:
        ok, line = False, f"trying it raised {type(error).__name__}: {error}"
    return ok, f"{name}: {line}"


class Number:
    """An answer in `unit`, right within the relative `tolerance`, or 0.2 K for a temperature.

    Each slip maps a hint to a function that gives the wrong value, or the wrong inputs for `right`.
    """

    def __init__(
        self, unit: str, right: Model, *slips: dict[str, Model], tolerance: float = 0.005
    ) -> None:
        self.unit, self.right, self.tolerance = unit, right, tolerance
        self.slips = {hint: slip for group in slips for hint, slip in group.items()}
        self.margin = "0.2 K" if unit == "°C" else f"{100 * tolerance:g} %"

    def cases(self, given: Case) -> tuple[Case, ...]:
        return (given,)

    def read(self, answer: Any, case: Case) -> float:
        return plain(answer, self.unit)

    def near(self, values: Any, target: Any, margins: float = 1) -> Any:
        allowed = 0.2 if self.unit == "°C" else self.tolerance * abs(target)
        return abs(values - target) <= margins * allowed

    def judge(self, answer: Any, given: Case) -> Verdict:
        cases = self.cases(given)
        return self.compare(np.array([self.read(answer, case) for case in cases]), cases)

    def compare(self, values: np.ndarray, cases: tuple[Case, ...]) -> Verdict:
        right = expected(self, cases)
        if self.near(values, right).all():
            return True, f"correct, to within {self.margin}."
        hints = [h for h, wrong in offered(self, cases).items() if self.near(values, wrong).all()]
        if hints:
            return False, "not right. It matches a common slip. " + " Or: ".join(hints)
        if self.near(values, right, 3).all():
            return False, f"close, but not within {self.margin}. Keep more digits as you go."
        return False, self.wrong(cases, values, self.near(values, right))

    def wrong(self, cases: tuple[Case, ...], values: Any, good: Any) -> str:
        value = f"{values[0]:.4g} {self.unit}".strip()
        return f"{value} is not right, and matches no slip that the check knows."

    def describe(self, given: Case) -> str:
        return f"{self.right(given):.5g} {self.unit}".strip() + f" (within {self.margin})"


@lru_cache(maxsize=64)
def expected(part: Number, cases: tuple[Case, ...]) -> np.ndarray:
    return np.array([part.right(case) for case in cases])


@lru_cache(maxsize=64)
def offered(part: Number, cases: tuple[Case, ...]) -> dict[str, np.ndarray]:
    """What each slip would give, without those that these numbers cannot tell from the answer."""
    right, found = expected(part, cases), {}
    slips = dict(part.slips)
    if type(part) is Number and cases[0].unconverted:
        slips[METRES] = lambda g: g.but(**dict(g.unconverted))
    for hint, slip in slips.items():
        # A slip can lead to a problem that has no solution.
        with quiet(), suppress(ValueError, ConvergenceError):
            results = [slip(case) for case in cases]
            found[hint] = np.array([part.right(r) if isinstance(r, Case) else r for r in results])
    if part.unit == "°C":
        found["It is in kelvin, and °C was asked for."] = right + ZERO_CELSIUS
    else:
        found["The sign is reversed."] = -right
        found["It is a thousand times too large: check the prefixes of the units."] = right * 1e3
        found["It is a thousand times too small: check the prefixes of the units."] = right / 1e3
    if not part.unit and right.max() < 1:
        found["It is in per cent, and a fraction was asked for."] = right * 100
    return {hint: wrong for hint, wrong in found.items() if not part.near(wrong, right, 2.1).all()}


class Function(Number):
    """A function of the numbers in `ranges`, in that order and in SI. It is tried on six cases."""

    def __init__(self, ranges: str, unit: str, right: Model, *slips: dict[str, Model]) -> None:
        super().__init__(unit, right, *slips, tolerance=0.001)
        self.names = list(draw(ranges))
        self.trials = tuple(Case(draw(ranges, str(trial))) for trial in range(6))

    def cases(self, given: Case) -> tuple[Case, ...]:
        return self.trials

    def read(self, answer: Any, case: Case) -> float:
        if answer is not None and not callable(answer):
            raise Unreadable(f"expected a function of {', '.join(self.names)}, made with def.")
        inputs = [float(getattr(case, name)) for name in self.names]
        value = None if answer is None else answer(*inputs)
        if value is None:
            raise Unanswered("not answered yet. The function must end with a return line.")
        return plain(value, self.unit)

    def wrong(self, cases: tuple[Case, ...], values: Any, good: Any) -> str:
        first = int(good.argmin())
        inputs = ", ".join(f"{name} = {getattr(cases[first], name):.4g}" for name in self.names)
        return f"for {inputs} it gives {values[first]:.4g}, which is not right."

    def describe(self, given: Case) -> str:
        return f"a formula in {', '.join(self.names)}, the same for all: see the solved notebook"


class Formula(Function):
    """A sympy expression, compared by value. Its symbols count by name, whatever they assume."""

    def read(self, answer: Any, case: Case) -> float:
        import sympy as sp

        if answer is None or answer is ...:
            raise Unanswered("not answered yet.")
        answer = answer.rhs if isinstance(answer, sp.Equality) else answer
        names = ", ".join(self.names)
        if not isinstance(answer, sp.Expr):
            given = reprlib.repr(answer)
            raise Unreadable(f"expected one sympy expression in {names}, and got {given}.")
        if extra := sorted({str(s) for s in answer.free_symbols} - set(self.names)):
            raise Unreadable(f"it may contain only {names}, but it has {', '.join(extra)}.")
        values = {s: sp.Float(getattr(case, str(s))) for s in answer.free_symbols}
        return plain(answer.doit().subs(values).evalf(), self.unit)


class Problem:
    """The ranges of a student's numbers, and the answers by the names of their variables."""

    def __init__(self, ranges: str = "", **parts: Number) -> None:
        self.ranges, self.parts = ranges, parts

    def rows(self, *seed: str) -> Rows:
        return draw(self.ranges, *seed)

    def judge(self, answers: Mapping[str, Any], given: Case) -> list[Verdict]:
        parts = self.parts.items()
        return [guarded(name, part.judge, answers.get(name, UNSET), given) for name, part in parts]

    def describe(self, given: Case) -> dict[str, str]:
        return {name: part.describe(given) for name, part in self.parts.items()}


class Design(Problem):
    """Any sizes that meet the limits pass.

    `sizes` gives, for each variable, its name in the model and its unit. `limits` gives ratios that
    must reach 1. `targets` are further givens: plain formulas, rounded, that suit the drawn ones.
    """

    def __init__(
        self, ranges: str, sizes: dict[str, str], limits: Model, **targets: tuple[str, Model]
    ) -> None:
        super().__init__(ranges)
        self.sizes = {name: size.partition(" ")[::2] for name, size in sizes.items()}
        self.limits, self.targets = limits, targets

    def rows(self, *seed: str) -> Rows:
        rows = super().rows(*seed)
        targets = self.targets.items()
        return rows | {n: (float(f"{f(Case(rows)):.3g}"), unit) for n, (unit, f) in targets}

    def judge(self, answers: Mapping[str, Any], given: Case) -> list[Verdict]:
        chosen = {}

        def read(answer: Any, name: str) -> Verdict:
            symbol, unit = self.sizes[name]
            value = chosen[symbol] = plain(answer, unit)
            if value <= 0 or (symbol == "N" and value % 1):
                kind = "whole number" if symbol == "N" else "number"
                return False, f"must be a {kind} above zero; got {value:g}."
            return True, f"{value:.4g} {unit}".strip()

        sizes = [guarded(name, read, answers.get(name, UNSET), name) for name in self.sizes]
        if not all(ok for ok, _ in sizes):
            return [verdict for verdict in sizes if not verdict[0]]
        name = f"The design ({', '.join(line.replace(':', ' =') for _, line in sizes)})"
        return [guarded(name, self._meets, given.but(**chosen))]

    def _meets(self, design: Case) -> Verdict:
        with warnings.catch_warnings(action="error", category=ModelWarning):
            try:
                ratios = self.limits(design)
            except (InputError, ModelWarning) as error:
                return False, f"the model does not apply, so check the sizes and units. {error}"
        missed = [limit for limit, ratio in ratios.items() if not ratio >= 1 - 1e-6]
        return not missed, f"{'; '.join(missed) or 'meets every limit'}."

    def describe(self, given: Case) -> dict[str, str]:
        return {", ".join(self.sizes): "any design that meets the limits"}
