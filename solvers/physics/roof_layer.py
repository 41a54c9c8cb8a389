"""Convection rolls in a shallow layer heated from below, by the measured law of Hollands et al. (1975).

    Nu = 1 + 1.44 max(1 - 1708/Ra, 0) + max((Ra/5830)^(1/3) - 1, 0)

The gap under a roof holds up to a hundred rolls. They are three-dimensional and never at rest, and still
air is a false steady state beside them. So their mixing is modelled, and only the wind along the layer
is solved.
"""

from dataclasses import dataclass

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.tagged_mesh import TaggedMesh

CRITICAL_RAYLEIGH = 1708.0
ROLLS_GAIN, TURBULENT_RAYLEIGH = 1.44, 5830.0  # the law's fitted numbers
# A drag on vertical motion of N² d² / (pi² alpha) stops every roll; this much more leaves a margin.
DRAG_MARGIN = 2.0


def layer_nusselt(rayleigh: Floats) -> Floats:
    """Of air, with Ra by the layer's depth. Hollands et al. (1975) fitted it up to Ra = 1e8."""
    onset = ROLLS_GAIN * (1 - CRITICAL_RAYLEIGH / np.maximum(rayleigh, CRITICAL_RAYLEIGH))
    return 1 + onset + np.maximum(np.cbrt(rayleigh / TURBULENT_RAYLEIGH) - 1, 0)


_RAYLEIGH = np.geomspace(CRITICAL_RAYLEIGH, 1e10, 600)
_NUSSELT = layer_nusselt(_RAYLEIGH)


@dataclass(frozen=True)
class RoofLayer:
    rows: Indices  # its cells
    x_m: Floats  # and their centres
    floor_nodes: Indices  # both from left to right
    roof_nodes: Indices
    depth_m: float

    @classmethod
    def between(cls, mesh: TaggedMesh, floor: str, roof: str, rows: Indices) -> "RoofLayer":
        """These cells, which lie between the highest parts of two surfaces."""

        def highest(surface: str) -> Indices:
            nodes = mesh.nodes_on(surface)
            x, y = mesh.points[nodes].T
            return nodes[np.argsort(x)][y[np.argsort(x)] > y.max() - 1e-9]

        below, above = highest(floor), highest(roof)
        depth_m = float(mesh.points[above[0], 1] - mesh.points[below[0], 1])
        return cls(rows, mesh.cell_means(mesh.points)[rows, 0], below, above, depth_m)

    def mixing(
        self,
        mesh: TaggedMesh,
        t_c: Floats,
        lift_per_k: Floats,
        viscosity: Floats,
        diffusivity: Floats,
        earlier: Floats,
    ) -> tuple[Floats, Floats]:
        """Each cell's Nusselt number, and the drag in 1/s that keeps rolls out of the solved flow."""
        floor_c, roof_c = (
            np.interp(self.x_m, mesh.points[nodes, 0], t_c[nodes])
            for nodes in (self.floor_nodes, self.roof_nodes)
        )
        lift = lift_per_k * np.maximum(floor_c - roof_c, 0)
        rayleigh = lift * self.depth_m**3 / (viscosity * diffusivity)
        # The flux changes less from step to step than the temperatures do, so go by Ra Nu.
        nusselt = np.interp(rayleigh * earlier, _RAYLEIGH * _NUSSELT, _NUSSELT)
        excess = np.maximum(1 - CRITICAL_RAYLEIGH / 2 / np.maximum(rayleigh, 1), 0)
        return nusselt, DRAG_MARGIN * excess * lift * self.depth_m / (np.pi**2 * diffusivity * nusselt)
