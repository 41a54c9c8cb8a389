"""Least squares for positive coefficients, with intervals, and a test of what the data can determine."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import t as student

from heatmain.design.core.units import Floats, Indices

CONFIDENCE = 0.95
WIDEST_INTERVAL = 1.5  # a coefficient known less well than to within this factor is not determined
FEWEST_GROUPS = 10
FARTHEST_MOVE = 10.0
_STEP = 1e-3
_PART_STEPS = 3

type Residuals = Callable[[Floats], Floats]
"""From trial coefficients, (trials, coefficients), to misfits over their expected scatter, (trials, rows)."""


@dataclass(frozen=True)
class Fit:
    values: dict[str, float]  # the fallback where not determined
    intervals: dict[str, tuple[float, float]]
    undetermined: dict[str, str]  # name: why


def approach(residuals: Residuals, start: Mapping[str, float], groups: Indices) -> dict[str, float]:
    """A first fit of all coefficients from afar, for `fit` to start from."""
    logs = np.log(list(start.values()))
    found, _ = _solve(residuals, logs, list(range(len(logs))), groups)
    return dict(zip(start, np.exp(found).tolist(), strict=True))


def fit(
    residuals: Residuals,
    fallback: Mapping[str, float],
    groups: Indices,
    start: Mapping[str, float] | None = None,
) -> Fit:
    """Fit the coefficients that the rows determine, and hold the others at their fallback.

    Rows of one group (a geometry) share their model error, so they count as one in the intervals.
    """
    names, held = list(fallback), np.log(list(fallback.values()))
    near = np.log([(start or fallback)[name] for name in names])
    slopes, misfits = _jacobian(residuals, near, list(range(len(names)))), residuals(np.exp(near)[None])[0]
    free = [index for index in range(len(names)) if np.abs(slopes[:, index]).max() > 1e-6]
    undetermined = {name: "no case depends on it" for index, name in enumerate(names) if index not in free}
    while True:
        free = _separable(slopes, misfits, free, groups)
        first = np.where(np.isin(range(len(names)), free), near, held)
        logs, widths = _solve(residuals, first, free, groups)
        stuck = np.abs(logs - first)[free] > 0.99 * np.log(FARTHEST_MOVE)
        widths[stuck] = np.inf
        if not free or widths.max() <= np.log(WIDEST_INTERVAL):
            break
        del free[int(widths.argmax())]
    vague = f"the cases don't fix it to within a factor of {WIDEST_INTERVAL:g}"
    return Fit(
        values=dict(zip(names, np.exp(logs).tolist(), strict=True)),
        intervals={
            names[index]: (float(np.exp(logs[index] - width)), float(np.exp(logs[index] + width)))
            for index, width in zip(free, widths, strict=True)
        },
        undetermined={
            name: undetermined.get(name, vague) for index, name in enumerate(names) if index not in free
        },
    )


def refit_on_parts(residuals: Residuals, whole: Fit, parts: Sequence[Any]) -> list[dict[str, float]]:
    """The fit on each of these sets of rows. Each must be so large that its fit lies close to the whole's.

    One Jacobian then serves the Gauss-Newton steps of them all.
    """
    free = [index for index, name in enumerate(whole.values) if name in whole.intervals]
    logs = np.tile(np.log(list(whole.values.values())), (len(parts), 1))
    slopes = _jacobian(residuals, logs[0], free)
    for _ in range(_PART_STEPS):
        for own, rows, misfits in zip(logs, parts, residuals(np.exp(logs)), strict=True):
            own[free] -= np.linalg.lstsq(slopes[rows], misfits[rows])[0]
    return [dict(zip(whole.values, np.exp(own).tolist(), strict=True)) for own in logs]


def _separable(slopes: Floats, misfits: Floats, free: Sequence[int], groups: Indices) -> list[int]:
    """Drop the vaguest coefficient until the rest can be told apart. A linear model spares a fit for each."""
    kept = list(free)
    while kept:
        left = misfits - slopes[:, kept] @ np.linalg.lstsq(slopes[:, kept], misfits)[0]
        widths = _half_widths(slopes[:, kept], left, groups)
        if widths.max() <= np.log(WIDEST_INTERVAL):
            break
        del kept[int(widths.argmax())]
    return kept


def _solve(residuals: Residuals, start: Floats, free: list[int], groups: Indices) -> tuple[Floats, Floats]:
    if not free:
        return start, np.zeros(0)

    def placed(moves: Floats) -> Floats:
        logs = start.copy()
        logs[free] += moves
        return logs

    solution = least_squares(
        lambda moves: residuals(np.exp(placed(moves))[None])[0],
        np.zeros(len(free)),
        jac=lambda moves: _jacobian(residuals, placed(moves), free),
        bounds=(-np.log(FARTHEST_MOVE), np.log(FARTHEST_MOVE)),
        ftol=3e-4,
        xtol=1e-4,
    )
    if not solution.success:
        return start, np.full(len(free), np.inf)
    return placed(solution.x), _half_widths(solution.jac, solution.fun, groups)


def _jacobian(residuals: Residuals, logs: Floats, free: list[int]) -> Floats:
    steps = _STEP * np.eye(len(logs))[free]
    here, *above = residuals(np.exp(logs + np.vstack([0 * logs, steps])))
    return ((np.array(above) - here) / _STEP).T


def _half_widths(slopes: Floats, misfits: Floats, groups: Indices) -> Floats:
    """Half the confidence interval of each coefficient's logarithm."""
    rows, count = slopes.shape
    members = [np.flatnonzero(groups == label) for label in np.unique(groups)]
    information = slopes.T @ slopes
    information += 1e-12 * (1 + information.trace()) * np.eye(count)
    # A narrow study is fitted more closely than the method is right, so the scatter has a floor.
    variance = np.linalg.inv(information).diagonal() * max(
        1.0, float(misfits @ misfits) / max(1, rows - count)
    )
    if len(members) < FEWEST_GROUPS:
        # Too few geometries to measure how alike their rows are: take them to be wholly alike.
        return student.ppf((1 + CONFIDENCE) / 2, np.inf) * np.sqrt(variance * rows / len(members))
    # The jackknife: how far each geometry's absence would move the fit.
    moves = [
        np.linalg.solve(information - slopes[m].T @ slopes[m], slopes[m].T @ misfits[m]) for m in members
    ]
    jackknife = np.square(moves).sum(axis=0) * (1 - 1 / len(members))
    return student.ppf((1 + CONFIDENCE) / 2, len(members) - 1) * np.sqrt(np.maximum(variance, jackknife))
