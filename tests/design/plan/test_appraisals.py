import math

import numpy as np
import pytest

from heatmain.design import Climate, Curve, HeatPump, Inventory, PriceList, estimate_many, make_plan
from heatmain.design.channel.from_keys import channel_of
from heatmain.design.channel.season import at_design_point
from heatmain.design.climate.stations import station
from heatmain.design.plan.effects import passive_effects

CURVE, WINTER = Curve(90, 50), Climate.of([-22], [4000])
KNOWN = {"condition": (1, 1), "unstated_condition": (1, 1), "soil": (1, 1), "foil_emissivity": (0.15, 0.15)}
ALL_PRICES = {
    "opening_per_m": 90,
    "foil_per_m2": 4,
    "screen_per_m2": 9,
    "insulation_per_m3": 320,
    "electricity_per_mwh": 130,
    "tube_per_m": 4,
    "heat_pump_per_kw": 450,
    "replacement_per_m": {50: 170, 100: 240, 300: 680},
}
STREET = {
    "length_m": 100,
    "steel_od_mm": 219,
    "insulation_thickness_mm": 50,
    "insulation_conductivity_w_mk": 0.1,
    "duct_width_mm": 1200,
    "duct_height_mm": 600,
    "soil_c": 5,
}


def planned(*rows, climate=WINTER, budget=None, seed=0, **prices):
    price_list = PriceList(**{"heat_per_mwh": 70, "measures": {"insulation_mm": [40]}} | prices)
    return make_plan(Inventory.of(rows), price_list, CURVE, climate, budget=budget, seed=seed)


def by_name(plan, section=0):
    return {option.measure.name: option for option in plan.by_section[section]}


@pytest.fixture(scope="module")
def mixed():
    return planned(
        STREET,
        STREET | {"being_opened": True, "heat_demand_kw": 500},
        STREET | {"being_opened": True, "heat_demand_kw": 2},
        STREET | {"duct_height_mm": 380},
        STREET | {"laying": "air"},
        STREET | {"laying": "indoor"},
        STREET | {"laying": "buried", "hot_water_dn": 100, "circulation_dn": 50},
        {"length_m": 10, "laying": "buried", "dn": 400},
        {"length_m": 10, "laying": "buried", "dn": 100},
        **ALL_PRICES,
    )


def test_the_appraisal_that_the_docs_work_by_hand():
    """docs/plan.md. The heat is by Method 278, which the calibrated method does not follow exactly."""
    plan = planned(STREET, opening_per_m=90, insulation_per_m3=320, ranges=KNOWN)
    (option,) = plan.options
    assert plan.loss_mwh[0] == pytest.approx(47.6, rel=0.03)
    assert option.saves_mwh == pytest.approx(19.73, rel=0.04)
    assert option.capital == pytest.approx(11_887, abs=0.5)
    assert option.saving_per_year == pytest.approx(70 * option.saves_mwh)
    worth = 9.8181 * option.saving_per_year
    assert option.npv == pytest.approx(worth - 11_887, abs=1)
    assert option.payback_years == pytest.approx(8.6, rel=0.04)
    assert (option.npv_low, option.npv_high) == pytest.approx(
        (0.8 * worth - 11_887, 1.3 * worth - 11_887), abs=30
    )
    assert option.chosen


def test_upkeep_and_free_money():
    prices = {
        "opening_per_m": 90,
        "insulation_per_m3": 320,
        "upkeep_share": 0.02,
        "discount_rate": 0,
        "life_years": 10,
    }
    (option,) = planned(STREET, **prices).options
    assert option.npv == pytest.approx(10 * (70 * option.saves_mwh - 237.7) - 11_887, abs=1)


def test_each_laying_gets_its_measures(mixed):
    wraps, screens = (
        {"foil", "insulation_40mm"},
        {"pipe_screen", "frame_screen", "wall_screen", "both_screens"},
    )
    assert set(by_name(mixed, 0)) == wraps | screens | {"replacement"}
    assert set(by_name(mixed, 1)) == wraps | screens | {"replacement", "collector"}
    assert [set(by_name(mixed, at)) for at in (4, 5, 6)] == [wraps | {"replacement"}, wraps, {"replacement"}]


def test_capital_by_hand(mixed):
    pair_mm, wall_m = 2 * math.pi * 319, 2 * (1.2 + 0.6 - 4 * 0.0255)
    frame_m = 2 * (0.319 + (1.2 - 0.638) / 3 + 0.319 + 0.05 + 0.319 + 0.05)
    opened = {
        "foil": 4 * pair_mm / 1000,
        "pipe_screen": 9 * 2 * math.pi * 0.369,
        "wall_screen": 9 * wall_m,
        "both_screens": 9 * (wall_m + frame_m),
    }
    for section, digging in ((0, 90), (1, 0)):
        found = {name: by_name(mixed, section)[name].capital / 100 - digging for name in opened}
        assert found == pytest.approx(opened, rel=2e-3)
        assert by_name(mixed, section)["replacement"].capital == pytest.approx(46_000)
    assert by_name(mixed, 4)["foil"].capital == pytest.approx(100 * opened["foil"])
    assert by_name(mixed, 6)["replacement"].capital == pytest.approx(100 * (460 + 240 / 2 + 170 / 2))


def test_what_is_left_out_has_its_reason(mixed):
    reasons = {(one.section, one.measure.name): (one.obstacle, one.detail) for one in mixed.left_out}
    assert reasons[3, "insulation_40mm"] == ("no_room", "1200 × 380")
    assert reasons[7, "replacement"] == ("beyond_prices", "400")
    assert "foil" in by_name(mixed, 3) and "insulation_40mm" not in by_name(mixed, 3)


def test_no_price_is_assumed():
    plan = planned(STREET, STREET | {"being_opened": True}, foil_per_m2=4)
    assert [(one.section, one.measure.name) for one in plan.options] == [(1, "foil")]
    assert {"opening_per_m", "insulation_per_m3", "replacement_per_m"} < {one.detail for one in plan.left_out}


def test_replacing_new_foam_by_the_same_saves_nothing(mixed):
    option = by_name(mixed, 8)["replacement"]
    assert (option.saves_mwh, option.payback_years, option.chosen) == (0, None, False)


def test_a_replacement_keeps_a_smaller_return():
    unlike = {"length_m": 100, "laying": "buried", "dn": 300, "return_dn": 100}
    option = by_name(planned(unlike, replacement_per_m={100: 240, 300: 680}))["replacement"]
    assert option.saves_mwh == pytest.approx(0, abs=1e-9)
    assert option.capital == pytest.approx(100 * (680 + 240) / 2)


def test_a_replacement_loses_what_en_13941_gives(mixed):
    symmetric = (
        math.log(2 * 1.6 / 0.1575) + 1.86 / 0.035 * math.log(315 / 219) + math.log(math.hypot(1, 3.2 / 0.515))
    )
    new_mwh = 2 * 2 * math.pi * 1.86 * (70 - 5) / symmetric * 0.4
    assert mixed.loss_mwh[0] - by_name(mixed)["replacement"].saves_mwh == pytest.approx(new_mwh, rel=0.005)


def test_a_measure_saves_what_its_study_keys_do(mixed):
    options = [one for one in mixed.by_section[0] if one.measure.kind != "replacement"]
    keys = mixed.site.inventory.keys[0]
    cases = [channel_of(keys + own) for own in ((), *(one.measure.study_keys for one in options))]
    before, *after = estimate_many([at_design_point(case, CURVE) for case in cases])
    expected = [0.4 * (before.q_pipes_w_m - one.q_pipes_w_m) for one in after]
    assert [one.saves_mwh for one in options] == pytest.approx(expected, rel=2e-3)


def test_a_collector_is_frost_free_and_its_energy_adds_up(mixed):
    option = by_name(mixed, 1)["collector"]
    built, taken_w_m = option.collector, (option.recovered_mwh - option.electricity_mwh) / 0.4
    tubes = (("collector.tubes", built.tubes), ("collector.temperature_c", 1.5))
    case = channel_of(mixed.site.inventory.keys[1] + option.measure.study_keys + tubes)
    (at_zero,) = estimate_many([at_design_point(case, CURVE)])
    assert 0.8 * at_zero.q_collector_w_m < taken_w_m < at_zero.q_collector_w_m
    assert 0.85 * HeatPump().cop(1.5) < built.season_cop < HeatPump().cop(1.5)
    assert built.rating_kw == pytest.approx(option.recovered_mwh / 4)
    screen_m = 2 * (1.8 - 4 * 0.0505)
    assert option.capital == pytest.approx(
        100 * (9 * screen_m + 4 * built.tubes) + 450 * built.rating_kw, rel=1e-3
    )
    assert option.saving_per_year == pytest.approx(70 * option.saves_mwh - 130 * option.electricity_mwh)
    assert built.air_cop == pytest.approx(0.9 * HeatPump().cop(-22))


def test_a_small_demand_gets_a_short_collector(mixed):
    option = by_name(mixed, 2)["collector"]
    assert option.recovered_mwh == pytest.approx(2 * 4, rel=1e-6)
    assert option.collector.rating_kw == pytest.approx(2)
    assert option.collector.length_m < 40


def test_a_collector_rests_in_summer_and_takes_nothing_from_frozen_ground():
    year, street = station("Sumy").year().with_summer("70/40"), STREET | {"heat_demand_kw": 1}
    heating_load = CURVE.load(year.outdoor_c) * year.heating
    option = by_name(planned(street, climate=year, **ALL_PRICES))["collector"]
    assert 0.8 < option.recovered_mwh / (heating_load @ year.hours / 1000) <= 1
    frozen = planned(street | {"soil_c": -25}, **ALL_PRICES)
    assert [one.obstacle for one in frozen.left_out] == ["no_heat"]


@pytest.mark.parametrize("corner", [(1, -1, 1), (-1, 1, -1), (1, 1, -1), (-1, -1, 1)])
def test_inputs_that_err_together_agree_with_solving_that_case(corner):
    street, prices = STREET | {"insulation_conductivity_w_mk": 0.05}, ALL_PRICES | {"replacement_per_m": None}
    plan = planned(street | {"condition_factor": 2}, **prices)
    condition, soil, foil = (
        ends[side > 0] for ends, side in zip([(1.5, 2.7), (1.302, 2.418), (0.05, 0.4)], corner, strict=True)
    )
    changed = street | {"condition_factor": condition, "soil_conductivity_w_mk": soil}
    solved = planned(changed, measures={"insulation_mm": [40], "foil_emissivity": foil}, **prices)
    for option, exact in zip(plan.options, solved.options, strict=True):
        (effect,) = passive_effects(plan.site, option.measure, np.array([0]))
        found = effect.outcomes.worth(plan.site.prices, np.array([[*corner, 0]])).saving_per_year
        assert found.item() == pytest.approx(exact.saving_per_year, rel=0.1)  # as docs/plan.md says


def test_the_range_is_seeded_and_holds_the_stated_value(mixed):
    assert all(one.npv_low <= one.npv + 1e-6 <= one.npv_high + 2e-6 for one in mixed.options)
    lows = [
        planned(STREET, opening_per_m=0, foil_per_m2=4, seed=seed).options[0].npv_low for seed in (0, 0, 1)
    ]
    assert lows[0] == lows[1] != lows[2] == pytest.approx(lows[0], rel=0.05)


@pytest.mark.parametrize(
    ("key", "ends", "name"),
    [
        ("soil", (0.5, 2), "soil"),
        ("unstated_condition", (1, 3), "condition"),
        ("foil_emissivity", (0.05, 0.7), "foil_emissivity"),
    ],
)
def test_the_one_unknown_input_is_the_one_to_measure(key, ends, name):
    plan = planned(STREET, opening_per_m=0, foil_per_m2=4, ranges=KNOWN | {key: ends})
    assert plan.to_measure.name == name


def test_a_condition_given_for_the_whole_network_has_the_range_of_a_stated_one():
    prices, factor = PriceList(heat_per_mwh=70, opening_per_m=0, foil_per_m2=4), {"condition_factor": 1.8}
    inventories = Inventory.of([STREET], factor), Inventory.of([STREET | factor])
    by_option, by_row = (make_plan(one, prices).options[0] for one in inventories)
    assert by_option.npv_low == by_row.npv_low


def test_the_worth_of_knowing_the_price_of_heat_by_hand():
    """Heat is worth W (1 ± 0.25) evenly, and the measure costs W: knowing first gains 0.25 W/4."""
    prices = {"foil_per_m2": 0, "ranges": KNOWN | {"heat_price": (0.8, 1.2)}}
    worth = planned(STREET, opening_per_m=0, **prices).options[0].npv
    plan = planned(STREET, opening_per_m=0.9999 * worth / 100, **prices)
    assert plan.influences[0].worth_knowing == pytest.approx(worth / 16, rel=0.01)
    assert plan.spread.chance_of_loss == pytest.approx(0.5, abs=0.01)
    assert plan.to_measure is None


def test_each_step_of_budget_buys_more_and_keeps_within_it():
    plan = planned(
        STREET, STREET | {"being_opened": True}, STREET | {"laying": "air"}, budget=3000, **ALL_PRICES
    )
    values = [step.total("npv") for step in plan.steps]
    assert plan.chosen in plan.steps and values == sorted(set(values))
    assert all(step.total("capital") <= step.budget + 1e-6 for step in plan.steps)
    assert values[-1] == pytest.approx(sum(max(0, *(one.npv for one in own)) for own in plan.by_section))
