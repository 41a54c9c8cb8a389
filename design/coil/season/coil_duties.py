"""A coil unit as the valves see it: its duties at any turns, temperatures and flows."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from heatmain.design.coil.case import Arrangement, Unit
from heatmain.design.coil.layered.conductances import Model, Network, State
from heatmain.design.coil.layered.static import settle, stretched
from heatmain.design.coil.layout import stack_height_mm
from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.coil.rating import calibrated_model, error_growth, error_scales_w, error_shares
from heatmain.design.core.coefficients import Calibration
from heatmain.design.core.units import Floats

# The model error holds one duty in 95 % of units. A design needs two to hold at once, and this factor makes
# that 99 % if the errors are normal: the ratio of the normal distribution's 99.5 and 97.5 % points.
SAFETY = 1.31
SETTLED_K = 3e-3


@dataclass
class CoilDuties:
    """A `valves.Duties`. With `margin`, each duty is counted less max(SAFETY, growth) x its error in range.

    The tank is at the hot water's temperature, and what it gets through the shell counts toward that load.
    """

    like: Unit
    section: Calibration
    margin: bool
    _last: dict[Programme, State] = field(default_factory=dict)  # each solution starts the point's next

    def __call__(self, point: Programme, turns: Floats, flows: Flows) -> tuple[Floats, float]:
        network = Network(working(self._built(turns), point, flows), self._model)
        last = self._last.get(point)
        steady = settle(network, stretched(last, network) if last else None, SETTLED_K)
        self._last[point] = steady.state
        duties_w = counted_w = steady.duties_w
        if self.margin:
            factor = max(SAFETY, error_growth(self.section, network.unit))
            counted_w = duties_w - factor * self._shares * error_scales_w(network.unit, duties_w)
        return np.array([counted_w[0], counted_w[1:].sum()]), float(duties_w.sum())

    def _built(self, turns: Floats) -> Unit:
        """A given unit keeps its own shell."""
        is_own = np.allclose(turns, [coil.turns for coil in self.like.coils.values()], rtol=1e-9)
        return self.like if is_own else wound(self.like, *turns)

    @cached_property
    def _model(self) -> Model:
        return calibrated_model(self.section)

    @cached_property
    def _shares(self) -> Floats:
        return error_shares(self.section, self.like.arrangement)


def usual_margin(section: Calibration, arrangement: Arrangement) -> float:
    """The larger share by which a coil is made to exceed its load, inside the calibrated range."""
    return 1 / (1 - min(0.5, SAFETY * float(error_shares(section, arrangement)[:2].max()))) - 1


def working(unit: Unit, point: Programme, flows: Flows) -> Unit:
    """With the point's inlets and these flows."""
    return replace(
        unit,
        tank=replace(unit.tank, temperature_c=point.hot_water_out_c) if unit.tank else None,
        primary=replace(unit.primary, inlet_c=point.primary_in_c, flow_kg_s=flows.primary_kg_s),
        heating=replace(unit.heating, inlet_c=point.heating_in_c, flow_kg_s=flows.heating_kg_s),
        hot_water=replace(unit.hot_water, inlet_c=point.hot_water_in_c, flow_kg_s=flows.hot_water_kg_s),
    )


def wound(unit: Unit, heating_turns: Any, hot_water_turns: Any) -> Unit:
    """With these turns, in a shell just long enough. The layered model also takes parts of a turn."""
    heating, hot_water = (
        replace(unit.heating, turns=heating_turns),
        replace(unit.hot_water, turns=hot_water_turns),
    )
    length_mm = stack_height_mm(heating, hot_water, unit.shell.coil_gap_mm) + 2 * unit.shell.end_space_mm
    shell = replace(unit.shell, length_mm=round(length_mm, 6))
    return replace(unit, shell=shell, heating=heating, hot_water=hot_water)
