"""Charts of the main results against each key that a study sweeps, draws or varies."""

from collections.abc import Hashable, Iterable, Iterator, Sequence

from heatmain.postprocess.report import plots
from heatmain.postprocess.report.blocks import Block, Fold, Image, Images, Note
from heatmain.postprocess.report.cases import CaseSet, Entry, grouped
from heatmain.postprocess.report.labels import (
    OPERATING_POINT,
    heading,
    in_sentence,
    is_number,
    name,
    scaled,
    setting,
    show,
)

MOST_LINES = 7
MOST_VARIANTS = 10
MOST_BARS = 30
MOST_CHARTS = 60
QUANTITIES = {
    "channel": ("q_pipes_w_m", "screen_efficiency", "q_collector_w_m", "t_collector_c"),
    "coil": ("q_heating_w", "q_hot_water_w", "hot_water_out_c", "primary_out_c"),
}
# Fewer bars would only repeat the coil's table, and its cases are drawn side by side instead.
LEAST_BARS = {"channel": 2, "coil": 5}


def trends(cases: CaseSet) -> list[Block]:
    keys = cases.swept if cases.sampled else cases.factors
    quantities = QUANTITIES[cases.kind][: max(1, MOST_CHARTS // max(len(keys), 1))]
    blocks: list[Block] = []
    if not cases.swept and len(cases.solved) >= LEAST_BARS[cases.kind]:
        blocks.append(Fold("By variant", [Images(list(_by_variant(cases, quantities)))], open=True))
    draw = _cloud if cases.sampled else _lines
    for key in keys:
        if key in cases.swept or "." in key or key in (OPERATING_POINT, "arrangement"):
            charts = [chart for quantity in quantities if (chart := draw(cases, key, quantity))]
            typed = "water.curve, water.point" if key == OPERATING_POINT else key
            if charts:
                blocks.append(
                    Fold(
                        f"Against {in_sentence(key)} ({typed})", [Images(charts, small=True)], len(blocks) < 8
                    )
                )
    if blocks and cases.sampled:
        note = (
            "Each point is a case of the sample. All drawn keys vary at once, "
            "which is why the points scatter."
        )
        if len(cases.solved) > plots.MOST_POINTS:
            note += f" A series shows at most {plots.MOST_POINTS:,} points, taken at random."
        blocks.insert(0, Note(note))
    return blocks


def _by_variant(cases: CaseSet, quantities: Sequence[str]) -> Iterator[Image]:
    for quantity in quantities:
        entries = [entry for entry in cases.solved if _has(entry, quantity)]
        if len(entries) > 1:
            points = [
                (entry.name, scaled(quantity, entry.figures[quantity])) for entry in entries[:MOST_BARS]
            ]
            cut = f" The first {MOST_BARS} of {len(entries)}." if len(entries) > MOST_BARS else ""
            yield plots.ranked({"": points}, heading(quantity), f"{name(quantity)} of each variant.{cut}")


def _has(entry: Entry, quantity: str) -> bool:
    """A tube temperature that the study sets is no result."""
    is_given = quantity == "t_collector_c" and entry.values.get("collector.temperature_c") is not None
    return entry.figures[quantity] is not None and not is_given


def _having(cases: CaseSet, key: str, quantity: str) -> list[Entry]:
    return [
        entry
        for entry in cases.solved
        if _has(entry, quantity)
        and (key in entry.swept or (key not in cases.swept and entry.values.get(key) is not None))
    ]


def _points(
    entries: Sequence[Entry], key: str, quantity: str, as_words: bool
) -> list[tuple[Hashable, float]]:
    def place(value: Hashable) -> Hashable:
        if not as_words:
            return value
        return setting(key, value) if key == "pipes.count" or value is None else show(key, value)

    return [(place(entry.values.get(key)), scaled(quantity, entry.figures[quantity])) for entry in entries]


def _is_wordy(entries: Sequence[Entry], key: str) -> bool:
    return key == "pipes.count" or not all(is_number(entry.values.get(key)) for entry in entries)


def _levels(entries: Sequence[Entry], key: str) -> int:
    return len({entry.values.get(key) for entry in entries})


def _cloud(cases: CaseSet, key: str, quantity: str) -> Image | None:
    entries = _having(cases, key, quantity)
    if len(entries) < 2:
        return None
    variants: dict[str, list[Entry]] = {entry.record.variant: [] for entry in cases.entries}
    variants |= grouped(entries, lambda entry: entry.record.variant)
    if len(variants) > MOST_VARIANTS:
        variants = {"": entries}
    wordy = _is_wordy(entries, key)
    series = {label: _points(group, key, quantity, wordy) for label, group in variants.items()}
    caption = f"{name(quantity)} against {in_sentence(key)}."
    return plots.against(series, heading(key), heading(quantity), caption, joined=False)


def _lines(cases: CaseSet, key: str, quantity: str) -> Image | None:
    """Each line joins cases that differ in this key alone."""
    others = [
        other
        for other in (["variant", *cases.swept] if key in cases.swept else cases.factors)
        if other != key
    ]
    groups = grouped(
        _having(cases, key, quantity), lambda entry: tuple(entry.given.get(one) for one in others)
    )
    lines = _without_repeats(line for line in groups.values() if _levels(line, key) > 1)
    if not lines:
        return None
    lines, held = _thinned(lines, others)
    firsts = [line[0] for line in lines]
    telling = telling_keys(firsts, others)
    wordy = _is_wordy([entry for line in lines for entry in line], key)
    if wordy and max(map(len, lines)) < LEAST_BARS[cases.kind]:
        return None
    series = {
        _series_name(line[0], telling): _points(line, key, quantity, wordy) for line in lines[:MOST_VARIANTS]
    }
    held += [other for other in others if other in cases.swept and other not in (*held, *telling)]
    caption = f"{name(quantity)} against {in_sentence(key)}"
    if label := ", ".join(filter(None, (_held_value(firsts, other) for other in held))):
        caption += f". Held: {label}"
    if len(lines) > MOST_VARIANTS:
        caption += f". The first {MOST_VARIANTS} of {len(lines)} variants"
    return plots.against(series, heading(key), heading(quantity), caption + ".")


def _without_repeats(lines: Iterable[list[Entry]]) -> list[list[Entry]]:
    """Variants that sweep different keys may pass through the same cases."""
    seen: set[str] = set()
    kept = []
    for line in lines:
        if new := {entry.record.id for entry in line} - seen:
            seen |= new
            kept.append(line)
    return kept


def _held_value(entries: Sequence[Entry], key: str) -> str:
    """Empty if the key follows from others, and so differs from line to line."""
    values = {entry.values.get(key) for entry in entries} - {None}
    return setting(key, values.pop()) if len(values) == 1 else ""


def _thinned(lines: list[list[Entry]], others: Sequence[str]) -> tuple[list[list[Entry]], list[str]]:
    """Hold other keys, the last first, each at its commonest value, until the lines can be told apart."""
    held: list[str] = []
    for other in reversed(others):
        if len(lines) > MOST_LINES and other != "variant":
            by_value = _by_value(lines, other)
            kept = max((group for value, group in by_value.items() if value is not None), key=len, default=[])
            if len(kept) + len(by_value.get(None, [])) < len(lines):
                lines = [line for line in lines if line in kept or line[0].given.get(other) is None]
                held.insert(0, other)
    return lines, held


def _by_value(lines: list[list[Entry]], key: str) -> dict[Hashable, list[list[Entry]]]:
    return grouped(lines, lambda line: line[0].given.get(key))


def telling_keys(entries: Sequence[Entry], keys: Sequence[str]) -> list[str]:
    """As few of the keys as tell the entries apart, the first first."""
    telling: list[str] = []
    distinct = 1
    for key in keys:
        parted = len({tuple(entry.given.get(one) for one in (*telling, key)) for entry in entries})
        if parted > distinct:
            telling, distinct = [*telling, key], parted
    return telling


def _series_name(entry: Entry, keys: Sequence[str]) -> str:
    """A line that lacks the part which tells the others apart, such as a screen, goes by its variant."""
    return label_of(entry, keys) or (entry.record.variant if keys else "")


def label_of(entry: Entry, keys: Sequence[str]) -> str:
    present = [key for key in keys if entry.values.get(key) is not None]
    return ", ".join(setting(key, entry.values[key]) for key in present)
