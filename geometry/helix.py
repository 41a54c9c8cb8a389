"""A coil of a few turns in three dimensions: as a true helix, or as the rings that stand in for it."""

import math
from dataclasses import dataclass
from itertools import pairwise

import gmsh
import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.session import elements, generate, gmsh_session, named_elements
from heatmain.geometry.tagged_mesh import MEASURE_TOLERANCE, TETRAHEDRON_EDGES, TaggedMesh

geo = gmsh.model.geo
PIECES_PER_TURN = 12
VTK_FROM_GMSH = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
TETRAHEDRON_10 = 11  # gmsh's number for it


@dataclass(frozen=True)
class ShortCoil:
    """In metres. The turns are centred in the shell's length."""

    tube_radius: float
    coil_radius: float
    pitch: float
    turns: int
    core_radius: float
    shell_radius: float
    length: float

    @property
    def ring_heights(self) -> list[float]:
        return [self.length / 2 + (turn - (self.turns - 1) / 2) * self.pitch for turn in range(self.turns)]

    def water_volume(self, helical: bool) -> float:
        tube_length = self.turns * math.hypot(2 * math.pi * self.coil_radius, self.pitch * helical)
        shell = math.pi * (self.shell_radius**2 - self.core_radius**2) * self.length
        return shell - math.pi * self.tube_radius**2 * tube_length


@dataclass(frozen=True)
class _Path:
    """A tube's centre line. It climbs `rise` for each radian, and a ring climbs none."""

    radius: float
    start_height: float
    rise: float

    def centre(self, angle: Floats) -> Floats:
        return np.stack(
            [self.radius * np.cos(angle), self.radius * np.sin(angle), self.start_height + self.rise * angle],
            axis=-1,
        )

    def tangent(self, angle: Floats) -> Floats:
        along = np.stack(
            [-self.radius * np.sin(angle), self.radius * np.cos(angle), self.rise + 0 * angle], axis=-1
        )
        return along / math.hypot(self.radius, self.rise)

    def nearest(self, points: Floats) -> Floats:
        angle = np.arctan2(points[:, 1], points[:, 0])
        if self.rise:
            angle += (
                2 * np.pi * np.round(((points[:, 2] - self.start_height) / self.rise - angle) / (2 * np.pi))
            )
        for _ in range(20):
            angle += ((points - self.centre(angle)) * self.tangent(angle)).sum(axis=1) / math.hypot(
                self.radius, self.rise
            )
        return self.centre(angle)


def mesh_short_coil(coil: ShortCoil, helical: bool, size: float) -> TaggedMesh:
    """The region `water`, with `inlet`, `outlet`, `tube` and `wall`. Cells are `size` at the tube."""
    paths = [_Path(coil.coil_radius, height, 0.0) for height in coil.ring_heights]
    if helical:
        paths = [_Path(coil.coil_radius, coil.ring_heights[0] - coil.pitch / 2, coil.pitch / (2 * np.pi))]
    with gmsh_session():
        gmsh.option.setNumber("Geometry.AutoCoherence", 0)
        surfaces = _shell(coil, 1.5 * size)
        loops = [geo.addSurfaceLoop([tag for tags in surfaces.values() for tag in tags])]
        tubes = [_tube(path, coil.tube_radius, coil.turns if helical else 1, size) for path in paths]
        for sides, ends in tubes:
            loops.append(geo.addSurfaceLoop(sides + ends))
            surfaces.setdefault("tube", []).extend(sides)
            surfaces["wall"] += ends  # a real tube has no such faces, so they take no heat
        water = geo.addVolume(loops)
        geo.synchronize()
        # Like meshes on both ends let exactly as much water out as in.
        shift = np.eye(4)
        shift[2, 3] = coil.length
        gmsh.model.mesh.setPeriodic(2, surfaces["inlet"], surfaces["outlet"], shift.ravel().tolist())
        points = generate(3)
        for path, (sides, _) in zip(paths, tubes, strict=True):
            _settle_on_tube(points, np.unique(elements(2, sides)), path, coil.tube_radius)
        cells = elements(3, [water])[:, VTK_FROM_GMSH]
        volume, expected = _unfold(points, cells), coil.water_volume(helical)
        if abs(volume / expected - 1) > MEASURE_TOLERANCE:
            raise SolveError(
                f"The mesh is wrong: the water measures {volume:.6g} m³, and should {expected:.6g}."
            )
        return TaggedMesh.from_blocks(points, {"water": cells}, named_elements(2, surfaces))


def _circle(centre: Floats, first: Floats, second: Floats, size: float) -> tuple[list[int], list[int]]:
    """Four points and the arcs between them, from two radii at right angles."""
    middle = geo.addPoint(*centre)
    points = [geo.addPoint(*(centre + radius), size) for radius in (first, second, -first, -second)]
    return points, [geo.addCircleArc(start, middle, end) for start, end in pairwise([*points, points[0]])]


def _sleeve(arcs: list[int], next_arcs: list[int], seams: list[int]) -> list[int]:
    rims = [[arcs[k], seams[(k + 1) % 4], -next_arcs[k], -seams[k]] for k in range(4)]
    return [geo.addSurfaceFilling([geo.addCurveLoop(rim)]) for rim in rims]


def _shell(coil: ShortCoil, size: float) -> dict[str, list[int]]:
    x, y, z = np.eye(3)
    walls, rims = [], []
    for radius in (coil.shell_radius, coil.core_radius):
        (low, low_arcs), (high, high_arcs) = (
            _circle(height * z, radius * x, radius * y, size) for height in (0, coil.length)
        )
        walls += _sleeve(low_arcs, high_arcs, [geo.addLine(*ends) for ends in zip(low, high, strict=True)])
        rims.append((geo.addCurveLoop(low_arcs), geo.addCurveLoop(high_arcs)))
    outlet, inlet = (geo.addPlaneSurface(pair) for pair in zip(*rims, strict=True))
    return {"inlet": [inlet], "outlet": [outlet], "wall": walls}


def _tube(path: _Path, radius: float, turns: int, size: float) -> tuple[list[int], list[int]]:
    """Its sides and its flat ends. Patches are laid by hand: sweeping and cutting a helix takes minutes."""

    def section(angle: float) -> tuple[Floats, Floats, Floats]:
        at, outward = np.array(angle), np.array([math.cos(angle), math.sin(angle), 0])
        return path.centre(at), radius * outward, radius * np.cross(path.tangent(at), outward)

    angles = np.linspace(0, 2 * np.pi * turns, PIECES_PER_TURN * turns + 1)
    circles = [_circle(*section(angle), size) for angle in angles[: None if path.rise else -1]]
    circles += [] if path.rise else circles[:1]
    sides = []
    for ((points, arcs), (next_points, next_arcs)), span in zip(
        pairwise(circles), pairwise(angles), strict=True
    ):
        between = [section(angle) for angle in np.linspace(*span, 6)[1:-1]]
        via = np.array([[centre + a, centre + b, centre - a, centre - b] for centre, a, b in between])
        seams = [
            geo.addSpline([points[k], *(geo.addPoint(*point) for point in via[:, k]), next_points[k]])
            for k in range(4)
        ]
        sides += _sleeve(arcs, next_arcs, seams)
    ends = [circles[0], circles[-1]] if path.rise else []
    return sides, [geo.addPlaneSurface([geo.addCurveLoop(arcs)]) for _, arcs in ends]


def _settle_on_tube(points: Floats, nodes: Indices, path: _Path, radius: float) -> None:
    """The patches only come near the true surface."""
    centres = path.nearest(points[nodes])
    offsets = points[nodes] - centres
    points[nodes] = centres + radius * offsets / np.linalg.norm(offsets, axis=1, keepdims=True)


def _unfold(points: Floats, cells: Indices) -> float:
    """Flatten the few thin cells that the tube's bulge has folded. Returns the volume."""
    places, weights = gmsh.model.mesh.getIntegrationPoints(TETRAHEDRON_10, "Gauss4")
    _, gradients, _ = gmsh.model.mesh.getBasisFunctions(TETRAHEDRON_10, places, "GradLagrange")
    slopes = np.reshape(gradients, (-1, 10, 3))
    for _ in range(20):
        jacobians = np.linalg.det(points[cells].transpose(0, 2, 1)[:, None] @ slopes[:, VTK_FROM_GMSH])
        folded = jacobians.min(axis=1) < 0.1 * jacobians.mean(axis=1)
        if not folded.any():
            return float((jacobians @ weights).sum())
        start, end, middle = cells[folded][:, TETRAHEDRON_EDGES].T
        points[middle] = points[middle] / 2 + (points[start] + points[end]) / 4
    raise SolveError("The mesh is wrong: a cell is folded.")
