"""A pipe's size as the trade writes it: 159х4,5, 2Ду200, Ø219/315, or an inner diameter."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from heatmain.design.channel.catalogue import CATALOGUE, nearest_dn, row_of_dn, row_of_steel
from heatmain.design.core.errors import InputError
from heatmain.design.tables.cells import text_of
from heatmain.design.tables.columns import Notation, Number
from heatmain.design.tables.sheets import RawCell
from heatmain.design.tables.units import Conversion, conversions_to, squash

type DiameterKind = Literal["nominal", "outer", "inner", ""]

_PREFIXES: dict[DiameterKind, str] = {
    "nominal": "dn|[dд][уy]",
    "inner": "[dд]вн?|id",
    "outer": "[dд](?:нар|зовн|н|з)|od",
    "": "[dдøф⌀∅]",
}
_FIGURE = r"\d+(?:[.,]\d+)?"
_SIZE = re.compile(
    rf"(?:(?P<count>[1-6])(?:x|(?=[^\d.,/]))x?)?(?P<prefix>{'|'.join(_PREFIXES.values())})?[.=-]?"
    rf"(?P<first>{_FIGURE})(?:x(?P<wall>{_FIGURE}))?"
    rf"(?:/(?:{'|'.join(_PREFIXES.values())})?(?P<second>{_FIGURE})(?:x{_FIGURE})?)?(?P<unit>mm|мм|m|м)?\.?"
)
_SAME_BORE = 0.015
_NEAR_BORE = 0.08  # walls differ, and many lists give DN as the bore
_LEAST_MM = 10.0


class Size(NamedTuple):
    """`second_mm` follows a slash: a casing, or the other pipe."""

    mm: float
    kind: DiameterKind
    pipes: int | None = None
    second_mm: float | None = None


NO_PIPE = Size(0.0, "")


@dataclass(frozen=True)
class SizeColumn(Number):
    """Its heading says which diameter it gives, unless a cell says otherwise. With no unit it is in mm."""

    kind: DiameterKind = ""

    def read(self, cell: RawCell, notation: Notation) -> Any:
        text = re.sub(r"[хx×*]", "x", text_of(cell).lower()).replace(" ", "")
        size = _SIZE.fullmatch(text) if isinstance(cell, str) and len(text) < 60 else None
        if size is None or size[0] == size["first"]:
            value, unit = notation.numbers.quantity(cell)
            return Size(self._in_mm(value, unit, notation), self.kind) if value else NO_PIPE
        first_mm, second_mm = (
            self._in_mm(float(figure.replace(",", ".")), size["unit"] or "", notation) if figure else None
            for figure in (size["first"], size["second"])
        )
        stated = [kind for kind, prefix in _PREFIXES.items() if re.fullmatch(prefix, size["prefix"] or "")]
        kind = stated[0] if stated and stated[0] else self.kind
        if size["wall"] and not (kind == "nominal" and row_of_dn(round(first_mm or 0))):
            kind = "outer"
        return Size(first_mm or 0.0, kind, int(size["count"]) if size["count"] else None, second_mm)

    def _in_mm(self, value: float, unit: str, notation: Notation) -> float:
        conversion = conversions_to("mm").get(squash(unit)) if unit else notation.conversion or Conversion()
        if conversion is None or (unit and notation.conversion not in (None, conversion)):
            mend = "Write one size, as in 159, 159x4.5, DN150 or 2DN150."
            raise InputError(f"{unit!r} is not the column's unit.", mend=mend)
        if conversion(value) < _LEAST_MM:
            mend = f'If it is in metres or another unit, say which, as in --column "HEADING={self.key},m".'
            raise InputError(f"{conversion(value):g} mm is too small for a pipe.", mend=mend)
        return self.check(conversion(value))


@lru_cache(maxsize=1024)
def diameter_kind_of(mm: float) -> DiameterKind:
    """What a diameter is, where nothing says so: by the series that it belongs to. 32 mm is in two."""
    is_nominal = mm == round(mm) and row_of_dn(round(mm)) is not None
    steel = row_of_steel(mm)
    if is_nominal:
        return "" if steel and steel.steel_od_mm == mm else "nominal"
    return "inner" if not steel and _bore_misfit(mm, _dn_of_bore(mm)) <= _SAME_BORE else "outer"


@lru_cache(maxsize=1024)
def size_columns(mm: float, kind: DiameterKind) -> dict[str, float]:
    """The size as `dn` or as `steel_od_mm`."""
    if kind == "inner":
        dn = round(mm) if diameter_kind_of(mm) in ("nominal", "") else _dn_of_bore(mm)
        if dn != mm and _bore_misfit(mm, dn) > _NEAR_BORE:
            raise InputError(f"No usual pipe has a bore of {mm:g} mm.", mend="Give the outer diameter.")
        return {"dn": dn}
    if kind != "nominal" or (row_of_steel(mm) and diameter_kind_of(mm) == "outer"):
        return {"steel_od_mm": mm}
    if mm != round(mm):
        raise InputError(f"{mm:g} must be a whole number.", mend="Give DN, or the outer diameter.")
    return {"dn": round(mm)}


def dn_of(columns: dict[str, Any]) -> int:
    """The nominal size of a row, or of what `size_columns` gave."""
    return nearest_dn(columns["steel_od_mm"]) if columns.get("steel_od_mm") else int(columns["dn"])


def _dn_of_bore(bore_mm: float) -> int:
    return min(CATALOGUE, key=lambda dn: _bore_misfit(bore_mm, dn))


def _bore_misfit(bore_mm: float, dn: int) -> float:
    row = CATALOGUE[dn]
    return abs(1 - bore_mm / (row.steel_od_mm - 2 * row.wall_mm))
