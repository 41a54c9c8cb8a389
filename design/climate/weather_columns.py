"""The columns of a weather table, as users and weather services head them."""

import math
import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from heatmain.design.climate.periods import OUTDOOR_LIMITS_C
from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import text_of
from heatmain.design.tables.columns import Column, Notation, Number, Time
from heatmain.design.tables.sheets import RawCell
from heatmain.design.tables.times import clock_of

_MISSING_WORDS = {"nan", "na", "n/a", "#n/a", "null", "none", "m", "н/д", "#н/д", "*", "?"}
_MISSING_NUMBERS = {-99, -99.9, -999, -999.9, -9999, -9999.9, 99.9, 999, 999.9, 9999, 9999.9}


@dataclass(frozen=True)
class _Temperature(Number):
    """NaN where a service marks the reading as missing."""

    def read(self, cell: RawCell, notation: Notation) -> Any:
        if isinstance(cell, str) and cell.lower() in _MISSING_WORDS:
            return math.nan
        try:
            return super().read(cell, notation)
        except InputError:
            if notation.numbers.number_or_none(cell) in _MISSING_NUMBERS:
                return math.nan
            raise


@dataclass(frozen=True)
class _Moment(Time):
    """A date, or a time of day alone as a `timedelta`: 14:00, 14, or a spreadsheet's share of a day."""

    def read(self, cell: RawCell, notation: Notation) -> Any:
        text = text_of(cell)
        if re.fullmatch(r"0[.,]\d+", text):
            return timedelta(minutes=round(1440 * float(text.replace(",", "."))))
        if re.fullmatch(r"\d\d?", text) and int(text) <= 24:
            return timedelta(hours=int(text))
        if re.match(r"\d\d?:", text) and (clock := clock_of(text)) is not None:
            return clock
        return super().read(cell, notation)


def _temperature(key: str, names: str, phrase: str, **more: Any) -> Number:
    low, high = OUTDOOR_LIMITS_C
    more |= {"names": tuple(names.split("|")), "phrases": (phrase,), "at_least": low, "at_most": high}
    return _Temperature(key, "°C", default=math.nan, **more)


def _part(key: str, names: str) -> Column:
    return Column(key, names=tuple(names.split("|")), required=False, shared=True)


_AIR = "air outdoor outer"
COLUMNS = (
    _temperature(
        "outdoor_c",
        "outdoor temperature|air temperature|temperature|Температура|Температура повітря|Зовнішня температура"
        "|Середня температура|Температура зовнішнього повітря|T|Т|temp|tavg|tmean|T2M|temperature_2m"
        "|temperature_2m_mean|temp_air|dry bulb|TT_TU|TT_10|TT_TER|TMK|MO_TT|Lufttemperatur|tн|tнв|tз"
        "|Tout|Tamb|Tair|OAT|tзовн|tнар",
        f"temperature; mean {_AIR}",
        hints=("temperature",),
    ),
    _temperature(
        "least_c",
        "tmin|T2M_MIN|temperature_2m_min",
        f"temperature min; {_AIR}",
        required=False,
        instead_of="outdoor_c",
    ),
    _temperature("most_c", "tmax|T2M_MAX|temperature_2m_max", f"temperature max; {_AIR}", required=False),
    _Moment(
        "time",
        names=(
            "datetime",
            "timestamp",
            "time (UTC)",
            "time (HH:MM)",
            "Час",
            "Время",
            "Дата і час",
            "Дата та час",
        ),
        required=False,
    ),
    _Moment(
        "date",
        names=("Дата", "date (MM/DD/YYYY)", "MESS_DATUM", "MESS_DATUM_BEGINN", "YEARMODA", "YYYYMMDD"),
        required=False,
        shared=True,
    ),
    _part("calendar_year", "year|yr|YYYY|Рік|Год"),
    _part("month", "period|MO|MM|Місяць|Період|Месяц|Период"),
    _part("winter", "season|Сезон|Зима|Опалювальний сезон|Отопительный сезон"),
    _part("day", "DY|DD|День|Число|Доба"),
    _part("day_of_year", "DOY"),
    _part("hour", "HR|HH|hour of day|Година|Строк|Срок"),
    _part("minute", "Хвилина|Минута"),
    Number(
        "days",
        names=(
            *("Діб", "Днів", "Кількість діб", "Кількість днів", "Тривалість, діб", "number of days"),
            *(
                "Дней",
                "Суток",
                "Количество дней",
                "Количество суток",
                "Продолжительность, сут",
                "duration, days",
            ),
        ),
        hints=("days", "duration"),
        required=False,
        at_least=0,
        at_most=3660,
    ),
    Number(
        "hours",
        names=(
            *("Годин", "Кількість годин", "Тривалість, год", "number of hours", "duration, h"),
            *("Часов", "Количество часов", "Продолжительность, ч"),
        ),
        hints=("hours", "duration"),
        required=False,
        at_least=0,
        at_most=24 * 3660,
    ),
)
