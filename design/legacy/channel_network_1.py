"""The links of the method `channel-network-1`, so that coefficient files made for it keep their results."""

from collections.abc import Sequence

import numpy as np

from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.bodies import Boxes, Cylinders
from heatmain.design.channel.resistances.films import fourth_root, grey_area, layer_nusselt, upright_nusselt
from heatmain.design.channel.resistances.linker import Linker, cover_faces
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.core.units import Floats

METHOD = "channel-network-1"
NAMES = (
    "duct_radius",
    "pipe_convection",
    "wall_convection",
    "screen_convection",
    "gap_convection",
    "ring_convection",
    "frame_conduction",
    "frame_inside",
    "frame_outside",
    "tube_still",
    "tube_swept",
    "tube_to_screen",
    "tube_to_wall",
    "roof_tube",
    "cold_corner",
    "cold_tube",
)
SAME_MEANING = ("duct_radius", "cold_tube")  # in channel-network-3
LATER_TERMS = {"duct_flatness": 0.0, "cold_ground": 0.0}
STILL_FILM_W_M2K = 0.2
LEAST_TUBE_NUSSELT = 0.1


class Network1Links(Linker):
    def join_casings_to_wall(self) -> None:
        channels = self.channels
        if channels.wall_screen:
            self._wall_screen(channels.wall_screen)
        elif channels.cover:
            place, sheet = channels.cover
            (self._rings if place == "pipe" else self._frame)(sheet)
            self._open_duct(warmest="screen back")
        else:
            self._open_cylinders("duct", self.casings, channels.casings, self._emissivities)
            self._open_duct(warmest="supply casing")

    @property
    def _emissivities(self) -> list[Floats]:
        return [pipe.emissivity for pipe in self.channels.pipes]

    def _wall_screen(self, sheet: SheetColumns) -> None:
        channels, fitted = self.channels, self.fitted
        self._open_cylinders("inner", self.casings, channels.casings, self._emissivities)
        film = fitted["screen_convection"] * self._film("supply casing", "screen")
        self._shell("inner", "screen", channels.duct.grown(-sheet.gap), sheet.emissivity, film)
        area = channels.duct.grown(-sheet.gap / 2).perimeter
        self.conduct_through("screen", sheet, area)
        rayleigh = self.rayleigh("screen back", "wall", sheet.gap)
        roof, side = layer_nusselt(rayleigh), upright_nusselt(rayleigh)
        turning = channels.width * (roof - 1) + 2 * channels.height * (side - 1)
        nusselt = 1 + fitted["gap_convection"] * turning / area
        for node, emissivity in ("screen back", sheet.emissivity), ("wall", channels.wall_emissivity):
            self.convect(node, "duct air", 2 * nusselt * area / sheet.gap)
            self.radiate(node, "duct radiation", grey_area(area, emissivity, 0.5))
        if tubes := channels.tubes:
            for node, name in ("screen back", "tube_to_screen"), ("wall", "tube_to_wall"):
                self._tubes(tubes, node, fitted[name] * self.buoyancy("tubes", node, tubes.diameter))
            self.radiate("tubes", "duct radiation", tubes.grey_area)

    def _rings(self, sheet: SheetColumns) -> None:
        channels, faces = self.channels, cover_faces(self.channels)
        rings = zip(self.casings, faces, channels.pipes, channels.rings.diameter, strict=True)
        for casing, ring, pipe, diameter in rings:
            air = self.air_between(casing, ring)
            rayleigh = air.rayleigh(self.difference_k(casing, ring), sheet.gap)
            nusselt = np.maximum(1.0, self.fitted["ring_convection"] * np.cbrt(rayleigh))
            self.circuit.join(
                casing, ring, 2 * np.pi * air.conductivity * nusselt / np.log(diameter / pipe.casing)
            )
            view = 1 + pipe.casing / diameter * (1 / sheet.emissivity - 1)
            self.radiate(casing, ring, grey_area(np.pi * pipe.casing, pipe.emissivity, view))
            self.conduct_through(ring, sheet, np.pi * diameter)
        backs = [f"{ring} back" for ring in faces]
        self._open_cylinders("duct", backs, channels.rings, [sheet.emissivity] * len(backs))

    def _frame(self, sheet: SheetColumns) -> None:
        channels, fitted = self.channels, self.fitted
        frame, near_sides = channels.casings.box.grown(sheet.gap), 5 - len(self.casings)
        for casing, pipe in zip(self.casings, channels.pipes, strict=True):
            still = fitted["frame_conduction"] * np.sqrt(pipe.casing / sheet.gap)
            moving = fitted["frame_inside"] * self.buoyancy(casing, "screen", pipe.casing)
            self.convect(casing, "screen", near_sides * (still + moving))
        self._cylinders_radiate("inner", self.casings, channels.casings, self._emissivities)
        area = frame.perimeter
        self.radiate("screen", "inner radiation", grey_area(area, sheet.emissivity, 0.0))
        self.conduct_through("screen", sheet, area)
        film = fitted["frame_outside"] * self._film("screen back", "duct air")
        film = film / fourth_root(channels.duct.top - frame.top)
        self.circuit.join("screen back", "duct air", area * (STILL_FILM_W_M2K + film))
        self.radiate("screen back", "duct radiation", grey_area(area, sheet.emissivity))

    def _open_cylinders(
        self, space: str, nodes: Sequence[str], bodies: Cylinders, emissivities: Sequence[Floats]
    ) -> None:
        for node, diameter in zip(nodes, bodies.diameter, strict=True):
            film = STILL_FILM_W_M2K + self.fitted["pipe_convection"] * self._film(node, f"{space} air")
            self.circuit.join(node, f"{space} air", np.pi * diameter * film)
        self._cylinders_radiate(space, nodes, bodies, emissivities)

    def _cylinders_radiate(
        self, space: str, nodes: Sequence[str], bodies: Cylinders, emissivities: Sequence[Floats]
    ) -> None:
        each = zip(nodes, bodies.diameter, bodies.neighbour_view, emissivities, strict=True)
        for node, diameter, view, emissivity in each:
            self.radiate(node, f"{space} radiation", grey_area(np.pi * diameter, emissivity, 1 / (1 - view)))
        for (one, other), area in bodies.facing_areas.items():
            self.radiate(nodes[one], nodes[other], area * emissivities[one] * emissivities[other])

    def _open_duct(self, warmest: str) -> None:
        """The wall and any tubes, in air that the warmest body keeps in motion."""
        channels, fitted = self.channels, self.fitted
        film = fitted["wall_convection"] * self._film(warmest, "wall")
        self._shell("duct", "wall", channels.duct, channels.wall_emissivity, film)
        if tubes := channels.tubes:
            headroom = channels.duct.top - channels.casings.box.top
            plume = self.rayleigh(warmest, "wall", tubes.diameter) * channels.height / headroom
            self._tubes(tubes, "duct air", fitted["tube_still"] + fitted["tube_swept"] * fourth_root(plume))
            self.radiate("tubes", "duct radiation", tubes.grey_area)

    def _shell(self, space: str, node: str, box: Boxes, emissivity: Floats, film: Floats) -> None:
        """Cold air lies still on the floor, and the plume of thin pipes sweeps less of the rest."""
        swept = (box.width + 2 * box.height) * fourth_root(self.channels.casings.diameter.sum(0) / box.width)
        self.circuit.join(node, f"{space} air", STILL_FILM_W_M2K * box.perimeter + swept * film)
        self.radiate(node, f"{space} radiation", grey_area(box.perimeter, emissivity, 0.0))

    def _tubes(self, tubes: Tubes, node: str, nusselt: Floats) -> None:
        weighted = tubes.count + (self.fitted["roof_tube"] - 1) * tubes.under_roof(self.channels.duct).sum(
            axis=0
        )
        # A tube at its neighbour's temperature has no buoyancy, but must stay joined to the network.
        self.convect("tubes", node, np.pi * weighted * np.maximum(nusselt, LEAST_TUBE_NUSSELT))

    def _film(self, one: str, other: str) -> Floats:
        """k Ra^(1/4) for a length of one metre, in W/(m² K)."""
        return self.air.conductivity * fourth_root(self.air.buoyancy * self.difference_k(one, other))
