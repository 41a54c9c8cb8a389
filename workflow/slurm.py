"""What the Slurm executor leaves to us: jobs that outlive their run, are forgotten, or can't start."""

import getpass
import hashlib
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil

from heatmain.design.core.files import write_text
from heatmain.workflow.jobs.order import WORK_FOLDER

TAG_FILE = WORK_FOLDER / "slurm-tag"  # there from a run through Slurm until its jobs are known to be over
LONGEST_PREFIX = 50  # of a job's name, in the executor
# Snakemake asks after its jobs every 3 minutes at most, so it has seen a job end long before 10 have passed.
PATIENCE_S = float(os.environ.get("HEATMAIN_SLURM_PATIENCE_S", 600))
LOOKS = 20
LONGEST_PAUSE_S = 30


def name_jobs(executor_settings: Any, run_folder: Path) -> None:
    """Under the Slurm executor, put a tag of the folder in each job's name.

    A job's directory would not tell: it is the one where Snakemake was called, which several runs may share.
    """
    if hasattr(executor_settings, "jobname_prefix") and hasattr(executor_settings, "status_command"):
        tag = "hm" + hashlib.sha256(os.fsencode(run_folder.resolve())).hexdigest()[:8]
        own = (executor_settings.jobname_prefix or "")[-(LONGEST_PREFIX - len(tag) - 1) :]
        executor_settings.jobname_prefix = f"{own}-{tag}" if own else tag
        write_text(run_folder / TAG_FILE, tag)


def wait_for_earlier_jobs(run_folder: Path) -> None:
    """The jobs of a run that was killed go on. What they leave is known only when they have ended."""
    pause_s, told = 1.0, False
    while (run_folder / TAG_FILE).exists():
        jobs = _queued_jobs(run_folder)
        if jobs is None and not shutil.which("squeue"):  # the folder was fetched from a cluster
            return
        if jobs == []:
            (run_folder / TAG_FILE).unlink()
            return
        if not told:
            print(_waiting_for(jobs, run_folder), file=sys.stderr)
            told = True
        time.sleep(pause_s)
        pause_s = min(1.2 * pause_s, LONGEST_PAUSE_S)


def drop_tag_if_over(run_folder: Path) -> None:
    """At a run's end. The next run then need not ask Slurm, which may be out of its reach."""
    if _queued_jobs(run_folder) == []:
        (run_folder / TAG_FILE).unlink(missing_ok=True)


@contextmanager
def watching_for_forgotten_jobs(run_folder: Path) -> Iterator[None]:
    """Ends a run that waits for jobs of which Slurm knows nothing. Snakemake would wait for ever."""
    ended = threading.Event()

    def watch() -> None:
        idle_looks = 0
        while idle_looks < LOOKS:
            if ended.wait(PATIENCE_S / LOOKS):
                return
            idle_looks = idle_looks + 1 if _waits_in_vain(run_folder) else 0
        print(
            "Error: Slurm has no job of this run, and never told how the last ones ended. "
            "Solved cases are kept: the same command does the rest.",
            file=sys.stderr,
        )
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def warn_of_unquoted_python(run_folder: Path) -> None:
    """Snakemake writes the path of Python into a cluster's jobs without quotes."""
    if (run_folder / TAG_FILE).exists() and re.search(r"[^\w@%+=:,./-]", sys.executable):
        print(
            f"Snakemake can't start cluster jobs with {sys.executable}, whose path has a space or a special "
            f"character. Reach it through a link:\n  ln -s {shlex.quote(sys.prefix)} ~/heatmain-env\n"
            "  ~/heatmain-env/bin/python -m heatmain.workflow run ...",
            file=sys.stderr,
        )


def _waiting_for(jobs: list[str] | None, run_folder: Path) -> str:
    if jobs:
        return (
            "Slurm has jobs of an earlier run here; waiting for them to end. "
            f"To stop them: scancel {' '.join(jobs)}"
        )
    return (
        "squeue does not tell whether an earlier run still has jobs here; waiting until it does. "
        f"If you know that it has none, delete {run_folder.resolve() / TAG_FILE}"
    )


def _waits_in_vain(run_folder: Path) -> bool:
    return (run_folder / TAG_FILE).exists() and not _has_local_job() and _queued_jobs(run_folder) == []


def _queued_jobs(run_folder: Path) -> list[str] | None:
    """The folder's pending and running jobs. None if unknown, as when the controller is down."""
    try:
        tag = (run_folder / TAG_FILE).read_text(encoding="utf-8")
        command = ["squeue", "--noheader", "--all", "--user", getpass.getuser(), "--format=%i|%j"]
        listed = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    except (OSError, subprocess.SubprocessError):
        return None
    return [line.partition("|")[0] for line in listed.splitlines() if tag in line]


def _has_local_job() -> bool:
    try:
        return any("heatmain.workflow.jobs" in " ".join(one.cmdline()) for one in psutil.Process().children())
    except psutil.Error:
        return False
