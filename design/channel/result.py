"""What a FEM solve of a channel gives. Heat flows are per metre of channel."""

from dataclasses import dataclass
from typing import Literal

type Status = Literal["converged", "averaged", "failed"]

FIELDS_FILE = "fields.vtu"
SURFACES_FILE = "surfaces.csv"


@dataclass(frozen=True)
class ChannelResult:
    """The figures of a solve that succeeded. A part that the case lacks has a temperature of None."""

    status: Status
    q_supply_w_m: float
    q_return_w_m: float  # 0 with one pipe
    q_pipes_w_m: float  # with the extra pipes'
    q_soil_w_m: float
    q_collector_w_m: float  # 0 with no collector
    q_radiative_w_m: float  # the two parts in which q_pipes leaves the casings
    q_convective_w_m: float
    radiative_share: float | None  # None where the pipes lose nothing
    balance_error: float  # |pipes - soil - collector| over the largest heat flow
    swing: float  # half the range of q_pipes's running mean, over the same flow; 0 if converged
    t_air_c: float  # round the pipes
    t_gap_c: float | None  # the air between screen and wall
    t_casing_supply_c: float
    t_casing_return_c: float | None
    t_screen_c: float | None  # of `screen`
    t_collector_c: float | None
    t_wall_c: float
    t_wall_min_c: float
    t_soil_min_c: float
    air_speed_max_m_s: float
    unknowns: int
    iterations: int
    cpu_s: float  # mesh, view factors and solve
    q_extra_w_m: float = 0.0
    q_extra_each_w_m: tuple[float, ...] = ()
    t_casing_extra_each_c: tuple[float, ...] = ()
    t_inner_screen_c: float | None = None
    t_between_screens_c: float | None = None  # the air between the wall screen and the inner one
    t_casing_supply_top_c: float | None = None  # None in results that were stored without it
    t_frost_c: float | None = None  # of its outer face
    air_through_screen_m3_h_m: float | None = None  # outward, and as much comes back; None if it is sealed
    air_through_inner_screen_m3_h_m: float | None = None
