"""A frost-free collector on the sections that have a use for its heat."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.season import Season
from heatmain.design.climate.year import Year
from heatmain.design.collector.baseline import DEFROST_SHARE, air_source_cop
from heatmain.design.collector.brine import Brine
from heatmain.design.collector.recovery import DEFAULT_BRINE, lift
from heatmain.design.core.units import Floats, Indices
from heatmain.design.measures.measure import TUBE_OD_MM, LeftOut, Measure
from heatmain.design.plan.effects import Collector, Effect, no_room
from heatmain.design.plan.ranges import POINTS, Outcomes
from heatmain.design.plan.site import Site
from heatmain.design.plant.heat_pump import HeatPump

TUBE_COUNTS = (4, 8, 12)
_LEAST_UPTAKE_W_M = 0.5
_MOST_SPELLS = 24  # days or hours are gathered into spells of like weather


@dataclass(frozen=True)
class Equipment:
    """What lifts a collector's heat."""

    heat_pump: HeatPump = HeatPump()  # noqa: RUF009
    brine: Brine = DEFAULT_BRINE
    defrost_share: float = DEFROST_SHARE


class _Design(NamedTuple):
    """What is built on each section, whatever the inputs turn out to be."""

    length_m: Floats
    rating_w: Floats
    resistance_mk_w: Floats
    pump_share: Floats
    longest_run_m: Floats


class _Running(NamedTuple):
    """In MWh a year, for each whole section."""

    after: Floats
    recovered: Floats
    electricity: Floats
    air_electricity: Floats


def collector_effects(
    site: Site, measure: Measure, places: Indices, equipment: Equipment
) -> Iterator[Effect | LeftOut]:
    """For each section, the count of tubes of greatest net present value.

    `heat_demand_kw` is a heating load at the design point, which follows the weather through the season.
    The tubes take up only the length that it needs, and rest while they would give more than it takes.
    """
    best: dict[int, tuple[float, int]] = {}
    roomy = np.zeros(len(places), bool)
    for count in TUBE_COUNTS:
        fits = _Collectors(site, measure, places, equipment, count).channels.fits
        roomy |= fits
        if not fits.any():
            continue
        useful = places[fits][_Collectors(site, measure, places[fits], equipment, count).takes_heat]
        if len(useful):
            values = _Collectors(site, measure, useful, equipment, count).stated_npv
            for place, value in zip(useful.tolist(), values.tolist(), strict=True):
                best[place] = max(best.get(place, (-np.inf, 0)), (value, count))
    yield from no_room(site, measure, places[~roomy])
    yield from (LeftOut(place, measure, "no_heat") for place in places[roomy].tolist() if place not in best)
    for count in TUBE_COUNTS:
        if own := sorted(place for place, (_, tubes) in best.items() if tubes == count):
            yield _Collectors(site, measure, np.array(own), equipment, count).effect()


@dataclass(frozen=True)
class _Collectors:
    """One count of tubes on some sections."""

    site: Site
    measure: Measure
    places: Indices
    equipment: Equipment
    count: int

    @cached_property
    def screened(self) -> Channels:
        return self.measure.put_in(self.site.channels(self.places))

    @cached_property
    def channels(self) -> Channels:
        return self.screened.with_collector(self.count, TUBE_OD_MM, self.equipment.brine.frost_free_c)

    @cached_property
    def stated(self) -> Season:
        return self.site.season(self.channels, self.places, warn=True)

    @cached_property
    def spells(self) -> Floats:
        """Periods x spells of the hours of the heating season."""
        climate = self.site.climate
        heating = np.flatnonzero(climate.heating if isinstance(climate, Year) else climate.hours)
        groups = np.array_split(
            heating[np.argsort(climate.outdoor_c[heating])], min(len(heating), _MOST_SPELLS) or 1
        )
        return np.stack(
            [np.isin(np.arange(len(climate.hours)), group) * climate.hours for group in groups], 1
        )

    def in_spells(self, season: Season, quantity: str) -> Floats:
        return season.summed(quantity, self.spells / np.maximum(self.spells.sum(axis=0), 1e-9))

    @property
    def takes_heat(self) -> np.ndarray:
        return self.in_spells(self.stated, "q_collector_w_m").max(axis=1) > _LEAST_UPTAKE_W_M

    @cached_property
    def outdoor_c(self) -> Floats:
        return self.site.climate.outdoor_c @ self.spells / self.spells.sum(axis=0)

    @cached_property
    def demand_w(self) -> Floats:
        """Sections x spells."""
        design_kw = [self.site.inventory.rows[place]["heat_demand_kw"] for place in self.places]
        return 1000 * np.outer(design_kw, self.site.curve.load(self.outdoor_c))

    @cached_property
    def design(self) -> _Design:
        """Sized for the spell of greatest uptake: the heat pump covers the season's load, not its peak."""
        pump, brine = self.equipment.heat_pump, self.equipment.brine
        uptake, tubes_c = (self.in_spells(self.stated, name) for name in ("q_collector_w_m", "t_collector_c"))
        peak = np.arange(len(self.places)), uptake.argmax(axis=1)
        uptake, tubes_c, demand_w = uptake[peak], tubes_c[peak], self.demand_w.max(axis=1)
        needed_m = demand_w / lift(pump, tubes_c, uptake).delivered_w_m
        length_m = np.clip(needed_m, 1e-3, self.site.inventory.length_m[self.places])
        loops = [
            brine.loop(self.count, TUBE_OD_MM, *one) for one in zip(tubes_c, uptake, length_m, strict=True)
        ]
        resistance, pump_share, longest_m = np.array(
            [(loop.resistance_mk_w, loop.pump_share, loop.longest_run_m) for loop in loops]
        ).T
        rating_w = np.minimum(
            demand_w, length_m * lift(pump, tubes_c, uptake, resistance, pump_share).delivered_w_m
        )
        return _Design(length_m, rating_w, resistance, pump_share, longest_m)

    @cached_property
    def pump_capital(self) -> Floats:
        return (self.site.prices.heat_pump_per_kw or 0.0) * self.design.rating_w / 1000

    @cached_property
    def capital(self) -> Floats:
        prices = self.site.prices
        screen_per_m = (prices.screen_per_m2 or 0.0) * self.channels.screen_area_m2_m
        per_m = self.site.opening_per_m(self.places) + screen_per_m + (prices.tube_per_m or 0.0) * self.count
        return per_m * self.design.length_m + self.pump_capital

    def running(self, point: int) -> _Running:
        site, design, pump = self.site, self.design, self.equipment.heat_pump
        changes = site.points.changes(slice(point, point + 1), self.places, self.measure.foil_key)
        working = site.season(self.channels, self.places, **changes) if point else self.stated
        resting = site.season(self.screened, self.places, **changes)
        lifted = lift(
            pump,
            self.in_spells(working, "t_collector_c"),
            self.in_spells(working, "q_collector_w_m"),
            design.resistance_mk_w[:, None],
            design.pump_share[:, None],
        )
        offered_w = lifted.delivered_w_m * design.length_m[:, None]
        delivered_w = np.minimum(np.minimum(offered_w, self.demand_w), design.rating_w[:, None])
        duty = delivered_w / np.maximum(offered_w, 1e-9)
        drawn_w_m = duty * (self.in_spells(working, "q_pipes_w_m") - self.in_spells(resting, "q_pipes_w_m"))
        mwh_per_w = self.spells.sum(axis=0) / 1e6
        untouched_m = site.inventory.length_m[self.places] - design.length_m
        return _Running(
            after=site.today.mwh_m[point, self.places] * untouched_m
            + (resting.loss.mwh + drawn_w_m @ mwh_per_w) * design.length_m,
            recovered=delivered_w @ mwh_per_w,
            electricity=delivered_w / lifted.cop @ mwh_per_w,
            air_electricity=delivered_w
            / air_source_cop(pump, self.outdoor_c, self.equipment.defrost_share)
            @ mwh_per_w,
        )

    def outcomes(self, at_points: list[_Running]) -> Outcomes:
        before = self.site.today.mwh_m[:, self.places] * self.site.inventory.length_m[self.places]
        after, recovered, electricity, _ = np.moveaxis(np.array(at_points), 0, 1)
        return Outcomes(self.capital, before, after, recovered, electricity)

    @property
    def stated_npv(self) -> Floats:
        return self.outcomes([self.running(0)] * POINTS).npv(self.site.prices)[0]

    def effect(self) -> Effect:
        at_points = [self.running(point) for point in range(POINTS)]
        stated, design = at_points[0], self.design
        nothing = np.zeros((POINTS, len(self.places)))
        on_air = Outcomes(
            self.pump_capital, nothing, nothing, nothing + stated.recovered, nothing + stated.air_electricity
        )
        columns = (
            design.length_m,
            design.rating_w / 1000,
            stated.recovered / np.maximum(stated.electricity, 1e-12),
            stated.recovered / np.maximum(stated.air_electricity, 1e-12),
            on_air.npv(self.site.prices)[0],
            design.longest_run_m,
        )
        rows = zip(self.places.tolist(), np.array(columns).T.tolist(), strict=True)
        collectors = {place: Collector(self.count, *row) for place, row in rows}
        warnings = {int(self.places[at]): texts for at, texts in self.stated.warnings.items()}
        return Effect(self.measure, self.places, self.outcomes(at_points), warnings, collectors)
