"""The collector's tubes of many channels, and what the resistance network needs to know of their places."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from heatmain.design.channel.resistances.bodies import Boxes, Cylinders
from heatmain.design.core.units import Floats

CORNER_REACH_M = 0.06
_ROUNDING_M = 1e-5


@dataclass(frozen=True)
class Tubes:
    x: Floats  # (tubes, channels), filled up with NaN
    y: Floats
    diameter: Floats
    emissivity: Floats
    temperature_c: Floats
    uptake_share: Floats

    @cached_property
    def count(self) -> Floats:
        return np.isfinite(self.x).sum(axis=0).astype(float)

    @cached_property
    def cylinders(self) -> Cylinders:
        return Cylinders(self.x, self.y, self.diameter + 0 * self.x)

    @cached_property
    def grey_area(self) -> Floats:
        return np.pi * self.diameter * self.count * self.emissivity

    @property
    def crowding(self) -> Floats:
        """Their diameter over the least distance between two axes; 0 for one tube."""
        return self.diameter / (self.cylinders.neighbour_clearance.min(axis=0) + self.diameter)

    def mean(self, of_each: Floats) -> Floats:
        return np.nansum(of_each, axis=0) / self.count

    def standoffs(self, duct: Boxes) -> Floats:
        """From each axis to the nearest wall."""
        return np.minimum(duct.right - np.abs(self.x), duct.top - np.abs(self.y))

    def under_roof(self, duct: Boxes) -> Floats:
        """How many are nearer to the roof than to any other wall."""
        nearer = duct.top - self.y <= duct.right - np.abs(self.x) + _ROUNDING_M
        return (nearer & (self.y > 0)).sum(axis=0, dtype=float)

    def in_corners(self, duct: Boxes) -> Floats:
        """How many lie in an upper corner. One counts less with its distance from there."""
        distance = np.abs(duct.top - self.y - duct.right + np.abs(self.x))
        return np.fmax(0, 1 - distance / CORNER_REACH_M).sum(axis=0)

    def over(self, x: Floats) -> Floats:
        """How many lie straight over `x`. One counts less to the side, and not from a radius aside."""
        return ((self.y > 0) * np.fmax(0, 1 - 2 * np.abs(self.x - x) / self.diameter)).sum(axis=0)
