"""Times commands, and single solves, in processes of their own. Linux only."""

import json
import os
import resource
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from heatmain.design.channel.case import Channel
from heatmain.design.coil.case import Unit
from heatmain.workflow.study import load_study

BENCHMARKS = Path(__file__).resolve().parent
REFERENCE_STUDY = BENCHMARKS.parent / "studies" / "channel-reference.yaml"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Solve:
    loss_w_m: float  # or a coil's duty, in W
    averaged: bool
    balance_error: float
    unknowns: int
    cpu_s: float  # mesh, view factors and solve
    process_cpu_s: float  # imports and output too
    imports_mb: float
    peak_mb: float


def reference_cases() -> dict[str, Channel]:
    return {row.variant: row.case for row in load_study(REFERENCE_STUDY).rows}


def keep_to_one_core() -> None:
    """This process, and all that it starts."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def run_timed(command: list[str], log: Path, **environment: str) -> float:
    """The command's CPU seconds, user and system. Ends the benchmark if the command fails."""
    before_s = _children_cpu_s()
    with log.open("wb") as output:
        status = subprocess.call(
            command,
            stdout=output,
            stderr=subprocess.STDOUT,
            cwd=BENCHMARKS,
            env=os.environ | ONE_THREAD | environment,
        )
    if status:
        ending = log.read_text(encoding="utf-8", errors="replace")[-2000:]
        raise SystemExit(f"{' '.join(command)} ended with status {status}:\n{ending}")
    return _children_cpu_s() - before_s


def solve_afresh(case: Channel | Unit) -> Solve:
    """With an empty store of meshes. Compiled forms are shared."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        case_file, figures_file = folder / "case.json", folder / "figures.json"
        case_file.write_text(json.dumps(asdict(case)), encoding="utf-8")
        kind = "channel" if isinstance(case, Channel) else "coil"
        command = [sys.executable, "-m", "solve_one", kind, str(case_file), str(figures_file)]
        process_cpu_s = run_timed(command, folder / "log", PYTHONPATH=str(BENCHMARKS.parent))
        return Solve(process_cpu_s=process_cpu_s, **json.loads(figures_file.read_text(encoding="utf-8")))


def _children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
