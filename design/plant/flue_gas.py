"""The flue gas of natural gas, taken as methane burnt in dry air."""

from dataclasses import dataclass

from heatmain.design.core.require import require
from heatmain.design.core.units import ZERO_CELSIUS_K

_NET_HEATING_VALUE_J_MOL = 802.3e3
_NITROGEN_PER_OXYGEN = 79 / 21
_ATMOSPHERE_PA = 101325.0


@dataclass(frozen=True)
class FlueGas:
    """Of CH4 + 2 O2 -> CO2 + 2 H2O. `excess_air` is the air supplied over the air needed, from 1 to 4."""

    excess_air: float = 1.2

    def __post_init__(self) -> None:
        require("excess_air", self.excess_air, 1, 4)

    @property
    def _moles(self) -> dict[str, float]:
        oxygen = 2 * self.excess_air
        return {"CO2": 1, "Water": 2, "Oxygen": oxygen - 2, "Nitrogen": _NITROGEN_PER_OXYGEN * oxygen}

    @property
    def dew_point_c(self) -> float:
        """Where the gas's water vapour saturates, at one atmosphere."""
        from CoolProp.CoolProp import PropsSI

        vapour_pa = _ATMOSPHERE_PA * self._moles["Water"] / sum(self._moles.values())
        return float(PropsSI("T", "P", vapour_pa, "Q", 1, "Water")) - ZERO_CELSIUS_K

    def share_of_fuel(self, from_c: float, to_c: float) -> float:
        """The heat given up in cooling without condensing, over the fuel's net heating value.

        share = sum(n c_p) (from_c - to_c)/802.3 kJ, with n moles of each gas to a mole of methane.
        """
        from CoolProp.CoolProp import PropsSI

        mean_k = (from_c + to_c) / 2 + ZERO_CELSIUS_K
        j_k = sum(n * PropsSI("Cp0molar", "T", mean_k, "P", 1.0, gas) for gas, n in self._moles.items())
        return float(j_k * (from_c - to_c) / _NET_HEATING_VALUE_J_MOL)
