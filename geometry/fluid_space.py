"""Meshing the fluid between walls: thin layers along each wall, and free triangles between."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatmain.design.core.shapes import Circle, Shape
from heatmain.design.core.units import Floats
from heatmain.geometry.outline import TOP_SIDE, least_nearby, points_at
from heatmain.geometry.sketch import Loop, Sketch

CELLS_ROUND = 24
# Round a thin tube the boundary layer is thick, and half as many do.
THIN_TUBE_SIZE_M = 0.01
LAYER_SHARE_OF_CLEARANCE = 0.27
ROUND_WALL_DEPTH = 1.5  # pipes have the highest flux, and get half as many layers again
# A layer of air heated from below breaks into rolls as wide as it is deep, unless it is thinner than this.
CALM_DEPTH_M = 0.0095
SIZE_PER_CLEARANCE = 0.7
MOST_SIZE_PER_CLEARANCE = 1.5
DEPTH_PER_LENGTH = 1.5  # of the layers on an open wall, over their cells' length
WIDEST_SLOT_M = 0.06
TWO_LAYER_SLOT_M = 0.008  # a wider slot gets more layers, by the root of its width


@dataclass(frozen=True)
class Resolution:
    """Sizes in metres before refinement, which divides them all."""

    along_walls: float
    layer_depth: float  # of all the layers on a wall together
    layer_count: float
    layer_spread: float
    refinement: float = 1.0

    def count(self, cells: float, least: int = 1) -> int:
        return max(least, round(cells * self.refinement))


@dataclass(frozen=True)
class FluidSpace:
    """One connected body of fluid. Its walls are the outer shape, then the holes."""

    region: str
    outer: Shape
    holes: tuple[Shape, ...]
    resolution: Resolution
    open_walls: tuple[Shape, ...] = ()  # those with openings, at whose ends the cells are small both ways

    @property
    def walls(self) -> tuple[Shape, ...]:
        return (self.outer, *self.holes)

    @property
    def slot_width(self) -> float | None:
        """Its width, if the space is a narrow slot of even width all round."""
        if len(self.holes) != 1 or type(self.outer) is not type(self.holes[0]):
            return None
        widths = -self.outer.signed_distance(points_at(self.holes[0], np.arange(8) / 2))
        return float(widths[0]) if np.ptp(widths) < 1e-9 and widths[0] <= WIDEST_SLOT_M else None

    def size_along(self, wall: Shape, stations: Floats) -> Floats:
        """The cell size that this space asks for along one of its walls."""
        # A coarse mesh is no coarser where the geometry sets the size: its curved cells would fold.
        needed = min(1.0, self.resolution.refinement) * self._size_needed(wall, stations)
        return np.minimum(self.resolution.along_walls, needed)

    def draw(self, sketch: Sketch, loops: Sequence[Loop]) -> None:
        """Mesh the space, given the loop on each of its walls."""
        resolution = self.resolution
        if (width := self.slot_width) is not None:
            growth = math.sqrt(max(1, width / TWO_LAYER_SLOT_M))
            sketch.slot(self.region, loops[1], loops[0], resolution.count(2 * growth, least=2), spread=growth)
            return
        linings = [self._line(sketch, loop, -1 if index == 0 else 1) for index, loop in enumerate(loops)]
        sketch.fill(self.region, linings[0], linings[1:])

    def _size_needed(self, wall: Shape, stations: Floats) -> Floats:
        size = np.inf
        if isinstance(wall, Circle):
            around = wall.perimeter / CELLS_ROUND
            size = max(around, min(THIN_TUBE_SIZE_M, 2 * around))
        if (width := self.slot_width) is not None:
            # The rolls over a flat screen are modelled; those at the top of a ring are solved.
            rolls = (np.floor(stations) == TOP_SIDE) & (width > CALM_DEPTH_M and isinstance(wall, Circle))
            return np.where(rolls, min(size, SIZE_PER_CLEARANCE * width), min(size, 1.0))
        clearance = self._clearance(wall, stations)
        # Free triangles must not get much longer than the passage is wide.
        return np.minimum(
            size, np.clip(CALM_DEPTH_M, SIZE_PER_CLEARANCE * clearance, MOST_SIZE_PER_CLEARANCE * clearance)
        )

    def _line(self, sketch: Sketch, wall: Loop, outward: int) -> Loop:
        resolution = self.resolution
        room = LAYER_SHARE_OF_CLEARANCE * self._clearance(wall.shape, wall.stations)
        deepest = resolution.layer_depth
        if isinstance(wall.shape, Circle):
            deepest = min(ROUND_WALL_DEPTH * deepest, wall.shape.radius / 2)
        depth = np.minimum(least_nearby(room), deepest)
        # Where the passages squeeze the layers all round, fewer will do.
        share = float(np.mean(depth)) / resolution.layer_depth
        if wall.shape in self.open_walls:
            depth = np.minimum(depth, self._depth_at_openings(wall))
        lining = sketch.loop(wall.shape, wall.stations, offset=outward * depth)
        count = resolution.layer_count * max(share, math.sqrt(share))
        sketch.layers(self.region, wall, lining, resolution.count(count), resolution.layer_spread)
        return lining

    def _depth_at_openings(self, wall: Loop) -> Floats:
        points = points_at(wall.shape, wall.stations)
        lengths = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1)
        return DEPTH_PER_LENGTH * self.resolution.refinement * (lengths + np.roll(lengths, -1)) / 2

    def _clearance(self, wall: Shape, stations: Floats) -> Floats:
        points = points_at(wall, stations)
        distances = [np.abs(other.signed_distance(points)) for other in self.walls if other != wall]
        return np.min([np.full(len(points), np.inf), *distances], axis=0)
