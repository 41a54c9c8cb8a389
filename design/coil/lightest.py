"""The coil exchanger of least metal for a programme and its pressure drops."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.coil.boiling import open_tap_warnings
from heatmain.design.coil.case import Arrangement, Unit
from heatmain.design.coil.drops import USUAL_DROPS_KPA
from heatmain.design.coil.programme import Programme
from heatmain.design.coil.rating import MASS_FLUX, coil_calibration
from heatmain.design.coil.resolve import unit_from
from heatmain.design.coil.season.coil_duties import CoilDuties, usual_margin, working, wound
from heatmain.design.coil.season.outcome import NOTED_RETURN_K, SHARE_THE_LOADS, OutOfReach, unmet
from heatmain.design.coil.season.points import USUAL_BREAK_POINT, BreakPoint, Points, points_to_try
from heatmain.design.coil.season.valves import Sizes, TooSmall
from heatmain.design.coil.sizing import (
    Design,
    LimitName,
    check_length,
    exact_turns,
    finish,
    metal_kg,
    ring_areas_m2,
)
from heatmain.design.coil.strength import strengthened
from heatmain.design.coil.tubes.materials import MaterialName, usual_wall_mm
from heatmain.design.coil.tubes.wound import tube_side
from heatmain.design.core.coefficients import Calibration, Coefficients
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats, Indices

TUBES_MM = (8.0, 10.0, 12.0, 15.0, 18.0, 22.0, 28.0, 35.0, 42.0, 54.0)
SHELLS_MM = (150.0, 200.0, 250.0, 300.0, 350.0, 400.0, 500.0, 600.0)
MIDDLING_SHELL_MM = 400.0
PITCH_RATIOS = (1.25, 1.5, 2.0)
CLEARANCE_MM = 8.0
LONGEST_SHELL_MM = 6000.0
USUAL_PRESSURE_BAR = 8.0
FASTEST_M_S = 3.0  # faster water erodes a tube
WARM_WATER_KG_M3 = 970.0
MAX_LENGTH_GAIN = 1.1  # a wider tube shortens a unit by less than this
LEAST_SURFACE_SHARE = 0.7  # of the last unit's surface, which another shell, pitch or tube needs
MAX_DROP_RATIO = 1.03  # the drop at the water's mean temperature is within this of the turns' sum
NEAR_LIMIT = 0.95  # of a limit: whole turns seldom come closer
BORE_EXPONENT = 4.75  # by Blasius's law, friction at one flow falls with this power of the bore
LEAST_WINDING = 4.0  # coil over tube diameter

type Progress = Callable[[int, int], None]
"""Is told how many shells have been tried, and how many there are."""


@dataclass(frozen=True)
class Limits:
    """What a design may lose by friction at any point, and how long it may be."""

    heating_drop_kpa: float = USUAL_DROPS_KPA["heating"]
    """The most friction allowed in the heating coil."""
    hot_water_drop_kpa: float = USUAL_DROPS_KPA["hot_water"]
    """The most friction allowed in the hot-water coil."""
    primary_drop_kpa: float = USUAL_DROPS_KPA["primary"]
    """The most allowed in the shell, without its nozzles."""
    length_mm: float = 3000.0
    """The longest shell allowed."""

    def __post_init__(self) -> None:
        for name in ("heating_drop_kpa", "hot_water_drop_kpa", "primary_drop_kpa"):
            require(name, getattr(self, name), 0, 2000, above=True)
        require("length_mm", self.length_mm, 200, LONGEST_SHELL_MM)

    def allow(self, design: Design) -> bool:
        """Whether the design keeps to all four at every point."""
        most_kpa = [self.heating_drop_kpa, self.hot_water_drop_kpa, self.primary_drop_kpa]
        return bool(np.all(_drops_kpa(design) <= most_kpa)) and design.unit.shell.length_mm <= self.length_mm


def _drops_kpa(design: Design) -> Floats:
    ratings = [point.performance for point in design.points.values()]
    return (
        np.max([[one.dp_heating_pa, one.dp_hot_water_pa, one.dp_primary_pa] for one in ratings], axis=0)
        / 1000
    )


def least_metal(
    asked: Programme,
    limits: Limits | None = None,
    *,
    arrangements: Sequence[Arrangement] = ("parallel", "series"),
    material: MaterialName = "copper",
    scale_mm: float = 0.5,
    pressure_bar: float = USUAL_PRESSURE_BAR,
    coefficients: Coefficients = None,
    break_point: BreakPoint | None = USUAL_BREAK_POINT,
    margin: bool = True,
    progress: Progress = lambda done, total: None,
    left_out: Callable[[str], None] = lambda reason: None,
) -> list[Design]:
    """The best design for each arrangement and shell of SHELLS_MM, lightest first, as `sizing.size` sizes.

    There is no core, and the coils carry both loads with no help from the shell's wall. Metal is compared
    only among equals: an arrangement is left out if the other spares the tap water from boiling, or else if
    the other holds a colder return at the break point. `left_out` is told why. The shell and its ends are
    sized for the primary's gauge pressure, `pressure_bar`. The first design's `on_limits` names the limits
    that it lies on.
    """
    require("scale_mm", scale_mm, 0, 3)
    require("pressure_bar", pressure_bar, 0, 40)
    choices = _Choices(
        limits or Limits(),
        material,
        scale_mm,
        pressure_bar,
        coil_calibration(coefficients),
        break_point,
        margin,
    )
    searches, refusals = list[_Search](), {}
    for arrangement in arrangements:
        progress(len(searches), len(arrangements) * len(SHELLS_MM))
        try:
            searches.append(_first_found(asked, arrangement, choices))
        except InputError as refusal:
            refusals[arrangement] = refusal
    if not searches:
        raise max(refusals.values(), key=lambda refusal: isinstance(refusal, OutOfReach))
    for arrangement, why in refusals.items():
        left_out(f"Coils in {arrangement} are left out. {why.problem}")
    searches = _equals(searches, left_out)
    for _ in chain([None], *(search.shells() for search in searches)):
        progress(sum(len(search.tried) for search in searches), len(searches) * len(SHELLS_MM))
    designs = sorted((design for one in searches for design in one.designs), key=lambda one: one.metal_kg)
    safe = [design for design in designs if not open_tap_warnings(_hottest_tap_c(design))] or designs
    if len(safe) < len(designs):
        left_out(
            f"Of the shells tried, {len(designs) - len(safe)} would boil the tap water and are left out."
        )
    (search,) = (one for one in searches if one.arrangement == safe[0].unit.arrangement)
    return [replace(safe[0], on_limits=search.limits_reached(safe[0])), *safe[1:]]


def _hottest_tap_c(design: Design) -> float:
    return max(point.performance.hot_water_out_c for point in design.points.values())


def bare_unit(
    arrangement: Arrangement,
    shell_mm: float,
    tubes_mm: Sequence[float],
    pitch_ratio: float = 1.5,
    material: MaterialName = "copper",
    scale_mm: float = 0.5,
    pressure_bar: float = USUAL_PRESSURE_BAR,
) -> Unit:
    """No core and no tank, and each coil as wide as CLEARANCE_MM allows. Its turns are yet to be sized."""
    outer_mm = shell_mm - 2 * CLEARANCE_MM
    inner_mm = outer_mm - 2 * (tubes_mm[0] + CLEARANCE_MM) if arrangement == "parallel" else outer_mm
    given: dict[str, Any] = {
        name: {"tube_od_mm": tube_mm, "coil_diameter_mm": max(12.0, across_mm - tube_mm), "turns": 1}
        | {"pitch_mm": pitch_ratio * tube_mm, "material": material, "scale_mm": scale_mm}
        for name, tube_mm, across_mm in zip(
            ("heating", "hot_water"), tubes_mm, (outer_mm, inner_mm), strict=True
        )
    }
    shell = {"inner_diameter_mm": shell_mm, "core_diameter_mm": 0}
    given["primary"] = {"pressure_bar": pressure_bar}
    return unit_from(given | {"arrangement": arrangement, "shell": shell, "tank": None})


class _Choices(NamedTuple):
    limits: Limits
    material: MaterialName
    scale_mm: float
    pressure_bar: float
    section: Calibration
    break_point: BreakPoint | None
    margin: bool


class _Candidate(NamedTuple):
    """A unit with parts of a turn."""

    kg: float
    pitch_ratio: float
    tubes: Indices  # indices in TUBES_MM
    duties: CoilDuties
    exact: Sizes


@dataclass(eq=False)
class _Search:
    """One arrangement at one set of points. Each unit starts from the surfaces of the one before."""

    arrangement: Arrangement
    points: Points
    choices: _Choices
    designs: list[Design] = field(default_factory=list)
    tried: set[float] = field(default_factory=set)
    too_short: tuple[float, TooSmall] | None = None  # the widest such shell
    _last: _Candidate | None = None

    def shells(self) -> Iterator[None]:
        """Try the shells that are left, with a pause after each."""
        for shell_mm in self._shell_order():
            if shell_mm not in self.tried:
                self.tried.add(shell_mm)
                if self.too_short is None or shell_mm > self.too_short[0]:
                    self.designs += filter(None, [self._best(shell_mm)])
                yield

    def limits_reached(self, design: Design) -> dict[LimitName, str]:
        """The limits beyond which a lighter unit may lie."""
        limits, shell, found = self.choices.limits, design.unit.shell, dict[LimitName, str]()
        is_narrowest = all(
            shell.inner_diameter_mm <= one.unit.shell.inner_diameter_mm for one in self.designs
        )
        if (is_narrowest and self.too_short) or shell.length_mm > NEAR_LIMIT * limits.length_mm:
            found["length"] = f"a narrower shell would be longer than --length-mm {limits.length_mm:g}"
        elif is_narrowest:
            found["shell"] = "its shell is the narrowest that was tried and serves"
        if shell.inner_diameter_mm == max(SHELLS_MM):
            found["shell"] = "its shell is the widest that was tried"
        drops_kpa, bores_m = _drops_kpa(design), self._bores_m
        for index, (name, coil) in enumerate(design.unit.coils.items()):
            tube, most_kpa = TUBES_MM.index(coil.tube_od_mm), self._allowed_kpa[index]
            if tube > self._thinnest()[index]:
                thinner_kpa = drops_kpa[index] * (bores_m[tube] / bores_m[tube - 1]) ** BORE_EXPONENT
                if thinner_kpa * TUBES_MM[tube] / TUBES_MM[tube - 1] > most_kpa:  # it is longer too
                    words = name.replace("_", "-")
                    found["heating_drop" if name == "heating" else "hot_water_drop"] = (
                        f"a thinner {words} tube would lose more than --{words}-drop-kpa {most_kpa:g}"
                    )
        if drops_kpa[2] > NEAR_LIMIT * limits.primary_drop_kpa:
            found["primary_drop"] = f"its shell loses nearly --primary-drop-kpa {limits.primary_drop_kpa:g}"
        return found

    def _shell_order(self) -> list[float]:
        """The first design found speaks for its arrangement, and a shell that is too short rules out every
        narrower one. So the search starts where the primary flow is not too slow for the calibration."""
        least_kg_m2s = self.choices.section.range.get(MASS_FLUX, (0.0,))[0]
        section_m2 = self.points["design"].flows.primary_kg_s / max(least_kg_m2s, 1e-9)
        first_mm = min(MIDDLING_SHELL_MM, 1000 * np.sqrt(4 / np.pi * section_m2))
        return sorted(SHELLS_MM, key=lambda mm: -mm if mm <= first_mm else mm)

    def _best(self, shell_mm: float) -> Design | None:
        candidates: list[_Candidate] = []
        try:
            for ratio in PITCH_RATIOS:
                found = self._candidate(shell_mm, ratio, self._thinnest())
                candidates += [found] if found else []
                if len(candidates) > 1 and candidates[-1].kg > candidates[-2].kg:
                    break
        except TooSmall as short:  # and longer still at a wider pitch
            self.too_short = self.too_short if candidates else (shell_mm, short)
        while candidates:
            candidates.sort(key=lambda one: one.kg)
            best = candidates.pop(0)
            try:
                design = finish(best.duties, self.points, best.exact, self.choices.break_point)
                if self.choices.limits.allow(design):
                    return design
                if (too_thin := _drops_kpa(design)[:2] > self._allowed_kpa).any():
                    wider = self._candidate(shell_mm, best.pitch_ratio, best.tubes + too_thin)
                    candidates += [wider] if wider else []
                else:
                    check_length(design.unit, best.exact, self.choices.limits.length_mm)
            except TooSmall as short:
                self.too_short = self.too_short if candidates else (shell_mm, short)
        return None

    def _candidate(self, shell_mm: float, ratio: float, tubes: Indices) -> _Candidate | None:
        """A thinner tube is lighter for its surface and has the better film: take the thinnest allowed."""
        while like := self._unit(shell_mm, ratio, tubes):
            start = self._start(like)
            too_thin = np.zeros(2, bool)
            if start:
                too_thin = LEAST_SURFACE_SHARE * self._coil_drops_kpa(like, start) > self._allowed_kpa
            if not too_thin.any():
                duties = CoilDuties(like, self.choices.section, self.choices.margin)
                try:
                    exact = exact_turns(
                        duties, self.points, start, MAX_LENGTH_GAIN * self.choices.limits.length_mm
                    )
                except TooSmall:
                    # A tube thinner than the calibrated ones may fail by its grown margin alone.
                    if not (calibrated := self._calibrated(tubes)).sum() > tubes.sum():
                        raise
                    tubes = calibrated
                    continue
                self._last = _Candidate(metal_kg(wound(like, *exact.sizes)), ratio, tubes, duties, exact)
                too_thin = self._coil_drops_kpa(like, exact) > MAX_DROP_RATIO * self._allowed_kpa
                if not too_thin.any():
                    return self._last
            tubes = tubes + too_thin
        return None

    def _calibrated(self, tubes: Indices) -> Indices:
        spans = self.choices.section.range
        least_mm = [spans.get(f"{name}.tube_od_mm", (0.0,))[0] for name in ("heating", "hot_water")]
        return np.maximum(tubes, np.searchsorted(TUBES_MM, least_mm))

    def _start(self, like: Unit) -> Sizes | None:
        if self._last is None:
            return None
        exact, ratios = self._last.exact, ring_areas_m2(self._last.duties.like) / ring_areas_m2(like)
        return Sizes(exact.sizes * ratios, exact.unknowns + np.log([*ratios, 1]), exact.slopes)

    @property
    def _allowed_kpa(self) -> Floats:
        return np.array([self.choices.limits.heating_drop_kpa, self.choices.limits.hot_water_drop_kpa])

    @property
    def _bores_m(self) -> Floats:
        return np.array([od - 2 * usual_wall_mm(od) - 2 * self.choices.scale_mm for od in TUBES_MM]) / 1000

    def _thinnest(self) -> Indices:
        """For each coil, the first of TUBES_MM in which the water keeps below FASTEST_M_S."""
        bores_m = self._bores_m
        most_kg_s = np.where(bores_m >= 0.002, WARM_WATER_KG_M3 * FASTEST_M_S * np.pi / 4 * bores_m**2, 0)
        return np.searchsorted(most_kg_s, np.max([point.flows[1:] for point in self.points.values()], axis=0))

    def _unit(self, shell_mm: float, ratio: float, tubes: Indices) -> Unit | None:
        if tubes.max() >= len(TUBES_MM):
            return None
        tubes_mm, choices = [TUBES_MM[index] for index in tubes], self.choices
        try:
            unit = bare_unit(
                self.arrangement,
                shell_mm,
                tubes_mm,
                ratio,
                choices.material,
                choices.scale_mm,
                choices.pressure_bar,
            )
        except InputError:
            return None
        windable = all(c.coil_diameter_mm >= LEAST_WINDING * c.tube_od_mm for c in unit.coils.values())
        return strengthened(unit, self.points["design"].primary_in_c) if windable else None

    def _coil_drops_kpa(self, like: Unit, exact: Sizes) -> Floats:
        turn_pa = []
        for point, flows in zip(self.points.values(), exact.flows(list(self.points.values())), strict=True):
            coils = working(like, point, flows).coils.values()
            outlets_c = (point.heating_out_c, point.hot_water_out_c)
            turn_pa.append(
                [
                    tube_side(coil, like.fluid, (coil.inlet_c + outlet_c) / 2).turn_drop_pa
                    for coil, outlet_c in zip(coils, outlets_c, strict=True)
                ]
            )
        return exact.sizes * np.max(turn_pa, axis=0) / 1000


def _first_found(asked: Programme, arrangement: Arrangement, choices: _Choices) -> _Search:
    """The search at the coldest return that any unit holds, stopped at its first design."""
    share = usual_margin(choices.section, arrangement) if choices.margin else 0.0
    subject = (
        f"No unit with a shell up to {max(SHELLS_MM):g} mm wide and {choices.limits.length_mm:g} mm long"
    )
    can_grow = choices.limits.length_mm < LONGEST_SHELL_MM
    longer = (
        f"raise --length-mm (to {LONGEST_SHELL_MM:g} at most)" if can_grow else "allow for less --scale-mm"
    )
    for points in points_to_try(asked, choices.break_point, arrangement, share):
        search = _Search(arrangement, points, choices)
        if any(search.designs for _ in search.shells()):
            return search
        if search.too_short and search.too_short[0] == max(SHELLS_MM):
            refusal = unmet(search.too_short[1], points, subject, longer)
            if search.too_short[1].point == 0:
                break
        else:
            refusal = OutOfReach(
                f"{subject}, with tubes up to {TUBES_MM[-1]:g} mm, meets both loads within these pressure "
                f"drops and {FASTEST_M_S:g} m/s.",
                mend="Raise --heating-drop-kpa, --hot-water-drop-kpa or --primary-drop-kpa, "
                f"or {SHARE_THE_LOADS}.",
            )
    raise refusal


def _equals(searches: list[_Search], left_out: Callable[[str], None]) -> list[_Search]:
    def tap_c(search: _Search) -> float:
        return _hottest_tap_c(search.designs[0])

    def return_c(search: _Search) -> float:
        return list(search.points.values())[-1].primary_out_c

    safe = [search for search in searches if not open_tap_warnings(tap_c(search))] or searches
    kept = [search for search in safe if return_c(search) <= min(map(return_c, safe)) + NOTED_RETURN_K]
    for search in searches:
        if search not in kept:
            why = (
                f"they need a return of {return_c(search):.1f} °C at the break point"
                if search in safe
                else f"they heat the tap water to about {tap_c(search):.0f} °C in the coldest weather"
            )
            name = search.arrangement
            left_out(f"Coils in {name} are left out: {why}. --arrangement {name} lists them.")
    return kept
