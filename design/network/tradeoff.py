"""A cooler network loses less in the channel, but needs larger exchangers and more water."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.climate.curve import Curve, WaterTemperatures
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.network.inventory import Inventory
from heatmain.design.plant.buildings import Building
from heatmain.design.plant.exchanger import log_mean, mean_difference_k
from heatmain.design.plant.heating import HeatingArea, HeatingExchanger
from heatmain.design.plant.plates import WATER_J_KGK, Plates

_USUAL_SUPPLIES_C = (150, 130, 115, 105, 95, 85, 80, 75, 70)
_LEAST_APPROACH_K = 3.0
_TAP_WATER_C = (5.0, 55.0)
_HEATER_RETURN_C = 30.0


@dataclass(frozen=True, kw_only=True)
class IndirectCurve(Curve):
    """A network that heats `radiators`, insulated to `building_mu`, through an exchanger.

    With constant k F the log-mean difference is in proportion to the load, and above the floor so are both
    approaches. On the floor the network's flow is throttled, and its return comes closer to the building's.
    """

    radiators: Curve
    building_mu: float

    def at_load(self, load: ArrayLike, mu: float = 1.0) -> WaterTemperatures:
        now = self.radiators.at_load(load, mu * self.building_mu)
        design, share = self.radiators.at_load(1.0, self.building_mu), mu * np.asarray(load, float)
        hot_end_k, cold_end_k = self.supply_c - design.mixed_c, self.return_c - design.return_c
        supply_c = np.maximum(now.mixed_c + hot_end_k * share, self.floor_c or 0.0)
        mean_k = log_mean(hot_end_k, cold_end_k) * share
        return_c = now.return_c + _other_end_k(supply_c - now.mixed_c, mean_k, cold_end_k * share)
        return WaterTemperatures(supply_c, now.mixed_c, return_c)


def _other_end_k(one_end_k: Floats, mean_k: Floats, at_most_k: Floats) -> Floats:
    """The end difference that gives this log-mean together with the known one."""
    least_k = 1e-12
    low, high = np.full_like(at_most_k, least_k), at_most_k + least_k
    for _ in range(45):
        middle = (low + high) / 2
        is_short = log_mean(one_end_k + least_k, middle) < mean_k
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return high


@dataclass(frozen=True)
class CurveOutcome:
    """Savings and additions are counted from the first curve. The flow is the design flow for heating.

    `floor_share` is the part of the season in which the supply rests on its floor, and can't fall further.
    """

    curve: str
    supply_c: float
    return_c: float
    floor_share: float
    loss_mwh: float
    heating_area_m2: float
    hot_water_area_m2: float
    flow_kg_s: float
    saved_mwh: float
    added_area_m2: float
    saved_mwh_per_m2: float | None


@dataclass(frozen=True)
class District:
    """A network and its buildings, each behind a heating exchanger and a parallel hot-water heater.

    It answers a question that Aleksakhin et al. leave open: what a cooler curve saves, and what it costs.
    """

    inventory: Inventory
    buildings: Sequence[Building]
    radiators: Curve = field(default_factory=lambda: Curve(95.0, 70.0))
    floor_c: float = 70.0
    climate: Climate = KRYVYI_RIH
    plates: Plates = field(default_factory=Plates)
    coefficients: Coefficients = None

    def __post_init__(self) -> None:
        require("floor_c", self.floor_c, 0, 150)
        if not self._heated:
            raise InputError("No building has a heating load.", key="heating_mw", mend="Give at least one.")

    def usual_curves(self, return_approach_k: float = 5.0) -> list[tuple[float, float]]:
        """The usual supplies that still heat every building, over one return, rounded up to a degree."""
        require("return_approach_k", return_approach_k, 0, 30, above=True)
        needed = self.radiators.at_load(1.0, self._worst_mu)
        return_c = float(math.ceil(needed.return_c + return_approach_k - 1e-9))
        lowest_c = max(float(needed.mixed_c), return_c) + _LEAST_APPROACH_K
        return [(float(t), return_c) for t in _USUAL_SUPPLIES_C if t >= max(lowest_c, self.floor_c)]

    def compare(self, curves: Sequence[tuple[float, float]] | None = None) -> list[CurveOutcome]:
        """Each design pair (supply, return): the season's loss and the exchangers that it needs.

        The area in m² is the sum of mu Q/(k LMTD) over the buildings. The loss in MWh is that of the
        calibrated channel method, without supports. Pumping and the summer's loss are not counted.
        """
        curves = self.usual_curves() if curves is None else curves
        if not curves:
            raise InputError("No curve is left to compare.", key="curve", mend="Name some, as in 150/80.")
        outcomes: list[CurveOutcome] = []
        for supply_c, return_c in curves:
            outcomes.append(self._outcome(supply_c, return_c, outcomes[0] if outcomes else None))
        return outcomes

    @property
    def hot_water_flow_kg_s(self) -> float:
        """Through the hot-water heaters at their peak load, on the floor: the same for every curve."""
        duty_w = 1e6 * sum(building.hot_water_mw for building in self.buildings)
        return duty_w / (WATER_J_KGK * (self.floor_c - _HEATER_RETURN_C)) if duty_w else 0.0

    def curve(self, supply_c: float, return_c: float) -> IndirectCurve:
        """The network's temperatures through the season, which the least insulated building sets."""
        return IndirectCurve(
            supply_c,
            return_c,
            mixed_c=supply_c,
            indoor_c=self.radiators.indoor_c,
            design_outdoor_c=self.radiators.design_outdoor_c,
            floor_c=self.floor_c,
            radiators=self.radiators,
            building_mu=self._worst_mu,
        )

    @property
    def _heated(self) -> list[Building]:
        return [building for building in self.buildings if building.heating_mw > 0]

    @property
    def _worst_mu(self) -> float:
        return max(building.mu for building in self._heated)

    def _outcome(self, supply_c: float, return_c: float, first: CurveOutcome | None) -> CurveOutcome:
        name = f"{supply_c:g}/{return_c:g}"
        if supply_c < self.floor_c:
            mend = f"Lower floor_c from {self.floor_c:g} °C, or leave the curve out."
            raise InputError("Its supply is below the floor.", key=name, mend=mend)
        sized = [self._exchanger(building, name, supply_c, return_c) for building in self._heated]
        area_m2 = sum(exchanger.area_m2 for exchanger in sized)
        curve = self.curve(supply_c, return_c)
        loss = self.inventory.seasonal_loss(curve, self.climate, coefficients=self.coefficients)
        loss_mwh = float(loss.mwh.sum())
        is_on_floor = curve.at_outdoor(self.climate.outdoor_c).supply_c <= self.floor_c
        saved_mwh, added_m2 = (
            (first.loss_mwh - loss_mwh, area_m2 - first.heating_area_m2) if first else (0.0, 0.0)
        )
        return CurveOutcome(
            curve=name,
            supply_c=supply_c,
            return_c=return_c,
            floor_share=float(np.average(is_on_floor, weights=self.climate.hours)),
            loss_mwh=loss_mwh,
            heating_area_m2=area_m2,
            hot_water_area_m2=self._hot_water_area_m2(),
            flow_kg_s=sum(exchanger.network_flow_kg_s for exchanger in sized),
            saved_mwh=saved_mwh,
            added_area_m2=added_m2,
            saved_mwh_per_m2=saved_mwh / added_m2 if added_m2 else None,
        )

    def _exchanger(self, building: Building, curve: str, supply_c: float, return_c: float) -> HeatingArea:
        exchanger = HeatingExchanger(1e3 * building.heating_mw, building.mu, self.radiators, self.plates)
        enters_c, leaves_c = exchanger.building_c
        try:
            return exchanger.size(supply_c - leaves_c, return_c - enters_c)
        except InputError as error:
            mend = f"The network must run above the building's own {leaves_c:.1f}/{enters_c:.1f} °C."
            raise InputError(error.problem, key=f"{curve}, {building.name}", mend=mend) from None

    def _hot_water_area_m2(self) -> float:
        """Sized at the floor, so the same for every curve."""
        duty_w = 1e6 * sum(building.hot_water_mw for building in self.buildings)
        if duty_w == 0:
            return 0.0
        network_c = (self.floor_c, _HEATER_RETURN_C)
        mean_k = mean_difference_k(network_c, _TAP_WATER_C, name="floor_c, hot-water heater")
        return duty_w / (self.plates.k_w_m2k(network_c, _TAP_WATER_C) * mean_k)
