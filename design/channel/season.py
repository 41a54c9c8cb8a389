"""Heat flows through a heating season or a whole year, as a row of steady states."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatmain.design.channel.case import Channel, Water
from heatmain.design.channel.channel_arrays import Channels, Flows
from heatmain.design.channel.resistances.balance import FREEZING_C, failure
from heatmain.design.channel.resistances.methods import channel_calibration
from heatmain.design.climate.curve import SEASON_EDGE_C, Curve, WaterTemperatures
from heatmain.design.climate.periods import KRYVYI_RIH, OUTDOOR_LIMITS_C, Climate
from heatmain.design.climate.schedule import Drive, Operation, Schedule, in_service, water_through
from heatmain.design.climate.soil import SHALLOW_COVER, Ground, is_shallow
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.core.coefficients import Calibration, Coefficients, RangeWarning
from heatmain.design.core.errors import SolveError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats, Indices

GJ_PER_MWH = 3.6
GJ_PER_GCAL = 4.1868
GJ_PER_TONNE_OF_FUEL = 7 * GJ_PER_GCAL  # standard fuel has 7000 kcal/kg
FROZEN_ROOF = "In the coldest months the weather alone freezes the soil down to the channel's roof."
_QUANTITIES = ("q_pipes_w_m", "q_collector_w_m", "t_collector_c", "t_wall_min_c")
_RESTING_W_M = 1e-3
_RADIUS_PER_SIDES = 0.29  # a box in the soil acts as a cylinder of this radius over its width plus height


@dataclass(frozen=True)
class Energy:
    """An amount of heat, or an array of them, in the units of the trade."""

    mwh: Floats

    @property
    def gj(self) -> Floats:
        return self.mwh * GJ_PER_MWH

    @property
    def gcal(self) -> Floats:
        return self.gj / GJ_PER_GCAL

    @property
    def fuel_t(self) -> Floats:
        """Tonnes of standard fuel that hold this heat; a boiler burns more by its efficiency."""
        return self.gj / GJ_PER_TONNE_OF_FUEL


class Part(NamedTuple):
    """Sections that were solved in the same states."""

    places: Indices
    weights: Floats  # periods x states
    states: dict[str, Floats]  # states x sections


@dataclass(frozen=True)
class Season:
    """Each section through each period of a climate. Where the network rests, no heat flows."""

    climate: Climate
    water: WaterTemperatures
    warnings: dict[int, list[str]]  # by the section's place
    _count: int
    parts: list[Part]

    @property
    def in_service(self) -> NDArray[np.bool_]:
        return in_service(self.climate)

    def series(self, quantity: str = "q_pipes_w_m") -> Floats:
        """Sections x periods of q_pipes_w_m, q_collector_w_m, t_collector_c, t_wall_min_c or t_soil_c.

        A temperature is NaN where the network rests.
        """
        table = self.at(quantity, slice(None))
        return np.where(self.in_service, table, np.nan) if quantity.startswith("t_") else table

    def at(self, quantity: str, periods: Indices | slice) -> Floats:
        return self._gather(quantity, lambda weights: weights[periods].T)

    def summed(self, quantity: str, hours: Floats) -> Floats:
        """Sections x columns: the quantity times each column of `hours`, summed over the periods."""
        return self._gather(quantity, lambda weights: weights.T @ hours)

    @property
    def loss(self) -> Energy:
        """What a metre of each section's pipes loses in the season, or in the year."""
        return Energy(self.summed("q_pipes_w_m", self.climate.hours[:, None])[:, 0] / 1e6)

    @property
    def uptake(self) -> Energy:
        """What a metre of each section's collector takes."""
        return Energy(self.summed("q_collector_w_m", self.climate.hours[:, None])[:, 0] / 1e6)

    def monthly(self, quantity: str = "q_pipes_w_m") -> Energy:
        """Sections x the twelve months of a Year, for a metre of each."""
        if not isinstance(self.climate, Year):
            raise TypeError("Only a Year has all its months.")
        in_month = self.climate.month[:, None] == np.arange(1, len(MONTHS) + 1)
        return Energy(self.summed(quantity, in_month * self.climate.hours[:, None]) / 1e6)

    def warn(self) -> None:
        """Raise one RangeWarning for all the sections that have warnings."""
        if self.warnings:
            place, texts = min(self.warnings.items())
            which = f"{len(self.warnings)} of {self._count} sections, first number {place + 1}: "
            warnings.warn(which * (self._count > 1) + " ".join(texts), RangeWarning, stacklevel=3)

    def select(self, places: Indices) -> "Season":
        """Some of the sections, in this order, without their warnings."""
        new_place = np.full(self._count, -1)
        new_place[places] = np.arange(len(places))
        parts = []
        for own, weights, states in self.parts:
            kept = new_place[own] >= 0
            parts.append(
                Part(new_place[own[kept]], weights, {name: one[:, kept] for name, one in states.items()})
            )
        return replace(self, warnings={}, _count=len(places), parts=parts)

    taking = select  # its released name

    def _gather(self, quantity: str, blend: Callable[[Floats], Floats]) -> Floats:
        table = np.full((self._count, blend(np.zeros((len(self.climate.hours), 1))).shape[1]), np.nan)
        for places, weights, states in self.parts:
            table[places] = states[quantity].T @ blend(weights)
        return table


def season(
    cases: Sequence[Channel],
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    *,
    mu: float = 1.0,
    coefficients: Coefficients = None,
) -> Season:
    """The cases with their water on the curve (150/70 by default), whatever water they were given.

    The loss is the sum, over the periods, of the steady loss in W/m times the hours. With a Year for the
    climate, the soil follows its weather and stores heat (docs/year.md). Channels outside the calibrated
    range, or with frost or shallow cover, raise one RangeWarning between them.
    """
    found = season_of(Channels.of(cases), curve or Curve(), climate, channel_calibration(coefficients), mu)
    found.warn()
    return found


def season_of(
    channels: Channels,
    curve: Curve,
    climate: Climate,
    calibration: Calibration,
    mu: float = 1.0,
    *,
    warn: bool = True,
    heating_only: Any = False,
    bare: Season | None = None,
    **changes: Any,
) -> Season:
    """Channels that lack the room for their measure get NaN.

    `changes` go to `Channels.flows`. They and `heating_only` are one value, or one for each channel. `bare`,
    the same channels' season with no screen and no tubes, saves solving it again for tubes with an aim.
    """
    fits, aims, pair = channels.fits, channels.aims, channels.column("pair") == 2
    if isinstance(climate, Year) and aims.any() and bare is None:
        shared = {"warn": False, "heating_only": heating_only, **changes}
        bare = season_of(channels.bare(), curve, climate, calibration, mu, **shared)
    water, parts = water_through(climate, curve, mu), []
    texts: dict[int, list[str]] = {}
    for has_return, is_aimed in product((True, False), repeat=2):
        places = np.flatnonzero(fits & (pair == has_return) & (aims == is_aimed))
        if not len(places):
            continue
        own = {name: picked(value, places) for name, value in changes.items()}
        batch = _Batch(channels.select(places), calibration, own)
        schedule = Schedule.of(climate, water, Drive(has_return, is_aimed=is_aimed))
        operation = schedule.operation_in(batch.ground, picked(heating_only, places))
        if is_aimed and isinstance(climate, Year) and bare:
            flows, states = _aimed_year(batch, schedule, operation, bare.select(places))
        else:
            flows = batch.flows(
                operation, _solved_loss(bare, places, schedule) if is_aimed and bare else None
            )
            states = schedule.with_stored_heat(batch, operation, flows, ("q_pipes_w_m", "q_collector_w_m"))
        _require_settled(flows, batch.channels, places, len(channels))
        soil_c = batch.channels.column("soil_c") if operation.soil_c is None else operation.soil_c
        steady = {name: getattr(flows, name) for name in _QUANTITIES}
        steady |= {"q_steady_w_m": flows.q_pipes_w_m, "t_soil_c": soil_c + 0 * flows.q_pipes_w_m}
        parts.append(Part(places, schedule.weights, steady | states))
        if warn:
            texts |= {int(places[at]): found for at, found in _warnings(batch, schedule, flows).items()}
    return Season(climate, water, texts, len(channels), parts)


def _aimed_year(
    batch: "_Batch", schedule: Schedule, operation: Operation, bare: Season
) -> tuple[Flows, dict[str, Floats]]:
    """Aim and frost limit rest on each stage's soil alone. The loss lags as the bare channel's does."""
    steady_w_m, lagging_w_m = (bare.at(name, schedule.periods).T for name in ("q_steady_w_m", "q_pipes_w_m"))
    flows = batch.flows(operation, bare_w_m=steady_w_m)
    is_running = np.abs(steady_w_m) > _RESTING_W_M  # tubes rest with their pipes
    lag = np.divide(lagging_w_m, steady_w_m, out=np.zeros_like(steady_w_m), where=is_running)
    return flows, {
        "q_pipes_w_m": flows.q_pipes_w_m * lag,
        "q_collector_w_m": flows.q_collector_w_m.round(9) * is_running + 0.0,
    }


def _solved_loss(bare: Season, places: Indices, schedule: Schedule) -> Floats | None:
    """The bare loss in the schedule's states, unless any of them was only interpolated."""
    own = bare.select(places)
    is_solved = all((part.weights[schedule.periods].max(axis=1) == 1).all() for part in own.parts)
    return own.at("q_steady_w_m", schedule.periods).T if is_solved else None


def picked(value: Any, places: Indices) -> Any:
    """Of a value for each section, those at these places. One value for all stays as it is."""
    return np.asarray(value)[places] if np.ndim(value) else value


class _Batch:
    def __init__(self, channels: Channels, calibration: Calibration, changes: dict[str, Any]) -> None:
        self.channels, self._calibration, self._changes = channels, calibration, changes
        width, height, wall, depth, soil_k, capacity = map(
            channels.column, ("width", "height", "wall", "depth", "soil_k", "soil_heat_capacity")
        )
        soil_factor = changes.get("soil_factor")
        scale = 1.0 if soil_factor is None else soil_factor
        self.ground = Ground(
            depth_m=depth,
            cover_m=depth - height / 2 - wall,
            radius_m=np.minimum(_RADIUS_PER_SIDES * (width + height), 1.5 * depth),
            conductivity_w_mk=soil_k * scale,
            capacity_j_m3k=capacity,
            resistance_mk_w=channels.ground_resistance(calibration) / scale,
        )

    def flows(self, operation: Operation, bare_w_m: Floats | None = None) -> Flows:
        return self.channels.flows(
            self._calibration,
            supply_c=operation.supply_c,
            return_c=operation.return_c,
            soil_c=operation.soil_c,
            heating_on=None if np.all(operation.heating_on) else operation.heating_on,
            bare_w_m=bare_w_m,
            **self._changes,
        )


def _require_settled(flows: Flows, channels: Channels, places: Indices, count: int) -> None:
    if not flows.settled.all():
        first = int(np.argmin(flows.settled.all(axis=0)))
        ((_, failed),) = channels.select([first]).groups
        pipes = f"{1000 * failed.pipes[0].steel[0]:g} mm pipes, {failed.depth[0]:g} m deep"
        which = f"Section {places[first] + 1} of the channels ({pipes}), in" if count > 1 else "In"
        raise SolveError(f"{which} part of the season: {failure(failed)}")


def _warnings(batch: _Batch, schedule: Schedule, flows: Flows) -> dict[int, list[str]]:
    climate, ground = schedule.climate, batch.ground
    outdoor_c = climate.outdoor_c[schedule.periods]
    # Spells warmer than the season's edge lose too little to be worth a warning.
    judged = outdoor_c <= max(SEASON_EDGE_C, outdoor_c.min())
    if not isinstance(climate, Year):
        texts, doubt, in_doubt = flows.warnings(judged), SHALLOW_COVER, is_shallow(ground.cover_m)
    else:
        texts, doubt, in_doubt = (
            flows.warnings(judged, ("soil.temperature_c",)),
            FROZEN_ROOF,
            batch.channels.has_tubes,
        )
        if in_doubt.any():
            in_doubt &= ground.temperature_c(climate, ground.cover_m).min(axis=0) < FREEZING_C
    for place in np.flatnonzero(in_doubt).tolist():
        texts.setdefault(place, []).append(doubt)
    return texts


def at_outdoor(case: Channel, curve: Curve, outdoor_c: float) -> Channel:
    """The case with its water where the curve has it at this outdoor temperature."""
    return replace(case, water=_water(curve, outdoor_c, case.pipes.count))


def at_design_point(case: Channel, curve: Curve) -> Channel:
    return at_outdoor(case, curve, curve.design_outdoor_c)


@lru_cache(maxsize=256)
def _water(curve: Curve, outdoor_c: float, pipes: int) -> Water:
    require("outdoor_c", outdoor_c, *OUTDOOR_LIMITS_C)
    water = curve.at_outdoor(outdoor_c)
    return Water(float(water.supply_c), float(water.return_c) if pipes == 2 else None)
