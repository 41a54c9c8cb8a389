"""Which case of one run answers to which case of another."""

from collections.abc import Hashable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from heatmain.postprocess.report.cases import Entry, flatten, grouped


@dataclass(frozen=True)
class Match:
    """An entry for each run. The first case that is there is the one that the others are measured against."""

    entries: Sequence[Entry | None]

    @property
    def present(self) -> list[Entry]:
        return [entry for entry in self.entries if entry]

    @property
    def name(self) -> str:
        return max((entry.name for entry in self.present), key=len)

    @cached_property
    def inputs(self) -> list[dict[str, Hashable]]:
        """Each run's resolved input by dotted key; empty where the run has no such case."""
        return [flatten(asdict(entry.case)) if entry else {} for entry in self.entries]

    @cached_property
    def differing(self) -> list[str]:
        present = [inputs for inputs in self.inputs if inputs]
        keys = dict.fromkeys(key for inputs in present for key in inputs)
        return [key for key in keys if len({inputs.get(key) for inputs in present}) > 1]

    def figure(self, index: int, key: str) -> float | None:
        entry = self.entries[index]
        return entry.figures.get(key) if entry else None

    def change(self, index: int, key: str) -> float | None:
        """Against the first run that has this case."""
        first = next(run for run, entry in enumerate(self.entries) if entry)
        before, after = self.figure(first, key), self.figure(index, key)
        return None if index == first or before is None or after is None else after - before

    def relative_change(self, index: int, key: str) -> float | None:
        change, after = self.change(index, key), self.figure(index, key)
        if change is None or after is None or abs(after - change) < 1e-6:
            return None
        return change / abs(after - change)


def match_cases(runs: Sequence[Sequence[Entry]]) -> list[Match]:
    """Line up the cases of one kind. A case stands in several matches if several answer to it."""
    rows: list[list[Entry | None]] = []
    for index, entries in enumerate(runs):
        anchors = [next(filter(None, row)) for row in rows]
        for row in rows:
            row.append(None)
        for entry, partner in zip(entries, _partners(anchors, entries), strict=True):
            if partner is not None and rows[partner][index] is None:
                rows[partner][index] = entry
            else:
                rows.append([*(rows[partner][:index] if partner is not None else [None] * index), entry])
    return [Match(row) for row in rows]


def _partners(anchors: Sequence[Entry], entries: Sequence[Entry]) -> list[int | None]:
    """By variant and swept values; else by equal input; else by swept values, if a side has one variant."""
    indices = range(len(anchors))
    by_id = {anchors[index].record.id: index for index in reversed(indices)}
    by_keys = grouped(indices, lambda index: tuple(anchors[index].record.swept))
    by_values = {
        keys: grouped(group, lambda index: _values(anchors[index], tuple(anchors[index].record.swept)))
        for keys, group in sorted(by_keys.items(), key=lambda item: -len(item[0]))
    }
    one_variant = any(len({entry.record.variant for entry in side}) == 1 for side in (anchors, entries))

    def partner(entry: Entry) -> int | None:
        alike = [
            index for keys, lookup in by_values.items() for index in lookup.get(_values(entry, keys), [])
        ]
        namesakes = [index for index in alike if anchors[index].record.variant == entry.record.variant]
        if namesakes:
            return namesakes[0]
        return by_id.get(entry.record.id, alike[0] if alike and one_variant else None)

    found = [partner(entry) for entry in entries]
    return list(indices) if len(anchors) == len(entries) and set(found) == {None} else found


def _values(entry: Entry, keys: Sequence[str]) -> tuple[Hashable, ...]:
    return tuple(entry.values.get(key) for key in keys)
