"""The file in which a notebook hands its ledger to the report."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from finkit.inputs import InputError

FOLDER_VARIABLE = "FINKIT_RECORD_FOLDER"
RECORD = "record.json"
FORMAT = 1
_FIELDS = {"format", "paper", "source", "findings", "rows", "figures", "tables"}
_COLUMNS = ("paper", "item", "kind", "what", "printed", "computed", "verdict", "note")


def read_record(folder: Path) -> dict[str, Any]:
    """The record in a paper's folder of a report."""
    path = folder / RECORD
    try:
        record = json.loads(path.read_bytes())
        texts = [row[column] for row in record["rows"] for column in _COLUMNS]
        whole = set(record) >= _FIELDS and all(isinstance(text, str) for text in texts)
    except (ValueError, KeyError, TypeError):
        whole = False
    if not (whole and record["format"] == FORMAT):
        raise InputError(
            f"{path} is damaged, or not from this version of finkit. Move it, or choose another "
            "folder with --out."
        )
    return record


def figure_name(number: int | str) -> str:
    """How a caption begins: "Fig. 3", or "Gallery" for a figure that has a word for its number."""
    return str(number).title() if re.fullmatch("[a-z]+", str(number)) else f"Fig. {number}"


def tally(rows: Iterable[dict[str, str]]) -> Counter[tuple[str, str]]:
    """The number of rows of each (kind, verdict)."""
    return Counter((row["kind"], row["verdict"]) for row in rows)
