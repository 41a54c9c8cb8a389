"""Radiation and free convection between two temperatures, as the resistance network needs them."""

from typing import Any, NamedTuple, Self

import numpy as np

from heatmain.design.channel.resistances.batch import ChannelBatch
from heatmain.design.core import air
from heatmain.design.core.units import GRAVITY_M_S2, STEFAN_BOLTZMANN_W_M2K4, ZERO_CELSIUS_K, Floats


class Air(NamedTuple):
    conductivity: Floats
    buoyancy: Floats  # Ra over dT L³

    @classmethod
    def at(cls, t_c: Floats, channels: ChannelBatch) -> Self:
        """Dry air at this temperature, but for the properties that the case fixes."""
        conductivity, viscosity = air.conductivity_w_mk(t_c), air.viscosity_pa_s(t_c)
        prandtl = _unless_fixed(viscosity * air.HEAT_CAPACITY_J_KGK / conductivity, channels.air_prandtl)
        kinematic = _unless_fixed(viscosity / air.density_kg_m3(t_c), channels.air_viscosity)
        expansion = _unless_fixed(air.expansion_per_k(t_c), channels.air_expansion)
        return cls(
            _unless_fixed(conductivity, channels.air_k), GRAVITY_M_S2 * expansion * prandtl / kinematic**2
        )

    def rayleigh(self, difference_k: Floats, length_m: Floats) -> Floats:
        return self.buoyancy * np.abs(difference_k) * (length_m * length_m * length_m)


def _unless_fixed(value: Floats, fixed: Floats) -> Floats:
    unset = np.isnan(fixed)
    return value if unset.all() else np.where(unset, value, fixed)


def fourth_root(value: Floats) -> Floats:
    return np.sqrt(np.sqrt(value))


def black_film(one_c: Floats, other_c: Floats) -> Floats:
    """sigma (T1⁴ - T2⁴)/(T1 - T2), in W/(m² K)."""
    one, other = one_c + ZERO_CELSIUS_K, other_c + ZERO_CELSIUS_K
    return STEFAN_BOLTZMANN_W_M2K4 * (one * one + other * other) * (one + other)


def grey_area(area: Floats, emissivity: Floats, view: Any = 1.0) -> Floats:
    """A/(1/emissivity - 1 + view): `view` is 1 for a body in a space, 0 for its shell, 1/2 in a gap."""
    return area / np.maximum(1 / emissivity - 1 + view, 1e-6)


def layer_nusselt(rayleigh: Floats) -> Floats:
    """A horizontal layer of air heated from below (Hollands et al., 1975)."""
    onset = 1 - 1708 / np.maximum(rayleigh, 1708)
    return 1 + 1.44 * onset + np.maximum(np.cbrt(rayleigh / 5830) - 1, 0)


def upright_nusselt(rayleigh: Floats) -> Floats:
    """An upright layer of air only conducts, until it starts to turn over (ElSherbiny et al., 1982)."""
    return np.maximum(1.0, 0.0605 * np.cbrt(rayleigh))
