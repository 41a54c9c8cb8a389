"""Sections through a whole year."""

import numpy as np
import pytest

from heatmain import design
from heatmain.design import KRYVYI_RIH, Curve
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.channel.season import FROZEN_ROOF, season_of
from heatmain.design.climate.soil import SHALLOW_COVER
from heatmain.design.climate.year import Year
from heatmain.design.layings.sections import Sections

pytestmark = pytest.mark.filterwarnings("ignore::heatmain.design.core.coefficients.RangeWarning")

DAYS = np.arange(365) + 0.5
REFERENCE = {"dn": 200, "insulation_od_mm": 340, "insulation_conductivity_w_mk": 0.08}
REFERENCE |= {"duct_width_mm": 1200, "duct_height_mm": 600}
FOUR_PIPES = {"dn": 100, "hot_water_dn": 70, "circulation_dn": 50}


def losses(sections, curve=None, climate=KRYVYI_RIH, **changes):
    return Sections(sections, **changes).through(curve or Curve(), climate)


def year_of(mean_c=8.5, swing_k=13.0, days=DAYS):
    outdoor_c, span = mean_c - swing_k * np.cos(2 * np.pi * (days - 15.5) / 365), 0 * days + 365 / len(days)
    names = tuple(map(str, days))
    return Year("made up", names, outdoor_c, 24 * span, day=days, span_days=span, heating=outdoor_c <= 8)


def sections(*rows):
    return design.Inventory.of([{"length_m": 1} | row for row in rows]).sections


@pytest.mark.parametrize(("summer", "finite_volumes_gj_m"), [(None, 1.389), ("70/40", 2.364)])
def test_the_reference_year(summer, finite_volumes_gj_m):
    found = losses(sections(REFERENCE), climate=year_of().with_summer(summer))
    assert found.loss.gj == pytest.approx([finite_volumes_gj_m], rel=0.03)
    assert found.monthly().gj.sum() == pytest.approx(found.loss.gj[0])
    assert (found.monthly().gj[0, 4:9] > 0).tolist() == [summer is not None] * 5


@pytest.mark.parametrize("laying", ["channel", "buried"])
def test_the_ground_takes_its_heat_back_in_autumn(laying):
    wet = sections({"laying": laying, "dn": 400, "condition_factor": 4})
    rested, warm = (
        losses(wet, climate=year_of().with_summer(summer)).monthly().gj[0] for summer in (None, "70/40")
    )
    november, february = 10, 1
    assert rested[november] / warm[november] > rested[february] / warm[february] > 1


@pytest.mark.parametrize("laying", ["channel", "buried", "air", "indoor"])
def test_a_year_of_one_temperature_is_a_steady_state(laying):
    # But for the film on the ground, which is 13 cm more of this soil.
    row = {"laying": laying, **FOUR_PIPES}
    steady = losses(
        sections(row | {"soil_c": 2, "axis_depth_m": 1.6 + 1.86 / 14.6}), climate=design.Climate.of(2, 8760)
    )
    assert losses(sections(row), climate=year_of(2, 0)).loss.gj == pytest.approx(steady.loss.gj, rel=1e-3)


@pytest.mark.parametrize("laying", ["channel", "buried", "air", "indoor"])
def test_a_pair_that_only_heats_leaves_the_summer_to_the_hot_water(laying):
    four = {"laying": laying, **FOUR_PIPES}
    found = sections(four, four | {"heating_only": True}, {"laying": laying, "dn": 100, "heating_only": True})
    all_run, hot_water, nothing = losses(found, climate=year_of().with_summer("70/40")).monthly().gj[:, 6]
    assert 0.3 * all_run < hot_water < 0.6 * all_run
    assert nothing == pytest.approx(0, abs=1e-6)


def test_hours_give_what_days_give():
    mixed = sections(*({"laying": laying, "dn": 150} for laying in ("channel", "buried", "air", "indoor")))
    by_days, by_hours = (
        losses(mixed, climate=year_of(days=days)) for days in (DAYS, (np.arange(8760) + 0.5) / 24)
    )
    assert by_hours.loss.gj == pytest.approx(by_days.loss.gj, rel=0.005)


def test_shallow_cover_is_warned_of_unless_the_soil_follows_the_weather():
    # 0.5 and 0.8 m over a roof 0.4 m above the axis, and over a casing of 315 mm.
    rows = [{"dn": 200, "axis_depth_m": depth_m} for depth_m in (0.9, 1.2)]
    rows += [{"dn": 200, "laying": "buried", "axis_depth_m": depth_m} for depth_m in (0.66, 0.96)]
    for climate, warned in ((design.KRYVYI_RIH, [0, 2]), (year_of(), [])):
        texts = losses(sections(*rows), climate=climate).warnings
        assert [place for place in range(4) if SHALLOW_COVER in texts.get(place, ())] == warned


def test_frost_stops_a_shallow_collector_in_hard_months():
    hard = year_of(-3, 22)
    case = design.channel_from(
        {"duct": {"axis_depth_m": 0.9}, "screen": {}, "collector": {"temperature_c": -10}}
    )
    steady, year = (
        season_of(Channels.of([case]).aimed("permitted"), design.Curve(), climate, channel_calibration())
        for climate in (design.Climate.of(-25), hard)
    )
    assert steady.series("q_collector_w_m")[0, 0] > 50
    assert year.series("q_collector_w_m")[0, :59] == pytest.approx(0, abs=1e-6)
    assert year.series("t_soil_c")[0, 30] < -10
    assert FROZEN_ROOF in year.warnings[0]


def test_neutral_tubes_leave_the_loss_of_the_year_as_it_was():
    case = design.channel_from({"screen": {}, "collector": {"neutral": True}})
    bare, neutral = design.season([case.bare(), case], climate=year_of()).loss.gj
    assert neutral == pytest.approx(bare, rel=1e-3)


def test_tubes_rest_with_a_pair_that_only_heats():
    inventory = design.Inventory.of([{"length_m": 10, "dn": 100, "heating_only": True, "insulation": "-"}])
    (off,), (on,) = (
        design.survey(inventory, climate=year_of().with_summer(water)) for water in (None, "70/40")
    )
    for name in ("season_gj", "screen_saves_gj", "frost_free_takes_gj"):
        assert on[name] == pytest.approx(off[name], rel=1e-3)


def test_a_networks_collector_has_the_coldest_soil_at_its_design_point():
    shallow = design.Inventory.of([{"length_m": 100, "dn": 200, "axis_depth_m": 0.9}])
    (steady,), (year,) = (design.survey(shallow, climate=one) for one in (design.KRYVYI_RIH, year_of(-3, 22)))
    assert steady["frost_free_kw"] > 2
    assert (year["frost_free_kw"], year["collector_kw"]) == pytest.approx((0, 0), abs=1e-6)
    assert "the ground may freeze" in year["warnings"]
