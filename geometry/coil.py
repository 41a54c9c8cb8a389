"""The axisymmetric mesh of a coil exchanger's shell, with each turn a ring."""

from functools import partial

import numpy as np

from heatmain.design.coil.layout import Layout
from heatmain.design.core.shapes import Box, Circle
from heatmain.design.core.units import Floats
from heatmain.geometry.outline import least_nearby, points_at, spaced_stations
from heatmain.geometry.sketch import Loop, Sketch, new_sketch
from heatmain.geometry.tagged_mesh import TaggedMesh

SIDES = ("outlet", "shell", "inlet", "core")  # with no core, `core` is the axis
CELLS_ROUND_TUBE = 14
CELLS_ACROSS_SHELL = 8
SIZE_PER_CLEARANCE = 1.3
# In water the thermal layer is a few tenths of a millimetre thick.
LAYER_DEPTH_M, LAYERS, LAYER_SPREAD = 0.003, 4, 8.0
LAYER_SHARE_OF_CLEARANCE = 0.3


def turn_name(circuit: str, index: int) -> str:
    return f"{circuit}_{index + 1}"


def mesh_coil(layout: Layout) -> TaggedMesh:
    """The region `water`. Raises SolveError unless it and every surface have the size that they should."""
    width = layout.shell_radius - layout.core_radius
    shell = Box(layout.core_radius + width / 2, layout.length / 2, width / 2, layout.length / 2)
    rings = {turn_name("heating", index): ring for index, ring in enumerate(layout.heating)}
    rings |= {turn_name("hot_water", index): ring for index, ring in enumerate(layout.hot_water)}
    with new_sketch() as sketch:
        draw = partial(_lined_wall, sketch, shell, list(rings.values()), layout.refinement)
        wall, lining = draw(shell)
        for side, name in enumerate(SIDES):
            sketch.name(name, wall.side(side))
        holes = []
        for name, ring in rings.items():
            surface, hole = draw(ring)
            sketch.name(name, surface.lines)
            holes.append(hole)
        sketch.fill("water", lining, holes)
        mesh = sketch.mesh()
    lengths = dict(zip(SIDES, (width, layout.length) * 2, strict=True))
    lengths |= {name: ring.perimeter for name, ring in rings.items()}
    mesh.check({"water": shell.area - sum(ring.area for ring in rings.values())}, lengths)
    return mesh


def _lined_wall(
    sketch: Sketch, shell: Box, rings: list[Circle], refinement: float, shape: Box | Circle
) -> tuple[Loop, Loop]:
    """A wall, and the far side of its boundary layer."""
    coarsest = 2 * shell.half_width / CELLS_ACROSS_SHELL
    others = np.array([(ring.x, ring.y, ring.radius) for ring in rings if ring != shape]).reshape(-1, 3)
    if isinstance(shape, Circle):
        others = others[np.abs(others[:, 1] - shape.y) < shape.radius + others[:, 2] + 2 * coarsest]

    def clearance(stations: Floats) -> Floats:
        points = points_at(shape, stations)
        distances = np.linalg.norm(points[:, None] - others[:, :2], axis=-1) - others[:, 2]
        to_rings = distances.min(axis=1, initial=np.inf)
        return to_rings if shape is shell else np.minimum(to_rings, -shell.signed_distance(points))

    def size(stations: Floats) -> Floats:
        around = shape.perimeter / CELLS_ROUND_TUBE
        # As in the channel, a coarse mesh is no coarser where the geometry sets the size.
        return np.minimum(
            coarsest, min(1.0, refinement) * np.minimum(around, SIZE_PER_CLEARANCE * clearance(stations))
        )

    stations = spaced_stations(shape, size, refinement)
    room = LAYER_SHARE_OF_CLEARANCE * clearance(stations)
    depth = np.minimum(LAYER_DEPTH_M, least_nearby(room))
    wall = sketch.loop(shape, stations)
    lining = sketch.loop(shape, stations, offset=-depth if shape is shell else depth)
    sketch.layers("water", wall, lining, max(1, round(LAYERS * refinement)), LAYER_SPREAD)
    return wall, lining
