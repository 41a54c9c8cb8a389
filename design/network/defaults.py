"""The values that stand in where an inventory is silent, and how much of the loss rests on each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.year import Year
from heatmain.design.core.units import Floats
from heatmain.design.layings.section import UNDERGROUND, Section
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
        self._places: dict[tuple[tuple[str, str], ...], list[int]] = defaultdict(list)
        for place, (row, section) in enumerate(zip(inventory.rows, inventory.sections, strict=True)):
            defaults = [pair for pair in _bearing(row, section, climate) if pair[0] not in row]
            self._places[tuple(defaults)].append(place)

    def shares(self, loss: Floats) -> list[DefaultShare]:
        """Each default, the weightiest first. `loss` is each whole section's, in any one unit."""
        places: dict[tuple[str, str], list[int]] = defaultdict(list)
        for defaults, alike in self._places.items():
            for default in defaults:
                places[default] += alike
        total = float(np.sum(loss)) or np.inf
        shares = [
            DefaultShare(*default, len(at), float(np.sum(loss[at])) / total) for default, at in places.items()
        ]
        return sorted(shares, key=lambda one: -round(one.share, 9))

    def lacking_columns(self) -> list[tuple[str, ...]]:
        """For each section, the columns that bear on its loss and that its row does not state."""
        found: list[tuple[str, ...]] = [()] * self._count
        for defaults, alike in self._places.items():
            columns = tuple(column for column, _ in defaults)
            for place in alike:
                found[place] = columns
        return found


def default_shares(inventory: Inventory, loss: Floats, climate: Climate = KRYVYI_RIH) -> list[DefaultShare]:
    return DefaultsInUse(inventory, climate).shares(loss)


def lacking_columns(inventory: Inventory, climate: Climate = KRYVYI_RIH) -> list[tuple[str, ...]]:
    return DefaultsInUse(inventory, climate).lacking_columns()


def _bearing(row: Mapping[str, Any], section: Section, climate: Climate) -> Iterator[tuple[str, str]]:
    case, laying = section.case, section.laying
    pipes, soil = case.pipes, case.soil
    yield "laying", laying
    yield "pipes", "supply and return" if pipes.count == 2 else "the supply alone"
    if pipes.insulation_od_mm > pipes.steel_od_mm:
        if "insulation_conductivity_w_mk" not in row:
            yield "insulation", pipes.insulation or f"{pipes.insulation_conductivity_w_mk:g} W/(m K)"
        if "insulation_od_mm" not in row:
            yield "insulation_thickness_mm", "that of the catalogue's foam casing"
        yield "condition_factor", f"{pipes.condition_factor or 1:.3g}"
    elif laying != "buried":
        yield "emissivity", f"{pipes.emissivity:g}, for bare steel"
    if laying in UNDERGROUND:
        yield "axis_depth_m", f"{case.duct.axis_depth_m:g} m"
        yield "soil_conductivity_w_mk", f"{soil.conductivity_w_mk:g} W/(m K)"
        if isinstance(climate, Year):
            yield "soil_heat_capacity_mj_m3k", f"{soil.heat_capacity_j_m3k / 1e6:g} MJ/(m³ K)"
        else:
            yield "soil_c", f"{soil.temperature_c:g} °C"
        if pipes.count == 2:
            yield "spacing_mm", "up to 200 mm clear"
    if laying == "channel":
        yield "duct_width_mm", "the catalogue's channel"
        yield "duct_height_mm", "the catalogue's channel"
    if laying == "air":
        yield "wind_m_s", f"{section.wind_m_s:g} m/s"
    if laying == "indoor":
        yield "indoor_c", f"{section.indoor_c:g} °C"
    if case.extra_pipes:
        if row.get("hot_water_dn"):
            yield "hot_water_c", f"{case.extra_pipes[0].water_c:g} °C"
        if row.get("circulation_dn"):
            yield "circulation_c", f"{case.extra_pipes[-1].water_c:g} °C"
        if isinstance(climate, Year) and climate.summer:
            yield "heating_only", "yes" if section.heating_only else "no: all its pipes run in summer"
