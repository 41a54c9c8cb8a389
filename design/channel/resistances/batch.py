"""Many channels of one construction as columns of numbers, in metres, for the vectorised 1-D methods.

The last axis of a column runs over the channels. An axis before it, or a last axis of one, holds states.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from heatmain.design.channel.case import FROST_EMISSIVITY, Channel, Openings, ScreenPlace
from heatmain.design.channel.resistances.bodies import Boxes, Cylinders
from heatmain.design.channel.resistances.tubes import Frost, Tubes
from heatmain.design.core.insulation import ASSUMED_SURFACE_C
from heatmain.design.core.units import Floats, Indices

USUAL_FILM_W_M2K = 5.0

type Aim = Literal["temperature", "share", "neutral", "permitted"]
"""What sets the tubes' temperature. `permitted` is the coldest that keeps both conditions of sizing,
but no colder than the tubes' own `temperature_c`."""


class Construction(NamedTuple):
    """What decides the links of a channel's network."""

    pipes: int  # of the heating circuit: 1 or 2
    screen: ScreenPlace | None
    aim: Aim | None
    extra_pipes: int = 0
    inner_screen: ScreenPlace | None = None
    is_open: bool = False  # whether any screen has an opening
    has_frost: bool = False

    @classmethod
    def of(cls, case: Channel) -> Self:
        aim: Aim | None = None
        if tubes := case.collector:
            aim = "neutral" if tubes.neutral else "share" if tubes.temperature_c is None else "temperature"
        screen, inner = (part.place if part else None for part in (case.screen, case.inner_screen))
        is_open = any(part and part.openings_mm for part in (case.screen, case.inner_screen))
        has_frost = bool(tubes and tubes.frost_mm)
        return cls(case.pipes.count, screen, aim, len(case.extra_pipes or ()), inner, is_open, has_frost)

    @property
    def name(self) -> str:
        screen = "double" if self.inner_screen else self.screen
        if screen:
            return f"{'open ' * self.is_open}{screen} screen{' and collector' * bool(self.aim)}"
        return "collector" if self.aim else "bare"

    @property
    def waters(self) -> list[str]:
        """The pipes' names, which are those of their waters' nodes."""
        return ["supply", "return"][: self.pipes] + [f"extra {n + 1}" for n in range(self.extra_pipes)]


def layer_resistance(inner: Floats, outer: Floats, conductivity: Floats) -> Floats:
    """Of a round layer between two diameters, in m K/W."""
    return np.log(outer / inner) / (2 * np.pi * conductivity)


@dataclass(frozen=True)
class PipeColumns:
    """One pipe of each channel."""

    steel: Floats
    insulation: Floats  # outer diameter; the steel's where it is bare
    casing: Floats  # outer diameter, with any wrap
    x: Floats
    y: Floats
    emissivity: Floats
    k0: Floats  # the insulation's Conductivity
    slope: Floats
    wrap_resistance: Floats

    def conductivity(self, water_c: Floats) -> Floats:
        return self.k0 + self.slope * (water_c + ASSUMED_SURFACE_C) / 2 if self.slope.any() else self.k0

    def resistance(self, water_c: Floats) -> Floats:
        """From the steel to the casing, in m K/W."""
        return (
            layer_resistance(self.steel, self.insulation, self.conductivity(water_c)) + self.wrap_resistance
        )


@dataclass(frozen=True)
class SheetColumns:
    gap: Floats
    thickness: Floats
    emissivity: Floats
    conductivity: Floats
    openings: tuple[Floats, ...] | None = None  # widths by SIDES, infinite for a whole side


@dataclass(frozen=True)
class ChannelBatch:
    """NaN stands for a key that is not set."""

    kind: Construction
    pipes: tuple[PipeColumns, ...]
    screen: SheetColumns | None
    inner_screen: SheetColumns | None
    tubes: Tubes | None
    supply_c: Floats
    return_c: Floats
    extra_c: tuple[Floats, ...]
    width: Floats
    height: Floats
    wall: Floats
    depth: Floats
    concrete_k: Floats
    wall_emissivity: Floats
    soil_k: Floats
    soil_c: Floats
    soil_half_width: Floats
    soil_depth: Floats
    soil_heat_capacity: Floats
    air_k: Floats
    air_viscosity: Floats
    air_prandtl: Floats
    air_expansion: Floats
    heating_on: Any = True  # where False, the supply and the return carry no heat

    def __len__(self) -> int:
        return len(self.width)

    def bare(self) -> Self:
        kind = self.kind._replace(screen=None, aim=None, inner_screen=None, is_open=False, has_frost=False)
        return replace(self, kind=kind, screen=None, inner_screen=None, tubes=None)

    def select(self, indices: Indices | slice) -> Self:
        """Some of the channels."""
        return _selected(self, indices)

    def aimed(self, aim: Aim) -> Self:
        return replace(self, kind=self.kind._replace(aim=aim))

    @property
    def waters_c(self) -> list[Floats]:
        return [*(self.supply_c, self.return_c)[: self.kind.pipes], *self.extra_c]

    @cached_property
    def resistances(self) -> list[Floats]:
        """Of each pipe, from its steel to its casing."""
        return [pipe.resistance(water_c) for pipe, water_c in zip(self.pipes, self.waters_c, strict=True)]

    @cached_property
    def evenness(self) -> list[Floats]:
        """1 for bare steel, which has one temperature all round, and near 0 on good insulation."""
        each = zip(self.pipes, self.resistances, strict=True)
        return [1 / (1 + USUAL_FILM_W_M2K * np.pi * pipe.casing * resistance) for pipe, resistance in each]

    @property
    def has_bare_steel(self) -> Any:
        return np.any([pipe.insulation == pipe.steel for pipe in self.pipes], axis=0)

    @property
    def soil_cover(self) -> Floats:
        """Of the soil over the concrete."""
        return self.depth - self.height / 2 - self.wall

    @cached_property
    def duct(self) -> Boxes:
        return Boxes.centred(self.width, self.height)

    @cached_property
    def casings(self) -> Cylinders:
        return Cylinders(
            *(np.array([getattr(pipe, name) for pipe in self.pipes]) for name in ("x", "y", "casing"))
        )

    @cached_property
    def rings(self) -> Cylinders:
        """The inner faces of rings at the cover's gap."""
        assert self.cover
        return self.casings.grown(self.cover[1].gap)

    @property
    def wall_screen(self) -> SheetColumns | None:
        return self.screen if self.kind.screen == "wall" else None

    @property
    def cover(self) -> tuple[ScreenPlace, SheetColumns] | None:
        """The rings or the frame round the pipes, alone or inside a wall screen."""
        place, sheet = self.kind.inner_screen or self.kind.screen, self.inner_screen or self.screen
        return (place, sheet) if place and place != "wall" and sheet else None


def _selected(part: Any, indices: Indices | slice) -> Any:
    if isinstance(part, np.ndarray):
        shared_by_all = part.ndim == 0 or (part.ndim > 1 and part.shape[-1] == 1)
        return part if shared_by_all else part[..., indices]
    if is_dataclass(part) and not isinstance(part, type):
        return replace(
            part, **{one.name: _selected(getattr(part, one.name), indices) for one in fields(part)}
        )
    return tuple(_selected(one, indices) for one in part) if type(part) is tuple else part


_CHANNEL_KEYS = {
    "supply_c": "water.supply_c",
    "return_c": "water.return_c",
    "width": "duct.width_mm",
    "height": "duct.height_mm",
    "wall": "duct.wall_mm",
    "depth": "duct.axis_depth_m",
    "concrete_k": "duct.conductivity_w_mk",
    "wall_emissivity": "duct.emissivity",
    "soil_k": "soil.conductivity_w_mk",
    "soil_c": "soil.temperature_c",
    "soil_half_width": "soil.half_width_m",
    "soil_depth": "soil.bottom_depth_m",
    "soil_heat_capacity": "soil.heat_capacity_j_m3k",
    "air_k": "air.conductivity_w_mk",
    "air_viscosity": "air.viscosity_m2_s",
    "air_prandtl": "air.prandtl",
    "air_expansion": "air.expansion_per_k",
}
_PIPE_KEYS = {
    "steel": "steel_od_mm",
    "insulation": "insulation_od_mm",
    "casing": "outer_od_mm",
    "x": "x_mm",
    "y": "y_mm",
    "emissivity": "emissivity",
    "k0": "conductivity.k0_w_mk",
    "slope": "conductivity.slope_w_mk2",
}
_SHEET_KEYS = {
    "gap": "gap_mm",
    "thickness": "thickness_mm",
    "emissivity": "emissivity",
    "conductivity": "conductivity_w_mk",
}
_TUBE_KEYS = {
    "diameter": "od_mm",
    "emissivity": "emissivity",
    "temperature_c": "temperature_c",
    "uptake_share": "uptake_share",
}
_FROST_KEYS = {"thickness": "frost_mm", "conductivity": "frost_conductivity_w_mk"}


def by_kind(cases: Sequence[Channel]) -> list[tuple[Indices, ChannelBatch]]:
    """The cases of each construction as columns, with their indices in `cases`."""
    indices = defaultdict(list)
    for index, case in enumerate(cases):
        indices[Construction.of(case)].append(index)
    return [(np.array(found), _batch(kind, [cases[i] for i in found])) for kind, found in indices.items()]


def _batch(kind: Construction, cases: Sequence[Channel]) -> ChannelBatch:
    by_pipe = list(zip(*(case.all_pipes for case in cases), strict=True))
    screen, inner_screen = (
        _sheet_columns([getattr(case, part) for case in cases], kind.is_open) if getattr(kind, part) else None
        for part in ("screen", "inner_screen")
    )
    return ChannelBatch(
        kind,
        pipes=tuple(map(_pipe_columns, by_pipe)),
        screen=screen,
        inner_screen=inner_screen,
        tubes=_tubes([case.collector for case in cases]) if kind.aim else None,
        extra_c=tuple(np.array([pipe.water_c for pipe in pipes], float) for pipes in by_pipe[kind.pipes :]),
        **_columns(cases, _CHANNEL_KEYS),
    )


def _columns(parts: Sequence[Any], keys: Mapping[str, str]) -> dict[str, Any]:
    table = np.array(list(map(attrgetter(*keys.values()), parts)), float)
    return {
        name: column / (1000 if key.endswith("_mm") else 1)
        for (name, key), column in zip(keys.items(), table.T, strict=True)
    }


def _pipe_columns(pipes: Sequence[Any]) -> PipeColumns:
    columns = _columns(pipes, _PIPE_KEYS)
    wrap_k = np.array([pipe.wrap.conductivity_w_mk if pipe.wrap else 1.0 for pipe in pipes])
    return PipeColumns(
        **columns, wrap_resistance=layer_resistance(columns["insulation"], columns["casing"], wrap_k)
    )


def _sheet_columns(screens: Sequence[Any], is_open: bool) -> SheetColumns:
    widths = np.array([(one.openings_mm or Openings()).widths_m for one in screens]).T if is_open else None
    return SheetColumns(**_columns(screens, _SHEET_KEYS), openings=None if widths is None else tuple(widths))


def _tubes(collectors: Sequence[Any]) -> Tubes:
    positions_mm = np.full((len(collectors), max(len(one.positions_mm) for one in collectors), 2), np.nan)
    for row, collector in zip(positions_mm, collectors, strict=True):
        row[: len(collector.positions_mm)] = collector.positions_mm
    x, y = positions_mm.T / 1000
    clean = Tubes(x, y, **_columns(collectors, _TUBE_KEYS))
    if not collectors[0].frost_mm:
        return clean
    thickness, conductivity = _columns(collectors, _FROST_KEYS).values()
    outer = clean.diameter + 2 * thickness
    return replace(
        clean,
        diameter=outer,
        emissivity=0 * outer + FROST_EMISSIVITY,
        frost=Frost(thickness, conductivity, layer_resistance(clean.diameter, outer, conductivity)),
    )
