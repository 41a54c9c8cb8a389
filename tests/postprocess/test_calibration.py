import numpy as np
import pytest

from heatmain.design.channel.estimate import estimate_many
from heatmain.design.core.coefficients import read_coefficients, shipped
from heatmain.design.core.errors import InputError
from heatmain.postprocess.calibration import write_coefficients
from heatmain.postprocess.calibration.calibrate import Method, Observation, Quantity, calibrate
from heatmain.postprocess.calibration.fitting import fit, refit_on_parts
from heatmain.postprocess.calibration.refit import solved_cases
from heatmain.postprocess.calibration.table import read_table, write_table
from heatmain.postprocess.records import load_run
from heatmain.workflow.cli import main

X = np.linspace(0, 1, 40)


def line(y, scatter):
    return lambda trials: (trials[:, :1] + trials[:, 1:2] * X - y) / scatter


def test_a_line_is_fitted_as_numpy_fits_it():
    y = 2 + 3 * X + np.random.default_rng(0).normal(0, 0.1, len(X))
    found = fit(line(y, 0.1), {"a": 1, "b": 1}, np.arange(len(X)))
    assert [found.values["b"], found.values["a"]] == pytest.approx(np.polyfit(X, y, 1), rel=1e-4)


def test_intervals_cover_the_truth_when_rows_of_a_geometry_err_alike():
    random, groups, covered = np.random.default_rng(1), np.arange(len(X)) // 2, 0
    for _ in range(200):
        y = 2 + 3 * X + random.normal(0, 0.1, 20)[groups]
        low, high = fit(line(y, 0.01), {"a": 2, "b": 2}, groups).intervals["b"]
        covered += low < 3 < high
    assert 0.89 < covered / 200 < 0.99


def test_what_the_rows_do_not_determine_keeps_its_fallback():
    def misfits(trials):
        return (trials[:, :1] * trials[:, 1:2] * X - 6 * X) / 0.01

    found = fit(misfits, {"a": 2.0, "b": 2.0, "idle": 7.0}, np.arange(len(X)))
    assert len(found.intervals) == 1
    assert sorted(found.values.values()) == pytest.approx([2, 3, 7])
    assert found.undetermined["idle"] == "no case depends on it"


def test_a_left_out_geometry_does_not_shape_its_own_prediction():
    fem = [1.0, 1.0, 1.0, 1.0, 2.0]
    rows = [Observation(str(i), str(i), "any", "q", value, 3.0, 0.01) for i, value in enumerate(fem)]
    quantities = {"q": Quantity("q", "absolute", target_worst=1)}
    method = Method("mean", {"c": ""}, {"c": 1.1}, quantities, lambda c: np.full(len(rows), c["c"]))
    found = calibrate(method, rows, [{"x": 1}, {"x": 4}], {})
    assert found.points[-1].calibrated == pytest.approx(1.0)
    assert (found.errors["q"].worst, found.errors["q"].uncalibrated_worst) == pytest.approx((1, 2))
    assert found.range == {"x": (1, 4)}


def network_with(**changes):
    """A stand-in for the FEM: the network itself, with some coefficients changed."""
    truth = shipped("channel").model_copy(deep=True)
    for name, value in changes.items():
        truth.coefficients[name] = truth.coefficients[name].model_copy(update={"value": value})

    def solve(case):
        (found,) = estimate_many([case], truth)
        wanted = ("q_pipes_w_m", "q_supply_w_m", "q_collector_w_m", "t_air_c", "t_wall_c", "t_wall_min_c")
        return {name: getattr(found, name) for name in wanted} | {
            "t_casing_supply_c": found.t_air_c + 3,
            "q_radiative_w_m": found.radiative_share * found.q_pipes_w_m,
        }

    return solve


def test_a_run_gives_back_the_coefficient_it_was_made_with(make_run):
    study = "channel: {sweep: {pipes.dn: [50, 100, 200, 400], duct.axis_depth_m: [1, 2, 3]}}"
    found = read_coefficients(write_coefficients(make_run(study, network_with(duct_radius=0.33)))).channel
    assert found.coefficients["duct_radius"].value == pytest.approx(0.33, rel=1e-3)
    assert found.errors["q_pipes_w_m"].worst < 1e-3 < found.errors["q_pipes_w_m"].uncalibrated_rms
    tubes = found.coefficients["tube_still"]
    assert (tubes.value, tubes.fallback) == (None, shipped("channel").values["tube_still"])
    assert "Not determined by this study" in tubes.note


def test_one_geometry_claims_no_errors_and_warns_of_any_other(make_run):
    cases = []
    run = make_run("channel: {}", lambda case: cases.append(case) or network_with()(case))
    path = write_coefficients(run)
    found = read_coefficients(path).channel
    assert found.errors == {}
    assert not found.points[0].held_out
    assert "unknown" in " ".join(found.notes)
    assert estimate_many(cases, path)[0].warnings == ()
    narrow = found.model_copy(update={"kinds": ["collector"]})
    assert "kind 'bare'" in estimate_many(cases, narrow)[0].warnings[0]


def test_a_run_with_nothing_solved_still_gets_its_file(make_run):
    found = read_coefficients(write_coefficients(make_run("channel: {}", lambda case: "It diverged.")))
    assert found.channel is None
    assert "No channel case" in found.notes[0]


ODD_CASES = """
channel:
  sweep: {pipes.dn: [100, 200]}
  variants:
    open: {screen: {openings_mm: {bottom: all, top: 5}}, collector: {frost_mm: 5, temperature_c: -8}}
    foil on the supply: {pipes.wrap: {}, return_pipe.wrap: null, extra_pipes: [{dn: 50, water_c: 55}]}
"""


def test_a_table_stands_for_its_run(make_run, tmp_path):
    run, table = make_run(ODD_CASES, network_with()), tmp_path / "cases.csv"
    assert not main(["calibrate", str(run), "--table", str(table), "--out", str(tmp_path / "c.json")])
    stored, read = load_run(run).solved("channel"), read_table(table)
    assert [(one.id, one.case) for one in read] == [(one.id, one.case) for one in stored]
    assert [one.loss_change for one in read] == pytest.approx([one.loss_change for one in stored], abs=1e-5)
    assert len(solved_cases([run, table])) == len(stored) == 6


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("\n1,channel", "\n2,channel", "Line 2.*format 1"),
        (",all,", ",,", "case.*Line 2.*not those"),
        (",wall,", ",roof,", "screen.place.*Line 2"),
        (",converged,", ",failed at last,", "result.status.*Line 2"),
    ],
)
def test_a_damaged_table_is_refused_with_its_line(make_run, tmp_path, old, new, words):
    table = tmp_path / "cases.csv"
    write_table(table, load_run(make_run(ODD_CASES, network_with())).solved("channel"))
    table.write_text(table.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError, match=f"(?s)cases.csv.*{words}"):
        read_table(table)


def test_folds_near_the_whole_fit_are_fitted_as_if_alone():
    y = 2 + 3 * X + np.random.default_rng(0).normal(0, 0.1, len(X))
    parts = [np.arange(len(X)) % 5 != fold for fold in range(5)]
    whole = fit(line(y, 0.1), {"a": 1, "b": 1}, np.arange(len(X)))
    for rows, found in zip(parts, refit_on_parts(line(y, 0.1), whole, parts), strict=True):
        assert [found["b"], found["a"]] == pytest.approx(np.polyfit(X[rows], y[rows], 1), rel=1e-4)
