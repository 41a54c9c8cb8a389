"""Whether a row sums up a run of the rows above or below it, in constant or logarithmic time."""

from bisect import bisect_left, insort
from collections.abc import Iterable

type Numbers = dict[int, float]  # by the column's position

_ROUNDING = 0.005
_ROUNDING_OF_MEAN = 0.05
_EXACT = 1e-6


class RunningSums:
    """The sums of the data so far, and what they were wherever a group may have begun."""

    def __init__(self, positions: Iterable[int]) -> None:
        self._sums = dict.fromkeys(positions, 0.0)
        self._counts = dict.fromkeys(self._sums, 0)
        self._at_breaks: dict[int, list[float]] = {position: [0.0] for position in self._sums}
        self._at_last_break = dict.fromkeys(self._sums, (0.0, 0))
        self.rows_since_break = 0

    def add(self, numbers: Numbers) -> None:
        self.rows_since_break += 1
        for position, value in numbers.items():
            self._sums[position] += value
            self._counts[position] += 1

    def mark_break(self) -> None:
        if self.rows_since_break:
            for position, total in self._sums.items():
                insort(self._at_breaks[position], total)
                self._at_last_break[position] = (total, self._counts[position])
        self.rows_since_break = 0

    def agreeing(self, numbers: Numbers, *, exactly: bool = False) -> int:
        """How many of the numbers sum up their column from some break, so at any depth of grouping."""
        count = 0
        for position, value in numbers.items():
            starts, start = self._at_breaks[position], self._sums[position] - value
            slack = (_EXACT if exactly else _ROUNDING) * abs(value) + 1e-9
            index = bisect_left(starts, start - slack)
            count += self._counts[position] > 0 and index < len(starts) and starts[index] <= start + slack
        return count

    def agreeing_means(self, numbers: Numbers) -> int:
        count = 0
        for position, value in numbers.items():
            total, rows = self._sums[position], self._counts[position]
            starts = [(0.0, 0), self._at_last_break[position]]
            means = [(total - before) / (rows - skipped) for before, skipped in starts if rows > skipped]
            count += any(abs(mean - value) <= _ROUNDING * abs(mean) + _ROUNDING_OF_MEAN for mean in means)
        return count


class SumsAhead:
    """Finds where the lines after a given one add up to its numbers. No number may be below zero."""

    def __init__(self, lines: list[Numbers], positions: Iterable[int]) -> None:
        self._before = {position: [0.0] for position in positions}
        for numbers in lines:
            for position, sums in self._before.items():
                sums.append(sums[-1] + max(0.0, numbers.get(position, 0.0)))

    def end_of_parts(self, start: int, numbers: Numbers, *, exactly: bool = False) -> int | None:
        """The index after the last of the lines, from `start` on, that make up these numbers."""
        wanted = {position: value for position, value in numbers.items() if value > 0}
        share = _EXACT if exactly else _ROUNDING
        ends = [
            bisect_left(self._before[position], self._before[position][start] + value * (1 - share))
            for position, value in wanted.items()
        ]
        if not ends or (end := max(ends)) >= len(next(iter(self._before.values()))):
            return None
        sums = {position: self._before[position][end] - self._before[position][start] for position in wanted}
        return end if all(abs(sums[p] - value) <= share * value for p, value in wanted.items()) else None
