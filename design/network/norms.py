"""Norms of heat loss: what a pipe was allowed to lose by the rules of the year in which it was laid."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path

import numpy as np

from heatmain.design.channel.catalogue import row_of_dn
from heatmain.design.core.units import Floats
from heatmain.design.layings.section import BASEMENT_C, LAYINGS, UNDERGROUND, LayingName
from heatmain.design.tables.columns import Number, Text
from heatmain.design.tables.read import Row, Table, read_table

W_PER_KCAL_H = 1.163
_AROUND_C, _RETURN_C = 5.0, 50.0  # of the 1959 norms, and of a user's unless it says otherwise
_SIZE_SLACK = 0.03  # a pipe this much beyond the table's ends is still of that size
_COLUMNS = (
    Text("laying"),
    Number("dn", whole=True),
    Number("water_c", "°C", above=0, at_most=450),
    Text("covers"),
    Number("loss_w_m", "W/m", required=False, above=0),
    Number("loss_kcal_mh", required=False, above=0),
    Number("return_c", "°C", required=False, default=_RETURN_C, above=0, at_most=250),
    Number("around_c", "°C", required=False, at_least=-30, at_most=45),
    Number("from_year", required=False, whole=True, at_least=1900, at_most=2200),
    Number("to_year", required=False, whole=True, at_least=1900, at_most=2200),
    Text("document", required=False),
)

type LossLine = tuple[
    Floats, Floats
]  # the water's excess over the surroundings in K, and one pipe's loss in W/m


@dataclass(frozen=True)
class Norm:
    """One document's losses, for each laying by the steel's outer diameter."""

    document: str
    from_year: int | None
    to_year: int | None
    lines: dict[LayingName, dict[float, LossLine]]

    def covers(self, laying: LayingName, year: int | None) -> bool:
        """A norm with no years covers every section, even one of unknown age."""
        if year is None:
            return laying in self.lines and self.from_year is None and self.to_year is None
        return laying in self.lines and (self.from_year or year) <= year <= (self.to_year or year)

    def loss_w_m(self, laying: LayingName, steel_od_mm: Floats, excess_k: Floats) -> Floats:
        """Of single pipes whose water is `excess_k` above their surroundings; NaN beyond the table's sizes.

        It is linear between the sizes and between the temperatures, and goes on straight past the latter.
        """
        sizes = np.array(sorted(self.lines[laying]))
        loss_w_m = sum(
            np.interp(steel_od_mm, sizes, unit) * _along(self.lines[laying][size], excess_k)
            for size, unit in zip(sizes, np.eye(len(sizes)), strict=True)
        )
        is_listed = (sizes[0] * (1 - _SIZE_SLACK) <= steel_od_mm) & (
            steel_od_mm <= sizes[-1] * (1 + _SIZE_SLACK)
        )
        return np.where(is_listed, np.maximum(loss_w_m, 0), np.nan)


@cache
def norms_1959() -> Norm:
    """The Soviet design norms for pipes laid from 1959 to 1989, underground and in the open air."""
    with as_file(files(__package__).joinpath("norms_1959.csv")) as path:
        (norm,) = read_norms(path)
    document = "Soviet design norms of 1959, as restated in Russia's Order 325 of 2008"
    return replace(norm, document=document, from_year=1959, to_year=1989)


def read_norms(path: Path | str) -> list[Norm]:
    """A user's table of allowed heat losses, as a norm for each document and span of years.

    A row gives `laying`, `dn`, `water_c`, `covers` (`one pipe` or `pair`), and `loss_w_m` or `loss_kcal_mh`.
    A norm is linear between its sizes and temperatures. It is extrapolated in temperature, but not in size.
    """
    table = read_table(path, _COLUMNS)
    rows: dict[tuple, dict[tuple[LayingName, float], list[Row]]] = defaultdict(lambda: defaultdict(list))
    source: tuple = Path(path).name, None, None
    for row in table.rows:
        if (size := row_of_dn(row["dn"])) is None:
            raise table.error(row, f"DN{row['dn']} is not in the catalogue.", key="dn", mend="Leave it out.")
        if (row["from_year"] or 0) > (row["to_year"] or np.inf):
            raise table.error(row, "The years end before they begin.", key="to_year", mend="Swap them.")
        if row["document"] or row["from_year"] or row["to_year"]:  # else it goes on from the row above
            source = row["document"] or source[0], row["from_year"], row["to_year"]
        for laying in _layings(table, row):
            rows[source][laying, size.steel_od_mm].append(row)
    norms = []
    for source, sizes in rows.items():
        lines: dict[LayingName, dict[float, LossLine]] = defaultdict(dict)
        for (laying, steel_od_mm), found in sizes.items():
            lines[laying][steel_od_mm] = _line(table, found, BASEMENT_C if laying == "indoor" else _AROUND_C)
        norms.append(Norm(source[0], source[1], source[2], dict(lines)))
    return norms


def norm_for(norms: Sequence[Norm], laying: LayingName, year: int | None) -> Norm | None:
    """The first of the user's that covers the section, or else that of 1959."""
    return next((norm for norm in (*norms, norms_1959()) if norm.covers(laying, year)), None)


def _layings(table: Table, row: Row) -> list[LayingName]:
    word = row["laying"].casefold()
    if layings := [one for one in LAYINGS if word == one or (word == "underground" and one in UNDERGROUND)]:
        return layings
    mend = f"Use underground, {', '.join(LAYINGS)}."
    raise table.error(row, f"{row['laying']!r} is not a laying.", key="laying", mend=mend)


def _line(table: Table, rows: list[Row], usual_around_c: float) -> LossLine:
    """One size's rows as single pipes. A pair's supply loses the pair's figure less its return's."""
    singles: dict[float, float] = {}
    seen = []
    for row in sorted(rows, key=lambda row: _is_pair(table, row)):
        if (row["loss_w_m"] is None) == (row["loss_kcal_mh"] is None):
            raise table.error(row, "It needs one loss.", mend="Give loss_w_m or loss_kcal_mh.")
        around_c = usual_around_c if row["around_c"] is None else row["around_c"]
        excess_k, return_k = row["water_c"] - around_c, row["return_c"] - around_c
        loss_w_m = row["loss_w_m"] or W_PER_KCAL_H * row["loss_kcal_mh"]
        if excess_k <= 0 or (_is_pair(table, row) and return_k <= 0):
            raise table.error(row, "The water is no warmer than its surroundings.", key="water_c")
        if _is_pair(table, row):
            loss_w_m -= singles.setdefault(return_k, loss_w_m * return_k / (excess_k + return_k))
        if (_is_pair(table, row), excess_k) in seen:
            raise table.error(row, "This size and temperature occur twice.", mend="Keep one row.")
        seen.append((_is_pair(table, row), excess_k))
        singles[excess_k] = loss_w_m
    excesses_k, losses_w_m = np.array(sorted(singles.items())).T
    return excesses_k, losses_w_m


def _is_pair(table: Table, row: Row) -> bool:
    word = row["covers"].casefold()
    if "pair" not in word and not word.startswith("one"):
        raise table.error(
            row, f"{row['covers']!r} can't be used.", key="covers", mend="Write one pipe or pair."
        )
    return "pair" in word


def _along(line: LossLine, excess_k: Floats) -> Floats:
    excesses_k, losses_w_m = line
    if len(excesses_k) == 1:
        return losses_w_m[0] * excess_k / excesses_k[0]
    left = np.clip(np.searchsorted(excesses_k, excess_k) - 1, 0, len(excesses_k) - 2)
    slopes = np.diff(losses_w_m) / np.diff(excesses_k)
    return losses_w_m[left] + slopes[left] * (excess_k - excesses_k[left])
