"""Whole runs, from the shell to summary.csv, by today's source and by commit 3f993fa, in turn on one core.

python benchmarks/against_release.py [--seed N]      in a clone with its history

The studies are that commit's default one, and a seeded mix. Ends with status 1 if an aim is missed.
"""

import argparse
import compileall
import csv
import io
import json
import re
import subprocess
import sys
import tarfile
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from fresh_process import BENCHMARKS, keep_to_one_core, run_timed
from ruamel.yaml import YAML

from heatmain.design.channel.keys import ChannelInput
from heatmain.design.channel.resolve import resolve
from heatmain.design.core.errors import InputError

RELEASE = "3f993fa"
LAYERS = ("design", "geometry", "solvers", "postprocess", "workflow")
MOST_SHARE = 0.75  # of the release's CPU time
MOST_MOVE, MOST_MOVE_UNSETTLED = 0.003, 0.006  # of a loss
FLOWS = {"channel": "q_pipes_w_m", "coil": "q_heating_w"}
WARM_UP = {"channel": {"base": {"screen": {}, "collector": {}}}, "coil": {"base": {"heating": {"turns": 2}}}}
DRAWN = [("", False), ("wall", False), ("pipe", False), ("frame", False), ("", True), ("wall", True)]
# A drawn channel may come to rest. These two, at low loads, did not in the release.
LOW_LOADS: dict[str, dict[str, Any]] = {
    "low load, wall screen": {
        "pipes": {"dn": 80, "insulation_conductivity_w_mk": 0.088},
        "soil": {"conductivity_w_mk": 2.3},
        "water": {"supply_c": 65.1, "return_c": 54.0},
        "screen": {"place": "wall", "gap_mm": 40.0, "emissivity": 0.033},
    },
    "low load, wall screen, collector": {
        "pipes": {"dn": 50, "insulation_conductivity_w_mk": 0.025},
        "soil": {"conductivity_w_mk": 2.0},
        "water": {"supply_c": 89.3, "return_c": 67.4},
        "screen": {"place": "wall", "gap_mm": 43.1, "emissivity": 0.078},
        "collector": {"temperature_c": 4.2},
    },
}


class Run(NamedTuple):
    cpu_s: float
    rows: list[dict[str, str]]


def mix(seed: int, release: Path) -> dict[str, Any]:
    random, variants = np.random.default_rng(seed), dict[str, Any]()
    for place, collector in DRAWN:
        name = (f"{place} screen" if place else "bare") + (", collector" if collector else "")
        while name not in variants:
            keys = _draw(random, place, collector)
            with suppress(InputError):  # the parts don't fit
                resolve(ChannelInput.model_validate(keys))
                variants[name] = keys
    coil = YAML(typ="safe").load(release / "studies" / "coil-reference.yaml")["coil"]
    return {"channel": {"variants": variants | LOW_LOADS}, "coil": coil}


def _draw(random: np.random.Generator, place: str, collector: bool) -> dict[str, Any]:
    keys: dict[str, Any] = {
        "pipes": {
            "dn": int(random.choice([50, 100, 150, 200, 300, 400])),
            "insulation_conductivity_w_mk": random.uniform(0.03, 0.15),
        },
        "water": {"supply_c": random.uniform(70, 150), "return_c": random.uniform(35, 70)},
    }
    if place:
        keys["screen"] = {
            "place": place,
            "gap_mm": random.uniform(8, 50),
            "emissivity": random.uniform(0.05, 0.5),
        }
    if collector:
        keys["collector"] = {"temperature_c": random.uniform(-10, 10)}
    return keys


def unpack_release(folder: Path) -> None:
    command = ["git", "archive", RELEASE, "heatmain", "studies", *LAYERS]
    archive = subprocess.run(command, cwd=BENCHMARKS.parent, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"Commit {RELEASE} is not in this folder's history. Try: git fetch --unshallow")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")


def run(study: Path, tree: Path) -> Run:
    """Into a new folder. Compiled forms are kept from run to run."""
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "run")
        command = [sys.executable, "-m", "heatmain.workflow", "run", str(study), "--out", str(out)]
        command += ["--cores", "1", "--", "--until", "summary"]
        cpu_s = run_timed(command, Path(scratch, "log"), PYTHONPATH=str(tree))
        rows = [
            row | {"flow": row[FLOWS[table.parent.name]]}
            for table in sorted(out.glob("*/summary.csv"))
            for row in csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines())
        ]
    return Run(cpu_s, rows)


def compare(name: str, release: Run, today: Run) -> list[str]:
    """Prints a row of the table, and gives the aims that are missed."""
    share, missed, moves = today.cpu_s / release.cpu_s, [], []
    if share > MOST_SHARE:
        missed.append(f"MISSED: {name} should take at most {MOST_SHARE} of the time.")
    for old, new in zip(release.rows, today.rows, strict=True):
        moves.append(abs(float(new["flow"]) / float(old["flow"]) - 1))
        most = MOST_MOVE_UNSETTLED if "averaged" in (old["status"], new["status"]) else MOST_MOVE
        if moves[-1] >= most:
            missed.append(f"MISSED: case {old['case']} of {name} should move by under {most:.1%}.")
    print(f"| {name} | {release.cpu_s:.1f} | {today.cpu_s:.1f} | {share:.2f} | {100 * max(moves):.3f} |")
    return missed


def processor() -> str:
    about = Path("/proc/cpuinfo").read_text(encoding="utf-8")
    name = re.search(r"model name\s*: (.*)", about)
    return f"{name[1] if name else 'Unnamed'}, {'with' if 'avx512f' in about else 'without'} AVX-512"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seed", type=int, default=1)
    seed, missed = parser.parse_args().seed, []
    keep_to_one_core()
    with tempfile.TemporaryDirectory() as scratch:
        release = Path(scratch)
        unpack_release(release)
        for name, study in (("mix", mix(seed, release)), ("warm-up", WARM_UP)):
            (release / "studies" / f"{name}.yaml").write_text(json.dumps(study), encoding="utf-8")
        trees = release, BENCHMARKS.parent
        for tree in trees:  # neither is timed while it compiles
            for layer in LAYERS:
                compileall.compile_dir(tree / layer, quiet=1)
            run(release / "studies" / "warm-up.yaml", tree)
        print(f"Processor: {processor()}\n")
        print(f"| Study | CPU s at {RELEASE} | Today | Share | Largest move of a loss or duty, % |")
        print("|---|--:|--:|--:|--:|", flush=True)
        for name in ("default", "mix"):
            missed += compare(name, *(run(release / "studies" / f"{name}.yaml", tree) for tree in trees))
    print("\n".join(missed) or "Every aim is met.")
    return int(bool(missed))


if __name__ == "__main__":
    raise SystemExit(main())
