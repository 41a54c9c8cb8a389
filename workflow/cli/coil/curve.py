"""`heatmain coil curve`: a coil unit through the heating season, and beside plate heaters."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from heatmain.design.climate.curve import Curve
from heatmain.design.coil.season.along_curve import along_curve
from heatmain.design.coil.season.beside_plates import beside_plates
from heatmain.design.coil.season.points import BreakPoint
from heatmain.design.core.errors import InputError
from heatmain.workflow.cli.coil.options import (
    CaseOption,
    ChartOption,
    ProgrammeOptions,
    check_chart,
    chosen_unit,
    describe_programme,
)
from heatmain.workflow.cli.options import CoefficientsOption
from heatmain.workflow.cli.output import CsvOption, is_standard_output, say, send_csv, show_table


def curve(
    study: Path,
    /,
    *,
    heating_kw: float,
    hot_water_kw: float,
    primary: Annotated[tuple[str, ...], Parameter(consume_multiple=True, negative=())] = ("150/70", "95/70"),
    heating: str | None = None,
    hot_water: str = "55/5",
    floor_c: float = BreakPoint.supply_c,
    design_outdoor_c: float = Curve.design_outdoor_c,
    most_flow_kg_s: float | None = None,
    case: CaseOption = None,
    coefficients: CoefficientsOption = None,
    chart: ChartOption = None,
    csv: CsvOption = None,
) -> None:
    """A coil unit's duties, tap water, primary flow and return against the weather, and beside plate heaters.

    Parameters
    ----------
    study
        The unit, such as one saved by `size` or `lightest`. Its flows and temperatures are replaced.
    heating_kw
        The heating load at the design point.
    hot_water_kw
        The hot-water load, with the loss of its pipes.
    primary
        One curve or more, each as the network's design supply/return, °C.
    heating
        The building's design supply/return. By default as for `size`.
    hot_water
        Hot/cold tap water, all through the season. For a unit sized with --tap-c 60, give 60/5.
    floor_c
        The network's least supply temperature.
    design_outdoor_c
        The outdoor temperature at the design point.
    most_flow_kg_s
        What the primary valve passes when fully open. By default the flow that would cool by only 5 K at the
        break point.
    """
    check_chart(chart)
    unit, courses, contenders, notes = chosen_unit(study, case), {}, [], []
    for name in primary:
        asked = ProgrammeOptions(
            heating_kw=heating_kw,
            hot_water_kw=hot_water_kw,
            primary=name,
            heating=heating,
            hot_water=hot_water,
        ).programme()
        break_point = BreakPoint(floor_c, asked.hot_water_out_c)
        course = courses[name] = along_curve(
            unit,
            asked,
            break_point=break_point,
            design_outdoor_c=design_outdoor_c,
            most_flow_kg_s=most_flow_kg_s,
            coefficients=coefficients,
        )
        notes.append(f"On {name}, the design point has {describe_programme(asked)}.")
        notes += [f"Warning, {name}: {text}" for text in course.warnings]
        try:
            found = beside_plates(unit, asked, course.break_point, break_point)
            contenders += [{"curve": name} | one._asdict() for one in found]
        except InputError as error:
            notes.append(f"No plate heater serves on {name}. {error.problem}")
    rows = [{"curve": name} | asdict(row) for name, course in courses.items() for row in course.rows]
    breaks = " and ".join(f"{one.break_point.outdoor_c:+.1f} °C on {name}" for name, one in courses.items())
    intro = (
        f"The break point is at {breaks}. The primary valve opens until both loads are met, with no margin, "
        "and three-way valves lead any surplus past the unit. --csv adds those shares, loads and errors."
    )
    send_csv(rows, csv, [study, coefficients])
    if not is_standard_output(csv):
        show_table(map(_shown, rows))
    for note in (intro, *notes):
        say(note, csv)
    _show_contenders(contenders, csv)
    if chart:
        from heatmain.postprocess.coil_charts import draw_curves

        draw_curves(courses, chart)


def _shown(row: dict[str, Any]) -> dict[str, Any]:
    return {
        "curve": row["curve"],
        "outdoor_c": round(row["outdoor_c"], 1),
        "heating_kw": round(row["q_heating_w"] / 1000, 1),
        "hot_water_kw": round(row["q_hot_water_w"] / 1000, 1),
        "tap_c": round(row["tap_c"], 1),
        "primary_kg_s": row["primary_flow_kg_s"],
        "return_c": round(row["primary_out_c"], 1),
    }


def _show_contenders(contenders: list[dict[str, Any]], csv: Path | None) -> None:
    if not contenders:
        return
    say("Beside the plate heaters of `heatmain substation`, with flow and return at the break point:", csv)
    if is_standard_output(csv):
        for one in contenders:
            figures = (f"{name} {value:.3g}" for name, value in one.items() if isinstance(value, float))
            say(f"- {one['curve']}, {one['heater']}: {', '.join(figures)}.", csv)
    else:
        show_table(contenders)
    say(
        "surface_kg is the tubes or the plates alone. metal_kg adds the coil unit's shell; the plates' "
        "frames are not known. The plates include an exchanger for heating, but their return leaves out its "
        "approach of a few kelvin.",
        csv,
    )
