"""Where the nodes lie round a circle or a box.

A station is a number from 0 to 4 that runs anticlockwise from the bottom left: bottom, right, top, left.
Outlines that share their stations can be joined by regular layers of cells.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from heatmain.design.core.shapes import Circle, Shape
from heatmain.design.core.units import Floats

type Stretch = tuple[float, float]  # from one station to a later one

TOP_SIDE = 2
SAMPLES_PER_SIDE = 400
SIZE_SLOPE = 0.35  # how fast cells may grow along an outline

_NEAR = np.geomspace(1e-5, 0.05, 40)  # more samples round a tip, where cells are far smaller
_CORNER_X, _CORNER_Y = [-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]


def points_at(shape: Shape, stations: Floats, offset: Floats | float = 0.0) -> Floats:
    """Points on the outline, moved outward by `offset`."""
    if isinstance(shape, Circle):
        angle = (stations - 1.5) * np.pi / 2
        x, y = (shape.radius + offset) * np.cos(angle), (shape.radius + offset) * np.sin(angle)
    else:
        x = (shape.half_width + offset) * np.interp(stations, range(5), _CORNER_X)
        y = (shape.half_height + offset) * np.interp(stations, range(5), _CORNER_Y)
    return np.column_stack([shape.x + x, shape.y + y])


def middle_stretches(shares: Sequence[float]) -> list[Stretch]:
    """These shares of the four sides, each in its side's middle."""
    return [(side + (1 - share) / 2, side + (1 + share) / 2) for side, share in enumerate(shares) if share]


def lies_in(station: float, stretches: Sequence[Stretch]) -> bool:
    return any(start <= station < end for start, end in stretches)


def even_stations(per_side: int) -> Floats:
    return np.arange(4 * per_side) / per_side


def spaced_stations(
    shape: Shape, size_at: Callable[[Floats], Floats], refinement: float = 1.0, tips: Sequence[float] = ()
) -> Floats:
    """Stations about `size_at(stations) / refinement` apart, with one at each corner and at each tip."""
    near_tips = np.add.outer(tips, np.r_[0, _NEAR, -_NEAR]).ravel() % 4
    samples = np.union1d(np.linspace(0, 4, 4 * SAMPLES_PER_SIDE + 1), near_tips)
    along = np.r_[0, np.linalg.norm(np.diff(points_at(shape, samples), axis=0), axis=1).cumsum()]
    density = refinement / _limit_growth(size_at(samples), along)
    count = np.r_[0, (np.diff(along) * (density[1:] + density[:-1]) / 2).cumsum()]
    fixed, stretches = np.union1d(range(5), tips), []
    for start, (first, last) in zip(fixed, pairwise(np.interp(fixed, samples, count)), strict=False):
        inner = np.linspace(first, last, max(2, round(last - first)) + 1)[1:-1]
        stretches.append(np.r_[start, np.interp(inner, count, samples)])
    return np.concatenate(stretches)


def least_nearby(values: Floats) -> Floats:
    """The least of each station's value and its two neighbours'."""
    return np.minimum(values, np.minimum(np.roll(values, 1), np.roll(values, -1)))


def _limit_growth(sizes: Floats, along: Floats) -> Floats:
    ramp = SIZE_SLOPE * np.r_[along - along[-1], along, along + along[-1]]
    laps = np.tile(sizes, 3)
    forward = np.minimum.accumulate(laps - ramp) + ramp
    backward = np.minimum.accumulate((laps + ramp)[::-1])[::-1] - ramp
    return np.minimum(forward, backward)[len(sizes) : -len(sizes)]
