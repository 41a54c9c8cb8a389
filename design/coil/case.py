"""A coil exchanger with every value filled in. Its fields are study keys, so a stored case reads back."""

import math
from dataclasses import dataclass
from typing import Literal

from heatmain.design.channel.case import Numerics
from heatmain.design.coil.tubes.materials import MATERIALS, MaterialName
from heatmain.design.core.water import Fluid

type Arrangement = Literal["parallel", "series"]
type Circuit = Literal["heating", "hot_water"]


@dataclass(frozen=True)
class Shell:
    inner_diameter_mm: float
    core_diameter_mm: float  # 0 with no core
    length_mm: float
    end_space_mm: float
    coil_gap_mm: float | None  # None in parallel
    wall_mm: float
    material: MaterialName
    conductivity_w_mk: float

    @property
    def width_m(self) -> float:
        """From the core, or the axis, to the wall."""
        return (self.inner_diameter_mm - self.core_diameter_mm) / 2000

    @property
    def section_m2(self) -> float:
        """Between core and wall, with no coil in the way."""
        return math.pi / 4 * (self.inner_diameter_mm**2 - self.core_diameter_mm**2) / 1e6


@dataclass(frozen=True)
class Tank:
    temperature_c: float
    film_w_m2k: float


@dataclass(frozen=True)
class Primary:
    inlet_c: float
    flow_kg_s: float
    pressure_bar: float


@dataclass(frozen=True)
class Coil:
    """One wound tube and the water that rises in it."""

    tube_od_mm: float
    coil_diameter_mm: float
    pitch_mm: float
    turns: int
    wall_mm: float
    material: MaterialName
    conductivity_w_mk: float
    scale_mm: float
    scale_conductivity_w_mk: float
    tube_coefficient_w_m2k: float | None
    inlet_c: float
    flow_kg_s: float
    pressure_bar: float

    @property
    def bore_m(self) -> float:
        """What wall and scale leave open."""
        return (self.tube_od_mm - 2 * self.wall_mm - 2 * self.scale_mm) / 1000

    @property
    def height_mm(self) -> float:
        return self.turns * self.pitch_mm

    @property
    def turn_length_m(self) -> float:
        """Along the helix."""
        return math.hypot(math.pi * self.coil_diameter_mm, self.pitch_mm) / 1000

    @property
    def tube_length_m(self) -> float:
        """Of all turns, without the leads."""
        return self.turns * self.turn_length_m

    @property
    def turn_kg(self) -> float:
        section_m2 = math.pi * (self.tube_od_mm - self.wall_mm) * self.wall_mm / 1e6
        return section_m2 * self.turn_length_m * MATERIALS[self.material].density_kg_m3

    @property
    def ring_area_m2(self) -> float:
        """The outer surface of one turn, taken as a ring."""
        return math.pi**2 * self.coil_diameter_mm * self.tube_od_mm / 1e6


@dataclass(frozen=True)
class Unit:
    """An upright shell. The primary water flows down it, and both coils' water up."""

    arrangement: Arrangement
    shell: Shell
    tank: Tank | None
    primary: Primary
    heating: Coil
    hot_water: Coil
    fluid: Fluid
    numerics: Numerics

    @property
    def coils(self) -> dict[Circuit, Coil]:
        return {"heating": self.heating, "hot_water": self.hot_water}

    @property
    def tank_coefficient_w_m2k(self) -> float:
        """From the shell's inner face through its wall to the tank's water, on the inner face. 0 if none."""
        if self.tank is None:
            return 0.0
        inner_m = self.shell.inner_diameter_mm / 2000
        outer_m = inner_m + self.shell.wall_mm / 1000
        wall = math.log(outer_m / inner_m) / self.shell.conductivity_w_mk
        return 1 / (inner_m * (wall + 1 / (outer_m * self.tank.film_w_m2k)))
