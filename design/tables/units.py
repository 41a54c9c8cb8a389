"""The units that may stand in a table's heading or cell, and how they convert."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from heatmain.design.core.units import ZERO_CELSIUS_K

_LATIN_TWINS = str.maketrans("асеіорх", "aceiopx")


class Conversion(NamedTuple):
    factor: float = 1.0
    offset: float = 0.0

    def __call__(self, value: float) -> float:
        # Rounding keeps 0.219 m exactly 219 mm, so that a converted table gives the very same cases.
        return value if self == (1.0, 0.0) else float(f"{value * self.factor + self.offset:.13g}")


# Each family maps a unit's spellings to its size.
_FAMILIES: tuple[dict[str, float], ...] = (
    {
        "m|м|metres|meters|метрів|метров|п.м|пог. м|м.п.|тр. м": 1,
        "mm|мм": 1e-3,
        "cm|см": 1e-2,
        "km|км|тис. м|тыс. м": 1e3,
        "ft|feet": 0.3048,
        "inch|inches": 0.0254,
    },
    {
        "W|Вт": 1,
        "kW|кВт": 1e3,
        "MW|МВт": 1e6,
        "Gcal/h|Гкал/год|Гкал/ч|Гкал/час|Гкал/годину|Gcal/hr": 1.163e6,
        "Mcal/h|Мкал/год|Мкал/ч": 1.163e3,
        "kcal/h|ккал/год|ккал/ч|ккал/час": 1.163,
    },
    {"kg/s|кг/с": 1, "kg/h|кг/год|кг/ч": 1 / 3600, "t/h|т/год|т/ч": 1 / 3.6},
    {
        "m3/s|м3/с": 1,
        "m3/h|м3/год|м3/ч": 1 / 3600,
        "l/s|л/с": 1e-3,
        "l/min|л/хв": 1e-3 / 60,
        "l/h|л/год": 1e-3 / 3600,
    },
    {
        "s|с|sec|сек|seconds": 1,
        "min|хв|мин|minutes": 60,
        "h|год|ч|hours|годин": 3600,
        "d|days|діб|днів": 86400,
    },
    {"Pa|Па": 1, "kPa|кПа": 1e3, "bar|бар": 1e5, "MPa|МПа": 1e6},
    {"W/(m K)|Вт/(м К)|W/(m °C)|Вт/(м °C)": 1},
    {"W/(m2 K)|Вт/(м2 К)|W/(m2 °C)|Вт/(м2 °C)": 1},
    {"m2|м2|кв. м": 1},
    {"W/m|Вт/м": 1},
    {"m/s|м/с": 1},
    {"MJ/(m3 K)|МДж/(м3 К)": 1, "kJ/(m3 K)|кДж/(м3 К)": 1e-3},
    {"|fraction|частка|pcs|шт": 1, "%|percent|pct": 0.01},
)
_CELSIUS = "°C|ºC|degC|deg|град|град. C|celsius"
FAHRENHEIT = Conversion(5 / 9, -160 / 9)


def squash(text: str) -> str:
    """Letters and digits alone, in one case, with look-alike Cyrillic and Latin letters made equal."""
    folded = unicodedata.normalize("NFKC", text).casefold().translate(_LATIN_TWINS)
    return re.sub(r"[^\w%]|[_ʼ]", "", folded)


@cache
def conversions_to(unit: str) -> dict[str, Conversion]:
    """Squashed spellings of the units that convert to this one."""
    if squash(unit) == "c":
        kelvin = Conversion(offset=-ZERO_CELSIUS_K)
        scales = {_CELSIUS: Conversion(), "K|К|kelvin": kelvin, "°F|ºF|degF|fahrenheit": FAHRENHEIT}
        return {squash(name): scale for names, scale in scales.items() for name in names.split("|")}
    for family in _FAMILIES:
        sizes = {squash(name): size for names, size in family.items() for name in names.split("|")}
        if squash(unit) in sizes:
            return {name: Conversion(size / sizes[squash(unit)]) for name, size in sizes.items()}
    return {squash(unit): Conversion()}


def is_unit(text: str) -> bool:
    """Whether the text is a unit, or what a row of units has over a column of years or names."""
    return squash(text) in _all_units()


@cache
def _all_units() -> frozenset[str]:
    spellings = [*(names for family in _FAMILIES for names in family), "рік|р|г|од|ед|unit|units"]
    return frozenset(squash(name) for names in spellings for name in names.split("|")).union(
        conversions_to("°C")
    )
