"""The primary water in a coil exchanger's shell: its properties, and its way in and out."""

import numpy as np

from heatmain.design.coil.case import Unit
from heatmain.design.core.units import GRAVITY_M_S2, Floats
from heatmain.geometry.tagged_mesh import TaggedMesh, edge_shapes
from heatmain.solvers.physics.film import Film
from heatmain.solvers.problem import FluidProperties, Linearised

WALL_ZONE = 0.15  # of the shell's width


class ShellWater:
    """As a coupling it is the inlet, where heat comes in with the flow alone and none by conduction."""

    def __init__(self, unit: Unit, mesh: TaggedMesh) -> None:
        self._unit = unit
        given_c = [unit.primary.inlet_c, *(coil.inlet_c for coil in unit.coils.values())]
        given_c += [unit.tank.temperature_c] if unit.tank else []
        self._reference_c = (max(given_c) + unit.primary.inlet_c + min(given_c)) / 3
        self._density = float(unit.fluid.density(self._reference_c))
        self._buoyancy = self._fit_buoyancy(min(given_c) - 1, max(given_c) + 1)
        self._heat_capacity = float(unit.fluid.heat_capacity(unit.primary.inlet_c))

        # An open outlet would let buoyancy draw water back in, so both ends have an even flow.
        self.velocity_m_s = np.zeros(mesh.points.shape)
        self._flows_kg_s = {}
        for end in ("inlet", "outlet"):
            nodes, areas = mesh.nodes_on(end), mesh.surface_areas(end, axisymmetric=True)
            profile = _even_profile(mesh.points[nodes, 0])
            speed = unit.primary.flow_kg_s / (self._density * areas[nodes] @ profile)
            self.velocity_m_s[nodes, 1] = -speed * profile
            self._flows_kg_s[end] = -self._density * _carried(mesh, end, self.velocity_m_s[:, 1])
        self._cell_outflows = self._flows_kg_s["outlet"][mesh.cells[:, 3:]].sum(axis=1)

    def properties(self, cell_c: Floats, _mean_c: float) -> FluidProperties:
        """One heat capacity serves the whole shell: the one that gives the true change of enthalpy."""
        fluid = self._unit.fluid
        outlet_c = np.average(cell_c, weights=self._cell_outflows)
        self._heat_capacity = float(fluid.mean_heat_capacity(self._unit.primary.inlet_c, outlet_c))
        return FluidProperties(
            conductivity_w_mk=fluid.conductivity(cell_c),
            viscosity_m2_s=fluid.viscosity(cell_c),
            heat_capacity_j_m3k=self._density * self._heat_capacity,
            reference_c=self._reference_c,
            buoyancy_m_s2=self._buoyancy,
        )

    def outlet_c(self, t_c: Floats) -> float:
        return float(np.average(t_c, weights=self._flows_kg_s["outlet"]))

    def heat_out(self, t_c: Floats) -> Floats:
        return self._inlet.heat_out(t_c)

    def linearised(self, t_c: Floats) -> Linearised:
        return self._inlet.linearised(t_c)

    @property
    def _inlet(self) -> Film:
        return Film(self._flows_kg_s["inlet"] * self._heat_capacity, self._unit.primary.inlet_c)

    def _fit_buoyancy(self, coldest_c: float, hottest_c: float) -> tuple[float, float, float]:
        """Water's expansion grows tenfold from 10 to 150 °C, so the lift is a cubic."""
        excess = np.linspace(coldest_c, hottest_c, 30) - self._reference_c
        slope = GRAVITY_M_S2 * self._unit.fluid.expansion(excess + self._reference_c)
        square, linear, constant = np.polyfit(excess, slope, 2)
        return float(constant), float(linear / 2), float(square / 3)


def _even_profile(radius_m: Floats) -> Floats:
    """1, but for a smooth fall to 0 at the shell and the core."""
    inner, outer = radius_m.min(), radius_m.max()
    to_wall = np.minimum(outer - radius_m, radius_m - inner if inner > 1e-9 else np.inf)
    return np.sin(np.pi / 2 * np.minimum(to_wall / (WALL_ZONE * (outer - inner)), 1))


def _carried(mesh: TaggedMesh, surface: str, speed_m_s: Floats) -> Floats:
    """The flow in m³/s that carries each node's temperature. Three Gauss points make it exact."""
    places, weights = np.polynomial.legendre.leggauss(3)
    shapes, edges = edge_shapes((1 + places) / 2), mesh.surfaces[surface]
    flux = (speed_m_s[edges] @ shapes.T) * (mesh.points[edges, 0] @ shapes.T) * np.pi * weights
    shares = mesh.lengths(edges)[:, None] * flux @ shapes
    return np.bincount(edges.ravel(), shares.ravel(), len(mesh.points)).astype(float)
