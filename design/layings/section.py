"""One cross-section of a network, in any of the four layings."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self, get_args

from heatmain.design.channel.case import Channel, InsulatedPipe, Pipe, Pipes, Wrap

type LayingName = Literal["channel", "buried", "air", "indoor"]

LAYINGS: tuple[LayingName, ...] = get_args(LayingName.__value__)
UNDERGROUND: tuple[LayingName, ...] = ("channel", "buried")
USUAL_WIND_M_S = 4.0  # assumed: about a winter's mean on Ukraine's plain
BASEMENT_C = 15.0  # as Method 278 takes it


class Burial(NamedTuple):
    """Where a duct, or a row of buried pipes, lies. The fields are columns of an inventory."""

    axis_depth_m: float
    soil_conductivity_w_mk: float
    soil_c: float
    soil_heat_capacity_mj_m3k: float


@dataclass(frozen=True)
class Section:
    laying: LayingName
    supply: Pipes | InsulatedPipe  # its size, material and condition, as they were stated
    pipes: tuple[Pipe, ...]  # the supply, any return, and any hot-water pipes
    pair: int  # how many of them carry the heating water: 1 or 2
    burial: Burial | None = None  # None above the ground
    channel: Channel | None = None  # None in the other layings
    wind_m_s: float = USUAL_WIND_M_S
    indoor_c: float = BASEMENT_C
    heating_only: bool = False  # whether the pair rests outside the heating season, though the network runs

    @property
    def is_insulated(self) -> bool:
        return self.supply.insulation_od_mm > self.supply.steel_od_mm

    @property
    def condition_factor(self) -> float:
        return self.supply.condition_factor or 1.0

    def around_c(self, outdoor_c: float) -> float:
        """What its pipes lose their heat to: the undisturbed soil, the room or the outdoor air."""
        if self.burial:
            return self.burial.soil_c
        return self.indoor_c if self.laying == "indoor" else outdoor_c

    def wrapped(self, wrap: Wrap) -> Self:
        """With this wrap on every pipe."""
        pipes = tuple(pipe._replace(wrap=wrap, emissivity=wrap.emissivity) for pipe in self.pipes)
        return replace(self, pipes=pipes, channel=self.channel and self.channel.wrapped(wrap))
