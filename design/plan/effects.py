"""What each measure costs on each section, and what the section then loses."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.design.measures.measure import LeftOut, Measure
from heatmain.design.plan.ranges import Outcomes
from heatmain.design.plan.site import Losses, Site


class Collector(NamedTuple):
    """A section's collector."""

    tubes: int
    length_m: float  # of channel that it takes up
    rating_kw: float
    season_cop: float
    air_cop: float
    air_npv: float  # of the same heat pump on outdoor air, with no work in the channel
    longest_run_m: float


@dataclass(frozen=True)
class Effect:
    """A measure on the sections at these indices."""

    measure: Measure
    indices: Indices
    outcomes: Outcomes
    warnings: Mapping[int, list[str]]  # by index
    collectors: Mapping[int, Collector] = field(default_factory=dict)


def priced(site: Site, measure: Measure, indices: Indices) -> tuple[Indices, list[LeftOut]]:
    """The sections for which the price file covers the measure, and the rest."""
    if missing := [key for key in measure.prices if getattr(site.prices, key) is None]:
        return indices[:0], [
            LeftOut(index, measure, "no_price", ", ".join(missing)) for index in indices.tolist()
        ]
    if measure.kind == "replacement":
        dn = site.inventory.dn
        lacking = dn[indices] > max(site.prices.replacement_per_m or ())
        rest = [
            LeftOut(index, measure, "beyond_prices", str(dn[index])) for index in indices[lacking].tolist()
        ]
    else:
        lacking = site.needs_opening[indices] & (site.prices.opening_per_m is None)
        rest = [LeftOut(index, measure, "no_price", "opening_per_m") for index in indices[lacking].tolist()]
    return indices[~lacking], rest


def no_room(site: Site, measure: Measure, indices: Indices) -> Iterator[LeftOut]:
    for index in indices.tolist():
        if case := site.inventory.sections[index].channel:
            yield LeftOut(index, measure, "no_room", f"{case.duct.width_mm:.0f} × {case.duct.height_mm:.0f}")


def passive_effects(site: Site, measure: Measure, indices: Indices) -> Iterator[Effect | LeftOut]:
    """Of foil, insulation or screens. Capital = length x (opening + the measure's own cost)."""
    in_channel = site.layings[indices] == "channel"
    if (wrap := measure.wrap) and len(exposed := indices[~in_channel]):
        sections = site.sections(exposed)
        found = site.section_losses([one.wrapped(wrap) for one in sections], exposed, measure.foil_key)
        yield _effect(site, measure, exposed, found, measure.cost_per_m(site.prices, sections))
    channels = measure.put_in(site.channels(indices[in_channel]))
    fits = channels.fits
    yield from no_room(site, measure, indices[in_channel][~fits])
    if len(roomy := indices[in_channel][fits]):
        channels = channels.select(fits)
        per_m = measure.cost_per_m(site.prices, site.sections(roomy), channels) + site.opening_per_m(roomy)
        yield _effect(site, measure, roomy, site.channel_losses(channels, roomy, measure.foil_key), per_m)


def replacement_effects(site: Site, measure: Measure, indices: Indices) -> Iterator[Effect]:
    """Its price includes the digging."""
    sections = site.replacements(indices)
    found = site.section_losses(sections, indices, new=True)
    yield _effect(site, measure, indices, found, measure.cost_per_m(site.prices, sections))


def _effect(site: Site, measure: Measure, indices: Indices, found: Losses, capital_per_m: Floats) -> Effect:
    length_m, nothing = site.inventory.length_m[indices], np.zeros_like(found.mwh_m)
    before_mwh = site.today.mwh_m[:, indices] * length_m
    outcomes = Outcomes(capital_per_m * length_m, before_mwh, found.mwh_m * length_m, nothing, nothing)
    return Effect(measure, indices, outcomes, found.warnings)
