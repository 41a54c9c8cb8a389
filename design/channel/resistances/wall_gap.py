"""The links across the gap behind a wall screen, with or without tubes in it."""

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.films import layer_nusselt, upright_nusselt
from heatmain.design.channel.resistances.linker import Linker
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.core.units import Floats

SCREEN_SIDES, WALL_SIDES = 1 / 3, 0.75  # the share of the upright faces that the tubes' air sweeps
USUAL_TUBES = 6
TUBE_STILL_NUSSELT, TUBE_TO_SCREEN = 0.1, 0.06
TUBE_VIEW_OF_WALL = 0.75


def join_gap(network: Linker, sheet: SheetColumns) -> None:
    """From the screen's face to the wall."""
    channels = network.channels
    across, upright = channels.width - sheet.gap, 2 * (channels.height - sheet.gap)
    area = 2 * across + upright
    network.conduct_through("screen", sheet, area)
    between = area / (1 / sheet.emissivity + 1 / channels.wall_emissivity - 1)
    network.radiate("screen back", "wall", network.fitted["gap_radiation"] * between)
    if channels.tubes:
        _join_stirred_air(network, sheet.gap, across, upright, channels.tubes)
        _join_tubes(network, sheet, channels.tubes)
        return
    rayleigh = network.rayleigh("screen back", "wall", sheet.gap)
    nusselt_area = network.fitted["gap_across"] * across * (1 + layer_nusselt(rayleigh))
    nusselt_area = nusselt_area + network.fitted["gap_upright"] * upright * upright_nusselt(rayleigh)
    for node in "screen back", "wall":
        network.convect(node, "duct air", 2 * nusselt_area / sheet.gap)


def _join_stirred_air(network: Linker, gap: Floats, across: Floats, upright: Floats, tubes: Tubes) -> None:
    """Along the floor the gap only conducts."""
    law = network.fitted["gap_stirred"]
    network.convect("screen back", "wall", across / gap)
    screen = law * (across + SCREEN_SIDES * upright) * network.buoyancy("screen back", "duct air", gap)
    wall = law * (across + WALL_SIDES * upright) * network.buoyancy("wall", "duct air", gap)
    network.convect("screen back", "duct air", (across + upright + screen) / gap)
    network.convect("wall", "duct air", (across + upright + wall) / gap * np.sqrt(USUAL_TUBES / tubes.count))


def _join_tubes(network: Linker, sheet: SheetColumns, tubes: Tubes) -> None:
    fitted, duct = network.fitted, network.channels.duct
    # A tube in an upper corner drains down the whole height of the gap.
    weighted = tubes.count + (fitted["roof_tube"] - 1) * tubes.under_roof(duct) + tubes.in_corners(duct) / 2
    nusselt = TUBE_STILL_NUSSELT + fitted["tube_in_gap"] * network.buoyancy(
        "tubes", "duct air", tubes.diameter
    )
    network.convect("tubes", "duct air", np.pi * weighted * network.tube_gain() * nusselt)
    to_screen = TUBE_TO_SCREEN * network.buoyancy("tubes", "screen", tubes.diameter)
    network.convect("tubes", "screen back", np.pi * tubes.count * to_screen)
    network.radiate("tubes", "wall", TUBE_VIEW_OF_WALL * tubes.grey_area)
    network.radiate("tubes", "screen back", (1 - TUBE_VIEW_OF_WALL) * sheet.emissivity * tubes.grey_area)
