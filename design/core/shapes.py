"""Circles and upright boxes in the plane, in metres."""

import math
from dataclasses import dataclass, replace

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

    def grown(self, by: float) -> "Circle":
        return replace(self, radius=self.radius + by)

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

    def grown(self, by: float) -> "Box":
        return replace(self, half_width=self.half_width + by, half_height=self.half_height + by)

    def signed_distance(self, points: Floats) -> Floats:
        """Distance from the outline, negative inside."""
        beyond = np.abs(points - [self.x, self.y]) - [self.half_width, self.half_height]
        return np.linalg.norm(np.maximum(beyond, 0), axis=-1) + np.minimum(beyond.max(axis=-1), 0)


type Shape = Circle | Box


def clearance_within(outer: Box, inner: Shape) -> float:
    """The least distance from a shape to the box round it; negative where it sticks out."""
    reach = (inner.radius,) * 2 if isinstance(inner, Circle) else (inner.half_width, inner.half_height)
    return min(
        outer.half_width - abs(inner.x - outer.x) - reach[0],
        outer.half_height - abs(inner.y - outer.y) - reach[1],
    )


def clearance_between(shape: Shape, circle: Circle) -> float:
    """The least distance between two solids; negative where they overlap."""
    if isinstance(shape, Circle):
        return math.hypot(shape.x - circle.x, shape.y - circle.y) - shape.radius - circle.radius
    return float(shape.signed_distance(np.array([circle.x, circle.y]))) - circle.radius
