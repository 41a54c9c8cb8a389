"""The names of a channel mesh's regions and surfaces, and what each should measure.

A pipe's outermost face bears the pipe's name, such as `supply`, and its other parts add a word to that.
"""

from typing import NamedTuple

from heatmain.design.channel.layout import Layout, PipeOutline
from heatmain.design.core.shapes import Circle, Shape


class AirSpace(NamedTuple):
    """One connected body of air."""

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
    return walls | {circle: tube(index) for index, circle in enumerate(layout.tubes)}


def expected_areas(layout: Layout) -> dict[str, float]:
    areas = {
        "soil": layout.soil.area - layout.concrete.area,
        "concrete": layout.concrete.area - layout.duct.area,
    }
    for pipe in layout.pipes:
        areas |= {region: outer.area - inner.area for region, (inner, outer) in pipe_layers(pipe).items()}
    for sheet in layout.sheets:
        areas[sheet.part] = areas.get(sheet.part, 0.0) + sheet.back.area - sheet.face.area
    return areas | {
        space.region: space.outer.area - sum(hole.area for hole in space.holes)
        for space in air_spaces(layout)
    }


def expected_lengths(layout: Layout) -> dict[str, float]:
    lengths = {name: shape.perimeter for shape, name in air_walls(layout).items()}
    lengths |= {steel(pipe.name): pipe.steel.perimeter for pipe in layout.pipes if pipe_layers(pipe)}
    return lengths | {"far": layout.soil.perimeter}
