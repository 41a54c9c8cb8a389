"""The sentences under the table of `heatmain network`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from heatmain.design.channel.validity import frost_warnings
from heatmain.design.climate.conditions import Conditions
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.collector.brine import FROST_FREE_C
from heatmain.design.core.notes import grouped_warnings
from heatmain.design.core.result import Record
from heatmain.design.measures.measure import describe_gap
from heatmain.design.network.condition import PLAUSIBLE_FACTORS
from heatmain.design.network.defaults import DefaultShare
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.measure_columns import Measures
from heatmain.design.network.meters import ConditionFit
from heatmain.design.network.survey import MONTH_COLUMNS

_PLACES = {"channel": "in channels", "buried": "buried", "air": "in the open air", "indoor": "indoors"}


def of_losses(rows: Sequence[Record], total: Record, climate: Climate, supports: bool) -> Iterator[str]:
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


def of_norms(rows: Sequence[Record]) -> Iterator[str]:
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


def of_measures(total: Record, measures: Measures, climate: Climate) -> Iterator[str]:
    if total["screen_saves_gj"] is not None:
        yield f"A {measures.screen} screen in the channels would save {total['screen_saves_gj']:,.1f} GJ."
        yield describe_gap(measures.screen_gap_mm)
    if total["frost_free_takes_gj"] is None:
        return
    yield (
        f"Instead, {measures.tubes} frost-free tubes behind it would take "
        f"{total['frost_free_takes_gj']:,.1f} GJ, "
        "before any heat pump. They take what they can, from the soil too, while the pipes lose no more "
        "than with no screen and the channel's wall does not freeze."
    )
    if isinstance(climate, Year) and climate.summer:
        yield "That counts the summer too, when the heat may find no use."
    if measures.coldest_c < FROST_FREE_C:
        yield (
            f"Down to {measures.coldest_c:g} °C they would take {total['collector_takes_gj']:,.1f} GJ, but "
            "that figure ignores the ice on them. Do not plan on it."
        )


def of_defaults(
    shares: Sequence[DefaultShare], conditions: Conditions, inventory: Inventory
) -> Iterator[str]:
    yield "Defaults, each with the share of the total loss that rests on it:"
    yield from (f"  100 %  {text}" for text in conditions.defaults)
    count = len(inventory.rows)
    for one in shares:
        percent = f"{100 * one.share:3.0f}" if one.share >= 0.005 else " <1"
        yield f"  {percent} %  {one.column}: {one.taken_as} ({one.sections} of {count} sections)"
    if isinstance(conditions.climate, Year) and any("soil_c" in row for row in inventory.rows):
        yield "The table's soil_c holds at the design point alone: the year's soil follows the weather."


def of_warnings(rows: Sequence[Record]) -> list[str]:
    """Without that of iced tubes, which nearly every channel has and `of_measures` gives once."""
    (iced,) = frost_warnings(tubes_c=-1.0, wall_min_c=1.0)
    texts = [[" ".join(row["warnings"].replace(iced, "").split())] for row in rows]
    return grouped_warnings([row["section"] for row in rows], texts)
