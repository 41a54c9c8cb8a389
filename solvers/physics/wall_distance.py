"""The distance from a fluid's nodes to its nearest wall."""

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.tagged_mesh import TaggedMesh, edge_shapes

PAIRS_AT_ONCE = 500_000
CHORDS_PER_EDGE = 4


def wall_distance(mesh: TaggedMesh, nodes: Indices, walls: Indices) -> Floats:
    """In m, to the chord whose middle is nearest, which is the nearest chord or its neighbour."""
    chain = edge_shapes(np.linspace(0, 1, CHORDS_PER_EDGE + 1)) @ mesh.points[walls]
    start, along = chain[:, :-1].reshape(-1, 2), np.diff(chain, axis=1).reshape(-1, 2)
    middle = start + along / 2
    lifted = np.column_stack([middle, -(middle**2).sum(axis=1) / 2]).T
    points = mesh.points[nodes]
    batches = np.array_split(
        np.column_stack([points, np.ones(len(nodes))]), 1 + len(nodes) * len(middle) // PAIRS_AT_ONCE
    )
    nearest = np.concatenate([(batch @ lifted).argmax(axis=1) for batch in batches])
    offset, along = points - start[nearest], along[nearest]
    share = np.clip((offset * along).sum(axis=1) / (along**2).sum(axis=1), 0, 1)
    return np.where(np.isin(nodes, walls), 0.0, np.linalg.norm(offset - share[:, None] * along, axis=1))
