"""The links from the casings through one frame round them all, to the open air."""

from itertools import combinations

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.bodies import Boxes
from heatmain.design.channel.resistances.films import grey_area
from heatmain.design.channel.resistances.linker import Linker, cover_faces
from heatmain.design.channel.resistances.open_air import STILL_NUSSELT, Space, body_nusselt, shell_conductance
from heatmain.design.channel.resistances.openings import TWO_WAY, Openings, peclet
from heatmain.design.core.units import Floats

FRAME_AIR = "frame air"
BLOCKED_SHARE = 0.75  # of a casing's diameter, in the way of radiation along the frame


def join_frame(network: Linker, space: Space, sheet: SheetColumns) -> Floats:
    """Gives the heat that the frame's plume carries, in W/m."""
    channels, face = network.channels, cover_faces(network.channels)[0]
    frame = channels.casings.box.grown(sheet.gap)
    openings = Openings.of(sheet, frame.width, frame.height)
    _convect_inside(network, face, frame, sheet, openings)
    _radiate_inside(network, space, face, frame, sheet, openings)
    network.conduct_through(face, sheet, frame.perimeter)
    plume_w_m = _join_outside(network, space, f"{face} back", frame, sheet, openings)
    return plume_w_m + _vent(network, space, frame, openings) if sheet.openings else plume_w_m


def _convect_inside(
    network: Linker, face: str, frame: Boxes, sheet: SheetColumns, openings: Openings
) -> None:
    shapes, fitted, join = network.channels.casings, network.fitted, network.circuit.join
    narrows = openings.sum_where_closed(
        shapes.outer_sides * np.sqrt(shapes.diameter / frame.clearances(shapes.boxes))
    )
    air, plumes_w_m = network.air_between(FRAME_AIR, face), 0 * frame.top
    each = zip(network.casings, shapes.diameter, narrows, network.channels.evenness, strict=True)
    for casing, diameter, near, evenness in each:
        difference_k = network.difference_k(casing, FRAME_AIR)
        law = fitted["frame_inside"] / (
            1 + fitted["frame_steel"] * evenness + fitted["frame_dark"] * sheet.emissivity
        )
        nusselt = body_nusselt(network, casing, FRAME_AIR, air.rayleigh(difference_k, diameter), law)
        conductance = np.pi * air.conductivity * nusselt
        join(casing, FRAME_AIR, conductance)
        join(casing, face, fitted["frame_conduction"] * near * air.conductivity)
        plumes_w_m = plumes_w_m + conductance * difference_k
    film = shell_conductance(frame, air, plumes_w_m, fitted["frame_wall"])
    join(face, FRAME_AIR, (1 - openings.share) * film)


def _radiate_inside(
    network: Linker, space: Space, face: str, frame: Boxes, sheet: SheetColumns, openings: Openings
) -> None:
    """What a bright frame does not take goes back to the casings, and mostly to the nearer ones."""
    pipes, casings, fitted = network.channels.pipes, network.casings, network.fitted
    emissivity, leaving = openings.as_grey_surface(
        sheet.emissivity, fitted["frame_view"] if sheet.openings else 1
    )
    greys = [np.pi * pipe.emissivity * pipe.casing for pipe in pipes]
    mirror = (1 / emissivity - 1) / frame.perimeter
    crowd = 1 + mirror * sum(greys)
    for casing, grey in zip(casings, greys, strict=True):
        network.radiate(casing, face, (1 - leaving) * grey / crowd)
        if sheet.openings:
            network.radiate(casing, space.radiation, leaving * grey / crowd)
    for one, other in combinations(range(len(pipes)), 2):
        first, second = pipes[one], pipes[other]
        passage = frame.height - BLOCKED_SHARE * (first.casing + second.casing) / 2
        apart = ((first.x - second.x) ** 2 + (first.y - second.y) ** 2) / (frame.height * passage)
        fading = 1 + fitted["frame_apart"] * apart * np.sqrt(first.emissivity * second.emissivity)
        network.radiate(casings[one], casings[other], greys[one] * greys[other] * mirror / crowd / fading)


def _join_outside(
    network: Linker, space: Space, back: str, frame: Boxes, sheet: SheetColumns, openings: Openings
) -> Floats:
    fitted, (left, right, below, above) = network.fitted, space.box.clearances(frame)
    present = 1 - openings.share
    rising = np.cbrt(network.rayleigh(back, space.air, frame.width + 2 * frame.height))
    plume_w_m = network.convect(back, space.air, present * (STILL_NUSSELT + fitted["frame_outside"] * rising))
    narrows = frame.height / left, frame.height / right, frame.width / below, frame.width / above
    network.convect(back, space.shell, fitted["frame_narrows"] * openings.sum_where_closed(narrows))
    network.radiate(back, space.radiation, grey_area(present * frame.perimeter, sheet.emissivity))
    return plume_w_m


def _vent(network: Linker, space: Space, frame: Boxes, openings: Openings) -> Floats:
    """The draught, and what a missing side lets the casings give straight to the open air. In W/m."""
    fitted, widths = network.fitted, openings.widths
    air, lift_k = network.air_between(FRAME_AIR, space.air), network.difference_k(FRAME_AIR, space.air)
    width = openings.chimney(fitted["frame_upper"], fitted["lower_draught"])
    # In a flat frame the air at the ends is far from the openings.
    draught = fitted["frame_draught"] * peclet(air, lift_k, width, frame.height**2 / frame.width)
    draught = draught + TWO_WAY * sum(peclet(air, lift_k, one, one) for one in widths[:2])
    heat_w_m = network.convect(FRAME_AIR, space.air, draught)
    for casing, diameter in zip(network.casings, network.channels.casings.diameter, strict=True):
        network.convect(casing, FRAME_AIR, fitted["frame_swept"] * np.sqrt(draught))
        exposed = fitted["frame_bottom"] * np.sqrt(np.minimum(widths.bottom / diameter, 1))
        exposed = exposed + fitted["frame_top"] * openings.shares.top
        heat_w_m = heat_w_m + network.convect(
            casing, space.air, exposed * network.buoyancy(casing, space.air, diameter)
        )
    return heat_w_m
