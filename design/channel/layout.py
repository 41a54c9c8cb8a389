"""Where everything lies in a channel's cross-section, in metres from the duct's centre.

The rules that place screens and tubes serve one channel, and many at once if the shapes hold arrays.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from heatmain.design.channel.case import Channel, Pipe, Screen, ScreenPlace
from heatmain.design.core.shapes import Box, Circle, Shape, box_round, clearance_within, least
from heatmain.design.core.units import Floats

type ScreenPart = Literal["screen", "inner_screen"]

LEAST_CLEARANCE_M = 0.002
LEAST_SOIL_M = 0.05
FROST_CLEARANCE_MM = 2.5


@dataclass(frozen=True)
class PipeOutline:
    """A pipe's circles. A layer that it lacks leaves two of them equal."""

    name: str
    steel: Circle
    insulation: Circle
    casing: Circle  # the outermost face: the wrap's, the insulation's or the steel's


@dataclass(frozen=True)
class Sheet:
    """One sheet of a screen: a box, or the ring round one pipe."""

    part: ScreenPart  # the key that describes it
    place: ScreenPlace
    face: Shape  # toward the pipes
    back: Shape  # toward the wall
    openings: tuple[float, ...] | None = None  # widths on the face, by SIDES; infinite for a whole side

    @property
    def thickness(self) -> float:
        return (self.back.perimeter - self.face.perimeter) / (2 * np.pi if self.place == "pipe" else 8)

    @property
    def open_shares(self) -> tuple[float, ...]:
        """Of each side. An opening takes the whole side if it would leave only slivers."""
        each = zip(self.openings or (0.0,) * 4, self.face.sides, strict=True)
        return tuple(1.0 if width > side - 2 * LEAST_CLEARANCE_M else width / side for width, side in each)

    def open_length(self, outline: Shape) -> float:
        """What the openings take of its face or its back."""
        return sum(share * side for share, side in zip(self.open_shares, outline.sides, strict=True))


@dataclass(frozen=True)
class Interior:
    """The duct and what lies in it."""

    duct: Box
    pipes: tuple[PipeOutline, ...]
    sheets: tuple[Sheet, ...]  # a wall screen comes first, and rings are in the pipes' order
    tubes: tuple[Circle, ...]  # with any frost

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
    def shell(self) -> Box:
        """What bounds the air round the pipes: a wall screen's face, or else the duct."""
        shell = sheet.face if (sheet := self.wall_sheet) else self.duct
        assert isinstance(shell, Box)
        return shell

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


@dataclass(frozen=True)
class Layout(Interior):
    """All that a mesh depends on. Cases with equal layouts share one."""

    soil: Box
    concrete: Box
    refinement: float
    frost: float | None = None  # its thickness on the tubes


def lay_out(case: Channel) -> Layout:
    """The case's circles and boxes, whether they fit or not: `check_fit` says that."""
    soil, tubes = case.soil, case.collector
    duct = Box(0.0, 0.0, case.duct.width_mm / 2000, case.duct.height_mm / 2000)
    pipes = tuple(map(_outline, case.all_pipes))
    casings = [pipe.casing for pipe in pipes]
    screens: dict[ScreenPart, Screen | None] = {"screen": case.screen, "inner_screen": case.inner_screen}
    frost = tubes.frost_mm / 1000 if tubes and tubes.frost_mm else None
    return Layout(
        soil=Box(
            0.0, case.duct.axis_depth_m - soil.bottom_depth_m / 2, soil.half_width_m, soil.bottom_depth_m / 2
        ),
        concrete=duct.grown(case.duct.wall_mm / 1000),
        duct=duct,
        pipes=pipes,
        sheets=tuple(
            replace(sheet, openings=screen.openings_mm.widths_m if screen.openings_mm else None)
            for part, screen in screens.items()
            if screen
            for sheet in sheets_of(
                part, screen.place, screen.gap_mm / 1000, screen.thickness_mm / 1000, duct, casings
            )
        ),
        tubes=tuple(
            Circle(x / 1000, y / 1000, tubes.od_mm / 2000 + (frost or 0)) for x, y in tubes.positions_mm
        )
        if tubes
        else (),
        refinement=case.numerics.mesh_refinement,
        frost=frost,
    )


def _outline(pipe: Pipe) -> PipeOutline:
    diameters_mm = pipe.steel_od_mm, pipe.insulation_od_mm, pipe.outer_od_mm
    return PipeOutline(
        pipe.name, *(Circle(pipe.x_mm / 1000, pipe.y_mm / 1000, od / 2000) for od in diameters_mm)
    )


def sheets_of(
    part: ScreenPart, place: ScreenPlace, gap: float, thickness: float, duct: Box, casings: Sequence[Circle]
) -> list[Sheet]:
    """`gap` is from the walls to a wall screen, or from the casings to rings or a frame."""
    faces: list[Shape]
    if place == "wall":
        faces = [duct.grown(-gap - thickness)]
    elif place == "pipe":
        faces = [casing.grown(gap) for casing in casings]
    else:
        faces = [box_round(casings).grown(gap)]
    return [Sheet(part, place, face, face.grown(thickness)) for face in faces]


def spread_tubes_mm(
    count: int, od_mm: float, interior: Interior, frost_mm: float = 0.0
) -> tuple[Floats, Floats]:
    """x and y of tubes spread evenly up the left wall, along the roof and down the right wall.

    None lies on the floor, which may be wet. The first axis of the result runs over the tubes.
    """
    duct, standoff_mm = interior.duct, _standoff_mm(od_mm, frost_mm, interior)
    right_mm, top_mm = 1000 * duct.half_width - standoff_mm, 1000 * duct.half_height - standoff_mm
    from_middle_mm = np.multiply.outer((2 * np.arange(count) + 1) / count - 1, right_mm + 2 * top_mm)
    descent_mm = np.maximum(0.0, np.abs(from_middle_mm) - right_mm)
    return np.clip(from_middle_mm, -right_mm, right_mm), top_mm - descent_mm


def tube_standoff_mm(od_mm: float, frost_mm: float) -> float:
    """From the wall to a tube's axis where there is room: one diameter, or what its frost needs."""
    return max(od_mm, od_mm / 2 + frost_mm + FROST_CLEARANCE_MM) if frost_mm else od_mm


def _standoff_mm(od_mm: float, frost_mm: float, interior: Interior) -> float:
    """That, or the middle of the free space."""
    duct = interior.duct
    if interior.wall_sheet:
        return 500 * clearance_within(duct, interior.wall_sheet.back)
    # A floor that is close to the pipes doesn't limit tubes on the other three sides.
    floorless = replace(duct, y=-duct.half_height, half_height=2 * duct.half_height)
    room_mm = 1000 * least(clearance_within(floorless, shape) for shape in interior.facing_the_wall)
    return np.minimum(
        tube_standoff_mm(od_mm, frost_mm),
        np.maximum(room_mm / 2, od_mm / 2 + frost_mm + 1000 * LEAST_CLEARANCE_M),
    )
