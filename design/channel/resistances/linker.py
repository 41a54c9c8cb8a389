"""What the resistance network's methods share: a circuit in the making, at given temperatures."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

import numpy as np

from heatmain.design.channel.resistances.batch import ChannelBatch, SheetColumns
from heatmain.design.channel.resistances.circuit import Circuit, Temperatures
from heatmain.design.channel.resistances.films import Air, black_film, fourth_root
from heatmain.design.core.units import Floats


class Linker(ABC):
    """Joins the casings to the wall. Each air space, `duct` and `inner`, has an air and a radiation node."""

    circuit: Circuit
    t_c: Temperatures
    on_ground: Mapping[str, Any] = {"wall": 1.0}  # the nodes joined to the soil, with their shares
    air: Air  # next to the wall

    def __init__(self, channels: ChannelBatch, fitted: Mapping[str, Any]) -> None:
        self.channels, self.fitted = channels, fitted
        self.casings = [f"{water} casing" for water in channels.kind.waters]

    def link(self, t_c: Temperatures) -> Circuit:
        """The links at these temperatures of the nodes."""
        self.t_c, self.circuit, self.air = t_c, Circuit(), Air.at(t_c["duct air"], self.channels)
        self.join_casings_to_wall()
        return self.circuit

    @abstractmethod
    def join_casings_to_wall(self) -> None: ...

    def conduct_through(self, face: str, sheet: SheetColumns, area: Floats) -> None:
        self.circuit.join(face, f"{face} back", area * sheet.conductivity / sheet.thickness)

    def radiate(self, one: str, other: str, area: Floats) -> None:
        self.circuit.join(one, other, area * black_film(self.t_c[one], self.t_c[other]), radiant=True)

    def convect(self, one: str, other: str, per_conductivity: Floats) -> Floats:
        """Join two nodes by G = k `per_conductivity`. Gives the size of the link's heat flow."""
        conductance = self.air.conductivity * per_conductivity
        self.circuit.join(one, other, conductance)
        return conductance * self.difference_k(one, other)

    def difference_k(self, one: str, other: str) -> Floats:
        return np.abs(self.t_c[one] - self.t_c[other])

    def rayleigh(self, one: str, other: str, length: Floats) -> Floats:
        return self.air.rayleigh(self.t_c[one] - self.t_c[other], length)

    def buoyancy(self, one: str, other: str, length: Floats) -> Floats:
        """Ra^(1/4)."""
        return fourth_root(self.rayleigh(one, other, length))

    def air_between(self, one: str, other: str) -> Air:
        return Air.at((self.t_c[one] + self.t_c[other]) / 2, self.channels)


def cover_faces(channels: ChannelBatch) -> list[str]:
    """The node of the ring or the frame that each pipe faces. The supply's bears the screen's plain name."""
    name, waters = "inner screen" if channels.inner_screen else "screen", channels.kind.waters
    has_rings = channels.cover and channels.cover[0] == "pipe"
    return [name] + [f"{water} {name}" if has_rings else name for water in waters[1:]]
