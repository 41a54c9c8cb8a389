"""The second promise: what users stored opens whole, and gives the figures that it gave."""

import json
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from heatmain.design import read_coefficients
from heatmain.design.measures.price_file import read_prices
from heatmain.postprocess.records import load_run
from heatmain.postprocess.summary import write_summary
from heatmain.workflow.cli import main
from heatmain.workflow.study import load_study

each_release = pytest.mark.parametrize("commit", ["b8af882", "3f993fa"])

# Columns whose figures were wrong in the release, by commit and table. Each entry needs its reason.
CORRECTED = {
    # The release left out the brine's film, the tube's wall and the brine's pump.
    ("b8af882", "collector"): ("delivered_mwh_m", "electricity_mwh_m", "season_cop"),
}


@pytest.fixture
def run_folder(release, tmp_path):
    return Path(shutil.copytree(release.folder / "run", tmp_path / "run"))


def flat(tree, path=""):
    if not isinstance(tree, dict | list | tuple):
        return {path: tree}
    branches = tree.items() if isinstance(tree, dict) else enumerate(tree)
    return {key: leaf for name, branch in branches for key, leaf in flat(branch, f"{path}/{name}").items()}


def lost(stored, loaded):
    """The stored values that the loaded ones lack or have changed."""
    return dict(flat(stored).items() - flat(loaded).items())


def test_a_command_gives_the_figures_that_it_gave(record, recorded, differences, release, commit, figures):
    today = record.rows_of(record.answer(release.same_figures[figures], release.folder))
    assert differences(recorded(f"recorded/{figures}.csv"), today, CORRECTED.get((commit, figures), ())) == []


def test_a_study_keeps_its_cases_and_their_names(record, recorded, release, study):
    assert (
        record.case_names(release.folder / "studies" / study) == recorded("recorded/case-names.json")[study]
    )


def test_a_file_of_coefficients_opens_whole(recorded, release, coefficients):
    assert lost(recorded(coefficients), read_coefficients(release.folder / coefficients).model_dump()) == {}


@pytest.mark.parametrize("commit", ["3f993fa"])
def test_a_price_file_opens_whole(release):
    stored = YAML(typ="safe").load(release.folder / "prices.yaml")
    assert lost(stored, read_prices(release.folder / "prices.yaml").model_dump()) == {}


@pytest.mark.parametrize("commit", ["3f993fa"])
def test_geojson_is_written_with_the_same_lines_and_properties(
    record, recorded, differences, release, tmp_path
):
    record.answer(
        f"network studies/made-up-town.geojson {record.THIRD} --geojson '{tmp_path}/t.geojson'",
        release.folder,
    )
    then, now = (
        recorded("written/town.geojson"),
        json.loads((tmp_path / "t.geojson").read_text(encoding="utf-8")),
    )
    assert [one["geometry"] for one in now["features"]] == [one["geometry"] for one in then["features"]]
    assert differences(*([one["properties"] for one in layer["features"]] for layer in (then, now))) == []


@each_release
def test_a_run_opens_whole(recorded, release):
    run, manifest = load_run(release.folder / "run"), recorded("run/run.json")
    assert (run.study_text, run.failed()) == (manifest["study"]["text"], [])
    for row, listed in zip(run.rows, manifest["rows"], strict=True):
        stored = json.loads((row.folder / "result.json").read_text(encoding="utf-8"))
        assert lost(listed, {name: getattr(row, name) for name in listed}) == {}
        assert lost(stored["result"], asdict(row.result)) == lost(stored["input"], asdict(row.case)) == {}
        assert (row.status, row.versions) == (stored["status"], stored["versions"])


@each_release
def test_a_stored_input_runs_as_a_study_of_the_same_case(release):
    for row in load_run(release.folder / "run").rows:
        (again,) = load_study(row.folder / "input.yaml").rows
        assert (again.id, again.case) == (row.folder.name, row.case)


@each_release
@pytest.mark.parametrize("kind", ["channel", "coil"])
def test_its_summary_is_written_again_with_the_same_cells(record, recorded, differences, run_folder, kind):
    (run_folder / kind / "summary.csv").unlink()
    write_summary(load_run(run_folder), kind)
    today = record.rows_of((run_folder / kind / "summary.csv").read_text(encoding="utf-8"))
    assert differences(recorded(f"run/{kind}/summary.csv"), today) == []


@pytest.mark.solver
@pytest.mark.parametrize("commit", ["b8af882"])
def test_its_report_has_its_figures_and_pictures(run_folder):
    assert main(["report", str(run_folder), "--picture", "deacbfacb3c6"]) == 0
    page = (run_folder / "report.html").read_text(encoding="utf-8")
    assert all(figure in page for figure in ("72.7", "65.9", "20.3", "14.38"))  # bare, screened, uptake, coil
    assert len(list(run_folder.glob("pictures/deacbfacb3c6-*.png"))) == 2


@pytest.mark.parametrize("commit", ["b8af882"])
def test_it_is_compared_with_a_run_of_today(record, run_folder, make_run, tmp_path):
    make_run(
        load_run(run_folder).study_text,
        lambda case: {"q_pipes_w_m": 80} if hasattr(case, "duct") else {},
        "new",
    )
    rows = record.rows_of(record.answer("compare run new --out both.html", tmp_path))
    old, new = (row for row in rows if row["case"] == "ed48c15aa5e5")
    assert (len(rows), old["match"]) == (16, new["match"])
    assert float(new["q_pipes_w_m_change"]) == pytest.approx(80 - 72.7245, abs=1e-4)
    assert "72.7" in (tmp_path / "both.html").read_text(encoding="utf-8")
