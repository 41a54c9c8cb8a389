"""Channels through a heating season or a whole year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from heatmain.design.channel.case import Channel, Water
from heatmain.design.channel.channel_arrays import Channels, Flows
from heatmain.design.channel.resistances.balance import FREEZING_C, failure
from heatmain.design.channel.resistances.methods import channel_calibration
from heatmain.design.climate.curve import SEASON_EDGE_C, Curve
from heatmain.design.climate.periods import KRYVYI_RIH, OUTDOOR_LIMITS_C, Climate
from heatmain.design.climate.schedule import Drive, Operation, Schedule
from heatmain.design.climate.season import Laying, Season, picked, solve_season
from heatmain.design.climate.soil import Ground
from heatmain.design.climate.year import Year
from heatmain.design.core.coefficients import Calibration, Coefficients
from heatmain.design.core.errors import SolveError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats, Indices

FROZEN_ROOF = "In the coldest months the weather alone freezes the soil down to the channel's roof."
_RESTING_W_M = 1e-3
_RADIUS_PER_SIDES = 0.29  # a box in the soil acts as a cylinder of this radius over its width plus height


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
    found = season_of(
        Channels.of(cases), curve or climate.default_curve, climate, channel_calibration(coefficients), mu
    )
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
    unscreened: Season | None = None,
    **changes: Any,
) -> Season:
    """Channels that lack the room for their measure get NaN.

    `changes` go to `Channels.flows`. They and `heating_only` are one value, or one for each channel.
    `unscreened`, the same channels' season with no screen and no tubes, saves solving it again for tubes with
    an aim.
    """
    if isinstance(climate, Year) and channels.aims.any() and unscreened is None:
        shared = {"warn": False, "heating_only": heating_only, **changes}
        unscreened = season_of(channels.bare(), curve, climate, calibration, mu, **shared)
    layings = channel_layings(channels, calibration, changes, unscreened)
    return solve_season(layings, len(channels), curve, climate, mu, warn=warn, heating_only=heating_only)


def channel_layings(
    channels: Channels, calibration: Calibration, changes: Mapping[str, Any], unscreened: Season | None = None
) -> Iterator[tuple[Indices, Laying]]:
    """The channels that have room, sorted by what drives them."""
    fits, aims, pair = channels.fits, channels.aims, channels.column("pair") == 2
    for has_return, is_aimed in product((True, False), repeat=2):
        if len(indices := np.flatnonzero(fits & (pair == has_return) & (aims == is_aimed))):
            laying = InChannel(
                channels.select(indices),
                calibration,
                Drive(has_return, is_aimed=is_aimed),
                {name: picked(value, indices) for name, value in changes.items()},
                unscreened.select(indices) if unscreened and is_aimed else None,
            )
            yield indices, laying


class InChannel(Laying):
    """Pipes in a duct, by the resistance network. `unscreened` is given only for tubes with an aim."""

    ground: Ground

    def __init__(
        self,
        channels: Channels,
        calibration: Calibration,
        drive: Drive,
        changes: Mapping[str, Any],
        unscreened: Season | None,
    ) -> None:
        self._channels, self._calibration, self._changes = channels, calibration, changes
        self.drive, self.soil_c, self._unscreened = drive, channels.column("soil_c"), unscreened
        width, height, wall, depth, soil_k, capacity = map(
            channels.column, ("width", "height", "wall", "depth", "soil_k", "soil_heat_capacity")
        )
        soil_factor = changes.get("soil_factor", 1.0)
        self.ground = Ground(
            depth_m=depth,
            cover_m=depth - height / 2 - wall,
            radius_m=np.minimum(_RADIUS_PER_SIDES * (width + height), 1.5 * depth),
            conductivity_w_mk=soil_k * soil_factor,
            capacity_j_m3k=capacity,
            resistance_mk_w=channels.ground_resistance(calibration) / soil_factor,
        )

    def flows(self, operation: Operation, unscreened_w_m: Floats | None = None) -> Flows:
        flows = self._channels.flows(
            self._calibration,
            supply_c=operation.supply_c,
            return_c=operation.return_c,
            soil_c=operation.soil_c,
            heating_on=None if np.all(operation.heating_on) else operation.heating_on,
            bare_w_m=unscreened_w_m,
            **self._changes,
        )
        if not flows.settled.all():
            ((_, failed),) = self._channels.select([np.argmin(flows.settled.all(axis=0))]).groups
            pipes = f"{1000 * failed.pipes[0].steel[0]:g} mm pipes, {failed.depth[0]:g} m deep"
            raise SolveError(f"The channel of {pipes}, in part of the season: {failure(failed)}")
        return flows

    def through(self, schedule: Schedule, operation: Operation) -> tuple[Flows, dict[str, Floats]]:
        """In a Year, the tube temperature and the frost limit use each month's undisturbed soil.

        The stored heat then changes the loss in the same ratio as it changes that of the unscreened channel.
        """
        if self._unscreened is None:
            return super().through(schedule, operation)
        steady_w_m, lagging_w_m = (
            self._unscreened.at(name, schedule.periods).T for name in ("q_steady_w_m", "q_pipes_w_m")
        )
        if not isinstance(schedule.climate, Year):
            weights = (part.weights[schedule.periods] for part in self._unscreened.parts)
            is_solved = all((one.max(axis=1) == 1).all() for one in weights)  # and not only interpolated
            return self.flows(operation, steady_w_m if is_solved else None), {}
        flows = self.flows(operation, steady_w_m)
        is_running = np.abs(steady_w_m) > _RESTING_W_M  # tubes rest with their pipes
        lag = np.divide(lagging_w_m, steady_w_m, out=np.zeros_like(steady_w_m), where=is_running)
        return flows, {
            "q_pipes_w_m": flows.q_pipes_w_m * lag,
            "q_collector_w_m": flows.q_collector_w_m.round(9) * is_running + 0.0,
        }

    def warnings(self, schedule: Schedule, flows: Flows) -> dict[int, list[str]]:
        climate, ground = schedule.climate, self.ground
        outdoor_c = climate.outdoor_c[schedule.periods]
        # Spells warmer than the season's edge lose too little to be worth a warning.
        judged = outdoor_c <= max(SEASON_EDGE_C, outdoor_c.min())
        texts = flows.warnings(judged, ["soil.temperature_c"] if isinstance(climate, Year) else [])
        of_soil = super().warnings(schedule, flows)
        if isinstance(climate, Year) and (has_tubes := self._channels.has_tubes).any():
            is_frozen = ground.temperature_c(climate, ground.cover_m).min(axis=0) < FREEZING_C
            of_soil = {index: [FROZEN_ROOF] for index in np.flatnonzero(has_tubes & is_frozen).tolist()}
        return texts | {index: texts.get(index, []) + added for index, added in of_soil.items()}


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
