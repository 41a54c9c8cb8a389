"""A plane gmsh model, drawn as loops with regular layers or free triangles between them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import gmsh
import numpy as np

from heatmain.design.core.shapes import Circle, Shape
from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.outline import points_at
from heatmain.geometry.session import elements, generate, gmsh_session, named_elements
from heatmain.geometry.tagged_mesh import TRIANGLE_EDGES, TaggedMesh, cross

geo = gmsh.model.geo


@dataclass(frozen=True)
class Loop:
    """A closed chain of gmsh lines, each one cell long, on or near a shape's outline."""

    shape: Shape
    stations: Floats
    points: list[int]
    lines: list[int]

    @property
    def corners(self) -> list[int]:
        return [self.points[index] for index in np.searchsorted(self.stations, range(4))]

    def side(self, side: int) -> list[int]:
        return [line for line, station in zip(self.lines, self.stations, strict=True) if int(station) == side]


class Sketch:
    def __init__(self) -> None:
        self._regions: defaultdict[str, list[int]] = defaultdict(list)
        self._surfaces: defaultdict[str, list[int]] = defaultdict(list)
        self._round: list[tuple[Circle, int, list[int]]] = []

    def loop(self, shape: Shape, stations: Floats, name: str = "", offset: Floats | float = 0.0) -> Loop:
        points = [geo.addPoint(x, y, 0) for x, y in points_at(shape, stations, offset)]
        lines = [self._line(*ends, cells=1) for ends in zip(points, [*points[1:], points[0]], strict=True)]
        if name:
            self.name(name, lines)
        if isinstance(shape, Circle):
            self._round.append((shape, 1, lines))
        return Loop(shape, stations, points, lines)

    def name(self, surface: str, lines: Sequence[int]) -> None:
        self._surfaces[surface] += lines

    def layers(self, region: str, first: Loop, last: Loop, count: int, spread: float = 1.0) -> None:
        """Regular layers between loops of the same stations, growing `spread`-fold from first to last."""
        self._band(region, first, last, count, "Progression", spread ** (1 / count))

    def slot(self, region: str, first: Loop, last: Loop, count: int, spread: float) -> None:
        """The same, but growing from both loops toward the middle."""
        self._band(region, first, last, count, "Bump", 1 / spread)

    def fill(self, region: str, outer: Loop, holes: Sequence[Loop] = ()) -> None:
        """Free triangles, which take their size from the loops round them."""
        loops = [geo.addCurveLoop(loop.lines) for loop in (outer, *holes)]
        self._regions[region].append(geo.addPlaneSurface(loops))

    def grid(self, region: str, outer: Loop) -> None:
        """Regular cells in a box whose opposite sides have as many stations."""
        self.fill(region, outer)
        geo.mesh.setTransfiniteSurface(self._regions[region][-1], "AlternateLeft", outer.corners)

    def mesh(self) -> TaggedMesh:
        geo.synchronize()
        gmsh.option.setNumber("Mesh.MeshSizeFromPoints", 0)
        gmsh.option.setNumber("Mesh.SecondOrderLinear", 1)
        gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
        points = generate(2)
        for circle, dimension, entities in self._round:
            nodes = elements(dimension, entities)
            _bend(points, nodes if dimension == 1 else nodes[:, TRIANGLE_EDGES].reshape(-1, 3), circle)
        regions = {
            name: _anticlockwise(points, cells) for name, cells in named_elements(2, self._regions).items()
        }
        return TaggedMesh.from_blocks(points, regions, named_elements(1, self._surfaces)).unfolded()

    def _line(self, start: int, end: int, cells: int, law: str = "Progression", factor: float = 1.0) -> int:
        line = geo.addLine(start, end)
        geo.mesh.setTransfiniteCurve(line, cells + 1, law, factor)
        return line

    def _band(self, region: str, first: Loop, last: Loop, count: int, law: str, factor: float) -> None:
        ends = list(zip(first.corners, last.corners, strict=True))
        spokes = [self._line(start, end, count, law, factor) for start, end in ends]
        patches = []
        for side in range(4):
            after = (side + 1) % 4
            back = [-line for line in reversed(last.side(side))]
            rim = geo.addCurveLoop([*first.side(side), spokes[after], *back, -spokes[side]])
            patches.append(geo.addPlaneSurface([rim]))
            corners = [ends[side][0], ends[after][0], ends[after][1], ends[side][1]]
            geo.mesh.setTransfiniteSurface(patches[-1], "AlternateLeft", corners)
        self._regions[region] += patches
        if isinstance(first.shape, Circle):
            self._round.append((first.shape, 2, patches))


@contextmanager
def new_sketch() -> Iterator[Sketch]:
    with gmsh_session():
        # Otherwise gmsh looks for duplicates after each entity, which takes longer than meshing.
        gmsh.option.setNumber("Geometry.AutoCoherence", 0)
        yield Sketch()


def _bend(points: Floats, edges: Indices, circle: Circle) -> None:
    """Make edges follow a circle. Thin layers would fold if only their rims did."""
    centre = complex(circle.x, circle.y)
    start, end = points[edges[:, :2].T] @ np.array([1, 1j]) - centre
    middle = centre + (abs(start) + abs(end)) / 2 * np.exp(1j * np.angle(start / abs(start) + end / abs(end)))
    points[edges[:, 2]] = np.column_stack([middle.real, middle.imag])


def _anticlockwise(points: Floats, cells: Indices) -> Indices:
    a, b, c = points[cells[:, :3].T]
    return np.where(cross(b - a, c - a)[:, None] > 0, cells, cells[:, [0, 2, 1, 5, 4, 3]])
