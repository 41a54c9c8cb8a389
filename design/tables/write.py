"""Writing a table as CSV that programs and spreadsheets read alike."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from heatmain.design.core.errors import InputError
from heatmain.design.core.files import atomic_path

if TYPE_CHECKING:
    from pandas import DataFrame

type Cell = str | int | float | bool | None
type Rows = Iterable[Mapping[str, Any]] | DataFrame

_PLAIN_TYPES = frozenset({float, str, int, bool, type(None)})
_NEEDS_QUOTES = re.compile(r'[,"\n]')
_FORMULA = re.compile(r"'*\s*[=+\-@]")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?")


def columns_of(rows: Rows) -> dict[str, list[Cell]]:
    """The table by columns, in order of first appearance, in plain Python values. A gap is None."""
    names, records = _records(rows)
    return {str(name): _plain_column([record.get(name) for record in records]) for name in names}


def csv_text(rows: Rows) -> str:
    """Commas, decimal points and 12 significant digits. Text that would run as a formula is guarded."""
    names, records = _records(rows)
    if not names:
        return "\n"
    # A long table has a million cells, but few different ones that are not floats.
    repeated = lru_cache(maxsize=None, typed=True)(_csv_cell)

    def line(values: Iterable[Any]) -> str:
        cells = [
            f"{value:.12g}"
            if type(value) is float and not math.isnan(value)
            else (repeated if type(value) in _PLAIN_TYPES else _csv_cell)(value)
            for value in values
        ]
        return ",".join(cells) or '""'  # an empty line would be no row

    return "\n".join([line(map(str, names)), *(line(map(record.get, names)) for record in records), ""])


def write_csv(target: Path, rows: Rows) -> None:
    """Write the whole table or nothing, in UTF-8; read it back as `utf-8-sig`."""
    text = csv_text(rows)
    # Excel needs a byte-order mark to see UTF-8; plain ASCII is spared it, for the sake of scripts.
    data = text.encode("ascii" if text.isascii() else "utf-8-sig")
    with writing(target) as scratch:
        scratch.write_bytes(data)


@contextmanager
def writing(target: Path) -> Iterator[Path]:
    """Where to write a user's file, so that it appears whole or not at all. A failure is an InputError."""
    try:
        if target.is_char_device() or target.is_fifo():  # a rename would replace the device itself
            yield target
            return
        with atomic_path(target.resolve()) as scratch:
            yield scratch
    except OSError as error:
        mend = "Name a file in a folder that you may write to, and close it in other programs."
        raise InputError(f"Can't be written: {error.strerror}.", file=str(target), mend=mend) from error


def guard_text(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def unguard_text(text: str) -> str:
    """The text that `guard_text` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _records(rows: Rows) -> tuple[list[Any], list[Mapping[str, Any]]]:
    """The columns' names in order of first appearance, and the rows."""
    frame: Any = rows
    if hasattr(frame, "to_dict"):
        return list(frame.columns), frame.to_dict("records")
    records = list(frame)
    return list(dict.fromkeys(chain.from_iterable(records))), records


def _plain_column(values: list[Any]) -> list[Cell]:
    # Most cells are plain already, and a long table has a million of them.
    return [
        value
        if type(value) in _PLAIN_TYPES and not (type(value) is float and math.isnan(value))
        else _plain(value)
        for value in values
    ]


def _plain(value: Any) -> Cell:
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return None
    return value if isinstance(value, str | int | float) else str(value)


def _csv_cell(value: Any) -> str:
    """Quoted as RFC 4180 has it."""
    cell = _plain(value)
    if cell is None:
        return ""
    if isinstance(cell, str):
        text = guard_text(cell.replace("\r\n", "\n").replace("\r", "\n"))
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    return f"{cell:.12g}" if isinstance(cell, float) else str(cell)
