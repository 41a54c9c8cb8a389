"""From a channel as typed to one with every value filled in and checked."""

from dataclasses import replace
from typing import Any

from heatmain.design.channel import case, keys
from heatmain.design.channel.fit import check_fit
from heatmain.design.channel.insulated_pipes import insulated_pipes
from heatmain.design.channel.layout import lay_out, spread_tubes_mm, tube_standoff_mm
from heatmain.design.channel.placing import default_duct_mm, place_pipes
from heatmain.design.channel.workmanship import OPENINGS_MM
from heatmain.design.climate.operating_point import operating_point
from heatmain.design.core.errors import InputError

DEFAULT_GAP_MM = 8.0
DEFAULT_TUBES = 6


def resolve(given: keys.ChannelInput) -> case.Channel:
    """Fill in defaults and catalogue sizes. Raises InputError for a channel that can't be built."""
    pair, extras = insulated_pipes(given)
    width_mm, height_mm = default_duct_mm(pair, extras)
    sizes = {"width_mm": width_mm, "height_mm": height_mm}
    duct = case.Duct(**sizes | given.duct.model_dump(exclude_none=True))
    places = place_pipes(given, pair, extras, duct)
    supply = pair[0]
    stored_factor: dict[str, Any] = {"condition_factor": _unless(1, supply.condition_factor)}
    channel = case.Channel(
        pipes=case.Pipes(
            **vars(supply) | stored_factor,
            count=len(pair),
            spacing_mm=places.spacing_mm,
            axis_height_mm=places.axis_height_mm,
            offset_mm=_unless(0, places.offset_mm),
        ),
        return_pipe=_unless(supply, pair[-1]),
        extra_pipes=tuple(
            case.ExtraPipe(**vars(pipe), water_c=typed.water_c, position_mm=position_mm)
            for pipe, typed, position_mm in zip(
                extras, given.extra_pipes or (), places.extras_mm, strict=True
            )
        )
        or None,
        duct=duct,
        soil=resolve_soil(given.soil, duct),
        air=case.Air(**given.air.model_dump()),
        water=_water(given.water, given.pipes.count),
        screen=_screen(given.screen, given.collector) if given.screen else None,
        inner_screen=_inner_screen(given),
        collector=None,
        numerics=case.Numerics(given.numerics.mesh_refinement, given.numerics.closure),
    )
    if given.collector:
        channel = replace(channel, collector=_collector(given.collector, channel))
    try:
        check_fit(lay_out(channel))
    except InputError as error:
        raise _if_placed_for_the_user(error, given) from None
    return channel


def _if_placed_for_the_user(error: InputError, given: keys.ChannelInput) -> InputError:
    """A position that nobody typed is not the fault: the duct is too small."""
    for number, pipe in enumerate(given.extra_pipes or (), 1):
        if error.key == f"extra_pipes.{number}.position_mm" and pipe.position_mm is None:
            mend = "Give a larger duct, or place the pipes yourself with position_mm."
            return InputError(f"No room was found for extra pipe {number}.", key=error.key, mend=mend)
    return error


def _unless[T](default: T, value: T) -> T | None:
    """A default is stored as None, so that typing it does not rename the case."""
    return None if value == default else value


def resolve_soil(given: keys.SoilInput, duct: case.Duct) -> case.Soil:
    return case.Soil(
        given.conductivity_w_mk,
        given.temperature_c,
        half_width_m=given.half_width_m or max(8.0, 5 * duct.axis_depth_m),
        bottom_depth_m=given.bottom_depth_m or max(10.0, 6.25 * duct.axis_depth_m),
        heat_capacity_mj_m3k=_unless(case.SOIL_HEAT_CAPACITY_MJ_M3K, given.heat_capacity_mj_m3k),
    )


def _water(given: keys.WaterInput, pipe_count: int) -> case.Water:
    if given.supply_c is None and given.return_c is None:
        curve, load = operating_point(given)
        supply_c, _, return_c = (round(float(value), 6) for value in curve.at_load(load))
        return case.Water(supply_c, return_c if pipe_count == 2 else None)
    for key in ("curve", "point", "outdoor_c", "floor_c"):
        if getattr(given, key) is not None:
            mend = "Remove it, or set supply_c and return_c to null."
            raise InputError("This can't go with fixed water temperatures.", key=f"water.{key}", mend=mend)
    if given.supply_c is None or (pipe_count == 2 and given.return_c is None):
        missing = "supply_c" if given.supply_c is None else "return_c"
        raise InputError("It is missing.", key=f"water.{missing}", mend="Give both temperatures, or a curve.")
    return case.Water(given.supply_c, given.return_c if pipe_count == 2 else None)


def _screen(given: keys.ScreenInput, collector: keys.CollectorInput | None) -> case.Screen:
    gap_mm = DEFAULT_GAP_MM
    if collector and given.place == "wall":
        gap_mm = 2 * tube_standoff_mm(collector.od_mm, collector.frost_mm or 0)
    typed = {side: width for side, width in given.openings_mm or () if width is not None}
    assumed = vars(OPENINGS_MM[given.workmanship]) if given.workmanship else {}
    openings = {side: width for side, width in (assumed | typed).items() if width}
    return case.Screen(
        given.place,
        given.gap_mm or gap_mm,
        given.thickness_mm,
        given.emissivity,
        given.conductivity_w_mk,
        case.Openings(**openings) if openings else None,
    )


def _inner_screen(given: keys.ChannelInput) -> case.Screen | None:
    if given.inner_screen is None:
        return None
    if given.screen is None or given.screen.place != "wall":
        mend = "Add screen: {place: wall}. For a frame or rings alone, give them under screen."
        raise InputError("It needs a wall screen round it.", key="inner_screen", mend=mend)
    return _screen(given.inner_screen, None)


def _collector(given: keys.CollectorInput, channel: case.Channel) -> case.Collector:
    targets = (given.temperature_c is not None) + (given.uptake_share is not None) + given.neutral
    if targets > 1:
        mend = "Keep one, and set the others to null (neutral to false)."
        raise InputError(
            "temperature_c, uptake_share and neutral exclude each other.", key="collector", mend=mend
        )
    if given.tubes is not None and given.positions_mm is not None and given.tubes != len(given.positions_mm):
        problem = f"{given.tubes} tubes can't take {len(given.positions_mm)} positions."
        raise InputError(problem, key="collector.tubes", mend="Give tubes or positions_mm, not both.")
    return case.Collector(
        od_mm=given.od_mm,
        emissivity=given.emissivity,
        positions_mm=given.positions_mm or _spread_mm(given, channel),
        temperature_c=given.temperature_c if targets else channel.soil.temperature_c,
        uptake_share=given.uptake_share,
        neutral=given.neutral,
        frost_mm=given.frost_mm or None,
        frost_conductivity_w_mk=(given.frost_conductivity_w_mk or case.FROST_W_MK)
        if given.frost_mm
        else None,
    )


def _spread_mm(given: keys.CollectorInput, channel: case.Channel) -> tuple[tuple[float, float], ...]:
    count = given.tubes or DEFAULT_TUBES
    x_mm, y_mm = spread_tubes_mm(count, given.od_mm, lay_out(channel), given.frost_mm or 0)
    return tuple((round(x, 3), round(y, 3)) for x, y in zip(x_mm.tolist(), y_mm.tolist(), strict=True))
