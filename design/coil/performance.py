"""From a solution turn by turn to the figures of the whole unit."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from heatmain.design.coil.boiling import boiling_warnings, open_tap_warnings
from heatmain.design.coil.case import Circuit, Unit
from heatmain.design.coil.drops import drop_warnings
from heatmain.design.coil.layered.layers import Layers
from heatmain.design.coil.result import Performance, Turns
from heatmain.design.coil.tubes.wound import tube_side
from heatmain.design.core.units import Floats

RING_DRAG = 1.2  # assumed: a cylinder's drag coefficient


def performance(
    unit: Unit, turns: Mapping[Circuit, Turns], q_tank_w: float, primary_out_c: float, dp_primary_pa: float
) -> Performance:
    figures: dict[str, Any] = {}
    for name, coil in unit.coils.items():
        solved, duty_w = turns[name], float(turns[name].q_w.sum())
        enthalpy_j_kg = unit.fluid.enthalpy(coil.inlet_c) + duty_w / coil.flow_kg_s
        figures |= {
            f"q_{name}_w": duty_w,
            f"{name}_out_c": float(unit.fluid.temperature(enthalpy_j_kg)),
            f"k_{name}_w_m2k": solved.k_w_m2k(coil.ring_area_m2),
            f"inner_film_{name}_w_m2k": float(solved.inner_film_w_m2k.mean()),
            f"outer_film_{name}_w_m2k": solved.mean_outer_film_w_m2k(coil.ring_area_m2),
            f"dp_{name}_pa": float(tube_side(coil, unit.fluid, solved.water_c).turn_drop_pa.sum()),
        }
    return Performance(
        q_tank_w=float(q_tank_w),
        primary_out_c=float(primary_out_c),
        dp_primary_pa=float(dp_primary_pa),
        warnings=boiling_warnings(unit, turns)
        + open_tap_warnings(figures["hot_water_out_c"])
        + drop_warnings(dp_primary_pa, figures["dp_heating_pa"], figures["dp_hot_water_pa"]),
        **figures,
    )


def primary_drop_pa(unit: Unit, layers: Layers, shell_c: Floats) -> float:
    """The drag of the turns on the primary water, whose temperature is given by layer."""
    head_pa = (unit.primary.flow_kg_s / layers.narrowest_m2) ** 2 / (2 * unit.fluid.density(shell_c))
    force_n = sum(
        RING_DRAG * coil.ring_area_m2 / math.pi * np.dot(layers.turns[name], head_pa[layers.spans[name]])
        for name, coil in unit.coils.items()
    )
    return float(force_n / unit.shell.section_m2)
