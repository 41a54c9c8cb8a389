"""Plates, substations, a district and a boiler house, against figures worked by hand."""

import math
from dataclasses import asdict

import pytest

from heatmain.design import Climate, HeatPump, InputError, Inventory
from heatmain.design.network.tradeoff import District
from heatmain.design.plant.boiler_house import BoilerHouse, screen_boiler_house
from heatmain.design.plant.buildings import Building
from heatmain.design.plant.flue_gas import FlueGas
from heatmain.design.plant.heating import HeatingExchanger
from heatmain.design.plant.plates import Plates
from heatmain.design.plant.rankine import HeatSource, Rankine
from heatmain.design.plant.substation import SubstationRules, size_substation

ONE_K = Plates(given_k_w_m2k=2500)


def agrees(found, rel=1e-3, **by_hand):
    assert {name: asdict(found)[name] for name in by_hand} == pytest.approx(by_hand, rel=rel, abs=1e-9)


def test_plates_between_water_at_110_and_30_degrees():
    """Water's properties are CoolProp's. The faces settle at 88.6 and 56.6 °C.

    hot:   Re 8962, Pr 1.582, Pr_wall 1.996, 0.6806 W/(m K):   alpha 9996
    cold:  Re 2998, Pr 5.419, Pr_wall 3.173, 0.6147 W/(m K):   alpha 8048
    k = 1/(1/9996 + 0.00005 + 0.0001 + 1/8048)
    """
    films = Plates().film_w_m2k(110, 88.62), Plates().film_w_m2k(30, 56.56)
    assert films == pytest.approx((9996, 8048), rel=3e-3)
    assert Plates().k_w_m2k((130, 90), (5, 55)) == pytest.approx(2671.7, rel=1e-3)


def test_an_exchanger_needs_the_network_warmer_at_both_ends():
    possible = [HeatingExchanger().is_possible(*pair) for pair in [(10, 10), (-1, 10), (10, -1), (5, 30)]]
    assert possible == [True, False, False, False]


def test_a_substation():
    """At a load of 0.25 the supply is on its floor of 70 °C. With x = 0.8 x 0.25 the radiators return
    18 + 64.5 x 0.2^0.8 - 2.5 = 33.298 °C, so the network water cools by 36.702 K.

    heating:      400 kW,  W = 10.899 kW/K
    parallel:     600 kW,  W = 16.348 kW/K;  ends 15 and 28.298 K,  log-mean 20.950 K
    second stage: 420 kW,  W = 11.444 kW/K;  ends 15 and 13.298 K,  log-mean 14.132 K
    first stage:  180 kW cool 22.342 kW/K to 25.242 °C;  ends 13.298 and 20.242 K,  log-mean 16.528 K
    """
    rules = SubstationRules(break_load=0.25, plates=ONE_K)
    agrees(
        size_substation(Building("A", hot_water_mw=0.6, heating_mw=2, mu=0.8), rules),
        gamma_before=0.3,
        gamma=0.375,
        heating_kw=400,
        first_stage_kw=180,
        second_stage_kw=420,
        parallel_flow_kg_s=27.247 / 4.187,
        two_stage_flow_kg_s=22.342 / 4.187,
        flow_saving=0.18,
        two_stage_return_c=25.242,
        parallel_area_m2=11.456,
        first_stage_area_m2=4.356,
        second_stage_area_m2=11.888,
        two_stage_area_m2=16.244,
    )


@pytest.fixture
def district():
    buildings = [Building("A", 0.3, 1, mu=0.75), Building("B", 0.1, 0.4, mu=0.65)]
    inventory = Inventory.of([{"length_m": 500, "dn": 200}])
    return District(inventory, buildings, climate=Climate.of([-22, 8], [1000, 3000]), plates=ONE_K)


@pytest.mark.filterwarnings("ignore::heatmain.design.core.coefficients.RangeWarning")
def test_a_districts_exchangers(district):
    """The radiators need 78.615/59.865 °C in A (750 kW) and 71.822/55.572 °C in B (260 kW).

    The log-means in A and B are 23.669 and 29.123 K on 110/77.2, and 14.152 and 19.853 K on 90/77.2.
    The heaters take 400 kW from 70/30 to 5/55 °C, at a log-mean of 19.576 K.
    """
    warm, cool = district.compare([(110, 77.2), (90, 77.2)])
    agrees(warm, heating_area_m2=12.675 + 3.571, flow_kg_s=1010 / (4.187 * 32.8), floor_share=0.75)
    agrees(cool, heating_area_m2=21.198 + 5.239, added_area_m2=10.191, hot_water_area_m2=8.173)
    assert cool.saved_mwh_per_m2 == pytest.approx((warm.loss_mwh - cool.loss_mwh) / 10.191, rel=1e-3)
    assert district.hot_water_flow_kg_s == pytest.approx(400 / (4.187 * 40))


def test_the_network_follows_the_least_insulated_building(district):
    """At 0.8 of the load A needs 68.363/53.363 °C, and the approaches are 0.8 of 31.385 and 17.335 K."""
    water = district.curve(110, 77.2).at_load(0.8)
    assert (water.supply_c, water.return_c) == pytest.approx((93.471, 67.231), abs=0.005)


def test_flue_gas_by_tabled_heat_capacities():
    """At 400 K: CO2 41.33, H2O 34.26, O2 30.11 and N2 29.25 J/(mol K), by the JANAF tables (recalled)."""
    j_k = 41.33 + 2 * 34.26 + 0.4 * 30.11 + 9.029 * 29.25
    assert FlueGas(1.2).share_of_fuel(166.85, 86.85) == pytest.approx(j_k * 80 / 802_300, rel=1e-3)


def test_a_boiler_houses_accounts():
    """The cycles themselves are checked against TESPy, and are taken as given here."""
    house = BoilerHouse(10_000, hours=4000, air_c=5, flue_c=166.85, flue_out_c=86.85, hot_water_share=1)
    engine, water_air, water_tap, flue_air, _ = screen_boiler_house(house).options
    # 3000 kW of heat take 3000/0.57 of fuel, where the boilers took 3000/0.9.
    agrees(engine, power_kw=1631.6, site_fuel_kw=5263.2 - 3333.3, electricity_mwh=6526.3)

    cycle = Rankine(condensing_c=25).on(HeatSource(1000, 130, 70))
    power_kw, fuel_kw = cycle.power_kw - 0.01 * cycle.rejected_kw, cycle.heat_kw / 0.9
    agrees(water_air, power_kw=power_kw, fuel_kw=fuel_kw, fuel_saved_kw=power_kw / 0.4 - fuel_kw)
    agrees(water_air, condensing_c=25, cycle_efficiency=power_kw / cycle.heat_kw)

    cycle = Rankine(condensing_c=35).on(HeatSource(1000, 130, 70))
    agrees(water_tap, useful_heat_kw=cycle.rejected_kw, fuel_kw=cycle.heat_kw / 0.9)
    assert cycle.cycle.efficiency == pytest.approx(cycle.power_kw / cycle.heat_kw)

    # The gas gives 3.849 % of the 11,111 kW of fuel over 80 K.
    assert flue_air.source_heat_kw == pytest.approx(427.65 * (166.85 - flue_air.source_out_c) / 80, rel=2e-3)


def test_the_cycles_limits_count_superheat_and_approach():
    with pytest.raises(InputError, match="only below 70 °C"):
        Rankine(superheat_k=20).on(HeatSource(100, 100, 50), evaporating_c=75)
    assert math.isfinite(HeatPump().cop(-45))
    with pytest.raises(InputError, match="source_c"):
        HeatPump().cop(-46)
