"""The cells of each region, as the coordinates of their four corners."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from . import channel

type Floats = NDArray[np.float64]

BOX_M = 0.21  # half-width of the O-grid round a pipe
BOX_CELLS = 36  # along each of its sides
FIRST_AIR_CELL_M, OPENING_CELL_M = 0.001, 0.0015


def region_cells(screen: channel.Screen | None, refine: float) -> dict[str, Floats]:
    """`refine` multiplies the number of cells in each direction."""
    inset = screen.gap_m + channel.FOIL_M if screen else 0.0
    half_air = channel.HALF_WIDTH_M - inset, channel.HALF_HEIGHT_M - inset
    grid = _quads(np.stack(np.meshgrid(*_grid_lines(half_air, inset, screen, refine), indexing="ij"), -1))
    centres = grid.mean(1)
    outside = (np.abs(centres) - half_air).max(1)
    from_pipe = np.c_[np.abs(centres[:, 0]) - channel.PIPE_X_M["return"], centres[:, 1] - channel.PIPE_Y_M]
    cells = {
        "air": grid[(outside < 0) & (np.abs(from_pipe).max(1) >= BOX_M)],
        "concrete": grid[(outside > inset) & (outside < inset + channel.WALL_M)],
        "soil": grid[outside > inset + channel.WALL_M],
    }
    if screen:
        x_m, y_m = np.abs(centres[:, 0]), centres[:, 1]
        cut = (np.abs(y_m) > half_air[1]) & (2 * x_m < np.where(y_m > 0, screen.top_m, screen.bottom_m))
        sheet = (outside > 0) & (outside < channel.FOIL_M) & ~cut
        cells["screen"] = grid[sheet]
        cells["gap"] = grid[(outside > 0) & (outside < inset) & ~sheet]
        if screen.is_open:
            cells["air"] = np.r_[cells["air"], cells.pop("gap")]
    air, insulation = _o_grids(refine)
    for name, x in channel.PIPE_X_M.items():
        axis = np.array([x, channel.PIPE_Y_M])
        cells["air"] = np.r_[cells["air"], _quads(air + axis)]
        cells[name] = _quads(insulation + axis)
    return cells


def _grid_lines(
    half_air: tuple[float, float], inset: float, screen: channel.Screen | None, refine: float
) -> tuple[Floats, Floats]:
    under_boxes = half_air[1] + channel.PIPE_Y_M - BOX_M
    layer = _graded(0.034, FIRST_AIR_CELL_M, 10, refine)
    floor_layer = layer if under_boxes > 0.05 else _graded(0.6 * under_boxes, FIRST_AIR_CELL_M, 7, refine)
    lining = channel.FOIL_M + _across_gap(screen, refine) if screen else np.zeros(0)
    wall = inset + _graded(channel.WALL_M, 0.012, 5, refine)[1:]

    def outward(half: float, far: float, soil_cells: int, layer: Floats = layer) -> Floats:
        soil = _graded(far - half - wall[-1], 0.03, soil_cells, refine)[1:]
        return np.r_[half - layer[::-1][1:], half + lining, half + wall, half + wall[-1] + soil]

    (width, height), x, y = half_air, channel.PIPE_X_M["return"], channel.PIPE_Y_M
    x_core, y_core = width - layer[-1], height - layer[-1]
    x_knots = [-x_core, -x - BOX_M, -x + BOX_M, x - BOX_M, x + BOX_M, x_core]
    across = _piecewise_even(x_knots, [8, BOX_CELLS, 9, BOX_CELLS, 8], refine)
    if screen and (edges := [slot / 2 for slot in (screen.top_m, screen.bottom_m) if 0 < slot < np.inf]):
        between = _between_boxes(edges, x - BOX_M, refine)
        across = np.sort(np.r_[across[np.abs(across) > between[-1] + 1e-9], between])
    up = _piecewise_even([floor_layer[-1] - height, y - BOX_M, y + BOX_M, y_core], [3, BOX_CELLS, 8], refine)
    side = outward(width, channel.SOIL_SIDE_M, 18)
    below, above = (
        outward(height, channel.SOIL_BELOW_M, 18, floor_layer),
        outward(height, channel.SOIL_ABOVE_M, 11),
    )
    return np.r_[-side[::-1], across, side], np.r_[-below[::-1], up, above]


def _across_gap(screen: channel.Screen, refine: float) -> Floats:
    if not screen.is_open:  # its air is still
        return np.linspace(0, screen.gap_m, _count(3, refine) + 1)
    cells = round(3 * np.log1p(screen.gap_m / 2 / FIRST_AIR_CELL_M))
    half = _graded(screen.gap_m / 2, 0.7 * FIRST_AIR_CELL_M, cells, refine)
    return np.r_[half[:-1], screen.gap_m - half[::-1]]


def _between_boxes(edges: list[float], reach: float, refine: float) -> Floats:
    """Lines through the openings' edges, with small cells in the openings."""
    knots = sorted({0.0, *edges})
    inside = _piecewise_even(knots, np.ceil(np.diff(knots) / OPENING_CELL_M).tolist(), refine)
    half = np.r_[inside[:-1], knots[-1] + _graded(reach - knots[-1], OPENING_CELL_M, 9, refine)]
    return np.r_[-half[:0:-1], half]


def _o_grids(refine: float) -> tuple[Floats, Floats]:
    """The points of the air and of the insulation round a pipe at the origin."""
    along = np.linspace(-BOX_M, BOX_M, _count(BOX_CELLS, refine) + 1)
    edge = np.full_like(along, BOX_M)
    rim = np.r_[
        np.c_[along, -edge][:-1], np.c_[edge, along][:-1], np.c_[-along, edge][:-1], np.c_[-edge, -along]
    ]
    reaches = np.hypot(*rim.T)
    rays = (rim / reaches[:, None])[:, None, :]
    skin = channel.CASING_RADIUS_M + _graded(0.022, FIRST_AIR_CELL_M, 9, refine)
    air = np.array(
        [np.r_[skin, skin[-1] + _graded(reach - skin[-1], 0.005, 7, refine)[1:]] for reach in reaches]
    )
    insulation = np.geomspace(channel.STEEL_RADIUS_M, channel.CASING_RADIUS_M, _count(6, refine) + 1)
    return rays * air[:, :, None], rays * insulation[None, :, None]


def _count(cells: int, refine: float) -> int:
    return max(1, round(cells * refine))


def _graded(length: float, first: float, cells: int, refine: float) -> Floats:
    """Offsets from 0 to `length`, whose steps are in geometric progression."""
    powers = np.arange(_count(cells, refine))
    growth = brentq(lambda ratio: first / refine * np.sum(ratio**powers) - length, 0.3, 4)
    offsets = np.r_[0, np.cumsum(growth**powers)]
    return offsets * length / offsets[-1]


def _piecewise_even(knots: list[float], cells: list[int], refine: float) -> Floats:
    pieces = [
        np.linspace(start, end, _count(count, refine) + 1)[:-1]
        for (start, end), count in zip(pairwise(knots), cells, strict=True)
    ]
    return np.r_[np.concatenate(pieces), knots[-1]]


def _quads(points: Floats) -> Floats:
    corners = [points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]]
    return np.stack(corners, 2).reshape(-1, 4, 2)
