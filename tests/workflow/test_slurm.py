"""The Slurm profile against stand-ins for Slurm's commands. test_real_run.py has the real ones."""

import os
import sys

import pytest

from heatmain.workflow.slurm import LOOKS, TAG_FILE

pytestmark = pytest.mark.solver  # a run checks that the solver could start

# sbatch returns when its job has ended. Each job has a file with its id, name and state.
# squeue lists the jobs that have ended too, unless it is told to forget them.
COMMANDS = {
    "sbatch": """
        id=1; until mkdir "$control/id-$id" 2>/dev/null; do id=$((id + 1)); done
        echo "$*" >>"$control/submitted"
        while [ "$1" != --job-name ]; do shift; done; name=$2
        note() { echo "$id $name $1" >"$control/note-$id"; mv "$control/note-$id" "$control/jobs/$id"; }
        cat >"$control/job-$id.sh"
        # Each job starts Snakemake twice. Where no case is solved, once is enough here, and quicker.
        grep -q 'allowed-rules .\\?solve' "$control/job-$id.sh" ||
            sed -i -E "s/--executor .?slurm-jobstep.? //; s/--slurm-jobstep-[a-z-]+//" "$control/job-$id.sh"
        note PENDING
        while [ -e "$control/busy" ]; do sleep 0.1; done
        note RUNNING
        if SLURM_JOB_ID=$id SLURM_JOB_NUM_NODES=1 sh "$control/job-$id.sh" >"$control/job-$id.log" 2>&1
        then note COMPLETED; else note FAILED; fi
        echo "$id"
    """,
    "srun": """
        while [ "${1#-}" != "$1" ]; do [ "$1" = --cpus-per-task ] && shift; shift; done
        exec "$@"
    """,
    "squeue": """
        states='PENDING|RUNNING'
        for word; do case $word in
            --format=*) format=${word#*=};;
            --states=all) [ -e "$control/forget" ] || states=.;;
            --user) echo >>"$control/looks";;
        esac; done
        cat "$control"/jobs/* | grep -E "$states" | while read -r id name state
        do echo "$format" | sed "s/%i/$id/; s/%j/$name/; s/%T/$state/"; done
    """,
    "sacct": """
        [ -e "$control/accounts" ] || exit 1
        case $* in *JobIdRaw*) awk '{print $1 "|" $3}' "$control"/jobs/*;; esac
    """,
    "scontrol": "echo 'MinJobAge = 300 sec'",
    "sinfo": "echo 'local*'",
    "sacctmgr": "",
    "sshare": "",
    "scancel": "",
}


@pytest.fixture
def start(bench, through_slurm, tmp_path):
    (tmp_path / "bin").mkdir()
    for name, text in COMMANDS.items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\ncontrol=$STAND_IN_CONTROL\n{text}\n")
        (tmp_path / "bin" / name).chmod(0o755)
    bench.environment["PATH"] = f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}"
    (bench.folder / "jobs").mkdir()
    (bench.folder / "jobs" / "99").write_text("99 hm00000000_of-another-run RUNNING\n")

    def start(study, *options, command=None, until="summary"):
        bench.study(study)
        return bench.start([*through_slurm(command or bench.heatmain("--")), "--until", until, *options])

    return start


@pytest.fixture
def snakemake(bench, checkout):
    """Called in another folder than the run's."""
    bench.out = bench.folder / "my run"
    study = ["--configfile", "study.yaml", "--config", f"out={bench.out}"]
    return [sys.executable, "-m", "snakemake", "--snakefile", checkout / "Snakefile", *study]


def lines(bench, name):
    return (bench.folder / name).read_text().splitlines() if (bench.folder / name).exists() else []


def test_a_worker_killed_for_memory_is_retried_with_twice_as_much_and_its_group_loses_nothing(bench, start):
    for name in ("accounts", "forget"):  # only sacct knows how the jobs ended
        (bench.folder / name).touch()
    bench.finish(start("channel: {sweep: {soil.temperature_c: [1, 16, 2]}}"))
    assert [row["q_pipes_w_m"] for row in bench.summary()] == ["149", "134", "148"]
    assert len(bench.solves()) == 4
    *_, first, second = (line.split() for line in lines(bench, "submitted"))
    assert int(second[second.index("--mem") + 1]) == 2 * int(first[first.index("--mem") + 1])
    assert "--requeue" in first  # so that a dead node does not use up this second attempt


def test_each_large_case_is_a_job_of_its_own_and_may_run_on_one_task(bench, start):
    study, command = "channel: {sweep: {soil.temperature_c: [1, 2]}}", bench.heatmain("--ranks", "2", "--")
    bench.finish(start(study, "--set-resources", "solve_large:tasks=1", command=command))
    assert [row["status"] for row in bench.summary()] == ["converged"] * 2
    assert len(lines(bench, "submitted")) == 4  # the check, the mesh and the two cases


def test_a_run_ends_when_slurm_has_forgotten_its_jobs(bench, start):
    (bench.folder / "forget").touch()
    bench.environment["HEATMAIN_SLURM_PATIENCE_S"] = "5"
    assert "Slurm has no job of this run" in bench.finish(start("channel: {}"), status=1)


def test_a_run_whose_job_is_pending_is_left_alone(bench, start, snakemake, wait_until):
    (bench.folder / "busy").touch()
    bench.environment["HEATMAIN_SLURM_PATIENCE_S"] = "5"
    run = start("channel: {}", command=snakemake, until="check_machine")
    try:
        wait_until(lambda: lines(bench, "submitted") or run.poll() is not None)
        enough = len(lines(bench, "looks")) + LOOKS + 2
        wait_until(lambda: len(lines(bench, "looks")) > enough or run.poll() is not None)
    finally:
        (bench.folder / "busy").unlink()
    assert "Slurm has no job" not in bench.finish(run)
    assert not (bench.out / TAG_FILE).exists()  # or a later run would wait for a Slurm that is out of reach


def test_a_restart_leaves_the_jobs_of_a_killed_run_to_finish(bench, start, snakemake, wait_until):
    study = "channel: {sweep: {soil.temperature_c: [14]}}"  # its solver waits to be told to go on
    killed = start(study, command=snakemake)
    try:
        wait_until((bench.folder / "waiting").exists)
        killed.kill()
        killed.wait()
        [half_written] = bench.out.glob(".work/solving/**/fields.vtu")
        submitted, enough = lines(bench, "submitted"), len(lines(bench, "looks")) + 2
        restart = start(study, command=snakemake)
        wait_until(lambda: len(lines(bench, "looks")) >= enough or lines(bench, "submitted") != submitted)
        assert half_written.exists()
    finally:
        (bench.folder / "go").touch()
    output = bench.finish(restart)
    assert (lines(bench, "submitted"), len(bench.solves())) == (submitted, 1)
    assert f"To stop them: scancel {len(submitted)}\n" in output
    assert bench.summary()[0]["q_pipes_w_m"] == "136"


def test_a_node_without_a_compiler_is_named_before_any_case_is_submitted(bench, start):
    bench.environment["CC"] = "no-such-cc"
    assert "apt-get install gcc" in bench.finish(start("channel: {}"), status=1)
    assert len(lines(bench, "submitted")) == 1
