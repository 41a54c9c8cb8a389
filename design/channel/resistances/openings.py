"""The openings in a sheet: the air that buoyancy drives through them, and the radiation that leaves."""

from typing import Any, NamedTuple, Self

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.films import Air
from heatmain.design.core.units import Floats

AIR_PRANDTL = 0.71
TWO_WAY = 0.2  # through one upright opening: a third of its discharge coefficient (Brown and Solvason, 1962)
TWO_SLOTS = 1 / 6  # Pe over Ra(gap) height/length: Poiseuille's flow between plates, 1/12, on both sides


class Sides(NamedTuple):
    """A number for each side of a sheet, in the order of `Boxes.clearances`."""

    left: Any = 0.0
    right: Any = 0.0
    bottom: Any = 0.0
    top: Any = 0.0

    @property
    def upright(self) -> Any:
        return self.left + self.right


class Openings(NamedTuple):
    """None by default."""

    widths: Sides = Sides()  # in m
    shares: Sides = Sides()  # of each side
    share: Any = 0.0  # of the whole sheet

    @classmethod
    def of(cls, sheet: SheetColumns, width: Floats, height: Floats) -> Self:
        """Of a sheet whose sides have these lengths."""
        if sheet.openings is None:
            return cls()
        bottom, right, top, left = sheet.openings
        lengths = height, height, width, width
        widths = Sides(*map(np.minimum, (left, right, bottom, top), lengths))
        return cls(widths, Sides(*map(np.divide, widths, lengths)), sum(widths) / sum(lengths))

    def sum_where_closed(self, by_side: Any) -> Any:
        """The sum of a figure over the four sides, each times the share of that side that is there."""
        return sum((1 - share) * one for share, one in zip(self.shares, by_side, strict=True))

    def as_grey_surface(self, emissivity: Floats, view: Any) -> tuple[Floats, Floats]:
        """The emissivity of sheet and openings together, and the openings' share of what they absorb.

        An opening is black. A narrow one counts `view` times its width, and a missing sheet in full.
        """
        black = view * self.share / (1 + (view - 1) * self.share)
        together = black + (1 - black) * emissivity
        return together, black / together

    def chimney(self, upper: Any, lower: Any) -> Floats:
        """The width of one orifice that passes as much, in m.

        Top and bottom work as a pair. What the wider of the two has to spare works with the sides.
        """
        widths = self.widths
        spare = widths.top - widths.bottom
        with_sides = np.where(spare > 0, upper, lower) * in_series(widths.upright, np.abs(spare))
        return in_series(widths.top, widths.bottom) + with_sides


def in_series(one: Any, other: Any) -> Any:
    """1/sqrt(1/one² + 1/other²): the losses of pressure in two throttles add up."""
    return one * other / np.sqrt(one * one + other * other + 1e-18)


def peclet(air: Air, difference_k: Floats, width: Floats, height: Floats) -> Floats:
    """V/a of air that passes a width at the speed sqrt(g beta dt height). It carries k Pe, in W/(m K)."""
    return width * np.sqrt(AIR_PRANDTL * air.buoyancy * np.abs(difference_k) * height)
