"""The transfer coefficient of a water-to-water plate exchanger."""

from dataclasses import dataclass

from heatmain.design.core.require import require
from heatmain.design.core.water import WATER

USUAL_VELOCITY_M_S = (0.2, 0.4)
# Flows are sized with one heat capacity, as the trade does.
WATER_J_KGK = 4187.0

# The plate correlation of Aleksakhin et al., who print the last as 0.24.
REYNOLDS_EXPONENT, PRANDTL_EXPONENT, WALL_EXPONENT = 0.73, 0.4, 0.25
_WALL_PASSES = 3  # k depends so little on the walls' temperatures that these settle it


@dataclass(frozen=True)
class Plates:
    """The films of a plate exchanger whose passes give one velocity on both sides.

        Nu = factor Re^0.73 Pr^0.4 (Pr/Pr_wall)^0.25

    The correlation is that of Aleksakhin et al., for water at 0.2 to 0.4 m/s. They give no `factor`: the
    defaults are assumed for a corrugated steel plate. A maker's `given_k_w_m2k` replaces the correlation.
    """

    velocity_m_s: float = 0.3
    fouling_m2k_w: float = 1e-4
    factor: float = 0.135
    diameter_mm: float = 8.0
    wall_m2k_w: float = 5e-5
    given_k_w_m2k: float | None = None

    def __post_init__(self) -> None:
        require("velocity_m_s", self.velocity_m_s, 0.05, 2)
        require("fouling_m2k_w", self.fouling_m2k_w, 0, 0.01)
        require("factor", self.factor, 0.01, 1)
        require("diameter_mm", self.diameter_mm, 1, 30)
        require("wall_m2k_w", self.wall_m2k_w, 0, 0.01)
        if self.given_k_w_m2k is not None:
            require("k_w_m2k", self.given_k_w_m2k, 50, 20_000)

    @property
    def warnings(self) -> list[str]:
        low, high = USUAL_VELOCITY_M_S
        if self.given_k_w_m2k is not None or low <= self.velocity_m_s <= high:
            return []
        return [f"{self.velocity_m_s:g} m/s is outside the plate correlation's {low:g} to {high:g} m/s."]

    def film_w_m2k(self, water_c: float, wall_c: float) -> float:
        """alpha = Nu x conductivity/diameter, for water at `water_c` on a plate at `wall_c`."""
        diameter_m, prandtl = self.diameter_mm / 1000, WATER.prandtl(water_c)
        reynolds = self.velocity_m_s * diameter_m / WATER.viscosity(water_c)
        wall_effect = (prandtl / WATER.prandtl(wall_c)) ** WALL_EXPONENT
        nusselt = self.factor * reynolds**REYNOLDS_EXPONENT * prandtl**PRANDTL_EXPONENT * wall_effect
        return float(nusselt * WATER.conductivity(water_c) / diameter_m)

    def k_w_m2k(self, hot_c: tuple[float, float], cold_c: tuple[float, float]) -> float:
        """k = 1/(1/alpha_hot + R_wall + R_fouling + 1/alpha_cold), for streams given as (inlet, outlet).

        Water's properties are taken at each stream's mean temperature.
        """
        if self.given_k_w_m2k is not None:
            return self.given_k_w_m2k
        hot, cold = sum(hot_c) / 2, sum(cold_c) / 2
        hot_wall = cold_wall = (hot + cold) / 2
        for _ in range(_WALL_PASSES):
            hot_film, cold_film = self.film_w_m2k(hot, hot_wall), self.film_w_m2k(cold, cold_wall)
            k = 1 / (1 / hot_film + self.wall_m2k_w + self.fouling_m2k_w + 1 / cold_film)
            hot_wall, cold_wall = hot - k * (hot - cold) / hot_film, cold + k * (hot - cold) / cold_film
        return k
