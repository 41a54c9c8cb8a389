"""Heat that leaves a surface through a film."""

from dataclasses import dataclass

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.solvers.problem import Linearised


@dataclass(frozen=True)
class Film:
    """Q = G (T - T_beyond) at each node, in W."""

    conductance_w_k: Floats  # of each node
    beyond_c: float

    def heat_out(self, t_c: Floats) -> Floats:
        return self.conductance_w_k * (t_c - self.beyond_c)

    def linearised(self, t_c: Floats) -> Linearised:
        return Linearised(self.conductance_w_k, np.zeros(len(t_c)), np.zeros(len(t_c)))
