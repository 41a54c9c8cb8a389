"""The process that imports the solver. On several ranks: `python -m heatmain.workflow.jobs.worker ...`."""

import faulthandler
import io
import json
import shutil
import sys
import traceback
from dataclasses import asdict, is_dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.core.files import write_text
from heatmain.postprocess.stored import MESH_FILE, case_folder, read_result
from heatmain.workflow.jobs.order import Order

OUTCOME_FILE = "outcome.json"


def main(case_id: str, folder: Path, ranks: int) -> None:
    """Leaves the case's files in `folder`, with the outcome: its `result`, or the `message` of a failure."""
    faulthandler.enable()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", line_buffering=True)
    try:
        _solve(Order.load(case_id), folder, ranks)
    except Exception as error:
        traceback.print_exc()
        write_text(folder / OUTCOME_FILE, json.dumps(_failure(error)))
        if ranks > 1:  # the other ranks would wait for this one for ever
            sys.stderr.flush()
            _world().Abort(1)


def case_for(function: Any, order: Order) -> Any:
    """The order's case, as the type that the function takes."""
    return _rebuilt(get_type_hints(function)["case"], order.input)


def _rebuilt(kind: Any, value: Any) -> Any:
    """Dataclasses and tuples from JSON that the plan has checked. pydantic would add 0.1 s to each job."""
    if isinstance(value, dict):
        (dataclass,) = (
            each for each in (kind, *get_args(kind)) if isinstance(each, type) and is_dataclass(each)
        )
        kinds = get_type_hints(dataclass)
        return dataclass(**{name: _rebuilt(kinds[name], part) for name, part in value.items()})
    if isinstance(value, list):
        sequence = next(each for each in (kind, *get_args(kind)) if get_origin(each) is tuple)
        return tuple(_rebuilt(get_args(sequence)[0], part) for part in value)
    return float(value) if isinstance(value, int) and float in (kind, *get_args(kind)) else value


def _solve(order: Order, folder: Path, ranks: int) -> None:
    options = {"bare_loss_w_m": _bare_loss_w_m(order.kind, order.bare_id)} if order.bare_id else {}
    job = import_module(f"heatmain.workflow.jobs.{order.kind}")
    if ranks > 1 and _world().size != ranks:
        raise SolveError(
            f"{ranks} MPI ranks were asked for, but this process is one of {_world().size}. The launcher "
            "doesn't fit the MPI library: use the environment's own mpiexec, or srun --mpi=pmi2."
        )
    result = job.solve_case(case_for(job.solve_case, order), folder, Path(order.mesh_store), **options)
    if ranks == 1 or _world().rank == 0:
        _link(Path(order.meshes[-1]), folder / MESH_FILE)
        write_text(folder / OUTCOME_FILE, _as_json(asdict(result)))


def _bare_loss_w_m(kind: str, bare_id: str) -> float:
    bare = read_result(case_folder(Path(), kind, bare_id))
    if not bare or not bare["result"]:
        raise SolveError(f"It needs the loss of the unscreened case {bare_id}, which failed.")
    return bare["result"]["q_pipes_w_m"]


def _failure(error: Exception) -> dict[str, Any]:
    if isinstance(error, MemoryError):
        return {"message": str(error) or "The solver ran out of memory.", "worth_retrying": True}
    expected = isinstance(error, SolveError | InputError)
    return {"message": str(error) if expected else f"{type(error).__name__}: {error}"}


def _as_json(result: dict[str, Any]) -> str:
    try:
        return json.dumps({"result": result}, allow_nan=False, default=lambda number: number.tolist())
    except ValueError:
        raise SolveError("The solve gave a figure that is not a finite number.") from None


def _link(source: Path, target: Path) -> None:
    try:
        target.hardlink_to(source)
    except OSError:  # a file system without links
        shutil.copyfile(source, target)


def _world() -> Any:
    return import_module("heatmain.solvers.backend").WORLD


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
