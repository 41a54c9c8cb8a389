"""Telling the rows of data from totals, breakdowns, group headings, repeated headers and remarks."""

import re
from collections.abc import Sequence

from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import is_numeric, text_of
from heatmain.design.tables.columns import Column
from heatmain.design.tables.entries import Entries, is_blank
from heatmain.design.tables.faults import some_rows
from heatmain.design.tables.header import Header
from heatmain.design.tables.labels import counts_columns, first_words, is_remark
from heatmain.design.tables.sheets import Line
from heatmain.design.tables.sums import RunningSums

_MOST_NOTES = 8
_MOST_GROUP_LEVELS = 5
_TELLING_DIGITS = 3
_TOTAL, _PART = "a total", "a part of what is already counted"


class Body:
    """The data lines under a header, with a note for each line that was set aside."""

    def __init__(self, header: Header, columns: Sequence[Column]) -> None:
        self._header, self._all = header, Entries(header, columns)
        self._header_rows = [line.filled for line in header.lines]
        self.style = self._all.style
        self.lines: list[Line] = []
        self.groups: list[tuple[str, ...]] = []  # for each of the lines, the headings that it stands under
        self.continued: set[int] = set()  # the rows whose empty cells are those of the row above
        self.faults: list[InputError] = []
        self._left_out: list[tuple[Line, str]] = []
        self._doubts: dict[str, list[int]] = {}
        self._sums = RunningSums(self._all.summed)
        self._group: tuple[str, ...] = ()
        self._new_headings: list[str] = []
        self._is_below_total = False
        self._has_sums_on_top = False
        self._words_of_totals: set[str] = set()  # with which the names of unmarked totals begin
        self._parts_end = 0  # the lines before this index are parts of a sum that stands above them
        self._check_titles()
        index = 0
        while index < len(self._all):
            index = self._sort(index)
        self._check_widths()

    @property
    def notes(self) -> list[str]:
        notes = [
            f"Row {line.number} ({first_words(line)}) is left out: {reason}."
            for line, reason in self._left_out[:_MOST_NOTES]
        ]
        rest: dict[str, list[int]] = {}
        for line, reason in self._left_out[_MOST_NOTES:]:
            rest.setdefault(reason, []).append(line.number)
        notes += [f"Also left out, as {reason}: {some_rows(rows)}." for reason, rows in rest.items()]
        for doubt, rows in self._doubts.items():
            verb = "are" if len(rows) > 1 else "is"
            notes.append(f"Warning: {some_rows(rows).capitalize()} {verb} read as data, though {doubt}.")
        return notes

    @property
    def captions(self) -> tuple[str, ...]:
        return tuple(text_of(line.filled[0])[:300] for line, _ in self._left_out if len(line.filled) == 1)

    def _sort(self, index: int) -> int:
        """Put the line where it belongs, with any breakdown of it, and give the index of the next."""
        line = self._all[index].line
        if self._is_plainly_data(index):
            return self._keep(index)
        if self.lines and self.lines[-1].number == line.number - 1 and self._all.continues_row_above(index):
            self.continued.add(line.number)
            return self._keep(index)
        if reason := self._why_not_data(index):
            self._left_out.append((line, reason))
        elif self._all.is_group_heading(index):
            self._open_group(line, "a group's heading")
        elif end := self._end_of_group_below(index):
            self._open_group(line, "the sum of the rows below it")
            self._has_sums_on_top |= not self._all[index].label.names_a_total
            return self._enter_parts(index, end)
        elif reason := self._why_a_total(index):
            self._left_out.append((line, reason))
            self._sums.mark_break()
            self._is_below_total = True
            return self._skip_breakdowns(index, of_total=True) if self.lines else index + 1
        else:
            return self._keep(index)
        return index + 1

    def _is_plainly_data(self, index: int) -> bool:
        """A short way for most rows. One number alone equals some sum too often to be worth a look."""
        line, numbers, label = self._all[index]
        return (
            len(numbers) == 1
            and 1 < index < len(self._all) - 1
            and (label.is_own_name or (self._all.name is None and not any(label)))
            and line.cell(0) not in ("1", 1.0)
            and not self._all.is_bare_sum(line)
            and not self._all.is_numbered_under(index, index + 1)
        )

    def _keep(self, index: int) -> int:
        if self._new_headings:  # they replace as many levels of the headings before them
            kept = self._group[: -len(self._new_headings)]
            self._group, self._new_headings = (*kept, *self._new_headings[-_MOST_GROUP_LEVELS:]), []
        line, numbers, _ = self._all[index]
        self.lines.append(line)
        self.groups.append(self._group)
        self._sums.add(numbers)
        self._is_below_total = False
        has_breakdown = index >= self._parts_end and self._all.begins_a_breakdown(index + 1)
        return self._skip_breakdowns(index, of_total=False) if has_breakdown else index + 1

    def _open_group(self, line: Line, reason: str) -> None:
        self._left_out.append((line, reason))
        self._new_headings.append(" ".join(text_of(cell) for cell in line.filled if not is_numeric(cell)))
        self._sums.mark_break()

    def _why_not_data(self, index: int) -> str:
        line, numbers, label = self._all[index]
        if line.filled in self._header_rows:
            return "it repeats the header"
        if label.is_extreme and self._is_below_total:
            return "the greatest or the least of the rows above"
        if self._numbers_the_columns(index):
            return "it numbers the columns"
        if numbers or self._all.is_group_heading(index):
            return "a remark" if len(line.filled) == 1 and is_remark(line) else ""
        if is_remark(line):
            return "a remark"
        if all(is_blank(line.cell(field.position)) for field in self._header.fields):
            return "it has nothing in the columns that are read"
        has_figures = any(re.match(r"\W?\d", text_of(line.cell(at))) for at in self._all.numeric)
        if self._is_below_total and not has_figures and not label.names_a_total:
            return "a remark below the total"
        return ""

    def _numbers_the_columns(self, index: int) -> bool:
        """Among the data, the three cells 1, 2, 3 may be data too."""
        line = self._all[index].line
        if not counts_columns(line) or len(line.filled) < len(self._header.headings):
            return False
        follows_header = index > 0 and self._all[index - 1].line.filled in self._header_rows
        return not self.lines or follows_header or len(line.filled) > 3

    def _end_of_group_below(self, index: int) -> int | None:
        """If the line sums up those that follow it, the index after the last of them."""
        entries = self._all
        line, numbers, label = entries[index]
        if not entries.has_groups or not numbers or index + 1 == len(entries):
            return None
        is_marked = label.names_a_total or entries.is_bare_sum(line)
        end = entries.ahead.end_of_parts(index + 1, numbers, exactly=not is_marked)
        opens_next_group = end and label.is_group and self._is_below_total
        if is_marked and self._sums.agreeing(numbers) and not opens_next_group:
            return None  # it sums the rows above
        if end is None:
            return index + 1 if self._heads_subgroups(index) else None
        if self._is_written_as_a_group(index, end):
            return end
        has_several_sums = sum(value > 0 for value in numbers.values()) > 1
        if end - index > 2 and has_several_sums and not entries[index + 1].label.is_part:
            self._doubt("equal to the sum of the rows below", [line])
        return None

    def _heads_subgroups(self, index: int) -> bool:
        """Subgroups count the same rows again, so the lines under their group do not add up to it."""
        (line, _, label), following = self._all[index : index + 2]
        is_group_sum = self._all.is_bare_sum(line) and label.is_group and not label.is_total
        return is_group_sum and bool(following.numbers) and self._all.is_bare_sum(following.line)

    def _is_written_as_a_group(self, index: int, end: int) -> bool:
        """Whether more than chance makes the line the sum of those that follow it, up to `end`."""
        (line, numbers, label), following = self._all[index : index + 2]
        is_bare, has_several = self._all.is_bare_sum(line), end - index > 2
        heads_one = is_bare or following.label.is_part or (len(numbers) > 1 and not following.label.is_group)
        if label.names_a_total or (label.is_group and heads_one) or (has_several and label.has_parts):
            return True
        is_like_group = is_bare or label.is_group or self._all.is_numbered_under(index, end - 1)
        return is_like_group and (has_several or self._has_sums_on_top)

    def _enter_parts(self, whole: int, end: int) -> int:
        """The parts are the data, unless they are a breakdown and the data follow with the same sum."""
        entries, start = self._all, whole + 1
        while entries.begins_a_breakdown(start) and (
            again := entries.ahead.end_of_parts(end, entries[whole].numbers)
        ):
            parts = entries[start:end]
            if not all(label.is_part or entries.is_named_as_a_class(line) for line, _, label in parts):
                break
            self._left_out += [(part.line, _PART) for part in parts]
            start, end = end, again
        self._parts_end = max(self._parts_end, end)
        return start

    def _why_a_total(self, index: int) -> str:
        line, numbers, label = self._all[index]
        if not label.is_like_total and not label.is_total:
            return self._why_an_unnamed_total(index)
        agreeing = self._sums.agreeing_means(numbers) if label.is_mean else self._sums.agreeing(numbers)
        if agreeing and (label.names_a_total or 2 * agreeing >= len(numbers)):
            return _TOTAL
        has_gaps = any(column.required and line.cell(at) == "" for at, column in self._all.numeric.items())
        is_no_data = has_gaps or not numbers or self._all.name is None or self._all.is_bare_sum(line)
        if label.is_total or (is_no_data and label.is_alone):
            return "a total that does not match the rows above it" if numbers else _TOTAL
        if not label.is_alone and index + 1 < len(self._all):
            return ""
        problem = f"{first_words(line)!r} reads as a total, but the rows above do not add up to it."
        self._fault(
            line, problem, "Delete the row if it is a total; if it is not, begin its name with another word."
        )
        return _TOTAL

    def _why_an_unnamed_total(self, index: int) -> str:
        entries = self._all
        line, numbers, label = entries[index]
        if not self.lines or not (agreeing := self._sums.agreeing(numbers)):
            return ""
        sums_one_row = self._sums.rows_since_break == 1 and numbers == entries[index - 1].numbers
        if entries.is_bare_sum(line) and not (sums_one_row and label.is_own_name):
            return _TOTAL
        if agreeing == len(numbers) > 1 and self._is_a_sum_beyond_chance(index):
            self._words_of_totals.add(entries.first_word(line))
            return _TOTAL
        if sums_one_row or len(self.lines) < 2 or entries.name is None:
            return ""
        return _TOTAL if self._is_a_total_by_position(index, agrees=agreeing == len(numbers)) else ""

    def _is_a_total_by_position(self, index: int, *, agrees: bool) -> bool:
        """For a line with some sums of the rows above, or all if it `agrees`. A near case gets a warning."""
        entries, (line, numbers, label) = self._all, self._all[index]
        is_last = index + 1 == len(entries)
        is_exact = self._sums.agreeing(numbers, exactly=True) == len(numbers)
        has_several_sums = entries.has_groups and len(numbers) > 1
        if has_several_sums and is_exact and label.is_group:
            return True
        if not entries.name_of(line) and all(map(entries.name_of, self.lines[-20:])):
            if has_several_sums and agrees:
                return True
            if is_last or is_exact:
                self._fault(
                    line, "The row has no name and sums up those above.", "Name it, or call it Total."
                )
                return True
        if agrees and (is_last or (has_several_sums and is_exact)):
            self._doubt("equal to the sum of the rows above", [line])
        return False

    def _is_a_sum_beyond_chance(self, index: int) -> bool:
        """Exact to three digits in each column, under a name unlike those of the unlike rows that it sums."""
        entries, (line, numbers, _) = self._all, self._all[index]
        word = entries.first_word(line)
        if not entries.has_groups or not word or self._sums.agreeing(numbers, exactly=True) < len(numbers):
            return False
        if word in self._words_of_totals:
            return True
        above = entries[max(0, index - 2) : index]
        return (
            self._sums.rows_since_break != 1
            and above[0].numbers != above[-1].numbers
            and word not in map(entries.first_word, self.lines[-20:])
            and all(
                len(f"{value:g}".replace(".", "").strip("0")) >= _TELLING_DIGITS for value in numbers.values()
            )
        )

    def _skip_breakdowns(self, whole: int, *, of_total: bool) -> int:
        """Leave out the lines that count again what the line at `whole` has counted."""
        entries = self._all
        index, is_announced = whole + 1, of_total and entries[whole].label.has_parts
        while entries.has_groups and index < len(entries) and (of_total or entries.begins_a_breakdown(index)):
            line, numbers, label = entries[index]
            end = entries.ahead.end_of_parts(index, entries[whole].numbers)
            if label.is_part and numbers and not of_total:
                end = index + 1  # the sections that follow may add up by chance
            elif label.is_part or is_announced:
                end = end or self._end_of_partial_breakdown(index)
            elif numbers and self._is_a_class(index) and entries.is_surely_a_class(line):
                end = index + 1
            elif not end or not all(map(self._is_a_class, range(index, end))):
                if end == len(entries) > index + 1 == whole + 2:
                    self._doubt(
                        "their sum is the total above them", [entry.line for entry in entries[index:]]
                    )
                break
            self._left_out += [(entry.line, _PART) for entry in entries[index:end]]
            index, is_announced = end, False
        return index

    def _end_of_partial_breakdown(self, index: int) -> int:
        entries = self._all
        is_marked_row = entries[index].label.is_part and bool(entries[index].numbers)
        end = start = index + (entries[index].label.is_part and not is_marked_row)
        while entries.begins_a_breakdown(end) or (end < len(entries) and self._is_a_class(end)):
            end += 1
        if not is_marked_row and end == start and end < len(entries) and entries[end].numbers:
            problem = "A breakdown begins here, but the rows do not add up to the row that it breaks down."
            self._fault(entries[end].line, problem, "Begin each of its rows with 'of which', or delete them.")
        return end

    def _is_a_class(self, index: int) -> bool:
        """Whether the line is named as a breakdown's rows are, while the data above it are not."""
        (line, _, label), is_class = self._all[index], self._all.is_named_as_a_class
        return not label.names_a_total and is_class(line) and not any(map(is_class, self.lines[-3:]))

    def _doubt(self, reason: str, lines: list[Line]) -> None:
        self._doubts.setdefault(reason, []).extend(line.number for line in lines)

    def _fault(self, line: Line, problem: str, mend: str) -> None:
        self.faults.append(InputError(problem, key=f"row {line.number}", mend=mend))

    def _check_titles(self) -> None:
        for line in self._header.sheet.lines[: self._header.rows.start]:
            numbers = [self.style.number_or_none(line.cell(position)) for position in self._all.numeric]
            if len(numbers) > 1 and None not in numbers and not counts_columns(line):
                self._fault(line, "Data stand above the header.", "Move it below the header, or delete it.")

    def _check_widths(self) -> None:
        """In a text, a row of another width than the header has its cells under the wrong headings."""
        separator = self._header.sheet.separator
        if not separator:
            return
        width = max(len(line.cells) for line in self._header.lines)
        named = self._header.headings[-1].position + 1
        usual = max(width, min((len(line.cells) for line in self.lines), default=0))
        for line in self.lines:
            spills = any(line.cells[width:]) or (separator == "," and len(line.cells) > usual)
            if spills or len(line.cells) < named:
                mend = (
                    f"Put a decimal comma, or a name that holds {separator!r}, in quotes."
                    if spills
                    else "Give every column a cell, even an empty one, or delete the row if it is a remark."
                )
                self._fault(line, f"The header has {width} cells and this row has {len(line.cells)}.", mend)
