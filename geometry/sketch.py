"""A plane gmsh model, drawn as loops with regular layers or free triangles between them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import gmsh
import numpy as np

from heatmain.design.core.shapes import Circle, Shape
from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.outline import Stretch, lies_in, points_at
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

    def loop(
        self,
        shape: Shape,
        stations: Floats,
        name: str = "",
        offset: Floats | float = 0.0,
        openings: Sequence[Stretch] = (),
    ) -> Loop:
        points = [geo.addPoint(x, y, 0) for x, y in points_at(shape, stations, offset)]
        lines = [self._line(*ends, cells=1) for ends in zip(points, [*points[1:], points[0]], strict=True)]
        if name:
            self.name(
                name, [line for line, at in zip(lines, stations, strict=True) if not lies_in(at, openings)]
            )
        if isinstance(shape, Circle):
            self._round.append((shape, 1, lines))
        return Loop(shape, stations, points, lines)

    def name(self, surface: str, lines: Sequence[int]) -> None:
        self._surfaces[surface] += lines

    def layers(self, region: str, first: Loop, last: Loop, count: int, spread: float = 1.0) -> None:
        """Regular layers between loops of the same stations, growing `spread`-fold from first to last."""
        self._regions[region] += self._band(first, last, count, "Progression", spread ** (1 / count))[0]

    def cut_layers(
        self, names: tuple[str, str, str], first: Loop, last: Loop, count: int, openings: Sequence[Stretch]
    ) -> None:
        """Even layers with openings. `names` are of the rest, the openings, and the surface between them."""
        cuts = np.union1d(range(4), np.ravel(openings) % 4).tolist()
        is_open = [lies_in(station, openings) for station in cuts]
        for index, (patch, spoke) in enumerate(zip(*self._band(first, last, count, cuts=cuts), strict=True)):
            self._regions[names[is_open[index]]].append(patch)
            if is_open[index] != is_open[index - 1]:
                self.name(names[2], [spoke])

    def slot(self, region: str, first: Loop, last: Loop, count: int, spread: float) -> None:
        """The same, but growing from both loops toward the middle."""
        self._regions[region] += self._band(first, last, count, "Bump", 1 / spread)[0]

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

    def _band(
        self,
        first: Loop,
        last: Loop,
        count: int,
        law: str = "Progression",
        factor: float = 1.0,
        cuts: Sequence[float] = range(4),
    ) -> tuple[list[int], list[int]]:
        """A patch from each cut to the next, and the line at each cut."""
        starts = np.searchsorted(first.stations, cuts).tolist()
        ends = [(first.points[start], last.points[start]) for start in starts]
        spokes = [self._line(start, end, count, law, factor) for start, end in ends]
        patches = []
        for index, span in enumerate(map(slice, starts, [*starts[1:], None])):
            after = (index + 1) % len(cuts)
            back = [-line for line in reversed(last.lines[span])]
            rim = geo.addCurveLoop([*first.lines[span], spokes[after], *back, -spokes[index]])
            patches.append(geo.addPlaneSurface([rim]))
            corners = [ends[index][0], ends[after][0], ends[after][1], ends[index][1]]
            geo.mesh.setTransfiniteSurface(patches[-1], "AlternateLeft", corners)
        if isinstance(first.shape, Circle):
            self._round.append((first.shape, 2, patches))
        return patches, spokes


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
