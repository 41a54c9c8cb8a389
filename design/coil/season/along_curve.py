"""A given coil unit through the heating season, with its valves set for each outdoor temperature."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatmain.design.climate.curve import SEASON_EDGE_C, Curve
from heatmain.design.coil.boiling import open_tap_warnings
from heatmain.design.coil.case import Unit
from heatmain.design.coil.drops import drop_warnings
from heatmain.design.coil.programme import Programme
from heatmain.design.coil.rating import Rating, coil_calibration, range_warnings, rate
from heatmain.design.coil.season.coil_duties import CoilDuties, working
from heatmain.design.coil.season.outcome import NOTED_RETURN_K
from heatmain.design.coil.season.points import (
    LEAST_COOLING_K,
    USUAL_BREAK_POINT,
    BreakPoint,
    at_break_point,
    at_load,
    break_load,
    network_curve,
)
from heatmain.design.coil.season.valves import Response, set_valves
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.require import require
from heatmain.design.core.water import WATER

OUTDOOR_STEP_K = 4.0
NOTED_SHORTFALL = 0.005


@dataclass(frozen=True)
class CurveRow:
    """The unit at one outdoor temperature. Duties carry no margin."""

    outdoor_c: float
    at_break_point: bool
    primary_in_c: float
    heating_load_w: float
    q_heating_w: float
    q_heating_w_model_error: float
    hot_water_load_w: float
    q_hot_water_w: float  # through the coil and the shell together
    q_hot_water_w_model_error: float
    tap_c: float  # of the whole draw, once the bypassed water has joined it
    hot_water_out_c: float  # as it leaves the coil
    primary_flow_kg_s: float
    primary_out_c: float
    curve_return_c: float
    heating_bypass: float  # the share of the water that is led past the unit
    hot_water_bypass: float
    served: bool  # both loads are met


@dataclass(frozen=True)
class Course:
    rows: list[CurveRow]
    warnings: tuple[str, ...]

    @property
    def break_point(self) -> CurveRow:
        return next(row for row in self.rows if row.at_break_point)


def along_curve(
    unit: Unit,
    asked: Programme,
    *,
    break_point: BreakPoint = USUAL_BREAK_POINT,
    design_outdoor_c: float = Curve.design_outdoor_c,
    most_flow_kg_s: float | None = None,
    coefficients: Coefficients = None,
) -> Course:
    """From the design point to +8 °C outdoors, and at the break point. `asked` is the design point.

    The primary valve passes up to `most_flow_kg_s`: by default the flow that would give the break point's
    loads while it cools by 5 K.
    """
    require("design_outdoor_c", design_outdoor_c, -60, 5)
    mild = at_break_point(asked, break_point)
    if most_flow_kg_s is None:
        most_flow_kg_s = mild.q_total_w / float(WATER.heat_capacity(mild.primary_in_c) * LEAST_COOLING_K)
    require("most_flow_kg_s", most_flow_kg_s, 0.001, 100)
    curve = network_curve(asked, break_point.supply_c, design_outdoor_c)
    break_c = float(curve.outdoor_c(break_load(asked, break_point)))
    steps_c = np.arange(SEASON_EDGE_C, design_outdoor_c + 1, -OUTDOOR_STEP_K).tolist()
    others_c = [t_c for t_c in (design_outdoor_c, *steps_c) if abs(t_c - break_c) > 0.05]
    duties = CoilDuties(unit, coil_calibration(coefficients), margin=False)
    turns = np.array([coil.turns for coil in unit.coils.values()], float)
    rows, units, ratings = [], [], []
    slopes = demands = None  # each row starts from the one before
    for outdoor_c in sorted([break_c, *others_c]):
        point = at_load(asked, float(curve.load(outdoor_c)), break_point)
        response = Response(duties, point, slopes)
        setting = set_valves(response, turns, most_flow_kg_s, demands)
        slopes, demands = response.slopes, setting.demands
        units.append(working(unit, point, setting.flows))
        ratings.append(rate(units[-1], duties.section))
        rows.append(_row(outdoor_c, outdoor_c == break_c, point, units[-1], ratings[-1]))
    warnings = _service_warnings(rows, most_flow_kg_s) + _strain_warnings(ratings)
    return Course(rows, warnings + range_warnings(units, duties.section))


def _row(outdoor_c: float, is_break: bool, point: Programme, unit: Unit, found: Rating) -> CurveRow:
    flows, hot_water_w = point.flows, found.q_hot_water_w + found.q_tank_w
    met = min(found.q_heating_w / point.q_heating_w, hot_water_w / point.q_hot_water_w)
    return CurveRow(
        outdoor_c=outdoor_c,
        at_break_point=is_break,
        primary_in_c=point.primary_in_c,
        heating_load_w=point.q_heating_w,
        q_heating_w=found.q_heating_w,
        q_heating_w_model_error=found.q_heating_w_model_error,
        hot_water_load_w=point.q_hot_water_w,
        q_hot_water_w=hot_water_w,
        q_hot_water_w_model_error=found.q_hot_water_w_model_error + found.q_tank_w_model_error,
        tap_c=float(
            WATER.temperature(WATER.enthalpy(point.hot_water_in_c) + hot_water_w / flows.hot_water_kg_s)
        ),
        hot_water_out_c=found.hot_water_out_c,
        primary_flow_kg_s=unit.primary.flow_kg_s,
        primary_out_c=found.primary_out_c,
        curve_return_c=point.primary_out_c,
        heating_bypass=max(0.0, 1 - unit.heating.flow_kg_s / flows.heating_kg_s),
        hot_water_bypass=max(0.0, 1 - unit.hot_water.flow_kg_s / flows.hot_water_kg_s),
        served=met > 1 - NOTED_SHORTFALL,
    )


def _service_warnings(rows: list[CurveRow], most_flow_kg_s: float) -> tuple[str, ...]:
    found = []
    if short := [row for row in rows if not row.served]:
        heating = min(row.q_heating_w / row.heating_load_w for row in short)
        found.append(
            f"{_weather(short)} a load is not met, even with {most_flow_kg_s:.3g} kg/s of primary water. The "
            f"taps get {min(row.tap_c for row in short):.0f} °C and the heating {100 * heating:.0f} % at "
            "worst."
        )
    if warm := [row for row in rows if row.primary_out_c > row.curve_return_c + NOTED_RETURN_K]:
        most_k = max(row.primary_out_c - row.curve_return_c for row in warm)
        found.append(f"{_weather(warm)} the primary water returns above the curve, by up to {most_k:.0f} K.")
    if over := [row for row in rows if row.q_hot_water_w > 1.05 * row.hot_water_load_w]:
        found.append(f"{_weather(over)} the hot water gets more than its load, and the tank will overheat.")
    return tuple(found)


def _strain_warnings(ratings: Sequence[Rating]) -> tuple[str, ...]:
    """Of boiling and pressure drops, each at its worst. The coldest weather has the hottest water."""
    drops_pa = np.max(
        [[one.dp_primary_pa, one.dp_heating_pa, one.dp_hot_water_pa] for one in ratings], axis=0
    )
    pressure = tuple(text for text in ratings[0].warnings if ".pressure_bar" in text)
    return (
        pressure + open_tap_warnings(max(one.hot_water_out_c for one in ratings)) + drop_warnings(*drops_pa)
    )


def _weather(rows: list[CurveRow]) -> str:
    first_c, last_c = rows[0].outdoor_c, rows[-1].outdoor_c
    span = f"At {first_c:+.0f}" if len(rows) == 1 else f"Between {first_c:+.0f} and {last_c:+.0f}"
    return f"{span} °C outdoors"
