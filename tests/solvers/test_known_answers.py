"""The whole of `heatmain validate`."""

import csv

import pytest

from heatmain.design.core.errors import SolveError
from heatmain.solvers.validation import suite
from heatmain.solvers.validation.check import Check
from heatmain.solvers.validation.reference_channel import FOUR_PIPES
from heatmain.workflow.cli.app import main

pytestmark = pytest.mark.solver


def validate(folder, group):
    status = main(["validate", "--out", str(folder), "--only", group])
    with (folder / "validation.csv").open(encoding="utf-8-sig") as file:
        return status, list(csv.DictReader(file))


@pytest.mark.parametrize("group", suite.SUITE)
def test_the_solver_gives_the_known_answers(group, tmp_path):
    status, rows = validate(tmp_path, group)
    assert rows
    missed = [row for row in rows if not abs(float(row["error"] or "nan")) <= float(row["tolerance"])]
    assert missed == [row for row in rows if row["source"].startswith("Prabhanjan")]
    assert all(row["passed"].lower() == "false" and 0.6 < float(row["error"]) < 0.9 for row in missed)
    assert status == 0
    assert (tmp_path / "measurements.png").exists() == any(
        row["source"].startswith("measured") for row in rows
    )


def test_the_four_pipes_that_are_checked_are_those_of_the_shipped_study(channel, shipped_cases):
    assert shipped_cases("four-pipes", "channel")["base"] == channel(**FOUR_PIPES)


def test_a_miss_and_a_failed_solve_are_both_shown(tmp_path, monkeypatch):
    def fails():
        raise SolveError("It diverged.")

    monkeypatch.setitem(suite.SUITE, "cavity", [lambda: [Check("a", "Nu", 1.0, 1.02, 0.01, "exact")], fails])
    status, rows = validate(tmp_path, "cavity")
    assert (status, [row["passed"].lower() for row in rows]) == (1, ["false", "false"])
    assert "It diverged." in rows[1]["quantity"]


def test_an_unknown_group_is_bad_input(tmp_path, capsys):
    assert main(["validate", "--out", str(tmp_path), "--only", "cavities"]) == 2
    assert "Choose from" in capsys.readouterr().err
