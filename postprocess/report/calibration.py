"""A run's coefficients.json: the coefficients with their intervals, and errors on unseen geometries."""

from typing import Any

from heatmain.design.core.coefficients import Calibration, Coefficient, Errors
from heatmain.design.core.model_error import FEWEST_GEOMETRIES, MEANING
from heatmain.postprocess.report import plots
from heatmain.postprocess.report.blocks import Block, Fold, Heading, Image, Images, Note, Numeral, Text, table
from heatmain.postprocess.report.cases import grouped
from heatmain.postprocess.report.labels import count, name, number, scaled

UNCALIBRATED = {"channel": "normative", "coil": "uncalibrated"}


def calibration_section(kind: str, found: Calibration) -> list[Block]:
    determined = any(coefficient.determined for coefficient in found.coefficients.values())
    text = "To use this fit in place of the shipped one, pass the run's coefficients.json as --coefficients."
    blocks: list[Block] = [Heading("Calibration on this run"), Text(text), *map(Note, found.notes)]
    if found.errors:
        blocks.append(Text("Errors on geometries that were left out of the fit, each in its turn:"))
        blocks.append(table([_error_row(kind, errors) for errors in found.errors.values()]))
    by_quantity = grouped((point for point in found.points if point.held_out), lambda point: point.quantity)
    blocks.append(Images([_parity(kind, found, quantity) for quantity in by_quantity], small=True))
    coefficients = table([_coefficient_row(key, value) for key, value in found.coefficients.items()])
    spans = [
        {"Input": key, "From": Numeral(number(low)), "To": Numeral(number(high))}
        for key, (low, high) in found.range.items()
    ]
    return [
        *blocks,
        Fold("Coefficients, with 95 % intervals", [coefficients], open=determined),
        Fold("The range that they cover", [table(spans)]),
        *_model_errors(found),
    ]


def _model_errors(found: Calibration) -> list[Block]:
    rows = [
        {
            "Figure": name(quantity),
            "Kind": kind,
            "Cases": error.cases,
            "Geometries": error.geometries,
            "Half-width over its scale": Numeral(number(error.half_width)),
        }
        for quantity, kinds in found.model_errors.items()
        for kind, error in kinds.items()
    ]
    note = (
        f"{MEANING} With fewer than {FEWEST_GEOMETRIES} geometries of a kind, this run's estimates claim "
        "no less error than those of the shipped coefficients."
    )
    return [Fold("Model errors", [Note(note), table(rows)])] if rows else []


def _error_row(kind: str, errors: Errors) -> dict[str, Any]:
    relative = errors.measure == "relative"

    def cell(value: float | None) -> Numeral | None:
        return None if value is None else Numeral(f"{100 * value:.2f}\u00a0%" if relative else f"{value:.4f}")

    before = UNCALIBRATED[kind].capitalize()
    aims = [(errors.rms, errors.target_rms), (errors.worst, errors.target_worst)]
    met = [found <= aim for found, aim in aims if aim is not None]
    return {
        "Figure": errors.label[:1].upper() + errors.label[1:],
        "Cases": errors.cases,
        "Calibrated, rms": cell(errors.rms),
        "Calibrated, worst": cell(errors.worst),
        f"{before}, rms": cell(errors.uncalibrated_rms),
        f"{before}, worst": cell(errors.uncalibrated_worst),
        "Aim, rms": cell(errors.target_rms),
        "Aim, worst": cell(errors.target_worst),
        "Aim met": all(met) if met else None,
    }


def _parity(kind: str, found: Calibration, key: str) -> Image:
    points = [point for point in found.points if point.held_out and point.quantity == key]
    series = {
        "calibrated": [(scaled(key, one.fem), scaled(key, one.calibrated)) for one in points],
        UNCALIBRATED[kind]: [
            (scaled(key, one.fem), scaled(key, one.uncalibrated))
            for one in points
            if one.uncalibrated is not None
        ],
    }
    caption = f"{name(key)} on geometries left out of the fit, {count(len(points), 'case')}."
    return plots.parity({label: pairs for label, pairs in series.items() if pairs}, key, caption)


def _coefficient_row(key: str, coefficient: Coefficient) -> dict[str, Any]:
    low, high = coefficient.interval or (None, None)
    cells = {"Value": coefficient.value, "From": low, "To": high, "Stand-in": coefficient.fallback}
    return (
        {"Coefficient": key, "Meaning": coefficient.meaning}
        | {label: None if value is None else Numeral(number(value)) for label, value in cells.items()}
        | {
            "Remark": coefficient.note
            or (None if coefficient.determined else "Not determined by this study.")
        }
    )
