"""An inventory from its file: a table, or the lines of a GeoJSON layer."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from heatmain.design.core.columns import column_names
from heatmain.design.core.errors import InputError
from heatmain.design.network.inventory import Gathering, Inventory
from heatmain.design.network.layer import Layer, is_geojson
from heatmain.design.network.rows import read_sections
from heatmain.design.tables.mapping import Headings
from heatmain.design.tables.read import Table

# What `network` adds to a layer, and so must pass over when it reads that layer again.
RESULTS = [name for name in column_names("network") if name not in column_names("network", "input")]
_LIKE_LENGTH = 1.5  # a stated length further than this factor from its line's is worth a note


def read_inventory(
    path: Path | str, defaults: Mapping[str, Any] | None = None, headings: Headings = None
) -> Inventory:
    """Read a table, or GeoJSON lines, with at least the length and the size of each section.

    docs/network.md lists the columns. `defaults` fill in for a row, by column. `headings` say what the file's
    own mean, as in ["Len=length_m,km"]. A line with no length is measured on the WGS 84 ellipsoid.
    """
    if not is_geojson(Path(path)):
        return _inventory(read_sections(path, headings), defaults)
    layer = Layer.read(Path(path))
    try:
        table = read_sections(path, headings, [layer.sheet(RESULTS)], layer.lengths_m)
        found = _inventory(table, defaults)
    except InputError as error:
        mend = " ".join([error.mend, *layer.notes])
        raise InputError(
            error.problem, key=_of_features(error.key), mend=_of_features(mend), file=str(path)
        ) from None
    numbers = [row.number for row in table.rows]
    ratios = [row["length_m"] / layer.lengths_m.get(row.number, row["length_m"]) for row in table.rows]
    if unlike := sum(not 1 / _LIKE_LENGTH < ratio < _LIKE_LENGTH for ratio in ratios):
        table.note(
            f"The stated length is far from the line's in {unlike} of the features. The stated one is used."
        )
    return replace(
        found, layer=layer, features=numbers, notes=[*layer.notes, *map(_of_features, table.notes)]
    )


def _inventory(table: Table, defaults: Mapping[str, Any] | None) -> Inventory:
    gathered = Gathering(defaults)
    for row in table.rows:
        try:
            gathered.add(row.values)
        except InputError as error:
            mend, word = error.mend, row.values.get(error.key)
            if error.key in ("insulation", "return_insulation", "condition") and word:
                mend += f' Or say which it is, with --column "{word}=NAME".'
            table.faults.append(table.error(row, error.problem, key=error.key, mend=mend))
    table.refuse_faults()
    return replace(gathered.inventory(), notes=table.notes)


def _of_features(text: str) -> str:
    return re.sub(r"\brow(s?) (?=\d)", r"feature\1 ", text.replace("row 0", "properties"))
