import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError

loads, mus = st.floats(0.01, 1), st.floats(0.2, 1)


@pytest.mark.parametrize(
    ("load", "mu", "mixed_c", "return_c"),
    [
        (1, 1, 95, 70),
        (1, 0.75, 78.6, 59.9),
        (1, 0.65, 71.8, 55.6),  # misprinted as 55.6 and 39.3
        (0.35, 1, 50.2, 41.5),
        (0.35, 0.75, 43.4, 36.8),
        (0.35, 0.65, 40.6, 34.9),
    ],
)
def test_the_published_table_of_insulated_buildings(load, mu, mixed_c, return_c):
    water = Curve.parse("150/70").at_load(load, mu)
    assert (water.mixed_c, water.return_c) == pytest.approx((mixed_c, return_c), abs=0.1)


@pytest.mark.parametrize(("pair", "supply_k", "return_k"), [("150/70", 329, 310), ("95/70", 316, 310)])
def test_the_published_season_edges(pair, supply_k, return_k):
    water = Curve.parse(pair).at_outdoor(8)
    assert (water.supply_c + 273.15, water.return_c + 273.15) == pytest.approx((supply_k, return_k), abs=0.7)


@given(loads, mus)
def test_network_circuit_and_radiators_all_carry_the_same_heat(load, mu):
    supply_c, mixed_c, return_c = Curve(130, 70).at_load(load, mu)
    assert (supply_c - return_c) / 60 == pytest.approx(load * mu)
    assert (mixed_c - return_c) / 25 == pytest.approx(load * mu)
    assert (((mixed_c + return_c) / 2 - 18) / 64.5) ** 1.25 == pytest.approx(load * mu)


@given(st.floats(30, 100), mus)
def test_the_free_curve_meets_the_floor_at_the_break_point(floor_c, mu):
    load = Curve(floor_c=floor_c).break_load(mu)
    free_c = Curve().at_load(load, mu).supply_c
    assert free_c == pytest.approx(floor_c) or (load == 1 and free_c < floor_c)


def test_the_usual_break_point_and_its_floor():
    curve = Curve(floor_c=70)
    assert curve.break_load() == pytest.approx(0.35, abs=0.005)
    assert curve.at_load([0, 0.2, 1]).supply_c.tolist() == [70, 70, 150]
    assert Curve().break_load() is None


def test_load_and_outdoor_temperature_are_inverses_within_the_design_range():
    curve = Curve(indoor_c=20, design_outdoor_c=-20)
    assert curve.load([25, 20, 0, -20, -30]).tolist() == [0, 0, 0.5, 1, 1]
    assert curve.outdoor_c([0, 0.25, 1]).tolist() == [20, 10, -20]


def test_a_cool_network_needs_no_mixing():
    water = Curve.parse(" 70,5 / 40 ").at_load(np.linspace(0, 1, 5))
    assert water.supply_c == pytest.approx(water.mixed_c)
    assert water.supply_c[-1] == pytest.approx(70.5)


@pytest.mark.parametrize("text", ["150", "70/150", "423/343", "150/10", "nan/70", "70/70", ""])
def test_what_is_not_a_curve_is_refused(text):
    with pytest.raises(InputError, match="not a curve"):
        Curve.parse(text)


@pytest.mark.parametrize(
    ("load", "mu", "key"),
    [(-0.1, 1, "load"), ([0.5, 35], 1, "load"), (np.nan, 1, "load"), (1, 0, "mu"), (1, 65, "mu")],
)
def test_an_impossible_load_is_refused(load, mu, key):
    with pytest.raises(InputError, match=f"^{key}: "):
        Curve().at_load(load, mu)
