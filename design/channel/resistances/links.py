"""The links between the casings and the wall. docs/channel-1d.md lists the same, number for number."""

from collections.abc import Sequence
from typing import Any

from heatmain.design.channel.resistances import frame, open_air
from heatmain.design.channel.resistances.batch import SheetColumns
from heatmain.design.channel.resistances.linker import Linker
from heatmain.design.channel.resistances.open_air import Bodies, Space
from heatmain.design.channel.resistances.rings import join_rings
from heatmain.design.channel.resistances.wall_gap import join_gap
from heatmain.design.core.units import Floats

METHOD = "channel-network-3"
MEANINGS = {
    "duct_radius": "Radius of the cylinder that stands for the duct in the soil, over its width plus height",
    "duct_flatness": "Reduction of the duct's equivalent radius for a flat duct",
    "roof_heating": "Extra conductance to the soil, because warm air carries heat to the roof",
    "turbulence": "Weight of Ra^(1/3) beside Ra^(1/4) in the film of a casing, a ring or a frame",
    "pipe_convection": "Convection (Nu/P) from a casing or ring of low emissivity to the open air",
    "warm_floor": "Extra convection from a casing of high emissivity",
    "narrows": "Conduction from a casing or ring straight to a near wall or wall screen",
    "wall_convection": "Convection (Nu/P) from the air to the wall, or to the inside of a wall screen",
    "wall_turbulence": "Weight of Ra^(1/3) beside Ra^(1/4) in the film of the wall or a wall screen",
    "low_roof": "The clearance over the casings, in m, at which the wall's film is halved",
    "hot_spots": "Extra resistance to radiation that falls unevenly on the wall or a wall screen",
    "reflection": "Radiation that a near wall screen of low emissivity reflects back to the same body",
    "warming": "Radiation returned by a near, warmed wall of high emissivity, for each m of width",
    "shading": "Reduction of a body's radiation, because its neighbour irradiates the same wall",
    "neighbour_radiation": "Radiation straight between two bodies, over that of their view factor",
    "gap_radiation": "Radiation across the gap behind a wall screen, over that of an evenly warm screen",
    "gap_across": "Factor on heat transfer by the air behind a wall screen, at the roof and the floor",
    "gap_upright": "Factor on heat transfer by the air behind a wall screen, at the side walls",
    "ring_convection": "Nu/Ra^(1/3) across the gap under a ring screen",
    "ring_circling": "Nu/(Ra gap/D)^(1/4) of the air that circulates round the casing under a ring screen",
    "ring_steel": "Reduction of convection under a ring screen for bare steel, which is evenly warm",
    "frame_conduction": "Conduction through the narrow gaps between a casing and its frame",
    "frame_inside": "Convection (Nu/P) from a casing to the air in its frame",
    "frame_steel": "Reduction of convection inside a frame for bare steel",
    "frame_wall": "Convection (Nu/P) from the air in a frame to the frame",
    "frame_exchange": "Radiation between two casings by way of their frame, over that of an even spread",
    "frame_apart": "Decrease of the radiation between two casings in a frame with their distance",
    "frame_still": "Nu from a frame to the open air, without the part due to buoyancy",
    "frame_outside": "Convection (Nu/P) from each side of a frame to the open air",
    "frame_roof": "Upper limit of the Nu that convection cells add between a frame's top and the roof",
    "frame_beside": "Reduction of the conduction from a frame's bottom and sides by moving air",
    "frame_warming": "Reduction of the radiation from a flat frame of high emissivity that is unevenly warm",
    "tube_still": "Nu of a tube in the open channel, without the part due to the plumes",
    "tube_swept": "Nu/Ra^(1/4) that the pipes' plume adds to a tube in the open channel",
    "gap_stirred": "Nu/Ra^(1/4) from a wall screen and the wall to air that tubes keep in motion",
    "tube_in_gap": "Nu/Ra^(1/4) of a tube behind a wall screen",
    "roof_tube": "Uptake of a roof tube behind a wall screen, over that of a tube on a side wall",
    "cold_corner": "Coldest wall: its drop below the mean, from the pipes' uneven heating",
    "cold_ground": "Coldest wall: its drop below the mean, where the ground cools it most",
    "cold_tube": "Coldest wall: its drop below the mean beside a tube",
}


class Links(Linker):
    """casings - [rings or frame] - open air - [wall screen - gap] - wall, with any tubes next to the wall."""

    def join_casings_to_wall(self) -> None:
        channels = self.channels
        space = Space("duct", "wall", channels.duct, channels.wall_emissivity)
        if sheet := channels.wall_screen:
            space = Space("inner", "screen", channels.duct.grown(-sheet.gap), sheet.emissivity)
        tubes = None if sheet else channels.tubes
        plumes_w_m = self._join_pipes_to(space)
        open_air.join_shell(self, space, plumes_w_m, tubes.count * tubes.diameter if tubes else 0.0)
        # Warm air brings its heat to the roof, which is nearer to the ground's surface than the rest.
        girth = (channels.width + channels.height) / channels.depth
        self.ground_factor = 1 + self.fitted["roof_heating"] * girth * open_air.convected_share(self, space)
        if sheet:
            join_gap(self, sheet)
        elif tubes:
            open_air.join_tubes(self, tubes, "screen back" if channels.cover else "supply casing")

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
        open_air.radiate_from_cylinders(self, space, bodies)
        return open_air.convect_from_cylinders(self, space, bodies, self.convection_laws(space, bodies))

    def join_frame(self, space: Space, sheet: SheetColumns) -> Floats:
        return frame.join_frame(self, space, sheet)

    def convection_laws(self, space: Space, bodies: Bodies) -> Sequence[Any]:
        """Nu/P of each body."""
        return [
            self.fitted["pipe_convection"] * (1 + self.fitted["warm_floor"] * one)
            for one in bodies.emissivities
        ]
