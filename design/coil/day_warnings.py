"""The hours of a day in which the primary water returns too warm, or the tap water scales its tube."""

import math
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from heatmain.design.coil.draw import Series
from heatmain.design.coil.season.outcome import NOTED_RETURN_K
from heatmain.design.core.units import Floats

SCALING_C = 65.0  # assumed: hard water scales fast from a little above the usual 60 °C


def usual_return_c(steady_c: float) -> float:
    """Where no limit is known: the unit's return at its given flows, rounded up."""
    return float(math.ceil(steady_c))


def return_warnings(series: Series, limit_c: float, floor_c: float, controlled: bool | None) -> list[str]:
    """`floor_c` is the coldest water that the primary meets when none is drawn. `controlled` is None for a
    unit whose valves are not modelled."""
    return_c = _hourly(series["primary_out_c"])
    warm = return_c > limit_c + NOTED_RETURN_K
    if not warm.any():
        return []
    found = (
        f"The primary water returns above the limit of {limit_c:.3g} °C (--return-c) {_hours(warm)}, at "
        f"{_span(return_c[warm])}."
    )
    draw_kg_s = _hourly(series["draw_kg_s"])
    if floor_c >= limit_c and warm[draw_kg_s.argmin()]:
        found += (
            " No control of a unit of this kind can keep that return at night: with no draw, the primary "
            f"water meets nothing colder than {floor_c:.3g} °C. That needs a colder heating return, or a "
            "pump that charges a stratified tank through the night."
        )
    elif controlled:
        found += (
            " The valves already pass the least water that meets the loads, so no setting of them can "
            "keep that return. The unit needs more surface, or a colder heating return."
        )
    elif controlled is not None:
        found += " The primary flow is held all day: --valves throttles it."
    return [found]


def scale_warnings(series: Series) -> list[str]:
    """Water that stands brings no new lime, so only hours with a draw count."""
    out_c = _hourly(series["hot_water_out_c"])
    hot = (out_c > SCALING_C) & (_hourly(series["draw_kg_s"]) > 0)
    if not hot.any():
        return []
    return [
        f"The tap water leaves its tube at {_span(out_c[hot])} {_hours(hot)}. Above about {SCALING_C:g} °C "
        "hard water scales the tube fast, and a bypass does not cool the tube. Soften the water, or plan to "
        "descale."
    ]


def _hourly(values: Floats) -> Floats:
    return values.reshape(24, -1).mean(axis=1)


def _span(values_c: Floats) -> str:
    return " to ".join(dict.fromkeys(f"{t_c:.0f}" for t_c in (values_c.min(), values_c.max()))) + " °C"


def _hours(marked: NDArray[np.bool_]) -> str:
    """Such as "for 9 h (22:00 to 07:00)"."""
    if marked.all():
        return "all day"
    first = int(marked.argmin())  # begin at an unmarked hour, so that midnight splits no span
    runs = groupby(range(first, first + 24), lambda hour: marked[hour % 24])
    spans = [list(hours) for is_marked, hours in runs if is_marked]
    listed = ", ".join(f"{span[0] % 24:02}:00 to {span[-1] % 24 + 1:02}:00" for span in spans)
    return f"for {marked.sum()} h ({listed})"
