"""The `heatmain coil` commands for a unit in service."""

import math
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from heatmain.design.coil import identification
from heatmain.design.coil.draw import Series
from heatmain.design.coil.operation import INPUTS
from heatmain.design.coil.rating import ShellModel
from heatmain.design.coil.readings import read_readings
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.transients import step_response
from heatmain.design.core.errors import InputError
from heatmain.design.tables import write_csv
from heatmain.workflow.cli.coil.options import CaseOption, ChartOption, as_warnings, check_chart, chosen_unit
from heatmain.workflow.cli.options import CoefficientsOption, ColumnOption
from heatmain.workflow.cli.output import CsvOption, is_standard_output, refuse_overwriting, show_table

ShellOption = Annotated[
    ShellModel, Parameter(help="Stratified, as the FEM finds it, or mixed, as Shitikova (2016) assumes.")
]


def step(
    study: Path,
    /,
    *changes: str,
    duration_s: float = 600.0,
    tank_volume_l: float | None = None,
    shell: ShellOption = "stratified",
    case: CaseOption = None,
    coefficients: CoefficientsOption = None,
    chart: ChartOption = None,
    csv: CsvOption = None,
) -> None:
    """How a coil unit answers a sudden change.

    Parameters
    ----------
    study
        The unit and its state before the change.
    changes
        Such as primary_in_c=120. Each of primary, heating and hot_water has an _in_c and a _flow_kg_s.
    duration_s
        How long to follow it.
    tank_volume_l
        Let a tank of this volume change its temperature. By default it keeps the study's.
    """
    check_chart(chart)
    found = step_response(
        chosen_unit(study, case),
        _parse(changes),
        duration_s=duration_s,
        shell=shell,
        storage=None if tank_volume_l is None else Storage(tank_volume_l),
        coefficients=coefficients,
    )
    times = [
        f"{name} {f'{seconds:.0f} s' if math.isfinite(seconds) else 'later than shown'}"
        for name, seconds in found.settling_s.items()
    ]
    notes = [
        f"95 % of the change is done after: {', '.join(times)}." if times else "No outlet moves by 0.2 K.",
        f"The energy balance closes to {found.balance_error:.0e}.",
        *as_warnings(found.warnings),
    ]
    shown = tuple(name for name in found.series if not name.endswith("_w"))
    show_course(found.series, slice(None, None, 6), csv, notes, [study, coefficients], shown)
    if chart:
        from heatmain.postprocess.coil_charts import draw_step

        draw_step(found, chart)


def identify(
    study: Path,
    readings: Path,
    /,
    *,
    find: Annotated[
        tuple[identification.Parameter, ...], Parameter(consume_multiple=True, negative=())
    ] = identification.SCALES,
    noise_k: float = 0.2,
    flow_noise: float = 0.01,
    column: ColumnOption = None,
    case: CaseOption = None,
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """Scale thickness and film factors from measured steady readings.

    Parameters
    ----------
    study
        The unit.
    readings
        A table with a row for each steady state. For primary, heating and hot_water: _in_c, _flow_kg_s and,
        where measured, _out_c. Optionally tank_c.
    find
        What to identify. The rest stay as in the study.
    noise_k
        Standard error of each thermometer.
    flow_noise
        Standard error of each flow meter, as a fraction.
    """
    unit, (rows, notes) = chosen_unit(study, case), read_readings(readings, column)
    found = identification.identify(
        unit, rows, find, noise_k=noise_k, flow_noise=flow_noise, coefficients=coefficients
    )
    notes += [
        f"{len(rows)} readings, fitted to {found.rms_misfit_k:.2f} K rms. low and high bound a 95 % interval "
        "for random instrument errors; it leaves out their bias and the model's own error.",
        *found.messages,
    ]
    estimates = [estimate._asdict() for estimate in found.estimates]
    show_table(estimates, csv, notes=notes, inputs=[study, readings, coefficients])


def _parse(changes: tuple[str, ...]) -> dict[str, float]:
    mend = f"Write NAME=NUMBER, with any of {', '.join(name for name in INPUTS if name != 'tank_c')}."
    if not changes:
        raise InputError("No change is given.", mend=mend)
    parsed = {}
    for change in changes:
        name, _, number = change.partition("=")
        try:
            parsed[name.strip()] = float(number)
        except ValueError:
            raise InputError(f"{change!r} is not a change.", mend=mend) from None
    return parsed


def show_course(
    series: Series,
    some: slice,
    csv: Path | None,
    notes: list[str],
    inputs: list[Path | None],
    shown: tuple[str, ...],
) -> None:
    """Some rows on the terminal, and everything in the CSV."""
    rows: list[dict[str, Any]] = [
        dict(zip(series, row, strict=True)) for row in zip(*series.values(), strict=True)
    ]
    if is_standard_output(csv):
        show_table(rows, csv, notes=notes)
        return
    if csv:
        refuse_overwriting(csv, inputs)
        write_csv(csv, rows)
    rounded = [
        {name: round(row[name], 0 if name.endswith("_w") else 2) for name in shown} for row in rows[some]
    ]
    show_table(rounded, notes=notes)
