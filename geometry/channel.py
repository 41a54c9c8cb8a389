"""The mesh of a channel's cross-section."""

import math
from collections.abc import Sequence

import numpy as np

from heatmain.design.channel.layout import Layout, PipeOutline, Sheet
from heatmain.design.core.shapes import Circle, Shape
from heatmain.design.core.units import Floats
from heatmain.geometry import channel_names as names
from heatmain.geometry.fluid_space import FluidSpace, Resolution
from heatmain.geometry.outline import Stretch, middle_stretches, points_at, spaced_stations
from heatmain.geometry.sketch import Loop, Sketch, new_sketch
from heatmain.geometry.tagged_mesh import TaggedMesh

CELLS_PER_DUCT_HEIGHT = 13
WIDTH_THAT_COUNTS_M = 0.6  # a wider duct gets more cells, not larger ones
CONCRETE_SIZE_PER_AIR_SIZE = 2.5
CONCRETE_SIZE_PER_WALL = 3
BOUNDARY_LAYER_M = 0.016
SOIL_SIZE_PER_DISTANCE = 0.4
INSULATION_LAYERS_PER_LOG_RATIO = 4
CELLS_ACROSS_OPENING, LARGEST_TIP_CELL_M = 3, 0.008
MOST_SHEET_LAYERS = 4


def mesh_channel(layout: Layout) -> TaggedMesh:
    """Curved triangles, with regions and surfaces as `channel_names` calls them.

    Raises SolveError unless every region and surface has the size that it should.
    """
    half_width = min(layout.duct.half_width, WIDTH_THAT_COUNTS_M / 2)
    size = 2 * math.sqrt(layout.duct.half_height * half_width) / CELLS_PER_DUCT_HEIGHT
    resolution = Resolution(
        size, BOUNDARY_LAYER_M, layer_count=2, layer_spread=3, refinement=layout.refinement
    )
    openings = {
        wall: _openings(sheet)
        for sheet in layout.sheets
        for wall in (sheet.face, sheet.back)
        if sheet.openings
    }
    spaces = [
        FluidSpace(*space, resolution, open_walls=tuple(openings)) for space in names.air_spaces(layout)
    ]
    stations = _stations(layout, spaces)
    with new_sketch() as sketch:
        walls = names.air_walls(layout)
        loops = {
            shape: sketch.loop(shape, stations[shape], name, openings=openings.get(shape, ()))
            for shape, name in walls.items()
        }
        for space in spaces:
            space.draw(sketch, [loops[wall] for wall in space.walls])
        for sheet in layout.sheets:
            _draw_sheet(sketch, sheet, loops[sheet.face], loops[sheet.back])
        for index, tube in enumerate(layout.tubes if layout.frost else ()):
            assert layout.frost
            _draw_round_layer(
                sketch, "frost", tube.grown(-layout.frost), names.tube(index), loops[tube], resolution
            )
        for pipe in layout.pipes:
            _draw_layers(sketch, pipe, loops[pipe.casing], resolution)
        _draw_ground(sketch, layout, loops[layout.duct], size)
        mesh = sketch.mesh()
    mesh.check(names.expected_areas(layout), names.expected_lengths(layout))
    return mesh


def _stations(layout: Layout, spaces: Sequence[FluidSpace]) -> dict[Shape, Floats]:
    """Walls that regular layers join, across a screen or a slot, take the finest spacing among them."""
    space_at = {wall: space for space in spaces for wall in space.walls}
    stacks = {wall: [wall] for wall in space_at}
    joined = [space.walls for space in spaces if space.slot_width is not None]
    for first, second in [*joined, *zip(layout.screens, layout.screen_backs, strict=True)]:
        stack = stacks[first] + stacks[second]
        stacks |= dict.fromkeys(stack, stack)

    def spaced(stack: list[Shape]) -> Floats:
        tips = [tip for sheet in layout.sheets if sheet.face in stack for tip in _tips(sheet)]

        def size_at(stations: Floats) -> Floats:
            sizes = np.minimum.reduce([space_at[wall].size_along(wall, stations) for wall in stack])
            for station, size in tips:
                sizes = np.where(stations % 4 == station, np.minimum(sizes, size), sizes)
            return sizes

        longest = max(stack, key=lambda wall: wall.perimeter)
        return spaced_stations(longest, size_at, layout.refinement, [station for station, _ in tips])

    return {wall: spaced(stack) for wall, stack in stacks.items()}


def _openings(sheet: Sheet) -> list[Stretch]:
    return middle_stretches(sheet.open_shares)


def _tips(sheet: Sheet) -> list[tuple[float, float]]:
    """The station of each end of an opening, and the cell size there."""
    return [
        (
            station % 4,
            min((end - start) * sheet.face.sides[int(start)] / CELLS_ACROSS_OPENING, LARGEST_TIP_CELL_M),
        )
        for start, end in _openings(sheet)
        for station in (start, end)
    ]


def _draw_sheet(sketch: Sketch, sheet: Sheet, face: Loop, back: Loop) -> None:
    """One layer, unless air passes through a thick sheet."""
    finest = min((size for _, size in _tips(sheet)), default=math.inf)
    count = int(np.clip(sheet.thickness / finest / 2, 1, MOST_SHEET_LAYERS))
    parts = sheet.part, names.SPACE_BEHIND[sheet.part], names.edge(sheet.part)
    sketch.cut_layers(parts, face, back, count, _openings(sheet))


def _draw_layers(sketch: Sketch, pipe: PipeOutline, casing: Loop, resolution: Resolution) -> None:
    """A pipe's wrap and insulation, from the outside in."""
    outside = casing
    for region, (inner, _) in reversed(names.pipe_layers(pipe).items()):
        surface = names.steel(pipe.name) if inner == pipe.steel else ""
        outside = _draw_round_layer(sketch, region, inner, surface, outside, resolution)


def _draw_round_layer(
    sketch: Sketch, region: str, inner: Circle, surface: str, outside: Loop, resolution: Resolution
) -> Loop:
    """Gives the loop inside it, which is named `surface`."""
    ratio = outside.shape.perimeter / inner.perimeter
    count = resolution.count(max(2, INSULATION_LAYERS_PER_LOG_RATIO * math.log(ratio)))
    inside = sketch.loop(inner, outside.stations, surface)
    sketch.layers(region, inside, outside, count, spread=ratio)
    return inside


def _draw_ground(sketch: Sketch, layout: Layout, wall: Loop, air_size: float) -> None:
    concrete, soil = layout.concrete, layout.soil
    thickness = concrete.half_width - layout.duct.half_width
    size = min(CONCRETE_SIZE_PER_AIR_SIZE * air_size, CONCRETE_SIZE_PER_WALL * thickness)

    def far_size(stations: Floats) -> Floats:
        return size + SOIL_SIZE_PER_DISTANCE * concrete.signed_distance(points_at(soil, stations))

    near = spaced_stations(concrete, lambda stations: np.full(len(stations), size), layout.refinement)
    outside = sketch.loop(concrete, near)
    sketch.fill("concrete", outside, [wall])
    sketch.fill(
        "soil", sketch.loop(soil, spaced_stations(soil, far_size, layout.refinement), "far"), [outside]
    )
