"""The record that a paper's notebook keeps of each comparison."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any, ClassVar

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy
from IPython.display import display

from finkit.inputs import InputError
from finkit.reproduce.compare import compare_equation, compare_value
from finkit.reproduce.curves import curves_of, digest, write_csv
from finkit.reproduce.record import FOLDER_VARIABLE, FORMAT, RECORD, figure_name, tally


class UnexpectedVerdictError(AssertionError):
    """A row differs and no cause was given, or a cause was given and the row agrees."""


@dataclass(frozen=True)
class _Cause:
    why: str
    label: ClassVar[str]


class Misprint(_Cause):
    """A slip in print that the source's own results do not follow."""

    label = "Misprint"


class SmallDifference(_Cause):
    """A difference in the last digits, or in wording, on which no conclusion rests."""

    label = "Small difference"


class ChangesResult(_Cause):
    """A difference that changes a result or a conclusion."""

    label = "Changes a result"


class Ledger:
    """Compare what a source prints with what a notebook computes, and show each verdict.

    A verdict is always computed. `cause` says that a difference is expected, and why: a difference
    without one raises `UnexpectedVerdictError`, and so does a cause without a difference. All text
    is plain text. Files are written only when `finkit reproduce` runs the notebook.
    """

    def __init__(self, paper: str, *, source: str) -> None:
        self.paper, self.source = paper, source
        self.rows: list[dict[str, str]] = []
        self._parts: dict[str, dict[str, Any]] = {"figures": {}, "tables": {}}
        folder = os.environ.get(FOLDER_VARIABLE)
        self._folder = Path(folder) if folder else None

    def value(
        self, item: str, what: str, printed: str, computed: float, *, cause: _Cause | None = None
    ) -> None:
        """A printed number, given as text. It agrees if `computed` rounds to its digits."""
        agrees, text = compare_value(printed, computed)
        row = self._add(item, "value", what, printed, text, agrees, cause)
        _show(row, f"printed {printed}, computed {text}")

    def claim(
        self, item: str, what: str, holds: Any, evidence: str, *, cause: _Cause | None = None
    ) -> None:
        """A statement, the outcome of its test (an array must be all true), and what was found."""
        if np.asarray(holds).dtype != bool or np.size(holds) == 0:
            raise InputError(f"holds must be the outcome of a test, true or false; got {holds!r}.")
        row = self._add(item, "claim", what, "stated", evidence, bool(np.all(holds)), cause)
        _show(row, evidence)

    def equation(
        self, item: str, what: str, printed: Any, derived: Any, *, cause: _Cause | None = None
    ) -> None:
        """A printed sympy expression or equation, against the derived one at the same scale."""
        agrees, *texts = compare_equation(printed, derived)
        row = self._add(item, "equation", what, texts[0], texts[1], agrees, cause)
        _show(row, "" if agrees else "printed {}; derived {}".format(*texts))

    def table(
        self,
        number: str,
        caption: str,
        printed: pd.DataFrame,
        computed: pd.DataFrame,
        *,
        causes: Mapping[tuple[Any, Any], _Cause] | None = None,
    ) -> None:
        """A printed table, of numbers as text or of sympy expressions, and the computed one.

        Each cell is a row of the ledger. `causes` is keyed by (row, column).
        """
        if not (printed.index.equals(computed.index) and printed.columns.equals(computed.columns)):
            raise InputError("printed and computed must have the same rows and columns.")
        unused, body, formulas = dict(causes or {}), [], []
        head = printed.index.name or "row"
        for index in printed.index:
            cells = []
            for column in printed.columns:
                pair = printed.loc[index, column], computed.loc[index, column]
                if isinstance(pair[0], sympy.Basic):
                    kind, (agrees, text, ours) = "equation", compare_equation(*pair)
                else:
                    kind, text, (agrees, ours) = "value", pair[0], compare_value(*pair)
                what, cause = f"{head} = {index}, {column}", unused.pop((index, column), None)
                row = self._add(f"Table {number}", kind, what, text, ours, agrees, cause)
                cells += [text, ours, row["verdict"]]
                if kind == "equation":
                    maths = [f"$\\displaystyle {sympy.latex(side)}$" for side in pair]
                    formulas.append([index, column, *maths, row["verdict"]])
            body.append([str(index), *cells])
        if unused:
            raise InputError(f"causes names cells that the table lacks: {list(unused)}.")
        names = pd.MultiIndex.from_product([printed.columns, ["printed", "computed", "verdict"]])
        flat = pd.DataFrame(body, columns=[head, *(f"{a}: {b}" for a, b in names)])
        columns = [str(column) for column in printed.columns]
        entry = {"caption": caption, "head": head, "columns": columns, "body": body}
        stem = self._keep("table", number, entry)
        if self._folder:
            write_csv(flat, self._folder / f"{stem}.csv")
        shown = flat.set_index(head).set_axis(names, axis=1).to_html(border=0)
        if formulas:  # one to a line, since they are wide
            typeset = pd.DataFrame(formulas, columns=[head, "", "printed", "derived", "verdict"])
            shown = typeset.to_html(index=False, border=0)
        _display(caption, f"<p><b>Table {number}.</b> {escape(caption)}</p>{shown}")

    def figure(self, number: int | str, caption: str, *, sketch: bool = False) -> None:
        """Show the current matplotlib figure, with numbers from its labelled lines."""
        figure = plt.gcf()
        curves = curves_of(figure)
        if not sketch and curves.empty:
            raise InputError(f"Fig. {number} has no labelled line. Label one, or pass sketch=True.")
        stem = self._keep("figure", number, {"caption": caption, "sketch": sketch})
        if self._folder:
            figure.savefig(self._folder / f"{stem}.png", dpi=150)
            figure.set_layout_engine("none")  # laid out once is enough
            figure.savefig(self._folder / f"{stem}.svg", metadata={"Date": None})
            if not sketch:
                write_csv(curves, self._folder / f"{stem}.csv")
        else:
            display(figure)
        plt.close(figure)
        html = f"<p><b>{figure_name(number)}.</b> {escape(caption)}</p>"
        if not sketch:
            numbers = digest(curves).to_html(index=False, border=0)
            html += f"<details><summary>Numbers from the curves</summary>{numbers}</details>"
        _display(caption, html)

    def finish(self, *findings: str) -> None:
        """Show the totals, and name the few findings that the report should open with."""
        if self._folder:
            record = {"format": FORMAT, "paper": self.paper, "source": self.source}
            whole = {**record, "findings": findings, "rows": self.rows, **self._parts}
            (self._folder / RECORD).write_text(json.dumps(whole, indent=1), encoding="utf-8")
        counts = tally(self.rows)
        totals = [
            f"{kind}s: {counts[kind, 'agrees']} agree, {counts[kind, 'differs']} differ"
            for kind in ("value", "claim", "equation")
            if counts[kind, "agrees"] + counts[kind, "differs"]
        ]
        line = "; ".join(totals).capitalize() + "."
        items = "".join(f"<li>{escape(finding)}</li>" for finding in findings)
        _display(line, f"<p><b>{line}</b></p><ul>{items}</ul>")

    def _add(
        self,
        item: str,
        kind: str,
        what: str,
        printed: str,
        computed: str,
        agrees: bool,
        cause: _Cause | None,
    ) -> dict[str, str]:
        if cause is not None and not (isinstance(cause, _Cause) and cause.why.strip()):
            raise InputError(
                "cause must be Misprint(why), SmallDifference(why) or ChangesResult(why), where "
                f"why may be 'cause not found'; got {cause!r}."
            )
        if agrees == (cause is not None):
            surprise = "agrees, but a difference was expected" if agrees else "differs unexpectedly"
            raise UnexpectedVerdictError(
                f"{self.paper}, {item} ({what}) {surprise}: printed {printed}, computed {computed}."
            )
        row = {"paper": self.paper, "item": item, "kind": kind, "what": what, "printed": printed}
        row |= {"computed": computed, "verdict": "agrees" if agrees else "differs"}
        row["note"] = f"{cause.label}: {cause.why}" if cause else ""
        # A cell that is run again replaces its rows.
        self.rows = [old for old in self.rows if (old["item"], old["what"]) != (item, what)] + [row]
        return row

    def _keep(self, kind: str, number: int | str, entry: dict[str, Any]) -> str:
        """Note a figure or table for the report, and return the stem of its files' names."""
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9.-]*", str(number)):
            raise InputError(f"number must be like 3, '4.1' or 'gallery'; got {number!r}.")
        self._parts[f"{kind}s"][str(number)] = entry
        return f"{kind}-{number}"


def _show(row: dict[str, str], detail: str) -> None:
    mark, colour = ("✓", "#00795a") if row["verdict"] == "agrees" else ("✗", "#c44e00")
    text = f"{row['item']}: {row['what'].rstrip('.')}{f' ({detail})' if detail else ''}."
    html = f'<b style="color: {colour}">{mark} {row["verdict"]}</b>&ensp;{escape(text)}'
    _display(f"{row['verdict']}: {text}", f"<div>{html} <i>{escape(row['note'])}</i></div>")


def _display(plain: str, html: str) -> None:
    display({"text/plain": plain, "text/html": html}, raw=True)
