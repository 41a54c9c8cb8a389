"""From a problem to its steady state, or to its time average where it has none.

1. Without buoyancy and with strong mixing there is one solution only. Finding it forgets the starting guess.
2. Buoyancy is switched on, and the mixing is taken away over a few implicit time steps.
3. The steps grow as far as the flow allows. If they grow long and nothing changes, the flow is steady.
   If they stay short, they follow the flow through time until its average stops moving.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats
from heatmain.solvers.numerics.averaging import Averager, Window
from heatmain.solvers.numerics.steering import Controller
from heatmain.solvers.numerics.step_control import LONG_STEP, StepControl
from heatmain.solvers.numerics.stepper import Stepper
from heatmain.solvers.numerics.system import System
from heatmain.solvers.numerics.transfer import transfer
from heatmain.solvers.physics.materials import Regime
from heatmain.solvers.problem import Fields, Problem, Snapshot, Solution

log = logging.getLogger(__name__)

type FlowMeter = Callable[[Snapshot], Sequence[float]]

STIRRED = Regime(mixing=0.05, buoyant=False)
# A flow with several patterns magnifies whatever is left of the guess.
STIRRED_CHANGE = 1e-6
ROUND_OFF_CHANGE = 1e-3  # below this, a change that has stopped falling is the factors' noise
MOST_STIRRED_STEPS = 40
MIXING_LADDER = (0.03, 0.012, 0.005, 0.002, 0.0008)
# A rung is left once the flow is close to rest on it.
RUNG_CHANGE, MOST_STEPS_ON_RUNG = 0.05, 12
STEADY_STEP = 50.0  # free-fall times
STEADY_CHANGE = 5e-4
STEADY_FLOWS, NO_FLOW = 5e-5, 1e-7  # their change in a step: relative, and in watts
TARGET_MISS = 1e-4
MOST_STEPS = 1500
# In multiples of the problem's `drift`. An average is taken once it is calm, or late, once it has levelled.
CALM_SWING = 2
LATE_STEPS, LATE_SWING, LATE_DRIFT = 400, 10, 2.5


def solve(
    problem: Problem, heat_flows: FlowMeter, guess: Fields | None = None, *, close: bool = False
) -> Solution:
    """The steady state, or the time average of a flow that has none.

    `heat_flows` gives what must settle, in W or W/m, the chief one first. A `close` guess is kept.
    Raises SolveError if nothing settles, and MemoryError if the factors don't fit.
    """
    try:
        return _solve(problem, heat_flows, guess, close)
    except MemoryError as error:
        raise MemoryError(
            f"There is not enough memory to solve on a mesh of {len(problem.mesh.cells):,} cells. "
            "Give the job more memory, run fewer cases at once, or lower numerics.mesh_refinement."
        ) from error


def _solve(problem: Problem, heat_flows: FlowMeter, guess: Fields | None, close: bool) -> Solution:
    start = guess or _still(problem)
    system = System(problem, start if close else Fields(start.t_c, 0 * start.velocity_m_s))
    try:
        stepper, steps = Stepper(system), StepControl()
        system.begin_step(STIRRED)
        if not close:
            _stir(stepper)
        if not problem.fluids:
            return Solution(system.snapshot(), None, system.unknowns, stepper.iterations)
        if not close:
            _release(stepper, steps)
        mean, swing = _march(stepper, steps, heat_flows)
        log.info(
            "%d unknowns, %d iterations, %d factorisations",
            system.unknowns,
            stepper.iterations,
            system.factors.count,
        )
        return Solution(mean, swing, system.unknowns, stepper.iterations)
    finally:
        system.factors.destroy()


def solve_in_turn(stages: Sequence[tuple[Problem, FlowMeter]], guess: Fields | None = None) -> Solution:
    """The same problem on finer and finer meshes, each starting from the answer before."""
    solution = solve(*stages[0], guess)
    for (coarse, _), (fine, heat_flows) in pairwise(stages):
        if fine.target:
            found_c = coarse.mesh.surface_mean(solution.state.t_c, *fine.target.surfaces)
            steered = dict.fromkeys(fine.target.surfaces, found_c)
            fine = replace(fine, temperatures_c={**fine.temperatures_c, **steered})
        solution = solve(
            fine, heat_flows, transfer(solution.state.fields, coarse.mesh, fine.mesh), close=True
        )
    return solution


def _still(problem: Problem) -> Fields:
    prescribed = [float(np.mean(value)) for value in problem.temperatures_c.values()]
    return Fields.at_rest(problem.mesh, float(np.mean(prescribed or [0.0])))


def _stir(stepper: Stepper) -> None:
    for _ in range(MOST_STIRRED_STEPS):
        earlier = stepper.change
        # A forced flow must exist before the heat that it carries can be iterated on.
        if not (stepper.advance(STIRRED) or stepper.leap()):
            break
        log.info("stirred, change %.1e", stepper.change)
        if stepper.change < STIRRED_CHANGE or earlier <= stepper.change < ROUND_OFF_CHANGE:
            return
    raise SolveError("The solver found no temperature field even without buoyancy.")


def _release(stepper: Stepper, steps: StepControl) -> None:
    for mixing in MIXING_LADDER:
        for _ in range(MOST_STEPS_ON_RUNG):
            step = steps.step(stepper, mixing)
            log.info("mixing %g, step %.3g, change %.1e", mixing, step, stepper.change)
            if step > LONG_STEP or stepper.change < RUNG_CHANGE:
                break


def _march(stepper: Stepper, steps: StepControl, heat_flows: FlowMeter) -> tuple[Snapshot, float | None]:
    system, averager = stepper.system, Averager()
    target = system.problem.target
    controller = Controller(system, target) if target else None
    window, flows = None, np.zeros(1)
    for count in range(MOST_STEPS):
        step = steps.step(stepper)
        snapshot = system.snapshot()
        earlier, flows = flows, np.array(heat_flows(snapshot))
        miss = target.miss(snapshot) if target else 0.0
        log.info(
            "step %.3g, change %.1e, heat flows %s", step, stepper.change, " ".join(f"{q:.6g}" for q in flows)
        )
        if _at_rest(step, stepper.change, flows, earlier) and abs(miss) < TARGET_MISS:
            return snapshot, None
        # Long steps are on their way to a steady state, and say nothing of the flow's history.
        if step < LONG_STEP and (ended := averager.add(snapshot, flows, step)):
            window = ended
            if _settled(window, system.problem, late=count > LATE_STEPS):
                return window.mean, window.swing
        if controller:
            controller.steer(miss, reprobe=stepper.refreshed)
    state = (
        f": its average still swung by {window.swing:.1%} and drifted by {window.drift:.1%}" if window else ""
    )
    raise SolveError(f"The flow had not settled after {MOST_STEPS} time steps{state}.")


def _at_rest(step: float, change: float, flows: Floats, earlier: Floats) -> bool:
    """A step shorter than STEADY_STEP must change things less in proportion."""
    share = min(1.0, step / STEADY_STEP)
    allowed = STEADY_FLOWS * np.abs(flows).max() + NO_FLOW
    return (
        step >= LONG_STEP
        and change < share * STEADY_CHANGE
        and np.abs(flows - earlier).max() < share * allowed
    )


def _settled(window: Window, problem: Problem, late: bool) -> bool:
    log.info("average: swing %.2e, drift %.2e", window.swing, window.drift)
    if problem.target and abs(problem.target.miss(window.mean)) > problem.drift:
        return False
    swing, drift = (LATE_SWING, LATE_DRIFT) if late else (CALM_SWING, 1)
    return window.swing < swing * problem.drift and window.drift < drift * problem.drift
