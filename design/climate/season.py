"""Heat flows through a heating season or a whole year, as a row of steady states."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatmain.design.climate.curve import Curve, WaterTemperatures
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.schedule import Drive, Operation, Schedule, in_service, water_through
from heatmain.design.climate.soil import SHALLOW_COVER, Ground, is_shallow
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.core.coefficients import RangeWarning
from heatmain.design.core.energy import Energy
from heatmain.design.core.units import Floats, Indices

_QUANTITIES = ("q_pipes_w_m", "q_collector_w_m", "t_collector_c", "t_wall_min_c")


class Laying(ABC):
    """Sections that are laid alike and have as many pipes, as columns of numbers."""

    drive: Drive
    ground: Ground | None = None
    soil_c: Any = np.nan  # each section's own, which holds outside a Year

    @abstractmethod
    def flows(self, operation: Operation) -> Any:
        """States x sections of `q_soil_w_m` and of _QUANTITIES. `q_each_w_m` also has an axis of pipes."""

    def through(self, schedule: Schedule, operation: Operation) -> tuple[Any, dict[str, Floats]]:
        """The steady flows, and those of them that differ because the ground stores heat."""
        steady = self.flows(operation)
        return steady, schedule.with_stored_heat(self.flows, self.ground, operation, steady)

    def warnings(self, schedule: Schedule, flows: Any) -> dict[int, list[str]]:
        if self.ground is None or isinstance(schedule.climate, Year):
            return {}
        return {index: [SHALLOW_COVER] for index in np.flatnonzero(is_shallow(self.ground.cover_m)).tolist()}


class Part(NamedTuple):
    """Sections that were solved in the same states."""

    indices: Indices
    weights: Floats  # periods x states
    states: dict[str, Floats]  # states x sections


@dataclass(frozen=True)
class Season:
    """Each section through each period of a climate. Where the network rests, no heat flows."""

    climate: Climate
    water: WaterTemperatures
    warnings: dict[int, list[str]]  # by the section's index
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
            index, texts = min(self.warnings.items())
            which = f"{len(self.warnings)} of {self._count} sections, first number {index + 1}: "
            warnings.warn((which if self._count > 1 else "") + " ".join(texts), RangeWarning, stacklevel=3)

    def select(self, indices: Indices) -> "Season":
        """Some of the sections, in this order, without their warnings."""
        new_index = np.full(self._count, -1)
        new_index[indices] = np.arange(len(indices))
        parts = []
        for own, weights, states in self.parts:
            kept = new_index[own] >= 0
            parts.append(
                Part(new_index[own[kept]], weights, {name: one[:, kept] for name, one in states.items()})
            )
        return replace(self, warnings={}, _count=len(indices), parts=parts)

    taking = select  # its released name

    def _gather(self, quantity: str, blend: Callable[[Floats], Floats]) -> Floats:
        table = np.full((self._count, blend(np.zeros((len(self.climate.hours), 1))).shape[1]), np.nan)
        for indices, weights, states in self.parts:
            table[indices] = states[quantity].T @ blend(weights)
        return table


def solve_season(
    layings: Iterable[tuple[Indices, Laying]],
    count: int,
    curve: Curve,
    climate: Climate,
    mu: float = 1.0,
    *,
    warn: bool = True,
    heating_only: Any = False,
) -> Season:
    """Of `count` sections, from each laying with the indices of its own. A section in none gets NaN."""
    water, parts, texts = water_through(climate, curve, mu), [], dict[int, list[str]]()
    for indices, laying in layings:
        schedule = Schedule.of(climate, water, laying.drive)
        operation = schedule.operation_in(laying.ground, picked(heating_only, indices))
        flows, stored = laying.through(schedule, operation)
        soil_c = laying.soil_c if operation.soil_c is None else operation.soil_c
        steady = {name: getattr(flows, name) for name in _QUANTITIES}
        steady |= {"q_steady_w_m": flows.q_pipes_w_m, "t_soil_c": soil_c + np.zeros_like(flows.q_pipes_w_m)}
        parts.append(Part(indices, schedule.weights, steady | stored))
        if warn:
            texts |= {int(indices[at]): found for at, found in laying.warnings(schedule, flows).items()}
    return Season(climate, water, texts, count, parts)


def picked(value: Any, indices: Indices) -> Any:
    """Of a value for each section, those at these indices. One value for all stays as it is."""
    return np.asarray(value)[indices] if np.ndim(value) else value
