"""Calibrating every 1-D method that a run has results for."""

import hashlib
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

from heatmain.design.core import coefficients
from heatmain.design.core.coefficients import COEFFICIENTS_FILE, Calibration, CoefficientFile
from heatmain.postprocess.calibration.channel import calibrate_channel
from heatmain.postprocess.calibration.coil import calibrate_coil
from heatmain.postprocess.records import CaseRecord, Run, load_run

type Calibrator = Callable[[list[CaseRecord], dict[str, Any]], Calibration | None]
"""From a kind's solved cases and their provenance; None if no case is of use to the method."""

CALIBRATORS: dict[str, Calibrator] = {
    "channel": calibrate_channel,
    "coil": calibrate_coil,
}


def write_coefficients(run_dir: Path) -> Path:
    """Write the run's coefficients.json. A kind with no usable result gets a note in place of a section."""
    run = load_run(run_dir)
    sections: dict[str, Any] = {}
    for kind in run.kinds:
        solved = run.solved(kind)
        usable = solved and kind in CALIBRATORS
        sections[kind] = CALIBRATORS[kind](solved, _provenance(run, kind)) if usable else None
    notes = [f"No {kind} case could be used for a calibration." for kind in sections if not sections[kind]]
    path = run.folder / COEFFICIENTS_FILE
    coefficients.write_coefficients(path, CoefficientFile(**sections, notes=notes))
    return path


def _provenance(run: Run, kind: str) -> dict[str, Any]:
    solved = run.solved(kind)
    return {
        "study": run.name,
        "study_sha256": hashlib.sha256(run.study_text.encode()).hexdigest(),
        "versions": {"heatmain": version("heatmain"), **solved[0].versions},
        "failed_cases": sum(record.kind == kind for record in run.failed()),
        "averaged_cases": sum(record.status == "averaged" for record in solved),
        "fem_cpu_s": round(sum(record.result.cpu_s for record in solved)),
    }
