"""What taking heat costs: the heat flows and temperatures against the uptake, and the neutral uptake."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from matplotlib.lines import Line2D

from heatmain.postprocess.charts import GUIDE, chart
from heatmain.postprocess.report import plots
from heatmain.postprocess.report.blocks import Block, Heading, Image, Images, Note, Text, table
from heatmain.postprocess.report.cases import CaseSet, Entry, grouped, spread
from heatmain.postprocess.report.labels import heading, number, span
from heatmain.postprocess.report.situations import (
    Build,
    Situation,
    frost_words,
    opening_words,
    screens_of,
    situations,
)

MOST_CHARTS = 8
MOST_FAMILIES = 4
MOST_ROWS = 200
_AT_NEUTRAL = ("q_collector_w_m", "uptake_share", "t_collector_c", "t_wall_min_c", "t_soil_min_c")


def collector_section(cases: CaseSet) -> list[Block]:
    everywhere = [one for one in situations(cases) if one.collecting]
    charted = [one for one in everywhere if any(len(_curve(one, family)) > 1 for family in _families(one))]
    blocks = _neutral_uptakes(everywhere)
    if charted:
        note = (
            "Above: the pipes' loss (solid) and the heat into the soil (dashed), "
            "which is negative where the tubes "
            "draw on the ground. Where a solid line meets the unscreened loss, the uptake is neutral. "
            "Below: the tubes (solid) and the coldest point of the wall (dashed). "
            "An open marker is the channel with no tubes."
        )
        if len(charted) > MOST_CHARTS:
            note += (
                f" These are {MOST_CHARTS} of {len(charted):,} channels and operating points, taken evenly."
            )
        charts = [_chart(one) for one in spread(charted, MOST_CHARTS)]
        blocks += [
            Heading("Heat flows and temperatures against the uptake"),
            Note(note),
            Images(charts, small=True),
        ]
    return blocks


def _families(one: Situation) -> list[list[Entry]]:
    """Cases with the same tubes and screen, which differ only in how much they take; the least first."""

    def hardware(entry: Entry) -> Hashable:
        tubes = entry.case.collector
        return screens_of(entry.case), replace(tubes, temperature_c=None, uptake_share=None, neutral=False)

    groups = grouped(one.collecting, hardware).values()
    return [sorted(group, key=lambda entry: entry.result.q_collector_w_m) for group in groups]


def _curve(one: Situation, family: Sequence[Entry]) -> list[Any]:
    """The family's results, after that of the same channel with no tubes if it was solved."""
    screens, bare = screens_of(family[0].case), family[0].record.bare
    without = [entry.result for entry in one.screened if screens_of(entry.case) == screens]
    if not screens and bare and bare.result:
        without = [bare.result]
    return sorted(
        [*without[:1], *(entry.result for entry in family)], key=lambda result: result.q_collector_w_m
    )


def neutral_point(family: Sequence[Entry]) -> dict[str, Any] | None:
    """From the case that asked for it, or else between two cases that lie on either side of it."""
    frost_free = {"q_frost_free_w_m": _frost_free_uptake(family)}
    for entry in family:
        if entry.case.collector.neutral:
            return {key: entry.figures[key] for key in _AT_NEUTRAL} | frost_free
    for low, high in pairwise(entry.figures for entry in family if entry.figures["uptake_share"] is not None):
        if low["loss_change"] < 0 <= high["loss_change"]:
            weight = low["loss_change"] / (low["loss_change"] - high["loss_change"])
            between = {key: low[key] + weight * (high[key] - low[key]) for key in _AT_NEUTRAL}
            return between | frost_free | {"Remark": "interpolated"}
    return None


def _frost_free_uptake(family: Sequence[Entry]) -> float | None:
    """What clean tubes take at 0 °C, between two cases that lie on either side of it."""
    for warm, cold in pairwise(entry.result for entry in family):
        if cold.t_frost_c is None and cold.t_collector_c < 0 <= warm.t_collector_c:
            weight = warm.t_collector_c / (warm.t_collector_c - cold.t_collector_c)
            return warm.q_collector_w_m + weight * (cold.q_collector_w_m - warm.q_collector_w_m)
    return None


def _neutral_uptakes(everywhere: Sequence[Situation]) -> list[Block]:
    found = [
        (
            family[0].case,
            {"Channel": one.name, "Water": one.water, "Collector": _short_name(family[0]), **point},
        )
        for one in everywhere
        for family in _families(one)
        if (point := neutral_point(family))
    ]
    if not found:
        return []
    text = "The neutral uptake is what the tubes can take while the pipes lose the same as unscreened."
    rows = spread([row for _, row in sorted(found, key=lambda pair: pair[0].screen is None)], MOST_ROWS)
    blocks: list[Block] = [Text(" ".join([text, *_neutral_spans(found)])), table(rows, long=len(rows) > 16)]
    if any(row["q_frost_free_w_m"] is not None for row in rows):
        note = (
            "The uptake at 0 °C is the most without frost. It is interpolated, "
            "and may exceed the neutral one."
        )
        blocks.append(Note(note))
    if len(rows) < len(found):
        blocks.append(Note(f"These are {len(rows)} of {len(found):,}, taken evenly."))
    return [Heading("Neutral uptake"), *blocks]


def _neutral_spans(found: Sequence[tuple[Any, dict[str, Any]]]) -> Iterator[str]:
    for build, alike in sorted(grouped(found, lambda pair: Build.of(pair[0])).items()):
        if rows := [row for _, row in alike if row["uptake_share"] is not None]:
            share, tubes, soil = (
                span(key, [row[key] for row in rows])
                for key in ("uptake_share", "t_collector_c", "t_soil_min_c")
            )
            yield (
                f"{build.tubes.capitalize()} it is {share} of the unscreened loss, "
                f"with the tubes at {tubes} and the coldest soil at {soil}."
            )


def _short_name(entry: Entry) -> str:
    screens, tubes = screens_of(entry.case), entry.case.collector
    behind = (
        " and ".join(
            f"{screen.place} screen {number(screen.gap_mm)} mm{opening_words(screen)}" for screen in screens
        )
        or "no screen"
    )
    return f"{len(tubes.positions_mm)} × {number(tubes.od_mm)} mm{frost_words(entry.case)}, {behind}"


def _chart(one: Situation) -> Image:
    families = [family for family in _families(one) if len(_curve(one, family)) > 1]
    with chart(4.2, 4.4) as figure:
        flows, temperatures = figure.subplots(2, sharex=True, height_ratios=(3, 2))
        handles: dict[str, Any] = {}
        for index, family in enumerate(families[:MOST_FAMILIES]):
            style, results = plots.look(index), _curve(one, family)
            _draw(flows, results, "q_pipes_w_m", "q_soil_w_m", style)
            _draw(temperatures, [entry.result for entry in family], "t_collector_c", "t_wall_min_c", style)
            name = _short_name(family[0])
            handles[f"{name} ({family[0].record.variant})" if name in handles else name] = Line2D(
                [], [], **style
            )
        if one.bare_loss_w_m is not None:
            handles["unscreened loss"] = flows.axhline(
                one.bare_loss_w_m, color=GUIDE, linestyle=":", zorder=1
            )
        temperatures.axhline(0, color=GUIDE, linewidth=0.8, zorder=1)
        flows.set(ylabel="Heat flow, W/m")
        temperatures.set(xlabel=heading("q_collector_w_m"), ylabel="Temperature, °C")
        plots.legend(figure, handles)
        cut = (
            f" The first {MOST_FAMILIES} of {len(families)} collectors."
            if len(families) > MOST_FAMILIES
            else ""
        )
        return plots.image(figure, f"{one.title}.{cut}")


def _draw(axes: Any, results: Sequence[Any], solid: str, dashed: str, style: dict[str, Any]) -> None:
    uptakes = [result.q_collector_w_m for result in results]
    for figure, line in ((solid, "-"), (dashed, "--")):
        axes.plot(uptakes, [getattr(result, figure) for result in results], linestyle=line, **style)
        for result in results:
            if result.t_collector_c is None:
                axes.plot(0, getattr(result, figure), markerfacecolor="white", zorder=3, **style)
