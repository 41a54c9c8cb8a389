"""Exact view factors between straight segments in the plane, with shadowing.

A_i F_ij is half the measure of the straight lines that run from segment i to segment j unobstructed.
The lines of one direction fall into strips, each bounded by two lines through vertices. So the measure
is a sum over vertices, and over the ranges of direction in which the view from the vertex is unchanged,
of integrals that have a closed form. It is Hottel's crossed strings, for any arrangement.
"""

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.geometry.tagged_mesh import cross

RAYS_AT_ONCE = 50_000
# Keeps the cut in the angles away from the directions in which walls usually run.
ANGLE_ORIGIN = 0.1234567


def exchange_lengths(points: Floats, following: Indices) -> Floats:
    """A_i F_ij, where segment i runs from point i to point following[i], with the enclosure on its left."""
    count = len(points)
    turn = np.array(
        [[np.cos(ANGLE_ORIGIN), np.sin(ANGLE_ORIGIN)], [-np.sin(ANGLE_ORIGIN), np.cos(ANGLE_ORIGIN)]]
    )
    points = (points - points.mean(axis=0)) @ turn
    total = np.zeros((count + 1) ** 2)  # the last row and column collect rays that hit nothing
    for vertices in np.array_split(np.arange(count), 1 + 2 * count**2 // RAYS_AT_ONCE):
        np.add.at(total, *_strip_edges(points, following, vertices))
    lengths = total.reshape(count + 1, -1)[:count, :count]
    return (lengths + lengths.T) / 2


def _strip_edges(points: Floats, following: Indices, vertices: Indices) -> tuple[Indices, Floats]:
    """What the lines through these vertices add to each pair of segments, by flat index."""
    count = len(points)
    bounds, rank = _directions(points, vertices)
    middle = (bounds[:, 1:] + bounds[:, :-1]) / 2
    ahead = _first_hits(points, following, vertices, rank, middle)
    behind = np.roll(ahead, count, axis=1)
    x, y = points[vertices].T[:, :, None]
    integral = np.diff(x * np.cos(bounds) + y * np.sin(bounds), axis=1)

    # The enclosure opens anticlockwise from the segment that leaves the vertex to the one that arrives.
    rows, preceding = np.arange(len(vertices)), np.argsort(following)[vertices]
    leaving = rank[rows, following[vertices]][:, None]
    turned = (np.arange(2 * count) - leaving) % (2 * count)
    opening = (rank[rows, preceding][:, None] - leaving) % (2 * count)
    inside = turned < opening
    pairs, values = [], []
    for sign, own, blocks in ((1, vertices, turned < count), (-1, preceding, opening - turned <= count)):
        # A line that only grazes the vertex is met twice, once in each direction.
        pairs.append((np.where(blocks, own[:, None], behind) * (count + 1) + ahead)[inside])
        values.append((np.where(blocks, sign, sign / 2) * integral)[inside])
    # Lines that touch a corner from outside bound the strips that cut across it.
    pairs.append(vertices * (count + 1) + preceding)
    values.append((integral * (~inside & (turned < count))).sum(axis=1))
    return np.concatenate(pairs), np.concatenate(values)


def _directions(points: Floats, vertices: Indices) -> tuple[Floats, Indices]:
    """The sorted directions to and from all points, once round, and each point's place among them."""
    offsets = points - points[vertices, None]
    angle = np.arctan2(offsets[..., 1], offsets[..., 0])
    below = angle < 0
    folded = angle + np.pi * below
    order = np.argsort(folded, axis=1)
    half = np.take_along_axis(folded, order, axis=1)
    rank = np.empty_like(order)
    np.put_along_axis(rank, order, np.arange(len(points)), axis=1)
    return np.hstack([half, half + np.pi, half[:, :1] + 2 * np.pi]), rank + len(points) * below


def _first_hits(
    points: Floats, following: Indices, vertices: Indices, rank: Indices, angles: Floats
) -> Indices:
    """The segment that each ray meets first; len(points) for none."""
    count, rays = len(points), angles.shape[1]
    along = points[following] - points
    height = cross(points - points[vertices, None], along)
    row, segment = np.nonzero(height > 1e-13 * np.ptp(points) ** 2)  # those that face the vertex
    first = rank[row, segment]
    span = (rank[row, following[segment]] - first) % rays
    span[span > count] = 0  # seen edge-on, and ordered wrongly by round-off
    step = np.arange(span.sum()) - np.repeat(span.cumsum() - span, span)
    ray = np.repeat(row * rays, span) + (np.repeat(first, span) + step) % rays
    target, angle = np.repeat(segment, span), angles.ravel()[ray]
    slope = np.cos(angle) * along[target, 1] - np.sin(angle) * along[target, 0]
    nearness = slope / np.repeat(height[row, segment], span)
    nearest = np.full(angles.size, -np.inf)
    np.maximum.at(nearest, ray, nearness)
    hits = np.full(angles.size, count)
    wins = nearness == nearest[ray]
    hits[ray[wins]] = target[wins]
    return hits.reshape(angles.shape)
