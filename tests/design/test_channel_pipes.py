"""Old channels: materials, wraps, unlike and extra pipes, and the double screen."""

import math
from dataclasses import asdict, replace

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from heatmain.design.channel.case import Water, Wrap
from heatmain.design.channel.catalogue import CATALOGUE
from heatmain.design.channel.layout import lay_out
from heatmain.design.core.digest import digest
from heatmain.design.core.errors import InputError
from heatmain.design.core.insulation import material_name

WET_WOOL = {"insulation": "mineral wool", "insulation_thickness_mm": 60, "condition_factor": 3}
HOT_WATER = [{"dn": 100, "water_c": 60}, {"dn": 70, "water_c": 45}]


def test_a_materials_conductivity_follows_each_pipes_own_water(channel):
    case = channel(pipes=WET_WOOL, water={"supply_c": 110, "return_c": 60})
    found = [pipe.conductivity.at(pipe.water_c) for pipe in case.all_pipes]
    assert found == pytest.approx([3 * (0.045 + 0.0002 * 75), 3 * (0.045 + 0.0002 * 50)])
    summer = replace(case, water=Water(70, 40)).all_pipes[0]
    assert summer.resistance_mk_w() == pytest.approx(math.log(339 / 219) / (2 * math.pi * 3 * 0.056))


def test_a_wrap_adds_its_resistance_and_its_face_and_escapes_the_condition_factor(channel):
    wrap = {"thickness_mm": 40, "conductivity_w_mk": 0.05, "emissivity": 0.2}
    old, new = (channel(pipes=WET_WOOL | {"wrap": one}).all_pipes[0] for one in (None, wrap))
    assert new.resistance_mk_w() - old.resistance_mk_w() == pytest.approx(
        math.log(419 / 339) / (0.1 * math.pi)
    )
    assert (new.emissivity, new.outer_od_mm, new.x_mm, new.y_mm) == (0.2, 419, old.x_mm, old.y_mm)


@pytest.mark.parametrize("bare", [{"insulation_thickness_mm": 0}, {"insulation": "none"}])
def test_bare_steel_has_no_resistance_on_any_pipe(channel, bare):
    case = channel(pipes=bare, extra_pipes=HOT_WATER)
    assert [(pipe.outer_od_mm, pipe.resistance_mk_w()) for pipe in case.all_pipes] == [
        (od_mm, 0) for od_mm in (219, 219, 108, 76)
    ]


def test_other_pipes_take_what_they_do_not_give_from_the_supply(channel):
    own = {
        "dn": 50,
        "insulation_conductivity_w_mk": 0.03,
        "insulation_od_mm": 125,
        "wrap": None,
        "water_c": 50,
    }
    case = channel(pipes=WET_WOOL | {"wrap": {}}, return_pipe={"dn": 150}, extra_pipes=[HOT_WATER[0], own])
    supply, back, hot, new = case.all_pipes
    assert [pipe.insulation_od_mm for pipe in case.all_pipes] == [339, 279, 228, 125]
    assert supply.conductivity == back.conductivity == hot.conductivity
    assert [pipe.emissivity for pipe in case.all_pipes] == [0.15, 0.15, 0.15, 0.8]
    assert new.conductivity.at(50) == 0.03


def test_a_relaid_return_does_not_take_the_condition_of_the_old_wool(channel):
    relaid = channel(pipes=WET_WOOL, return_pipe={"insulation": "polyurethane_new"}).all_pipes[1]
    assert relaid.conductivity.at(70) == 0.035


def test_typing_a_default_does_not_rename_a_case(channel):
    typed = channel(
        pipes={"insulation_thickness_mm": 48, "condition_factor": 1, "offset_mm": 0},
        return_pipe={"dn": 200},
        extra_pipes=[],
        soil={"heat_capacity_mj_m3k": 2.6},
    )
    assert digest(typed) == digest(channel())


def test_wrapping_a_case_is_the_same_as_typing_the_wrap(channel):
    keys, wrap = {"return_pipe": {"dn": 150}, "extra_pipes": HOT_WATER}, Wrap(30, 0.04, 0.3)
    assert channel(**keys).wrapped(wrap) == channel(pipes={"wrap": asdict(wrap)}, **keys)


def test_extra_pipes_go_above_the_pair_in_a_narrow_duct(channel):
    case = channel(pipes={"dn": 150}, extra_pipes=HOT_WATER, duct={"width_mm": 900, "height_mm": 900})
    supply, back, *extras = case.all_pipes
    assert supply.x_mm == -back.x_mm
    assert all(pipe.y_mm > supply.y_mm + 125 for pipe in extras)


def test_pipes_that_cannot_be_placed_are_not_blamed_on_a_position_that_nobody_typed(channel):
    with pytest.raises(InputError, match="No room was found for extra pipe 1"):
        channel(extra_pipes=HOT_WATER, duct={"width_mm": 700, "height_mm": 350})


def test_a_frame_encloses_every_pipe_inside_the_wall_screen(channel):
    case = channel(extra_pipes=HOT_WATER, screen={}, inner_screen={"gap_mm": 20}, collector={})
    (wall, frame), pipes = lay_out(case).screens, case.all_pipes
    assert 1000 * (frame.x - frame.half_width) == pytest.approx(pipes[0].x_mm - 157.5 - 20)
    assert 1000 * (frame.x + frame.half_width) == pytest.approx(pipes[3].x_mm + 70 + 20)
    assert 1000 * wall.half_height == pytest.approx(300 - 50 - 0.5)
    assert case.bare() == channel(extra_pipes=HOT_WATER)


SIZES = st.sampled_from(list(CATALOGUE))


@settings(max_examples=60, suppress_health_check=list(HealthCheck))
@given(
    SIZES,
    st.none() | SIZES,
    st.lists(st.sampled_from([25, 50, 100, 200]), max_size=4),
    st.none() | st.sampled_from([0, 30, 100]),
    st.sampled_from(["pipe", "frame"]),
)
def test_any_pipes_fit_the_default_duct_with_every_measure_and_read_back(
    channel, dn, return_dn, extra_dns, thickness_mm, place
):
    case = channel(
        pipes={
            "dn": dn,
            "insulation": "glass fibre",
            "insulation_thickness_mm": thickness_mm,
            "wrap": {"thickness_mm": 20},
        },
        return_pipe={"dn": return_dn},
        extra_pipes=[{"dn": one, "water_c": 55} for one in extra_dns],
        screen={},
        inner_screen={"place": place},
    )
    assert len(case.all_pipes) == 2 + len(extra_dns)
    assume(case.duct.width_mm <= 6000)
    assert channel(**asdict(case)) == case


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"pipes": {"insulation": "straw"}}, "pipes.insulation"),
        ({"pipes": {"insulation": "glass fibre", "insulation_conductivity_w_mk": 0.05}}, "pipes.insulation"),
        (
            {"pipes": {"insulation_od_mm": 315, "insulation_thickness_mm": 48}},
            "pipes.insulation_thickness_mm",
        ),
        ({"pipes": {"insulation_thickness_mm": 0.06}}, "pipes.insulation_thickness_mm"),
        ({"pipes": {"insulation": "none", "insulation_thickness_mm": 50}}, "pipes.insulation_thickness_mm"),
        ({"pipes": {"wrap": {"thickness_mm": 110}}}, "pipes.wrap.thickness_mm"),
        ({"pipes": {"wrap": {"conductivity_w_mk": 0.03}}}, "pipes.wrap.thickness_mm"),
        ({"pipes": {"offset_mm": 600}}, "pipes.offset_mm"),
        ({"pipes": {"count": 1}, "return_pipe": {"dn": 100}}, "return_pipe"),
        ({"return_pipe": {"dn": 110}}, "return_pipe.dn"),
        ({"extra_pipes": [{"water_c": 60}]}, "extra_pipes.1.dn"),
        (
            {"extra_pipes": [HOT_WATER[0], HOT_WATER[1] | {"position_mm": [257, 0]}]},
            "extra_pipes.2.position_mm",
        ),
        (
            {"extra_pipes": HOT_WATER, "duct": {"width_mm": 700, "height_mm": 350}},
            "extra_pipes.1.position_mm",
        ),
        ({"inner_screen": {}}, "inner_screen"),
        ({"screen": {"place": "pipe"}, "inner_screen": {}}, "inner_screen"),
        ({"screen": {"gap_mm": 50}, "inner_screen": {"gap_mm": 80}}, "inner_screen.gap_mm"),
    ],
)
def test_an_impossible_old_channel_is_refused_with_its_key_and_a_mend(channel, keys, key):
    with pytest.raises(InputError) as refusal:
        channel(**keys)
    assert refusal.value.key == key
    assert refusal.value.mend


@pytest.mark.parametrize("text", ["Mineral wool", "mineral-wool", "мінвата", "Мин. вата", "mineral_wool_100"])
def test_a_material_is_known_as_inventories_write_it(text):
    assert material_name(text) == "mineral_wool"
