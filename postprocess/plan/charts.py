"""The plan's map and its budget curve."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from markupsafe import Markup

from heatmain.design.plan.plan import Plan
from heatmain.design.plan.planning import round_step
from heatmain.postprocess.plan.language import Language
from heatmain.postprocess.plan.names import measure_name
from heatmain.postprocess.plan.svg import path, picture, scale_bar, tag, text, ticks

MOST_NUMBERED = 20
_WIDTH, _MAP_HEIGHT, _MARGIN = 760.0, 400.0, 30.0
_CURVE_HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 290.0, 90.0, 40.0, 30.0, 46.0
_DENSE_ROUTES, _DENSE_MAP_HEIGHT = 200, 720.0
_BADGE = 9.0
_METRES_PER_DEGREE = 111_195.0
_MOST_POINTS = 300


def network_map(plan: Plan, language: Language) -> Markup | None:
    """North up, with the chosen sections in their measures' colours; None with no coordinates."""
    _, inventory = language.gettext, plan.site.inventory
    routes = {
        index: [np.array(line)[:, :2] for line in lines]
        for index, lines in enumerate(inventory.lines)
        if lines
    }
    if not routes:
        return None
    corners = np.concatenate([line for lines in routes.values() for line in lines])
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    metres = _METRES_PER_DEGREE * np.array([math.cos(math.radians(middle[1])), -1])
    span_m = np.maximum(np.ptp(corners, axis=0) * np.abs(metres), 10)
    is_dense = len(routes) > _DENSE_ROUTES
    scale = float(
        min((np.array([_WIDTH, _DENSE_MAP_HEIGHT if is_dense else _MAP_HEIGHT]) - 2 * _MARGIN) / span_m)
    )
    height = span_m[1] * scale + 2 * _MARGIN + 14
    centre = np.array([_WIDTH, height - 14]) / 2
    chosen = {option.section: (rank, option) for rank, option in enumerate(plan.chosen.options, 1)}
    lines, spots = [], {}
    for index in sorted(routes, key=chosen.__contains__):
        drawn = [(line - middle) * metres * scale + centre for line in routes[index]]
        title, kind = inventory.names[index], "untouched"
        if index in chosen:
            rank, option = chosen[index]
            title, kind = (
                f"{title}: {measure_name(option.measure, language)}",
                f"chosen {option.measure.kind}",
            )
            if rank <= MOST_NUMBERED:
                spots[rank] = _halfway(max(drawn, key=len))
        outline = "".join(path(*line.tolist()) for line in drawn)
        lines.append(tag("path", tag("title", title), d=outline, kind=f"route {kind}"))
    bar_m = round_step(_WIDTH / 10 / scale)
    bar = scale_bar(10, height - 8, bar_m * scale, _("{length} m", length=language.exact(bar_m)))
    north = text(_WIDTH - 10, 18, "↑ " + _("north"), "end")
    return picture(
        _WIDTH, height, _("Map"), tag("g", *lines, kind="dense" * is_dense), *_numbers(spots), bar, north
    )


def _numbers(spots: Mapping[int, tuple[float, float]]) -> Iterator[Markup]:
    """Where two would overlap, the better section keeps its number."""
    taken: list[tuple[float, float]] = []
    for rank, (x, y) in sorted(spots.items()):
        if all(math.dist((x, y), other) > 2 * _BADGE for other in taken):
            taken.append((x, y))
            yield tag("circle", cx=x, cy=y, r=_BADGE, kind="badge") + text(x, y + 4, str(rank), kind="rank")


def _halfway(line: np.ndarray) -> tuple[float, float]:
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])
    x, y = (float(np.interp(along[-1] / 2, along, column)) for column in line.T)
    return x, y


def budget_curve(plan: Plan, language: Language) -> Markup | None:
    """The greatest net present value against the capital; None if nothing pays."""
    _ = language.gettext
    if not plan.steps:
        return None
    stride = 1 + len(plan.frontier[0]) // _MOST_POINTS
    steps = [(one.total("capital"), one.total("npv")) for one in plan.steps]
    points = sorted([*zip(*(column[::stride].tolist() for column in plan.frontier), strict=True), *steps])
    across, up = ticks(max(points[-1][0], 1)), ticks(max(points[-1][1], 1))
    floor, right = _CURVE_HEIGHT - _BOTTOM, _WIDTH - _RIGHT

    def at(capital: float, npv: float) -> tuple[float, float]:
        return _LEFT + (right - _LEFT) * capital / across[-1], floor - (floor - _TOP) * npv / up[-1]

    def titled(name: str) -> str:
        return f"{name}, {language.currency}" if language.currency else name

    parts = [
        text(4, 14, titled(_("Net present value")), "start"),
        text(right, _CURVE_HEIGHT - 6, titled(_("Cost")), "end"),
    ]
    for npv in up:
        y = at(0, npv)[1]
        parts += [
            tag("path", d=path((_LEFT, y), (right, y)), kind="grid"),
            text(_LEFT - 8, y + 4, language.exact(npv), "end"),
        ]
    parts += [text(at(capital, 0)[0], floor + 18, language.exact(capital)) for capital in across]
    parts.append(tag("path", d=path(*(at(*point) for point in points)), kind="curve"))
    parts += [tag("circle", cx=x, cy=y, r=3.5, kind="step") for x, y in (at(*step) for step in steps)]
    x, y = at(plan.chosen.total("capital"), plan.chosen.total("npv"))
    is_left, below = x < right - 90, y + 20 if y < floor - 30 else y - 8
    parts.append(tag("circle", cx=x, cy=y, r=7, kind="here"))
    parts.append(
        text(x + 12 if is_left else x, below, _("This plan"), "start" if is_left else "end", kind="rank")
    )
    return picture(_WIDTH, _CURVE_HEIGHT, _("What more budget would buy"), *parts)
