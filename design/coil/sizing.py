"""The fewest turns with which a coil exchanger meets its loads through the season."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from heatmain.design.coil.case import Circuit, Unit
from heatmain.design.coil.day_control import night_return_c
from heatmain.design.coil.programme import Programme
from heatmain.design.coil.rating import Rating, calibrated_model, coil_calibration, rate
from heatmain.design.coil.season.coil_duties import CoilDuties, usual_margin, working, wound
from heatmain.design.coil.season.outcome import (
    NOTED_RETURN_K,
    NOTED_TANK_SHARE,
    OutOfReach,
    governing_points,
    merged_warnings,
    unmet,
)
from heatmain.design.coil.season.points import (
    POINT_WORDS,
    USUAL_BREAK_POINT,
    BreakPoint,
    PointName,
    Points,
    points_to_try,
)
from heatmain.design.coil.season.valves import (
    Sizes,
    TooSmall,
    first_sizes,
    least_sizes,
)
from heatmain.design.coil.strength import strengthened, vessel
from heatmain.design.coil.tubes.materials import MATERIALS
from heatmain.design.core.coefficients import Calibration, Coefficients
from heatmain.design.core.errors import InputError, SolveError
from heatmain.design.core.units import Floats

MOST_TURNS = 500
LONGEST_MM = 6000.0
GUESSED_K_W_M2K, GUESSED_DIFFERENCE_K = 1000.0, 30.0  # for the turns that a search starts from
UNIT_COUNTS = (2, 3, 4, 6)  # among which a load that is too large for one unit is shared
MOST_ADDED_TURNS = 12
EXACT_SHARE = 0.99  # the exact turns are known no better than this
WARMEST_TANK_C = 85.0  # assumed: under its full draw, since it gets hotter still at night

type LimitName = Literal["length", "shell", "heating_drop", "hot_water_drop", "primary_drop"]


class UnitAtPoint(NamedTuple):
    """A unit at one point, with its valves set. Its coils' flows are what is not bypassed."""

    asked: Programme
    unit: Unit
    performance: Rating


@dataclass(frozen=True)
class Design:
    """`unit` and `performance` are at the design point, with the warnings of every point."""

    unit: Unit
    performance: Rating
    metal_kg: float
    points: dict[PointName, UnitAtPoint]
    governed_by: dict[Circuit, PointName]  # the point that needs most of each coil
    on_limits: dict[LimitName, str] = field(default_factory=dict)  # those that stopped a search, in words


def size(
    asked: Programme,
    like: Unit,
    coefficients: Coefficients = None,
    *,
    break_point: BreakPoint | None = USUAL_BREAK_POINT,
    margin: bool = True,
) -> Design:
    """The unit `like`, with the whole turns and length that meet both loads by `rate`.

    The loads are met at the design point and the break point, or with `break_point=None` at the first alone.
    Three-way valves lead any surplus past the unit, and the primary water leaves no warmer than its return.
    With `margin`, the loads are met even if the duties are lower by 1.31 times their model error. If no unit
    up to 6 m long is enough, `OutOfReach` names the load and the point, and how many equal units would serve.
    The shell's wall is made thicker if the primary's pressure needs that.
    """
    like, section = strengthened(like, asked.primary_in_c), coil_calibration(coefficients)
    try:
        return _size(asked, like, section, break_point, margin)
    except OutOfReach as refusal:
        if refusal.key == "tank":
            raise
        # A unit that fails only at the break point is nearly large enough, or else no size of it helps.
        for count in UNIT_COUNTS[:1] if POINT_WORDS["break_point"] in refusal.problem else UNIT_COUNTS:
            heating_w, hot_water_w = (
                math.ceil(load / count) for load in (asked.q_heating_w, asked.q_hot_water_w)
            )
            with suppress(InputError):
                part = replace(asked, q_heating_w=heating_w, q_hot_water_w=hot_water_w)
                length_m = _size(part, like, section, break_point, margin).unit.shell.length_mm / 1000
                break
        else:
            raise
        mend = (
            f"{count} such units side by side do, each {length_m:.1f} m long: size one with --heating-kw "
            f"{heating_w / 1000:g} --hot-water-kw {hot_water_w / 1000:g}."
        )
        raise OutOfReach(refusal.problem, mend=mend) from None


def _size(
    asked: Programme, like: Unit, section: Calibration, break_point: BreakPoint | None, margin: bool
) -> Design:
    share = usual_margin(section, like.arrangement) if margin else 0.0
    duties, refusals = CoilDuties(like, section, margin), []
    for points in points_to_try(asked, break_point, like.arrangement, share):
        try:
            return finish(duties, points, exact_turns(duties, points), break_point)
        except TooSmall as short:
            refusals.append(unmet(short, points, f"No such unit up to {LONGEST_MM / 1000:g} m long"))
            if short.point == 0:
                break
    if like.tank is None:
        raise refusals[-1]
    _size(asked, replace(like, tank=None), section, break_point, margin)
    raise _bare_shell("no length meets both loads.")


def exact_turns(
    duties: CoilDuties, points: Points, start: Sizes | None = None, longest_mm: float = LONGEST_MM
) -> Sizes:
    """With parts of a turn. A coil that needs less than one turn stays at one. Raises TooSmall."""
    like = duties.like
    room_mm = longest_mm - 2 * like.shell.end_space_mm - (like.shell.coil_gap_mm or 0.0)
    pitches_mm = np.array([coil.pitch_mm for coil in like.coils.values()])
    most = np.log(np.clip(room_mm / pitches_mm, 1, MOST_TURNS))

    def allowed(logs: Floats) -> Floats:
        return np.minimum(np.maximum(logs, 0.0), most)

    if start is None:
        loads_w = np.array([points["design"].q_heating_w, points["design"].q_hot_water_w])
        turns = loads_w / (GUESSED_K_W_M2K * GUESSED_DIFFERENCE_K * ring_areas_m2(like))
        start = first_sizes(np.exp(allowed(np.log(turns))), len(points))
    found = least_sizes(duties, list(points.values()), allowed, start)
    check_length(wound(like, *found.sizes), found, longest_mm)
    return found


def ring_areas_m2(unit: Unit) -> Floats:
    return np.array([coil.ring_area_m2 for coil in unit.coils.values()])


def check_length(unit: Unit, exact: Sizes, longest_mm: float) -> None:
    """Raises TooSmall, for the taller coil and the point that governs it."""
    too_many = max(unit.heating.turns, unit.hot_water.turns) > MOST_TURNS + 1e-6
    if too_many or unit.shell.length_mm > longest_mm + 1e-3:
        taller = int(unit.hot_water.height_mm > unit.heating.height_mm)
        raise TooSmall(exact.governing[taller], taller)


def finish(duties: CoilDuties, points: Points, exact: Sizes, break_point: BreakPoint | None) -> Design:
    """The design with whole turns. More turns of one coil take heat from the other, so rounding both up is
    not always enough."""
    turns = np.ceil(EXACT_SHARE * exact.sizes).astype(int)
    for _ in range(MOST_ADDED_TURNS):
        unit = wound(duties.like, *turns.tolist())
        check_length(unit, exact, LONGEST_MM)
        operations, wanting = {}, set()
        for index, (name, point) in enumerate(points.items()):
            try:
                setting = exact.setting(duties, point, index, turns)
            except SolveError:  # at the edge of a unit's reach, more primary water hardly raises its duties
                raise TooSmall(index, int(exact.unknowns[index, :2].argmax())) from None
            at_work = working(unit, point, setting.flows)
            operations[name] = UnitAtPoint(point, at_work, rate(at_work, duties.section))
            if setting.short or operations[name].performance.primary_out_c > point.primary_out_c:
                wanting.add(int(setting.demands.argmax()))
                short = TooSmall(index, int(setting.demands.argmax()))
        if not wanting:
            return _design(operations, exact, break_point, duties.section)
        turns[list(wanting)] += 1
    raise short


def _design(
    operations: dict[PointName, UnitAtPoint],
    exact: Sizes,
    break_point: BreakPoint | None,
    section: Calibration,
) -> Design:
    asked, unit, found = operations["design"]
    ratings = {name: one.performance for name, one in operations.items()}
    warnings = merged_warnings(asked, ratings, break_point) + _tank_warnings(operations)
    warnings += _night_warnings(operations["design"], section)
    governed_by = governing_points(exact, list(operations))
    return Design(unit, replace(found, warnings=warnings), metal_kg(unit), operations, governed_by)


def _night_warnings(design: UnitAtPoint, section: Calibration) -> tuple[str, ...]:
    """It is the tap water that cools the return, and at night none is drawn."""
    asked = design.asked
    night_c = night_return_c(design.unit, asked, calibrated_model(section, "stratified"))
    if night_c <= asked.primary_out_c + NOTED_RETURN_K:
        return ()
    why = "Only a larger heating coil, or a tank that is charged at night, would keep it."
    if asked.heating_in_c >= asked.primary_out_c and design.unit.tank is None:
        why = f"No unit of this kind can keep it: the heating water enters at {asked.heating_in_c:.3g} °C."
    return (
        f"With no hot water drawn, as at night, the primary water returns at {night_c:.0f} °C at the design "
        f"point, against a limit of {asked.primary_out_c:.3g}. {why} `heatmain coil day` gives the hours.",
    )


def _tank_warnings(operations: dict[PointName, UnitAtPoint]) -> tuple[str, ...]:
    shares = {name: one.performance.q_tank_w / one.asked.q_hot_water_w for name, one in operations.items()}
    name = max(shares, key=shares.__getitem__)
    if shares[name] <= NOTED_TANK_SHARE:
        return ()
    more = ""
    if shares[name] > 1:  # the tank warms up until the shell gives it no more than its load
        asked, _, found = operations[name]
        shell_c = (asked.primary_in_c + found.primary_out_c) / 2
        rest_c = shell_c - (shell_c - asked.hot_water_out_c) / shares[name]
        more = f" That is more than the taps take, so the tank warms to about {rest_c:.0f} °C."
        if rest_c > WARMEST_TANK_C:
            raise _bare_shell(f"{shares[name]:.1f} times the hot-water load at {POINT_WORDS[name]}.{more}")
    return (
        f"At {POINT_WORDS[name]}, {100 * shares[name]:.0f} % of the hot-water load reaches the tank through "
        f"the shell, which rests on tank.film_w_m2k and goes on when no water is drawn.{more} "
        "With `tank: null` the coil carries it all.",
    )


def _bare_shell(outcome: str) -> OutOfReach:
    return OutOfReach(
        f"The tank takes heat through the bare shell: {outcome}",
        key="tank",
        mend="Insulate the shell: give a small tank.film_w_m2k, or `tank: null`.",
    )


def metal_kg(unit: Unit) -> float:
    """Coils, shell, a core of the shell's thickness, and two flat ends that hold the pressure. No tank."""
    shell = unit.shell
    girth_mm = math.pi * (shell.inner_diameter_mm + shell.wall_mm)
    girth_mm += math.pi * max(0.0, shell.core_diameter_mm - shell.wall_mm)
    ends_mm3 = math.pi / 2 * (shell.inner_diameter_mm + 2 * shell.wall_mm) ** 2 * vessel(unit).end_mm
    shell_kg = (
        (girth_mm * shell.length_mm * shell.wall_mm + ends_mm3)
        / 1e9
        * MATERIALS[shell.material].density_kg_m3
    )
    return shell_kg + sum(coil.turns * coil.turn_kg for coil in unit.coils.values())
