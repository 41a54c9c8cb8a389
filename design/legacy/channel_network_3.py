"""The links of the method `channel-network-3`, so that coefficient files made for it keep their results."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.bodies import Boxes
from heatmain.design.channel.resistances.films import (
    Air,
    fourth_root,
    grey_area,
    layer_nusselt,
    upright_nusselt,
)
from heatmain.design.channel.resistances.frame import BLOCKED_SHARE, FRAME_AIR
from heatmain.design.channel.resistances.linker import Linker, cover_faces
from heatmain.design.channel.resistances.open_air import (
    STILL_FILM_W_M2K,
    STILL_NUSSELT,
    SWEPT_WIDTH,
    Bodies,
    Space,
)
from heatmain.design.channel.resistances.rings import BLEND
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.channel.resistances.wall_gap import (
    SCREEN_SIDES,
    TUBE_VIEW_OF_WALL,
    USUAL_TUBES,
    WALL_SIDES,
)
from heatmain.design.core.units import Floats

METHOD = "channel-network-3"
# As they were shipped. Files of the two methods before it borrow them for extra pipes and double screens.
VALUES = {
    "duct_radius": 0.28466,
    "duct_flatness": 0.112,
    "roof_heating": 0.0229,
    "turbulence": 0.504,
    "pipe_convection": 0.13913,
    "warm_floor": 0.104,
    "narrows": 1.9787,
    "wall_convection": 0.095889,
    "wall_turbulence": 0.149,
    "low_roof": 0.00878,
    "hot_spots": 0.0318,
    "reflection": 0.587,
    "warming": 0.0336,
    "shading": 0.16,
    "neighbour_radiation": 0.431,
    "gap_radiation": 0.95659,
    "gap_across": 1.1119,
    "gap_upright": 0.833,
    "ring_convection": 0.03077,
    "ring_circling": 0.16521,
    "ring_steel": 0.12,
    "frame_conduction": 1.7864,
    "frame_inside": 0.14901,
    "frame_steel": 0.218,
    "frame_wall": 0.108,
    "frame_exchange": 1.1645,
    "frame_apart": 0.262,
    "frame_still": 19.6,
    "frame_outside": 0.21479,
    "frame_roof": 5.62,
    "frame_beside": 0.00484,
    "frame_warming": 0.0417,
    "tube_still": 0.363,
    "tube_swept": 0.47042,
    "gap_stirred": 0.45596,
    "tube_in_gap": 0.40946,
    "roof_tube": 0.711,
    "cold_corner": 0.00594,
    "cold_ground": 0.075747,
    "cold_tube": 0.042275,
}
TUBE_OWN_PLUME, TUBES_ON_FRAME = 0.13, 0.2
TUBE_STILL_NUSSELT, TUBE_TO_SCREEN = 0.1, 0.06
CORNER_REACH_M = 0.06


class Network3Links(Linker):
    """casings - [rings or frame] - open air - [wall screen - gap] - wall, with any tubes next to the wall."""

    def join_casings_to_wall(self) -> None:
        channels = self.channels
        space = Space("duct", "wall", channels.duct, channels.wall_emissivity)
        if sheet := channels.wall_screen:
            space = Space("inner", "screen", channels.duct.grown(-sheet.gap), sheet.emissivity)
        tubes = None if sheet else channels.tubes
        plumes_w_m = self._join_pipes_to(space)
        join_shell(self, space, plumes_w_m, tubes.count * tubes.diameter if tubes else 0.0)
        # Warm air brings its heat to the roof, which is nearer to the ground's surface than the rest.
        girth = (channels.width + channels.height) / channels.depth
        self.on_ground = {"wall": 1 + self.fitted["roof_heating"] * girth * convected_share(self, space)}
        if sheet:
            join_gap(self, sheet)
        elif tubes:
            join_tubes(self, tubes, "screen back" if channels.cover else "supply casing")

    def _join_pipes_to(self, space: Space) -> Floats:
        """Gives the heat that the plumes carry into that space, in W/m."""
        channels = self.channels
        match channels.cover:
            case "frame", sheet:
                return self.join_frame(space, sheet)
            case _, sheet:
                bodies = join_rings(self, sheet)
            case None:
                bodies = Bodies(self.casings, channels.casings, [pipe.emissivity for pipe in channels.pipes])
        radiate_from_cylinders(self, space, bodies)
        return convect_from_cylinders(self, space, bodies, self.convection_laws(space, bodies))

    def join_frame(self, space: Space, sheet: SheetColumns) -> Floats:
        return join_frame(self, space, sheet)

    def convection_laws(self, space: Space, bodies: Bodies) -> Sequence[Any]:
        """Nu/P of each body."""
        return [
            self.fitted["pipe_convection"] * (1 + self.fitted["warm_floor"] * one)
            for one in bodies.emissivities
        ]

    def tube_gain(self) -> Any:
        """A factor on the film of tubes behind a wall screen."""
        return 1.0


def plume_strength(rayleigh: Floats, turbulence: Any) -> Floats:
    """P = Ra^(1/4) + turbulence Ra^(1/3): the laminar law of free convection, and the turbulent one."""
    return fourth_root(rayleigh) + turbulence * np.cbrt(rayleigh)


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
    (nodes, shapes, emissivities, _), fitted = bodies, network.fitted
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
    over = ((tubes.y > 0) * np.fmax(0, 1 - 2 * np.abs(tubes.x - pipes[0].x) / tubes.diameter)).sum(axis=0)
    in_plume = tubes.count - over / 2 if len(pipes) == 1 else tubes.count
    network.convect("tubes", "duct air", np.pi * (tubes.count * still + in_plume * swept))
    network.radiate("tubes", "duct radiation", tubes.grey_area)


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


def join_gap(network: Network3Links, sheet: SheetColumns) -> None:
    """From the screen's face to the wall."""
    channels = network.channels
    across, upright = channels.width - sheet.gap, 2 * (channels.height - sheet.gap)
    area = 2 * across + upright
    network.conduct_through("screen", sheet, area)
    between = area / (1 / sheet.emissivity + 1 / channels.wall_emissivity - 1)
    network.radiate("screen back", "wall", network.fitted["gap_radiation"] * between)
    if channels.tubes:
        _join_stirred_air(network, sheet.gap, across, upright, channels.tubes)
        _join_gap_tubes(network, sheet, channels.tubes)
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


def _join_gap_tubes(network: Network3Links, sheet: SheetColumns, tubes: Tubes) -> None:
    fitted, duct = network.fitted, network.channels.duct
    # A tube in an upper corner drains down the whole height of the gap.
    in_corners = np.fmax(
        0, 1 - np.abs(duct.top - tubes.y - duct.right + np.abs(tubes.x)) / CORNER_REACH_M
    ).sum(axis=0)
    weighted = tubes.count + (fitted["roof_tube"] - 1) * tubes.under_roof(duct).sum(axis=0) + in_corners / 2
    nusselt = TUBE_STILL_NUSSELT + fitted["tube_in_gap"] * network.buoyancy(
        "tubes", "duct air", tubes.diameter
    )
    network.convect("tubes", "duct air", np.pi * weighted * network.tube_gain() * nusselt)
    to_screen = TUBE_TO_SCREEN * network.buoyancy("tubes", "screen", tubes.diameter)
    network.convect("tubes", "screen back", np.pi * tubes.count * to_screen)
    network.radiate("tubes", "wall", TUBE_VIEW_OF_WALL * tubes.grey_area)
    network.radiate("tubes", "screen back", (1 - TUBE_VIEW_OF_WALL) * sheet.emissivity * tubes.grey_area)
