"""Small tables for shapes and results, in plain text and in HTML."""

from __future__ import annotations

import html
from typing import Any

import numpy as np

from finkit.inputs import is_quantity

DEGREES = {"C": "°C", "K": "K", None: ""}  # by scale


def text(value: Any, unit: str = "") -> str:
    """Write a value to four significant digits, with its unit."""
    if value is None:
        return "not defined"
    if isinstance(value, str):
        return value
    if callable(value):
        return "<function>"
    if is_quantity(value):
        return text(value.magnitude, f"{value.units:~P}")
    if np.ndim(value):
        digits = np.array2string(
            np.asarray(value), threshold=8, edgeitems=2, separator=", ", formatter={"all": text}
        )
    else:
        digits = str(value) if isinstance(value, int) else f"{float(f'{value:.4g}') + 0.0:g}"
    return " ".join(f"{digits} {unit}".split())


class Table:
    """Shows the title, rows of (name, value, unit) and note that `_table` returns."""

    def _table(self) -> tuple[str, list[tuple[str, Any, str]], str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        title, rows, note = self._table()
        width = max(len(name) for name, _, _ in rows)
        lines = [f"  {name:{width}}  {text(value, unit)}" for name, value, unit in rows]
        return "\n".join([title, *lines, note]).strip()

    def _repr_html_(self) -> str:
        title, rows, note = self._table()
        cell = '<td style="text-align: left">{}</td>'.format
        body = "".join(
            f"<tr>{cell(name)}{cell(html.escape(text(value, unit)))}</tr>"
            for name, value, unit in rows
        )
        footer = f"<small>{html.escape(note)}</small>" if note else ""
        return f"<div><b>{html.escape(title)}</b><table>{body}</table>{footer}</div>"
