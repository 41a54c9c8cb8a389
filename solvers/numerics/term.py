"""The compiled equations of one kind of cell."""

import logging
from typing import Any

from heatmain.design.core.units import Floats, Indices
from heatmain.solvers.backend import dolfinx, ufl
from heatmain.solvers.numerics.cell_kernel import CellKernel
from heatmain.solvers.numerics.form_cache import BuildError, compile_form

log = logging.getLogger(__name__)


class Term:
    """A weak form over these local cells, all solid or all fluid, and its derivative by the state."""

    def __init__(self, weak_form: Any, state: Any, cells: Indices, *, is_solid: bool) -> None:
        assert weak_form.coefficients()[0] is state
        self.cells, self.is_solid = cells, is_solid
        self.jacobian = compile_form(ufl.derivative(weak_form, state))
        self._residual = compile_form(weak_form)
        self._state = state.x.array
        self._kernel: CellKernel | None = None
        try:
            self._kernel = CellKernel(self._residual, cells)
        except BuildError as error:
            log.warning("DOLFINx assembles the residual, which is slower, because %s.", error)
        self.read_coefficients()

    def read_coefficients(self) -> None:
        """Needed whenever one has changed, other than the state. Within a step, none does."""
        if self._kernel:
            self._kernel.read_coefficients()

    def add_residual(self, vector: Floats) -> None:
        if self._kernel:
            self._kernel.assemble(self._state, vector)
        else:
            dolfinx.fem.assemble_vector(vector, self._residual)
