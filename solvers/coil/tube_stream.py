"""The water inside a coil, followed turn by turn, as a coupling on the turns' outer surfaces."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.case import Coil
from heatmain.design.coil.tubes.wound import tube_side
from heatmain.design.core.units import Floats
from heatmain.design.core.water import Fluid
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.problem import Linearised

PROPERTY_PASSES = 3


class Stream(NamedTuple):
    """By turn, in stream order."""

    surface_c: Floats
    water_c: Floats  # the mean along the turn
    coefficient_w_m2k: Floats
    film_w_m2k: Floats
    heat_w: Floats


class TubeStream:
    def __init__(self, mesh: TaggedMesh, turns: Sequence[str], coil: Coil, fluid: Fluid) -> None:
        edges = np.concatenate([mesh.surfaces[name] for name in turns])
        self._coil, self._fluid, self._size = coil, fluid, len(mesh.points)
        self._nodes = edges.ravel()
        self._turn = np.repeat(np.arange(len(turns)), [mesh.surfaces[name].size for name in turns])
        self._areas = mesh.node_areas(edges, axisymmetric=True).ravel()
        self._turn_areas = np.bincount(self._turn, self._areas)

    def stream(self, t_c: Floats) -> Stream:
        coil, fluid = self._coil, self._fluid
        surface_c = np.bincount(self._turn, self._areas * t_c[self._nodes]) / self._turn_areas
        water_c = np.full(len(surface_c), float(coil.inlet_c))
        for _ in range(PROPERTY_PASSES):
            inside = tube_side(coil, fluid, water_c, surface_c)
            conductance = inside.coefficient_w_m2k * self._turn_areas
            rate = coil.flow_kg_s * fluid.heat_capacity(water_c)
            heat_w = rate * _warming(coil.inlet_c, surface_c, -np.expm1(-conductance / rate))
            water_c = surface_c - heat_w / conductance
        return Stream(surface_c, water_c, inside.coefficient_w_m2k, inside.film_w_m2k, heat_w)

    def heat_out(self, t_c: Floats) -> Floats:
        stream = self.stream(t_c)
        flux = stream.coefficient_w_m2k[self._turn] * (t_c[self._nodes] - stream.water_c[self._turn])
        return self._to_nodes(flux)

    def linearised(self, t_c: Floats) -> Linearised:
        stream, coil = self.stream(t_c), self._coil
        local = self._to_nodes(stream.coefficient_w_m2k[self._turn])
        # If all the surface warms by a degree, the water follows by this much on average.
        units = local.sum() / (coil.flow_kg_s * self._fluid.heat_capacity(stream.water_c).mean())
        follows = 1 + np.expm1(-units) / units
        return Linearised(local, follows * local / local.sum(), local)

    def _to_nodes(self, flux: Floats) -> Floats:
        return np.bincount(self._nodes, self._areas * flux, self._size).astype(float)


def _warming(inlet_c: float, surface_c: Floats, effectiveness: Floats) -> Floats:
    """The water's rise in each turn."""
    rises, water_c = [], inlet_c
    for surface, share in zip(surface_c.tolist(), effectiveness.tolist(), strict=True):
        rises.append(share * (surface - water_c))
        water_c += rises[-1]
    return np.array(rises)
