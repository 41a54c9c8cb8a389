"""What a solve of a coil exchanger gives. Heat flows are positive out of the primary water."""

from dataclasses import dataclass

import numpy as np

from heatmain.design.channel.result import Status
from heatmain.design.core.units import Floats

FIELDS_FILE = "fields.vtu"
TURNS_FILE = "turns.csv"


@dataclass(frozen=True)
class Performance:
    """The figures that the FEM and the 1-D method both give, under the same names."""

    q_heating_w: float
    q_hot_water_w: float
    q_tank_w: float  # 0 with no tank
    primary_out_c: float
    heating_out_c: float
    hot_water_out_c: float
    k_heating_w_m2k: float  # see Turns
    k_hot_water_w_m2k: float
    inner_film_heating_w_m2k: float
    inner_film_hot_water_w_m2k: float
    outer_film_heating_w_m2k: float
    outer_film_hot_water_w_m2k: float
    dp_primary_pa: float  # past the coils, without the water's weight and the nozzles
    dp_heating_pa: float  # friction along the coil
    dp_hot_water_pa: float
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class CoilResult(Performance):
    """The figures of a FEM solve that succeeded."""

    status: Status
    balance_error: float  # |primary - heating - hot water - tank| over the primary's heat flow
    swing: float  # half the range of the duties while they were averaged, over the same flow; 0 if converged
    unknowns: int
    iterations: int
    cpu_s: float  # mesh and solve


@dataclass(frozen=True)
class Turns:
    """One coil, turn by turn in stream order. With `circuit` and `turn`, the columns of turns.csv."""

    z_m: Floats
    water_c: Floats  # in the tube, the mean over the turn
    surface_c: Floats  # the tube's outer surface
    shell_c: Floats  # the primary water, the mean over the shell's section at the turn's height
    q_w: Floats
    inner_film_w_m2k: Floats  # on the bore
    outer_film_w_m2k: Floats  # q over ring area and (shell_c - surface_c)

    def k_w_m2k(self, ring_area_m2: float) -> float:
        """The heat flux on the outer surface over the difference between shell and tube water."""
        return self._flux_over(self.shell_c - self.water_c, ring_area_m2)

    def mean_outer_film_w_m2k(self, ring_area_m2: float) -> float:
        return self._flux_over(self.shell_c - self.surface_c, ring_area_m2)

    def _flux_over(self, difference_k: Floats, ring_area_m2: float) -> float:
        # By magnitude: the lowest heating turns can give heat back, and must not cancel the rest.
        return float(np.abs(self.q_w).sum() / (ring_area_m2 * max(np.abs(difference_k).sum(), 1e-12)))
