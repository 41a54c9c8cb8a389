"""What it costs to take a coil's turns as rings: one slow flow, solved round rings and round a true helix."""

from typing import NamedTuple

import numpy as np

from heatmain.design.coil.layout import Layout
from heatmain.design.core.shapes import Circle
from heatmain.geometry.coil import mesh_coil
from heatmain.geometry.helix import ShortCoil, mesh_short_coil
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.problem import LAMINAR, Fields, FluidProperties, Problem, constant_fluid
from heatmain.solvers.solve import solve

# The reference unit's heating tube and pitch, wound tighter: its helix climbs at 6°, not 3.5°.
COIL = ShortCoil(0.011, 0.05, 0.033, turns=3, core_radius=0.025, shell_radius=0.075, length=0.17)


class Flow(NamedTuple):
    """On the tube's diameter and the mean speed in the empty shell."""

    reynolds: float
    prandtl: float
    rayleigh: float


def tube_heat(flow: Flow, shape: str, size_m: float, coil: ShortCoil = COIL) -> float:
    """Heat into the tube, over k dT and the rings' length. `shape` is axisymmetric, rings or helix."""
    if shape == "axisymmetric":
        rings = tuple(Circle(coil.coil_radius, z, coil.tube_radius) for z in coil.ring_heights)
        mesh = mesh_coil(
            Layout(coil.core_radius, coil.shell_radius, 0.0, coil.length, rings, (), refinement=1.5)
        )
    else:
        mesh = mesh_short_coil(coil, shape == "helix", size_m)
    tubes = mesh.surfaces_like("heating") or ["tube"]
    problem = _problem(mesh, tubes, flow, coil)
    # The flow is gentle enough to be followed from the inlet's profile, which saves most factorisations.
    guess = Fields(np.ones(len(mesh.points)), problem.velocities_m_s["inlet"])
    solution = solve(problem, lambda state: [state.supplied_through(mesh, *tubes)], guess, close=True)
    return -solution.state.supplied_through(mesh, *tubes) / (2 * np.pi * coil.coil_radius * coil.turns)


def _problem(mesh: TaggedMesh, tubes: list[str], flow: Flow, coil: ShortCoil) -> Problem:
    diameter = 2 * coil.tube_radius
    viscosity = diameter / flow.reynolds  # at a mean speed of 1
    diffusivity = viscosity / flow.prandtl
    buoyancy = flow.rayleigh * viscosity * diffusivity / diameter**3
    radius = np.linalg.norm(mesh.points[:, :-1], axis=1)
    across = (radius - coil.core_radius) / (coil.shell_radius - coil.core_radius)
    velocity = np.zeros(mesh.points.shape)
    velocity[:, -1] = -6 * across * (1 - across)
    return Problem(
        mesh,
        fluids={
            "water": constant_fluid(
                FluidProperties(1.0, viscosity, 1 / diffusivity, 1.0, (buoyancy, 0.0, 0.0))
            )
        },
        temperatures_c={"inlet": 1.0, **dict.fromkeys(tubes, 0.0)},
        velocities_m_s=dict.fromkeys(("inlet", "outlet"), velocity),
        turbulence=LAMINAR,
        axisymmetric=mesh.dimension == 2,
    )
