"""The same unit under other flows and inlet temperatures."""

from collections.abc import Mapping
from dataclasses import replace

from heatmain.design.coil.case import Unit
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.water import HOTTEST_C

INPUTS = {
    "primary_in_c": ("primary", "inlet_c"),
    "primary_flow_kg_s": ("primary", "flow_kg_s"),
    "heating_in_c": ("heating", "inlet_c"),
    "heating_flow_kg_s": ("heating", "flow_kg_s"),
    "hot_water_in_c": ("hot_water", "inlet_c"),
    "hot_water_flow_kg_s": ("hot_water", "flow_kg_s"),
    "tank_c": ("tank", "temperature_c"),
}


def check_inputs(values: Mapping[str, float]) -> None:
    for name, value in values.items():
        if name not in INPUTS:
            raise InputError("There is no such input.", key=name, mend=f"Choose from {', '.join(INPUTS)}.")
        require(name, value, *((1, HOTTEST_C) if name.endswith("_c") else (0, 100)))


def operated(unit: Unit, **values: float) -> Unit:
    """With the named INPUTS changed. A unit with no tank ignores `tank_c`."""
    for name, value in values.items():
        part, key = INPUTS[name]
        if (old := getattr(unit, part)) is not None:
            unit = replace(unit, **{part: replace(old, **{key: value})})
    return unit
