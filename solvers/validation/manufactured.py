"""A manufactured solution of the coupled equations: the error must fall with the cube of the cell size."""

from collections.abc import Callable

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.geometry.benchmarks import SIDES, graded, rectangle
from heatmain.solvers.numerics.quadrature import Quadrature
from heatmain.solvers.problem import LAMINAR, FluidProperties, Problem, constant_fluid
from heatmain.solvers.solve import solve
from heatmain.solvers.validation.check import Check

type Field = Callable[[Floats], Floats]

VISCOSITY, CONDUCTIVITY, HEAT_CAPACITY, BUOYANCY = 0.05, 0.14, 2.0, (1.0, 0.3, 0.1)
LEFT = 0.5  # keeps the square off the axis
STEP = 2e-3


def manufactured(axisymmetric: bool) -> list[Check]:
    coarse, fine = (_errors(cells, axisymmetric) for cells in (16, 32))
    case = f"manufactured solution, {'axisymmetric' if axisymmetric else 'plane'}"
    source = "theory of quadratic elements"
    return [
        Check(case, f"order of the {name} error in L2", 3.0, float(order), 0.3, source, relative=False)
        for name, order in zip(("velocity", "temperature"), np.log2(coarse / fine), strict=True)
    ]


def _errors(cells: int, axisymmetric: bool) -> Floats:
    mesh = rectangle(1, 1, graded(cells, 0.5), graded(cells, 0.5), LEFT)
    velocity, points = _velocity(axisymmetric), mesh.points
    excess = _temperature(points)
    force = _transport(velocity, velocity, VISCOSITY, axisymmetric, points)
    force += np.column_stack([_slope(_pressure, axis)(points) for axis in range(2)])
    force[:, 0] += axisymmetric * VISCOSITY * velocity(points)[:, 0] / points[:, 0] ** 2
    force[:, 1] -= np.polyval([*BUOYANCY[::-1], 0], excess[:, 0])
    heat = HEAT_CAPACITY * _transport(
        _temperature, velocity, CONDUCTIVITY / HEAT_CAPACITY, axisymmetric, points
    )
    problem = Problem(
        mesh,
        fluids={
            "fluid": constant_fluid(FluidProperties(CONDUCTIVITY, VISCOSITY, HEAT_CAPACITY, 0.0, BUOYANCY))
        },
        temperatures_c=dict.fromkeys(SIDES, excess[:, 0]),
        turbulence=LAMINAR,
        axisymmetric=axisymmetric,
        heat_source_w_m3=heat[:, 0],
        body_force_m_s2=force,
    )
    state = solve(problem, lambda state: [state.supplied_through(mesh, "left")]).state
    quadrature = Quadrature(mesh)
    pairs = ((state.velocity_m_s, velocity), (state.t_c[:, None], _temperature))
    errors = (quadrature.values(found) - exact(quadrature.points) for found, exact in pairs)
    return np.sqrt([quadrature.mean((error**2).sum(axis=-1)) for error in errors])


def _temperature(points: Floats) -> Floats:
    x, y = points[..., :1], points[..., 1:]
    return np.sin(3 * x) * np.cos(2 * y) + y


def _pressure(points: Floats) -> Floats:
    return 0.2 * np.cos(2 * points[..., :1] + points[..., 1:])


def _velocity(axisymmetric: bool) -> Field:
    def stream(points: Floats) -> Floats:
        return 0.2 * (np.sin(np.pi * (points[..., :1] - LEFT)) * np.sin(np.pi * points[..., 1:])) ** 2

    def velocity(points: Floats) -> Floats:
        curl = np.concatenate([_slope(stream, 1)(points), -_slope(stream, 0)(points)], axis=-1)
        return curl / points[..., :1] if axisymmetric else curl

    return velocity


def _transport(
    field: Field, velocity: Field, diffusivity: float, axisymmetric: bool, points: Floats
) -> Floats:
    """u . grad f - D lap f, by differences, so that it owes nothing to the weak forms."""
    slopes = [_slope(field, axis) for axis in range(2)]
    advection = sum(velocity(points)[:, axis, None] * slopes[axis](points) for axis in range(2))
    laplacian = sum(_slope(slopes[axis], axis)(points) for axis in range(2))
    return advection - diffusivity * (laplacian + axisymmetric * slopes[0](points) / points[:, :1])


def _slope(field: Field, axis: int) -> Field:
    shift = STEP * np.eye(2)[axis]
    return lambda x: (
        (8 * (field(x + shift) - field(x - shift)) - field(x + 2 * shift) + field(x - 2 * shift))
        / (12 * STEP)
    )
