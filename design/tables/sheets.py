"""A sheet of a workbook, or a text split by one separator, as a grid of cells."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from heatmain.design.core.errors import InputError

MOST_FILE_MB = 10
MOST_UNPACKED_MB = 50
MOST_ROWS = 200_000
MOST_CELLS = 3_000_000


@dataclass(frozen=True)
class Unreadable:
    """A workbook's cell that looks empty to a program, though not to a person."""

    problem: str
    mend: str


@dataclass(frozen=True)
class Merged(Unreadable):
    """A cell under the first of a merged range, whose value is `above`."""

    above: "RawCell"


type RawCell = str | float | datetime | Unreadable


class Line(NamedTuple):
    number: int
    cells: list[RawCell]

    @property
    def filled(self) -> list[RawCell]:
        return [cell for cell in self.cells if cell != "" and not isinstance(cell, Merged)]

    def cell(self, index: int) -> RawCell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The lines that are not blank. A workbook's sheet has a `name`, a text has a `separator`."""

    lines: list[Line]
    name: str = ""
    separator: str = ""
    note: str = ""
    faults: dict[int, InputError] = field(default_factory=dict)  # by row, for lines that can't be split
    spans: dict[int, dict[int, int]] = field(
        default_factory=dict
    )  # by row: a merged range's first to last column


def too_large(limit: str) -> InputError:
    return InputError(f"A table may hold {limit} at most.", mend="Split it, or delete what is not needed.")
