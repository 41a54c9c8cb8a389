"""The visible sheets of an xlsx or xls workbook."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from heatmain.design.core.errors import InputError
from heatmain.design.tables.sheets import (
    MOST_CELLS,
    MOST_ROWS,
    MOST_UNPACKED_MB,
    Line,
    Merged,
    RawCell,
    Sheet,
    Unreadable,
    too_large,
)

type _Range = tuple[int, int, int, int]  # first row, row after the last, first column, column after the last

_MERGED = ("The cell is merged with the one above.", "Unmerge them and give each row its own value.")


def xlsx_sheets(data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_MB * 2**20:
            raise too_large(f"{MOST_UNPACKED_MB} MB unpacked")
        # A program that computes no formula saves each as 0, and asks the spreadsheet to compute them all.
        awaits_computing = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we don't use
            values = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            visible = (sheet for sheet in values.worksheets if sheet.sheet_state == "visible")
            return [_xlsx_sheet(sheet, formulas[sheet.title], awaits_computing) for sheet in visible]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises whatever its zip or XML parser does
        mend = "Save it again as xlsx or CSV."
        raise InputError("This is not a readable xlsx workbook.", mend=mend) from error


def xls_sheets(data: bytes) -> list[Sheet]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, logfile=io.StringIO(), ignore_workbook_corruption=True
        )
        return [_xls_sheet(sheet, book) for sheet in book.sheets() if not sheet.visibility]
    except InputError:
        raise
    except Exception as error:  # as for xlsx
        problem = "This is an old or password-protected workbook that can't be opened."
        raise InputError(problem, mend="Save it as plain xlsx or CSV.") from error


def _xlsx_sheet(sheet: Any, formulas: Any, awaits_computing: bool) -> Sheet:
    _check_size(sheet.max_row, sheet.max_column)
    rows = [
        [_value(cell.value, cell.number_format) for cell in row]
        for row in sheet.iter_rows(min_row=1, min_col=1)
    ]
    formulas.reset_dimensions()
    saved = [sheet.cell(c.row, c.column) for row in formulas.iter_rows() for c in row if c.data_type == "f"]
    computed_columns = {cell.column for cell in saved if cell.value}
    for cell in saved:
        is_placeholder = awaits_computing and cell.value == 0 and cell.column not in computed_columns
        if is_placeholder or (cell.value is None and cell.data_type == "n"):
            rows[cell.row - 1][cell.column - 1] = Unreadable(
                f"The formula has no saved value: cell {cell.coordinate} was never computed.",
                "Open the file in a spreadsheet, recalculate it and save it again.",
            )
    merged = [(r.min_row - 1, r.max_row, r.min_col - 1, r.max_col) for r in sheet.merged_cells.ranges]
    hidden = {number for number, row in sheet.row_dimensions.items() if row.hidden}
    return _sheet(sheet.title, rows, merged, hidden)


def _xls_sheet(sheet: Any, book: Any) -> Sheet:
    import xlrd

    def value(cell: Any) -> RawCell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return _value(moment.time() if cell.value < 1 else moment, "")
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        shown_as = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        content = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        return _value(content, shown_as.format_str if shown_as else "")

    _check_size(sheet.nrows, sheet.ncols)
    hidden = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
    return _sheet(sheet.name, [list(map(value, row)) for row in sheet.get_rows()], sheet.merged_cells, hidden)


def _check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        raise too_large(f"{MOST_ROWS} rows and {MOST_CELLS} cells, formatted empty ones included,")


def _sheet(name: str, rows: list[list[RawCell]], merged: Iterable[_Range], hidden: set[int]) -> Sheet:
    spans: dict[int, dict[int, int]] = {}
    for top, bottom, left, right in merged:
        if top < len(rows) and left < len(rows[top]) and rows[top][left] != "":
            spans.setdefault(top + 1, {})[left] = right - 1
            for row in rows[top + 1 : bottom]:
                row[left] = Merged(*_MERGED, rows[top][left])
    lines = [line for number, row in enumerate(rows, 1) if (line := Line(number, row)).filled]
    count = sum(line.number in hidden for line in lines)
    return Sheet(lines, name=name, note=f"Hidden rows are read too: {count}." if count else "", spans=spans)


def _value(value: Any, number_format: str) -> RawCell:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return f"{100 * value:.12e} %" if number_format.endswith("%") else float(value)
    return value if isinstance(value, datetime) else "" if value is None else str(value).strip()
