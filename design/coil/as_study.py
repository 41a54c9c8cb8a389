"""A sized unit as a study file, so that the FEM can check it."""

import io
import re
from dataclasses import asdict
from typing import Any, NamedTuple

from ruamel.yaml import YAML

from heatmain.design.coil.operation import INPUTS
from heatmain.design.coil.sizing import Design


def study_text(design: Design) -> str:
    """YAML with a variant for each point at which the unit was sized."""
    variants: dict[str, dict[str, Any]] = {name: {} for name in design.points}
    for name, (_, unit, _) in design.points.items():
        for part, key in INPUTS.values():
            if getattr(unit, part):
                variants[name].setdefault(part, {})[key] = getattr(getattr(unit, part), key)
    text, writer = io.StringIO(), YAML(typ="safe", pure=True)  # which writes null, and leaves no key blank
    writer.default_flow_style, writer.representer.sort_base_mapping_type_on_output = False, False
    for name, (asked, _, _) in design.points.items():
        heating_kw, hot_water_kw = asked.q_heating_w / 1000, asked.q_hot_water_w / 1000
        text.write(f"# {name}: for {heating_kw:.4g} kW of heating and {hot_water_kw:.4g} kW of hot water.\n")
    for name, (asked, _, _) in design.points.items():
        text.write(f"# {name}: the primary water may return at {asked.primary_out_c:.4g} C.\n")
    text.write("# A coil's flow is what its three-way valve does not lead past it.\n")
    writer.dump({"format": 1, "coil": {"base": asdict(design.unit), "variants": variants}}, text)
    return text.getvalue()


class SizedFor(NamedTuple):
    heating_w: float
    hot_water_w: float
    return_c: float | None  # older files do not have it


def sized_for(text: str, point: str) -> SizedFor | None:
    """From the comments that head a saved design. Its flows don't tell the loads: a part of the water is
    bypassed, and the duties include the margin."""
    start, number = f"(?m)^# {re.escape(point)}:", r"(\d+(?:\.\d+)?)"
    loads = re.search(f"{start} for {number} kW of heating and {number} kW of hot water", text)
    limit = re.search(f"{start} the primary water may return at {number}", text)
    if loads is None:
        return None
    return SizedFor(1000 * float(loads[1]), 1000 * float(loads[2]), float(limit[1]) if limit else None)
