import math
from dataclasses import replace

import pytest

from heatmain.design.channel.estimate import estimate_many
from heatmain.design.collector.recovery import recover
from heatmain.design.collector.sizing import size_collector
from heatmain.design.core.errors import InputError
from heatmain.design.measures.payback import Prices, appraise, cheapest
from heatmain.design.plant.heat_pump import HeatPump

PRICES = Prices(heat_per_mwh=90, electricity_per_mwh=120, tube_per_m=3, screen_per_m2=5, heat_pump_per_kw=400)


@pytest.fixture(scope="module")
def case(channel):
    return channel(screen={}, collector={})


def test_the_sized_collector_keeps_both_conditions_and_one_tube_less_would_not_do(channel, case):
    size = size_collector(case, -8)
    fewer = channel(screen={}, collector={"tubes": size.tubes - 1, "temperature_c": -8})
    sized, short = estimate_many([size.case, fewer])
    assert size.t_collector_c >= -8
    assert sized.q_pipes_w_m <= sized.q_bare_w_m * 1.0001
    assert sized.t_wall_min_c >= -0.01
    assert sized.q_collector_w_m == pytest.approx(size.q_collector_w_m, rel=1e-3)
    assert short.q_pipes_w_m < short.q_bare_w_m
    assert short.t_wall_min_c > 0


def test_area_tubes_and_length_follow_from_the_uptake(case):
    size = size_collector(case, -8)
    assert size.area_m2_m == pytest.approx(size.tubes * math.pi * 0.025)
    assert 4 < size.k_w_m2k < 15  # free convection and radiation in air
    assert size.length_m(10) * size.q_collector_w_m == pytest.approx(10_000)


def test_a_colder_collector_needs_fewer_tubes(case):
    assert size_collector(case, -14).tubes < size_collector(case, -7).tubes


def test_warm_soil_leaves_the_limit_to_the_pipes_and_cold_soil_to_frost(channel):
    warm, cold = (
        size_collector(channel(screen={}, collector={}, soil={"temperature_c": t}), -15) for t in (10, 0)
    )
    assert (warm.limited_by, cold.limited_by) == ("pipe loss", "frost")
    assert warm.q_pipes_w_m == pytest.approx(warm.q_bare_w_m)
    assert cold.t_wall_min_c == pytest.approx(0, abs=0.01)
    assert cold.q_pipes_w_m < cold.q_bare_w_m


def test_with_no_screen_next_to_nothing_may_be_taken(channel):
    size = size_collector(channel(collector={}), -5)
    assert size.q_collector_w_m < 0.05 * size.q_bare_w_m
    assert "add a screen" in size.warnings[0]


def test_too_warm_a_design_temperature_is_said_to_fall_short(case):
    assert "go colder" in size_collector(case, 5).warnings[0]


def test_tubes_that_do_not_fit_the_gap_are_refused(channel):
    with pytest.raises(InputError, match="gap_mm"):
        size_collector(channel(screen={"gap_mm": 8}), -5)


def test_the_tubes_follow_the_load_through_the_season(case):
    size = size_collector(case, -10)
    radiators, floors = (recover([size], heat_pump=HeatPump(t_c))[0] for t_c in (65, 40))
    assert list(radiators.t_collector_c.argsort()) == list(radiators.climate.outdoor_c.argsort())
    assert (radiators.t_collector_c > size.t_collector_c).all()
    assert (radiators.q_pipes_w_m <= 1.0001 * radiators.q_bare_w_m).all()
    assert (floors.electricity_w_m < radiators.electricity_w_m).all()
    assert (radiators.cop < (65 + 273.15) / (65 - radiators.t_collector_c)).all()


def test_dear_tubes_make_a_colder_collector_cheapest(case):
    cheap, dear = (cheapest(appraise(case, replace(PRICES, tube_per_m=price))).size for price in (0.05, 30))
    assert dear.t_collector_c < cheap.t_collector_c
    assert dear.tubes < cheap.tubes


def test_the_screens_payback_by_hand(case):
    screen = appraise(case, PRICES)[0]
    area_m2 = 2 * (1.5 + 0.6 - 4 * 0.0505)
    assert screen.size is None
    assert screen.payback_years == pytest.approx(5 * area_m2 / (90 * screen.loss_saved_mwh_m), rel=1e-3)


def test_heat_priced_at_its_cost_just_repays_the_capital(case):
    best = cheapest(appraise(case, PRICES))
    even = appraise(case, replace(PRICES, heat_per_mwh=best.heat_cost_per_mwh))[best.size.tubes]
    present_value = sum(even.saving_per_m_year / 1.08**year for year in range(1, 21))
    assert present_value == pytest.approx(even.capital_per_m)
    assert even.npv_per_m == pytest.approx(0, abs=1e-6)


def test_heat_cheaper_than_its_electricity_never_pays_back(case):
    assert cheapest(appraise(case, replace(PRICES, heat_per_mwh=10))).payback_years is None


@pytest.mark.parametrize("fault", [{"heat_per_mwh": -1}, {"discount_rate": 8}, {"tube_per_m": math.nan}])
def test_impossible_prices_are_refused(fault):
    with pytest.raises(InputError, match=next(iter(fault))):
        replace(PRICES, **fault)
