"""A user's table or download of outdoor temperatures, by month, day or hour, as one heating season."""

import calendar
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from heatmain.design.climate.curve import SEASON_EDGE_C
from heatmain.design.climate.formats import download_of
from heatmain.design.climate.periods import Climate, Weather, after, month_of_year
from heatmain.design.climate.record import Record, record_of
from heatmain.design.climate.weather_columns import COLUMNS
from heatmain.design.climate.winters import missing_days, times_covered
from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats, Indices
from heatmain.design.tables.load import file_content
from heatmain.design.tables.mapping import Headings, as_texts
from heatmain.design.tables.read import Table, read_good_rows

PLAUSIBLE_SEASON_DAYS = (60, 300)
WARMEST_PLAUSIBLE_MEAN_C = 12.0
_WHOLE_YEAR_DAYS = 330
_SUMMER_MONTHS, _WINTER_MONTHS = (6, 7, 8), (12, 1, 2)
_LEAST_SUMMER_DAYS = 30
_MONTHS_BESIDE_SUMMER, _LEAST_DAYS_BESIDE_SUMMER = (5, 9), 20
_HEATED_MONTHS = (11, 12, 1, 2, 3)
_LEAST_NOTED_WARM_DAYS = 14
_WARM_SPELL_H = 72.0
# Mean and greatest temperatures that no heated place has in winter, or any place at all, but that °F gives.
_FAHRENHEIT_WINTER = ((WARMEST_PLAUSIBLE_MEAN_C, 0.0), (5.0, 27.0))
_FAHRENHEIT_UNDATED = ((16.0, 0.0),)
_FAHRENHEIT_ANY_TIME = 30.0
# A hard winter in °F looks mild in °C, but then the months on either side are too warm for it.
_MILD_WINTER_C = 5.0
_FAHRENHEIT_BESIDE_WINTER = (("March and November", (3, 11), 14.0), ("April and October", (4, 10), 20.0))


def read_weather(path: Path | str, headings: Headings = None) -> Climate:
    """The mean heating season of a weather file, as outdoor temperatures in °C and their hours.

    Every row is in the season, unless the table holds a summer, or a warm May or September. Then the season
    is the part whose mean over three days, or over its row, is at most +8 °C. Each date of the calendar
    counts once, as the mean of the years that cover it. `headings` is as for `read_table`.
    """
    table = _weather_table(path, headings)
    record = record_of(table)
    if not len(record.hours):
        raise _no_season(table)
    _refuse_fahrenheit(table, record)
    notes, covered = table.notes, times_covered(record, holds_seasons_only=False)
    has_summer = _has_summer(table, record, record.hours / covered)
    if not has_summer:
        covered = times_covered(record, holds_seasons_only=True)
    if days := missing_days(record, holds_seasons_only=not has_summer):
        notes.append(
            f"Warning: the weather has no rows for {days:.4g} days, which are left out of the season "
            "unless another year has their dates."
        )
    is_cold = _is_cold(record)
    is_cut = has_summer or _has_warm_end(table, record, record.hours / covered)
    in_season = is_cold if is_cut else np.ones(len(covered), bool)
    if not in_season.any():
        raise _no_season(table)
    warm_days = (record.hours / covered)[~is_cold].sum() / 24
    if is_cut:
        notes.append(
            f"The weather covers {record.hours.sum() / 24:.0f} days: the season is the part whose mean over "
            f"three days, or over its row, is at most +{SEASON_EDGE_C:g} °C."
        )
    elif warm_days >= _LEAST_NOTED_WARM_DAYS and not _states_durations(table):
        notes.append(
            f"Every row is taken as heated, with {warm_days:.0f} days above +{SEASON_EDGE_C:g} °C. "
            "If the heating was off then, give the whole year, or the season's days alone."
        )
    if (winters := covered[in_season].max()) > 1:
        notes.append(f"It holds up to {winters:.0f} winters. Each date counts once, as their mean.")
    labels = tuple(label for label, is_kept in zip(record.labels, in_season, strict=True) if is_kept)
    climate = Climate(
        Path(path).name, labels, record.outdoor_c[in_season], (record.hours / covered)[in_season]
    )
    return replace(
        climate, notes=(*notes, *_implausible(climate, record)), year=_year(record, covered, in_season)
    )


def _weather_table(path: Path | str, headings: Headings) -> Table:
    try:
        download = download_of(file_content(Path(path)))
    except InputError as error:
        raise error.within(file=str(path)) from None
    table = read_good_rows(path, COLUMNS, [*download.headings, *as_texts(headings)], download.sheets)
    if download.note:
        table.note(download.note)
    return table


def _no_season(table: Table) -> InputError:
    return InputError("No row belongs to a heating season.", file=table.file, mend="Give the winter's rows.")


def _months(record: Record) -> Indices:
    """Each row's month, or 0 if it is not known."""
    if record.start is None or record.calendar == "order":
        return np.zeros(len(record.hours), np.intp)
    return month_of_year(after(record.start, record.hours / 2))


def _refuse_fahrenheit(table: Table, record: Record) -> None:
    key = "outdoor_c" if "outdoor_c" in table.headings else "least_c"
    if key not in table.unitless:
        return
    months = _months(record)
    is_winter = np.isin(months, _WINTER_MONTHS) | (not months.any())
    rows = is_winter if is_winter.any() else np.ones(len(months), bool)
    mean_c, most_c = (
        np.average(record.outdoor_c[rows], weights=record.hours[rows]),
        record.outdoor_c[rows].max(),
    )
    limits = _FAHRENHEIT_WINTER if months.any() else _FAHRENHEIT_UNDATED
    too_warm = ""
    if mean_c > _FAHRENHEIT_ANY_TIME or (
        is_winter.any() and any(mean_c > a and most_c > b for a, b in limits)
    ):
        too_warm = f"{mean_c:+.1f} is too warm for a winter"
    elif months.any() and is_winter.any():
        for name, beside, limit_c in _FAHRENHEIT_BESIDE_WINTER:
            beside_c = _mean_c(record, np.isin(months, beside))
            if beside_c > limit_c + max(0.0, mean_c - _MILD_WINTER_C):
                too_warm = f"{beside_c:+.1f} in {name} is too warm beside a winter of {mean_c:+.1f}"
    if too_warm:
        heading = table.headings[key]
        raise InputError(
            f"It has no unit, and a mean of {too_warm} in °C: is it in °F?",
            file=table.file,
            key=heading,
            mend=f'Say the unit, with --column "{heading}={key},F" for Fahrenheit or "{heading}={key},C".',
        )


def _mean_c(record: Record, rows: NDArray[np.bool_]) -> float:
    return float(np.average(record.outdoor_c[rows], weights=record.hours[rows])) if rows.any() else np.nan


def _states_durations(table: Table) -> bool:
    """Then the user has said how long the heating runs."""
    return "days" in table.headings or "hours" in table.headings


def _has_summer(table: Table, record: Record, mean_year_h: Floats) -> bool:
    if mean_year_h.sum() > 24 * _WHOLE_YEAR_DAYS:
        return True
    summer_days = mean_year_h[np.isin(_months(record), _SUMMER_MONTHS)].sum() / 24
    return bool(summer_days >= _LEAST_SUMMER_DAYS) and _may_be_cut(table, record, mean_year_h)


def _has_warm_end(table: Table, record: Record, mean_year_h: Floats) -> bool:
    """Whether it holds a May or a September in which no heating runs."""
    months = _months(record)
    return _may_be_cut(table, record, mean_year_h) and any(
        mean_year_h[months == month].sum() >= 24 * _LEAST_DAYS_BESIDE_SUMMER
        and _mean_c(record, months == month) > WARMEST_PLAUSIBLE_MEAN_C
        for month in _MONTHS_BESIDE_SUMMER
    )


def _may_be_cut(table: Table, record: Record, mean_year_h: Floats) -> bool:
    cold_days = mean_year_h[record.outdoor_c <= SEASON_EDGE_C].sum() / 24
    return bool(cold_days >= _LEAST_SUMMER_DAYS) and not _states_durations(table)


def _is_cold(record: Record) -> NDArray[np.bool_]:
    hours = record.hours
    edges_h = np.append(0, hours.cumsum())
    degree_hours = np.append(0, (record.outdoor_c * hours).cumsum())
    middle_h = edges_h[:-1] + hours / 2
    start_h, end_h = (np.clip(middle_h + side * _WARM_SPELL_H / 2, 0, edges_h[-1]) for side in (-1, 1))
    spell = np.interp(end_h, edges_h, degree_hours) - np.interp(start_h, edges_h, degree_hours)
    return spell / (end_h - start_h) <= SEASON_EDGE_C + 1e-9


def _implausible(climate: Climate, record: Record) -> Iterator[str]:
    shortest, longest = PLAUSIBLE_SEASON_DAYS
    if climate.days > longest:
        yield (
            f"Warning: a season of {climate.days:.0f} days is implausible, as it is longer than {longest}. "
            "Check that the rows are one winter, or have dates."
        )
    if climate.days < shortest:
        yield f"Warning: the figures are for {climate.days:.3g} days of weather, and not for a whole season."
    elif absent := _absent_months(record):
        yield f"Warning: the weather has no {' or '.join(absent)}, so the figures are for a part of a season."
    if climate.mean_outdoor_c > WARMEST_PLAUSIBLE_MEAN_C:
        yield (
            f"Warning: a mean season of {climate.mean_outdoor_c:+.1f} °C is implausible, as it is above "
            f"+{WARMEST_PLAUSIBLE_MEAN_C:g} °C. Check the unit, the column and the months."
        )


def _absent_months(record: Record) -> list[str]:
    """Of a table that is dated row by row, with no row longer than a month."""
    months = set(_months(record).tolist())
    if not months & set(_HEATED_MONTHS) or record.hours.max() > 31 * 24:
        return []
    return [calendar.month_name[month] for month in _HEATED_MONTHS if month not in months]


def _year(record: Record, covered: Floats, in_season: NDArray[np.bool_]) -> Weather | None:
    is_whole_years = abs((record.hours.sum() / 24 + 2) % 365.25 - 2) <= 2
    if record.start is None or (record.calendar == "order" and not is_whole_years):
        return None
    return Weather(tuple(record.labels), record.start, record.outdoor_c, record.hours, 1 / covered, in_season)
