"""The coil's answers across curves, on invented results whose figures are worked by hand."""

import base64
import re
from pathlib import Path

import pytest

from heatmain.postprocess.records import load_run
from heatmain.postprocess.report import page as page_module
from heatmain.postprocess.report.cases import case_set
from heatmain.postprocess.report.coil_curves import comparisons
from heatmain.postprocess.report.page import write_report

DEFAULT = (Path(__file__).parents[3] / "studies" / "default.yaml").read_text(encoding="utf-8")
DEFAULT_COIL = DEFAULT[DEFAULT.index("\ncoil:") :]
CURVES = "water.curve: [150/70, 95/70]"


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    monkeypatch.setattr(page_module.gallery, "scenes", lambda kind, entries: {})


def served(unit):
    """Every case gives 6 and 3 kW. A cool supply returns warmer water, and a hot one boils the taps."""
    hot = unit.primary.inlet_c > 100
    return {
        "q_heating_w": 6000,
        "q_hot_water_w": 3000,
        "q_tank_w": 0,
        "primary_out_c": 50 if hot else 74,
        "hot_water_out_c": 104 if hot else 50,
        "warnings": ["It would boil at an open tap."] if hot else [],
        "balance_error": 0,
    }


def test_the_default_study_is_compared_at_both_points(make_run, read_page):
    page = read_page(write_report(make_run(DEFAULT_COIL, served)))
    design, mild = page["Answers"].split("at each curve's break point")
    assert "same duties, 95/70 takes 3.1 times as much network water as 150/70" in design  # 0.0652 / 0.0209
    assert "20.0 K below on 150/70 and 4.0 K above on 95/70" in design
    assert "It scalds on 150/70," in design and "below the usual 55 °C on 95/70." in design
    assert "could boil on 150/70:" in design and "curve alone" not in design
    assert "primary flow (0.0209 and 0.0652 kg/s)" in design
    # (18 - 3.84) / 40 and (18 + 6.94) / 40
    assert "3.8 °C on 150/70 and −6.9 °C on 95/70, where a building needs 35 and 62 %" in mild
    # 0.0209 kg/s is 75.2 kg/h for 9 kW. Steam tables: water of 150 °C needs 4.76 bar, or 3.75 of the 8 gauge.
    assert re.search(r"design_150 6.00 3.00 1.0 104.0 50.0 20.0 150.0 0.0209 8.4 4.[23] ", mild)
    assert re.search(r"Scalding tap water in 1 case.*design_150: 104.0 °C", page["Warnings"])
    assert "A return above the curve in 3 cases" in page["Warnings"]
    assert "design_95: 4.0 K above" in page["Warnings"]


def test_unequal_duties_are_compared_by_the_megawatt_hour(make_run, invented, read_page):
    study = f"coil: {{base: {{heating: {{inlet_c: 50}}}}, sweep: {{{CURVES}}}}}"
    answers = read_page(write_report(make_run(study, invented)))["Answers"]
    # 540 kg/h give 33 and 20.9 kW.
    assert "each MWh delivered, 95/70 takes 1.6 times" in answers and "same duties" not in answers
    assert "16.4 t/MWh on 150/70 and 25.8 t/MWh on 95/70" in answers and "from the curve alone" in answers


@pytest.mark.parametrize(
    ("study", "titles"),
    [
        ("{}", []),
        ("{sweep: {primary.inlet_c: [150, 95]}}", []),
        ("{variants: {a: {}, b: {water: {curve: 95/70}, heating: {turns: 9}}}}", []),
        ("{variants: {a: {}, b: {water: {curve: 95/70, point: season_edge}}}}", []),
        ("{sweep: {water.curve: [150/70, 130/70, 95/70]}}", ["At the design point"]),
        (
            f"{{variants: {{a: {{}}, b: {{arrangement: series}}}}, sweep: {{{CURVES}}}}}",
            ["At the design point, a", "At the design point, b"],
        ),
        (
            f"{{sweep: {{{CURVES}, primary.flow_kg_s: [0.1, 0.2]}}}}",
            [f"At the design point, primary flow {flow}\u00a0kg/s" for flow in (0.1, 0.2)],
        ),
        # Only 150/70 breaks in this weather.
        (
            f"{{base: {{water: {{floor_c: 70, outdoor_c: 3.8}}}}, sweep: {{{CURVES}}}}}",
            ["With 3.8\u00a0°C outdoors"],
        ),
    ],
)
def test_only_like_cases_are_compared(make_run, study, titles):
    found = comparisons(case_set(load_run(make_run(f"coil: {study}", served)), "coil"))
    assert [one.title for one in found] == titles


def test_no_case_stands_in_for_a_failed_one(make_run, read_page):
    def solve(unit):
        return "diverged" if (unit.primary.inlet_c > 100) == (unit.primary.flow_kg_s > 0.1) else served(unit)

    study = f"coil: {{sweep: {{{CURVES}, primary.flow_kg_s: [0.1, 0.2]}}}}"
    answers = read_page(write_report(make_run(study, solve)))["Answers"]
    assert "The curves are not compared" in answers and "6.00 kW to the heating circuit" in answers


def test_the_curves_are_drawn_side_by_side_in_place_of_bars(make_run):
    folder = make_run(f"coil: {{sweep: {{{CURVES}}}}}", served)
    for row in load_run(folder).rows:
        (row.folder / "turns.csv").write_text(
            "circuit,z_m,water_c,surface_c,shell_c,q_w,inner_film_w_m2k,outer_film_w_m2k\n"
            "heating,0.1,70,80,90,-400,7000,900\nhot_water,0.2,5,30,95,900,3000,900\n"
        )
    charts = write_report(folder).read_text(encoding="utf-8").partition("<h2>Charts")[2].partition("<h2>")[0]
    (chart,) = re.findall(r'svg\+xml;base64,([^"]+)', charts)
    texts = set(re.findall(r">([^<]+)</text>", base64.b64decode(chart).decode()))
    assert {"150/70", "95/70", "primary water", "Heat taken, W", "−250"} <= texts
    assert "give heat back" in charts
