"""Every result column, from columns.csv. The writers and the manual's reference both read it."""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple


class ResultColumn(NamedTuple):
    table: str  # the command that writes it, or the file
    name: str  # NAME and KEY in it stand for many columns
    unit: str
    role: str  # `input` if it only repeats the input, and `sum` if the row of totals has it
    heading_en: str  # empty where no page or workbook shows the table
    heading_uk: str
    meaning: str  # the manual gives one row to the columns of a table that share it

    def heading(self, language: str) -> str:
        return getattr(self, f"heading_{language}")


@cache
def result_columns() -> tuple[ResultColumn, ...]:
    text = files(__package__).joinpath("columns.csv").read_text("utf-8")
    return tuple(ResultColumn(**row) for row in csv.DictReader(text.splitlines()))


def column_names(table: str, role: str = "") -> list[str]:
    """Those of one table in their order, or of them those that have this role."""
    return [one.name for one in result_columns() if one.table == table and role in one.role]
