"""What `Network.losses` answers with."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.core.energy import GJ_PER_GCAL, GJ_PER_MWH
from heatmain.design.core.errors import InputError
from heatmain.design.core.result import Record, Result, data_frame
from heatmain.design.network.defaults import DefaultShare
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.meters import ConditionFit
from heatmain.design.network.reading import RESULTS
from heatmain.design.network.survey import MONTH_COLUMNS
from heatmain.design.tables.workbook import write_xlsx

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class NetworkLosses(Result):
    """A `Result` whose `table` has the sections by rank and then a row `Total`, as `heatmain network` writes.

    `q_pipes_w_m` is the loss at the design point in W per metre of route, and `season_gj` that of the whole
    section in GJ over the season or the year.
    """

    inventory: Inventory
    """With the condition that the meters gave, if any."""
    sections: list[Record]
    """The same rows in the inventory's order, with no total."""
    month_rows: list[Record]
    """The rows of `months`."""
    defaults: list[DefaultShare]
    """Each default in use, with the share of the total loss that rests on it."""
    fit: ConditionFit | None
    """The condition that explains the measured loss, if one was given."""

    @cached_property
    def months(self) -> "DataFrame":
        """The table of `--by-month`. It is empty unless the whole year is counted."""
        return data_frame(self.month_rows)

    def write_xlsx(self, path: str | PathLike[str]) -> None:
        """A workbook with the sections, the months, the defaults and the notes."""
        sheets = {
            "sections": self.rows,
            "months": self.month_rows,
            "defaults": [share._asdict() for share in self.defaults],
            "notes": [{"note": note} for note in self.notes],
        }
        write_xlsx(Path(path), {name: rows for name, rows in sheets.items() if rows})

    def write_geojson(self, path: str | PathLike[str]) -> None:
        """The lines of a GeoJSON inventory, with their results."""
        if self.inventory.layer is None:
            raise InputError(
                "The inventory has no lines.", key="--geojson", mend="Give it as a GeoJSON file."
            )
        results = (
            {name: row[name] for name in ("length_m", *RESULTS) if name in row} for row in self.sections
        )
        self.inventory.layer.write(Path(path), dict(zip(self.inventory.features, results, strict=True)))


def month_rows(rows: list[Record], year: Year) -> list[Record]:
    by_laying, of_months, months = defaultdict(list), itemgetter(*MONTH_COLUMNS), []
    for row in rows:
        by_laying[row["laying"]].append(of_months(row))
    laying_gj = {laying: list(map(sum, zip(*own, strict=True))) for laying, own in by_laying.items()}
    for number, name in enumerate(MONTHS, 1):
        hours = year.hours * (year.month == number)
        parts = {f"{laying}_gj": each_gj[number - 1] for laying, each_gj in laying_gj.items()}
        loss_gj = sum(parts.values())
        weather = {"outdoor_c": hours @ year.outdoor_c / hours.sum(), "heating_h": hours @ year.heating}
        loss = {"loss_gj": loss_gj, "loss_gcal": loss_gj / GJ_PER_GCAL, "loss_mwh": loss_gj / GJ_PER_MWH}
        months.append({"month": name, **weather, "service_h": hours @ year.in_service, **loss, **parts})
    sums = {name: sum(month[name] for month in months) for name in list(months[0])[2:]}
    return [*months, {"month": "Total", "outdoor_c": year.mean_outdoor_c, **sums}]
