"""What the reader must know before using the numbers."""

from collections.abc import Iterator, Mapping, Sequence

from heatmain.design.channel import cautions
from heatmain.design.channel.validity import shallow_cover_warning
from heatmain.design.climate.soil import SHALLOW_COVER
from heatmain.design.coil.season.outcome import NOTED_RETURN_K
from heatmain.postprocess.records import CaseRecord
from heatmain.postprocess.report.blocks import Alert
from heatmain.postprocess.report.cases import CaseSet, Entry
from heatmain.postprocess.report.coil_curves import service_figures
from heatmain.postprocess.report.labels import amount, count
from heatmain.postprocess.stored import LOG_FILE

MOST_ITEMS = 8
MOST_CHARACTERS = 400
BALANCE_LIMIT = 1e-3
SCALDING_C = 60  # assumed: the hottest that tap water is usually supplied


def alert(title: str, text: str, items: Sequence[str]) -> Iterator[Alert]:
    """Nothing if there are no items. The title's {} takes their number."""
    if items:
        shown = [item if len(item) <= MOST_CHARACTERS else item[:MOST_CHARACTERS] + "…" for item in items]
        more = [f"and {len(items) - MOST_ITEMS:,} more"] if len(items) > MOST_ITEMS else []
        yield Alert(title.format(count(len(items), "case")), text, [*shown[:MOST_ITEMS], *more])


def solver_alerts(cases: CaseSet) -> Iterator[Alert]:
    names = {entry.record.id: entry.name for entry in reversed(cases.entries)}
    failed = [record for record in cases.run.failed() if record.kind == cases.kind]
    yield from alert(
        f"Failed: {{}} of the {cases.kind}.",
        "These have no result, and nothing in this report or in the calibration rests on them. "
        f"See {cases.kind}/cases/CASE/{LOG_FILE}.",
        [_failure(record, names) for record in failed],
    )
    solved = cases.run.solved(cases.kind)
    averaged = sorted((one for one in solved if one.status == "averaged"), key=lambda one: -one.result.swing)
    yield from alert(
        f"Averaged: {{}} of the {cases.kind}.",
        "The flow found no steady state, so the figures are means, "
        "about which the heat flow swung as listed.",
        [f"{_name(one, names)}: ±{amount('swing', one.result.swing)}" for one in averaged],
    )
    yield from alert(
        "Open heat balance in {}.",
        f"Heat in and heat out differ by more than {100 * BALANCE_LIMIT:g} %.",
        [
            f"{_name(one, names)}: {amount('swing', one.result.balance_error)}"
            for one in solved
            if one.result.balance_error > BALANCE_LIMIT
        ],
    )


def _name(record: CaseRecord, names: Mapping[str, str]) -> str:
    return names.get(record.id, "A case that others are compared with")


def _failure(record: CaseRecord, names: Mapping[str, str]) -> str:
    reason = record.message or (
        "It has not been solved yet." if record.status == "pending" else "No reason is known."
    )
    return f"{_name(record, names)} (case {record.id}): {reason}"


def channel_alerts(cases: CaseSet) -> Iterator[Alert]:
    yield from alert(
        "Frozen ground in {}.",
        "The soil falls below 0 °C. Frost heave can damage the duct, and freezing is not modelled. "
        "Take less heat, or use more tubes at a higher temperature.",
        [
            f"{one.name}: soil {amount('t_soil_min_c', one.result.t_soil_min_c)}, "
            f"wall {amount('t_wall_min_c', one.result.t_wall_min_c)}"
            for one in _below_zero(cases, "t_soil_min_c")
        ],
    )
    yield from alert(
        "Frozen wall in {}.",
        "The duct's inner face falls below 0 °C, though the soil round it does not.",
        [
            f"{one.name}: wall {amount('t_wall_min_c', one.result.t_wall_min_c)}"
            for one in _below_zero(cases, "t_wall_min_c")
            if one.result.t_soil_min_c >= 0
        ],
    )
    yield from alert(
        "Frosted tubes in {}.",
        "Below 0 °C the channel's damp air frosts the tubes, but these were solved clean. "
        "To see what a layer does to the uptake, sweep collector.frost_mm: [0, 5, 10, 20].",
        [
            f"{one.name}: tubes {amount('t_collector_c', one.result.t_collector_c)}"
            for one in _below_zero(cases, "t_collector_c")
            if not one.case.collector.frost_mm
        ],
    )
    yield from alert(
        "Frost that would melt in {}.",
        "Its outer face is above 0 °C on average, so such a layer would not last. "
        "Give less collector.frost_mm.",
        [
            f"{one.name}: face {amount('t_frost_c', one.result.t_frost_c)}"
            for one in cases.distinct
            if (one.result.t_frost_c or 0) > 0
        ],
    )
    yield from alert(
        "Soil that follows the weather in {}.",
        SHALLOW_COVER,
        [one.name for one in cases.distinct if shallow_cover_warning(one.case)],
    )
    yield from alert(
        "Bare steel in {}.",
        cautions.BARE_STEEL,
        [
            f"{one.name}: wall {amount('t_wall_c', one.result.t_wall_c)}"
            for one in sorted(cases.distinct, key=lambda one: -one.result.t_wall_c)
            if cautions.has_bare_steel(one.case)
        ],
    )
    yield from alert(
        "A wrap over poor insulation in {}.",
        cautions.DAMP_WRAP,
        [one.name for one in cases.distinct if cautions.has_damp_wrap(one.case)],
    )


def _below_zero(cases: CaseSet, figure: str) -> list[Entry]:
    """The coldest first."""
    cold = [entry for entry in cases.distinct if (entry.figures[figure] or 0) < 0]
    return sorted(cold, key=lambda entry: entry.figures[figure])


def coil_alerts(cases: CaseSet) -> Iterator[Alert]:
    yield from alert(
        "Check the design in {} of the coil.",
        "",
        [f"{one.name}: {' '.join(one.result.warnings)}" for one in cases.distinct if one.result.warnings],
    )
    yield from alert(
        "Scalding tap water in {}.",
        f"It leaves the coil above {SCALDING_C} °C, where it also scales the tube faster. "
        "Blend it with cold water before the taps.",
        [
            f"{one.name}: {amount('hot_water_out_c', one.result.hot_water_out_c)}"
            for one in sorted(cases.distinct, key=lambda one: -one.result.hot_water_out_c)
            if scalds(one)
        ],
    )
    excesses_k = {one: -(service_figures(one)["return_margin_k"] or 0) for one in cases.distinct}
    yield from alert(
        "A return above the curve in {}.",
        "The network must then carry more water for the same heat. Ask its operator whether that is allowed.",
        [
            f"{one.name}: {amount('return_margin_k', excess_k)} above"
            for one, excess_k in sorted(excesses_k.items(), key=lambda item: -item[1])
            if excess_k > NOTED_RETURN_K
        ],
    )


def scalds(entry: Entry) -> bool:
    """To the whole degree, so that a unit sized for the limit itself passes."""
    return bool(round(entry.result.hot_water_out_c) > SCALDING_C)
