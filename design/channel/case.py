"""A channel with every value filled in. Its fields are study keys, so a stored case reads back as input.

A field that a stored case may lack defaults to None, which leaves the case's name as it was.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from heatmain.design.core.insulation import MATERIALS, Conductivity, layer_resistance_mk_w

type ScreenPlace = Literal["wall", "pipe", "frame"]
type Opening = float | Literal["all"]
type Closure = Literal["standard", "less_mixing", "more_mixing"]

MOST_EXTRA_PIPES = 4
EXTRA_PIPE_NAMES = tuple(f"extra_{number}" for number in range(1, MOST_EXTRA_PIPES + 1))
SOIL_HEAT_CAPACITY_MJ_M3K = 2.6
SIDES = ("bottom", "right", "top", "left")  # anticlockwise
FROST_W_MK = 0.2  # at 200 kg/m³: 0.22 by Yonko and Sepsy (1967), 0.20 by Lee et al. (1997)
FROST_EMISSIVITY = 0.97  # assumed, as for ice


@dataclass(frozen=True)
class Wrap:
    """A layer over the old insulation, or over bare steel. With no thickness it is foil alone."""

    thickness_mm: float
    conductivity_w_mk: float
    emissivity: float


@dataclass(frozen=True)
class Pipes:
    """The supply pipe, the return unless that is described apart, and where the two lie."""

    count: int
    steel_od_mm: float
    insulation_od_mm: float  # the steel's if it is bare
    insulation_conductivity_w_mk: float | None  # None where a material is named
    emissivity: float
    spacing_mm: float | None  # None for one pipe
    axis_height_mm: float
    offset_mm: float | None = None
    insulation: str | None = None
    condition_factor: float | None = None
    wrap: Wrap | None = None


@dataclass(frozen=True)
class InsulatedPipe:
    """A pipe's size and what covers it."""

    steel_od_mm: float
    insulation_od_mm: float
    insulation_conductivity_w_mk: float | None
    insulation: str | None
    condition_factor: float
    emissivity: float
    wrap: Wrap | None


@dataclass(frozen=True)
class ExtraPipe(InsulatedPipe):
    water_c: float
    position_mm: tuple[float, float]


class Pipe(NamedTuple):
    """Any one of a channel's pipes, with its water and its place from the duct's centre."""

    name: str  # supply, return, extra_1 to extra_4
    steel_od_mm: float
    insulation_od_mm: float  # the steel's if it is bare
    conductivity: Conductivity  # of the insulation, in its present condition
    wrap: Wrap | None
    emissivity: float  # of the outermost face
    water_c: float
    x_mm: float
    y_mm: float

    @property
    def outer_od_mm(self) -> float:
        return self.insulation_od_mm + (2 * self.wrap.thickness_mm if self.wrap else 0.0)

    def resistance_mk_w(self, water_c: Any = None) -> Any:
        """From the steel to the outermost face, in m K/W, at its own water's temperature or at others."""
        conductivity = self.conductivity.at(self.water_c if water_c is None else water_c)
        old = layer_resistance_mk_w(self.steel_od_mm, self.insulation_od_mm, conductivity)
        if self.wrap is None:
            return old
        return old + layer_resistance_mk_w(
            self.insulation_od_mm, self.outer_od_mm, self.wrap.conductivity_w_mk
        )


@dataclass(frozen=True)
class Duct:
    width_mm: float
    height_mm: float
    wall_mm: float
    axis_depth_m: float
    conductivity_w_mk: float
    emissivity: float


@dataclass(frozen=True)
class Soil:
    conductivity_w_mk: float
    temperature_c: float
    half_width_m: float
    bottom_depth_m: float
    heat_capacity_mj_m3k: float | None = None  # None for the default

    @property
    def heat_capacity_j_m3k(self) -> float:
        return 1e6 * (self.heat_capacity_mj_m3k or SOIL_HEAT_CAPACITY_MJ_M3K)


@dataclass(frozen=True)
class Air:
    """A property left at None follows the temperature."""

    conductivity_w_mk: float | None
    viscosity_m2_s: float | None
    prandtl: float | None
    expansion_per_k: float | None


@dataclass(frozen=True)
class Water:
    supply_c: float
    return_c: float | None  # None for one pipe


@dataclass(frozen=True)
class Openings:
    """The width of a lengthwise opening in the middle of each side, or None where it is closed."""

    top: Opening | None = None
    bottom: Opening | None = None
    left: Opening | None = None
    right: Opening | None = None

    @property
    def widths_m(self) -> tuple[float, ...]:
        """In the order of SIDES. A whole side is infinitely wide."""
        each = (getattr(self, side) or 0.0 for side in SIDES)
        return tuple(math.inf if one == "all" else one / 1000 for one in each)


@dataclass(frozen=True)
class Screen:
    place: ScreenPlace
    gap_mm: float
    thickness_mm: float
    emissivity: float
    conductivity_w_mk: float
    openings_mm: Openings | None = None  # None if it is sealed


@dataclass(frozen=True)
class Collector:
    """Exactly one of `temperature_c`, `uptake_share` and `neutral` is set."""

    od_mm: float
    emissivity: float
    positions_mm: tuple[tuple[float, float], ...]
    temperature_c: float | None
    uptake_share: float | None
    neutral: bool
    frost_mm: float | None = None  # None, with its conductivity, on clean tubes
    frost_conductivity_w_mk: float | None = None


@dataclass(frozen=True)
class Numerics:
    mesh_refinement: float
    closure: Closure


@dataclass(frozen=True)
class Channel:
    pipes: Pipes
    duct: Duct
    soil: Soil
    air: Air
    water: Water
    screen: Screen | None
    collector: Collector | None
    numerics: Numerics
    return_pipe: InsulatedPipe | None = None  # None if it is like the supply
    extra_pipes: tuple[ExtraPipe, ...] | None = None
    inner_screen: Screen | None = None

    @cached_property
    def all_pipes(self) -> tuple[Pipe, ...]:
        """The supply, the return if there is one, and the extra pipes: one to six in all."""
        pair, water = self.pipes, self.water
        x_mm, y_mm = pair.offset_mm or 0.0, pair.axis_height_mm - self.duct.height_mm / 2
        reach_mm = (pair.spacing_mm or 0.0) / 2
        pipes = [placed_pipe("supply", pair, water.supply_c, x_mm - reach_mm, y_mm)]
        if pair.count == 2:
            assert water.return_c is not None
            pipes.append(
                placed_pipe("return", self.return_pipe or pair, water.return_c, x_mm + reach_mm, y_mm)
            )
        for name, extra in zip(EXTRA_PIPE_NAMES, self.extra_pipes or (), strict=False):
            pipes.append(placed_pipe(name, extra, extra.water_c, *extra.position_mm))
        return tuple(pipes)

    def bare(self) -> "Channel":
        """The same channel with no screen and no collector. A wrap belongs to its pipe, and stays."""
        return replace(self, screen=None, inner_screen=None, collector=None)

    def wrapped(self, wrap: Wrap | None) -> "Channel":
        """The same channel with this wrap, or none, on every pipe. `check_fit` says if there is room."""
        return replace(
            self,
            pipes=replace(self.pipes, wrap=wrap),
            return_pipe=self.return_pipe and replace(self.return_pipe, wrap=wrap),
            extra_pipes=self.extra_pipes and tuple(replace(pipe, wrap=wrap) for pipe in self.extra_pipes),
        )

    @property
    def needs_bare_loss(self) -> bool:
        """Whether the tubes' temperature is to be found from the unscreened channel's loss."""
        return self.collector is not None and self.collector.temperature_c is None


def placed_pipe(name: str, built: Pipes | InsulatedPipe, water_c: float, x_mm: float, y_mm: float) -> Pipe:
    if built.insulation_conductivity_w_mk is not None:
        sound = Conductivity(built.insulation_conductivity_w_mk)
    else:
        assert built.insulation is not None
        sound = MATERIALS[built.insulation]
    conductivity, emissivity = sound.times(built.condition_factor or 1.0), (built.wrap or built).emissivity
    return Pipe(
        name,
        built.steel_od_mm,
        built.insulation_od_mm,
        conductivity,
        built.wrap,
        emissivity,
        water_c,
        x_mm,
        y_mm,
    )
