"""What the rules run: `python -m heatmain.workflow.jobs FOLDER STEP ...`. Each imports only what it needs."""

import gc
import os
import sys
from contextlib import AbstractContextManager
from importlib import import_module
from pathlib import Path

from heatmain.design.core.files import write_text
from heatmain.postprocess import stored
from heatmain.workflow.exits import exit_status
from heatmain.workflow.jobs.code_guard import unchanged_solver
from heatmain.workflow.jobs.order import STAGED_MANIFEST, Order

OBJECTS_BETWEEN_COLLECTIONS = 200_000  # the imports make many, and no garbage


def manifest() -> None:
    """In an order that leaves nothing misleading, wherever it is cut short."""
    for name in stored.DERIVED_FILES:
        Path(name).unlink(missing_ok=True)
    write_text(Path(stored.MANIFEST_FILE), STAGED_MANIFEST.read_text(encoding="utf-8"))


def check_machine(memory_mb: str) -> None:
    from heatmain.workflow.system import require_memory, require_solver

    require_solver()
    require_memory(int(memory_mb))


def mesh(geometry: str) -> None:
    from heatmain.workflow.jobs.worker import case_for

    order = Order.load(geometry)
    store = Path(order.mesh_store)
    with unchanged_solver(order):
        ensure_meshes = import_module(f"heatmain.workflow.jobs.{order.kind}_mesh").ensure_meshes
        ensure_meshes(case_for(ensure_meshes, order), store, store / geometry / stored.MESH_FILE)


def solve(case_id: str, attempt: str, ranks: str, launcher: str) -> int:
    from heatmain.workflow.jobs.supervisor import main

    return main(case_id, attempt, ranks, launcher)


def summary(kind: str) -> None:
    with _stamping(f"{kind}/{stored.SUMMARY_FILE}"):
        from heatmain.postprocess.records import load_run
        from heatmain.postprocess.summary import write_summary

        write_summary(load_run(Path.cwd()), kind)


def calibrate() -> None:
    with _stamping(stored.COEFFICIENTS_FILE):
        from heatmain.postprocess.calibration import write_coefficients

        write_coefficients(Path.cwd())


def pictures() -> None:
    with _stamping(stored.PICTURES_DRAWN):
        from heatmain.postprocess.report.page import draw_pictures

        draw_pictures(Path.cwd())


def report() -> None:
    with _stamping(stored.REPORT_FILE):
        from heatmain.postprocess.report.page import write_report

        write_report(Path.cwd())


def _stamping(name: str) -> AbstractContextManager[None]:
    from heatmain.workflow.stamps import stamping

    return stamping(Path(), name)


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    status = exit_status(lambda: globals()[sys.argv[2]](*sys.argv[3:]))
    gc.freeze()  # or Python looks through them all once more as it ends
    sys.exit(status)
