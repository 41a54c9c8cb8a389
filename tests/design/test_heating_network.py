"""What `Network` passes on, on lone buried pipes whose loss is that of two resistances in series."""

from math import log, pi

import pandas as pd
import pytest

from heatmain.design import Climate, Curve, HeatPump, InputError, Inventory, Network, PriceList, Prices

AT_90_50 = {"curve": Curve(90, 50, design_outdoor_c=5), "climate": Climate.of(5, hours=1000)}
PIPE = {"length_m": 100, "laying": "buried", "pipes": 1, "steel_od_mm": 108, "insulation_od_mm": 200}
PIPE |= {"axis_depth_m": 2, "insulation_conductivity_w_mk": 0.05, "soil_conductivity_w_mk": 1.5}
PRICES = PriceList(heat_per_mwh=70, replacement_per_m={100: 240})


def conductance_w_mk(factor):
    return 1 / (log(200 / 108) / (2 * pi * 0.05 * factor) + log(2 * 2 / 0.1) / (2 * pi * 1.5))


def loss_gj(factor=1.0, soil_c=5):
    return conductance_w_mk(factor) * (90 - soil_c) * 100 * 1000 * 3600 / 1e9


def network(table=(PIPE,), **options):
    return Network.read(table, **AT_90_50 | {"soil_c": 5} | options)


def test_the_meters_condition_reaches_the_table_the_plan_and_the_exports():
    town = network(supports=True, measured_gcal=1.15 * loss_gj(2.5) / 4.1868)
    assert town.losses().rows[0]["condition_factor"] == pytest.approx(2.5, rel=1e-3)
    assert town.plan(PRICES).loss_mwh == pytest.approx([loss_gj(2.5) / 3.6], rel=1e-3)
    assert town.pipes_for("tespy").rows[0]["UA"] == pytest.approx(115 * conductance_w_mk(2.5), rel=1e-3)


def test_the_meters_of_one_call_overrule_those_that_were_read():
    town = network(measured_gj=loss_gj(2))
    assert town.losses(measured_gj=loss_gj(3)).fit.factor == pytest.approx(3, rel=1e-3)
    assert town.losses().fit.factor == pytest.approx(2, rel=1e-3)


def test_a_keyword_overrules_an_inventorys_default_and_leaves_its_others():
    found = network(Inventory.of([PIPE], {"soil_c": 20, "condition_factor": 2})).losses()
    assert found.rows[0]["season_gj"] == pytest.approx(loss_gj(2, soil_c=5), rel=1e-3)


@pytest.mark.parametrize(
    ("rank_by", "first"), [("loss", "buried"), ("screen", "channel"), ("collector", "channel")]
)
def test_only_a_channel_ranks_by_what_a_measure_brings(rank_by, first):
    rows = [PIPE | {"length_m": 5000}, {"length_m": 10, "dn": 200}]
    top = network(rows).losses(rank_by=rank_by).rows[0]
    assert (top["rank"], top["laying"]) == (1, first)


def test_a_plan_takes_the_heat_pump_and_brine_that_are_given():
    found = network().plan(PRICES, condensing_c=45, refrigerant="R290", glycol="propylene", defrost_share=0.2)
    assert found.equipment.heat_pump == HeatPump(45, "R290")
    assert (found.equipment.brine.glycol, found.equipment.defrost_share) == ("propylene", 0.2)


def test_a_data_frame_with_empty_cells_is_read_as_its_file_is(tmp_path):
    path = tmp_path / "town.csv"
    path.write_text(
        "section,length_m,dn,laying,insulation,condition,hot_water_dn,year,pipes\n"
        "A,100,200,buried,,,,,1\nB,50,100,air,mineral wool,wet,50,1980,\nC,20,150,,,,,,2\n"
    )
    pd.testing.assert_frame_equal(network(pd.read_csv(path)).losses().table, network(path).losses().table)


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: network([]), "no sections"),
        (lambda: network(curve=(130, 70)), "as in 150/70"),
        (lambda: Network.read([PIPE], year=True, summer=(70, 40)), "as in 70/40"),
        (lambda: network().losses(tube=4), "Did you mean tubes"),
        (lambda: network().plan(PRICES, budjet=1), r"budjet.*help\(Network.plan\)"),
        (lambda: network().plan({"heat_per_mwh": 70}), "PriceList"),
        (lambda: Prices(heat_per_mwh=1e13, screen_per_m2=9), "heat_per_mwh"),
    ],
)
def test_a_slip_is_named(slip, words):
    with pytest.raises(InputError, match=words):
        slip()


def test_a_prompt_shows_one_line_and_not_every_section():
    town = network([PIPE] * 3)
    assert "3 sections, 300 m. Curve: 90/50" in repr(town)
    assert max(len(repr(one)) for one in (town, town.losses(), town.plan(PRICES))) < 200
