"""The pipes of many sections as columns, for the layings that have no duct."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from heatmain.design.channel.case import Pipe
from heatmain.design.climate.schedule import Operation
from heatmain.design.core.insulation import Conductivity, layer_resistance_mk_w
from heatmain.design.core.units import Floats
from heatmain.design.layings.section import Section

_AT_REST_MK_W = 1e9  # a pipe with no flow takes its surroundings' temperature, and passes no heat


@dataclass(frozen=True)
class Pipework:
    """Sections x pipes, in metres. All the sections have as many pipes, and as many of them in the pair."""

    pair: int
    x: Floats
    steel_radius: Floats
    outer_radius: Floats
    log_ratio: Floats  # of the old insulation's diameters; 0 for bare steel
    k0_w_mk: Floats
    slope_w_mk2: Floats
    wrap_mk_w: Floats
    emissivity: Floats
    own_water_c: Floats

    @classmethod
    def of(cls, sections: Sequence[Section]) -> Self:
        table = np.array([[_numbers(pipe) for pipe in section.pipes] for section in sections])
        return cls(sections[0].pair, *np.moveaxis(table, 2, 0))

    def water_c(self, operation: Operation) -> Floats:
        """States x sections x pipes. Only the pair follows the operation."""
        water_c = np.repeat(self.own_water_c[None], len(operation.supply_c), axis=0)
        for index, pair_c in enumerate((operation.supply_c, operation.return_c)[: self.pair]):
            water_c[:, :, index] = pair_c
        return water_c

    def resistance_mk_w(self, water_c: Floats, insulation_factor: Any = 1.0) -> Floats:
        """From each pipe's water to its outer face. The steel and the water's film add nothing."""
        law: Any = Conductivity(self.k0_w_mk, self.slope_w_mk2)  # type: ignore[arg-type]
        conductivity = law.at(water_c) * np.asarray(insulation_factor)[..., None]
        return self.log_ratio / (2 * np.pi * conductivity) + self.wrap_mk_w

    def resting_mk_w(self, operation: Operation) -> Floats:
        """A resistance that cuts off the pair in the states where it rests."""
        in_pair = np.arange(self.x.shape[1]) < self.pair
        return np.where(in_pair & ~np.asarray(operation.heating_on)[..., None], _AT_REST_MK_W, 0.0)


class PipeFlows:
    """Heat flows in W/m, as states x sections, under the names that a channel's have."""

    def __init__(self, q_each_w_m: Floats) -> None:
        self.q_each_w_m = q_each_w_m  # with a last axis of pipes
        self.q_pipes_w_m = self.q_soil_w_m = q_each_w_m.sum(axis=-1)
        self.q_collector_w_m = np.zeros_like(self.q_pipes_w_m)
        self.t_collector_c = self.t_wall_min_c = np.full_like(self.q_pipes_w_m, np.nan)


def _numbers(pipe: Pipe) -> tuple[float, ...]:
    wrap, outer_mm = pipe.wrap, pipe.outer_od_mm
    return (
        pipe.x_mm / 1000,
        pipe.steel_od_mm / 2000,
        outer_mm / 2000,
        math.log(pipe.insulation_od_mm / pipe.steel_od_mm),
        *pipe.conductivity,
        layer_resistance_mk_w(pipe.insulation_od_mm, outer_mm, wrap.conductivity_w_mk) if wrap else 0.0,
        pipe.emissivity,
        pipe.water_c,
    )
