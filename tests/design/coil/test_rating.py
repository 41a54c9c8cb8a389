from dataclasses import dataclass, replace

import ht
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatmain.design.coil.layered.conductances import Model, Network
from heatmain.design.coil.layered.counterflow_case import en_12977_3
from heatmain.design.coil.layered.shell_film import ShellFilm, paper_film_w_m2k
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.operation import operated
from heatmain.design.coil.rating import calibrated_model, rate
from heatmain.design.core.water import WATER


@dataclass
class EvenFilm(ShellFilm):
    w_m2k: float

    def on_coil(self, unit, coil, around, surface_c):
        return np.full_like(surface_c, self.w_m2k)

    def on_wall(self, unit, around, surface_c):
        return np.full_like(surface_c, self.w_m2k)


@pytest.fixture
def one_coil(make_unit):
    """W is 600 W/K in the shell and 1200 in the coil, and k is 1000 W/(m² K) with EvenFilm(2000)."""
    heating = {"turns": 24, "tube_coefficient_w_m2k": 2000}
    fluid = {"heat_capacity_j_kgk": 4000, "expansion_per_k": 0}
    return operated(make_unit(tank=None, heating=heating, fluid=fluid), hot_water_flow_kg_s=0.0)


def test_few_or_many_layers_give_the_counterflow_exchanger(one_coil):
    ntu = 1000 * 24 * np.pi**2 * 0.17 * 0.022 / 600
    exact_w = ht.effectiveness_from_NTU(ntu, 0.5) * 600 * 80
    errors = [
        abs(settle(Network(one_coil, Model(EvenFilm(2000), layer_count=count))).duties_w[0] / exact_w - 1)
        for count in (10, 40)
    ]
    assert max(errors) < 1e-4  # conduction along the shell costs 3e-5


def test_a_mixed_shell_is_a_stirred_vessel(one_coil):
    coil_w_k = 1200 * -np.expm1(-1000 * 24 * np.pi**2 * 0.17 * 0.022 / 1200)
    found = settle(Network(one_coil, Model(EvenFilm(2000), mixed=True)))
    assert found.duties_w[0] == pytest.approx(80 / (1 / 600 + 1 / coil_w_k), rel=1e-4)


def test_the_shell_alone_cools_exponentially_to_the_tank(make_unit):
    unit = make_unit(shell={"length_mm": 1000}, fluid={"heat_capacity_j_kgk": 4000, "expansion_per_k": 0})
    unit = operated(unit, heating_flow_kg_s=0.0, hot_water_flow_kg_s=0.0)
    ntu = np.pi * 0.22 / (1 / 500 + 1 / unit.tank_coefficient_w_m2k) / 600
    found = settle(Network(unit, Model(EvenFilm(500))))
    assert found.q_tank_w == pytest.approx(600 * 95 * -np.expm1(-ntu), rel=0.005)


def test_en_12977_3():
    checks = en_12977_3()
    assert [check.computed for check in checks] == pytest.approx([20.391, 43.202] * 2, abs=0.2)


def test_the_papers_film_by_hand():
    assert paper_film_w_m2k(100, 1.0, 0.02) == pytest.approx(3320 / 0.02**0.2)


@settings(max_examples=30)
@given(
    st.sampled_from(["parallel", "series"]),
    st.sampled_from(["stratified", "mixed"]),
    st.floats(72, 200),
    st.lists(st.floats(-3, 0.5), min_size=3, max_size=3),
    st.lists(st.integers(1, 70), min_size=2, max_size=2),
)
def test_any_unit_conserves_energy_and_stays_between_its_inlets(
    make_unit, arrangement, shell, t_c, logs, turns
):
    flows = [10**power + 1e-9 for power in logs]
    unit = make_unit(
        arrangement=arrangement,
        primary={"inlet_c": t_c, "flow_kg_s": flows[0]},
        heating={"flow_kg_s": flows[1], "turns": turns[0]},
        hot_water={"flow_kg_s": flows[2], "turns": turns[1]},
    )
    found = rate(unit, shell=shell)
    duties_w = np.array([found.q_heating_w, found.q_hot_water_w, found.q_tank_w])
    given_w = flows[0] * (WATER.enthalpy(t_c) - WATER.enthalpy(found.primary_out_c))
    assert duties_w.sum() == pytest.approx(given_w, abs=1e-5 * np.abs(duties_w).max())
    for out_c in (found.primary_out_c, found.heating_out_c, found.hot_water_out_c):
        assert 5 <= out_c <= t_c + 1e-6


def test_the_shipped_layer_count_is_enough_for_a_full_size_unit(make_unit):
    unit, model = make_unit(arrangement="series", shell={"length_mm": 2200}), calibrated_model()
    coarse, fine = (settle(Network(unit, m)).duties_w for m in (model, replace(model, layer_count=160)))
    assert coarse == pytest.approx(fine, rel=0.005)


def test_scale_and_a_mixed_shell_each_lower_the_duty(make_unit):
    clean = rate(make_unit())
    assert rate(make_unit(heating={"scale_mm": 0.5})).q_heating_w < 0.9 * clean.q_heating_w
    assert rate(make_unit(), shell="mixed").q_heating_w < 0.9 * clean.q_heating_w


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"heating": {"pressure_bar": 0.1, "flow_kg_s": 0.03}}, "heating.pressure_bar: the water touches"),
        ({"hot_water": {"flow_kg_s": 0.6}}, "friction takes"),
        ({"heating": {"flow_kg_s": 2}}, "above the usual limit of 30"),
        ({"hot_water": {"flow_kg_s": 0.01}}, "boil at an open tap"),
        ({"primary": {"inlet_c": 75}}, "gains little heat or loses some"),
        ({"shell": {"inner_diameter_mm": 1500}}, "shell.inner_diameter_mm 1500"),
    ],
)
def test_warnings(make_unit, keys, words):
    assert words in " ".join(rate(make_unit(**keys)).warnings)
    assert rate(make_unit()).warnings == ()
