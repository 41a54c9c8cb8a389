import csv
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]


class Bench:
    """Runs the real workflow in real processes, in a folder with an awkward name."""

    def __init__(self, folder, stand_in):
        self.folder, self.out, self.started = folder, folder / "мій {run}", []
        self.environment = os.environ | {"STAND_IN_CONTROL": str(folder)}
        if stand_in:
            self.environment["PYTHONPATH"] = os.pathsep.join(
                map(str, [Path(__file__).with_name("stand_in"), CHECKOUT])
            )

    def study(self, text):
        (self.folder / "study.yaml").write_text(text, encoding="utf-8")

    def heatmain(self, *options):
        return [sys.executable, "-m", "heatmain.workflow", "run", "study.yaml", "--out", self.out, *options]

    def snakemake(self, *options, status=0):
        return self.finish(self.start([sys.executable, "-m", "snakemake", "--cores", "2", *options]), status)

    def start(self, command):
        process = subprocess.Popen(
            command,
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            start_new_session=True,
        )
        self.started.append(process)
        return process

    def finish(self, process, status=0):
        output = process.communicate(timeout=600)[0]
        assert process.returncode == status, output
        assert "Traceback" not in output, output
        return output

    def run(self, *options, status=0):
        return self.finish(self.start(self.heatmain(*options)), status)

    def summary(self, kind="channel"):
        with (self.out / kind / "summary.csv").open(encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    def solves(self):
        """The stand-in's calls since the last look, as (case, process)."""
        log = self.folder / "solves"
        lines = log.read_text().splitlines() if log.exists() else []
        log.unlink(missing_ok=True)
        return [tuple(line.split()) for line in lines]


def _bench(tmp_path, stand_in):
    folder = tmp_path / "моя тека"
    folder.mkdir()
    bench = Bench(folder, stand_in)
    yield bench
    for process in bench.started:
        if process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, 9)


@pytest.fixture
def bench(tmp_path):
    """With stand-ins for the solver, the calibration and the report."""
    yield from _bench(tmp_path, stand_in=True)


@pytest.fixture
def real_bench(tmp_path):
    yield from _bench(tmp_path, stand_in=False)


@pytest.fixture(scope="module")
def module_bench(tmp_path_factory):
    yield from _bench(tmp_path_factory.mktemp("module"), stand_in=False)


@pytest.fixture
def checkout():
    return CHECKOUT


@pytest.fixture
def through_slurm(tmp_path):
    """A `python -m` command with the Slurm profile, less the executor's pauses, which grow by 10 s a time."""
    (tmp_path / "env").symlink_to(sys.prefix)  # the checkout's path may hold a space
    without_pauses = (
        "import asyncio, runpy, sys, snakemake_executor_plugin_slurm as slurm;"
        "slurm.Executor.sleep = lambda self: asyncio.sleep(0.5);"
        "runpy.run_module(sys.argv.pop(1), run_name='__main__', alter_sys=True)"
    )
    python = [tmp_path / "env" / "bin" / "python", "-c", without_pauses]
    return lambda command: [*python, *command[2:], "--profile", CHECKOUT / "envs" / "slurm"]


@pytest.fixture
def wait_until():
    def wait_until(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, "It never happened."
            time.sleep(0.02)

    return wait_until
