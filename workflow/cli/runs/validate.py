"""`heatmain validate`: cases with known answers, through the product's own solver."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.tables.write import write_csv
from heatmain.workflow.cli.output import CsvOption, say, show_table
from heatmain.workflow.system import require_solver

if TYPE_CHECKING:
    from heatmain.solvers.validation.check import Check

VALIDATION_FILE = "validation.csv"
MEASUREMENTS_FILE = "measurements.png"
COLUMNS = ("case", "quantity", "reference", "computed", "error", "tolerance", "passed", "source", "measure")


def validate(
    *, out: Path = Path("results/validation"), only: list[str] | None = None, csv: CsvOption = None
) -> int:
    """Run the benchmark suite against known answers. A miss, unless known, makes the exit status 1.

    Parameters
    ----------
    out
        The folder for validation.csv, and for measurements.png, which plots computed against measured.
    only
        Run this group alone, such as cavity. May be repeated.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    require_solver()
    from heatmain.solvers.validation.suite import SUITE

    if unknown := set(only or ()) - SUITE.keys():
        raise InputError(
            f"There is no group {min(unknown)!r}.", key="--only", mend=f"Choose from {', '.join(SUITE)}."
        )
    rows: list[dict[str, Any]] = []
    measured: list[Check] = []
    known: list[str] = []
    for group in only or SUITE:
        say(f"Running {group}", csv)
        for benchmark in SUITE[group]:
            try:
                checks = benchmark()
            except SolveError as error:
                rows.append(
                    dict.fromkeys(COLUMNS)
                    | {"case": group, "quantity": f"not solved: {error}", "passed": False}
                )
                continue
            rows += [{column: getattr(check, column) for column in COLUMNS} for check in checks]
            measured += [check for check in checks if check.plotted]
            known += [check.known_miss for check in checks if check.known_miss and not check.passed]
    write_csv(out / VALIDATION_FILE, rows)
    misses = sum(not row["passed"] for row in rows)
    notes = [
        f"{len(rows) - misses} of {len(rows)} checks passed. With their sources: {out / VALIDATION_FILE}"
    ]
    notes += [f"Known misses, {known.count(why)}: {why}" for why in dict.fromkeys(known)]
    (out / MEASUREMENTS_FILE).unlink(missing_ok=True)
    if measured:
        _plot(measured, out / MEASUREMENTS_FILE)
        notes.append(f"Computed against measured: {out / MEASUREMENTS_FILE}")
    show_table(rows if csv else [_brief(row) for row in rows], csv, notes=notes)
    return int(misses > len(known))


def _plot(checks: list["Check"], target: Path) -> None:
    from heatmain.postprocess.validation_chart import plot_measurements

    panels: dict[str, dict[str, list[tuple[float, float]]]] = {}
    for check in checks:
        assert check.plotted
        title, series = check.plotted
        panels.setdefault(title, {}).setdefault(series, []).append((check.reference, check.computed))
    plot_measurements(panels, max(check.tolerance for check in checks), target)


def _brief(row: dict[str, Any]) -> dict[str, Any]:
    figures = {key: row[key] if row[key] is None else f"{row[key]:.5g}" for key in ("reference", "computed")}
    return {"check": f"{row['case']}: {row['quantity']}", **figures, "passed": row["passed"]}
