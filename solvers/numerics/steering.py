"""Steers the temperature of some surfaces until the heat flows meet a target."""

import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.solvers.numerics.system import System
from heatmain.solvers.problem import Target

LARGEST_MOVE_K = 15.0
PROBE_K = 0.01
PROBE_ITERATIONS = 3


class Controller:
    def __init__(self, system: System, target: Target) -> None:
        self._system, self._target = system, target
        self._nodes = system.problem.mesh.nodes_on(*target.surfaces)
        self._slope = 0.0

    def steer(self, miss: float, reprobe: bool) -> None:
        """Newton's move for this miss, on the present factors."""
        if reprobe or not self._slope:
            self._slope = self._probe(miss)
        now_c = float(self._system.t_c()[self._nodes[0]])
        low_c, high_c = self._target.limits_c
        wanted_c = now_c + float(np.clip(-miss / self._slope, -LARGEST_MOVE_K, LARGEST_MOVE_K))
        next_c = min(max(wanted_c, low_c), high_c)
        if next_c != wanted_c and abs(next_c - now_c) < PROBE_K:
            raise SolveError(
                f"No temperature from {low_c:g} to {high_c:g} °C gives {self._target.description}."
            )
        self._system.warm_up(self._nodes, next_c - now_c)

    def _probe(self, miss: float) -> float:
        system = self._system
        state, residual = system.state, system.residual()
        system.warm_up(self._nodes, PROBE_K)
        for _ in range(PROBE_ITERATIONS):
            system.state = system.state + system.factors.solve(residual - system.residual())
        slope = (self._target.miss(system.snapshot()) - miss) / PROBE_K
        system.warm_up(self._nodes, -PROBE_K)
        system.state = state
        return slope
