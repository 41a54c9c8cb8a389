"""The keys of a coil exchanger in a study file, with their defaults and limits."""

from typing import Annotated, Literal

from pydantic import Field

from heatmain.design.channel.keys import NumericsInput
from heatmain.design.coil.case import Arrangement
from heatmain.design.coil.tubes.materials import SCALE_CONDUCTIVITY_W_MK, MaterialName
from heatmain.design.core.key_group import KeyGroup
from heatmain.design.core.water import HOTTEST_C

WaterC = Annotated[float, Field(ge=1, le=HOTTEST_C)]
Flow = Annotated[float, Field(ge=0.001, le=100)]
Pressure = Annotated[float, Field(ge=0, le=40)]
Conductivity = Annotated[float, Field(ge=0.1, le=450)]


class ShellInput(KeyGroup):
    inner_diameter_mm: float = Field(default=220, ge=40, le=2000)
    """The primary water enters evenly over the shell's top and leaves over its bottom."""
    core_diameter_mm: float | None = Field(default=60, ge=0, le=1900)
    """A closed tube on the axis that takes no heat. 0 or null for none."""
    length_mm: float | None = Field(default=None, ge=50, le=6000)
    """Inner length. By default that of the coils and both end spaces. The coils are centred in it."""
    end_space_mm: float = Field(default=60, ge=10, le=1000)
    """The least clear length above and below the coils."""
    clearance_mm: float = Field(default=14, ge=2, le=500)
    """Between the wall and a heating coil of no stated diameter. Less stays clear in a tight shell."""
    coil_gap_mm: float | None = Field(default=None, ge=0, le=1000)
    """The clear length between coils in series. 20 by default."""
    wall_mm: float = Field(default=4, ge=0.5, le=40)
    """Thickness of the wall between the primary water and the tank."""
    material: MaterialName = "steel"
    """Of the wall and the core."""
    conductivity_w_mk: Conductivity | None = None
    """Of the wall. The material's by default: steel 44.5, stainless 16, copper 340, brass 110."""


class TankInput(KeyGroup):
    temperature_c: WaterC = 55
    """Of the stored water round the shell."""
    film_w_m2k: float = Field(default=700, ge=0.1, le=20000)
    """On the shell's outer face. The default is free convection in water at a difference of about 20 K."""


class PrimaryInput(KeyGroup):
    inlet_c: WaterC | None = None
    """The supply temperature on the curve in `water` by default."""
    flow_kg_s: Flow = 0.15
    """Down the shell."""
    pressure_bar: Pressure = 8
    """Gauge, at the inlet. Used to warn of boiling, and to size the shell and its ends."""


class TubeInput(KeyGroup):
    """What the two coils have in common."""

    pitch_mm: float | None = Field(default=None, ge=4, le=500)
    """Rise per turn. By default 1.5 tube diameters for heating and 1.65 for hot water."""
    turns: int | None = Field(default=None, ge=1, le=500)
    """By default as many as fit shell.length_mm, or without it 6 for heating and 12 for hot water."""
    wall_mm: float | None = Field(default=None, ge=0.2, le=10)
    """Of the tube. By default 1 up to a 22 mm tube, 1.5 up to 42 mm, and 2 above."""
    material: MaterialName = "copper"
    """Of the tube."""
    conductivity_w_mk: Conductivity | None = None
    """Of the tube's wall. The material's by default."""
    scale_mm: float = Field(default=0, ge=0, le=10)
    """Inside the tube, which it narrows. Clean by default; the three-circuit article designs for 0.5."""
    scale_conductivity_w_mk: float = Field(default=SCALE_CONDUCTIVITY_W_MK, ge=0.05, le=10)
    """Carbonate scale by default."""
    tube_coefficient_w_m2k: float | None = Field(default=None, ge=10, le=1e6)
    """Inner film, scale and wall together, on the outer surface. Computed turn by turn unless given."""
    pressure_bar: Pressure = 4
    """Gauge, at the inlet. Used only to warn of boiling."""


class HeatingInput(TubeInput):
    tube_od_mm: float = Field(default=22, ge=4, le=120)
    """Outer diameter of the tube."""
    coil_diameter_mm: float | None = Field(default=None, ge=12, le=2000)
    """Between the tube's centres. By default shell.clearance_mm stay clear of the shell."""
    inlet_c: WaterC | None = None
    """The building's return. By default the return on the curve in `water`, less the approach."""
    flow_kg_s: Flow = 0.30
    """Up the coil."""


class HotWaterInput(TubeInput):
    tube_od_mm: float = Field(default=10, ge=4, le=120)
    """Outer diameter of the tube."""
    coil_diameter_mm: float | None = Field(default=None, ge=12, le=2000)
    """By default midway between core and heating coil in parallel, and the heating coil's in series."""
    inlet_c: WaterC = 5
    """Of the mains."""
    flow_kg_s: Flow = 0.075
    """Up the coil."""


class CurveInput(KeyGroup):
    curve: str | None = None
    """The network's design supply/return, such as 95/70. 150/70 unless primary.inlet_c is given."""
    point: Literal["design", "season_edge"] | None = None
    """Where on the curve: its design point (the default), or +8 °C outdoors."""
    outdoor_c: float | None = Field(default=None, ge=-60, le=17)
    """Where on the curve, instead of `point`."""
    design_outdoor_c: float = Field(default=-22, ge=-60, le=5)
    """The outdoor temperature at the curve's design point."""
    floor_c: float | None = Field(default=None, ge=30, le=100)
    """The least supply temperature on the curve, kept for hot water. None by default."""
    approach_k: float | None = Field(default=None, ge=0, le=40)
    """How far the building's circuit runs below the curve at full load; it shrinks with the load.
    By default 10 on a curve whose supply is 95 °C or less, and 0 on a hotter one."""


class FluidInput(KeyGroup):
    density_kg_m3: float | None = Field(default=None, ge=700, le=1300)
    """Follows the temperature unless given."""
    heat_capacity_j_kgk: float | None = Field(default=None, ge=2000, le=5000)
    """Follows the temperature unless given."""
    conductivity_w_mk: float | None = Field(default=None, ge=0.2, le=1)
    """Follows the temperature unless given."""
    viscosity_m2_s: float | None = Field(default=None, ge=1e-7, le=1e-4)
    """Kinematic. Follows the temperature unless given."""
    expansion_per_k: float | None = Field(default=None, ge=0, le=0.003)
    """Follows the temperature unless given. 0 turns buoyancy off."""


class UnitInput(KeyGroup):
    arrangement: Arrangement = "parallel"
    """One coil inside the other (`parallel`), or the heating coil above the hot-water coil (`series`).
    In parallel a shorter heating coil lies at the top, and a shorter hot-water coil at the bottom."""
    shell: ShellInput = Field(default_factory=ShellInput)
    tank: TankInput | None = Field(default_factory=TankInput)
    """null makes the shell adiabatic."""
    water: CurveInput = Field(default_factory=CurveInput)
    primary: PrimaryInput = Field(default_factory=PrimaryInput)
    heating: HeatingInput = Field(default_factory=HeatingInput)
    hot_water: HotWaterInput = Field(default_factory=HotWaterInput)
    fluid: FluidInput = Field(default_factory=FluidInput)
    numerics: NumericsInput = Field(default_factory=NumericsInput)
