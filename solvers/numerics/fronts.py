"""The order in which a plane mesh's unknowns are eliminated.

Neighbouring cells are joined into patches, and patches into larger ones. A front is the dense matrix of a
patch. The unknowns inside the patch are eliminated there, and those on its rim pass on to the front's parent.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatmain.design.core.units import Indices
from heatmain.solvers.backend import PETSc

# METIS may cut a patch this unevenly, in thousandths, for the sake of a shorter cut.
IMBALANCE = 500


class Fronts(NamedTuple):
    """The arrays that frontal.c reads. Each front comes after its children, and lists its pivots first."""

    table: Indices  # a row for each front, with the fields of its `struct front`
    unknowns: NDArray[np.int32]  # of each front in turn
    in_parent: NDArray[np.int32]  # the place of each of those in the parent front
    cell_order: NDArray[np.int32]  # the cells of each front in turn
    in_front: NDArray[np.int32]  # the place of each cell's unknowns in its front, or -1
    workspace_size: int
    factors_size: int


def plan_fronts(
    unknowns: Indices, corners: Indices, heavy: NDArray[np.bool_], last: Indices, waiting: Indices, lanes: int
) -> Fronts:
    """`unknowns`, `corners` and `heavy` have a row for each cell, with -1 for no unknown.

    The `heavy` corners have more unknowns round them than the rest, so cuts avoid them.
    The `last` unknowns have no diagonal entry, so they are eliminated after the others of their front.
    The `waiting` ones, among them, stay until all the other unknowns of their cells have gone.
    A front's rows are padded to a multiple of `lanes`.
    """
    corners = np.unique(corners, return_inverse=True)[1]
    cell_front, parent = _join_cells(corners, _dissection_order(corners, heavy))
    cell, column = np.nonzero(unknowns >= 0)
    unknown, count = unknowns[cell, column], int(unknowns.max()) + 1
    home = _homes(unknown, cell_front[cell], parent)
    is_last = np.isin(np.arange(count), last)
    cell_done = _largest(cell, home[unknown] * ~is_last[unknown], len(unknowns))
    home[waiting] = np.maximum(home, _largest(unknown, cell_done[cell], count))[waiting]

    # An unknown's rank is its turn to be eliminated. An entry is a front and a rank, as one sortable number.
    by_rank = np.lexsort((is_last, home))
    rank = np.argsort(by_rank)
    from_cells = cell_front[cell] * count + rank[unknown]
    entries = _passed_on(from_cells, home[by_rank], parent)
    front, entry_rank = np.divmod(entries, count)
    size = np.bincount(front, minlength=len(parent))
    first_entry = _starts(size)
    in_parent = np.searchsorted(entries, parent[front] * count + entry_rank) - first_entry[parent[front]]
    in_front = np.full(unknowns.shape, -1, np.int32)
    in_front[cell, column] = np.searchsorted(entries, from_cells) - first_entry[cell_front[cell]]

    pivots, cells = (np.bincount(each, minlength=len(parent)) for each in (home, cell_front))
    width = (size + lanes - 1) // lanes * lanes
    matrix, workspace_size = _place_matrices(size * width, parent)
    factors = _place_factors(width, pivots, lanes)
    table = [
        size,
        pivots,
        parent,
        first_entry[:-1],
        _starts(cells)[:-1],
        cells,
        matrix,
        factors[:-1],
        factors[1:],
    ]
    return Fronts(
        table=np.column_stack(table),
        unknowns=by_rank[entry_rank].astype(np.int32),
        in_parent=in_parent.astype(np.int32),
        cell_order=np.argsort(cell_front).astype(np.int32),
        in_front=in_front,
        workspace_size=workspace_size,
        factors_size=int(factors[-1]),
    )


def _dissection_order(corners: Indices, heavy: NDArray[np.bool_]) -> Indices:
    """The mesh's corners in the order of METIS's nested dissection.

    PETSc passes on no weights, so each heavy corner is given a twin, and comes twice.
    """
    original = np.r_[: corners.max() + 1, np.unique(corners[heavy])]
    count, twin = len(original), _largest(original, np.arange(len(original)), corners.max() + 1)
    cliques = np.hstack([corners, twin[corners]])
    row, column = np.divmod(_distinct((cliques[:, :, None] * count + cliques[:, None]).ravel()), count)
    starts, columns = (each.astype(PETSc.IntType) for each in (_starts(np.bincount(row)), column))
    graph = PETSc.Mat().createAIJ(count, csr=(starts, columns, np.ones(len(row))), comm=PETSc.COMM_SELF)
    options = PETSc.Options("mat_ordering_metisnd_")
    options["ufactor"] = IMBALANCE
    try:
        return original[graph.getOrdering("metisnd")[0].indices]
    finally:
        del options["ufactor"]


def _join_cells(corners: Indices, corner_order: Indices) -> tuple[Indices, Indices]:
    """Each cell's front and each front's parent. Corner by corner, the patches that meet there are joined."""
    cells = len(corners)
    around: list[list[int]] = [[] for _ in range(corners.max() + 1)]
    for cell, own in enumerate(corners.tolist()):
        for corner in own:
            around[corner].append(cell)
    parent, shortcut = (
        [-1] * cells,
        list(range(cells)),
    )  # of the cells, and then of the patches as they are made
    fronts: list[list[int]] = [[] for _ in range(cells)]  # within each patch, children first

    def whole(patch: int) -> int:
        while shortcut[patch] != patch:
            shortcut[patch] = shortcut[shortcut[patch]]
            patch = shortcut[patch]
        return patch

    for corner in corner_order.tolist():
        parts, new = {whole(cell) for cell in around[corner]}, len(parent)
        if len(parts) == 1 and max(parts) >= cells:
            continue
        parent.append(-1)
        shortcut.append(new)
        fronts.append([])
        for part in parts:
            parent[part] = shortcut[part] = new
            fronts[new] += fronts[part]
        fronts[new].append(new)
    order = [front for patch, above in enumerate(parent) if above < 0 for front in fronts[patch]]
    number = np.full(len(parent) + 1, -1)
    number[order] = np.arange(len(order))
    return number[parent[:cells]], number[np.array(parent)[order]]


def _homes(unknown: Indices, front: Indices, parent: Indices) -> Indices:
    """For each unknown, the first front whose patch holds all its cells."""
    count = int(unknown.max()) + 1
    home, latest = (
        len(parent) - _largest(unknown, len(parent) - front, count),
        _largest(unknown, front, count),
    )
    while (early := home < latest).any():
        home[early] = parent[home[early]]
    return home


def _passed_on(entries: Indices, homes: Indices, parent: Indices) -> Indices:
    """These entries, and those that they make in each parent up to their home. Sorted."""
    found = []
    while len(entries):
        found.append(_distinct(entries))
        front, rank = np.divmod(found[-1], len(homes))
        entries = (parent[front] * len(homes) + rank)[front != homes[rank]]
    return _distinct(np.concatenate(found))


def _distinct(values: Indices) -> Indices:
    """As np.unique, in a fifth of its time."""
    values = np.sort(values)
    return values[np.r_[True, values[1:] != values[:-1]]]


def _place_matrices(room: Indices, parent: Indices) -> tuple[Indices, int]:
    """Where each front's matrix begins, and the room for all. Only a front's ancestors are in use with it."""
    starts = np.zeros_like(room)
    for front in np.flatnonzero(parent >= 0)[::-1]:
        starts[front] = starts[parent[front]] + room[parent[front]]
    return starts, int((starts + room).max())


def _place_factors(width: Indices, pivots: Indices, lanes: int) -> Indices:
    """Where each front's factors begin, and where the last end. A pivot's row starts at its own lane."""
    first_pivot = _starts(pivots)
    in_front = np.arange(first_pivot[-1]) - np.repeat(first_pivot[:-1], pivots)
    return _starts(np.repeat(width, pivots) - in_front // lanes * lanes)[first_pivot]


def _largest(groups: Indices, values: Indices, count: int) -> Indices:
    largest = np.zeros(count, np.int64)
    np.maximum.at(largest, groups, values)
    return largest


def _starts(counts: Indices) -> Indices:
    return np.r_[0, counts.cumsum()]
