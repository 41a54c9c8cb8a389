"""The climates of 57 Ukrainian stations, from DSTU-N B V.1.1-27."""

import csv
import difflib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from heatmain.design.climate.curve import SEASON_EDGE_C
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.year import DAYS, MONTH_STARTS, MONTHS, Year
from heatmain.design.core.errors import InputError

# A line through the 25 stations that have both figures: 1.1 K rms, and 3.1 K at worst.
_DESIGN_AT_ZERO_C, _DESIGN_PER_JANUARY_K = -15.3, 1.32
_MIDSUMMER_DAY = int(MONTH_STARTS[7])
_NEAR_ENOUGH = 0.6  # difflib's ratio
# Old names that are too far from today's for a likeness to find them.
_FORMERLY = {
    "krivoyrog": "kryvyirih",
    "kirovohrad": "kropyvnytskyi",
    "кіровоград": "кропивницький",
    "kiev": "kyiv",
}


@dataclass(frozen=True)
class Station:
    """Monthly means of the air, in °C, and the heating season by the rule of +8 °C."""

    name: str
    ukrainian: str
    monthly_c: tuple[float, ...]
    first_day: int  # of the season, counted from 0 on 1 January
    end_day: int  # the first day after it
    design_outdoor_c: float
    is_design_estimated: bool
    notes: tuple[str, ...]

    def year(self) -> Year:
        """The twelve months, with those in which the season begins and ends cut in two."""
        edges = np.union1d(MONTH_STARTS, [self.first_day, self.end_day])
        days, middles = np.diff(edges).astype(float), (edges[:-1] + edges[1:]) / 2
        months = np.searchsorted(MONTH_STARTS, middles) - 1
        return Year(
            self.name,
            tuple(MONTHS[month] for month in months),
            np.array(self.monthly_c)[months],
            24 * days,
            self.notes,
            design_outdoor_c=self.design_outdoor_c,
            day=middles,
            span_days=days,
            heating=(middles > self.first_day) | (middles < self.end_day),
        )

    def season(self) -> Climate:
        """The heating season alone, from autumn on. A part of a month has that month's mean."""
        year = self.year()
        indices = np.flatnonzero(year.heating)
        indices = indices[np.argsort((year.day[indices] - self.first_day) % DAYS)]
        periods = tuple(year.periods[index] for index in indices)
        return Climate(
            self.name,
            periods,
            year.outdoor_c[indices],
            year.hours[indices],
            self.notes,
            None,
            self.design_outdoor_c,
        )


def station(name: str) -> Station:
    """By its Ukrainian or Latin name, in any case and punctuation. A near miss gets a suggestion."""
    spellings = {_letters(text): (text, one) for one in stations() for text in (one.name, one.ukrainian)}
    typed = _letters(name)
    if typed in spellings:
        return spellings[typed][1]
    begun = [key for key in spellings if len(typed) > 2 and (typed.startswith(key) or key.startswith(typed))]
    renamed = [_FORMERLY[old] for old in difflib.get_close_matches(typed, _FORMERLY, 1, 0.8)]
    near = renamed or begun or difflib.get_close_matches(typed, spellings, 2, _NEAR_ENOUGH)
    mend = (
        f"Did you mean {' or '.join(spellings[key][0] for key in near)}?"
        if near
        else f"Give your own --weather, or choose from {', '.join(one.name for one in stations())}."
    )
    raise InputError(f"There is no station {name!r}.", key="--climate", mend=mend)


@cache
def stations() -> tuple[Station, ...]:
    text = files(__package__).joinpath("stations.csv").read_text("utf-8")
    return tuple(map(_station, csv.DictReader(text.splitlines())))


def season_days(monthly_c: tuple[float, ...]) -> tuple[int, int]:
    """The season's first day and the day after its last: where the line through the means crosses +8 °C."""
    middles = (MONTH_STARTS[:-1] + MONTH_STARTS[1:]) / 2
    cold = np.interp(np.arange(DAYS) + 0.5, middles, monthly_c, period=DAYS) <= SEASON_EDGE_C
    return _MIDSUMMER_DAY + int(np.argmax(cold[_MIDSUMMER_DAY:])), int(np.argmin(cold))


def _station(row: dict[str, str]) -> Station:
    monthly_c = tuple(float(row[month[:3].lower()]) for month in MONTHS)
    notes = [row["note"]] if row["note"] else []
    if row["season_start"]:
        first_day, end_day = _day(row["season_start"]), _day(row["season_end"])
    else:
        first_day, end_day = season_days(monthly_c)
        notes.append("Our source has no dates for this season, so they are found from the monthly means.")
    design_c = float(row["design_c"] or round(_DESIGN_AT_ZERO_C + _DESIGN_PER_JANUARY_K * monthly_c[0]))
    return Station(
        row["name"],
        row["ukrainian"],
        monthly_c,
        first_day,
        end_day,
        design_c,
        not row["design_c"],
        tuple(notes),
    )


def _day(month_and_day: str) -> int:
    month, day = map(int, month_and_day.split("-"))
    return int(MONTH_STARTS[month - 1]) + day - 1


def _letters(name: str) -> str:
    """Without the Ukrainian apostrophe too, which Unicode counts as a letter."""
    return "".join(letter for letter in name.casefold() if letter.isalpha() and letter != "ʼ")
