"""The shipped study, its table of FEM results and the shipped coefficients are one chain."""

from pathlib import Path
from statistics import median

import pytest

from heatmain.design import estimate_many
from heatmain.design.core.coefficients import read_coefficients, shipped
from heatmain.design.core.digest import digest
from heatmain.postprocess.calibration.table import read_table
from heatmain.workflow.cli import main
from heatmain.workflow.study import load_study

STUDIES = Path(__file__).parents[2] / "studies"
NO_NEUTRAL_TEMPERATURE = {"f94d0babb25d"}  # docs/calibration.md


def test_the_table_holds_the_cases_of_the_study():
    cases = [row.case for row in load_study(STUDIES / "calibration.yaml").rows]
    asked = {digest(one) for case in cases for one in (case, case.bare())}
    assert {record.id for record in read_table(STUDIES / "calibration.csv")} == asked - NO_NEUTRAL_TEMPERATURE


def test_a_refit_from_textbook_values_gives_the_shipped_file(tmp_path):
    assert not main(["calibrate", str(STUDIES / "calibration.csv"), "--out", str(tmp_path / "refit.json")])
    found, library = read_coefficients(tmp_path / "refit.json").channel, shipped("channel")
    assert all(one.determined for one in found.coefficients.values())
    assert found.values == pytest.approx(library.values, rel=2e-3)
    assert (found.range, found.provenance["tables_sha256"]) == (
        library.range,
        library.provenance["tables_sha256"],
    )
    for quantity, kinds in library.model_errors.items():
        assert found.errors[quantity].rms == pytest.approx(library.errors[quantity].rms, rel=0.01)
        for kind, error in kinds.items():
            assert found.model_errors[quantity][kind].half_width == pytest.approx(error.half_width, rel=0.02)


def test_the_coldest_wall_is_as_near_the_fems_behind_a_wall_screen_as_without():
    """Without its doubled term, the dip behind a screen would be too shallow."""
    chilled = [
        one
        for one in read_table(STUDIES / "calibration.csv")
        if one.case.collector and one.result.t_collector_c < one.result.t_wall_c - 10
    ]
    shares = {True: [], False: []}
    for one, found in zip(chilled, estimate_many([one.case for one in chilled]), strict=True):
        share = (found.t_wall_c - found.t_wall_min_c) / (one.result.t_wall_c - one.result.t_wall_min_c)
        shares[bool(one.case.screen) and one.case.screen.place == "wall"].append(share)
    assert median(shares[True]) == pytest.approx(median(shares[False]), rel=0.1)
