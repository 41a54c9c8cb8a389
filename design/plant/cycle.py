"""The states and steps from which the heat pump and the Rankine cycle are both built, on CoolProp."""

from typing import Any, NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.core.units import ZERO_CELSIUS_K

_BELOW_CRITICAL_K = 5.0
# CoolProp keeps an older equation's limit of 273 K for that of Akasaka and Lemmon (2019), which holds to 238.
_COLDEST_K = {("R1234ze(Z)", "Akasaka-JCED-2019"): 238.0}


class State(NamedTuple):
    t_c: float
    pressure_pa: float
    enthalpy_j_kg: float
    entropy_j_kgk: float


class WorkingFluid:
    """A pure fluid below its critical point."""

    def __init__(self, name: str) -> None:
        import CoolProp

        try:
            self._state = CoolProp.AbstractState("HEOS", name)
            equation = self._state.name(), self._state.fluid_param_string("BibTeX-EOS")
            self.hottest_c = self._state.T_critical() - ZERO_CELSIUS_K - _BELOW_CRITICAL_K
        except ValueError as error:
            mend = "Use CoolProp's name of a pure fluid, such as R134a, R290, R717 or R600."
            raise InputError(f"{name!r} is not a known fluid.", key="fluid", mend=mend) from error
        self.name, self._inputs = name, CoolProp
        self.coldest_c = _COLDEST_K.get(equation, self._state.Tmin()) - ZERO_CELSIUS_K

    def vapour(self, saturation_c: float, superheat_k: float = 0.0) -> State:
        return self._off_saturation(saturation_c, 1, superheat_k, self._inputs.iphase_gas)

    def liquid(self, saturation_c: float, subcooling_k: float = 0.0) -> State:
        return self._off_saturation(saturation_c, 0, -subcooling_k, self._inputs.iphase_liquid)

    def at_enthalpy(self, pressure_pa: float, enthalpy_j_kg: float) -> State:
        return self._update(self._inputs.HmassP_INPUTS, enthalpy_j_kg, pressure_pa)

    def through_machine(self, inlet: State, pressure_pa: float, efficiency: float) -> State:
        """The outlet of an adiabatic compressor, pump or turbine of this isentropic efficiency."""
        ideal = self._update(self._inputs.PSmass_INPUTS, pressure_pa, inlet.entropy_j_kgk)
        rise = ideal.enthalpy_j_kg - inlet.enthalpy_j_kg
        return self.at_enthalpy(
            pressure_pa, inlet.enthalpy_j_kg + (rise / efficiency if rise > 0 else rise * efficiency)
        )

    def _off_saturation(self, saturation_c: float, quality: int, offset_k: float, phase: Any) -> State:
        if not self.coldest_c <= saturation_c <= self.hottest_c:
            raise InputError(
                f"{self.name} can't boil or condense at {saturation_c:g} °C in a subcritical cycle.",
                mend=f"Keep within {self.coldest_c:.0f} to {self.hottest_c:.0f} °C, or choose another fluid.",
            )
        saturated = self._update(self._inputs.QT_INPUTS, quality, saturation_c + ZERO_CELSIUS_K)
        if offset_k == 0:
            return saturated
        self._state.specify_phase(phase)  # close to saturation CoolProp can't tell the phase itself
        try:
            t_k = saturation_c + offset_k + ZERO_CELSIUS_K
            return self._update(self._inputs.PT_INPUTS, saturated.pressure_pa, t_k)
        finally:
            self._state.unspecify_phase()

    def _update(self, pair: Any, first: float, second: float) -> State:
        state = self._state
        try:
            state.update(pair, first, second)
        except ValueError as error:
            mend = "Bring the cycle's temperatures closer together, or choose another fluid."
            raise InputError(f"The cycle leaves the range of {self.name}'s properties.", mend=mend) from error
        return State(state.T() - ZERO_CELSIUS_K, state.p(), state.hmass(), state.smass())
