"""`heatmain coil day`: a day of hot-water draw, for a coil unit or a tube-in-tube heater."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from heatmain.design.coil.as_study import SizedFor, sized_for
from heatmain.design.coil.case import Unit
from heatmain.design.coil.day_control import TANK_RESERVE_K, Valves
from heatmain.design.coil.draw import FLATS_DRAW, SAMPLES_AN_HOUR, Day, daily_draw_l
from heatmain.design.coil.programme import Flows
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.transients import day_of_draw
from heatmain.design.coil.tube_in_tube import USUAL_PRESSURES_BAR, Heater
from heatmain.design.coil.tube_in_tube_day import heater_day
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.workflow.cli.coil.options import (
    BARE_SHELL,
    USUAL_TUBES,
    CaseOption,
    ChartOption,
    ShellInTankOptions,
    TubesOption,
    as_warnings,
    check_chart,
    chosen_unit,
)
from heatmain.workflow.cli.coil.service import ShellOption, show_course
from heatmain.workflow.cli.options import CoefficientsOption
from heatmain.workflow.cli.output import CsvOption
from heatmain.workflow.study import load_study

_INLETS_C = (150.0, 70.0, 5.0)
_NO_HEATER = (None, None, _INLETS_C, 1, 0.0, USUAL_PRESSURES_BAR, USUAL_TUBES, BARE_SHELL)
_VALVES_NOTE = (
    "The valves are set each hour to meet the heating load, and to replace the water drawn with water "
    f"{TANK_RESERVE_K:g} K above the taps. --no-valves holds the study's flows."
)
_SHOWN = ("time_h", "tank_c", "q_delivered_w", "q_supplied_w", "q_heating_w", "primary_out_c")


def day(
    study: Path | None = None,
    /,
    *,
    daily_l: float | None = None,
    tank_volume_l: float | None = None,
    tap_c: float = 55.0,
    profile: Annotated[list[float] | None, Parameter(consume_multiple=True, negative=())] = None,
    circulation_kw: float | None = None,
    valves: bool | None = None,
    return_c: float | None = None,
    shell: ShellOption = "stratified",
    case: CaseOption = None,
    lengths_m: tuple[float, float] | None = None,
    flows_kg_s: tuple[float, float, float] | None = None,
    inlets_c: tuple[float, float, float] = _INLETS_C,
    elements: int = 1,
    hot_water_position: float = 0.0,
    pressures_bar: tuple[float, float, float] = USUAL_PRESSURES_BAR,
    tubes: TubesOption = USUAL_TUBES,
    in_tank: ShellInTankOptions = BARE_SHELL,
    coefficients: CoefficientsOption = None,
    chart: ChartOption = None,
    csv: CsvOption = None,
) -> None:
    """A day of hot-water draw: the tank's temperature, and how far it flattens the peak.

    Parameters
    ----------
    study
        A coil unit, with the inlets that it keeps all day. For a tube-in-tube heater, give --lengths-m and
        --flows-kg-s in its place.
    daily_l
        Hot water drawn at the taps. By default what takes the hot-water load of a saved design, and for any
        other unit its tap-water flow, all day long.
    tank_volume_l
        Two hours of the mean draw by default.
    tap_c
        What the mixing valve after the tank is set to.
    profile
        24 hourly shares of the draw, from midnight. That of flats in EN 12831-3 by default.
    circulation_kw
        What the hot-water pipes lose at 55 °C, day and night. By default nothing for a coil unit, and a tenth
        of the mean load for a tube-in-tube heater.
    valves
        Set a coil unit's three valves for each hour, as `curve` does. This is the default for a saved design.
        Without them, the primary and heating flows are held all day.
    return_c
        Warn of the hours in which the primary water returns above this. By default the limit that a saved
        design was sized for, or else the unit's return at its given flows, rounded up.
    lengths_m
        Of one element's heating tube and tap-water tube.
    flows_kg_s
        Primary, heating and tap water, through all elements together.
    inlets_c
        Primary, heating and tap water.
    elements
        In parallel.
    hot_water_position
        Where the tap-water tube lies in the heating tube: 0 at its cold end, 1 at its hot end.
    pressures_bar
        Primary, heating and tap water: gauge, at the inlets. Used only to warn of boiling.
    """
    check_chart(chart)
    require("--circulation-kw", circulation_kw or 0, 0, 1000)
    loop_w = None if circulation_kw is None else 1000 * circulation_kw
    shares = FLATS_DRAW if profile is None else profile
    of_heater = (lengths_m, flows_kg_s, inlets_c, elements, hot_water_position, pressures_bar, tubes, in_tank)

    notes = []
    if daily_l is None:
        notes = ["The draw is the unit's tap-water flow, all day long. --daily-l changes it."]

    if study and of_heater == _NO_HEATER:
        unit = chosen_unit(study, case)
        sized, control = _saved_design(study, unit)
        controlled = bool(sized) if valves is None else valves
        if daily_l is None and sized:
            daily_l = daily_draw_l(sized.hot_water_w, unit.hot_water.inlet_c, tap_c, unit.fluid)
            notes = [
                f"The draw takes the {sized.hot_water_w / 1000:g} kW of hot water that the unit was sized "
                "for, as the day's mean. --daily-l changes it."
            ]
        if controlled:
            notes.append(_VALVES_NOTE)
        found = day_of_draw(
            unit,
            daily_l=daily_l,
            storage=None if tank_volume_l is None else Storage(tank_volume_l),
            circulation_w=loop_w,
            tap_c=tap_c,
            profile=shares,
            shell=shell,
            coefficients=coefficients,
            valves=control if controlled else None,
            return_c=sized.return_c if sized and return_c is None else return_c,
        )
    elif lengths_m and flows_kg_s and not (study or case or coefficients or valves):
        tank = None if tank_volume_l is None else in_tank.tank(tank_volume_l)
        found = heater_day(
            Heater(tubes, elements, *lengths_m, hot_water_position, tank),
            Flows(*flows_kg_s),
            inlets_c,
            daily_l=daily_l,
            circulation_w=loop_w,
            tap_c=tap_c,
            profile=shares,
            pressures_bar=pressures_bar,
            return_c=return_c,
            **vars(in_tank),
        )
    else:
        raise InputError(
            "A day is that of one unit.",
            mend="Give a study with a coil unit, or else --lengths-m, --flows-kg-s and the other options of "
            "a tube-in-tube heater. --valves is for coil units only.",
        )
    hours = slice(SAMPLES_AN_HOUR - 1, None, SAMPLES_AN_HOUR)
    show_course(found.series, hours, csv, notes + _notes(found), [study, coefficients], _SHOWN)
    if chart:
        from heatmain.postprocess.coil_charts import draw_day

        draw_day(found, tap_c, chart)


def _saved_design(study: Path, unit: Unit) -> tuple[SizedFor | None, Valves]:
    cases = load_study(study).cases("coil")
    variant = next(case.variant for case in cases if case.case == unit)
    sized = sized_for(study.read_text(encoding="utf-8", errors="replace"), variant)
    return sized, Valves.of_design(sized.heating_w, [case.case for case in cases]) if sized else Valves()


def _notes(found: Day) -> list[str]:
    flatter, unmet = round(100 * found.flattening), 100 * found.unmet_share
    effect = f"flattens the peak by {flatter} %" if flatter > 0 else "does not flatten the peak"
    demand = f"{unmet:.3g} % of the demand is unmet" if unmet > 0.01 else "The demand is met"
    series = found.series
    night = series["draw_kg_s"] == series["draw_kg_s"].min()
    loop_kw, shell_kw = (series[name][night].mean() / 1000 for name in ("q_circulation_w", "q_tank_w"))
    at_night = (
        f"In the hours of least draw the circulation takes {loop_kw:.1f} kW from the tank, and the shell "
        f"gives it {shell_kw:.1f} kW."
    )
    return [
        f"{found.daily_l:.0f} l a day; the tank of {found.tank_volume_l:.0f} l stays between "
        f"{found.tank_min_c:.1f} and {found.tank_max_c:.1f} °C.",
        f"The taps take up to {found.peak_delivered_w / 1000:.1f} kW and the network gives the hot water "
        f"up to {found.peak_supplied_w / 1000:.1f} kW: the tank {effect}. {demand}.",
        *([at_night] if loop_kw else []),
        f"Heating gets {found.heating_min_w / 1000:.1f} to {found.heating_max_w / 1000:.1f} kW. "
        f"The energy balance closes to {found.balance_error:.0e}.",
        *as_warnings(found.warnings),
    ]
