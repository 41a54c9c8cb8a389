"""A cell as a date and a time of day, in the forms that people, spreadsheets and weather services write."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta

from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import text_of
from heatmain.design.tables.sheets import RawCell
from heatmain.design.tables.words import plain

DATE_ORDERS = ("dmy", "mdy")

_MONTHS = (
    r"jan(uary)?|січ(ень|ня)?|янв(ар[ья])?",
    r"feb(ruary)?|лют(ий|ого)?|фев(р|рал[ья])?",
    r"mar(ch)?|бер(ез|езень|езня)?|мар(та?)?",
    r"apr(il)?|кві(т|тень|тня)?|апр(ел[ья])?",
    r"may|тра(в|вень|вня)?|ма[йя]",
    r"june?|чер(в|вень|вня)?|июн[ья]?",
    r"july?|лип(ень|ня)?|июл[ья]?",
    r"aug(ust)?|сер(п|пень|пня)?|авг(уста?)?",
    r"sep(t|tember)?|вер(ес|есень|есня)?|сен(т|тябр[ья])?",
    r"oct(ober)?|жов(т|тень|тня)?|окт(ябр[ья])?",
    r"nov(ember)?|лис(т|топ|топада?)?|ноя(б|бр[ья])?",
    r"dec(ember)?|гру(д|день|дня)?|дек(абр[ья])?",
)
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_MONTH = re.compile("|".join(f"(?P<m{number}>{names})" for number, names in enumerate(_MONTHS, 1)))
_CLOCK = re.compile(r"(?:^|[ T,]+)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?(?: ?(?:utc|gmt|z))?$", re.I)
_COMPACT = re.compile(r"((?:1[89]|20)\d\d)(\d\d)(\d\d)(?:[:T ]?(\d\d):?(\d\d)?)?")
_YEAR_FIRST = re.compile(r"(\d{4})[-./](\d\d?)(?:[-./](\d\d?))?")
_YEAR_LAST = re.compile(r"(\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d)")
_MONTH_YEAR = re.compile(r"(\d\d?)[-./](\d{4})")
_SERIAL_DAYS = (10_000, 80_000)  # 1927 to 2119, counted as Excel does
_UNIX_SECONDS = (1e8, 4e9)  # 1973 to 2096; a compact date such as 1995010112 is tried first


def month_of(text: str) -> int | None:
    """The month that a word names, in full, cut short or as a Roman numeral."""
    if text in _ROMAN:
        return _ROMAN.index(text) + 1
    found = _MONTH.fullmatch(plain(text))
    return int(str(found.lastgroup)[1:]) if found else None


def date_order(cells: Iterable[RawCell]) -> str:
    """Whether 01/02/2025 has the day first, if a number above 12 elsewhere in its column shows it."""
    dates = (_YEAR_LAST.match(cell) for cell in cells if isinstance(cell, str))
    orders = {
        order
        for date in filter(None, dates)
        for order, day in zip(DATE_ORDERS, (date[1], date[3]), strict=True)
        if int(day) > 12
    }
    return orders.pop() if len(orders) == 1 else ""


def clock_of(text: str) -> timedelta | None:
    """The time of day that ends the text. 24:00 is the end of its day."""
    if not (clock := _CLOCK.search(text[-60:])):
        return None
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4].lower() == "pm")
    elapsed = timedelta(hours=hour, minutes=minute, seconds=second)
    return elapsed if minute < 60 and elapsed <= timedelta(days=1) else None


def time_of(cell: RawCell, order: str = "") -> datetime:
    """A time with a zone is converted to UTC. A month with its year is the first of that month."""
    if isinstance(cell, datetime):
        return cell
    text = text_of(cell)
    with suppress(ValueError, OverflowError):
        if len(text) < 60 and 1800 <= (time := _parsed(text, order)).year <= 2200:
            return time
    if re.match(r"\d\d?[/-]\d\d?[/-]\d", text) and not order:
        raise InputError(
            f"{text[:40]!r} does not say whether the day or the month is first.",
            mend='Say which, with --column "HEADING=time,dmy" or "HEADING=time,mdy".',
        )
    raise InputError(
        f"{text[:40]!r} is not a date.", mend="Write 2025-01-31 or 31.01.2025, with 14:00 if needed."
    )


def _parsed(text: str, order: str) -> datetime:
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hour, minute = (int(part or 0) for part in compact.groups())
        if hour <= 24 and minute < 60:
            with suppress(ValueError):
                return datetime(year, month, day) + timedelta(hours=hour, minutes=minute)
    if re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])", text):
        return datetime(int(text[:4]), int(text[4:]), 1)
    if re.fullmatch(r"\d{5,}([.,]\d+)?", text):
        return _counted(float(text.replace(",", ".")))
    with suppress(ValueError):
        time = datetime.fromisoformat(text)
        return (time - offset).replace(tzinfo=None) if (offset := time.utcoffset()) is not None else time
    clock = clock_of(text)
    return _date(text if clock is None else _CLOCK.sub("", text), order) + (clock or timedelta())


def _counted(number: float) -> datetime:
    if _SERIAL_DAYS[0] <= number <= _SERIAL_DAYS[1]:
        return datetime(1899, 12, 30) + timedelta(minutes=round(number * 1440))
    if _UNIX_SECONDS[0] <= number <= _UNIX_SECONDS[1]:
        return datetime(1970, 1, 1) + timedelta(seconds=number)
    raise ValueError(number)


def _date(text: str, order: str) -> datetime:
    if date := _YEAR_FIRST.fullmatch(text):
        return datetime(int(date[1]), int(date[2]), int(date[3] or 1))
    if date := _MONTH_YEAR.fullmatch(text):
        return datetime(int(date[2]), int(date[1]), 1)
    if (date := _YEAR_LAST.fullmatch(text)) and (order or date[2] == "."):
        day, month = (date[3], date[1]) if order == "mdy" else (date[1], date[3])
        return datetime(_full_year(date[4]), int(month), int(day))
    words = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th| ?(р|г|року|года))\b", "", plain(text)))
    numbers, names = [w for w in words if w.isdecimal()], [w for w in words if not w.isdecimal()]
    if len(names) != 1 or not (named := month_of(names[0])) or not 1 <= len(numbers) <= 2:
        raise ValueError(text)
    *days, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    if not days and len(year) != 4:  # Jan 24 is a day or a year
        raise ValueError(text)
    return datetime(_full_year(year), named, int(days[0]) if days else 1)


def _full_year(digits: str) -> int:
    return int(digits) if len(digits) != 2 else int(digits) + (2000 if int(digits) < 60 else 1900)
