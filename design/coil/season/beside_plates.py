"""A coil unit beside the plate heaters that `heatmain substation` finds for the same building."""

from typing import NamedTuple

from heatmain.design.climate.curve import Curve
from heatmain.design.coil.case import Unit
from heatmain.design.coil.programme import Programme
from heatmain.design.coil.season.along_curve import CurveRow
from heatmain.design.coil.season.points import USUAL_BREAK_POINT, BreakPoint, break_load
from heatmain.design.coil.sizing import metal_kg
from heatmain.design.coil.tubes.materials import MATERIALS
from heatmain.design.plant.buildings import Building
from heatmain.design.plant.exchanger import mean_difference_k
from heatmain.design.plant.plates import Plates
from heatmain.design.plant.substation import SubstationRules, size_substation

RETURN_APPROACH_K = 5.0  # assumed: the least at the cold end of a plate exchanger for heating
_STEEL = MATERIALS["stainless"]


class Contender(NamedTuple):
    """The primary flow and return are those of the whole building at the break point."""

    heater: str
    area_m2: float
    surface_kg: float  # the tubes, or the plates
    metal_kg: float | None  # with the shell; a plate heater's frame is not known
    flow_kg_s: float
    return_c: float


def beside_plates(
    unit: Unit, asked: Programme, at_break: CurveRow, break_point: BreakPoint = USUAL_BREAK_POINT
) -> list[Contender]:
    """The coil unit, then plate heaters for hot water in one parallel stage and in two mixed stages.

    All three serve the same radiators.

    The coil unit also parts the heating from the network, so both schemes get a plate exchanger for that,
    of area Q/(k LMTD) at the design point. Their flow and return are `size_substation`'s, which knows no
    such exchanger and so errs cold by its approach. A plate is stainless, and as thick as its resistance
    in `Plates` implies: 0.8 mm.
    """
    plates, tap_c = Plates(), min(break_point.tap_c, asked.hot_water_out_c)
    first_stage_c = asked.hot_water_in_c + (tap_c - asked.hot_water_in_c) * (
        (SubstationRules.first_stage_c - SubstationRules.cold_c)
        / (SubstationRules.hot_c - SubstationRules.cold_c)
    )
    floor_c = min(break_point.supply_c, asked.primary_in_c)
    curve = Curve(asked.primary_in_c, asked.heating_in_c, asked.heating_out_c, floor_c=floor_c)
    rules = SubstationRules(curve, first_stage_c, asked.hot_water_in_c, tap_c, break_load(asked, break_point))
    found = size_substation(
        Building("The plate heaters", asked.q_hot_water_w / 1e6, asked.q_heating_w / 1e6), rules
    )
    network_c = (asked.primary_in_c, max(asked.primary_out_c, asked.heating_in_c + RETURN_APPROACH_K))
    building_c = (asked.heating_in_c, asked.heating_out_c)
    flux_w_m2 = plates.k_w_m2k(network_c, building_c) * mean_difference_k(network_c, building_c)
    heating_m2 = asked.q_heating_w / flux_w_m2
    kg_m2 = plates.wall_m2k_w * _STEEL.conductivity_w_mk * _STEEL.density_kg_m3

    def scheme(name: str, area_m2: float, flow_kg_s: float, return_c: float) -> Contender:
        return Contender(
            name, heating_m2 + area_m2, kg_m2 * (heating_m2 + area_m2), None, flow_kg_s, return_c
        )

    return [
        Contender(
            "coil unit",
            sum(coil.turns * coil.ring_area_m2 for coil in unit.coils.values()),
            sum(coil.turns * coil.turn_kg for coil in unit.coils.values()),
            metal_kg(unit),
            at_break.primary_flow_kg_s,
            at_break.primary_out_c,
        ),
        scheme(
            "plates, one stage", found.parallel_area_m2, found.parallel_flow_kg_s, found.parallel_return_c
        ),
        scheme(
            "plates, two stages", found.two_stage_area_m2, found.two_stage_flow_kg_s, found.two_stage_return_c
        ),
    ]
