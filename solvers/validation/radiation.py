"""View factors and grey exchange against exact solutions."""

import math

import numpy as np

from heatmain.design.channel.keys import ChannelInput
from heatmain.design.channel.layout import lay_out
from heatmain.design.channel.resolve import resolve
from heatmain.design.core.units import STEFAN_BOLTZMANN_W_M2K4, ZERO_CELSIUS_K
from heatmain.geometry.benchmarks import annulus
from heatmain.geometry.channel import mesh_channel
from heatmain.solvers.channel.model import channel_problem, channel_view_factors
from heatmain.solvers.physics.radiation import Enclosure, facet_view_factors
from heatmain.solvers.physics.view_factors import exchange_lengths
from heatmain.solvers.problem import Problem
from heatmain.solvers.solve import solve
from heatmain.solvers.validation.check import Check


def channel_enclosure() -> list[Check]:
    """Pipes and tubes shade each other. The view factors are as computed: nothing corrects them."""
    case = resolve(ChannelInput.model_validate({"collector": {}}))
    mesh = mesh_channel(lay_out(case))
    view_factors = channel_view_factors(mesh)
    factors, edges = view_factors["air"], mesh.rim("air")
    chords = mesh.chord_lengths(edges)
    exchange = chords[:, None] * factors
    (enclosure,) = channel_problem(case, mesh, view_factors).couplings
    assert isinstance(enclosure, Enclosure)
    t_c = np.full(len(mesh.points), 20.0)
    black = STEFAN_BOLTZMANN_W_M2K4 * (20 + ZERO_CELSIUS_K) ** 4 * chords

    def on(surface: str) -> np.ndarray:
        return np.isin(edges[:, 2], mesh.surfaces[surface])

    x = case.pipes.spacing_mm / case.pipes.insulation_od_mm if case.pipes.spacing_mm else math.inf
    between_pipes = exchange[on("supply")][:, on("return")].sum() / chords[on("supply")].sum()
    name = "view factors, channel with tubes"
    worst = {
        "worst row sum - 1": factors.sum(axis=1) - 1,
        "worst breach of reciprocity": (exchange - exchange.T) / chords[:, None],
        "most negative factor": np.minimum(factors, 0),
        "worst net flux when isothermal / sigma T^4": enclosure.facet_heat_out(t_c) / black,
    }
    return [
        *(
            Check(name, key, 0.0, float(np.abs(value).max()), 1e-6, "exact", relative=False)
            for key, value in worst.items()
        ),
        Check(
            name,
            "pipe to pipe",
            (math.sqrt(x**2 - 1) + math.asin(1 / x) - x) / math.pi,
            between_pipes,
            0.002,
            "exact for two cylinders",
        ),
    ]


def shadowed_plates() -> list[Check]:
    """Floor and roof of a unit box, with a block hanging between them. Strings pass either side of it."""
    box = [(0, 0), (1, 0), (1, 1), (0, 1)]
    left, right, low, high = 0.3, 0.6, 0.4, 0.5
    block = [(left, low), (left, high), (right, high), (right, low)]
    found = exchange_lengths(np.array(box + block, float), np.array([1, 2, 3, 0, 5, 6, 7, 4]))[0, 2]

    def string(*corners: tuple[float, float]) -> float:
        return float(np.linalg.norm(np.diff(corners, axis=0), axis=1).sum())

    exact = 0.0
    for wall, side in ((0.0, left), (1.0, right)):
        crossed = string((wall, 0), (side, high), (1 - wall, 1)) + string(
            (1 - wall, 0), (side, low), (wall, 1)
        )
        uncrossed = 1 + string((1 - wall, 0), (side, low), (side, high), (1 - wall, 1))
        exact += (crossed - uncrossed) / 2
    return [
        Check(
            "view factors, shadowed plates",
            "floor to roof",
            exact,
            float(found),
            1e-6,
            "Hottel's crossed strings",
        )
    ]


def grey_cylinders() -> list[Check]:
    """The space between them conducts nothing to speak of."""
    radii, emissivities, t_c = (0.1, 0.25), {"inner": 0.8, "outer": 0.15}, {"inner": 150.0, "outer": 20.0}
    mesh = annulus(*radii, per_side=10, layers=2)
    enclosure = Enclosure.of(mesh, "fluid", emissivities, facet_view_factors(mesh, "fluid"))
    problem = Problem(mesh, solids_w_mk={"fluid": 1e-9}, temperatures_c=t_c, couplings=[enclosure])
    found = solve(problem, lambda state: []).state.supplied_through(mesh, "inner")
    hot, cold = (STEFAN_BOLTZMANN_W_M2K4 * (value + ZERO_CELSIUS_K) ** 4 for value in t_c.values())
    resistance = 1 / emissivities["inner"] + radii[0] / radii[1] * (1 / emissivities["outer"] - 1)
    exact = 2 * math.pi * radii[0] * (hot - cold) / resistance
    return [Check("two grey cylinders", "heat flow, W/m", exact, found, 0.001, "exact")]
