"""A channel's defaults, its identity, and what is refused before anything is meshed."""

import re
from dataclasses import asdict, replace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from heatmain.design.channel.catalogue import CATALOGUE
from heatmain.design.core import air
from heatmain.design.core.digest import digest
from heatmain.design.core.errors import InputError


@pytest.mark.parametrize(
    ("curve", "point", "supply_k", "return_k"),
    [
        ("150/70", "design", 423, 343),
        ("150/70", "season_edge", 329, 310),
        ("95/70", "design", 368, 343),
        ("95/70", "season_edge", 316, 310),
    ],
)
def test_the_four_operating_points_are_the_papers(channel, curve, point, supply_k, return_k):
    water = channel(water={"curve": curve, "point": point}).water
    assert [water.supply_c + 273.15, water.return_c + 273.15] == pytest.approx([supply_k, return_k], abs=0.7)


@pytest.mark.parametrize("dn", CATALOGUE)
@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("place", [None, "wall", "pipe", "frame"])
def test_every_catalogue_size_takes_every_screen_and_a_collector(channel, dn, count, place):
    case = channel(pipes={"dn": dn, "count": count}, screen=place and {"place": place}, collector={})
    assert len(case.collector.positions_mm) == 6


@given(st.sampled_from(list(CATALOGUE)), st.sampled_from([1, 2]), st.floats(-22, 8), st.booleans())
def test_a_resolved_case_reads_back_as_itself(channel, dn, count, outdoor_c, neutral):
    case = channel(
        pipes={"dn": dn, "count": count},
        water={"outdoor_c": outdoor_c},
        screen={},
        collector={"neutral": neutral},
    )
    assert channel(**asdict(case)) == case


def test_a_case_is_named_by_its_values_however_they_were_typed(channel):
    typed = channel(
        pipes={"steel_od_mm": 219.0, "insulation_od_mm": 315}, water={"supply_c": 150, "return_c": 70}
    )
    assert digest(typed) == digest(channel())
    assert digest(typed) != digest(channel(soil={"conductivity_w_mk": 1.87}))


def test_no_name_reads_as_a_number(channel):
    numerics = channel().numerics
    names = [digest(replace(numerics, mesh_refinement=1 + step / 1000)) for step in range(3000)]
    assert not [name for name in names if re.fullmatch(r"\d+(e\d+)?", name)]


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"pipes": {"dn": 180}}, "pipes.dn"),
        ({"pipes": {"dn": 200, "steel_od_mm": 159}}, "pipes.steel_od_mm"),
        ({"pipes": {"steel_od_mm": 240}}, "pipes.insulation_od_mm"),
        ({"pipes": {"insulation_od_mm": 48}}, "pipes.insulation_od_mm"),
        ({"pipes": {"spacing_mm": 315}}, "pipes.spacing_mm"),
        ({"pipes": {"spacing_mm": 1200}}, "pipes.spacing_mm"),
        ({"pipes": {"axis_height_mm": 150}}, "pipes.axis_height_mm"),
        ({"duct": {"height_mm": 300}}, "duct.height_mm"),
        ({"duct": {"width_mm": 600}}, "duct.width_mm"),
        ({"duct": {"axis_depth_m": 0.4}}, "duct.axis_depth_m"),
        ({"soil": {"bottom_depth_m": 2}}, "soil.bottom_depth_m"),
        ({"screen": {"gap_mm": 130}}, "screen.gap_mm"),
        ({"screen": {"place": "pipe", "gap_mm": 100}}, "screen.gap_mm"),
        ({"screen": {"gap_mm": 8}, "collector": {}}, "collector"),
        ({"collector": {"positions_mm": [[257, 0]]}}, "collector"),
        ({"collector": {"positions_mm": [[0, 275], [10, 275]]}}, "collector"),
        ({"collector": {"neutral": True, "temperature_c": 0}}, "collector"),
        ({"water": {"supply_c": 90}}, "water.return_c"),
        ({"water": {"supply_c": 90, "return_c": 50, "curve": "95/70"}}, "water.curve"),
        ({"water": {"curve": "70/95"}}, "water.curve"),
        ({"water": {"point": "design", "outdoor_c": 0}}, "water.point"),
    ],
)
def test_an_impossible_channel_is_refused_with_its_key_and_a_mend(channel, keys, key):
    with pytest.raises(InputError) as refusal:
        channel(**keys)
    assert refusal.value.key == key
    assert refusal.value.mend


@pytest.mark.parametrize(
    "keys",
    [{"water": {"supply_c": 423}}, {"screen": {"emissivity": 15}}, {"duct": {"wall_mm": True}}, {"pipe": {}}],
)
def test_unphysical_values_and_unknown_keys_are_refused(channel, keys):
    with pytest.raises(ValidationError):
        channel(**keys)


@pytest.mark.parametrize(
    ("formula", "name"), [(air.density_kg_m3, "D"), (air.viscosity_pa_s, "V"), (air.conductivity_w_mk, "L")]
)
def test_air_agrees_with_coolprop(formula, name):
    t_c = np.linspace(-40, 150, 20)
    assert formula(t_c) == pytest.approx(PropsSI(name, "T", t_c + 273.15, "P", 101325, "Air"), rel=0.005)
