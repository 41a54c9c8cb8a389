"""An inventory's file as rows of plain values, one for each section, however its operator wrote them."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from heatmain.design.channel.catalogue import CATALOGUE, nearest_dn, row_of_dn, row_of_steel
from heatmain.design.core.errors import InputError
from heatmain.design.network.captions import (
    is_title_of_hot_water,
    laying_of_title,
    layings_of_group,
    note_length_of_pipes,
    refuse_length_in_doubt,
)
from heatmain.design.network.columns import COLUMNS, LAYING, LENGTHS_BY_LAYING, SIZES
from heatmain.design.network.materials import described_in, names_insulation
from heatmain.design.network.pipe_rows import PipeRow, pipe_rows, sections_of
from heatmain.design.network.sizes import DiameterKind, Size, diameter_kind_of, dn_of, size_columns
from heatmain.design.tables.faults import some_rows
from heatmain.design.tables.mapping import Headings
from heatmain.design.tables.read import Row, Table, read_good_rows
from heatmain.design.tables.sheets import Sheet

# Columns that only tell how to read the others.
_USED_UP = {
    *("from_node", "to_node", "single_pipe_length_m", "return_length_m", "in_service"),
    *("diameter_mm", "inner_diameter_mm", "return_diameter_mm", "wall_mm", "pipe", "service"),
    *(column.key for column in LENGTHS_BY_LAYING.values()),
}
_OF_RETURN = {
    key: f"return_{key}"
    for key in (
        *("insulation", "insulation_od_mm", "insulation_thickness_mm", "insulation_conductivity_w_mk"),
        *("condition", "condition_factor"),
    )
}
_HOT_WATER = re.compile(r"\b(гв[пс]|dhw|hot water)\b", re.IGNORECASE)
_ROUNDING = 0.005
_NEAR_SIZE = 0.08  # 114.3 mm of the European series is as DN100


def read_sections(
    path: Path | str,
    headings: Headings = None,
    sheets: list[Sheet] | None = None,
    drawn_m: Mapping[int, float] | None = None,
) -> Table:
    """Rows with the columns that `Inventory.of` takes, and no empty cell.

    The bad ones are in the table's `faults`: add your own, and then call `refuse_faults`.
    `drawn_m` are lengths on a map, by row number, for the rows that state none.
    """
    columns = COLUMNS if drawn_m is None else [replace(column, required=False) for column in COLUMNS]
    table = read_good_rows(path, columns, headings, sheets)
    if not any(column.key in table.headings for column in SIZES):
        mend = 'Add steel_od_mm or dn, or name it with --column "HEADING=dn" or "HEADING=steel_od_mm".'
        raise InputError(f"The pipes have no size. {_unused(table)}".strip(), file=table.file, mend=mend)
    refuse_length_in_doubt(table, headings)
    table = _in_service(table)
    for row in table.rows:
        _fill_length_and_name(row, drawn_m)
    if any(column.key in table.headings for column in LENGTHS_BY_LAYING.values()):
        table = replace(table, rows=[part for row in table.rows for part in _by_laying(table, row)])
    pipes = _settled_pipes(table, headings)
    rows = [Row(row.number, _stated(row)) for row in sections_of(table, pipes)]
    if not rows and not table.faults:
        raise InputError(
            "No row is a heating pipe in service.", file=table.file, mend="Give the heating network's rows."
        )
    size = next(table.headings[column.key] for column in SIZES if column.key in table.headings)
    return replace(table, rows=rows, headings={"dn": size, "steel_od_mm": size} | table.headings)


def _in_service(table: Table) -> Table:
    if idle := [row.number for row in table.rows if row["in_service"] is False]:
        table.note(f"Left out, as not in service: {some_rows(idle)}.")
    return replace(table, rows=[row for row in table.rows if row["in_service"] is not False])


def _fill_length_and_name(row: Row, drawn_m: Mapping[int, float] | None) -> None:
    """From the map and from the section's ends, where the row states none."""
    if drawn_m and row["length_m"] is None and row["single_pipe_length_m"] is None:
        row.values["length_m"] = drawn_m.get(row.number)
    if not row["section"] and (row["from_node"] or row["to_node"]):
        row.values["section"] = " - ".join(filter(None, [row["from_node"], row["to_node"]]))


def _settled_pipes(table: Table, headings: Headings) -> list[PipeRow]:
    """The good rows, each with one size, length and laying. The table gets the faults and the notes."""
    settler, pipes = _Settler(table), []
    for pipe in pipe_rows(table):
        try:
            settler.settle(pipe)
        except InputError as error:
            table.faults.append(table.error(pipe.row, error.problem, key=error.key, mend=error.mend))
        else:
            pipes.append(pipe)
    if any(pipe.role == "pair" and pipe.row["pipes"] != 1 for pipe in pipes):
        note_length_of_pipes(table, headings)
    for remark, numbers in settler.remarks.items():
        table.note(f"{remark}: {some_rows(numbers)}.")
    return pipes


def _by_laying(table: Table, row: Row) -> list[Row]:
    """A section for each laying that has a length of its own, and one for the rest of the whole length."""
    parts = {laying: row[column.key] for laying, column in LENGTHS_BY_LAYING.items() if row[column.key]}
    if not parts:
        return [row]
    whole_m = row["length_m"] or sum(parts.values())
    rest_m = round(whole_m - sum(parts.values()), 6)
    if rest_m < -_ROUNDING * whole_m:
        problem = f"Its lengths by laying add up to {sum(parts.values()):g} m, which is more."
        table.faults.append(table.error(row, problem, key="length_m", mend="Correct one of them."))
    lengths = list(parts.items())
    if rest_m > _ROUNDING * whole_m:
        lengths.append((row["laying"], rest_m))

    def part(laying: str | None, length_m: float) -> Row:
        name = (
            f"{row['section']} ({laying or 'the rest'})"
            if row["section"] and len(lengths) > 1
            else row["section"]
        )
        return replace(row, values=row.values | {"section": name, "laying": laying, "length_m": length_m})

    return [part(*one) for one in lengths]


def _is_casing(second_mm: float, size: dict[str, float]) -> bool:
    """Whether the figure after a slash is the casing, as in 219/315 or DN100/200, and not the return."""
    if (usual := row_of_dn(dn_of(size))) and second_mm >= usual.casing_od_mm[0]:
        return True
    return "dn" not in size and second_mm > size["steel_od_mm"] and not row_of_steel(second_mm)


def _unused(table: Table) -> str:
    return next((note.partition(": ")[2] for note in table.notes if "Columns not used" in note), "")


def _stated(row: Row) -> dict[str, Any]:
    return {key: value for key, value in row.values.items() if value is not None and key not in _USED_UP}


class _Settler:
    """Turns the ways of writing a size, a length and a laying into one of each."""

    def __init__(self, table: Table) -> None:
        self.remarks: dict[str, list[int]] = {}
        self._laying_above: str | None = None
        self._laying_of_title = laying_of_title(table)
        self._is_title_of_hot_water = is_title_of_hot_water(table)
        sizes = (row["diameter_mm"] for row in table.rows)
        kinds = Counter(diameter_kind_of(size.mm) for size in sizes if size and size.mm and not size.kind)
        self._usual_kind: DiameterKind = "nominal" if kinds["nominal"] > kinds["outer"] else "outer"

    def settle(self, pipe: PipeRow) -> None:
        row = pipe.row
        self._insulation(row)
        self._return(row, self._size(row))
        self._other_pipes(row)
        self._length(row, is_one_pipe=pipe.role != "pair")
        if pipe.role == "pair" and _HOT_WATER.search(pipe.name) and not row["hot_water_dn"]:
            self._remark(row, "Warning: taken as a heating pair, though the name suggests hot water")
        elif pipe.role == "pair" and self._is_title_of_hot_water and not row["hot_water_dn"]:
            self._remark(row, "Warning: taken as a heating pair, though the title suggests hot water")
        if row["laying"] is not None:
            self._laying_above = row["laying"]
        else:
            self._laying_of_group(row)
        if row["laying"] is None and self._laying_above not in (None, "channel") and pipe.role != "return":
            self._remark(row, "Warning: an empty laying is taken as a channel, and not as the one above it")

    def _remark(self, row: Row, remark: str) -> None:
        self.remarks.setdefault(remark, []).append(row.number)

    def _columns(self, size: Size, key: str) -> dict[str, float]:
        try:
            return size_columns(size.mm, size.kind or diameter_kind_of(size.mm) or self._usual_kind)
        except InputError as error:
            raise error.within(section=key) from None

    def _insulation(self, row: Row) -> None:
        values = row.values
        if values["insulation"] is None and values["insulation_conductivity_w_mk"] is None:
            values["insulation"] = next(filter(names_insulation, reversed(row.groups)), None)
            if values["insulation"]:
                self._remark(row, "The insulation is the one that the group's heading names")
        for key in ("insulation", "return_insulation"):
            if values[key] and (found := described_in(values[key])):
                values[key] = found.material
                if values[f"{key}_thickness_mm"] is None:
                    values[f"{key}_thickness_mm"] = found.thickness_mm

    def _size(self, row: Row) -> Size:
        """Put the size as `dn` or `steel_od_mm`, and give it as it was written."""
        values = row.values
        given = [(column.key, size) for column in SIZES if (size := values[column.key]) and size.mm]
        if not given:
            raise InputError("The pipe has no size.", mend="Give steel_od_mm or dn.")
        key, size = given[0]
        is_bore = size.kind == "inner"
        if is_bore and values["wall_mm"]:
            size = size._replace(mm=size.mm + 2 * values["wall_mm"], kind="outer")
        found = self._columns(size, key)
        if "dn" in found and size.kind != "nominal":
            self._remark(row, "The diameter is taken as DN, or as the bore of the usual steel pipe")
        elif "dn" not in found and size.kind in ("", "nominal"):
            self._remark(row, "The diameter is taken as the steel's outer one")
        values |= {"dn": None, "steel_od_mm": None} | found
        count = next((one.pipes for _, one in given if one.pipes), None)
        if count and values["pipes"] not in (None, count):
            raise InputError(f"The size says {count} pipes.", key="pipes", mend="Correct one of them.")
        values["pipes"] = values["pipes"] or count
        if (second_mm := size.second_mm) and _is_casing(second_mm, found):
            values["insulation_od_mm"] = values["insulation_od_mm"] or second_mm
        elif second_mm:
            values["return_diameter_mm"] = Size(second_mm, size.kind)
        self._casing(row)
        return given[0][1]

    def _casing(self, row: Row) -> None:
        steel_mm = row["steel_od_mm"]
        is_insulation_sized = (
            row["insulation_od_mm"] is not None or row["insulation_thickness_mm"] is not None
        )
        if steel_mm is None or is_insulation_sized or row_of_steel(steel_mm):
            return
        nearest = CATALOGUE[nearest_dn(steel_mm)]
        if abs(1 - steel_mm / nearest.steel_od_mm) <= _NEAR_SIZE and not row["insulation"]:
            row.values["insulation_thickness_mm"] = (nearest.casing_od_mm[0] - nearest.steel_od_mm) / 2
            self._remark(row, "The insulation is taken to be as thick as that of the nearest catalogue pipe")

    def _return(self, row: Row, supply: Size) -> None:
        values = row.values
        back = values["return_diameter_mm"]
        if values["return_length_m"] == 0 or back == 0 or (back and not back.mm):
            values["pipes"] = 1
            self._remark(row, "Taken as a single pipe, as it has no return")
        elif back and back.mm != supply.mm:
            kind = supply.kind if supply.kind == "inner" else diameter_kind_of(back.mm) or supply.kind
            own = self._columns(back._replace(kind=back.kind or kind), "return_diameter_mm")
            if values["insulation_od_mm"] is None and values["insulation_thickness_mm"] is None:
                own = {"dn": dn_of(own)}  # the catalogue gives its casing
            if dn_of(own) != dn_of(values) and values["pipes"] != 1:
                values |= {f"return_{key}": mm for key, mm in own.items()}
                self._remark(row, "The return has a size of its own")
        for key, own_key in _OF_RETURN.items():
            if values["pipes"] == 1 or (values[own_key] == values[key] and key != "insulation_od_mm"):
                values[own_key] = None

    def _other_pipes(self, row: Row) -> None:
        values = row.values
        hot = values["hot_water_dn"]
        if hot and (hot.second_mm or hot.pipes == 2) and not values["circulation_dn"]:
            values["circulation_dn"] = Size(hot.second_mm or hot.mm, hot.kind)
        for key in ("hot_water_dn", "circulation_dn"):
            size = values[key]
            kind = size and (size.kind or diameter_kind_of(size.mm or 1) or "nominal")
            values[key] = dn_of(self._columns(size._replace(kind=kind), key)) if size and size.mm else None
        extras = (values["hot_water_dn"] is not None) + (values["circulation_dn"] is not None)
        if (values["pipes"] or 0) > 2:
            if values["pipes"] != 2 + extras:
                mend = "Give the sizes of the third and fourth as hot_water_dn and circulation_dn."
                raise InputError(f"{values['pipes']} pipes are more than a pair.", key="pipes", mend=mend)
            values["pipes"] = 2

    def _length(self, row: Row, *, is_one_pipe: bool) -> None:
        values = row.values
        if "length_m" in row.merged and not is_one_pipe:
            mend = "Give each row its own length, or say in a column which is the supply and the return."
            raise InputError("The cell is merged with the one above.", key="length_m", mend=mend)
        if values["length_m"] is None:
            if values["single_pipe_length_m"] is None:
                raise InputError("There is no value.", key="length_m", mend="Fill it in, or delete the row.")
            extras = (values["hot_water_dn"] is not None) + (values["circulation_dn"] is not None)
            count = 1 if is_one_pipe else (values["pipes"] or 2) + extras
            values["length_m"] = values["single_pipe_length_m"] / count
            if count > 1:
                self._remark(row, f"The length counts each pipe, so it is divided by {count}")
        back_m = values["return_length_m"]
        if back_m and back_m != values["length_m"]:
            values["length_m"] = (values["length_m"] + back_m) / 2
            self._remark(row, "The length is the mean of the supply's and the return's")

    def _laying_of_group(self, row: Row) -> None:
        for heading in reversed(row.groups):
            named = layings_of_group(heading)
            if named == ["underground"]:
                self._remark(row, "Warning: taken as a channel, though an underground group may be buried")
                return
            if named:
                row.values["laying"] = LAYING.settle(heading, named)
                self._remark(row, f"The laying is {row['laying']}, as the group's heading says")
                return
        if self._laying_of_title:
            row.values["laying"] = self._laying_of_title
            self._remark(row, f"The laying is {self._laying_of_title}, as the title says")
            return
        if set(LAYING.named_in(row["section"] or "")) - {"channel", "underground"}:
            self._remark(
                row, "Warning: no laying is given, though the name suggests one that is not a channel"
            )
