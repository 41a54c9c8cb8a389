"""The job of the rule `solve`.

A child process solves, so that even its crash ends in a result.json, and the report can list the case.
"""

import io
import json
import os
import shlex
import shutil
import signal
import sys
from collections.abc import Mapping
from contextlib import suppress
from multiprocessing import get_context
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from heatmain.postprocess.stored import (
    INPUT_FILE,
    LOG_FILE,
    RESULT_FILE,
    case_folder,
    read_result,
    write_result,
)
from heatmain.workflow.jobs import worker
from heatmain.workflow.jobs.code_guard import CodeChanged, unchanged_solver
from heatmain.workflow.jobs.order import ATTEMPTS, PROGRESS_FILE, RECENT_FOLDER, Order
from heatmain.workflow.jobs.scratch import scratch_folder

_WORKER_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


def settle(order: Order, attempt: int, ranks: int, launcher: str) -> int:
    """Give the case its result.json, solved or failed. The status is 1 if another attempt may do better."""
    folder = case_folder(Path(), order.kind, order.id)
    if _restore_recent(order, folder):
        return 0
    with scratch_folder(order.id) as scratch:
        try:
            with unchanged_solver(order):
                outcome = _solve(order, scratch, folder / LOG_FILE, ranks, launcher)
        except CodeChanged as error:
            (folder / LOG_FILE).parent.mkdir(parents=True, exist_ok=True)
            (folder / LOG_FILE).write_text(f"{error}\n", encoding="utf-8")
            outcome = {"message": str(error), "worth_retrying": error.may_be_back}
        if outcome.pop("worth_retrying", False) and attempt < ATTEMPTS:
            print(f"{order.kind} {order.label}: {outcome['message']} It is tried again.", file=sys.stderr)
            return 1
        versions = {**order.code.versions, "mpi_ranks": str(ranks)}
        write_result(scratch, order.kind, order.input, versions, **outcome)
        (scratch / INPUT_FILE).write_text(_as_study(order), encoding="utf-8")
        _publish(scratch, folder)
    _show_progress(order, outcome)
    return 0


def _restore_recent(order: Order, folder: Path) -> bool:
    """Snakemake removes a result before it repeats a job, as it does to all of a group when one job fails."""
    copy = RECENT_FOLDER / order.id
    stored = read_result(copy)
    if not stored or stored["versions"]["solver_source"] != order.code.versions["solver_source"]:
        return False
    if not (folder / INPUT_FILE).exists():
        return False
    for name in (LOG_FILE, RESULT_FILE):
        shutil.copyfile(copy / name, folder / name)
    return True


def _solve(order: Order, scratch: Path, log: Path, ranks: int, launcher: str) -> dict[str, Any]:
    """The `result`, or the `message` of a failure."""
    log.parent.mkdir(parents=True, exist_ok=True)
    # A fork spares the start of a second Python. This process has no threads and no solver yet.
    child = get_context("fork").Process(target=_become_worker, args=(order.id, scratch, log, ranks, launcher))
    child.start()
    status = _wait(child)
    outcome: dict[str, Any] = {}
    with suppress(FileNotFoundError):
        outcome = json.loads((scratch / worker.OUTCOME_FILE).read_text(encoding="utf-8"))
        (scratch / worker.OUTCOME_FILE).unlink()
    if "message" in outcome or (outcome and status == 0):
        return outcome
    return {"message": _crash_message(status, log), "worth_retrying": True}


def _become_worker(case_id: str, scratch: Path, log: Path, ranks: int, launcher: str) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with log.open("wb") as output, Path(os.devnull).open("rb") as nothing:
        for descriptor, file in enumerate((nothing, output, output)):
            os.dup2(file.fileno(), descriptor)
    launch = _launch_command(launcher) if ranks > 1 else []
    # Inside a Slurm step, only srun may see the step's MPI wiring: others would take it for their own.
    if not launch or Path(launch[0]).name != "srun":
        for name in [name for name in os.environ if name.startswith(("PMI", "SLURM_"))]:
            del os.environ[name]
    os.environ.update(_WORKER_ENVIRONMENT)
    if launch:
        python = [sys.executable, "-P", "-m", worker.__name__]
        os.execvp(launch[0], [*launch, "-n", str(ranks), *python, case_id, str(scratch), str(ranks)])
    worker.main(case_id, scratch, ranks)


def _wait(child: BaseProcess) -> int:
    """The child's status. It is stopped if this job is interrupted, or Snakemake is gone."""
    parent = os.getppid()
    try:
        while os.getppid() == parent:
            child.join(0.5)
            if child.exitcode is not None:
                return child.exitcode
        raise KeyboardInterrupt
    finally:
        child.terminate()  # a launcher passes this on to its ranks
        child.join(5)
        child.kill()


def _launch_command(launcher: str) -> list[str]:
    """The launcher beside this Python comes first, as it matches the MPI library installed there."""
    program, *options = shlex.split(launcher)
    return [shutil.which(program, path=str(Path(sys.executable).parent)) or program, *options]


def _crash_message(status: int, log: Path) -> str:
    if status == -signal.SIGKILL:
        return "The solver's process was killed, most likely for want of memory."
    if status < 0:
        return f"The solver's process crashed: {signal.strsignal(-status)}."
    last_line = log.read_text(encoding="utf-8", errors="replace").strip().rpartition("\n")[2]
    return f"The solver's process ended with status {status}. {last_line.strip()[:200]}".strip()


def _publish(scratch: Path, folder: Path) -> None:
    """result.json arrives last, so a folder that has it is whole."""
    for old in folder.iterdir():
        if old.name != LOG_FILE and old.is_file():
            old.unlink()
    solved = (read_result(scratch) or {}).get("result")
    for file in scratch.iterdir():
        if file.name != RESULT_FILE and (solved or file.name == INPUT_FILE):
            file.replace(folder / file.name)
    (copy := RECENT_FOLDER / folder.name).mkdir(parents=True, exist_ok=True)
    for file in (folder / LOG_FILE, scratch / RESULT_FILE):
        shutil.copyfile(file, copy / file.name)
    (scratch / RESULT_FILE).replace(folder / RESULT_FILE)


def _show_progress(order: Order, outcome: Mapping[str, Any]) -> None:
    with PROGRESS_FILE.open("ab", buffering=0) as tally:
        tally.write(b"" if order.solved_before else b".")
        done, total = tally.tell(), order.cases_in_study
    result = outcome.get("result")
    ending = f"{result['status']} in {result['cpu_s']:.1f} s" if result else f"FAILED. {outcome['message']}"
    sys.stderr.write(f"[{done:{len(str(total))}}/{total}] {order.kind} {order.label}: {ending}\n")


def _as_study(order: Order) -> str:
    from ruamel.yaml import YAML  # not before the solver has started

    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style = False
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump({"format": 1, order.kind: {"base": order.input}}, text)
    return f"# The resolved input of case {order.id}. It runs as a study.\n{text.getvalue()}"


def main(case_id: str, attempt: str, ranks: str, launcher: str) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return settle(Order.load(case_id), int(attempt), int(ranks), launcher)
    except KeyboardInterrupt:  # the run says so, once
        return 1
