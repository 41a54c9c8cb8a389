"""summary.csv: a row for each case that a study asked for."""

import json
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from heatmain.design.tables.write import write_csv
from heatmain.postprocess.kinds import CHANNEL, KINDS
from heatmain.postprocess.records import CaseRecord, Run, StudyCase, swept_keys
from heatmain.postprocess.stored import SUMMARY_FILE
from heatmain.postprocess.uncertainty import RICHARDSON, uncertainties

# These follow all others, so that a reader who counts columns finds those in their usual places.
LAST_COLUMNS = (
    "q_extra_w_m",
    "q_extra_each_w_m",
    "t_casing_extra_each_c",
    "t_inner_screen_c",
    "t_between_screens_c",
    "t_casing_supply_top_c",
    "t_frost_c",
    "air_through_screen_m3_h_m",
    "air_through_inner_screen_m3_h_m",
)


def as_text(value: Any) -> str:
    """A value of a study much as it was typed."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False).replace('"', "")


def describe(case: StudyCase) -> str:
    """A case in a line, such as `screen, pipes.dn 200`."""
    return describe_keys(case.variant, case.swept) if case.variant else f"extra case {case.id}"


def describe_keys(variant: str, swept: Any) -> str:
    return ", ".join([variant, *(f"{key} {as_text(value)}" for key, value in swept.items())])


def leading_columns(cases: Sequence[StudyCase]) -> list[dict[str, Any]]:
    """For each case: `case`, `variant`, `draw` if the study has a sample, and the swept keys."""
    keys, sampled = swept_keys(cases), any(case.draw for case in cases)
    return [
        {"case": case.id, "variant": case.variant}
        | ({"draw": case.draw} if sampled else {})
        | {key: _cell(case.swept[key]) if key in case.swept else None for key in keys}
        for case in cases
    ]


def summary_rows(run: Run, kind: str) -> list[dict[str, Any]]:
    """The rows of summary.csv, all with the same columns. An empty cell is None."""
    cases = run.cases(kind)
    errors = [_error_columns(run, case) for case in cases]
    no_errors = dict.fromkeys(name for columns in errors for name in columns)
    rows = [
        leading | _figures(case) | no_errors | error | {"message": _message(run, case)}
        for leading, case, error in zip(leading_columns(cases), cases, errors, strict=True)
    ]
    return [dict(sorted(row.items(), key=lambda cell: cell[0] in LAST_COLUMNS)) for row in rows]


def write_summary(run: Run, kind: str) -> Path:
    path = run.folder / kind / SUMMARY_FILE
    write_csv(path, summary_rows(run, kind))
    return path


def _cell(value: Any) -> Any:
    return value if isinstance(value, int | float | str) else as_text(value)


def _list_item(value: str | float) -> str:
    return value if isinstance(value, str) else f"{value:.5g}"


def _figures(case: CaseRecord) -> dict[str, Any]:
    figures: dict[str, Any] = {"status": case.status}
    for field in fields(KINDS[case.kind].result_type):
        value = getattr(case.result, field.name, None)
        figures.setdefault(
            field.name, " ".join(map(_list_item, value)) if isinstance(value, tuple) else value
        )
    if case.kind == CHANNEL.name:
        bare = case.bare or case
        figures["q_bare_w_m"] = bare.result.q_pipes_w_m if bare.result else None
        figures["screen_efficiency"] = case.screen_efficiency
        figures["loss_change"] = case.loss_change
    return figures


def _error_columns(run: Run, case: CaseRecord) -> dict[str, Any]:
    found = uncertainties(run, case)
    columns: dict[str, Any] = {}
    for name, error in found.items():
        columns |= {f"{name}_mesh_error": error.mesh_error, f"{name}_closure_spread": error.closure_spread}
    doubts = [
        f"{name}: {error.mesh_method}" for name, error in found.items() if error.mesh_method != RICHARDSON
    ]
    return columns | {"mesh_error_method": "; ".join(doubts) or RICHARDSON} if found else {}


def _message(run: Run, case: CaseRecord) -> str:
    """Why the case, or one that some of its figures rest on, has no result."""
    if case.result is None:
        return case.message
    checks = [run.records[name] for name in case.checks.values()]
    helpers = [one for check in (case, *checks) for one in (check, check.bare) if one and one.result is None]
    return " ".join(f"Case {one.id}, needed for comparison, failed: {one.message}" for one in helpers)
