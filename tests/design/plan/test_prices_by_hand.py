"""What a replacement costs and keeps, and what a collector costs to run."""

import pytest

from heatmain.design import Climate, Curve, Inventory, PriceList, make_plan, station

PAIR = {"length_m": 10, "laying": "buried", "dn": 200}
REPLACEMENT = PriceList(heat_per_mwh=70, replacement_per_m={100: 240, 200: 440})


@pytest.mark.parametrize(
    ("row", "per_m"),
    [
        ({}, 440),
        ({"dn": 150}, 340),
        ({"dn": 50}, 240),
        ({"pipes": 1}, 440),
        ({"return_dn": 100}, (440 + 240) / 2),
        ({"hot_water_dn": 150, "circulation_dn": 50}, 440 + 340 / 2 + 240 / 2),
    ],
)
def test_a_replacement_is_priced_pipe_by_pipe(row, per_m):
    (option,) = make_plan(Inventory.of([PAIR | row]), REPLACEMENT).options
    assert option.capital == pytest.approx(10 * per_m)


def test_like_for_like_saves_nothing_whatever_the_water_hours_and_soil():
    row = PAIR | {"hot_water_dn": 80, "circulation_dn": 50, "hot_water_c": 70, "circulation_c": 35}
    row |= {"heating_only": True, "soil_heat_capacity_mj_m3k": 1.2}
    year = station("Kyiv").year().with_summer("70/40")
    (option,) = make_plan(Inventory.of([row]), REPLACEMENT, climate=year).options
    assert option.saves_mwh == pytest.approx(0, abs=1e-6)


def test_a_collector_pays_for_upkeep_and_electricity():
    costs = {"opening_per_m": 0, "screen_per_m2": 9, "tube_per_m": 4, "heat_pump_per_kw": 450}
    prices = PriceList(heat_per_mwh=70, electricity_per_mwh=130, upkeep_share=0.03, **costs)
    inventory = Inventory.of([{"length_m": 100, "dn": 200, "heat_demand_kw": 500}])
    plan = make_plan(inventory, prices, Curve(90, 50), Climate.of(-22, hours=4000))
    (option,) = (one for one in plan.options if one.measure.name == "collector")
    saving = 70 * option.saves_mwh - 130 * option.electricity_mwh - 0.03 * option.capital
    assert option.electricity_mwh > 0
    assert option.npv == pytest.approx(saving * sum(1.08**-year for year in range(1, 21)) - option.capital)
