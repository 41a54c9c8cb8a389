"""Natural convection in closed cavities, against published solutions and measurements."""

import math
from dataclasses import replace

import numpy as np

from heatmain.design.core.units import ZERO_CELSIUS_K
from heatmain.geometry.benchmarks import SIDES, annulus, graded, rectangle
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.physics.radiation import Enclosure, facet_view_factors
from heatmain.solvers.problem import (
    CLOSURES,
    LAMINAR,
    Fluid,
    FluidProperties,
    Problem,
    Snapshot,
    constant_fluid,
)
from heatmain.solvers.solve import solve
from heatmain.solvers.validation.check import Check

HORTMANN = "Hortmann et al. 1990, from a transcription"
SQUARE_NUSSELT = {
    1e4: (2.24475, HORTMANN),
    1e5: (4.52164, HORTMANN),
    1e6: (8.82513, HORTMANN),
    1e7: (16.52, "Le Quéré 1991, from a transcription"),
}
GREY_NUSSELT = {0.2: (10.736, 2.355), 0.8: (19.080, 11.265)}  # total, radiative
ANNULUS_CONDUCTIVITY = {1e3: 1.081, 1e4: 2.010, 5e4: 3.024}
TALL_NUSSELT = {0.86e6: 5.85, 1.43e6: 7.57}
# Ampofo and Karayiannis's (T - T_cold) / dT along the horizontal walls, from the hot side.
AMPOFO_X = (0, 0.002, 0.0267, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.9733, 0.998, 1)
AMPOFO_WALLS = {
    "top": (1, 0.949, 0.9183, 0.821, 0.7597, 0.7107, 0.6393, 0.5578, 0.488, 0.3372, 0.1409, 0.0967, 0),
    "bottom": (1, 0.9184, 0.8639, 0.6608, 0.5263, 0.452, 0.3503, 0.2722, 0.2214, 0.149, 0.0445, 0.0185, 0),
}
PANEL_TITLE = "Cavities, Nu: the closure was fitted on these"
FITTED = "; the closure was fitted on this case"


def square_cavity(rayleigh: float) -> list[Check]:
    """A laminar square, heated from one side: Nu = q/(k dT), with Ra and Nu on its side."""
    problem = _side_heated(rectangle(1, 1, graded(28, 1.9), graded(28, 1.6)), rayleigh)
    nusselt, source = SQUARE_NUSSELT[rayleigh]
    found = _settle(problem).supplied_through(problem.mesh, "left")
    return [Check(f"square cavity, Ra {rayleigh:.0e}", "Nu", nusselt, found, 0.005, source)]


def grey_cavity(emissivity: float) -> list[Check]:
    """The square at Ra 1e6, with four grey walls that exchange radiation."""
    side_m, mean_c, difference_k, conductivity = 0.097, 293.5 - ZERO_CELSIUS_K, 10.0, 0.025
    mesh = rectangle(side_m, side_m, graded(28, 1.6), graded(28, 1.6))
    walls = Enclosure.of(mesh, "fluid", dict.fromkeys(SIDES, emissivity), facet_view_factors(mesh, "fluid"))
    problem = Problem(
        mesh,
        fluids={
            "fluid": _gas(1e6 / (difference_k * side_m**3), conductivity=conductivity, reference_c=mean_c)
        },
        temperatures_c={"left": mean_c + difference_k / 2, "right": mean_c - difference_k / 2},
        couplings=[walls],
        turbulence=LAMINAR,
    )
    state = _settle(problem)
    radiated = walls.facet_heat_out(state.t_c)[np.isin(walls.edges[:, 2], mesh.surfaces["left"])].sum()
    found = np.array([state.supplied_through(mesh, "left"), radiated]) / (conductivity * difference_k)
    case, source = (
        f"square cavity, grey walls of emissivity {emissivity}",
        "Wang, Xin, Le Quéré 2006, recalled",
    )
    return [
        Check(case, f"{part} Nu", reference, float(value), 0.01, source)
        for part, reference, value in zip(
            ("total", "radiative"), GREY_NUSSELT[emissivity], found, strict=True
        )
    ]


def heated_annulus(rayleigh: float) -> list[Check]:
    """Concentric cylinders: k_eq is the heat flow over that of still air, with Ra on the gap."""
    ratio = 2.6
    mesh = annulus(1 / (ratio - 1), ratio / (ratio - 1), per_side=16, layers=10)
    temperatures = {"inner": 1.0, "outer": 0.0}
    problem = Problem(mesh, {}, {"fluid": _gas(rayleigh, prandtl=0.7)}, temperatures, turbulence=LAMINAR)
    found = _settle(problem, "inner").supplied_through(mesh, "inner") * math.log(ratio) / (2 * math.pi)
    source = "Kuehn, Goldstein 1976, recalled"
    return [
        Check(
            f"annulus, Ra {rayleigh:.0e}", "inner k_eq", ANNULUS_CONDUCTIVITY[rayleigh], found, 0.03, source
        )
    ]


def tall_cavity(rayleigh: float) -> list[Check]:
    """The measured cavity of Betts and Bokhari (2000), with Ra and Nu on its width."""
    height = 2.18 / 0.076
    mesh = rectangle(1, height, graded(16, 1.3), graded(130, 0.9))
    state = _settle(replace(_side_heated(mesh, rayleigh), turbulence=CLOSURES["standard"]))
    # The middle nodes of the facets within a twentieth of the height from mid-height.
    edges = np.concatenate([mesh.surfaces["left"], mesh.surfaces["right"]])
    edges = edges[np.abs(mesh.points[edges[:, 2], 1] / height - 0.5) < 0.05]
    found = np.abs(state.supplied_w[edges[:, 2]]).sum() / mesh.node_areas(edges)[:, 2].sum()
    source = f"measured, ±5 %: Betts, Bokhari 2000{FITTED}"
    return [
        Check(
            f"tall cavity, Ra {rayleigh:.2e}",
            "Nu at mid-height",
            TALL_NUSSELT[rayleigh],
            float(found),
            0.12,
            source,
            plotted=(PANEL_TITLE, "tall, Betts and Bokhari"),
        )
    ]


def turbulent_cavity() -> list[Check]:
    """The measured square of Ampofo and Karayiannis (2003), with their floor and roof temperatures."""
    mesh = rectangle(1, 1, graded(40, 2.9), graded(40, 2.5))
    problem = _side_heated(mesh, 1.58e9)
    walls = {name: np.interp(mesh.points[:, 0], AMPOFO_X, profile) for name, profile in AMPOFO_WALLS.items()}
    state = _settle(
        replace(problem, temperatures_c={**walls, **problem.temperatures_c}, turbulence=CLOSURES["standard"])
    )
    source = f"measured: Ampofo, Karayiannis 2003, from a transcription{FITTED}"
    return [
        Check(
            "square cavity, Ra 1.58e+09",
            f"Nu, {name} wall",
            nusselt,
            abs(state.supplied_through(mesh, side)),
            0.12,
            source,
            plotted=(PANEL_TITLE, "square, Ampofo and Karayiannis"),
        )
        for name, side, nusselt in (("hot", "left", 62.9), ("cold", "right", 62.6))
    ]


def _gas(
    rayleigh_per_k_m3: float, prandtl: float = 0.71, conductivity: float = 1.0, reference_c: float = 0.5
) -> Fluid:
    viscosity = math.sqrt(prandtl / rayleigh_per_k_m3)
    heat_capacity = conductivity * prandtl / viscosity
    return constant_fluid(
        FluidProperties(conductivity, viscosity, heat_capacity, reference_c, (1.0, 0.0, 0.0))
    )


def _side_heated(mesh: TaggedMesh, rayleigh: float) -> Problem:
    return Problem(mesh, {}, {"fluid": _gas(rayleigh)}, {"left": 1.0, "right": 0.0}, turbulence=LAMINAR)


def _settle(problem: Problem, hot: str = "left") -> Snapshot:
    return solve(problem, lambda state: [state.supplied_through(problem.mesh, hot)]).state
