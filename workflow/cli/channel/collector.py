"""`heatmain collector`: sizing a collector, and running it through the season."""

from pathlib import Path
from typing import Any

from heatmain.design.climate.conditions import describe_conditions
from heatmain.design.collector.baseline import DEFROST_SHARE
from heatmain.design.collector.equipment import Equipment
from heatmain.design.collector.recovery import DEFAULT_BRINE
from heatmain.design.collector.sizing import EVAPORATOR_KW
from heatmain.design.collector.sizing_table import sizing_table
from heatmain.design.core.notes import grouped_warnings
from heatmain.postprocess.summary import describe
from heatmain.workflow.cli.options import (
    BrineOptions,
    CoefficientsOption,
    DefrostOption,
    PumpOptions,
    SeasonOptions,
    cautions_of,
    collector_cases,
    rows_by_case,
    show_columns,
)
from heatmain.workflow.cli.output import CsvOption

_CSV_ONLY = ("warnings", "reynolds", "film_w_m2k", "resistance_mk_w", "pump_share")


def collector(
    study: Path,
    /,
    *,
    design_c: float = -5.0,
    evaporator_kw: float = EVAPORATOR_KW,
    pump: PumpOptions = PumpOptions(),  # noqa: B008
    brine: BrineOptions = DEFAULT_BRINE,
    defrost_share: DefrostOption = DEFROST_SHARE,
    options: SeasonOptions = SeasonOptions(),  # noqa: B008
    by_period: bool = False,
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """Size a collector so that the pipes lose no more than they did bare, and the ground does not freeze.

    Beside it stand the same tubes kept free of frost, and the same heat pump on outdoor air.

    Parameters
    ----------
    study
        The study file. Each case with a collector is sized at its curve's design point.
    design_c
        The coldest that the tubes may be.
    evaporator_kw
        The heat wanted from the channel, which sets the length.
    by_period
        The tubes' temperature and uptake in each month, day or hour of the weather.
    """
    cases, equipment = collector_cases(study), Equipment(pump.heat_pump(), brine, defrost_share)
    conditions = [options.conditions_of(case, study) for case in cases]
    asked: Any = {"design_c": design_c, "evaporator_kw": evaporator_kw, "by_period": by_period}
    found = [
        sizing_table(case.case, own, equipment, coefficients=coefficients, **asked)
        for case, own in zip(cases, conditions, strict=True)
    ]
    notes = [
        *(f"{describe(case)}: {one.notes[0]}" for case, one in zip(cases, found, strict=True)),
        f"Tubes no colder than {design_c:g} °C; length for {evaporator_kw:g} kW.",
        *equipment.notes,
        *describe_conditions(conditions),
        *grouped_warnings([case.id for case in cases], [one.notes[1:] for one in found]),
        *cautions_of(cases),
    ]
    rows = rows_by_case(cases, [one.rows for one in found])
    shown = [name for name in rows[0] if name not in _CSV_ONLY]
    show_columns(rows, shown, csv, notes=notes, inputs=[study, options.weather, coefficients])
