"""Judges the shipped channel estimates, and their model errors, on channels that had no part in the method.

python benchmarks/model_error.py RUN                      a run, such as the calibration's with another seed
python benchmarks/robustness.py --results fresh.jsonl     solves channels that are drawn by other rules
python benchmarks/model_error.py fresh.jsonl              their loss and uptake
python benchmarks/model_error.py fresh.jsonl --bare 60    also solves so many bare, for the efficiency
"""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heatmain.design import channel_from, estimate_many
from heatmain.design.channel.accuracy import EFFICIENCY, LOSS, UPTAKE, error_kind
from heatmain.design.channel.case import Channel
from heatmain.design.channel.cautions import has_bare_steel
from heatmain.design.channel.resistances.batch import Construction
from heatmain.design.channel.validity import FEW_TUBES
from heatmain.design.core.model_error import SUFFIX
from heatmain.postprocess.calibration.channel import LEAST_LOSS_W_M, LEAST_UPTAKE_SHARE
from heatmain.postprocess.records import load_run


class Judged(NamedTuple):
    """A relative error and half-width; absolute ones for the efficiency."""

    quantity: str
    groups: list[str]
    error: float
    half_width: float


def add_bare_losses(path: Path, lines: list[dict[str, Any]], count: int) -> None:
    """For the first `count` channels with a screen alone. The file keeps them for the next time."""
    alone = [line for line in lines if "screen" in line["keys"] and "collector" not in line["keys"]]
    for line in alone[:count]:
        if "q_bare_w_m" not in line:
            from robustness import solve  # the solver is slow to import

            line["q_bare_w_m"] = solve(channel_from(line["keys"]).bare()).q_pipes_w_m
            path.write_text("".join(json.dumps(one) + "\n" for one in lines), encoding="utf-8")


def lines_of_run(folder: Path) -> Iterator[dict[str, Any]]:
    for record in load_run(folder).solved("channel"):
        bare = {"q_bare_w_m": record.bare.result.q_pipes_w_m} if record.bare and record.bare.result else {}
        yield {"keys": asdict(record.case), "result": asdict(record.result)} | bare


def judge(line: dict[str, Any], case: Channel, estimate: Any) -> Iterator[Judged]:
    loss, uptake = line["result"][LOSS], line["result"][UPTAKE]
    kind = Construction.of(case)
    figures = {} if kind.aim == "neutral" else {LOSS: (loss, loss)}
    if case.collector:
        figures[UPTAKE] = uptake, max(abs(uptake), LEAST_UPTAKE_SHARE * loss)
    elif "q_bare_w_m" in line:
        figures[EFFICIENCY] = 1 - loss / line["q_bare_w_m"], 1.0
    outside = any(text.startswith("Outside") for text in estimate.warnings)
    for name, (fem, size) in figures.items():
        groups = ["all", "outside the range" if outside else "inside the range"]
        groups += [f"kind: {error_kind(kind, name)}", "open" if kind.is_open else "sealed or unscreened"]
        if name == UPTAKE and case.collector:
            many = len(case.collector.positions_mm) > FEW_TUBES
            groups.append(
                "neutral" if kind.aim == "neutral" else "3 tubes or more" if many else "1 or 2 tubes"
            )
        if name == LOSS:
            groups.append("with bare steel" if has_bare_steel(case) else "with insulation")
        yield Judged(
            name, groups, (getattr(estimate, name) - fem) / size, getattr(estimate, name + SUFFIX) / size
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("results", type=Path)
    parser.add_argument("--bare", type=int, default=0)
    options = parser.parse_args()
    if options.results.is_dir():
        lines = list(lines_of_run(options.results))
    else:
        lines = [json.loads(text) for text in options.results.read_text(encoding="utf-8").splitlines()]
        add_bare_losses(options.results, lines, options.bare)
    lines = [line for line in lines if line["result"] and line["result"][LOSS] > LEAST_LOSS_W_M]
    cases, table = [channel_from(line["keys"]) for line in lines], defaultdict(list)
    for line, case, estimate in zip(lines, cases, estimate_many(cases), strict=True):
        for judged in judge(line, case, estimate):
            for group in judged.groups:
                table[judged.quantity, group].append((abs(judged.error), judged.half_width))
    print(f"{'In per cent':58}cases   rms  worst  within 2   held  median ±")
    for (quantity, group), rows in sorted(table.items()):
        errors, widths = 100 * np.array(rows).T
        print(
            f"{quantity:18}{group:40}{len(rows):5}{np.sqrt(np.mean(errors**2)):6.2f}{errors.max():7.1f}"
            f"{100 * np.mean(errors <= 2):10.1f}{100 * np.mean(errors <= widths):7.1f}"
            f"{np.median(widths):10.2f}"
        )


if __name__ == "__main__":
    main()
