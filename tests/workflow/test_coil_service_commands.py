import csv
import io
import re

import numpy as np
import pytest

from heatmain.workflow.cli.app import main

LOADS = "--heating-kw 90 --hot-water-kw 38"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("design") / "u.yaml"
    assert main([*f"coil lightest {LOADS} --arrangement series --save".split(), str(path)]) == 0
    return path


@pytest.fixture
def ask(capsys):
    """The columns of numbers that a command answers with, and its notes."""

    def run(command, *paths, status=0):
        capsys.readouterr()
        assert main(["coil", *command.split(), *map(str, paths), "--csv", "-"]) == status
        out, notes = capsys.readouterr()
        rows = list(csv.DictReader(io.StringIO(out)))
        names = [name for row in rows[:1] for name in row if not name.endswith("_by")]
        return {name: np.array([float(row[name]) for row in rows]) for name in names}, " ".join(notes.split())

    return run


def test_a_saved_design_draws_the_load_that_it_was_sized_for(ask, saved):
    day, notes = ask("day --tank-volume-l 50", saved)
    assert day["q_demand_w"].mean() == pytest.approx(38e3, rel=1e-4)
    assert day["draw_kg_s"].mean() == pytest.approx(38e3 / (4186 * 50), rel=2e-3)
    assert "the 38 kW of hot water that the unit was sized for" in notes
    assert "-0 %" not in notes and "by 0 %" not in notes
    assert day["q_heating_w"].mean() == pytest.approx(90e3, rel=0.005)
    assert day["q_primary_w"].mean() == pytest.approx(128e3, rel=0.005)
    assert "limit of 70 °C" in notes and "No control of a unit of this kind" in notes and "scales" in notes


def test_sizing_warns_of_the_night_that_the_day_then_shows(ask, saved, capsys):
    day, _ = ask("day", saved)
    assert main(f"coil lightest {LOADS} --arrangement series".split()) == 0
    notes = " ".join(capsys.readouterr().out.split())
    night_c = float(re.search(r"as at night, the primary water returns at (\d+) °C", notes)[1])
    assert night_c == pytest.approx(day["primary_out_c"].max(), abs=1.5)
    assert "No unit of this kind can keep it" in notes


def test_without_valves_the_flows_are_held_and_the_options_are_obeyed(ask, saved):
    day, notes = ask("day --no-valves --daily-l 8640 --return-c 149 --shell mixed", saved)
    assert day["draw_kg_s"].mean() == pytest.approx(0.1)
    assert day["tank_c"].min() > 65
    assert "The draw" not in notes and "returns above" not in notes


def test_a_heater_is_sized_for_150_70_within_the_usual_drops(ask):
    sized, notes = ask(f"size-tubes {LOADS}")
    assert sized["primary_out_c"] <= 70 and sized["q_heating_w"] >= 90e3 and sized["q_hot_water_w"] >= 38e3
    assert "an infinite area" in notes and "above the usual limit" not in notes
