"""Relations that hold for any two-stream heat exchanger with a constant k and constant heat capacities."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats

type Arrangement = Literal["counterflow", "parallel"]

_NO_DIFFERENCE_K = 1e-4  # a temperature found by iteration may miss an equal one by this much

# In the mean difference of Sokolov (1982), the weights of the narrower and the wider end difference.
SOKOLOV_NARROW_END, SOKOLOV_WIDE_END = 0.65, 0.35


class Rating(NamedTuple):
    """The heat passed from the hot stream to the cold one, and both outlets."""

    duty_w: float
    hot_out_c: float
    cold_out_c: float


def log_mean(first_k: ArrayLike, second_k: ArrayLike) -> Floats:
    """The log-mean temperature difference in K, of two end differences a and b above 0 K.

        LMTD = (a - b)/ln(a/b)

    It is exact for a constant k and constant heat capacities, and keeps its digits where a and b are close.
    """
    first, second = np.asarray(first_k, float), np.asarray(second_k, float)
    if not np.all((first > 0) & (second > 0) & np.isfinite(first + second)):
        raise InputError(
            "Temperature cross: the hot stream is not warmer than the cold one at both ends.",
            mend="Keep both end differences above 0 K.",
        )
    smaller = np.minimum(first, second)
    excess = np.abs(first - second) / smaller
    return smaller * np.divide(excess, np.log1p(excess), out=np.ones_like(excess), where=excess > 0)


def mean_difference_k(
    hot_c: tuple[float, float],
    cold_c: tuple[float, float],
    arrangement: Arrangement = "counterflow",
    *,
    name: str = "",
) -> float:
    """The `log_mean` difference in K of two streams, each given as (inlet, outlet) in °C.

        Q = k F LMTD

    The hot stream must cool, the cold one must warm, and they must not cross. `name` goes into a refusal.
    """
    streams = f"hot {hot_c[0]:.1f} to {hot_c[1]:.1f} °C, cold {cold_c[0]:.1f} to {cold_c[1]:.1f} °C"
    if hot_c[1] > hot_c[0] or cold_c[1] < cold_c[0]:
        mend = "The hot stream must cool and the cold one must warm."
        raise InputError(f"Heat would flow the wrong way ({streams}).", key=name, mend=mend)
    facing = cold_c[::-1] if arrangement == "counterflow" else cold_c
    for end, hot, cold in zip(("enters", "leaves"), hot_c, facing, strict=True):
        if not hot > cold + _NO_DIFFERENCE_K:
            raise InputError(
                f"Temperature cross: the hot stream {end} at {hot:.1f} °C against {cold:.1f} °C ({streams}).",
                key=name,
                mend="No area is enough: make the hot stream warmer there, or the cold one cooler.",
            )
    return float(log_mean(hot_c[0] - facing[0], hot_c[1] - facing[1]))


def effectiveness(ntu: float, capacity_ratio: float, arrangement: Arrangement = "counterflow") -> float:
    """The exact effectiveness e = Q/(W_min (hot inlet - cold inlet)), from the ht library.

        counterflow:  e = (1 - x)/(1 - r x),   x = exp(-NTU (1 - r))
        parallel:     e = (1 - exp(-NTU (1 + r)))/(1 + r)

    NTU = k F/W_min is 0 or more, and r = W_min/W_max is from 0 to 1, for capacities W in W/K.
    """
    from ht import effectiveness_from_NTU

    _check_ntu(ntu, capacity_ratio)
    # Just short of balanced flows the general formula is 0/0 in floating point.
    ratio = 1.0 if capacity_ratio > 1 - 1e-8 else capacity_ratio
    return float(effectiveness_from_NTU(ntu, ratio, subtype=arrangement))


def sokolov_effectiveness(ntu: float, capacity_ratio: float) -> float:
    """The effectiveness in counterflow by Sokolov (1982), with NTU and r as for `effectiveness`.

        e = min(1, 1/(0.35 r + 0.65 + 1/NTU))

    It is exact for equal capacities, and otherwise from 4.5 % low to 6 % high.
    """
    _check_ntu(ntu, capacity_ratio)
    return min(1.0, ntu / ((SOKOLOV_WIDE_END * capacity_ratio + SOKOLOV_NARROW_END) * ntu + 1))


def rate(
    kf_w_k: float,
    *,
    hot_in_c: float,
    hot_w_k: float,
    cold_in_c: float,
    cold_w_k: float,
    arrangement: Arrangement = "counterflow",
) -> Rating:
    """The duty in W and the outlets in °C of an exchanger of given k F, in W/K.

        Q = e W_min (hot inlet - cold inlet)

    e is the exact `effectiveness`. Each stream has a capacity W = c G above 0, in W/K; a mixed tank has
    `inf`.
    """
    smaller, larger = sorted((hot_w_k, cold_w_k))
    if not 0 < smaller < math.inf:
        raise InputError("An exchanger needs two flows, one of them finite.", mend="Give flows above 0.")
    duty_w = effectiveness(kf_w_k / smaller, smaller / larger, arrangement) * smaller * (hot_in_c - cold_in_c)
    return Rating(duty_w, hot_in_c - duty_w / hot_w_k, cold_in_c + duty_w / cold_w_k)


def _check_ntu(ntu: float, capacity_ratio: float) -> None:
    if not (0 <= ntu < math.inf and 0 <= capacity_ratio <= 1):
        problem = f"NTU {ntu:g} with a capacity ratio of {capacity_ratio:g} is no exchanger."
        raise InputError(problem, mend="Keep NTU at 0 or more, and W_min/W_max from 0 to 1.")
