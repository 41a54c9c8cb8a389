"""A solved coil exchanger's figures, whole and turn by turn."""

from dataclasses import asdict

import numpy as np

from heatmain.design.coil.case import Circuit
from heatmain.design.coil.layered.layers import cut
from heatmain.design.coil.layout import lay_out
from heatmain.design.coil.performance import performance, primary_drop_pa
from heatmain.design.coil.result import CoilResult, Turns
from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats
from heatmain.solvers.coil.model import CoilModel
from heatmain.solvers.numerics.quadrature import Quadrature
from heatmain.solvers.problem import WORST_BALANCE, Solution

LEAST_FLOW_W = 1.0  # errors are taken relative to this where less heat flows


def coil_turns(model: CoilModel, t_c: Floats) -> dict[Circuit, Turns]:
    layout, turns = lay_out(model.unit), {}
    for circuit, coil in model.unit.coils.items():
        stream = model.streams[circuit].stream(t_c)
        z_m = np.array([ring.y for ring in getattr(layout, circuit)])
        half_pitch_m = coil.pitch_mm / 2000
        shell_c = _section_means(model, t_c, np.r_[z_m - half_pitch_m, z_m[-1] + half_pitch_m])
        difference_k = shell_c - stream.surface_c
        film = np.divide(
            stream.heat_w / coil.ring_area_m2, difference_k, out=0 * z_m, where=difference_k != 0
        )
        turns[circuit] = Turns(
            z_m, stream.water_c, stream.surface_c, shell_c, stream.heat_w, stream.film_w_m2k, film
        )
    return turns


def coil_result(
    model: CoilModel, solution: Solution, turns: dict[Circuit, Turns], cpu_s: float
) -> CoilResult:
    unit, t_c = model.unit, solution.state.t_c
    flows_w = model.heat_flows(solution.state)
    outlet_c = model.water.outlet_c(t_c)
    given_w = unit.primary.flow_kg_s * (
        unit.fluid.enthalpy(unit.primary.inlet_c) - unit.fluid.enthalpy(outlet_c)
    )
    balance = float(abs(given_w - flows_w[0]) / max(*map(abs, flows_w), LEAST_FLOW_W))
    if not balance <= WORST_BALANCE:
        raise SolveError(f"The heat flows are out of balance by {balance:.2%}.")
    # The drop is a fraction of a pascal, lost in the water's weight in the solved pressure.
    layers = cut(unit)
    shell_c = np.interp(layers.centres_m, turns["heating"].z_m, turns["heating"].shell_c)
    return CoilResult(
        **asdict(performance(unit, turns, flows_w[-1], outlet_c, primary_drop_pa(unit, layers, shell_c))),
        status=solution.status,
        balance_error=balance,
        swing=solution.swing or 0.0,
        unknowns=solution.unknowns,
        iterations=solution.iterations,
        cpu_s=cpu_s,
    )


def turn_rows(turns: dict[Circuit, Turns]) -> list[dict[str, str | float]]:
    return [
        {
            "circuit": circuit,
            "turn": index + 1,
            **{name: float(column[index]) for name, column in asdict(solved).items()},
        }
        for circuit, solved in turns.items()
        for index in range(len(solved.z_m))
    ]


def _section_means(model: CoilModel, t_c: Floats, edges_m: Floats) -> Floats:
    """The water's mean temperature between each pair of heights."""
    quadrature = Quadrature(model.problem.mesh)
    radius_m, height_m = quadrature.points.reshape(-1, 2).T
    volumes = quadrature.weights.ravel() * radius_m
    heat = np.histogram(height_m, edges_m, weights=volumes * quadrature.values(t_c).ravel())[0]
    return heat / np.histogram(height_m, edges_m, weights=volumes)[0]
