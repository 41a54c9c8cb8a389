"""Buildings' heat loads, and the table that lists them."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.tables.columns import Name, Number
from heatmain.design.tables.faults import some_rows
from heatmain.design.tables.mapping import Headings
from heatmain.design.tables.read import read_good_rows

_MOST_MW = 100.0
_NAME = ("name", "address", "house", "будівля", "будинок", "назва", "адреса", "об'єкт", "споживач")
_HOT_WATER = ("hot water load", "dhw", "ГВП", "гаряча вода", "гаряче водопостачання", "навантаження ГВП")
_HEATING = ("heating load", "space heating", "опалення", "навантаження опалення", "опалювальне навантаження")


def _load(key: str, meaning: str, names: tuple[str, ...], default: float | None = None) -> Number:
    """A dash is no load. An empty cell is refused unless there is a `default`."""
    phrase = f"{meaning}; load max building"
    limits: dict[str, Any] = {"at_least": 0, "at_most": _MOST_MW, "default": default}
    return Number(
        key, "MW", names=names, phrases=(phrase,), hints=(meaning,), adds_up=True, dash=0.0, **limits
    )


_COLUMNS = (
    Name("building", names=_NAME, phrases=("building; name", "name"), required=False),
    _load("hot_water_mw", "hot_water", (*_HOT_WATER, "навантаження на ГВП", "Qh,max"), default=math.nan),
    _load("heating_mw", "heating", (*_HEATING, "навантаження на опалення", "Qo,max")),
    Number(
        "mu",
        names=("μ", "insulation factor", "коефіцієнт утеплення", "коэффициент утепления"),
        hints=("insulation", "retrofit"),
        required=False,
        shared=True,
        above=0,
        at_most=1,
    ),
)


@dataclass(frozen=True)
class Building:
    """A building's peak loads in MW before insulation, which leaves the share `mu` of the heating load.

    `mu` is above 0 and at most 1. One of the two loads may be 0.
    """

    name: str
    hot_water_mw: float
    heating_mw: float
    mu: float = 1.0

    def __post_init__(self) -> None:
        require("hot_water_mw", self.hot_water_mw, 0, _MOST_MW)
        require("heating_mw", self.heating_mw, 0, _MOST_MW)
        require("mu", self.mu, 0, 1, above=True)
        if self.hot_water_mw == self.heating_mw == 0:
            raise InputError(f"{self.name!r} has no load.", mend="Give it one, or leave it out.")


class BuildingTable(NamedTuple):
    buildings: list[Building]
    notes: list[str]


def read_buildings(path: Path | str, mu: float = 1.0, headings: Headings = None) -> BuildingTable:
    """The buildings of a table with `heating_mw` and `hot_water_mw`, and notes on what was left out.

    `mu` is for the buildings with none of their own in the table. `headings` is as for `read_table`.
    """
    require("mu", mu, 0, 1, above=True)
    table = read_good_rows(path, _COLUMNS, headings)
    if empty := [row for row in table.rows if math.isnan(row["hot_water_mw"])]:
        table.note(f"An empty cell is taken as no hot water: {some_rows([row.number for row in empty])}.")
    for row in empty:
        row.values["hot_water_mw"] = 0.0
    loaded = [row for row in table.rows if row["hot_water_mw"] or row["heating_mw"]]
    unloaded = [row for row in table.rows if not (row["hot_water_mw"] or row["heating_mw"])]
    if not loaded:
        table.faults.extend(table.error(row, "It has no load.", mend="Give it one.") for row in unloaded)
    elif unloaded:
        table.note(f"Left out, as it has no load: {some_rows([row.number for row in unloaded])}.")
    table.refuse_faults()
    buildings = [
        Building(
            row["building"] or f"row {row.number}", row["hot_water_mw"], row["heating_mw"], row["mu"] or mu
        )
        for row in loaded
    ]
    return BuildingTable(buildings, table.notes)
