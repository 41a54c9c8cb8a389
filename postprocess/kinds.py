"""The kinds of case that a study can hold, and what the workflow must know of each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from heatmain.design.channel import case as channel_case
from heatmain.design.channel import keys as channel_keys
from heatmain.design.channel import resolve as channel_resolve
from heatmain.design.channel import result as channel_result
from heatmain.design.coil import case as coil_case
from heatmain.design.coil import keys as coil_keys
from heatmain.design.coil import resolve as coil_resolve
from heatmain.design.coil import result as coil_result
from heatmain.design.core.key_group import KeyGroup


@dataclass(frozen=True)
class CaseKind:
    name: str
    keys: type[KeyGroup]
    resolve: Callable[[Any], Any]
    case_type: type
    result_type: type
    heat_flows: tuple[str, ...]  # the results that an error estimate covers
    headline: tuple[str, ...]  # the columns that the terminal shows
    bare: Callable[[Any], Any] = lambda case: None  # the case to compare with, if there is one


CHANNEL = CaseKind(
    name="channel",
    keys=channel_keys.ChannelInput,
    resolve=channel_resolve.resolve,
    case_type=channel_case.Channel,
    result_type=channel_result.ChannelResult,
    heat_flows=(
        "q_supply_w_m",
        "q_return_w_m",
        "q_extra_w_m",
        "q_pipes_w_m",
        "q_soil_w_m",
        "q_collector_w_m",
    ),
    headline=("q_pipes_w_m", "q_collector_w_m", "screen_efficiency"),
    bare=lambda case: case.bare() if case.screen or case.collector else None,
)

COIL = CaseKind(
    name="coil",
    keys=coil_keys.UnitInput,
    resolve=coil_resolve.resolve,
    case_type=coil_case.Unit,
    result_type=coil_result.CoilResult,
    heat_flows=("q_heating_w", "q_hot_water_w", "q_tank_w"),
    headline=("q_heating_w", "q_hot_water_w", "primary_out_c"),
)

KINDS = {kind.name: kind for kind in (CHANNEL, COIL)}
