"""A student's own numbers.

Work already handed in depends on every detail here: the hash, the normal form of an ID and the
meaning of a range must never change.
"""

from __future__ import annotations

import hashlib
import numbers
import reprlib
import unicodedata
from decimal import Decimal
from typing import Any

from finkit.inputs import InputError

METRIC = {"mm": 1e-3, "mm²": 1e-6, "cm³": 1e-6}
# Only differences of Fahrenheit temperatures are used, so their zero does not matter.
US = {"in": 0.0254, "°F": 5 / 9, "Btu/(h ft °F)": 1.730735, "Btu/(h ft² °F)": 5.678263}
Rows = dict[str, tuple[float, str]]


def normal(name: str, text: Any) -> str:
    """An ID or a key without case, spaces, invisible characters or a number's leading zeros.

    >>> normal("ID", " Zoë  B"), normal("ID", "00123"), normal("ID", 123)
    ('zoëb', '123', '123')
    """
    if isinstance(text, numbers.Integral) and not isinstance(text, bool) and 0 <= int(text) < 1e99:
        text = str(text)
    if not isinstance(text, str) or len(text) > 200:
        given = reprlib.repr(text)
        raise InputError(f"{name} must be text in quotes, of at most 200 characters; got {given}.")
    text = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    text = "".join(c for c in text if unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    text = "".join(text.split())
    return str(int(text)) if text.isdecimal() else text


def draw(ranges: str, *seed: str) -> Rows:
    """Draw from ranges written as "name low:high:step unit; ...", or "name value unit".

    >>> draw("D 4:8:0.5 mm; N 12", "key", "student", "problem")
    {'D': (..., 'mm'), 'N': (12, '')}
    """
    rows = {}
    for item in filter(str.strip, ranges.split(";")):
        name, span, *unit = item.split()
        low, high, step = map(Decimal, span.split(":") if ":" in span else (span, span, "1"))
        digest = hashlib.sha256("\n".join([*seed, name]).encode("utf-8")).digest()
        value = low + step * (int.from_bytes(digest, "big") % (int((high - low) / step) + 1))
        rows[name] = (int(value) if value % 1 == 0 else float(value), " ".join(unit))
    return rows


class Case:
    """Drawn numbers in SI units, as attributes: what the checker computes with."""

    def __init__(self, rows: Rows) -> None:
        factors = METRIC | US
        vars(self).update({n: value * factors.get(unit, 1) for n, (value, unit) in rows.items()})
        self.unconverted = tuple((n, value) for n, (value, unit) in rows.items() if unit in METRIC)

    def but(self, **changes: Any) -> Case:
        """A copy with some values changed or added."""
        copy = Case({})
        vars(copy).update(vars(self) | changes)
        return copy

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"The problem draws no number called {name}.")


class Given:
    """A problem's numbers as attributes, in the units of the table that it displays as."""

    def __init__(self, name: str, rows: Rows) -> None:
        vars(self).update({n: value for n, (value, _) in rows.items()}, _name=name, _rows=rows)

    def __getattr__(self, name: str) -> Any:
        known = ", ".join(vars(self).get("_rows", ()))
        raise AttributeError(f"This problem has no number called {name}. It has {known}.")

    def __repr__(self) -> str:
        lines = (f"{self._name}.{n} = {value:g} {unit}" for n, (value, unit) in self._rows.items())
        return "\n".join(line.strip() for line in lines)
