import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from heatmain.design.channel.catalogue import CATALOGUE, PAIRED
from heatmain.design.channel.estimate import estimate, estimate_many
from heatmain.design.channel.normative import (
    duct_resistance,
    normative_loss,
    supports_factor,
)
from heatmain.design.channel.resistances.circuit import Circuit
from heatmain.design.core.coefficients import RangeWarning
from heatmain.design.core.errors import InputError
from heatmain.workflow.study import load_study

STUDIES = Path(__file__).parents[2] / "studies"
REFERENCE = {case.variant: case.case for case in load_study(STUDIES / "channel-reference.yaml").rows}
PLACES = ("wall", "pipe", "frame")

keys = st.fixed_dictionaries(
    {
        "pipes": st.fixed_dictionaries(
            {
                "dn": st.sampled_from(list(CATALOGUE)),
                "count": st.sampled_from([1, 2]),
                "insulation_conductivity_w_mk": st.floats(0.02, 0.3),
            }
        ),
        "soil": st.fixed_dictionaries({"conductivity_w_mk": st.floats(0.5, 3)}),
        "water": st.fixed_dictionaries({"supply_c": st.floats(40, 180), "return_c": st.floats(10, 70)}),
        "screen": st.none()
        | st.fixed_dictionaries({"place": st.sampled_from(PLACES), "emissivity": st.floats(0.01, 1)}),
        "collector": st.none()
        | st.fixed_dictionaries({"tubes": st.integers(1, 20), "temperature_c": st.floats(-20, 40)}),
    }
)


def test_normative_method_gives_a_published_example():
    supply, back = (np.log(0.45 / 0.25) / (2 * np.pi * k) + 1 / (np.pi * 8 * 0.45) for k in (0.09, 0.07))
    duct = duct_resistance(0.5, 0.5, 2, 1.74, 8)
    t_air = (110 / supply + 60 / back + 5 / duct) / (1 / supply + 1 / back + 1 / duct)
    assert (t_air - 5) / duct == pytest.approx(86.930, abs=5e-4)


@pytest.mark.parametrize(("alpha", "expected"), [(8, 96.41), (11, 99.17)])
def test_normative_method_on_the_reference_channel(alpha, expected):
    assert normative_loss([REFERENCE["unscreened"]], alpha).q_pipes_w_m == pytest.approx(
        [expected], abs=0.005
    )


def test_supports_factor_changes_at_dn150():
    assert supports_factor([133, 159]).tolist() == [1.2, 1.15]


def test_reference_channel_agrees_with_openfoam():
    bare, screen, collector = estimate_many(
        [REFERENCE[name] for name in ("unscreened", "screen", "collector")]
    )
    assert (bare.q_supply_w_m, bare.q_return_w_m) == pytest.approx((72.12, 27.44), rel=0.01)
    assert (bare.q_pipes_w_m, screen.q_pipes_w_m) == pytest.approx((99.56, 87.84), rel=0.01)
    assert screen.screen_efficiency == pytest.approx(0.118, abs=0.015)
    assert (bare.radiative_share, screen.radiative_share) == pytest.approx((0.70, 0.45), abs=0.08)
    assert collector.q_collector_w_m == pytest.approx(41.3, rel=0.05)
    assert bare.screen_efficiency is collector.screen_efficiency is bare.t_collector_c is None


def test_circuit_agrees_with_a_dense_solve():
    conductances = np.random.default_rng(0).uniform(0.1, 10, (6, 6))
    conductances = np.triu(conductances, 1) + np.triu(conductances, 1).T
    circuit = Circuit()
    for one, other in zip(*np.triu_indices(6, 1), strict=True):
        circuit.join(str(one), str(other), conductances[one, other])
    found = circuit.solver(["0", "1"])({"0": 100.0, "1": 5.0})
    matrix = np.diag(conductances.sum(axis=1)) - conductances
    expected = np.linalg.solve(matrix[2:, 2:], -matrix[2:, :2] @ [100, 5])
    assert [found[str(node)] for node in range(2, 6)] == pytest.approx(expected)


@given(keys)
def test_heat_is_conserved_and_the_insulation_bounds_the_loss(channel, keys):
    try:
        case = channel(**keys)
    except InputError:
        assume(False)
    (found,) = estimate_many([case])
    assert found.q_pipes_w_m == pytest.approx(found.q_soil_w_m + found.q_collector_w_m, abs=1e-6)
    pipes, coldest_c = case.pipes, min(case.soil.temperature_c, found.t_collector_c or 0)
    conductance = (
        2
        * math.pi
        * pipes.insulation_conductivity_w_mk
        / math.log(pipes.insulation_od_mm / pipes.steel_od_mm)
    )
    assert found.q_supply_w_m < conductance * (case.water.supply_c - coldest_c)
    assert coldest_c <= found.t_wall_min_c <= found.t_wall_c


@pytest.mark.parametrize("place", PLACES)
def test_a_brighter_screen_saves_more(channel, place):
    found = estimate_many([channel(screen={"place": place, "emissivity": e}) for e in (0.9, 0.3, 0.05)])
    assert 0 < found[0].screen_efficiency < found[1].screen_efficiency < found[2].screen_efficiency


@pytest.mark.parametrize("place", PLACES)
def test_aimed_tubes_meet_their_aim_and_agree_with_held_ones(channel, place):
    cases = [
        channel(screen={"place": place}, collector=aim) for aim in ({"neutral": True}, {"uptake_share": 0.6})
    ]
    neutral, share = estimate_many(cases)
    assert neutral.q_pipes_w_m == pytest.approx(neutral.q_bare_w_m)
    assert share.q_collector_w_m == pytest.approx(0.6 * share.q_bare_w_m)
    (held,) = estimate_many(
        [channel(screen={"place": place}, collector={"temperature_c": share.t_collector_c})]
    )
    assert held.q_collector_w_m == pytest.approx(share.q_collector_w_m, rel=1e-3)


def test_an_aim_out_of_reach_fails_and_gives_no_figure(channel):
    (found,) = estimate_many(
        [channel(pipes={"dn": 400}, collector={"tubes": 1, "od_mm": 6, "uptake_share": 2})]
    )
    assert found.status == "failed"
    assert math.isnan(found.q_pipes_w_m)
    assert "No tube temperature" in found.warnings[0]


def test_tubes_as_warm_as_the_air_settle_and_take_less_the_warmer_they_are(channel):
    keys = {"pipes": {"count": 1}, "water": {"curve": "95/70", "point": "season_edge"}}
    found = estimate_many([channel(**keys, collector={"temperature_c": t_c}) for t_c in range(30)])
    assert np.all(np.diff([one.q_collector_w_m for one in found]) < 0)
    assert "give off heat" in found[-1].warnings[0]


def test_a_cold_return_gains_heat(channel):
    (found,) = estimate_many([channel(water={"supply_c": 150, "return_c": 10})])
    assert found.q_return_w_m < 0 < found.q_pipes_w_m


def test_water_at_the_soil_temperature_loses_nothing(channel):
    (found,) = estimate_many([channel(water={"supply_c": 3.35, "return_c": 3.35}, screen={})])
    assert found.q_pipes_w_m == pytest.approx(0, abs=1e-9)
    assert found.screen_efficiency is found.radiative_share is None


def test_a_batch_keeps_its_order(channel):
    cases = [channel(screen={}), channel(pipes={"dn": 50}), channel(pipes={"count": 1}), channel()]
    alone = [estimate_many([case])[0].q_pipes_w_m for case in cases]
    assert [found.q_pipes_w_m for found in estimate_many(cases)] == pytest.approx(alone, rel=1e-4)
    assert estimate_many([]) == []


def test_catalogue_channels_and_the_reference_are_within_range(channel):
    cases = [channel(pipes={"dn": dn, "casing_type": kind}) for dn in PAIRED for kind in (1, 2)]
    assert [found.warnings for found in estimate_many([*cases, *REFERENCE.values()]) if found.warnings] == []


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"pipes": {"steel_od_mm": 1500, "insulation_od_mm": 1700}}, "pipes.steel_od_mm 1500"),
        ({"duct": {"axis_depth_m": 8}}, "duct.axis_depth_m 8"),
        ({"screen": {"gap_mm": 3}}, "screen.gap_mm 3"),
        ({"screen": {"thickness_mm": 20, "conductivity_w_mk": 0.04}}, "screen"),
        ({"soil": {"bottom_depth_m": 2.1}}, "soil's bottom"),
        ({"pipes": {"spacing_mm": 325}}, "between the casings"),
        ({"collector": {"positions_mm": [[x, 275] for x in (400, 500, 600)]}}, "place of the tubes"),
        ({"return_pipe": {"condition_factor": 50}}, "conductivity_w_mk 1.75"),
        ({"extra_pipes": [{"dn": 50, "water_c": 200}]}, "extra_pipes.water_c 200"),
        ({"extra_pipes": [{"dn": 50, "water_c": 50}] * 4}, "number of pipes 6"),
        ({"air": {"expansion_per_k": 0}}, "air"),
        ({"collector": {"positions_mm": [[0, -270]], "temperature_c": 3}}, "height of the tubes"),
    ],
)
def test_outside_the_calibrated_range_it_warns(channel, keys, named):
    with pytest.warns(RangeWarning, match=named):
        estimate(channel(**keys))


def test_frost_is_warned_of(channel):
    case = channel(collector={"tubes": 16, "temperature_c": -14})
    frozen, mild = estimate_many([case, replace(case, collector=replace(case.collector, temperature_c=2))])
    assert [text for text in frozen.warnings if "frost over" in text or "may freeze" in text] == list(
        frozen.warnings
    )
    assert (len(frozen.warnings), mild.warnings) == (2, ())


def test_the_library_loads_no_solver():
    code = """
import sys
from heatmain import design
design.estimate(design.channel_from({}))
[getattr(design, name) for name in design.__all__]
print(sorted({"gmsh", "dolfinx", "vtk", "snakemake", "CoolProp", "pandas", "scipy"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "[]"


def test_four_pipes_agree_with_openfoam_within_their_model_error():
    (found,) = estimate_many([load_study(STUDIES / "four-pipes.yaml").rows[0].case])
    each = found.q_supply_w_m, found.q_return_w_m, found.q_extra_w_m
    assert each == pytest.approx((82.56, 29.36, 49.98), abs=0.01 * 161.90)
    assert abs(found.q_pipes_w_m - 161.90) < found.q_pipes_w_m_model_error < 0.02 * 161.90
    assert found.warnings == ()


def test_the_normative_method_takes_a_wrap_and_bare_extra_pipes(channel):
    pipes = {"wrap": {"thickness_mm": 30, "conductivity_w_mk": 0.05}, "count": 1}
    extra = {"dn": 100, "insulation_thickness_mm": 0, "wrap": None, "water_c": 60}
    found = normative_loss([channel(pipes=pipes, extra_pipes=[extra], duct={"width_mm": 1500})])
    # By hand: 1.6530 + 0.5550 + 0.0772, 0.2679 and 0.0338 + 0.1551 m K/W from 150, 60 and 3.35 °C.
    assert (found.t_air_c[0], found.q_extra_w_m[0]) == pytest.approx((32.48, 102.7), rel=0.002)


@settings(max_examples=20)
@given(
    dn=st.sampled_from(list(CATALOGUE)),
    thickness_mm=st.sampled_from([0, 30, 80]),
    extras=st.integers(0, 4),
    foil=st.booleans(),
    inner=st.sampled_from(["pipe", "frame"]),
)
def test_on_any_old_channel_two_screens_save_more_than_either(channel, dn, thickness_mm, extras, foil, inner):
    pipes = {"dn": dn, "insulation": "mineral_wool", "insulation_thickness_mm": thickness_mm}
    keys = {
        "pipes": pipes | {"wrap": {} if foil else None},
        "extra_pipes": [{"dn": 50, "water_c": 60}] * extras or None,
        "water": {"supply_c": 110, "return_c": 60},
    }
    wall, cover, both = estimate_many(
        [
            channel(**keys, screen={}),
            channel(**keys, screen={"place": inner}),
            channel(**keys, screen={}, inner_screen={"place": inner}),
        ]
    )
    assert 0 < both.q_pipes_w_m < min(wall.q_pipes_w_m, cover.q_pipes_w_m) < both.q_bare_w_m
    assert both.q_supply_w_m + both.q_return_w_m + both.q_extra_w_m == pytest.approx(both.q_soil_w_m)
    assert both.t_wall_c < both.t_screen_c < both.t_inner_screen_c


def test_the_model_error_follows_the_kind_and_grows_outside_the_range(channel):
    foam, steel, deep, screened, six, one = estimate_many(
        [
            channel(),
            channel(pipes={"insulation_thickness_mm": 0}),
            channel(duct={"axis_depth_m": 8}),
            channel(screen={}),
            channel(collector={}),
            channel(collector={"tubes": 1}),
        ]
    )

    def share(found, name="q_pipes_w_m"):
        return getattr(found, f"{name}_model_error") / getattr(found, name)

    assert 0.002 < share(foam) < share(steel) < 0.04
    assert share(deep) > 3 * share(foam)
    assert share(one, "q_collector_w_m") > 2 * share(six, "q_collector_w_m")
    assert 0.005 < screened.screen_efficiency_model_error < 0.02
    assert foam.screen_efficiency_model_error is foam.q_collector_w_m_model_error is None
