"""The heat loss of sections in any mix of layings: in one state, or through a season or a year."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.resistances.methods import channel_calibration
from heatmain.design.channel.season import channel_layings
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.schedule import Operation
from heatmain.design.climate.season import Season, picked, solve_season
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.units import Floats
from heatmain.design.layings.buried import BuriedPipes
from heatmain.design.layings.exposed import ExposedPipes
from heatmain.design.layings.section import Section


class Sections:
    """Sections sorted by laying. `channels` are those among them that lie in a duct, at `in_channel`.

    The factors are on the conductivities. They and the emissivity are one value, or one for each section.
    """

    def __init__(
        self,
        sections: Sequence[Section],
        coefficients: Coefficients = None,
        *,
        insulation_factor: Any = 1.0,
        soil_factor: Any = 1.0,
        casing_emissivity: Any = None,
    ) -> None:
        self._sections, self.calibration = sections, channel_calibration(coefficients)
        self.heating_only = np.array([one.heating_only for one in sections], bool)
        self.in_channel = np.flatnonzero([one.channel is not None for one in sections])
        self.channels = Channels.of([one.channel for one in sections if one.channel])
        changes = {
            "insulation_factor": picked(insulation_factor, self.in_channel),
            "soil_factor": picked(soil_factor, self.in_channel),
            "casing_emissivity": picked(casing_emissivity, self.in_channel),
        }
        self._layings = [
            (self.in_channel[indices], laying)
            for indices, laying in channel_layings(self.channels, self.calibration, changes)
        ]
        alike = defaultdict(list)
        for index, one in enumerate(sections):
            if not one.channel:
                alike[one.laying, one.pair, len(one.pipes)].append(index)
        for indices in map(np.array, alike.values()):
            own, factor = [sections[index] for index in indices], picked(insulation_factor, indices)
            if own[0].burial:
                self._layings.append((indices, BuriedPipes(own, factor, picked(soil_factor, indices))))
            else:
                self._layings.append((indices, ExposedPipes(own, factor, picked(casing_emissivity, indices))))

    def each_pipe_w_m(self, operation: Operation) -> Floats:
        """Sections x pipes in one steady state, filled up with 0."""
        table = np.zeros((len(self._sections), max(len(one.pipes) for one in self._sections)))
        for indices, laying in self._layings:
            each_w_m = laying.flows(operation).q_each_w_m[0]
            table[indices, : each_w_m.shape[-1]] = each_w_m
        return table

    def through(self, curve: Curve, climate: Climate, mu: float = 1.0, *, warn: bool = True) -> Season:
        """A metre of each section through the climate, without supports."""
        count = len(self._sections)
        return solve_season(
            self._layings, count, curve, climate, mu, warn=warn, heating_only=self.heating_only
        )
