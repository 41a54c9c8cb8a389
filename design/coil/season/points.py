"""What a building asks of its unit along the network's curve, and the points that a unit is sized at."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from heatmain.design.climate.curve import USUAL_MIXED_C, Curve
from heatmain.design.coil.programme import Programme, Scheme, check_possible, least_primary_kg_s
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require

type PointName = Literal["design", "break_point"]
type Points = dict[PointName, Programme]

POINT_WORDS: dict[PointName, str] = {"design": "the design point", "break_point": "the break point"}
LEAST_APPROACH_K = 3.0  # assumed: below this the surface grows out of all proportion
LEAST_COOLING_K = 5.0  # assumed: a valve is fully open once the primary water cools no more than this
FLOW_STEP = 1.5  # between the primary flows that are tried where the curve's return can't be held


@dataclass(frozen=True)
class BreakPoint:
    """Where the network's supply has fallen to its floor, and tap water is hardest to heat. All in °C.

    `return_c` is the warmest that the primary water may leave there. By default it is the curve's return,
    and warmer only where no unit can hold that.
    """

    supply_c: float = 70.0
    tap_c: float = 55.0
    return_c: float | None = None

    def __post_init__(self) -> None:
        require("floor_c", self.supply_c, 30, 100)
        require("tap_c", self.tap_c, 20, 95)
        if self.return_c is not None:
            require("break_return_c", self.return_c, 5, self.supply_c - 1)


USUAL_BREAK_POINT = BreakPoint()


def network_curve(
    asked: Programme, floor_c: float, design_outdoor_c: float = Curve.design_outdoor_c
) -> Curve:
    """The curve that has the programme's primary temperatures at its design point."""
    supply_c, return_c = asked.primary_in_c, asked.primary_out_c
    mixed_c = None if return_c < USUAL_MIXED_C else supply_c
    return Curve(
        supply_c, return_c, mixed_c, design_outdoor_c=design_outdoor_c, floor_c=min(floor_c, supply_c)
    )


def at_load(asked: Programme, load: float, break_point: BreakPoint) -> Programme:
    """The programme at the relative heating load `load`, from 0 to 1.

    The network and the radiators each follow the curve of their own design temperatures, so the heating
    water keeps its flow. The hot-water load stays whole, and is delivered at the break point's `tap_c`.
    """
    network = network_curve(asked, break_point.supply_c).at_load(load)
    radiators = Curve(asked.heating_out_c, asked.heating_in_c, asked.heating_out_c).at_load(load)
    return replace(
        asked,
        q_heating_w=load * asked.q_heating_w,
        primary_in_c=round(float(network.supply_c), 6),
        primary_out_c=float(network.return_c),
        heating_in_c=float(radiators.return_c),
        heating_out_c=float(radiators.mixed_c),
        hot_water_out_c=min(break_point.tap_c, asked.hot_water_out_c),
    )


def break_load(asked: Programme, break_point: BreakPoint) -> float:
    """The relative heating load at which the supply reaches its floor: 0.354 on 150/70 with 70 °C."""
    return network_curve(asked, break_point.supply_c).break_load() or 1.0


def at_break_point(asked: Programme, break_point: BreakPoint) -> Programme:
    """The programme there, with the curve's return."""
    try:
        return at_load(asked, break_load(asked, break_point), break_point)
    except InputError as error:
        raise _at_the_break_point(error) from None


def points_to_try(
    asked: Programme, break_point: BreakPoint | None, scheme: Scheme, margin: float = 0.0
) -> Iterator[Points]:
    """The points to size at. Each further set allows a warmer return at the break point.

    The first has the curve's return, or the coldest that leaves LEAST_APPROACH_K everywhere in the unit
    while it gives the share `margin` more than both loads.
    """
    check_possible(asked, scheme)
    if break_point is None:
        yield {"design": asked}
        return
    mild = at_break_point(asked, break_point)
    warmest = replace(mild, primary_out_c=max(mild.primary_out_c, mild.primary_in_c - LEAST_COOLING_K))
    fixed = None if break_point.return_c is None else replace(mild, primary_out_c=break_point.return_c)
    try:
        check_possible(fixed or warmest, scheme, bypassed=True)
    except InputError as error:
        raise _at_the_break_point(error) from None
    if fixed:
        yield {"design": asked, "break_point": fixed}
        return
    raised = mild.raised(margin)
    flow_kg_s = max(raised.flows.primary_kg_s, least_primary_kg_s(raised, scheme, LEAST_APPROACH_K))
    while (return_c := raised.return_at_c(flow_kg_s)) < warmest.primary_out_c - 1:
        yield {"design": asked, "break_point": replace(mild, primary_out_c=return_c)}
        flow_kg_s *= FLOW_STEP
    yield {"design": asked, "break_point": warmest}


def _at_the_break_point(error: InputError) -> InputError:
    return InputError(
        error.problem,
        key="At the break point",
        mend="Raise --floor-c or --break-return-c, or lower --tap-c or the heating temperatures. "
        "For a supply that never falls, use --one-point.",
    )
