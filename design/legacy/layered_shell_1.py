"""The film of the method `layered shell 1`, so that coefficient files made for it keep their results."""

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
)
from heatmain.design.core.units import Floats

METHOD = "layered shell 1"


@dataclass(frozen=True)
class FirstFilm(ShellFilm):
    natural: float
    shelter: float
    forced: float
    wall: float
    plume: float

    def on_coil(self, unit: Unit, coil: Coil, around: Surroundings, surface_c: Floats) -> Floats:
        water, diameter = Boundary.between(unit, around.water_c, surface_c), coil.tube_od_mm / 1000
        rayleigh = water.rayleigh(diameter)
        gap = (coil.pitch_mm / coil.tube_od_mm - 1) * rayleigh**0.25
        free = self.natural * rayleigh**0.3 * gap / (gap + self.shelter)
        reynolds = around.speed_m_s * diameter / water.viscosity
        forced = self.forced * np.sqrt(reynolds / around.open_share) * np.cbrt(water.prandtl)
        return (STILL_TURN_NUSSELT + np.cbrt(free**3 + forced**3)) * water.conductivity / diameter

    def on_wall(self, unit: Unit, around: Surroundings, surface_c: Floats) -> Floats:
        water = Boundary.between(unit, around.water_c, surface_c)
        free = self.wall * np.cbrt(water.rayleigh(1.0))
        return (free + STILL_GAP_NUSSELT / around.equivalent_diameter_m) * water.conductivity

    def excess_k(self, surfaces: Collection[Surface]) -> Floats:
        area_m2 = sum(surface.area_m2 for surface in surfaces) + 1e-12
        return np.maximum(self.plume * sum(area * lead for area, lead in surfaces) / area_m2, 0.0)
