"""The numbers behind a figure: in full for its CSV, and rounded for nbval to compare."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure


def curves_of(figure: Figure) -> pd.DataFrame:
    """Every point of every labelled line, with its panel and the names of its axes."""
    frames = [
        pd.DataFrame(np.asarray(line.get_xydata()), columns=["x", "y"]).assign(
            panel=panel, curve=label, x_name=axes.get_xlabel(), y_name=axes.get_ylabel()
        )
        for panel, axes in enumerate(figure.axes, start=1)
        for line in axes.get_lines()
        if not (label := str(line.get_label())).startswith("_")
    ]
    columns = ["panel", "curve", "x_name", "y_name", "x", "y"]
    return pd.concat(frames).dropna()[columns] if frames else pd.DataFrame(columns=columns)


def digest(curves: pd.DataFrame) -> pd.DataFrame:
    """Each curve's range of x, and its y at the start, in the middle, at the end and on average."""
    rows = []
    for (panel, name), curve in curves.groupby(["panel", "curve"], sort=False):
        x, y = curve["x"].to_numpy(), curve["y"].to_numpy()
        picks = np.array([y[0], y[y.size // 2], y[-1], y.mean()])
        picks[abs(picks) < 1e-9 * abs(y).max()] = 0  # round-off differs between machines
        rows.append([panel, name, f"{x[0]:z.4g} to {x[-1]:z.4g}", *(f"{p:z.4g}" for p in picks)])
    return pd.DataFrame(rows, columns=["panel", "curve", "x", "first y", "middle", "last", "mean"])


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write a CSV in which a spreadsheet reads Greek letters, and takes no text for a formula."""

    def inert(cell: object) -> object:
        formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if formula and pd.isna(pd.to_numeric(cell, errors="coerce")) else cell

    safe = frame.map(inert).rename(columns=inert)
    safe.to_csv(path, index=False, encoding="utf-8-sig", float_format="%.10g")
