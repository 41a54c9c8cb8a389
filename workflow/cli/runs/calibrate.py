"""`heatmain calibrate`: coefficients from runs and tables of solved cases."""

from pathlib import Path

from heatmain.design.core.coefficients import COEFFICIENTS_FILE, write_coefficients
from heatmain.design.core.errors import InputError
from heatmain.design.tables.write import writing
from heatmain.postprocess.calibration.refit import refit, solved_cases
from heatmain.postprocess.calibration.table import write_table
from heatmain.postprocess.stored import KIND_NAMES
from heatmain.workflow.cli.output import refuse_overwriting, say, show_table


def calibrate(
    source: Path, /, *more: Path, out: Path = Path(COEFFICIENTS_FILE), table: Path | None = None
) -> None:
    """Fit the 1-D methods to solved cases, and judge them on geometries left out of the fit.

    A run fits its own cases by itself. This joins several, or redoes the shipped fit from
    studies/calibration.csv. The channel's fit starts from textbook values.

    Parameters
    ----------
    source
        A run's folder, or a table that --table wrote.
    more
        Further folders or tables, whose cases join the first's.
    out
        The file for the coefficients.
    table
        Also write all the cases, with their inputs and results, to this CSV file, and fit to that.
    """
    sources = [source, *more]
    refuse_overwriting(out, [*sources, table])
    if table:
        if table.resolve() == out.resolve():
            raise InputError("--out names the same file.", key="--table", mend="Name another file.")
        refuse_overwriting(table, sources)
        write_table(table, solved_cases(sources))
    found = refit([table] if table else sources)
    with writing(out) as scratch:
        write_coefficients(scratch, found)
    for kind in KIND_NAMES:
        if section := getattr(found, kind):
            shown = {"label", "measure", "cases", "rms", "worst"}
            rows = [errors.model_dump(include=shown) for errors in section.errors.values()]
            show_table(rows, title=f"{kind}: errors on geometries left out of the fit", notes=section.notes)
    for note in [*found.notes, f"Coefficients: {out}"]:
        say(note)
