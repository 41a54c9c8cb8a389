"""Circles and upright boxes in the plane, in metres.

A shape's numbers may be arrays, with an entry for each of many channels. Clearances then are arrays too.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from heatmain.design.core.units import Floats


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    radius: float

    @property
    def area(self) -> float:
        return math.pi * self.radius**2

    @property
    def perimeter(self) -> float:
        return 2 * math.pi * self.radius

    @property
    def sides(self) -> tuple[float, ...]:
        """The lengths of its quarters."""
        return (self.perimeter / 4,) * 4

    def grown(self, by: float) -> "Circle":
        return Circle(self.x, self.y, self.radius + by)

    def signed_distance(self, points: Floats) -> Floats:
        """Distance from the outline, negative inside."""
        return np.hypot(points[..., 0] - self.x, points[..., 1] - self.y) - self.radius


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    half_width: float
    half_height: float

    @property
    def area(self) -> float:
        return 4 * self.half_width * self.half_height

    @property
    def perimeter(self) -> float:
        return 4 * (self.half_width + self.half_height)

    @property
    def sides(self) -> tuple[float, ...]:
        """The lengths of the bottom, the right, the top and the left."""
        return (2 * self.half_width, 2 * self.half_height) * 2

    def grown(self, by: float) -> "Box":
        return Box(self.x, self.y, self.half_width + by, self.half_height + by)

    def signed_distance(self, points: Floats) -> Floats:
        """Distance from the outline, negative inside."""
        beyond = np.abs(points - [self.x, self.y]) - [self.half_width, self.half_height]
        return np.linalg.norm(np.maximum(beyond, 0), axis=-1) + np.minimum(beyond.max(axis=-1), 0)


type Shape = Circle | Box


def least(values: Iterable[float]) -> float:
    """As `min`, and entry by entry for arrays."""
    found = list(values)
    return reduce(np.minimum, found) if isinstance(found[0], np.ndarray) else min(found)


def greatest(values: Iterable[float]) -> float:
    """As `max`, and entry by entry for arrays."""
    found = list(values)
    return reduce(np.maximum, found) if isinstance(found[0], np.ndarray) else max(found)


def box_round(circles: Sequence[Circle]) -> Box:
    """The smallest box that holds them all."""
    left, right = (
        least(one.x - one.radius for one in circles),
        greatest(one.x + one.radius for one in circles),
    )
    low, high = least(one.y - one.radius for one in circles), greatest(one.y + one.radius for one in circles)
    return Box((left + right) / 2, (low + high) / 2, (right - left) / 2, (high - low) / 2)


def clearance_within(outer: Box, inner: Shape) -> float:
    """The least distance from a shape to the box round it; negative where it sticks out."""
    reach = (inner.radius,) * 2 if isinstance(inner, Circle) else (inner.half_width, inner.half_height)
    beside = outer.half_width - abs(inner.x - outer.x) - reach[0]
    return least([beside, outer.half_height - abs(inner.y - outer.y) - reach[1]])


def clearance_between(shape: Shape, circle: Circle) -> float:
    """The least distance between two solids; negative where they overlap."""
    across, up = abs(shape.x - circle.x), abs(shape.y - circle.y)
    # NumPy is slow on plain numbers, and a large study checks very many.
    functions: Any = (np.hypot, np.maximum) if isinstance(across, np.ndarray) else (math.hypot, max)
    hypot, larger = functions
    if isinstance(shape, Circle):
        return hypot(across, up) - shape.radius - circle.radius
    across, up = across - shape.half_width, up - shape.half_height
    depth_inside = larger(-larger(across, up), 0)
    return hypot(larger(across, 0), larger(up, 0)) - depth_inside - circle.radius
