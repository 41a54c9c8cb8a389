"""The layered unit in time: the eight states of Shitikova (2016), six of them in every layer.

Each water holds enthalpy in a fixed mass, and each wall holds heat at the temperature of the face
that the primary water touches. Scale and core hold none.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.case import Unit
from heatmain.design.coil.layered.conductances import Network, State, Stream
from heatmain.design.coil.layered.static import flatten, unflatten
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.tubes.materials import MATERIALS
from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats, Indices

type UnitAtTankTemperature = Callable[[float], Unit]
"""From the tank's temperature to the unit with its present flows and inlets."""

_J_PER_KGK = 4200.0  # enthalpies are integrated in kelvins of this, so that one tolerance suits every state


class Heat(NamedTuple):
    """Flows in W at one moment. The first four cross the boundary of unit and tank."""

    primary: float  # given up by the primary water
    heating: float  # carried off by the heating water
    drawn: float  # carried off by the tap water; also what a tank of fixed temperature takes
    lost: float  # from the tank and its circulation to the room
    coil: float  # carried from the hot-water coil to the tank
    tank: float  # through the shell


class Moment(NamedTuple):
    state: State
    tank_c: float
    tank_wall_c: float


class Stretch(NamedTuple):
    moments: list[Moment]
    heats: list[Heat]
    joules: Floats  # the integrals of the first four of Heat


@dataclass(frozen=True)
class Dynamics:
    """With no `storage` the tank keeps the case's temperature, as in the static model."""

    network: Network
    storage: Storage | None
    like: State  # any state with these layers

    def run(
        self, start: Moment, drive: UnitAtTankTemperature, times_s: Floats, coil_share: float = 1.0
    ) -> Stretch:
        """From times_s[0], with a moment at each of `times_s`. Of the water that enters the storage tank,
        `coil_share` has passed the coil, and the rest its bypass."""
        from scipy.integrate import solve_ivp

        def slopes(_: float, values: Floats) -> Floats:
            gains, heat = self._gains(self._moment(values[:-4]), drive, coil_share)
            return np.concatenate([gains / self._capacities, np.array(heat[:4]) / self._capacities.sum()])

        solution = solve_ivp(
            slopes,
            (times_s[0], times_s[-1]),
            np.concatenate([self._values(start), np.zeros(4)]),
            method="BDF",
            t_eval=times_s,
            jac_sparsity=self._sparsity,
            rtol=1e-6,
            # The error is judged as a mean over all states, in which the tank's two would be lost.
            atol=np.concatenate([np.full(len(self._capacities) - 2, 3e-2), [2e-4, 2e-4], np.ones(4)]),
        )
        if not solution.success:
            raise SolveError(f"The dynamic model stopped: {solution.message}")
        moments = [self._moment(values[:-4]) for values in solution.y.T]
        heats = [self._gains(moment, drive, coil_share)[1] for moment in moments]
        return Stretch(moments, heats, solution.y[-4:, -1] * self._capacities.sum())

    def stored_j(self, moment: Moment) -> float:
        return float(self._capacities @ self._values(moment))

    def balance_error(self, first: Moment, last: Moment, joules: Floats) -> float:
        """Heat in, less heat out and heat stored, over the largest of them."""
        stored_j = self.stored_j(last) - self.stored_j(first)
        return float(abs(joules[0] - joules[1:].sum() - stored_j) / max(np.abs(joules).max(), abs(stored_j)))

    def _gains(self, moment: Moment, drive: UnitAtTankTemperature, coil_share: float) -> tuple[Floats, Heat]:
        state, now = moment.state, drive(moment.tank_c)
        links, enthalpy = self.network.links(now, state), now.fluid.enthalpy
        falling_w = now.primary.flow_kg_s * enthalpy(np.append(state.shell_c, now.primary.inlet_c))
        rising_w = np.concatenate([[0.0], -links.between * np.diff(state.shell_c), [0.0]])
        mean_c = links.mean_c(state.shell_c)
        to_wall_w = links.wall * (mean_c - state.wall_c)
        to_tank_w = links.tank * (state.wall_c - moment.tank_c)
        shell_w, streams, carried = np.diff(falling_w - rising_w) - to_wall_w, {}, []
        for name, coil in now.coils.items():
            link, stream, span = links.coils[name], state.streams[name], self.network.layers.spans[name]
            outer_w = link.outer * (mean_c[span] - stream.surface_c)
            inner_w = link.inner * (stream.surface_c - link.mean_c(coil.inlet_c, stream.out_c))
            taken_w = coil.flow_kg_s * np.diff(enthalpy(np.append(coil.inlet_c, stream.out_c)))
            shell_w[span] -= outer_w
            streams[name] = Stream(inner_w - taken_w, outer_w - inner_w)
            carried.append(float(taken_w.sum()))
        supplied_w = carried[1] + float(to_tank_w.sum())
        drawn_w, to_casing_w, lost_w, loop_w = supplied_w, 0.0, 0.0, 0.0
        if self.storage:
            mains_j_kg, tank_j_kg = enthalpy([now.hot_water.inlet_c, moment.tank_c])
            drawn_w = now.hot_water.flow_kg_s / coil_share * (tank_j_kg - mains_j_kg)
            to_casing_w = self.storage.wall_w_k * (moment.tank_c - moment.tank_wall_c)
            lost_w = self.storage.insulation_w_k * (moment.tank_wall_c - self.storage.room_c)
            loop_w = self.storage.circulated_w(moment.tank_c)
        tank_w = [supplied_w - drawn_w - loop_w - to_casing_w, to_casing_w - lost_w]
        heat = Heat(
            falling_w[-1] - falling_w[0], carried[0], drawn_w, lost_w + loop_w, carried[1], to_tank_w.sum()
        )
        return np.append(flatten(State(shell_w, to_wall_w - to_tank_w, streams)), tank_w), heat

    def _values(self, moment: Moment) -> Floats:
        values = np.append(flatten(moment.state), [moment.tank_c, moment.tank_wall_c])
        values[self._waters] = self.network.unit.fluid.enthalpy(values[self._waters]) / _J_PER_KGK
        return values

    def _moment(self, values: Floats) -> Moment:
        t_c = values.copy()
        t_c[self._waters] = self.network.unit.fluid.temperature(values[self._waters] * _J_PER_KGK)
        return Moment(unflatten(t_c[:-2], self.like), float(t_c[-2]), float(t_c[-1]))

    @cached_property
    def _waters(self) -> Indices:
        streams = {
            name: Stream(*np.outer([1, 0], np.ones_like(s.out_c))) for name, s in self.like.streams.items()
        }
        ones = np.ones_like(self.like.shell_c)
        return np.flatnonzero(np.append(flatten(State(ones, 0 * ones, streams)), [1, 0]))

    @cached_property
    def _capacities(self) -> Floats:
        """J/K of each state."""
        unit, layers = self.network.unit, self.network.layers
        streams = {}
        for name, coil in unit.coils.items():
            turn_m3 = math.pi / 4 * coil.bore_m**2 * coil.turn_length_m
            water = turn_m3 * unit.fluid.density(self.like.streams[name].out_c) * _J_PER_KGK
            metal = coil.turn_kg * MATERIALS[coil.material].heat_capacity_j_kgk
            streams[name] = Stream(water * layers.turns[name], metal * layers.turns[name])
        shell = layers.open_m2 * layers.heights_m * unit.fluid.density(self.like.shell_c) * _J_PER_KGK
        steel = MATERIALS[unit.shell.material]
        wall_m = unit.shell.wall_mm / 1000 * (1 + unit.shell.wall_mm / unit.shell.inner_diameter_mm)
        wall = self.network.wall_m2 * wall_m * steel.density_kg_m3 * steel.heat_capacity_j_kgk
        # A tank of fixed temperature gains nothing, so any capacity will do.
        tank = [self.storage.water_kg * _J_PER_KGK, self.storage.wall_j_k] if self.storage else [1.0, 1.0]
        return np.append(flatten(State(shell, wall, streams)), tank)

    @cached_property
    def _sparsity(self) -> Floats:
        """Neighbouring layers; on all, the top layer, the coldest turn and the tank, which needs no row."""
        numbers = np.arange(len(self.like.shell_c), dtype=float)
        streams = {
            name: Stream(numbers[span], numbers[span]) for name, span in self.network.layers.spans.items()
        }
        layer = flatten(State(numbers, numbers, streams))
        count = len(layer)
        pattern = np.zeros((count + 6, count + 6))
        pattern[:count, :count] = np.abs(layer[:, None] - layer) <= 1
        coldest_turn = count - len(streams["hot_water"].surface_c)
        pattern[:, [len(numbers) - 1, coldest_turn, count, count + 1]] = 1
        return pattern
