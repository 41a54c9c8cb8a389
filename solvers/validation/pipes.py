"""Developed laminar flow in straight and curved pipes."""

import math
from dataclasses import replace

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.geometry.benchmarks import graded, rectangle
from heatmain.solvers.coil.curved_pipe import DeanFlow, pipe_section
from heatmain.solvers.physics.film import Film
from heatmain.solvers.problem import LAMINAR, FluidProperties, Problem, constant_fluid
from heatmain.solvers.solve import solve
from heatmain.solvers.validation.check import Check

ANNULUS_NUSSELT = {0.25: 7.3708, 0.5: 5.7382}
FRICTION_RATIO = {96: 1.023, 500: 1.337, 1000: 1.550, 2000: 1.852, 5000: 2.392}
# With a mean speed and an outer radius of 1. Conduction along the pipe is then negligible.
DIFFUSIVITY = 0.002
LENGTH = 500.0
PROBES = (0.6 * LENGTH, 0.8 * LENGTH)
TABLES = "standard tables, from a transcription"


def straight_pipe() -> list[Check]:
    problem = _duct(0.0)
    isothermal = _decay_rate(replace(problem, temperatures_c={"bottom": 1.0, "right": 0.0})) / DIFFUSIVITY
    # A weak film to something very hot gives a uniform flux of 1.
    far_c = 1e7
    film = Film(problem.mesh.surface_areas("right", axisymmetric=True) / far_c, far_c)
    wall_c = _probe(replace(problem, temperatures_c={"bottom": 0.0}, couplings=[film]), radius=1.0)[1]
    bulk_c = 2 * DIFFUSIVITY * PROBES[1]
    return [
        Check("developed pipe", "Nu at uniform temperature", 3.6568, isothermal, 0.005, TABLES),
        Check("developed pipe", "Nu at uniform flux", 48 / 11, float(2 / (wall_c - bulk_c)), 0.005, "exact"),
    ]


def straight_annulus(ratio: float) -> list[Check]:
    rate = _decay_rate(replace(_duct(ratio), temperatures_c={"bottom": 1.0, "left": 0.0}))
    nusselt = rate / DIFFUSIVITY * (1 - ratio**2) * (1 - ratio) / ratio
    return [
        Check(
            f"developed annulus, radius ratio {ratio}",
            "Nu of the inner wall",
            ANNULUS_NUSSELT[ratio],
            nusselt,
            0.005,
            TABLES,
        )
    ]


def curved_pipe(gradient: int) -> list[Check]:
    flow = DeanFlow.solve(gradient, pipe_section())
    source = "Collins, Dennis 1975, from a transcription"
    return [
        Check(
            f"curved pipe, De {flow.dean:.0f}",
            "friction ratio",
            FRICTION_RATIO[gradient],
            flow.friction_ratio,
            0.02,
            source,
        )
    ]


def _duct(inner: float) -> Problem:
    """The developed profile is prescribed at both ends; the flow between is solved for."""
    mesh = rectangle(1 - inner, LENGTH, graded(12), graded(100), left=inner)
    r = mesh.points[:, 0]
    bend = (1 - inner**2) / math.log(1 / inner) if inner else 0.0
    axial = 2 * (1 - r**2 + bend * np.log(np.maximum(r, 1e-12))) / (1 + inner**2 - bend)
    return Problem(
        mesh,
        fluids={
            "fluid": constant_fluid(FluidProperties(1.0, DIFFUSIVITY, 1 / DIFFUSIVITY, 0.0, (0.0, 0.0, 0.0)))
        },
        velocities_m_s=dict.fromkeys(("bottom", "top"), np.column_stack([0 * r, axial])),
        slip={} if inner else {"left": 0},
        turbulence=LAMINAR,
        axisymmetric=True,
    )


def _decay_rate(problem: Problem) -> float:
    """Far from the inlet the whole profile decays as one exponential."""
    upstream, downstream = _probe(problem, radius=float(problem.mesh.points[:, 0].mean()))
    return math.log(upstream / downstream) / (PROBES[1] - PROBES[0])


def _probe(problem: Problem, radius: float) -> Floats:
    nodes = [np.linalg.norm(problem.mesh.points - [radius, z], axis=1).argmin() for z in PROBES]
    # It is the probes that must settle: the heat flows do so long before.
    return solve(problem, lambda state: state.t_c[nodes].tolist()).state.t_c[nodes]
