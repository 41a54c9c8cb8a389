"""Scale thickness and film factors from steady readings, by weighted least squares."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, get_args

import numpy as np

from heatmain.design.coil.case import Coil, Unit
from heatmain.design.coil.layered.conductances import Model, Network, State
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.layout import LEAST_BORE_MM
from heatmain.design.coil.operation import check_inputs, operated
from heatmain.design.coil.rating import calibrated_model, range_warnings
from heatmain.design.coil.readings import OUTLETS, Reading
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats

Parameter = Literal["heating_scale_mm", "hot_water_scale_mm", "outer_film_factor", "inner_film_factor"]
SCALES: tuple[Parameter, ...] = ("heating_scale_mm", "hot_water_scale_mm")
FACTOR_RANGE = (0.1, 10.0)
CONFOUNDED = 0.95  # the correlation from which two vague estimates are said to trade against each other
VAGUE = 0.25  # a half-interval above this share of a factor, or of a scale of at least 0.4 mm
MOST_READINGS = 500


class Estimate(NamedTuple):
    parameter: str
    value: float
    low: float  # the 95 % interval
    high: float
    determined: bool


@dataclass(frozen=True)
class Identification:
    estimates: list[Estimate]
    rms_misfit_k: float
    messages: tuple[str, ...]


def identify(
    unit: Unit,
    readings: Sequence[Reading],
    parameters: Sequence[Parameter] = SCALES,
    *,
    noise_k: float = 0.2,
    flow_noise: float = 0.01,
    coefficients: Coefficients = None,
) -> Identification:
    """Scale thicknesses in mm, and film factors from 0.1 to 10, that fit steady readings to `rate`.

        minimise the sum over the readings of r' C^-1 r

    r is a reading's misfit of the outlets, in K. Its covariance C follows from each thermometer's standard
    error `noise_k` and each flow meter's `flow_noise`, a fraction. The 95 % intervals hold these errors, and
    widen where the misfit is larger than they explain.
    """
    from scipy.optimize import least_squares

    require("noise_k", noise_k, 0.001, 20)
    require("flow_noise", flow_noise, 0, 0.5)
    names = list(dict.fromkeys(parameters))
    _check(unit, readings, names)
    problem = _Problem(unit, calibrated_model(coefficients), readings, names)
    bounds = np.array([_bounds(unit, name) for name in names]).T
    values = np.array(
        [min(0.1, high / 2) if name in SCALES else 1.0 for name, high in zip(names, bounds[1], strict=True)]
    )
    weights = [np.eye(len(reading.outlets)) / noise_k for reading in readings]
    for rough in (True, False):
        found = least_squares(
            problem.weighted, values, problem.slopes, bounds, ftol=1e-4, xtol=1e-4, args=(weights,)
        )
        if not found.success:
            raise SolveError(f"The identification did not converge: {found.message}")
        values = found.x
        if rough:
            weights = problem.weights(values, noise_k, flow_noise)
    estimates, messages = _judge(names, values, bounds, found.jac, found.fun)
    misfits = problem.misfits_k(values)
    messages += _outliers(
        readings, [weight @ misfit for weight, misfit in zip(weights, misfits, strict=True)]
    )
    rms_k = float(np.sqrt(np.mean(np.concatenate(misfits) ** 2)))
    outside = range_warnings([operated(unit, **reading.inputs) for reading in readings], coefficients)
    return Identification(estimates, rms_k, (*messages, *outside))


def _check(unit: Unit, readings: Sequence[Reading], names: list[Parameter]) -> None:
    if not names or set(names) - set(get_args(Parameter)):
        raise InputError(
            "Unknown or none.", key="parameters", mend=f"Name some of {', '.join(get_args(Parameter))}."
        )
    for circuit, coil in unit.coils.items():
        if coil.tube_coefficient_w_m2k and {f"{circuit}_scale_mm", "inner_film_factor"} & set(names):
            problem = "It fixes the scale and inner film that are to be identified."
            raise InputError(problem, key=f"{circuit}.tube_coefficient_w_m2k", mend="Remove it.")
    for reading in readings:
        check_inputs(reading.inputs)
        if not reading.outlets or set(reading.outlets) - set(OUTLETS):
            raise InputError("Unknown or none.", key="outlets", mend=f"Give some of {', '.join(OUTLETS)}.")
        for name, value in reading.outlets.items():
            require(name, value, 0, 250)
    measured = sum(len(reading.outlets) for reading in readings)
    if measured < len(names):
        problem = f"{measured} outlet temperatures can't fix {len(names)} parameters."
        raise InputError(problem, mend="Give more readings, or identify fewer parameters.")
    if len(readings) > MOST_READINGS:
        problem = f"{len(readings)} readings are more than {MOST_READINGS}."
        raise InputError(problem, mend="Average each steady period into one row.")


def _bounds(unit: Unit, name: Parameter) -> tuple[float, float]:
    if name not in SCALES:
        return FACTOR_RANGE
    coil = unit.heating if name == SCALES[0] else unit.hot_water
    return 0.0, max(0.01, (coil.tube_od_mm - 2 * coil.wall_mm - LEAST_BORE_MM) / 2)


@dataclass
class _Problem:
    unit: Unit
    model: Model
    readings: Sequence[Reading]
    names: list[Parameter]
    _states: dict[int, State] = field(default_factory=dict)  # each reading's last solution starts its next

    def outlets_c(self, values: Floats, number: int, **nudged: float) -> Floats:
        given, reading = dict(zip(self.names, values.tolist(), strict=True)), self.readings[number]

        def scaled(coil: Coil, name: Parameter) -> Coil:
            return replace(coil, scale_mm=given.get(name, coil.scale_mm))

        unit = operated(self.unit, **{**reading.inputs, **nudged})
        unit = replace(
            unit, heating=scaled(unit.heating, SCALES[0]), hot_water=scaled(unit.hot_water, SCALES[1])
        )
        model = replace(
            self.model,
            outer_factor=given.get("outer_film_factor", 1.0),
            inner_factor=given.get("inner_film_factor", 1.0),
        )
        steady = settle(Network(unit, model), self._states.get(number))
        self._states[number] = steady.state
        return steady.outlets_c[[OUTLETS.index(name) for name in reading.outlets]]

    def misfits_k(self, values: Floats) -> list[Floats]:
        return [
            self.outlets_c(values, number) - list(reading.outlets.values())
            for number, reading in enumerate(self.readings)
        ]

    def weighted(self, values: Floats, weights: list[Floats]) -> Floats:
        return np.concatenate([w @ misfit for w, misfit in zip(weights, self.misfits_k(values), strict=True)])

    def slopes(self, values: Floats, weights: list[Floats]) -> Floats:
        here = self.weighted(values, weights)
        return (
            np.array([self.weighted(values + step, weights) - here for step in 2e-3 * np.eye(len(values))]).T
            / 2e-3
        )

    def weights(self, values: Floats, noise_k: float, flow_noise: float) -> list[Floats]:
        """For each reading, what makes its misfits independent and of size 1. Inlets and flows err too."""
        weights = []
        for number, reading in enumerate(self.readings):
            here = self.outlets_c(values, number)
            covariance = noise_k**2 * np.eye(len(here))
            for name, value in reading.inputs.items():
                error = noise_k if name.endswith("_c") else flow_noise * value
                effect = self.outlets_c(values, number, **{name: value + error}) - here
                covariance += np.outer(effect, effect)
            weights.append(np.linalg.inv(np.linalg.cholesky(covariance)))
        return weights


def _judge(
    names: list[Parameter], values: Floats, bounds: Floats, slopes: Floats, misfits: Floats
) -> tuple[list[Estimate], list[str]]:
    from scipy.stats import chi2, norm

    spare = len(misfits) - len(names)
    excess = max(1.0, float(misfits @ misfits) / max(1, spare))
    covariance = excess * np.linalg.inv(slopes.T @ slopes + 1e-6 * np.eye(len(names)))
    errors = np.sqrt(covariance.diagonal())
    halves = norm.ppf(0.975) * errors
    vague = halves > VAGUE * np.maximum(values, [0.4 if name in SCALES else 0.0 for name in names])
    at_limit = (values > 0.99 * bounds[1]) | (values < 1.01 * bounds[0])
    low, high = np.clip([values - halves, values + halves], *bounds).tolist()
    rows = zip(names, values.tolist(), low, high, (~vague & ~at_limit).tolist(), strict=True)
    linked = np.abs(covariance) > CONFOUNDED * np.outer(errors, errors)
    linked &= np.logical_or.outer(vague, vague) & ~np.eye(len(names), dtype=bool)
    paired, messages = np.flatnonzero(linked.any(axis=0)), []
    if len(paired):
        listed = ", ".join(names[index] for index in paired[:-1]) + f" and {names[paired[-1]]}"
        messages.append(
            f"These readings can't tell {listed} apart: a change in one is made up for by another. "
            "Identify fewer of them, or add readings at very different flows."
        )
    for index, name in enumerate(names):
        if at_limit[index]:
            messages.append(f"{name} ran to its limit. Check the unit's description and the readings.")
        elif vague[index] and index not in paired:
            messages.append(f"These readings say little about {name}. Add some in which it matters more.")
    if spare == 0:
        messages.append("There are no more temperatures than parameters, so nothing checks the fit.")
    elif chi2.sf(misfits @ misfits, spare) < 0.001:
        messages.append(
            f"The misfit is {np.sqrt(excess):.1f} times what the instruments' errors explain, and the "
            "intervals are widened to match. A reading may be unsteady or wrong, or the unit's data off."
        )
    return [Estimate(*row) for row in rows], messages


def _outliers(readings: Sequence[Reading], misfits: list[Floats]) -> list[str]:
    sizes = np.array([np.sqrt(np.mean(misfit**2)) for misfit in misfits])
    return [
        f"{readings[number].label or f'reading {number + 1}'} fits far worse than the others: check it."
        for number in np.flatnonzero(sizes > 3.5 * max(1.0, float(np.median(sizes)))).tolist()
    ]
