"""The links of the open air space: from casings or rings, to the wall or wall screen, and to tubes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel.resistances.bodies import Boxes, Cylinders
from heatmain.design.channel.resistances.films import Air, grey_area
from heatmain.design.channel.resistances.linker import Linker
from heatmain.design.channel.resistances.openings import Openings
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.core.units import Floats

STILL_FILM_W_M2K = 0.3  # what is left of a shell's film with no buoyancy
STILL_NUSSELT = 0.4  # and of a round body's
SWEPT_WIDTH = 0.7  # of roof and floor together, in widths: cold air lies still on the floor


class Space(NamedTuple):
    """The air round the pipes, or round their rings or frame."""

    name: str
    shell: str  # the node that encloses it
    box: Boxes
    emissivity: Floats  # of the shell
    openings: Openings = Openings()  # of a wall screen

    @property
    def air(self) -> str:
        return f"{self.name} air"

    @property
    def radiation(self) -> str:
        return f"{self.name} radiation"


class Bodies(NamedTuple):
    """Casings, or the backs of their rings."""

    nodes: Sequence[str]
    shapes: Cylinders
    emissivities: Sequence[Floats]
    present: Sequence[Any] = ()  # the share of each that is there, if it may have openings


def join_cylinders(network: Linker, space: Space, bodies: Bodies) -> Floats:
    """To the air, the radiation and a near shell. Gives their plumes' heat, in W/m."""
    nodes, shapes, fitted = bodies.nodes, bodies.shapes, network.fitted
    clearances, radius = space.box.clearances(shapes.boxes), shapes.diameter / 2
    narrows = space.openings.sum_where_closed(np.sqrt(shapes.diameter / clearances))
    # A plane mirror at a distance z from the axis returns r/(4z) of a cylinder's radiation to it.
    nearness = space.openings.sum_where_closed(radius / (4 * (radius + clearances)))
    plumes_w_m = 0 * space.box.top
    for index, (node, diameter) in enumerate(zip(nodes, shapes.diameter, strict=True)):
        present = bodies.present[index] if bodies.present else 1.0
        film = present * np.pi * open_nusselt(network, node, space, diameter)
        plumes_w_m = plumes_w_m + network.convect(node, space.air, film)
        network.convect(node, space.shell, fitted["narrows"] * narrows[index])
        view = (
            1 / (1 - shapes.neighbour_view[index])
            + fitted["reflection"] * (1 - space.emissivity) * nearness[index]
        )
        grey = grey_area(present * np.pi * diameter, bodies.emissivities[index], view)
        network.radiate(node, space.radiation, grey)
    return plumes_w_m


def body_nusselt(network: Linker, node: str, air: str, rayleigh: Floats, law: Any) -> Floats:
    """A body that is colder than its air lies in its own pool of cold air, and gains less."""
    sinking = np.where(network.t_c[node] < network.t_c[air], network.fitted["cold_pipe"], 1.0)
    return STILL_NUSSELT + sinking * law * np.cbrt(rayleigh)


def open_nusselt(network: Linker, node: str, space: Space, diameter: Floats) -> Floats:
    rayleigh = network.rayleigh(node, space.air, diameter)
    return body_nusselt(network, node, space.air, rayleigh, network.fitted["pipe_convection"])


def shell_conductance(box: Boxes, air: Air, plumes_w_m: Floats, law: Any) -> Floats:
    """From an air space to the box round it, which plumes that carry this heat sweep. In W/(m K)."""
    stirring = air.rayleigh(plumes_w_m / air.conductivity, box.width) ** (2 / 7)
    swept = SWEPT_WIDTH + 2 * box.height / box.width
    return STILL_FILM_W_M2K * box.perimeter + law * swept * air.conductivity * stirring


def join_shell(network: Linker, space: Space, plumes_w_m: Floats, tubes: Tubes | None) -> Floats:
    """`tubes` are those in this space. Gives the conductance of the shell's film."""
    fitted, box = network.fitted, space.box
    film = shell_conductance(box, network.air, plumes_w_m, fitted["wall_convection"])
    lit = box.perimeter * (1 - space.openings.share)
    if tubes:  # they shade the wall, and cool the air that comes to it
        covered = tubes.count * tubes.diameter
        film, lit = (
            film / (1 + fitted["tube_shelter"] * covered / box.width),
            np.maximum(lit - covered, lit / 2),
        )
    network.circuit.join(space.shell, space.air, film)
    uneven = fitted["hot_spots"] * network.channels.casings.diameter.max(axis=0) / box.height
    network.radiate(space.shell, space.radiation, grey_area(lit, space.emissivity, uneven))
    return film


def tube_nusselt(network: Linker, tubes: Tubes, warmest: str) -> Floats:
    """In open air that the plume of the node `warmest` keeps in motion."""
    return network.fitted["tube_still"] + network.fitted["tube_swept"] * network.buoyancy(
        warmest, "wall", tubes.diameter
    )


def join_tubes(network: Linker, tubes: Tubes, warmest: str) -> None:
    """Tubes in the open duct."""
    fitted = network.fitted
    network.convect(tubes.face, "duct air", np.pi * tubes.count * tube_nusselt(network, tubes, warmest))
    seen = fitted["tube_radiation"] * (1 - tubes.crowding / np.pi)  # each neighbour hides half that share
    network.radiate(tubes.face, "duct radiation", seen * tubes.grey_area)
