"""An inventory as the pipes of a network model: pandapipes, TESPy or DHNx.

None of them couples one pipe to another, so an export holds at one operating point, which its rows state.
"""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel.case import Pipe
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import OUTDOOR_LIMITS_C
from heatmain.design.climate.schedule import Operation
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.units import ZERO_CELSIUS_K
from heatmain.design.layings.sections import Sections
from heatmain.design.network.inventory import Inventory

# Usual steel walls, assumed. They set the bore, which enters the hydraulics and not the heat loss.
_STEEL_OD_MM, _STEEL_WALL_MM = (57, 108, 159, 219, 273, 426, 1020), (3, 4, 4.5, 6, 7, 7, 11)
_LEAST_DIFFERENCE_K = 1.0
_BARE_FILM_W_M2K = 10.0  # any positive value gives the same loss at the operating point


class _Exported(NamedTuple):
    """One pipe at the operating point."""

    section_index: int
    section: str
    role: str  # supply, return, hot water or circulation
    length_m: float
    pipe: Pipe
    loss_w_m: float
    around_c: float

    @property
    def name(self) -> str:
        return f"{self.section}, {self.role}"

    @property
    def bore_mm(self) -> float:
        steel_mm = self.pipe.steel_od_mm
        return steel_mm - 2 * float(np.interp(steel_mm, _STEEL_OD_MM, _STEEL_WALL_MM))

    @property
    def point(self) -> dict[str, Any]:
        return {
            "section": self.section,
            "pipe": self.role,
            "water_c": self.pipe.water_c,
            "q_w_m": self.loss_w_m,
        }

    def wall(self) -> tuple[float, float]:
        """A conductance in W/(m K), and the outer temperature with which it gives the loss."""
        pipe, excess_k = self.pipe, self.pipe.water_c - self.around_c
        if abs(excess_k) > _LEAST_DIFFERENCE_K and self.loss_w_m / excess_k > 0:
            return self.loss_w_m / excess_k, self.around_c
        # A pipe that its neighbour warms would need a negative U: refer it to its casing, not the soil.
        resistance = pipe.resistance_mk_w() or 1000 / (math.pi * pipe.outer_od_mm * _BARE_FILM_W_M2K)
        return 1 / resistance, pipe.water_c - self.loss_w_m * resistance


def pandapipes_pipes(
    inventory: Inventory,
    curve: Curve | None = None,
    outdoor_c: float | None = None,
    *,
    supports: bool = False,
    coefficients: Coefficients = None,
) -> list[dict[str, Any]]:
    """A row for each pipe, at `outdoor_c` on the curve (its design point by default).

    From `name` to `text_k`, the columns are arguments of `create_pipe_from_parameters` in pandapipes 0.14+.
    """
    rows = []
    for one in _pipes(inventory, curve, outdoor_c, supports, coefficients):
        conductance_w_mk, outside_c = one.wall()
        arguments = {
            "name": one.name,
            "length_km": one.length_m / 1000,
            "inner_diameter_mm": one.bore_mm,
            "outer_diameter_mm": one.pipe.steel_od_mm,
            "u_w_per_m2k": conductance_w_mk / (math.pi * one.pipe.steel_od_mm / 1000),
            "text_k": outside_c + ZERO_CELSIUS_K,
        }
        rows.append(arguments | one.point)
    return rows


def tespy_pipes(
    inventory: Inventory,
    curve: Curve | None = None,
    outdoor_c: float | None = None,
    *,
    supports: bool = False,
    coefficients: Coefficients = None,
) -> list[dict[str, Any]]:
    """A row for each TESPy Pipe: its `label`, `L` and `D` in m, `UA` in W/K and `Tamb` in °C."""
    rows = []
    for one in _pipes(inventory, curve, outdoor_c, supports, coefficients):
        conductance_w_mk, outside_c = one.wall()
        words = "".join(
            " " if letter in ";,." else letter for letter in one.name
        ).split()  # TESPy refuses these
        attributes = {
            "label": " ".join([str(one.section_index + 1), *words]),
            "L": one.length_m,
            "D": one.bore_mm / 1000,
            "UA": conductance_w_mk * one.length_m,
            "Tamb": outside_c,
        }
        rows.append(attributes | one.point)
    return rows


def dhnx_pipes(
    inventory: Inventory,
    curve: Curve | None = None,
    outdoor_c: float | None = None,
    *,
    supports: bool = False,
    coefficients: Coefficients = None,
) -> list[dict[str, Any]]:
    """A row of DHNx's pipes.csv for each section, and another for its hot-water pipes.

    A pipe of DHNx is a supply and a return with one coefficient, and its whole network has one `temp_env`. So

        heat_transfer_coefficient = (q_supply + q_return)/(pi bore (t_supply + t_return - 2 temp_env))

    with `temp_env` the mean of the sections' surroundings, by length. DHNx has no negative loss, so a circuit
    that the other one warms gets 0, and its gain is taken off the other's loss.
    """
    curve = curve or Curve()
    pipes = list(_pipes(inventory, curve, outdoor_c, supports, coefficients))
    environment_c = float(
        np.average([one.around_c for one in pipes], weights=[one.length_m for one in pipes])
    )
    lone_return_c = float(
        curve.at_outdoor(curve.design_outdoor_c if outdoor_c is None else outdoor_c).return_c
    )
    section_w_m = np.bincount([one.section_index for one in pipes], [one.loss_w_m for one in pipes]).tolist()
    rows: list[dict[str, Any]] = []
    for (index, is_heating), group in groupby(
        pipes, lambda one: (one.section_index, one.role in ("supply", "return"))
    ):
        first, *others = group
        supply_c, own_w_m = first.pipe.water_c, first.loss_w_m + sum(one.loss_w_m for one in others)
        loss_w_m = min(max(own_w_m, 0.0), section_w_m[index])
        return_c = others[0].pipe.water_c if others else lone_return_c if is_heating else supply_c
        excess_k = supply_c + return_c - 2 * environment_c
        if loss_w_m < 0 or min(supply_c, return_c) < environment_c + _LEAST_DIFFERENCE_K:
            raise InputError(
                f"At this operating point {first.name} is no warmer than its surroundings.",
                key="--dhnx",
                mend="Give another --outdoor-c, or export to pandapipes or TESPy.",
            )
        rows.append(
            {
                "id": len(rows),
                "length": first.length_m,
                "diameter": first.bore_mm,
                "heat_transfer_coefficient": loss_w_m / (math.pi * first.bore_mm / 1000 * excess_k),
                "temp_env": environment_c,
                "section": first.section,
                "circuit": "heating" if is_heating else "hot water",
                "supply_c": supply_c,
                "return_c": return_c,
                "q_w_m": loss_w_m,
            }
        )
    return rows


def _pipes(
    inventory: Inventory,
    curve: Curve | None,
    outdoor_c: float | None,
    supports: bool,
    coefficients: Coefficients,
) -> Iterator[_Exported]:
    curve = curve or Curve()
    point_c = curve.design_outdoor_c if outdoor_c is None else outdoor_c
    require("outdoor_c", point_c, *OUTDOOR_LIMITS_C)
    point = Operation.on_curve(curve, point_c)
    losses_w_m = Sections(inventory.sections, coefficients).each_pipe_w_m(point)
    losses_w_m *= inventory.allowance(supports)[:, None]
    waters_c = {"supply": point.supply_c.item(), "return": point.return_c.item()}
    for index, (section, row) in enumerate(zip(inventory.sections, inventory.rows, strict=True)):
        extras = [role for role in ("hot water", "circulation") if row.get(f"{role.replace(' ', '_')}_dn")]
        roles = [*("supply", "return")[: section.pair], *extras]
        name, length_m = inventory.names[index], float(inventory.length_m[index])
        for role, pipe, loss_w_m in zip(roles, section.pipes, losses_w_m[index].tolist(), strict=False):
            running = pipe._replace(water_c=waters_c.get(role, pipe.water_c))
            yield _Exported(index, name, role, length_m, running, loss_w_m, section.around_c(point_c))
