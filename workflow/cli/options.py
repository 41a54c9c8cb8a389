"""Options that the commands of the design library share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from cyclopts import Parameter

from heatmain.design.channel.keys import DuctInput, SoilInput, WaterInput
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.operating_point import DEFAULT_CURVE
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.stations import station
from heatmain.design.climate.weather import read_weather
from heatmain.design.climate.year import Year
from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import NEW_FOAM
from heatmain.design.core.key_schema import validate
from heatmain.design.layings.section import BASEMENT_C, USUAL_WIND_M_S
from heatmain.design.network.cross_section import cross_section
from heatmain.design.plant.heat_pump import HeatPump
from heatmain.postprocess.records import StudyCase
from heatmain.workflow.cli.output import is_standard_output, send_csv, show_table
from heatmain.workflow.study import load_study

_MOST_WARNINGS = 8
_LONGEST_SPELL_H = 5 * 24  # the mean of a longer period hides the weather's swings

CoefficientsOption = Annotated[
    Path | None, Parameter(help="A run's coefficients.json, in place of the shipped coefficients.")
]
ColumnOption = Annotated[
    tuple[str, ...] | None,
    Parameter(
        negative=(),
        help='What a heading of your table means: "HEADING=key", "HEADING=key,unit" or "HEADING=ignore". '
        "Repeat it for each.",
    ),
]


@Parameter(name="*")
@dataclass(frozen=True)
class SeasonOptions:
    curve: str | None = None
    """Design supply/return. 150/70 unless it, or a study, says otherwise."""
    design_outdoor_c: float | None = None
    """Outdoor temperature at the curve's design point. -22 unless --climate or a study says otherwise."""
    floor_c: float | None = None
    """Least supply temperature, kept for hot water."""
    weather: Path | None = None
    """A table of monthly, daily or hourly outdoor temperatures. Kryvyi Rih by default."""
    column: ColumnOption = None
    station: Annotated[str | None, Parameter(name="--climate")] = None
    """A Ukrainian station, such as Kyiv or Львів, for its monthly weather and its design temperature."""
    year: Annotated[bool, Parameter(negative=())] = False
    """Count the whole year, with the soil following the weather."""
    summer: str | None = None
    """With --year: supply/return outside the heating season, such as 70/40. The network is off by default."""

    def climate(self) -> Climate:
        if self.station is not None and self.weather:
            mend = "Keep one. Beside your own weather, give the design temperature with --design-outdoor-c."
            raise InputError("This can't go with --weather.", key="--climate", mend=mend)
        if self.summer is not None and not self.year:
            raise InputError("It needs the whole year.", key="--summer", mend="Add --year.")
        if self.weather:
            season = read_weather(self.weather, self.column)
            return Year.of_record(season).with_summer(self.summer) if self.year else season
        if self.station is None and not self.year:
            return KRYVYI_RIH
        place = station(KRYVYI_RIH.name if self.station is None else self.station)
        climate, notes = (
            place.year().with_summer(self.summer) if self.year else place.season(),
            list(place.notes),
        )
        if place.is_design_estimated and self.design_outdoor_c is None:
            notes.append(
                f"Our source has no design temperature for {place.name}. {place.design_outdoor_c:g} °C is "
                "estimated from its January, and may be some kelvins off: give your curve's own with "
                "--design-outdoor-c."
            )
        if not self.year:
            notes.append(
                "The soil keeps its given temperature, whatever the station. With --year it follows the "
                "weather."
            )
        return replace(climate, notes=tuple(notes))

    def curve_over(self, water: WaterInput | None = None) -> Curve:
        """The curve of a study's `water` keys, with what these options change of it."""
        design_c = self.design_outdoor_c
        if design_c is None and self.station is not None:
            design_c = station(self.station).design_outdoor_c
        typed = {"curve": self.curve, "design_outdoor_c": design_c, "floor_c": self.floor_c}
        given = {key: value for key, value in typed.items() if value is not None}
        water = validate(WaterInput, (water.model_dump(exclude_none=True) if water else {}) | given)
        return Curve.parse(
            DEFAULT_CURVE if water.curve is None else water.curve,
            design_outdoor_c=water.design_outdoor_c,
            floor_c=water.floor_c,
        )

    def curve_of(self, case: StudyCase, study: Path) -> Curve:
        water = WaterInput.model_validate(case.typed.get("water") or {})
        if water.supply_c is not None and self.curve is None:
            mend = "Give water.curve in its place, or add --curve."
            raise InputError(
                "A season needs a curve, not fixed temperatures.",
                file=str(study),
                key="water.supply_c",
                mend=mend,
            )
        return self.curve_over(water)


@Parameter(name="*")
@dataclass(frozen=True)
class SiteOptions:
    soil_c: float = SoilInput().temperature_c
    """Undisturbed soil temperature, where the table gives none."""
    soil_conductivity_w_mk: float = SoilInput().conductivity_w_mk
    """Where the table gives none."""
    insulation_conductivity_w_mk: float = NEW_FOAM.k0_w_mk
    """Where the table gives none."""
    axis_depth_m: float = DuctInput().axis_depth_m
    """Depth of the duct's centre, or of buried pipes' axes, where the table gives none."""
    insulation: str | None = None
    """A material, such as mineral_wool, in place of that conductivity."""
    condition_factor: float = 1.0
    """On the insulation's conductivity, where the table gives no condition."""
    wind_m_s: float = USUAL_WIND_M_S
    """Across the pipes in the open air, where the table gives none."""
    indoor_c: float = BASEMENT_C
    """Round the pipes indoors, where the table gives none."""

    @property
    def defaults(self) -> dict[str, Any]:
        """By the inventory's columns. A fault in them is named as the option's, and not as a row's."""
        try:
            cross_section(
                {"dn": 25}, {name: value for name, value in vars(self).items() if value is not None}
            )
        except InputError as error:
            raise InputError(error.problem, key=f"--{error.key.replace('_', '-')}", mend=error.mend) from None
        return dict(vars(self))


@Parameter(name="*")
@dataclass(frozen=True)
class PumpOptions:
    condensing_c: float = HeatPump.condensing_c
    """Of the heat pump: 65 for radiators, 40 for floors or snow melting."""
    refrigerant: str = HeatPump.fluid
    """By its CoolProp name."""

    def heat_pump(self) -> HeatPump:
        return HeatPump(self.condensing_c, self.refrigerant)

    def describe(self) -> str:
        return f"Heat pump: {self.refrigerant}, condensing at {self.condensing_c:g} °C."


def describe_curve(curve: Curve) -> str:
    floor = f", supply at least {curve.floor_c:g} °C" if curve.floor_c else ""
    return f"Curve: {curve.supply_c:g}/{curve.return_c:g} at {curve.design_outdoor_c:g} °C outdoors{floor}."


def describe_climate(climate: Climate, curve: Curve | None = None) -> list[str]:
    """With the curve, it also says where the two do not go well together."""
    hours = climate.hours * (climate.heating if isinstance(climate, Year) else 1)
    mean_c = np.average(climate.outdoor_c, weights=hours)
    lines = [f"Season: {climate.name}, {hours.sum() / 24:.4g} days at a mean of {mean_c:+.1f} °C."]
    if isinstance(climate, Year):
        rest = (
            "runs at {:g}/{:g}".format(*climate.summer)
            if climate.summer
            else "is off, hot water too (see --summer)"
        )
        lines.append(
            f"Year: the soil follows the weather, round a mean of {climate.mean_outdoor_c:+.1f} °C, and "
            f"stores heat. Outside the season the network {rest}."
        )
        if curve and climate.summer:
            least_c = curve.at_outdoor(climate.outdoor_c[climate.heating]).supply_c.min()
            if curve.floor_c is None and least_c < climate.summer[0]:
                lines.append(
                    f"Warning: in mild weather the curve's supply falls to {least_c:.0f} °C, below the "
                    "summer's. "
                    f"If it is held up for hot water, add --floor-c {climate.summer[0]:g}, or the loss is "
                    "too low."
                )
    if np.median(hours[hours > 0]) > _LONGEST_SPELL_H:
        percent = "1" if curve and curve.floor_c is None else "2.5"  # measured, in docs/network.md
        lines.append(
            "Monthly means hide the days on which the curve bends: against hourly weather, they gave a loss "
            f"up to {percent} % too low. --weather takes hourly data."
        )
    return [*lines, *climate.notes]


def channel_cases(study: Path) -> list[StudyCase]:
    cases = load_study(study).cases("channel")
    if not cases:
        raise InputError(
            "It is missing.", file=str(study), key="channel", mend="This command is for channels."
        )
    return cases


def collector_cases(study: Path) -> list[StudyCase]:
    cases = [case for case in channel_cases(study) if case.case.collector]
    if not cases:
        mend = "Add `screen: {}` and `collector: {}` to a variant."
        raise InputError("No case has one.", file=str(study), key="collector", mend=mend)
    return cases


def show_columns(
    rows: Sequence[dict[str, Any]],
    shown: Sequence[str],
    csv: Path | None,
    *,
    notes: Sequence[str] = (),
    inputs: Sequence[Path | None] = (),
) -> None:
    """Some columns on the terminal, and all of them in the CSV."""
    if is_standard_output(csv):
        show_table(rows, csv, notes=notes)
        return
    send_csv(rows, csv, inputs)
    show_table([{name: row[name] for name in shown} for row in rows], notes=notes)


def grouped_warnings(names: Sequence[str], warnings: Sequence[Sequence[str]]) -> list[str]:
    """A line for each distinct warning, with the rows it concerns. A long list is cut short."""
    concerned: dict[str, list[str]] = {}
    for name, texts in zip(names, warnings, strict=True):
        for text in filter(None, texts):
            concerned.setdefault(text, []).append(name)
    lines = [
        f"Warning, {', '.join(rows[:3])}{f' and {len(rows) - 3} more' * (len(rows) > 3)}: {text}"
        for text, rows in concerned.items()
    ]
    cut = f"{len(lines) - _MOST_WARNINGS} more warnings stand in the warnings column of --csv."
    return lines[:_MOST_WARNINGS] + [cut] * (len(lines) > _MOST_WARNINGS)
