"""A whole year of weather, and when the network runs in it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatmain.design.climate.curve import supply_and_return
from heatmain.design.climate.periods import Climate
from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats, Indices

DAYS = 365
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTH_STARTS = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])  # in days, and the year's end
HARMONICS = 180  # down to a period of two days

type Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False, kw_only=True)
class Year(Climate):
    """Periods that fill a year which repeats itself. The soil follows their weather."""

    day: Floats
    """The middle of each period, in days from the start of 1 January."""
    span_days: Floats
    """How long each lasts. Its `hours` are fewer where several years share the weight."""
    heating: NDArray[np.bool_]
    summer: tuple[float, float] | None = None
    """Supply and return outside the heating season, in °C. None if the network then rests."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if missing := [name for number, name in enumerate(MONTHS, 1) if number not in self.month]:
            raise InputError(
                f"A whole year's weather is needed, and this lacks {', '.join(missing)}.",
                key="--year",
                mend="Give all twelve months, or use --climate.",
            )
        if not self.heating.any():
            raise InputError("This weather has no heating season.", key="--year", mend="Check its unit.")
        if self.summer and not 0 < self.summer[1] <= self.summer[0] <= 250:
            raise InputError(
                "{:g}/{:g} can't be a supply and a return.".format(*self.summer),
                key="--summer",
                mend="Keep 0 < return <= supply <= 250 °C, as in 70/40.",
            )

    @classmethod
    def of_record(cls, season: Climate) -> "Year":
        """From the record that `read_weather` took this season from. A month with gaps counts in full."""
        if (record := season.year) is None:
            mend = "Give a date or a month for each row, through all twelve months; or use --climate."
            raise InputError(
                "The weather's rows have no place in the year.", file=season.name, key="--year", mend=mend
            )
        hours, month, notes = record.hours * record.weight, record.month - 1, list(season.notes)
        full_h, covered_h = 24.0 * np.diff(MONTH_STARTS), np.bincount(month, hours, len(MONTHS))
        if full_h.sum() - covered_h.sum() > 24 and covered_h.all():
            hours = hours * (full_h / covered_h)[month]
            notes.append("For the year, each month with gaps is made up to its length with its other days.")
        try:
            return cls(
                season.name,
                record.periods,
                record.outdoor_c,
                hours,
                tuple(notes),
                day=record.day_of_year,
                span_days=record.hours / 24,
                heating=record.in_season,
            )
        except InputError as error:
            raise error.within(file=season.name) from None

    def with_summer(self, water: str | None) -> "Year":
        """The same year with summer service, written as `70/40`, or with none."""
        if water is None:
            return replace(self, summer=None)
        if (pair := supply_and_return(water)) is None:
            raise InputError(
                f"{water!r} can't be used.", key="--summer", mend="Write supply/return, as in 70/40."
            )
        return replace(self, summer=pair)

    @cached_property
    def month(self) -> Indices:
        """Of each period, from 1 to 12."""
        return np.searchsorted(MONTH_STARTS, self.day % DAYS, side="right")

    @property
    def heating_hours(self) -> Floats:
        return self.hours * self.heating

    @property
    def in_service(self) -> NDArray[np.bool_]:
        return self.heating | (self.summer is not None)

    @cached_property
    def stage(self) -> Indices:
        """Each period's stage, from 0. A stage is a month, or its part in or out of the season."""
        return np.unique(2 * self.month + self.heating, return_inverse=True)[1]

    @cached_property
    def stage_share(self) -> Floats:
        """The share of the year that each stage takes."""
        return np.bincount(self.stage, self.hours) / self.hours.sum()

    @cached_property
    def stage_spectrum(self) -> Complexes:
        """Stages x harmonics: the Fourier coefficients of a signal that is 1 in that stage, and else 0."""
        member = self.stage == np.arange(len(self.stage_share))[:, None]
        return np.dot(member, self.spectrum(HARMONICS))

    def spectrum(self, harmonics: int) -> Complexes:
        """Periods x harmonics, from the first: the same for each period."""
        turns = np.arange(1, harmonics + 1) / DAYS
        pulses: Any = np.sinc(np.outer(self.span_days, turns)) * np.exp(
            -2j * np.pi * np.outer(self.day, turns)
        )
        return pulses * (self.hours / self.hours.sum())[:, None]
