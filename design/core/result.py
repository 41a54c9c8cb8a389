"""What a command answers with, for Python."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

type Record = dict[str, Any]  # a row, by its columns' names


@dataclass(frozen=True, eq=False)
class Result:
    """A table with its notes. The unit of a column stands at the end of its name."""

    rows: list[Record]
    """The table's rows. A figure that does not apply is None."""
    notes: list[str]
    """What the figures rest on, and what to doubt."""

    @cached_property
    def table(self) -> "DataFrame":
        """The command's CSV file, as a pandas DataFrame."""
        return data_frame(self.rows)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with {len(self.rows):,} rows in .table, and {len(self.notes)} .notes>"


def data_frame(rows: list[Record], columns: list[str] | None = None) -> "DataFrame":
    """An empty cell is NaN, as pandas reads it from a CSV file."""
    from pandas import DataFrame  # slow to import

    cells = [
        {name: float("nan") if cell in (None, "") else cell for name, cell in row.items()} for row in rows
    ]
    return DataFrame(cells, columns=columns)


def rows_of(table: "DataFrame | Iterable[Mapping[str, Any]]") -> list[Record]:
    """Without the cells that pandas marks as empty with NaN."""
    rows = table.to_dict("records") if hasattr(table, "to_dict") else table
    return [
        {name: cell for name, cell in row.items() if not (isinstance(cell, float) and math.isnan(cell))}
        for row in rows
    ]


def records(columns: dict[str, Any]) -> list[Record]:
    """Columns of equal length, as rows."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
