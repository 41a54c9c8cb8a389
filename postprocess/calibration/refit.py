"""Calibrating from textbook values, on runs and on tables of solved cases."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from heatmain.design.core.coefficients import CoefficientFile
from heatmain.design.core.errors import InputError
from heatmain.postprocess.calibration.run import calibrate_kinds
from heatmain.postprocess.calibration.table import read_table
from heatmain.postprocess.records import CaseRecord, load_run


def solved_cases(sources: Sequence[Path]) -> list[CaseRecord]:
    """Each case once, from runs' folders and from tables."""
    records: dict[str, CaseRecord] = {}
    for source in sources:
        if source.is_dir():
            run = load_run(source)
            found = [record for kind in run.kinds for record in run.solved(kind)]
        else:
            found = read_table(source)
        if not found:
            raise InputError(
                "It has no solved case.", file=str(source), mend="Solve a study with `heatmain run`."
            )
        records |= {record.id: record for record in found}
    return list(records.values())


def refit(sources: Sequence[Path]) -> CoefficientFile:
    """The coefficients that these runs and tables give together.

    The channel's fit starts from textbook values. Shipped ones stand in only where the cases determine none.
    """
    tables = {one.name: hashlib.sha256(one.read_bytes()).hexdigest() for one in sources if one.is_file()}
    origin = {"study": ", ".join(one.resolve().stem for one in sources), "tables_sha256": tables}
    records = solved_cases(sources)
    return calibrate_kinds({one.kind: origin for one in records}, records, afresh=True)
