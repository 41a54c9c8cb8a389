"""The exchanger between the network and a building's heating, against the network's two approaches."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from itertools import product

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.result import Result
from heatmain.design.plant.exchanger import SOKOLOV_NARROW_END, SOKOLOV_WIDE_END, log_mean, mean_difference_k
from heatmain.design.plant.plates import WATER_J_KGK, Plates

BASE_APPROACH_K = 10.0
_USUAL_APPROACHES_K = (5.0, 10.0, 15.0, 20.0)
_WIDEST_APPROACH_K = 200.0


@dataclass(frozen=True)
class HeatingArea:
    """Ratios are to the exchanger that has 10 K at both ends."""

    supply_approach_k: float
    return_approach_k: float
    network_supply_c: float
    network_return_c: float
    network_flow_kg_s: float
    k_w_m2k: float
    area_m2: float
    area_ratio: float
    area_ratio_sokolov: float
    shrinks: bool


@dataclass(frozen=True)
class HeatingExchanger:
    """A building's heating exchanger, in counterflow at the design point, after Aleksakhin et al.

        F = mu Q/(k LMTD(supply approach, return approach)), in m²

    `heating_kw` and the radiators' curve are those before insulation, which leaves the share `mu` of the
    load. An approach is how far the network's water is above the building's at one end, in K, and is above 0.
    """

    heating_kw: float = 1000.0
    mu: float = 1.0
    radiators: Curve = field(default_factory=lambda: Curve(95.0, 70.0))
    plates: Plates = field(default_factory=Plates)

    def __post_init__(self) -> None:
        require("heating_kw", self.heating_kw, 0, above=True)
        require("mu", self.mu, 0, 1, above=True)

    @cached_property
    def building_c(self) -> tuple[float, float]:
        """The building's water as it enters and leaves: its return, then its supply."""
        water = self.radiators.at_load(1.0, self.mu)
        return float(water.return_c), float(water.mixed_c)

    def is_possible(self, supply_approach_k: float, return_approach_k: float) -> bool:
        """Whether the network water is the warmer at both ends, and cools on its way."""
        supply_c, return_c = self._network_c(supply_approach_k, return_approach_k)
        return min(supply_approach_k, return_approach_k) > 0 and supply_c > return_c + 1e-9

    def size(self, supply_approach_k: float, return_approach_k: float) -> HeatingArea:
        """The area in m², F = mu Q/(k LMTD(d1, d2)), for the supply approach d1 and the return approach d2.

        Both must be above 0, and d2 below d1 plus the radiators' drop. By Sokolov (1982), for comparison,
        F/F_0 = (k_0/k) 10/(0.65 min(d1, d2) + 0.35 max(d1, d2)).
        """
        require("supply_approach_k", supply_approach_k, -_WIDEST_APPROACH_K, _WIDEST_APPROACH_K)
        require("return_approach_k", return_approach_k, -_WIDEST_APPROACH_K, _WIDEST_APPROACH_K)
        network_c = self._network_c(supply_approach_k, return_approach_k)
        mean_k = mean_difference_k(network_c, self.building_c, name="heating exchanger")
        if not self.is_possible(supply_approach_k, return_approach_k):
            mend = "Widen the supply approach or narrow the return approach."
            raise InputError("The network water would not cool, so no flow is enough.", mend=mend)
        duty_w, k = 1e3 * self.mu * self.heating_kw, self.plates.k_w_m2k(network_c, self.building_c)
        ratio = self.area_ratio(supply_approach_k, return_approach_k)
        narrow_k, wide_k = sorted((supply_approach_k, return_approach_k))
        sokolov_mean_k = SOKOLOV_NARROW_END * narrow_k + SOKOLOV_WIDE_END * wide_k
        return HeatingArea(
            supply_approach_k,
            return_approach_k,
            *network_c,
            network_flow_kg_s=duty_w / (WATER_J_KGK * (network_c[0] - network_c[1])),
            k_w_m2k=k,
            area_m2=duty_w / (k * mean_k),
            area_ratio=ratio,
            area_ratio_sokolov=self._base_flux_w_m2 / (k * sokolov_mean_k),
            shrinks=ratio < 1 - 1e-9,
        )

    def areas(
        self,
        supply_approach_k: Sequence[float] | None = None,
        return_approach_k: Sequence[float] | None = None,
    ) -> Result:
        """The table of `heatmain exchanger`: `size` for each pair of approaches, 5 to 20 K by default."""
        pairs = list(
            product(supply_approach_k or _USUAL_APPROACHES_K, return_approach_k or _USUAL_APPROACHES_K)
        )
        # A pair that the user asked for is refused; one of our own grid is only left out.
        is_asked = supply_approach_k and return_approach_k
        kept = [pair for pair in pairs if is_asked or min(pair) <= 0 or self.is_possible(*pair)] or pairs
        rows = [asdict(self.size(*pair)) for pair in kept]
        limits = ", ".join(f"{self.shrinks_above_k(k):.1f} K at {k:g} K" for k in _USUAL_APPROACHES_K)
        notes = [
            f"Ratios are to the exchanger with {BASE_APPROACH_K:g} K at both ends. The area is smaller above "
            f"this supply approach, at each return approach: {limits}.",
            *[
                f"Left out, as the network water would not cool: {a:g} K with {b:g} K."
                for a, b in pairs
                if (a, b) not in kept
            ],
            *self.plates.warnings,
        ]
        return Result(rows, notes)

    def area_ratio(self, supply_approach_k: float, return_approach_k: float) -> float:
        """The exact F/F_0 = (k_0/k) 10/LMTD, whether or not a flow can give these approaches."""
        k = self.plates.k_w_m2k(self._network_c(supply_approach_k, return_approach_k), self.building_c)
        return self._base_flux_w_m2 / (k * float(log_mean(supply_approach_k, return_approach_k)))

    def shrinks_above_k(self, return_approach_k: float) -> float:
        """The supply approach above which the exchanger is possible and smaller than the base one."""
        require("return_approach_k", return_approach_k, 1, 50)
        low, high = 0.0, _WIDEST_APPROACH_K
        for _ in range(25):
            middle = (low + high) / 2
            shrinks = (
                self.is_possible(middle, return_approach_k) and self.size(middle, return_approach_k).shrinks
            )
            low, high = (low, middle) if shrinks else (middle, high)
        return high

    @cached_property
    def _base_flux_w_m2(self) -> float:
        network_c = self._network_c(BASE_APPROACH_K, BASE_APPROACH_K)
        return BASE_APPROACH_K * self.plates.k_w_m2k(network_c, self.building_c)

    def _network_c(self, supply_approach_k: float, return_approach_k: float) -> tuple[float, float]:
        return self.building_c[1] + supply_approach_k, self.building_c[0] + return_approach_k
