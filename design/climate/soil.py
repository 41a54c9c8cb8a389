"""The soil through a year: its undisturbed temperature, and the heat that it stores round a warm pipe."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from heatmain.design.climate.year import DAYS, HARMONICS, Complexes, Year
from heatmain.design.core.units import Floats, Indices

SURFACE_FILM_W_M2K = 14.6  # EN 13941
SHALLOW_COVER_M = 0.7  # under this or less, Method 278 takes the air's temperature for the soil's
SHALLOW_COVER = (
    f"Shallow cover, of {SHALLOW_COVER_M:g} m or less: such soil follows the weather and may freeze, but it "
    "is held at one temperature here. The commands that take --year follow it."
)
_YEAR_RAD_S = 2 * np.pi / (DAYS * 86400)
_WEATHER_HARMONICS = 6  # as many as twelve monthly means determine
_NODES = np.unique(np.geomspace(1, HARMONICS, 12).round())  # the response is smooth between these harmonics


def is_shallow(cover_m: Floats | float) -> NDArray[np.bool_]:
    """Whether the soil over a duct's roof, or over a buried casing, is too thin for a steady temperature."""
    return np.asarray(cover_m) <= SHALLOW_COVER_M + 1e-9


def undisturbed_c(year: Year, depth_m: Floats, conductivity_w_mk: Floats, capacity_j_m3k: Floats) -> Floats:
    """The soil's mean temperature in each stage of the year, as stages x places.

    T = T_mean + sum of Re[A_n exp(i n w t - m z)/(1 + m k/h)],   m = sqrt(i n w C/k)

    A_n are the first six harmonics of the air's temperature, and h is the film on the ground. It is the wave
    of Kusuda and Achenbach (1965). It leaves out snow, sun and the heat of freezing, so it errs toward frost.
    """
    weather = (year.outdoor_c - year.mean_outdoor_c) @ year.spectrum(_WEATHER_HARMONICS)
    m = _decay_per_m(np.arange(1, _WEATHER_HARMONICS + 1), conductivity_w_mk, capacity_j_m3k)
    wave = weather[:, None] * np.exp(-m * depth_m) / (1 + m * conductivity_w_mk / SURFACE_FILM_W_M2K)
    swing = 2 * (year.stage_spectrum[:, :_WEATHER_HARMONICS].conj() @ wave).real
    return year.mean_outdoor_c + swing / year.stage_share[:, None]


@dataclass(frozen=True)
class Ground:
    """The soil round ducts, or round buried pipes. Each is taken as one cylinder."""

    depth_m: Floats  # of the axis
    cover_m: Floats
    radius_m: Floats
    conductivity_w_mk: Floats
    capacity_j_m3k: Floats
    resistance_mk_w: Floats  # the steady one, from the cylinder to a surface at the soil's temperature

    def temperature_c(self, year: Year, depth_m: Floats | None = None) -> Floats:
        """Stages x places, undisturbed. At the axis unless another depth is given."""
        depth_m = self.depth_m if depth_m is None else depth_m
        return undisturbed_c(year, depth_m, self.conductivity_w_mk, self.capacity_j_m3k)

    def memory_k(self, year: Year, steady_w_m: Floats, conductance_w_mk: Floats) -> Floats:
        """How much warmer the soil acts in each stage than a steady state assumes, as stages x places.

        A steady state takes the ground to be warmed through by its own heat flow q. The real ground lags:

            d = (Z - R) q,   q = q_steady - G d

        R is the steady resistance, and G the fall of q for each kelvin of the soil, 0 where the pipes rest.
        Z(i, j) is the cylinder's mean rise in stage i for each W/m in stage j, in a year that repeats.
        """
        stages = np.eye(len(year.stage_share))
        lag = self._response(year) - self.resistance_mk_w[:, None, None] * stages
        system = stages + lag * conductance_w_mk.T[:, None, :]
        return np.linalg.solve(system, lag @ steady_w_m.T[:, :, None])[:, :, 0].T

    def _response(self, year: Year) -> Floats:
        """Places x stages x stages of Z, in m K/W, from a cylinder source and its image above the surface:

        Z_n/Z_0 = [K0(m r) - K0(2 m H)]/[m r K1(m r) ln(2 H/r)],   H = depth + k/h
        """
        k, radius = self.conductivity_w_mk, self.radius_m
        image_m = 2 * (self.depth_m + k / SURFACE_FILM_W_M2K)
        steady = self.resistance_mk_w + np.log(image_m / (2 * self.depth_m)) / (2 * np.pi * k)
        m = _decay_per_m(_NODES, k, self.capacity_j_m3k)
        near = m * radius
        ratio = (_bessel_k(0, near) - _bessel_k(0, m * image_m)) / (
            near * _bessel_k(1, near) * np.log(image_m / radius)
        )
        harmonics, spectrum, share = np.arange(1, HARMONICS + 1), year.stage_spectrum, year.stage_share
        spread = np.array(
            [np.interp(np.log(harmonics), np.log(_NODES), unit) for unit in np.eye(len(_NODES))]
        )
        pairs = (spread[:, None, :] * spectrum.conj()) @ spectrum.T * (2 / share[:, None])
        swings = np.tensordot(ratio.real.T, pairs.real, 1) - np.tensordot(ratio.imag.T, pairs.imag, 1)
        return steady[:, None, None] * (share + swings)


def _bessel_k(order: int, z: Complexes) -> Complexes:
    """K(z) on the ray of sqrt(i), from a table: that is faster than each in full."""
    log_sizes, scaled = _bessel_table(order)
    return np.interp(np.log(np.abs(z)), log_sizes, scaled) * np.exp(-z)


@cache
def _bessel_table(order: int) -> tuple[Floats, Complexes]:
    from scipy.special import kve  # slow to import, and only a whole year needs it

    log_sizes = np.linspace(-8, 8, 801)
    return log_sizes, kve(order, np.sqrt(1j) * np.exp(log_sizes))


def _decay_per_m(harmonics: Floats | Indices, conductivity_w_mk: Floats, capacity_j_m3k: Floats) -> Complexes:
    """Harmonics x places of m."""
    return np.sqrt(1j * _YEAR_RAD_S * np.outer(harmonics, capacity_j_m3k / conductivity_w_mk))
