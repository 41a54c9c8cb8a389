"""Which values a problem prescribes, and which are left to solve for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats
from heatmain.solvers.problem import Problem


class Constraints(NamedTuple):
    """Tables of node by component: the velocity's axes, pressure, temperature."""

    fixed: NDArray[np.bool_]
    values: Floats


def constrain(problem: Problem) -> Constraints:
    mesh, dim = problem.mesh, problem.mesh.dimension
    if unmatched := mesh.regions.keys() ^ {
        *problem.solids_w_mk,
        *(name for body in problem.fluids for name in body.split("+")),
    }:
        raise SolveError(f"The mesh's regions and the materials do not match: {sorted(unmatched)}.")
    fixed = np.zeros((len(mesh.points), dim + 2), bool)
    values = np.zeros(fixed.shape)

    fixed[:, : dim + 1] = True
    for region in problem.fluids:
        cells = mesh.cells[mesh.rows(region)]
        fixed[cells, : dim + 1] = False
        fixed[cells[0, 0], dim] = True  # only differences of pressure are determined
    for surface, facets in mesh.surfaces.items():
        fixed[facets, problem.slip.get(surface, slice(dim))] = True
    for name, velocity in problem.velocities_m_s.items():
        nodes = mesh.surfaces[name] if name in mesh.surfaces else mesh.cells[mesh.regions[name]]
        fixed[nodes, : dim + (name in mesh.regions)] = True
        values[nodes, :dim] = velocity[nodes]
    for surface, temperature in problem.temperatures_c.items():
        nodes = mesh.surfaces[surface]
        fixed[nodes, -1] = True
        values[nodes, -1] = np.broadcast_to(temperature, len(values))[nodes]
    return Constraints(fixed, values)
