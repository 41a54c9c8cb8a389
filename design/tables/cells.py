"""One cell as text or as a number."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from heatmain.design.core.errors import InputError
from heatmain.design.tables.sheets import RawCell, Unreadable
from heatmain.design.tables.write import unguard_text

_QUANTITY = re.compile(r"([+-]?[.,]?\d[\d.,' ]*?(?:[eE][+-]?\d+)?) *((?:[^\W\d_]|[°%]).*)?")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_FIGURES = re.compile(r"[-+−]?\d[-\d.,:/ Txх×*]*")


@dataclass(frozen=True)
class NumberStyle:
    """The mark that the table shows to be its decimal one, if any: it settles what 1,250 means."""

    decimal_mark: str = ""

    @classmethod
    def of(cls, cells: Iterable[RawCell], separator: str) -> "NumberStyle":
        digits = (_split_unit(cell)[0] for cell in cells if isinstance(cell, str))
        plain = "".join(text for text in digits if _PLAIN.fullmatch(text) and not _EITHER.fullmatch(text))
        marks = [mark for mark in ".," if mark in plain] or ([] if separator == ";" else ["."])
        return cls(marks[0] if len(marks) == 1 else "")

    def quantity(self, cell: RawCell) -> tuple[float, str]:
        """The number, and whatever unit is typed after it."""
        if isinstance(cell, float):
            return cell, ""
        if not isinstance(cell, str):
            raise InputError(
                "The cell holds a date.", mend="Format it as a number and type the number again."
            )
        digits, unit = _split_unit(cell)
        if (either := _EITHER.fullmatch(digits)) and either[1] != self.decimal_mark:
            whole, fraction = digits.split(either[1])
            raise InputError(
                f"{digits} may be a fraction or thousands.",
                mend=f"Write {whole}{fraction} or {whole}.{fraction}0.",
            )
        if not _PLAIN.fullmatch(digits) and (grouped := _GROUPED.fullmatch(digits)):
            digits = digits.replace(grouped[1], "")
        if not _PLAIN.fullmatch(digits) or not math.isfinite(value := float(digits.replace(",", "."))):
            raise InputError(f"{cell[:40]!r} is not a number.", mend="Write one number, as in 12.5 or 12,5.")
        return value, unit

    def number_or_none(self, cell: RawCell) -> float | None:
        try:
            return self.quantity(cell)[0]
        except InputError:
            return None


def _split_unit(cell: str) -> tuple[str, str]:
    if len(cell) < 60 and _PLAIN.fullmatch(cell):
        return cell, ""
    # Only spaces and signs are normalised: Unicode's own folding would read 10² as 102.
    text = re.sub(r"\s", " ", cell).replace("−", "-").replace("–", "-").replace("’", "'").removeprefix("'")
    parts = _QUANTITY.fullmatch(text.replace("℃", "°C")) if len(text) < 60 else None
    return (parts[1].strip(), parts[2] or "") if parts else ("", "")


def text_of(cell: RawCell) -> str:
    if isinstance(cell, Unreadable):
        return ""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return " ".join(unicodedata.normalize("NFC", unguard_text(str(cell))).split())


def is_dash(cell: RawCell) -> bool:
    return isinstance(cell, str) and cell != "" and not cell.strip("-–—− ")


def is_numeric(cell: RawCell) -> bool:
    """Whether the cell is a number or a date, as a heading would not be."""
    return isinstance(cell, float | datetime) or (
        isinstance(cell, str) and bool(_FIGURES.fullmatch(cell[:60]))
    )
