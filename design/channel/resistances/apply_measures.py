"""Screens, tubes and insulation put on many channels at once, with the pipes and the duct left as they are.

The rules of place and room are those of resolve.py and layout.py, which take one channel at a time.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from heatmain.design.channel.case import ScreenPlace
from heatmain.design.channel.keys import CollectorInput, ScreenInput
from heatmain.design.channel.layout import LEAST_CLEARANCE_M
from heatmain.design.channel.resistances.batch import Aim, ChannelBatch, Sheet, layer_resistance
from heatmain.design.channel.resistances.bodies import Boxes, Cylinders
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.core.units import Floats

_SHEET, _TUBE = ScreenInput(), CollectorInput()


def with_screen(channels: ChannelBatch, place: ScreenPlace, gap: Floats, emissivity: Floats) -> ChannelBatch:
    """A wall screen and rings or a frame add up to the double screen; otherwise the new replaces the old."""
    sheet = Sheet(gap, 0 * gap + _SHEET.thickness_mm / 1000, emissivity, 0 * gap + _SHEET.conductivity_w_mk)
    wall, cover = (sheet, channels.cover) if place == "wall" else (channels.wall_screen, (place, sheet))
    if wall and cover:
        kind = channels.kind._replace(screen="wall", inner_screen=cover[0])
        return replace(channels, kind=kind, screen=wall, inner_screen=cover[1])
    return replace(channels, kind=channels.kind._replace(screen=place), screen=sheet)


def with_tubes(
    channels: ChannelBatch, count: int, diameter: Floats, tubes_c: Floats, aim: Aim
) -> ChannelBatch:
    """Evenly up the left wall, along the roof and down the right wall."""
    duct = channels.duct
    if sheet := channels.wall_screen:
        standoff = sheet.gap / 2
    else:
        outermost = _outermost(channels)
        box = outermost if isinstance(outermost, Boxes) else outermost.box
        room = duct.clearances(box)[[0, 1, 3]].min(axis=0)
        standoff = np.minimum(diameter, np.maximum(room / 2, diameter / 2 + LEAST_CLEARANCE_M))
    right, top = duct.right - standoff, duct.top - standoff
    from_middle = (right + 2 * top) * ((2 * np.arange(count)[:, None] + 1) / count - 1)
    x, y = np.clip(from_middle, -right, right), top - np.maximum(0, np.abs(from_middle) - right)
    tubes = Tubes(x, y, diameter, 0 * diameter + _TUBE.emissivity, tubes_c, np.nan * diameter)
    return replace(channels.aimed(aim), tubes=tubes)


def with_wrap(
    channels: ChannelBatch, thickness: Floats, conductivity: Floats, emissivity: Floats
) -> ChannelBatch:
    """In place of any wrap that the pipes have."""
    pipes = []
    for pipe in channels.pipes:
        casing = pipe.insulation + 2 * thickness
        resistance = layer_resistance(pipe.insulation, casing, conductivity)
        pipes.append(replace(pipe, casing=casing, wrap_resistance=resistance, emissivity=emissivity))
    return replace(channels, pipes=tuple(pipes))


def with_insulation(
    channels: ChannelBatch, thickness: Floats, conductivity: Floats, emissivity: Floats
) -> ChannelBatch:
    """In place of all that is on the steel."""
    new = {
        "k0": conductivity,
        "slope": 0 * thickness,
        "wrap_resistance": 0 * thickness,
        "emissivity": emissivity,
    }
    pipes = tuple(
        replace(pipe, insulation=pipe.steel + 2 * thickness, casing=pipe.steel + 2 * thickness, **new)
        for pipe in channels.pipes
    )
    return replace(channels, pipes=pipes)


def screen_area(channels: ChannelBatch) -> Floats:
    """Of all sheets, in m²/m."""
    area = (
        channels.duct.grown(-sheet.gap).perimeter if (sheet := channels.wall_screen) else 0 * channels.width
    )
    if channels.cover is None:
        return area
    place, cover = channels.cover
    if place == "pipe":
        return area + np.pi * channels.rings.diameter.sum(axis=0)
    return area + channels.casings.box.grown(cover.gap).perimeter


def open_clearance(channels: ChannelBatch) -> Floats:
    """The narrowest place of the open air: from casings, rings or frame to the shell or to each other."""
    duct, outermost = channels.duct, _outermost(channels)
    shell = duct.grown(-sheet.gap - sheet.thickness) if (sheet := channels.wall_screen) else duct
    if isinstance(outermost, Boxes):
        return shell.clearances(outermost).min(axis=0)
    return np.min([*shell.clearances(outermost.box), *outermost.neighbour_clearance], axis=0)


def has_room(channels: ChannelBatch) -> Any:
    """Whether no two parts of a channel come closer than they may."""
    duct, outermost, tubes = channels.duct, _outermost(channels), channels.tubes
    sheet, clearances = (
        channels.wall_screen,
        [open_clearance(channels), *channels.casings.neighbour_clearance],
    )
    if tubes:
        clearances += [
            *duct.clearances(tubes.cylinders.boxes).min(axis=0),
            *tubes.cylinders.neighbour_clearance,
        ]
        if isinstance(solid := duct.grown(-sheet.gap) if sheet else outermost, Boxes):
            clearances += list(solid.distance(tubes.x, tubes.y) - tubes.diameter / 2)
        else:
            for x, y in zip(tubes.x, tubes.y, strict=True):
                clearances += list(solid.clearance_to(x, y, tubes.diameter))
    return np.fmin.reduce(clearances) >= LEAST_CLEARANCE_M - 1e-9


def _outermost(channels: ChannelBatch) -> Cylinders | Boxes:
    """The backs of the rings or the frame, or else the casings."""
    if channels.cover is None:
        return channels.casings
    place, sheet = channels.cover
    return (channels.casings if place == "pipe" else channels.casings.box).grown(sheet.gap + sheet.thickness)
