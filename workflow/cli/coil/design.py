"""The `heatmain coil` commands that size a coil unit."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Literal

from cyclopts import Parameter

from heatmain.design.coil import sizing
from heatmain.design.coil.as_study import study_text
from heatmain.design.coil.lightest import USUAL_PRESSURE_BAR, Limits, Progress, least_metal
from heatmain.design.coil.programme import Flows
from heatmain.design.coil.season.along_curve import along_curve
from heatmain.design.coil.season.beside_plates import beside_plates
from heatmain.design.coil.season.points import BreakPoint
from heatmain.design.coil.strength import vessel
from heatmain.design.coil.thesis_comparison import beside_the_claims
from heatmain.design.coil.tubes.materials import MaterialName
from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.core.files import write_text
from heatmain.workflow.cli.coil.options import (
    SEASON,
    BreakPointOptions,
    CaseOption,
    ProgrammeOptions,
    as_warnings,
    check_chart,
    chosen_unit,
)
from heatmain.workflow.cli.coil.sized import AtPoints, building_notes, season_columns, season_notes
from heatmain.workflow.cli.options import CoefficientsOption, show_columns
from heatmain.workflow.cli.output import CsvOption, refuse_overwriting, say

SaveOption = Annotated[
    Path | None,
    Parameter(
        help="Write the design as a study with a variant for each point, to check with `heatmain run`."
    ),
]
DrawingOption = Annotated[
    Path | None,
    Parameter(help="Draw the unit to scale, with its dimensions, in this .png, .svg or .pdf file."),
]
MarginOption = Annotated[bool, Parameter(help="Allow for the 1-D method's error against the FEM.")]
LimitsOption = Annotated[Limits, Parameter(name="*")]
_LIMITS = Limits()


def size(
    study: Path,
    /,
    *,
    asked: ProgrammeOptions,
    season: BreakPointOptions = SEASON,
    margin: MarginOption = True,
    case: CaseOption = None,
    save: SaveOption = None,
    drawing: DrawingOption = None,
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """The turns with which a study's coil unit meets given loads at the design point and the break point.

    Parameters
    ----------
    study
        Gives arrangement, shell, tubes, pitches, scale, tank and pressure. Its turns, flows and temperatures
        are replaced.
    """
    check_chart(drawing)
    design = sizing.size(
        asked.programme(),
        chosen_unit(study, case),
        coefficients,
        break_point=season.break_point(),
        margin=margin,
    )
    shown = [*_sizes(design), "k_heating_w_m2k", "k_hot_water_w_m2k"]
    notes = [*_notes(design, margin), "--csv adds the duties, their errors, films and drops."]
    show_columns([_row(design)], shown, csv, notes=notes, inputs=[study, coefficients])
    _save(design, save, drawing, [study, coefficients, csv])


def lightest(
    *,
    asked: ProgrammeOptions,
    season: BreakPointOptions = SEASON,
    margin: MarginOption = True,
    limits: LimitsOption = _LIMITS,
    arrangement: Literal["parallel", "series"] | None = None,
    material: MaterialName = "copper",
    scale_mm: float = 0.5,
    pressure_bar: float = USUAL_PRESSURE_BAR,
    save: SaveOption = None,
    drawing: DrawingOption = None,
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """The coil units of least metal that meet given loads at the design point and the break point.

    Parameters
    ----------
    arrangement
        Try only this one.
    material
        Of the tubes.
    scale_mm
        The scale to allow for inside both tubes.
    pressure_bar
        The primary's highest gauge pressure, for which the shell and its ends are sized.
    """
    check_chart(drawing)
    programme, left_out = asked.programme(), list[str]()
    with _progress_bar() as progress:
        designs = least_metal(
            programme,
            limits,
            arrangements=(arrangement,) if arrangement else ("parallel", "series"),
            material=material,
            scale_mm=scale_mm,
            pressure_bar=pressure_bar,
            coefficients=coefficients,
            break_point=season.break_point(),
            margin=margin,
            progress=progress,
            left_out=left_out.append,
        )
    rows = list(map(_row, designs))
    main = ["metal_kg", "arrangement", "shell_mm", "length_mm", "heating_tube_mm", "hot_water_tube_mm"]
    notes = [
        "The best for each shell, lightest first. --csv adds turns, pitches, duties, k and pressure drops.",
        *left_out,
        "The lightest:",
        *_notes(designs[0], margin),
        *_plate_notes(designs[0], season.break_point(), coefficients),
    ]
    show_columns(rows, main, csv, notes=notes, inputs=[coefficients])
    _save(designs[0], save, drawing, [coefficients, csv])
    say("The claims of Shitikova (2016), who gives no geometry or load, beside the lightest:", csv)
    for claim in beside_the_claims(designs[0], limits.hot_water_drop_kpa, coefficients):
        say(f"- {claim.claim}: {claim.verdict}. {claim.found}.", csv)


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    """On standard error. A terminal's is wiped when done; a log keeps its last state."""
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    columns = (
        "{task.description}",
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=console, transient=console.is_terminal) as bar:
        task = bar.add_task("Trying shells", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _at_points(design: sizing.Design) -> AtPoints:
    return {
        name: (asked, Flows(unit.primary.flow_kg_s, unit.heating.flow_kg_s, unit.hot_water.flow_kg_s), rating)
        for name, (asked, unit, rating) in design.points.items()
    }


def _notes(design: sizing.Design, margin: bool) -> list[str]:
    found = design.performance
    heating = found.q_heating_w_model_error / found.q_heating_w
    hot_water = (found.q_hot_water_w_model_error + found.q_tank_w_model_error) / (
        found.q_hot_water_w + found.q_tank_w
    )
    errors = (
        f"the 1-D method's error: ±{100 * heating:.0f} % in heating, ±{100 * hot_water:.0f} % in hot water"
    )
    limits = f"It lies on a limit, so a lighter unit may exist: {'; '.join(design.on_limits.values())}."
    return [
        *([limits] if design.on_limits else []),
        *building_notes(design.unit),
        *season_notes(_at_points(design), design.governed_by),
        f"The surplus allows for {errors}." if margin else f"Nothing is allowed for {errors}.",
        *as_warnings(found.warnings),
    ]


def _plate_notes(
    design: sizing.Design, break_point: BreakPoint | None, coefficients: Path | None
) -> list[str]:
    if break_point is None:  # plate heaters are sized at the break point
        return []
    asked = design.points["design"].asked
    try:
        course = along_curve(design.unit, asked, break_point=break_point, coefficients=coefficients)
        coil, one, two = beside_plates(design.unit, asked, course.break_point, break_point)
    except (InputError, SolveError):
        return ["Plate heaters could not be compared for these temperatures."]
    return [
        f"Its tubes weigh {coil.surface_kg:.0f} kg, {coil.surface_kg / two.surface_kg:.1f} times the plates "
        "of two-stage plate heaters for this building (shell and frames not counted). At the break point, "
        f"with no margin, it returns {coil.return_c:.1f} °C; plates return {one.return_c:.1f} in one stage "
        f"and {two.return_c:.1f} in two. A coil may still be the better choice where the primary water would "
        "clog plates, or where a local workshop must build the unit. `heatmain coil curve` has the details."
    ]


def _row(design: sizing.Design) -> dict[str, Any]:
    figures = {name: value for name, value in asdict(design.performance).items() if name != "warnings"}
    parts = {"shell_wall_mm": design.unit.shell.wall_mm, "end_wall_mm": vessel(design.unit).end_mm}
    parts |= {f"{name}_tube_length_m": coil.tube_length_m for name, coil in design.unit.coils.items()}
    return _sizes(design) | season_columns(_at_points(design), design.governed_by) | figures | parts


def _sizes(design: sizing.Design) -> dict[str, Any]:
    unit = design.unit
    sizes: dict[str, Any] = {"metal_kg": design.metal_kg, "arrangement": unit.arrangement}
    sizes |= {"shell_mm": unit.shell.inner_diameter_mm, "length_mm": unit.shell.length_mm}
    for name, coil in unit.coils.items():
        sizes |= {f"{name}_tube_mm": coil.tube_od_mm, f"{name}_coil_mm": coil.coil_diameter_mm}
        sizes |= {f"{name}_pitch_mm": coil.pitch_mm, f"{name}_turns": coil.turns}
    return sizes


def _save(design: sizing.Design, path: Path | None, drawing: Path | None, others: list[Path | None]) -> None:
    if path is not None:
        refuse_overwriting(path, others)
        write_text(path, study_text(design))
    if drawing is not None:
        from heatmain.postprocess.coil_drawing import draw_unit

        refuse_overwriting(drawing, [path, *others])
        draw_unit(design.unit, drawing)
