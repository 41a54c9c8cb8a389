"""A heating season as periods of steady outdoor temperature: months, days or hours."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats, Indices

OUTDOOR_LIMITS_C = (-70.0, 60.0)

type Times = NDArray[np.datetime64]


def month_of_year(times: Times) -> Indices:
    """From 1 to 12."""
    return times.astype("datetime64[M]").astype(np.intp) % 12 + 1


def day_of_year(times: Times) -> Floats:
    """Days since 1 January began, in a year of 365: 29 February counts as the 28th."""
    year = times.astype("datetime64[Y]")
    days = (times - year) / np.timedelta64(1, "D")
    is_leap = (year + np.timedelta64(1, "Y")).astype("datetime64[D]") - year.astype(
        "datetime64[D]"
    ) == np.timedelta64(366, "D")
    return np.asarray(days - (is_leap & (days >= 59)), float)


def after(times: Times, hours: ArrayLike) -> Times:
    return times + np.round(3600 * np.asarray(hours, float)).astype("timedelta64[s]")


@dataclass(frozen=True, eq=False)
class Weather:
    """A file's whole dated record, summer included. A table that names no year is put in 2001."""

    periods: tuple[str, ...]
    start: Times
    outdoor_c: Floats
    hours: Floats
    """How long each row truly lasts."""
    weight: Floats
    """1 over the number of years that cover its dates, so that hours x weight makes one mean year."""
    in_season: NDArray[np.bool_]

    @property
    def month(self) -> Indices:
        """Of the middle of each row."""
        return month_of_year(after(self.start, self.hours / 2))

    @property
    def day_of_year(self) -> Floats:
        """Of the middle of each row."""
        return day_of_year(after(self.start, self.hours / 2))


@dataclass(frozen=True, eq=False)
class Climate:
    """The network is in service in every period."""

    name: str
    periods: tuple[str, ...]
    outdoor_c: Floats
    hours: Floats
    notes: tuple[str, ...] = ()
    year: Weather | None = None
    """The record that the season was taken from, if it has dates."""
    design_outdoor_c: float = Curve.design_outdoor_c
    """The outdoor temperature at the design point of a curve that does not state its own."""

    def __post_init__(self) -> None:
        if not 0 < len(self.periods) == len(self.outdoor_c) == len(self.hours):
            raise InputError("A season needs a temperature and a duration for each period.", key="outdoor_c")
        low, high = OUTDOOR_LIMITS_C
        if not np.all((low <= self.outdoor_c) & (self.outdoor_c <= high)):
            raise InputError(
                f"Not all are from {low:g} to {high:g} °C.", key="outdoor_c", mend="Fill every gap."
            )
        if not np.all(np.isfinite(self.hours) & (self.hours > 0)):
            raise InputError("Every period must last some time.", key="hours")

    @classmethod
    def of(cls, outdoor_c: ArrayLike, hours: ArrayLike = 1.0, name: str = "the given season") -> "Climate":
        """From temperatures that each last `hours`: one number, or one for each."""
        temperatures = np.atleast_1d(np.asarray(outdoor_c, float))
        durations = (
            np.full(len(temperatures), hours, float) if np.ndim(hours) == 0 else np.array(hours, float)
        )
        return cls(name, tuple(map(str, range(1, len(temperatures) + 1))), temperatures, durations)

    @property
    def default_curve(self) -> Curve:
        """150/70 at this climate's design temperature."""
        return Curve(design_outdoor_c=self.design_outdoor_c)

    @property
    def heating_hours(self) -> Floats:
        """Of each period."""
        return self.hours

    @property
    def days(self) -> float:
        return float(self.hours.sum() / 24)

    @property
    def mean_outdoor_c(self) -> float:
        return float(np.average(self.outdoor_c, weights=self.hours))


KRYVYI_RIH = Climate(
    "Kryvyi Rih",  # 20 October to 9 April
    ("October", "November", "December", "January", "February", "March", "April"),
    np.array([8.9, 2.7, -2.0, -4.3, -3.3, 1.6, 9.6]),
    24.0 * np.array([12, 30, 31, 31, 28, 31, 8]),
)
