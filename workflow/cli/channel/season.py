"""`heatmain season`: what a study's channels lose over a heating season."""

from pathlib import Path
from typing import Any

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.channel.season import Season, season_of
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.core.errors import InputError, SolveError
from heatmain.postprocess.summary import describe, leading_columns
from heatmain.workflow.cli.options import (
    CoefficientsOption,
    SeasonOptions,
    channel_cases,
    describe_climate,
    describe_curve,
    grouped_warnings,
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
    cases, climate, calibration = channel_cases(study), options.climate(), channel_calibration(coefficients)
    curves = [options.curve_of(case, study) for case in cases]
    rows, warnings = [], []
    for leading, case, curve in zip(leading_columns(cases), cases, curves, strict=True):
        try:
            found = season_of(Channels.of([case.case]), curve, climate, calibration)
        except SolveError as error:
            raise SolveError(f"{describe(case)}. {error}") from None
        warnings.append(found.warnings.get(0, []))
        parts = _periods(found, case.case.pipes.count) if by_period else _months(found) if by_month else None
        for figures in parts or [_whole(found)]:
            rows.append(leading | figures | {"warnings": " ".join(warnings[-1])})
    notes = [
        *dict.fromkeys(map(describe_curve, curves)),
        *describe_climate(climate, curves[0] if len(set(curves)) == 1 else None),
        *grouped_warnings([case.id for case in cases], warnings),
    ]
    shown = [name for name in rows[0] if name != "warnings"]
    show_columns(rows, shown, csv, notes=notes, inputs=[study, options.weather, coefficients])


def _whole(found: Season) -> dict[str, Any]:
    return {
        "loss_gj_m": found.loss.gj[0],
        "loss_gcal_m": found.loss.gcal[0],
        "loss_mwh_m": found.loss.mwh[0],
        "fuel_t_km": 1000 * found.loss.fuel_t[0],
        "collector_gj_m": found.uptake.gj[0],
    }


def _periods(found: Season, pipes: int) -> list[dict[str, Any]]:
    climate = found.climate
    columns = {
        "period": climate.periods,
        "hours": climate.hours,
        "outdoor_c": climate.outdoor_c,
        "supply_c": found.water.supply_c,
        "return_c": found.water.return_c if pipes == 2 else [None] * len(climate.hours),
        **{name: found.series(name)[0] for name in ("q_pipes_w_m", "q_collector_w_m", "t_collector_c")},
    }
    if isinstance(climate, Year):
        columns |= {
            "heating": climate.heating,
            **{name: found.series(name)[0] for name in ("t_soil_c", "t_wall_min_c")},
        }
    return _rows(columns)


def _months(found: Season) -> list[dict[str, Any]]:
    loss, uptake = found.monthly(), found.monthly("q_collector_w_m")
    losses = {"loss_gj_m": loss.gj[0], "loss_gcal_m": loss.gcal[0], "loss_mwh_m": loss.mwh[0]}
    return _rows({"month": MONTHS, **losses, "collector_gj_m": uptake.gj[0]})


def _rows(columns: dict[str, Any]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
