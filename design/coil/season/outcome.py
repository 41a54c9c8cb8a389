"""What a sizing says of its outcome: the point that governs, its warnings, or why no unit can serve."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from heatmain.design.coil.case import Circuit
from heatmain.design.coil.programme import Programme
from heatmain.design.coil.season.points import POINT_WORDS, BreakPoint, PointName, Points, at_break_point
from heatmain.design.coil.season.valves import Sizes, TooSmall
from heatmain.design.core.errors import InputError

NOTED_TANK_SHARE = 0.1  # of the hot-water load
NOTED_RETURN_K = 0.5  # above the curve's
MOST_PRACTICAL_FLOW = 4.0  # assumed: over the design point's, for one connection and one valve
SHARE_THE_LOADS = "share the loads among several units: for two, halve --heating-kw and --hot-water-kw"


class OutOfReach(InputError):
    """A programme that is possible, but not with these tubes at the length allowed."""


class Rated(Protocol):
    @property
    def primary_out_c(self) -> float: ...
    @property
    def warnings(self) -> tuple[str, ...]: ...


def governing_points(exact: Sizes, names: Sequence[PointName]) -> dict[Circuit, PointName]:
    heating, hot_water = exact.governing
    return {"heating": names[heating], "hot_water": names[hot_water]}


def unmet(short: TooSmall, points: Points, subject: str, mend: str = "give a wider shell") -> OutOfReach:
    """The refusal, in a sentence that begins with `subject`."""
    name, point = list(points.items())[short.point]
    load, load_w, out_c = [
        ("heating", point.q_heating_w, point.heating_out_c),
        ("hot-water", point.q_hot_water_w, point.hot_water_out_c),
    ][short.circuit]
    first = (
        "Raise the return in --primary, lower the temperatures in --heating or --hot-water"
        if name == "design"
        else "Lower --tap-c, raise --floor-c or --break-return-c"
    )
    return OutOfReach(
        f"{subject} meets the {load} load at {POINT_WORDS[name]}: {load_w / 1000:.3g} kW at {out_c:.3g} °C, "
        f"from primary water that enters at {point.primary_in_c:.3g} °C and leaves at "
        f"{point.primary_out_c:.3g} or less.",
        mend=f"{first}, {mend}, or {SHARE_THE_LOADS}.",
    )


def merged_warnings(
    asked: Programme, ratings: Mapping[PointName, Rated], break_point: BreakPoint | None
) -> tuple[str, ...]:
    """Every point's warnings, each once, and one for a return above the curve's."""
    found = []
    for text in dict.fromkeys(text for rating in ratings.values() for text in rating.warnings):
        names = [name for name, rating in ratings.items() if text in rating.warnings]
        found.append(text if len(names) == len(ratings) else f"At {POINT_WORDS[names[0]]}: {text}")
    if break_point is None:
        return (*found, "Sized at the design point alone: in mild weather the tap water may be cold.")
    mild, return_c = at_break_point(asked, break_point), ratings["break_point"].primary_out_c
    if return_c > mild.primary_out_c + NOTED_RETURN_K:
        times = (mild.primary_in_c - mild.primary_out_c) / (mild.primary_in_c - return_c)
        found.append(
            f"At the break point the primary water may return at up to {return_c:.1f} °C, above the curve's "
            f"{mild.primary_out_c:.1f}, which takes {100 * (times - 1):.0f} % more water for the same heat. "
            "Ask the network's operator whether that is allowed. For a coil unit this is with the whole "
            "margin: `heatmain coil curve` gives the return to expect."
        )
        if (ratio := times * mild.flows.primary_kg_s / asked.flows.primary_kg_s) > MOST_PRACTICAL_FLOW:
            found.append(
                f"The break point may need {ratio:.0f} times the design point's primary flow, so this is "
                "hardly a practical unit. Lower --tap-c, raise --floor-c, or try the other arrangement or "
                "plate heaters."
            )
    return tuple(found)
