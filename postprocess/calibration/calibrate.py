"""From a 1-D method and FEM observations to a section of coefficients.json, for any method."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from heatmain.design.core import model_error
from heatmain.design.core.coefficients import Calibration, Coefficient, Errors, ModelError, Point
from heatmain.design.core.units import Floats, Indices
from heatmain.postprocess.calibration.fitting import Fit, Residuals, approach, fit, refit_on_parts

FOLDS = 5
MANY_GEOMETRIES = 200


@dataclass(frozen=True)
class Quantity:
    """Something that FEM and method both give. Those with a target get parity points and a model error."""

    label: str
    measure: Literal["relative", "absolute"]
    target_rms: float | None = None
    target_worst: float | None = None


@dataclass(frozen=True)
class Observation:
    case: str
    geometry: str  # cases that share it are left out of the fit together
    kind: str
    quantity: str
    fem: float
    uncalibrated: float | None
    scatter: float  # the misfit to expect of a good method, in the quantity's unit; it weights the fit
    size: float = 1.0  # what the error is divided by: the FEM's value if relative
    error_kind: str | None = None  # the cases that share a model error, if not those of its `kind`


@dataclass(frozen=True)
class Method:
    name: str
    meanings: Mapping[str, str]
    fallback: Mapping[str, float]  # the shipped values, all positive
    quantities: Mapping[str, Quantity]
    predict: Callable[[Mapping[str, Any]], Floats]  # coefficients by name -> a value for each observation
    broadcasts: bool = False  # whether `predict` takes columns (trials, 1) and gives (trials, observations)
    exact: Callable[[Mapping[str, float]], Floats] | None = None  # for the errors, if `predict` approximates
    outlier: float = np.inf  # a misfit beyond so many scatters counts by its size, not by its square
    start: Mapping[str, float] | None = None  # for the fit, if not the fallback
    # What each observation's model error is a multiple of, if not its `size`.
    error_scales: Callable[[Mapping[str, float]], Sequence[float]] | None = None


def calibrate(
    method: Method,
    observations: Sequence[Observation],
    features: Sequence[Mapping[str, float]],
    provenance: Mapping[str, Any],
    notes: Sequence[str] = (),
) -> Calibration:
    """Fit on everything, and judge by refitting with each fifth of the geometries left out in turn.

    `features` holds, for each case, the inputs whose spans make the range of validity.
    """
    geometries, groups = np.unique([row.geometry for row in observations], return_inverse=True)
    residuals = _residuals(method, observations)
    start = method.start and approach(residuals, method.start, groups)
    whole = fit(residuals, method.fallback, groups, start)
    held_out = len(geometries) > 1
    predicted = (
        _cross_predict(method, residuals, groups, whole) if held_out else _predict(method, whole.values)
    )
    return Calibration(
        method=method.name,
        coefficients={name: _coefficient(name, method, whole) for name in method.fallback},
        range=_spans(features),
        kinds=sorted({row.kind for row in observations}),
        errors=_errors(method, observations, predicted) if held_out else {},
        model_errors=_model_errors(method, observations, predicted, whole.values) if held_out else {},
        notes=[*_caveats(whole, len(geometries)), *notes],
        provenance={
            **provenance,
            "cases": len({row.case for row in observations}),
            "geometries": len(geometries),
            "folds": min(FOLDS, len(geometries)) if held_out else 0,
        },
        points=[
            _point(row, value, held_out)
            for row, value in zip(observations, predicted, strict=True)
            if method.quantities[row.quantity].target_worst is not None
        ],
    )


def _trials(method: Method, trials: Floats) -> Floats:
    if method.broadcasts:
        return method.predict(dict(zip(method.fallback, trials.T[:, :, None], strict=True)))
    return np.array([method.predict(dict(zip(method.fallback, row, strict=True))) for row in trials.tolist()])


def _predict(method: Method, values: Mapping[str, float]) -> Floats:
    return method.exact(values) if method.exact else _trials(method, np.array([list(values.values())]))[0]


def _residuals(method: Method, observations: Sequence[Observation]) -> Residuals:
    """It remembers its last answers, since each fold starts with the same questions."""
    fem, scatter = np.array([(row.fem, row.scatter) for row in observations]).T

    @lru_cache(maxsize=16)
    def answer(trials: bytes) -> Floats:
        misfits = (_trials(method, np.frombuffer(trials).reshape(-1, len(method.fallback))) - fem) / scatter
        return misfits * np.sqrt(2 / (1 + np.hypot(1, misfits / method.outlier)))

    return lambda trials: answer(trials.tobytes())


def _cross_predict(method: Method, residuals: Residuals, groups: Indices, whole: Fit) -> Floats:
    def fit_on(seen: Any) -> dict[str, float]:
        return fit(lambda trials: residuals(trials)[:, seen], method.fallback, groups[seen]).values

    parts = [groups % FOLDS != fold for fold in np.unique(groups % FOLDS)]
    fits = refit_on_parts(residuals, whole, parts) if groups.max() >= MANY_GEOMETRIES else map(fit_on, parts)
    predicted = np.empty(len(groups))
    for seen, values in zip(parts, fits, strict=True):
        predicted[~seen] = _predict(method, values)[~seen]
    return predicted


def _coefficient(name: str, method: Method, found: Fit) -> Coefficient:
    meaning = method.meanings[name]
    if name in found.undetermined:
        note = f"Not determined by this study: {found.undetermined[name]}. The shipped value stands in."
        return Coefficient(meaning=meaning, value=None, fallback=method.fallback[name], note=note)
    low, high = found.intervals[name]
    return Coefficient(
        meaning=meaning, value=_short(found.values[name]), interval=(_short(low), _short(high))
    )


def _spans(features: Sequence[Mapping[str, float]]) -> dict[str, tuple[float, float]]:
    seen: dict[str, list[float]] = {}
    for case in features:
        for name, value in case.items():
            if not np.isnan(value):
                seen.setdefault(name, []).append(value)
    return {name: (_short(min(values)), _short(max(values))) for name, values in seen.items()}


def _errors(method: Method, observations: Sequence[Observation], predicted: Floats) -> dict[str, Errors]:
    errors = {}
    for name, quantity in method.quantities.items():
        rows = [pair for pair in zip(observations, predicted, strict=True) if pair[0].quantity == name]
        if not rows:
            continue
        rms, worst = _rms_and_worst([(value - row.fem) / row.size for row, value in rows])
        before = [(row.uncalibrated - row.fem) / row.size for row, _ in rows if row.uncalibrated is not None]
        rms_before, worst_before = _rms_and_worst(before) if before else (None, None)
        errors[name] = Errors(
            **vars(quantity),
            cases=len(rows),
            rms=rms,
            worst=worst,
            uncalibrated_rms=rms_before,
            uncalibrated_worst=worst_before,
        )
    return errors


def _model_errors(
    method: Method, observations: Sequence[Observation], predicted: Floats, values: Mapping[str, float]
) -> dict[str, dict[str, ModelError]]:
    scales = method.error_scales(values) if method.error_scales else [row.size for row in observations]
    found = {
        name: model_error.by_kind(
            (row.error_kind or row.kind, row.geometry, (value - row.fem) / scale)
            for row, value, scale in zip(observations, predicted, scales, strict=True)
            if row.quantity == name
        )
        for name, quantity in method.quantities.items()
        if quantity.target_worst is not None
    }
    return {name: kinds for name, kinds in found.items() if kinds}


def _rms_and_worst(errors: Sequence[float]) -> tuple[float, float]:
    return _short(np.sqrt(np.mean(np.square(errors)))), _short(np.abs(errors).max())


def _caveats(found: Fit, geometries: int) -> list[str]:
    notes = []
    if found.undetermined:
        notes.append(
            f"This study determines {len(found.intervals)} of {len(found.values)} coefficients. "
            f"The shipped values stand in for {', '.join(found.undetermined)}."
        )
    if geometries == 1:
        notes.append(
            "The study has one geometry, so none could be left out: errors on unseen cases are unknown."
        )
    elif geometries < 2 * FOLDS:
        notes.append(f"The study has only {geometries} geometries: its errors say little about any other.")
    return notes


def _point(row: Observation, calibrated: float, held_out: bool) -> Point:
    return Point(
        case=row.case,
        geometry=row.geometry,
        kind=row.kind,
        quantity=row.quantity,
        fem=_short(row.fem),
        calibrated=_short(calibrated),
        uncalibrated=None if row.uncalibrated is None else _short(row.uncalibrated),
        held_out=held_out,
    )


def _short(value: float) -> float:
    return float(f"{value:.5g}")
