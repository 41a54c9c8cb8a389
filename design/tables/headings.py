"""A header of one or more rows, as one heading for each column."""

from typing import NamedTuple

from heatmain.design.tables.cells import is_dash, is_numeric, text_of
from heatmain.design.tables.sheets import Line, Merged, Sheet
from heatmain.design.tables.units import is_unit

_MOST_HEADER_ROWS = 4
_LONGEST_HEADING = 300


class Heading(NamedTuple):
    """`parts` run from the top row down. The first `guessed` of them may belong to a neighbour alone."""

    position: int
    parts: tuple[str, ...]
    guessed: int = 0

    @property
    def text(self) -> str:
        return " ".join(self.parts)


def header_rows(sheet: Sheet, index: int) -> range:
    """The line at this index, with the lines above and below that belong to the same header."""
    lines, first, last = sheet.lines, index, index
    while (
        last - first + 1 < _MOST_HEADER_ROWS and last + 1 < len(lines) and _continues(*lines[last : last + 2])
    ):
        last += 1
    while (
        last - first + 1 < _MOST_HEADER_ROWS
        and first > 0
        and _stands_over(sheet, *lines[first - 1 : first + 1])
    ):
        first -= 1
    return range(first, last + 1)


def headings_of(sheet: Sheet, lines: list[Line]) -> list[Heading]:
    width = max(len(line.cells) for line in lines)
    rows = [[text_of(line.cell(i))[:_LONGEST_HEADING] for i in range(width)] for line in lines]
    guessed = _spread_upper_headings(sheet, lines, rows)
    stacks = (
        tuple(dict.fromkeys(row[i] for row in rows if row[i] and not is_dash(row[i]))) for i in range(width)
    )
    return [Heading(i, parts, guessed[i]) for i, parts in enumerate(stacks) if parts]


def _spread_upper_headings(sheet: Sheet, lines: list[Line], rows: list[list[str]]) -> list[int]:
    """Copy each over its merged range or, where none is known, over the empty cells to its right.

    Gives the number of copies of the second kind in each column.
    """
    width = len(rows[0])
    guessed, begins = [0] * width, [False] * width
    for level, (line, row) in enumerate(zip(lines[:-1], rows, strict=False)):
        spans, owner = sheet.spans.get(line.number), None
        has_lower = [any(column) for column in zip(*rows[level + 1 :], strict=True)]
        for i in range(width):
            if row[i] or begins[i]:
                owner, begins[i] = (i if row[i] else None), True
            elif owner is not None and has_lower[i]:
                if spans and i <= spans.get(owner, owner):
                    row[i] = row[owner]
                elif not spans and has_lower[owner]:
                    row[i] = row[owner]
                    guessed[i] += 1
    return guessed


def is_units_row(line: Line) -> bool:
    return all(isinstance(cell, str) and (is_dash(cell) or is_unit(cell)) for cell in line.filled)


def _has_figures(line: Line) -> bool:
    return any(map(is_numeric, line.cells))


def _continues(upper: Line, lower: Line) -> bool:
    if lower.number != upper.number + 1 or is_units_row(lower) or _has_figures(upper):
        return False
    if len(upper.filled) < 2:
        return False
    if any(isinstance(cell, Merged) for cell in lower.cells):
        return True
    if _has_figures(lower) or lower.filled == upper.filled:
        return False
    filled = [i for i, cell in enumerate(lower.cells) if cell != ""]
    first = next(i for i, cell in enumerate(upper.cells) if cell != "")
    fills_a_gap = any(
        first < i < len(upper.cells) and upper.cell(i) in ("", upper.cell(i - 1)) for i in filled
    )
    return fills_a_gap or (len(filled) > 1 and lower.cell(first) in ("", upper.cell(first)))


def _stands_over(sheet: Sheet, upper: Line, lower: Line) -> bool:
    if lower.number != upper.number + 1:
        return False
    if any(isinstance(cell, Merged) for cell in lower.cells):
        return True
    opening = text_of(upper.filled[0])
    if _has_figures(upper) or opening.endswith(":") or opening.startswith(("# ", "sep=")):
        return False
    left = next(i for i, cell in enumerate(lower.cells) if cell != "")
    if len(upper.filled) == 1:  # a title begins at the left, or stands over no group of columns
        return upper.cells.index(upper.filled[0]) > left and len(lower.filled) > 2
    return bool(sheet.name) or len(upper.cells) == len(lower.cells)
