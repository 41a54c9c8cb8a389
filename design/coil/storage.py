"""The storage tank round the shell: well mixed, with a steel wall and insulation."""

import math
from dataclasses import dataclass

from heatmain.design.coil.tubes.materials import MATERIALS
from heatmain.design.core.require import require

DENSITY_KG_L = 0.985
# All assumed.
WALL_M = 0.004
WALL_FILM_W_M2K = 200.0
SLENDERNESS = 3.0  # height over diameter
LOOP_C = 55.0  # the most that the mixing valve lets into the circulation
HOTTEST_TANK_C = 95.0


@dataclass(frozen=True)
class Storage:
    """A well-mixed hot-water tank: a cylinder three diameters high, by default under 50 mm of foam.

        loss to the room = insulation_w_m2k A (t_wall - room_c), in W

    The building's hot water circulates through it day and night, and its pipes lose `circulation_w` at 55 °C.
    """

    volume_l: float
    insulation_w_m2k: float = 0.7
    room_c: float = 18.0
    circulation_w: float = 0.0

    def __post_init__(self) -> None:
        require("tank_volume_l", self.volume_l, 1, 1e6)
        require("insulation_w_m2k", self.insulation_w_m2k, 0, 30)
        require("room_c", self.room_c, 1, 50)
        require("circulation_w", self.circulation_w, 0, 1e6)

    @property
    def water_kg(self) -> float:
        return self.volume_l * DENSITY_KG_L

    @property
    def area_m2(self) -> float:
        return math.pi * (SLENDERNESS + 0.5) * (self.height_m / SLENDERNESS) ** 2

    @property
    def height_m(self) -> float:
        return (4 * SLENDERNESS**2 * self.volume_l / (1000 * math.pi)) ** (1 / 3)

    @property
    def wall_j_k(self) -> float:
        steel = MATERIALS["steel"]
        return self.area_m2 * WALL_M * steel.density_kg_m3 * steel.heat_capacity_j_kgk

    @property
    def wall_w_k(self) -> float:
        """From the water to the wall."""
        return self.area_m2 * WALL_FILM_W_M2K

    @property
    def insulation_w_k(self) -> float:
        """From the wall to the room."""
        return self.area_m2 * self.insulation_w_m2k

    def circulated_w(self, water_c: float) -> float:
        """Q = circulation_w (min(t, 55) - t_room)/(55 - t_room): what the loop takes from the tank."""
        return self.circulation_w * (min(water_c, LOOP_C) - self.room_c) / (LOOP_C - self.room_c)

    def steady_loss_w(self, water_c: float) -> float:
        """To the room and to the circulation, once the wall has settled."""
        return self.insulation_w_k * (self.steady_wall_c(water_c) - self.room_c) + self.circulated_w(water_c)

    def steady_wall_c(self, water_c: float) -> float:
        share = self.insulation_w_m2k / (self.insulation_w_m2k + WALL_FILM_W_M2K)
        return water_c - share * (water_c - self.room_c)
