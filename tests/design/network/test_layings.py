"""Buried, open-air and indoor pipes against converged solutions, closed forms and standards."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatmain.design import KRYVYI_RIH, Climate, Curve, InputError, Inventory
from heatmain.design.channel.case import Wrap
from heatmain.design.climate.schedule import Operation
from heatmain.design.layings.buried import BuriedPipes
from heatmain.design.layings.sections import Sections

SIGMA = 5.670374419e-8


def losses(sections, curve=None, climate=KRYVYI_RIH, **changes):
    return Sections(sections, **changes).through(curve or Curve(), climate)


def sections(*rows):
    return Inventory.of([{"length_m": 1} | row for row in rows]).sections


def each_w_m(row, supply_c, return_c, outdoor_c=0.0):
    operation = Operation(*(np.full((1, 1), float(t_c)) for t_c in (supply_c, return_c, outdoor_c)))
    return Sections(sections(row)).each_pipe_w_m(operation)[0]


def buried(steel_mm, casing_mm, insulation_k, soil_k, depth_m, spacing_mm, soil_c):
    return {
        "laying": "buried",
        "steel_od_mm": steel_mm,
        "insulation_od_mm": casing_mm,
        "insulation_conductivity_w_mk": insulation_k,
        "soil_conductivity_w_mk": soil_k,
        "axis_depth_m": depth_m,
        "spacing_mm": spacing_mm,
        "soil_c": soil_c,
    }


@pytest.mark.parametrize(
    ("row", "water_c", "converged_w_m"),
    [
        (buried(114.3, 193.6, 0.027, 1.0, 0.9, 300, 10), (80, 50), (18.733, 9.636)),
        (buried(219, 315, 0.3, 1.5, 0.6, 365, 5), (90, 50), (189.487, 47.826)),
    ],
)
def test_a_buried_pair_has_the_converged_loss(row, water_c, converged_w_m):
    assert each_w_m(row, *water_c) == pytest.approx(converged_w_m, rel=2e-4)


@pytest.mark.parametrize("depth_m", [0.4, 1.5])
def test_one_bare_buried_pipe_has_the_exact_shape_factor(depth_m):
    row = {"laying": "buried", "dn": 500, "insulation": "none", "pipes": 1, "axis_depth_m": depth_m}
    exact = 2 * math.pi * 1.86 * (90 - 3.35) / math.acosh(depth_m / 0.2645)
    assert each_w_m(row, 90, 50) == pytest.approx([exact], rel=1e-3)


def test_the_soil_stores_heat_round_a_cylinder_of_the_casings_size():
    ground = BuriedPipes(sections(buried(219, 315, 0.035, 1.5, 2.0, None, 5) | {"pipes": 1})).ground
    assert ground.radius_m == pytest.approx([0.1575], rel=5e-3)
    assert ground.resistance_mk_w == pytest.approx([math.acosh(2 / 0.1575) / (2 * math.pi * 1.5)], rel=2e-3)


def test_four_thin_buried_pipes_are_line_sources():
    row = {
        "laying": "buried",
        "dn": 50,
        "hot_water_dn": 40,
        "circulation_dn": 25,
        "insulation": "mineral wool",
    }
    row |= {"insulation_thickness_mm": 10, "condition_factor": 2, "axis_depth_m": 1.0}
    pipes, water_c = sections(row)[0].pipes, np.array([90, 50, 60, 45])
    x_m, steel_m = np.array([(pipe.x_mm / 1000, pipe.steel_od_mm / 2000) for pipe in pipes]).T
    apart_m = np.abs(x_m[:, None] - x_m)
    soil = np.log(np.hypot(apart_m, 2.0) / (apart_m + np.diag(steel_m + 0.01))) / (2 * np.pi * 1.86)
    wool = np.log(1 + 0.01 / steel_m) / (2 * np.pi * 2 * (0.045 + 0.0001 * (water_c + 40)))
    assert each_w_m(row, 90, 50) == pytest.approx(
        np.linalg.solve(soil + np.diag(wool), water_c - 3.35), rel=0.02
    )


def radiation(surface_c, air_c, emissivity=0.8):
    return emissivity * SIGMA * ((surface_c + 273.15) ** 4 - (air_c + 273.15) ** 4)


def test_bare_steel_indoors_is_near_iso_12241():
    convection = 1.25 * (75 / 0.108) ** 0.25 * 75
    by_standard = math.pi * 0.108 * (convection + radiation(90, 15))
    found = each_w_m({"laying": "indoor", "dn": 100, "insulation": "none"}, 90, 50, outdoor_c=-20)
    assert found[0] == pytest.approx(by_standard, rel=0.03)


def test_bare_steel_in_wind_is_near_hilpert():
    # Air at 315 K: 17.4e-6 m²/s, 0.0274 W/(m K) and Pr 0.705. Re 62,000 takes C = 0.027 and m = 0.805.
    film = 0.027 * (10 * 0.108 / 17.4e-6) ** 0.805 * 0.705 ** (1 / 3) * 0.0274 / 0.108
    by_hand = math.pi * 0.108 * (film * 95 + radiation(90, -5))
    found = each_w_m({"laying": "air", "dn": 100, "insulation": "none", "wind_m_s": 10}, 90, 50, outdoor_c=-5)
    assert found[0] == pytest.approx(by_hand, rel=0.1)


def test_an_insulated_pipe_in_air_is_near_the_norms_film():
    row = {"laying": "air", "dn": 500, "insulation": "mineral wool", "insulation_thickness_mm": 80}
    wool = math.log(689 / 529) / (2 * math.pi * 1.3 * (0.045 + 0.0001 * (150 + 40)))
    film = 11.6 + 7 * math.sqrt(4)
    by_hand = (150 + 22) / (wool + 1 / (math.pi * 0.689 * film))
    assert each_w_m(row | {"condition_factor": 1.3}, 150, 70, -22)[0] == pytest.approx(by_hand, rel=0.025)


def test_a_wrap_in_the_air_is_a_resistance_in_series_that_the_old_wools_condition_spares():
    row = {
        "laying": "air",
        "dn": 200,
        "pipes": 1,
        "insulation_od_mm": 319,
        "insulation_conductivity_w_mk": 0.06,
    }
    wrapped = sections(row)[0].wrapped(Wrap(40, 0.045, 0.8))
    old, new = math.log(319 / 219) / (2 * math.pi * 2 * 0.06), math.log(399 / 319) / (2 * math.pi * 0.045)
    film = 1 / (math.pi * 0.399 * (11.6 + 7 * math.sqrt(4)))
    found = losses([wrapped], climate=Climate.of(-22, 1000), insulation_factor=2)
    assert found.series()[0] == pytest.approx([(150 + 22) / (old + new + film)], rel=0.01)


def test_open_air_follows_the_weather_where_the_water_does_not():
    hours = Climate.of(np.linspace(-40, 15, 56))
    found = losses(
        sections({"laying": "air", "dn": 100}, {"laying": "indoor", "dn": 100}), Curve(floor_c=70), hours
    )
    for period in range(0, 56, 5):
        water = found.water.supply_c[period], found.water.return_c[period], hours.outdoor_c[period]
        assert found.series()[0, period] == pytest.approx(
            each_w_m({"laying": "air", "dn": 100}, *water).sum(), rel=2e-3
        )
    assert found.series()[0, 0] > 1.1 * found.series()[0, 18]  # -40 against -22 °C, on the same water
    assert found.series()[1, 0] == found.series()[1, 18]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    laying=st.sampled_from(["channel", "buried", "air", "indoor"]),
    dn=st.sampled_from([25, 70, 200, 600, 1400]),
    thickness_mm=st.integers(10, 120),
    factor=st.floats(1.05, 5),
    hot_water_dn=st.sampled_from([None, 50]),
)
def test_worse_insulation_loses_more_and_none_loses_most(laying, dn, thickness_mm, factor, hot_water_dn):
    row = {"laying": laying, "dn": dn, "hot_water_dn": hot_water_dn, "axis_depth_m": 2.5}
    wool = row | {"insulation": "mineral wool", "insulation_thickness_mm": thickness_mm}
    found = sections(wool, wool | {"condition_factor": factor}, row | {"insulation": "none"})
    sound, damaged, bare = losses(found).loss.gj
    assert 0 < sound < damaged < bare
    assert losses(found[:1], insulation_factor=factor).loss.gj == pytest.approx([damaged], rel=1e-4)


def test_house_connections_below_the_catalogue():
    small, bare = sections({"dn": 20, "laying": "indoor"}, {"dn": 15, "insulation": "none"})
    assert (small.supply.steel_od_mm, small.supply.insulation_od_mm) == pytest.approx((26.8, 84.8))
    assert bare.supply.insulation_od_mm == 21.3


def test_four_pipes_that_do_not_fit_name_the_duct():
    row = {"dn": 150, "insulation_thickness_mm": 50, "hot_water_dn": 100, "circulation_dn": 70}
    with pytest.raises(InputError, match=r"duct_width_mm.*do not fit"):
        sections(row | {"duct_width_mm": 700, "duct_height_mm": 300})


def test_an_inventorys_cases_still_hold_the_pipes_of_every_laying():
    rows = [
        {"length_m": 1, "dn": 100, "laying": laying, "condition_factor": 2} for laying in ("buried", "air")
    ]
    pipes = [case.pipes for case in Inventory.of(rows).cases]
    assert [(one.steel_od_mm, one.condition_factor) for one in pipes] == [(108, 2)] * 2
