"""The brine in a collector's tubes: its film, its warming, its flow, its pressure drop and its pump."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, NamedTuple

from fluids.friction import Churchill_1977
from ht.conv_internal import laminar_Q_const, turbulent_Gnielinski

from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.units import ZERO_CELSIUS_K

RISE_K = 3.0
FROST_FREE_C = RISE_K / 2
"""The tubes' mean temperature at which their coldest end, the brine's inlet, is at 0 °C."""
FREEZING_MARGIN_K = 8.0  # the evaporator's wall is colder than the brine that leaves it
EVAPORATOR_KPA = 30.0  # with the headers and valves
PUMP_EFFICIENCY = 0.4  # from the wire to the brine
DIAMETER_OVER_WALL = 11.0  # polyethylene pressure pipe, SDR 11
_LAMINAR_RE, _TURBULENT_RE = 2300.0, 1e4
_COOLPROP_NAMES = {"ethylene": "MEG", "propylene": "MPG"}
_SHARES = tuple(percent / 100 for percent in range(10, 61, 5))
_LONGEST_RUN_M = 1e5
_ROUNDS = 4  # the film and the brine's temperature depend on each other only weakly


class FrozenBrineError(InputError):
    """The tubes are too cold for the glycol."""


class _Liquid(NamedTuple):
    density_kg_m3: float
    heat_capacity_j_kgk: float
    conductivity_w_mk: float
    viscosity_pa_s: float


@dataclass(frozen=True)
class BrineLoop:
    """A collector's brine at its greatest uptake. Each run of channel has its own feed."""

    glycol_share: float
    brine_in_c: float
    brine_out_c: float
    brine_kg_s: float  # in all runs together
    reynolds: float
    film_w_m2k: float
    resistance_mk_w: float  # from the surface of all tubes to their brine, in a metre of channel
    pressure_drop_kpa: float  # in the tubes
    pump_w: float
    pump_share: float  # the pump's electricity over the heat taken
    runs: int
    longest_run_m: float


@dataclass(frozen=True, kw_only=True)
class Brine:
    """Glycol and water, in tubes that are joined in pairs at the far end of a run."""

    glycol: Literal["ethylene", "propylene"] = "ethylene"
    """Propylene glycol is not poisonous, but more viscous."""
    glycol_share: float | None = None
    """By mass, 0.1 to 0.6. By default the least, in steps of 0.05, that does not freeze."""
    brine_rise_k: float = RISE_K
    """How much the brine warms from inlet to outlet, which sets its flow."""
    tube_wall_mm: float | None = None
    """By default an eleventh of the tube's diameter."""
    tube_conductivity_w_mk: float = 0.4
    """Polyethylene by default; steel has 45."""
    pressure_limit_kpa: float = 100.0
    """The greatest pressure drop in the tubes, which sets the longest run."""

    def __post_init__(self) -> None:
        if self.glycol not in _COOLPROP_NAMES:
            raise InputError(
                f"{self.glycol!r} is not known.", key="glycol", mend="Give ethylene or propylene."
            )
        if self.glycol_share is not None:
            require("glycol_share", self.glycol_share, _SHARES[0], _SHARES[-1])
        if self.tube_wall_mm is not None:
            require("tube_wall_mm", self.tube_wall_mm, 0, above=True)
        require("brine_rise_k", self.brine_rise_k, 0.5, 8)
        require("tube_conductivity_w_mk", self.tube_conductivity_w_mk, 0.05, 450)
        require("pressure_limit_kpa", self.pressure_limit_kpa, 5, 1000)

    @property
    def frost_free_c(self) -> float:
        """The tubes' mean temperature at which the inlet's surface is at 0 °C."""
        return self.brine_rise_k / 2

    def loop(
        self, tubes: int, od_mm: float, surface_c: float, uptake_w_m: float, length_m: float
    ) -> BrineLoop:
        """The brine that takes `uptake_w_m` from `length_m` of channel through tubes at `surface_c`.

        The brine goes out in one tube and back in the next, so each cross-section has the mean temperature.
        An odd count is rated as if it could be paired. With q a tube's uptake in W/m, L the run, and d and D
        the tube's bore and outer diameter:

            flow in a tube   m = 2 q L/(c rise)
            mean brine       t = surface - q [1/(pi Nu k) + ln(D/d)/(2 pi k_wall)]
            pressure drop    f (2 L/d) rho v²/2, with f by Churchill (1977) for a smooth tube

        Nu is 4.36 up to Re 2300, by Gnielinski (1976) from 10,000, and linear in Re between. The length is
        cut into the fewest equal runs that keep the pressure limit. Properties are CoolProp's.
        """
        require("length_m", length_m, 0, above=True)
        require("uptake_w_m", uptake_w_m, 0, above=True)
        wall_mm = self.tube_wall_mm or od_mm / DIAMETER_OVER_WALL
        require("tube_wall_mm", wall_mm, 0, 0.4 * od_mm)
        bore_m, tube_w_m = (od_mm - 2 * wall_mm) / 1000, uptake_w_m / tubes
        wall_mk_w = math.log(od_mm / 1000 / bore_m) / (2 * math.pi * self.tube_conductivity_w_mk)
        mean_c, share = surface_c, _SHARES[0]
        for _ in range(_ROUNDS):
            share = max(share, self._share_for(mean_c - self.brine_rise_k / 2))
            tube = _Tube(_liquid(self.glycol, share, mean_c), bore_m, tube_w_m, self.brine_rise_k)
            longest_m = tube.longest_run_m(1000 * self.pressure_limit_kpa)
            runs = math.ceil(length_m / longest_m)
            film_w_m2k = tube.film_w_m2k(length_m / runs)
            tube_mk_w = wall_mk_w + 1 / (math.pi * bore_m * film_w_m2k)
            mean_c = surface_c - tube_w_m * tube_mk_w
        drop_kpa, taken_w = tube.pressure_drop_pa(length_m / runs) / 1000, uptake_w_m * length_m
        flow_kg_s = taken_w / (tube.liquid.heat_capacity_j_kgk * self.brine_rise_k)
        pump_w = 1000 * (drop_kpa + EVAPORATOR_KPA) * flow_kg_s / tube.liquid.density_kg_m3 / PUMP_EFFICIENCY
        return BrineLoop(
            glycol_share=share,
            brine_in_c=mean_c - self.brine_rise_k / 2,
            brine_out_c=mean_c + self.brine_rise_k / 2,
            brine_kg_s=flow_kg_s,
            reynolds=tube.reynolds(length_m / runs),
            film_w_m2k=film_w_m2k,
            resistance_mk_w=tube_mk_w / tubes,
            pressure_drop_kpa=drop_kpa,
            pump_w=pump_w,
            pump_share=pump_w / taken_w,
            runs=runs,
            longest_run_m=longest_m,
        )

    def _share_for(self, inlet_c: float) -> float:
        for share in [self.glycol_share] if self.glycol_share else _SHARES:
            if _freezing_c(self.glycol, share) <= inlet_c - FREEZING_MARGIN_K:
                return share
        raise FrozenBrineError(
            f"Brine of {share:.0%} {self.glycol} glycol at {inlet_c:.0f} °C would freeze in the evaporator.",
            key="glycol_share",
            mend="Keep the tubes warmer" + (", or give more glycol." if share < _SHARES[-1] else "."),
        )


@dataclass(frozen=True)
class _Tube:
    """One tube out and back, whose flow grows with the run so that the brine's warming stays the same."""

    liquid: _Liquid
    bore_m: float
    uptake_w_m: float
    rise_k: float

    def mass_flux_kg_m2s(self, run_m: float) -> float:
        flow_kg_s = 2 * run_m * self.uptake_w_m / (self.liquid.heat_capacity_j_kgk * self.rise_k)
        return flow_kg_s / (math.pi * self.bore_m**2 / 4)

    def reynolds(self, run_m: float) -> float:
        return self.mass_flux_kg_m2s(run_m) * self.bore_m / self.liquid.viscosity_pa_s

    def pressure_drop_pa(self, run_m: float) -> float:
        dynamic_pa = self.mass_flux_kg_m2s(run_m) ** 2 / (2 * self.liquid.density_kg_m3)
        return Churchill_1977(self.reynolds(run_m), 0) * 2 * run_m / self.bore_m * dynamic_pa

    def longest_run_m(self, limit_pa: float) -> float:
        from scipy.optimize import brentq  # slow to import

        if self.pressure_drop_pa(_LONGEST_RUN_M) <= limit_pa:
            return _LONGEST_RUN_M
        return brentq(lambda run_m: self.pressure_drop_pa(run_m) - limit_pa, 0.01, _LONGEST_RUN_M, rtol=1e-6)

    def film_w_m2k(self, run_m: float) -> float:
        liquid, reynolds = self.liquid, self.reynolds(run_m)
        prandtl = liquid.viscosity_pa_s * liquid.heat_capacity_j_kgk / liquid.conductivity_w_mk
        turbulent_re = max(reynolds, _TURBULENT_RE)
        turbulent = turbulent_Gnielinski(turbulent_re, prandtl, Churchill_1977(turbulent_re, 0))
        weight = min(max((reynolds - _LAMINAR_RE) / (_TURBULENT_RE - _LAMINAR_RE), 0), 1)
        return (
            ((1 - weight) * laminar_Q_const() + weight * turbulent) * liquid.conductivity_w_mk / self.bore_m
        )


@cache
def _mixture(glycol: str, share: float) -> Any:
    import CoolProp  # takes a second, which only a collector should pay

    state = CoolProp.AbstractState("INCOMP", _COOLPROP_NAMES[glycol])
    state.set_mass_fractions([share])
    return state


@cache
def _freezing_c(glycol: str, share: float) -> float:
    import CoolProp

    return _mixture(glycol, share).keyed_output(CoolProp.iT_freeze) - ZERO_CELSIUS_K


def _liquid(glycol: str, share: float, t_c: float) -> _Liquid:
    import CoolProp

    state = _mixture(glycol, share)
    state.update(CoolProp.PT_INPUTS, 3e5, min(t_c + ZERO_CELSIUS_K, state.Tmax()))
    return _Liquid(state.rhomass(), state.cpmass(), state.conductivity(), state.viscosity())
