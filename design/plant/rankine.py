"""An organic Rankine cycle driven by a stream of hot water or flue gas."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.plant.cycle import State, WorkingFluid

_LEAST_SPAN_K = 5.0
_PREHEATER_POINTS = 12
_SCAN_PASSES, _SCAN_POINTS = 4, 13


class RankineCycle(NamedTuple):
    """Net electricity, heat taken in and heat rejected per kilogram of fluid, and the four states."""

    evaporating_c: float
    electricity_j_kg: float
    heat_j_kg: float
    rejected_j_kg: float
    condensate: State
    feed: State
    live: State
    exhaust: State

    @property
    def efficiency(self) -> float:
        return self.electricity_j_kg / self.heat_j_kg


@dataclass(frozen=True)
class HeatSource:
    """A stream of constant heat capacity that gives `heat_kw` by cooling from `inlet_c` to `lowest_c`.

    Both temperatures are from 0 to 250 °C.
    """

    heat_kw: float
    inlet_c: float
    lowest_c: float

    def __post_init__(self) -> None:
        require("heat_kw", self.heat_kw, 0, above=True)
        require("inlet_c", self.inlet_c, 0, 250)
        require("lowest_c", self.lowest_c, 0, 250)
        if self.lowest_c >= self.inlet_c:
            problem = f"A stream at {self.inlet_c:g} °C gives no heat by cooling to {self.lowest_c:g} °C."
            raise InputError(problem, key="lowest_c", mend="Give an outlet limit below the inlet.")

    @property
    def capacity_kw_k(self) -> float:
        return self.heat_kw / (self.inlet_c - self.lowest_c)


class RankinePlant(NamedTuple):
    """A cycle on a source: the fluid's flow, the net power, the heat taken in and the heat rejected."""

    cycle: RankineCycle
    flow_kg_s: float
    power_kw: float
    heat_kw: float
    rejected_kw: float
    source_out_c: float


@dataclass(frozen=True)
class Rankine:
    """Pump, boiler, turbine and condenser, with no recuperator and no pressure losses.

        h2 = h1 + (h2s - h1)/pump_efficiency;   h4 = h3 - turbine_efficiency (h3 - h4s)
        electricity = drive_efficiency (h3 - h4) - (h2 - h1)/drive_efficiency

    Enthalpies h are in J/kg, numbered from the pump's inlet, with s for an isentropic outlet. The fluid, by
    its CoolProp name, stays 5 K below its critical point. The channel thesis proposes the cycle in words; the
    equations are the textbook ones, and the default efficiencies are assumed.
    """

    condensing_c: float = 30.0
    fluid: str = "R600"
    pinch_k: float = 10.0
    superheat_k: float = 0.0
    turbine_efficiency: float = 0.75
    pump_efficiency: float = 0.65
    drive_efficiency: float = 0.95

    def __post_init__(self) -> None:
        require("condensing_c", self.condensing_c, -20, 140)
        require("pinch_k", self.pinch_k, 0, 60, above=True)
        require("superheat_k", self.superheat_k, 0, 60)
        for key in ("turbine_efficiency", "pump_efficiency", "drive_efficiency"):
            require(key, getattr(self, key), 0.3, 1)

    def cycle(self, evaporating_c: float) -> RankineCycle:
        """A kilogram of fluid that boils at `evaporating_c`, at least 5 K above its condensing."""
        return self._cycle(WorkingFluid(self.fluid), evaporating_c)

    def on(self, source: HeatSource, evaporating_c: float | None = None) -> RankinePlant:
        """The plant on this source: at the given evaporating temperature, or at that of most power.

        The flow is the largest that keeps the source `pinch_k` above the fluid, and above its `lowest_c`.
        """
        fluid = WorkingFluid(self.fluid)
        lowest = self.condensing_c + _LEAST_SPAN_K
        highest = source.inlet_c - self.pinch_k - self.superheat_k
        if (lowest if evaporating_c is None else evaporating_c) >= highest:
            raise InputError(
                f"Temperature cross: a source at {source.inlet_c:g} °C boils {self.fluid} only below "
                f"{highest:g} °C, and it condenses at {self.condensing_c:g} °C.",
                mend="Use a hotter source, or lower the pinch or the cycle's temperatures.",
            )
        if evaporating_c is None:
            evaporating_c = self._best_evaporating_c(fluid, source, lowest, min(highest, fluid.hottest_c))
        plant = self._plant(fluid, source, evaporating_c)
        if plant.power_kw <= 0:
            raise InputError("The pump would use more than the turbine gives.", mend="Use a hotter source.")
        return plant

    def _best_evaporating_c(self, fluid: WorkingFluid, source: HeatSource, low: float, high: float) -> float:
        # Near the critical point the power can have two peaks, so each pass scans its whole interval.
        for _ in range(_SCAN_PASSES):
            trials = np.linspace(low, high, _SCAN_POINTS)
            best = int(np.argmax([self._plant(fluid, source, float(t)).power_kw for t in trials]))
            low, high = trials[max(best - 1, 0)], trials[min(best + 1, _SCAN_POINTS - 1)]
        return float(trials[best])

    def _cycle(self, fluid: WorkingFluid, evaporating_c: float) -> RankineCycle:
        require("evaporating_c", evaporating_c, self.condensing_c + _LEAST_SPAN_K)
        condensate = fluid.liquid(self.condensing_c)
        live = fluid.vapour(evaporating_c, self.superheat_k)
        feed = fluid.through_machine(condensate, live.pressure_pa, self.pump_efficiency)
        exhaust = fluid.through_machine(live, condensate.pressure_pa, self.turbine_efficiency)
        h1, h2, h3, h4 = (state.enthalpy_j_kg for state in (condensate, feed, live, exhaust))
        electricity = (h3 - h4) * self.drive_efficiency - (h2 - h1) / self.drive_efficiency
        return RankineCycle(evaporating_c, electricity, h3 - h2, h4 - h1, condensate, feed, live, exhaust)

    def _plant(self, fluid: WorkingFluid, source: HeatSource, evaporating_c: float) -> RankinePlant:
        """The largest flow that keeps the pinch all along the preheater and the source above its limit."""
        cycle = self._cycle(fluid, evaporating_c)
        live, bubble = cycle.live, fluid.liquid(evaporating_c)
        subcoolings = np.linspace(0, bubble.t_c - cycle.feed.t_c, _PREHEATER_POINTS)
        flow_kg_s = 1e3 * source.heat_kw / cycle.heat_j_kg
        for state in (fluid.liquid(evaporating_c, subcooling) for subcooling in subcoolings):
            available_w = 1e3 * source.capacity_kw_k * (source.inlet_c - state.t_c - self.pinch_k)
            flow_kg_s = min(flow_kg_s, available_w / (live.enthalpy_j_kg - state.enthalpy_j_kg))
        power, heat, rejected = (
            flow_kg_s * j_kg / 1e3 for j_kg in (cycle.electricity_j_kg, cycle.heat_j_kg, cycle.rejected_j_kg)
        )
        return RankinePlant(
            cycle, flow_kg_s, power, heat, rejected, source.inlet_c - heat / source.capacity_kw_k
        )
