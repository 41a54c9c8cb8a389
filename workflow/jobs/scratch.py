"""The folder that a case is solved in. Its job holds a lock on it, so that no other run clears it away."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from heatmain.workflow.jobs.order import SCRATCH_FOLDER

LOCK_FILE = ".lock"


@contextmanager
def scratch_folder(case_id: str) -> Iterator[Path]:
    import fcntl  # jobs run on POSIX systems only, and planning on any

    SCRATCH_FOLDER.mkdir(parents=True, exist_ok=True)
    outer = Path(tempfile.mkdtemp(prefix=case_id, dir=SCRATCH_FOLDER))
    try:
        with (outer / LOCK_FILE).open("w") as lock:
            with suppress(OSError):  # a node may mount the folder without locks
                fcntl.flock(lock, fcntl.LOCK_EX)
            (outer / "case").mkdir()
            yield outer / "case"
    finally:
        shutil.rmtree(outer, ignore_errors=True)


def remove_if_abandoned(outer: Path) -> None:
    from filelock import FileLock

    with suppress(OSError):  # filelock's Timeout is one
        with FileLock(outer / LOCK_FILE, timeout=0):
            pass
        shutil.rmtree(outer, ignore_errors=True)
