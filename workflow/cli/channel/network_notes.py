"""The sentences under the table of `heatmain network`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from heatmain.design.channel.estimate import channel_calibration, estimate_many
from heatmain.design.channel.validity import frost_warnings
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.collector.brine import FROST_FREE_C
from heatmain.design.core.errors import InputError
from heatmain.design.network.condition import PLAUSIBLE_FACTORS
from heatmain.design.network.defaults import DefaultShare
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.meters import ConditionFit
from heatmain.design.network.survey import MONTH_COLUMNS, Measures
from heatmain.postprocess.records import load_run
from heatmain.workflow.cli.options import SeasonOptions, grouped_warnings

type Row = dict[str, Any]

_PLACES = {"channel": "in channels", "buried": "buried", "air": "in the open air", "indoor": "indoors"}


def of_losses(rows: Sequence[Row], total: Row, climate: Climate, supports: bool) -> Iterator[str]:
    yield (
        f"{'With' if supports else 'Without'} supports, the network loses {total['loss_kw']:,.1f} kW at the "
        f"design point and {total['season_gj']:,.1f} GJ a "
        f"{'year' if isinstance(climate, Year) else 'season'}: "
        f"{total['season_gcal']:,.1f} Gcal, {total['season_mwh']:,.1f} MWh or {total['season_fuel_t']:,.2f} "
        "t of standard fuel."
    )
    by_laying: dict[str, float] = defaultdict(float)
    for row in rows:
        by_laying[row["laying"]] += row["season_gj"]
    if len(by_laying) > 1:
        yield f"By laying, in GJ: {', '.join(f'{gj:,.1f} {_PLACES[one]}' for one, gj in by_laying.items())}."
    if isinstance(climate, Year):
        months = (
            f"{name[:3]} {total[column]:,.1f}" for name, column in zip(MONTHS, MONTH_COLUMNS, strict=True)
        )
        yield f"By month, in GJ: {'; '.join(months)}."


def of_meters(fit: ConditionFit, supports: bool) -> Iterator[str]:
    low, high = PLAUSIBLE_FACTORS
    measured = f"the measured {fit.measured_gj:,.1f} GJ"
    if fit.factor is not None:
        yield (
            f"Meters: a condition factor of {fit.factor:.2f} on the insulated sections that state none "
            f"({fit.sections}) gives {measured}, and the table uses it. An error of 1 % in that loss moves "
            f"the factor by {fit.factor_per_percent:.2g}. It also takes up any wrong default."
        )
    else:
        reach = (
            f"factors from {low:g} to {high:g} give {fit.least_gj:,.1f} to {fit.most_gj:,.1f} GJ"
            if fit.sections
            else f"every section states its condition or is bare, and they lose {fit.least_gj:,.1f} GJ"
        )
        suspects = (
            "leaks, unmetered consumers, flooded channels, missing insulation or missing sections"
            if fit.measured_gj > fit.most_gj
            else "cooler water, a shorter period, faulty meters or lengths that count each pipe"
        )
        yield f"Meters: no plausible condition factor explains {measured}: {reach}. Look for {suspects}."
        yield "The table is not fitted to the meters."
    if not supports:
        yield "Meters also see the loss through supports and fittings: add --supports to count it."


def of_norms(rows: Sequence[Row]) -> Iterator[str]:
    covered = defaultdict(list)
    for row in rows:
        if row["norm_document"]:
            covered[row["norm_document"]].append((row["season_gj"], row["norm_gj"]))
    for document, pairs in covered.items():
        loss_gj, norm_gj = np.sum(pairs, axis=0)
        yield (
            f"Norm: {document}. It covers {len(pairs)} of the {len(rows)} sections, which lose "
            f"{loss_gj:,.1f} GJ against its {norm_gj:,.1f}."
        )


def of_measures(total: Row, measures: Measures, climate: Climate) -> Iterator[str]:
    if total["screen_saves_gj"] is not None:
        yield f"A {measures.screen} screen in the channels would save {total['screen_saves_gj']:,.1f} GJ."
    if total["frost_free_takes_gj"] is None:
        return
    yield (
        f"Instead, {measures.tubes} frost-free tubes behind it would take "
        f"{total['frost_free_takes_gj']:,.1f} GJ, "
        "before any heat pump. They take what they can, from the soil too, while the pipes lose no more "
        "than bare and the channel's wall does not freeze."
    )
    if isinstance(climate, Year) and climate.summer:
        yield "That counts the summer too, when the heat may find no use."
    if measures.coldest_c < FROST_FREE_C:
        yield (
            f"Down to {measures.coldest_c:g} °C they would take {total['collector_takes_gj']:,.1f} GJ, but "
            "that figure ignores the ice on them. Do not plan on it."
        )


def of_defaults(
    shares: Sequence[DefaultShare], options: SeasonOptions, inventory: Inventory, climate: Climate
) -> Iterator[str]:
    yield "Defaults, each with the share of the total loss that rests on it:"
    unstated = {
        "--curve: 150/70": options.curve is None,
        "--floor-c: none": options.floor_c is None,
        "--climate: Kryvyi Rih": options.station is None and options.weather is None,
        "--design-outdoor-c: -22 °C": options.design_outdoor_c is None and options.station is None,
    }
    yield from (f"  100 %  {text}" for text, is_default in unstated.items() if is_default)
    count = len(inventory.rows)
    for one in shares:
        percent = f"{100 * one.share:3.0f}" if one.share >= 0.005 else " <1"
        yield f"  {percent} %  {one.column}: {one.taken_as} ({one.sections} of {count} sections)"
    if isinstance(climate, Year) and any("soil_c" in row for row in inventory.rows):
        yield "The table's soil_c holds at the design point alone: the year's soil follows the weather."


def of_warnings(rows: Sequence[Row]) -> list[str]:
    """Without that of iced tubes, which nearly every channel has and `of_measures` gives once."""
    (iced,) = frost_warnings(tubes_c=-1.0, wall_min_c=1.0)
    texts = [[" ".join(row["warnings"].replace(iced, "").split())] for row in rows]
    return grouped_warnings([row["section"] for row in rows], texts)


def of_coefficients(path: Path) -> Iterator[str]:
    """The 1-D loss against the FEM before and after, if the file still lies in its run's folder."""
    try:
        solved = load_run(path.parent).solved("channel")
    except InputError:
        return
    if not solved:
        return
    fem_w_m = np.array([record.result.q_pipes_w_m for record in solved])

    def error(coefficients: Path | None) -> str:
        found = estimate_many([record.case for record in solved], coefficients)
        percent = 100 * (np.array([one.q_pipes_w_m for one in found]) / fem_w_m - 1)
        return f"{np.sqrt(np.nanmean(percent**2)):.2f} % rms and {np.nanmax(np.abs(percent)):.2f} % at worst"

    yield (
        f"Against the {len(solved)} FEM cases of that run, the loss errs by {error(None)} with the shipped "
        f"coefficients, and by {error(path)} with these."
    )
    if unseen := channel_calibration(path).errors.get("q_pipes_w_m"):
        yield (
            f"On channels left out of their fit, these err by {100 * unseen.rms:.2f} % rms and "
            f"{100 * unseen.worst:.2f} % at worst. If that is no better than the shipped ones, use them only "
            "on the channels that were solved."
        )
