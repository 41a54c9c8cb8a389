"""`heatmain links`: the resistance network behind a channel's estimate."""

from pathlib import Path

from heatmain.design.channel.estimate import channel_calibration, estimate_many
from heatmain.design.channel.resistances.link_table import link_rows
from heatmain.design.core.notes import grouped_warnings
from heatmain.postprocess.summary import leading_columns
from heatmain.workflow.cli.options import CoefficientsOption, channel_cases
from heatmain.workflow.cli.output import (
    CsvOption,
    is_standard_output,
    say,
    send_csv,
    show_table,
)


def links(study: Path, /, *, coefficients: CoefficientsOption = None, csv: CsvOption = None) -> int:
    """Each link of a channel's 1-D method, with its temperatures, conductance and heat flow.

    Parameters
    ----------
    study
        The study file.
    """
    cases, calibration = channel_cases(study), channel_calibration(coefficients)
    estimates = estimate_many([case.case for case in cases], calibration)
    tables = [
        (first, link_rows(case.case, calibration))
        for first, case, found in zip(leading_columns(cases), cases, estimates, strict=True)
        if found.status != "failed"
    ]
    send_csv([first | row for first, rows in tables for row in rows], csv, [study, coefficients])
    if not is_standard_output(csv):
        for first, rows in tables:
            title = ", ".join(f"{key} {value}" for key, value in first.items() if value is not None)
            show_table(rows, title=title)
    for text in grouped_warnings([case.id for case in cases], [found.warnings for found in estimates]):
        say(text, csv)
    return int(any(found.status == "failed" for found in estimates))
