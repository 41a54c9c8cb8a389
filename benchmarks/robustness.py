"""Solves a seeded sample of channels, and says how each ended.

python benchmarks/robustness.py                 400 cases, the last 100 with openings in their screens
python benchmarks/robustness.py --vary guess    each again from two other starting guesses
python benchmarks/robustness.py --vary mesh     each, and its bare partner, again on a mesh twice as fine
"""

import argparse
import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import json
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from heatmain.design.channel.case import SIDES, Channel
from heatmain.design.channel.catalogue import CATALOGUE
from heatmain.design.channel.keys import ChannelInput
from heatmain.design.channel.layout import lay_out
from heatmain.design.channel.resolve import resolve
from heatmain.design.channel.result import ChannelResult
from heatmain.design.core.errors import InputError, SolveError
from heatmain.geometry.channel import mesh_channel
from heatmain.solvers.channel.model import HeatFlows, channel_problem, channel_view_factors
from heatmain.solvers.channel.output import channel_result
from heatmain.solvers.problem import Fields
from heatmain.solvers.solve import solve_in_turn

EDGE = {"curve": "95/70", "point": "season_edge"}
HARD_CASES: list[dict[str, Any]] = [
    {"screen": {"gap_mm": 50}},
    {"screen": {"gap_mm": 50}, "water": EDGE},
    {"screen": {}, "collector": {}, "water": EDGE},
    {
        "screen": {"emissivity": 0.03},
        "pipes": {"insulation_conductivity_w_mk": 0.2},
        "water": {"supply_c": 150, "return_c": 35},
    },
    {"screen": {}, "water": {"supply_c": 3.35, "return_c": 3.35}},
    {"collector": {"temperature_c": -15}, "water": {"supply_c": 3.35, "return_c": 3.35}},
    {"pipes": {"dn": 1400, "insulation": "none"}},
    {"pipes": {"dn": 25, "insulation": "none"}, "screen": {}, "inner_screen": {}},
]
SEALED_CASES = 300
SCREEN_SHARES = {"": 0.3, "wall": 0.27, "pipe": 0.14, "frame": 0.1, "wall frame": 0.11, "wall pipe": 0.08}


def sample(seed: int) -> Iterator[tuple[dict[str, Any], Channel]]:
    """The known hard cases, then random ones. A channel that can't be built is drawn again."""
    dice, known, count = Dice(seed), iter(HARD_CASES), 0
    while True:
        try:
            keys = next(known, None) or _draw(dice)
            if count >= SEALED_CASES and not _opened(keys, dice):
                continue
            yield keys, resolve(ChannelInput.model_validate(keys))
            count += 1
        except InputError:
            continue


class Dice:
    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)

    def chance(self, share: float) -> bool:
        return self._random.random() < share

    def between(self, low: float, high: float) -> float:
        return round(self._random.uniform(low, high), 1)

    def spread(self, low: float, high: float) -> float:
        """Evenly on a logarithmic scale."""
        return round(low * (high / low) ** self._random.random(), 3)

    def one_of[T](self, choices: Sequence[T], shares: Sequence[float] | None = None) -> T:
        return choices[self._random.choice(len(choices), p=shares)]


def _draw(dice: Dice) -> dict[str, Any]:
    dn, supply_c = dice.one_of(list(CATALOGUE)), dice.between(35, 150)
    keys: dict[str, Any] = {
        "pipes": {"dn": dn, "count": dice.one_of([1, 2], [0.2, 0.8]), **_insulation(dice)},
        "soil": {"conductivity_w_mk": dice.between(0.8, 2.7)},
        "water": {"supply_c": supply_c, "return_c": dice.between(35, min(supply_c, 80))},
    }
    if keys["pipes"]["count"] == 2 and dice.chance(0.2):
        smaller = [one for one in CATALOGUE if dn / 1.5 <= one <= dn]
        keys["return_pipe"] = {"dn": dice.one_of(smaller), **_insulation(dice)}
        keys["return_pipe"].setdefault("condition_factor", keys["pipes"].get("condition_factor", 1))
    if dice.chance(0.35):
        sizes = [one for one in CATALOGUE if one <= min(dn, 250)]
        keys["extra_pipes"] = [
            {"dn": dice.one_of(sizes), "water_c": dice.between(40, 70)}
            for _ in range(dice.one_of([1, 2, 3, 4], [0.15, 0.65, 0.1, 0.1]))
        ]
    keys["duct"] = _duct(dice, resolve(ChannelInput.model_validate(keys)))
    if dice.chance(0.25):
        foil = {"emissivity": dice.spread(0.04, 0.4)}
        keys["pipes"]["wrap"] = foil if dice.chance(0.5) else {"thickness_mm": dice.between(15, 60)}
    places = dice.one_of(list(SCREEN_SHARES), list(SCREEN_SHARES.values())).split()
    for part, place in zip(("screen", "inner_screen"), places, strict=False):
        keys[part] = {"place": place, "gap_mm": dice.between(8, 50), "emissivity": dice.spread(0.03, 0.9)}
    if dice.chance(0.25):
        keys["collector"] = {"temperature_c": dice.between(-15, 15)}
        if "wall" in places:
            keys["screen"]["gap_mm"] = dice.between(30, 55)
    return keys


def _opened(keys: dict[str, Any], dice: Dice) -> bool:
    """Cut the screens open, and frost some of the cold tubes. False if nothing was cut."""
    screens = [keys[part] for part in ("screen", "inner_screen") if part in keys]
    for screen in screens:
        screen["thickness_mm"] = dice.one_of([0.5, 0.02, 10], [0.8, 0.1, 0.1])
        screen["openings_mm"] = {
            side: "all" if dice.chance(0.2) else dice.spread(2, 150)
            for side, share in zip(SIDES, (0.75, 0.25, 0.6, 0.25), strict=True)
            if dice.chance(share)
        }
    if keys.get("collector", {}).get("temperature_c", 0) < 0 and dice.chance(0.6):
        keys["collector"]["frost_mm"] = dice.spread(1, 20)
    return any(screen["openings_mm"] for screen in screens)


def _insulation(dice: Dice) -> dict[str, Any]:
    if dice.chance(0.15):
        return {"insulation": "none"}
    if dice.chance(0.4):
        return {"insulation_conductivity_w_mk": dice.spread(0.025, 0.2), "casing_type": dice.one_of([1, 2])}
    return {
        "insulation": dice.one_of(["mineral_wool", "glass_fibre", "foam_concrete"], [0.6, 0.3, 0.1]),
        "insulation_thickness_mm": dice.between(20, 100),
        "condition_factor": dice.spread(1, 5),
    }


def _duct(dice: Dice, roomy: Channel) -> dict[str, float]:
    """The catalogue's or a tight one, under 0.5 to 2 m of soil."""
    width_mm, height_mm = roomy.duct.width_mm, roomy.duct.height_mm
    if dice.chance(0.45):
        diameters_mm, clear_mm = [pipe.outer_od_mm for pipe in roomy.all_pipes], dice.between(60, 150)
        tiers = (
            [diameters_mm[:2], diameters_mm[2:]]
            if len(diameters_mm) > 2 and dice.chance(0.3)
            else [diameters_mm]
        )
        width_mm = round(max(sum(tier) + (len(tier) + 1) * clear_mm for tier in tiers))
        height_mm = round(sum(max(tier) + clear_mm for tier in tiers) + clear_mm)
    depth_m = round(height_mm / 2000 + 0.1 + dice.between(0.5, 2), 2)
    return {"width_mm": width_mm, "height_mm": height_mm, "axis_depth_m": depth_m}


def solve(case: Channel, refinement: float = 1, guess: str = "") -> ChannelResult:
    started_s = time.process_time()
    meshes = [mesh_channel(replace(lay_out(case), refinement=level)) for level in sorted({1, refinement})]
    problems = [channel_problem(case, mesh, channel_view_factors(mesh)) for mesh in meshes]
    random, shape = np.random.default_rng(0), meshes[0].points.shape
    guesses = {
        "": None,
        "cold": Fields.at_rest(meshes[0], -20),
        "noisy": Fields(random.uniform(0, 150, shape[0]), np.zeros(shape)),
    }
    solution = solve_in_turn([(each, partial(HeatFlows.of, each.mesh)) for each in problems], guesses[guess])
    return channel_result(problems[-1], solution, time.process_time() - started_s)


def measure(case: Channel, vary: str | None) -> tuple[ChannelResult, dict[str, float]]:
    result = solve(case)
    figures = {"balance_error": result.balance_error, "swing": result.swing, "cpu_s": result.cpu_s}

    def change(other: ChannelResult) -> float:
        return abs(other.q_pipes_w_m - result.q_pipes_w_m) / max(abs(other.q_pipes_w_m), 0.01)

    if vary == "guess":
        figures["change_with_guess"] = max(change(solve(case, guess=guess)) for guess in ("cold", "noisy"))
    if vary == "mesh":
        fine = solve(case, refinement=2)
        figures["change_with_mesh"] = change(fine)
        if case.collector:
            figures["uptake_change"] = abs(result.q_collector_w_m / fine.q_collector_w_m - 1)
        elif case.screen and result.q_pipes_w_m > 1:
            coarse_ratio = result.q_pipes_w_m / solve(case.bare()).q_pipes_w_m
            figures["efficiency_change"] = abs(
                coarse_ratio - fine.q_pipes_w_m / solve(case.bare(), 2).q_pipes_w_m
            )
    return result, figures


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--count", type=int, default=400)
    parser.add_argument("--first", type=int, default=0, help="skip so many, to share the sample among cores")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--vary", choices=["guess", "mesh"])
    parser.add_argument(
        "--results", type=Path, help="add each case's keys and result to this file, as a JSON line"
    )
    options = parser.parse_args()
    statuses: Counter[str] = Counter()
    columns: dict[str, list[float]] = {}
    for number, (keys, case) in islice(
        enumerate(sample(options.seed)), options.first, options.first + options.count
    ):
        try:
            result, figures = measure(case, options.vary)
        except SolveError as error:
            statuses["failed"] += 1
            print(number, "failed:", error, json.dumps(keys), flush=True)
            continue
        statuses[result.status] += 1
        if options.results:
            with options.results.open("a", encoding="utf-8") as file:
                print(json.dumps({"number": number, "keys": keys, "result": asdict(result)}), file=file)
        for name, value in figures.items():
            columns.setdefault(name, []).append(value)
        shown = " ".join(f"{name}={value:.2g}" for name, value in figures.items())
        print(number, result.status, f"{result.q_pipes_w_m:.2f} W/m", shown, json.dumps(keys), flush=True)
    print(dict(statuses))
    for name, values in columns.items():
        print(f"{name}: median {np.median(values):.2g}, worst {max(values):.2g}")
    return int(statuses["failed"] > 0)


if __name__ == "__main__":
    raise SystemExit(main())
