"""The values that stand in where an inventory is silent, and how much of the loss rests on each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.year import Year
from heatmain.design.core.units import Floats
from heatmain.design.layings.section import Section
from heatmain.design.network.inventory import Inventory


class DefaultShare(NamedTuple):
    column: str  # where to state the value
    taken_as: str
    sections: int
    share: float  # of the network's loss, that of these sections


class DefaultsInUse:
    """An inventory's sections, sorted by the defaults that bear on their loss."""

    def __init__(self, inventory: Inventory, climate: Climate = KRYVYI_RIH) -> None:
        self._count = len(inventory.rows)
        self._indices: dict[tuple[tuple[str, str], ...], list[int]] = defaultdict(list)
        for index, (row, section) in enumerate(zip(inventory.rows, inventory.sections, strict=True)):
            defaults = [pair for pair in _bearing(row, section, climate) if pair[0] not in row]
            self._indices[tuple(defaults)].append(index)

    def shares(self, loss: Floats) -> list[DefaultShare]:
        """Each default, the weightiest first. `loss` is each whole section's, in any one unit."""
        indices: dict[tuple[str, str], list[int]] = defaultdict(list)
        for defaults, alike in self._indices.items():
            for default in defaults:
                indices[default] += alike
        total = float(np.sum(loss)) or np.inf
        shares = [
            DefaultShare(*default, len(at), float(np.sum(loss[at])) / total)
            for default, at in indices.items()
        ]
        return sorted(shares, key=lambda one: -round(one.share, 9))

    def lacking_columns(self) -> list[tuple[str, ...]]:
        """For each section, the columns that bear on its loss and that its row does not state."""
        found: list[tuple[str, ...]] = [()] * self._count
        for defaults, alike in self._indices.items():
            columns = tuple(column for column, _ in defaults)
            for index in alike:
                found[index] = columns
        return found


def _bearing(row: Mapping[str, Any], section: Section, climate: Climate) -> Iterator[tuple[str, str]]:
    """Each column that bears on the section's loss, with its value in words."""
    yield "laying", section.laying
    yield "pipes", "supply and return" if section.pair == 2 else "the supply alone"
    yield from _of_insulation(row, section)
    yield from _of_surroundings(section, climate)
    if extras := section.pipes[section.pair :]:
        if row.get("hot_water_dn"):
            yield "hot_water_c", f"{extras[0].water_c:g} °C"
        if row.get("circulation_dn"):
            yield "circulation_c", f"{extras[-1].water_c:g} °C"
        if isinstance(climate, Year) and climate.summer:
            yield "heating_only", "yes" if section.heating_only else "no: all its pipes run in summer"


def _of_insulation(row: Mapping[str, Any], section: Section) -> Iterator[tuple[str, str]]:
    supply = section.supply
    if section.is_insulated:
        if "insulation_conductivity_w_mk" not in row:
            yield "insulation", supply.insulation or f"{supply.insulation_conductivity_w_mk:g} W/(m K)"
        if "insulation_od_mm" not in row:
            yield "insulation_thickness_mm", "that of the catalogue's foam casing"
        yield "condition_factor", f"{section.condition_factor:.3g}"
    elif section.laying != "buried":
        yield "emissivity", f"{supply.emissivity:g}, for bare steel"


def _of_surroundings(section: Section, climate: Climate) -> Iterator[tuple[str, str]]:
    if burial := section.burial:
        yield "axis_depth_m", f"{burial.axis_depth_m:g} m"
        yield "soil_conductivity_w_mk", f"{burial.soil_conductivity_w_mk:g} W/(m K)"
        if isinstance(climate, Year):
            yield "soil_heat_capacity_mj_m3k", f"{burial.soil_heat_capacity_mj_m3k:g} MJ/(m³ K)"
        else:
            yield "soil_c", f"{burial.soil_c:g} °C"
        if section.pair == 2:
            yield "spacing_mm", "up to 200 mm clear"
    if section.channel:
        yield "duct_width_mm", "the catalogue's channel"
        yield "duct_height_mm", "the catalogue's channel"
    if section.laying == "air":
        yield "wind_m_s", f"{section.wind_m_s:g} m/s"
    if section.laying == "indoor":
        yield "indoor_c", f"{section.indoor_c:g} °C"
