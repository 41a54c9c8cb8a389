"""What is left in a run's folder is of this study and this code, whatever happened on the way."""

import os
import shutil

import pytest

pytestmark = pytest.mark.solver  # a run checks that the solver could start

LAYERS = ("design", "geometry", "solvers", "postprocess", "workflow", "heatmain")


def sweep(*soil_c):
    return f"channel: {{sweep: {{soil.temperature_c: {list(soil_c)}}}}}"


def losses(bench):
    return [row["q_pipes_w_m"] for row in bench.summary()]


def rewrite(path, text):
    """As a tool that keeps the dates does."""
    before = path.stat()
    path.write_text(text)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.fixture
def code(bench, checkout):
    """A copy of the source, which the bench then runs. The stand-in's loss is times solvers/factor.c."""
    for layer in LAYERS:
        shutil.copytree(checkout / layer, bench.folder / "code" / layer, symlinks=True)
    (bench.folder / "code" / "solvers" / "factor.c").write_text("1")
    bench.environment["PYTHONPATH"] = bench.environment["PYTHONPATH"].replace(
        f"{os.pathsep}{checkout}", f"{os.pathsep}{bench.folder / 'code'}"
    )
    return bench.folder / "code"


def test_a_solver_edited_during_a_run_leaves_no_result_under_the_old_fingerprint(bench, code, wait_until):
    bench.study("channel: {base: {soil: {temperature_c: 14}, collector: {neutral: true}}}")
    run = bench.start(bench.heatmain("--", "--until", "summary"))
    wait_until((bench.folder / "waiting").exists)
    rewrite(code / "solvers" / "factor.c", "2")
    (bench.folder / "go").touch()
    bench.finish(run, status=1)
    assert "changed during the run" in bench.summary()[0]["message"]

    rewrite(code / "solvers" / "factor.c", "1")
    bench.run("--", "--until", "summary")
    assert (losses(bench), bench.summary()[0]["q_bare_w_m"]) == (["136"], "136")

    rewrite(code / "solvers" / "factor.c", "3")
    bench.run("--", "--until", "summary")
    assert losses(bench) == ["408"]


def test_a_case_is_solved_again_if_an_edit_was_undone_while_it_ran(bench, code, wait_until):
    bench.study(sweep(14))
    run = bench.start(bench.heatmain())
    wait_until((bench.folder / "waiting").exists)
    for text in "21":
        rewrite(code / "solvers" / "factor.c", text)
    (bench.folder / "go").touch()
    bench.finish(run)
    assert (losses(bench), len(bench.solves())) == (["136"], 2)

    table = bench.out / "channel" / "summary.csv"
    rewrite(table, "made by the code of before")
    with (code / "postprocess" / "summary.py").open("a") as source:
        source.write("MENDED = True\n")
    bench.run()
    assert (losses(bench), bench.solves()) == (["136"], [])


def test_a_solved_case_copied_over_a_failed_one_with_an_old_date_reaches_the_table(bench):
    bench.study(sweep(1))
    bench.run()
    (case,) = bench.out.glob("channel/cases/*")
    shutil.move(case, bench.folder / "fetched")
    bench.environment["STAND_IN_FAILS"] = "1"
    bench.run(status=1)
    assert bench.summary()[0]["status"] == "failed"

    shutil.copytree(bench.folder / "fetched", case, dirs_exist_ok=True)
    bench.solves()
    bench.run()
    assert (losses(bench), bench.solves()) == (["149"], [])


def test_a_table_copied_in_from_another_study_is_replaced(bench):
    bench.study(sweep(1))
    bench.run("--", "--until", "summary")
    (case,) = bench.out.glob("channel/cases/*")
    rewrite(bench.out / "channel" / "summary.csv", "q_pipes_w_m\n1\n2\n")
    bench.run("--", "--until", "summary")
    assert losses(bench) == ["149"]

    bench.study(sweep(1, 2))
    assert "Table:" not in bench.run("--", f"channel/cases/{case.name}/result.json")


def test_the_table_follows_the_study_without_hooks(bench):
    bench.study(sweep(1, 2))
    bench.run("--", "--no-hooks")
    bench.study(sweep(2))
    bench.run("--", "--no-hooks")
    assert losses(bench) == ["148"]
    bench.study(sweep(11))
    assert "1 of 1" in bench.run("--", "--no-hooks", status=1)


def test_plain_snakemake_spares_the_report(bench, checkout):
    bench.study(sweep(1))
    bench.out = bench.folder / "results" / "study"
    options = ["--snakefile", checkout / "Snakefile", "--configfile", "study.yaml"]
    bench.snakemake(*options)
    bench.snakemake(*options, "--report")
    assert (bench.out / "report.html").read_text() == "<p>"
    assert "summary.csv" in (bench.out / "snakemake-report.html").read_text(encoding="utf-8")
