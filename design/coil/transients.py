"""A step response, and a day of hot-water draw."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatmain.design.coil.boiling import boiling_message, boiling_warnings
from heatmain.design.coil.case import Unit
from heatmain.design.coil.day_control import TANK_RESERVE_K, HourSetting, Valves, hourly_settings
from heatmain.design.coil.day_warnings import return_warnings, scale_warnings, usual_return_c
from heatmain.design.coil.draw import FLATS_DRAW, REPEATS_K, SAMPLES_AN_HOUR, Day, Draw, Series, tank_warnings
from heatmain.design.coil.layered.conductances import Model, Network
from heatmain.design.coil.layered.dynamic import Dynamics, Heat, Moment, Stretch
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.operation import check_inputs, operated
from heatmain.design.coil.rating import ShellModel, calibrated_model, range_warnings
from heatmain.design.coil.storage import Storage
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.core.water import HOTTEST_C, saturation_bar

MOST_DAYS = 30


@dataclass(frozen=True)
class StepResponse:
    series: Series  # time_s, the outlets, tank_c if there is a tank, and the heat flows
    settling_s: dict[
        str, float
    ]  # for each temperature that moves: when 95 % of its way is done; inf if later
    balance_error: float
    warnings: tuple[str, ...]


def step_response(
    unit: Unit,
    changes: Mapping[str, float],
    *,
    duration_s: float = 600.0,
    samples: int = 120,
    shell: ShellModel = "stratified",
    storage: Storage | None = None,
    coefficients: Coefficients = None,
) -> StepResponse:
    """The course from the steady state after `changes` at time 0, such as `{"primary_in_c": 120}`.

        C dt/dtime = heat in - heat out, for each water and wall of each layer

    These are the eight states of Shitikova (2016). Temperatures are from 1 to 200 °C, and times in s. With a
    `storage` the hot-water coil's flow passes through the tank, whose temperature is then free.
    """
    check_inputs(changes)
    require("duration_s", duration_s, 0.1, 1e7)
    require("samples", samples, 1, 1e5)
    if "tank_c" in changes:
        raise InputError("A tank's temperature can't jump.", key="tank_c", mend="Step a flow or an inlet.")
    model, after = calibrated_model(coefficients, shell), operated(unit, **changes)
    if after.primary.flow_kg_s + after.heating.flow_kg_s + after.hot_water.flow_kg_s == 0:
        raise InputError(
            "With all three flows stopped there is nothing to follow.", mend="Leave one running."
        )
    start = _at_rest(unit, model, storage)
    dynamics = Dynamics(Network(unit, model), storage, start.state)
    times_s = np.linspace(0, duration_s, samples + 1)
    run = dynamics.run(start, lambda _: after, times_s)
    has_tank = bool(storage or unit.tank)
    series = {"time_s": times_s} | _series(run.moments, run.heats, has_tank)
    final = _temperatures(_at_rest(after, model, storage), has_tank)
    return StepResponse(
        series,
        {
            name: _settling_s(times_s, series[name], final_c)
            for name, final_c in final.items()
            if abs(final_c - series[name][0]) > 0.2
        },
        dynamics.balance_error(start, run.moments[-1], run.joules),
        _boiling(after, run.moments) + tank_warnings(series) + range_warnings([unit, after], coefficients),
    )


def _settling_s(times_s: Floats, values_c: Floats, final_c: float) -> float:
    left = np.abs(values_c - final_c) / abs(values_c[0] - final_c)
    last = np.flatnonzero(left > 0.05)[-1]
    if last == len(left) - 1:
        return np.inf
    return float(np.interp(0.05, left[[last + 1, last]], times_s[[last + 1, last]]))


def _at_rest(unit: Unit, model: Model, storage: Storage | None) -> Moment:
    if storage is None:
        tank_c = unit.tank.temperature_c if unit.tank else 0.0
        return Moment(settle(Network(unit, model)).state, tank_c, tank_c)
    from scipy.optimize import brentq

    def gain_w(tank_c: float) -> float:
        _, coil_w, shell_w = settle(Network(operated(unit, tank_c=tank_c), model)).duties_w
        rise_j_kg = unit.fluid.enthalpy(tank_c) - unit.fluid.enthalpy(unit.hot_water.inlet_c)
        return float(coil_w + shell_w - unit.hot_water.flow_kg_s * rise_j_kg - storage.steady_loss_w(tank_c))

    tank_c = brentq(gain_w, 0.0, 201.0, xtol=1e-4)
    state = settle(Network(operated(unit, tank_c=tank_c), model)).state
    return Moment(state, tank_c, storage.steady_wall_c(tank_c))


def day_of_draw(
    unit: Unit,
    *,
    daily_l: float | None = None,
    storage: Storage | None = None,
    tap_c: float = 55.0,
    profile: Sequence[float] = FLATS_DRAW,
    shell: ShellModel = "stratified",
    coefficients: Coefficients = None,
    circulation_w: float | None = None,
    valves: Valves | None = None,
    return_c: float | None = None,
) -> Day:
    """The day of hot-water draw that repeats itself, by the equations of `step_response`.

    The primary and heating flows and inlets stay as in the unit. The taps draw `daily_l` litres, mixed down
    to `tap_c`, in the 24 hourly shares of `profile`. By default the unit's hot-water flow is the mean draw,
    the profile is that of EN 12831-3, and the tank holds two hours of the mean draw. `circulation_w`, what
    the hot-water pipes lose at 55 °C, overrules the storage's.

    With `valves`, the flows are set for each hour as along the curve. A warning names the hours in which the
    primary water returns above `return_c`: by default the unit's own steady return, rounded up.
    """
    daily_l = 86400 * unit.hot_water.flow_kg_s if daily_l is None else daily_l
    draw = Draw(daily_l, profile, unit.hot_water.inlet_c, tap_c, unit.fluid)
    storage = storage or Storage(draw.usual_tank_l)
    if circulation_w is not None:
        storage = replace(storage, circulation_w=circulation_w)
    model = calibrated_model(coefficients, shell)
    if return_c is None:
        return_c = usual_return_c(settle(Network(unit, model)).outlets_c[0])
    require("return_c", return_c, 1, HOTTEST_C)
    settings = hourly_settings(unit, valves, draw, storage, model) if valves else [HourSetting(unit)] * 24
    start = _at_rest(operated(unit, hot_water_flow_kg_s=daily_l / 86400), model, storage)
    if valves and not unit.tank:
        start = start._replace(tank_c=tap_c + TANK_RESERVE_K, tank_wall_c=tap_c + TANK_RESERVE_K)
    dynamics = Dynamics(Network(unit, model), storage, start.state)
    times_s = np.linspace(0, 3600, SAMPLES_AN_HOUR + 1)

    def run_hour(hour: int, start: Moment) -> Stretch:
        (now, share), draw_kg_s = settings[hour], draw.hourly_kg_s[hour]

        def drive(tank_c: float) -> Unit:
            return operated(now, hot_water_flow_kg_s=share * draw.from_tank_kg_s(draw_kg_s, tank_c))

        return dynamics.run(start, drive, times_s, share)

    hours = _repeating_day(run_hour, start)
    # Each hour's first sample is skipped: a new flow sweeps out the water that stood in the coil.
    heats = [heat for hour in hours for heat in hour.heats[1:]]
    moments = [moment for hour in hours for moment in hour.moments[1:]]
    day = draw.sum_up(
        _series(moments, heats, True),
        np.array([heat.drawn for heat in heats]),
        storage,
        max(dynamics.balance_error(hour.moments[0], hour.moments[-1], hour.joules) for hour in hours),
        _boiling(unit, moments) + range_warnings([unit], coefficients),
    )
    floor_c = min(unit.heating.inlet_c, day.tank_min_c if unit.tank else np.inf)
    hourly = return_warnings(day.series, return_c, floor_c, bool(valves)) + scale_warnings(day.series)
    return replace(day, warnings=(*day.warnings, *hourly))


def _repeating_day(run_hour: Callable[[int, Moment], Stretch], start: Moment) -> list[Stretch]:
    """Hour after hour, until one ends as it did the day before."""
    hours = {}
    for count in range(24 * MOST_DAYS):
        hours[count % 24] = run_hour(count % 24, start)
        start = hours[count % 24].moments[-1]
        if count >= 24 and abs(start.tank_c - hours[(count + 1) % 24].moments[0].tank_c) < REPEATS_K:
            return [hours[hour] for hour in range(24)]
    raise SolveError(f"The tank's temperature did not repeat itself within {MOST_DAYS} days.")


def _temperatures(moment: Moment, has_tank: bool) -> dict[str, float]:
    outlets = {f"{name}_out_c": stream.out_c[-1] for name, stream in moment.state.streams.items()}
    return {"primary_out_c": moment.state.shell_c[0], **outlets} | (
        {"tank_c": moment.tank_c} if has_tank else {}
    )


def _series(moments: list[Moment], heats: list[Heat], has_tank: bool) -> Series:
    rows = [
        _temperatures(moment, has_tank)
        | {"q_primary_w": heat.primary, "q_heating_w": heat.heating}
        | {"q_hot_water_w": heat.coil, "q_tank_w": heat.tank}
        for moment, heat in zip(moments, heats, strict=True)
    ]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def _boiling(unit: Unit, moments: list[Moment]) -> tuple[str, ...]:
    """Water that stands in a coil gets as hot as the primary."""
    found = boiling_warnings(unit)
    for name, coil in unit.coils.items():
        hottest_c = max(float(moment.state.streams[name].out_c.max()) for moment in moments)
        if (needed_bar := float(saturation_bar(hottest_c))) > coil.pressure_bar:
            found += (boiling_message(name, "reaches", hottest_c, needed_bar),)
    return found
