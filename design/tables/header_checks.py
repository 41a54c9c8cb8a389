"""A column that is not used must never hide a default: the checks of a header against what is absent."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import is_dash, text_of
from heatmain.design.tables.columns import Column, Number, Time, Unsupported
from heatmain.design.tables.faults import all_in_one
from heatmain.design.tables.header import Field, Header, listed
from heatmain.design.tables.headings import Heading
from heatmain.design.tables.mapping import IGNORE, SHEET, Mapped
from heatmain.design.tables.sheets import RawCell
from heatmain.design.tables.times import date_order, time_of
from heatmain.design.tables.units import squash
from heatmain.design.tables.words import meanings_in, without_unit

_SAMPLED_CELLS = 50
_MOST_DISTINCT_CELLS = 2000
_PLACES = {"building", "name", "node", "start", "end"}  # a street or a chamber may be called anything
_SAID_ELSEWHERE = {"length", "diameter"}  # a second column of these repeats the first
_ALIKE = 0.88


def with_dates_found(header: Header, columns: Sequence[Column]) -> Header:
    """If no heading names the time, the first column of changing dates gives it, whatever it is headed."""
    times = [column for column in columns if isinstance(column, Time)]
    if not times or any(isinstance(field.column, Time) for field in header.fields):
        return header
    lines = header.body[:_SAMPLED_CELLS]
    for heading in header.unused:
        cells = [cell for line in lines if (cell := line.cell(heading.position)) != ""]
        if heading.position not in header.ignored and len(set(cells)) > 1 and _are_dates(cells):
            return replace(
                header, fields=[*header.fields, Field(times[0], heading.position, heading.text, None)]
            )
    return header


def check_header(header: Header, columns: Sequence[Column], mapping: Sequence[Mapped]) -> None:
    _check_mapping(header, columns, mapping)
    absent, body, faults = header.missing(columns), header.body, []
    suspected: set[str] = set()
    for heading in header.unused:
        if heading.position in header.ignored:
            continue
        cells = (line.cell(heading.position) for line in body)
        texts = list(dict.fromkeys(text_of(cell) for cell in cells if cell != "" and not is_dash(cell)))
        alike = [column for column in absent if _resembles(heading, texts[:_MOST_DISTINCT_CELLS], column)]
        if alike and (texts or any(column.required for column in alike)):
            faults.append(_doubt(header, heading, alike))
            suspected.update(column.key for column in alike)
        elif fault := _doubt_in_cells(header, heading, texts[:_MOST_DISTINCT_CELLS], absent):
            faults.append(fault)
    faults += [_absence(header, one) for one in absent if one.required and one.key not in suspected]
    if faults:
        raise all_in_one(faults)


def _check_mapping(header: Header, columns: Sequence[Column], mapping: Sequence[Mapped]) -> None:
    """One list of mappings serves all the tables of a command, so another table's entries pass."""
    keys = [column.key for column in columns if not isinstance(column, Unsupported)]
    values = [value for column in columns for value in column.values]
    for one in mapping:
        if one.key in keys and not any(map(one.names, header.headings)):
            mend = f"The headings are {listed([heading.text for heading in header.headings])}."
            raise InputError(f"There is no heading {one.heading!r}.", key="--column", mend=mend)
        if one.key not in (*keys, *values, IGNORE, SHEET) and any(map(one.names, header.unused)):
            mend = f"Choose from {', '.join(keys)} and {IGNORE}."
            raise InputError(f"{one.key!r} is not a column of this table.", key="--column", mend=mend)


def _doubt(header: Header, heading: Heading, alike: list[Column]) -> InputError:
    column, leave_out = alike[0], f'--column "{heading.text}={IGNORE}"'
    if isinstance(column, Unsupported):
        problem = f"{heading.text!r} looks like {column.key}, which is not read from a table."
        return InputError(problem, key=header.place, mend=f"{column.advice} Then add {leave_out}.")
    keys = " or ".join(other.key for other in alike[:3] if not isinstance(other, Unsupported))
    lacks_unit = isinstance(column, Number) and column.unit and not without_unit(heading.text, column.unit)[1]
    unit = ",UNIT" if lacks_unit else ""
    return InputError(
        f"The name or unit of {heading.text!r} is not known, and it looks like {keys}.",
        key=header.place,
        mend=f'If it is, add --column "{heading.text}={column.key}{unit}"; if not, add {leave_out}.',
    )


def _doubt_in_cells(
    header: Header, heading: Heading, texts: list[str], absent: list[Column]
) -> InputError | None:
    for column in absent:
        if doubt := column.doubt_in(heading.text, texts):
            mend = (
                f'If so, add --column "{heading.text}={column.key}"; '
                f'if not, add --column "{heading.text}={IGNORE}".'
            )
            return InputError(f"{heading.text!r} is not used, but {doubt}.", key=header.place, mend=mend)
    return None


def _absence(header: Header, column: Column) -> InputError:
    unused = [heading.text for heading in header.unused]
    unknown = f" Not recognised: {listed(unused)}." if unused else ""
    in_unit = f", with values in {column.unit}" if isinstance(column, Number) and column.unit else ""
    mend = f'Add it{in_unit}, or name it with --column "HEADING={column.key}".'
    return InputError(f"There is no column {column.key}.{unknown}", key=header.place, mend=mend)


def _resembles(heading: Heading, texts: list[str], column: Column) -> bool:
    meanings = meanings_in(heading.text)
    if "aside" not in meanings and any(set(hint.split()) <= meanings for hint in column.hints):
        return True
    if isinstance(column, Number) and column.unit:  # the unit may stand for a word: Casing, mm
        words, conversion = without_unit(heading.text, column.unit)
        said = meanings_in(words)
        if conversion and said - _SAID_ELSEWHERE and any(said <= set(hint.split()) for hint in column.hints):
            return True
    if column.hints and not meanings & _PLACES and any(map(column.is_all_of, texts)):
        return True
    stem = squash(re.split(r"[,(\[]|_(?=[^_]*$)", heading.parts[-1])[0])
    if isinstance(column, Number) and column.unit and len(stem) > 3:
        stems = [known for known in column.stems if len(known) == len(stem)]
        if any(sorted(known) == sorted(stem) for known in stems):  # the same, or with letters swapped
            return True
    return bool(difflib.get_close_matches(squash(heading.text), column.headings(), 1, _ALIKE))


def _are_dates(cells: list[RawCell]) -> bool:
    order, times = date_order(cells) or "dmy", []
    for cell in cells:
        try:
            times.append(time_of(cell, order))
        except InputError:
            continue
    if all(re.fullmatch(r"[\d.,]+", text_of(cell)) and text_of(cell).count(".") < 2 for cell in cells):
        # Bare numbers may be anything, such as a pressure in pascals: dates come in even steps.
        steps = [later - earlier for earlier, later in pairwise(sorted(times))]
        if (
            len(steps) < 5
            or 2 * max(map(steps.count, steps)) <= len(steps)
            or not max(steps, key=steps.count)
        ):
            return False
    return 10 * len(times) >= 8 * len(cells)
