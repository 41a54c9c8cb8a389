"""The links from each casing through the ring screen round it, to the open air."""

import numpy as np

from heatmain.design.channel.resistances.batch import PipeColumns, SheetColumns
from heatmain.design.channel.resistances.films import grey_area
from heatmain.design.channel.resistances.linker import Linker, cover_faces
from heatmain.design.channel.resistances.open_air import Bodies, Space, join_cylinders, open_nusselt
from heatmain.design.channel.resistances.openings import TWO_SLOTS, Openings, in_series, peclet
from heatmain.design.core.units import Floats

BLEND = 8  # the power that joins conduction and convection across the gap


def join_rings(network: Linker, space: Space, sheet: SheetColumns) -> Floats:
    """Gives the heat that their plumes carry, in W/m."""
    channels, fitted = network.channels, network.fitted
    faces, rings = cover_faces(channels), channels.rings
    present, plumes_w_m = [], 0 * space.box.top
    for casing, face, pipe, diameter in zip(
        network.casings, faces, channels.pipes, rings.diameter, strict=True
    ):
        openings = Openings.of(sheet, np.pi * diameter / 4, np.pi * diameter / 4)
        present.append(1 - openings.share)
        emissivity, leaving = openings.as_grey_surface(
            sheet.emissivity, fitted["ring_view"] if sheet.openings else 1
        )
        grey = grey_area(
            np.pi * pipe.casing, pipe.emissivity, 1 + pipe.casing / diameter * (1 / emissivity - 1)
        )
        network.radiate(casing, face, (1 - leaving) * grey)
        air = network.air_between(casing, face)
        rayleigh = air.rayleigh(network.difference_k(casing, face), sheet.gap)
        moving = fitted["ring_convection"] * np.cbrt(rayleigh)
        nusselt = present[-1] * (1 + moving**BLEND) ** (1 / BLEND)
        network.circuit.join(
            casing, face, 2 * np.pi * air.conductivity * nusselt / np.log(diameter / pipe.casing)
        )
        network.conduct_through(face, sheet, np.pi * diameter)
        if sheet.openings:
            network.radiate(casing, space.radiation, leaving * grey)
            plumes_w_m = plumes_w_m + _vent(network, space, (casing, face), pipe, sheet.gap, openings)
    backs = Bodies([f"{face} back" for face in faces], rings, [sheet.emissivity] * len(faces), present)
    return plumes_w_m + join_cylinders(network, space, backs)


def _vent(
    network: Linker, space: Space, nodes: tuple[str, str], pipe: PipeColumns, gap: Floats, openings: Openings
) -> Floats:
    """The draught takes no more from a casing than the open air would. Gives its heat, in W/m."""
    (casing, face), fitted, shares = nodes, network.fitted, openings.shares
    air, diameter = network.air_between(casing, face), pipe.casing + 2 * gap
    lift_k = (network.t_c[casing] + network.t_c[face]) / 2 - network.t_c[space.air]
    width = openings.chimney(fitted["upper_draught"], fitted["lower_draught"])
    free = fitted["ring_draught"] * peclet(air, lift_k, width, diameter)
    draught = in_series(free, TWO_SLOTS * air.rayleigh(lift_k, gap))
    unscreened = np.pi * open_nusselt(network, casing, space, pipe.casing)
    uncovered = (shares.top + shares.upright + fitted["ring_bottom"] * shares.bottom) / 4
    swept = uncovered + (1 - openings.share) * draught / (draught + unscreened)
    return network.convect(casing, space.air, swept * unscreened)
