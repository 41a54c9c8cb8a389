"""The exports of lone buried pipes, whose conductance is that of two resistances in series."""

from math import log, pi

import pytest

from heatmain.design import Curve, Inventory, dhnx_pipes, pandapipes_pipes, tespy_pipes

CURVE = Curve(90, 50)
PIPE = {"laying": "buried", "pipes": 1, "steel_od_mm": 108, "insulation_od_mm": 200, "axis_depth_m": 2}
PIPE |= {"length_m": 300, "insulation_conductivity_w_mk": 0.05, "soil_conductivity_w_mk": 1.5, "soil_c": 4}
CONDUCTANCE_W_MK = 1 / (log(200 / 108) / (2 * pi * 0.05) + log(2 * 2 / 0.1) / (2 * pi * 1.5))


def holds(row, **expected):
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("supports", "allowance"), [(False, 1), (True, 1.15)])
@pytest.mark.parametrize("outdoor_c", [None, 0])
def test_a_pipes_conductance_is_the_same_at_any_operating_point(outdoor_c, supports, allowance):
    given, u_w_mk = (Inventory.of([PIPE]), CURVE, outdoor_c), allowance * CONDUCTANCE_W_MK
    (row,) = pandapipes_pipes(*given, supports=supports)
    holds(row, length_km=0.3, inner_diameter_mm=100, u_w_per_m2k=u_w_mk / (pi * 0.108), text_k=277.15)
    (row,) = tespy_pipes(*given, supports=supports)
    holds(row, L=300, D=0.1, UA=300 * u_w_mk, Tamb=4)


def test_dhnx_has_the_mean_of_the_surroundings_by_length():
    first, second = dhnx_pipes(Inventory.of([PIPE, PIPE | {"length_m": 100, "soil_c": 12}]), CURVE)
    for row, soil_c in ((first, 4), (second, 12)):
        coefficient = CONDUCTANCE_W_MK * (90 - soil_c) / (pi * 0.1 * (90 + 50 - 2 * 6))
        holds(row, temp_env=(3 * 4 + 12) / 4, diameter=100, heat_transfer_coefficient=coefficient)
