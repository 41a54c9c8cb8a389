"""Options that would give an answer to another question than the one asked."""

from pathlib import Path

import pytest

from heatmain.design.core.errors import InputError
from heatmain.design.plant.heat_pump import HeatPump
from heatmain.workflow.cli.app import main


@pytest.fixture(autouse=True)
def in_the_studies(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2] / "studies")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("network network.csv --tubes 2.6", "--tubes: 2.6 is not a whole number"),
        ("substation buildings.csv --floor-c 55", "enters at 55.0 °C against 55.0 °C"),
        ("substation buildings.csv --floor-c 60 --hot-c 60", "enters at 60.0 °C against 60.0 °C"),
    ],
)
def test_the_impossible_is_refused(command, cause, capsys):
    assert main(command.split()) == 2
    assert cause in capsys.readouterr().err


def test_the_pipes_carry_the_hot_waters_flow_too(capsys):
    # 0.86 MW from 70 to 30 °C is 5.13 kg/s, and (11.27 + 5.13)/(2.65 + 5.13) = 2.1.
    assert main(["tradeoff", "network.csv", "buildings.csv"]) == 0
    assert "5.13 kg/s for hot water, the largest flow is 2.1 times" in " ".join(
        capsys.readouterr().out.split()
    )


def test_a_refrigerant_serves_within_its_own_range():
    pump = HeatPump(fluid="R1234ze(Z)")
    assert pump.cop([-5, 20]) == pytest.approx([pump.cycle(-5).cop, pump.cycle(20).cop], rel=1e-4)
    with pytest.raises(InputError, match=r"a source at -40\.0 °C"):
        pump.cop(-40)


@pytest.mark.parametrize(
    ("keys", "note"),
    [
        (
            "water:\n      curve:",
            "line 4: water.curve has no value, so its default is used. Design supply/return",
        ),
        ("pipes: {dn: }", "line 3: pipes.dn has no value, so its default is used."),
        ("screen:", "line 3: screen has no value, so there is no screen"),
    ],
)
def test_a_key_with_no_value_is_named_with_its_default(keys, note, tmp_path, capsys):
    study = tmp_path / "study.yaml"
    study.write_text(f"channel:\n  base:\n    {keys}\n")
    assert main(["check", str(study)]) == 0
    assert note in capsys.readouterr().err
    study.write_text(
        f"channel:\n  base:\n    {keys.replace(': }', ': null}').removesuffix(':')}"
        + ": null" * keys.endswith(":")
    )
    assert (main(["check", str(study)]), capsys.readouterr().err) == (0, "")


@pytest.mark.parametrize(
    ("keys", "warnings"),
    [
        ("pipes: {dn: 200, insulation: ППУ}", 1),
        ("return_pipe: {insulation: polyurethane}", 1),
        ("extra_pipes: [{dn: 50, water_c: 60, insulation: PUR}]", 1),
        ("pipes: {dn: 200, insulation: polyurethane_new}", 0),
        ("pipes: {dn: 200, insulation_conductivity_w_mk: 0.05}", 0),
    ],
)
def test_plain_polyurethane_is_said_to_be_the_old_foam(keys, warnings, tmp_path, capsys):
    study = tmp_path / "study.yaml"
    study.write_text(f"channel:\n  base:\n    {keys}\n", encoding="utf-8")
    assert main(["check", str(study)]) == 0
    assert capsys.readouterr().err.count("polyurethane_new") == warnings
