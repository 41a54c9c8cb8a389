import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatmain.design.channel.normative import normative_loss
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import Climate
from heatmain.design.core.errors import InputError
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.tradeoff import District
from heatmain.design.plant.buildings import Building, read_buildings
from heatmain.design.plant.exchanger import rate
from heatmain.design.plant.plates import Plates
from heatmain.design.plant.substation import SubstationRules, design_flow_ratio, size_substation

INSULATED = Building("A", 1.0, 1.0, mu=0.65)
# The paper's network has 115 °C at the design point and 70.2 °C at a load of 0.35.
PAPER = SubstationRules(Curve(115, 70, floor_c=70.2), break_load=0.35, heating_flow="design")


@pytest.mark.parametrize(
    ("hot_water_mw", "heating_mw", "scheme"),
    [(0.3, 0.29, "parallel"), (0.48, 0.48, "two_stage"), (0.32, 0.45, "two_stage"), (1.57, 1.33, "parallel")],
)
def test_the_published_schemes_all_become_parallel(hot_water_mw, heating_mw, scheme):
    sized = size_substation(Building("A", hot_water_mw, heating_mw, mu=0.65))
    assert (sized.scheme_before, sized.scheme) == (scheme, "parallel")


def test_rounding_does_not_tip_equal_loads():
    assert size_substation(Building("A", 0.49, 0.7, mu=0.7)).scheme == "two_stage"


@pytest.mark.parametrize("rules", [SubstationRules(), PAPER])
@pytest.mark.parametrize(("first_stage_c", "ratio"), [(15, 1.2), (20, 1.35), (25, 1.75)])
def test_the_published_area_ratios(rules, first_stage_c, ratio):
    sized = size_substation(INSULATED, replace(rules, first_stage_c=first_stage_c))
    assert sized.area_ratio == pytest.approx(ratio, rel=0.05)


@pytest.mark.parametrize("mu", [0.65, 0.75, 1])
@pytest.mark.parametrize("gamma", [0.8, 1.2])
def test_the_design_point_heating_flow_gives_the_papers_fit(mu, gamma):
    fit_w_k = (0.016 * gamma + mu * (0.0186 * gamma + 0.034) - 0.0123) * 1e6
    sized = size_substation(Building("A", gamma, 1, mu), PAPER)
    assert 4187 * sized.parallel_flow_kg_s == pytest.approx(fit_w_k, rel=0.05)


@given(st.floats(0.05, 2), st.floats(0, 2), st.floats(0.65, 1), st.floats(8, 22), st.sampled_from([None, 30]))
def test_the_sized_heaters_deliver_their_water_when_rated(hot_water_mw, heating_mw, mu, first_c, leaving_c):
    rules = SubstationRules(first_stage_c=first_c, heater_return_c=leaving_c)
    s = size_substation(Building("A", hot_water_mw, heating_mw, mu), rules)
    heating, whole, tap = 4187 * s.heating_flow_kg_s, 4187 * s.two_stage_flow_kg_s, 1e6 * hot_water_mw / 50
    second = rate(
        s.k_w_m2k * s.second_stage_area_m2,
        hot_in_c=70,
        hot_w_k=whole - heating,
        cold_in_c=first_c,
        cold_w_k=tap,
    )
    mixed_c = ((whole - heating) * second.hot_out_c + heating * s.heating_return_c) / whole
    first = rate(
        s.k_w_m2k * s.first_stage_area_m2, hot_in_c=mixed_c, hot_w_k=whole, cold_in_c=5, cold_w_k=tap
    )
    assert (first.cold_out_c, second.cold_out_c) == pytest.approx((first_c, 55))
    assert first.hot_out_c == pytest.approx(s.two_stage_return_c)
    for flow, return_c in (
        (s.parallel_flow_kg_s, s.parallel_return_c),
        (s.two_stage_flow_kg_s, first.hot_out_c),
    ):
        assert 4.187 * flow * (70 - return_c) == pytest.approx(s.heating_kw + s.hot_water_kw)


def test_the_design_flow_after_insulation():
    assert design_flow_ratio(Curve(115, 70), 0.75, 10) == pytest.approx(0.75 * 35 / (115 - 69.9), rel=2e-3)


def test_a_building_without_hot_water_needs_no_heater():
    sized = size_substation(Building("Store", 0, 0.2))
    assert (sized.scheme, sized.two_stage_area_m2, sized.area_ratio) == ("none", 0, None)


def test_a_cross_names_the_building_and_the_heater():
    with pytest.raises(InputError, match="A, first stage: Temperature cross"):
        size_substation(INSULATED, SubstationRules(first_stage_c=36))
    with pytest.raises(InputError, match="A, parallel heater: Temperature cross"):
        size_substation(INSULATED, SubstationRules(Curve(floor_c=50)))


def test_buildings_are_read_in_the_trades_names_and_units(tmp_path):
    path = tmp_path / "b.csv"
    path.write_text(
        "Будинок;ГВП, кВт;Опалення, Гкал/год;mu\nШкола;60;0,5;0,8\nДім;90;1;\n", encoding="cp1251"
    )
    assert read_buildings(path, 0.7).buildings == [
        Building("Школа", 0.06, 0.5815, 0.8),
        Building("Дім", 0.09, 1.163, 0.7),
    ]


@pytest.fixture
def district():
    inventory = Inventory.of([{"length_m": 500, "dn": 200}])
    return District(
        inventory, [Building("A", 0.3, 1), Building("B", 0, 0.5)], plates=Plates(given_k_w_m2k=2500)
    )


def test_a_cooler_network_loses_less_and_needs_more(district):
    warm, cool = district.compare([(150, 80), (105, 80)])
    assert cool.heating_area_m2 == pytest.approx(1.5e6 / (2500 * 10))
    assert warm.heating_area_m2 == pytest.approx(1.5e6 * math.log(5.5) / (2500 * 45))
    assert cool.flow_kg_s / warm.flow_kg_s == pytest.approx(70 / 25)
    assert cool.saved_mwh == warm.loss_mwh - cool.loss_mwh > 0


def test_the_loss_is_of_the_size_that_the_norm_gives(district):
    (outcome,) = replace(district, climate=Climate.of(-22, 1000)).compare([(150, 80)])
    case = district.inventory.cases[0]
    at_design = replace(case, water=replace(case.water, supply_c=150, return_c=80))
    assert outcome.loss_mwh == pytest.approx(normative_loss([at_design]).q_pipes_w_m[0] * 0.5, rel=0.1)


@pytest.mark.parametrize("load", [0.1, 0.3, 0.6, 1])
def test_the_seasons_temperatures_are_those_that_the_sized_exchanger_gives(district, load):
    supply_c, mixed_c, return_c = map(float, district.curve(115, 78).at_load(load))
    duty_w, kf_w_k = 1.5e6 * load, 2500 * district.compare([(115, 78)])[0].heating_area_m2
    rating = rate(
        kf_w_k,
        hot_in_c=supply_c,
        hot_w_k=duty_w / (supply_c - return_c),
        cold_in_c=mixed_c - 25 * load,
        cold_w_k=1.5e6 / 25,
    )
    assert supply_c >= 70
    assert rating.duty_w == pytest.approx(duty_w)


def test_a_curve_that_cannot_heat_a_building_is_refused(district):
    with pytest.raises(InputError, match=r"150/70, A: Temperature cross.*own 95.0/70.0"):
        district.compare([(150, 70)])
    assert district.usual_curves() == [(150, 75), (130, 75), (115, 75), (105, 75)]
