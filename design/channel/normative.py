"""Method 278's loss of a buried channel. It has no term for a screen or a collector."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.channel.case import Channel
from heatmain.design.channel.resistances.batch import ChannelBatch, by_kind
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats

SURFACE_COEFFICIENT_W_M2K = 11.0
_DN150_FROM_MM = 150.0


class NormativeLoss(NamedTuple):
    """A value for each case, per metre of cross-section: supports are not included."""

    q_supply_w_m: Floats
    q_return_w_m: Floats
    q_pipes_w_m: Floats
    t_air_c: Floats

    @property
    def q_extra_w_m(self) -> Floats:
        return self.q_pipes_w_m - (self.q_supply_w_m + self.q_return_w_m)


def normative_loss(cases: Sequence[Channel], alpha_w_m2k: float = SURFACE_COEFFICIENT_W_M2K) -> NormativeLoss:
    """The loss of each channel in W/m by Method 278, from resistances in m K/W.

        pipe to air:  R_i = ln(D/d)/(2 pi k) + 1/(pi alpha D)
        air to soil:  R_0 = 1/(pi alpha d_e) + ln[3.5 (z/h) (h/b)^0.25]/((5.7 + 0.5 b/h) k_soil)

    The duct is b wide and h high, with its axis z deep, in m, and d_e = 2 b h/(b + h). A wrap adds a
    logarithm to R_i. Method 278 takes alpha as 8 W/(m² K), and others 11. It holds for a dry channel under
    more than 0.7 m of cover, and has no term for a screen or a collector.
    """
    require("alpha_w_m2k", alpha_w_m2k, 0, above=True)
    columns = np.empty((len(NormativeLoss._fields), len(cases)))
    for indices, channels in by_kind(cases):
        columns[:, indices] = batch_loss(channels, alpha_w_m2k)
    return NormativeLoss(*columns)


def supports_factor(steel_od_mm: ArrayLike) -> Floats:
    """Order 325's allowance K for supports and fittings: 1.2 below DN150, 1.15 from there."""
    return np.where(np.asarray(steel_od_mm) < _DN150_FROM_MM, 1.2, 1.15)


def duct_resistance(b: Floats, h: Floats, z: Floats, soil_w_mk: Floats, alpha: float) -> Floats:
    r_soil = np.log(3.5 * (z / h) * (h / b) ** 0.25) / ((5.7 + 0.5 * b / h) * soil_w_mk)
    return (b + h) / (2 * np.pi * alpha * b * h) + r_soil


def batch_loss(channels: ChannelBatch, alpha: float = SURFACE_COEFFICIENT_W_M2K) -> NormativeLoss:
    to_air = [
        1 / (resistance + 1 / (np.pi * alpha * pipe.casing))
        for pipe, resistance in zip(channels.pipes, channels.resistances, strict=True)
    ]
    to_air[: channels.kind.pipes] = [channels.heating_on * one for one in to_air[: channels.kind.pipes]]
    to_soil = 1 / duct_resistance(channels.width, channels.height, channels.depth, channels.soil_k, alpha)
    links = list(zip(to_air, channels.waters_c, strict=True))
    t_air = (sum(one * water_c for one, water_c in links) + to_soil * channels.soil_c) / (
        sum(to_air) + to_soil
    )
    each = [one * (water_c - t_air) for one, water_c in links]
    q_return = each[1] if channels.kind.pipes == 2 else np.zeros_like(t_air)
    return NormativeLoss(each[0], q_return, sum(each[1:], each[0]), t_air)
