"""Liquid water from 0 to 200 °C, by polynomials fitted to CoolProp at 6 bar (at saturation above 159 °C).

Outside that range each property keeps its value at the nearer end, so a solver's overshoot does no harm.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from heatmain.design.core.units import Floats

HOTTEST_C = 200.0
ATMOSPHERE_BAR = 1.01325

# The polynomials, in rising powers of t/100, are evaluated once: looking a value up is much faster.
_T_C = np.linspace(0.0, HOTTEST_C, 2001)
_X = _T_C / 100
_DENSITY_FIT = Polynomial([1000.126, 5.419954, -79.28188, 55.55299, -32.17171, 10.35619, -1.410019])
_CAPACITY_FIT = Polynomial([4215.511, -285.213, 778.9528, -1011.875, 747.8174, -269.8823, 39.08674])
_CONDUCTIVITY_FIT = Polynomial([0.5566862, 0.2387747, -0.1735581, 0.08080288, -0.03030777, 0.004966024])
_LOG_VISCOSITY_FIT = Polynomial([-6.327439, -3.405916, 3.005814, -2.464084, 1.411253, -0.4554784, 0.06112203])
_LOG_SATURATION_FIT = Polynomial([6.416037, 7.253419, -2.920504, 0.9814223, -0.2298756, 0.02634793])

_DENSITY, _CAPACITY, _CONDUCTIVITY = _DENSITY_FIT(_X), _CAPACITY_FIT(_X), _CONDUCTIVITY_FIT(_X)
_VISCOSITY = np.exp(_LOG_VISCOSITY_FIT(_X)) / _DENSITY
_EXPANSION = -_DENSITY_FIT.deriv()(_X) / (100 * _DENSITY)
_SATURATION_BAR = np.exp(_LOG_SATURATION_FIT(_X)) / 1e5 - ATMOSPHERE_BAR
_FAR_K = 1e4
_WIDE_T_C = np.concatenate([[-_FAR_K], _T_C, [HOTTEST_C + _FAR_K]])
_ENTHALPY = np.pad(100 * _CAPACITY_FIT.integ()(_X), 1, mode="edge")
_ENTHALPY[[0, -1]] += _FAR_K * _CAPACITY[[0, -1]] * [-1, 1]
_GAUSS = np.polynomial.legendre.leggauss(4)


def _look_up(table: Floats, given: float | None, t_c: ArrayLike) -> Floats:
    t_c = np.asarray(t_c, float)
    return np.interp(t_c, _T_C, table) if given is None else np.full(t_c.shape, float(given))


@dataclass(frozen=True)
class Fluid:
    """The water of all circuits. A property left at None follows the temperature."""

    density_kg_m3: float | None = None
    heat_capacity_j_kgk: float | None = None
    conductivity_w_mk: float | None = None
    viscosity_m2_s: float | None = None
    expansion_per_k: float | None = None

    def density(self, t_c: ArrayLike) -> Floats:
        """kg/m³."""
        return _look_up(_DENSITY, self.density_kg_m3, t_c)

    def heat_capacity(self, t_c: ArrayLike) -> Floats:
        """J/(kg K)."""
        return _look_up(_CAPACITY, self.heat_capacity_j_kgk, t_c)

    def conductivity(self, t_c: ArrayLike) -> Floats:
        """W/(m K)."""
        return _look_up(_CONDUCTIVITY, self.conductivity_w_mk, t_c)

    def viscosity(self, t_c: ArrayLike) -> Floats:
        """Kinematic, m²/s."""
        return _look_up(_VISCOSITY, self.viscosity_m2_s, t_c)

    def expansion(self, t_c: ArrayLike) -> Floats:
        """1/K. Negative below 4 °C."""
        return _look_up(_EXPANSION, self.expansion_per_k, t_c)

    def prandtl(self, t_c: ArrayLike) -> Floats:
        return self.viscosity(t_c) * self.density(t_c) * self.heat_capacity(t_c) / self.conductivity(t_c)

    def enthalpy(self, t_c: ArrayLike) -> Floats:
        """J/kg above water at 0 °C and the same pressure: the integral of `heat_capacity`."""
        t_c, capacity = np.asarray(t_c, float), self.heat_capacity_j_kgk
        return np.interp(t_c, _WIDE_T_C, _ENTHALPY) if capacity is None else capacity * t_c

    def temperature(self, enthalpy_j_kg: ArrayLike) -> Floats:
        """°C. The inverse of `enthalpy`."""
        enthalpy, capacity = np.asarray(enthalpy_j_kg, float), self.heat_capacity_j_kgk
        return np.interp(enthalpy, _ENTHALPY, _WIDE_T_C) if capacity is None else enthalpy / capacity

    def mean_heat_capacity(self, from_c: ArrayLike, to_c: ArrayLike) -> Floats:
        """J/(kg K): the change of enthalpy over that of temperature, also where the two are equal."""
        nodes, weights = _GAUSS
        middle, half = np.add(from_c, to_c) / 2, np.subtract(to_c, from_c) / 2
        return self.heat_capacity(np.expand_dims(middle, -1) + np.multiply.outer(half, nodes)) @ weights / 2


WATER = Fluid()


def saturation_bar(t_c: ArrayLike) -> Floats:
    """The gauge pressure below which water of this temperature boils."""
    return _look_up(_SATURATION_BAR, None, t_c)
