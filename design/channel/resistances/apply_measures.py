"""Screens, tubes and insulation put on many channels at once, with the pipes and the duct left as they are.

layout.py says where they go, and fit.py whether they fit.
"""

from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from heatmain.design.channel.case import Openings, ScreenPlace
from heatmain.design.channel.fit import measures_fit
from heatmain.design.channel.keys import CollectorInput, ScreenInput
from heatmain.design.channel.layout import Interior, PipeOutline, sheets_of, spread_tubes_mm
from heatmain.design.channel.resistances.batch import Aim, ChannelBatch, SheetColumns, layer_resistance
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.core.shapes import Box, Circle, clearance_between, clearance_within, least
from heatmain.design.core.units import Floats

_SHEET, _TUBE = ScreenInput(), CollectorInput()


def with_screen(
    channels: ChannelBatch,
    place: ScreenPlace,
    gap: Floats,
    emissivity: Floats,
    openings: Openings | None = None,
) -> ChannelBatch:
    """A wall screen and rings or a frame add up to the double screen; otherwise the new replaces the old."""
    sheet = SheetColumns(
        gap, 0 * gap + _SHEET.thickness_mm / 1000, emissivity, 0 * gap + _SHEET.conductivity_w_mk
    )
    wall, cover = (sheet, channels.cover) if place == "wall" else (channels.wall_screen, (place, sheet))
    if not (wall and cover):
        return replace(
            channels,
            kind=channels.kind._replace(screen=place, is_open=bool(openings)),
            screen=_opened(sheet, openings),
        )
    sheets = [_opened(one, openings) if one is sheet else one for one in (wall, cover[1])]
    if is_open := any(one.openings for one in sheets):
        sheets = [one if one.openings else _opened(one, Openings()) for one in sheets]
    kind = channels.kind._replace(screen="wall", inner_screen=cover[0], is_open=is_open)
    return replace(channels, kind=kind, screen=sheets[0], inner_screen=sheets[1])


def _opened(sheet: SheetColumns, openings: Openings | None) -> SheetColumns:
    return (
        replace(sheet, openings=tuple(0 * sheet.gap + one for one in openings.widths_m))
        if openings
        else sheet
    )


def with_tubes(
    channels: ChannelBatch, count: int, diameter: Floats, tubes_c: Floats, aim: Aim
) -> ChannelBatch:
    """Evenly up the left wall, along the roof and down the right wall."""
    od_mm: Any = 1000 * diameter
    x, y = np.divide(spread_tubes_mm(count, od_mm, interior_of(channels)), 1000)
    tubes = Tubes(x, y, diameter, 0 * diameter + _TUBE.emissivity, tubes_c, np.nan * diameter)
    return replace(channels, kind=channels.kind._replace(aim=aim, has_frost=False), tubes=tubes)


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


def interior_of(channels: Any) -> Interior:
    """A `ChannelBatch` as shapes whose numbers are arrays."""
    duct = Box(0.0, 0.0, channels.width / 2, channels.height / 2)
    pipes = tuple(
        PipeOutline(
            name, *(Circle(pipe.x, pipe.y, od / 2) for od in (pipe.steel, pipe.insulation, pipe.casing))
        )
        for name, pipe in zip(channels.kind.waters, channels.pipes, strict=True)
    )
    sheets, casings = [], [pipe.casing for pipe in pipes]
    for part in ("screen", "inner_screen"):
        if place := getattr(channels.kind, part):
            sheet = getattr(channels, part)
            sheets += sheets_of(part, place, sheet.gap, sheet.thickness, duct, casings)
    axes = zip(channels.tubes.x, channels.tubes.y, strict=True) if channels.tubes else ()
    return Interior(
        duct, pipes, tuple(sheets), tuple(Circle(x, y, channels.tubes.diameter / 2) for x, y in axes)
    )


def screen_area(channels: ChannelBatch) -> Floats:
    """Of all sheets, in m²/m. Each is measured on the side from which its gap is given."""
    area = np.zeros(len(channels))
    for sheet in interior_of(channels).sheets:
        widths = getattr(channels, sheet.part).openings or (0.0,) * 4
        lengths = (sheet.back if sheet.place == "wall" else sheet.face).sides
        area += sum(np.maximum(length - width, 0) for length, width in zip(lengths, widths, strict=True))
    return area


def open_clearance(channels: ChannelBatch) -> Floats:
    """The narrowest place of the open air: from casings, rings or frame to the shell or to each other."""
    interior = interior_of(channels)
    bodies = [sheet.back for sheet in interior.sheets if sheet.place != "wall"] or interior.casings
    between = (
        clearance_between(*two) for two in combinations([one for one in bodies if isinstance(one, Circle)], 2)
    )
    return np.asarray(least([*(clearance_within(interior.shell, one) for one in bodies), *between]))


def has_room(channels: ChannelBatch) -> Any:
    """Whether no two parts of a channel come closer than they may."""
    return measures_fit(interior_of(channels))
