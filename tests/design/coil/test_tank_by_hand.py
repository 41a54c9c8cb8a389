"""The storage tank's loss to its room and to the circulation, against exact solutions."""

from math import pi

import numpy as np
import pytest
from scipy.linalg import expm

from heatmain.design.coil.resolve import unit_from
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.transients import step_response

# A cylinder of 1 m³, three diameters high, with a 4 mm steel wall and a film of 200 W/(m² K) inside it.
DIAMETER_M = (4 / (3 * pi)) ** (1 / 3)
AREA_M2 = pi * DIAMETER_M * 3 * DIAMETER_M + 2 * pi * DIAMETER_M**2 / 4
WATER_J_K, WALL_J_K = 985 * 4000, AREA_M2 * 0.004 * 7800 * 450
FILM_W_K, INSULATION_W_K, ROOM_C = 200 * AREA_M2, 10 * AREA_M2, 12
THROUGH_W_K = 1 / (1 / FILM_W_K + 1 / INSULATION_W_K)


def left_to_cool(flow_kg_s, circulation_w, duration_s):
    """The shell is adiabatic, so the tank gains nothing once the tap water stops."""
    keys = {"tank": None, "fluid": {"heat_capacity_j_kgk": 4000}, "hot_water": {"flow_kg_s": flow_kg_s}}
    return step_response(
        unit_from(keys),
        {"hot_water_flow_kg_s": 0},
        duration_s=duration_s,
        samples=8,
        shell="mixed",
        storage=Storage(1000, 10, ROOM_C, circulation_w),
    )


def exact_c(start_c, times_s, loop_w_k=0.0, loop_w=0.0):
    """Water and wall as two lumps. The states are their excesses over the room, and a constant 1."""
    slopes = np.array(
        [
            np.array([-FILM_W_K - loop_w_k, FILM_W_K, -loop_w]) / WATER_J_K,
            np.array([FILM_W_K, -FILM_W_K - INSULATION_W_K, 0]) / WALL_J_K,
            np.zeros(3),
        ]
    )
    start = [start_c - ROOM_C, (start_c - ROOM_C) * THROUGH_W_K / INSULATION_W_K, 1]
    return [ROOM_C + (expm(slopes * time_s) @ start)[0] for time_s in times_s]


def test_a_tank_cools_to_its_room_and_a_cool_circulation_takes_in_proportion():
    step, loop_w_k = left_to_cool(0.1, 860, 1e5), 860 / (55 - ROOM_C)
    tank_c, coil_c = step.series["tank_c"], step.series["hot_water_out_c"][0]
    steady_c = ROOM_C + 400 * (coil_c - ROOM_C) / (400 + THROUGH_W_K + loop_w_k)
    assert ROOM_C + 10 < steady_c < 55
    assert tank_c == pytest.approx(exact_c(steady_c, step.series["time_s"], loop_w_k=loop_w_k), abs=0.02)
    assert step.balance_error < 1e-3


def test_above_55_degrees_the_circulation_takes_a_fixed_heat():
    step = left_to_cool(0.02, 430, 2000)
    tank_c, coil_c = step.series["tank_c"], step.series["hot_water_out_c"][0]
    steady_c = ROOM_C + (80 * (coil_c - ROOM_C) - 430) / (80 + THROUGH_W_K)
    assert tank_c.min() > 55
    assert tank_c == pytest.approx(exact_c(steady_c, step.series["time_s"], loop_w=430), abs=0.02)
