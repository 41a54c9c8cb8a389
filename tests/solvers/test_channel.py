"""The channel, from its description to its files."""

from dataclasses import replace
from functools import partial

import meshio
import numpy as np
import pandas as pd
import pytest

from heatmain.design.channel.layout import lay_out
from heatmain.design.core.errors import SolveError
from heatmain.geometry.channel import mesh_channel
from heatmain.solvers.channel.model import HeatFlows, channel_problem, channel_view_factors
from heatmain.solvers.problem import Fields
from heatmain.solvers.solve import solve
from heatmain.workflow.jobs.channel import solve_case

pytestmark = pytest.mark.solver

COARSE = {"mesh_refinement": 0.5}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("channel")


@pytest.fixture(scope="module")
def run(folder):
    return lambda case, name="any", **options: solve_case(case, folder / name, folder / "meshes", **options)


@pytest.fixture(scope="module")
def cases(shipped_cases):
    return shipped_cases("channel-reference", "channel")


@pytest.fixture(scope="module")
def reference(cases, run):
    return {variant: run(case, variant) for variant, case in cases.items()}


def test_the_reference_channel_agrees_with_openfoam(reference):
    bare, screen = reference["unscreened"], reference["screen"]
    assert bare.q_pipes_w_m == pytest.approx(99.56, rel=0.005)
    assert screen.q_pipes_w_m == pytest.approx(87.84, rel=0.01)
    assert 1 - screen.q_pipes_w_m / bare.q_pipes_w_m == pytest.approx(0.118, abs=0.008)
    assert (bare.q_supply_w_m, bare.q_return_w_m) == pytest.approx((72.12, 27.44), rel=0.01)
    assert (bare.t_wall_c, screen.t_wall_c) == pytest.approx((18.7, 16.8), abs=0.2)


def test_the_reference_collector_agrees_with_an_independent_solve(reference):
    assert reference["collector"].q_collector_w_m == pytest.approx(41.3, rel=0.05)


def test_the_fluxes_round_each_surface_add_up_to_its_heat_flow(reference, folder):
    result, facets = reference["collector"], pd.read_csv(folder / "collector" / "surfaces.csv")
    heat = (facets.q_w_m2 * facets.length_m).groupby(facets.surface).sum()
    found = [
        heat["supply"],
        heat["return"],
        -heat["wall"],
        -heat.filter(like="tube").sum(),
        heat["screen_back"],
    ]
    flows = [
        result.q_supply_w_m,
        result.q_return_w_m,
        result.q_soil_w_m,
        result.q_collector_w_m,
        result.q_pipes_w_m,
    ]
    assert found == pytest.approx(flows, rel=1e-3)


def test_the_fields_show_air_rising_from_the_supply_pipe_and_sinking_at_the_walls(reference, folder):
    fields = meshio.read(folder / "unscreened" / "fields.vtu")
    t_c, velocity = fields.point_data["temperature_c"], fields.point_data["velocity_m_s"]
    assert (t_c.min(), t_c.max()) == pytest.approx((3.35, 149.85), abs=0.01)
    x, y, _ = fields.points.T
    assert velocity[(np.abs(x + 0.26) < 0.16) & (y > 0.15), 1].max() > 0.05
    assert velocity[np.abs(x) > 0.57, 1].min() < -0.05


def test_a_finer_mesh_moves_the_answers_little(cases, reference, run):
    bare, screen = (
        run(replace(cases[name], numerics=replace(cases[name].numerics, mesh_refinement=1.6)))
        for name in ("unscreened", "screen")
    )
    assert screen.unknowns > 2 * reference["screen"].unknowns
    assert screen.q_pipes_w_m == pytest.approx(reference["screen"].q_pipes_w_m, rel=0.002)
    assert bare.q_pipes_w_m == pytest.approx(reference["unscreened"].q_pipes_w_m, rel=0.002)


@pytest.mark.parametrize(("variant", "loss_w_m"), [("unscreened", 96.4), ("screen", 77.9)])
def test_still_air_agrees_with_an_independent_solve(cases, run, variant, loss_w_m):
    case = replace(cases[variant], air=replace(cases[variant].air, expansion_per_k=0))
    assert run(case).q_pipes_w_m == pytest.approx(loss_w_m, rel=0.002)


def test_water_at_the_soils_temperature_loses_nothing(channel, run):
    result = run(channel(water={"supply_c": 3.35, "return_c": 3.35}, screen={}, numerics=COARSE))
    assert (result.status, result.radiative_share) == ("converged", None)
    assert abs(result.q_pipes_w_m) < 1e-6


def test_a_cool_return_pipe_gains_heat(channel, run):
    result = run(channel(water={"supply_c": 150, "return_c": 10}, screen={}, numerics=COARSE))
    assert result.q_return_w_m < 0 < result.q_pipes_w_m < result.q_supply_w_m


def test_the_tube_temperature_found_for_a_target_meets_it_when_given(channel, run):
    def with_tubes(**target):
        return channel(pipes={"count": 1}, collector={"tubes": 2, **target}, numerics=COARSE)

    found = run(with_tubes(uptake_share=0.4), bare_loss_w_m=75.0)
    assert found.q_collector_w_m == pytest.approx(30, rel=2e-3)
    assert run(with_tubes(temperature_c=found.t_collector_c)).q_collector_w_m == pytest.approx(30, rel=0.01)
    assert run(with_tubes(neutral=True), bare_loss_w_m=78.0).q_pipes_w_m == pytest.approx(78, rel=1e-3)


def test_an_uptake_out_of_reach_fails_and_says_why(channel, run):
    case = channel(
        pipes={"count": 1}, collector={"tubes": 1, "od_mm": 10, "uptake_share": 2}, numerics=COARSE
    )
    with pytest.raises(SolveError, match="No temperature from -100"):
        run(case, bare_loss_w_m=75.0)


def test_the_answer_does_not_depend_on_the_starting_guess(channel):
    case = channel(screen={"gap_mm": 50}, numerics=COARSE)
    mesh = mesh_channel(lay_out(case))
    problem, flows = channel_problem(case, mesh, channel_view_factors(mesh)), partial(HeatFlows.of, mesh)
    random = np.random.default_rng(0)
    noise = Fields(random.uniform(0, 150, len(mesh.points)), np.zeros(mesh.points.shape))
    usual, cold, noisy = (
        flows(solve(problem, flows, guess).state).pipes for guess in (None, Fields.at_rest(mesh, -20), noise)
    )
    assert [cold, noisy] == pytest.approx([usual] * 2, rel=0.002)


def test_a_solve_that_runs_out_of_steps_leaves_no_result(channel, run, folder, monkeypatch):
    monkeypatch.setattr("heatmain.solvers.solve.MOST_STEPS", 1)
    with pytest.raises(SolveError, match="had not settled"):
        run(channel(numerics=COARSE), "unsettled")
    assert not (folder / "unsettled").exists()
