"""The properties and scales of each cell, as they follow the temperature."""

from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.solvers.physics.equations import CellData
from heatmain.solvers.physics.roof_layer import RoofLayer
from heatmain.solvers.physics.wall_distance import wall_distance
from heatmain.solvers.problem import FluidProperties, Problem


class Regime(NamedTuple):
    """How one step departs from the steady problem."""

    step_s: float = np.inf
    mixing: float = 0.0  # a share of each body's speed
    buoyant: bool = True


@dataclass(frozen=True)
class FluidBody:
    """What never changes about a region of fluid."""

    rows: Indices
    nodes: Indices
    node_volumes: Floats
    length_m: float  # its hydraulic diameter
    height_m: float
    wall_distance_m: Floats


class BodyState(NamedTuple):
    body: FluidBody
    fluid: FluidProperties
    speed_m_s: float  # of free fall over the body's length; or of inflow, or diffusion, where they are faster


class Materials:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._bodies = {
            name: [_survey(problem, region, name) for region in name.split("+")] for name in problem.fluids
        }
        self._inflow_m_s = max((float(np.abs(u).max()) for u in problem.velocities_m_s.values()), default=0.0)
        self._nusselt = np.ones(len(problem.mesh.cells))  # of the roof layers, at the last step
        self.wall_distance_m = np.zeros(len(problem.mesh.points))
        for body in chain(*self._bodies.values()):
            self.wall_distance_m[body.nodes] = body.wall_distance_m

    def at(self, t_c: Floats) -> list[BodyState]:
        """Each body's properties and speed: U² = (range of lift) L + inflow² + (nu / L)².

        Regions that openings join share one density, but each has its own eddies, as it would if closed.
        """
        cell_c = self._problem.mesh.cell_means(t_c)
        states = []
        for name, joined in self._bodies.items():
            volumes = np.sum([body.node_volumes for body in joined], axis=0)
            for body in joined:
                fluid = self._problem.fluids[name](cell_c[body.rows], float(t_c @ volumes / volumes.sum()))
                lift = np.polyval([*fluid.buoyancy_m_s2[::-1], 0.0], t_c[body.nodes] - fluid.reference_c)
                creep = np.mean(fluid.viscosity_m2_s) / body.length_m
                speed = np.sqrt(np.ptp(lift) * body.length_m + self._inflow_m_s**2 + creep**2)
                states.append(BodyState(body, fluid, float(speed)))
        return states

    def cell_table(self, t_c: Floats, states: list[BodyState], regime: Regime) -> Floats:
        """A row for each cell, with the columns of CellData."""
        problem, turbulence = self._problem, self._problem.turbulence
        table = np.zeros((len(CellData._fields), len(problem.mesh.cells)))
        for region, conductivity in problem.solids_w_mk.items():
            CellData(*table).conductivity[problem.mesh.regions[region]] = conductivity
        for body, fluid, speed in states:
            linear, square, cube = regime.buoyant * np.array(fluid.buoyancy_m_s2)
            fall = speed * np.sqrt(body.height_m / body.length_m)
            reynolds = fall * body.height_m / np.mean(fluid.viscosity_m2_s)
            data = CellData(
                conductivity=fluid.conductivity_w_mk,
                viscosity=fluid.viscosity_m2_s,
                heat_capacity=fluid.heat_capacity_j_m3k,
                reference=fluid.reference_c,
                buoyancy_1=linear,
                buoyancy_2=square,
                buoyancy_3=cube,
                gust=turbulence.gust_share * fall,
                damping=turbulence.damping * (1 + np.sqrt(turbulence.transition_grashof) / reynolds),
                grad_div=problem.grad_div * fall * body.height_m,
                vertical_drag=0.0,
                mixing=regime.mixing * speed,
                inverse_step=1 / regime.step_s,
            )
            for column, values in zip(table, data, strict=True):
                column[body.rows] = values
        for layer in problem.roof_layers:
            self._add_rolls(layer, t_c, CellData(*table))
        return table.T

    def _add_rolls(self, layer: RoofLayer, t_c: Floats, columns: CellData) -> None:
        cell = CellData(*(column[layer.rows] for column in columns))
        diffusivity = cell.conductivity / cell.heat_capacity
        nusselt, columns.vertical_drag[layer.rows] = layer.mixing(
            self._problem.mesh, t_c, cell.buoyancy_1, cell.viscosity, diffusivity, self._nusselt[layer.rows]
        )
        self._nusselt[layer.rows] = nusselt
        columns.conductivity[layer.rows] *= nusselt
        columns.viscosity[layer.rows] *= nusselt


def _survey(problem: Problem, region: str, connected: str) -> FluidBody:
    mesh = problem.mesh
    rows = mesh.regions[region]
    nodes, sizes = np.unique(mesh.cells[rows]), mesh.cell_sizes[rows]
    middles = mesh.cells[rows, mesh.dimension + 1 :]
    shares = np.bincount(middles.ravel(), np.repeat(sizes, middles.shape[1]), len(mesh.points))
    volumes = shares / middles.shape[1] * (2 * np.pi * mesh.points[:, 0] if problem.axisymmetric else 1)
    height = min(float(np.ptp(mesh.points[nodes, -1])), problem.turbulence.tallest_eddy_m)
    if mesh.dimension == 3:  # laminar only
        return FluidBody(rows, nodes, volumes, float(sizes.sum() ** (1 / 3)), height, np.zeros(len(nodes)))
    rim, walls = mesh.rim(region), mesh.rim(connected)
    for opening in mesh.surfaces.keys() & {*problem.slip, *problem.velocities_m_s}:
        walls = walls[~np.isin(walls[:, 2], mesh.surfaces[opening])]
    distance = wall_distance(mesh, nodes, walls if len(walls) else rim)
    return FluidBody(rows, nodes, volumes, float(4 * sizes.sum() / mesh.lengths(rim).sum()), height, distance)
