"""Checks on what users pass in, and the errors and warnings that finkit raises."""

from __future__ import annotations

import difflib
import math
import numbers
import reprlib
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

# Products of a few numbers within these bounds neither overflow nor underflow.
TINY, HUGE = 1e-30, 1e30
MAX_SIZE = 50_000_000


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
    if type(value) is str and value in options:
        return value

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


def is_quantity(value: Any) -> bool:
    """Tell a pint quantity from anything else, without importing pint."""
    return hasattr(type(value), "m_as")


def gathered(name: str, value: Any) -> Any:
    """Turn a list of quantities into one quantity, and leave anything else as it is."""
    if not isinstance(value, list | tuple) or not value or not is_quantity(value[0]):
        return value
    try:
        return type(value[0]).from_sequence(value)
    except (TypeError, ValueError, AttributeError):
        raise InputError(f"{name} must hold numbers of one dimension; got {value!r}.") from None


def number(name: str, value: Any, unit: str = "", low: float = TINY, high: float = HUGE) -> Any:
    """Return a number, list, array or quantity in `unit`: a float, or a read-only array."""
    value = gathered(name, value)
    if is_quantity(value):
        if not value.is_compatible_with(unit):
            wanted = f"have units that convert to {unit}" if unit else "be dimensionless"
            raise InputError(f"{name} must {wanted}; got {value}.")
        value = value.m_as(unit)
    try:
        # numpy would silently strip the units of another library, and the mask of an array.
        stripped = hasattr(value, "unit") or hasattr(value, "units") or np.ma.is_masked(value)
        array = np.asarray(float(value) if isinstance(value, numbers.Real) else value)
        numeric = array.dtype.kind in "iuf" and not isinstance(value, bool) and not stripped
    except (TypeError, ValueError, OverflowError):
        numeric = False
    if not numeric or not 0 < array.size <= MAX_SIZE:
        raise InputError(
            f"{name} must be a number, a pint quantity or an array of 1 to {MAX_SIZE:,} numbers; "
            f"got {reprlib.repr(value)}."
        )
    array = array.astype(float)
    if not low <= array.min() <= array.max() <= high:
        bad = array[~((low <= array) & (array <= high))][0]
        if not math.isfinite(bad):
            allowed = "finite"
        elif bad > high:
            allowed = f"at most {high:g}"
        else:
            allowed = "greater than 0" if bad <= 0 < low else f"at least {low:g}"
        raise InputError(f"{name} must be {allowed}; got {f'{bad:g} {unit}'.strip()}.")
    array.flags.writeable = False
    return array if array.ndim else float(array)


def broadcast(shapes: Mapping[str, tuple[int, ...]]) -> tuple[int, ...]:
    """Return the shape to which the named array shapes broadcast."""
    listed = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items() if shape)
    try:
        common = np.broadcast_shapes(*shapes.values())
    except ValueError:
        raise InputError(
            f"The arrays do not broadcast: {listed}. Give them the same shape, or make one a "
            "column, as in values[:, None], to get every combination."
        ) from None
    if math.prod(common) > MAX_SIZE:
        raise InputError(f"The arrays must broadcast to at most {MAX_SIZE:,} values: {listed}.")
    return common


def call(name: str, function: Callable[..., Any], unit: str, low: float, **at: Any) -> Any:
    """Evaluate a user's function on arrays, even one written for single numbers, and check it."""
    points = np.broadcast_arrays(*at.values())
    label, shape = f"{name}({', '.join(at)})", points[0].shape
    with np.errstate(all="ignore"):
        try:
            values = function(*(point.flatten() for point in points))
            whole_array = np.shape(values) == (points[0].size,)
        except Exception:
            whole_array = False
        try:
            if not whole_array:
                rows = zip(*(point.ravel().tolist() for point in points), strict=True)
                values = [function(*row) for row in rows]
        except Exception as error:
            raise InputError(
                f"{label} must take plain numbers in SI units and return a number; "
                f"it raised {type(error).__name__}: {error}"
            ) from error
    values = number(label, values, unit, low)
    if values.size != points[0].size:
        raise InputError(f"{label} must return one number a point; got shape {values.shape[1:]}.")
    return values.reshape(shape)[()]
