"""What the page, the pictures and a comparison say of open screens and frost."""

import numpy as np
import pytest
import pyvista as pv
from matplotlib.figure import Figure

from heatmain.design.core.shapes import Box
from heatmain.postprocess.comparison.compare import compare_runs, input_rows, sentences
from heatmain.postprocess.pictures.streamlines import passing_streamlines
from heatmain.postprocess.records import load_run
from heatmain.postprocess.report.channel_gallery import PARTS, _draw_flux
from heatmain.postprocess.report.page import write_report
from heatmain.postprocess.summary import summary_rows


@pytest.fixture
def leaky(invented):
    """Openings halve a screen's saving, and frost's face is a kelvin warmer for each millimetre."""

    def solve(case):
        figures = invented(case)
        if case.screen and case.screen.openings_mm:
            figures["q_pipes_w_m"] += 0.1 * case.water.supply_c
            figures["air_through_screen_m3_h_m"] = 12
        if case.collector and case.collector.frost_mm:
            figures["t_frost_c"] = figures["t_collector_c"] + case.collector.frost_mm
        return figures

    return solve


def test_open_screens_are_named_and_answered_apart_from_sealed_ones(make_run, leaky, read_page):
    folder = make_run("channel: {sweep: {screen.openings_mm.bottom: [0, 20, all]}}", leaky)
    page = read_page(write_report(folder))
    sealed, opened = page["Answers"].split("Open screen.")
    assert "saves 20.0 %" in sealed and "saves less than a sealed one" in sealed and "10.0 %" not in sealed
    assert "(20 mm open at the bottom)" in opened and "Over all 2 cases an open screen saves 10.0 %" in opened
    assert "12.0 m³/(h m)" in opened and "saves less" not in opened
    assert "Bottom opening, mm" in page["Cases"]
    assert list(summary_rows(load_run(folder), "channel")[0])[-5:-3] == [
        "t_between_screens_c",
        "t_casing_supply_top_c",
    ]


def test_a_sample_gives_each_its_own_range(make_run, leaky, read_page):
    study = "channel: {sample: {count: 6, keys: {screen.openings_mm.top: [0, 5], pipes.dn: [100, 200]}}}"
    answers = read_page(write_report(make_run(study, leaky)))["Answers"]
    assert "a sealed screen saves 20.0 %" in answers and "an open screen saves 10.0 %" in answers
    assert "with an open screen 2 10.0 10.0 10.0" in answers


def test_a_sealed_variant_starts_the_line_against_an_opening(make_run, leaky, read_page):
    study = "channel: {variants: {a: {screen: {}}, b: {screen.openings_mm.top: 5}}}"
    assert "Pipe loss against top opening" in read_page(write_report(make_run(study, leaky)))["Charts"]


def test_clean_tubes_get_advice_and_frost_that_would_melt_a_warning(make_run, leaky, read_page):
    study = """
    channel:
      base: {screen: {gap_mm: 60}, collector: {positions_mm: [[0, 270]]}, duct: {height_mm: 600}}
      sweep: {collector.frost_mm: [0, 2, 10], collector.temperature_c: [-5, -30]}
    """
    page = read_page(write_report(make_run(study, leaky)))
    assert "Frosted tubes in 2 cases" in page["Warnings"] and "sweep collector.frost_mm" in page["Warnings"]
    assert "Frost that would melt in 1 case" in page["Warnings"] and "face 5.0 °C" in page["Warnings"]


def test_neutral_uptakes_are_not_interpolated_between_clean_and_frosted_tubes(make_run, leaky, read_page):
    study = """
    channel:
      base: {screen: {}}
      sweep: {collector.frost_mm: [0, 5], collector.uptake_share: [0.1, 1]}
    """
    text = read_page(write_report(make_run(study, leaky)))["Collector"]
    assert "Behind a sealed screen it is 80 %" in text and "Under frost behind a sealed screen it is" in text
    assert "6 × 25 mm under 5 mm of frost" in text


def test_compare_matches_a_closed_side_with_a_sealed_screen_and_names_an_opening(make_run, leaky):
    swept = make_run("channel: {sweep: {screen.openings_mm.top: [0, 20]}}", leaky, "swept")
    sealed = make_run("channel: {base: {screen: {gap_mm: 9}}}", leaky, "sealed")
    opened = make_run("channel: {base: {screen: {gap_mm: 9, openings_mm: {top: all}}}}", leaky, "open")
    assert "the pipe loss stays the same" in next(sentences(compare_runs([swept, sealed])))
    both = compare_runs([sealed, opened])
    assert [(row["Input"], row["In open"]) for row in input_rows(both)] == [
        ("channel: screen.openings_mm.top", "all")
    ]
    assert "efficiency changes by −10.00 points" in next(sentences(both))


def test_a_flux_line_keeps_its_place_and_breaks_at_an_opening():
    """The top of a box of 2 by 1 m, which is the stretch from 3 to 5 m of the 6 m round it."""
    x_m = np.array([0.8, 0.4, -0.4, -0.8])
    surface = {"x_m": x_m, "y_m": np.full(4, 0.5), "length_m": np.full(4, 0.4)} | dict.fromkeys(PARTS, x_m)
    line, *_ = _draw_flux(Figure().subplots(), Box(0, 0, 1, 0.5), surface, 0)
    assert 6 * line.get_xdata() == pytest.approx([3.2, 3.6, np.nan, 4.4, 4.8], abs=1e-4, nan_ok=True)


def test_streamlines_part_the_passing_air_into_equal_flows():
    """With a speed of y to the right, the flow below y is y²/2."""
    fluid = pv.Plane(center=(0.5, 0.5, 0), i_resolution=20, j_resolution=40).triangulate()
    fluid.point_data["velocity_m_s"] = fluid.points[:, 1:2] * [1, 0, 0]
    regions = np.where(fluid.cell_centers().points[:, 0] < 0.5, 5, 6)
    heights = np.unique(passing_streamlines(fluid, regions).points[:, 1].round(2))
    assert heights == pytest.approx(np.sqrt([1 / 8, 3 / 8, 5 / 8, 7 / 8]), abs=0.01)
    assert passing_streamlines(fluid, 0 * regions) is None
