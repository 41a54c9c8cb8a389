"""Channels as arrays, against the same channels described and estimated one by one."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from heatmain.design import InputError, channel_from, estimate_many
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.resistances.bodies import Cylinders, facing_area

EXTRAS = [{"dn": 80, "water_c": 60}, {"dn": 50, "water_c": 45}]
WOOL = {"insulation": "mineral wool", "insulation_thickness_mm": 50}


def possible(keys):
    try:
        return channel_from(keys)
    except InputError:
        return None


@settings(max_examples=40)
@given(
    dn=st.sampled_from([25, 100, 200, 600]),
    thickness_mm=st.sampled_from([0, 50]),
    extras=st.integers(0, 2),
    wall_gap_mm=st.sampled_from([None, 20, 50, 110]),
    cover=st.sampled_from([None, "pipe", "frame"]),
    cover_gap_mm=st.sampled_from([8, 40, 90]),
    wrap_mm=st.sampled_from([None, 0, 40]),
    tubes=st.sampled_from([0, 0, 1, 6, 60]),
)
def test_a_measure_on_arrays_is_that_of_the_study_keys(
    dn, thickness_mm, extras, wall_gap_mm, cover, cover_gap_mm, wrap_mm, tubes
):
    keys = {"pipes": {"dn": dn, **WOOL, "insulation_thickness_mm": thickness_mm}}
    keys |= {"extra_pipes": EXTRAS[:extras]} if extras else {}
    assume(possible(keys))
    many = Channels.of([channel_from({}), channel_from(keys)])
    if wrap_mm is not None:
        keys["pipes"]["wrap"] = {"thickness_mm": wrap_mm, "conductivity_w_mk": 0.05, "emissivity": 0.2}
        many = many.with_wrap(wrap_mm, 0.05, 0.2)
    if wall_gap_mm:
        keys["screen"] = {"gap_mm": wall_gap_mm}
        many = many.with_screen("wall", wall_gap_mm)
    if cover:
        keys["inner_screen" if wall_gap_mm else "screen"] = {"place": cover, "gap_mm": cover_gap_mm}
        many = many.with_screen(cover, cover_gap_mm)
    if tubes:
        keys["collector"] = {"tubes": tubes, "temperature_c": 1}
        many = many.with_collector(tubes, temperature_c=1, aim="temperature")
    case, flows = possible(keys), many.flows(errors=True)
    assert many.fits[1] == flows.settled[1] == (case is not None)
    if case:
        (one,) = estimate_many([case])
        for name in ("q_pipes_w_m", "q_extra_w_m", "q_collector_w_m", "q_pipes_w_m_model_error"):
            assert getattr(flows, name)[1] == pytest.approx(getattr(one, name), rel=1e-3, abs=1e-3)
        assert flows.q_each_w_m[1].sum() == pytest.approx(flows.q_pipes_w_m[1])


def test_states_are_those_of_the_study_keys():
    def keys(dn, supply_c=150, soil_c=3, factor=1, **more):
        water = {"supply_c": supply_c, "return_c": 50}
        pipes = {"dn": dn, **WOOL, "condition_factor": factor}
        return {"pipes": pipes, "water": water, "soil": {"temperature_c": soil_c}, **more}

    sections = [{"dn": 100}, {"dn": 200, "extra_pipes": EXTRAS}, {"dn": 300}]
    supply_c, soil_c, factors = np.array([[70], [130]]), np.array([[1, 2, 3], [9, 8, 7]]), np.array([1, 2, 4])
    many = Channels.of([channel_from(keys(**one)) for one in sections])
    conditions = {"supply_c": supply_c, "soil_c": soil_c, "insulation_factor": factors}
    flows, normative = many.flows(**conditions), many.normative_w_m(**conditions)
    for (state, place), found in np.ndenumerate(flows.q_pipes_w_m):
        given = {"supply_c": supply_c[state, 0], "soil_c": soil_c[state, place], "factor": factors[place]}
        (one,) = estimate_many(
            [channel_from(keys(**sections[place], **{k: float(v) for k, v in given.items()}))]
        )
        assert (found, normative[state, place]) == pytest.approx(
            (one.q_pipes_w_m, one.q_normative_w_m), rel=1e-4
        )
    assert many.select([2, 1, 2]).flows().q_pipes_w_m == pytest.approx(
        many.flows().q_pipes_w_m[[2, 1, 2]], rel=1e-4
    )


@pytest.mark.parametrize("aim", ["temperature", "neutral", "permitted"])
def test_with_the_heating_off_only_the_hot_water_loses_heat(aim):
    many = Channels.of([channel_from({}), channel_from({"extra_pipes": EXTRAS})])
    flows = many.with_screen("wall", 50).with_collector(temperature_c=2, aim=aim).flows(heating_on=False)
    assert flows.q_supply_w_m.tolist() == flows.q_return_w_m.tolist() == [0, 0]
    assert flows.q_pipes_w_m[0] == 0 < flows.q_extra_w_m[1]


def test_warnings_name_the_channel_and_heed_only_the_judged_states():
    many = Channels.of([channel_from({"duct": {"axis_depth_m": depth}}) for depth in (1.6, 9)])
    flows = many.flows(supply_c=np.array([[100], [240]]))
    assert "supply_c 240" in flows.warnings()[0][0]
    assert list(flows.warnings(np.array([True, False]))) == [1]
    assert list(flows.warnings(ignore=["water.supply_c"])) == [1]


def test_the_view_between_unequal_cylinders_is_that_of_rays():
    random = np.random.default_rng(0)
    around = random.uniform(0, 2 * np.pi, 400_000)
    heading = around + np.arcsin(random.uniform(-1, 1, around.size))
    to_x, to_y = 0.4 - 0.1 * np.cos(around), -0.1 * np.sin(around)
    ahead, aside = (
        to_x * np.cos(heading) + to_y * np.sin(heading),
        to_x * np.sin(heading) - to_y * np.cos(heading),
    )
    share = np.mean((ahead > 0) & (np.abs(aside) < 0.25))
    assert facing_area(0.4, 0.2, 0.5) / (np.pi * 0.2) == pytest.approx(share, rel=0.01)


def test_a_pipe_between_two_others_hides_them_from_each_other():
    row = Cylinders(np.array([[-0.5], [0], [0.5]]), np.zeros((3, 1)), np.full((3, 1), 0.3))
    assert list(row.facing_areas) == [(0, 1), (1, 2)]
