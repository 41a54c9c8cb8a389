"""Developed laminar flow and heat transfer in a loosely coiled pipe.

Dean's equations are those of buoyant flow: the axial velocity w takes the temperature's place, the pressure
gradient D is its source, and the centrifugal force w²/2 is the buoyancy. So the one solver serves.
Lengths are in radii and the secondary velocity in nu/radius.

`python -m heatmain.solvers.coil.curved_pipe FILE` writes what design/coil/tubes/curved_pipe.json holds.
"""

import json
import math
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.design.core.files import write_text
from heatmain.design.core.units import Floats
from heatmain.geometry.benchmarks import disc
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.numerics.quadrature import Quadrature
from heatmain.solvers.problem import LAMINAR, FluidProperties, Problem, Snapshot, constant_fluid
from heatmain.solvers.solve import solve

TABLE_GRADIENTS = (1, 20, 40, 70, 120, 200, 350, 600, 1000, 2000, 4000, 8000, 16000, 32000)
TABLE_PRANDTLS = (0.7, 1.0, 1.5, 2.5, 4.0, 7.0, 14.0)


@dataclass(frozen=True)
class DeanFlow:
    mesh: TaggedMesh
    gradient: float  # D = (dp/dz) a³ sqrt(2a/R) / (mu nu)
    axial: Floats
    secondary: Floats

    @classmethod
    def solve(cls, gradient: float, mesh: TaggedMesh) -> "DeanFlow":
        fluid = constant_fluid(FluidProperties(1.0, 1.0, 1.0, 0.0, (0.0, 0.5, 0.0)))
        source = np.full(len(mesh.points), float(gradient))
        state = _steady(
            Problem(mesh, {}, {"fluid": fluid}, {"wall": 0.0}, turbulence=LAMINAR, heat_source_w_m3=source)
        )
        return cls(mesh, gradient, state.t_c, state.velocity_m_s)

    @property
    def mean_axial(self) -> float:
        quadrature = Quadrature(self.mesh)
        return quadrature.mean(quadrature.values(self.axial))

    @property
    def dean(self) -> float:
        """Re sqrt(d/D)."""
        return math.sqrt(2) * self.mean_axial

    @property
    def friction_ratio(self) -> float:
        """Against a straight pipe at the same flow."""
        return self.gradient / (8 * self.mean_axial)

    def nusselt(self, prandtl: float) -> float:
        """For a wall at one temperature round the pipe, heated evenly along it."""
        shape = self.axial / self.mean_axial
        problem = Problem(
            self.mesh,
            fluids={"fluid": constant_fluid(FluidProperties(1.0, 1.0, prandtl, 0.0, (0.0, 0.0, 0.0)))},
            temperatures_c={"wall": 0.0},
            velocities_m_s={"fluid": self.secondary},
            turbulence=LAMINAR,
            heat_source_w_m3=shape,
        )
        quadrature = Quadrature(self.mesh)
        return 1 / quadrature.mean(quadrature.values(shape) * quadrature.values(_steady(problem).t_c))


def pipe_section(refinement: float = 1.0) -> TaggedMesh:
    return disc(round(14 * refinement), round(7 * refinement), layer_depth=0.3, spread=8)


def _steady(problem: Problem) -> Snapshot:
    solution = solve(problem, lambda state: [state.supplied_through(problem.mesh, "wall")])
    if solution.swing is not None:
        raise SolveError("The flow in the curved pipe did not come to rest.")
    return solution.state


def write_table(path: Path) -> None:
    mesh = pipe_section(refinement=2)
    flows = [DeanFlow.solve(gradient, mesh) for gradient in TABLE_GRADIENTS]
    table = {
        "format": 1,
        "made_by": "python -m heatmain.solvers.coil.curved_pipe",
        "prandtl": TABLE_PRANDTLS,
        "dean": [round(flow.dean, 4) for flow in flows],
        "friction_ratio": [round(flow.friction_ratio, 4) for flow in flows],
        "nusselt": [[round(flow.nusselt(prandtl), 3) for prandtl in TABLE_PRANDTLS] for flow in flows],
    }
    write_text(
        path, "{\n" + ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in table.items()) + "\n}\n"
    )


if __name__ == "__main__":
    write_table(Path(sys.argv[1]))
