"""The one reader of users' tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats
from heatmain.design.tables.body import Body
from heatmain.design.tables.cells import is_dash, text_of
from heatmain.design.tables.columns import Column, Name, Notation, Number, Text, Time
from heatmain.design.tables.faults import all_in_one, some_rows
from heatmain.design.tables.header import Field, Header, find_header
from heatmain.design.tables.header_checks import check_header, with_dates_found
from heatmain.design.tables.load import load_sheets
from heatmain.design.tables.mapping import Headings, Mapped, parse_mapping
from heatmain.design.tables.sheets import Line, Merged, RawCell, Sheet, Unreadable
from heatmain.design.tables.times import date_order, month_of
from heatmain.design.tables.units import squash

_MOST_UNUSED_NAMED = 30
_RANGE = re.compile(r"\d+-\d+")
_DITTO = re.compile(
    r"""[-–— ]*(["«»”“„〃]+|''|//)[-–— ]*|те ?(ж|саме)|то ?же|ditto|same as above""", re.IGNORECASE
)
_LIKE_A_DATE = re.compile(
    r"(?P<whole>\d\d?[./]\d\d?[./](19|20)\d\d|(19|20)\d\d-\d\d-\d\d)( 0?0:00(:00)?)?"
    r"|(?P<serial>[345]\d{4})(\.0)?"
    r"|\d\d?[-. ](?P<after>[^\W\d]{3,4})\.?|(?P<before>[^\W\d]{3,4})[-.]\d\d"
)


@dataclass(frozen=True)
class Row:
    """The values by key, and the row's number as a spreadsheet shows it."""

    number: int
    values: dict[str, Any]
    groups: tuple[str, ...] = ()
    """The headings of the groups that it stands in, from the outermost."""
    merged: tuple[str, ...] = ()
    """The keys whose cell it shares with the row above."""

    def __getitem__(self, key: str) -> Any:
        return self.values[key]


@dataclass(frozen=True)
class Table:
    """`headings` has the user's heading for each key found; `notes` say what was left out, for showing."""

    file: str
    rows: list[Row]
    headings: dict[str, str]
    notes: list[str]
    faults: list[InputError] = field(default_factory=list)
    unitless: frozenset[str] = frozenset()
    """The keys whose heading states no unit."""
    titles: tuple[str, ...] = ()
    """The sheet's name, and the lines above the header."""
    captions: tuple[str, ...] = ()
    """The group headings and footnotes."""

    def numbers(self, key: str) -> Floats:
        """A numeric column, with NaN for a gap."""
        return np.array([row[key] for row in self.rows], float)

    def error(self, row: Row, problem: str, *, key: str = "", mend: str = "") -> InputError:
        """The error to raise, or to add to `faults`, when a caller's own check of a row fails."""
        place = ", ".join(filter(None, [f"row {row.number}", self.headings.get(key, key)]))
        return InputError(problem, file=self.file, key=place, mend=mend)

    def note(self, text: str) -> None:
        self.notes.append(f"{Path(self.file).name}: {text}")

    def refuse_faults(self) -> None:
        """Raise one error that lists every bad row, if there is any."""
        if self.faults:
            raise all_in_one(self.faults, self.file)


def read_table(path: Path | str, columns: Sequence[Column], headings: Headings = None) -> Table:
    """Read a text or workbook table of at least one row, or raise InputError naming file, rows and causes.

    `headings` says what the file's own headings mean, as in ["Len=length_m,km", "Remarks=ignore"].
    """
    table = read_good_rows(path, columns, headings)
    table.refuse_faults()
    return table


def read_good_rows(
    path: Path | str, columns: Sequence[Column], headings: Headings = None, sheets: list[Sheet] | None = None
) -> Table:
    """The table without its bad rows. The caller adds its own `faults`, and must call `refuse_faults`."""
    try:
        mapping = parse_mapping(headings, columns)
        header = find_header(load_sheets(Path(path)) if sheets is None else sheets, columns, mapping)
        header = with_dates_found(header, columns)
        check_header(header, columns, mapping)
    except InputError as error:
        raise error.within(file=str(path)) from None
    body = Body(header, columns)
    unitless = frozenset(found.column.key for found in header.fields if found.conversion is None)
    found_headings = {found.column.key: found.heading for found in header.fields}
    table = Table(str(path), [], found_headings, [], body.faults, unitless, header.titles, body.captions)
    for number, fault in header.sheet.faults.items():
        if number > header.lines[-1].number:
            table.faults.append(InputError(fault.problem, key=f"row {number}", mend=fault.mend))
    if not body.lines and not table.faults:
        raise InputError("No data follow the header.", file=str(path), key=header.place, mend="Add a row.")
    _read_rows(table, header, body, columns, mapping)
    for note in filter(None, (header.sheet.note, *body.notes, *_dated_names(header, body), _unused(header))):
        table.note(note)
    return table


def _read_rows(
    table: Table, header: Header, body: Body, columns: Sequence[Column], mapping: list[Mapped]
) -> None:
    """Column by column, so that each distinct cell is read once."""
    defaults = {column.key: column.default for column in columns}
    replaced = {found.column.instead_of for found in header.fields}
    misshapen = {fault.key for fault in body.faults}
    kept = [
        pair for pair in zip(body.lines, body.groups, strict=True) if f"row {pair[0].number}" not in misshapen
    ]
    rows = [Row(line.number, defaults.copy(), groups) for line, groups in kept]
    lines, bad = [line for line, _ in kept], set[int]()
    for found in header.fields:
        column, notation = found.column, _notation(found, body, mapping)
        key, is_required = column.key, column.required and column.key not in replaced
        known: dict[RawCell, Any] = {}
        first_rows: dict[Any, int] = {}
        for index, (line, cell, is_merged) in enumerate(_cells(found, lines, body)):
            if is_merged:
                rows[index] = replace(rows[index], merged=(*rows[index].merged, key))
            try:
                if cell not in known:
                    known[cell] = _value(cell, column, notation, is_required)
                value = rows[index].values[key] = known[cell]
                if column.unique and value is not None:
                    _check_unique(value, line.number, first_rows.setdefault(value, line.number))
            except InputError as error:
                table.faults.append(_fault_of_cell(error, found, line.number, is_first=index == 0))
                bad.add(line.number)
    table.rows.extend(row for row in rows if row.number not in bad)


def _cells(found: Field, lines: list[Line], body: Body) -> Iterator[tuple[Line, RawCell, bool]]:
    """Each line's cell, and whether it is merged. A merged cell and a ditto take the value above."""
    above: RawCell = ""
    for line in lines:
        cell, is_merged = line.cell(found.position), False
        if found.column.shared:
            if isinstance(cell, Merged):
                cell, is_merged = cell.above, True
            elif cell == "" and line.number in body.continued:
                cell, is_merged = above, True
            if above != "" and isinstance(cell, str) and _DITTO.fullmatch(cell):
                cell = above
        yield line, cell, is_merged
        above = cell


def _fault_of_cell(error: InputError, found: Field, number: int, *, is_first: bool) -> InputError:
    mend = error.mend.replace("HEADING", found.heading)
    if is_first and error.problem.endswith("is not a number.") and not found.column.required:
        mend += f' If the column is not {found.column.key}, add --column "{found.heading}=ignore".'
    return InputError(error.problem, key=f"row {number}, {found.heading}", mend=mend)


def _notation(found: Field, body: Body, mapping: list[Mapped]) -> Notation:
    column, order = found.column, found.date_order
    if isinstance(column, Time) and not order:
        order = date_order(line.cell(found.position) for line in body.lines)
    own_words = {squash(one.heading): one.key for one in mapping if one.key in column.values}
    return Notation(body.style, found.conversion, order, own_words)


def _value(cell: RawCell, column: Column, notation: Notation, is_required: bool) -> Any:
    if isinstance(cell, Unreadable):
        raise InputError(cell.problem, mend=cell.mend)
    if isinstance(column, Number) and column.dash is not None and (is_dash(cell) or _says_none(cell)):
        return column.dash
    if cell == "" or (is_dash(cell) and not isinstance(column, Text)):
        if is_required and column.default is None:
            raise InputError("There is no value.", mend="Fill it in, or delete the row.")
        return column.default
    if notation.own_words:
        cell = notation.own_words.get(squash(text_of(cell)), cell)
    return column.read(cell, notation)


def _says_none(cell: RawCell) -> bool:
    return isinstance(cell, str) and bool(
        re.fullmatch(r"no|none|нема[єе]?|нет|відсутн.|отсутствует", cell.lower())
    )


def _check_unique(value: Any, number: int, first_number: int) -> None:
    if first_number != number:
        raise InputError(f"{str(value)!r} is already in row {first_number}.", mend="Change or delete one.")


def _dated_names(header: Header, body: Body) -> list[str]:
    positions = [found.position for found in header.fields if isinstance(found.column, Name)]
    names = [(line.number, str(line.cell(position))) for position in positions for line in body.lines]
    has_ranges = any(_RANGE.fullmatch(name) for _, name in names)  # else 45323 is a code
    rows = [
        number
        for number, name in names
        if (date := _LIKE_A_DATE.fullmatch(name))
        and (date["whole"] or (has_ranges if date["serial"] else month_of(date["after"] or date["before"])))
    ]
    advice = "A spreadsheet makes one of a name such as 1-2: format the column as text and type it again."
    return [f"The name is a date in {some_rows(rows)}. {advice}"] if rows else []


def _unused(header: Header) -> str:
    texts = [heading.text for heading in header.unused]
    more = f" and {len(texts) - _MOST_UNUSED_NAMED} more" if len(texts) > _MOST_UNUSED_NAMED else ""
    return f"Columns not used: {'; '.join(texts[:_MOST_UNUSED_NAMED])}{more}." if texts else ""
