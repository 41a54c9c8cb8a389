"""Open screens and frosted tubes, against their limits and hand values."""

import math

import pandas as pd
import pytest

from heatmain.workflow.jobs.channel import solve_case
from heatmain.workflow.size import size_of

pytestmark = pytest.mark.solver

COARSE = {"mesh_refinement": 0.5}
STILL = {"conductivity_w_mk": 0.026, "expansion_per_k": 0}


@pytest.fixture
def run(channel, tmp_path):
    return lambda **keys: solve_case(channel(**{"numerics": COARSE} | keys), tmp_path, tmp_path / "meshes")


def test_a_slit_in_the_bottom_alone_changes_next_to_nothing(run):
    sealed, slit = (run(screen={"gap_mm": 40, "openings_mm": {"bottom": mm}}, numerics={}) for mm in (0, 2))
    assert slit.q_pipes_w_m == pytest.approx(sealed.q_pipes_w_m, rel=5e-3)
    assert sealed.air_through_screen_m3_h_m is None
    assert slit.air_through_screen_m3_h_m < 0.1


def test_a_narrow_chimney_draws_what_two_orifices_in_series_pass(run, channel):
    """Each slit takes half of the stack's pressure. A sharp one discharges 0.6 to 0.7 of its width."""
    keys = {
        "screen": {"place": "frame", "gap_mm": 40, "openings_mm": {"top": 5, "bottom": 5}},
        "numerics": {},
    }
    result = run(**keys)
    lift = 9.81 * (result.t_air_c - result.t_gap_c) / (273.15 + result.t_gap_c)
    by_hand_m3_h_m = 3600 * 0.65 * 0.005 * math.sqrt(lift * 0.395)
    assert result.air_through_screen_m3_h_m == pytest.approx(by_hand_m3_h_m, rel=0.15)
    assert 0.5 < size_of("channel", channel(**keys)).unknowns / result.unknowns < 2


def test_frost_is_a_round_layer_that_conducts_the_uptake(run, tmp_path):
    tubes = {"tubes": 2, "temperature_c": -15, "frost_mm": 10, "frost_conductivity_w_mk": 0.3}
    result = run(pipes={"dn": 50}, collector=tubes, air=STILL)
    drop_k = result.q_collector_w_m / 2 * math.log(45 / 25) / (2 * math.pi * 0.3)
    assert result.t_collector_c == pytest.approx(-15)
    assert result.t_frost_c + 15 == pytest.approx(drop_k, rel=3e-3)
    facets = pd.read_csv(tmp_path / "surfaces.csv")
    heat = (facets.q_w_m2 * facets.length_m).groupby(facets.surface).sum()
    assert set(heat.index) == {"wall", "supply", "return", "frost_1", "frost_2"}
    assert -heat.filter(like="frost").sum() == pytest.approx(result.q_collector_w_m, rel=3e-3)


def test_thin_frost_tends_to_clean_tubes(run):
    tubes = {"tubes": 2, "temperature_c": -15, "emissivity": 0.97}
    clean, thin = (run(pipes={"dn": 50}, collector=tubes | {"frost_mm": mm}, air=STILL) for mm in (0, 0.02))
    assert thin.q_collector_w_m == pytest.approx(clean.q_collector_w_m, rel=2e-3)
    assert clean.t_frost_c is None


def test_the_casing_s_top_is_read_at_the_top(run, tmp_path):
    """In still air a ringed pipe amid square soil is even all round. Near the surface its top is cold."""
    one = {
        "pipes": {"count": 1, "axis_height_mm": 300},
        "duct": {"width_mm": 600, "height_mm": 600},
        "air": STILL,
    }
    ringed = run(
        **one, screen={"place": "pipe"}, soil={"half_width_m": 1.6, "bottom_depth_m": 3.2}, numerics={}
    )
    assert ringed.t_casing_supply_top_c == pytest.approx(ringed.t_casing_supply_c, abs=0.02)
    shallow = run(**one | {"duct": one["duct"] | {"axis_depth_m": 0.5}}, numerics={"mesh_refinement": 2})
    casing = pd.read_csv(tmp_path / "surfaces.csv").query("surface == 'supply'")
    assert shallow.t_casing_supply_top_c == pytest.approx(casing.temperature_c[casing.y_m.idxmax()], abs=0.02)
    assert shallow.t_casing_supply_top_c < shallow.t_casing_supply_c - 0.2
