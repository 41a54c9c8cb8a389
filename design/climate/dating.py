"""When each row of a weather table begins, from whichever of its columns tell."""

import calendar
import re
from collections import Counter
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.tables.read import Row, Table
from heatmain.design.tables.times import clock_of, date_order, month_of, time_of

COMMON_YEAR, LEAP_YEAR = 2001, 2000
_OF_ONE_YEAR = 0.95  # a shift of time zone moves a few rows over a month's edge


class Stamp(NamedTuple):
    """`start` is in 2001 unless the row `has_year`. It `is_month` if nothing finer is given."""

    start: datetime
    has_year: bool = True
    is_month: bool = False


def stamps_of(table: Table) -> list[Stamp | None]:
    """None for a row that tells no date. One that tells it badly is added to the table's faults."""
    has_leap_day = any(row["day"] == "29" and row["month"] in ("2", "02") for row in table.rows)
    hours = {row["hour"] for row in table.rows}
    first_hour = int(
        "24" in hours and not hours & {"0", "00"}
    )  # hours from 1 to 24 are numbered by their end
    order = date_order(row["day"] for row in table.rows)
    stamps: list[Stamp | None] = []
    for row in table.rows:
        try:
            stamps.append(_stamp(row, LEAP_YEAR if has_leap_day else COMMON_YEAR, first_hour, order))
        except InputError as error:
            table.faults.append(table.error(row, error.problem, key=error.key, mend=error.mend))
            stamps.append(None)
    return stamps


def as_one_year(starts: list[datetime]) -> list[datetime] | None:
    """The same times in one year, if they are those of a typical year: each month from a year of its own."""
    if (max(starts) - min(starts)).days <= 370:
        return None
    counts = Counter((start.month, start.year) for start in starts)
    of_month = Counter(start.month for start in starts)
    main = {month: year for (month, year), count in counts.items() if count >= _OF_ONE_YEAR * of_month[month]}
    if len(main) < len(of_month):
        return None
    has_leap_day = sum(start.month == 2 and start.day == 29 for start in starts) * 40 > of_month[2]
    year = LEAP_YEAR if has_leap_day else COMMON_YEAR
    return [start.replace(year=year, day=1) + timedelta(days=start.day - 1) for start in starts]


def _stamp(row: Row, usual_year: int, first_hour: int, order: str) -> Stamp | None:
    if isinstance(row["time"], datetime) and not isinstance(row["date"], timedelta) and not row["hour"]:
        return Stamp(row["time"])
    dates = [value for value in (row["date"], row["time"]) if isinstance(value, datetime)]
    stamp = Stamp(dates[0]) if dates else _from_parts(row, usual_year, order)
    if stamp is None or stamp.is_month or stamp.start.time() != datetime.min.time():
        return stamp
    clock = next((value for value in (row["time"], row["date"]) if isinstance(value, timedelta)), None)
    if clock is None and row["hour"]:
        clock = clock_of(row["hour"]) if ":" in row["hour"] else None
        clock = timedelta(hours=_whole(row, "hour", 0, 24) - first_hour) if clock is None else clock
    minutes = _whole(row, "minute", 0, 60) if row["minute"] else 0
    return stamp._replace(start=stamp.start + (clock or timedelta()) + timedelta(minutes=minutes))


def _from_parts(row: Row, usual_year: int, order: str) -> Stamp | None:
    year = (
        int(row["calendar_year"]) if re.fullmatch(r"(18|19|20|21)\d\d", row["calendar_year"] or "") else None
    )
    if row["day"] and len(row["day"]) > 4:
        return Stamp(time_of(row["day"], order))
    if row["day_of_year"] or (row["day"] and not row["month"]):
        days = _whole(row, "day_of_year" if row["day_of_year"] else "day", 1, 366) - 1
        return Stamp(datetime(year or usual_year, 1, 1) + timedelta(days=days), has_year=bool(year))
    stamp = _from_label(row["month"], usual_year) if row["month"] else None
    if stamp is None or not stamp.is_month:
        return stamp
    start = stamp.start if stamp.has_year or not year else stamp.start.replace(year=year)
    if not row["day"]:
        return Stamp(start, stamp.has_year or bool(year), is_month=True)
    day = _whole(row, "day", 1, calendar.monthrange(start.year, start.month)[1])
    return Stamp(start.replace(day=day), stamp.has_year or bool(year))


def _from_label(label: str, usual_year: int) -> Stamp | None:
    """As in 10, X, October, Oct-22, October 2022 or 2022-10. A whole date is taken too."""
    if re.fullmatch(r"0?[1-9]|1[0-2]", label):
        return Stamp(datetime(usual_year, int(label), 1), has_year=False, is_month=True)
    if re.fullmatch(r"\d{4}[-/–]\d\d", label) and (int(label[:4]) + 1) % 100 == int(label[5:]) > 12:
        return None  # a winter, such as 2021/22
    with suppress(InputError):
        start = time_of(label)
        return Stamp(start, is_month=len(re.findall(r"\d+", label)) < 3 and start.day == 1)
    words = re.findall(r"[^\W\d_]+", label[:100])
    months = [
        month for word in words if (month := month_of(word) or (len(words) == 1 and month_of(word[:3])))
    ]
    if len(months) != 1:
        return None
    year = re.search(r"\b(19|20)\d\d\b|(?<=[^\W\d][-.])\d\d$", label)
    full_year = time_of(f"1.1.{year[0]}").year if year else usual_year
    return Stamp(datetime(full_year, months[0], 1), has_year=bool(year), is_month=True)


def _whole(row: Row, key: str, least: int, most: int) -> int:
    text = re.sub(r"[.,]0+$", "", row[key])
    if not re.fullmatch(r"[0-9]{1,3}", text) or not least <= int(text) <= most:
        mend = f"Give a whole number from {least} to {most}."
        raise InputError(f"{text[:40]!r} can't be the {key.replace('_', ' ')}.", key=key, mend=mend)
    return int(text)
