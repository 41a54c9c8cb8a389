"""The links of the open air space: from casings or rings, to the wall or wall screen, and to tubes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel.resistances.bodies import Boxes, Cylinders
from heatmain.design.channel.resistances.films import Air, grey_area, plume_strength
from heatmain.design.channel.resistances.linker import Linker
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.core.units import Floats

STILL_FILM_W_M2K = 0.3  # what is left of a shell's film with no buoyancy
STILL_NUSSELT = 0.4  # and of a round body's
SWEPT_WIDTH = 0.7  # of roof and floor together, in widths: cold air lies still on the floor
TUBE_OWN_PLUME = 0.13


class Space(NamedTuple):
    """The air round the pipes, or round their rings or frame."""

    name: str
    shell: str  # the node that encloses it
    box: Boxes
    emissivity: Floats  # of the shell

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


def convect_from_cylinders(network: Linker, space: Space, bodies: Bodies, laws: Sequence[Any]) -> Floats:
    """Nu = 0.4 + law P(Ra) to the air, and conduction to a near shell. Gives the plumes' heat, in W/m."""
    shapes, fitted = bodies.shapes, network.fitted
    narrows = np.sqrt(shapes.diameter / space.box.clearances(shapes.boxes)).sum(axis=0)
    plumes_w_m = 0 * space.box.top
    for node, diameter, law, near in zip(bodies.nodes, shapes.diameter, laws, narrows, strict=True):
        rising = law * plume_strength(network.rayleigh(node, space.air, diameter), fitted["turbulence"])
        plumes_w_m = plumes_w_m + network.convect(node, space.air, np.pi * (STILL_NUSSELT + rising))
        network.convect(node, space.shell, fitted["narrows"] * near)
    return plumes_w_m


def radiate_from_cylinders(network: Linker, space: Space, bodies: Bodies) -> None:
    """To the space and to each other. A near shell sends some back, by reflection or by growing warm."""
    (nodes, shapes, emissivities), fitted = bodies, network.fitted
    radius = shapes.diameter / 2
    # A plane mirror at a distance z from the axis returns r/(4z) of a cylinder's radiation to it.
    nearness = (radius / (4 * (radius + space.box.clearances(shapes.boxes)))).sum(axis=0)
    sent_back = fitted["reflection"] * (1 - space.emissivity)
    sent_back = sent_back + fitted["warming"] * space.box.width * space.emissivity
    for index, node in enumerate(nodes):
        hidden = shapes.neighbour_view[index]
        view = 1 / (1 - hidden) + fitted["shading"] * hidden + sent_back * nearness[index]
        network.radiate(
            node, space.radiation, grey_area(np.pi * shapes.diameter[index], emissivities[index], view)
        )
    for (one, other), area in shapes.facing_areas.items():
        grey = emissivities[one] * emissivities[other]
        network.radiate(nodes[one], nodes[other], fitted["neighbour_radiation"] * grey * area)


def shell_conductance(box: Boxes, air: Air, plumes_w_m: Floats, law: Any, turbulence: Any) -> Floats:
    """From an air space to the box round it, which plumes that carry this heat sweep. In W/(m K)."""
    stirring = plume_strength(air.rayleigh(plumes_w_m / air.conductivity, box.width), turbulence)
    swept = SWEPT_WIDTH + 2 * box.height / box.width
    return STILL_FILM_W_M2K * box.perimeter + law * swept * air.conductivity * stirring


def join_shell(network: Linker, space: Space, plumes_w_m: Floats, shaded: Floats | float = 0.0) -> None:
    """Radiation falls on all of it that is not `shaded` by tubes."""
    fitted, area = network.fitted, space.box.perimeter
    headroom = space.box.top - network.channels.casings.box.top
    laws = fitted["wall_convection"] * headroom / (headroom + fitted["low_roof"]), fitted["wall_turbulence"]
    network.circuit.join(space.shell, space.air, shell_conductance(space.box, network.air, plumes_w_m, *laws))
    lit = grey_area(np.maximum(area - shaded, area / 2), space.emissivity, fitted["hot_spots"])
    network.radiate(space.shell, space.radiation, lit)


def convected_share(network: Linker, space: Space) -> Floats:
    """Of the heat that reaches the shell from inside. Call it before the shell has any other link."""
    radiated = network.circuit.flow(network.t_c, space.radiation, space.shell)
    convected = np.abs(network.circuit.outflow(network.t_c, space.shell) + radiated)
    return convected / (convected + np.abs(radiated) + 1e-9)


def join_tubes(network: Linker, tubes: Tubes, warmest: str) -> None:
    """Tubes in the open duct, whose air the plume of the node `warmest` keeps in motion."""
    fitted, pipes = network.fitted, network.channels.pipes
    still = fitted["tube_still"] + TUBE_OWN_PLUME * network.buoyancy("tubes", "duct air", tubes.diameter)
    swept = fitted["tube_swept"] * network.buoyancy(warmest, "wall", tubes.diameter)
    # The plume of a lone pipe parts ahead of a tube that it meets head-on.
    in_plume = tubes.count - tubes.over(pipes[0].x) / 2 if len(pipes) == 1 else tubes.count
    network.convect("tubes", "duct air", np.pi * (tubes.count * still + in_plume * swept))
    network.radiate("tubes", "duct radiation", tubes.grey_area)
