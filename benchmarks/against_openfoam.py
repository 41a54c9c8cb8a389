"""The product and OpenFOAM, in turn on one core, on the unscreened and screened reference channels.

python benchmarks/against_openfoam.py [--repeats N]      on an idle machine

Ends with status 1 if a loss misses the accuracy.
"""

import argparse
import os
import shutil
import sys
import tempfile
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from fresh_process import Solve, keep_to_one_core, reference_cases, run_timed, solve_afresh
from numpy.typing import NDArray
from openfoam.build import SOLVER
from openfoam.channel import Screen
from openfoam.history import LOG_FILE, read_history

REFERENCE_W_M = {"unscreened": 99.56, "screen": 87.84}
LOSS_TOLERANCE, BALANCE_TOLERANCE = 0.005, 0.01
REFINE = {"standard": 1.0, "coarse": 0.5}
ITERATIONS = {"unscreened": 600, "screen": 800}
LEGEND = """
Times are CPU seconds, medians of {repeats}. A ratio is the product's time over OpenFOAM's.
Build: mesh and view factors. Solver: up to the iteration from which the loss stays within 0.5 %.
Work: build and solver, without Python's imports; the product's is its cpu_s.
Whole: with those imports, and with the product's output.
Balanced: the work until the wall's balance stays within 1 % too.
To stay is to hold through the run's last third at least. OpenFOAM's loss is that third's mean.
"""


@dataclass(frozen=True)
class OpenFoamRun:
    """A time is infinite if its tolerance was not held."""

    loss_w_m: float
    build_s: float
    build_process_s: float
    to_loss_s: float
    to_balance_s: float


def run_openfoam(variant: str, refine: float) -> OpenFoamRun:
    screen = variant == "screen"
    with tempfile.TemporaryDirectory() as scratch:
        case, build_log = Path(scratch, "case"), Path(scratch, "build.log")
        options = [f"--refine={refine}", f"--iterations={ITERATIONS[variant]}", *["--screen"] * screen]
        build_process_s = run_timed([sys.executable, "-m", "openfoam.build", str(case), *options], build_log)
        build_s = float(build_log.read_text(encoding="utf-8").split()[-1])
        installation = os.environ.get("WM_PROJECT_DIR", "/usr/share/openfoam")
        run_timed([SOLVER, "-case", str(case)], case / LOG_FILE, WM_PROJECT_DIR=installation)
        history = read_history(case, Screen() if screen else None, refine)
    accurate = np.abs(history.loss_w_m / REFERENCE_W_M[variant] - 1) <= LOSS_TOLERANCE
    balanced = np.abs(history.wall_w_m / history.loss_w_m - 1) <= BALANCE_TOLERANCE
    last_third = len(accurate) * 2 // 3

    def held_from_s(within: NDArray[np.bool_]) -> float:
        first = np.flatnonzero(~within).max(initial=-1) + 1
        return history.cpu_s[first] if first <= last_third else np.inf

    loss_w_m = history.loss_w_m[last_third:].mean()
    times_s = held_from_s(accurate), held_from_s(accurate & balanced)
    return OpenFoamRun(loss_w_m, build_s, build_process_s, *times_s)


def medians(runs: list[Any]) -> Any:
    return type(runs[0])(*np.median([astuple(run) for run in runs], axis=0))


def measure(variant: str, repeats: int) -> tuple[Solve, dict[str, OpenFoamRun]]:
    case = reference_cases()[variant]
    solve_afresh(case)  # compiles the forms
    ours: list[Solve] = []
    theirs: dict[str, list[OpenFoamRun]] = {mesh: [] for mesh in REFINE}
    for repeat in range(repeats):
        print(f"{variant}: run {repeat + 1} of {repeats}", file=sys.stderr)
        ours.append(solve_afresh(case))
        for mesh, refine in REFINE.items():
            theirs[mesh].append(run_openfoam(variant, refine))
    return medians(ours), {mesh: medians(runs) for mesh, runs in theirs.items()}


def table_rows(variant: str, ours: Solve, theirs: dict[str, OpenFoamRun]) -> list[list[str]]:
    def loss(loss_w_m: float) -> list[str]:
        return [f"{loss_w_m:.2f}", f"{100 * (loss_w_m / REFERENCE_W_M[variant] - 1):+.2f}"]

    def seconds(*times_s: float) -> list[str]:
        return [f"{time_s:.2f}" if np.isfinite(time_s) else "not held" for time_s in times_s]

    our_s = ours.cpu_s, ours.process_cpu_s, ours.cpu_s if ours.balance_error <= BALANCE_TOLERANCE else np.inf
    rows = [[variant, "heatmain", *loss(ours.loss_w_m), "", "", *seconds(*our_s), "", "", ""]]
    for mesh, run in theirs.items():
        their_s = (
            run.build_s + run.to_loss_s,
            run.build_process_s + run.to_loss_s,
            run.build_s + run.to_balance_s,
        )
        ratios = [f"{a / b:.2f}" if np.isfinite(a + b) else "" for a, b in zip(our_s, their_s, strict=True)]
        times = seconds(run.build_s, run.to_loss_s, *their_s)
        rows.append([variant, f"OpenFOAM, {mesh} mesh", *loss(run.loss_w_m), *times, *ratios])
    return rows


def misses(variant: str, ours: Solve, theirs: dict[str, OpenFoamRun]) -> list[str]:
    who = [f"OpenFOAM's {mesh} mesh" for mesh, run in theirs.items() if np.isinf(run.to_loss_s)]
    if abs(ours.loss_w_m / REFERENCE_W_M[variant] - 1) > LOSS_TOLERANCE:
        who.append("heatmain")
    return [f"MISSED: {name} does not hold the {variant} case's loss within 0.5 %." for name in who]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3, help="runs of each, whose median is shown")
    repeats = parser.parse_args().repeats
    if repeats < 1:
        parser.error("--repeats must be at least 1")
    if not shutil.which(SOLVER):
        parser.error(f"OpenFOAM's {SOLVER} is missing. On Debian 12, for v1912: apt-get install openfoam")
    keep_to_one_core()
    measured = [(variant, *measure(variant, repeats)) for variant in REFERENCE_W_M]
    print(
        "| Case | Program | Loss, W/m | Error, % | Build | Solver | Work | Whole | Balanced "
        "| Ratio, work | Ratio, whole | Ratio, balanced |\n|---|---|" + "--:|" * 10
    )
    for each in measured:
        for row in table_rows(*each):
            print("|", " | ".join(row), "|")
    print(LEGEND.format(repeats=repeats))
    missed = [line for each in measured for line in misses(*each)]
    print("\n".join(missed) or "Every loss is within 0.5 % of its reference.")
    return int(bool(missed))


if __name__ == "__main__":
    raise SystemExit(main())
