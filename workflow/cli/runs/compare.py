"""`heatmain compare`: runs side by side."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from heatmain.design.core.errors import InputError
from heatmain.design.tables.write import write_csv
from heatmain.postprocess import stored
from heatmain.postprocess.comparison.compare import (
    Comparison,
    compare_runs,
    csv_rows,
    input_rows,
    result_rows,
    sentences,
)
from heatmain.postprocess.comparison.page import SAME_INPUT, write_comparison
from heatmain.postprocess.report.cases import spread
from heatmain.postprocess.report.labels import heading
from heatmain.workflow.cli.output import (
    CsvOption,
    is_standard_output,
    refuse_overwriting,
    say,
    show_table,
)

DEFAULT_PAGE = Path("compare.html")
MOST_ROWS = 40
MOST_TABLES = 3


def compare(*runs: Path, out: Path | None = None, csv: CsvOption = None) -> None:
    """Runs side by side: what differs in the input, and what it did. Changes are against the first.

    Parameters
    ----------
    runs
        Two or more folders that `heatmain run` wrote.
    out
        The page to write. By default compare.html in this folder, and none with `--csv -`.
    """
    if len(runs) < 2:
        raise InputError("A comparison needs two runs or more.", mend="Write: heatmain compare DIR DIR...")
    comparison = compare_runs(runs)
    page = _page(out, csv)
    for target in filter(None, (page, csv)):
        refuse_overwriting(target, _own_files(comparison))
    if is_standard_output(csv):
        show_table(csv_rows(comparison), csv)
    else:
        _show(comparison)
        if csv:
            write_csv(csv, csv_rows(comparison))
    for sentence in sentences(comparison):
        say(sentence.replace("−", "-"), csv)
    if page:
        write_comparison(comparison, page)
        say(f"Page: {page}", csv)


def _page(out: Path | None, csv: Path | None) -> Path | None:
    if out is not None:
        return out / DEFAULT_PAGE if out.is_dir() or not out.suffix else out
    if is_standard_output(csv):
        return None
    if DEFAULT_PAGE.exists() and b'content="heatmain"' not in DEFAULT_PAGE.read_bytes():
        raise InputError(
            "heatmain did not write this.", file=str(DEFAULT_PAGE), mend="Name the page with --out."
        )
    return DEFAULT_PAGE


def _own_files(comparison: Comparison) -> list[Path]:
    names = [stored.MANIFEST_FILE, stored.REPORT_FILE, stored.COEFFICIENTS_FILE]
    names += [f"{kind}/{stored.SUMMARY_FILE}" for kind in comparison.matches]
    return [run.folder / name for run in comparison.runs for name in names]


def _show(comparison: Comparison) -> None:
    if inputs := input_rows(comparison):
        show_table(_plain(inputs), title="What differs in the input")
    else:
        say(SAME_INPUT)
    for kind in comparison.matches:
        for key in comparison.quantities(kind)[:MOST_TABLES]:
            rows = result_rows(comparison, kind, key)
            cut = [f"{MOST_ROWS} of {len(rows):,} cases; --csv gives all."] if len(rows) > MOST_ROWS else []
            print()
            show_table(_plain(spread(rows, MOST_ROWS)), title=heading(key), notes=cut)
    print()


def _plain(rows: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """With the signs that every terminal has."""
    signs = str.maketrans({"−": "-", "–": "-", "\u00a0": " "})
    return [{key: x.translate(signs) if isinstance(x, str) else x for key, x in row.items()} for row in rows]
