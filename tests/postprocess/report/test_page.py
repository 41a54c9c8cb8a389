import base64
import json
import re
from pathlib import Path

import pytest

from heatmain.design.core import coefficients
from heatmain.postprocess.calibration import write_coefficients
from heatmain.postprocess.records import load_run
from heatmain.postprocess.report.page import write_report
from heatmain.workflow.cli.app import main

STUDIES = Path(__file__).parents[3] / "studies"
EQUIPPED = """
channel:
  variants:
    bare: {}
    screen: {screen: {}}
    collector: {screen: {}, collector: {}}
  sweep: {water.curve: [150/70, 95/70]}
"""


def test_the_answers_come_first_and_hold_the_figures(make_run, invented, read_page):
    page = read_page(write_report(make_run(EQUIPPED, invented)))
    assert list(page)[:2] == ["Answers", "Warnings"]
    answers = page["Answers"]
    assert "loses 150.0 W/m at 150/70 design and 95.0 W/m at 95/70 design" in answers
    assert "saves 20.0 % of the loss, or 30.0 W/m" in answers
    assert "takes 40.0 W/m, or 27 % of the unscreened loss, with its tubes at 3.4 °C" in answers
    assert "lose 130.0 W/m, 13.3 % less than unscreened" in answers
    assert "95/70 design 95.0 76.0 20.0 40.0 86.0 −9.5 3.4" in answers
    assert "Pipe loss against curve" in page["Charts"]
    assert "Fro" not in page["Warnings"]


def test_one_case_needs_no_chart_and_stands_beside_the_norm(make_run, invented, read_page):
    study = (STUDIES / "channel-reference.yaml").read_text().partition("  variants:")[0]
    page = read_page(write_report(make_run(study, invented)))
    assert not {"Charts", "Collector", "Error estimates"} & page.keys()
    assert "Screen." not in page["Answers"]
    assert " 99.2 −33.8" in page["FEM beside 1-D"]  # the normative 99.17 W/m, worked by hand, against 149.85


def test_failed_averaged_and_unbalanced_cases_are_named(make_run, invented, read_page):
    def solve(case):
        if case.water.supply_c == 95:
            return "the flow blew up" if case.screen is None else invented(case)
        return invented(case) | {"status": "averaged", "swing": 0.0031, "balance_error": 0.002}

    page = read_page(write_report(make_run(EQUIPPED, solve)))
    assert page["Answers"].startswith("1 case failed.")
    assert re.search(r"bare · 95/70 \(case \w+\): the flow blew up", page["Warnings"])
    assert "Averaged: 3 cases" in page["Warnings"] and "±0.31 %" in page["Warnings"]
    assert "Open heat balance in 3 cases" in page["Warnings"]
    assert "bare 95/70 failed" in page["Cases"]


def test_a_run_in_which_everything_failed_still_has_a_report(make_run, read_page):
    folder = make_run(EQUIPPED + "coil: {}", lambda case: "no compiler")
    write_coefficients(folder)
    page = read_page(write_report(folder))
    assert "No channel case has a result" in page["Answers"] and "No coil case" in page["Answers"]
    assert page["Warnings"].count("no compiler") == 7


def test_frost_and_extrapolation_are_warned_of(make_run, invented, read_page, monkeypatch):
    narrow = coefficients.shipped("channel").model_copy(update={"range": {"soil.conductivity_w_mk": (1, 2)}})
    monkeypatch.setattr(coefficients, "shipped", lambda subject: narrow)
    study = (
        "channel: "
        "{base: {soil: {conductivity_w_mk: 5.9}}, sweep: {collector.temperature_c: [1, -5, -18, -30]}}"
    )
    warnings = read_page(write_report(make_run(study, invented)))["Warnings"]
    assert "Frosted tubes in 3 cases" in warnings
    assert "Frozen ground in 1 case" in warnings and "soil −2.3 °C, wall −3.3 °C" in warnings
    assert "Frozen wall in 1 case" in warnings
    assert "Outside the calibrated range: 4 cases" in warnings and "soil.conductivity_w_mk 5.9" in warnings


@pytest.mark.parametrize(
    ("collector", "found"),
    [
        ("[{neutral: true}, {uptake_share: 0.1}]", "The uptake at 0"),
        ("[{uptake_share: 0.1}, {uptake_share: 1}]", "interpolated"),
    ],
)
def test_the_neutral_uptake_is_found_or_interpolated(make_run, invented, read_page, collector, found):
    study = f"channel: {{base: {{screen: {{}}}}, sweep: {{collector: {collector}}}}}"
    section = read_page(write_report(make_run(study, invented)))["Collector"]
    # The screen saves 30 W/m, which 120 W/m of uptake use up; at 0 °C the tubes take 46.7.
    assert re.search(rf"120.0 80 −36.[67] −5.0 −4.0 46.7 {found}", section)


def test_users_text_stays_text_and_nothing_is_fetched(make_run, invented, read_page):
    names = ["<script>alert(1)</script>", "$x^{ {{ 7*7 }} $", "_екран 中", '"><img src=x>']
    variants = {name: {"screen": {"gap_mm": 8 + index}} for index, name in enumerate(names)}
    study = json.dumps(
        {"channel": {"variants": variants, "sweep": {"pipes.count": [1, 2]}}}, ensure_ascii=False
    )
    path = write_report(make_run(study + " # </pre><b>", invented))
    text = path.read_text(encoding="utf-8")
    assert all(name in read_page(path)["Cases"] for name in names)
    assert text.count("<script") == 1 and "<b>" not in text and str(path.parent) not in text
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', text))
    assert "<img src=x" not in text


def test_error_estimates_show_where_asked_for(make_run, invented, read_page):
    def solve(case):
        fineness = case.numerics.mesh_refinement
        mixing = {"standard": 0, "less_mixing": -0.1, "more_mixing": 0.2}[case.numerics.closure]
        loss = 100 + 0.5 / fineness**2 + mixing
        return invented(case) | {"q_pipes_w_m": loss, "unknowns": round(16000 * fineness**2)}

    page = read_page(write_report(make_run("channel: {base: {numerics: {error_estimate: true}}}", solve)))
    assert "0.5 W/m and 0.3 W/m in the pipe loss" in page["Error estimates"]


def test_channel_and_coil_share_a_report_with_their_coefficients(make_run, invented, read_page):
    folder = make_run("channel: {}\ncoil: {sweep: {water.curve: [150/70, 95/70]}}", invented)
    write_coefficients(folder)
    page = read_page(write_report(folder))
    assert "gets 15.00 kW on 150/70" in page["Answers"] and "11.40 kW on 95/70" in page["Answers"]
    assert "150.0 W/m" in page["Answers"]
    assert "Not determined by this study" in page["FEM beside 1-D"]
    assert "An upright unit" in page["Assumptions and limits"]


def test_a_large_sample_gives_ranges_and_a_page_of_sane_size(make_run, invented, read_page):
    study = """
channel:
  base: {pipes: {count: 1}}
  sample: {count: 600, seed: 1, keys: {water.supply_c: {from: 40, to: 140}}}
"""
    folder = make_run(study, invented)
    path = write_report(folder)
    page, losses = read_page(path), sorted(row.case.water.supply_c for row in load_run(folder).rows)
    assert f"600 channels of this sample lose {losses[0]:.1f} to {losses[-1]:.1f} W/m" in page["Answers"]
    assert "9 of 600 cases are pictured" in page["Pictures"] and "500 of 600 cases" in page["Cases"]
    assert path.stat().st_size < 1e6


def test_the_command_pictures_a_wanted_case_and_refuses_an_unknown_one(make_run, invented, read_page, capsys):
    folder = make_run(f"channel: {{sweep: {{water.outdoor_c: {list(range(-10, 10))}}}}}", invented)
    wanted = load_run(folder).rows[1].id
    assert wanted not in read_page(write_report(folder))["Pictures"]
    assert main(["report", str(folder), "--picture", wanted]) == 0
    assert wanted in read_page(folder / "report.html")["Pictures"]
    assert main(["report", str(folder), "--picture", "nonesuch"]) == 2
    assert "no solved case 'nonesuch'" in capsys.readouterr().err


def test_fluxes_and_turns_are_charted_from_the_cases_files(make_run, invented):
    folder = make_run("channel: {base: {collector: {tubes: 2}}}\ncoil: {}", invented)
    channel, coil = load_run(folder).rows
    (channel.folder / "surfaces.csv").write_text(
        "surface,x_m,y_m,length_m,temperature_c,q_w_m2,q_radiative_w_m2,q_convective_w_m2\n"
        + "".join(f"{name},{x},0,1,20,800,600,200\n" for name in ("wall", "tube_1", "tube_2") for x in (0, 1))
    )
    (coil.folder / "turns.csv").write_text(
        "circuit,z_m,water_c,surface_c,shell_c,q_w,inner_film_w_m2k,outer_film_w_m2k\n"
        "heating,0.1,70,80,90,400,7000,900\nhot_water,0.2,5,30,95,200,3000,\n"
    )
    pictures = (
        write_report(folder).read_text(encoding="utf-8").partition("<h2>Pictures")[2].partition("<h2>")[0]
    )
    flux, temperatures, heat, films = (
        re.findall(r">([^<]+)</text>", base64.b64decode(chart).decode())
        for chart in re.findall(r'svg\+xml;base64,([^"]+)', pictures)
    )
    assert {"Duct wall", "Tubes", "Flux, W/m²", "800", "radiation"} <= set(flux)
    assert {"Heat taken, W", "400"} <= set(heat)
    assert {"primary water", "100"} <= set(temperatures) and {"heating, shell side", "6000"} <= set(films)
