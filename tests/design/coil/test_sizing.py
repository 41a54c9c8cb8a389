from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatmain.design.coil import lightest
from heatmain.design.coil.loads import building_loads
from heatmain.design.coil.operation import operated
from heatmain.design.coil.programme import Programme, check_possible
from heatmain.design.coil.rating import rate
from heatmain.design.coil.season.coil_duties import wound
from heatmain.design.coil.season.points import BreakPoint, at_break_point
from heatmain.design.coil.sizing import OutOfReach, metal_kg, size
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.strength import vessel
from heatmain.design.coil.thesis_comparison import beside_the_claims, thin_tube_flow
from heatmain.design.coil.transients import step_response
from heatmain.design.core.errors import InputError
from heatmain.design.plant.buildings import Building
from heatmain.design.plant.substation import size_substation


def test_loads_by_hand():
    loads = building_loads(5000, 100, specific_loss_w_m3k=0.4, correction=1.1, pipe_loss_share=0.1)
    assert loads.q_heating_w == pytest.approx(88_000)
    assert loads.q_hot_water_w == pytest.approx(1.2 * 12_000 / 86400 * 4186.8 * 55, rel=1e-4)
    assert loads.q_total_w == pytest.approx(88_000 + 1.1 * 38_379)
    assert loads.tank_volume_l == 1000
    with pytest.raises(InputError, match="residents"):
        building_loads(5000, float("nan"))


@pytest.mark.parametrize(
    ("kind", "changes", "reason"),
    [
        ("tube_in_tube", {"primary_out_c": 40}, "Where the heating water enters"),
        ("tube_in_tube", {"heating_in_c": 40, "heating_out_c": 50}, "can't bring the tap water"),
        ("parallel", {"primary_in_c": 95}, "At the hot end"),
        ("parallel", {"primary_out_c": 40}, "Where the heating water enters"),
        ("series", {"primary_out_c": 40}, "Below the heating coil"),
        ("series", {"primary_out_c": 35, "heating_in_c": 30, "heating_out_c": 40}, "heat tap water at 60"),
    ],
)
def test_impossible_programmes_are_refused_with_the_reason(kind, changes, reason):
    with pytest.raises(InputError, match=reason):
        check_possible(Programme(100e3, 20e3, **changes), kind)


def test_the_break_point_by_hand_and_as_the_substation_has_it():
    """18 + 64.5 x^0.8 + 67.5 x = 70 at x = 0.354, where the radiators run at 46.1 ± 4.4."""
    mild = at_break_point(Programme(90e3, 38e3), BreakPoint())
    assert mild.q_heating_w == pytest.approx(0.354 * 90e3, rel=2e-3)
    assert (mild.heating_out_c, mild.heating_in_c) == pytest.approx((50.5, 41.7), abs=0.05)
    assert (mild.q_hot_water_w, mild.primary_in_c, mild.hot_water_out_c) == (38e3, 70, 55)
    plates = size_substation(Building("", 0.038, 0.09))
    assert mild.flows.primary_kg_s == pytest.approx(plates.parallel_flow_kg_s, rel=2e-3)


@pytest.mark.parametrize("arrangement", ["parallel", "series"])
@pytest.mark.parametrize("tank", [None, {"film_w_m2k": 100}])
def test_a_sized_unit_meets_both_loads_at_both_points_despite_its_error(make_unit, arrangement, tank):
    design = size(Programme(25e3, 15e3), make_unit(arrangement=arrangement, tank=tank))
    for name, supply_c, heating_w, tap_c in (("design", 150, 25e3, 60), ("break_point", 70, 8850, 55)):
        asked, unit, _ = design.points[name]
        found = rate(make_unit(**asdict(unit)))
        hot_water_w = found.q_hot_water_w + found.q_tank_w
        hot_water_error_w = found.q_hot_water_w_model_error + found.q_tank_w_model_error
        assert unit.primary.inlet_c == supply_c
        assert 1.2 * heating_w > found.q_heating_w > heating_w + found.q_heating_w_model_error
        assert 1.2 * 15e3 > hot_water_w > 15e3 + hot_water_error_w
        assert unit.hot_water.flow_kg_s < 1.003 * 15e3 / (4184 * (tap_c - 5))  # so the taps are hot enough
        assert found.primary_out_c <= asked.primary_out_c
    assert design.governed_by["hot_water"] == "break_point"


def test_at_one_point_with_no_margin_no_turn_can_be_spared(make_unit):
    asked = Programme(25e3, 15e3)
    design = size(asked, make_unit(arrangement="series", tank=None), break_point=None, margin=False)
    heating, hot_water = design.unit.heating.turns, design.unit.hot_water.turns
    flows = {
        f"{name}_flow_kg_s": flow
        for name, flow in zip(("primary", "heating", "hot_water"), asked.flows, strict=True)
    }

    def meets(*turns):
        found = rate(operated(wound(design.unit, *turns), **flows))
        return found.q_heating_w >= 25e3 and found.q_hot_water_w >= 15e3

    assert design.performance.q_heating_w == pytest.approx(25e3, rel=0.003)
    assert not meets(heating - 1, hot_water) and not meets(heating, hot_water - 1)
    assert list(design.points) == ["design"]
    assert any("may be cold" in text for text in design.performance.warnings)


@settings(max_examples=5)
@given(
    st.sampled_from(["parallel", "series"]), st.floats(3e3, 30e3), st.floats(0.2, 1.5), st.floats(110, 160)
)
def test_any_sized_unit_keeps_to_its_loads_and_returns(make_unit, arrangement, heating_w, share, supply_c):
    like = make_unit(arrangement=arrangement, tank=None, hot_water={"tube_od_mm": 15})
    design = size(Programme(heating_w, share * heating_w, supply_c), like)
    for asked, _, found in design.points.values():
        assert found.q_heating_w > asked.q_heating_w and found.q_hot_water_w > asked.q_hot_water_w
        assert found.heating_out_c > asked.heating_out_c and found.hot_water_out_c > asked.hot_water_out_c
        assert found.primary_out_c <= asked.primary_out_c


def test_a_return_above_the_curves_is_warned_of_and_a_given_one_is_kept(make_unit):
    asked, like = Programme(25e3, 15e3), make_unit(arrangement="series", tank=None)
    usual, warm = size(asked, like), size(asked, like, break_point=BreakPoint(return_c=60))
    assert "above the curve's 41.7" in " ".join(usual.performance.warnings)
    assert 57 < warm.points["break_point"].performance.primary_out_c <= 60
    assert warm.metal_kg < usual.metal_kg


@pytest.mark.parametrize(
    ("asked", "break_point", "cause"),
    [
        (Programme(2e6, 1e6), BreakPoint(), "heating load at the design point"),
        (Programme(25e3, 15e3), BreakPoint(55), "At the break point.* 55 °C would have to heat tap water"),
        (Programme(25e3, 15e3), BreakPoint(57), "hot-water load at the break point"),
        (Programme(25e3, 15e3), BreakPoint(return_c=10), "At the break point.*heating water enters"),
    ],
)
def test_the_cause_is_named_when_no_unit_can_serve(make_unit, asked, break_point, cause):
    with pytest.raises(InputError, match=cause):
        size(asked, make_unit(tank=None), break_point=break_point)


def test_a_tank_that_starves_the_heating_coil_is_named(make_unit):
    with pytest.raises(OutOfReach, match="tank takes heat"):
        size(Programme(25e3, 5e3), make_unit())


def test_the_tank_of_a_sized_unit_reaches_the_hot_waters_temperature(make_unit):
    asked = Programme(25e3, 15e3, primary_out_c=40, heating_in_c=40, heating_out_c=60)
    unit = size(asked, make_unit(tank={"temperature_c": 30})).unit
    course = step_response(unit, {}, duration_s=1, samples=1, storage=Storage(500)).series
    assert course["tank_c"][0] > 59.5  # the storage loses a little to the room


def test_metal_by_hand(make_unit):
    """The ends need 0.45 x 220 x √(0.8/139) + 1 = 8.5 mm, so they are of 10 mm plate."""
    steel_m3 = 0.004 * np.pi * (0.224 + 0.056) * 0.318 + 0.010 * 2 * np.pi * 0.114**2
    copper_m3 = np.pi**2 * 0.001 * (6 * 0.17 * 0.021 + 12 * 0.104 * 0.009)
    assert metal_kg(make_unit()) == pytest.approx(7800 * steel_m3 + 8940 * copper_m3, rel=1e-3)


@pytest.mark.parametrize(
    ("bore_mm", "bar", "supply_c", "material", "wall_mm", "end_mm"),
    [
        (350, 8, 150, "steel", 3, 14),  # 280/221.6 + 1 = 2.3, and 157.5 x 0.0759 + 1 = 12.9
        (600, 16, 150, "steel", 6, 30),  # 960/220.8 + 1 = 5.3, and 270 x 0.1073 + 1 = 29.97
        (600, 16, 200, "steel", 6, 32),  # 960/216 + 1 = 5.4, and 270 x 0.1085 + 1 = 30.3
        (600, 25, 100, "stainless", 8, 34),  # 1500/275.9 + 1 = 6.4, and 270 x 0.1199 + 1 = 33.4
        (350, 0, 150, "steel", 1, 4),  # no end is thinner than the unit's wall
    ],
)
def test_wall_and_ends_by_hand(make_unit, bore_mm, bar, supply_c, material, wall_mm, end_mm):
    shell = {"inner_diameter_mm": bore_mm, "material": material}
    found = vessel(make_unit(shell=shell, primary={"inlet_c": supply_c, "pressure_bar": bar}))
    assert (found.wall_mm, found.end_mm) == (wall_mm, end_mm)
    # Plate theory gives a clamped disc a stress of 3 p R²/(4 t²) at its rim.
    assert 0.75 * bar / 10 * (bore_mm / 2 / (found.end_mm - 1)) ** 2 <= found.stress_mpa


def test_the_lightest_unit_beats_the_next_tubes_up_and_down(monkeypatch):
    monkeypatch.setattr(lightest, "SHELLS_MM", (200.0,))
    monkeypatch.setattr(lightest, "PITCH_RATIOS", (1.5,))
    asked, limits = Programme(30e3, 15e3), lightest.Limits(20, 60, length_mm=4000)
    (best,) = lightest.least_metal(asked, limits, arrangements=["series"])
    heating_mm, hot_water_mm = (coil.tube_od_mm for coil in best.unit.coils.values())
    first, second = (lightest.TUBES_MM.index(mm) for mm in (heating_mm, hot_water_mm))
    pairs = [(lightest.TUBES_MM[first + step], hot_water_mm) for step in (-1, 0, 1)]
    pairs += [(heating_mm, lightest.TUBES_MM[second + step]) for step in (-1, 1)]
    others = [size(asked, lightest.bare_unit("series", 200, pair)) for pair in pairs]
    allowed = [design.metal_kg for design in others if limits.allow(design)]
    assert limits.allow(best)
    assert 1 < len(allowed) < len(others)
    assert min(allowed) - 1 < best.metal_kg <= min(allowed)  # a last turn of 1 kg can hang on 0.01 K
    with pytest.raises(OutOfReach):
        lightest.least_metal(asked, replace(limits, length_mm=300))


def test_a_length_that_the_limit_sets_is_no_evidence_for_the_claim(monkeypatch):
    monkeypatch.setattr(lightest, "SHELLS_MM", (300.0, 350.0, 400.0))
    monkeypatch.setattr(lightest, "PITCH_RATIOS", (1.25,))
    asked, options = Programme(90e3, 38e3), {"arrangements": ["series"]}
    held = lightest.least_metal(asked, **options)[0]
    freed = lightest.least_metal(asked, lightest.Limits(length_mm=6000), **options)[0]
    assert 2200 < held.unit.shell.length_mm < 3000 < freed.unit.shell.length_mm
    assert freed.metal_kg < held.metal_kg
    assert "length" in held.on_limits and "length" not in freed.on_limits and "shell" in freed.on_limits
    assert beside_the_claims(held, 50)[1].verdict == "no evidence"
    assert beside_the_claims(replace(held, on_limits={}), 50)[1].verdict == "agrees"


def test_metal_is_not_saved_by_boiling_the_tap_water(monkeypatch):
    monkeypatch.setattr(lightest, "SHELLS_MM", (300.0,))
    monkeypatch.setattr(lightest, "PITCH_RATIOS", (1.25,))
    reasons, steps = [], []
    (best,) = lightest.least_metal(
        Programme(30e3, 15e3), left_out=reasons.append, progress=lambda *step: steps.append(step)
    )
    assert best.performance.hot_water_out_c < 100
    assert "parallel are left out" in reasons[0]
    assert steps[-1] == (1, 1)


def test_a_small_building_is_not_judged_by_a_shell_too_wide_for_its_flow(monkeypatch):
    monkeypatch.setattr(lightest, "SHELLS_MM", (200.0, 400.0))
    monkeypatch.setattr(lightest, "PITCH_RATIOS", (1.25,))
    best = lightest.least_metal(Programme(5e3, 3e3))[0]
    assert (best.unit.arrangement, best.unit.shell.inner_diameter_mm) == ("series", 200)
    assert best.performance.hot_water_out_c < 100
    assert best.points["break_point"].performance.primary_out_c < 53


def test_a_thin_tube_carries_more_where_it_may_lose_more(make_unit):
    unit = make_unit(shell={"length_mm": 1500}, tank=None)
    (little, low_kpa), (more, high_kpa) = (thin_tube_flow(unit, drop) for drop in (20, 100))
    assert 0.01 < little < more
    assert 15 < low_kpa <= 20
    assert 80 < high_kpa <= 100
