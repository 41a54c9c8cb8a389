"""Taking hold of a run's folder, and telling what in it still stands."""

import shutil
import sys
from collections.abc import Collection, Mapping
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from heatmain.design.core.errors import InputError
from heatmain.design.core.files import write_text
from heatmain.postprocess import stored
from heatmain.workflow import stamps
from heatmain.workflow.jobs.code_guard import Code
from heatmain.workflow.jobs.order import (
    PROGRESS_FILE,
    RECENT_FOLDER,
    SCRATCH_FOLDER,
    STAGED_MANIFEST,
    WORK_FOLDER,
    Order,
    save_for_jobs,
)
from heatmain.workflow.jobs.scratch import remove_if_abandoned
from heatmain.workflow.worklist import Worklist

_PICTURE_FAILURE_FILE = "pictures/failure.txt"


def check_usable(folder: Path) -> None:
    """Refuse a folder in which a run would replace what no run wrote."""
    mend = "Choose a new folder, or one that an earlier run wrote."
    if folder.exists() and not folder.is_dir():
        raise InputError("This is a file, not a folder.", file=str(folder), mend=mend)
    if not (folder / WORK_FOLDER).exists() and not (folder / stored.MANIFEST_FILE).exists():
        for name in stored.DERIVED_FILES:
            if (folder / name).exists():
                raise InputError("A run would replace this file.", file=str(folder / name), mend=mend)
    elif (folder / stored.MANIFEST_FILE).exists():
        stored.check_readable(folder / stored.MANIFEST_FILE)


def claim(folder: Path) -> BaseFileLock:
    """Wait for any other run to end. The system frees the lock however this process ends."""
    (folder / WORK_FOLDER).mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder.resolve() / WORK_FOLDER / "run.lock", thread_local=False, is_singleton=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        print(f"Another run is working in {folder.resolve()}; waiting for it to end.", file=sys.stderr)
        lock.acquire()
    return lock


def is_of_study(folder: Path, manifest: str) -> bool:
    path = folder / stored.MANIFEST_FILE
    return path.exists() and path.read_bytes() == manifest.encode()


def is_current(folder: Path, manifest: str, kinds_to_solve: Collection[str]) -> bool:
    """Whether the folder is of this study, and its tables, coefficients and report, if any, still stand."""
    redraw = (folder / _PICTURE_FAILURE_FILE).exists() and (folder / stored.PICTURES_DRAWN).exists()
    return is_of_study(folder, manifest) and not redraw and stamps.all_stand(folder, kinds_to_solve)


def leave_orders(folder: Path, worklist: Worklist, orders: Mapping[str, Order]) -> None:
    """Write what the jobs will read, and remove the meshes of other solvers and what earlier runs left."""
    leftovers = [folder / RECENT_FOLDER]
    for store in {folder / order.mesh_store for order in orders.values()}:
        leftovers += [one for one in store.parent.glob("?" * len(store.name)) if one != store]
    for leftover in leftovers:
        shutil.rmtree(leftover, ignore_errors=True)
    for scratch in (folder / SCRATCH_FOLDER).glob("*"):
        remove_if_abandoned(scratch)

    write_text(folder / STAGED_MANIFEST, worklist.manifest)
    by_mesh = {Path(mesh).parent.name: order for order in orders.values() for mesh in order.meshes}
    for name, content in dict[str, Order | Code](**orders, **by_mesh, **worklist.code).items():
        save_for_jobs(folder, name, content)
    solved = sum(order.solved_before for order in orders.values())
    (folder / PROGRESS_FILE).write_bytes(b"." * solved)
    if solved < len(orders):
        print(f"Cases to solve: {len(orders) - solved}. Solved already: {solved}.", file=sys.stderr)
