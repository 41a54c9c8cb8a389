"""The time average of a flow that does not come to rest, and when it can be trusted."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.solvers.problem import Snapshot

# In free-fall times.
BLOCK = 25.0
BLOCKS_IN_WINDOW = 4
BLOCKS_BEFORE_WINDOW = 2


class Window(NamedTuple):
    mean: Snapshot
    swing: float  # half the range of the first heat flow's running mean over one block
    drift: float  # the largest change of a heat flow from the first half to the second


@dataclass
class _Block:
    totals: list[Floats]
    flows: list[Floats] = field(default_factory=list)
    durations: list[float] = field(default_factory=list)


class Averager:
    """Keeps sums over blocks of time, so that the window can move on at little cost in memory."""

    def __init__(self) -> None:
        self._blocks: list[_Block] = []
        self._closed = 0

    def add(self, snapshot: Snapshot, flows: Floats, duration: float) -> Window | None:
        """Each time a block ends, gives the latest window, with sizes relative to the largest flow."""
        if not self._blocks or sum(self._blocks[-1].durations) >= BLOCK:
            self._blocks = [
                *self._blocks[1 - BLOCKS_IN_WINDOW :],
                _Block([np.zeros_like(part) for part in snapshot]),
            ]
        block = self._blocks[-1]
        for total, part in zip(block.totals, snapshot, strict=True):
            total += duration * part
        block.flows.append(flows)
        block.durations.append(duration)
        if sum(block.durations) < BLOCK:
            return None
        self._closed += 1
        return self._window() if self._closed >= BLOCKS_BEFORE_WINDOW + BLOCKS_IN_WINDOW else None

    def _window(self) -> Window:
        blocks, half = self._blocks, BLOCKS_IN_WINDOW // 2
        duration = sum(sum(block.durations) for block in blocks)
        mean = Snapshot(
            *(
                np.sum(parts, axis=0) / duration
                for parts in zip(*(block.totals for block in blocks), strict=True)
            )
        )
        scale = np.abs(_mean_flows(blocks)).max()
        drift = np.abs(_mean_flows(blocks[half:]) - _mean_flows(blocks[:half])).max()
        return Window(mean, float(np.ptp(_running_means(blocks)) / 2 / scale), float(drift / scale))


def _mean_flows(blocks: list[_Block]) -> Floats:
    durations = [duration for block in blocks for duration in block.durations]
    return np.average([flows for block in blocks for flows in block.flows], axis=0, weights=durations)


def _running_means(blocks: list[_Block]) -> Floats:
    """Our solids store no heat, so they pass on flickers that real ones would smooth away."""
    durations = np.concatenate([[0.0], *(block.durations for block in blocks)])
    first = np.array([0.0, *(flows[0] for block in blocks for flows in block.flows)])
    times, totals = durations.cumsum(), (durations * first).cumsum()
    ends = times[times >= BLOCK]
    return (np.interp(ends, times, totals) - np.interp(ends - BLOCK, times, totals)) / BLOCK
