import math

import ht
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.plant.exchanger import (
    effectiveness,
    log_mean,
    mean_difference_k,
    rate,
    sokolov_effectiveness,
)
from heatmain.design.plant.heating import HeatingExchanger
from heatmain.design.plant.plates import Plates

capacities = st.floats(500, 5000)
ONE_K = Plates(given_k_w_m2k=2500)


def test_the_counterflow_benchmark_of_en_12977_3():
    rating = rate(1667, hot_in_c=90, hot_w_k=200 / 3600 * 4181, cold_in_c=20, cold_w_k=600 / 3600 * 4181)
    assert (rating.hot_out_c, rating.cold_out_c) == pytest.approx((20.391, 43.202), abs=0.002)


@given(st.floats(100, 2000), capacities, capacities, st.sampled_from(["counterflow", "parallel"]))
def test_rating_and_sizing_are_inverses(kf, hot_w_k, cold_w_k, arrangement):
    duty_w, hot_c, cold_c = rate(
        kf, hot_in_c=90, hot_w_k=hot_w_k, cold_in_c=10, cold_w_k=cold_w_k, arrangement=arrangement
    )
    assert duty_w / mean_difference_k((90, hot_c), (10, cold_c), arrangement) == pytest.approx(kf)


def test_nearly_balanced_ends_and_flows_lose_no_digits():
    assert log_mean([10, 10 + 2e-12, 10 * math.e], 10) == pytest.approx(
        [10, 10, 10 * (math.e - 1)], rel=1e-12
    )
    assert effectiveness(2, 1 - 1e-15) == pytest.approx(2 / 3)


def test_a_mixed_tank_is_a_stream_without_limit():
    rating = rate(100, hot_in_c=80, hot_w_k=100, cold_in_c=20, cold_w_k=math.inf)
    assert (rating.hot_out_c, rating.cold_out_c) == pytest.approx((20 + 60 / math.e, 20))


@pytest.mark.parametrize(
    ("hot_c", "cold_c", "arrangement", "cause"),
    [
        ((150, 70), (70, 95), "counterflow", "cross: the hot stream leaves at 70.0"),
        ((90, 80), (70, 95), "counterflow", "cross: the hot stream enters at 90.0"),
        ((150, 80), (70, 95), "parallel", "cross: the hot stream leaves at 80.0 °C against 95.0"),
        ((100, 110), (70, 95), "counterflow", "wrong way"),
    ],
)
def test_a_cross_is_refused_with_its_end(hot_c, cold_c, arrangement, cause):
    with pytest.raises(InputError, match=cause):
        mean_difference_k(hot_c, cold_c, arrangement)


@given(st.floats(0, 50))
def test_sokolovs_effectiveness_is_exact_for_balanced_flows_and_never_above_one(ntu):
    assert sokolov_effectiveness(ntu, 1) == pytest.approx(effectiveness(ntu, 1), abs=1e-12)
    assert sokolov_effectiveness(3 + ntu, 0) == 1


def test_the_area_against_hand_arithmetic():
    sized = HeatingExchanger(1000, 0.6, plates=ONE_K).size(20, 10)
    assert sized.area_ratio == pytest.approx(math.log(2))
    assert sized.area_ratio_sokolov == pytest.approx(10 / 13.5)
    assert sized.area_m2 == pytest.approx(600e3 * math.log(2) / 25_000)
    assert sized.network_flow_kg_s == pytest.approx(600 / (4.187 * 25))


@given(st.floats(3, 20), st.floats(3, 20))
def test_sokolovs_area_carries_the_load_by_his_effectiveness(supply_k, return_k):
    sized = HeatingExchanger(1000, plates=ONE_K).size(supply_k, return_k)
    smaller, larger = sorted([1e6 / 25, 1e6 / (25 + supply_k - return_k)])
    kf_w_k = sized.area_ratio_sokolov * 1e6 / 10
    duty_w = sokolov_effectiveness(kf_w_k / smaller, smaller / larger) * smaller * (25 + supply_k)
    assert duty_w == pytest.approx(1e6)


@pytest.mark.parametrize("return_k", [5, 10, 15, 20])
def test_the_area_begins_to_shrink_where_the_log_mean_is_ten(return_k):
    supply_k = HeatingExchanger(plates=ONE_K).shrinks_above_k(return_k)
    assert ht.LMTD(95 + supply_k, 70 + return_k, 70, 95) == pytest.approx(10, abs=1e-3)


def test_k_hardly_depends_on_the_approaches_as_the_paper_finds():
    unit = HeatingExchanger(mu=0.6)
    for pair in [(5, 5), (20, 10), (15, 15)]:
        assert unit.size(*pair).k_w_m2k == pytest.approx(unit.size(10, 10).k_w_m2k, rel=0.01)


def test_the_plate_film_lies_between_martins_soft_and_hard_plates():
    reynolds, prandtl, conductivity = 0.3 * 0.008 / 0.474e-6, 2.99, 0.651  # water at 60 °C
    soft, hard = (ht.Nu_plate_Martin(reynolds, prandtl, angle) * conductivity / 0.008 for angle in (30, 65))
    film = Plates().film_w_m2k(60, 60)
    assert soft < film < hard
    assert film == pytest.approx(0.135 * reynolds**0.73 * prandtl**0.4 * conductivity / 0.008, rel=0.01)


@pytest.mark.parametrize(
    ("pair", "cause"), [((0, 10), "cross"), ((5, 30), "not cool"), ((5, 40), "wrong way")]
)
def test_impossible_approaches_are_refused(pair, cause):
    with pytest.raises(InputError, match=cause):
        HeatingExchanger(radiators=Curve(95, 70)).size(*pair)
