"""The shipped coil coefficients on large units: python benchmarks/coil_range.py FOLDER [--write]

Solves studies/coil-large.yaml by the FEM. With --write, the units join design/coefficients_coil.json as
unseen cases: they widen its range and count toward its model errors. No coefficient changes.
"""

import sys
from collections import Counter
from pathlib import Path

from coil_solves import solved

from heatmain.design.coil.rating import DUTIES, SMALL_SHARE, features, rate, rate_by_paper
from heatmain.design.core.coefficients import Calibration, Point, read_coefficients, write_coefficients
from heatmain.design.core.model_error import by_kind
from heatmain.workflow.study import load_study

ROOT = Path(__file__).parents[1]
SHIPPED = ROOT / "design" / "coefficients_coil.json"


def main(folder: str, write: str = "") -> None:
    points, inputs = [], []
    for case in load_study(ROOT / "studies" / "coil-large.yaml").cases("coil"):
        unit = case.case
        found = solved(unit, Path(folder)), rate(unit), rate_by_paper(unit)
        inputs.append(features(unit))
        for name in DUTIES[: 2 + bool(unit.tank)]:
            fem, ours, article = (float(f"{getattr(one, name):.5g}") for one in found)
            point = {"case": case.id, "geometry": case.id, "kind": unit.arrangement, "quantity": name}
            points.append(Point(**point, fem=fem, calibrated=ours, uncalibrated=article, held_out=True))
        errors = [f"{error:+.1%}" for point, error in _errors(points) if point.case == case.id]
        size = f"{unit.shell.inner_diameter_mm:.0f} x {unit.shell.length_mm:.0f} mm"
        print(unit.arrangement, size, *errors, found[0].status, f"{found[0].cpu_s:.0f} s", flush=True)
    if write == "--write":
        file = read_coefficients(SHIPPED)
        assert file.coil is not None
        write_coefficients(SHIPPED, file.model_copy(update={"coil": _widened(file.coil, points, inputs)}))


def _errors(points: list[Point]) -> list[tuple[Point, float]]:
    duties, totals_w = [point for point in points if point.quantity in DUTIES], Counter[str]()
    for point in duties:
        totals_w[point.case] += round(abs(point.fem))
    return [
        (one, (one.calibrated - one.fem) / max(abs(one.fem), SMALL_SHARE * totals_w[one.case]))
        for one in duties
    ]


def _widened(section: Calibration, added: list[Point], inputs: list[dict[str, float]]) -> Calibration:
    cases = {point.case for point in added}
    points = [point for point in section.points if point.case not in cases] + added
    errors = _errors(points)
    spans = {}
    for name, span in section.range.items():
        values = [*span, *(float(f"{one[name]:.4g}") for one in inputs)]
        spans[name] = (min(values), max(values))
    model_errors = {
        name: by_kind((one.kind, one.geometry, error) for one, error in errors if one.quantity == name)
        for name in DUTIES
    }
    provenance = section.provenance | {"also_judged_on": "coil-large"}
    return section.model_copy(
        update={"points": points, "range": spans, "model_errors": model_errors, "provenance": provenance}
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
