"""A day of hot-water draw from the tank, whichever unit heats it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatmain.design.coil.loads import TANK_HOURS
from heatmain.design.coil.storage import HOTTEST_TANK_C, Storage
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.core.water import WATER, Fluid

FLATS_DRAW = (1, 1, 1, 0, 0, 1, 3, 6, 8, 6, 5, 5, 6, 6, 5, 4, 4, 5, 6, 7, 7, 6, 5, 2)
"""Per cent of the day's hot water in each hour, in flats (EN 12831-3)."""
SAMPLES_AN_HOUR = 12
REPEATS_K = 0.02  # a day repeats itself when the tank ends this near to where it began

type Series = dict[str, Floats]


@dataclass(frozen=True)
class Day:
    series: Series  # time_h, draw_kg_s, tap_c, q_demand_w, q_delivered_w, q_supplied_w, and as for a step
    daily_l: float
    tank_volume_l: float
    tank_min_c: float
    tank_max_c: float
    peak_delivered_w: float  # at the taps
    peak_supplied_w: float  # by the primary water to the hot water, through coil and shell
    flattening: float  # 1 - peak supplied / peak delivered
    unmet_share: float  # of the day's hot-water heat
    heating_min_w: float
    heating_max_w: float
    balance_error: float
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Draw:
    """What the taps ask for, hour by hour. A litre counts as a kilogram.

    Each draw pushes mains water through the unit into the tank. A mixing valve after the tank adds mains
    water, so that the taps get no more than `tap_c`.
    """

    daily_l: float
    profile: Sequence[float]
    mains_c: float
    tap_c: float
    fluid: Fluid = WATER

    def __post_init__(self) -> None:
        require("daily_l", self.daily_l, 12, 1e7)
        require("tap_c", self.tap_c, self.mains_c + 1, HOTTEST_TANK_C)
        shares = np.asarray(self.profile, float)
        if shares.shape != (24,) or not np.isfinite(shares).all() or shares.min() < 0 or shares.sum() == 0:
            raise InputError(
                "It is not a day's profile.", key="profile", mend="Give 24 hourly shares, 0 or more."
            )

    @property
    def hourly_kg_s(self) -> Floats:
        return self.daily_l * np.asarray(self.profile, float) / sum(self.profile) / 3600

    @property
    def usual_tank_l(self) -> float:
        return self.daily_l * TANK_HOURS / 24

    def from_tank_kg_s(self, draw_kg_s: float, tank_c: float) -> float:
        mains, tap, tank = self.fluid.enthalpy([self.mains_c, self.tap_c, max(tank_c, self.tap_c)])
        return float(draw_kg_s * (tap - mains) / (tank - mains))

    def sum_up(
        self,
        course: Series,
        delivered_w: Floats,
        storage: Storage,
        balance_error: float,
        warnings: tuple[str, ...],
    ) -> Day:
        """From the unit's outlets, duties and `tank_c`, at SAMPLES_AN_HOUR moments of every hour."""
        draw_kg_s, tank_c = np.repeat(self.hourly_kg_s, SAMPLES_AN_HOUR), course["tank_c"]
        supplied_w = course["q_hot_water_w"] + course["q_tank_w"]
        series = {
            "time_h": np.arange(1, len(tank_c) + 1) / SAMPLES_AN_HOUR,
            "draw_kg_s": draw_kg_s,
            "tap_c": np.minimum(tank_c, self.tap_c),
            "q_demand_w": draw_kg_s * np.diff(self.fluid.enthalpy([self.mains_c, self.tap_c])),
            "q_delivered_w": delivered_w,
            "q_supplied_w": supplied_w,
            "q_circulation_w": np.array([storage.circulated_w(t_c) for t_c in tank_c]),
        } | course
        unmet = round(max(0.0, 1 - delivered_w.sum() / series["q_demand_w"].sum()), 6)
        if unmet > 1e-4:
            coldest_c = series["tap_c"][draw_kg_s > 0].min()
            warnings += (f"The taps fall to {coldest_c:.1f} °C. Give a larger tank or more primary flow.",)
        return Day(
            series=series,
            daily_l=float(self.daily_l),
            tank_volume_l=storage.volume_l,
            tank_min_c=float(tank_c.min()),
            tank_max_c=float(tank_c.max()),
            peak_delivered_w=float(delivered_w.max()),
            peak_supplied_w=float(supplied_w.max()),
            flattening=float(1 - supplied_w.max() / delivered_w.max()),
            unmet_share=float(unmet),
            heating_min_w=float(course["q_heating_w"].min()),
            heating_max_w=float(course["q_heating_w"].max()),
            balance_error=balance_error,
            warnings=warnings + tank_warnings(series),
        )


def daily_draw_l(load_w: float, mains_c: float, tap_c: float, fluid: Fluid = WATER) -> float:
    """V = 86400 Q/(h_tap - h_mains): the litres a day that take this mean load."""
    require("tap_c", tap_c, mains_c + 1, HOTTEST_TANK_C)
    return 86400 * load_w / float(fluid.enthalpy(tap_c) - fluid.enthalpy(mains_c))


def tank_warnings(series: Series) -> tuple[str, ...]:
    if "tank_c" not in series or series["tank_c"].max() <= HOTTEST_TANK_C:
        return ()
    return (
        f"The tank reaches {series['tank_c'].max():.0f} °C. "
        "It needs a larger volume, an insulated shell or a valve that throttles the primary water.",
    )
