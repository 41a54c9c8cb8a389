"""A second-order mesh with named regions and surfaces, as arrays and as a .msh file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.design.core.files import atomic_path
from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.msh_file import Group, read_msh, write_msh

# Each edge of a triangle as start, end, middle.
TRIANGLE_EDGES = np.array([[0, 1, 3], [1, 2, 4], [2, 0, 5]])
TETRAHEDRON_EDGES = np.array([[0, 1, 4], [1, 2, 5], [2, 0, 6], [0, 3, 7], [1, 3, 8], [2, 3, 9]])
SIMPSON = np.array([1, 1, 4]) / 6
MEASURE_TOLERANCE = 2e-3
MOST_UNFOLDINGS = 20


@dataclass(frozen=True)
class TaggedMesh:
    """Nodes are in VTK's order, and triangles run anticlockwise."""

    points: Floats
    cells: Indices
    regions: Mapping[str, Indices]  # rows of `cells`
    surfaces: Mapping[str, Indices]  # the nodes of each facet

    @classmethod
    def from_blocks(
        cls, points: Floats, regions: Mapping[str, Indices], surfaces: Mapping[str, Indices]
    ) -> "TaggedMesh":
        """From the cells of each region. Nodes that no cell uses are dropped."""
        used, cells = np.unique(np.concatenate(list(regions.values())), return_inverse=True)
        ends = np.cumsum([len(block) for block in regions.values()])
        rows = dict(zip(regions, np.split(np.arange(ends[-1]), ends[:-1]), strict=True))
        facets = {name: np.searchsorted(used, nodes) for name, nodes in surfaces.items()}
        return cls(points[used], cells, rows, facets)

    @classmethod
    def read(cls, path: Path) -> "TaggedMesh":
        points, groups = read_msh(path)
        dimension = max(group.dimension for group in groups)
        regions, surfaces = (
            {group.name: group.elements for group in groups if group.dimension == wanted}
            for wanted in (dimension, dimension - 1)
        )
        return cls.from_blocks(points[:, :dimension], regions, surfaces)

    def write(self, path: Path) -> None:
        groups = [Group(name, self.dimension - 1, nodes) for name, nodes in self.surfaces.items()]
        groups += [Group(name, self.dimension, self.cells[rows]) for name, rows in self.regions.items()]
        with atomic_path(path) as scratch:
            write_msh(scratch, self.points_3d, groups)

    @property
    def dimension(self) -> int:
        return self.points.shape[1]

    @property
    def points_3d(self) -> Floats:
        return np.pad(self.points, ((0, 0), (0, 3 - self.dimension)))

    @cached_property
    def cell_sizes(self) -> Floats:
        """Areas of the curved triangles, or volumes of the tetrahedra taken as straight."""
        if self.dimension == 3:
            corners = self.points[self.cells[:, :4]]
            return np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
        nodes = self.points[self.cells] - self.points[self.cells[:, :1]]
        start, end, middle = (nodes[:, TRIANGLE_EDGES[:, k]] for k in range(3))
        # A parabola encloses 4/3 of the triangle on its chord.
        return (cross(start, end) + 4 / 3 * cross(middle - start, end - start)).sum(axis=1) / 2

    def rows(self, regions: str) -> Indices:
        """The cells of one region, or of several that are named together, as in `air+gap`."""
        return np.concatenate([self.regions[name] for name in regions.split("+")])

    def nodes_on(self, *surfaces: str) -> Indices:
        return np.unique(
            np.concatenate([np.zeros(0, int), *(self.surfaces[name].ravel() for name in surfaces)])
        )

    def surfaces_like(self, prefix: str) -> list[str]:
        return [name for name in self.surfaces if name.startswith(prefix)]

    def cell_means(self, nodal: Floats) -> Floats:
        """The mean over each triangle of a quadratic field: that of its mid-edge values."""
        return nodal[self.cells[:, self.dimension + 1 :]].mean(axis=1)

    def linear_part(self, nodal: Floats) -> Floats:
        """The field that has the same values at the corners, and is linear in each cell."""
        start, end, middle = self.cells[:, TRIANGLE_EDGES if self.dimension == 2 else TETRAHEDRON_EDGES].T
        linear = nodal.copy()
        linear[middle] = (nodal[start] + nodal[end]) / 2
        return linear

    def mean(self, nodal: Floats, *regions: str) -> float:
        rows = np.concatenate([self.regions[name] for name in regions])
        return float(np.average(self.cell_means(nodal)[rows], weights=self.cell_sizes[rows]))

    def chord_lengths(self, edges: Indices) -> Floats:
        """From each edge's start to its middle, and on to its end."""
        return np.linalg.norm(self.points[edges[:, :2]] - self.points[edges[:, 2:]], axis=-1).sum(axis=1)

    def lengths(self, edges: Indices) -> Floats:
        """Of curved edges, by Huygens' rule for an arc."""
        straight = np.linalg.norm(self.points[edges[:, 1]] - self.points[edges[:, 0]], axis=1)
        return (4 * self.chord_lengths(edges) - straight) / 3

    def node_areas(self, edges: Indices, axisymmetric: bool = False) -> Floats:
        """The area that each node of each edge stands for: per metre of depth, or round the axis x = 0."""
        areas = self.lengths(edges)[:, None] * SIMPSON
        return areas * 2 * np.pi * self.points[edges, 0] if axisymmetric else areas

    def surface_areas(self, surface: str, axisymmetric: bool = False) -> Floats:
        """The same as a nodal field."""
        edges = self.surfaces[surface]
        return np.bincount(
            edges.ravel(), self.node_areas(edges, axisymmetric).ravel(), len(self.points)
        ).astype(float)

    def surface_mean(self, nodal: Floats, *surfaces: str) -> float:
        edges = np.concatenate([self.surfaces[name] for name in surfaces])
        return float(np.average(nodal[edges], weights=self.node_areas(edges)))

    def rim(self, region: str) -> Indices:
        """The edges that bound a plane region, each with the region on its left."""
        edges = self.cells[self.rows(region)][:, TRIANGLE_EDGES].reshape(-1, 3)
        return edges[np.bincount(edges[:, 2])[edges[:, 2]] == 1]

    def check(self, areas: Mapping[str, float], lengths: Mapping[str, float]) -> None:
        """Raise unless the regions and surfaces measure what their formulas say, and all cells are joined."""
        found = {name: self.cell_sizes[rows].sum() for name, rows in self.regions.items()}
        found |= {name: self.lengths(edges).sum() for name, edges in self.surfaces.items()}
        expected = {**areas, **lengths}
        for name in found.keys() | expected.keys():
            is_, should = found.get(name, 0.0), expected.get(name, 0.0)
            if not abs(is_ - should) < MEASURE_TOLERANCE * should:
                raise SolveError(f"The mesh is wrong: {name} measures {is_:.6g}, and should {should:.6g}.")
        loose = np.bincount(self.cells[:, 3:].ravel(), minlength=len(self.points)) == 1
        for edges in self.surfaces.values():
            loose[edges[:, 2]] = False
        if loose.any():
            raise SolveError(f"The mesh is wrong: cells are not joined at {self.points[loose][0]} m.")
        if (jacobians := self._corner_jacobians()).min() <= 0:
            where = self.points[self.cells[jacobians.min(axis=1).argmin(), 0]]
            raise SolveError(f"The mesh is wrong: a cell is folded at {where} m.")

    def unfolded(self) -> "TaggedMesh":
        """With the inner edges of any folded cell made straighter. A curved edge can fold a flat triangle."""
        mesh, walls = self, self.nodes_on(*self.surfaces)
        for _ in range(MOST_UNFOLDINGS):
            jacobians = mesh._corner_jacobians()
            edges = self.cells[jacobians.min(axis=1) < 0.1 * jacobians.mean(axis=1)][
                :, TRIANGLE_EDGES
            ].reshape(-1, 3)
            if not len(edges):
                break
            start, end, middle = edges[~np.isin(edges[:, 2], walls)].T
            points = mesh.points.copy()
            points[middle] = 0.7 * points[middle] + 0.15 * (points[start] + points[end])
            mesh = replace(self, points=points)
        return mesh

    def _corner_jacobians(self) -> Floats:
        start, end, middle = (self.points[self.cells[:, TRIANGLE_EDGES[:, k]]] for k in range(3))
        leaving, arriving = 4 * middle - 3 * start - end, 3 * end + start - 4 * middle
        return cross(np.roll(arriving, 1, axis=1), leaving)


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def edge_shapes(s: Floats) -> Floats:
    """The weights of an edge's start, end and middle at these fractions of the way along it."""
    return np.column_stack([(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)])
