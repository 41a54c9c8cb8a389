"""Collectors with their heat pumps through a heating season, as every appraisal takes them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.climate.conditions import Conditions
from heatmain.design.climate.season import Season
from heatmain.design.collector.baseline import air_source_cop
from heatmain.design.collector.brine import BrineLoop
from heatmain.design.collector.equipment import Equipment
from heatmain.design.collector.recovery import lift
from heatmain.design.collector.sizing import IDLE_W_M
from heatmain.design.core.units import Floats
from heatmain.design.measures.appraisal import worth
from heatmain.design.measures.prices import PriceList

HEAT_USE = (
    "A collector runs only in the heating season, and its heat pump is rated for the period of greatest "
    "uptake. `payback` takes all that heat to find a use, and `plan` no more than the section's "
    "heat_demand_kw needs."
)
_MOST_SPELLS = 24  # days or hours are gathered into spells of like weather


class Built(NamedTuple):
    """What is built in each channel, whatever the uncertain inputs turn out to be."""

    length_m: Floats
    rating_w_m: Floats  # the most that the heat pump delivers
    loops: list[BrineLoop | None]  # None if the tubes take nothing, or the brine is left out


class Running(NamedTuple):
    """In MWh a year, for a metre of each collector."""

    loss: Floats  # of the pipes beside it
    delivered: Floats
    electricity: Floats
    air_electricity: Floats  # of the same heat pump, if it took the same heat from outdoor air


@dataclass(frozen=True)
class Collectors:
    """The tubes are as cold as the two conditions of sizing permit, and rest while they would give too much.

    `demand_kw` is a heating load at the design point, which follows the weather. The tubes take up no more of
    the route than that load needs, or than gives `evaporator_kw`. Each limit is one value, or one for each
    channel.
    """

    screened: Channels
    with_tubes: Channels
    season_of: Callable[..., Season]  # of either, with the keywords of `channel.season.season_of`
    conditions: Conditions
    equipment: Equipment
    route_m: Any = math.inf
    demand_kw: Any = math.inf
    evaporator_kw: float = math.inf

    @cached_property
    def stated(self) -> Season:
        return self.season_of(self.with_tubes, warn=True)

    @property
    def peak_uptake_w_m(self) -> Floats:
        return self._in_spells(self.stated, "q_collector_w_m").max(axis=1)

    @cached_property
    def built(self) -> Built:
        """For the spell of greatest uptake: the heat pump covers the season's load, not its peak."""
        pump, brine = self.equipment.heat_pump, self.equipment.brine
        peak = self._in_spells(self.stated, "q_collector_w_m").argmax(axis=1)
        tubes_c = self._in_spells(self.stated, "t_collector_c")[np.arange(len(peak)), peak]
        uptake_w_m, demand_w = np.maximum(self.peak_uptake_w_m, 1e-9), self._demand_w.max(axis=1)
        needed_m = np.minimum(
            demand_w / lift(pump, tubes_c, uptake_w_m).delivered_w_m, 1000 * self.evaporator_kw / uptake_w_m
        )
        length_m = np.clip(needed_m, 1e-3, self.route_m)
        counts, diameters_m = map(self.with_tubes.column, ("tubes.count", "tubes.diameter"))
        loops = [
            brine.loop(int(count), 1000 * od_m, t_c, q_w_m, own_m) if brine and q_w_m > IDLE_W_M else None
            for count, od_m, t_c, q_w_m, own_m in zip(
                counts, diameters_m, tubes_c, uptake_w_m, length_m, strict=True
            )
        ]
        delivered_w_m = lift(pump, tubes_c, uptake_w_m, *_brine_losses(loops)).delivered_w_m
        return Built(length_m, np.minimum(demand_w / length_m, delivered_w_m), loops)

    def running(self, **changes: Any) -> Running:
        """With these changes to the channels, such as `soil_factor`."""
        built, pump = self.built, self.equipment.heat_pump
        working = self.season_of(self.with_tubes, warn=False, **changes) if changes else self.stated
        resting = self.season_of(self.screened, warn=False, **changes)
        tubes_c, uptake_w_m, loss_w_m = (
            self._in_spells(working, name) for name in ("t_collector_c", "q_collector_w_m", "q_pipes_w_m")
        )
        lifted = lift(pump, tubes_c, uptake_w_m, *_brine_losses(built.loops)[:, :, None])
        wanted_w_m = np.minimum(self._demand_w / built.length_m[:, None], built.rating_w_m[:, None])
        delivered_w_m = np.minimum(lifted.delivered_w_m, wanted_w_m)
        duty = delivered_w_m / np.maximum(lifted.delivered_w_m, 1e-9)
        drawn_w_m = duty * (loss_w_m - self._in_spells(resting, "q_pipes_w_m"))
        air_cop = air_source_cop(pump, self._outdoor_c, self.equipment.defrost_share)
        mwh_per_w = self._spells.sum(axis=0) / 1e6
        return Running(
            loss=resting.loss.mwh + drawn_w_m @ mwh_per_w,
            delivered=delivered_w_m @ mwh_per_w,
            electricity=delivered_w_m / lifted.cop @ mwh_per_w,
            air_electricity=delivered_w_m / air_cop @ mwh_per_w,
        )

    def pump_cost_per_m(self, prices: PriceList) -> Floats:
        return (prices.heat_pump_per_kw or 0.0) * self.built.rating_w_m / 1000

    def air_npv_per_m(self, prices: PriceList, running: Running) -> Floats:
        """Of the same heat pump on outdoor air, with no work in the channel."""
        return worth(prices, self.pump_cost_per_m(prices), running.delivered, running.air_electricity).npv

    @cached_property
    def _spells(self) -> Floats:
        """Periods x spells of the hours of the heating season."""
        climate = self.conditions.climate
        heating = np.flatnonzero(climate.heating_hours)
        groups = np.array_split(
            heating[np.argsort(climate.outdoor_c[heating])], min(len(heating), _MOST_SPELLS)
        )
        return np.stack(
            [np.isin(np.arange(len(climate.hours)), group) * climate.hours for group in groups], 1
        )

    def _in_spells(self, season: Season, quantity: str) -> Floats:
        return season.summed(quantity, self._spells / self._spells.sum(axis=0))

    @cached_property
    def _outdoor_c(self) -> Floats:
        return self.conditions.climate.outdoor_c @ self._spells / self._spells.sum(axis=0)

    @cached_property
    def _demand_w(self) -> Floats:
        """Channels x spells."""
        load = np.maximum(self.conditions.curve.load(self._outdoor_c), 1e-12)  # times a demand with no limit
        return 1000 * np.outer(np.broadcast_to(self.demand_kw, len(self.with_tubes)), load)


def _brine_losses(loops: list[BrineLoop | None]) -> Floats:
    """Each loop's resistance in m K/W, and its pump's share of the uptake."""
    return np.array([(loop.resistance_mk_w, loop.pump_share) if loop else (0.0, 0.0) for loop in loops]).T
