"""What a network works under: its temperature curve, its weather and its summer service."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Self

import numpy as np

from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.stations import Station, station
from heatmain.design.climate.weather import read_weather
from heatmain.design.climate.year import Year
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require

_LONGEST_SPELL_H = 5 * 24  # the mean of a longer period hides the weather's swings


@dataclass(frozen=True)
class Conditions:
    """A curve and a climate. `Conditions.of` takes the options of the commands."""

    curve: Curve
    climate: Climate
    defaults: tuple[str, ...] = ()
    """Each option that was not given, with the value that stands in."""

    @classmethod
    def of(
        cls,
        curve: str | Curve | None = None,
        climate: str | Station | Climate | None = None,
        *,
        design_outdoor_c: float | None = None,
        floor_c: float | None = None,
        weather: str | PathLike[str] | Climate | None = None,
        column: Sequence[str] | None = None,
        year: bool = False,
        summer: str | None = None,
    ) -> Self:
        """150/70 through Kryvyi Rih's heating season, unless these say otherwise.

        A curve such as `"130/70"` gets the design temperature of the station in `climate`, such as `"Odesa"`.
        A `Curve` keeps its own. `design_outdoor_c`, from -60 to 5 °C, overrules both. `floor_c` is the least
        supply temperature, from 30 to 100 °C. `weather` is a file of your own, and `column` explains its
        headings. `year` counts the whole year, with `summer` as supply/return outside the heating season.
        """
        if climate is not None and weather is not None:
            mend = "Keep one. Beside your own weather, give the design temperature with --design-outdoor-c."
            raise InputError("This can't go with --weather.", key="--climate", mend=mend)
        source = station(climate) if isinstance(climate, str) else climate
        if weather is not None:
            source = weather if isinstance(weather, Climate) else read_weather(Path(weather), column)
        found = _climate(
            source, year, summer, knows_design=design_outdoor_c is not None or isinstance(curve, Curve)
        )
        is_given = isinstance(curve, Curve)
        used = changed_curve(found.default_curve, curve, design_outdoor_c, floor_c)
        if (
            isinstance(source, Station)
            and design_outdoor_c is None
            and used.design_outdoor_c != found.design_outdoor_c
        ):
            own = f"{found.name}'s is {found.design_outdoor_c:g} °C"
            note = f"Warning: the Curve keeps its own design temperature, and {own}."
            found = replace(found, notes=(*found.notes, note))
        unstated = {
            "--curve: 150/70": curve is None,
            "--floor-c: none": floor_c is None and not is_given,
            "--climate: Kryvyi Rih": source is None,
            "--design-outdoor-c: -22 °C": design_outdoor_c is None and climate is None and not is_given,
        }
        defaults = tuple(text for text, is_default in unstated.items() if is_default)
        return cls(used, found, defaults)

    @property
    def notes(self) -> list[str]:
        """The curve and the climate in words, and where the two do not go well together."""
        return describe_conditions([self])


def changed_curve(
    base: Curve, curve: str | Curve | None, design_outdoor_c: float | None, floor_c: float | None
) -> Curve:
    """`base`, with each of these that is given."""
    if not isinstance(curve, Curve | None):
        curve = Curve.parse(str(curve), design_outdoor_c=base.design_outdoor_c, floor_c=base.floor_c)
    curve = curve or base
    if design_outdoor_c is not None:
        require("design_outdoor_c", design_outdoor_c, -60, 5)
        curve = replace(curve, design_outdoor_c=float(design_outdoor_c))
    if floor_c is not None:
        require("floor_c", floor_c, 30, 100)
        curve = replace(curve, floor_c=float(floor_c))
    return curve


def _climate(
    source: Station | Climate | None, year: bool, summer: str | None, *, knows_design: bool
) -> Climate:
    if source is None and year:
        usual = _of_station(station(KRYVYI_RIH.name), year, knows_design)
        found = replace(usual, design_outdoor_c=KRYVYI_RIH.design_outdoor_c)
    elif isinstance(source, Station):
        found = _of_station(source, year, knows_design)
    else:
        found = source or KRYVYI_RIH
    if year and not isinstance(found, Year):
        found = Year.of_record(found)
    if summer is None:
        return found
    if not isinstance(found, Year):
        raise InputError("It needs the whole year.", key="--summer", mend="Add --year.")
    return found.with_summer(str(summer))


def _of_station(place: Station, year: bool, knows_design: bool) -> Climate:
    notes = list(place.notes)
    if place.is_design_estimated and not knows_design:
        notes.append(
            f"Our source has no design temperature for {place.name}. {place.design_outdoor_c:g} °C is "
            "estimated from its January, and may be some kelvins off: give your curve's own with "
            "--design-outdoor-c."
        )
    if not year:
        notes.append(
            "The soil keeps its given temperature, whatever the station. With --year it follows the weather."
        )
    return replace(place.year() if year else place.season(), notes=tuple(notes))


def describe_conditions(each: Sequence[Conditions]) -> list[str]:
    """Of cases that share a climate, and may differ in their curves."""
    curves = list(dict.fromkeys(one.curve for one in each))
    return [
        *map(describe_curve, curves),
        *describe_climate(each[0].climate, curves[0] if len(curves) == 1 else None),
    ]


def describe_curve(curve: Curve) -> str:
    floor = f", supply at least {curve.floor_c:g} °C" if curve.floor_c else ""
    return f"Curve: {curve.supply_c:g}/{curve.return_c:g} at {curve.design_outdoor_c:g} °C outdoors{floor}."


def describe_climate(climate: Climate, curve: Curve | None = None) -> list[str]:
    """With the curve, it also says where the two do not go well together."""
    hours = climate.heating_hours
    mean_c = np.average(climate.outdoor_c, weights=hours)
    lines = [f"Season: {climate.name}, {hours.sum() / 24:.4g} days at a mean of {mean_c:+.1f} °C."]
    if isinstance(climate, Year):
        lines += _describe_year(climate, curve)
    if np.median(hours[hours > 0]) > _LONGEST_SPELL_H:
        percent = "1" if curve and curve.floor_c is None else "2.5"  # measured against hourly weather
        lines.append(
            "Monthly means hide the days on which the curve bends: against hourly weather, they gave a loss "
            f"up to {percent} % too low. --weather takes hourly data."
        )
    return [*lines, *climate.notes]


def _describe_year(year: Year, curve: Curve | None) -> Iterator[str]:
    rest = "runs at {:g}/{:g}".format(*year.summer) if year.summer else "is off, hot water too (see --summer)"
    yield (
        f"Year: the soil follows the weather, round a mean of {year.mean_outdoor_c:+.1f} °C, and stores "
        f"heat. Outside the season the network {rest}."
    )
    if curve and curve.floor_c is None and year.summer:
        least_c = curve.at_outdoor(year.outdoor_c[year.heating]).supply_c.min()
        if least_c < year.summer[0]:
            yield (
                f"Warning: in mild weather the curve's supply falls to {least_c:.0f} °C, below the summer's. "
                f"If it is held up for hot water, add --floor-c {year.summer[0]:g}, or the loss is too low."
            )
