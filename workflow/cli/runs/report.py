"""`heatmain report`: write a run's report again."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from heatmain.postprocess.report.page import write_report
from heatmain.postprocess.stored import REPORT_FILE
from heatmain.workflow.cli.output import say
from heatmain.workflow.stamps import STAMPS_FOLDER, stamping


def report(
    run: Path, /, *, picture: Annotated[tuple[str, ...], Parameter(consume_multiple=True, negative="")] = ()
) -> None:
    """Write a run's report again from its stored results. Solves nothing.

    Parameters
    ----------
    run
        A folder that `heatmain run` wrote.
    picture
        Cases to picture beside the report's own selection, by their names in summary.csv.
    """
    # With its stamp, the next run leaves it as it is.
    with stamping(run, REPORT_FILE) if (run / STAMPS_FOLDER).exists() else nullcontext():
        say(f"Report: {write_report(run, picture)}")
