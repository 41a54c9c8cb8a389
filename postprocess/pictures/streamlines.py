"""The paths of the air that passes from one region to another."""

import numpy as np
import pyvista as pv
from scipy import sparse
from scipy.sparse.linalg import spsolve

LINES = 4


def passing_streamlines(fluid: pv.PolyData, regions: np.ndarray) -> pv.PolyData | None:
    """Those that cross where two regions meet, with equal flows between them. None if no regions meet."""
    faces = fluid.regular_faces
    touched = np.bincount(np.concatenate([np.unique(faces[regions == one]) for one in np.unique(regions)]))
    meeting = np.flatnonzero(touched > 1)
    if not len(meeting):
        return None
    stream = _stream_function(fluid)
    marked = pv.PolyData.from_regular_faces(fluid.points, faces)
    marked.point_data["meeting"] = np.isin(np.arange(fluid.n_points), meeting).astype(float)
    levels = stream[meeting].min() + np.ptp(stream[meeting]) * (np.arange(LINES) + 0.5) / LINES
    lines = marked.contour(levels, stream)
    if not lines.n_cells:
        return None
    # The same levels also circle in eddies that pass through nothing.
    lines = lines.connectivity()
    passing = lines.point_data["RegionId"][lines.point_data["meeting"] > 0.99]
    ends = lines.lines.reshape(-1, 3)[:, 1:]
    kept = ends[np.isin(lines.point_data["RegionId"][ends[:, 0]], passing)]
    return pv.line_segments_from_points(lines.points[kept.ravel()] + [0, 0, 0.005]) if len(kept) else None


def _stream_function(fluid: pv.PolyData) -> np.ndarray:
    """It rises along each edge by the flow across it, in least squares. Traced lines would not close."""
    faces = fluid.regular_faces
    starts, ends = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    velocity, points = np.asarray(fluid.point_data["velocity_m_s"]), np.asarray(fluid.points)
    flows = np.cross((velocity[starts] + velocity[ends]) / 2, points[ends] - points[starts])[:, 2]
    each = sparse.identity(fluid.n_points, format="csr")
    rise = each[ends] - each[starts]
    # The small term fixes the free constant, and the points that lie in solids.
    return spsolve((rise.T @ rise + 1e-10 * each).tocsc(), rise.T @ flows)
