"""The comparison as a self-contained page."""

from pathlib import Path

from heatmain.postprocess.comparison.compare import (
    Comparison,
    input_rows,
    result_rows,
    sentences,
    shown_change,
)
from heatmain.postprocess.report import plots
from heatmain.postprocess.report.blocks import (
    Block,
    Chapter,
    Code,
    Fold,
    Image,
    Images,
    Note,
    Text,
    table,
    write_page,
)
from heatmain.postprocess.report.cases import spread
from heatmain.postprocess.report.labels import change_unit, heading, listing, name, scaled
from heatmain.postprocess.report.provenance import MOST_STUDY_CHARACTERS
from heatmain.postprocess.report.tables import MOST_ROWS

MOST_BARS = 24
SAME_INPUT = "The cases that answer to each other have the same input."


def write_comparison(comparison: Comparison, path: Path) -> None:
    inputs = input_rows(comparison)
    note = Note("These are resolved inputs, so a size that follows from another key is listed too.")
    studies = [
        Fold(f"{label}: {run.name}", [Code(run.study_text[:MOST_STUDY_CHARACTERS])])
        for label, run in zip(comparison.names, comparison.runs, strict=True)
    ]
    results = [
        _quantity(comparison, kind, key) for kind in comparison.matches for key in comparison.quantities(kind)
    ]
    sections = [
        Chapter("Answers", [Text(sentence) for sentence in sentences(comparison)]),
        Chapter("What differs in the input", [table(inputs), note] if inputs else [Text(SAME_INPUT)]),
        Chapter("What it did", results),
        Chapter("The studies", studies),
    ]
    subtitle = f"{listing(comparison.names)}. Changes are against the first run that has the case."
    write_page(path, "Runs side by side", subtitle, sections)


def _quantity(comparison: Comparison, kind: str, key: str) -> Fold:
    rows = result_rows(comparison, kind, key)
    blocks: list[Block] = [table(spread(rows, MOST_ROWS), long=len(rows) > MOST_BARS)]
    if len(rows) > MOST_ROWS:
        blocks.append(Note(f"These are {MOST_ROWS} of {len(rows):,} cases, taken evenly; --csv gives all."))
    chart = _bars(comparison, kind, key) if len(rows) <= MOST_BARS else _changes(comparison, kind, key)
    return Fold(heading(key), [*blocks, Images([chart] if chart else [])], open=True)


def _bars(comparison: Comparison, kind: str, key: str) -> Image:
    series = {
        label: [
            (match.name, scaled(key, value))
            for match in comparison.matches[kind]
            if (value := match.figure(index, key)) is not None
        ]
        for index, label in enumerate(comparison.names)
    }
    shown = {label: points for label, points in series.items() if points}
    return plots.ranked(shown, heading(key), f"{name(key)} in each run.")


def _changes(comparison: Comparison, kind: str, key: str) -> Image | None:
    series = {
        label: [
            (scaled(key, value), change)
            for match in comparison.matches[kind]
            if (value := match.figure(0, key)) is not None
            and (change := shown_change(match, index, key)) is not None
        ]
        for index, label in enumerate(comparison.names)
    }
    shown = {label: points for label, points in series.items() if points}
    caption = f"{name(key)}: each case's change, against its value in {comparison.names[0]}."
    return (
        plots.against(shown, heading(key), f"Change, {change_unit(key)}", caption, joined=False)
        if shown
        else None
    )
