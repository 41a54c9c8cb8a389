"""`heatmain estimate`: a study's cases by the calibrated 1-D methods."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from heatmain.design.channel.estimate import estimate_many
from heatmain.design.coil import rating
from heatmain.design.core import model_error
from heatmain.design.core.coefficients import Coefficients, read_coefficients
from heatmain.design.core.errors import InputError
from heatmain.design.core.notes import grouped_warnings
from heatmain.postprocess.kinds import KINDS
from heatmain.postprocess.summary import leading_columns
from heatmain.workflow.cli.options import CoefficientsOption, cautions_of
from heatmain.workflow.cli.output import (
    CsvOption,
    is_standard_output,
    say,
    send_csv,
    show_table,
)
from heatmain.workflow.study import load_study

type Estimator = Callable[[Sequence[Any], Coefficients], Sequence[Any]]
"""From a kind's cases to a dataclass for each, with summary.csv's names and a tuple of `warnings`."""

ESTIMATORS: dict[str, Estimator] = {
    "channel": estimate_many,
    "coil": rating.estimate_many,
}
_ALSO_SHOWN = {"channel": ("q_extra_w_m", "t_collector_c", "t_air_c", "q_normative_w_m")}


def estimate(study: Path, /, *, coefficients: CoefficientsOption = None, csv: CsvOption = None) -> int:
    """A study's cases by the calibrated 1-D methods, with the column names of summary.csv.

    NAME_model_error is the half-width round NAME that held 95 % of the FEM's unseen cases of that kind.
    The terminal shows the main columns; --csv gives them all.

    Parameters
    ----------
    study
        The study file.
    """
    loaded, everything = load_study(study), []
    for kind in loaded.kinds:
        if kind not in ESTIMATORS:
            raise InputError("It has no 1-D method.", file=str(study), key=kind, mend="Use `heatmain run`.")
        cases = loaded.cases(kind)
        results = ESTIMATORS[kind]([case.case for case in cases], _for(kind, coefficients, csv))
        leading = leading_columns(cases)
        rows = [first | _figures(result) for first, result in zip(leading, results, strict=True)]
        if not is_standard_output(csv):
            _show(kind, rows, list(leading[0]))
        for text in grouped_warnings([case.id for case in cases], [result.warnings for result in results]):
            say(text, csv)
        if kind == "channel":
            for text in cautions_of(cases):
                say(text, csv)
        everything += rows
    if not is_standard_output(csv):
        say(model_error.MEANING)
    send_csv(everything, csv, [study, coefficients])
    return int(any(row["status"] == "failed" for row in everything))


def _show(kind: str, rows: list[dict[str, Any]], leading: list[str]) -> None:
    headline = (one for name in KINDS[kind].headline for one in (name, name + model_error.SUFFIX))
    shown = [*leading, *headline, *_ALSO_SHOWN.get(kind, ())]
    shown = [name for name in shown if any(row.get(name) for row in rows)]
    show_table([{name: row[name] for name in shown} for row in rows], title=f"{kind}, by the 1-D method")


def _for(kind: str, path: Path | None, csv: Path | None) -> Coefficients:
    """The user's file, or the shipped coefficients for a kind that it has no section for."""
    if path is None:
        return None
    section = getattr(read_coefficients(path), kind)
    for note in section.notes if section else [f"It has no {kind} section, so the shipped values are used."]:
        say(f"{path}: {note}", csv)
    return path if section else None


def _figures(result: Any) -> dict[str, Any]:
    return {"status": "estimated"} | asdict(result) | {"warnings": " ".join(result.warnings)}
