"""Dry air at one atmosphere, by Sutherland's laws: within 0.5 % of CoolProp from -40 to 150 °C."""

from heatmain.design.core.units import ZERO_CELSIUS_K, Floats

HEAT_CAPACITY_J_KGK = 1007.0
_PRESSURE_OVER_GAS_CONSTANT = 101325 / 287.05

# Each law is a value at 0 °C and Sutherland's constant S, fitted to CoolProp.
_VISCOSITY_AT_0_C_PA_S, _VISCOSITY_CONSTANT_K = 1.722e-5, 117.0
_CONDUCTIVITY_AT_0_C_W_MK, _CONDUCTIVITY_CONSTANT_K = 0.02436, 165.0


def density_kg_m3(t_c: Floats) -> Floats:
    return _PRESSURE_OVER_GAS_CONSTANT / (t_c + ZERO_CELSIUS_K)


def viscosity_pa_s(t_c: Floats) -> Floats:
    return _VISCOSITY_AT_0_C_PA_S * _sutherland(t_c, _VISCOSITY_CONSTANT_K)


def conductivity_w_mk(t_c: Floats) -> Floats:
    return _CONDUCTIVITY_AT_0_C_W_MK * _sutherland(t_c, _CONDUCTIVITY_CONSTANT_K)


def expansion_per_k(t_c: Floats) -> Floats:
    return 1 / (t_c + ZERO_CELSIUS_K)


def _sutherland(t_c: Floats, constant_k: float) -> Floats:
    """(T/T_0)^1.5 (T_0 + S)/(T + S), with T_0 at 0 °C."""
    t_k = t_c + ZERO_CELSIUS_K
    ratio = t_k / ZERO_CELSIUS_K
    return ratio * ratio**0.5 * (ZERO_CELSIUS_K + constant_k) / (t_k + constant_k)  # a root is quick
