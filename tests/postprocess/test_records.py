import pytest

from heatmain.design.core.errors import InputError
from heatmain.postprocess.records import load_run

STUDY = "channel: {sweep: {screen.gap_mm: [8, 20]}}\ncoil: {}"


def solve(case):
    if not hasattr(case, "screen"):
        return {"q_heating_w": 20e3}
    return (
        "It diverged."
        if case.screen and case.screen.gap_mm == 20
        else {"q_pipes_w_m": 75 if case.screen else 100}
    )


def test_a_run_reads_back_with_its_partners_and_failures(make_run):
    run = load_run(make_run(STUDY, solve))
    good, bad = run.cases("channel")
    assert (good.case.screen.gap_mm, good.screen_efficiency) == (8, 0.25)
    assert (bad.status, bad.message, bad.screen_efficiency) == ("failed", "It diverged.", None)
    assert [one.id for one in run.solved("channel")] == [good.id, good.bare.id]
    assert [one.id for one in run.failed()] == [bad.id]
    assert run.cases("coil")[0].result.q_heating_w == 20e3


def test_a_result_cut_short_is_no_result(make_run):
    folder = make_run(STUDY, solve)
    path = load_run(folder).rows[0].folder / "result.json"
    path.write_text(path.read_text()[:200])
    assert load_run(folder).rows[0].status == "pending"


def test_a_newer_format_and_a_strange_folder_are_refused(make_run, tmp_path):
    manifest = make_run(STUDY, solve) / "run.json"
    manifest.write_text(manifest.read_text().replace('"format": 1', '"format": 2', 1))
    with pytest.raises(InputError, match="newer heatmain"):
        load_run(manifest.parent)
    with pytest.raises(InputError, match="not a run's folder"):
        load_run(tmp_path)
