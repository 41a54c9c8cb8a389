"""The finite-element space, and the way between its unknowns on this rank and the mesh's nodes."""

from typing import Any

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.backend import MPI, WORLD, basix, cell_perm_vtk, dolfinx, ufl


class Space:
    """Taylor-Hood velocity and pressure with a quadratic temperature, on curved cells.

    Each unknown sits on a node and has a component: a velocity's axis, `pressure` or `temperature`.
    """

    def __init__(self, mesh: TaggedMesh) -> None:
        dim = mesh.dimension
        self.pressure, self.temperature, self.nodes = dim, dim + 1, len(mesh.points)
        self.cells_at_node = np.bincount(mesh.cells.ravel())
        self.domain = _distribute(mesh)
        self.cell_rows: Indices = np.asarray(self.domain.topology.original_cell_index)
        self.functions = dolfinx.fem.functionspace(
            self.domain,
            basix.ufl.mixed_element([self._element(2, (dim,)), self._element(1), self._element(2)]),
        )
        self.index_map = self.functions.dofmap.index_map
        self.owned: int = self.index_map.size_local

        geometry = self.domain.geometry
        self.cell_nodes = np.asarray(geometry.input_global_indices)[geometry.dofmaps[0]]
        per_cell = self.cell_nodes.shape[1]
        places = np.r_[np.repeat(np.arange(per_cell), dim), np.arange(dim + 1), np.arange(per_cell)]
        components = np.r_[
            np.tile(np.arange(dim), per_cell), [self.pressure] * (dim + 1), [self.temperature] * per_cell
        ]
        self.node, self.component = np.empty((2, self.owned + self.index_map.num_ghosts), np.int64)
        self.node[self.functions.dofmap.list] = self.cell_nodes[:, places]
        self.component[self.functions.dofmap.list] = components
        self._thermal = np.flatnonzero(self.component[: self.owned] == self.temperature)
        self._thermal_nodes = self.node[self._thermal]

    def gather(self, values: Floats) -> Floats:
        """A table of node by component, from the unknowns that each rank owns."""
        table = np.zeros((self.nodes, self.temperature + 1))
        table[self.node[: self.owned], self.component[: self.owned]] = values[: self.owned]
        return summed(table)

    def gather_temperature(self, values: Floats) -> Floats:
        """That table's last column."""
        nodal = np.zeros(self.nodes)
        nodal[self._thermal_nodes] = values[self._thermal]
        return summed(nodal)

    def pick(self, table: np.ndarray) -> np.ndarray:
        """This rank's unknowns, from a table of node by component."""
        return table[self.node, self.component]

    def state_function(self) -> Any:
        return dolfinx.fem.Function(self.functions)

    def nodal_function(self, values: Floats) -> Any:
        function = dolfinx.fem.Function(
            dolfinx.fem.functionspace(self.domain, self._element(2, values.shape[1:]))
        )
        self.set_nodes(function, values)
        return function

    def set_nodes(self, function: Any, values: Floats) -> None:
        by_node = function.x.array.reshape(-1, *values.shape[1:])
        by_node[function.function_space.dofmap.list] = values[self.cell_nodes]

    def cell_function(self, columns: int) -> Any:
        return dolfinx.fem.Function(dolfinx.fem.functionspace(self.domain, ("DG", 0, (columns,))))

    def set_cells(self, function: Any, table: Floats) -> None:
        by_cell = function.x.array.reshape(-1, table.shape[1])
        by_cell[function.function_space.dofmap.list[:, 0]] = table[self.cell_rows]

    def local_cells(self, rows: Indices) -> Indices:
        """This rank's cells among these rows of the mesh's."""
        return np.flatnonzero(np.isin(self.cell_rows, rows))

    def measure(self, cells: Indices, degree: int) -> Any:
        """Integration over these local cells."""
        tags = dolfinx.mesh.meshtags(self.domain, self.domain.topology.dim, cells.astype(np.int32), 1)
        return ufl.Measure(
            "dx", self.domain, subdomain_id=1, subdomain_data=tags, metadata={"quadrature_degree": degree}
        )

    def _element(self, degree: int, shape: tuple[int, ...] = ()) -> Any:
        return basix.ufl.element("Lagrange", self.domain.basix_cell(), degree, shape=shape or None)


def summed(values: Floats) -> Floats:
    """Summed over the ranks, in place."""
    if WORLD.size > 1:
        WORLD.Allreduce(MPI.IN_PLACE, values)
    return values


def _distribute(mesh: TaggedMesh) -> Any:
    shape = "triangle" if mesh.dimension == 2 else "tetrahedron"
    order = cell_perm_vtk(dolfinx.mesh.to_type(shape), mesh.cells.shape[1])
    mine = slice(None if WORLD.rank == 0 else 0)
    element = basix.ufl.element("Lagrange", shape, 2, shape=(mesh.dimension,))
    cells, points = np.ascontiguousarray(mesh.cells[mine][:, order]), np.ascontiguousarray(mesh.points[mine])
    return dolfinx.mesh.create_mesh(WORLD, cells, ufl.Mesh(element), points)
