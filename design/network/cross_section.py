"""From one row of an inventory to its cross-section."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from heatmain.design.channel.from_keys import Keys
from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import NO_INSULATION, material_name
from heatmain.design.core.require import require_known
from heatmain.design.layings.from_keys import section_of
from heatmain.design.layings.section import BASEMENT_C, LAYINGS, USUAL_WIND_M_S, LayingName, Section

HOT_WATER_C, CIRCULATION_C = 60.0, 45.0  # assumed
_SMALL_STEEL_MM = {15: 21.3, 20: 26.8}  # house connections, below the catalogue
_SMALL_FOAM_MM = 29.0  # as thick as the catalogue's smallest
_JACKET_MM = 15.0  # a stated thickness may leave out the casing's wall, or be rounded

_PIPES = {
    "dn": "pipes.dn",
    "steel_od_mm": "pipes.steel_od_mm",
    "insulation_od_mm": "pipes.insulation_od_mm",
    "insulation_thickness_mm": "pipes.insulation_thickness_mm",
    "pipes": "pipes.count",
    "insulation": "pipes.insulation",
    "insulation_conductivity_w_mk": "pipes.insulation_conductivity_w_mk",
    "condition_factor": "pipes.condition_factor",
    "emissivity": "pipes.emissivity",
}
# What the return has of its own. It takes the rest from the supply.
_RETURN = {
    f"return_{column}": f"return_pipe.{column}" for column in _PIPES if column not in ("pipes", "emissivity")
}
_GROUND = {
    "spacing_mm": "pipes.spacing_mm",
    "axis_depth_m": "duct.axis_depth_m",
    "soil_conductivity_w_mk": "soil.conductivity_w_mk",
    "soil_c": "soil.temperature_c",
    "soil_heat_capacity_mj_m3k": "soil.heat_capacity_mj_m3k",
}
_DUCT = {"duct_width_mm": "duct.width_mm", "duct_height_mm": "duct.height_mm"}
_KEY_OF: dict[LayingName, dict[str, str]] = {
    "channel": _PIPES | _RETURN | _GROUND | _DUCT,
    "buried": _PIPES | _RETURN | _GROUND,
    "air": _PIPES | _RETURN,
    "indoor": _PIPES | _RETURN,
}
_COLUMN_OF = {key: column for column, key in _KEY_OF["channel"].items()}
_EXTRAS = (("hot_water_dn", "hot_water_c", HOT_WATER_C), ("circulation_dn", "circulation_c", CIRCULATION_C))
COLUMNS = (
    "laying",
    *_KEY_OF["channel"],
    *(column for extra in _EXTRAS for column in extra[:2]),
    *("wind_m_s", "indoor_c", "heating_only"),
)


def cross_section(row: Mapping[str, Any], defaults: Mapping[str, Any]) -> tuple[Keys, Section]:
    """The study keys and the section of a row that has no empty cells. An InputError names the column."""
    values = {**defaults, **row}
    laying = values.get("laying", "channel")
    if laying not in LAYINGS:
        raise InputError(f"{laying!r} is not a laying.", key="laying", mend=f"Use {', '.join(LAYINGS)}.")
    if "dn" not in row and "steel_od_mm" not in row:
        raise InputError("The pipe has no size.", key="steel_od_mm", mend="Give steel_od_mm or dn.")
    _drop_repeats(values, row)
    _drop_repeats(values, row, "return_")
    if values.get("dn") in _SMALL_STEEL_MM:
        values["steel_od_mm"] = _SMALL_STEEL_MM[values.pop("dn")]
        if "insulation_od_mm" not in values and not _is_bare(values.get("insulation")):
            values.setdefault("insulation_thickness_mm", _SMALL_FOAM_MM)
    keys: Keys = tuple([(key, values[name]) for name, key in _KEY_OF[laying].items() if name in values])
    extras = [(size, values.get(water, usual_c)) for size, water, usual_c in _EXTRAS if values.get(size)]
    if extras:
        keys += (("extra_pipes", tuple((values[size], water_c) for size, water_c in extras)),)
    wind_m_s, indoor_c = values.get("wind_m_s", USUAL_WIND_M_S), values.get("indoor_c", BASEMENT_C)
    if not 0 <= wind_m_s <= 40:
        raise InputError(f"{wind_m_s:g} can't be used.", key="wind_m_s", mend="Give 0 to 40 m/s.")
    if not -10 <= indoor_c <= 45:
        raise InputError(f"{indoor_c:g} can't be used.", key="indoor_c", mend="Give -10 to 45 °C.")
    try:
        section = section_of(laying, keys, wind_m_s, indoor_c, bool(values.get("heating_only")))
    except InputError as error:
        raise _by_column(error, [size for size, _ in extras]) from None
    _check_thickness(row, section)
    return keys, section


def _by_column(error: InputError, extra_columns: list[str]) -> InputError:
    """The same fault, with the inventory's column in place of the study key."""
    column, mend = _COLUMN_OF.get(error.key, error.key), error.mend
    if error.key.startswith("extra_pipes"):
        column = extra_columns[-1 if error.key.startswith("extra_pipes.2") else 0]
    if "position_mm" in mend or column in ("pipes.offset_mm", "pipes.axis_height_mm"):
        column, mend = "duct_width_mm", "The pipes do not fit: check the duct's size, or leave it out."
    return InputError(error.problem, key=column, mend=mend)


def _drop_repeats(values: dict[str, Any], row: Mapping[str, Any], pipe: str = "") -> None:
    """Where two columns tell one thing, keep the more exact, and the row's before a default."""
    if f"{pipe}steel_od_mm" in values:
        values.pop(f"{pipe}dn", None)  # makers' diameters differ for one DN, and the diameter is what counts
    if f"{pipe}insulation_od_mm" in values:
        values.pop(f"{pipe}insulation_thickness_mm", None)
    material, conductivity = f"{pipe}insulation", f"{pipe}insulation_conductivity_w_mk"
    if material in values:
        is_measured = conductivity in row and not _is_bare(row.get(material))
        values.pop(material if is_measured else conductivity, None)


@lru_cache(maxsize=256)
def _is_bare(material: str | None) -> bool:
    try:
        return material is not None and material_name(material) == NO_INSULATION
    except InputError:
        return False  # a name of the user's own, beside its conductivity


def _check_thickness(row: Mapping[str, Any], section: Section) -> None:
    thickness_mm = (section.supply.insulation_od_mm - section.supply.steel_od_mm) / 2
    if abs(row.get("insulation_thickness_mm", thickness_mm) - thickness_mm) > _JACKET_MM:
        problem = f"The two diameters make the insulation {thickness_mm:g} mm thick."
        raise InputError(
            problem, key="insulation_thickness_mm", mend="Correct one of them, or leave one out."
        )


def checked_defaults(defaults: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are given. A fault in them is named as an option's, and not as a row's."""
    given = {name: value for name, value in defaults.items() if value is not None}
    require_known(given, COLUMNS, "Network.read")
    try:
        cross_section({"dn": 25}, given)
    except InputError as error:
        raise InputError(error.problem, key=f"--{error.key.replace('_', '-')}", mend=error.mend) from None
    return given
