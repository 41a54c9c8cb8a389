"""The geometry of round bodies in a duct, for many channels at once. Metres from the duct's centre."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np

from heatmain.design.core.units import Floats


class Boxes(NamedTuple):
    left: Floats
    right: Floats
    bottom: Floats
    top: Floats

    @classmethod
    def centred(cls, width: Floats, height: Floats) -> Self:
        return cls(-width / 2, width / 2, -height / 2, height / 2)

    @property
    def width(self) -> Floats:
        return self.right - self.left

    @property
    def height(self) -> Floats:
        return self.top - self.bottom

    @property
    def perimeter(self) -> Floats:
        return 2 * (self.width + self.height)

    def grown(self, by: Floats) -> "Boxes":
        return Boxes(self.left - by, self.right + by, self.bottom - by, self.top + by)

    def clearances(self, inner: "Boxes") -> Floats:
        """From a box inside to the left, right, bottom and top; negative where it sticks out."""
        return np.array(
            [
                inner.left - self.left,
                self.right - inner.right,
                inner.bottom - self.bottom,
                self.top - inner.top,
            ]
        )


@dataclass(frozen=True)
class Cylinders:
    """Casings, rings or tubes. Each field is (cylinders, channels)."""

    x: Floats
    y: Floats
    diameter: Floats

    def grown(self, by: Floats) -> Self:
        return replace(self, diameter=self.diameter + 2 * by)

    @cached_property
    def boxes(self) -> Boxes:
        """Round each of them."""
        radius = self.diameter / 2
        return Boxes(self.x - radius, self.x + radius, self.y - radius, self.y + radius)

    @cached_property
    def box(self) -> Boxes:
        """Round all of them."""
        each = self.boxes
        return Boxes(each.left.min(0), each.right.max(0), each.bottom.min(0), each.top.max(0))

    @cached_property
    def outer_sides(self) -> Floats:
        """(4, cylinders, channels): 1 where one faces the left, right, bottom or top of a box round all."""
        each = np.arange(len(self.x))[:, None]
        ends = [each == self.boxes.left.argmin(axis=0), each == self.boxes.right.argmax(axis=0)]
        return np.array([*ends, np.ones_like(self.x), np.ones_like(self.x)])

    def clearance_to(self, x: Floats, y: Floats, diameter: Floats) -> Floats:
        """From each of them to one other cylinder."""
        return np.hypot(self.x - x, self.y - y) - (self.diameter + diameter) / 2

    @cached_property
    def neighbour_clearance(self) -> Floats:
        """From each to the nearest other; infinite for a lone one."""
        nearest = np.full_like(self.x, np.inf)
        for index in range(len(self.x)):
            clearance = self.clearance_to(self.x[index], self.y[index], self.diameter[index])
            clearance[index] = np.inf
            nearest = np.fmin(nearest, clearance)
        return nearest

    @cached_property
    def facing_areas(self) -> dict[tuple[int, int], Floats]:
        """Area times view factor, in m²/m, of each pair that sees each other at all."""
        areas = {}
        for one, other in combinations(range(len(self.x)), 2):
            spacing = np.hypot(self.x[one] - self.x[other], self.y[one] - self.y[other])
            area = facing_area(spacing, self.diameter[one], self.diameter[other]) * self._in_sight(one, other)
            if area.any():
                areas[one, other] = area
        return areas

    @cached_property
    def neighbour_view(self) -> Floats:
        """The share of each one's radiation that falls on the others."""
        area = np.zeros_like(self.x)
        for pair, facing in self.facing_areas.items():
            area[list(pair)] += facing
        return area / (np.pi * self.diameter)

    def _in_sight(self, one: int, other: int) -> Floats:
        """The share of the strip between two cylinders that no third one blocks."""
        along_x, along_y = self.x[other] - self.x[one], self.y[other] - self.y[one]
        length = np.hypot(along_x, along_y)
        clear = np.ones_like(length)
        for third in set(range(len(self.x))) - {one, other}:
            to_x, to_y = self.x[third] - self.x[one], self.y[third] - self.y[one]
            way, aside = (
                (to_x * along_x + to_y * along_y) / length**2,
                (to_x * along_y - to_y * along_x) / length,
            )
            between = (way > 0) & (way < 1)
            strip = np.where(between, (1 - way) * self.diameter[one] + way * self.diameter[other], 1.0)
            edges = [
                np.clip(aside + side * self.diameter[third] / 2, -strip / 2, strip / 2) for side in (-1, 1)
            ]
            clear = np.minimum(clear, 1 - between * (edges[1] - edges[0]) / strip)
        return clear


def facing_area(spacing: Floats, diameter: Floats, other_diameter: Floats) -> Floats:
    """A F between two parallel cylinders whose axes are s apart, in m²/m, by Hottel's crossed strings.

    A F = f(r_1 + r_2) - f(r_1 - r_2), with f(r) = sqrt(s² - r²) + r arcsin(r/s).
    """

    def string(radii: Floats) -> Floats:
        return np.sqrt(spacing**2 - radii**2) + radii * np.arcsin(radii / spacing)

    return string((diameter + other_diameter) / 2) - string((diameter - other_diameter) / 2)
