"""A section from its laying and its study keys."""

from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise

from heatmain.design.channel.case import (
    EXTRA_PIPE_NAMES,
    SOIL_HEAT_CAPACITY_MJ_M3K,
    Channel,
    Duct,
    InsulatedPipe,
    Pipe,
    Soil,
    placed_pipe,
)
from heatmain.design.channel.from_keys import Keys, channel_of, study_keys, validated
from heatmain.design.channel.insulated_pipes import insulated_pipes
from heatmain.design.channel.keys import ChannelInput, DuctInput, PipeInput, SoilInput
from heatmain.design.channel.layout import LEAST_CLEARANCE_M, LEAST_SOIL_M
from heatmain.design.channel.placing import PIPE_CLEARANCE_MM
from heatmain.design.channel.resolve import resolve_soil
from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.layings.section import Burial, LayingName, Section

_CONDITION = "pipes.condition_factor"
_DEEP = (("duct.axis_depth_m", 30.0),)


def section_of(
    laying: LayingName, keys: Keys, wind_m_s: float, indoor_c: float, heating_only: bool
) -> Section:
    """Raises InputError, with the study key, for one that can't be built."""
    shape, ground, factor = _split(keys)
    if laying == "channel":
        case = _channel(shape, ground, factor)
        if case.duct.axis_depth_m - (case.duct.height_mm / 2 + case.duct.wall_mm) / 1000 < LEAST_SOIL_M:
            case = channel_of(keys)  # which says what is wrong
        return Section(
            laying,
            case.pipes,
            case.all_pipes,
            case.pipes.count,
            _burial(ground),
            case,
            heating_only=heating_only,
        )
    supply, pipes, pair = _row_of_pipes(shape)
    if factor != 1:
        supply = replace(supply, condition_factor=factor)
        pipes = tuple(pipe._replace(conductivity=pipe.conductivity.times(factor)) for pipe in pipes)
    burial = _burial(ground) if laying == "buried" else None
    if burial and burial.axis_depth_m < (
        least_m := max(pipe.outer_od_mm for pipe in pipes) / 2000 + LEAST_SOIL_M
    ):
        mend = f"Give the depth of the pipes' axes, not the cover: at least {least_m:.3g} m."
        raise InputError("The casing reaches the ground surface.", key="duct.axis_depth_m", mend=mend)
    return Section(laying, supply, pipes, pair, burial, None, wind_m_s, indoor_c, heating_only)


def nominal_channel(keys: Keys) -> Channel:
    """The pipes of another laying in a duct of 6 x 4 m, as the released `Inventory.cases` has them."""
    shape, ground, factor = _split(keys)
    return _channel((*shape, ("duct.width_mm", 6000.0), ("duct.height_mm", 4000.0)), ground, factor)


def has_own_return(keys: Keys) -> bool:
    return any(key.startswith("return_pipe") for key, _ in keys)


def _split(keys: Keys) -> tuple[Keys, Keys, float]:
    """Depth, soil and condition move no part, so a shape is resolved once for all their values."""
    ground = tuple(pair for pair in keys if pair[0].startswith(("soil.", "duct.axis_depth_m")))
    shape = {key: value for key, value in keys if (key, value) not in ground}
    if has_own_return(keys):  # it may or may not take the supply's condition
        return tuple(shape.items()), ground, 1.0
    factor = _valid_factor(shape.pop(_CONDITION, 1.0))
    return tuple(shape.items()), ground, factor


def _channel(shape: Keys, ground: Keys, factor: float) -> Channel:
    case = channel_of(shape + _DEEP)
    duct, soil = _in_ground(case.duct, ground)
    if factor == 1:
        return replace(case, duct=duct, soil=soil)
    extras = case.extra_pipes and tuple(replace(pipe, condition_factor=factor) for pipe in case.extra_pipes)
    return replace(
        case, duct=duct, soil=soil, pipes=replace(case.pipes, condition_factor=factor), extra_pipes=extras
    )


@lru_cache(maxsize=65536)
def _row_of_pipes(shape: Keys) -> tuple[InsulatedPipe, tuple[Pipe, ...], int]:
    """Side by side at one height, with the usual clearance unless the pair's spacing is given."""
    given = validated(ChannelInput, study_keys(shape))
    pair, extras = insulated_pipes(given)
    built = [*pair, *extras]
    touching_mm = [(left.insulation_od_mm + right.insulation_od_mm) / 2 for left, right in pairwise(built)]
    steps_mm = [one + PIPE_CLEARANCE_MM for one in touching_mm]
    if len(pair) == 2 and given.pipes.spacing_mm:
        steps_mm[0] = given.pipes.spacing_mm
        if steps_mm[0] < (least_mm := touching_mm[0] + 1000 * LEAST_CLEARANCE_M) - 1e-6:
            mend = f"Give the distance between their axes: at least {least_mm:g} mm."
            raise InputError("The two casings touch or overlap.", key="pipes.spacing_mm", mend=mend)
    waters = [("supply", Curve.supply_c), ("return", Curve.return_c)][: len(pair)]
    waters += zip(EXTRA_PIPE_NAMES, (pipe.water_c for pipe in given.extra_pipes or ()), strict=False)
    placed = zip(waters, built, accumulate(steps_mm, initial=0.0), strict=True)
    return (
        pair[0],
        tuple(placed_pipe(name, one, water_c, x_mm, 0.0) for (name, water_c), one, x_mm in placed),
        len(pair),
    )


@lru_cache(maxsize=4096)
def _valid_ground(ground: Keys) -> tuple[float, SoilInput]:
    typed = study_keys(ground)
    return validated(DuctInput, typed.get("duct", {}), "duct").axis_depth_m, validated(
        SoilInput, typed.get("soil", {}), "soil"
    )


def _burial(ground: Keys) -> Burial:
    depth_m, soil = _valid_ground(ground)
    capacity = soil.heat_capacity_mj_m3k or SOIL_HEAT_CAPACITY_MJ_M3K
    return Burial(depth_m, soil.conductivity_w_mk, soil.temperature_c, capacity)


@lru_cache(maxsize=4096)
def _in_ground(duct: Duct, ground: Keys) -> tuple[Duct, Soil]:
    depth_m, soil = _valid_ground(ground)
    duct = replace(duct, axis_depth_m=depth_m)
    return duct, resolve_soil(soil, duct)


@lru_cache(maxsize=4096)
def _valid_factor(factor: float) -> float:
    return validated(PipeInput, {"condition_factor": factor}, "pipes").condition_factor
