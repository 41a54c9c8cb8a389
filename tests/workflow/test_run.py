"""The workflow with a stand-in solver: see stand_in/job.py for what each soil temperature does."""

import json
import os
import re
import shutil
import signal
import sys

import psutil
import pytest

from heatmain.workflow.study import load_study

pytestmark = pytest.mark.solver  # a run checks that the solver could start


def sweep(*soil_c):
    return f"channel: {{sweep: {{soil.temperature_c: {list(soil_c)}}}}}"


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_run_gives_the_rows_asked_for_and_solves_their_partners(bench):
    bench.study("""
        channel:
          base: {soil: {temperature_c: 10}}
          variants:
            "=1+1": {screen: {}}
            ../x: {screen: {}, collector: {neutral: true}}
    """)
    output = bench.run("--cores", "1")
    screen, collector = bench.summary()
    assert (screen["variant"], screen["screen_efficiency"], screen["q_bare_w_m"]) == ("'=1+1", "0.125", "140")
    assert (collector["screen_efficiency"], collector["loss_change"]) == ("", "-0.125")
    assert collector["q_collector_w_m"] == "35"
    assert len(bench.solves()) == 3
    assert "[3/3]" in output
    assert output.endswith(f"Report: {bench.out / 'report.html'}\n")

    folder = bench.out / "channel" / "cases" / collector["case"]
    assert load_study(folder / "input.yaml").rows[0].id == collector["case"]
    assert (folder / "log.txt").read_text() == "iteration 1\n"
    assert (folder / "mesh.msh").read_text() == "mesh"
    stored = json.loads((folder / "result.json").read_text())
    assert stored["input"]["pipes"]["steel_od_mm"] == 219
    assert {"heatmain", "python", "gmsh", "solver_source"} <= stored["versions"].keys()
    assert "max_rss" in (bench.out / "channel" / "benchmarks" / f"{collector['case']}.tsv").read_text()


def test_only_what_is_new_missing_or_outdated_is_solved(bench):
    bench.study(sweep(1, 2, 3))
    bench.run()
    first, second, third = (bench.out / "channel" / "cases" / row["case"] for row in bench.summary())
    written = (bench.out / "report.html").stat().st_mtime_ns
    bench.solves()

    assert "Report:" in bench.run()
    assert (bench.solves(), (bench.out / "report.html").stat().st_mtime_ns) == ([], written)

    shutil.rmtree(first)
    stored = json.loads((second / "result.json").read_text())
    stored["versions"]["solver_source"] = "another"
    (second / "result.json").write_text(json.dumps(stored))
    bench.study(sweep(1, 2, 3, 4))
    bench.run()
    assert sorted(case for case, _ in bench.solves()) == sorted(
        [first.name, second.name, bench.summary()[3]["case"]]
    )

    shutil.rmtree(bench.out / "channel" / "meshes")
    bench.study(sweep(3))
    bench.run()
    assert (bench.solves(), [row["case"] for row in bench.summary()]) == ([], [third.name])

    bench.run("--", "--forceall")
    assert [case for case, _ in bench.solves()] == [third.name]


def test_an_outdated_bare_case_and_the_case_that_needs_it_are_both_solved_again(bench):
    bench.study("channel: {base: {collector: {neutral: true}}}")
    bench.run()
    first = sorted(case for case, _ in bench.solves())
    for path in bench.out.glob("channel/cases/*/result.json"):
        path.write_text(path.read_text().replace('"solver_source": "', '"solver_source": "old'))
    bench.run()
    assert (sorted(case for case, _ in bench.solves()), len(first)) == (first, 2)

    for age, path in enumerate(sorted(bench.out.glob("channel/*/**/*.*"), reverse=True)):  # as in a copy
        os.utime(path, (1e9 + age, 1e9 + age))
    assert "rule solve" not in bench.run("--", "--dry-run")


def test_a_single_case_is_a_target_and_snakemake_can_tell_of_the_run(bench):
    bench.study(sweep(1, 2))
    first, second = (row.id for row in load_study(bench.folder / "study.yaml").rows)
    assert "1 of the study's 2 cases" in bench.run("--", f"channel/cases/{first}/result.json")
    assert [case for case, _ in bench.solves()] == [first]

    files = {line.split("\t")[0]: line.split("\t")[-1] for line in bench.run("--", "--summary").splitlines()}
    plans = [files[f"channel/cases/{case}/result.json"] for case in (first, second)]
    assert plans == ["no update", "update pending"]

    bench.run()
    bench.run("--", "--report")
    assert (bench.out / "report.html").read_text() == "<p>"
    assert "summary.csv" in (bench.out / "snakemake-report.html").read_text(encoding="utf-8")


def test_the_readme_shows_the_rule_graph_and_lint_misses_only_conda(bench, checkout):
    bench.study(sweep(1))
    graph = bench.run("--", "--rulegraph")
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph) if names[b] != "all"}
    drawn = re.findall(r"(\w+) --> (\w+)", (checkout / "README.md").read_text(encoding="utf-8"))
    assert edges == set(drawn)

    # All jobs run in the environment that Snakemake itself runs in.
    advice = set(re.findall(r"^ +\* (.+):$", bench.run("--", "--lint", status=1), re.MULTILINE))
    assert advice == {"Specify a conda environment or container for each rule."}


def test_a_case_that_runs_out_of_memory_is_tried_again_with_more(bench):
    bench.study(sweep(16, 17))
    output = bench.run("--", "--until", "summary", status=1)
    killed_once, never_fits = bench.summary()
    assert (killed_once["q_pipes_w_m"], never_fits["message"]) == ("134", "The solver ran out of memory.")
    asked_mb = sorted({int(found) for found in re.findall(r"\bmem_mb=(\d+)", output)})
    assert (len(bench.solves()), asked_mb[-1]) == (4, 2 * asked_mb[-2])


def test_failures_and_crashes_stop_nothing_else(bench):
    bench.study("""
        channel:
          variants:
            bare: {sweep: {soil.temperature_c: [11, 12, 13, 1]}}
            neutral: {soil: {temperature_c: 11}, collector: {neutral: true}}
    """)
    output = bench.run("--cores", "1", status=1)
    rows = bench.summary()
    assert [row["status"] for row in rows] == ["failed", "failed", "failed", "converged", "failed"]
    assert [row["q_pipes_w_m"] for row in rows] == ["", "", "", "149", ""]
    for row, words in zip(rows, ["diverged", "crashed", "not a finite", "", "unscreened case"], strict=True):
        assert words in row["message"]
    assert "4 of 5 cases have no result" in output
    assert (bench.out / "report.html").exists()


@pytest.mark.parametrize(
    ("kill", "number"), [(os.killpg, signal.SIGKILL), (os.kill, signal.SIGKILL), (os.kill, signal.SIGTERM)]
)
def test_a_killed_run_leaves_nothing_behind_and_is_finished_by_the_next(bench, wait_until, kill, number):
    bench.study(sweep(1, 14))
    process = bench.start(bench.heatmain("--cores", "2"))
    waiting = bench.folder / "waiting"
    wait_until(
        lambda: waiting.exists() and waiting.read_text() and any(bench.out.glob("*/cases/*/result.json"))
    )
    kill(process.pid, number)
    assert process.wait(timeout=60) != 0
    wait_until(lambda: is_gone(int(waiting.read_text())))
    assert [path.read_text() for path in bench.out.glob("channel/cases/*/fields.vtu")] == ["whole"]
    assert not (bench.out / "channel" / "summary.csv").exists()

    bench.solves()
    (bench.folder / "go").touch()
    bench.run()
    assert len(bench.solves()) == 1
    assert [row["q_pipes_w_m"] for row in bench.summary()] == ["149", "136"]


def test_a_second_run_waits_its_turn_and_solves_nothing_twice(bench, wait_until):
    bench.study(sweep(14, 1))
    first = bench.start(bench.heatmain("--cores", "2"))
    wait_until(lambda: len(list(bench.out.glob("channel/cases/*/result.json"))) == 1)
    second = bench.start(bench.heatmain())
    assert "waiting for it to end" in second.stdout.readline()
    (bench.folder / "go").touch()
    assert bench.finish(first).splitlines()[-6:] == bench.finish(second).splitlines()[-6:]
    assert len(bench.solves()) == 2


def test_snakemake_itself_reads_a_study_by_our_rules(bench, checkout):
    snakemake = [
        sys.executable,
        "-m",
        "snakemake",
        "-s",
        checkout / "Snakefile",
        "--configfile",
        "study.yaml",
        "-c1",
    ]
    bench.out = bench.folder / "results" / "study"
    bench.study("channel: {sweep: {soil.temperature_c: [010, 11]}}")
    bench.finish(bench.start([*snakemake, "--dry-run"]))
    assert not (bench.out / "run.json").exists()
    bench.finish(bench.start(snakemake), status=1)
    assert [row["q_pipes_w_m"] for row in bench.summary()] == ["140", ""]

    bench.study("channel: {base: {pipes: {dn: 50, dn: 80}}}")
    assert "given twice" in bench.finish(bench.start(snakemake), status=2)


def test_a_failing_rank_ends_its_case(bench):
    bench.study(sweep(15, 1))
    bench.run("--cores", "2", "--ranks", "2", status=1)
    assert [row["message"] for row in bench.summary()] == ["The second rank failed.", ""]


def test_a_launcher_that_starts_lone_processes_is_caught(bench):
    launcher = bench.folder / "lone"
    launcher.write_text('#!/bin/sh\nshift 2\nexec "$@"\n')
    launcher.chmod(0o755)
    bench.environment["PATH"] += os.pathsep + str(bench.folder)
    bench.study(sweep(1))
    bench.run("--cores", "2", "--ranks", "2", "--", "--set-resources", "solve_large:mpi=lone", status=1)
    assert "2 MPI ranks were asked for, but this process is one of 1" in bench.summary()[0]["message"]


def test_a_missing_compiler_is_named_before_anything_is_solved(bench):
    bench.study(sweep(1))
    bench.environment["CC"] = "no-such-cc"
    output = bench.run(status=1)
    assert "no-such-cc" in output
    assert "apt-get install gcc" in output
    assert bench.solves() == []
