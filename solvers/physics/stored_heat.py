"""Lets a fluid's mean temperature settle at once, while its motion takes its time."""

from dataclasses import dataclass

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.solvers.problem import Linearised


@dataclass(frozen=True)
class StoredHeatRelease:
    """Gives back the heat that a time step stores in a body of fluid as a whole.

    That store is the slowest thing in the problem, by a factor of a hundred. With it released, every step
    balances energy, and the steady states stay what they were.
    """

    storage_w_k: Floats  # each node's heat capacity over the time step
    earlier_c: Floats

    def heat_out(self, t_c: Floats) -> Floats:
        return self.storage_w_k * (self.storage_w_k @ (self.earlier_c - t_c) / self.storage_w_k.sum())

    def linearised(self, t_c: Floats) -> Linearised:
        return Linearised(np.zeros(len(t_c)), self.storage_w_k / self.storage_w_k.sum(), self.storage_w_k)
