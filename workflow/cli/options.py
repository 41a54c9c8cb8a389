"""Options that the commands of the design library share."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from heatmain.design.channel.cautions import cautions
from heatmain.design.channel.keys import DuctInput, SoilInput, WaterInput
from heatmain.design.climate.conditions import Conditions, changed_curve
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.operating_point import DEFAULT_CURVE
from heatmain.design.collector.brine import Brine
from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import NEW_FOAM
from heatmain.design.core.result import Record
from heatmain.design.layings.section import BASEMENT_C, USUAL_WIND_M_S
from heatmain.design.plant.heat_pump import HeatPump
from heatmain.postprocess.records import StudyCase
from heatmain.postprocess.summary import leading_columns
from heatmain.workflow.cli.output import is_standard_output, send_csv, show_table
from heatmain.workflow.study import load_study

CoefficientsOption = Annotated[
    Path | None, Parameter(help="A run's coefficients.json, in place of the shipped coefficients.")
]
BrineOptions = Annotated[Brine, Parameter(name="*", group="Brine")]
DefrostOption = Annotated[
    float,
    Parameter(help="The share of its COP that a heat pump on outdoor air loses to defrosting and its fan."),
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

    @property
    def keywords(self) -> dict[str, Any]:
        """Under the names that the library gives them."""
        return {"climate" if name == "station" else name: value for name, value in asdict(self).items()}

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions.of(**self.keywords)

    def conditions_of(self, case: StudyCase, study: Path) -> Conditions:
        """With the case's own curve, with what these options change of it."""
        water = WaterInput.model_validate(case.typed.get("water") or {})
        if water.supply_c is not None and self.curve is None:
            mend = "Give water.curve in its place, or add --curve."
            raise InputError(
                "A season needs a curve, not fixed temperatures.",
                file=str(study),
                key="water.supply_c",
                mend=mend,
            )
        design_c = self.conditions.climate.design_outdoor_c if self.station else water.design_outdoor_c
        own = Curve.parse(water.curve or DEFAULT_CURVE, design_outdoor_c=design_c, floor_c=water.floor_c)
        return Conditions(
            changed_curve(own, self.curve, self.design_outdoor_c, self.floor_c), self.conditions.climate
        )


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


@Parameter(name="*")
@dataclass(frozen=True)
class PumpOptions:
    condensing_c: float = HeatPump.condensing_c
    """Of the heat pump: 65 for radiators, 40 for floors or snow melting."""
    refrigerant: str = HeatPump.fluid
    """By its CoolProp name."""

    def heat_pump(self) -> HeatPump:
        return HeatPump(self.condensing_c, self.refrigerant)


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


def cautions_of(cases: Sequence[StudyCase]) -> list[str]:
    return list(dict.fromkeys(text for case in cases for text in cautions(case.case)))


def rows_by_case(cases: Sequence[StudyCase], tables: Sequence[Sequence[Record]]) -> list[Record]:
    """Each case's rows, behind the columns that tell the cases apart."""
    return [first | row for first, rows in zip(leading_columns(cases), tables, strict=True) for row in rows]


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
