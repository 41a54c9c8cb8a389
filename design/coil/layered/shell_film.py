"""The shell side: what the layered model asks of a film, and the three-circuit article's."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.coil.case import Coil, Unit
from heatmain.design.core.units import GRAVITY_M_S2, Floats

STILL_TURN_NUSSELT, STILL_GAP_NUSSELT = 0.36, 5.0  # what conduction leaves when nothing moves
LEAST_LEAD_K = 0.01
ARTICLE_FILM = (1630.0, 21.0, -0.041)  # in rising powers of t


class Surface(NamedTuple):
    """A coil, or the wall to the tank, in every layer. Where it is absent, both are 0."""

    area_m2: Floats
    lead_k: Floats  # of the primary flow's mean temperature over the surface's

    @property
    def pull(self) -> Floats:
        """Each surface draws the flow into its plume in proportion to this. It never quite vanishes."""
        return self.area_m2 * (np.maximum(self.lead_k, 0.0) + LEAST_LEAD_K) + 1e-15


class Surroundings(NamedTuple):
    """The primary water in some layers."""

    water_c: Floats
    speed_m_s: Floats  # in the narrowest section
    equivalent_diameter_m: Floats
    open_share: Floats  # that section over the empty shell's; where it is large the flow passes the coils by
    plume_kg_s: Floats  # the part of the flow that sinks along the surface in question


class ShellFilm(ABC):
    @abstractmethod
    def on_coil(self, unit: Unit, coil: Coil, around: Surroundings, surface_c: Floats) -> Floats:
        """W/(m² K)."""

    @abstractmethod
    def on_wall(self, unit: Unit, around: Surroundings, surface_c: Floats) -> Floats:
        """W/(m² K)."""

    def excess_k(self, surfaces: Collection[Surface]) -> Floats | float:
        """Of the water between grown plumes over the flow's mean."""
        return 0.0

    def mixing_m2_s(self, unit: Unit, water_c: Floats, range_k: float, lane_m: Floats) -> Floats | float:
        """The diffusivity that eddies add along a shell whose temperatures span `range_k`."""
        return 0.0


def paper_film_w_m2k(water_c: ArrayLike, speed_m_s: ArrayLike, diameter_m: ArrayLike) -> Floats:
    """alpha = (1630 + 21 t - 0.041 t²) w^0.8 / d^0.2 in W/(m² K), from the three-circuit article.

    For water along a straight wall, at Re above 10,000.
    """
    t, (constant, linear, square) = np.asarray(water_c, float), ARTICLE_FILM
    return (constant + linear * t + square * t**2) * np.power(speed_m_s, 0.8) / np.power(diameter_m, 0.2)


class PaperFilm(ShellFilm):
    """The three-circuit article's formula on every surface. It knows no buoyancy."""

    def on_coil(self, unit: Unit, coil: Coil, around: Surroundings, surface_c: Floats) -> Floats:
        return self.on_wall(unit, around, surface_c)

    def on_wall(self, unit: Unit, around: Surroundings, surface_c: Floats) -> Floats:
        return paper_film_w_m2k(around.water_c, around.speed_m_s, around.equivalent_diameter_m)


class Boundary(NamedTuple):
    """The water at a surface, halfway between its own temperature and the surface's."""

    conductivity: Floats
    viscosity: Floats
    prandtl: Floats
    lift_m_s2: Floats

    @classmethod
    def between(cls, unit: Unit, water_c: Floats, surface_c: Floats) -> "Boundary":
        fluid, film_c = unit.fluid, (water_c + surface_c) / 2
        lift = lift_m_s2(unit, water_c, surface_c)
        return cls(fluid.conductivity(film_c), fluid.viscosity(film_c), fluid.prandtl(film_c), lift)

    def rayleigh(self, length_m: float) -> Floats:
        return self.lift_m_s2 * length_m**3 * self.prandtl / self.viscosity**2


def lift_m_s2(unit: Unit, one_c: Floats, other_c: Floats) -> Floats:
    """The buoyant acceleration between water of two temperatures."""
    return GRAVITY_M_S2 * np.abs(unit.fluid.expansion((one_c + other_c) / 2) * (one_c - other_c))
