"""A network in its climate: what its sections lose with a measure, at each point of the inputs' ranges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.season import Season, season_of
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import Climate
from heatmain.design.core.coefficients import Calibration
from heatmain.design.core.units import Floats, Indices
from heatmain.design.layings.section import Section
from heatmain.design.layings.sections import losses
from heatmain.design.measures.prices import PriceList
from heatmain.design.network.inventory import Inventory
from heatmain.design.plan.ranges import POINTS, POINTS_WITHOUT_FOIL, Points


class Losses(NamedTuple):
    mwh_m: Floats  # points x sections
    warnings: dict[int, list[str]]  # by the section's place in the inventory


@dataclass(frozen=True, eq=False)
class Site:
    """`places` are those of sections in the inventory."""

    inventory: Inventory
    prices: PriceList
    curve: Curve
    climate: Climate
    calibration: Calibration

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

    def opening_per_m(self, places: Indices) -> Floats:
        return (self.prices.opening_per_m or 0.0) * self.needs_opening[places]

    def channels(self, places: Indices) -> Channels:
        return self._channels.select(np.cumsum(self.layings == "channel")[places] - 1)

    @cached_property
    def _channels(self) -> Channels:
        return Channels.of([one.case for one in self.inventory.sections if one.laying == "channel"])

    def season(self, channels: Channels, places: Indices, *, warn: bool = False, **changes: Any) -> Season:
        heating_only = np.array([self.inventory.sections[place].heating_only for place in places], bool)
        return season_of(
            channels,
            self.curve,
            self.climate,
            self.calibration,
            warn=warn,
            heating_only=heating_only,
            **changes,
        )

    def channel_losses(self, channels: Channels, places: Indices, foil_key: str | None) -> Losses:
        def solve(which: Indices, **options: Any) -> Season:
            return self.season(channels.select(which), places[which], **options)

        return self._at_points(solve, places, foil_key)

    def section_losses(
        self, sections: Sequence[Section], places: Indices, foil_key: str | None = None, *, new: bool = False
    ) -> Losses:
        """The old insulation's condition does not act on `new` pipes."""

        def solve(which: Indices, **options: Any) -> Season:
            options |= {"insulation_factor": 1.0} if new else {}
            return losses(
                [sections[at] for at in which], self.curve, self.climate, self.calibration, **options
            )

        return self._at_points(solve, places, foil_key)

    def _at_points(self, solve: Callable[..., Season], places: Indices, foil_key: str | None) -> Losses:
        each, solved = np.arange(len(places)), POINTS if foil_key else POINTS_WITHOUT_FOIL
        stated = solve(each, warn=True)
        changes = self.points.changes(slice(1, solved), places, foil_key)
        table = np.tile(stated.loss.mwh, (POINTS, 1))
        table[1:solved] = solve(np.tile(each, solved - 1), warn=False, **changes).loss.mwh.reshape(
            solved - 1, -1
        )
        return Losses(table, {int(places[at]): texts for at, texts in stated.warnings.items()})
