"""Sparse LU factors for a plane problem on one rank, made straight from the cells' matrices.

At this size MUMPS and PETSc spend most of their time on copying and sorting: see docs/performance.md.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.solvers.numerics.cell_kernel import CellKernel
from heatmain.solvers.numerics.form_cache import Library
from heatmain.solvers.numerics.fronts import plan_fronts
from heatmain.solvers.numerics.space import Space
from heatmain.solvers.numerics.term import Term

SOURCE = Path(__file__).with_name("frontal.c").read_text(encoding="utf-8")
CACHE_LINE_BYTES = 64
# Factors that keep half of the digits still guide the iteration as well as exact ones.
WORST_BACKWARD_ERROR = float(np.sqrt(np.finfo(float).eps))


class PivotingNeeded(Exception):
    """The factors of a finite matrix do not multiply back to it."""


class FrontalLU:
    """`rows` numbers the free unknowns, and is -1 for the rest. Raises BuildError."""

    def __init__(self, space: Space, rows: Indices, terms: Sequence[Term]) -> None:
        self._library = Library("frontal", SOURCE)
        self._kernels = [CellKernel(term.jacobian, term.cells) for term in terms]
        self._terms, self._tabulated = terms, False
        cells = np.concatenate([term.cells for term in terms])
        dofs = space.functions.dofmap.list[cells]
        self._cell_matrices = np.empty((*dofs.shape, dofs.shape[1]))

        is_solid = np.concatenate([np.full(len(term.cells), term.is_solid) for term in terms])
        unknowns = np.where(is_solid[:, None] & (space.component[dofs] != space.temperature), -1, rows[dofs])
        node, component = space.node[rows >= 0], space.component[rows >= 0]
        pressures = np.flatnonzero(component == space.pressure)
        moving = np.bincount(node[component < space.pressure], minlength=space.nodes) == space.pressure
        corners = space.cell_nodes[cells, :3]
        self._plan = plan_fronts(
            unknowns,
            corners=corners,
            heavy=moving[corners],
            last=pressures,
            waiting=pressures[~moving[node[pressures]]],  # on a wall, too few velocities may have gone
            lanes=self._library.call("lane_count"),
        )
        self._workspace = _aligned_zeros(self._plan.workspace_size)
        self._lower, self._upper = (_aligned_zeros(self._plan.factors_size) for _ in range(2))
        self._pivots = np.ones(len(node))

    def factorise(self, diagonal: Floats) -> bool:
        """Of the terms' Jacobians plus this diagonal. False if that is not finite. Raises PivotingNeeded."""
        self._tabulate()
        plan, self._pivots[:] = self._plan, diagonal
        misfit, scale = diagonal.copy(), np.abs(diagonal)
        self._library.call(
            "factorise",
            *(len(plan.table), plan.table, plan.unknowns, plan.in_parent),
            *(plan.cell_order, plan.in_front.shape[1], plan.in_front, self._cell_matrices),
            *(self._workspace, self._lower, self._upper, self._pivots, misfit, scale),
        )
        if not np.isfinite(scale).all():
            return False
        if not (np.isfinite(self._pivots).all() and self._pivots.all()):
            raise PivotingNeeded("a pivot is zero or not finite")
        error = (np.abs(misfit) / scale).max()
        if not error <= WORST_BACKWARD_ERROR:
            raise PivotingNeeded(f"the backward error without pivoting is {error:.1e}")
        return True

    def substitute(self, rights: Floats) -> Floats:
        """The solution for each row."""
        plan, answers = self._plan, np.array(rights, float, order="C")
        self._library.call(
            "substitute",
            *(len(plan.table), plan.table, plan.unknowns),
            *(self._lower, self._upper, self._pivots),
            *(*answers.shape, answers),
        )
        return answers

    def destroy(self) -> None:
        """NumPy frees all."""

    def _tabulate(self) -> None:
        first = 0
        for term, kernel in zip(self._terms, self._kernels, strict=True):
            if not (term.is_solid and self._tabulated):  # conduction is linear
                kernel.read_coefficients()
                kernel.tabulate(self._cell_matrices[first : first + len(term.cells)])
            first += len(term.cells)
        self._tabulated = True


def _aligned_zeros(count: int) -> Floats:
    """A vector that straddles two cache lines takes twice as long to load."""
    zeros = np.zeros(count + CACHE_LINE_BYTES)
    return zeros[-zeros.ctypes.data % CACHE_LINE_BYTES // zeros.itemsize :][:count]
