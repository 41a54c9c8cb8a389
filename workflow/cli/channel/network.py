"""`heatmain network`: losses and recovery for a pipe inventory."""

import gc
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from operator import itemgetter
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from cyclopts import Parameter

from heatmain.design.channel.season import GJ_PER_GCAL, GJ_PER_MWH
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.network.defaults import DefaultsInUse
from heatmain.design.network.meters import fit_condition
from heatmain.design.network.norms import read_norms
from heatmain.design.network.reading import read_inventory
from heatmain.design.network.survey import MONTH_COLUMNS, Measures, survey, totals
from heatmain.workflow.cli.channel import network_notes as notes
from heatmain.workflow.cli.channel.network_files import NetworkFiles
from heatmain.workflow.cli.options import (
    CoefficientsOption,
    SeasonOptions,
    SiteOptions,
    describe_climate,
    describe_curve,
    show_columns,
)
from heatmain.workflow.cli.output import CsvOption, is_standard_output, send_csv

_RANKED_BY = {
    "loss": "season_gj",
    "screen": "screen_saves_gj",
    "collector": "frost_free_takes_gj",
    "norm": "over_norm",
}
_MOST_SHOWN = 100
_SHOWN = (
    *("section", "laying", "length_m", "q_pipes_w_m", "season_gj", "norm_gj"),
    *("screen_saves_gj", "frost_free_takes_gj", "collector_takes_gj"),
)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A large inventory makes millions of objects and no cycles: looking for some costs a seventh."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_cycle_collection()
def network(
    table: Path,
    /,
    *,
    season: SeasonOptions = SeasonOptions(),  # noqa: B008
    site: SiteOptions = SiteOptions(),  # noqa: B008
    measures: Annotated[Measures, Parameter(name="*")] = Measures(),  # noqa: B008
    supports: bool = False,
    rank_by: Literal["loss", "screen", "collector", "norm"] = "loss",
    by_month: bool = False,
    norms: Path | None = None,
    measured_gj: float | None = None,
    measured_gcal: float | None = None,
    files: NetworkFiles = NetworkFiles(),  # noqa: B008
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """Each section's loss at the design point and over a season or a year, and what measures would bring.

    The terminal shows the main columns; --csv gives them all.

    Parameters
    ----------
    table
        CSV, xlsx or GeoJSON with at least the length and the size (dn or steel_od_mm) of each section.
    supports
        Put the allowance of Order 325 on the losses: 1.2 below DN150, and 1.15 from there or if buried.
    rank_by
        The figure that orders the sections.
    by_month
        With --year: a row for each month, in place of each section.
    norms
        Your own table of norms, which goes before that of 1959.
    measured_gj
        The whole network's measured loss. The condition of the sections that state none is fitted to it.
    measured_gcal
        The same in Gcal.
    """
    measured_gj = _measured_gj(measured_gj, measured_gcal)
    if by_month and not season.year:
        raise InputError("It needs the whole year.", key="--by-month", mend="Add --year.")
    inputs = [table, season.weather, norms, coefficients]
    files.check(csv, inputs)
    inventory = read_inventory(table, site.defaults, season.column)
    curve, climate, own_norms = season.curve_over(), season.climate(), read_norms(norms) if norms else []
    fit = None
    if measured_gj is not None:
        fit = fit_condition(
            inventory, measured_gj, curve, climate, supports=supports, coefficients=coefficients
        )
        if fit.factor is not None:
            inventory = inventory.with_defaults(site.defaults | {"condition_factor": fit.factor})
    rows = survey(
        inventory, curve, climate, measures, supports=supports, coefficients=coefficients, norms=own_norms
    )
    defaults = DefaultsInUse(inventory, climate)
    shares = defaults.shares(np.array([row["season_gj"] for row in rows]))
    ranked = sorted(rows, key=lambda row: -(row[_RANKED_BY[rank_by]] or 0))
    for rank, row in enumerate(ranked, 1):
        row["rank"] = rank
    for row, columns in zip(rows, defaults.lacking_columns(), strict=True):
        row["defaults"] = " ".join(columns)
    total = totals(rows)
    months = _months(rows, climate) if isinstance(climate, Year) else []
    remarks = [
        *notes.of_losses(rows, total, climate, supports),
        *(notes.of_meters(fit, supports) if fit else ()),
        *notes.of_norms(rows),
        *notes.of_measures(total, measures, climate),
        describe_curve(curve),
        *describe_climate(climate, curve),
        *notes.of_defaults(shares, season, inventory, climate),
        *(notes.of_coefficients(coefficients) if coefficients else ()),
        *inventory.notes,
        *notes.of_warnings(ranked),
    ]
    sheets: dict[str, Any] = {
        "sections": [*ranked, total],
        "months": months,
        "defaults": [share._asdict() for share in shares],
        "notes": [{"note": remark} for remark in remarks],
    }
    remarks += files.write(
        inventory, rows, sheets, curve, measures, supports=supports, coefficients=coefficients
    )
    if by_month:
        show_columns(months, list(months[0]), csv, notes=remarks, inputs=inputs)
    else:
        shown = [name for name in _SHOWN if any(row[name] is not None for row in rows)]
        if len(rows) > _MOST_SHOWN and (csv or files.xlsx) and not is_standard_output(csv):
            send_csv(sheets["sections"], csv, inputs)
            remarks.insert(
                0, f"These are the first {_MOST_SHOWN} of {len(rows):,} sections. The file has them all."
            )
            show_columns([*ranked[:_MOST_SHOWN], total], shown, None, notes=remarks)
        else:
            show_columns(sheets["sections"], shown, csv, notes=remarks, inputs=inputs)


def _measured_gj(gj: float | None, gcal: float | None) -> float | None:
    if gj is not None and gcal is not None:
        raise InputError(
            "This can't go with --measured-gj.", key="--measured-gcal", mend="Keep one of the two."
        )
    for name, value in (("--measured-gj", gj), ("--measured-gcal", gcal)):
        if value is not None:
            require(name, value, 0, above=True)
    return gj if gcal is None else gcal * GJ_PER_GCAL


def _months(rows: list[dict[str, Any]], year: Year) -> list[dict[str, Any]]:
    by_laying, of_months, months = defaultdict(list), itemgetter(*MONTH_COLUMNS), []
    for row in rows:
        by_laying[row["laying"]].append(of_months(row))
    laying_gj = {laying: list(map(sum, zip(*own, strict=True))) for laying, own in by_laying.items()}
    for number, name in enumerate(MONTHS, 1):
        hours = year.hours * (year.month == number)
        parts = {f"{laying}_gj": each_gj[number - 1] for laying, each_gj in laying_gj.items()}
        loss_gj = sum(parts.values())
        weather = {"outdoor_c": hours @ year.outdoor_c / hours.sum(), "heating_h": hours @ year.heating}
        loss = {"loss_gj": loss_gj, "loss_gcal": loss_gj / GJ_PER_GCAL, "loss_mwh": loss_gj / GJ_PER_MWH}
        months.append({"month": name, **weather, "service_h": hours @ year.in_service, **loss, **parts})
    sums = {name: sum(month[name] for month in months) for name in list(months[0])[2:]}
    return [*months, {"month": "Total", "outdoor_c": year.mean_outdoor_c, **sums}]
