"""The lengths with which a tube-in-tube heater meets its loads through the season."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from heatmain.design.climate.curve import SEASON_EDGE_C, Curve
from heatmain.design.coil.case import Circuit
from heatmain.design.coil.drops import USUAL_DROPS_KPA
from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.coil.season.outcome import (
    NOTED_TANK_SHARE,
    SHARE_THE_LOADS,
    OutOfReach,
    governing_points,
    merged_warnings,
    unmet,
)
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
    FEWER_ELEMENTS,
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
MOST_ELEMENTS = 1000
STEEPEST_DROP = (
    2.75  # no drop falls faster than this power of the elements, so no count that serves is skipped
)
START_PINCH_K = 2.0  # for a first guess where the log-mean area is infinite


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
    paper_areas_m2: tuple[float, float]  # as the three-circuit article sizes them; may be infinite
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
    k at 1500 W/(m² K), or more if the usual pressure drops need them. No margin is added, because this
    model's error has not been measured.
    """
    tubes = tubes or Tubes()
    if elements is not None:
        require("elements", elements, 1, MOST_ELEMENTS)
        return _sized(asked, tubes, elements, break_point, tank)
    elements = for_k = _most_elements(asked, tubes)
    while elements <= MOST_ELEMENTS:
        design = _sized(asked, tubes, elements, break_point, tank)
        if (excess := _drop_over_limit(design)) <= 1:
            return design if elements == for_k else _with_drop_advice(design)
        elements = max(elements + 1, int(elements * excess ** (1 / STEEPEST_DROP)))
    raise OutOfReach(
        f"Even {MOST_ELEMENTS} elements of these tubes exceed the usual pressure drops.",
        mend=f"Give wider tubes, or {SHARE_THE_LOADS}.",
    )


def _drop_over_limit(design: HeaterDesign) -> float:
    return max(
        getattr(point.rating, f"dp_{circuit}_pa") / (1000 * limit_kpa)
        for point in design.points.values()
        for circuit, limit_kpa in USUAL_DROPS_KPA.items()
    )


def _with_drop_advice(design: HeaterDesign) -> HeaterDesign:
    """The rating's own advice for slow water, fewer elements, would break the limits again."""
    warnings = [text.removesuffix(f" Use {FEWER_ELEMENTS}.") for text in design.rating.warnings]
    limits = ", ".join(f"{kpa:g}" for kpa in USUAL_DROPS_KPA.values())
    warnings.append(
        f"It takes {design.heater.elements} elements to keep the usual pressure drops ({limits} kPa for the "
        "primary, heating and tap water). Fewer --elements give faster water, a higher k and less surface, "
        "if more pressure can be spared."
    )
    return replace(design, rating=replace(design.rating, warnings=tuple(warnings)))


def _sized(
    asked: Programme, tubes: Tubes, elements: int, break_point: BreakPoint | None, tank: HeaterTank | None
) -> HeaterDesign:
    refusal = None
    if break_point and asked.primary_out_c < asked.heating_in_c:
        # The design point alone refuses too cold a return sooner than every break point in turn.
        _sized(asked, tubes, elements, None, tank)
    for points in points_to_try(asked, break_point, "tube_in_tube"):
        paper_m2 = _article_areas_m2(asked, tubes, elements)
        guess_m2 = paper_m2
        if not np.isfinite(paper_m2).all():
            guess_m2 = _article_areas_m2(asked, tubes, elements, START_PINCH_K)
        start = first_sizes(np.exp(_allowed(np.log(guess_m2 / (tubes.girths_m * elements)))), len(points))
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
    if break_point is None and asked.primary_out_c < asked.heating_in_c:
        raise OutOfReach(
            f"{refusal.problem} The tap water chills the heating return too little for that.",
            mend=f"Raise the return in --primary toward {asked.heating_in_c:g} °C, or lower --heating.",
        )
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
        "heats the tap water only if the building takes more heat than it needs. For such weather, give "
        "the tap water a heater of its own: `heatmain substation` sizes plates.",
    )


def _most_elements(asked: Programme, tubes: Tubes) -> int:
    too_many = (n for n in range(2, MOST_ELEMENTS + 1) if _k_w_m2k(asked, tubes, n).min() < WANTED_K_W_M2K[0])
    return next(too_many, MOST_ELEMENTS + 1) - 1


def _article_areas_m2(asked: Programme, tubes: Tubes, elements: int, least_k: float = 0.0) -> Floats:
    """The heating tube's is infinite where the primary must leave no warmer than the heating return."""
    in_c, out_c = _ends_c(asked)
    cold_end_k = max(in_c[1] - in_c[2], 0.1)
    pinch_k = max(out_c[0] - in_c[1], least_k)
    means_k = log_mean([in_c[0] - out_c[1], out_c[1] - out_c[2]], [pinch_k or 1.0, cold_end_k])
    return np.array([asked.q_total_w if pinch_k else np.inf, asked.q_hot_water_w]) / (
        _k_w_m2k(asked, tubes, elements)[:2] * means_k
    )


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
