"""A one-stage vapour-compression heat pump."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike, NDArray

from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.plant.cycle import State, WorkingFluid

COLDEST_EVAPORATING_C = -50.0
LEAST_LIFT_K = 10.0


class HeatPumpCycle(NamedTuple):
    """The heat delivered per unit of electricity, and the states round the compressor and the valve."""

    cop: float
    suction: State
    discharge: State
    condensate: State


@dataclass(frozen=True)
class HeatPump:
    """A one-stage vapour-compression heat pump, with enthalpies h in J/kg from CoolProp.

        h_discharge = h_suction + (h_isentropic - h_suction)/isentropic_efficiency
        COP = drive_efficiency (h_discharge - h_condensate)/(h_discharge - h_suction)

    It evaporates `approach_k` below its source, no colder than -50 °C, and at least 10 K below
    `condensing_c`. The drive's loss does not reach the water. The cycle is the textbook one, and the defaults
    are assumed.
    """

    condensing_c: float = 65.0
    fluid: str = "R134a"
    approach_k: float = 5.0
    superheat_k: float = 3.0
    subcooling_k: float = 3.0
    isentropic_efficiency: float = 0.7
    drive_efficiency: float = 0.95

    def __post_init__(self) -> None:
        require("condensing_c", self.condensing_c, 10, 160)
        require("approach_k", self.approach_k, 0, 30)
        require("superheat_k", self.superheat_k, 0, self.approach_k)
        require("subcooling_k", self.subcooling_k, 0, 30)
        require("isentropic_efficiency", self.isentropic_efficiency, 0.3, 1)
        require("drive_efficiency", self.drive_efficiency, 0.3, 1)

    @property
    def coldest_source_c(self) -> float:
        return COLDEST_EVAPORATING_C + self.approach_k

    def works_from(self, source_c: ArrayLike) -> NDArray[np.bool_]:
        """Whether its fluid can evaporate below each source."""
        return np.asarray(source_c, float) - self.approach_k >= _electric_share(self).domain[0]

    def evaporating_c(self, source_c: ArrayLike) -> Floats:
        """A warm source is throttled to the least lift at which a compressor and its valve still work."""
        source = np.asarray(source_c, float)
        if not np.all((source >= self.coldest_source_c) & (source <= 200)):
            mend = f"Keep the source within {self.coldest_source_c:g} to 200 °C."
            raise InputError("The heat pump can't work from this temperature.", key="source_c", mend=mend)
        return np.minimum(source - self.approach_k, self.condensing_c - LEAST_LIFT_K)

    def cycle(self, source_c: float) -> HeatPumpCycle:
        """COP = drive efficiency x (h_discharge - h_condensate)/(h_discharge - h_suction), from CoolProp."""
        return self._cycle(WorkingFluid(self.fluid), float(self.evaporating_c(source_c)))

    def cop(self, source_c: ArrayLike) -> Floats:
        """`cycle(...).cop` for any number of sources at once, interpolated to one part in 10,000."""
        evaporating_c, share = self.evaporating_c(source_c), _electric_share(self)
        if np.any(evaporating_c < share.domain[0]):
            raise InputError(
                f"{self.fluid} can't evaporate {self.approach_k:g} K below a source at "
                f"{np.min(np.asarray(source_c, float)):.1f} °C.",
                key="fluid",
                mend=f"Keep the source above {share.domain[0] + self.approach_k:.1f} °C, or use another.",
            )
        return 1 / share(evaporating_c)

    def electricity_w(self, source_c: ArrayLike, source_heat_w: ArrayLike) -> Floats:
        """The electricity that takes this heat from the source: Q/(COP - drive efficiency).

        `cop` times as much is delivered.
        """
        return np.asarray(source_heat_w, float) / (self.cop(source_c) - self.drive_efficiency)

    def _cycle(self, fluid: WorkingFluid, evaporating_c: float) -> HeatPumpCycle:
        suction = fluid.vapour(evaporating_c, self.superheat_k)
        condensate = fluid.liquid(self.condensing_c, self.subcooling_k)
        discharge = fluid.through_machine(suction, condensate.pressure_pa, self.isentropic_efficiency)
        heat = discharge.enthalpy_j_kg - condensate.enthalpy_j_kg
        work = discharge.enthalpy_j_kg - suction.enthalpy_j_kg
        return HeatPumpCycle(self.drive_efficiency * heat / work, suction, discharge, condensate)


@lru_cache(maxsize=64)
def _electric_share(pump: HeatPump) -> Chebyshev:
    """1/COP against the evaporating temperature, which unlike the COP is nearly a straight line."""
    fluid = WorkingFluid(pump.fluid)
    shares = np.vectorize(lambda evaporating_c: 1 / pump._cycle(fluid, evaporating_c).cop)
    coldest_c = max(COLDEST_EVAPORATING_C, fluid.coldest_c)  # some fluids' properties end above ours
    return Chebyshev.interpolate(shares, 12, domain=[coldest_c, pump.condensing_c - LEAST_LIFT_K])
