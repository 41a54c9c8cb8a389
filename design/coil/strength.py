"""A preliminary design of the shell and its flat ends for the primary's pressure, by GOST 34233.2."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.case import Unit
from heatmain.design.coil.tubes.materials import MaterialName

WELD_FACTOR = 0.8  # assumed: the shell's seam is a butt weld that is only spot-tested. An end has no seam
END_FACTOR = 0.45  # recalled: the code's K for a flat end that is welded through the whole wall
CORROSION_MM = 1.0  # assumed
TABLE_C = (20.0, 100.0, 150.0, 200.0)
# Allowable stresses at TABLE_C. The steels' are recalled from GOST 34233.1, and the others are assumed.
GRADES: dict[MaterialName, tuple[str, tuple[float, ...]]] = {
    "steel": ("steel 20", (147, 142, 139, 136)),
    "stainless": ("steel 12Kh18N10T", (184, 174, 168, 160)),
    "copper": ("soft copper", (45, 45, 45, 45)),
    "brass": ("soft brass", (55, 55, 55, 55)),
}


class Vessel(NamedTuple):
    """The thinnest plates that hold the pressure, with the allowance for corrosion."""

    wall_mm: float
    end_mm: float
    grade: str
    stress_mpa: float


def vessel(unit: Unit) -> Vessel:
    """For the primary's pressure p and inlet temperature, with the allowable stress f and the bore D.

    wall = p D/(2 f φ - p) + c, and end = K D √(p/f) + c. An end is never thinner than the unit's wall.
    Openings, supports, outside pressure, the core and the tubes are not checked.
    """
    grade, stresses_mpa = GRADES[unit.shell.material]
    stress_mpa = float(np.interp(unit.primary.inlet_c, TABLE_C, stresses_mpa))
    pressure_mpa, bore_mm = unit.primary.pressure_bar / 10, unit.shell.inner_diameter_mm
    wall_mm = _plate_mm(pressure_mpa * bore_mm / (2 * stress_mpa * WELD_FACTOR - pressure_mpa))
    end_mm = _plate_mm(END_FACTOR * bore_mm * math.sqrt(pressure_mpa / stress_mpa))
    return Vessel(wall_mm, max(end_mm, wall_mm, unit.shell.wall_mm), grade, stress_mpa)


def strengthened(unit: Unit, supply_c: float) -> Unit:
    """At this supply temperature, with a thicker wall if its own would not hold the pressure."""
    unit = replace(unit, primary=replace(unit.primary, inlet_c=supply_c))
    return replace(unit, shell=replace(unit.shell, wall_mm=max(unit.shell.wall_mm, vessel(unit).wall_mm)))


def _plate_mm(bearing_mm: float) -> float:
    """Plate is sold in whole millimetres up to 6, and in even ones above."""
    whole_mm = math.ceil(bearing_mm + CORROSION_MM)
    return float(whole_mm if whole_mm <= 6 else whole_mm + whole_mm % 2)
