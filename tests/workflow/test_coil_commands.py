import csv
import io
import re
import shlex
from pathlib import Path

import pytest

from heatmain.design.coil import lightest
from heatmain.design.coil.rating import rate
from heatmain.workflow.cli.app import main
from heatmain.workflow.study import load_study

STUDIES = Path(__file__).parents[2] / "studies"


@pytest.fixture
def ask(capsys, tmp_path, monkeypatch):
    """The rows that a command answers with, as numbers where they are, and its notes."""
    monkeypatch.chdir(tmp_path)
    Path("unit.yaml").write_text("format: 1\ncoil: {base: {}}\n")
    Path("two.yaml").write_text("format: 1\ncoil: {variants: {side: {}, stacked: {arrangement: series}}}\n")

    def number(text):
        try:
            return float(text)
        except ValueError:
            return text

    def run(command, status=0):
        assert main([*shlex.split(command), "--csv", "-"]) == status
        out, err = capsys.readouterr()
        rows = [{key: number(text) for key, text in row.items()} for row in csv.DictReader(io.StringIO(out))]
        return rows, " ".join(err.split())

    return run


def test_loads(ask):
    (row,), _ = ask("coil loads --volume-m3 5000 --residents 100 --litres-a-day 150")
    assert (row["q_heating_w"], row["tank_volume_l"]) == (90_000, 1250)


def test_a_saved_design_is_a_study_that_meets_its_loads(ask):
    (sized,), notes = ask(
        "coil size two.yaml --case stacked --heating-kw 9 --hot-water-kw 12 --primary 95/70 --save s.yaml"
    )
    (design, mild), remarks = ask("estimate s.yaml")
    assert "s.yaml" not in remarks
    assert "heating 85/60" in notes and "design point governs the heating surface" in notes
    assert (design["variant"], mild["variant"]) == ("design", "break_point")
    assert (design["q_heating_w"], mild["q_heating_w"]) == pytest.approx(
        (sized["q_heating_w"], sized["break_q_heating_w"])
    )
    assert design["q_heating_w"] - design["q_heating_w_model_error"] > 9000 > design["q_heating_paper_w"]
    assert mild["q_hot_water_w"] + mild["q_tank_w"] > 12_000
    rows, notes = ask("coil curve s.yaml --heating-kw 9 --hot-water-kw 12 --primary 95/70 --chart curve.svg")
    assert {row["curve"] for row in rows} == {"95/70"} and min(row["tap_c"] for row in rows) > 54.9
    assert "plates, two stages" in notes and "Primary return" in Path("curve.svg").read_text(encoding="utf-8")


def test_the_default_studys_turns_and_flows_are_those_of_the_commands_in_its_comments(ask):
    study = STUDIES / "default.yaml"
    size, curve = (
        command.removesuffix(" --csv -").replace("studies/default.yaml", str(study))
        for command in re.findall(r"# +heatmain (.*)", study.read_text(encoding="utf-8"))
    )
    (sized,), _ = ask(size)
    rows, _ = ask(curve)
    for case in load_study(study).cases("coil"):
        unit, water = case.case, case.typed["water"]
        (row,) = (
            row
            for row in rows
            if row["curve"] == water["curve"] and abs(row["outdoor_c"] - water.get("outdoor_c", -22)) < 0.01
        )
        assert (unit.heating.turns, unit.hot_water.turns) == (
            sized["heating_turns"],
            sized["hot_water_turns"],
        )
        assert unit.primary.flow_kg_s == pytest.approx(row["primary_flow_kg_s"], rel=0.005)
        found = rate(unit)
        assert (found.q_heating_w, found.q_hot_water_w) == pytest.approx(
            (row["heating_load_w"], 3000), rel=0.005
        )


def test_a_size_beyond_the_usual_pressure_drops_is_warned_of(ask):
    _, notes = ask(f"coil size {STUDIES / 'coil-reference.yaml'} --heating-kw 90 --hot-water-kw 38")
    assert "heating circuit is" in notes and "hot-water circuit is" in notes and "usual limit" in notes


def test_the_advice_of_a_refused_size_works_when_followed(ask):
    command = f"coil size {STUDIES / 'coil-full-size.yaml'}"
    _, refusal = ask(f"{command} --heating-kw 300 --hot-water-kw 150", status=2)
    count, options = re.search(r"(\d) such units.* size one with (.*)\.", refusal).groups()
    (row,), _ = ask(f"{command} {options}")
    assert int(count) * row["q_heating_w"] > 300e3
    assert int(count) * (row["break_q_hot_water_w"] + row["break_q_tank_w"]) > 150e3


def test_lightest_lists_designs_by_weight_beside_the_claims(ask, monkeypatch):
    monkeypatch.setattr(lightest, "SHELLS_MM", (400.0, 200.0))
    monkeypatch.setattr(lightest, "PITCH_RATIOS", (1.25,))
    rows, notes = ask(
        "coil lightest --heating-kw 30 --hot-water-kw 15 --arrangement series --heating-drop-kpa 10"
    )
    assert [row["shell_mm"] for row in rows] == [200, 400]
    assert max(row["dp_heating_pa"] for row in rows) <= 10_000
    assert all(claim in notes for claim in ("2000 to 2800", "2.2 to 3.0 m: no evidence", "8 mm"))
    assert "times the plates" in notes and "plates return 41.7 in one stage" in notes  # the curve's return
    assert "shell is the narrowest" in notes and "more than --heating-drop-kpa 10" in notes


def test_the_shell_is_sized_for_the_pressure_and_saved_so(ask, monkeypatch):
    """2.5 x 400/(2 x 139 x 0.8 - 2.5) + 1 = 5.5 mm, and 0.45 x 400 x √(2.5/139) + 1 = 25.1 mm."""
    monkeypatch.setattr(lightest, "SHELLS_MM", (400.0,))
    monkeypatch.setattr(lightest, "PITCH_RATIOS", (1.25,))
    loads = "--heating-kw 30 --hot-water-kw 15 --one-point"
    (row,), notes = ask(f"coil lightest {loads} --arrangement series --pressure-bar 25 --save s.yaml")
    assert (row["shell_wall_mm"], row["end_wall_mm"]) == (6, 26)
    rings_m = row["heating_turns"] * 3.1416 * row["heating_coil_mm"] / 1000
    assert row["heating_tube_length_m"] == pytest.approx(rings_m, rel=0.002)
    assert "upright" in notes and "GOST 34233.2 for 25 bar" in notes
    text = Path("s.yaml").read_text(encoding="utf-8")
    Path("thin.yaml").write_text(text.replace("wall_mm: 6.0", "wall_mm: 2.0"), encoding="utf-8")
    assert "wall_mm: 6.0" in text and ask(f"coil size thin.yaml {loads}")[0][0]["shell_wall_mm"] == 6


def test_the_drawing_is_to_scale_and_has_the_dimensions(ask):
    command = f"coil size {STUDIES / 'coil-reference.yaml'} --heating-kw 25 --hot-water-kw 15"
    (row,), _ = ask(f"{command} --drawing unit.svg")
    svg = Path("unit.svg").read_text(encoding="utf-8")
    assert f"{row['length_mm']:.0f} inside" in svg and "Ø220 inside" in svg and "upright" in svg
    scale = float(re.search(r"Scale 1:([\d.]+) on A4", svg)[1])
    wall = re.search(r'<path d="([^"]*)"[^>]*stroke: #000000; stroke-width: 0.3', svg)[1]
    xs, ys = (list(map(float, re.findall(r"[\d.]+", wall)))[first::2] for first in (0, 1))
    drawn_mm = [(max(points) - min(points)) * 25.4 / 72 * scale for points in (xs, ys)]
    assert drawn_mm == pytest.approx([4, row["length_mm"]], rel=1e-3)
    assert ".png" in ask(f"{command} --drawing unit.dwg", status=2)[1]


def test_a_sized_heater_rates_to_its_loads(ask):
    (sized,), _ = ask(
        "coil size-tubes --heating-kw 105 --hot-water-kw 46 --primary 150/75 --elements 2 --one-point"
    )
    (rated,), _ = ask(
        f"coil rate-tubes --lengths-m {sized['heating_length_m']} {sized['hot_water_length_m']} --elements 2 "
        f"--hot-water-position {sized['hot_water_position']} --flows-kg-s 0.476 1 0.2"
    )
    assert (rated["heating_out_c"], rated["hot_water_out_c"]) == pytest.approx((95, 60), abs=0.1)


def test_step_and_day_give_their_course_and_a_chart(ask):
    rows, notes = ask("coil step unit.yaml primary_in_c=120 --shell mixed --chart step.svg")
    assert rows[-1]["primary_out_c"] < rows[0]["primary_out_c"] - 10
    assert "95 % of the change" in notes
    rows, notes = ask(f"coil day unit.yaml --shell mixed --chart day.svg --profile {'1 ' * 24}")
    assert (len(rows), rows[0]["draw_kg_s"]) == (288, 0.075)
    assert "Tank, 540 l" in Path("day.svg").read_text(encoding="utf-8")
    assert "Primary outlet" in Path("step.svg").read_text(encoding="utf-8")


def test_day_takes_a_tube_in_tube_heater(ask):
    rows, notes = ask("coil day --lengths-m 25 16 --flows-kg-s 0.45 0.95 0.1 --inlets-c 115 50 5")
    assert (len(rows), rows[40]["draw_kg_s"]) == (288, 0)
    assert rows[40]["q_circulation_w"] == pytest.approx(0.1 * 0.1 * 4186 * 50, rel=2e-3)
    assert "tank of 720 l" in notes and "the shell gives it" in notes


def test_identify_finds_the_scale_of_the_example(ask):
    rows, _ = ask(f"coil identify {STUDIES / 'coil-service.yaml'} {STUDIES / 'coil-readings.csv'}")
    assert [row["value"] for row in rows] == pytest.approx([0.4, 0.2], abs=0.04)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("size-tubes --heating-kw 100 --hot-water-kw 4 --primary 150/40 --heating 95/70", "impossible"),
        ("size-tubes --heating-kw 100 --hot-water-kw 40 --primary 70/150", "--primary"),
        ("size-tubes --heating-kw 100 --hot-water-kw 40 --jacket-bore-mm 30", "jacket_bore_mm"),
        ("lightest --heating-kw 90 --hot-water-kw 0", "`heatmain exchanger`"),
        ("lightest --heating-kw 0 --hot-water-kw 38", "`heatmain substation`"),
        ("lightest --heating-kw 5000 --hot-water-kw 150 --one-point", "--heating-drop-kpa"),
        (
            "lightest --heating-kw 400 --hot-water-kw 150 --one-point --length-mm 200 --arrangement series",
            "for two, halve",
        ),
        ("lightest --heating-kw 9 --hot-water-kw 4 --pressure-bar 99", "pressure_bar"),
        ("lightest --heating-kw nan --hot-water-kw 40", "--heating-kw"),
        ("lightest --heating-kw 100 --hot-water-kw 40 --length-mm 3", "length_mm"),
        ("lightest --heating-kw 9 --hot-water-kw 4 --floor-c 50", "At the break point"),
        ("size unit.yaml --heating-kw 9 --hot-water-kw 4 --break-return-c 75", "break_return_c"),
        ("curve unit.yaml --heating-kw 9 --hot-water-kw 4 --most-flow-kg-s 0", "most_flow_kg_s"),
        ("rate-tubes --lengths-m 9 4 --flows-kg-s 1 1 1 --shell-area-m2 1", "--tank-volume-l"),
        ("day", "one unit"),
        ("day unit.yaml --lengths-m 25 16", "one unit"),
        ("step two.yaml primary_in_c=120", "Choose with --case"),
        ("step unit.yaml", "No change"),
        ("step unit.yaml primary_in_c", "NAME=NUMBER"),
        ("day unit.yaml --profile 1 2 3", "24 hourly"),
        ("day unit.yaml --chart day.docx", ".png"),
        (f"day {STUDIES / 'channel-reference.yaml'}", "for coil units"),
        ("identify unit.yaml absent.csv", "absent.csv"),
    ],
)
def test_bad_input_is_named(ask, command, words):
    assert words in ask(f"coil {command}", status=2)[1]
