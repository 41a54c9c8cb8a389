from dataclasses import replace
from math import log, pi

import fluids
import ht
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatmain.design.coil.tubes.wound import critical_reynolds, friction, nusselt, tube_side
from heatmain.design.core.water import WATER, Fluid, saturation_bar


def test_properties_agree_with_coolprop():
    from CoolProp.CoolProp import PropsSI

    t_c = np.linspace(0.1, 200, 67)
    saturation_pa = PropsSI("P", "T", t_c + 273.15, "Q", 0, "Water")

    def exact(name, pressure_pa=np.maximum(6e5, 1.01 * saturation_pa)):  # noqa: B008
        return PropsSI(name, "T", t_c + 273.15, "P", pressure_pa, "Water")

    assert WATER.density(t_c) == pytest.approx(exact("D"), rel=1e-4)
    assert WATER.heat_capacity(t_c) == pytest.approx(exact("C"), rel=5e-4)
    assert WATER.conductivity(t_c) == pytest.approx(exact("L"), rel=2e-3)
    assert WATER.viscosity(t_c) == pytest.approx(exact("V") / exact("D"), rel=3e-3)
    assert WATER.expansion(t_c) == pytest.approx(
        exact("isobaric_expansion_coefficient"), rel=0.025, abs=1.2e-5
    )
    assert WATER.enthalpy(t_c) - WATER.enthalpy(t_c[0]) == pytest.approx(exact("H") - exact("H")[0], rel=1e-3)
    assert 1e5 * (saturation_bar(t_c) + 1.01325) == pytest.approx(saturation_pa, rel=1e-3)


@given(st.floats(-50, 300), st.sampled_from([WATER, Fluid(heat_capacity_j_kgk=4000)]))
def test_temperature_undoes_enthalpy_also_out_of_range(t_c, fluid):
    assert fluid.temperature(fluid.enthalpy(t_c)) == pytest.approx(t_c, abs=1e-9)


@pytest.mark.parametrize("reynolds", [25e3, 6e4, 1e5])
@pytest.mark.parametrize("curvature", [0.03, 0.08])
def test_turbulent_flow_agrees_with_other_authors_within_their_spread(reynolds, curvature):
    schmidt = ht.helical_turbulent_Nu_Schmidt(reynolds, 3.0, curvature, 1)
    assert nusselt(np.array(reynolds), np.array(3.0), curvature) == pytest.approx(schmidt)
    other = ht.helical_turbulent_Nu_Xin_Ebadian(reynolds, 3.0, curvature, 1)
    assert nusselt(np.array(reynolds), np.array(3.0), curvature) == pytest.approx(other, rel=0.18)
    other = fluids.helical_turbulent_fd_Mori_Nakayama(reynolds, curvature, 1)
    assert friction(np.array(reynolds), curvature) == pytest.approx(other, rel=0.1)


@pytest.mark.parametrize("reynolds", [20, 500, 2000, 6000])
def test_laminar_friction_agrees_with_white(reynolds):
    white = fluids.helical_laminar_fd_White(reynolds, 0.05, 1)
    assert friction(np.array(reynolds), 0.05) == pytest.approx(white, rel=0.06)


@given(st.floats(0.005, 0.3), st.floats(1, 12))
def test_the_film_rises_with_the_flow_without_a_jump(curvature, prandtl):
    reynolds = np.geomspace(10, 1e5, 2000)
    for values in (nusselt(reynolds, np.array(prandtl), curvature), friction(reynolds, curvature)):
        assert np.abs(np.diff(np.log(values))).max() < 0.02
    assert np.diff(nusselt(reynolds, np.array(prandtl), curvature)).min() >= 0
    assert critical_reynolds(curvature) == pytest.approx(fluids.helical_transition_Re_Schmidt(curvature, 1))


def test_film_scale_and_wall_add_as_cylindrical_resistances(make_unit):
    coil = make_unit(heating={"material": "steel", "wall_mm": 2, "scale_mm": 0.5}).heating
    side = tube_side(coil, WATER, 80.0)
    per_metre = 1 / (pi * 0.017 * side.film_w_m2k) + (log(18 / 17) / 2 + log(22 / 18) / 44.5) / (2 * pi)
    assert side.coefficient_w_m2k == pytest.approx(1 / (per_metre * pi * 0.022))
    assert tube_side(replace(coil, tube_coefficient_w_m2k=4500), WATER, 80.0).coefficient_w_m2k == 4500
