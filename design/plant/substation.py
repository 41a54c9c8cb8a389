"""A building's hot-water heaters, in one parallel stage or two mixed stages, sized at the break point."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.plant.buildings import Building
from heatmain.design.plant.exchanger import mean_difference_k
from heatmain.design.plant.plates import WATER_J_KGK, Plates

type Scheme = Literal["parallel", "two_stage", "none"]


@dataclass(frozen=True)
class SubstationRules:
    """The network, which insulation does not change, and the temperatures that the heaters are sized for.

    `break_load` is by default the curve's own; `heater_return_c`, the water leaving the parallel heater or
    the second stage, is by default the heating return. The heating flow is the one that carries the load
    at the break point, or the one at the design point.
    """

    curve: Curve = field(default_factory=lambda: Curve(floor_c=70.0))
    first_stage_c: float = 20.0
    cold_c: float = 5.0
    hot_c: float = 55.0
    break_load: float | None = None
    heater_return_c: float | None = None
    heating_flow: Literal["break", "design"] = "break"
    plates: Plates = field(default_factory=Plates)

    def __post_init__(self) -> None:
        require("cold_c", self.cold_c, 0, 40)
        require("hot_c", self.hot_c, self.cold_c, 95, above=True)
        if not self.cold_c < self.first_stage_c < self.hot_c:
            mend = f"Keep it between the cold water's {self.cold_c:g} and the hot water's {self.hot_c:g} °C."
            raise InputError(
                f"{self.first_stage_c:g} °C leaves a stage no duty.", key="first_stage_c", mend=mend
            )
        if self.heating_flow not in ("break", "design"):
            raise InputError(
                f"{self.heating_flow!r} is unknown.", key="heating_flow", mend="Use break or design."
            )
        if self.heater_return_c is not None:
            require("heater_return_c", self.heater_return_c, 0, self.supply_c - 1)
        require("break_load", self.load, 0, 1, above=True)

    @cached_property
    def load(self) -> float:
        load = self.curve.break_load() if self.break_load is None else self.break_load
        if load is None:
            raise InputError(
                "The curve has no break point.", key="floor_c", mend="Give a floor: 70 or 60 °C."
            )
        return load

    @cached_property
    def supply_c(self) -> float:
        return float(self.curve.at_load(self.load).supply_c)


@dataclass(frozen=True)
class Substation:
    """Flows and returns are the whole substation's, heating included; ratios are two-stage over parallel."""

    building: str
    mu: float
    gamma_before: float | None
    gamma: float | None
    scheme_before: Scheme
    scheme: Scheme
    heating_kw: float
    heating_flow_kg_s: float
    heating_return_c: float
    design_flow_ratio: float
    hot_water_kw: float
    first_stage_kw: float
    second_stage_kw: float
    parallel_flow_kg_s: float
    two_stage_flow_kg_s: float
    flow_saving: float
    parallel_return_c: float
    two_stage_return_c: float
    k_w_m2k: float
    parallel_area_m2: float
    first_stage_area_m2: float
    second_stage_area_m2: float
    two_stage_area_m2: float
    area_ratio: float | None


@dataclass(frozen=True)
class _Stream:
    """Network water, by its capacity W = c G."""

    w_k: float
    t_c: float

    def joined(self, other: "_Stream") -> "_Stream":
        w_k = self.w_k + other.w_k
        return _Stream(w_k, (self.w_k * self.t_c + other.w_k * other.t_c) / w_k)

    def less(self, duty_w: float) -> "_Stream":
        return replace(self, t_c=self.t_c - duty_w / self.w_k)


def hot_water_scheme(hot_water_mw: float, heating_mw: float) -> Scheme:
    """One parallel stage where hot water is the larger load, and otherwise two mixed stages.

    The rule is that of the two-stage article, for the peak hot-water load and the design heating load.
    """
    if hot_water_mw == 0:
        return "none"
    return "parallel" if hot_water_mw > heating_mw * (1 + 1e-9) else "two_stage"


def design_flow_ratio(curve: Curve, mu: float, approach_k: float = 0.0) -> float:
    """Network flow for heating after insulation over that before, at the design point of the same network.

    ratio = mu (T1 - T2 - approach)/(T1 - T2 after insulation - approach), by the two-stage article.
    `approach_k` is how far the network's return stays above the building's: 0 without an exchanger.
    """
    before_k = curve.supply_c - curve.return_c - approach_k
    if not (approach_k >= 0 and before_k > 0):
        mend = f"Keep it from 0 to below {curve.supply_c - curve.return_c:g} K."
        raise InputError("The network water would not cool.", key="approach_k", mend=mend)
    return mu * before_k / (curve.supply_c - float(curve.at_load(1, mu).return_c) - approach_k)


def size_substation(building: Building, rules: SubstationRules | None = None) -> Substation:
    """The flows and areas of both hot-water schemes, for the building as insulated.

        Q_1 = Q_water (t1 - t_cold)/(t_hot - t_cold);   Q_2 = Q_water - Q_1;   F = Q/(k LMTD)
        parallel:    G = G_heat + Q_water/(c (t_s - r))
        two stages:  G = G_heat + Q_2/(c (t_s - r)),   and the return is r - Q_1/(c G)

    In W, kg/s, °C and m², by the two-stage article. At the break point the network supplies t_s and the
    heating returns r. Tap water goes from t_cold to t_hot, and leaves the first stage at t1. Circulation loss
    and storage are left out. A temperature cross raises `InputError`.
    """
    try:
        return _size(building, rules or SubstationRules())
    except InputError as error:
        raise InputError(error.problem, key=f"{building.name}, {error.key}", mend=error.mend) from None


def _heating(building: Building, rules: SubstationRules) -> _Stream:
    load = rules.load if rules.heating_flow == "break" else 1.0
    drop_k = rules.curve.at_load(load).supply_c - rules.curve.at_load(load, building.mu).return_c
    w_k = 1e6 * building.mu * load * building.heating_mw / drop_k
    return _Stream(float(w_k), float(rules.curve.at_load(rules.load, building.mu).return_c))


def _size(building: Building, rules: SubstationRules) -> Substation:
    heating, duty_w = _heating(building, rules), 1e6 * building.hot_water_mw
    cold, middle, hot = rules.cold_c, rules.first_stage_c, rules.hot_c
    first_w = duty_w * (middle - cold) / (hot - cold)
    second_w = duty_w - first_w
    leaving_c = heating.t_c if rules.heater_return_c is None else rules.heater_return_c
    network_c, drop_k = (rules.supply_c, leaving_c), rules.supply_c - leaving_c
    parallel = heating.joined(_Stream(duty_w / drop_k, leaving_c))
    mixed = heating.joined(_Stream(second_w / drop_k, leaving_c))
    two_stage = mixed.less(first_w)
    k = rules.plates.k_w_m2k(network_c, (cold, hot))

    def area_m2(name: str, stage_w: float, hot_c: tuple[float, float], cold_c: tuple[float, float]) -> float:
        return stage_w / (k * mean_difference_k(hot_c, cold_c, name=name)) if stage_w else 0.0

    parallel_m2 = area_m2("parallel heater", duty_w, network_c, (cold, hot))
    first_m2 = area_m2("first stage", first_w, (mixed.t_c, two_stage.t_c), (cold, middle))
    second_m2 = area_m2("second stage", second_w, network_c, (middle, hot))
    gamma = building.hot_water_mw / building.heating_mw if building.heating_mw else None
    return Substation(
        building=building.name,
        mu=building.mu,
        gamma_before=gamma,
        gamma=None if gamma is None else gamma / building.mu,
        scheme_before=hot_water_scheme(building.hot_water_mw, building.heating_mw),
        scheme=hot_water_scheme(building.hot_water_mw, building.mu * building.heating_mw),
        heating_kw=1e3 * building.mu * rules.load * building.heating_mw,
        heating_flow_kg_s=heating.w_k / WATER_J_KGK,
        heating_return_c=heating.t_c,
        design_flow_ratio=design_flow_ratio(rules.curve, building.mu),
        hot_water_kw=duty_w / 1e3,
        first_stage_kw=first_w / 1e3,
        second_stage_kw=second_w / 1e3,
        parallel_flow_kg_s=parallel.w_k / WATER_J_KGK,
        two_stage_flow_kg_s=two_stage.w_k / WATER_J_KGK,
        flow_saving=1 - two_stage.w_k / parallel.w_k,
        parallel_return_c=parallel.t_c,
        two_stage_return_c=two_stage.t_c,
        k_w_m2k=k,
        parallel_area_m2=parallel_m2,
        first_stage_area_m2=first_m2,
        second_stage_area_m2=second_m2,
        two_stage_area_m2=first_m2 + second_m2,
        area_ratio=(first_m2 + second_m2) / parallel_m2 if duty_w else None,
    )
