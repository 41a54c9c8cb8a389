"""A network's sections as the lines of a GeoJSON file, such as QGIS saves."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from heatmain.design.core.errors import InputError
from heatmain.design.tables.encoding import decode
from heatmain.design.tables.sheets import Line, RawCell, Sheet
from heatmain.design.tables.write import writing

MOST_FILE_MB = 100
MEASURED = "length_from"  # marks a length that we wrote, to be measured again if the line is moved

type Polyline = list[tuple[float, float]]  # longitude and latitude, in degrees


def is_geojson(path: Path) -> bool:
    """By its content: no table begins with a brace."""
    try:
        with path.open("rb") as file:
            return file.read(256).lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"{")
    except OSError:
        return False


@dataclass(frozen=True)
class Layer:
    """`lines` has the sections' features, by their number from 1. One with no place on Earth has None."""

    collection: dict[str, Any]
    lines: dict[int, list[Polyline] | None]
    notes: list[str]

    @classmethod
    def read(cls, path: Path) -> "Layer":
        try:
            collection = _collection(path)
            drawn = {
                number: _polylines(feature.get("geometry"), number)
                for number, feature in enumerate(collection["features"], 1)
                if not _is_point_or_area(feature.get("geometry"))
            }
            if not drawn:
                raise InputError(
                    "It holds no lines.", mend="Save the layer of the pipes, not of the chambers."
                )
            lines, notes = _on_earth(drawn, collection.get("crs"))
        except InputError as error:
            raise error.within(file=str(path)) from None
        if others := len(collection["features"]) - len(drawn):
            notes.append(f"Left out, as they are not lines: {others} of the features.")
        return cls(collection, lines, [f"{path.name}: {note}" for note in notes])

    def properties(self, number: int) -> dict[str, Any]:
        return self.collection["features"][number - 1].get("properties") or {}

    def sheet(self, results: Sequence[str]) -> Sheet:
        """The properties as a table whose rows have the features' numbers, without our earlier `results`."""
        rows = {}
        for number in self.lines:
            given = self.properties(number)
            stale = {*results, MEASURED, given.get(MEASURED) == "geometry" and "length_m"}
            rows[number] = {name: value for name, value in given.items() if name not in stale}
        names = list(dict.fromkeys(name for row in rows.values() for name in row))
        if not names:
            raise InputError(
                "The lines have no properties.", mend="Give each at least its dn or steel_od_mm."
            )
        body = (Line(number, [_cell(row.get(name)) for name in names]) for number, row in rows.items())
        return Sheet([Line(0, list(names)), *body])

    @cached_property
    def lengths_m(self) -> dict[int, float]:
        """Of the lines that have any, on the WGS 84 ellipsoid and without their rise."""
        from pyproj import Geod  # slow to import

        earth: Any = Geod(ellps="WGS84")
        found = {
            number: round(sum(earth.line_length(*zip(*line, strict=True)) for line in lines or ()), 3)
            for number, lines in self.lines.items()
        }
        return {number: length_m for number, length_m in found.items() if length_m > 0}

    def write(self, target: Path, results: Mapping[int, Mapping[str, Any]]) -> None:
        """The same features, with these results added by their numbers. A stated length stays as it was."""
        features = list(self.collection["features"])
        for number, result in results.items():
            added = dict(result)
            if (length_m := added.pop("length_m")) == self.lengths_m.get(number):
                added |= {"length_m": length_m, MEASURED: "geometry"}
            features[number - 1] = features[number - 1] | {"properties": self.properties(number) | added}
        text = json.dumps(self.collection | {"features": features}, ensure_ascii=False, allow_nan=False)
        with writing(target) as scratch:
            scratch.write_text(text, encoding="utf-8", errors="backslashreplace")


def _collection(path: Path) -> dict[str, Any]:
    if path.stat().st_size > MOST_FILE_MB * 2**20:
        raise InputError(f"It is larger than {MOST_FILE_MB} MB.", mend="Split the network.")

    def finite(text: str) -> float | None:
        return number if math.isfinite(number := float(text)) else None

    try:
        found = json.loads(decode(path.read_bytes())[0], parse_constant=finite, parse_float=finite)
    except json.JSONDecodeError as error:
        mend = "Export the layer again as GeoJSON."
        raise InputError("It is not valid JSON.", key=f"line {error.lineno}", mend=mend) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("It can't be read as JSON.", mend="Export the layer again as GeoJSON.") from None
    if found.get("type") == "Feature":
        found = {"type": "FeatureCollection", "features": [found]}
    if not isinstance(found.get("features"), list):
        raise InputError("It is not a GeoJSON FeatureCollection.", mend="Export the layer as GeoJSON.")
    for number, feature in enumerate(found["features"], 1):
        if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
            raise InputError("It is not a GeoJSON feature.", key=f"feature {number}", mend="Delete it.")
    return found


def _is_point_or_area(geometry: Any) -> bool:
    return isinstance(geometry, dict) and geometry.get("type") in (
        "Point",
        "MultiPoint",
        "Polygon",
        "MultiPolygon",
    )


def _polylines(geometry: Any, number: int) -> list[Polyline]:
    if geometry is None:
        return []
    try:
        if geometry["type"] == "GeometryCollection":
            parts = (part for part in geometry["geometries"] if not _is_point_or_area(part))
            return [line for part in parts for line in _polylines(part, number)]
        lines = {"LineString": [geometry["coordinates"]], "MultiLineString": geometry["coordinates"]}
        return [[(float(x), float(y)) for x, y, *_ in line] for line in lines[geometry["type"]] if line]
    except (KeyError, TypeError, ValueError, OverflowError):
        mend = "Give a LineString or a MultiLineString of pairs of numbers."
        raise InputError("Its geometry can't be read.", key=f"feature {number}", mend=mend) from None


def _on_earth(
    drawn: dict[int, list[Polyline]], crs: Any
) -> tuple[dict[int, list[Polyline] | None], list[str]]:
    """In degrees, and a note if they had to be converted or have no known place."""
    points = np.array([point for lines in drawn.values() for line in lines for point in line]).reshape(-1, 2)
    notes = []
    if crs:
        from pyproj import CRS, Transformer
        from pyproj.exceptions import ProjError

        try:
            system = CRS.from_user_input(str(crs["properties"]["name"]))
            points = np.column_stack(
                Transformer.from_crs(system, "OGC:CRS84", always_xy=True).transform(*points.T)
            )
        except (KeyError, TypeError, ProjError):
            return dict.fromkeys(drawn), ["Its coordinate system is not known, so its lines are not used."]
        if system.is_projected:
            notes.append(f"Its coordinates are in {system.name}. Lengths are measured on the ellipsoid.")
    if not (np.abs(points) <= (180, 90)).all():
        return dict.fromkeys(drawn), ["Its coordinates are not degrees, so its lines are not used."]
    in_turn = iter(points.tolist())
    placed: dict[int, list[Polyline] | None] = {
        number: [[tuple(next(in_turn)) for _ in line] for line in lines] or None
        for number, lines in drawn.items()
    }
    return placed, notes


def _cell(value: Any) -> RawCell:
    if value is None or isinstance(value, dict | list):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.strip() if isinstance(value, str) else float(value) if abs(value) < 1e300 else str(value)
