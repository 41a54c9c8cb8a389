"""Which steady states to solve for a season or a year, and how its periods are made of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from heatmain.design.climate.curve import Curve, WaterTemperatures
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.soil import Ground
from heatmain.design.climate.year import Year
from heatmain.design.core.units import Floats, Indices

_STATES, _STAGE_STATES = 7, 3  # for a season, and for each stage of a year
# A tube temperature that follows an aim is less linear in the load.
_AIMED_STATES, _AIMED_STAGE_STATES = 25, 6
_PROBE_K = 5.0


class Operation(NamedTuple):
    """Steady states. Each column is states x 1, or states x sections."""

    supply_c: Floats
    return_c: Floats
    outdoor_c: Floats
    heating_on: Any = True  # False where supply and return rest, while hot-water pipes run
    soil_c: Floats | None = None  # None for each section's own

    @classmethod
    def on_curve(cls, curve: Curve, outdoor_c: float) -> Self:
        """One state of the heating season."""
        outdoor = np.full((1, 1), float(outdoor_c))
        water = curve.at_outdoor(outdoor)
        return cls(water.supply_c, water.return_c, outdoor)

    def select(self, states: Indices) -> "Operation":
        columns: Any = self
        return Operation(*(column[states] if np.ndim(column) else column for column in columns))


class Drive(NamedTuple):
    """What a batch of sections responds to, which decides how its states are spread."""

    has_return: bool = True
    is_outdoors: bool = False
    is_aimed: bool = False


@dataclass(frozen=True)
class Schedule:
    climate: Climate
    periods: Indices  # those that are solved
    weights: Floats  # periods x states; a row of zeros where the network rests
    operation: Operation

    @classmethod
    def of(cls, climate: Climate, water: WaterTemperatures, drive: Drive) -> Self:
        """A few states spread over the load, between which the other periods are interpolated."""
        level_c = (
            water.supply_c + drive.has_return * water.return_c - 2 * drive.is_outdoors * climate.outdoor_c
        )
        if isinstance(climate, Year):
            groups = [
                np.flatnonzero(climate.stage == stage)
                for stage in np.unique(climate.stage[climate.in_service])
            ]
            most = _AIMED_STAGE_STATES if drive.is_aimed else _STAGE_STATES
        else:
            groups, most = [np.arange(len(level_c))], _AIMED_STATES if drive.is_aimed else _STATES
        solved, blocks = [], []
        for group in groups:
            chosen, shares = _interpolation(level_c[group], most)
            solved.append(group[chosen])
            blocks.append(np.zeros((len(level_c), len(chosen))))
            blocks[-1][group] = shares
        periods = np.concatenate(solved)
        operation = Operation(
            *(c[periods, None] for c in (water.supply_c, water.return_c, climate.outdoor_c))
        )
        return cls(climate, periods, np.hstack(blocks), operation)

    def operation_in(self, ground: Ground | None, heating_only: Any = False) -> Operation:
        """The states of a batch. In a Year, each has the undisturbed soil of its stage."""
        year = self.climate
        if not isinstance(year, Year):
            return self.operation
        return self.operation._replace(
            heating_on=year.heating[self.periods, None] | ~np.asarray(heating_only, bool),
            soil_c=ground.temperature_c(year)[year.stage[self.periods]] if ground else None,
        )

    def with_stored_heat(
        self, flows_in: Callable[[Operation], Any], ground: Ground | None, operation: Operation, steady: Any
    ) -> dict[str, Floats]:
        """The heat flows that change for what the ground stores through a Year; none in a season alone.

        They are nearly linear in the soil's temperature: one more state for each service gives the slopes.
        """
        year = self.climate
        if not isinstance(year, Year) or ground is None or operation.soil_c is None:
            return {}
        _, probed, service = np.unique(year.heating[self.periods], return_index=True, return_inverse=True)
        probe = flows_in(operation.select(probed)._replace(soil_c=operation.soil_c[probed] - _PROBE_K))

        def per_kelvin(name: str) -> Floats:
            return ((getattr(steady, name)[probed] - getattr(probe, name)) / _PROBE_K)[service]

        hours = (year.stage == np.arange(len(year.stage_share))[:, None]) * year.hours
        stage_mean = hours @ self.weights / hours.sum(axis=1, keepdims=True)
        memory_k = ground.memory_k(
            year, stage_mean @ steady.q_soil_w_m, -stage_mean @ per_kelvin("q_soil_w_m")
        )
        shift_k = memory_k[year.stage[self.periods]]
        return {
            name: getattr(steady, name) + per_kelvin(name) * shift_k
            for name in ("q_pipes_w_m", "q_collector_w_m")
        }


def water_through(climate: Climate, curve: Curve, mu: float = 1.0) -> WaterTemperatures:
    """In each period: on the curve, at the summer's temperatures, or NaN where the network rests."""
    water = curve.at_outdoor(climate.outdoor_c, mu)
    if not isinstance(climate, Year):
        return water
    supply_c, return_c = climate.summer or (np.nan, np.nan)
    summer = supply_c, np.nan, return_c
    return WaterTemperatures(
        *(np.where(climate.heating, on, off) for on, off in zip(water, summer, strict=True))
    )


def in_service(climate: Climate) -> NDArray[np.bool_]:
    return climate.in_service if isinstance(climate, Year) else np.ones(len(climate.hours), bool)


def _interpolation(drive_c: Floats, most: int) -> tuple[Indices, Floats]:
    """The periods to solve, spread evenly over the drive, and each period's weights on them."""
    levels, periods = np.unique(drive_c, return_index=True)
    if len(levels) > most:
        chosen = np.unique(np.searchsorted(levels, np.linspace(levels[0], levels[-1], most)))
        levels, periods = levels[chosen], periods[chosen]
    return periods, np.stack([np.interp(drive_c, levels, unit) for unit in np.eye(len(levels))], axis=1)
