"""Wraps beside screens: what each saves of the loss of the channel as it is."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from heatmain.design.channel.case import Channel
from heatmain.postprocess.report.blocks import Block, Note, Text, table
from heatmain.postprocess.report.cases import Entry, grouped, spread
from heatmain.postprocess.report.labels import count, span
from heatmain.postprocess.report.situations import Situation, screen_words, wrap_words

MOST_ROWS = 60
MOST_WINNERS_NAMED = 3
LEAST_LOSS_W_M = 1e-3


def measures(everywhere: Sequence[Situation]) -> list[Block]:
    """Nothing unless the study has a channel both with a wrap and without."""
    rows: list[dict[str, Any]] = []
    bests: list[dict[str, Any]] = []
    for old, *wrapped in _by_old_channel(everywhere):
        old_w_m = old.bare_loss_w_m or 0.0
        if not wrapped or wrap_words(old.bare) or old_w_m < LEAST_LOSS_W_M:
            continue
        tried = [
            *old.screened,
            *(entry for one in wrapped for entry in one.entries if not entry.case.collector),
        ]
        found = [
            _row(old, entry, old_w_m) for entry in sorted(tried, key=lambda entry: entry.result.q_pipes_w_m)
        ]
        rows += found
        bests += found[:1]
    if not rows:
        return []
    note = "The saving is against the channel with no wrap and no screen. Prices are not counted."
    note += " A screen that names no openings is sealed, and a built one saves less."
    if len(rows) > MOST_ROWS:
        note += f" These are {MOST_ROWS} of {len(rows):,}, taken evenly."
    winners = list(grouped(bests, lambda row: row["Measure"]).items())[:MOST_WINNERS_NAMED]
    text = " ".join(
        f"On {count(len(won), 'channel')} the best of the measures tried is {measure}, "
        f"which saves {span('saving', [row['saving'] for row in won])}."
        for measure, won in winners
    )
    return [Text(text, "Wrap or screen."), table(spread(rows, MOST_ROWS), long=len(rows) > 24), Note(note)]


def _by_old_channel(everywhere: Sequence[Situation]) -> Iterable[list[Situation]]:
    """Those that differ in their wraps alone, the one with none first."""

    def unwrapped(one: Situation) -> Hashable:
        old = one.bare.wrapped(None)
        return old.all_pipes, old.duct, old.soil, old.air, old.numerics

    return grouped(sorted(everywhere, key=lambda one: bool(wrap_words(one.bare))), unwrapped).values()


def _row(old: Situation, entry: Entry, old_w_m: float) -> dict[str, Any]:
    loss_w_m = entry.result.q_pipes_w_m
    return {
        "Channel": old.name,
        "Water": old.water,
        "Measure": _words(entry.case),
        "q_pipes_w_m": loss_w_m,
        "q_saved_w_m": old_w_m - loss_w_m,
        "saving": 1 - loss_w_m / old_w_m,
    }


def _words(case: Channel) -> str:
    return " with ".join(filter(None, [wrap_words(case), f"a {screen_words(case)}" if case.screen else ""]))
