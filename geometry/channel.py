"""The mesh of a channel's cross-section."""

import math
from collections.abc import Sequence

import numpy as np

from heatmain.design.channel.layout import Layout, PipeOutline
from heatmain.design.core.shapes import Shape
from heatmain.design.core.units import Floats
from heatmain.geometry import channel_names as names
from heatmain.geometry.fluid_space import FluidSpace, Resolution
from heatmain.geometry.outline import points_at, spaced_stations
from heatmain.geometry.sketch import Loop, Sketch, new_sketch
from heatmain.geometry.tagged_mesh import TaggedMesh

CELLS_PER_DUCT_HEIGHT = 13
WIDTH_THAT_COUNTS_M = 0.6  # a wider duct gets more cells, not larger ones
CONCRETE_SIZE_PER_AIR_SIZE = 2.5
CONCRETE_SIZE_PER_WALL = 3
BOUNDARY_LAYER_M = 0.016
SOIL_SIZE_PER_DISTANCE = 0.4
INSULATION_LAYERS_PER_LOG_RATIO = 4


def mesh_channel(layout: Layout) -> TaggedMesh:
    """Curved triangles, with regions and surfaces as `channel_names` calls them.

    Raises SolveError unless every region and surface has the size that it should.
    """
    half_width = min(layout.duct.half_width, WIDTH_THAT_COUNTS_M / 2)
    size = 2 * math.sqrt(layout.duct.half_height * half_width) / CELLS_PER_DUCT_HEIGHT
    resolution = Resolution(
        size, BOUNDARY_LAYER_M, layer_count=2, layer_spread=3, refinement=layout.refinement
    )
    spaces = [FluidSpace(*space, resolution) for space in names.air_spaces(layout)]
    stations = _stations(layout, spaces)
    with new_sketch() as sketch:
        walls = names.air_walls(layout)
        loops = {shape: sketch.loop(shape, stations[shape], name) for shape, name in walls.items()}
        for space in spaces:
            space.draw(sketch, [loops[wall] for wall in space.walls])
        for sheet in layout.sheets:
            sketch.layers(sheet.part, loops[sheet.face], loops[sheet.back], 1)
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
        def size_at(stations: Floats) -> Floats:
            return np.minimum.reduce([space_at[wall].size_along(wall, stations) for wall in stack])

        return spaced_stations(max(stack, key=lambda wall: wall.perimeter), size_at, layout.refinement)

    return {wall: spaced(stack) for wall, stack in stacks.items()}


def _draw_layers(sketch: Sketch, pipe: PipeOutline, casing: Loop, resolution: Resolution) -> None:
    """A pipe's wrap and insulation, from the outside in."""
    outside = casing
    for region, (inner, outer) in reversed(names.pipe_layers(pipe).items()):
        ratio = outer.radius / inner.radius
        count = resolution.count(max(2, INSULATION_LAYERS_PER_LOG_RATIO * math.log(ratio)))
        inside = sketch.loop(inner, casing.stations, names.steel(pipe.name) if inner == pipe.steel else "")
        sketch.layers(region, inside, outside, count, spread=ratio)
        outside = inside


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
