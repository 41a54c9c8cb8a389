"""`heatmain season`: what a study's channels lose over a heating season."""

from pathlib import Path
from typing import Any

from heatmain.design.channel.season_table import season_table
from heatmain.design.climate.conditions import describe_conditions
from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.core.notes import grouped_warnings
from heatmain.postprocess.summary import describe
from heatmain.workflow.cli.options import (
    CoefficientsOption,
    SeasonOptions,
    cautions_of,
    channel_cases,
    rows_by_case,
    show_columns,
)
from heatmain.workflow.cli.output import CsvOption


def season(
    study: Path,
    /,
    *,
    options: SeasonOptions = SeasonOptions(),  # noqa: B008
    by_period: bool = False,
    by_month: bool = False,
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """What a metre of each channel loses over a heating season or a whole year, without supports.

    Parameters
    ----------
    study
        The study file. Each case follows its own curve through the season.
    by_period
        A row for each month, day or hour of the weather.
    by_month
        With --year: a row for each of the twelve months.
    """
    if by_month and (by_period or not options.year):
        raise InputError("It goes with --year, and not with --by-period.", key="--by-month")
    cases, found = channel_cases(study), []
    conditions = [options.conditions_of(case, study) for case in cases]
    by: Any = "period" if by_period else "month" if by_month else None
    for case, own in zip(cases, conditions, strict=True):
        try:
            found.append(season_table(case.case, own, by, coefficients))
        except SolveError as error:
            raise SolveError(f"{describe(case)}. {error}") from None
    rows, warnings = rows_by_case(cases, [one.rows for one in found]), [one.notes for one in found]
    notes = [
        *describe_conditions(conditions),
        *grouped_warnings([case.id for case in cases], warnings),
        *cautions_of(cases),
    ]
    shown = [name for name in rows[0] if name != "warnings"]
    show_columns(rows, shown, csv, notes=notes, inputs=[study, options.weather, coefficients])
