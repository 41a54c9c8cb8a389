"""The duct's size and the pipes' places, where a study does not give them.

They go by the old insulation alone, so that a wrap or a screen is compared on the same channel.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatmain.design.channel.case import Duct, InsulatedPipe
from heatmain.design.channel.catalogue import duct_for
from heatmain.design.channel.keys import ChannelInput, PipesInput
from heatmain.design.core.shapes import Box, Circle, clearance_between, clearance_within

PIPE_CLEARANCE_MM = 200.0
FLOOR_CLEARANCE_MM = 120.0
WORKING_CLEARANCE_MM = 70.0  # a row any tighter gives way to a second tier, if that has more room
SEARCH_POINTS = (121, 61)  # across and up the duct

type Position = tuple[float, float]


class Places(NamedTuple):
    spacing_mm: float | None
    axis_height_mm: float
    offset_mm: float
    extras_mm: tuple[Position, ...] = ()


def default_duct_mm(pair: Sequence[InsulatedPipe], extras: Sequence[InsulatedPipe]) -> tuple[float, float]:
    """Inner width and height: the catalogue's for the pair, with room beside it for each extra pipe."""
    sizes = [duct_for(pipe.steel_od_mm, pipe.insulation_od_mm) for pipe in (*pair, *extras)]
    beside_mm = sum(pipe.insulation_od_mm + PIPE_CLEARANCE_MM for pipe in extras)
    return max(width for width, _ in sizes[: len(pair)]) + beside_mm, max(height for _, height in sizes)


def place_pipes(
    given: ChannelInput, pair: Sequence[InsulatedPipe], extras: Sequence[InsulatedPipe], duct: Duct
) -> Places:
    """All in one row if they fit so. Or else the pair in the middle, and the rest where there is room."""
    pair_mm, extras_mm = ([pipe.insulation_od_mm for pipe in pipes] for pipes in (pair, extras))
    centred = _pair_alone(given.pipes, pair_mm, duct)
    if not extras:
        return centred
    typed = [pipe.position_mm for pipe in given.extra_pipes or ()]
    if given.pipes.offset_mm is not None or any(typed):
        return _fill_in(centred, pair_mm, extras_mm, typed, duct)

    def room_mm(places: Places) -> float:
        return _least_clearance_mm(_circles_mm(places, pair_mm, extras_mm, duct), duct)

    row = _in_a_row(given.pipes, pair_mm, extras_mm, centred.axis_height_mm, duct)
    if room_mm(row) >= WORKING_CLEARANCE_MM:
        return row
    return max(row, _fill_in(centred, pair_mm, extras_mm, typed, duct), key=room_mm)


def _axis_height_mm(od_mm: float, duct: Duct) -> float:
    return min(od_mm / 2 + FLOOR_CLEARANCE_MM, duct.height_mm / 2)


def _pair_alone(given: PipesInput, pair_mm: list[float], duct: Duct) -> Places:
    offset_mm, mean_mm = given.offset_mm or 0.0, sum(pair_mm) / len(pair_mm)
    spare_mm = duct.width_mm - 2 * abs(offset_mm) - mean_mm - max(pair_mm)
    # An offset that leaves no room is then refused as such, and not as pipes that overlap.
    clear_mm = min(PIPE_CLEARANCE_MM, max(spare_mm / 3, 2.0) if offset_mm else spare_mm / 3)
    return Places(
        (given.spacing_mm or mean_mm + clear_mm) if len(pair_mm) == 2 else None,
        given.axis_height_mm or _axis_height_mm(max(pair_mm), duct),
        offset_mm,
    )


def _in_a_row(
    given: PipesInput, pair_mm: list[float], extras_mm: list[float], axis_height_mm: float, duct: Duct
) -> Places:
    diameters_mm = np.array(pair_mm + extras_mm)
    clear_mm = min(PIPE_CLEARANCE_MM, (duct.width_mm - diameters_mm.sum()) / (len(diameters_mm) + 1))
    steps_mm = (diameters_mm[1:] + diameters_mm[:-1]) / 2 + max(clear_mm, 2.0)
    if len(pair_mm) == 2 and given.spacing_mm:
        steps_mm[0] = given.spacing_mm
    x_mm = np.r_[0, steps_mm.cumsum()]
    x_mm -= (x_mm[-1] + (diameters_mm[-1] - diameters_mm[0]) / 2) / 2
    return Places(
        round(float(steps_mm[0]), 3) if len(pair_mm) == 2 else None,
        axis_height_mm,
        round(float(x_mm[: len(pair_mm)].mean()), 3),
        tuple(
            (round(float(x), 3), round(_axis_height_mm(od_mm, duct) - duct.height_mm / 2, 3))
            for x, od_mm in zip(x_mm[len(pair_mm) :], extras_mm, strict=True)
        ),
    )


def _fill_in(
    pair: Places, pair_mm: list[float], extras_mm: list[float], typed: list[Position | None], duct: Duct
) -> Places:
    taken = _circles_mm(pair, pair_mm, [], duct)
    taken += [Circle(*at, od_mm / 2) for at, od_mm in zip(typed, extras_mm, strict=True) if at]
    found = {index: at for index, at in enumerate(typed) if at}
    for index in sorted(set(range(len(typed))) - set(found), key=lambda index: (-extras_mm[index], index)):
        found[index] = _roomiest_mm(extras_mm[index] / 2, taken, duct)
        taken.append(Circle(*found[index], extras_mm[index] / 2))
    return pair._replace(extras_mm=tuple(found[index] for index in range(len(typed))))


def _roomiest_mm(radius_mm: float, taken: list[Circle], duct: Duct) -> Position:
    """Where one more pipe is furthest from all else. Of places with room enough, the lowest near the pair."""
    box = _box_mm(duct)
    across, up = (np.linspace(-1, 1, count) for count in SEARCH_POINTS)
    points = (
        np.stack(np.meshgrid(box.half_width * across, box.half_height * up), axis=-1).reshape(-1, 2).round(3)
    )
    room_mm = np.min([-box.signed_distance(points), *(one.signed_distance(points) for one in taken)], axis=0)
    enough_mm = np.minimum(room_mm - radius_mm, FLOOR_CLEARANCE_MM).round(3)
    x_mm, y_mm = points[
        np.lexsort((np.abs(points[:, 0] - taken[-1].x).round(3), points[:, 1], -enough_mm))[0]
    ]
    return float(x_mm), float(y_mm)


def _box_mm(duct: Duct) -> Box:
    return Box(0.0, 0.0, duct.width_mm / 2, duct.height_mm / 2)


def _circles_mm(places: Places, pair_mm: list[float], extras_mm: list[float], duct: Duct) -> list[Circle]:
    reach_mm, y_mm = (places.spacing_mm or 0.0) / 2, places.axis_height_mm - duct.height_mm / 2
    axes = [(places.offset_mm + side * reach_mm, y_mm) for side in (-1, 1)][: len(pair_mm)]
    return [
        Circle(*at, od_mm / 2)
        for at, od_mm in zip([*axes, *places.extras_mm], pair_mm + extras_mm, strict=True)
    ]


def _least_clearance_mm(circles: list[Circle], duct: Duct) -> float:
    return min(
        min(
            [
                clearance_within(_box_mm(duct), one),
                *(clearance_between(other, one) for other in circles[:index]),
            ]
        )
        for index, one in enumerate(circles)
    )
