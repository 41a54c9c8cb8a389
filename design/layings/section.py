"""One cross-section of a network, in any of the four layings."""

from dataclasses import dataclass
from typing import Literal, get_args

from heatmain.design.channel.case import Channel

type Laying = Literal["channel", "buried", "air", "indoor"]

LAYINGS: tuple[Laying, ...] = get_args(Laying.__value__)
UNDERGROUND: tuple[Laying, ...] = ("channel", "buried")
USUAL_WIND_M_S = 4.0  # assumed: about a winter's mean on Ukraine's plain
BASEMENT_C = 15.0  # as Method 278 takes it


@dataclass(frozen=True)
class Section:
    """`case` holds the pipes and the soil in every laying.

    Outside a channel its duct is nominal. For buried pipes `duct.axis_depth_m` is the depth of their axes.
    """

    laying: Laying
    case: Channel
    wind_m_s: float = USUAL_WIND_M_S
    indoor_c: float = BASEMENT_C
    heating_only: bool = False
    """Whether supply and return rest outside the heating season, even where the network runs."""
