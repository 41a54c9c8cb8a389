"""A heating network: the one object behind `heatmain network` and `heatmain plan`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from heatmain.design.climate.conditions import Conditions
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import Climate
from heatmain.design.climate.stations import Station
from heatmain.design.climate.year import Year
from heatmain.design.collector.baseline import DEFROST_SHARE
from heatmain.design.collector.brine import Brine
from heatmain.design.collector.equipment import Equipment
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.energy import GJ_PER_GCAL
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require, require_known
from heatmain.design.core.result import Result, rows_of
from heatmain.design.measures.measure import Measure
from heatmain.design.measures.price_file import read_prices
from heatmain.design.measures.prices import PriceList
from heatmain.design.network import notes
from heatmain.design.network.cross_section import checked_defaults
from heatmain.design.network.defaults import DefaultsInUse
from heatmain.design.network.export import dhnx_pipes, pandapipes_pipes, tespy_pipes
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.losses import NetworkLosses, month_rows
from heatmain.design.network.measure_columns import Measures
from heatmain.design.network.meters import ConditionFit, fit_condition
from heatmain.design.network.norms import Norm, read_norms
from heatmain.design.network.reading import read_inventory
from heatmain.design.network.survey import survey, totals
from heatmain.design.plan.plan import Plan
from heatmain.design.plan.planning import make_plan
from heatmain.design.plant.heat_pump import HeatPump

if TYPE_CHECKING:
    from pandas import DataFrame

type Ranking = Literal["loss", "screen", "collector", "norm"]

_RANKED_BY = {
    "loss": "season_gj",
    "screen": "screen_saves_gj",
    "collector": "frost_free_takes_gj",
    "norm": "over_norm",
}
_EXPORTS = {"pandapipes": pandapipes_pipes, "dhnx": dhnx_pipes, "tespy": tespy_pipes}


@dataclass(frozen=True, eq=False)
class Network:
    """An inventory under its curve and climate. Start with `Network.read`.

    Each keyword has the name of a command's option, and takes the same text or the library's own object.
    Its unit stands at the end of its name: `floor_c` is in °C, and `measured_gj` in GJ.
    """

    inventory: Inventory
    conditions: Conditions
    coefficients: Coefficients = None
    supports: bool = False
    measured_gj: float | None = None

    @classmethod
    def read(
        cls,
        table: "str | PathLike[str] | Inventory | DataFrame | Iterable[Mapping[str, Any]]",
        *,
        curve: str | Curve | None = None,
        climate: str | Station | Climate | None = None,
        design_outdoor_c: float | None = None,
        floor_c: float | None = None,
        weather: str | PathLike[str] | Climate | None = None,
        year: bool = False,
        summer: str | None = None,
        column: str | Sequence[str] | None = None,
        coefficients: Coefficients = None,
        supports: bool = False,
        measured_gj: float | None = None,
        measured_gcal: float | None = None,
        **defaults: Any,
    ) -> Self:
        """From a CSV, Excel or GeoJSON file, or from a DataFrame or rows that have an inventory's columns.

        The options of the curve and the weather are those of `Conditions.of`. `supports` adds the allowance
        of Order 325 to the losses. With a measured loss, the sections that state no condition get the one
        that explains it. Any other keyword is a column, such as `soil_c=5`, and fills in where the table
        gives none.
        """
        headings = [column] if isinstance(column, str) else column
        measured_gj, defaults = _measured_gj(measured_gj, measured_gcal), checked_defaults(defaults)
        conditions = Conditions.of(
            curve,
            climate,
            design_outdoor_c=design_outdoor_c,
            floor_c=floor_c,
            weather=weather,
            column=headings,
            year=year,
            summer=summer,
        )
        if isinstance(table, str | PathLike):
            inventory = read_inventory(Path(table), defaults, headings)
        elif isinstance(table, Inventory):
            inventory = table.with_defaults({**table.defaults, **defaults}) if defaults else table
        else:
            inventory = Inventory.of(rows_of(table), defaults)
        if not inventory.names:
            raise InputError("It has no sections.", key="table", mend="Give a row with length_m and dn.")
        return cls(inventory, conditions, coefficients, supports, measured_gj)

    def __repr__(self) -> str:
        size = f"{len(self.inventory.names):,} sections, {self.inventory.length_m.sum():,.0f} m"
        return f"<Network of {size}. {' '.join(self.conditions.notes[:2])}>"

    def losses(
        self,
        *,
        rank_by: Ranking = "loss",
        norms: str | PathLike[str] | Sequence[Norm] | None = None,
        supports: bool | None = None,
        measured_gj: float | None = None,
        measured_gcal: float | None = None,
        **measures: Any,
    ) -> NetworkLosses:
        """Each section's loss at the design point and over the season or year, as in `heatmain network`.

        `norms` is your own table, which goes before that of 1959. `supports` and a measured loss overrule
        those given to `read`. The other keywords are the fields of `Measures`, such as `screen="frame"`.
        """
        if rank_by not in _RANKED_BY:
            raise InputError(
                f"{rank_by!r} is no ranking.", key="rank_by", mend=f"Use {', '.join(_RANKED_BY)}."
            )
        require_known(measures, [field.name for field in fields(Measures)], "Network.losses")
        supports, chosen = self.supports if supports is None else supports, Measures(**measures)
        measured_gj = _measured_gj(measured_gj, measured_gcal) or self.measured_gj
        own_norms = read_norms(Path(norms)) if isinstance(norms, str | PathLike) else norms or ()
        is_as_read = (supports, measured_gj) == (self.supports, self.measured_gj)
        inventory, fit = (
            self if is_as_read else replace(self, supports=supports, measured_gj=measured_gj)
        )._fitted
        curve, climate = self.conditions.curve, self.conditions.climate
        rows = survey(
            inventory,
            curve,
            climate,
            chosen,
            supports=supports,
            coefficients=self.coefficients,
            norms=own_norms,
        )
        ranked = sorted(rows, key=lambda row: -(row[_RANKED_BY[rank_by]] or 0))
        for rank, row in enumerate(ranked, 1):
            row["rank"] = rank
        defaults = DefaultsInUse(inventory, climate)
        for row, columns in zip(rows, defaults.lacking_columns(), strict=True):
            row["defaults"] = " ".join(columns)
        total, shares = totals(rows), defaults.shares(np.array([row["season_gj"] for row in rows]))
        remarks = [
            *notes.of_losses(rows, total, climate, supports),
            *(notes.of_meters(fit, supports) if fit else ()),
            *notes.of_norms(rows),
            *notes.of_measures(total, chosen, climate),
            *self.conditions.notes,
            *notes.of_defaults(shares, self.conditions, inventory),
            *inventory.notes,
            *notes.of_warnings(ranked),
        ]
        months = month_rows(rows, climate) if isinstance(climate, Year) else []
        return NetworkLosses([*ranked, total], remarks, inventory, rows, months, shares, fit)

    def plan(
        self,
        prices: str | PathLike[str] | PriceList,
        *,
        budget: float | None = None,
        seed: int = 0,
        condensing_c: float = HeatPump.condensing_c,
        refrigerant: str = HeatPump.fluid,
        defrost_share: float = DEFROST_SHARE,
        progress: Callable[[Sequence[Measure]], Iterable[Measure]] = iter,
        **brine: Any,
    ) -> Plan:
        """The measures of greatest net present value within the budget, as `heatmain plan` chooses them.

        `prices` is a price file or a `PriceList`, and `budget` is in its currency; with none, all that pays
        is chosen. The equations are those of `make_plan`. The other keywords are the fields of `Brine`, such
        as `glycol`.
        """
        require_known(brine, [field.name for field in fields(Brine)], "Network.plan")
        if not isinstance(prices, str | PathLike | PriceList):
            raise InputError("It can't be used.", key="prices", mend="Give a price file or a PriceList.")
        inventory, fit = self._fitted
        remarks = list(notes.of_meters(fit, self.supports)) if fit else []
        if self.supports:
            remarks.append(
                "The plan's losses leave out supports and fittings, since no measure is credited there."
            )
        return make_plan(
            replace(inventory, notes=[*remarks, *inventory.notes]),
            prices if isinstance(prices, PriceList) else read_prices(prices),
            self.conditions.curve,
            self.conditions.climate,
            budget=budget,
            equipment=Equipment(HeatPump(condensing_c, refrigerant), Brine(**brine), defrost_share),
            seed=seed,
            coefficients=self.coefficients,
            progress=progress,
        )

    def pipes_for(
        self, tool: Literal["pandapipes", "dhnx", "tespy"], outdoor_c: float | None = None
    ) -> Result:
        """The pipes for a network model, at `outdoor_c` on the curve, or else at its design point."""
        if tool not in _EXPORTS:
            raise InputError(
                f"There is no export to {tool!r}.", key="tool", mend=f"Use {', '.join(_EXPORTS)}."
            )
        inventory, curve = self._fitted[0], self.conditions.curve
        rows = _EXPORTS[tool](
            inventory, curve, outdoor_c, supports=self.supports, coefficients=self.coefficients
        )
        return Result(rows, ["These figures hold only at the water temperatures that their rows state."])

    @cached_property
    def _fitted(self) -> tuple[Inventory, ConditionFit | None]:
        inventory, curve, climate = self.inventory, self.conditions.curve, self.conditions.climate
        if self.measured_gj is None:
            return inventory, None
        fit = fit_condition(
            inventory,
            self.measured_gj,
            curve,
            climate,
            supports=self.supports,
            coefficients=self.coefficients,
        )
        if fit.factor is None:
            return inventory, fit
        return inventory.with_defaults({**inventory.defaults, "condition_factor": fit.factor}), fit


def _measured_gj(gj: float | None, gcal: float | None) -> float | None:
    if gj is not None and gcal is not None:
        raise InputError(
            "This can't go with --measured-gj.", key="--measured-gcal", mend="Keep one of the two."
        )
    for name, value in (("--measured-gj", gj), ("--measured-gcal", gcal)):
        if value is not None:
            require(name, value, 0, above=True)
    return gj if gcal is None else gcal * GJ_PER_GCAL
