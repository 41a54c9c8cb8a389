"""Times 10,000 sections through a month of hourly weather. Exits with 1 if that takes a second."""

import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from heatmain.design.channel.case import Channel, Screen
from heatmain.design.channel.catalogue import PAIRED
from heatmain.design.channel.from_keys import channel_of
from heatmain.design.channel.season import season
from heatmain.design.climate.periods import Climate
from heatmain.design.network.inventory import Inventory

SECTIONS = 10_000
HOURS = np.arange(31 * 24)
JANUARY = Climate.of(-4.3 + 9 * np.sin(HOURS / 53) + 3 * np.sin(2 * np.pi * HOURS / 24))
LIMIT_S = 1.0


def draw_rows(depth_step_m: float) -> list[dict[str, float]]:
    random = np.random.default_rng(1)
    sizes = random.choice(list(PAIRED), SECTIONS).tolist()
    depths = (depth_step_m * np.round(random.uniform(1.0, 3.0, SECTIONS) / depth_step_m)).tolist()
    return [
        {"length_m": 50, "dn": dn, "axis_depth_m": depth} for dn, depth in zip(sizes, depths, strict=True)
    ]


def best_of_three(work: Callable[[], object]) -> float:
    seconds = []
    for _ in range(3):
        channel_of.cache_clear()
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def every_hour(cases: list[Channel]) -> None:
    assert season(cases, climate=JANUARY).series().shape == (SECTIONS, len(HOURS))


def main() -> int:
    rows, unlike_rows = draw_rows(0.05), draw_rows(1e-9)
    unlike = Inventory.of(unlike_rows).cases
    screened = [replace(case, screen=Screen("wall", 8, 0.5, 0.15, 204)) for case in unlike]
    timed = {
        "from rows with depths to 5 cm, to each one's loss": lambda: Inventory.of(rows).seasonal_loss(
            climate=JANUARY
        ),
        "all unlike and bare, every hour's loss": partial(every_hour, unlike),
        "all unlike and screened, every hour's loss": partial(every_hour, screened),
    }
    seconds = {name: best_of_three(work) for name, work in timed.items()}
    checking_s = best_of_three(lambda: Inventory.of(unlike_rows))
    print(f"{SECTIONS:,} sections, {len(HOURS)} hours, CPU seconds on one core:")
    for name, value in seconds.items():
        print(f"{value:6.2f}  {name}")
    print(
        f"{checking_s:6.2f}  once beforehand, checking that {SECTIONS:,} unlike cross-sections can be built"
    )
    return int(max(seconds.values()) >= LIMIT_S)


if __name__ == "__main__":
    sys.exit(main())
