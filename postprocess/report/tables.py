"""The tables that both kinds of case have: every case, ranges over a sample, and error estimates."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from heatmain.postprocess.report.blocks import Block, Note, Numeral, Text, table
from heatmain.postprocess.report.cases import CaseSet, Entry, spread
from heatmain.postprocess.report.labels import heading, in_sentence, number, scaled, show, unit
from heatmain.postprocess.stored import SUMMARY_FILE
from heatmain.postprocess.uncertainty import RICHARDSON, Uncertainty, uncertainties

MOST_ROWS = 500
_FIRST = (
    "status",
    "q_pipes_w_m",
    "screen_efficiency",
    "q_collector_w_m",
    "loss_change",
    "t_collector_c",
    "q_heating_w",
)
_LEFT_OUT = ("case", "variant", "draw", "message", "warnings", "mesh_error_method")


def case_table(cases: CaseSet) -> list[Block]:
    troubled = [entry for entry in cases.entries if entry.record.status != "converged"][: MOST_ROWS // 2]
    sound = [entry for entry in cases.entries if entry.record.status == "converged"]
    chosen = {*troubled, *spread(sound, MOST_ROWS - len(troubled))}
    shown = [entry for entry in cases.entries if entry in chosen or len(cases.entries) <= MOST_ROWS]
    note = f"Click a heading to sort. Each case's files are in {cases.kind}/cases/, under its name."
    if len(shown) < len(cases.entries):
        note += (
            f" These are {len(shown)} of {len(cases.entries):,} cases: those that did not converge, and the "
            f"others taken evenly. {cases.kind}/{SUMMARY_FILE} has all."
        )
    return [Note(note), table([_case_row(cases, entry) for entry in shown], long=True)]


def _case_row(cases: CaseSet, entry: Entry) -> dict[str, Any]:
    figures = entry.figures
    row = {key: figures[key] for key in ("variant", "draw") if key in figures}
    row |= {key: entry.values.get(key) for key in cases.swept}
    results = [key for key in figures if key not in (*_LEFT_OUT, *row) and "." not in key]
    results = [key for key in results if not key.endswith(("_mesh_error", "_closure_spread"))]
    if not figures.get("q_extra_each_w_m"):
        results = [key for key in results if key != "q_extra_w_m"]
    ordered = [key for key in (*_FIRST, *results) if key in results]
    return row | {key: figures[key] for key in ordered} | {"case": entry.record.id}


def ranges(figures: Mapping[str, Sequence[Entry]]) -> list[Block]:
    """The least, median and greatest of each figure, over the entries given for it.

    Words after a figure's name say which cases those are.
    """
    rows = []
    for title, entries in figures.items():
        key, *which = title.split(" ", 1)
        if values := [entry.figures[key] for entry in entries]:
            found = {"Least": min(values), "Median": median(values), "Greatest": max(values)}
            cells = {label: Numeral(show(key, value)) for label, value in found.items()}
            rows.append({"Figure": ", ".join([heading(key), *which]), "Cases": len(values), **cells})
    return [table(rows)] if rows else []


def error_estimates(cases: CaseSet) -> list[Block]:
    found = [
        (entry, key, error)
        for entry in cases.distinct
        for key, error in uncertainties(cases.run, entry.record).items()
        if entry.figures[key]
    ]
    if not found:
        return []
    note = (
        "The mesh error is the distance from the reported value to the limit of three ever finer meshes "
        "(Richardson); where they approach no limit, it is three times their range. "
        "The closure spread is the "
        "range over three strengths of turbulent mixing. "
        "Neither covers the inputs or the model's assumptions."
    )
    if len(found) > MOST_ROWS:
        note += f" The first {MOST_ROWS} rows are shown; {cases.kind}/{SUMMARY_FILE} has all."
    rows = [_error_row(*one) for one in found[:MOST_ROWS]]
    return [Text(_largest_errors(found)), table(rows, long=len(rows) > 16), Note(note)]


def _largest_errors(found: Sequence[tuple[Entry, str, Uncertainty]]) -> str:
    def largest(key: str, part: str) -> str:
        values = [getattr(error, part) for _, name, error in found if name == key]
        if None in values:
            return "unknown"
        return f"{_size(key, max(values))}\u00a0{'percentage points' if unit(key) == '%' else unit(key)}"

    main = ("q_pipes_w_m", "screen_efficiency", "q_collector_w_m", "q_heating_w", "q_hot_water_w")
    phrases = [
        f"{largest(key, 'mesh_error')} and {largest(key, 'closure_spread')} in the {in_sentence(key)}"
        for key in main
        if any(name == key for _, name, _ in found)
    ]
    return f"The largest mesh error and closure spread are {'; '.join(phrases)}." if phrases else ""


def _size(key: str, value: float) -> Numeral:
    return Numeral(number(float(f"{scaled(key, value):.2g}")) if scaled(key, value) >= 1e-3 else "0.000")


def _error_row(entry: Entry, key: str, error: Uncertainty) -> dict[str, Any]:
    parts = {"Mesh error": error.mesh_error, "Closure spread": error.closure_spread}
    return (
        {"Case": entry.name, "Figure": heading(key), "Value": Numeral(show(key, entry.figures[key]))}
        | {label: None if value is None else _size(key, value) for label, value in parts.items()}
        | {"Remark": None if error.mesh_method == RICHARDSON else error.mesh_method}
    )
