"""A channel job whose loss is a formula, and whose fate the soil's temperature chooses."""

import os
import signal
import time
from dataclasses import MISSING, fields
from pathlib import Path

from heatmain.design.channel.case import Channel
from heatmain.design.channel.result import ChannelResult
from heatmain.design.core.digest import digest
from heatmain.design.core.errors import SolveError
from heatmain.workflow.jobs.channel_mesh import ensure_meshes

DIVERGES_C, CRASHES_C, NAN_C, WAITS_C, SECOND_RANK_FAILS_C, KILLED_ONCE_C, NO_MEMORY_C = range(11, 18)
CONTROL = Path(os.environ["STAND_IN_CONTROL"])


def solve_case(case: Channel, folder, mesh_store, bare_loss_w_m=None):
    with (CONTROL / "solves").open("a") as log:
        log.write(f"{digest(case)} {os.getpid()}\n")
    ensure_meshes(case, mesh_store)
    print("iteration 1")
    (folder / "fields.vtu").write_text("half")
    _meet_fate(case.soil.temperature_c)
    (folder / "fields.vtu").write_text("whole")
    loss = (case.water.supply_c - case.soil.temperature_c) * (0.875 if case.screen else 1)
    if (factor := CONTROL / "code" / "solvers" / "factor.c").exists():  # in a copy of the source
        loss *= float(factor.read_text())
    figures = {field.name: 1 for field in fields(ChannelResult) if field.default is MISSING} | {
        "status": "converged",
        "q_pipes_w_m": float("nan") if case.soil.temperature_c == NAN_C else loss,
        "q_collector_w_m": bare_loss_w_m / 4 if case.needs_bare_loss else 0,
    }
    return ChannelResult(**figures)


def _meet_fate(soil_c):
    if soil_c == DIVERGES_C or "STAND_IN_FAILS" in os.environ:
        raise SolveError("It diverged.")
    if soil_c == CRASHES_C:
        os.kill(os.getpid(), signal.SIGSEGV)
    if soil_c == KILLED_ONCE_C and not (CONTROL / "killed").exists():
        (CONTROL / "killed").touch()
        os.kill(os.getpid(), signal.SIGKILL)
    if soil_c == NO_MEMORY_C:
        raise MemoryError
    if soil_c == WAITS_C:
        (CONTROL / "waiting").write_text(str(os.getpid()))
        deadline = time.monotonic() + 120
        while not (CONTROL / "go").exists() and time.monotonic() < deadline:
            time.sleep(0.05)
    if soil_c == SECOND_RANK_FAILS_C:
        from heatmain.solvers.backend import WORLD

        if WORLD.rank == 1:
            raise SolveError("The second rank failed.")
        WORLD.barrier()
