"""A compiled form's integral over its cells, several cells at a time.

FFCx writes C for one cell. Here its numbers become vectors, so the weak form is still stated only in UFL.
"""

import re
from pathlib import Path
from typing import Any

from heatmain.design.core.units import Floats, Indices
from heatmain.solvers.backend import dolfinx
from heatmain.solvers.numerics.form_cache import BuildError, Library, form_source

DRIVER = Path(__file__).with_name("cell_kernel.c").read_text(encoding="utf-8")


class CellKernel:
    """For a form with one integral, over these local cells. Raises BuildError if it can't be compiled."""

    def __init__(self, form: Any, cells: Indices) -> None:
        self._library = Library("cell_kernel", DRIVER + _vectorised(form_source(form)))
        self._form, geometry = form, form.mesh.geometry
        self._points = geometry.x[geometry.dofmaps[0][cells]]
        self._dofs = form.function_spaces[0].dofmap.map()[cells]
        self._inputs: tuple[Any, ...] = ()

    def read_coefficients(self) -> None:
        (by_cell,) = dolfinx.fem.pack_coefficients(self._form).values()
        constants, coordinates = dolfinx.fem.pack_constants(self._form), 3 * self._points.shape[1]
        self._inputs = (len(self._dofs), by_cell.shape[1], by_cell, constants, coordinates, self._points)

    def tabulate(self, matrices: Floats) -> None:
        """Fills in each cell's matrix."""
        self._library.call("tabulate", *self._inputs, self._dofs.shape[1] ** 2, matrices)

    def assemble(self, state: Floats, vector: Floats) -> None:
        """Adds to the vector, with `state` as the values of the form's first coefficient."""
        self._library.call("assemble", *self._inputs, self._dofs.shape[1], self._dofs, state, vector)


def _vectorised(source: str) -> str:
    """The kernel's body, with a vector for each variable. The tables of basis functions stay as they are."""
    bodies = re.findall(
        r"^void tabulate_tensor_[^{]*(.*?^})\s*^\w+ enabled_coefficients", source, re.M | re.S
    )
    if len(bodies) != 1:
        raise BuildError("FFCx's code does not hold exactly one kernel")
    body = re.sub(r"^(\s*)double (\w+) = (.*);$", r"\1double \2 = IN_LANES(\3);", bodies[0], flags=re.M)
    return re.sub(r"^(\s*)double ", r"\1doubles ", body, flags=re.M)
