"""`heatmain network`: losses and recovery for a pipe inventory."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from heatmain.design.core.errors import InputError
from heatmain.design.heating_network import Network, Ranking
from heatmain.design.network.measure_columns import Measures
from heatmain.postprocess.calibration.against_run import describe_gain
from heatmain.workflow.cli.channel.network_files import NetworkFiles
from heatmain.workflow.cli.options import CoefficientsOption, SeasonOptions, SiteOptions, show_columns
from heatmain.workflow.cli.output import CsvOption, is_standard_output, send_csv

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
    rank_by: Ranking = "loss",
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
    if by_month and not season.year:
        raise InputError("It needs the whole year.", key="--by-month", mend="Add --year.")
    inputs = [table, season.weather, norms, coefficients]
    files.check(csv, inputs)
    town = Network.read(
        table,
        **season.keywords,
        **vars(site),
        coefficients=coefficients,
        supports=supports,
        measured_gj=measured_gj,
        measured_gcal=measured_gcal,
    )
    found = town.losses(rank_by=rank_by, norms=norms, **vars(measures))
    if coefficients:
        found.notes.extend(describe_gain(coefficients))
    notes = [*found.notes, *files.write(town, found, measures)]
    if by_month:
        show_columns(found.month_rows, list(found.month_rows[0]), csv, notes=notes, inputs=inputs)
        return
    shown = [name for name in _SHOWN if any(row[name] is not None for row in found.sections)]
    if len(found.sections) > _MOST_SHOWN and (csv or files.xlsx) and not is_standard_output(csv):
        send_csv(found.rows, csv, inputs)
        first = (
            f"These are the first {_MOST_SHOWN} of {len(found.sections):,} sections. The file has them all."
        )
        show_columns([*found.rows[:_MOST_SHOWN], found.rows[-1]], shown, None, notes=[first, *notes])
    else:
        show_columns(found.rows, shown, csv, notes=notes, inputs=inputs)
