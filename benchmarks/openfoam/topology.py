"""Numbers the points, cells and edges of each region, and finds where the regions meet."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import reverse_cuthill_mckee

from .blocks import Floats, region_cells
from .channel import Screen

type Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Patch:
    neighbour: str | None  # the region beyond it; None where the temperature is fixed
    edges: Indices  # cell, first point, second point
    starts: Floats
    ends: Floats
    lengths: Floats
    distances: Floats  # from the cells' centres


@dataclass(frozen=True)
class Region:
    name: str
    points: Floats
    cells: Indices  # anticlockwise
    centres: Floats
    inner_edges: Indices  # owner, neighbour, first point, second point
    patches: dict[str, Patch]


def mesh_regions(screen: Screen | None, refine: float) -> dict[str, Region]:
    numbered = {}
    regions_at: dict[tuple[int, ...], list[str]] = {}
    for name, corners in region_cells(screen, refine).items():
        points, cells = _number(corners)
        if name == "air":
            cells = _tilted_on_even(points, cells)
        inner, rim = _edges(cells)
        middles = [tuple(key) for key in _rounded(points[rim[:, 1:]].sum(1) / 2).tolist()]
        for middle in middles:
            regions_at.setdefault(middle, []).append(name)
        numbered[name] = points, cells, inner, rim, middles
    regions = {}
    for name, (points, cells, inner, rim, middles) in numbered.items():
        beyond = [next((other for other in regions_at[at] if other != name), "") for at in middles]
        centres = _centres(points, cells)
        regions[name] = Region(name, points, cells, centres, inner, _patches(points, centres, rim, beyond))
    return regions


def _number(corners: Floats) -> tuple[Floats, Indices]:
    """Points and cells, the cells in an order that keeps the matrix's band narrow."""
    clockwise = _cross(corners, np.roll(corners, -1, 1)).sum(1) < 0
    flat = np.where(clockwise[:, None, None], corners[:, ::-1], corners).reshape(-1, 2)
    _, first, numbers = np.unique(_rounded(flat), axis=0, return_index=True, return_inverse=True)
    cells = numbers.reshape(-1, 4)
    inner, _ = _edges(cells)
    graph = coo_matrix((np.ones(len(inner)), (inner[:, 0], inner[:, 1])), (len(cells), len(cells)))
    return flat[first], cells[reverse_cuthill_mckee((graph + graph.T).tocsr(), symmetric_mode=True)]


def _tilted_on_even(points: Floats, cells: Indices) -> Indices:
    """Renumbers so that every cell not aligned with the axes has an even index.

    In Debian's 1912.200626-1+b1 the in-place tensor & vector loop in fvc::reconstruct reads an x component
    that it has already overwritten, in odd cells only. That spoils y through the tensor's off-diagonal,
    which is zero in axis-aligned rectangles.
    """
    corners = points[cells]
    is_tilted = np.abs(corners - np.roll(corners, 1, 1)).min(2).max(1) > 1e-10
    tilted, aligned = cells[is_tilted], cells[~is_tilted]
    assert len(tilted) <= len(aligned), "too few axis-aligned cells to fill the odd indices"
    return np.r_[np.stack([tilted, aligned[: len(tilted)]], 1).reshape(-1, 4), aligned[len(tilted) :]]


def _edges(cells: Indices) -> tuple[Indices, Indices]:
    """The inner edges and the rim's, with the columns of Region.inner_edges and Patch.edges."""
    unpaired: dict[tuple[int, int], int] = {}
    inner = []
    for cell, (a, b, c, d) in enumerate(cells.tolist()):
        for start, end in (a, b), (b, c), (c, d), (d, a):
            if (end, start) in unpaired:
                inner.append((unpaired.pop((end, start)), cell, end, start))
            else:
                unpaired[start, end] = cell
    return np.array(sorted(inner)), np.array([(cell, *edge) for edge, cell in unpaired.items()])


def _centres(points: Floats, cells: Indices) -> Floats:
    corners = points[cells] - points[cells[:, :1]]
    following = np.roll(corners, -1, 1)
    weights = _cross(corners, following)
    areas = weights.sum(1) / 2
    return ((corners + following) * weights[..., None]).sum(1) / (6 * areas[:, None]) + points[cells[:, 0]]


def _patches(points: Floats, centres: Floats, rim: Indices, beyond: list[str]) -> dict[str, Patch]:
    patches = {}
    for neighbour in sorted(set(beyond)):
        edges = rim[np.array(beyond) == neighbour]
        starts, ends = points[edges[:, 1]], points[edges[:, 2]]
        lengths = np.hypot(*(ends - starts).T)
        distances = _cross(ends - starts, centres[edges[:, 0]] - starts) / lengths
        name = f"to_{neighbour}" if neighbour else "fixed"
        patches[name] = Patch(neighbour or None, edges, starts, ends, lengths, distances)
    return patches


def _rounded(points: Floats) -> Indices:
    # The offset keeps round coordinates away from a tie.
    return np.rint(points * 1e8 + 0.123).astype(np.int64)


def _cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
