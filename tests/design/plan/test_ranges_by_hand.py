"""A plan's replacements, ranges and worth of measuring, by hand or against the same case stated outright."""

from math import log, pi

import numpy as np
import pytest

from heatmain.design import Climate, Curve, Inventory, PriceList, make_plan, survey

pytestmark = pytest.mark.filterwarnings("ignore::heatmain.design.RangeWarning")

AT_90_50 = Curve(90, 50, design_outdoor_c=5), Climate.of(5, hours=4000)
KNOWN = dict.fromkeys(("condition", "unstated_condition", "soil", "heat_price"), (1, 1))
KNOWN |= {"foil_emissivity": (0.15, 0.15)}
OLD = {"length_m": 100, "dn": 200, "pipes": 1, "insulation_od_mm": 319, "insulation_conductivity_w_mk": 0.1}
SOIL = {"soil_conductivity_w_mk": 1.0, "soil_c": 8}
BURIED = OLD | SOIL | {"laying": "buried", "axis_depth_m": 2}
PER_MWH = 70 * 10  # 70 a year for ten years, with no interest
REPLACEMENT = {"replacement_per_m": {200: 50}}
CAPITAL = 50 * 100
SLACK = 20  # a thousandth of what the old pipe's loss is worth, as it is no true line source


def planned(*rows, budget=None, ranges=None, **prices):
    money = {"heat_per_mwh": 70, "discount_rate": 0, "life_years": 10, "ranges": KNOWN | (ranges or {})}
    return make_plan(Inventory.of(rows), PriceList(**money, **prices), *AT_90_50, budget=budget)


def lone_pipe_mwh(casing_m, insulation_w_mk, depth_m=2.0, soil_w_mk=1.0):
    """100 m of 219 mm steel at 90 °C, for 4000 h in soil at 8 °C."""
    insulation_mk_w = log(casing_m / 0.219) / (2 * pi * insulation_w_mk)
    soil_mk_w = log(4 * depth_m / casing_m) / (2 * pi * soil_w_mk)
    return (90 - 8) / (insulation_mk_w + soil_mk_w) * 100 * 4000 / 1e6


def replaced_npv(soil_w_mk=1.0, condition=1.0):
    before_mwh = lone_pipe_mwh(0.319, 0.1 * condition, soil_w_mk=soil_w_mk)
    return PER_MWH * (before_mwh - lone_pipe_mwh(0.315, 0.035, soil_w_mk=soil_w_mk)) - CAPITAL


def after_replacement_mwh(*rows):
    """What the first section would lose."""
    option = planned(*rows, **REPLACEMENT).options[0]
    return survey(Inventory.of(rows), *AT_90_50)[0]["season_mwh"] - option.saves_mwh


@pytest.mark.parametrize(
    ("rows", "depth_m"),
    [
        ([BURIED], 2),
        ([BURIED | {"axis_depth_m": 0.5}], 0.8 + 0.315 / 2),
        ([BURIED | {"laying": "channel", "axis_depth_m": 0.7}], 0.8 + 0.315 / 2),
        ([BURIED | {"laying": "channel", "axis_depth_m": 1.3}, BURIED | {"soil_c": 2}], 1.3),
        ([OLD | {"laying": "air"}, BURIED, BURIED | {"soil_conductivity_w_mk": 2}], 0.8 + 0.315 / 2),
    ],
)
def test_a_replacement_keeps_its_depth_and_soil_under_80_cm_of_cover(rows, depth_m):
    assert after_replacement_mwh(*rows) == pytest.approx(lone_pipe_mwh(0.315, 0.035, depth_m), rel=1e-3)


def test_the_cover_of_a_replacement_is_over_its_larger_pipe():
    pair = {"length_m": 100, "laying": "buried", "dn": 100, "return_dn": 200} | SOIL
    (new,) = survey(Inventory.of([pair | {"axis_depth_m": 0.8 + 0.315 / 2}]), *AT_90_50)
    assert after_replacement_mwh(pair | {"axis_depth_m": 0.5}) == pytest.approx(new["season_mwh"])


def test_the_soils_range_acts_on_the_old_and_the_new_buried_pipe():
    (option,) = planned(BURIED, ranges={"soil": (0.5, 1.2)}, **REPLACEMENT).options
    by_hand = [replaced_npv(soil_w_mk) for soil_w_mk in (0.5, 1, 1.2)]
    assert [option.npv_low, option.npv, option.npv_high] == pytest.approx(by_hand, abs=SLACK)


@pytest.mark.parametrize(
    ("stated", "low", "high"), [(2, 2 * 0.75, 2 * 1.35), (1.2, 1, 1.2 * 1.35), (None, 1, 2)]
)
def test_the_conditions_range_acts_on_the_old_pipe_alone_and_stops_at_sound(stated, low, high):
    ranges = {"condition": (0.75, 1.35), "unstated_condition": (1, 2)}
    (option,) = planned(BURIED | {"condition_factor": stated}, ranges=ranges, **REPLACEMENT).options
    by_hand = [replaced_npv(condition=factor) for factor in (low, high)]
    assert [option.npv_low, option.npv_high] == pytest.approx(by_hand, abs=SLACK)


@pytest.mark.parametrize("laying", ["channel", "buried", "air", "indoor"])
@pytest.mark.parametrize("name", ["soil", "condition", "foil_emissivity", "heat_price"])
def test_the_ends_of_a_range_are_the_plans_with_those_values_stated(laying, name):
    def options(factor, ends=(1, 1)):
        def scaled(key, value):
            return value * factor if key == name else value

        foil = scaled("foil_emissivity", 0.15)
        row = OLD | {"laying": laying, "pipes": 2, "hot_water_dn": 80}
        row |= {"soil_conductivity_w_mk": scaled("soil", 1.5), "condition_factor": scaled("condition", 2)}
        rows = row, row | {"laying": "buried"}  # pipes that come down from the air go into its soil
        ranges = KNOWN | {"foil_emissivity": (foil, foil)}
        ranges[name] = tuple(end * ranges[name][0] for end in ends)
        prices = PriceList(
            heat_per_mwh=scaled("heat_price", 70),
            **dict.fromkeys(("opening_per_m", "foil_per_m2", "screen_per_m2", "insulation_per_m3"), 0),
            replacement_per_m={200: 0},
            measures={"insulation_mm": [20], "foil_emissivity": foil},
            ranges=ranges,
        )
        return make_plan(Inventory.of(rows), prices, *AT_90_50).by_section[0]

    for option, *ends in zip(options(1, (0.6, 1.5)), options(0.6), options(1.5), strict=True):
        assert [option.npv_low, option.npv_high] == pytest.approx(sorted(end.npv for end in ends), rel=2e-3)


def worth_of_soil(plan):
    return next(one.worth_knowing for one in plan.influences if one.name == "soil")


def test_with_money_for_one_of_two_measures_the_soil_is_worth_the_better_choice():
    """Both pay in any soil, and cost the same. The foil indoors pays a little less, whatever the soil.

    Whoever knows the soil takes the better of the two, and whoever does not takes the better on average.
    """
    indoor = OLD | {"laying": "indoor"}
    (free_foil,) = planned(indoor, foil_per_m2=0).options
    foil_npv = replaced_npv() - 100
    length_m = 100 * (foil_npv + CAPITAL) / free_foil.npv
    rows = BURIED, indoor | {"length_m": length_m}
    prices = {"foil_per_m2": CAPITAL / (pi * 0.319 * length_m), "ranges": {"soil": (0.9, 1.1)}} | REPLACEMENT

    # The reciprocal of each loss is straight on either side of the median, a quarter past the range's ends.
    place = np.linspace(-1.25, 1.25, 1001)
    losses_mwh = []
    for pipe in ((0.319, 0.1), (0.315, 0.035)):
        low, stated, high = (1 / lone_pipe_mwh(*pipe, soil_w_mk=one) for one in (0.9, 1, 1.1))
        losses_mwh.append(1 / (stated + abs(place) * (np.where(place < 0, low, high) - stated)))
    npv = PER_MWH * (losses_mwh[0] - losses_mwh[1]) - CAPITAL
    assert npv.min() > 0
    worth = np.maximum(npv, foil_npv).mean() - max(npv.mean(), foil_npv)
    plan = planned(*rows, budget=CAPITAL + 1, **prices)
    assert worth_of_soil(plan) == pytest.approx(worth, rel=0.02)
    assert (plan.to_measure.name, plan.to_measure.section) == ("soil", 0)
    assert worth_of_soil(planned(*rows, **prices)) == 0


def test_nothing_is_worth_measuring_for_a_measure_that_the_budget_cannot_buy():
    prices = {"replacement_per_m": {200: 50 + replaced_npv() / 100 + 1}, "ranges": {"soil": (0.7, 1.3)}}
    assert worth_of_soil(planned(BURIED, **prices)) > 100
    assert worth_of_soil(planned(BURIED, budget=5000, **prices)) == 0


def test_the_spread_of_a_plan_is_that_of_its_chosen_measures_under_one_price():
    plan = planned(
        BURIED, BURIED, BURIED, budget=2.5 * CAPITAL, ranges={"heat_price": (0.4, 1.3)}, **REPLACEMENT
    )
    heat = replaced_npv() + CAPITAL
    assert plan.spread[:2] == pytest.approx(
        [2 * (share * heat - CAPITAL) for share in (0.4, 1.3)], abs=2 * SLACK
    )
    # Four tenths of the draws lie evenly between 0.4 of the price and the whole.
    assert plan.spread.chance_of_loss == pytest.approx(0.1 + 0.4 * (CAPITAL / heat - 0.4) / 0.6, abs=0.005)
