"""What each measure costs on each section, and what the section then loses."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.channel.catalogue import nearest_dn
from heatmain.design.core.units import Floats, Indices
from heatmain.design.measures.measure import LeftOut, Measure, replacements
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
    """A measure on the sections at these places."""

    measure: Measure
    places: Indices
    outcomes: Outcomes
    warnings: Mapping[int, list[str]]  # by place
    collectors: Mapping[int, Collector] = field(default_factory=dict)


def priced(site: Site, measure: Measure, places: Indices) -> tuple[Indices, list[LeftOut]]:
    """The sections for which the price file covers the measure, and the rest."""
    if missing := [key for key in measure.prices if getattr(site.prices, key) is None]:
        return places[:0], [
            LeftOut(place, measure, "no_price", ", ".join(missing)) for place in places.tolist()
        ]
    if measure.kind == "replacement":
        dn = site.inventory.dn
        lacking = dn[places] > max(site.prices.replacement_per_m or ())
        rest = [
            LeftOut(place, measure, "beyond_prices", str(dn[place])) for place in places[lacking].tolist()
        ]
    else:
        lacking = site.needs_opening[places] & (site.prices.opening_per_m is None)
        rest = [LeftOut(place, measure, "no_price", "opening_per_m") for place in places[lacking].tolist()]
    return places[~lacking], rest


def no_room(site: Site, measure: Measure, places: Indices) -> Iterator[LeftOut]:
    for place in places.tolist():
        duct = site.inventory.cases[place].duct
        yield LeftOut(place, measure, "no_room", f"{duct.width_mm:.0f} × {duct.height_mm:.0f}")


def passive_effects(site: Site, measure: Measure, places: Indices) -> Iterator[Effect | LeftOut]:
    """Of foil, insulation or screens. Capital = length x (opening + area or volume x its price)."""
    in_channel = site.layings[places] == "channel"
    if len(exposed := places[~in_channel]):
        sections = [site.inventory.sections[place] for place in exposed]
        wrapped = [replace(one, case=one.case.wrapped(measure.wrap)) for one in sections]
        found = site.section_losses(wrapped, exposed, measure.foil_key)
        yield _effect(site, measure, exposed, found, _wrap_per_m(site, measure, exposed))
    channels = measure.put_in(site.channels(places[in_channel]))
    fits = channels.fits
    yield from no_room(site, measure, places[in_channel][~fits])
    if len(roomy := places[in_channel][fits]):
        channels = channels.select(fits)
        if measure.wrap:
            per_m = _wrap_per_m(site, measure, roomy)
        else:
            per_m = (site.prices.screen_per_m2 or 0.0) * channels.screen_area_m2_m
        found = site.channel_losses(channels, roomy, measure.foil_key)
        yield _effect(site, measure, roomy, found, per_m + site.opening_per_m(roomy))


def replacement_effects(site: Site, measure: Measure, places: Indices) -> Iterator[Effect]:
    """Its price includes the digging. Each pipe costs half the price of a pair of its size."""
    sizes, prices = np.array(sorted((site.prices.replacement_per_m or {}).items())).T
    sections = replacements(site.inventory, places.tolist())

    def per_m(case: Channel) -> float:
        back = case.return_pipe or case.pipes  # so a lone supply pipe is priced as a pair
        dns = [nearest_dn(pipe.steel_od_mm) for pipe in (case.pipes, back, *(case.extra_pipes or ()))]
        return np.interp(dns, sizes, prices).sum() / 2

    found = site.section_losses(sections, places, new=True)
    yield _effect(site, measure, places, found, np.array([per_m(one.case) for one in sections]))


def _wrap_per_m(site: Site, measure: Measure, places: Indices) -> Floats:
    """Foil covers pi D of each pipe, and insulation of thickness s fills pi s (D + s)."""
    thickness_m, cases = measure.thickness_mm / 1000, (site.inventory.cases[place] for place in places)
    girth_m = [
        math.pi * sum(pipe.outer_od_mm / 1000 + thickness_m for pipe in one.all_pipes) for one in cases
    ]
    if measure.kind == "foil":
        return (site.prices.foil_per_m2 or 0.0) * np.array(girth_m)
    return (site.prices.insulation_per_m3 or 0.0) * thickness_m * np.array(girth_m)


def _effect(site: Site, measure: Measure, places: Indices, found: Losses, capital_per_m: Floats) -> Effect:
    length_m, nothing = site.inventory.length_m[places], np.zeros_like(found.mwh_m)
    before_mwh = site.today.mwh_m[:, places] * length_m
    outcomes = Outcomes(capital_per_m * length_m, before_mwh, found.mwh_m * length_m, nothing, nothing)
    return Effect(measure, places, outcomes, found.warnings)
