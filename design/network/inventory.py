"""A network's list of sections, as its operator keeps it."""

from collections import UserList
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.channel.catalogue import nearest_dn
from heatmain.design.channel.from_keys import Keys
from heatmain.design.channel.normative import supports_factor
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.energy import Energy
from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats, Indices
from heatmain.design.layings.from_keys import nominal_channel
from heatmain.design.layings.section import Section
from heatmain.design.layings.sections import Sections
from heatmain.design.network.condition import condition_factor
from heatmain.design.network.cross_section import COLUMNS, cross_section
from heatmain.design.network.layer import Layer, Polyline

_CONDITIONS = ("condition", "return_condition")
_KNOWN = ("section", "length_m", *COLUMNS, *_CONDITIONS, "year", "being_opened", "heat_demand_kw")
_KNOWN_SET = frozenset(_KNOWN)
_EMPTY = (None, "-", "–", "—")
_BURIED_SUPPORTS_FACTOR = 1.15  # at every size (Order 325)


@dataclass(frozen=True, eq=False)
class Inventory:
    """Sections with no screen or collector. A length is that of the route, which holds all its pipes."""

    names: list[str]
    length_m: Floats
    keys: list[Keys]
    cases: Sequence[Channel]
    """Each section as a channel. In the other layings its duct is nominal, and nothing of ours uses it."""
    notes: list[str]
    sections: list[Section] = field(default_factory=list)
    rows: list[dict[str, Any]] = field(default_factory=list)
    """What each row states, by column, with no defaults. A `condition` has become its `condition_factor`."""
    layer: Layer | None = None
    """The GeoJSON file that it was read from, in which the sections are the `features` of these numbers."""
    features: Sequence[int] = ()
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """What fills in where a row is silent, by column."""

    @classmethod
    def of(cls, rows: Iterable[Mapping[str, Any]], defaults: Mapping[str, Any] | None = None) -> "Inventory":
        """From rows with a table's column names. `defaults`, by the same names, fill in for a row."""
        gathered = Gathering(defaults)
        for number, row in enumerate(rows, 1):
            try:
                gathered.add(row)
            except InputError as error:
                raise InputError(error.problem, key=f"row {number}, {error.key}", mend=error.mend) from None
        return gathered.inventory()

    def with_defaults(self, defaults: Mapping[str, Any]) -> "Inventory":
        """The same rows, filled in with other defaults."""
        filled = Inventory.of(self.rows, defaults)
        return replace(
            self, keys=filled.keys, cases=filled.cases, sections=filled.sections, defaults=filled.defaults
        )

    @property
    def dn(self) -> Indices:
        """The catalogue's size that is nearest to each supply pipe."""
        sizes = {od_mm: nearest_dn(od_mm) for od_mm in {one.supply.steel_od_mm for one in self.sections}}
        return np.array([sizes[one.supply.steel_od_mm] for one in self.sections])

    @property
    def lines(self) -> list[list[Polyline] | None]:
        """Each section's route, where a GeoJSON file gave one."""
        return (
            [self.layer.lines[number] for number in self.features] if self.layer else [None] * len(self.names)
        )

    def allowance(self, supports: bool) -> Floats:
        """The factor on each section's loss for supports and fittings (Order 325), or 1 without them."""
        if not supports:
            return np.ones(len(self.names))
        is_buried = np.array([one.laying == "buried" for one in self.sections])
        by_size = supports_factor([one.supply.steel_od_mm for one in self.sections])
        return np.where(is_buried, _BURIED_SUPPORTS_FACTOR, by_size)

    def seasonal_loss(
        self,
        curve: Curve | None = None,
        climate: Climate = KRYVYI_RIH,
        *,
        mu: float = 1.0,
        coefficients: Coefficients = None,
    ) -> Energy:
        """Of each whole section, without supports."""
        found = Sections(self.sections, coefficients).through(curve or climate.default_curve, climate, mu)
        found.warn()
        return Energy(found.loss.mwh * self.length_m)


class Gathering:
    """Checks rows one by one. Rows of the same cross-section share one Section."""

    def __init__(self, defaults: Mapping[str, Any] | None) -> None:
        self._defaults = {name: value for name, value in (defaults or {}).items() if value is not None}
        self._built: dict[tuple[Any, ...], tuple[Keys, Section]] = {}
        self._rows: list[dict[str, Any]] = []
        self._found: list[tuple[Keys, Section]] = []

    def add(self, given: Mapping[str, Any]) -> None:
        if unknown := (given.keys() | self._defaults.keys()) - _KNOWN_SET:
            raise InputError("There is no such column.", key=min(unknown), mend=f"Use {', '.join(_KNOWN)}.")
        row = {name: value for name, value in given.items() if value not in _EMPTY}
        length_m = row.get("length_m", 0)
        if isinstance(length_m, str) or not 0 < length_m < np.inf:
            raise InputError("A number above zero is needed.", key="length_m")
        for column in _CONDITIONS:
            if column in row and f"{column}_factor" not in row:
                row[f"{column}_factor"] = condition_factor(row[column])
        shape = tuple(map(row.get, COLUMNS))
        if shape not in self._built:
            self._built[shape] = cross_section(row, self._defaults)
        self._rows.append(row)
        self._found.append(self._built[shape])

    def inventory(self) -> Inventory:
        names = [row.get("section") or f"section {number}" for number, row in enumerate(self._rows, 1)]
        length_m = np.array([row["length_m"] for row in self._rows], float)
        keys, sections = [keys for keys, _ in self._found], [section for _, section in self._found]
        cases = _MadeOnDemand(partial(_as_channels, self._found))
        return Inventory(names, length_m, keys, cases, [], sections, self._rows, defaults=self._defaults)


class _MadeOnDemand(UserList[Channel]):
    def __init__(self, source: Any) -> None:
        self._source = source

    @cached_property
    def data(self) -> list[Channel]:  # type: ignore[override]
        return self._source() if callable(self._source) else list(self._source)


def _as_channels(found: Sequence[tuple[Keys, Section]]) -> list[Channel]:
    return [section.channel or nominal_channel(keys) for keys, section in found]
