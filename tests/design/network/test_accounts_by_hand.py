"""Supports in the norm's columns and the meters' fit, a sparse norm, and a buried pipe's ground, by hand."""

import math

import pytest

from heatmain.design import Climate, Curve, Inventory, survey
from heatmain.design.layings.buried import BuriedPipes
from heatmain.design.network.meters import fit_condition
from heatmain.design.network.norms import read_norms

AT_90_50 = Curve(90, 50, design_outdoor_c=5), Climate.of(5, hours=1000)
SECTION = {"length_m": 100, "soil_c": 5, "dn": 200, "year": 1975}


def test_the_mean_loss_is_the_seasons_over_its_hours_with_supports():
    (row,) = survey(Inventory.of([SECTION]), *AT_90_50, supports=True)
    assert row["q_mean_w_m"] == pytest.approx(row["season_mwh"] * 1e6 / (100 * 1000))
    assert row["norm_w_m"] == pytest.approx(1.15 * 130 * 1.163)


@pytest.mark.parametrize(
    ("norm", "one_pipe_w_m"),
    [
        ("channel,200,90,pair,65", 65 * 85 / (85 + 45)),  # shared by the excess over the soil's 5 °C
        ("channel,200,65,one pipe,30", 30 * 85 / 60),  # in proportion to that excess
        ("channel,200,50,one pipe,20\nchannel,200,70,one pipe,30", 40),  # along the last line
    ],
)
def test_a_norm_that_lacks_the_pipes_own_figure(tmp_path, norm, one_pipe_w_m):
    (tmp_path / "own.csv").write_text(f"laying,dn,water_c,covers,loss_w_m\n{norm}\n")
    (row,) = survey(Inventory.of([SECTION | {"pipes": 1}]), *AT_90_50, norms=read_norms(tmp_path / "own.csv"))
    assert row["norm_w_m"] == pytest.approx(one_pipe_w_m)


def test_the_meters_fit_counts_supports_and_says_how_firm_it_is():
    def loss_gj(factor):
        rows = [SECTION | {"laying": "buried", "condition_factor": factor}]
        return survey(Inventory.of(rows), *AT_90_50, supports=True)[0]["season_gj"]

    fit = fit_condition(Inventory.of([SECTION | {"laying": "buried"}]), loss_gj(2), *AT_90_50, supports=True)
    assert fit.factor == pytest.approx(2, rel=1e-3)
    assert loss_gj(2 + fit.factor_per_percent) / loss_gj(2) == pytest.approx(1.01, abs=3e-4)


def test_the_ground_round_one_buried_pipe_is_that_of_a_cylinder(channel):
    """R = ln(2 H/r)/(2 pi k), for a 315 mm casing 1.6 m deep in soil of 1.86 W/(m K)."""
    ground = BuriedPipes(
        Inventory.of([{"length_m": 1, "laying": "buried", "dn": 200, "pipes": 1}]).sections
    ).ground
    assert ground.radius_m == pytest.approx([0.1575], rel=0.005)
    assert ground.resistance_mk_w == pytest.approx([math.log(3.2 / 0.1575) / (2 * math.pi * 1.86)], rel=0.002)
