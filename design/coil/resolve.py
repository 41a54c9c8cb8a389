"""From a coil exchanger as typed to one with every value filled in and checked."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from heatmain.design.channel.case import Numerics
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.operating_point import operating_point
from heatmain.design.coil import case, keys
from heatmain.design.coil.layout import check_fit, stack_height_mm
from heatmain.design.coil.tubes.materials import MATERIALS, usual_wall_mm
from heatmain.design.core.errors import InputError
from heatmain.design.core.water import HOTTEST_C, Fluid

DEFAULT_APPROACH_K = 10.0
DEFAULT_TURNS = (6, 12)
PITCH_RATIOS = (1.5, 1.65)
COIL_GAP_MM = 20.0
LEAST_DIFFERENCE_K = 0.5


def unit_from(typed: Mapping[str, Any]) -> case.Unit:
    """The coil unit with these study keys, such as `{"arrangement": "series", "tank": None}`.

    Keys, units and defaults are those of a study file. A unit that can't be built raises `InputError`.
    """
    try:
        given = keys.UnitInput.model_validate(typed)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{first['msg']}.", key=".".join(map(str, first["loc"]))) from None
    return resolve(given)


def resolve(given: keys.UnitInput) -> case.Unit:
    """Fill in the defaults. Raises InputError for a unit that can't be built or would not heat."""
    primary_c, heating_c = _inlets_c(given)
    outer_mm, inner_mm = _coil_diameters_mm(given)
    coils = (
        _coil(given.heating, outer_mm, PITCH_RATIOS[0], DEFAULT_TURNS[0], heating_c),
        _coil(given.hot_water, inner_mm, PITCH_RATIOS[1], DEFAULT_TURNS[1], given.hot_water.inlet_c),
    )
    gap_mm = None
    if given.arrangement == "series":
        gap_mm = COIL_GAP_MM if given.shell.coil_gap_mm is None else given.shell.coil_gap_mm
    heating, hot_water = _fill_length(given, coils, gap_mm)
    needed_mm = stack_height_mm(heating, hot_water, gap_mm) + 2 * given.shell.end_space_mm
    filled: dict[str, Any] = {
        "core_diameter_mm": given.shell.core_diameter_mm or 0.0,
        "length_mm": given.shell.length_mm or round(needed_mm, 6),
        "coil_gap_mm": gap_mm,
        "conductivity_w_mk": given.shell.conductivity_w_mk
        or MATERIALS[given.shell.material].conductivity_w_mk,
    }
    unit = case.Unit(
        arrangement=given.arrangement,
        shell=case.Shell(**given.shell.model_dump(exclude={"clearance_mm"}) | filled),
        tank=case.Tank(**given.tank.model_dump()) if given.tank else None,
        primary=case.Primary(primary_c, given.primary.flow_kg_s, given.primary.pressure_bar),
        heating=heating,
        hot_water=hot_water,
        fluid=Fluid(**given.fluid.model_dump()),
        numerics=Numerics(given.numerics.mesh_refinement, given.numerics.closure),
    )
    check_fit(unit)
    _check_heats(unit)
    return unit


def _coil(
    given: keys.HeatingInput | keys.HotWaterInput,
    diameter_mm: float,
    pitch_ratio: float,
    turns: int,
    inlet_c: float,
) -> case.Coil:
    defaults: dict[str, Any] = {
        "coil_diameter_mm": round(diameter_mm, 6),
        "pitch_mm": round(pitch_ratio * given.tube_od_mm, 6),
        "turns": turns,
        "wall_mm": usual_wall_mm(given.tube_od_mm),
        "conductivity_w_mk": MATERIALS[given.material].conductivity_w_mk,
        "tube_coefficient_w_m2k": None,
        "inlet_c": inlet_c,
    }
    return case.Coil(**defaults | given.model_dump(exclude_none=True))


def _coil_diameters_mm(given: keys.UnitInput) -> tuple[float, float]:
    shell_mm, core_mm = given.shell.inner_diameter_mm, given.shell.core_diameter_mm or 0.0
    heating_mm, hot_water_mm = given.heating.tube_od_mm, given.hot_water.tube_od_mm
    parallel = given.arrangement == "parallel"
    spare_mm = (shell_mm - core_mm) / 2 - heating_mm - parallel * hot_water_mm
    clear_mm = min(given.shell.clearance_mm, spare_mm / (3 if parallel else 2))
    outer_mm = given.heating.coil_diameter_mm or shell_mm - heating_mm - 2 * clear_mm
    return outer_mm, (core_mm + outer_mm - heating_mm) / 2 if parallel else outer_mm


def _fill_length(
    given: keys.UnitInput, coils: tuple[case.Coil, case.Coil], gap_mm: float | None
) -> list[case.Coil]:
    """Coils with no stated turns take the room there is. In series they share it."""
    if given.shell.length_mm is None:
        return list(coils)
    free = [given.heating.turns is None, given.hot_water.turns is None]
    room_mm = given.shell.length_mm - 2 * given.shell.end_space_mm
    if gap_mm is not None and any(free):
        taken_mm = sum(coil.height_mm for coil, is_free in zip(coils, free, strict=True) if not is_free)
        room_mm = (room_mm - gap_mm - taken_mm) / sum(free)
    return [
        replace(coil, turns=min(500, max(1, math.floor(room_mm / coil.pitch_mm + 1e-9)))) if is_free else coil
        for coil, is_free in zip(coils, free, strict=True)
    ]


def _inlets_c(given: keys.UnitInput) -> tuple[float, float]:
    water = given.water
    if given.primary.inlet_c is not None:
        for key in ("curve", "point", "outdoor_c", "floor_c", "approach_k"):
            if getattr(water, key) is not None:
                mend = "Remove it, or set primary.inlet_c to null."
                raise InputError("This can't go with a fixed primary inlet.", key=f"water.{key}", mend=mend)
    if given.heating.inlet_c is not None and water.approach_k is not None:
        mend = "Remove it, or set heating.inlet_c to null."
        raise InputError("This can't go with a fixed heating inlet.", key="water.approach_k", mend=mend)
    supply_c, return_c = _on_curve(water)
    return given.primary.inlet_c or supply_c, given.heating.inlet_c or return_c


def default_approach_k(curve: Curve) -> float:
    """A network no hotter than the building's own supply can't heat it: the building runs lower."""
    return DEFAULT_APPROACH_K if curve.supply_c <= curve.design_mixed_c else 0.0


def _on_curve(given: keys.CurveInput) -> tuple[float, float]:
    curve, load = operating_point(given)
    water = curve.at_load(load)
    approach_k = default_approach_k(curve) if given.approach_k is None else given.approach_k
    supply_c, return_c = float(water.supply_c), float(water.return_c) - approach_k * load
    if supply_c > HOTTEST_C or return_c < 1:
        problem = f"It gives inlets of {supply_c:.4g} and {return_c:.4g} °C."
        raise InputError(problem, key="water.curve", mend=f"Keep both between 1 and {HOTTEST_C:g} °C.")
    return round(supply_c, 6), round(return_c, 6)


def _check_heats(unit: case.Unit) -> None:
    for name, coil in unit.coils.items():
        if coil.inlet_c > unit.primary.inlet_c - LEAST_DIFFERENCE_K:
            raise InputError(
                f"Primary water at {unit.primary.inlet_c:g} °C can't heat water at {coil.inlet_c:g} °C.",
                key=f"{name}.inlet_c",
                mend=f"Keep it at least {LEAST_DIFFERENCE_K:g} K below the primary's inlet.",
            )
