"""The keys of a channel in a study file, with their defaults and limits."""

from typing import Annotated, Literal

from pydantic import Field

from heatmain.design.channel.case import (
    FROST_W_MK,
    MOST_EXTRA_PIPES,
    SOIL_HEAT_CAPACITY_MJ_M3K,
    Closure,
    ScreenPlace,
)
from heatmain.design.channel.workmanship import Workmanship
from heatmain.design.core.insulation import NEW_FOAM
from heatmain.design.core.key_group import KeyGroup

Emissivity = Annotated[float, Field(ge=0.01, le=1)]
WaterC = Annotated[float, Field(ge=0, le=250)]
OpeningMm = Annotated[float, Field(ge=0, le=6000)] | Literal["all"] | None


class WrapInput(KeyGroup):
    thickness_mm: float = Field(default=0, ge=0, le=500)
    """Of the new insulation. 0, or anything up to 0.5, is foil alone."""
    conductivity_w_mk: float = Field(default=0.04, ge=0.005, le=2)
    """Of the new insulation. The condition factor does not apply to it. Write 0.045 to match the plan
    and the findings: the default is kept so that stored studies give the same figures."""
    emissivity: Emissivity | None = None
    """Of its outer face. By default 0.15 for foil alone, and 0.8 for new insulation."""


class PipeInput(KeyGroup):
    dn: int | None = None
    """Catalogue size, 25 to 1400. The supply is DN200 unless diameters are given."""
    casing_type: Literal[1, 2] = 1
    """The catalogue's standard (1) or thicker (2) insulation."""
    steel_od_mm: float | None = Field(default=None, ge=15, le=1500)
    """Outer diameter of the steel, instead of `dn`. It is taken to be at the water's temperature."""
    insulation_od_mm: float | None = Field(default=None, ge=15, le=2500)
    """Outer diameter of the insulation's casing. From the catalogue by default."""
    insulation_thickness_mm: float | None = Field(default=None, ge=0, le=500)
    """Instead of `insulation_od_mm`. 0 is bare steel."""
    insulation: str | None = None
    """A material's name, such as mineral_wool or none. Its conductivity follows the water's temperature.
    polyurethane is old foam: that of today's pre-insulated pipes is polyurethane_new."""
    insulation_conductivity_w_mk: float | None = Field(default=NEW_FOAM.k0_w_mk, ge=0.005, le=2)
    """Instead of `insulation`. New polyurethane foam by default."""
    condition_factor: float | None = Field(default=None, ge=0.5, le=200)
    """Multiplies the conductivity: 1 (the default) if sound, 1.5 if damp, 2.25 if wet, 3.75 if soaked."""
    emissivity: Emissivity = 0.8
    """Of the casing, or of bare steel."""
    wrap: WrapInput | None = None
    """New insulation or foil over the old insulation. It goes on every pipe that does not give its own
    `wrap`, or `wrap: null`. The pipes stay where they were."""


class ExtraPipeInput(PipeInput):
    water_c: WaterC
    """Its water's temperature, which no curve changes."""
    position_mm: tuple[float, float] | None = None
    """[x, y] of its axis from the duct's centre. By default beside the pair, or where there is room."""


class PipesInput(PipeInput):
    count: Literal[1, 2] = 2
    """Two pipes, supply on the left and return on the right, or the supply alone."""
    spacing_mm: float | None = Field(default=None, gt=0, le=6000)
    """Between the two axes. By default 200 mm stay clear, or a third of the spare width if that is less."""
    axis_height_mm: float | None = Field(default=None, gt=0, le=4000)
    """Above the floor. By default 120 mm stay clear, or half the spare height if that is less."""
    offset_mm: float | None = Field(default=None, ge=-3000, le=3000)
    """The pair's midpoint, to the right of the duct's centre. 0, unless extra pipes are placed beside it."""


class DuctInput(KeyGroup):
    width_mm: float | None = Field(default=None, ge=100, le=6000)
    """Inner width. By default the catalogue's for a pair of these pipes, and more for extra ones."""
    height_mm: float | None = Field(default=None, ge=100, le=4000)
    """Inner height. From the catalogue by default."""
    wall_mm: float = Field(default=100, ge=10, le=1000)
    """Thickness of walls, roof and floor."""
    axis_depth_m: float = Field(default=1.6, gt=0, le=30)
    """Depth of the duct's centre."""
    conductivity_w_mk: float = Field(default=1.8, ge=0.02, le=10)
    """Reinforced concrete by default."""
    emissivity: Emissivity = 0.9
    """Of the inner face."""


class SoilInput(KeyGroup):
    conductivity_w_mk: float = Field(default=1.86, ge=0.1, le=6)
    """Loam by default. Dry, moist and wet sand: 1.10, 1.92, 2.44; clay: 1.74, 2.56, 2.67."""
    temperature_c: float = Field(default=3.35, ge=-30, le=45)
    """Undisturbed temperature, held on all four edges of the soil box, the ground surface among them."""
    half_width_m: float | None = Field(default=None, gt=0, le=500)
    """Half the width of the soil box. By default five times the duct's depth, and at least 8 m."""
    bottom_depth_m: float | None = Field(default=None, gt=0, le=500)
    """Depth of the soil box. By default 6.25 times the duct's depth, and at least 10 m."""
    heat_capacity_mj_m3k: float | None = Field(default=SOIL_HEAT_CAPACITY_MJ_M3K, ge=0.5, le=5)
    """Of a cubic metre. Only `--year` uses it."""


class AirInput(KeyGroup):
    conductivity_w_mk: float | None = Field(default=None, ge=0.01, le=0.1)
    """Follows the temperature unless given."""
    viscosity_m2_s: float | None = Field(default=None, ge=5e-6, le=1e-4)
    """Kinematic. Follows the temperature unless given."""
    prandtl: float | None = Field(default=None, ge=0.5, le=1.2)
    """Follows the temperature unless given."""
    expansion_per_k: float | None = Field(default=None, ge=0, le=0.006)
    """1/T unless given. 0 keeps the air still."""


class WaterInput(KeyGroup):
    supply_c: WaterC | None = None
    """Instead of a curve."""
    return_c: WaterC | None = None
    """Goes with `supply_c`; one pipe needs none."""
    curve: str | None = None
    """Design supply/return, such as 95/70. 150/70 unless temperatures are given."""
    point: Literal["design", "season_edge"] | None = None
    """Where on the curve: its design point (the default), or +8 °C outdoors."""
    outdoor_c: float | None = Field(default=None, ge=-60, le=18)
    """Where on the curve, instead of `point`. Below the design temperature the water stays at design."""
    design_outdoor_c: float = Field(default=-22, ge=-60, le=5)
    """The outdoor temperature at the curve's design point."""
    floor_c: float | None = Field(default=None, ge=30, le=100)
    """The least supply temperature on the curve, kept for hot water. None by default."""


class OpeningsInput(KeyGroup):
    top: OpeningMm = None
    """The width of an opening along the middle of the top: 0, 2 mm or more, or `all` to leave the side out.
    A ring's side is a quarter of it, and the width is measured round the ring."""
    bottom: OpeningMm = None
    """The same in the bottom."""
    left: OpeningMm = None
    """The same on the supply's side."""
    right: OpeningMm = None
    """The same on the return's side."""


class ScreenInput(KeyGroup):
    place: ScreenPlace = "wall"
    """A box along the walls, a ring round each pipe, or one box round all the pipes."""
    gap_mm: float | None = Field(default=None, ge=2, le=500)
    """From the walls (`wall`) or the casings. 8 by default; two tube diameters if tubes lie in the gap."""
    thickness_mm: float = Field(default=0.5, ge=0.01, le=50)
    """Of the sheet."""
    emissivity: Emissivity = 0.15
    """Of both faces. Weathered aluminium by default."""
    conductivity_w_mk: float = Field(default=204, ge=0.01, le=450)
    """Aluminium by default."""
    workmanship: Workmanship | None = None
    """Assumed openings of a built screen: good has a 20 mm drain in the bottom, ordinary also 5 mm in the
    top, and bad no bottom and 20 mm in the top."""
    openings_mm: OpeningsInput | None = None
    """They overrule the workmanship's, side by side. With neither key the screen is sealed, which no built
    one is. `inner_screen` takes the same keys."""


class InnerScreenInput(ScreenInput):
    place: Literal["pipe", "frame"] = "frame"
    """One box round all the pipes, or a ring round each."""
    gap_mm: float | None = Field(default=None, ge=2, le=500)
    """From the casings. 8 by default."""


class CollectorInput(KeyGroup):
    od_mm: float = Field(default=25, ge=6, le=200)
    """Outer diameter of each tube."""
    emissivity: Emissivity = 0.96
    """Of the tubes."""
    tubes: int | None = Field(default=None, ge=1, le=60)
    """So many tubes, spread evenly along the side walls and the roof. 6 unless positions are given."""
    positions_mm: tuple[tuple[float, float], ...] | None = Field(default=None, min_length=1, max_length=60)
    """[x, y] of each tube from the duct's centre, x to the right and y upward."""
    temperature_c: float | None = Field(default=None, ge=-60, le=150)
    """Of the tubes' surface. The soil's, unless one of the next two keys is given."""
    uptake_share: float | None = Field(default=None, ge=0, le=2)
    """Find the tube temperature at which the tubes take this share of the unscreened channel's loss."""
    neutral: bool = False
    """Find the tube temperature at which the pipes lose exactly what they lose in the unscreened channel."""
    frost_mm: float | None = Field(default=0, ge=0, le=100)
    """An even layer of frost on every tube. Tubes and a screen that are not placed by hand stay where they
    would be without it, unless it needs more room."""
    frost_conductivity_w_mk: float | None = Field(default=FROST_W_MK, ge=0.03, le=2.5)
    """Frost of 200 kg/m³ by default. Fresh hoar has about 0.1, and solid ice 2.2."""


class NumericsInput(KeyGroup):
    mesh_refinement: float = Field(default=1, ge=0.5, le=5)
    """Divides every cell size. The unknowns grow with its square."""
    closure: Closure = "standard"
    """How strongly turbulence mixes the air. The other two bracket the standard one."""
    error_estimate: bool = False
    """Also solve on two finer meshes and with both other closures, and report the errors."""


class ChannelInput(KeyGroup):
    pipes: PipesInput = Field(default_factory=PipesInput)
    return_pipe: PipeInput | None = None
    """Where the return differs from the supply. What is not given here is as under `pipes`, but a pipe that
    names its own material or conductivity does not take the supply's condition factor."""
    extra_pipes: tuple[ExtraPipeInput, ...] | None = Field(default=None, max_length=MOST_EXTRA_PIPES)
    """A list of up to four more pipes. Each needs a size and `water_c`, and takes the rest from `pipes` as
    the return does."""
    duct: DuctInput = Field(default_factory=DuctInput)
    soil: SoilInput = Field(default_factory=SoilInput)
    air: AirInput = Field(default_factory=AirInput)
    water: WaterInput = Field(default_factory=WaterInput)
    screen: ScreenInput | None = None
    inner_screen: InnerScreenInput | None = None
    """A second screen, inside a `wall` screen. There is none unless it is given."""
    collector: CollectorInput | None = None
    numerics: NumericsInput = Field(default_factory=NumericsInput)
