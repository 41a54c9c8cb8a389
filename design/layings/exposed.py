"""Pipes in the open air, or in a room."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heatmain.design.channel.resistances.films import black_film
from heatmain.design.climate.schedule import Drive, Operation
from heatmain.design.climate.season import Laying
from heatmain.design.core import air
from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import GRAVITY_M_S2, Floats
from heatmain.design.layings.pipework import PipeFlows, Pipework
from heatmain.design.layings.section import Section

_TOLERANCE_K, _MOST_ROUNDS = 0.01, 100
_FIRST_FILM_W_M2K = 12.0


class ExposedPipes(Laying):
    """q = (T_water - T_air)/(R_insulation + 1/(pi D h)) for each pipe alone, with h at its own surface.

    The surroundings radiate at the air's temperature: there is no sun, night sky or rain.
    """

    def __init__(
        self, sections: Sequence[Section], insulation_factor: Any = 1.0, emissivity: Any = None
    ) -> None:
        self._pipes, self._insulation_factor = Pipework.of(sections), insulation_factor
        self._emissivity = self._pipes.emissivity if emissivity is None else np.asarray(emissivity)[..., None]
        self.drive = Drive(has_return=self._pipes.pair == 2, is_outdoors=sections[0].laying == "air")
        self._wind_m_s = self.drive.is_outdoors * np.array([one.wind_m_s for one in sections])
        self._indoor_c = np.array([one.indoor_c for one in sections])

    def flows(self, operation: Operation) -> PipeFlows:
        pipes = self._pipes
        water_c, diameter_m = pipes.water_c(operation), 2 * pipes.outer_radius
        air_c = np.where(self.drive.is_outdoors, operation.outdoor_c, self._indoor_c)[..., None]
        inner = pipes.resistance_mk_w(water_c, self._insulation_factor) + pipes.resting_mk_w(operation)
        film: Any = _FIRST_FILM_W_M2K
        surface_c: Any = np.inf
        for _ in range(_MOST_ROUNDS):
            loss_w_m = (water_c - air_c) / (inner + 1 / (np.pi * diameter_m * film))
            earlier_c, surface_c = surface_c, air_c + loss_w_m / (np.pi * diameter_m * film)
            if np.abs(surface_c - earlier_c).max() < _TOLERANCE_K:
                return PipeFlows(loss_w_m)
            film = film_w_m2k(surface_c, air_c, diameter_m, self._wind_m_s[:, None], self._emissivity)
        raise SolveError("The surface temperature of a pipe in the air did not settle.")


def film_w_m2k(
    surface_c: Floats, air_c: Floats, diameter_m: Floats, wind_m_s: Floats, emissivity: Floats
) -> Floats:
    """h = (Nu_free⁴ + Nu_wind⁴)^(1/4) k/D + emissivity sigma (T_s⁴ - T_a⁴)/(T_s - T_a), of a level pipe.

    Nu_free is that of Churchill and Chu (1975), to Ra 1e12, and Nu_wind that of Churchill and Bernstein
    (1977), with the wind across the pipe. The air's properties are taken at the mean of the two temperatures.
    """
    from ht import Nu_cylinder_Churchill_Bernstein, Nu_horizontal_cylinder_Churchill_Chu  # slow to import

    film_c = (surface_c + air_c) / 2
    conductivity, viscosity = air.conductivity_w_mk(film_c), air.viscosity_pa_s(film_c)
    prandtl, kinematic = (
        viscosity * air.HEAT_CAPACITY_J_KGK / conductivity,
        viscosity / air.density_kg_m3(film_c),
    )
    buoyancy = GRAVITY_M_S2 * air.expansion_per_k(film_c) * np.abs(surface_c - air_c)
    numbers: Any = prandtl, buoyancy * diameter_m**3 / kinematic**2, wind_m_s * diameter_m / kinematic
    prandtl_number, grashof, reynolds = numbers  # ht declares floats, and computes on arrays too
    free = Nu_horizontal_cylinder_Churchill_Chu(prandtl_number, grashof)
    forced = Nu_cylinder_Churchill_Bernstein(reynolds, prandtl_number)
    return (free**4 + forced**4) ** 0.25 * conductivity / diameter_m + emissivity * black_film(
        surface_c, air_c
    )
