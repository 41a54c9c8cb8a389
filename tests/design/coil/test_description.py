from dataclasses import asdict
from itertools import combinations
from math import hypot, log, pi
from pathlib import Path

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from heatmain.design.coil.boiling import boiling_warnings
from heatmain.design.coil.layout import lay_out
from heatmain.design.core.errors import InputError
from heatmain.workflow.study import load_study

STUDIES = Path(__file__).parents[3] / "studies"


def test_the_reference_study_has_its_rings_where_its_sizes_put_them():
    unit = load_study(STUDIES / "coil-reference.yaml").cases("coil")[0].case
    layout = lay_out(unit)
    assert (layout.core_radius, layout.shell_radius, layout.length) == pytest.approx((0.03, 0.11, 0.318))
    assert [ring.y for ring in layout.heating] == pytest.approx([0.0765 + 0.033 * turn for turn in range(6)])
    assert (layout.hot_water[-1].x, layout.hot_water[-1].y) == pytest.approx((0.05, 0.24975))
    assert unit.tank_coefficient_w_m2k == 0


def test_the_tank_coefficient_is_that_of_a_pipe_wall_and_its_film(make_unit):
    per_metre = 1 / (log(228 / 220) / (2 * pi * 44.5) + 1 / (pi * 0.228 * 700))
    assert make_unit().tank_coefficient_w_m2k == pytest.approx(per_metre / (pi * 0.22))


@pytest.mark.parametrize(
    ("water", "inlets_c"),
    [
        ({}, (150, 70)),
        ({"curve": "95/70"}, (95, 60)),
        ({"curve": "150/70", "approach_k": 5}, (150, 65)),
        ({"curve": "95/70", "outdoor_c": 4}, (50.2, 41.5 - 3.5)),
    ],
)
def test_inlets_follow_the_curve(make_unit, water, inlets_c):
    unit = make_unit(water=water)
    assert (unit.primary.inlet_c, unit.heating.inlet_c) == pytest.approx(inlets_c, abs=0.1)


def test_coils_fill_a_given_length_with_heating_on_top(make_unit):
    unit = make_unit(arrangement="series", shell={"length_mm": 2200}, hot_water={"turns": 40})
    assert unit.heating.turns == (2200 - 120 - 20 - 40 * 16.5) // 33
    assert lay_out(unit).heating[0].y > lay_out(unit).hot_water[-1].y


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"heating": {"pitch_mm": 23}}, "heating.pitch_mm"),
        ({"heating": {"coil_diameter_mm": 198}}, "heating.coil_diameter_mm"),
        ({"hot_water": {"coil_diameter_mm": 72}}, "hot_water.coil_diameter_mm"),
        ({"hot_water": {"coil_diameter_mm": 140}}, "hot_water.coil_diameter_mm"),
        ({"hot_water": {"scale_mm": 3.5}}, "hot_water.scale_mm"),
        ({"shell": {"core_diameter_mm": 160}}, "shell.inner_diameter_mm"),
        ({"shell": {"length_mm": 300}, "heating": {"turns": 6}}, "shell.length_mm"),
        ({"primary": {"inlet_c": 65}}, "heating.inlet_c"),
        ({"primary": {"inlet_c": 120}, "water": {"curve": "95/70"}}, "water.curve"),
        ({"water": {"curve": "220/70"}}, "water.curve"),
        ({"heating": {"turns": 0}}, "heating.turns"),
    ],
)
def test_what_cannot_be_built_or_would_not_heat_is_refused(make_unit, keys, named):
    with pytest.raises(InputError) as caught:
        make_unit(**keys)
    assert caught.value.key == named


@given(
    st.sampled_from(["parallel", "series"]),
    st.floats(120, 500),
    st.floats(0, 100),
    st.lists(st.tuples(st.floats(6, 40), st.integers(1, 8)), min_size=2, max_size=2),
)
def test_an_accepted_unit_has_room_and_reads_back(make_unit, arrangement, shell_mm, core_mm, coils):
    heating, hot_water = ({"tube_od_mm": tube, "turns": turns} for tube, turns in coils)
    shell = {"inner_diameter_mm": shell_mm, "core_diameter_mm": core_mm}
    try:
        unit = make_unit(arrangement=arrangement, shell=shell, heating=heating, hot_water=hot_water)
    except InputError:
        reject()
    layout = lay_out(unit)
    rings = layout.heating + layout.hot_water
    for one, other in combinations(rings, 2):
        assert hypot(one.x - other.x, one.y - other.y) > one.radius + other.radius + 0.0019
    for ring in rings:
        assert layout.core_radius < ring.x - ring.radius < ring.x + ring.radius < layout.shell_radius
        assert 0.06 < ring.y - ring.radius < ring.y + ring.radius < layout.length - 0.06
    assert make_unit(**asdict(unit)) == unit


def test_water_at_150_needs_3_75_bar_gauge(make_unit):
    assert "boil" in boiling_warnings(make_unit(primary={"pressure_bar": 3.7}))[0]
    assert boiling_warnings(make_unit(primary={"pressure_bar": 3.8})) == ()
