"""Where everything lies in a channel's cross-section, in metres from the duct's centre."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from heatmain.design.channel.case import EXTRA_PIPE_NAMES, Channel, Pipe, Screen, ScreenPlace
from heatmain.design.core.errors import InputError
from heatmain.design.core.shapes import Box, Circle, Shape, clearance_between, clearance_within

type ScreenPart = Literal["screen", "inner_screen"]

LEAST_CLEARANCE_M = 0.002
LEAST_SOIL_M = 0.05


@dataclass(frozen=True)
class PipeOutline:
    """A pipe's circles. A layer that it lacks leaves two of them equal."""

    name: str
    steel: Circle
    insulation: Circle
    casing: Circle  # the outermost face: the wrap's, the insulation's or the steel's


@dataclass(frozen=True)
class Sheet:
    """One closed sheet of a screen: a box, or the ring round one pipe."""

    part: ScreenPart  # the key that describes it
    place: ScreenPlace
    face: Shape  # toward the pipes
    back: Shape  # toward the wall


@dataclass(frozen=True)
class Layout:
    """All that a mesh depends on. Cases with equal layouts share one."""

    soil: Box
    concrete: Box
    duct: Box
    pipes: tuple[PipeOutline, ...]
    sheets: tuple[Sheet, ...]  # a wall screen comes first, and rings are in the pipes' order
    tubes: tuple[Circle, ...]
    refinement: float

    @property
    def steels(self) -> tuple[Circle, ...]:
        return tuple(pipe.steel for pipe in self.pipes)

    @property
    def casings(self) -> tuple[Circle, ...]:
        return tuple(pipe.casing for pipe in self.pipes)

    @property
    def screens(self) -> tuple[Shape, ...]:
        """Every sheet's face toward the pipes."""
        return tuple(sheet.face for sheet in self.sheets)

    @property
    def screen_backs(self) -> tuple[Shape, ...]:
        """Every sheet's face toward the wall."""
        return tuple(sheet.back for sheet in self.sheets)

    @property
    def wall_sheet(self) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.place == "wall"), None)

    @property
    def facing_the_wall(self) -> tuple[Shape, ...]:
        """The outermost screen's backs, or with no screen the casings."""
        return tuple(sheet.back for sheet in self.sheets if sheet.part == "screen") or self.casings

    def within(self, sheet: Sheet) -> tuple[Shape, ...]:
        """What a sheet's face looks at: the inner screen's backs, or the casings that it encloses."""
        if sheet.place == "pipe":
            return tuple(one for one in self.casings if (one.x, one.y) == (sheet.face.x, sheet.face.y))
        inner = tuple(one.back for one in self.sheets if one.part != sheet.part)
        return inner if inner and sheet.place == "wall" else self.casings


def lay_out(case: Channel) -> Layout:
    """The case's circles and boxes, whether they fit or not: `check_fit` says that."""
    soil, tubes = case.soil, case.collector
    duct = Box(0.0, 0.0, case.duct.width_mm / 2000, case.duct.height_mm / 2000)
    pipes = tuple(map(_outline, case.all_pipes))
    casings = [pipe.casing for pipe in pipes]
    screens: dict[ScreenPart, Screen | None] = {"screen": case.screen, "inner_screen": case.inner_screen}
    return Layout(
        soil=Box(
            0.0, case.duct.axis_depth_m - soil.bottom_depth_m / 2, soil.half_width_m, soil.bottom_depth_m / 2
        ),
        concrete=duct.grown(case.duct.wall_mm / 1000),
        duct=duct,
        pipes=pipes,
        sheets=tuple(
            Sheet(part, screen.place, face, face.grown(screen.thickness_mm / 1000))
            for part, screen in screens.items()
            if screen
            for face in _faces(screen, duct, casings)
        ),
        tubes=tuple(Circle(x / 1000, y / 1000, tubes.od_mm / 2000) for x, y in tubes.positions_mm)
        if tubes
        else (),
        refinement=case.numerics.mesh_refinement,
    )


def _outline(pipe: Pipe) -> PipeOutline:
    diameters_mm = pipe.steel_od_mm, pipe.insulation_od_mm, pipe.outer_od_mm
    return PipeOutline(
        pipe.name, *(Circle(pipe.x_mm / 1000, pipe.y_mm / 1000, od / 2000) for od in diameters_mm)
    )


def _faces(screen: Screen, duct: Box, casings: list[Circle]) -> list[Shape]:
    gap = screen.gap_mm / 1000
    if screen.place == "wall":
        return [duct.grown(-gap - screen.thickness_mm / 1000)]
    if screen.place == "pipe":
        return [casing.grown(gap) for casing in casings]
    left, right = min(one.x - one.radius for one in casings), max(one.x + one.radius for one in casings)
    low, high = min(one.y - one.radius for one in casings), max(one.y + one.radius for one in casings)
    return [Box((left + right) / 2, (low + high) / 2, (right - left) / 2, (high - low) / 2).grown(gap)]


def check_fit(layout: Layout) -> None:
    """Refuse parts that overlap, touch or stick out."""
    _check_ground(layout)
    _check_pair(layout.duct, [pipe.insulation for pipe in layout.pipes if pipe.name not in EXTRA_PIPE_NAMES])
    _check_extra_pipes(layout)
    _check_wraps(layout)
    _check_screens(layout)
    _check_tubes(layout)


def _require(clearance: float, between: str, key: str, mend: str, least: float = LEAST_CLEARANCE_M) -> None:
    if clearance < least - 1e-9:
        found = (
            f"overlap by {-1000 * clearance:.4g} mm"
            if clearance < 0
            else f"are {1000 * clearance:.4g} mm apart"
        )
        raise InputError(
            f"{between} {found}; at least {1000 * least:g} mm must stay clear.", key=key, mend=mend
        )


def _check_ground(layout: Layout) -> None:
    soil, concrete = layout.soil, layout.concrete
    for clearance, edge, key in (
        (soil.y + soil.half_height - concrete.half_height, "the ground surface", "duct.axis_depth_m"),
        (soil.half_height - soil.y - concrete.half_height, "the soil's bottom", "soil.bottom_depth_m"),
        (soil.half_width - concrete.half_width, "the soil's sides", "soil.half_width_m"),
    ):
        _require(clearance, f"The concrete and {edge}", key, "Give a larger value.", LEAST_SOIL_M)


def _check_pair(duct: Box, pair: list[Circle]) -> None:
    largest = max(pair, key=lambda casing: casing.radius)
    _require(
        duct.half_height - largest.radius,
        "Even at mid-height, the casing and the roof",
        "duct.height_mm",
        "Give a higher duct or smaller pipes.",
    )
    _require(
        duct.half_width - sum(casing.radius for casing in pair),
        "Even packed tight, the casings and the side walls",
        "duct.width_mm",
        "Give a wider duct or smaller pipes.",
    )
    _require(
        duct.half_height - abs(largest.y) - largest.radius,
        f"The casing and the {'roof' if largest.y > 0 else 'floor'}",
        "pipes.axis_height_mm",
        f"Move the axis toward mid-height, {1000 * duct.half_height:g} mm.",
    )
    for both in combinations(pair, 2):
        _require(clearance_between(*both), "The two casings", "pipes.spacing_mm", "Move the axes apart.")
    key, mend = "pipes.spacing_mm", "Move the axes together, or widen the duct."
    if abs(pair[0].x + pair[-1].x) > 1e-9:
        key, mend = "pipes.offset_mm", "Move the pair toward the middle, or widen the duct."
    _require(min(clearance_within(duct, one) for one in pair), "The casings and the side walls", key, mend)


def _check_extra_pipes(layout: Layout) -> None:
    mend = "Give it another position_mm, move the pair, or give a larger duct."
    for index, pipe in enumerate(layout.pipes):
        if pipe.name in EXTRA_PIPE_NAMES:
            key = f"extra_pipes.{EXTRA_PIPE_NAMES.index(pipe.name) + 1}.position_mm"
            name = f"{_title(pipe).capitalize()}, at {_place_mm(pipe.steel)},"
            _require(clearance_within(layout.duct, pipe.insulation), f"{name} and the duct", key, mend)
            for other in layout.pipes[:index]:
                clearance = clearance_between(other.insulation, pipe.insulation)
                _require(clearance, f"{name} and {_title(other)}", key, mend)


def _check_wraps(layout: Layout) -> None:
    key, mend = "pipes.wrap.thickness_mm", "Give a thinner wrap, or make room for it."
    for pipe in layout.pipes:
        if pipe.casing != pipe.insulation:
            name = f"The wrap on {_title(pipe)}"
            _require(clearance_within(layout.duct, pipe.casing), f"{name} and the duct", key, mend)
            for other in layout.pipes:
                if other is not pipe:
                    _require(
                        clearance_between(other.casing, pipe.casing), f"{name} and {_title(other)}", key, mend
                    )


def _check_screens(layout: Layout) -> None:
    mend = "Give a smaller gap, or make room for the screen."
    for sheet in layout.sheets:
        key = f"{sheet.part}.gap_mm"
        if sheet.place == "wall":
            assert isinstance(sheet.face, Box)
            clearance = min(clearance_within(sheet.face, casing) for casing in layout.casings)
            _require(clearance, "The screen and the casings", key, mend)
        elif wall := layout.wall_sheet:
            assert isinstance(wall.face, Box)
            _require(
                clearance_within(wall.face, sheet.back), "The inner screen and the wall screen", key, mend
            )
        else:
            _require(clearance_within(layout.duct, sheet.back), "The screen and the duct", key, mend)
    for left, right in combinations([sheet for sheet in layout.sheets if sheet.place == "pipe"], 2):
        assert isinstance(right.back, Circle)
        _require(clearance_between(left.back, right.back), "The two screens", f"{left.part}.gap_mm", mend)


def _title(pipe: PipeOutline) -> str:
    return pipe.name.replace("_", " pipe ") if pipe.name in EXTRA_PIPE_NAMES else f"the {pipe.name}"


def _place_mm(circle: Circle) -> str:
    return f"[{1000 * circle.x:.4g}, {1000 * circle.y:.4g}] mm"


def _check_tubes(layout: Layout) -> None:
    key = "collector"
    mend = "Tubes lie between the wall and the screen or pipes: move them, or change od_mm or screen.gap_mm."
    neighbour = "the screen" if layout.sheets else "a casing"
    for number, tube in enumerate(layout.tubes, 1):
        name = f"Tube {number}, at {_place_mm(tube)},"
        _require(clearance_within(layout.duct, tube), f"{name} and the duct", key, mend)
        for shape in layout.facing_the_wall:
            _require(clearance_between(shape, tube), f"{name} and {neighbour}", key, mend)
        for other, earlier in enumerate(layout.tubes[: number - 1], 1):
            _require(
                clearance_between(earlier, tube),
                f"{name} and tube {other}",
                key,
                "Use fewer tubes, or part them.",
            )
