"""The length of each time step, in free-fall times: as long as the iteration can solve with ease."""

import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats
from heatmain.solvers.numerics.stepper import Stepper
from heatmain.solvers.physics.materials import Regime

FIRST_STEP, SHORTEST_STEP, LONGEST_STEP = 2.0, 1e-4, 1000.0
LONG_STEP = 10.0  # from here on, steps no longer follow the flow through time
STALLED_STEPS = 20
EASY_ITERATIONS = 7
CUT = 0.4  # of a step that failed
LONGEST_RETRY = 40.0
# The next step is (easy / spent iterations) to this power times the last, within these limits.
GROWTH_POWER, LEAST_GROWTH, MOST_GROWTH = 1.5, 0.7, 3.0
CYCLE_CUT = 0.25  # of long steps that have stalled
# After a failure the steps stay under a ceiling, which lifts faster the longer all goes well.
CEILING_LIFT = 1.12


class StepControl:
    def __init__(self) -> None:
        self._next = FIRST_STEP
        self._ceiling, self._successes = LONGEST_STEP, 0
        self._last_change: Floats | float = 0.0
        self._last_step = FIRST_STEP
        self._longest = LONGEST_STEP
        self._long_changes: list[float] = []

    def step(self, stepper: Stepper, mixing: float = 0.0) -> float:
        """Advance by one step, shortened until it succeeds. Returns its length."""
        system, start = stepper.system, stepper.system.state
        while True:
            step = self._next
            lead = self._last_change * min(1.0, step / self._last_step)
            if stepper.advance(Regime(step * system.time_scale_s, mixing), lead):
                break
            self._next = self._ceiling = min(CUT * step, LONGEST_RETRY)
            self._successes = 0
            if self._next < SHORTEST_STEP:
                raise SolveError("The flow could not be followed even with very short time steps.")
        # Only a flow that is being followed through time goes on as it went.
        self._last_change = system.state - start if step < LONG_STEP and not mixing else 0.0
        self._last_step = step
        self._successes += 1
        if not mixing:
            self._break_cycles(step, stepper.change)
        self._ceiling = min(self._longest, self._ceiling * min(MOST_GROWTH, CEILING_LIFT**self._successes))
        least = LEAST_GROWTH if stepper.refreshed else 1  # old factors are no reason for a shorter step
        growth = float(np.clip((EASY_ITERATIONS / stepper.effort) ** GROWTH_POWER, least, MOST_GROWTH))
        self._next = min(step * growth, self._ceiling)
        return step

    def _break_cycles(self, step: float, change: float) -> None:
        """Long steps can flip between two states for ever. Shorter ones then settle, or give an average."""
        self._long_changes = [*self._long_changes, change] if step >= LONG_STEP else []
        recent, before = self._long_changes[-STALLED_STEPS:], self._long_changes[:-STALLED_STEPS]
        if before and min(recent) > min(before) / 2:
            self._longest, self._long_changes = max(CYCLE_CUT * step, LONG_STEP / 2), []
