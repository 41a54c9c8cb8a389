"""What a unit is asked to do, and whether any amount of surface could do it."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, NoReturn

from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.water import HOTTEST_C, WATER

type Scheme = Literal["parallel", "series", "tube_in_tube"]

LEAST_PINCH_K = 0.1


class Flows(NamedTuple):
    """The three circuits' mass flows through the unit, in kg/s."""

    primary_kg_s: float
    heating_kg_s: float
    hot_water_kg_s: float


@dataclass(frozen=True)
class Programme:
    """What a unit is asked to do: two loads in W, and each circuit's inlet and outlet in °C.

    A load is from 10 W to 10 MW. Each water changes by at least 1 K, and its flow is G = Q/(h_out - h_in).
    """

    q_heating_w: float
    q_hot_water_w: float
    primary_in_c: float = 150.0
    primary_out_c: float = 70.0
    heating_in_c: float = 70.0
    heating_out_c: float = 95.0
    hot_water_in_c: float = 5.0
    hot_water_out_c: float = 60.0

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            require(key, value, *((10, 1e7) if key.endswith("_w") else (1, HOTTEST_C)))
        for circuit, rise_k, way in (
            ("primary", self.primary_in_c - self.primary_out_c, "colder"),
            ("heating", self.heating_out_c - self.heating_in_c, "warmer"),
            ("hot_water", self.hot_water_out_c - self.hot_water_in_c, "warmer"),
        ):
            if rise_k < 1:
                raise InputError(f"This water must leave at least 1 K {way} than it enters.", key=circuit)

    @property
    def q_total_w(self) -> float:
        return self.q_heating_w + self.q_hot_water_w

    @property
    def flows(self) -> Flows:
        """G = Q/(h_out - h_in) of each circuit, in kg/s."""
        return Flows(
            self.q_total_w / _rise_j_kg(self.primary_out_c, self.primary_in_c),
            self.q_heating_w / _rise_j_kg(self.heating_in_c, self.heating_out_c),
            self.q_hot_water_w / _rise_j_kg(self.hot_water_in_c, self.hot_water_out_c),
        )

    def raised(self, share: float) -> "Programme":
        """With both loads larger by this share, and carried by the same heating and tap water."""

        def outlet_c(in_c: float, out_c: float) -> float:
            return float(WATER.temperature(WATER.enthalpy(out_c) + share * _rise_j_kg(in_c, out_c)))

        return replace(
            self,
            q_heating_w=(1 + share) * self.q_heating_w,
            q_hot_water_w=(1 + share) * self.q_hot_water_w,
            heating_out_c=outlet_c(self.heating_in_c, self.heating_out_c),
            hot_water_out_c=outlet_c(self.hot_water_in_c, self.hot_water_out_c),
        )

    def return_at_c(self, primary_kg_s: float) -> float:
        """The primary water that has given up both loads, at this flow."""
        return float(WATER.temperature(WATER.enthalpy(self.primary_in_c) - self.q_total_w / primary_kg_s))

    def primary_after_c(self, given_w: float) -> float:
        """The primary water once it has given up this much."""
        return float(WATER.temperature(WATER.enthalpy(self.primary_in_c) - given_w / self.flows.primary_kg_s))

    def taken_above_w(self, t_c: float) -> float:
        """The part of both loads that goes into water warmer than this."""
        _, heating_kg_s, hot_water_kg_s = self.flows
        return sum(
            flow * _rise_j_kg(min(max(t_c, in_c), out_c), out_c)
            for flow, in_c, out_c in (
                (heating_kg_s, self.heating_in_c, self.heating_out_c),
                (hot_water_kg_s, self.hot_water_in_c, self.hot_water_out_c),
            )
        )


def _rise_j_kg(from_c: float, to_c: float) -> float:
    return float(WATER.enthalpy(to_c) - WATER.enthalpy(from_c))


def least_primary_kg_s(asked: Programme, kind: Scheme, approach_k: float) -> float:
    """The primary flow that stays `approach_k` above the water that it heats, everywhere past the inlet.

    G = max Q_i/(h_in - h(t_i + approach)), over the places i where it has given up Q_i and meets water at
    t_i. Infinite if no flow does.
    """
    places = {
        "parallel": [(asked.taken_above_w(t_c), t_c) for t_c in (asked.heating_in_c, asked.hot_water_in_c)],
        "series": [(asked.q_heating_w, max(asked.heating_in_c, asked.hot_water_out_c))],
        "tube_in_tube": [(asked.q_total_w, asked.heating_in_c)],
    }[kind]
    spare = [(given_w, _rise_j_kg(t_c + approach_k, asked.primary_in_c)) for given_w, t_c in places]
    return max(given_w / j_kg if j_kg > 0 else math.inf for given_w, j_kg in spare)


def check_possible(asked: Programme, kind: Scheme, *, bypassed: bool = False) -> None:
    """Refuse a programme in which heat would have to pass with no temperature difference, or against one.

    If heating water may be `bypassed`, the rest of it can leave the unit warmer than the building's supply.
    """
    hot_end, cold_end = "Raise the primary's inlet or lower", "Raise the primary's outlet or lower"
    _need(
        asked.primary_in_c, asked.heating_out_c, "At the hot end", "heating", f"{hot_end} the heating supply."
    )
    _need(asked.primary_in_c, asked.hot_water_out_c, "At the hot end", "tap", f"{hot_end} the hot water's.")
    if (
        kind == "tube_in_tube"
        and not bypassed
        and asked.heating_out_c < asked.hot_water_out_c + LEAST_PINCH_K
    ):
        _refuse(
            f"Heating water at {asked.heating_out_c:.4g} °C can't bring the tap water to "
            f"{asked.hot_water_out_c:.4g} °C.",
            "Raise the heating supply, or use a coil unit, whose primary heats the tap water directly.",
        )
    _need(asked.primary_out_c, asked.hot_water_in_c, "At the cold end", "tap", "Raise the primary's outlet.")
    mend = f"{cold_end} the heating return."
    if kind == "series":
        between_c = asked.primary_after_c(asked.q_heating_w)
        _need(between_c, asked.heating_in_c, "Below the heating coil", "heating", mend)
        mend = "Raise the primary's outlet, or put the coils in parallel."
        _need(between_c, asked.hot_water_out_c, "Below the heating coil", "tap", mend)
    else:  # also a tube-in-tube heater, whose tap water chills the heating return
        for water, t_c in (("heating", asked.heating_in_c), ("tap", asked.hot_water_in_c)):
            left_c = asked.primary_after_c(asked.taken_above_w(t_c))
            _need(left_c, t_c, f"Where the {water} water enters", water, mend)


def _need(primary_c: float, secondary_c: float, where: str, water: str, mend: str) -> None:
    if primary_c < secondary_c + LEAST_PINCH_K:
        _refuse(
            f"{where}, primary water at {primary_c:.4g} °C would have to heat {water} water at "
            f"{secondary_c:.4g} °C, with no difference left to drive the heat.",
            mend,
        )


def _refuse(problem: str, mend: str) -> NoReturn:
    raise InputError(f"The temperature programme is impossible. {problem}", mend=mend)
