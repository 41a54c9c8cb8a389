"""What can be done to a section: where each measure applies, how it is built, and which prices it needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from heatmain.design.channel.case import ScreenPlace, Wrap
from heatmain.design.channel.catalogue import nearest_dn
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.from_keys import Keys
from heatmain.design.channel.insulated_pipes import COVER_EMISSIVITY
from heatmain.design.channel.resolve import DEFAULT_GAP_MM
from heatmain.design.core.units import Floats
from heatmain.design.layings.section import LayingName, Section
from heatmain.design.measures.prices import MeasureKeys, PriceList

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

TUBE_OD_MM = 25.0
OBSTACLES: dict[Obstacle, str] = {
    "no_room": "It does not fit in the duct of {detail} mm.",
    "no_price": "The price file lacks {detail}.",
    "beyond_prices": "The prices of replacement stop below DN{detail}.",
    "no_heat": "Tubes kept free of frost would take no heat here.",
}
_SCREENS: dict[MeasureKind, tuple[ScreenPlace, ...]] = {
    "pipe_screen": ("pipe",),
    "frame_screen": ("frame",),
    "wall_screen": ("wall",),
    "both_screens": ("wall", "frame"),
    "collector": ("wall",),
}
_LAYINGS: dict[MeasureKind, tuple[LayingName, ...]] = {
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
    tubes: int = 0  # behind its screen. A plan's `collector` has none until they are chosen for a section
    coldest_c: float = 0.0  # the tubes are never colder

    @property
    def name(self) -> str:
        return f"insulation_{self.thickness_mm:g}mm" if self.kind == "insulation" else self.kind

    @property
    def layings(self) -> tuple[LayingName, ...]:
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
        holds_tubes = self.kind == "collector" or (self.tubes and self.kind == "wall_screen")
        return 2 * TUBE_OD_MM if holds_tubes else self.built.screen_gap_mm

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

    def with_tubes(self, tubes: int, coldest_c: float) -> Self:
        return replace(self, tubes=tubes, coldest_c=coldest_c)

    def put_in(self, channels: Channels) -> Channels:
        """Those that lack the room for it are left out: see `Channels.fits`."""
        if wrap := self.wrap:
            channels = channels.with_wrap(wrap.thickness_mm, wrap.conductivity_w_mk, wrap.emissivity)
        for place in self.screens:
            channels = channels.with_screen(place, self.gap_mm, self.built.foil_emissivity)
        return channels.with_collector(self.tubes, TUBE_OD_MM, self.coldest_c) if self.tubes else channels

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
        if self.tubes:
            keys |= {"collector.tubes": self.tubes, "collector.od_mm": TUBE_OD_MM}
        return tuple(keys.items())

    def cost_per_m(
        self, prices: PriceList, sections: Sequence[Section], channels: Channels | None = None
    ) -> Floats:
        """Without the opening of a channel, and without a heat pump. A screen needs the `channels` that have
        it.

        Foil covers pi D of each pipe, and insulation of thickness s fills pi s (D + s). In a replacement each
        pipe costs half the price of a pair of its size, and a lone supply pipe counts as a pair.
        """
        if self.kind == "replacement":
            sizes, pair_prices = np.array(sorted((prices.replacement_per_m or {}).items())).T
            laid = ((one.pipes[0],) * (2 - one.pair) + one.pipes for one in sections)
            dns = ([nearest_dn(pipe.steel_od_mm) for pipe in pipes] for pipes in laid)
            return np.array([np.interp(own, sizes, pair_prices).sum() / 2 for own in dns])
        if self.screens:
            assert channels is not None
            return screen_cost_per_m(prices, channels.screen_area_m2_m, self.tubes)
        thickness_m = self.thickness_mm / 1000
        girth_m = np.pi * np.array(
            [sum(pipe.outer_od_mm / 1000 + thickness_m for pipe in one.pipes) for one in sections]
        )
        if self.kind == "foil":
            return (prices.foil_per_m2 or 0.0) * girth_m
        return (prices.insulation_per_m3 or 0.0) * thickness_m * girth_m


def screen_cost_per_m(prices: PriceList, area_m2_m: Any, tubes: Any = 0) -> Any:
    return (prices.screen_per_m2 or 0.0) * area_m2_m + (prices.tube_per_m or 0.0) * tubes


def describe_gap(gap_mm: float) -> str:
    """The same words wherever a screen is valued, since the released defaults differ."""
    return (
        f"A screen with no tubes stands {gap_mm:g} mm from the wall or the pipes, and its saving depends on "
        f"that. By default `network` and a study take {DEFAULT_GAP_MM:g} mm (--screen-gap-mm, "
        f"screen.gap_mm), and `plan` takes {MeasureKeys().screen_gap_mm:g} mm (measures.screen_gap_mm). "
        "It is taken as sealed. With ordinary joints it saves up to a third less, and with bad ones far less."
    )


class LeftOut(NamedTuple):
    """A measure that a section's laying allows, but that could not be appraised."""

    section: int  # its index in the inventory
    measure: Measure
    obstacle: Obstacle
    detail: str = ""  # the duct's size, the missing key, or the DN

    @property
    def reason(self) -> str:
        return OBSTACLES[self.obstacle].format(detail=self.detail)


def all_measures(built: MeasureKeys) -> list[Measure]:
    return [
        Measure("foil", built),
        *(Measure("insulation", built, thickness) for thickness in sorted(set(built.insulation_mm))),
        *(Measure(kind, built) for kind in _SCREENS),
        Measure("replacement", built),
    ]
