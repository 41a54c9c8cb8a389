"""A temperature curve as rows of outdoor temperature, relative load and water temperatures."""

import math
from collections.abc import Sequence
from typing import Any

from heatmain.design.climate.curve import SEASON_EDGE_C, Curve
from heatmain.design.core.errors import InputError


def at_loads(curve: Curve, loads: Sequence[float], mu: float = 1.0) -> list[dict[str, Any]]:
    return [_row(curve, mu, float(curve.outdoor_c(load)), load) for load in loads]


def at_outdoor_temperatures(
    curve: Curve, outdoor_c: Sequence[float] | None = None, mu: float = 1.0
) -> list[dict[str, Any]]:
    """By default through the season."""
    return [_row(curve, mu, t_c, _load_at(curve, t_c)) for t_c in outdoor_c or _season_c(curve, mu)]


def _row(curve: Curve, mu: float, outdoor_c: float, load: float) -> dict[str, Any]:
    return {"outdoor_c": outdoor_c, "load": load} | curve.at_load(load, mu)._asdict()


def _load_at(curve: Curve, outdoor_c: float) -> float:
    if not -70 <= outdoor_c <= curve.indoor_c:
        mend = f"Give -70 °C up to the indoor {curve.indoor_c:g} °C."
        raise InputError(f"{outdoor_c:g} °C gives an impossible load.", key="outdoor_c", mend=mend)
    return float(curve.load(outdoor_c))


def _season_c(curve: Curve, mu: float) -> list[float]:
    """Every second degree of the season, its design point and its break point."""
    warmest = math.floor(min(SEASON_EDGE_C, curve.indoor_c))
    points = {*map(float, range(warmest, math.floor(curve.design_outdoor_c), -2)), curve.design_outdoor_c}
    if (break_load := curve.break_load(mu)) is not None:
        points.add(round(float(curve.outdoor_c(break_load)), 9))
    return sorted(points, reverse=True)
