"""The heat loss of sections in any mix of layings: in one state, or through a season or a year."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.resistances.methods import channel_calibration
from heatmain.design.channel.season import Part, Season, picked, season_of
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.schedule import Batch, Drive, Operation, Schedule, water_through
from heatmain.design.climate.soil import SHALLOW_COVER, is_shallow
from heatmain.design.climate.year import Year
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats, Indices
from heatmain.design.layings.buried import BuriedPipes
from heatmain.design.layings.exposed import ExposedPipes
from heatmain.design.layings.section import Section


class Sections:
    """Sections sorted by laying, as columns of numbers.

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
        changes = {
            "insulation_factor": insulation_factor,
            "soil_factor": soil_factor,
            "casing_emissivity": casing_emissivity,
        }
        self.heating_only = np.array([one.heating_only for one in sections], bool)
        self.in_channel = np.flatnonzero([one.laying == "channel" for one in sections])
        self.channels = Channels.of([sections[place].case for place in self.in_channel.tolist()])
        self._changes = {name: picked(value, self.in_channel) for name, value in changes.items()}
        self._others = list(self._without_duct(**changes))

    def _without_duct(
        self, insulation_factor: Any, soil_factor: Any, casing_emissivity: Any
    ) -> Iterator[tuple[Indices, Drive, Batch]]:
        kinds = defaultdict(list)
        for place, one in enumerate(self._sections):
            if one.laying != "channel":
                kinds[one.laying, one.case.pipes.count, len(one.case.extra_pipes or ())].append(place)
        for (laying, pair, _), found in kinds.items():
            places, own = np.array(found), [self._sections[place] for place in found]
            drive, factor = Drive(pair == 2, laying == "air"), picked(insulation_factor, places)
            if laying == "buried":
                yield (
                    places,
                    drive,
                    BuriedPipes([one.case for one in own], factor, picked(soil_factor, places)),
                )
            else:
                yield places, drive, ExposedPipes(own, factor, picked(casing_emissivity, places))

    def each_pipe_w_m(self, operation: Operation) -> Floats:
        """Sections x pipes in one steady state, in the order of `all_pipes` and filled up with 0."""
        most = max(one.case.pipes.count + len(one.case.extra_pipes or ()) for one in self._sections)
        table = np.zeros((len(self._sections), most))
        water: dict[str, Any] = {"supply_c": operation.supply_c, "return_c": operation.return_c}
        in_channel = self.channels.flows(self.calibration, **water, **self._changes)
        for places, flows in [
            (self.in_channel, in_channel),
            *((at, one.flows(operation)) for at, _, one in self._others),
        ]:
            table[places, : flows.q_each_w_m.shape[-1]] = flows.q_each_w_m[0]
        if np.isnan(table).any():
            failed = self._sections[int(np.isnan(table).any(axis=1).argmax())].case
            raise SolveError(f"The channel of {failed.pipes.steel_od_mm:g} mm pipes did not settle.")
        return table

    def through(self, curve: Curve, climate: Climate, mu: float = 1.0, *, warn: bool = True) -> Season:
        water, only = water_through(climate, curve, mu), self.heating_only
        found = season_of(
            self.channels,
            curve,
            climate,
            self.calibration,
            mu,
            warn=warn,
            heating_only=only[self.in_channel],
            **self._changes,
        )
        parts = [part._replace(places=self.in_channel[part.places]) for part in found.parts]
        texts = {int(self.in_channel[place]): lines for place, lines in found.warnings.items()}
        for places, drive, batch in self._others:
            schedule = Schedule.of(climate, water, drive)
            operation = schedule.operation_in(batch.ground, only[places])
            flows = batch.flows(operation)
            nothing = np.zeros_like(flows.q_pipes_w_m)
            states = dict.fromkeys(("t_collector_c", "t_wall_min_c", "t_soil_c"), nothing + np.nan)
            states |= {
                "q_pipes_w_m": flows.q_pipes_w_m,
                "q_steady_w_m": flows.q_pipes_w_m,
                "q_collector_w_m": nothing,
            }
            states |= schedule.with_stored_heat(batch, operation, flows, ["q_pipes_w_m"])
            if batch.ground:
                own_c = [self._sections[place].case.soil.temperature_c for place in places]
                states["t_soil_c"] = nothing + (own_c if operation.soil_c is None else operation.soil_c)
                if warn and not isinstance(climate, Year):
                    texts |= {
                        place: [SHALLOW_COVER] for place in places[is_shallow(batch.ground.cover_m)].tolist()
                    }
            parts.append(Part(places, schedule.weights, states))
        return Season(climate, water, texts, len(self._sections), parts)


def losses(
    sections: Sequence[Section],
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    coefficients: Coefficients = None,
    *,
    mu: float = 1.0,
    warn: bool = True,
    **changes: Any,
) -> Season:
    """A metre of each section through the climate, without supports. `changes` are those of `Sections`."""
    return Sections(sections, coefficients, **changes).through(curve or Curve(), climate, mu, warn=warn)
