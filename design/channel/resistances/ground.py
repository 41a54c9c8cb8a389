"""From the duct's inner face through concrete and soil to the undisturbed ground."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from heatmain.design.channel.resistances.batch import ChannelBatch
from heatmain.design.core.units import Floats

_IMAGES = 6


def ground_resistance(channels: ChannelBatch, fitted: Mapping[str, Any]) -> Floats:
    """In m K/W. The concrete takes the place of the soil between the duct's inner and outer face."""
    inner = _shape(channels.width, channels.height, channels.depth, fitted)
    outer = _shape(
        channels.width + 2 * channels.wall, channels.height + 2 * channels.wall, channels.depth, fitted
    )
    return ((inner - outer) / channels.concrete_k + (outer + _soil_box(channels)) / channels.soil_k) / (
        2 * np.pi
    )


def _shape(width: Floats, height: Floats, depth: Floats, fitted: Mapping[str, Any]) -> Floats:
    """2 pi k R of a box under the ground's surface: that of a cylinder, corrected for its sides."""
    flatness = ((width - height) / (width + height)) ** 2
    radius = fitted["duct_radius"] * (width + height) / (1 + fitted["duct_flatness"] * flatness)
    return np.log(2 * depth / radius) + (width**2 - 3 * height**2) / (32 * depth**2)


def _soil_box(channels: ChannelBatch) -> Floats:
    """What the soil box's bottom and sides take off 2 pi k R, by images. It vanishes in a large box."""
    angle = np.pi * channels.depth / channels.soil_depth
    correction = np.log(np.sin(angle) / angle)
    for n in range(1, _IMAGES + 1):
        reach = np.minimum(n * np.pi * channels.soil_half_width / channels.soil_depth, 50)
        correction += (-1) ** n * np.log1p((np.sin(angle) / np.sinh(reach)) ** 2)
    return correction
