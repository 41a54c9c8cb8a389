"""The links from each casing through the ring screen round it."""

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.films import fourth_root, grey_area
from heatmain.design.channel.resistances.linker import Linker, cover_faces
from heatmain.design.channel.resistances.open_air import Bodies

BLEND = 8  # the power that joins conduction and convection across the gap


def join_rings(network: Linker, sheet: SheetColumns) -> Bodies:
    """Gives the rings' backs."""
    channels, fitted = network.channels, network.fitted
    faces, rings = cover_faces(channels), channels.rings
    each = zip(network.casings, faces, channels.pipes, rings.diameter, channels.evenness, strict=True)
    for casing, face, pipe, diameter, evenness in each:
        view = 1 + pipe.casing / diameter * (1 / sheet.emissivity - 1)
        network.radiate(casing, face, grey_area(np.pi * pipe.casing, pipe.emissivity, view))
        air = network.air_between(casing, face)
        rayleigh = air.rayleigh(network.difference_k(casing, face), sheet.gap)
        cells = fitted["ring_convection"] * np.cbrt(rayleigh)
        circling = fitted["ring_circling"] * fourth_root(rayleigh * sheet.gap / pipe.casing)
        moving = (cells + circling) / (1 + fitted["ring_steel"] * evenness)
        nusselt = (1 + moving**BLEND) ** (1 / BLEND)
        network.circuit.join(
            casing, face, 2 * np.pi * air.conductivity * nusselt / np.log(diameter / pipe.casing)
        )
        network.conduct_through(face, sheet, np.pi * diameter)
    return Bodies([f"{face} back" for face in faces], rings, [sheet.emissivity] * len(faces))
