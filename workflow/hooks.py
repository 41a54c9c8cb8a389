"""What happens round the jobs. No result depends on it, since a module's hooks are never called."""

import signal
import sys
import threading
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import psutil

from heatmain.postprocess.records import load_run
from heatmain.postprocess.stored import SUMMARY_FILE
from heatmain.workflow import slurm
from heatmain.workflow.exits import or_exit
from heatmain.workflow.run_folder import is_of_study
from heatmain.workflow.run_summary import show_closing, show_unfinished

# What is held until Snakemake has quite ended: the folder's lock, the signal handlers, and the like.
HELD = ExitStack()
# For `heatmain run`: whether Snakemake was to run jobs, and whether it called the hooks.
CLAIMED, STARTED = threading.Event(), threading.Event()


def start(folder: Path) -> None:
    STARTED.set()
    for number in (signal.SIGTERM, signal.SIGINT):
        HELD.callback(signal.signal, number, signal.signal(number, _stop_jobs))
    HELD.enter_context(slurm.watching_for_forgotten_jobs(folder))


def finish(folder: Path, manifest: str) -> None:
    if status := or_exit(lambda: close(folder, manifest)):
        sys.exit(status)


def close(folder: Path, manifest: str) -> int:
    """Say what became of the cases. Gives the run's exit status."""
    if not is_of_study(folder, manifest):  # as after --touch, or when a solved case was the only target
        print("Any table in the folder is of an earlier study. A whole run renews it.", file=sys.stderr)
        return 0
    run = load_run(folder.resolve())
    has_tables = all((folder / kind / SUMMARY_FILE).exists() for kind in run.kinds)
    return show_closing(run) if has_tables else show_unfinished(run)


def give_up(folder: Path, machine_log: Path) -> None:
    for path in folder.resolve().glob(f"*/{SUMMARY_FILE}"):
        print(f"Table: {path}")
    if machine_log.exists():
        sys.stderr.write(machine_log.read_text(encoding="utf-8", errors="replace"))
    slurm.warn_of_unquoted_python(folder)
    print("The run did not finish. Solved cases are kept: the same command does the rest.", file=sys.stderr)


def _stop_jobs(*_: Any) -> None:
    """Snakemake would let the running jobs finish before it obeyed."""
    for job in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            job.terminate()
    raise KeyboardInterrupt
