"""Checks on what users pass in, and the errors and warnings that finkit raises."""

from __future__ import annotations

import difflib
import math
import numbers
from collections.abc import Collection, Mapping
from typing import Any


class InputError(ValueError):
    """An argument is not allowed. The message names it, its value and what is allowed."""


class NoOptimumError(ValueError):
    """The quantity has no maximum for these inputs."""


class ConvergenceError(RuntimeError):
    """A numerical method could not reach its tolerance."""


class ModelWarning(UserWarning):
    """The answer was computed, but the inputs lie outside the range of the model."""


def scalar(
    name: str, value: Any, low: float = -math.inf, high: float = math.inf, *, above: bool = False
) -> float:
    """Return one finite plain number from `low` (left out if `above`) to `high`, as a float."""
    if getattr(value, "shape", None) == () and not hasattr(value, "units"):
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be one plain number; got {value!r}.")
    number = float(value)
    if not (math.isfinite(number) and low <= number <= high) or (above and number == low):
        limits = ["finite"]
        if low > -math.inf:
            limits = [f"{'greater than' if above else 'at least'} {low:g}"]
        if high < math.inf:
            limits.append(f"at most {high:g}")
        raise InputError(f"{name} must be {' and '.join(limits)}; got {number:g}.")
    return number


def whole(name: str, value: Any, low: int, high: int) -> int:
    """Return a whole number from `low` to `high`."""
    number = scalar(name, value, low, high)
    if not number.is_integer():
        raise InputError(f"{name} must be a whole number; got {value!r}.")
    return int(number)


def choice(
    name: str, value: Any, options: Collection[str], aliases: Mapping[str, str] | None = None
) -> str:
    """Return the option that `value` names, forgiving case, spaces and hyphens."""

    def plain(word: str) -> str:
        return "_".join(word.lower().replace("-", " ").split())

    known = {plain(option): option for option in options}
    known |= {plain(word): option for word, option in (aliases or {}).items() if option in options}
    given = plain(value) if isinstance(value, str) else ""
    if given in known:
        return known[given]
    close = difflib.get_close_matches(given, known, n=1)
    hint = f" Did you mean {known[close[0]]!r}?" if close else ""
    raise InputError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}.{hint}")
