"""A network in its climate: what its sections lose with a measure, at each point of the inputs' ranges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.season import season_of
from heatmain.design.climate.conditions import Conditions
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.season import Season
from heatmain.design.core.coefficients import Calibration
from heatmain.design.core.units import Floats, Indices
from heatmain.design.layings.section import Section
from heatmain.design.layings.sections import Sections
from heatmain.design.measures.prices import PriceList
from heatmain.design.measures.replacement import replacement
from heatmain.design.network.inventory import Inventory
from heatmain.design.plan.ranges import POINTS, POINTS_WITHOUT_FOIL, Points


class Losses(NamedTuple):
    mwh_m: Floats  # points x sections
    warnings: dict[int, list[str]]  # by the section's index in the inventory


@dataclass(frozen=True, eq=False)
class Site:
    """`indices` are those of sections in the inventory."""

    inventory: Inventory
    prices: PriceList
    conditions: Conditions
    calibration: Calibration

    @property
    def curve(self) -> Curve:
        return self.conditions.curve

    @property
    def climate(self) -> Climate:
        return self.conditions.climate

    def sections(self, indices: Indices) -> list[Section]:
        return [self.inventory.sections[index] for index in indices]

    def replacements(self, indices: Indices) -> list[Section]:
        """Pipes that come down from the air go into the soil of the network's first underground section."""
        nearby = next((one.burial for one in self.inventory.sections if one.burial), None)
        return [replacement(old, nearby) for old in self.sections(indices)]

    @cached_property
    def points(self) -> Points:
        return Points.of(self.inventory, self.prices)

    @cached_property
    def layings(self) -> np.ndarray:
        return np.array([section.laying for section in self.inventory.sections])

    @cached_property
    def today(self) -> Losses:
        return self.section_losses(self.inventory.sections, np.arange(len(self.layings)))

    @cached_property
    def needs_opening(self) -> np.ndarray:
        return (self.layings == "channel") & [not row.get("being_opened") for row in self.inventory.rows]

    def opening_per_m(self, indices: Indices) -> Floats:
        return (self.prices.opening_per_m or 0.0) * self.needs_opening[indices]

    def channels(self, indices: Indices) -> Channels:
        return self._channels.select(np.cumsum(self.layings == "channel")[indices] - 1)

    @cached_property
    def _channels(self) -> Channels:
        return Channels.of([one.channel for one in self.inventory.sections if one.channel])

    def season(self, channels: Channels, indices: Indices, *, warn: bool = False, **changes: Any) -> Season:
        heating_only = np.array([self.inventory.sections[index].heating_only for index in indices], bool)
        return season_of(
            channels,
            self.curve,
            self.climate,
            self.calibration,
            warn=warn,
            heating_only=heating_only,
            **changes,
        )

    def channel_losses(self, channels: Channels, indices: Indices, foil_key: str | None) -> Losses:
        def solve(which: Indices, **options: Any) -> Season:
            return self.season(channels.select(which), indices[which], **options)

        return self._at_points(solve, indices, foil_key)

    def section_losses(
        self, sections: Sequence[Section], indices: Indices, foil_key: str | None = None, *, new: bool = False
    ) -> Losses:
        """The old insulation's condition does not act on `new` pipes."""

        def solve(which: Indices, warn: bool, **changes: Any) -> Season:
            changes |= {"insulation_factor": 1.0} if new else {}
            found = Sections([sections[at] for at in which], self.calibration, **changes)
            return found.through(self.curve, self.climate, warn=warn)

        return self._at_points(solve, indices, foil_key)

    def _at_points(self, solve: Callable[..., Season], indices: Indices, foil_key: str | None) -> Losses:
        each, solved = np.arange(len(indices)), POINTS if foil_key else POINTS_WITHOUT_FOIL
        stated = solve(each, warn=True)
        changes = self.points.changes(slice(1, solved), indices, foil_key)
        table = np.tile(stated.loss.mwh, (POINTS, 1))
        table[1:solved] = solve(np.tile(each, solved - 1), warn=False, **changes).loss.mwh.reshape(
            solved - 1, -1
        )
        return Losses(table, {int(indices[at]): texts for at, texts in stated.warnings.items()})
