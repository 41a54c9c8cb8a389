"""The links from the casings through one frame round them all, to the open air."""

from itertools import combinations

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.bodies import Boxes
from heatmain.design.channel.resistances.films import grey_area, layer_nusselt, plume_strength
from heatmain.design.channel.resistances.linker import Linker, cover_faces
from heatmain.design.channel.resistances.open_air import STILL_NUSSELT, Space, shell_conductance
from heatmain.design.core.units import Floats

FRAME_AIR = "frame air"
BLOCKED_SHARE = 0.75  # of a casing's diameter, in the way of radiation along the frame
TUBES_ON_FRAME = 0.2  # Nu/Ra^(1/4) that the tubes' cold plumes add


def join_frame(network: Linker, space: Space, sheet: SheetColumns) -> Floats:
    """Gives the heat that the frame's plume carries, in W/m."""
    channels, face = network.channels, cover_faces(network.channels)[0]
    frame = channels.casings.box.grown(sheet.gap)
    _convect_inside(network, face, frame)
    _radiate_inside(network, face, frame, sheet)
    network.conduct_through(face, sheet, frame.perimeter)
    return _join_outside(network, space, f"{face} back", frame, sheet)


def _convect_inside(network: Linker, face: str, frame: Boxes) -> None:
    shapes, fitted, join = network.channels.casings, network.fitted, network.circuit.join
    narrows = (shapes.outer_sides * np.sqrt(shapes.diameter / frame.clearances(shapes.boxes))).sum(axis=0)
    air, plumes_w_m = network.air_between(FRAME_AIR, face), 0 * frame.top
    each = zip(network.casings, shapes.diameter, narrows, network.channels.evenness, strict=True)
    for casing, diameter, near, evenness in each:
        difference_k = network.difference_k(casing, FRAME_AIR)
        rising = plume_strength(air.rayleigh(difference_k, diameter), fitted["turbulence"])
        law = fitted["frame_inside"] / (1 + fitted["frame_steel"] * evenness)
        conductance = np.pi * air.conductivity * (STILL_NUSSELT + law * rising)
        join(casing, FRAME_AIR, conductance)
        join(casing, face, fitted["frame_conduction"] * near * air.conductivity)
        plumes_w_m = plumes_w_m + conductance * difference_k
    join(
        face,
        FRAME_AIR,
        shell_conductance(frame, air, plumes_w_m, fitted["frame_wall"], fitted["wall_turbulence"]),
    )


def _radiate_inside(network: Linker, face: str, frame: Boxes, sheet: SheetColumns) -> None:
    """What a bright frame does not take goes back to the casings, and mostly to the nearer ones."""
    pipes, casings, fitted = network.channels.pipes, network.casings, network.fitted
    greys = [np.pi * pipe.emissivity * pipe.casing for pipe in pipes]
    mirror = (1 / sheet.emissivity - 1) / frame.perimeter
    crowd = 1 + mirror * sum(greys)
    for casing, grey in zip(casings, greys, strict=True):
        network.radiate(casing, face, grey / crowd)
    for one, other in combinations(range(len(pipes)), 2):
        first, second = pipes[one], pipes[other]
        passage = frame.height - BLOCKED_SHARE * (first.casing + second.casing) / 2
        apart = ((first.x - second.x) ** 2 + (first.y - second.y) ** 2) / (frame.height * passage)
        fading = 1 + fitted["frame_apart"] * apart * np.sqrt(first.emissivity * second.emissivity)
        reflected = greys[one] * greys[other] * mirror / crowd
        network.radiate(casings[one], casings[other], fitted["frame_exchange"] * reflected / fading)


def _join_outside(network: Linker, space: Space, back: str, frame: Boxes, sheet: SheetColumns) -> Floats:
    fitted, (left, right, below, above) = network.fitted, space.box.clearances(frame)
    rising = 2 * plume_strength(network.rayleigh(back, space.air, frame.height), fitted["turbulence"])
    plume_w_m = network.convect(back, space.air, fitted["frame_still"] + fitted["frame_outside"] * rising)
    # Still air conducts on every side. Moving air carries the heat of the bottom and the sides instead.
    beside = (frame.width / below + frame.height / left + frame.height / right) / (
        1 + fitted["frame_beside"] * rising
    )
    cells = layer_nusselt(network.rayleigh(back, space.shell, above)) - 1
    over = (1 + cells / (1 + cells / fitted["frame_roof"])) * frame.width / above
    network.convect(back, space.shell, beside + over)
    view = 1 + fitted["frame_warming"] * sheet.emissivity * frame.width * space.box.height / frame.height**2
    network.radiate(back, space.radiation, grey_area(frame.perimeter, sheet.emissivity, view))
    if network.channels.tubes and space.shell == "wall":  # their cold plumes fall on it
        network.convect(back, space.air, TUBES_ON_FRAME * network.buoyancy("tubes", space.air, frame.width))
    return plume_w_m
