"""The inside of a wound tube: its film, scale, wall and friction.

Laminar flow is the FEM's, from curved_pipe. With D the helix's diameter of curvature, turbulent flow has

    Re_crit = 2300 (1 + 8.6 (d/D)^0.45)                                   Schmidt 1967, as read in `fluids`
    Nu = 0.023 (1 + 3.6 (1 - d/D) (d/D)^0.8) Re^0.8 Pr^(1/3)              the same, in `ht`; from Re 22,000
    f  = 0.3164 Re^-0.25 + 0.03 (d/D)^0.5                                 VDI Heat Atlas, in FluidDissipation

Between Re_crit and 22,000, Nu is linear in Re. A warm wall multiplies it by the usual (Pr/Pr_wall)^0.14.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.coil.case import Coil
from heatmain.design.coil.tubes import curved_pipe
from heatmain.design.core.units import Floats
from heatmain.design.core.water import Fluid

TURBULENT_REYNOLDS = 22_000.0
# The numbers of the three formulas above.
STRAIGHT_CRITICAL_REYNOLDS, CURVED_DELAY, CURVED_DELAY_POWER = 2300.0, 8.6, 0.45
DITTUS_BOELTER, CURVED_FILM, CURVED_FILM_POWER = 0.023, 3.6, 0.8
BLASIUS, CURVED_FRICTION = 0.3164, 0.03
WARM_WALL_POWER = 0.14


class TubeSide(NamedTuple):
    coefficient_w_m2k: Floats  # film, scale and wall together, on the outer surface
    film_w_m2k: Floats  # on the bore
    bore_c: Floats  # the surface that the tube's water touches
    turn_drop_pa: Floats
    reynolds: Floats


def tube_side(
    coil: Coil, fluid: Fluid, water_c: ArrayLike, surface_c: ArrayLike | None = None, film_factor: float = 1.0
) -> TubeSide:
    """Of turns with this water and outer surface. A coefficient fixed in the case is passed on as it is."""
    water_c = np.asarray(water_c, float)
    rise_k = 0.0 if surface_c is None else np.asarray(surface_c, float) - water_c
    density, prandtl = fluid.density(water_c), fluid.prandtl(water_c)
    speed = coil.flow_kg_s / (density * math.pi / 4 * coil.bore_m**2)
    reynolds = np.maximum(speed * coil.bore_m / fluid.viscosity(water_c), 1e-6)
    curvature = 1000 * coil.bore_m * coil.coil_diameter_mm / (1000 * coil.turn_length_m / math.pi) ** 2
    plain = film_factor * nusselt(reynolds, prandtl, curvature) * fluid.conductivity(water_c) / coil.bore_m
    solid, widening = solid_resistance_m2k_w(coil), coil.tube_od_mm / (1000 * coil.bore_m)
    bore_c = water_c + rise_k * widening / (widening + solid * plain)
    film = plain * (prandtl / fluid.prandtl(bore_c)) ** WARM_WALL_POWER
    coefficient = 1 / (widening / film + solid)
    if coil.tube_coefficient_w_m2k is not None:
        coefficient = np.full_like(film, coil.tube_coefficient_w_m2k)
    drop = friction(reynolds, curvature) * coil.turn_length_m / coil.bore_m * density * speed**2 / 2
    return TubeSide(coefficient, film, bore_c, drop, reynolds)


def solid_resistance_m2k_w(coil: Coil) -> float:
    """Of wall and scale, on the outer surface."""
    inner_mm = coil.tube_od_mm - 2 * coil.wall_mm
    wall = math.log(coil.tube_od_mm / inner_mm) / coil.conductivity_w_mk
    scale = math.log(inner_mm / (1000 * coil.bore_m)) / coil.scale_conductivity_w_mk
    return coil.tube_od_mm / 2000 * (wall + scale)


def critical_reynolds(curvature: float) -> float:
    """2300 (1 + 8.6 (d/D)^0.45), after Schmidt (1967)."""
    return STRAIGHT_CRITICAL_REYNOLDS * (1 + CURVED_DELAY * curvature**CURVED_DELAY_POWER)


def nusselt(reynolds: Floats, prandtl: Floats, curvature: float) -> Floats:
    """Of developed flow; `curvature` is the bore over the diameter of curvature."""
    critical = critical_reynolds(curvature)
    laminar = curved_pipe.nusselt(np.minimum(reynolds, critical) * math.sqrt(curvature), prandtl)
    high = np.maximum(reynolds, TURBULENT_REYNOLDS)
    turbulent = straight_nusselt(high, prandtl) * (
        1 + CURVED_FILM * (1 - curvature) * curvature**CURVED_FILM_POWER
    )
    return _blend(laminar, turbulent, (reynolds - critical) / (TURBULENT_REYNOLDS - critical))


def straight_nusselt(reynolds: Floats, prandtl: Floats) -> Floats:
    """0.023 Re^0.8 Pr^(1/3): Dittus and Boelter's law for a straight passage, from Re 10,000."""
    return DITTUS_BOELTER * reynolds**0.8 * np.cbrt(prandtl)


def friction(reynolds: Floats, curvature: float) -> Floats:
    """Darcy's factor. It passes from laminar to turbulent over the first quarter above Re_crit."""
    laminar = 64 / reynolds * curved_pipe.friction_ratio(reynolds * math.sqrt(curvature))
    share = 4 * (reynolds / critical_reynolds(curvature) - 1)
    return _blend(laminar, blasius_friction(reynolds) + CURVED_FRICTION * math.sqrt(curvature), share)


def blasius_friction(reynolds: Floats) -> Floats:
    """Darcy's factor of a straight smooth tube, 0.3164 Re^-0.25 (Blasius), for Re 4,000 to 100,000."""
    return BLASIUS * reynolds**-0.25


def _blend(laminar: Floats, turbulent: Floats, share: Floats) -> Floats:
    return laminar + np.minimum(np.maximum(share, 0.0), 1.0) * (turbulent - laminar)
