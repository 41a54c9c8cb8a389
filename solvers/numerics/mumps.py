"""Sparse LU factors by MUMPS, for several ranks, for three dimensions, and wherever our own fail."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.solvers.backend import WORLD, PETSc
from heatmain.solvers.numerics.space import Space
from heatmain.solvers.numerics.term import Term

OPTIONS = {
    "icntl_14": 100,  # spare workspace, in percent
    "icntl_7": 2,  # minimum fill: as good as nested dissection in the plane, and quicker to find
}
HASTY_OPTIONS = {
    # Scaling and careful pivoting cost a fifth of the time, and the iteration mends what they would.
    "icntl_6": 0,
    "icntl_8": 0,
    "cntl_1": 1e-8,
}
NESTED_DISSECTION = 5
DISSECT_FROM_UNKNOWNS = 40_000
OUT_OF_MEMORY = (-5, -7, -13, -19)  # values of INFOG(1)
PETSC_OUT_OF_MEMORY = 55


class MumpsLU:
    """`rows` numbers the free unknowns over all ranks, and is -1 for the rest.

    A `careful` one scales and pivots as MUMPS does by default.
    """

    def __init__(self, space: Space, rows: Indices, terms: Sequence[Term], *, careful: bool = False) -> None:
        self._terms, self._factorised = terms, False
        free_nodes = space.node[: space.owned][rows[: space.owned] >= 0]
        owned, total = len(free_nodes), WORLD.allreduce(len(free_nodes))
        longest = space.cells_at_node[free_nodes] * space.functions.dofmap.list.shape[1]
        lengths = [np.minimum(longest, most).astype(PETSc.IntType) for most in (owned, total - owned)]
        with self._memory_errors():
            self._matrix = PETSc.Mat().createAIJ(((owned, total),) * 2, nnz=lengths, comm=WORLD)
        numbering = PETSc.LGMap().create(rows.astype(PETSc.IntType), comm=WORLD)
        self._matrix.setLGMap(numbering, numbering)
        self._unknowns, self._right = self._matrix.createVecs()
        self._lu = PETSc.PC().create(WORLD)
        self._lu.setOptionsPrefix("heatmain_")
        self._lu.setType("lu")
        self._lu.setFactorSolverType("mumps")
        self._lu.setOperators(self._matrix)
        self._options = OPTIONS | ({} if careful else HASTY_OPTIONS)
        if total > DISSECT_FROM_UNKNOWNS:
            self._options["icntl_7"] = NESTED_DISSECTION

    def factorise(self, diagonal: Floats) -> bool:
        """Of the terms' Jacobians plus this diagonal. False if the matrix is singular."""
        with self._memory_errors():
            self._assemble(diagonal)
            self._lu.setFailedReason(PETSc.PC.FailedReason.NOERROR)
            with self._options_set():
                self._factorised = True
                self._lu.setUp()
        return self._status() >= 0

    def substitute(self, rights: Floats) -> Floats:
        """The solution for each row."""
        answers = np.empty_like(rights)
        for right, answer in zip(rights, answers, strict=True):
            self._right.array[:] = right
            with self._memory_errors():
                self._lu.apply(self._right, self._unknowns)
            answer[:] = self._unknowns.array_r
        return answers

    def destroy(self) -> None:
        for part in (self._lu, self._matrix, self._unknowns, self._right):
            part.destroy()

    def _assemble(self, diagonal: Floats) -> None:
        assemble_matrix = import_module("dolfinx.fem.petsc").assemble_matrix  # spares other jobs the import
        if self._factorised:
            self._matrix.zeroEntries()
        for term in self._terms:
            # A solid's zeros would tie the pressures on its two sides together. A fluid's fill as it moves.
            self._matrix.setOption(PETSc.Mat.Option.IGNORE_ZERO_ENTRIES, term.is_solid)
            assemble_matrix(self._matrix, term.jacobian)
        self._matrix.assemble()
        self._right.array[:] = diagonal
        self._matrix.setDiagonal(self._right, addv=True)

    def _status(self) -> int:
        """MUMPS reports a failure only when asked."""
        status = int(self._lu.getFactorMatrix().getMumpsInfog(1))
        if status in OUT_OF_MEMORY:
            raise MemoryError(f"MUMPS ended with INFOG(1) = {status}")
        return status

    @contextmanager
    def _memory_errors(self) -> Iterator[None]:
        try:
            yield
        except PETSc.Error as error:
            if error.ierr == PETSC_OUT_OF_MEMORY:
                raise MemoryError("PETSc could not allocate") from error
            if self._factorised:
                self._status()
            raise

    @contextmanager
    def _options_set(self) -> Iterator[None]:
        """PETSc's options are global, so ours stay only while they are read."""
        options = PETSc.Options("heatmain_mat_mumps_")
        for key, value in self._options.items():
            options[key] = value
        try:
            yield
        finally:
            for key in self._options:
                del options[key]
