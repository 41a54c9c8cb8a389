"""The temperature curve of a network under central quality control."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats

SEASON_EDGE_C = 8.0  # outdoors: in milder weather the heating is off
RADIATOR_EXPONENT = 0.8  # a radiator's output grows as its excess temperature to the power 1/0.8
USUAL_MIXED_C = 95.0


class WaterTemperatures(NamedTuple):
    """The network's supply, the radiators' supply after mixing, and the return."""

    supply_c: Floats
    mixed_c: Floats
    return_c: Floats


@dataclass(frozen=True)
class Curve:
    """A curve by its design values. With x = mu Q, head H = (T3 + T2)/2 - t_in and drop D = T3 - T2:

    mixed, return = t_in + H x^0.8 ± D x/2;   supply = return + (T1 - T2) x, not below the floor.

    T1, T2 and T3 are `supply_c`, `return_c` and `mixed_c`, Q is the relative load from 0 to 1, and insulation
    leaves the share mu of it. It holds for radiators at constant flow, with no sun or internal gains. The
    formula is that of the two-stage article, with the "- t_in" that its print omits.
    """

    supply_c: float = 150.0
    return_c: float = 70.0
    mixed_c: float | None = None
    indoor_c: float = 18.0
    design_outdoor_c: float = -22.0
    floor_c: float | None = None

    def __post_init__(self) -> None:
        if not self.indoor_c < self.return_c < self.design_mixed_c <= self.supply_c <= 250:
            raise InputError(
                f"{self.supply_c:g}/{self.return_c:g}, mixed to {self.design_mixed_c:g} °C, is not a curve.",
                key="curve",
                mend=f"Keep indoor ({self.indoor_c:g}) < return < mixed <= supply <= 250 °C.",
            )
        if self.floor_c is not None and not 0 <= self.floor_c <= 250:
            raise InputError(f"{self.floor_c:g} °C is no floor.", key="floor_c", mend="70 and 60 are usual.")
        if not self.design_outdoor_c < self.indoor_c:
            raise InputError(
                f"{self.design_outdoor_c:g} °C needs no heating.",
                key="design_outdoor_c",
                mend=f"Give a temperature below the indoor {self.indoor_c:g} °C.",
            )

    @classmethod
    def parse(
        cls,
        text: str,
        *,
        mixed_c: float | None = None,
        indoor_c: float = 18.0,
        design_outdoor_c: float = -22.0,
        floor_c: float | None = None,
    ) -> "Curve":
        """The curve that engineers write as `150/70`."""
        if (pair := supply_and_return(text)) is None:
            raise InputError(
                f"{text!r} is not a curve.", key="curve", mend="Write supply/return, as in 150/70."
            )
        return cls(*pair, mixed_c, indoor_c, design_outdoor_c, floor_c)

    @property
    def design_mixed_c(self) -> float:
        return min(USUAL_MIXED_C, self.supply_c) if self.mixed_c is None else self.mixed_c

    def load(self, outdoor_c: ArrayLike) -> Floats:
        """Relative load Q. It stays at 1 below the design temperature, where the plant is at its limit."""
        demand = (self.indoor_c - np.asarray(outdoor_c, float)) / (self.indoor_c - self.design_outdoor_c)
        return np.clip(demand, 0.0, 1.0)

    def at_load(self, load: ArrayLike, mu: float = 1.0) -> WaterTemperatures:
        """Temperatures at relative load Q, for a building insulated to the share mu of its former loss."""
        x = mu * _possible_load(load, mu)
        head = (self.design_mixed_c + self.return_c) / 2 - self.indoor_c
        drop = self.design_mixed_c - self.return_c
        return_c = self.indoor_c + head * x**RADIATOR_EXPONENT - drop * x / 2
        supply_c = return_c + (self.supply_c - self.return_c) * x
        if self.floor_c is not None:
            supply_c = np.maximum(supply_c, self.floor_c)
        return WaterTemperatures(supply_c, return_c + drop * x, return_c)

    def at_outdoor(self, outdoor_c: ArrayLike, mu: float = 1.0) -> WaterTemperatures:
        """Temperatures at the load Q = (t_in - t_out)/(t_in - t_design) of this weather."""
        return self.at_load(self.load(outdoor_c), mu)

    def outdoor_c(self, load: ArrayLike) -> Floats:
        """The outdoor temperature that gives this relative load."""
        return self.indoor_c - np.asarray(load, float) * (self.indoor_c - self.design_outdoor_c)

    def break_load(self, mu: float = 1.0) -> float | None:
        """The load below which the supply rests on its floor: 1 if it always does, None if it never does."""
        if self.floor_c is None or self.floor_c <= self.indoor_c:
            return None
        free, low, high = replace(self, floor_c=None), 0.0, 1.0
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if free.at_load(middle, mu).supply_c < self.floor_c else (low, middle)
        return high


def _possible_load(load: ArrayLike, mu: float) -> Floats:
    if not 0 < mu <= 1:
        mend = "Give the loss after insulation over the loss before: above 0 and at most 1."
        raise InputError(f"{mu:g} is not an insulation factor.", key="mu", mend=mend)
    loads = np.asarray(load, float)
    impossible = loads[~((loads >= 0) & (loads <= 1))]
    if impossible.size:
        mend = "Give a share of the design load, from 0 to 1."
        raise InputError(f"{impossible[0]:g} is an impossible load.", key="load", mend=mend)
    return loads


def supply_and_return(text: str) -> tuple[float, float] | None:
    """The two temperatures of `150/70`; None for any other text."""
    pair = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*/\s*(\d+(?:\.\d+)?)\s*", text.replace(",", "."))
    return (float(pair[1]), float(pair[2])) if pair else None
