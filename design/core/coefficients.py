"""coefficients.json: what a calibration found, in a section for each 1-D method."""

import json
from collections.abc import Collection, Mapping
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from heatmain.design.core.errors import InputError
from heatmain.design.core.files import write_text

FORMAT = 1
COEFFICIENTS_FILE = "coefficients.json"
_MEND = "Give the coefficients.json that `heatmain run` wrote."

type Subject = Literal["channel", "coil"]


class RangeWarning(UserWarning):
    """A 1-D method was used outside the range in which it has been compared with the FEM."""


class _Stored(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class Coefficient(_Stored):
    """Either `value` and its 95 % `interval`, or, where the study could not determine it, a `fallback`."""

    meaning: str = ""
    value: float | None = Field(gt=0)
    interval: tuple[float, float] | None = None
    fallback: float | None = Field(default=None, gt=0)
    note: str = ""

    @model_validator(mode="after")
    def _has_a_number(self) -> Self:
        if self.value is None and self.fallback is None:
            raise ValueError("it has neither a value nor a fallback")
        return self

    @property
    def determined(self) -> bool:
        return self.value is not None

    @property
    def used(self) -> float:
        """The number that the method computes with."""
        number = self.value or self.fallback
        assert number is not None
        return number


class Errors(_Stored):
    """One quantity's errors on geometries left out of the fit. Relative errors are fractions."""

    label: str
    measure: Literal["relative", "absolute"]
    cases: int
    rms: float
    worst: float
    uncalibrated_rms: float | None = None
    uncalibrated_worst: float | None = None
    target_rms: float | None = None
    target_worst: float | None = None


class ModelError(_Stored):
    """The half-width that held 95 % of one kind's unseen cases, as a multiple of the quantity's scale."""

    half_width: float = Field(ge=0)
    cases: int
    geometries: int


class Point(_Stored):
    """A point of a parity plot. If `held_out`, `calibrated` comes from a fit that never saw its geometry."""

    case: str
    geometry: str
    kind: str
    quantity: str
    fem: float
    calibrated: float
    uncalibrated: float | None
    held_out: bool


class Calibration(_Stored):
    """One method's section. `errors` is empty where the study had no geometry to leave out."""

    method: str
    coefficients: dict[str, Coefficient]
    range: dict[str, tuple[float, float]] = {}
    kinds: list[str] = []
    errors: dict[str, Errors] = {}
    model_errors: dict[str, dict[str, ModelError]] = {}  # by quantity, then by kind
    notes: list[str] = []
    provenance: dict[str, Any] = {}
    points: list[Point] = []

    @property
    def values(self) -> dict[str, float]:
        return {name: coefficient.used for name, coefficient in self.coefficients.items()}


class CoefficientFile(_Stored):
    format: Literal[1] = 1
    channel: Calibration | None = None
    coil: Calibration | None = None
    notes: list[str] = []


type Coefficients = str | PathLike[str] | CoefficientFile | Calibration | None
"""What the `coefficients` argument of every 1-D method takes. None stands for the shipped ones."""


def read_coefficients(path: str | PathLike[str]) -> CoefficientFile:
    """A coefficients.json, with a section for each method. A faulty or newer file raises InputError."""
    file = str(path)
    try:
        stored = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"It can't be read: {error.strerror}.", file=file, mend=_MEND) from None
    except ValueError as error:
        raise InputError(f"It is not JSON: {error}.", file=file, mend=_MEND) from None
    version = stored.get("format") if isinstance(stored, dict) else None
    if not isinstance(version, int):
        raise InputError("It is missing, or not a whole number.", file=file, key="format", mend=_MEND)
    if version > FORMAT:
        problem = f"The file has format {version}, and this heatmain reads up to {FORMAT}."
        raise InputError(problem, file=file, key="format", mend="Upgrade heatmain.")
    try:
        return CoefficientFile.model_validate(stored)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"]))
        raise InputError(f"{first['msg']}.", file=file, key=key, mend=_MEND) from None


def write_coefficients(path: Path, file: CoefficientFile) -> None:
    write_text(path, _layout(file.model_dump(mode="json")) + "\n")


def _layout(value: Any, indent: str = "") -> str:
    """JSON with a line for each coefficient, range and point."""
    inner = indent + "  "
    if isinstance(value, dict) and value and len(indent) < 6:
        lines = [f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and len(indent) < 6:
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)


@cache
def shipped(subject: Subject) -> Calibration:
    """The library's own section, from coefficients_<subject>.json: a run's coefficients.json, copied."""
    section = getattr(read_coefficients(Path(__file__).parents[1] / f"coefficients_{subject}.json"), subject)
    assert isinstance(section, Calibration)
    return section


def calibration_for(
    subject: Subject, coefficients: Coefficients, methods: Mapping[str, Collection[str]]
) -> Calibration:
    """The section that `coefficients` stands for, checked against each method's names of coefficients."""
    if coefficients is None:
        return shipped(subject)
    file = str(coefficients) if isinstance(coefficients, str | PathLike) else ""
    given = read_coefficients(coefficients) if isinstance(coefficients, str | PathLike) else coefficients
    section = given if isinstance(given, Calibration) else getattr(given, subject)
    if section is None:
        mend = f"Calibrate on a study with {subject} cases, or leave the file out to use the shipped values."
        raise InputError("There is no such section.", file=file, key=subject, mend=mend)
    if section.method not in methods:
        problem = f"These coefficients are for {section.method!r}, not {' or '.join(map(repr, methods))}."
        raise InputError(problem, file=file, key=f"{subject}.method", mend=f"{_MEND} Or upgrade heatmain.")
    names = methods[section.method]
    for name in sorted(set(names) ^ set(section.coefficients)):
        problem = "It is missing." if name in names else "The method has no such coefficient."
        raise InputError(problem, file=file, key=f"{subject}.coefficients.{name}", mend=_MEND)
    return section


def outside_range(calibration: Calibration, features: Mapping[str, float], slack: float = 0.02) -> list[str]:
    """A phrase for each feature that lies outside the calibrated range by more than `slack` of its width."""
    return [
        f"{name} {value:.4g} (calibrated: {span[0]:.4g} to {span[1]:.4g})"
        for name, value in features.items()
        if (span := calibration.range.get(name)) and is_outside(value, span, slack)
    ]


def is_outside(value: Any, span: tuple[float, float], slack: float = 0.02) -> Any:
    """For a number or an array. A sample never quite reaches its bounds, hence the slack."""
    low, high = span
    margin = slack * (high - low) + 1e-4 * max(abs(low), abs(high))
    return (value < low - margin) | (value > high + margin)
