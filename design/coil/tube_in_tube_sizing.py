"""The lengths with which a tube-in-tube heater meets its loads through the season."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from heatmain.design.climate.curve import SEASON_EDGE_C, Curve
from heatmain.design.coil.case import Circuit
from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.coil.season.outcome import NOTED_TANK_SHARE, governing_points, merged_warnings, unmet
from heatmain.design.coil.season.points import (
    USUAL_BREAK_POINT,
    BreakPoint,
    PointName,
    Points,
    at_load,
    points_to_try,
)
from heatmain.design.coil.season.valves import Response, Sizes, TooSmall, first_sizes, least_sizes, set_valves
from heatmain.design.coil.tube_in_tube import (
    LONGEST_M,
    Heater,
    HeaterRating,
    HeaterTank,
    Tubes,
    heat_transfer,
    heater_outlets,
    rate_heater,
)
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.plant.exchanger import log_mean

WANTED_K_W_M2K = (1500.0, 2000.0)
POSITIONS = (1.0, 0.75, 0.5, 0.25, 0.0)
SHORTEST_M = 0.01
NOTED_EDGE_FLOW = 1.2


class HeaterOperation(NamedTuple):
    """A heater at one point, with its valves set. The flows are what is not bypassed."""

    asked: Programme
    flows: Flows
    rating: HeaterRating


@dataclass(frozen=True)
class HeaterDesign:
    """`rating` is at the design point, with the warnings of every point."""

    heater: Heater
    rating: HeaterRating
    paper_areas_m2: tuple[float, float]  # as the three-circuit article sizes them: two log-mean differences
    points: dict[PointName, HeaterOperation]
    governed_by: dict[Circuit, PointName]  # the point that needs most of each tube


def size_heater(
    asked: Programme,
    tubes: Tubes | None = None,
    elements: int | None = None,
    *,
    break_point: BreakPoint | None = USUAL_BREAK_POINT,
    tank: HeaterTank | None = None,
) -> HeaterDesign:
    """The least surface that meets both loads at the design point and the break point, like `sizing.size`.

    The tap-water tube goes where that surface is least. By default there are as many elements as keep both
    k at 1500 W/(m² K). No margin is added, because this model's error has not been measured.
    """
    tubes, refusal = tubes or Tubes(), None
    for points in points_to_try(asked, break_point, "tube_in_tube"):
        elements = _most_elements(asked, tubes) if elements is None else elements
        require("elements", elements, 1, 1000)
        paper_m2 = _article_areas_m2(asked, tubes, elements)
        start = first_sizes(np.exp(_allowed(np.log(paper_m2 / (tubes.girths_m * elements)))), len(points))
        found = []
        for position in POSITIONS:
            duties = _HeaterDuties(Heater(tubes, elements, 1, 1, position, tank))
            try:
                found.append((duties, least_sizes(duties, list(points.values()), _allowed, start)))
            except TooSmall as short:
                subject = f"No heater of these tubes up to {LONGEST_M:g} m long"
                refusal = unmet(short, points, subject, "give a wider tap-water tube")
        if found:
            duties, exact = min(found, key=lambda one: tubes.girths_m @ one[1].sizes)
            return _design(duties, exact, points, break_point, paper_m2)
    assert refusal is not None
    raise refusal


@dataclass
class _HeaterDuties:
    """A `valves.Duties`. What the tank gets through the shell counts toward the hot-water load."""

    like: Heater
    _last_c: dict[Programme, Floats] = field(default_factory=dict)

    def __call__(self, point: Programme, lengths_m: Floats, flows: Flows) -> tuple[Floats, float]:
        in_c = _ends_c(point)[0]
        found = heater_outlets(self.heater(point, lengths_m), flows, in_c, self._last_c.get(point))
        self._last_c[point] = found.out_c
        return found.duties_w[1:] + np.array([0, found.q_tank_w]), -found.duties_w[0]

    def heater(self, point: Programme, lengths_m: Floats) -> Heater:
        heating_m, hot_water_m = np.minimum(lengths_m, LONGEST_M).tolist()
        return replace(
            self.like,
            heating_length_m=max(heating_m, hot_water_m),
            hot_water_length_m=hot_water_m,
            tank=replace(self.like.tank, temperature_c=point.hot_water_out_c) if self.like.tank else None,
        )


def _allowed(logs: Floats) -> Floats:
    """The heating tube is at least as long as the tube inside it."""
    return np.clip([logs.max(), logs[1]], np.log(SHORTEST_M), np.log(LONGEST_M))


def _design(
    duties: _HeaterDuties, exact: Sizes, points: Points, break_point: BreakPoint | None, paper_m2: Floats
) -> HeaterDesign:
    operations = {}
    for index, (name, point) in enumerate(points.items()):
        flows = exact.setting(duties, point, index, exact.sizes).flows
        rating = rate_heater(duties.heater(point, exact.sizes), flows, tuple(_ends_c(point)[0].tolist()))
        operations[name] = HeaterOperation(point, flows, rating)
    asked, _, rating = operations["design"]
    warnings = merged_warnings(asked, {name: one.rating for name, one in operations.items()}, break_point)
    if break_point:
        warnings += _edge_warnings(duties, exact.sizes, asked, break_point, operations["break_point"].flows)
    return HeaterDesign(
        duties.heater(asked, exact.sizes),
        replace(rating, warnings=warnings + _design_warnings(asked, rating, warnings) + _k_warnings(rating)),
        tuple(paper_m2.tolist()),
        operations,
        governing_points(exact, list(points)),
    )


def _design_warnings(asked: Programme, rating: HeaterRating, others: tuple[str, ...]) -> tuple[str, ...]:
    found = []
    if any("pressure drop" in text for text in others):
        found.append("More --elements lower the pressure drops, at the price of a lower k and more surface.")
    if (share := rating.q_tank_w / asked.q_hot_water_w) > NOTED_TANK_SHARE:
        found.append(
            f"At the design point, {100 * share:.0f} % of the hot-water load reaches the tank through the "
            "shell. That goes on when no water is drawn, and may boil the tank: check with `heatmain coil "
            "day`."
        )
    return tuple(found)


def _edge_warnings(
    duties: _HeaterDuties, lengths_m: Floats, asked: Programme, break_point: BreakPoint, at_break: Flows
) -> tuple[str, ...]:
    """In the mildest weather little heating water is left to carry the heat to the tap water."""
    edge = at_load(asked, float(Curve().load(SEASON_EDGE_C)), break_point)
    if not set_valves(Response(duties, edge), lengths_m, NOTED_EDGE_FLOW * at_break.primary_kg_s).short:
        return ()
    return (
        f"At +{SEASON_EDGE_C:g} °C outdoors, even {NOTED_EDGE_FLOW:g} times the break point's primary flow "
        "heats the tap water only if the building takes more heat than it needs. A coil unit suits this "
        "share of hot water better.",
    )


def _most_elements(asked: Programme, tubes: Tubes) -> int:
    too_many = (n for n in range(2, 1001) if _k_w_m2k(asked, tubes, n).min() < WANTED_K_W_M2K[0])
    return next(too_many, 1001) - 1


def _article_areas_m2(asked: Programme, tubes: Tubes, elements: int) -> Floats:
    in_c, out_c = _ends_c(asked)
    cold_end_k = max(in_c[1] - in_c[2], 0.1)
    means_k = log_mean([in_c[0] - out_c[1], out_c[1] - out_c[2]], [out_c[0] - in_c[1], cold_end_k])
    return np.array([asked.q_total_w, asked.q_hot_water_w]) / (_k_w_m2k(asked, tubes, elements)[:2] * means_k)


def _ends_c(asked: Programme) -> tuple[Floats, Floats]:
    return (
        np.array([asked.primary_in_c, asked.heating_in_c, asked.hot_water_in_c], float),
        np.array([asked.primary_out_c, asked.heating_out_c, asked.hot_water_out_c], float),
    )


def _k_w_m2k(asked: Programme, tubes: Tubes, elements: int) -> Floats:
    return heat_transfer(tubes, elements, asked.flows, np.mean(_ends_c(asked), axis=0)).k_w_m2k


def _k_warnings(rating: HeaterRating) -> tuple[str, ...]:
    low, high = WANTED_K_W_M2K
    return tuple(
        f"k of the {name} tube is {k:.0f} W/(m² K); the three-circuit article asks for {low:g} to {high:g}."
        for name, k in (("heating", rating.k_heating_w_m2k), ("tap-water", rating.k_hot_water_w_m2k))
        if not low <= k <= high
    )
