"""The collector's tubes of many channels, and what the resistance network needs to know of their places."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from heatmain.design.channel.resistances.bodies import Boxes, Cylinders
from heatmain.design.core.units import Floats

_ROUNDING_M = 1e-5


@dataclass(frozen=True)
class Frost:
    thickness: Floats
    conductivity: Floats
    resistance: Floats  # on one tube


@dataclass(frozen=True)
class Tubes:
    x: Floats  # (tubes, channels), filled up with NaN
    y: Floats
    diameter: Floats  # these two are of the outermost face
    emissivity: Floats
    temperature_c: Floats
    uptake_share: Floats
    frost: Frost | None = None

    @property
    def face(self) -> str:
        """The node that the air touches."""
        return "frost" if self.frost else "tubes"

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

    def under_roof(self, duct: Boxes) -> Any:
        """Whether each is nearer to the roof than to any other wall."""
        return (duct.top - self.y <= duct.right - np.abs(self.x) + _ROUNDING_M) & (self.y > 0)

    def near_roof_middle(self, duct: Boxes, gap: Floats) -> Floats:
        """How many lie there. One counts half at three gaps from it."""
        return np.nansum(self.under_roof(duct) / (1 + (self.x / (3 * gap)) ** 2), axis=0)

    def exposed(self, duct: Boxes, widths: Any, gap: Floats) -> Floats:
        """The share of their view of a wall screen that falls through openings of these widths."""
        on_roof = self.under_roof(duct)
        width = np.where(on_roof, widths.top, np.where(self.x < 0, widths.left, widths.right))
        aside = 2 * np.where(on_roof, self.x, self.y)
        return self.mean(np.arctan((aside + width) / gap) - np.arctan((aside - width) / gap)) / np.pi
