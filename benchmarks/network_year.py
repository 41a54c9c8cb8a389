"""CPU time of 20,000 sections: `python benchmarks/network_year.py`. The aim is 5 s, or 10 s for a year."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from heatmain import design
from heatmain.design.channel.catalogue import PAIRED
from heatmain.design.layings.sections import Sections
from heatmain.design.tables import write_csv

SECTIONS = 20_000
SEASON_TARGET_S, YEAR_TARGET_S = 5.0, 10.0
THROUGH_A_YEAR = ("--climate", "Kyiv", "--year", "--summer", "70/40")


def made_up_rows(layings: dict[str, float]) -> list[dict[str, Any]]:
    """Depths to a centimetre and conditions to a hundredth, so that hardly two sections are alike."""
    random = np.random.default_rng(1)
    columns = {
        "length_m": random.uniform(10, 300, SECTIONS).round(1),
        "laying": random.choice(list(layings), SECTIONS, p=list(layings.values())),
        "dn": random.choice([50, 70, 80, 100, 125, 150, 200, 250, 300, 400, 500], SECTIONS),
        "insulation": random.choice(["mineral wool", "glass fibre", "bitumen perlite"], SECTIONS),
        "insulation_thickness_mm": random.choice([30, 40, 50, 60, 80], SECTIONS),
        "condition_factor": random.uniform(1, 4, SECTIONS).round(2),
        "axis_depth_m": random.uniform(1, 2.5, SECTIONS).round(2),
        "year": random.integers(1960, 2020, SECTIONS),
        "hot_water_dn": random.choice([None, None, None, 80], SECTIONS),
    }
    rows = [
        dict(zip(columns, row, strict=True))
        for row in zip(*(c.tolist() for c in columns.values()), strict=True)
    ]
    return [
        {"section": f"K{n}", **row, "circulation_dn": row["hot_water_dn"] and 50}
        for n, row in enumerate(rows)
    ]


def plain_rows() -> list[dict[str, Any]]:
    """Channels that state only a length, a size and a depth, with no two alike."""
    random = np.random.default_rng(1)
    sizes, depths = random.choice(list(PAIRED), SECTIONS).tolist(), random.uniform(1, 3, SECTIONS).tolist()
    return [
        {"section": f"K{n}", "length_m": 50 + n % 100, "dn": dn, "axis_depth_m": depth}
        for n, (dn, depth) in enumerate(zip(sizes, depths, strict=True))
    ]


def library_s(rows: list[dict[str, Any]]) -> float:
    started = time.process_time()
    year = design.station("Kyiv").year().with_summer("70/40")
    Sections(design.Inventory.of(rows).sections).through(year.default_curve, year).monthly()
    return time.process_time() - started


def command_s(rows: list[dict[str, Any]], *options: str) -> float:
    """The whole process: starting Python, reading, every column of every row, and writing."""
    with tempfile.TemporaryDirectory() as folder:
        table, answer = Path(folder, "network.csv"), Path(folder, "answer.csv")
        write_csv(table, rows)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [sys.executable, "-m", "heatmain.workflow", "network", table, *options, "--csv", answer]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    plain_s, slowest_s = command_s(plain_rows()), 0.0
    print(f"Plain channels through a season: the whole command {plain_s:.1f} s (aim {SEASON_TARGET_S:g} s)")
    for name, layings in (
        ("Mixed", {"channel": 0.55, "buried": 0.25, "air": 0.1, "indoor": 0.1}),
        ("All in channels", {"channel": 1.0}),
    ):
        rows = made_up_rows(layings)
        seconds = library_s(rows), command_s(rows, *THROUGH_A_YEAR)
        slowest_s = max(slowest_s, *seconds)
        print("{}: the loss by month {:.1f} s, the whole command {:.1f} s".format(name, *seconds))
    sys.exit(plain_s > SEASON_TARGET_S or slowest_s > YEAR_TARGET_S)
