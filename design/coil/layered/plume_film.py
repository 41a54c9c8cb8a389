"""The calibrated shell side, where cooled water sinks in plumes. docs/coil-1d.md lists the same."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from heatmain.design.coil.case import Coil, Unit
from heatmain.design.coil.layered.shell_film import (
    STILL_GAP_NUSSELT,
    STILL_TURN_NUSSELT,
    Boundary,
    ShellFilm,
    Surface,
    Surroundings,
    lift_m_s2,
)
from heatmain.design.coil.tubes.wound import straight_nusselt
from heatmain.design.core.units import Floats

METHOD = "layered shell 2"
MEANINGS = {
    "natural": "Free convection on a lone turn: Nu = natural Ra^0.3",
    "shelter": "The gap between turns, in units of d Ra^(-1/4), at which they halve each other's film",
    "forced": "Convection by the flow through the narrowest section: Nu = forced (p/d) (Re Pr)^0.8",
    "curtain": "Convection by the plume that sinks along a coil: Nu = curtain Re^0.8 Pr^0.3",
    "wall": "Free convection on the shell: Nu = wall Ra^0.4",
    "plume": "Water between the plumes is warmer than the flow's mean by this share of (mean - surfaces)",
}
# Powers of the formulas in MEANINGS. They were chosen on units that the coefficients are not judged on.
FREE_POWER, WALL_POWER, FLOW_POWER, CURTAIN_PRANDTL_POWER = 0.3, 0.4, 0.8, 0.3
BLEND_POWER = 6  # the three kinds of convection add by this power, so the strongest rules
WIDEST_PITCH = 2.0  # in tube diameters; turns farther apart gain no more
# These two matter in too few units for a study to fix them.
NARROW_COIL_MM = 7.0  # the plumes of a narrow coil meet on the axis
MIXING = 3.8e-4  # eddy diffusivity along the shell, over the free-fall speed times the width of its lanes


@dataclass(frozen=True)
class PlumeFilm(ShellFilm):
    """MEANINGS explains the fields."""

    natural: float
    shelter: float
    forced: float
    curtain: float
    wall: float
    plume: float

    def on_coil(self, unit: Unit, coil: Coil, around: Surroundings, surface_c: Floats) -> Floats:
        water, diameter = Boundary.between(unit, around.water_c, surface_c), coil.tube_od_mm / 1000
        rayleigh, pitch = water.rayleigh(diameter), coil.pitch_mm / coil.tube_od_mm
        gap = (pitch - 1) * rayleigh**0.25
        room = gap / (gap + self.shelter) / (1 + NARROW_COIL_MM / coil.coil_diameter_mm)
        free = self.natural * rayleigh**FREE_POWER * room
        peclet = around.speed_m_s * diameter / water.viscosity * water.prandtl
        forced = self.forced * min(pitch, WIDEST_PITCH) * peclet**FLOW_POWER
        sinking_m3_s = around.plume_kg_s / unit.fluid.density(around.water_c)
        reynolds = sinking_m3_s / (math.pi * coil.coil_diameter_mm / 1000 * water.viscosity)
        curtain = self.curtain * reynolds**FLOW_POWER * water.prandtl**CURTAIN_PRANDTL_POWER
        nusselt = STILL_TURN_NUSSELT + (free**BLEND_POWER + forced**BLEND_POWER + curtain**BLEND_POWER) ** (
            1 / BLEND_POWER
        )
        return nusselt * water.conductivity / diameter

    def on_wall(self, unit: Unit, around: Surroundings, surface_c: Floats) -> Floats:
        water, length_m = Boundary.between(unit, around.water_c, surface_c), around.equivalent_diameter_m
        free = self.wall * water.rayleigh(unit.shell.width_m) ** WALL_POWER / unit.shell.width_m
        reynolds = around.speed_m_s * length_m / water.viscosity
        forced = straight_nusselt(reynolds, water.prandtl) / length_m
        return (STILL_GAP_NUSSELT / length_m + np.cbrt(free**3 + forced**3)) * water.conductivity

    def excess_k(self, surfaces: Collection[Surface]) -> Floats:
        pulled = sum(surface.pull * np.maximum(surface.lead_k, 0.0) for surface in surfaces)
        return self.plume * np.divide(pulled, sum(surface.pull for surface in surfaces))

    def mixing_m2_s(self, unit: Unit, water_c: Floats, range_k: float, lane_m: Floats) -> Floats:
        height_m = min(unit.shell.length_mm, unit.shell.inner_diameter_mm) / 1000
        lift = lift_m_s2(unit, water_c + range_k / 2, water_c - range_k / 2)
        return MIXING * np.sqrt(lift * height_m) * lane_m
