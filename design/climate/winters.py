"""How many years cover each date of the calendar, so that any span of weather gives one mean season."""

import re

import numpy as np

from heatmain.design.climate.periods import Times, after, day_of_year, month_of_year
from heatmain.design.climate.record import Record
from heatmain.design.core.units import Floats

_YEAR_H, _MONTH_H = 8760, 730.5
_MIDSUMMER_DAY = 195  # 15 July, which parts one winter from the next
_LATEST_START_DAY, _EARLIEST_END_DAY = 319, 73  # 15 November and 15 March
_SHORTEST_SUMMER_H = 60 * 24
_LEAST_NOTED_GAP_H = 24


def times_covered(record: Record, *, holds_seasons_only: bool) -> Floats:
    """For each row, the number of years in which the table says what happened on its dates.

    A table that holds only seasons also says that the weeks before each and after it had no heating.
    """
    if record.start is None:
        winters = set(record.labels) if all(map(_names_a_winter, record.labels)) else ()
        return np.full(len(record.hours), max(1, len(winters), round(record.hours.sum() / _YEAR_H)), float)
    if record.calendar == "months":
        return _times_named(record.start, record.hours)
    begins, ends = _runs(record)
    if holds_seasons_only and record.calendar == "dates":
        begins, ends = _with_summers(begins, ends)
    hours = np.concatenate([np.arange(begin, end) for begin, end in zip(begins, ends, strict=True)])
    is_leap_day = (month_of_year(hours) == 2) & (
        hours - hours.astype("datetime64[M]") >= np.timedelta64(28, "D")
    )
    covered = np.bincount(_hour_of_year(np.unique(hours[~is_leap_day])), minlength=_YEAR_H)
    return np.maximum(1.0, covered[_hour_of_year(after(record.start, record.hours / 2))])


def missing_days(record: Record, *, holds_seasons_only: bool) -> float:
    """The days within the record that have no rows, but for the summers between seasons."""
    if record.start is None or record.calendar == "months":
        return 0.0
    begins, ends = _runs(record)
    gaps_h = (begins[1:] - ends[:-1]).astype(float)
    to_midsummer_h = (_MIDSUMMER_DAY - day_of_year(ends[:-1])) % 365 * 24
    is_summer = holds_seasons_only & (gaps_h > _SHORTEST_SUMMER_H) & (gaps_h > to_midsummer_h)
    return float(gaps_h[~is_summer & (gaps_h >= _LEAST_NOTED_GAP_H)].sum() / 24)


def _names_a_winter(label: str) -> bool:
    return bool(re.fullmatch(r"\D*(19|20)\d\d ?[-/–] ?(19|20)?\d\d\D*|(19|20)\d\d", label))


def _times_named(start: Times, hours: Floats) -> Floats:
    """Months with no year: a month that is split in rows counts once, and one that recurs counts again."""
    month = month_of_year(start)
    rows, total_h = np.bincount(month), np.bincount(month, np.minimum(hours, _MONTH_H))
    at_least = np.ceil(total_h / _MONTH_H - 0.1)
    return np.maximum(1.0, np.maximum(at_least, np.minimum(rows, at_least.max())))[month]


def _hour_of_year(times: Times) -> np.ndarray:
    return np.minimum((24 * day_of_year(times) + 1e-6).astype(int), _YEAR_H - 1)


def _runs(record: Record) -> tuple[Times, Times]:
    """Where each unbroken stretch of rows begins and ends, to the hour."""
    assert record.start is not None
    order = np.argsort(record.start, kind="stable")
    known_h = record.hours if record.known_h is None else record.known_h
    begins = record.start[order].astype("datetime64[h]")
    ends = np.maximum.accumulate(after(record.start, known_h)[order].astype("datetime64[h]"))
    breaks = np.flatnonzero(begins[1:] > ends[:-1])
    return begins[np.append(0, breaks + 1)], ends[np.append(breaks, -1)]


def _with_summers(begins: Times, ends: Times) -> tuple[Times, Times]:
    """Stretch each season that begins in autumn back to midsummer, and each that ends in spring on to it."""
    is_apart = (begins[1:] - ends[:-1]).astype(float) > _SHORTEST_SUMMER_H
    first, last = day_of_year(begins), day_of_year(ends)
    opens = np.append(True, is_apart) & (first > _MIDSUMMER_DAY) & (first <= _LATEST_START_DAY)
    closes = np.append(is_apart, True) & (last < _MIDSUMMER_DAY) & (last >= _EARLIEST_END_DAY)
    back_h, on_h = 24 * opens * (first - _MIDSUMMER_DAY), 24 * closes * (_MIDSUMMER_DAY - last)
    return begins - back_h.astype("timedelta64[h]"), ends + on_h.astype("timedelta64[h]")
