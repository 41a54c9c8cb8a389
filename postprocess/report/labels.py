"""Study keys and result columns in an engineer's words, and their values as text."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from heatmain.design.channel.case import SIDES
from heatmain.postprocess.summary import as_text

MISSING = "–"
OPERATING_POINT = "operating_point"  # water.curve and water.point, taken together

# By the ending of a name: the unit, and the decimals of a result.
_UNITS = {
    "_w_m2k": ("W/(m² K)", 0),
    "_w_mk": ("W/(m K)", 3),
    "_j_kgk": ("J/(kg K)", 0),
    "_kg_m3": ("kg/m³", 0),
    "_mj_m3k": ("MJ/(m³ K)", 1),
    "_per_k": ("1/K", 5),
    "_m2_s": ("m²/s", 8),
    "_m3_h_m": ("m³/(h m)", 1),
    "_kg_s": ("kg/s", 3),
    "_w_m": ("W/m", 1),
    "_m_s": ("m/s", 2),
    "_t_mwh": ("t/MWh", 1),
    "_bar": ("bar", 1),
    "_mm": ("mm", 0),
    "_pa": ("Pa", 0),
    "_c": ("°C", 1),
    "_k": ("K", 1),
    "_m": ("m", 2),
    "_s": ("s", 1),
    "_w": ("kW", 2),
}
# Fractions that are shown in per cent, with their decimals.
_PERCENT = {
    "screen_efficiency": 1,
    "loss_change": 1,
    "saving": 1,
    "radiative_share": 0,
    "uptake_share": 0,
    "balance_error": 4,
    "swing": 2,
}
_NAMES = {
    OPERATING_POINT: "Operating point",
    "pipes.count": "Number of pipes",
    "pipes.dn": "DN",
    "pipes.steel_od_mm": "Steel diameter",
    "pipes.insulation_od_mm": "Casing diameter",
    "pipes.insulation_conductivity_w_mk": "Insulation conductivity",
    "pipes.insulation": "Insulation",
    "pipes.insulation_thickness_mm": "Insulation thickness",
    "pipes.condition_factor": "Condition factor",
    "pipes.wrap": "Wrap",
    "pipes.wrap.thickness_mm": "Wrap thickness",
    "pipes.wrap.conductivity_w_mk": "Wrap conductivity",
    "pipes.wrap.emissivity": "Wrap emissivity",
    "pipes.offset_mm": "Offset of the pair",
    "pipes.emissivity": "Casing emissivity",
    "pipes.casing_type": "Casing type",
    "pipes.spacing_mm": "Pipe spacing",
    "pipes.axis_height_mm": "Pipe axis height",
    "water.curve": "Curve",
    "water.point": "Point on the curve",
    "water.supply_c": "Supply water",
    "water.return_c": "Return water",
    "water.outdoor_c": "Outdoor temperature",
    "collector.od_mm": "Tube diameter",
    "collector.temperature_c": "Tube temperature",
    "collector.uptake_share": "Uptake share",
    "collector.frost_mm": "Frost",
    "collector.frost_conductivity_w_mk": "Frost conductivity",
    **{f"screen.openings_mm.{side}": f"{side.capitalize()} opening" for side in SIDES},
    **{f"inner_screen.openings_mm.{side}": f"Inner {side} opening" for side in SIDES},
    "hot_water.flow_kg_s": "Tap-water flow",
    "hot_water.inlet_c": "Tap-water inlet",
    "heating.tube_od_mm": "Heating tube diameter",
    "hot_water.tube_od_mm": "Hot water tube diameter",
    "numerics.mesh_refinement": "Mesh refinement",
    "numerics.closure": "Turbulence closure",
    "q_supply_w_m": "Supply loss",
    "q_return_w_m": "Return loss",
    "q_extra_w_m": "Extra pipes' loss",
    "q_extra_each_w_m": "Each extra pipe's loss",
    "q_saved_w_m": "Saves",
    "q_pipes_w_m": "Pipe loss",
    "q_bare_w_m": "Loss with no screen",
    "q_screened_w_m": "Loss with screen",
    "q_collecting_w_m": "Loss with collector",
    "q_normative_w_m": "Normative",
    "q_soil_w_m": "Into the soil",
    "q_collector_w_m": "Collector uptake",
    "q_radiative_w_m": "By radiation",
    "q_convective_w_m": "By convection",
    "loss_change": "Pipe loss against unscreened",
    "uptake_share": "Share of unscreened loss",
    "q_frost_free_w_m": "Uptake with tubes at 0 °C",
    "t_air_c": "Air temperature",
    "t_gap_c": "Air behind the screen",
    "t_casing_supply_c": "Supply casing",
    "t_casing_supply_top_c": "Supply casing's top",
    "t_casing_return_c": "Return casing",
    "t_casing_extra_each_c": "Each extra pipe's casing",
    "t_screen_c": "Screen",
    "t_inner_screen_c": "Inner screen",
    "t_between_screens_c": "Air between the screens",
    "t_collector_c": "Tube temperature",
    "t_frost_c": "Frost's face",
    "air_through_screen_m3_h_m": "Air through the screen",
    "air_through_inner_screen_m3_h_m": "Air through the inner screen",
    "t_wall_c": "Wall",
    "t_wall_min_c": "Coldest wall",
    "t_soil_min_c": "Coldest soil",
    "air_speed_max_m_s": "Fastest air",
    "cpu_s": "CPU time",
    "q_heating_w": "Heating duty",
    "q_hot_water_w": "Hot-water duty",
    "q_tank_w": "To the tank",
    "primary_in_c": "Primary inlet",
    "primary_out_c": "Primary outlet",
    "return_margin_k": "Below the curve's return",
    "boiling_margin_bar": "Margin to boiling",
    "heating_out_c": "Heating outlet",
    "hot_water_out_c": "Hot-water outlet",
    "k_heating_w_m2k": "Heating coil's k",
    "k_hot_water_w_m2k": "Hot-water coil's k",
    "dp_primary_pa": "Primary pressure drop",
    "dp_heating_pa": "Heating pressure drop",
    "dp_hot_water_pa": "Hot-water pressure drop",
}


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


@cache
def _ending(key: str) -> str:
    """That of the key, or of its group, as in `screen.openings_mm.top`."""
    return next((ending for ending in _UNITS if key.endswith(ending) or f"{ending}." in key), "")


def unit(key: str) -> str:
    return "%" if key in _PERCENT else _UNITS[_ending(key)][0] if _ending(key) else ""


def change_unit(key: str) -> str:
    """Heat flows differ by per cent, temperatures by kelvins, and shares by percentage points."""
    return {"°C": "K", "%": "points"}.get(unit(key), "%")


def name(key: str) -> str:
    """A key that starts with a capital is a heading already."""
    if key[0].isupper():
        return key
    return _NAMES.get(key) or key.removesuffix(_ending(key)).replace(".", " ").replace("_", " ").capitalize()


def in_sentence(key: str) -> str:
    return name(key) if name(key).isupper() else name(key)[0].lower() + name(key)[1:]


def heading(key: str) -> str:
    return f"{name(key)}, {unit(key)}" if unit(key) else name(key)


def scaled(key: str, value: float) -> float:
    """In the unit that `unit` names."""
    return value * (100 if key in _PERCENT else 1e-3 if _ending(key) == "_w" else 1)


def number(value: float, decimals: int | None = None, *, signed: bool = False) -> str:
    """With so many decimals, or else with up to four digits."""
    if not math.isfinite(value):
        return MISSING
    form = f".{decimals}f" if decimals is not None else ".0f" if abs(value) >= 1000 else ".4g"
    text = format(value * (1 + 1e-9), f"z{form}")  # so that 3.35 is 3.4, whatever its last bits
    return ("+" if signed and float(text) > 0 else "") + text.replace("-", "−")


def degrees(temperature_c: float) -> str:
    return number(temperature_c, 1).removesuffix(".0")


def show(key: str, value: Any) -> str:
    """A value without its unit. A result has the decimals of its unit; input, with a dot, has its own."""
    if value is None:
        return MISSING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not is_number(value):
        return as_text(value).replace("_", " ") if "." in key else as_text(value)
    if key in _PERCENT:
        return number(scaled(key, value), _PERCENT[key], signed=key == "loss_change")
    if "." in key or not _ending(key):
        return number(value)
    return number(scaled(key, value), _UNITS[_ending(key)][1])


def amount(key: str, value: Any) -> str:
    """A value with its unit."""
    return f"{show(key, value)}\u00a0{unit(key)}" if unit(key) and is_number(value) else show(key, value)


def span(key: str, values: Iterable[float]) -> str:
    """Such as `9.5 to 12.0 %`."""
    ordered = sorted(values)
    low, high = ordered[0], ordered[-1]
    return (
        amount(key, high) if show(key, low) == show(key, high) else f"{show(key, low)} to {amount(key, high)}"
    )


def setting(key: str, value: Any) -> str:
    """One key's value in a few words, such as `2 pipes` or `screen gap 8 mm`."""
    if key == "pipes.count":
        return count(value, "pipe")
    if key == "pipes.dn":
        return f"DN{value}"
    if key in ("variant", OPERATING_POINT, "water.curve", "water.point", "arrangement"):
        return show(key, value)
    if key == "screen.place" and value is not None:
        return f"{value} screen"
    if key == "inner_screen.place" and value is not None:
        return f"inner {value} screen"
    if value is None or isinstance(value, bool):
        return in_sentence(key) if value else f"no {in_sentence(key)}"
    return f"{in_sentence(key)} {amount(key, value)}"


def count(how_many: int, noun: str) -> str:
    return f"{how_many:,} {noun}{'' if how_many == 1 else 's'}"


def listing(phrases: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))
