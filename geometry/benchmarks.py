"""Meshes for the cases with known answers."""

import numpy as np

from heatmain.design.core.shapes import Box, Circle
from heatmain.design.core.units import Floats
from heatmain.geometry.outline import even_stations, points_at, spaced_stations
from heatmain.geometry.sketch import new_sketch
from heatmain.geometry.tagged_mesh import TaggedMesh

SIDES = ("bottom", "right", "top", "left")


def graded(cells: int, crowding: float = 0.0) -> Floats:
    """Fractions from 0 up to 1, closer at both ends."""
    even = np.linspace(-1, 1, cells + 1)[:-1]
    return (1 + (np.tanh(crowding * even) / np.tanh(crowding) if crowding else even)) / 2


def rectangle(width: float, height: float, across: Floats, up: Floats, left: float = 0.0) -> TaggedMesh:
    """The region `fluid`, standing on y = 0. The fractions must be symmetric."""
    box = Box(left + width / 2, height / 2, width / 2, height / 2)
    with new_sketch() as sketch:
        loop = sketch.loop(box, np.r_[across, 1 + up, 2 + across, 3 + up])
        for side, name in enumerate(SIDES):
            sketch.name(name, loop.side(side))
        sketch.grid("fluid", loop)
        mesh = sketch.mesh()
    mesh.check({"fluid": box.area}, dict(zip(SIDES, (width, height) * 2, strict=True)))
    return mesh


def annulus(inner_radius: float, outer_radius: float, per_side: int, layers: int) -> TaggedMesh:
    inner, outer = Circle(0, 0, inner_radius), Circle(0, 0, outer_radius)
    stations = even_stations(per_side)
    with new_sketch() as sketch:
        sketch.slot(
            "fluid", sketch.loop(inner, stations, "inner"), sketch.loop(outer, stations, "outer"), layers, 3
        )
        mesh = sketch.mesh()
    mesh.check({"fluid": outer.area - inner.area}, {"inner": inner.perimeter, "outer": outer.perimeter})
    return mesh


def disc(per_side: int, layers: int, layer_depth: float, spread: float) -> TaggedMesh:
    """Of radius 1, with layers along its `wall`."""
    wall, stations = Circle(0, 0, 1), even_stations(per_side)
    with new_sketch() as sketch:
        lining = sketch.loop(wall, stations, offset=-layer_depth)
        sketch.layers("fluid", sketch.loop(wall, stations, "wall"), lining, layers, spread)
        sketch.fill("fluid", lining)
        mesh = sketch.mesh()
    mesh.check({"fluid": wall.area}, {"wall": wall.perimeter})
    return mesh


def buried_cylinder(radius: float, depth: float, extent: float) -> TaggedMesh:
    """A `cylinder` in `soil`, whose `far` edge is the ground surface at y = 0 and three distant sides."""
    cylinder, soil = Circle(0, -depth, radius), Box(0, -extent / 2, extent, extent / 2)
    far = spaced_stations(soil, lambda stations: 0.2 * cylinder.signed_distance(points_at(soil, stations)))
    with new_sketch() as sketch:
        sketch.fill(
            "soil", sketch.loop(soil, far, "far"), [sketch.loop(cylinder, even_stations(8), "cylinder")]
        )
        mesh = sketch.mesh()
    mesh.check({"soil": soil.area - cylinder.area}, {"far": soil.perimeter, "cylinder": cylinder.perimeter})
    return mesh
