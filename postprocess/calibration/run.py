"""Calibrating every 1-D method that a run has results for."""

import hashlib
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from heatmain.design.core import coefficients
from heatmain.design.core.coefficients import COEFFICIENTS_FILE, CoefficientFile
from heatmain.postprocess.calibration.channel import calibrate_channel
from heatmain.postprocess.calibration.coil import calibrate_coil
from heatmain.postprocess.records import CaseRecord, load_run


def write_coefficients(run_dir: Path) -> Path:
    """Write the run's coefficients.json. A kind with no usable result gets a note in place of a section."""
    run = load_run(run_dir)
    study = {"study": run.name, "study_sha256": hashlib.sha256(run.study_text.encode()).hexdigest()}
    origins = {
        kind: study | {"failed_cases": sum(one.kind == kind for one in run.failed())} for kind in run.kinds
    }
    path = run.folder / COEFFICIENTS_FILE
    coefficients.write_coefficients(
        path, calibrate_kinds(origins, [one for kind in run.kinds for one in run.solved(kind)])
    )
    return path


def calibrate_kinds(
    origins: Mapping[str, Mapping[str, Any]], records: Sequence[CaseRecord], *, afresh: bool = False
) -> CoefficientFile:
    """A section for each kind of `origins`, which say where its cases came from."""
    sections: dict[str, Any] = dict.fromkeys(origins)
    for kind, origin in origins.items():
        if solved := [record for record in records if record.kind == kind]:
            provenance = {**origin, **_provenance(solved)}
            sections[kind] = (
                calibrate_channel(solved, provenance, afresh=afresh)
                if kind == "channel"
                else calibrate_coil(solved, provenance)
            )
    notes = [f"No {kind} case could be used for a calibration." for kind in sections if not sections[kind]]
    return CoefficientFile(**sections, notes=notes)


def _provenance(solved: Sequence[CaseRecord]) -> dict[str, Any]:
    return {
        "versions": {"heatmain": version("heatmain"), **solved[0].versions},
        "averaged_cases": sum(record.status == "averaged" for record in solved),
        "fem_cpu_s": round(sum(record.result.cpu_s for record in solved)),
    }
