"""The lines under a header, each with its label and the numbers that a total would sum."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from heatmain.design.tables.cells import NumberStyle, is_dash, is_numeric, text_of
from heatmain.design.tables.columns import Choice, Column, Number, Text
from heatmain.design.tables.header import Header
from heatmain.design.tables.labels import Label, label_of, names_a_size
from heatmain.design.tables.sheets import Line, Merged, RawCell
from heatmain.design.tables.sums import Numbers, SumsAhead

_MOST_HEADINGS_IN_A_ROW = 5


class Entry(NamedTuple):
    line: Line
    numbers: Numbers
    label: Label


class Entries(list[Entry]):
    """Only a table with a column that `adds_up` has groups: others have plain totals at most."""

    def __init__(self, header: Header, columns: Sequence[Column]) -> None:
        numeric = {f.position: f.column for f in header.fields if isinstance(f.column, Number)}
        additive = [position for position, column in numeric.items() if column.adds_up]
        self.numeric, self.summed, self.has_groups = numeric, additive or list(numeric), bool(additive)
        self.name = next((f.position for f in header.fields if isinstance(f.column, Text)), None)
        self._has_serials = all(field.position for field in header.fields)  # in a first column of its own
        self._others = [position for position in numeric if position not in self.summed]
        self._kinds = [column for column in columns if isinstance(column, Choice) and column.hints]
        self._choices = {f.position: f.column for f in header.fields if isinstance(f.column, Choice)}
        cells = {line.cell(position) for position in numeric for line in header.body}
        self.style = NumberStyle.of(cells, header.sheet.separator)
        self.extend(self._entries_of(header.body))

    def _entries_of(self, lines: Iterable[Line]) -> Iterator[Entry]:
        number_in = cache(self.style.number_or_none)
        for line in lines:
            numbers = {at: value for at in self.summed if (value := number_in(line.cell(at))) is not None}
            yield Entry(line, numbers, label_of(line, self.name))

    @cached_property
    def ahead(self) -> SumsAhead:
        return SumsAhead([{} if label.names_a_total else numbers for _, numbers, label in self], self.summed)

    def name_of(self, line: Line) -> str:
        return "" if self.name is None else text_of(line.cell(self.name))

    def first_word(self, line: Line) -> str:
        return re.split(r"[\W\d_]", self.name_of(line).lower(), maxsplit=1)[0]

    def continues_row_above(self, index: int) -> bool:
        """As a return does whose length is merged with the supply's, or was before it was saved as text."""
        line, numbers, _ = self[index]
        if numbers or not index or not self.has_groups:
            return False
        cells = ((at, column, line.cell(at)) for at, column in self._choices.items())
        told = [at for at, column, cell in cells if isinstance(cell, str) and column.named_in(cell)]
        if any(isinstance(line.cell(at), Merged) for at in self.summed):
            return bool(told)
        above = self[index - 1].line  # a group's heading would stand in the first column
        return len(line.filled) == 1 and any(at > 0 and above.cell(at) != "" for at in told)

    def is_numbered_under(self, whole: int, part: int) -> bool:
        """As 2.1 is under 2."""
        if not self._has_serials or part >= len(self):
            return False
        number = text_of(self[whole].line.cell(0)).rstrip(".")
        return bool(number) and text_of(self[part].line.cell(0)).replace(",", ".").startswith(f"{number}.")

    def begins_a_breakdown(self, index: int) -> bool:
        return index < len(self) and self[index].label.is_part

    def is_bare_sum(self, line: Line) -> bool:
        """Whether it has nothing but what adds up, where other rows have more, such as a size."""
        return self.has_groups and self._is_bare(line) and self._has_more_than_sums

    def is_group_heading(self, index: int) -> bool:
        """Words alone, with data below, unless they are a row's name whose numbers were forgotten."""
        line, numbers, label = self[index]
        if numbers or not self.has_groups or label.names_a_total:
            return False
        cells = [cell for cell in line.filled if not is_dash(cell)]
        words = [cell for cell in cells if isinstance(cell, str) and not is_numeric(cell)]
        is_words_alone = len(set(words)) == 1 and len(cells) <= len(words) + 1  # it may have a serial number
        return (
            is_words_alone
            and len(words[0]) > 2
            and not any(is_numeric(line.cell(position)) for position in self.numeric if position > 0)
            and any(below.numbers for below in self[index + 1 : index + 1 + _MOST_HEADINGS_IN_A_ROW])
            and _shape(words[0]) not in self._shapes_of_names
        )

    def is_named_as_a_class(self, line: Line) -> bool:
        """By a size, by a kind such as a laying, or not at all, as the rows of a breakdown are."""
        name = self.name_of(line)
        is_kind = not re.search(r"\d", name) and any(column.is_all_of(name) for column in self._kinds)
        return not name or is_kind or names_a_size(name)

    def is_surely_a_class(self, line: Line) -> bool:
        """D12 may be a section's name, unless the row has that size or none."""
        name = self.name_of(line)
        size = re.search(r"\d+", name)
        has_size = not size or self.is_bare_sum(line) or size[0] in map(text_of, line.cells)
        return bool(name) and not is_numeric(name) and has_size

    def _is_bare(self, line: Line) -> bool:
        return all(is_blank(line.cell(position)) for position in self._others)

    @cached_property
    def _has_more_than_sums(self) -> bool:
        rows = [
            line for line, numbers, label in self if numbers and not (label.names_a_total or label.is_group)
        ]
        return 2 * sum(map(self._is_bare, rows)) <= len(rows) and bool(self._others)

    @cached_property
    def _shapes_of_names(self) -> set[str]:
        return {_shape(self.name_of(line)) for line, numbers, label in self if numbers and not label.is_group}


def is_blank(cell: RawCell) -> bool:
    """Official forms cross out the cells that have no meaning."""
    return cell in ("", "x", "х", "X", "Х") or is_dash(cell)


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", name)
