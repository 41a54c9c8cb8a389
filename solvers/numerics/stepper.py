"""One implicit step: Anderson-accelerated chord iterations, on factors that may be a few steps old."""

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.solvers.numerics.space import summed
from heatmain.solvers.numerics.system import System
from heatmain.solvers.physics.materials import Regime

MOST_ITERATIONS = 12
SHARE_OF_STEP = 0.15  # the error left in a step, against the change that it makes
NEGLIGIBLE = 2e-6
RUNAWAY_GROWTH = 4.0  # of the error, over its least so far
# Factorising costs nearly as much as this many iterations.
ITERATIONS_WORTH_NEW_FACTORS = 9
STALE_STEP_RATIO = 6.0


class Stepper:
    def __init__(self, system: System) -> None:
        self.system = system
        self.iterations = 0  # in all
        self.effort = 0  # the iterations of the last step
        self.change = np.inf  # its relative size
        self.refreshed = False  # whether it had new factors
        self._factored: Regime | None = None
        self._weights = np.zeros(0)

    def advance(self, regime: Regime, lead: Floats | float = 0.0) -> bool:
        """Take the step, starting the search `lead` from the present state; or leave all as it was."""
        system, start = self.system, self.system.state
        system.begin_step(regime)
        self._weights = system.weights()
        self.refreshed = False
        if self._factors_suit(regime) and self._iterate(start, start + lead):
            return True
        system.state = start + lead
        self.refreshed, self._factored = True, regime
        if system.factorise() and self._iterate(start, start + lead):
            return True
        system.state, self._factored = start, None
        return False

    def leap(self) -> bool:
        """One Newton step on the step that has just failed, taken whether or not it gets nearer."""
        system = self.system
        if not system.factorise():
            return False
        correction = system.factors.solve(-system.residual())
        system.state, self.change = system.state + correction, self._size(correction)
        return bool(np.isfinite(self.change))

    def _factors_suit(self, regime: Regime) -> bool:
        old = self._factored
        if old is None or self.effort >= ITERATIONS_WORTH_NEW_FACTORS or old[1:] != regime[1:]:
            return False
        return old.step_s / STALE_STEP_RATIO <= regime.step_s <= old.step_s * STALE_STEP_RATIO

    def _iterate(self, start: Floats, state: Floats) -> bool:
        system = self.system
        targets, errors = np.empty((2, MOST_ITERATIONS, len(state)))
        products, least = np.empty((MOST_ITERATIONS, MOST_ITERATIONS)), np.inf  # of each pair of errors
        for self.effort in range(1, MOST_ITERATIONS + 1):
            self.iterations += 1
            count, last = self.effort, self.effort - 1
            system.state = state
            with np.errstate(all="ignore"):  # a step that runs away is caught below
                correction = system.factors.solve(-system.residual())
                np.multiply(self._weights, correction, out=errors[last])
                products[last, :count] = products[:count, last] = summed(errors[:count] @ errors[last])
            error = float(np.sqrt(products[last, last]))
            if not error < max(RUNAWAY_GROWTH * least, NEGLIGIBLE):
                return False
            least = min(least, error)
            np.add(state, correction, out=targets[last])
            earlier = state
            state, remainder = _extrapolate(targets[:count], products[:count, :count])
            self.change = self._size(state - start)
            if max(self._size(state - earlier), remainder) < max(SHARE_OF_STEP * self.change, NEGLIGIBLE):
                system.state = state
                return True
        return False

    def _size(self, change: Floats) -> float:
        weighted = self._weights * change
        return float(np.sqrt(summed(np.array([weighted @ weighted]))[0]))


def _extrapolate(targets: Floats, gram: Floats) -> tuple[Floats, float]:
    """The mix of earlier iterates whose error is least, and that error (Anderson, 1965)."""
    differences = np.diff(np.eye(len(gram)), axis=0)
    shares = np.linalg.lstsq(differences @ gram @ differences.T, differences @ gram[-1], rcond=1e-12)[0]
    mix = np.eye(len(gram))[-1] - shares @ differences
    return mix @ targets, float(np.sqrt(abs(mix @ gram @ mix)))
