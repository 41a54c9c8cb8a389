"""From the shell to the end of a solving job's first step: python benchmarks/job_start.py

The forms are compiled and the mesh is made beforehand. Run it on an idle machine, or go by the CPU time.
"""

import compileall
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from fresh_process import BENCHMARKS

from heatmain.postprocess.stored import LOG_FILE
from heatmain.workflow.jobs.order import RECENT_FOLDER

AIM_S, REPEATS = 0.7, 5


def time_start(run: Path, case: Path) -> tuple[float, float]:
    """Seconds by the clock, and CPU seconds."""
    shutil.rmtree(run / RECENT_FOLDER, ignore_errors=True)
    log = case / LOG_FILE
    log.write_bytes(b"")
    command = [sys.executable, "-P", "-m", "heatmain.workflow.jobs", ".", "solve", case.name, "1", "1", "-"]
    started_s = time.perf_counter()
    job = psutil.Popen(command, cwd=run)
    while b"stirred" not in log.read_bytes():
        if job.poll() is not None:
            raise SystemExit(f"The job ended without a step:\n{log.read_text(encoding='utf-8')}")
        time.sleep(0.005)
    clock_s = time.perf_counter() - started_s
    cpu_s = sum(sum(process.cpu_times()[:2]) for process in (job, *job.children()))
    job.terminate()
    job.wait()
    return clock_s, cpu_s


def main() -> int:
    for layer in ("design", "geometry", "solvers", "postprocess", "workflow"):
        compileall.compile_dir(BENCHMARKS.parent / layer, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        study, run = Path(scratch, "study.yaml"), Path(scratch, "run")
        study.write_text("format: 1\nchannel:\n  base: {}\n", encoding="utf-8")
        command = [sys.executable, "-m", "heatmain.workflow", "run", str(study), "--out", str(run)]
        subprocess.run([*command, "--", "--until", "solve"], check=True, capture_output=True)
        (case,) = run.glob("channel/cases/*")
        clock_s, cpu_s = np.median([time_start(run, case) for _ in range(REPEATS)], axis=0)
    print(
        f"{clock_s:.2f} s by the clock and {cpu_s:.2f} CPU s, the medians of {REPEATS}. The aim is {AIM_S} s."
    )
    return int(min(clock_s, cpu_s) >= AIM_S)


if __name__ == "__main__":
    raise SystemExit(main())
