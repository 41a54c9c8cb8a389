"""Integrals of nodal fields over a plane mesh."""

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.geometry.tagged_mesh import TaggedMesh, cross
from heatmain.solvers.backend import basix

VTK_FROM_BASIX = [0, 1, 2, 5, 3, 4]


class Quadrature:
    def __init__(self, mesh: TaggedMesh, degree: int = 8) -> None:
        points, weights = basix.make_quadrature(basix.CellType.triangle, degree)
        element = basix.create_element(basix.ElementFamily.P, basix.CellType.triangle, 2)
        self._shapes, *slopes = element.tabulate(1, points)[..., 0][..., VTK_FROM_BASIX]
        self._cells = mesh.cells
        self.weights = weights * cross(*(slope @ mesh.points[mesh.cells] for slope in slopes))
        self.points = self.values(mesh.points)

    def values(self, nodal: Floats) -> Floats:
        """By cell and point."""
        return np.einsum("pn,cn...->cp...", self._shapes, nodal[self._cells])

    def mean(self, values: Floats) -> float:
        return float(np.average(values, weights=self.weights))
