"""Sparse LU factors of the Jacobian, with a correction of low rank for its couplings."""

import logging
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.solvers.backend import WORLD
from heatmain.solvers.numerics.form_cache import BuildError
from heatmain.solvers.numerics.frontal import FrontalLU, PivotingNeeded
from heatmain.solvers.numerics.mumps import MumpsLU
from heatmain.solvers.numerics.space import Space, summed
from heatmain.solvers.numerics.term import Term

log = logging.getLogger(__name__)


class SparseLU(Protocol):
    def factorise(self, diagonal: Floats) -> bool: ...

    def substitute(self, rights: Floats) -> Floats: ...

    def destroy(self) -> None: ...


def sparse_lu(space: Space, rows: Indices, terms: Sequence[Term]) -> SparseLU:
    if WORLD.size == 1 and space.domain.topology.dim == 2:
        try:
            return GuardedLU(space, rows, terms)
        except BuildError as error:
            log.warning("MUMPS factorises, which is slower, because %s.", error)
    return MumpsLU(space, rows, terms)


class GuardedLU:
    """Our own factors, until they fail their check. From then on MUMPS's, with pivoting."""

    def __init__(self, space: Space, rows: Indices, terms: Sequence[Term]) -> None:
        self._system = space, rows, terms
        self._lu: SparseLU = FrontalLU(*self._system)

    def factorise(self, diagonal: Floats) -> bool:
        try:
            return self._lu.factorise(diagonal)
        except PivotingNeeded as error:
            log.warning("MUMPS factorises from here on, because %s.", error)
        self._lu = MumpsLU(*self._system, careful=True)
        return self._lu.factorise(diagonal)

    def substitute(self, rights: Floats) -> Floats:
        return self._lu.substitute(rights)

    def destroy(self) -> None:
        self._lu.destroy()


class Factors:
    """Works on this rank's free unknowns alone."""

    def __init__(self, lu: SparseLU) -> None:
        self._lu = lu
        self._responses: Floats = np.zeros((0, 0))
        self._collect: Floats = self._responses
        self.count = 0

    def refresh(self, diagonal: Floats, spread: Floats, collect: Floats) -> bool:
        """Factorise Jacobian + diagonal - spread' collect. False if the matrix could not be factorised."""
        self.count += 1
        if not self._lu.factorise(diagonal):
            return False
        # Woodbury's identity.
        self._responses = self._lu.substitute(spread)
        core = np.eye(len(spread)) - summed(collect @ self._responses.T)
        self._collect = np.linalg.solve(core, collect)
        return True

    def solve(self, right: Floats) -> Floats:
        (sparse,) = self._lu.substitute(right[None])
        return sparse + summed(self._collect @ sparse) @ self._responses

    def destroy(self) -> None:
        self._lu.destroy()
