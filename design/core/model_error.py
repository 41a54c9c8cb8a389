"""The error of a 1-D estimate against the FEM: the half-width that held 95 % of unseen cases of its kind."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from heatmain.design.core.coefficients import Calibration, ModelError, Subject, is_outside, shipped
from heatmain.design.core.units import Floats

SUFFIX = "_model_error"  # of the column or attribute that holds a figure's error
MEANING = (
    "A model error is the ± that held 95 % of the FEM's cases of that kind, among cases left out of the fit. "
    "It grows outside the calibrated range. It leaves out errors in your inputs, and those of the FEM itself."
)
COVERAGE = 0.95
FEWEST_GEOMETRIES = 10  # with fewer, a study says too little about any other
UNSEEN_KIND_FACTOR = 2.0
GROWTH_PER_DISTANCE = 3.0
FARTHEST_DISTANCE = 2.0
_STUDENT_SERIES = (1.96, 2.37, 2.82, 2.56, 3.0)  # t(0.975, n) in powers of 1/n, to 2 %; SciPy is slow to load


def half_width(errors: Sequence[float]) -> float:
    """The half-width that holds a further error of the same population with a chance of 95 %.

    It is the larger of two bounds. The ceil(0.95 (n + 1))-th smallest of the n sizes assumes no distribution,
    and Student's t times the rms error is the steadier in a small sample. Below 19 errors the first is only
    their largest, and the chance may be 93 %.
    """
    sizes, count = np.sort(np.abs(errors)), len(errors)
    ranked = sizes[min(count, math.ceil(COVERAGE * (count + 1))) - 1]
    student = sum(term / count**power for power, term in enumerate(_STUDENT_SERIES))
    return float(max(ranked, student * np.sqrt(np.mean(sizes**2))))


def by_kind(errors: Iterable[tuple[str, str, float]]) -> dict[str, ModelError]:
    """From the kind, the geometry and the scaled error of each unseen case."""
    found: dict[str, list[tuple[str, float]]] = defaultdict(list)
    for kind, geometry, error in errors:
        found[kind].append((geometry, error))
    return {
        kind: ModelError(
            half_width=float(f"{half_width([error for _, error in rows]):.3g}"),
            cases=len(rows),
            geometries=len({geometry for geometry, _ in rows}),
        )
        for kind, rows in sorted(found.items())
    }


def model_error(
    calibration: Calibration,
    subject: Subject,
    quantity: str,
    *,
    kind: str,
    scale: Any,
    features: Mapping[str, Any],
) -> Any:
    """The half-width in the quantity's unit: (the kind's half-width) x `scale` x `growth`.

    `scale` is what the calibration divided the errors by. It and the features may be arrays.
    """
    return (
        kind_half_width(calibration, subject, quantity, kind) * np.abs(scale) * growth(calibration, features)
    )


def kind_half_width(calibration: Calibration, subject: Subject, quantity: str, kind: str) -> float:
    """The calibration's own where it judged enough geometries, and otherwise at least the shipped one."""
    own = _model_errors(calibration, quantity).get(kind)
    if own and has_judged(calibration, quantity, kind):
        return own.half_width
    known = _model_errors(shipped(subject), quantity)
    widest = max((one.half_width for one in known.values()), default=math.nan)
    stand_in = known[kind].half_width if kind in known else UNSEEN_KIND_FACTOR * widest
    return max(stand_in, own.half_width) if own else stand_in


def has_judged(calibration: Calibration, quantity: str, kind: str) -> bool:
    own = calibration.model_errors.get(quantity, {}).get(kind)
    return own is not None and own.geometries >= FEWEST_GEOMETRIES


def _model_errors(calibration: Calibration, quantity: str) -> Mapping[str, ModelError]:
    """A file that was written with no model errors still has its parity points."""
    if calibration.model_errors or quantity not in calibration.errors:
        return calibration.model_errors.get(quantity, {})
    points = [point for point in calibration.points if point.held_out and point.quantity == quantity]
    relative = calibration.errors[quantity].measure == "relative"
    # A figure next to nothing would set the width for all.
    least = 0.1 * float(np.median([abs(point.fem) for point in points] or [0])) + 1e-9
    return by_kind(
        (one.kind, one.geometry, (one.calibrated - one.fem) / (max(abs(one.fem), least) if relative else 1))
        for one in points
    )


def growth(calibration: Calibration, features: Mapping[str, Any]) -> Any:
    """1 inside the calibrated range, and 1 + 3 sqrt(sum of d²) outside, with a distance d for each input.

    No case was solved out there, so the rate is an assumption.
    """
    squares: Any = 0.0
    for name, value in features.items():
        span = calibration.range.get(name)
        if span and np.any(is_outside(value, span, slack=0)):
            squares = squares + _distance(np.asarray(value), *span, is_temperature=name.endswith("_c")) ** 2
    return 1 + GROWTH_PER_DISTANCE * np.sqrt(squares)


def _distance(value: Floats, low: float, high: float, *, is_temperature: bool) -> Floats:
    """From the nearer end of the span: the logarithm of the ratio for a size, else in widths of the span."""
    nearest = np.clip(value, low, high)
    if low > 0 and not is_temperature:
        distance = np.abs(np.log(np.maximum(value, 1e-9) / nearest))
    else:
        distance = np.abs(value - nearest) / max(high - low, 50.0 if is_temperature else 1.0)
    return np.minimum(np.nan_to_num(distance), FARTHEST_DISTANCE)
