"""The store benchmark of EN 12977-3: a tank run as a counterflow exchanger, by the layered models."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.case import Coil, Unit
from heatmain.design.coil.layered.conductances import Model, Network
from heatmain.design.coil.layered.dynamic import Dynamics, Moment
from heatmain.design.coil.layered.shell_film import ShellFilm, Surroundings
from heatmain.design.coil.layered.static import flatten, settle, unflatten
from heatmain.design.coil.operation import operated
from heatmain.design.coil.resolve import unit_from
from heatmain.design.core.units import Floats

UA_W_K = 1667.0
OUTLETS_C = (20.391, 43.202)
TOLERANCE_K = 0.2
SOURCE = "EN 12977-3, store as a counterflow exchanger"


class Check(NamedTuple):
    quantity: str
    reference: float
    computed: float
    tolerance: float  # absolute, K


@dataclass(frozen=True)
class _GivenFilm(ShellFilm):
    w_m2k: float

    def on_coil(self, unit: Unit, coil: Coil, around: Surroundings, surface_c: Floats) -> Floats:
        return np.full_like(surface_c, self.w_m2k)

    def on_wall(self, unit: Unit, around: Surroundings, surface_c: Floats) -> Floats:
        return np.full_like(surface_c, self.w_m2k)


def en_12977_3() -> list[Check]:
    """200 kg/h at 90 °C against 600 kg/h at 20 °C: steady, and ten hours after a cold start."""
    given = {
        "shell": {"length_mm": 2000},
        "tank": None,
        "primary": {"inlet_c": 90, "flow_kg_s": 200 / 3600},
        "heating": {"inlet_c": 20, "flow_kg_s": 600 / 3600, "tube_coefficient_w_m2k": 2000},
        "fluid": {"heat_capacity_j_kgk": 4181, "expansion_per_k": 0},
    }
    unit = operated(unit_from(given), hot_water_flow_kg_s=0.0)
    film = _GivenFilm(1 / (unit.heating.turns * unit.heating.ring_area_m2 / UA_W_K - 1 / 2000))
    network = Network(unit, Model(film))
    steady = settle(network)
    cold = Moment(unflatten(np.full_like(flatten(steady.state), 20.0), steady.state), 20.0, 20.0)
    last = (
        Dynamics(network, None, steady.state).run(cold, lambda _: unit, np.array([0.0, 36000.0])).moments[-1]
    )
    return [
        Check(f"{name} outlet, {how} model, °C", reference, float(computed), TOLERANCE_K)
        for how, state in (("static", steady.state), ("dynamic", last.state))
        for name, reference, computed in zip(
            ("store", "coil"), OUTLETS_C, (state.shell_c[0], state.streams["heating"].out_c[-1]), strict=True
        )
    ]
