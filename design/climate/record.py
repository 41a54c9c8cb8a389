"""A weather table's rows as periods in order, each with its duration and with short gaps bridged."""

import calendar
import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from heatmain.design.climate.dating import COMMON_YEAR, LEAP_YEAR, Stamp, as_one_year, stamps_of
from heatmain.design.climate.periods import Times, after
from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats
from heatmain.design.tables.faults import some_rows
from heatmain.design.tables.read import Row, Table

LONGEST_BRIDGE_H = 7 * 24.0
_LONGEST_HOLD_H = 24.0  # a reading stands for no longer: one night's frost must not last a week
_SHORTEST_MONTH_H = 28 * 24.0
_MOST_UNMARKED_ROWS = 366
_LEAST_COUNTING_ROWS = 8
_WHOLE_SPAN = re.compile(
    r"(за |per |whole )?(рік|год|year|annual|ann|сезон|season|\w+ (період|период|сезон))"
    r"|[qh][1-4]( \d{4})?|(за )?[1-4iіv]+\S* ?(кв\.?|квартал|quarter|півріччя|полугодие)( \d{4}.*)?"
)
_FILL_IN = "Fill it in, or delete the row."


@dataclass(frozen=True, eq=False)
class Record:
    """`calendar` says how much of `start` is true: all of it, the month alone, or only the rows' order."""

    labels: list[str]
    outdoor_c: Floats
    hours: Floats
    start: Times | None = None
    calendar: Literal["dates", "months", "order"] = "dates"
    known_h: Floats | None = None
    """How long each row tells the season for, where that is more than it lasts: 12 days of October, say."""


class _Dated(NamedTuple):
    row: Row
    stamp: Stamp | None


def record_of(table: Table) -> Record:
    """A row lasts its `days` or `hours`; or until the next time; or its whole month; or else one hour."""
    _use_extremes(table)
    rows = _without_summary(table, list(map(_Dated, table.rows, stamps_of(table))))
    table.refuse_faults()
    if all(math.isnan(row["outdoor_c"]) for row, _ in rows):
        raise InputError(
            "No row has a temperature.", file=table.file, mend="Download another station or span."
        )
    if "days" in table.headings or "hours" in table.headings:
        return _stated(table, rows)
    if not table.headings.keys() & {"time", "date", "month", "day", "day_of_year"}:
        return _unmarked(table)
    for row, stamp in rows:
        if stamp is None:
            table.faults.append(_undated(table, row))
    table.refuse_faults()
    stamps = [stamp for _, stamp in rows if stamp]
    if all(stamp.is_month and not stamp.has_year for stamp in stamps):
        return _named_months(table, rows, stamps)
    return _timed(table, [row for row, _ in rows], stamps)


def _use_extremes(table: Table) -> None:
    if "outdoor_c" not in table.headings and "most_c" not in table.headings:
        mend = (
            f'Download the mean too, or take this one with --column "{table.headings["least_c"]}=outdoor_c".'
        )
        raise InputError("It has the least temperature, but not the mean.", file=table.file, mend=mend)
    rows = [
        row
        for row in table.rows
        if math.isnan(row["outdoor_c"]) and not math.isnan(row["least_c"] + row["most_c"])
    ]
    for row in rows:
        row.values["outdoor_c"] = (row["least_c"] + row["most_c"]) / 2
    if rows:
        table.note(f"With no mean, {len(rows)} rows take the middle of their least and greatest temperature.")


def _without_summary(table: Table, rows: list[_Dated]) -> list[_Dated]:
    """A table of months often has rows for the quarters, the year or the season."""
    if sum(stamp is not None for _, stamp in rows) < 2:
        return rows
    kept = []
    for row, stamp in rows:
        if stamp is None and _WHOLE_SPAN.fullmatch((row["month"] or "").lower()):
            table.note(f"Row {row.number} ({row['month']}) is left out: it sums up the others.")
        else:
            kept.append(_Dated(row, stamp))
    return kept


def _undated(table: Table, row: Row) -> InputError:
    if row["month"]:
        mend = "Name each month, or add a column days or hours."
        return table.error(row, f"{row['month'][:40]!r} is not a month.", key="month", mend=mend)
    if isinstance(row["time"], timedelta):
        mend = 'Name the column that has the date, with --column "HEADING=date".'
        return table.error(row, "It is a time of day with no date.", key="time", mend=mend)
    key = next(key for key in ("time", "date", "month", "day", "day_of_year") if key in table.headings)
    return table.error(row, "There is no value.", key=key, mend=_FILL_IN)


def _refuse_missing(table: Table, rows: list[Row]) -> None:
    for row in rows:
        if math.isnan(row["outdoor_c"]):
            table.faults.append(table.error(row, "There is no value.", key="outdoor_c", mend=_FILL_IN))
    table.refuse_faults()


def _month_h(start: datetime) -> float:
    return 24.0 * calendar.monthrange(start.year, start.month)[1]


def _times(starts: list[datetime]) -> Times:
    return np.array(starts, "datetime64[s]")


def _label(row: Row, stamp: Stamp | None, index: int) -> str:
    if stamp and not stamp.is_month:
        return f"{stamp.start:%Y-%m-%d %H:%M}"
    return " ".join(filter(None, [row["month"], row["calendar_year"]])) or row["winter"] or str(index + 1)


def _stated(table: Table, rows: list[_Dated]) -> Record:
    hours = np.array([_stated_hours(table, row) for row, _ in rows])
    _refuse_missing(table, [row for (row, _), lasts in zip(rows, hours, strict=True) if lasts])
    _refuse_counting(table, hours)
    rows = [pair for pair, lasts in zip(rows, hours, strict=True) if lasts]
    hours = hours[hours > 0]
    labels = [_label(row, stamp, index) for index, (row, stamp) in enumerate(rows)]
    outdoor_c = np.array([row["outdoor_c"] for row, _ in rows])
    stamps = [stamp for _, stamp in rows if stamp]
    if len(stamps) < len(rows) or not rows:
        return Record(labels, outdoor_c, hours)
    start = _times([stamp.start for stamp in stamps])
    if not all(stamp.is_month for stamp in stamps):
        _check_span(table, start, hours)
        return Record(labels, outdoor_c, hours, start)
    month_h, before_h = np.array([_month_h(stamp.start) for stamp in stamps]), np.zeros(len(rows))
    for index in np.flatnonzero(start[1:] == start[:-1]) + 1:  # a month may be split over several rows
        before_h[index] = (before_h[index - 1] + hours[index - 1]) % month_h[index]
    kind: Literal["dates", "months"] = "dates" if all(stamp.has_year for stamp in stamps) else "months"
    return Record(
        labels, outdoor_c, hours, after(start, before_h), kind, np.maximum(hours, month_h - before_h)
    )


def _stated_hours(table: Table, row: Row) -> float:
    stated = {round(size * row[key], 3) for key, size in (("days", 24), ("hours", 1)) if row[key] is not None}
    if len(stated) != 1:
        problem = "Its days and hours disagree." if stated else "It has no duration."
        table.faults.append(table.error(row, problem, mend="Give days or hours."))
    return float(max(stated, default=0))


def _not_a_duration(table: Table, problem: str) -> InputError:
    key, instead = ("hours", "hour") if "hours" in table.headings else ("days", "day")
    heading, meaning = table.headings[key], "time of day" if key == "hours" else "day's number"
    mend = f'This column is a duration. If it is the {meaning}, add --column "{heading}={instead}".'
    return InputError(problem, file=table.file, key=heading, mend=mend)


def _refuse_counting(table: Table, hours: Floats) -> None:
    steps = np.diff(hours)
    is_binned = len(set(np.diff(table.numbers("outdoor_c")).round(6)) - {0}) == 1  # hours at each temperature
    if (
        len(hours) >= _LEAST_COUNTING_ROWS
        and not is_binned
        and (step := np.median(steps))
        and np.mean(steps == step) > 0.7
    ):
        raise _not_a_duration(table, "Its numbers count on from row to row, as a clock or a calendar does.")


def _check_span(table: Table, start: Times, hours: Floats) -> None:
    span_h = (start.max() - start.min()) / np.timedelta64(1, "h")
    if hours.sum() > 1.05 * span_h + max(24.0, hours.max()):
        problem = f"The rows last {hours.sum() / 24:.4g} days, but their dates span {span_h / 24:.4g}."
        raise _not_a_duration(table, problem)


def _named_months(table: Table, rows: list[_Dated], stamps: list[Stamp]) -> Record:
    for (_, earlier), (row, stamp) in pairwise(rows):
        if stamp == earlier:
            mend = "Name each month once in a winter, or add a column day, days or hours."
            table.faults.append(table.error(row, f"{row['month']!r} occurs twice.", key="month", mend=mend))
    _refuse_missing(table, [row for row, _ in rows])
    labels, starts = [row["month"] for row, _ in rows], [stamp.start for stamp in stamps]
    outdoor_c, hours = np.array([row["outdoor_c"] for row, _ in rows]), np.array(list(map(_month_h, starts)))
    return Record(labels, outdoor_c, hours, _times(starts), "months")


def _unmarked(table: Table) -> Record:
    outdoor_c, step_h = table.numbers("outdoor_c"), 1.0
    counted = [row["hour"] for row in table.rows[:100]]
    if len(counted) > 1 and all(re.fullmatch(r"[0-9]{1,6}", text or "") for text in counted):
        step_h = max(1.0, float(np.median(np.abs(np.diff(np.array(counted, int))))))
    elif len(outdoor_c) <= _MOST_UNMARKED_ROWS:
        problem = f"Its {len(outdoor_c)} rows could be months, days or hours."
        mend = 'Add a column month, time, days or hours, or name one with --column "HEADING=time".'
        raise InputError(problem, file=table.file, mend=mend)
    lasts = "one hour" if step_h == 1 else f"{step_h:g} hours"
    table.notes.append(f"The weather has no dates, so each row is taken as {lasts}.")
    first = np.datetime64(str(LEAP_YEAR if len(outdoor_c) * step_h == 366 * 24 else COMMON_YEAR), "s")
    indices = np.flatnonzero(~np.isnan(outdoor_c))
    labels = [str(index + 1) for index in indices]
    start = after(np.full(len(indices), first), step_h * indices)
    return Record(*_bridged(table, labels, outdoor_c[indices], start, step_h), "order")


def _timed(table: Table, rows: list[Row], stamps: list[Stamp]) -> Record:
    starts = [stamp.start for stamp in stamps]
    if typical := as_one_year(starts):
        table.notes.append("Each month comes from a year of its own, so they are read as one typical year.")
        stamps = [stamp._replace(start=start) for stamp, start in zip(stamps, typical, strict=True)]
    pairs = sorted(zip(rows, stamps, strict=True), key=lambda pair: pair[1].start)
    steps_h = np.diff(_times([stamp.start for _, stamp in pairs])) / np.timedelta64(1, "h")
    if not steps_h.any() and not stamps[0].is_month:
        _without_repeats(table, pairs, is_typical=False)
        raise InputError("One time gives no duration.", file=table.file, mend="Add a column days or hours.")
    usual_h = float(np.median(steps_h[steps_h > 0])) if steps_h.any() else _SHORTEST_MONTH_H
    read = _without_repeats(table, _with_temperatures(table, pairs), is_typical=bool(typical))
    labels = [_label(row, stamp, index) for index, (row, stamp) in enumerate(read)]
    outdoor_c, start = np.array([row["outdoor_c"] for row, _ in read]), _times([s.start for _, s in read])
    if usual_h < _SHORTEST_MONTH_H:
        return Record(*_bridged(table, labels, outdoor_c, start, usual_h))
    months = {stamp.start.month for _, stamp in read}
    _refuse_missing(table, [row for row, stamp in pairs if stamp.start.month not in months])
    hours = np.array([_month_h(stamp.start) for _, stamp in read])
    return Record(labels, outdoor_c, hours, start.astype("datetime64[M]").astype("datetime64[s]"))


def _with_temperatures(table: Table, pairs: list[tuple[Row, Stamp]]) -> list[tuple[Row, Stamp]]:
    read = [(row, stamp) for row, stamp in pairs if not math.isnan(row["outdoor_c"])]
    span = read[0][1].start, read[-1][1].start
    if beyond := sorted(row.number for row, stamp in pairs if not span[0] <= stamp.start <= span[1]):
        table.note(f"Left out, as the record begins or ends with no temperature: {some_rows(beyond)}.")
    return read


def _without_repeats(
    table: Table, pairs: list[tuple[Row, Stamp]], *, is_typical: bool
) -> list[tuple[Row, Stamp]]:
    """Local time repeats one hour each autumn, and joined downloads overlap. Any other repeat is a fault."""
    kept, copies = pairs[:1], []
    for row, stamp in pairs[1:]:
        time, is_copy = stamp.start, row["outdoor_c"] == kept[-1][0]["outdoor_c"]
        is_clock_change = time.month in (10, 11) and time.weekday() == 6 and 1 <= time.hour <= 4
        is_at_edge = is_typical and time.day in (1, calendar.monthrange(time.year, time.month)[1])
        if time != kept[-1][1].start or is_clock_change:
            kept.append((row, stamp))
        elif is_copy or is_at_edge:
            copies.append(row.number)
        else:
            mend = 'Keep one station. If a column has the time of day, name it with --column "HEADING=hour".'
            key = next(
                key for key in ("time", "date", "day", "day_of_year", "month") if key in table.headings
            )
            table.faults.append(table.error(row, f"{time} occurs twice.", key=key, mend=mend))
    table.refuse_faults()
    if copies:
        table.note(f"Left out, as the time is already there: {some_rows(sorted(copies))}.")
    return kept


def _bridged(
    table: Table, labels: list[str], outdoor_c: Floats, start: Times, usual_h: float
) -> tuple[list[str], Floats, Floats, Times]:
    """A reading holds until the next. A longer gap takes the mean of the day before and the day after."""
    steps_h = np.append(np.diff(start) / np.timedelta64(1, "h"), usual_h)
    is_gap = steps_h > 1.5 * usual_h
    is_held = steps_h <= max(_LONGEST_HOLD_H, 1.5 * usual_h)
    hours = np.where(is_held & (steps_h > 0), steps_h, usual_h)
    is_bridged = is_gap & (is_held | (steps_h - usual_h <= LONGEST_BRIDGE_H))
    if is_bridged.any():
        missing_h = (steps_h[is_bridged] - usual_h).sum()
        missing = f"{missing_h:.4g} h" if missing_h < 48 else f"{missing_h / 24:.4g} days"
        gaps = "One short gap" if is_bridged.sum() == 1 else f"{is_bridged.sum()} short gaps"
        table.notes.append(
            f"{gaps} in the weather, {missing} in all, bridged from the readings nearby; "
            f"the first follows {labels[int(is_bridged.argmax())]}."
        )
    filled = np.flatnonzero(is_bridged & ~is_held)
    a_day = max(1, round(24 / usual_h))
    means_c = [outdoor_c[max(0, at + 1 - a_day) : at + 1 + a_day].mean() for at in filled]
    gap_labels = np.array([f"gap after {labels[at]}" for at in filled], object)
    return (
        np.insert(np.array(labels, object), filled + 1, gap_labels).tolist(),
        np.insert(outdoor_c, filled + 1, means_c),
        np.insert(hours, filled + 1, steps_h[filled] - usual_h),
        np.insert(start, filled + 1, after(start[filled], usual_h)),
    )
