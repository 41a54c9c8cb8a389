"""Where the method `channel-network-2` differs from the next one, so that its files keep their results."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.films import fourth_root, grey_area
from heatmain.design.channel.resistances.open_air import STILL_NUSSELT, Bodies, Space
from heatmain.design.core.units import Floats
from heatmain.design.legacy.channel_network_3 import TUBES_ON_FRAME, Network3Links

METHOD = "channel-network-2"
SAME_MEANING = (
    "duct_radius",
    "gap_radiation",
    "tube_still",
    "tube_swept",
    "gap_stirred",
    "roof_tube",
    "cold_tube",
)
NAMES = (
    *SAME_MEANING,
    "cold_corner",
    "tube_in_gap",
    "pipe_convection",
    "wall_convection",
    "hot_spots",
    "ring_convection",
    "frame_conduction",
    "frame_inside",
    "frame_outside",
)
LATER_TERMS = {  # at the values that make them vanish
    "duct_flatness": 0.0,
    "roof_heating": 0.0,
    "turbulence": 0.0,
    "wall_turbulence": 0.0,
    "narrows": 0.0,
    "reflection": 0.0,
    "warming": 0.0,
    "neighbour_radiation": 0.0,
    "shading": 0.0,
    "low_roof": 0.0,
    "ring_circling": 0.0,
    "ring_steel": 0.0,
    "cold_ground": 0.0,
    "gap_across": 1.0,
    "gap_upright": 1.0,
}
HEADROOM_POWER = 0.1
CROWDING, CROWDING_REACH_M = 0.35, 0.04
CIRCLING = 0.7
FRAME_EXCHANGE, FRAME_TOP = 0.17, 0.3


class Network2Links(Network3Links):
    def convection_laws(self, space: Space, bodies: Bodies) -> Sequence[Any]:
        headroom = (space.box.height / (space.box.top - bodies.shapes.boxes.top)) ** HEADROOM_POWER
        crowded = 1 - CROWDING * np.exp(-bodies.shapes.neighbour_clearance / CROWDING_REACH_M)
        return list(self.fitted["pipe_convection"] * headroom * crowded)

    def tube_gain(self) -> Any:
        if len(self.casings) == 1:
            return 1.0
        uneven_k = self.difference_k("supply casing", "return casing")
        return 1 + CIRCLING * uneven_k / (uneven_k + self.difference_k("return casing", "tubes") + 1)

    def join_frame(self, space: Space, sheet: SheetColumns) -> Floats:
        channels, fitted = self.channels, self.fitted
        frame, diameters = channels.casings.box.grown(sheet.gap), channels.casings.diameter
        roominess, near_sides = frame.perimeter / (4 * diameters.sum(axis=0)), 5 - len(diameters)
        view = 1 + np.pi / (4 * roominess) * (1 / sheet.emissivity - 1)
        for casing, pipe in zip(self.casings, channels.pipes, strict=True):
            self.radiate(casing, "screen", grey_area(np.pi * pipe.casing, pipe.emissivity, view))
            air = self.air_between(casing, "screen")
            moving = fourth_root(roominess * air.rayleigh(self.difference_k(casing, "screen"), pipe.casing))
            nusselt = fitted["frame_conduction"] * pipe.casing / sheet.gap + fitted["frame_inside"] * moving
            self.circuit.join(casing, "screen", near_sides * air.conductivity * nusselt)
        if len(diameters) == 2:
            self.radiate("supply casing", "return casing", FRAME_EXCHANGE * np.pi * diameters.min(axis=0))
        self.conduct_through("screen", sheet, frame.perimeter)
        self.radiate("screen back", space.radiation, grey_area(frame.perimeter, sheet.emissivity))
        sides, top = (self.buoyancy("screen back", space.air, size) for size in (frame.height, frame.width))
        rising = 2 * sides + FRAME_TOP * np.sqrt(frame.width / (space.box.top - frame.top)) * top
        self.convect("screen back", "wall", frame.width / (frame.bottom - space.box.bottom))
        if channels.tubes:
            self.convect(
                "screen back", space.air, TUBES_ON_FRAME * self.buoyancy("tubes", space.air, frame.width)
            )
        return self.convect("screen back", space.air, STILL_NUSSELT + fitted["frame_outside"] * rising)
