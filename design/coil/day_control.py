"""The valves of `season.valves` through a day of hot-water draw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.case import Unit
from heatmain.design.coil.draw import Draw
from heatmain.design.coil.layered.conductances import Model, Network, State
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.operation import operated
from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.coil.season.coil_duties import SETTLED_K
from heatmain.design.coil.season.valves import Response, set_valves
from heatmain.design.coil.storage import HOTTEST_TANK_C, Storage
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.core.water import WATER

TANK_RESERVE_K = 5.0  # assumed: the valves keep the tank this far above the taps
NIGHT_FLOW_RESERVE = 2.0  # over the day's primary flow: room for the search, which needs less
TOKEN_LOAD_W = 10.0  # a Programme needs a hot-water load, even in an hour with no draw


@dataclass(frozen=True)
class Valves:
    """What a unit's three valves work to. By default each figure is that of the unit as it is given."""

    heating_w: float | None = None  # the load
    heating_kg_s: float | None = None  # the building's whole flow, with what is bypassed
    most_primary_kg_s: float | None = None  # with the primary valve fully open

    @classmethod
    def of_design(cls, heating_w: float, points: Sequence[Unit]) -> "Valves":
        """The valves pass the largest flows of the points that the unit was sized at."""
        heating_kg_s = max(unit.heating.flow_kg_s for unit in points)
        return cls(heating_w, heating_kg_s, max(unit.primary.flow_kg_s for unit in points))


class HourSetting(NamedTuple):
    unit: Unit  # with the hour's primary and heating flows
    coil_share: float = 1.0  # of the water that enters the tank; the rest is bypassed


def hourly_settings(
    unit: Unit, valves: Valves, draw: Draw, storage: Storage, model: Model
) -> list[HourSetting]:
    """For each hour, the least primary flow that meets the heating load and replaces the hot water drawn.

    Only water that is drawn passes the coil, so it also carries the day's losses into the tank.
    """
    steady = settle(Network(unit, model))
    heating_w = valves.heating_w or float(steady.duties_w[0])
    heating_kg_s = valves.heating_kg_s or unit.heating.flow_kg_s
    most_kg_s = valves.most_primary_kg_s or unit.primary.flow_kg_s
    require("most_primary_kg_s", most_kg_s, 0.001, 100)
    tank_c = min(draw.tap_c + TANK_RESERVE_K, HOTTEST_TANK_C)
    through_kg_s = np.array([draw.from_tank_kg_s(kg_s, tank_c) for kg_s in draw.hourly_kg_s])
    filled_j_kg = WATER.enthalpy(tank_c) + storage.steady_loss_w(tank_c) / through_kg_s.mean()
    filled_j_kg = min(filled_j_kg, WATER.enthalpy(HOTTEST_TANK_C))
    supply_c = WATER.temperature(WATER.enthalpy(unit.heating.inlet_c) + heating_w / heating_kg_s)
    turns = np.array([coil.turns for coil in unit.coils.values()], float)
    found = {}
    for kg_s in np.unique(through_kg_s):
        try:
            point = Programme(
                heating_w,
                max(float(kg_s * (filled_j_kg - WATER.enthalpy(draw.mains_c))), TOKEN_LOAD_W),
                *(unit.primary.inlet_c, float(steady.outlets_c[0])),
                *(unit.heating.inlet_c, float(supply_c)),
                *(draw.mains_c, float(WATER.temperature(filled_j_kg))),
            )
        except InputError as error:
            raise InputError(
                f"The valves have no load to follow in this unit. {error}", mend="Use --no-valves."
            ) from None
        duties = _Duties(operated(unit, tank_c=tank_c), model, drawn=kg_s > 0)
        flows = set_valves(Response(duties, point), turns, most_kg_s).flows
        found[kg_s] = HourSetting(
            operated(unit, primary_flow_kg_s=flows.primary_kg_s, heating_flow_kg_s=flows.heating_kg_s),
            min(1.0, flows.hot_water_kg_s / point.flows.hot_water_kg_s),
        )
    return [found[kg_s] for kg_s in through_kg_s]


def night_return_c(unit: Unit, point: Programme, model: Model) -> float:
    """With no draw, and the least primary flow that meets the heating load at this point."""
    turns = np.array([coil.turns for coil in unit.coils.values()], float)
    response = Response(_Duties(unit, model, drawn=False), replace(point, q_hot_water_w=TOKEN_LOAD_W))
    flows = set_valves(response, turns, NIGHT_FLOW_RESERVE * unit.primary.flow_kg_s).flows
    at_night = operated(
        unit,
        primary_flow_kg_s=flows.primary_kg_s,
        heating_flow_kg_s=flows.heating_kg_s,
        hot_water_flow_kg_s=0.0,
    )
    return float(settle(Network(at_night, model)).outlets_c[0])


@dataclass
class _Duties:
    """A `valves.Duties` by the day's own model. With no draw, the heating alone sets the primary flow."""

    unit: Unit
    model: Model
    drawn: bool
    _last: State | None = None

    def __call__(self, point: Programme, _turns: Floats, flows: Flows) -> tuple[Floats, float]:
        unit = operated(
            self.unit,
            primary_flow_kg_s=flows.primary_kg_s,
            heating_flow_kg_s=flows.heating_kg_s,
            hot_water_flow_kg_s=flows.hot_water_kg_s if self.drawn else 0.0,
        )
        steady = settle(Network(unit, self.model), self._last, SETTLED_K)
        self._last, duties_w = steady.state, steady.duties_w
        # Twice the load counts as met: a larger surplus would only slow the search.
        enough_w = 2 * point.q_hot_water_w
        hot_water_w = min(duties_w[1:].sum(), enough_w) if self.drawn else enough_w
        return np.array([duties_w[0], hot_water_w]), float(duties_w.sum())
