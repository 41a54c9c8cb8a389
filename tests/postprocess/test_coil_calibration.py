import math
from collections import Counter
from dataclasses import replace

import pytest

from heatmain.design.coil.layered.conductances import Model, Network
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.rating import calibrated_model, rate, summarise
from heatmain.design.core.coefficients import read_coefficients, shipped
from heatmain.postprocess.calibration import write_coefficients
from heatmain.workflow.study import load_study

STUDY = """
format: 1
coil:
  sample:
    count: 6
    seed: 2
    keys: {shell.inner_diameter_mm: {from: 200, to: 400}, primary.flow_kg_s: {from: 0.1, to: 0.6}}
"""


def test_a_known_film_is_recovered_and_predicts_units_left_out(make_run):
    film = replace(calibrated_model().film, natural=0.34)
    folder = make_run(STUDY, lambda unit: summarise(settle(Network(unit, Model(film)))))
    found = read_coefficients(write_coefficients(folder)).coil
    assert found.values["natural"] == pytest.approx(0.34, rel=0.005)
    assert max(errors.worst for errors in found.errors.values()) < 0.005


def test_the_method_still_gives_the_fem_duties_of_the_shipped_sample(request):
    """As closely as it did when they were left out of its fit."""
    studies = (
        load_study(request.config.rootpath / f"studies/coil-{name}.yaml") for name in ("calibration", "large")
    )
    rated = {case.id: rate(case.case) for study in studies for case in study.cases("coil")}
    section = shipped("coil")
    totals_w = Counter()
    for point in section.points:
        totals_w[point.case] += abs(point.fem)
    for quantity in ("q_heating_w", "q_hot_water_w"):
        points = [point for point in section.points if point.quantity == quantity]
        errors = [
            abs(getattr(rated[point.case], quantity) - point.fem)
            / max(abs(point.fem), totals_w[point.case] / 10)
            for point in points
        ]
        assert len(errors) >= 30
        assert math.hypot(*errors) / math.sqrt(len(errors)) < 1.05 * section.errors[quantity].rms
        held = [
            abs(getattr(found := rated[point.case], quantity) - point.fem)
            <= getattr(found, f"{quantity}_model_error")
            for point in points
        ]
        assert 0.93 < sum(held) / len(held) < 1


def test_a_unit_that_passes_no_heat_is_left_out(make_run):
    idle = dict.fromkeys(("q_heating_w", "q_hot_water_w", "q_tank_w", "k_heating_w_m2k"), 0)
    found = read_coefficients(write_coefficients(make_run("coil: {}", lambda unit: idle)))
    assert found.coil is None
    assert "No coil case" in found.notes[0]
