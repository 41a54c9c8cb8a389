"""A finished plan, and its table."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from heatmain.design.collector.equipment import Equipment
from heatmain.design.core.columns import column_names
from heatmain.design.core.notes import grouped_warnings
from heatmain.design.core.result import Record, data_frame, records
from heatmain.design.core.units import Floats
from heatmain.design.measures.appraisal import payback_years
from heatmain.design.measures.collector import HEAT_USE
from heatmain.design.measures.measure import LeftOut, Measure, describe_gap
from heatmain.design.plan.certainty import Influence
from heatmain.design.plan.effects import Collector
from heatmain.design.plan.site import Site

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_REASONS = 6
_COLUMNS = column_names("plan")
_COLLECTOR_FIELDS = {
    "collector_m": "length_m",
    "heat_pump_kw": "rating_kw",
}  # the others have their columns' names


@dataclass(frozen=True, eq=False)
class Option:
    """One measure on one whole section. Heat is in MWh a year, and money in the prices' currency."""

    section: int  # its index in the inventory
    measure: Measure
    capital: float
    saves_mwh: float  # the loss saved, and the heat that a collector delivers
    saving_per_year: float
    npv: float
    npv_low: float
    npv_high: float
    recovered_mwh: float
    electricity_mwh: float
    chosen: bool
    collector: Collector | None
    warnings: Sequence[str]

    @property
    def payback_years(self) -> float | None:
        """Without interest; None if never."""
        return payback_years(self.capital, self.saving_per_year)


@dataclass(frozen=True)
class Package:
    """The best options for one budget."""

    budget: float
    options: Sequence[Option]

    def total(self, figure: str) -> float:
        """The sum of one of an Option's figures."""
        return math.fsum(getattr(option, figure) for option in self.options)

    @property
    def payback_years(self) -> float | None:
        return payback_years(self.total("capital"), self.total("saving_per_year"))


class Spread(NamedTuple):
    """Of the chosen measures' net present value."""

    low: float
    high: float
    chance_of_loss: float


@dataclass(frozen=True, eq=False)
class Plan:
    """Every measure on every section, and those that were chosen. Start with `table` and `notes`.

    Figures are for whole sections. Heat is in MWh a year, and money in the prices' currency.
    """

    site: Site
    equipment: Equipment
    options: Sequence[Option]
    """Each has the figures of a row of `table`, such as `capital` and `npv`. In the inventory's order."""
    left_out: Sequence[LeftOut]
    """The measures that could not be appraised, each with its `reason`."""
    chosen: Package
    """Its `options` have the greatest net present value first, and `total("npv")` sums a figure."""
    shortfall: float
    """The most by which another choice might beat it; 0 unless very many sections are alike."""
    spread: Spread
    """The chosen measures' net present value: `low` and `high` percentile (10, 90), and `chance_of_loss`."""
    influences: Sequence[Influence]
    """What each uncertain input does to that value."""
    steps: Sequence[Package]
    """By rising budget, up to all that pays; with `chosen`, unless that is empty."""
    frontier: tuple[Floats, Floats]
    """Capital, and the greatest net present value that it buys."""

    def __repr__(self) -> str:
        return f"<Plan with {len(self.options):,} rows in .table, {len(self.chosen.options):,} chosen>"

    @cached_property
    def loss_mwh(self) -> Floats:
        """What each whole section loses today, in MWh a year."""
        return self.site.today.mwh_m[0] * self.site.inventory.length_m

    @cached_property
    def by_section(self) -> list[list[Option]]:
        found: list[list[Option]] = [[] for _ in self.loss_mwh]
        for option in self.options:
            found[option.section].append(option)
        return found

    @property
    def to_measure(self) -> Influence | None:
        """Of the inputs that can be measured on site, the one most worth it; None if none matters."""
        return next(
            (one for one in self.influences if one.name != "heat_price" and one.section is not None), None
        )

    @cached_property
    def table(self) -> "DataFrame":
        """The CSV of `heatmain plan` as a pandas DataFrame: a row for each section and measure."""
        return data_frame(self.rows, _COLUMNS)

    @cached_property
    def rows(self) -> list[Record]:
        """The same as a list. `left_out` gives the section's other measures."""
        left_out = defaultdict(list)
        for one in self.left_out:
            left_out[one.section].append(f"{one.measure.name}: {one.reason}")
        return [
            self.row_of(option) | {"left_out": " ".join(left_out[option.section])} for option in self.options
        ]

    @cached_property
    def section_rows(self) -> list[Record]:
        """Each section as it is today."""
        inventory = self.site.inventory
        columns = {
            "laying": self.site.layings,
            "dn": inventory.dn,
            "length_m": inventory.length_m,
            "loss_mwh": self.loss_mwh,
        }
        return records(
            {"section": inventory.names} | {name: column.tolist() for name, column in columns.items()}
        )

    def row_of(self, option: Option) -> Record:
        cells = vars(option) | self.section_rows[option.section]
        cells |= {
            "measure": option.measure.name,
            "payback_years": option.payback_years,
            "warnings": " ".join(option.warnings),
        }
        if not option.collector:
            cells |= {"recovered_mwh": None, "electricity_mwh": None}
        return {
            name: cells[name]
            if name in cells
            else getattr(option.collector, _COLLECTOR_FIELDS.get(name, name), None)
            for name in _COLUMNS
            if name != "left_out"
        }

    @property
    def notes(self) -> list[str]:
        """What was left out, what the figures rest on, and the warnings of the chosen measures."""
        site, chosen = self.site, self.chosen.options
        return [
            *self._about_measures(),
            *site.conditions.notes,
            *site.inventory.notes,
            *grouped_warnings(
                [site.inventory.names[one.section] for one in chosen], [one.warnings for one in chosen]
            ),
        ]

    def _about_measures(self) -> Iterator[str]:
        if self.site.prices.made_up:
            yield "The price file says that its figures are made up."
        left_out = Counter((one.measure.name, one.reason) for one in self.left_out)
        for (name, why), count in left_out.most_common(_MOST_REASONS):
            yield f"Left out on {count:,} of the sections, {name}: {why}"
        if len(left_out) > _MOST_REASONS:
            yield "More measures are left out: see the column left_out, or the page."
        if any(one.measure.screens and not one.collector for one in self.options):
            yield describe_gap(self.site.prices.measures.screen_gap_mm)
        if any(one.collector for one in self.options):
            yield HEAT_USE
