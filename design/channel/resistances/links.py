"""The links between the casings and the wall. docs/channel-1d.md lists the same, number for number."""

from heatmain.design.channel.resistances import open_air
from heatmain.design.channel.resistances.frame import join_frame
from heatmain.design.channel.resistances.linker import Linker
from heatmain.design.channel.resistances.open_air import Bodies, Space
from heatmain.design.channel.resistances.openings import Openings
from heatmain.design.channel.resistances.rings import join_rings
from heatmain.design.channel.resistances.wall_gap import join_gap
from heatmain.design.core.units import Floats

METHOD = "channel-network-4"


class Links(Linker):
    """casings - [rings or frame] - open air - [wall screen - gap] - wall, with any tubes next to the wall."""

    def join_casings_to_wall(self) -> None:
        channels = self.channels
        space = Space("duct", "wall", channels.duct, channels.wall_emissivity)
        if sheet := channels.wall_screen:
            box = channels.duct.grown(-sheet.gap)
            space = Space("inner", "screen", box, sheet.emissivity, Openings.of(sheet, box.width, box.height))
        tubes = None if sheet else channels.tubes
        film = open_air.join_shell(self, space, self._join_pipes_to(space), tubes)
        if sheet:
            join_gap(self, sheet, space, film)
        elif tubes:
            open_air.join_tubes(self, tubes, "screen back" if channels.cover else "supply casing")

    def _join_pipes_to(self, space: Space) -> Floats:
        """Gives the heat that the plumes carry into that space, in W/m."""
        channels = self.channels
        if channels.cover:
            place, sheet = channels.cover
            return (join_frame if place == "frame" else join_rings)(self, space, sheet)
        casings = Bodies(self.casings, channels.casings, [pipe.emissivity for pipe in channels.pipes])
        return open_air.join_cylinders(self, space, casings)
