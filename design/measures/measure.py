"""What can be done to a section: where each measure applies, how it is built, and which prices it needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from heatmain.design.channel.case import ScreenPlace, Wrap
from heatmain.design.channel.catalogue import CATALOGUE, nearest_dn
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.from_keys import Keys
from heatmain.design.channel.insulated_pipes import COVER_EMISSIVITY
from heatmain.design.layings.section import UNDERGROUND, Laying, Section
from heatmain.design.measures.prices import MeasureKeys
from heatmain.design.network.inventory import Inventory

type MeasureKind = Literal[
    "foil",
    "insulation",
    "pipe_screen",
    "frame_screen",
    "wall_screen",
    "both_screens",
    "collector",
    "replacement",
]
type Obstacle = Literal["no_room", "no_price", "beyond_prices", "no_heat"]

COLLECTOR_GAP_MM = 50.0  # two diameters of a tube
TUBE_OD_MM = 25.0
_NEW_COVER_M = 0.8  # the least over a replacement pair
_SCREENS: dict[MeasureKind, tuple[ScreenPlace, ...]] = {
    "pipe_screen": ("pipe",),
    "frame_screen": ("frame",),
    "wall_screen": ("wall",),
    "both_screens": ("wall", "frame"),
    "collector": ("wall",),
}
_LAYINGS: dict[MeasureKind, tuple[Laying, ...]] = {
    "foil": ("channel", "air", "indoor"),
    "insulation": ("channel", "air", "indoor"),
    "replacement": ("channel", "air", "buried"),
}
_PRICES: dict[MeasureKind, tuple[str, ...]] = {
    "foil": ("foil_per_m2",),
    "insulation": ("insulation_per_m3",),
    "collector": ("screen_per_m2", "tube_per_m", "heat_pump_per_kw", "electricity_per_mwh"),
    "replacement": ("replacement_per_m",),
}


@dataclass(frozen=True)
class Measure:
    kind: MeasureKind
    built: MeasureKeys
    thickness_mm: float = 0.0  # of added insulation

    @property
    def name(self) -> str:
        return f"insulation_{self.thickness_mm:g}mm" if self.kind == "insulation" else self.kind

    @property
    def layings(self) -> tuple[Laying, ...]:
        return _LAYINGS.get(self.kind, ("channel",))

    @property
    def prices(self) -> tuple[str, ...]:
        """The keys of the price file that it needs, beside that of opening a channel."""
        return _PRICES.get(self.kind, ("screen_per_m2",))

    @property
    def screens(self) -> tuple[ScreenPlace, ...]:
        return _SCREENS.get(self.kind, ())

    @property
    def gap_mm(self) -> float:
        return COLLECTOR_GAP_MM if self.kind == "collector" else self.built.screen_gap_mm

    @property
    def wrap(self) -> Wrap | None:
        if self.kind not in ("foil", "insulation"):
            return None
        emissivity = self.built.foil_emissivity if self.kind == "foil" else COVER_EMISSIVITY
        return Wrap(self.thickness_mm, self.built.insulation_conductivity_w_mk, emissivity)

    @property
    def foil_key(self) -> str | None:
        """The condition of a solve that the foil's ageing changes."""
        return "screen_emissivity" if self.screens else "casing_emissivity" if self.kind == "foil" else None

    def put_in(self, channels: Channels) -> Channels:
        """The channels with its wrap or its screens. A collector's tubes are not among them."""
        if wrap := self.wrap:
            channels = channels.with_wrap(wrap.thickness_mm, wrap.conductivity_w_mk, wrap.emissivity)
        for place in self.screens:
            channels = channels.with_screen(place, self.gap_mm, self.built.foil_emissivity)
        return channels

    @property
    def study_keys(self) -> Keys:
        """The same as `put_in`, as the keys of a study."""
        keys: dict[str, float | str] = {}
        if wrap := self.wrap:
            keys["pipes.wrap.emissivity"] = wrap.emissivity
        if wrap and wrap.thickness_mm:
            keys["pipes.wrap.thickness_mm"] = wrap.thickness_mm
            keys["pipes.wrap.conductivity_w_mk"] = wrap.conductivity_w_mk
        for part, place in zip(("screen", "inner_screen"), self.screens, strict=False):
            keys |= {f"{part}.place": place, f"{part}.gap_mm": self.gap_mm}
            keys[f"{part}.emissivity"] = self.built.foil_emissivity
        return tuple(keys.items())


class LeftOut(NamedTuple):
    """A measure that a section's laying allows, but that could not be appraised."""

    section: int  # its place in the inventory
    measure: Measure
    obstacle: Obstacle
    detail: str = ""  # the duct's size, the missing key, or the DN


def all_measures(built: MeasureKeys) -> list[Measure]:
    return [
        Measure("foil", built),
        *(Measure("insulation", built, thickness) for thickness in sorted(set(built.insulation_mm))),
        *(Measure(kind, built) for kind in _SCREENS),
        Measure("replacement", built),
    ]


def replacements(inventory: Inventory, places: Sequence[int]) -> list[Section]:
    """The catalogue's foam pipes of the same sizes, hot-water pipes included, buried at the same depth.

    Pipes that come down from the air go into the soil of the network's first underground section.
    """
    underground, rows = [one for one in inventory.sections if one.laying in UNDERGROUND], []
    for section in (inventory.sections[place] for place in places):
        case, is_underground = section.case, section.laying in UNDERGROUND
        soil = (section if is_underground or not underground else underground[0]).case.soil
        dn = nearest_dn(case.pipes.steel_od_mm)
        return_dn = nearest_dn((case.return_pipe or case.pipes).steel_od_mm)
        least_depth_m = _NEW_COVER_M + CATALOGUE[max(dn, return_dn)].casing_od_mm[0] / 2000
        row = {
            "length_m": 1,
            "laying": "buried",
            "dn": dn,
            "pipes": case.pipes.count,
            "axis_depth_m": max(least_depth_m, case.duct.axis_depth_m * is_underground),
            "soil_conductivity_w_mk": soil.conductivity_w_mk,
            "soil_c": soil.temperature_c,
            "soil_heat_capacity_mj_m3k": soil.heat_capacity_mj_m3k,
            "heating_only": section.heating_only,
        }
        if return_dn != dn:
            row["return_dn"] = return_dn
        for name, pipe in zip(("hot_water", "circulation"), case.extra_pipes or (), strict=False):
            row |= {f"{name}_dn": nearest_dn(pipe.steel_od_mm), f"{name}_c": pipe.water_c}
        rows.append(row)
    return Inventory.of(rows).sections
