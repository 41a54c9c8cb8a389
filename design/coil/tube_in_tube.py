"""The three-circuit heater: the primary water heats the heating water, which heats the tap water.

An element is a tap-water tube in a heating tube in a jacket. The primary water runs against the other two,
and the tap-water tube fills only part of the heating tube's length. Films and k are those of the
three-circuit article. The elements lie folded in one shell, which stands in the tank and keeps it warm.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.boiling import boiling_message, open_tap_warnings
from heatmain.design.coil.drops import drop_warnings
from heatmain.design.coil.layered.shell_film import paper_film_w_m2k
from heatmain.design.coil.operation import check_inputs
from heatmain.design.coil.programme import Flows
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.tubes.materials import MATERIALS, SCALE_CONDUCTIVITY_W_MK, MaterialName
from heatmain.design.coil.tubes.streams import outlets_c
from heatmain.design.coil.tubes.wound import blasius_friction
from heatmain.design.core.errors import SolveError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.core.water import WATER, saturation_bar

TURBULENT_REYNOLDS = 10_000.0
LONGEST_M = 1000.0
FEWER_ELEMENTS = "fewer elements or narrower tubes"
CIRCUITS = ("primary", "heating", "tap")
_KEYS = ("primary", "heating", "hot_water")
USUAL_PRESSURES_BAR = (8.0, 4.0, 4.0)  # gauge, at the three inlets, as in a coil unit's study
PACKING = 0.75  # assumed: the share of the shell's section that the folded jackets fill
TANK_W_K = 1e9  # the tank, as a stream so large that it keeps its temperature


@dataclass(frozen=True)
class Tubes:
    """One element's section. The scale, on both tubes, resists heat but is not taken to narrow them."""

    jacket_bore_mm: float = 42.0
    """Inner diameter of the jacket round each heating tube."""
    heating_od_mm: float = 35.0
    """Outer diameter of the heating tube."""
    hot_water_od_mm: float = 14.0
    """Outer diameter of the tap-water tube inside it."""
    wall_mm: float = 1.5
    """Of both tubes."""
    material: MaterialName = "steel"
    """Of both tubes."""
    scale_mm: float = 0.5
    """On both tubes."""
    scale_conductivity_w_mk: float = SCALE_CONDUCTIVITY_W_MK
    """Of the scale."""

    def __post_init__(self) -> None:
        require("wall_mm", self.wall_mm, 0.2, 10)
        require("scale_mm", self.scale_mm, 0, 5)
        require("scale_conductivity_w_mk", self.scale_conductivity_w_mk, 0.05, 10)
        require("hot_water_od_mm", self.hot_water_od_mm, 2 * self.wall_mm + 2, 300)
        require("heating_od_mm", self.heating_od_mm, self.hot_water_od_mm + 2 * self.wall_mm + 2, 400)
        require("jacket_bore_mm", self.jacket_bore_mm, self.heating_od_mm + 2, 500)

    @property
    def girths_m(self) -> Floats:
        """Of the heating and the tap-water tube, midway through their walls."""
        return math.pi * (np.array([self.heating_od_mm, self.hot_water_od_mm]) - self.wall_mm) / 1000

    @property
    def passages_m(self) -> Floats:
        """Outer and inner diameters: jacket slot, heating slot, tap bore, heating bore."""
        heating_mm, tap_mm = self.heating_od_mm - 2 * self.wall_mm, self.hot_water_od_mm - 2 * self.wall_mm
        outer_mm = [self.jacket_bore_mm, heating_mm, tap_mm, heating_mm]
        return np.array([outer_mm, [self.heating_od_mm, self.hot_water_od_mm, 0, 0]]) / 1000


@dataclass(frozen=True)
class HeaterTank:
    """The storage tank round the heater's shell.

    By default the shell is as high as the tank, and just wide enough for the folded elements. The default
    film is free convection in water at a difference of about 20 K; a small one stands for insulation.
    """

    volume_l: float
    temperature_c: float = 55.0
    film_w_m2k: float = 700.0
    shell_area_m2: float | None = None

    def __post_init__(self) -> None:
        require("tank_volume_l", self.volume_l, 1, 1e6)
        check_inputs({"tank_c": self.temperature_c})
        require("tank_film_w_m2k", self.film_w_m2k, 0.1, 20_000)
        require("shell_area_m2", self.shell_area_m2 or 0, 0, 1000)


@dataclass(frozen=True)
class Heater:
    """A tube-in-tube heater of the three-circuit article: `elements` in parallel, with the lengths of one in
    m.

    The tap-water tube is no longer than the heating tube that it lies in.
    """

    tubes: Tubes
    elements: int  # in parallel
    heating_length_m: float
    hot_water_length_m: float
    hot_water_position: float = 0.0  # 0 at the heating tube's cold end, 1 at its hot end
    tank: HeaterTank | None = None

    def __post_init__(self) -> None:
        require("elements", self.elements, 1, 1000)
        require("heating_length_m", self.heating_length_m, 0.001, LONGEST_M)
        require("hot_water_length_m", self.hot_water_length_m, 0.001, self.heating_length_m)
        require("hot_water_position", self.hot_water_position, 0, 1)

    @property
    def shell_area_m2(self) -> float:
        """What the tank's water touches: pi d H sqrt(n/0.75) for n jackets of diameter d side by side in a
        tank of height H, and never more than the jackets' own surface."""
        if self.tank is None:
            return 0.0
        if self.tank.shell_area_m2 is not None:
            return self.tank.shell_area_m2
        girth_m = math.pi * (self.tubes.jacket_bore_mm + 2 * self.tubes.wall_mm) / 1000
        total_m = self.elements * self.heating_length_m
        return girth_m * min(total_m, math.sqrt(Storage(self.tank.volume_l).height_m * total_m / PACKING))


@dataclass(frozen=True)
class HeaterRating:
    q_heating_w: float
    q_hot_water_w: float
    primary_out_c: float
    heating_out_c: float
    hot_water_out_c: float
    area_heating_m2: float
    area_hot_water_m2: float
    k_heating_w_m2k: float
    k_hot_water_w_m2k: float
    k_overall_w_m2k: float
    dp_primary_pa: float  # friction in straight smooth tubes, by Blasius; no bends or nozzles
    dp_heating_pa: float
    dp_hot_water_pa: float
    warnings: tuple[str, ...]
    q_tank_w: float = 0.0  # through the shell


class Transfer(NamedTuple):
    k_w_m2k: Floats  # heating tube round the tap tube, tap tube, heating tube alone
    reynolds: Floats  # in each of Tubes.passages_m
    gradient_pa_m: Floats
    to_shell_m2k_w: float  # from the primary water through the jacket's wall


def heat_transfer(tubes: Tubes, elements: int, flows: Flows, mean_c: Floats) -> Transfer:
    """k = 1/(1/alpha + wall + scale + 1/alpha) in W/(m² K), with the three waters at `mean_c`."""
    (outer, inner), circuit = tubes.passages_m, [0, 1, 2, 1]
    t_c, density = mean_c[circuit], WATER.density(mean_c[circuit])
    speed = np.array(flows)[circuit] / (elements * density * math.pi / 4 * (outer**2 - inner**2))
    films = 1 / paper_film_w_m2k(t_c, speed, outer - inner)
    wall = tubes.wall_mm / MATERIALS[tubes.material].conductivity_w_mk / 1000
    solid = wall + tubes.scale_mm / tubes.scale_conductivity_w_mk / 1000
    reynolds = speed * (outer - inner) / WATER.viscosity(t_c)
    friction = np.maximum(blasius_friction(reynolds), 64 / reynolds)
    gradient = friction / (outer - inner) * density * speed**2 / 2
    return Transfer(1 / (films[[0, 1, 0]] + solid + films[[1, 2, 3]]), reynolds, gradient, films[0] + wall)


class Outlets(NamedTuple):
    out_c: Floats  # primary, heating and tap water
    duties_w: Floats  # what each of them gains
    q_tank_w: float
    transfer: Transfer


def heater_outlets(heater: Heater, flows: Flows, in_c: Floats, near_c: Floats | None = None) -> Outlets:
    """The three streams solved exactly, with their properties renewed from `near_c` until they settle."""
    near_c = in_c if near_c is None else near_c
    for _ in range(50):
        found = _outlets(heater, flows, in_c, near_c)
        if np.abs(found.out_c - near_c).max() < 1e-5:
            return found
        near_c = found.out_c
    raise SolveError("The heater's outlets did not settle.")


def _outlets(heater: Heater, flows: Flows, in_c: Floats, near_c: Floats) -> Outlets:
    transfer, tank = heat_transfer(heater.tubes, heater.elements, flows, (in_c + near_c) / 2), heater.tank
    outer, inner, alone = transfer.k_w_m2k * heater.tubes.girths_m[[0, 1, 0]] * heater.elements
    shell_w_k = heater.shell_area_m2 / (transfer.to_shell_m2k_w + 1 / tank.film_w_m2k) if tank else 0.0
    to_tank = np.diag([shell_w_k / heater.heating_length_m], 3)
    without = (heater.heating_length_m - heater.hot_water_length_m) * (np.diag([alone, 0, 0], 1) + to_tank)
    stretches = [
        heater.hot_water_position * without,
        heater.hot_water_length_m * (np.diag([outer, inner, 0], 1) + to_tank),
        (1 - heater.hot_water_position) * without,
    ]
    rates = np.append(np.array([-1, 1, 1]) * flows * WATER.mean_heat_capacity(in_c, near_c), TANK_W_K)
    tank_c = tank.temperature_c if tank else 0.0
    rises_k = outlets_c(rates, np.append(in_c - tank_c, 0.0), [kf + kf.T for kf in stretches])
    out_c = tank_c + rises_k[:3]
    duties_w = np.array(flows) * (WATER.enthalpy(out_c) - WATER.enthalpy(in_c))
    return Outlets(out_c, duties_w, float(TANK_W_K * rises_k[3]) if tank else 0.0, transfer)


def rate_heater(
    heater: Heater,
    flows: Flows,
    inlets_c: tuple[float, float, float],
    pressures_bar: tuple[float, float, float] = USUAL_PRESSURES_BAR,
) -> HeaterRating:
    """The heater's duties in W and outlets in °C, for turbulent water of 1 to 200 °C.

        c G dt/dx = sum of k pi d (t_other - t), for each stream

    k is that of the three-circuit article, with the film of `rate_by_paper`; there is a warning below Re
    10,000. Flows, inlets and gauge pressures are those of the primary, the heating and the tap water. The
    pressures serve only to warn of boiling.
    """
    for circuit, flow_kg_s, inlet_c, bar in zip(_KEYS, flows, inlets_c, pressures_bar, strict=True):
        require(f"{circuit}_flow_kg_s", flow_kg_s, 0.001, 1000)
        require(f"{circuit}_pressure_bar", bar, 0, 40)
        check_inputs({f"{circuit}_in_c": inlet_c})
    rating = _rating(heater, heater_outlets(heater, flows, np.array(inlets_c, float)))
    drops_pa = (rating.dp_primary_pa, rating.dp_heating_pa, rating.dp_hot_water_pa)
    hottest_c = (inlets_c[0], rating.heating_out_c, rating.hot_water_out_c)
    warnings = heater_boiling(hottest_c, pressures_bar, (0.0, *drops_pa[1:])) + drop_warnings(*drops_pa)
    return replace(rating, warnings=warnings + rating.warnings)


def heater_boiling(
    hottest_c: Sequence[float], pressures_bar: Sequence[float], lost_pa: Sequence[float] = (0.0, 0.0, 0.0)
) -> tuple[str, ...]:
    """Warnings for the three waters, each at its hottest and with the pressure that it has lost by then."""
    return open_tap_warnings(hottest_c[2]) + tuple(
        boiling_message(name, "reaches", t_c, needed_bar)
        for name, t_c, bar, pa in zip(_KEYS, hottest_c, pressures_bar, lost_pa, strict=True)
        if saturation_bar(t_c) > 0 and (needed_bar := float(saturation_bar(t_c)) + pa / 1e5) > bar
    )


def _rating(heater: Heater, outlets: Outlets) -> HeaterRating:
    out_c, duties_w, q_tank_w, transfer = outlets
    lengths_m = np.array([heater.heating_length_m, heater.hot_water_length_m])
    both_m, alone_m = lengths_m[1], lengths_m[0] - lengths_m[1]
    areas_m2 = lengths_m * heater.tubes.girths_m * heater.elements
    k, gradient = transfer.k_w_m2k, transfer.gradient_pa_m
    k = np.array([(k[0] * both_m + k[2] * alone_m) / lengths_m[0], k[1]])
    mend = FEWER_ELEMENTS if heater.elements > 1 else "narrower tubes"
    warnings = tuple(
        f"The {circuit} water has Re {reynolds:.0f}; the film formula needs {TURBULENT_REYNOLDS:.0f}, "
        f"and is too high well below that. Use {mend}."
        for circuit, reynolds in zip(CIRCUITS, transfer.reynolds, strict=False)
        if reynolds < TURBULENT_REYNOLDS
    )
    return HeaterRating(
        q_heating_w=duties_w[1],
        q_hot_water_w=duties_w[2],
        primary_out_c=out_c[0],
        heating_out_c=out_c[1],
        hot_water_out_c=out_c[2],
        area_heating_m2=areas_m2[0],
        area_hot_water_m2=areas_m2[1],
        k_heating_w_m2k=k[0],
        k_hot_water_w_m2k=k[1],
        k_overall_w_m2k=k @ areas_m2 / areas_m2.sum(),
        dp_primary_pa=gradient[0] * lengths_m[0],
        dp_heating_pa=gradient[1] * both_m + gradient[3] * alone_m,
        dp_hot_water_pa=gradient[2] * both_m,
        warnings=warnings,
        q_tank_w=q_tank_w,
    )
