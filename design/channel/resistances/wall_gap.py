"""The links across the gap behind a wall screen, with or without tubes in it."""

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.films import grey_area, layer_nusselt, upright_nusselt
from heatmain.design.channel.resistances.linker import Linker
from heatmain.design.channel.resistances.open_air import Space, tube_nusselt
from heatmain.design.channel.resistances.openings import TWO_SLOTS, TWO_WAY, Openings, in_series, peclet
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.core.units import Floats

SCREEN_SIDES, WALL_SIDES = 1 / 3, 0.75  # the share of the upright faces that the tubes' air sweeps
USUAL_TUBES = 6
TUBE_VIEW_OF_WALL = 0.75
FLOOR_SHAPE = 2  # assumed: each end of the floor conducts through a square of concrete and one of soil
WARM_PLATE = 0.15  # Nu/Ra^(1/3) of a warm face that looks up (Lloyd and Moran, 1974)
FLOOR = "floor"  # the part of the wall under an opening in the bottom


def join_gap(network: Linker, sheet: SheetColumns, space: Space, shell_film: Floats) -> None:
    """From the screen's face to the wall."""
    channels, fitted, shares = network.channels, network.fitted, space.openings.shares
    floor, roof = ((channels.width - sheet.gap) * (1 - share) for share in (shares.bottom, shares.top))
    upright = (channels.height - sheet.gap) * (2 - shares.upright)
    area = floor + roof + upright
    network.conduct_through("screen", sheet, area)
    network.radiate("screen back", "wall", area / (1 / sheet.emissivity + 1 / channels.wall_emissivity - 1))
    if sheet.openings:
        _join_uncovered_wall(network, space, shell_film)
    if channels.tubes:
        _join_stirred_air(network, sheet.gap, (floor, roof, upright), channels.tubes)
        _join_tubes(network, sheet, channels.tubes, space.openings)
        return
    rayleigh = network.rayleigh("screen back", "wall", sheet.gap)
    nusselt_area = fitted["gap_across"] * (floor + roof * layer_nusselt(rayleigh))
    nusselt_area = nusselt_area + fitted["gap_upright"] * upright * upright_nusselt(rayleigh)
    for node in "screen back", "wall":
        network.convect(node, "duct air", 2 * nusselt_area / sheet.gap)
    if sheet.openings:
        _vent(network, sheet.gap, area / 2, space.openings)


def _join_uncovered_wall(network: Linker, space: Space, shell_film: Floats) -> None:
    """Wall that takes the heat of a wide opening grows warmer than the rest, and takes less."""
    channels, fitted, openings = network.channels, network.fitted, space.openings
    widths = openings.widths
    view = 1 - openings.share + fitted["wall_warming"] * channels.casings.diameter.max(axis=0)
    for node, seen in ("wall", widths.top + widths.upright), (FLOOR, widths.bottom):
        network.radiate(node, space.radiation, grey_area(seen, channels.wall_emissivity, view))
    uncovered = (widths.top + widths.upright) / space.box.width
    network.circuit.join("wall", space.air, fitted["open_wall"] * uncovered * shell_film)
    network.circuit.join(FLOOR, "wall", FLOOR_SHAPE * (channels.concrete_k + channels.soil_k))
    network.convect(
        FLOOR, "duct air", WARM_PLATE * np.cbrt(network.rayleigh(FLOOR, "duct air", widths.bottom))
    )
    floor_share = widths.bottom / channels.duct.perimeter
    network.on_ground = {"wall": 1 - floor_share, FLOOR: floor_share}


def _vent(network: Linker, gap: Floats, length: Floats, openings: Openings) -> None:
    """The draught goes down both sides of the gap, whose width and friction throttle it."""
    fitted, height = network.fitted, network.channels.height
    lift_k = network.difference_k("inner air", "wall")
    width = in_series(
        openings.chimney(fitted["upper_draught"], fitted["wall_lower"]),
        fitted["wall_passage"] * gap,
    )
    free = fitted["wall_draught"] * peclet(network.air, lift_k, width, height)
    draught = in_series(free, TWO_SLOTS * network.air.rayleigh(lift_k, gap) * height / length)
    for node in "duct air", "wall":
        network.convect("inner air", node, draught / 2)


def _join_stirred_air(
    network: Linker, gap: Floats, lengths: tuple[Floats, Floats, Floats], tubes: Tubes
) -> None:
    """Along the floor the gap only conducts."""
    fitted, (floor, roof, upright) = network.fitted, lengths
    network.convect("screen back", "wall", floor / gap)
    screen = (
        fitted["gap_stirred"]
        * (roof + SCREEN_SIDES * upright)
        * network.buoyancy("screen back", "duct air", gap)
    )
    wall = (
        fitted["gap_stirred_wall"] * (roof + WALL_SIDES * upright) * network.buoyancy("wall", "duct air", gap)
    )
    network.convect("screen back", "duct air", (roof + upright + screen) / gap)
    network.convect("wall", "duct air", (roof + upright + wall) / gap * np.sqrt(USUAL_TUBES / tubes.count))


def _join_tubes(network: Linker, sheet: SheetColumns, tubes: Tubes, openings: Openings) -> None:
    fitted, duct, face = network.fitted, network.channels.duct, tubes.face
    exposed = tubes.exposed(duct, openings.widths, sheet.gap) if sheet.openings else 0 * sheet.gap
    hidden = 1 - exposed
    weighted = tubes.count + (fitted["roof_tube"] - 1) * tubes.under_roof(duct).sum(axis=0)
    nusselt = fitted["tube_in_gap"] * network.buoyancy(face, "duct air", tubes.diameter)
    network.convect(face, "duct air", hidden * np.pi * weighted * nusselt)
    network.radiate(face, "wall", (hidden * TUBE_VIEW_OF_WALL + exposed / 2) * tubes.grey_area)
    network.radiate(
        face, "screen back", hidden * (1 - TUBE_VIEW_OF_WALL) * sheet.emissivity * tubes.grey_area
    )
    if sheet.openings:
        network.convect(
            face, "inner air", exposed * np.pi * tubes.count * tube_nusselt(network, tubes, "inner air")
        )
        network.radiate(face, "inner radiation", exposed / 2 * tubes.grey_area)
        _vent_over_tubes(network, sheet.gap, tubes, openings, hidden)


def _vent_over_tubes(network: Linker, gap: Floats, tubes: Tubes, openings: Openings, hidden: Floats) -> None:
    """A gap that holds tubes is too wide to throttle the draught."""
    fitted, channels, widths = network.fitted, network.channels, openings.widths
    lift_k = network.difference_k("inner air", "wall")
    width = openings.chimney(fitted["upper_draught"], fitted["lower_draught"])
    draught = fitted["tubes_draught"] * peclet(network.air, lift_k, width, channels.height)
    # On the supply's side the gap's air rises, and goes in and out of an opening as far as the gap lets it.
    side = in_series(widths.left, gap)
    if len(channels.pipes) == 1:
        side = (side + in_series(widths.right, gap)) / 2
    draught = draught + TWO_WAY * peclet(network.air, lift_k, side, channels.height / 2)
    network.convect("inner air", "duct air", draught)
    forced = fitted["tube_in_draught"] * np.pi * np.sqrt(draught * tubes.diameter / gap)
    network.convect(tubes.face, "duct air", hidden * tubes.count * forced)
    in_jet = (widths.top > 0) * tubes.near_roof_middle(channels.duct, gap)
    network.convect(tubes.face, "inner air", in_jet * forced)
