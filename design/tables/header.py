"""Finding the header among sheets and titles, and which declared column each heading means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import is_dash, is_numeric, text_of
from heatmain.design.tables.columns import Column, Name, Number, Time
from heatmain.design.tables.headings import Heading, header_rows, headings_of, is_units_row
from heatmain.design.tables.mapping import IGNORE, SHEET, Mapped
from heatmain.design.tables.sheets import Line, Sheet
from heatmain.design.tables.times import DATE_ORDERS
from heatmain.design.tables.units import Conversion, conversions_to, squash
from heatmain.design.tables.words import UNKNOWN, fits, meanings_in, without_unit

MOST_TITLE_ROWS = 100
_MOST_COLUMNS = 1000
_MOST_SHOWN = 20
# An upper heading that says no more than this leaves the meaning of those under it as it is.
_NEUTRAL = frozenset({UNKNOWN, "pipe", "section", "route", "size", "name", "building", "load", "max"})


class HeadingMatch(IntEnum):
    """How a heading was recognised. Of two headings for one column, the lower wins."""

    MAPPED = 0
    NAME = 1
    PHRASE = 2
    LOWER_PART = 3


class Field(NamedTuple):
    """A declared column as found in the file. `conversion` is None if no unit is stated."""

    column: Column
    position: int
    heading: str
    conversion: Conversion | None
    match: HeadingMatch = HeadingMatch.NAME
    date_order: str = ""


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    rows: range  # among the sheet's lines
    headings: list[Heading]
    fields: list[Field]
    ignored: frozenset[int] = frozenset()
    units_rows: int = 0

    @property
    def lines(self) -> list[Line]:
        return self.sheet.lines[self.rows.start : self.rows.stop]

    @property
    def place(self) -> str:
        return f"row {self.lines[-1].number}"

    @property
    def titles(self) -> tuple[str, ...]:
        texts = (
            text_of(line.filled[0]) for line in self.sheet.lines[: self.rows.start] if len(line.filled) == 1
        )
        return tuple(text[:300] for text in (self.sheet.name, *texts) if text)

    @property
    def body(self) -> list[Line]:
        return self.sheet.lines[self.rows.stop + self.units_rows :]

    @property
    def unused(self) -> list[Heading]:
        known = {field.position for field in self.fields}
        return [heading for heading in self.headings if heading.position not in known]

    def missing(self, columns: Sequence[Column]) -> list[Column]:
        found = {key for field in self.fields for key in (field.column.key, field.column.instead_of)}
        return [column for column in columns if column.key not in found]


def find_header(sheets: list[Sheet], columns: Sequence[Column], mapping: Sequence[Mapped] = ()) -> Header:
    chosen = {squash(one.heading) for one in mapping if one.key == SHEET}
    sheets = [sheet for sheet in sheets if squash(sheet.name) in chosen] or sheets
    recogniser = _Recogniser(columns, mapping)
    found = [recogniser.best_header(sheet) for sheet in sheets if sheet.lines]
    header = max(found, key=lambda header: _score(header, columns), default=None)
    if header is None or not header.fields:
        raise _no_header(sheets, columns)
    whole = [h for h in found if h.sheet.name and h.fields and _score(h, columns)[0]]
    if len(whole) > 1:
        names = " and ".join(repr(h.sheet.name) for h in whole)
        mend = f'Choose one, as in --column "{whole[0].sheet.name}={SHEET}".'
        raise InputError(f"Sheets {names} each hold such a table.", mend=mend)
    return _with_units_row(_without_rivals(header))


def listed(headings: Sequence[str]) -> str:
    more = f" and {len(headings) - _MOST_SHOWN} more" if len(headings) > _MOST_SHOWN else ""
    return ", ".join(repr(text[:80]) for text in headings[:_MOST_SHOWN]) + more


def _score(header: Header, columns: Sequence[Column]) -> tuple[bool, int]:
    is_whole = not any(column.required for column in header.missing(columns))
    return is_whole, len({field.column.key for field in header.fields})


class _Recogniser:
    def __init__(self, columns: Sequence[Column], mapping: Sequence[Mapped]) -> None:
        self.columns, self.by_key = columns, {column.key: column for column in columns}
        self.by_name = {
            text: (column, unit) for column in columns for text, unit in column.headings().items()
        }
        self.mapping = [one for one in mapping if one.key in self.by_key or one.key == IGNORE]

    def best_header(self, sheet: Sheet) -> Header:
        starts = [i for i, line in enumerate(sheet.lines[:MOST_TITLE_ROWS]) if _may_head(line)]
        blocks = dict.fromkeys(header_rows(sheet, i) for i in starts)
        headers = (self._header(sheet, rows) for rows in blocks)
        return max(headers, key=lambda h: _score(h, self.columns), default=Header(sheet, range(1), [], []))

    def _header(self, sheet: Sheet, rows: range) -> Header:
        headings = headings_of(sheet, sheet.lines[rows.start : rows.stop])[:_MOST_COLUMNS]
        fields, ignored = [], set()
        for heading in headings:
            mapped = next((one for one in reversed(self.mapping) if one.names(heading)), None)
            if mapped and mapped.key == IGNORE:
                ignored.add(heading.position)
            elif mapped:
                fields.append(self._mapped(heading, mapped))
            elif not _is_badly_split(sheet, heading, len(headings)) and (field := self._recognised(heading)):
                fields.append(field)
        return Header(sheet, rows, headings, fields, frozenset(ignored))

    def _mapped(self, heading: Heading, mapped: Mapped) -> Field:
        column = self.by_key[mapped.key]
        field = Field(column, heading.position, heading.text, None, HeadingMatch.MAPPED)
        if isinstance(column, Number) and not mapped.unit:
            # The key names its unit, which holds unless the heading or a row of units states another.
            return field._replace(conversion=without_unit(heading.text, column.unit)[1])
        if isinstance(column, Number) and (unit := conversions_to(column.unit).get(squash(mapped.unit))):
            return field._replace(conversion=unit)
        if mapped.unit and not (isinstance(column, Time) and mapped.unit in DATE_ORDERS):
            problem = f"{mapped.unit!r} is not a known unit of {column.key}."
            raise InputError(problem, key="--column", mend="Correct it, or leave it out.")
        return field._replace(date_order=mapped.unit)

    def _recognised(self, heading: Heading) -> Field | None:
        for dropped in range(len(heading.parts)):
            upper, lower = " ".join(heading.parts[:dropped]), " ".join(heading.parts[dropped:])
            if not (field := self._field(heading, lower)):
                continue
            if not dropped:
                return field
            column, sure_upper = field.column, " ".join(heading.parts[heading.guessed : dropped])
            if lower == column.key:
                return field._replace(heading=lower)
            words, conversion = without_unit(upper, column.unit if isinstance(column, Number) else "")
            if meanings_in(words) <= _NEUTRAL or (not sure_upper and not isinstance(column, Number)):
                return field._replace(
                    conversion=field.conversion or conversion, match=HeadingMatch.LOWER_PART
                )
        return None

    def _field(self, heading: Heading, text: str) -> Field | None:
        if named := self.by_name.get(squash(text)):
            column, conversion = named
            unit = column.unit if isinstance(column, Number) else ""
            if not text.endswith("год") or not unit or without_unit(text, unit)[1]:
                return Field(column, heading.position, heading.text, conversion)
        if meanings_in(text) <= {UNKNOWN}:
            return None
        for column in self.columns:
            if column.phrases:
                words, conversion = without_unit(text, column.unit if isinstance(column, Number) else "")
                if any(fits(meanings_in(words), phrase) for phrase in column.phrases):
                    return Field(column, heading.position, heading.text, conversion, HeadingMatch.PHRASE)
        return None


def _is_badly_split(sheet: Sheet, heading: Heading, count: int) -> bool:
    """Several headings that the wrong separator left together may happen to read as one."""
    if not sheet.separator:
        return False
    return (sheet.separator == "," and ";" in heading.text) or (count == 1 and sheet.separator != ",")


def _may_head(line: Line) -> bool:
    return 3 * sum(map(is_numeric, line.cells)) <= 2 * len(line.filled)


def _no_header(sheets: list[Sheet], columns: Sequence[Column]) -> InputError:
    lines = [line for sheet in sheets for line in sheet.lines[:MOST_TITLE_ROWS]]
    widest = max(lines, key=lambda line: (len(line.filled) > 1, not any(map(is_numeric, line.cells)),
                                          len(line.filled)), default=None)  # fmt: skip
    broken = [sheet for sheet in sheets if sheet.faults]
    if broken and (widest is None or len(widest.filled) < 2):
        number, fault = next(iter(broken[0].faults.items()))
        return InputError(fault.problem, key=f"row {number}", mend=fault.mend)
    needed = [column.key for column in columns if column.required] or [columns[0].key]
    if widest is None:
        return InputError("The file is empty.", mend=f"Give a table with the columns {', '.join(needed)}.")
    seen = listed([text_of(cell) for cell in widest.filled])
    return InputError(
        f"No header row was found. Row {widest.number} has {seen}.",
        mend=f'Head the columns {", ".join(needed)}, or map them, as in --column "HEADING={needed[0]}".',
    )


def _without_rivals(header: Header) -> Header:
    """One heading for each column: the surest. Of two names for a row, the first will do."""
    best: dict[str, Field] = {}
    for field in sorted(header.fields, key=lambda field: field.match):
        first = best.setdefault(field.column.key, field)
        is_rival = first.match == field.match or (first.match and len(header.rows) > 1)
        if first != field and is_rival and not isinstance(field.column, Name):
            raise InputError(
                f"Both {first.heading!r} and {field.heading!r} give {field.column.key}.",
                key=header.place,
                mend=f'Leave one out by its place, as in --column "#{field.position + 1}={IGNORE}".',
            )
    return replace(header, fields=sorted(best.values(), key=lambda field: field.position))


def _with_units_row(header: Header) -> Header:
    """Take the units from the row below the header, if it is a row of units or of dashes."""
    while header.units_rows < 2 and len(header.sheet.lines) > header.rows.stop + header.units_rows:
        line = header.sheet.lines[header.rows.stop + header.units_rows]
        numeric = [line.cell(f.position) for f in header.fields if isinstance(f.column, Number)]
        stated = [cell for cell in numeric if isinstance(cell, str) and squash(cell)]
        has_units = any(is_units_row(Line(0, [cell])) for cell in stated) and not any(
            map(is_numeric, line.cells)
        )
        if not is_units_row(line) and not has_units:
            break
        fields = [_with_unit(field, line) for field in header.fields]
        header = replace(header, fields=fields, units_rows=header.units_rows + 1)
    return replace(header, fields=[_with_own_unit(field) for field in header.fields])


def _with_unit(field: Field, line: Line) -> Field:
    column, cell = field.column, text_of(line.cell(field.position))
    if not isinstance(column, Number) or not squash(cell) or is_dash(cell):
        return field
    conversion = conversions_to(column.unit).get(squash(cell))
    if (field.match == HeadingMatch.MAPPED and field.conversion) or (conversion is None and not column.unit):
        return field
    if conversion is None or field.conversion not in (None, conversion):
        problem = f"{cell!r} is neither a number nor a unit that fits the heading."
        raise InputError(problem, key=f"row {line.number}, {field.heading}", mend="Correct one of them.")
    return field._replace(conversion=conversion)


def _with_own_unit(field: Field) -> Field:
    """A heading mapped to length_m is in metres, unless it ends in what may be another unit."""
    if field.match != HeadingMatch.MAPPED or field.conversion or not isinstance(field.column, Number):
        return field
    has_a_tail = any(mark in field.heading for mark in ",([")
    return field if has_a_tail else field._replace(conversion=Conversion())
