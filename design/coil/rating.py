"""What a given coil exchanger does, by the layered model."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from heatmain.design.coil.case import Arrangement, Unit
from heatmain.design.coil.layered import plume_film
from heatmain.design.coil.layered.conductances import Model, Network
from heatmain.design.coil.layered.shell_film import PaperFilm
from heatmain.design.coil.layered.static import Steady, settle
from heatmain.design.coil.performance import performance, primary_drop_pa
from heatmain.design.coil.result import Performance
from heatmain.design.core.coefficients import Calibration, Coefficients, calibration_for, outside_range
from heatmain.design.core.model_error import growth, kind_half_width
from heatmain.design.core.units import Floats
from heatmain.design.legacy import layered_shell_1

type ShellModel = Literal["stratified", "mixed"]

DUTIES = ("q_heating_w", "q_hot_water_w", "q_tank_w")
SMALL_SHARE = 0.1  # a smaller duty's error goes by this share of the three together
NOTED_GROWTH, USUAL_SLACK = 1.3, 0.02
LENGTH, MASS_FLUX = "shell.length_mm", "primary mass flux, kg/(m² s)"
FILMS: dict[str, Any] = {
    plume_film.METHOD: plume_film.PlumeFilm,
    layered_shell_1.METHOD: layered_shell_1.FirstFilm,
}


@dataclass(frozen=True)
class Rating(Performance):
    """Each model error is the half-width, in W, that held 95 % of unseen units against the FEM."""

    q_heating_w_model_error: float
    q_hot_water_w_model_error: float
    q_tank_w_model_error: float


def rate(unit: Unit, coefficients: Coefficients = None, *, shell: ShellModel = "stratified") -> Rating:
    """A coil unit's duties in W, outlets in °C, films and pressure drops, by the layered model.

        G (h_in - h_out) = sum of k A (t - t_other), for each water in each layer of the shell

    The film in the tubes is that of Schmidt (1967) where the flow is turbulent. The film in the shell is
    calibrated on the FEM, and the warnings say where the unit is outside that range. The model errors are
    those of the stratified shell.
    """
    section = coil_calibration(coefficients)
    found = summarise(settle(Network(unit, calibrated_model(section, shell))))
    duties_w = np.array([getattr(found, name) for name in DUTIES])
    errors_w = (
        error_shares(section, unit.arrangement) * error_growth(section, unit) * error_scales_w(unit, duties_w)
    )
    warnings = found.warnings + _idle_coil(found) + range_warnings([unit], section)
    errors: dict[str, Any] = {
        f"{name}_model_error": error_w for name, error_w in zip(DUTIES, errors_w.tolist(), strict=True)
    }
    return Rating(**vars(replace(found, warnings=warnings)), **errors)


def error_shares(section: Calibration, arrangement: Arrangement) -> Floats:
    """The model error of each of DUTIES inside the calibrated range, over its `error_scales_w`."""
    return np.array([kind_half_width(section, "coil", name, arrangement) for name in DUTIES])


def error_scales_w(unit: Unit, duties_w: Floats) -> Floats:
    """Each of DUTIES, or a tenth of the three together if that is more. 0 for a tank that is not there."""
    sizes_w = np.abs(duties_w)
    return np.maximum(sizes_w, SMALL_SHARE * sizes_w.sum()) * [1, 1, unit.tank is not None]


def error_growth(section: Calibration, unit: Unit) -> float:
    """How many times the errors grow outside the calibrated range.

    A longer shell does not count: it has more of the same layers, and its duties lie nearer their limits.
    """
    inputs = features(unit)
    inputs[LENGTH] = min(inputs[LENGTH], section.range.get(LENGTH, (0, np.inf))[1])
    return float(growth(section, inputs))


def _idle_coil(found: Performance) -> tuple[str, ...]:
    if found.q_heating_w > SMALL_SHARE * abs(found.q_hot_water_w + found.q_tank_w):
        return ()
    return (
        "The heating coil gains little heat or loses some, so its duty may be out by a tenth of the total. "
        "Raise the primary flow, or put the coils in series.",
    )


def rate_by_paper(unit: Unit) -> Performance:
    """As `rate`, with the three-circuit article's film in the shell.

        alpha = (1630 + 21 t - 0.041 t²) w^0.8/d^0.2, in W/(m² K), °C, m/s and m

    That is for turbulent water, which the shell never has, so it serves for comparison only.
    """
    return summarise(settle(Network(unit, Model(PaperFilm()))))


@dataclass(frozen=True)
class CoilEstimate(Rating):
    q_heating_paper_w: float
    q_hot_water_paper_w: float


def estimate_many(units: Sequence[Unit], coefficients: Coefficients = None) -> list[CoilEstimate]:
    """Each unit rated, with the duties by `rate_by_paper` beside it."""
    section = coil_calibration(coefficients)
    return [
        CoilEstimate(
            **vars(rate(unit, section)),
            q_heating_paper_w=paper.q_heating_w,
            q_hot_water_paper_w=paper.q_hot_water_w,
        )
        for unit, paper in zip(units, map(rate_by_paper, units), strict=True)
    ]


def calibrated_model(coefficients: Coefficients = None, shell: ShellModel = "stratified") -> Model:
    section = coil_calibration(coefficients)
    return Model(FILMS[section.method](**section.values), mixed=shell == "mixed")


def coil_calibration(coefficients: Coefficients = None) -> Calibration:
    names = {method: [field.name for field in fields(film)] for method, film in FILMS.items()}
    return calibration_for("coil", coefficients, names)


def summarise(steady: Steady) -> Performance:
    unit = steady.network.unit
    turns = {name: steady.turns(name) for name in unit.coils}
    drop_pa = primary_drop_pa(unit, steady.network.layers, steady.state.shell_c)
    return performance(unit, turns, steady.q_tank_w, steady.state.shell_c[0], drop_pa)


def features(unit: Unit) -> dict[str, float]:
    """The inputs whose spans in a calibration make its range of validity."""
    found = {
        "shell.inner_diameter_mm": unit.shell.inner_diameter_mm,
        LENGTH: unit.shell.length_mm,
        "primary.inlet_c": unit.primary.inlet_c,
        MASS_FLUX: unit.primary.flow_kg_s / unit.shell.section_m2,
    }
    for name, coil in unit.coils.items():
        found[f"{name}.tube_od_mm"] = coil.tube_od_mm
        found[f"{name} pitch over tube diameter"] = coil.pitch_mm / coil.tube_od_mm
    return found


def range_warnings(states: Sequence[Unit], coefficients: Coefficients = None) -> tuple[str, ...]:
    """For one unit at several operating points: about the one with the most inputs out of range."""
    section = coil_calibration(coefficients)
    # A wide span's slack can hide an input that is far below it, which the error's growth gives away.
    slacks = [0.0 if error_growth(section, unit) > NOTED_GROWTH else USUAL_SLACK for unit in states]
    outside = max(map(partial(outside_range, section), map(features, states), slacks), key=len)
    if states[0].fluid.expansion_per_k == 0:
        outside.append("no buoyancy")
    if not outside:
        return ()
    return (f"Outside the range compared with the FEM: {'; '.join(outside)}. Check with `heatmain run`.",)
