"""The names of a channel mesh's regions and surfaces, and what each should measure.

A pipe's outermost face bears the pipe's name, such as `supply`, and its other parts add a word to that.
"""

import math
from typing import NamedTuple

from heatmain.design.channel.layout import Layout, PipeOutline, Sheet
from heatmain.design.core.shapes import Circle, Shape

SPACE_BEHIND = {"screen": "gap", "inner_screen": "between"}  # which the air in its openings belongs to


class AirSpace(NamedTuple):
    """The air between walls, with every screen taken as closed."""

    region: str
    outer: Shape
    holes: tuple[Shape, ...]


class SheetNames(NamedTuple):
    face: str
    back: str


def numbered(name: str, index: int) -> str:
    """`air`, `air_2`: only rings round the pipes come several at a time."""
    return f"{name}_{index + 1}" if index else name


def steel(pipe: str) -> str:
    """The surface under a pipe's insulation or wrap. Bare steel has none but the pipe's own."""
    return f"{pipe}_steel"


def insulation(pipe: str) -> str:
    return f"{pipe}_insulation"


def wrap(pipe: str) -> str:
    return f"{pipe}_wrap"


def tube(index: int) -> str:
    return f"tube_{index + 1}"


def frost(index: int) -> str:
    """The outer face of the frost on a tube. The region of all frost is `frost`."""
    return f"frost_{index + 1}"


def edge(part: str) -> str:
    """The surface at which a screen's sheets end."""
    return f"{part}_edge"


def pipe_layers(pipe: PipeOutline) -> dict[str, tuple[Circle, Circle]]:
    """The layers that a pipe has, from the steel outward, each with its inner and outer circle."""
    layers = {
        insulation(pipe.name): (pipe.steel, pipe.insulation),
        wrap(pipe.name): (pipe.insulation, pipe.casing),
    }
    return {region: (inner, outer) for region, (inner, outer) in layers.items() if inner != outer}


def sheets(layout: Layout) -> list[SheetNames]:
    """The two surfaces of each of the layout's sheets."""
    parts = [sheet.part for sheet in layout.sheets]
    return [
        SheetNames(*(numbered(f"{part}_{side}", parts[:index].count(part)) for side in ("face", "back")))
        for index, part in enumerate(parts)
    ]


def air_spaces(layout: Layout) -> list[AirSpace]:
    """`air` touches the pipes, `gap` lies behind the outermost screen, and `between` inside a double one."""
    spaces = [
        AirSpace("gap" if layout.sheets else "air", layout.duct, (*layout.facing_the_wall, *layout.tubes))
    ]
    round_pipes = 0
    for sheet in layout.sheets:
        holes = layout.within(sheet)
        touches_pipes = holes[0] in layout.casings
        spaces.append(
            AirSpace(numbered("air", round_pipes) if touches_pipes else "between", sheet.face, holes)
        )
        round_pipes += touches_pipes
    return spaces


def air_walls(layout: Layout) -> dict[Shape, str]:
    """Every outline that faces air."""
    walls: dict[Shape, str] = {layout.duct: "wall"}
    walls |= {pipe.casing: pipe.name for pipe in layout.pipes}
    named = list(zip(layout.sheets, sheets(layout), strict=True))
    walls |= {sheet.face: name.face for sheet, name in named}
    walls |= {sheet.back: name.back for sheet, name in named}
    outermost = frost if layout.frost else tube
    return walls | {circle: outermost(index) for index, circle in enumerate(layout.tubes)}


def expected_areas(layout: Layout) -> dict[str, float]:
    areas = {
        "soil": layout.soil.area - layout.concrete.area,
        "concrete": layout.concrete.area - layout.duct.area,
    }
    for space in air_spaces(layout):
        areas[space.region] = space.outer.area - sum(hole.area for hole in space.holes)
    for pipe in layout.pipes:
        areas |= {region: outer.area - inner.area for region, (inner, outer) in pipe_layers(pipe).items()}
    for sheet in layout.sheets:
        open_area = sheet.thickness * (sheet.open_length(sheet.face) + sheet.open_length(sheet.back)) / 2
        areas[sheet.part] = areas.get(sheet.part, 0.0) + sheet.back.area - sheet.face.area - open_area
        areas[SPACE_BEHIND[sheet.part]] += open_area
    if layout.frost:
        areas["frost"] = sum(one.area - one.grown(-layout.frost).area for one in layout.tubes)
    return areas


def expected_lengths(layout: Layout) -> dict[str, float]:
    lengths = {name: shape.perimeter for shape, name in air_walls(layout).items()}
    lengths |= {steel(pipe.name): pipe.steel.perimeter for pipe in layout.pipes if pipe_layers(pipe)}
    for sheet, (face, back) in zip(layout.sheets, sheets(layout), strict=True):
        if sheet.openings:
            lengths[face] -= sheet.open_length(sheet.face)
            lengths[back] -= sheet.open_length(sheet.back)
            lengths[edge(sheet.part)] = lengths.get(edge(sheet.part), 0.0) + _edge_length(sheet)
    if layout.frost:
        lengths |= {tube(index): one.grown(-layout.frost).perimeter for index, one in enumerate(layout.tubes)}
    return lengths | {"far": layout.soil.perimeter}


def _edge_length(sheet: Sheet) -> float:
    """A flat sheet's cuts slant as its mitred corners do. Two whole sides that meet leave no cut."""
    shares, is_flat = sheet.open_shares, sheet.place != "pipe"
    return sheet.thickness * sum(
        math.hypot(1, share * is_flat)
        for side, share in enumerate(shares)
        for neighbour in (shares[side - 1], shares[side - 3])
        if share and min(share, neighbour) < 1
    )
