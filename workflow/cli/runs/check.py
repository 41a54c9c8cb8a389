"""`heatmain check`: validate a study and list its cases."""

from pathlib import Path

from heatmain.design.channel.validity import shallow_cover_warning
from heatmain.postprocess.summary import leading_columns
from heatmain.workflow.cli.output import CsvOption, show_table
from heatmain.workflow.study import load_study
from heatmain.workflow.worklist import make_worklist


def check(study: Path, /, *, csv: CsvOption = None) -> None:
    """Validate a study and list its cases. Solves nothing.

    Parameters
    ----------
    study
        The study file.
    """
    worklist = make_worklist(load_study(study))
    rows = [
        {"case": case.id, "kind": case.kind} | columns
        for case, columns in zip(worklist.rows, leading_columns(worklist.rows), strict=True)
    ]
    extra = len(worklist.cases.keys() - {case.id for case in worklist.rows})
    verdict = f"The study is valid: {len(rows)} {'case' if len(rows) == 1 else 'cases'}"
    notes = [f"{verdict}, and {extra} more to compare with." if extra else f"{verdict}."]
    doubts = {shallow_cover_warning(row.case) for row in worklist.rows if row.kind == "channel"}
    notes += [f"Warning: {text}" for text in doubts if text]
    show_table(rows, csv, notes=notes, inputs=[study])
