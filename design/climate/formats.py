"""Weather services' downloads that are more than a table under a preamble, each made into one."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import is_numeric, text_of
from heatmain.design.tables.header import MOST_TITLE_ROWS
from heatmain.design.tables.load import sheets_of, split
from heatmain.design.tables.sheets import Line, RawCell, Sheet
from heatmain.design.tables.times import month_of
from heatmain.design.tables.words import meanings_in

_EPW_HEADER_ROWS = 8
_EPW_COLUMNS = {"year": 0, "month": 1, "day": 2, "hour": 3, "minute": 4, "outdoor_c": 6}
_METEOSTAT_COLUMNS = {  # of its bulk files with no header, by their width
    13: (r"\d{4}-\d\d-\d\d,\d\d?,", {"date": 0, "hour": 1, "outdoor_c": 2}),
    11: (r"\d{4}-\d\d-\d\d,", {"date": 0, "outdoor_c": 1}),
    9: (r"(18|19|20)\d\d,\d\d?,", {"year": 0, "month": 1, "outdoor_c": 2}),
}
_LEAST_MONTHS_ACROSS = 4


class Download(NamedTuple):
    """`headings` are mappings that the format itself implies."""

    sheets: list[Sheet]
    note: str = ""
    headings: tuple[str, ...] = ()


def download_of(data: bytes) -> Download:
    """rp5, NSRDB, DWD, NASA POWER's hours and days and Meteostat's newer files need only their headings."""
    if re.match(rb"(\xef\xbb\xbf)?LOCATION[,;][^\n]*\nDESIGN CONDITIONS", data[:2000], re.IGNORECASE):
        return _epw(data)
    if data.startswith(b"STN--- WBAN"):
        return _gsod_in_fixed_width(data)
    sheets = sheets_of(data)
    readers: tuple[Callable[[Sheet], Download | None], ...] = (_gsod, _blocks, _meteostat, _months_across)
    found = (reader(sheet) for reader in readers for sheet in sheets if sheet.lines)
    download = next(filter(None, found), None)
    has_rival_sheets = sum(bool(sheet.name and sheet.lines) for sheet in sheets) > 1
    return download if download and not has_rival_sheets else Download(sheets)


def _picked(lines: list[Line], columns: dict[str, int]) -> list[Sheet]:
    rows = [Line(line.number, [line.cell(index) for index in columns.values()]) for line in lines]
    return [Sheet([Line(0, list(columns)), *(row for row in rows if row.filled)])]


def _epw(data: bytes) -> Download:
    """An hour is numbered by its end, from 1 to 24. 99.9 marks a missing temperature."""
    text = data.decode("latin-1").replace('"', "")  # its comments come in any code page
    lines = split(text, "," if "," in text[:12] else ";").lines[_EPW_HEADER_ROWS:]
    columns = dict(_EPW_COLUMNS)
    if len({line.cell(columns["minute"]) for line in lines}) == 1:
        del columns["minute"]  # hourly files write 0 or 60 alike
    for line in lines:
        if text_of(line.cell(3)).isdecimal():
            line.cells[3] = float(text_of(line.cells[3])) - 1
    return Download(_picked(lines, columns), "Read as EPW: the dry-bulb temperature.")


_GSOD_NOTE = "Read as NOAA GSOD, whose temperatures are in °F."


def _gsod(sheet: Sheet) -> Download | None:
    headings = set(map(text_of, sheet.lines[0].cells))
    # The R package GSODR keeps these headings but converts to °C; it adds STNID.
    if (
        "TEMP" in headings
        and headings & {"TEMP_ATTRIBUTES", "FRSHTT", "DEWP", "MXSPD"}
        and "STNID" not in headings
    ):
        return Download([sheet], _GSOD_NOTE, ("TEMP=outdoor_c,°F",))
    return None


def _gsod_in_fixed_width(data: bytes) -> Download:
    lines = [line for line in split(data.decode("latin-1"), " ").lines if line.cell(0) != "STN---"]
    return Download(_picked(lines, {"date": 2, "outdoor_f": 3}), _GSOD_NOTE)


def _blocks(sheet: Sheet) -> Download | None:
    """Open-Meteo and PVGIS part tables and legends by blank lines: take the longest with temperatures."""
    opening = [text_of(cell).lower() for cell in sheet.lines[0].cells[:2]]
    if not any(text.startswith("latitude") for text in opening):
        return None
    runs = groupby(enumerate(sheet.lines), lambda pair: pair[1].number - pair[0])
    tables = [table for _, run in runs for table in _from_header([line for _, line in run])]
    return Download([replace(sheet, lines=max(tables, key=len), faults={})]) if tables else None


def _from_header(lines: list[Line]) -> Iterator[list[Line]]:
    for index, line in enumerate(lines[:MOST_TITLE_ROWS]):
        headings = [text_of(cell).lower() for cell in line.filled]
        if any(text.startswith("time") for text in headings[:2]):
            if any(text.startswith(("temperature_2m", "t2m")) for text in headings):
                yield [line for line in lines[index:] if len(line.filled) > 1 or is_numeric(line.filled[0])]
            return


def _meteostat(sheet: Sheet) -> Download | None:
    first = sheet.lines[0]
    opening, columns = _METEOSTAT_COLUMNS.get(len(first.cells), ("", {}))
    if not columns or sheet.separator != "," or not re.match(opening, ",".join(map(text_of, first.cells))):
        return None
    note = f"It has no header, and is read as a Meteostat bulk file: column {columns['outdoor_c'] + 1} in °C."
    return Download(_picked(sheet.lines, columns), note)


def _months_across(sheet: Sheet) -> Download | None:
    """A column for each month and a row for each year, as in NASA POWER's monthly files and in handbooks."""
    for index, header in enumerate(sheet.lines[:MOST_TITLE_ROWS]):
        months = {
            position: month
            for position, cell in enumerate(header.cells)
            if (month := month_of(text_of(cell)))
        }
        if len(set(months.values())) == len(months) >= _LEAST_MONTHS_ACROSS:
            rows = [
                line for line in sheet.lines[index + 1 :] if any(is_numeric(line.cell(p)) for p in months)
            ]
            return _unstacked(header, rows, months) if rows else None
    return None


def _rows_of_temperatures(header: Line, rows: list[Line], first_month: int) -> list[tuple[Line, str]]:
    """The rows with the air's mean temperature, each with its year or with an empty text."""

    def labels(line: Line) -> list[str]:
        return [text_of(cell) for cell in line.cells[:first_month]]

    def year_of(line: Line) -> str:
        return next((text for text in labels(line) if re.fullmatch(r"(18|19|20)\d\d", text)), "")

    named = [row for row in rows if "T2M" in labels(row)] or [
        row
        for row in rows
        if meanings_in(" ".join(labels(row))) - {"air", "outer", "mean"} == {"temperature"}
    ]
    dated = [(row, year_of(row)) for row in named or rows]
    chosen = [(row, year) for row, year in dated if year] or dated
    if (not named and header.cell(0) == "PARAMETER") or len({year for _, year in chosen}) < len(chosen):
        raise InputError(
            "The months run across, but no one row, or row for each year, is the air's mean temperature.",
            key=f"row {header.number}",
            mend="Keep that row alone. From NASA POWER, download T2M for a single point.",
        )
    return chosen


def _unstacked(header: Line, rows: list[Line], months: dict[int, int]) -> Download:
    chosen = _rows_of_temperatures(header, rows, min(months))
    if list(months.values()) != sorted(months.values()):
        chosen = [(row, "") for row, _ in chosen]  # a row is a winter, which lies in two years
    headings: list[RawCell] = ["month", "temperature"]
    lines = [
        Line(row.number, [f"{year}-{month:02}" if year else float(month), row.cell(index)])
        for row, year in chosen
        for index, month in months.items()
    ]
    used = {row.number for row, _ in chosen}
    unused = len(rows) - len(used)
    note = f"The months run across. Rows that are not used: {unused}." if unused else ""
    return Download([Sheet([Line(header.number, headings), *lines])], note)
