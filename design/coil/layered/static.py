"""The steady state of the layered unit."""

from typing import NamedTuple

import numpy as np

from heatmain.design.coil.case import Circuit, Unit
from heatmain.design.coil.layered.conductances import Conductances, Network, State, Stream, in_series
from heatmain.design.coil.result import Turns
from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats, Indices

TOLERANCE_K = 1e-6
FAST_ITERATIONS = 60
DAMPED_ITERATIONS = 1000


class Steady(NamedTuple):
    network: Network
    state: State
    links: Conductances

    def heat_w(self, name: Circuit) -> Floats:
        """Into a coil, layer by layer."""
        shell_c = self.links.mean_c(self.state.shell_c)[self.network.layers.spans[name]]
        return self.links.coils[name].overall * (shell_c - self._water_c(name))

    @property
    def q_tank_w(self) -> float:
        tank = self.network.unit.tank
        return float(self.links.tank @ (self.state.wall_c - tank.temperature_c)) if tank else 0.0

    @property
    def duties_w(self) -> Floats:
        """Heating coil, hot-water coil and tank."""
        return np.array([self.heat_w("heating").sum(), self.heat_w("hot_water").sum(), self.q_tank_w])

    @property
    def outlets_c(self) -> Floats:
        """Primary, heating and hot water."""
        return np.array(
            [self.state.shell_c[0], *(stream.out_c[-1] for stream in self.state.streams.values())]
        )

    def turns(self, name: Circuit) -> Turns:
        """The layers' values carried over to the coil's turns."""
        layers, coil, link = self.network.layers, self.network.unit.coils[name], self.links.coils[name]
        span = layers.spans[name]
        edges_m = layers.edges_m[span.start : span.stop + 1]
        limits_m = np.linspace(edges_m[0], edges_m[-1], coil.turns + 1)

        def mean(values: Floats) -> Floats:
            running = np.concatenate([[0.0], np.cumsum(values * layers.turns[name])])
            return np.diff(np.interp(limits_m, edges_m, running))

        return Turns(
            z_m=(limits_m[1:] + limits_m[:-1]) / 2,
            water_c=mean(self._water_c(name)),
            surface_c=mean(self.state.streams[name].surface_c),
            shell_c=mean(self.links.mean_c(self.state.shell_c)[span]),
            q_w=mean(self.heat_w(name) / layers.turns[name]),
            inner_film_w_m2k=mean(link.inner_film_w_m2k),
            outer_film_w_m2k=mean(link.outer / layers.turns[name]) / coil.ring_area_m2,
        )

    def _water_c(self, name: Circuit) -> Floats:
        return self.links.coils[name].mean_c(
            self.network.unit.coils[name].inlet_c, self.state.streams[name].out_c
        )


def settle(network: Network, start: State | None = None, tolerance_k: float = TOLERANCE_K) -> Steady:
    """Solve the balances with the conductances held, renew those, and repeat. `start` has the same layers."""
    state = start or _first_guess(network)
    steady = _accelerated(network, state, tolerance_k) or _damped(network, state, tolerance_k)
    if steady is None:
        raise SolveError("The layered model did not settle.")
    return steady


def _accelerated(network: Network, state: State, tolerance_k: float) -> Steady | None:
    moves: list[Floats] = []
    images: list[Floats] = []
    for _ in range(FAST_ITERATIONS):
        links = network.links(network.unit, state)
        solved = _solve_balances(network, links, state)
        image = flatten(solved)
        move = image - flatten(state)
        if np.abs(move).max() < tolerance_k:
            return Steady(network, solved, links)
        if moves and np.abs(move).max() > np.abs(moves[-1]).max():
            moves, images, state = [], [], unflatten(image - move / 2, state)
            continue
        moves, images = [*moves[-4:], move], [*images[-4:], image]
        state = unflatten(_extrapolate(moves, images), state)
    return None


def _damped(network: Network, state: State, tolerance_k: float) -> Steady | None:
    """For layers on the verge of overturning, whose mixing would otherwise switch on and off."""
    between = network.links(network.unit, state).between
    for count in range(DAMPED_ITERATIONS):
        links = network.links(network.unit, state)
        solved = _solve_balances(network, links, state)
        if np.abs(flatten(solved) - flatten(state)).max() < max(tolerance_k, 1e-6 * count):
            return Steady(network, solved, links)
        between = between + (links.between - between) / (2 + count / 20)
        state = _solve_balances(network, links._replace(between=between), state)
    return None


def _extrapolate(moves: list[Floats], images: list[Floats]) -> Floats:
    """Anderson's acceleration."""
    if len(moves) == 1:
        return images[0]
    weights = np.linalg.lstsq(np.diff(moves, axis=0).T, moves[-1], rcond=1e-8)[0]
    return images[-1] - weights @ np.diff(images, axis=0)


def flatten(state: State) -> Floats:
    return np.concatenate(
        [state.shell_c, state.wall_c, *(part for s in state.streams.values() for part in s)]
    )


def unflatten(values: Floats, like: State) -> State:
    count = len(like.shell_c)
    streams, at = {}, 2 * count
    for name, stream in like.streams.items():
        size = len(stream.out_c)
        streams[name] = Stream(values[at : at + size], values[at + size : at + 2 * size])
        at += 2 * size
    return State(values[:count], values[count : 2 * count], streams)


def _first_guess(network: Network) -> State:
    unit, layers = network.unit, network.layers
    shell_c = np.full(len(layers.heights_m), (3 * unit.primary.inlet_c + unit.heating.inlet_c) / 4)
    streams = {}
    for name, coil in unit.coils.items():
        out_c = np.full(len(layers.turns[name]), float(coil.inlet_c))
        streams[name] = Stream(out_c, (out_c + shell_c[0]) / 2)
    return State(shell_c, (shell_c + _tank_c(unit)) / 2, streams)


def stretched(state: State, network: Network) -> State:
    """The state of a like unit, carried over to this one's layers as a start for `settle`."""

    def over(values: Floats, count: int) -> Floats:
        return np.interp(
            np.arange(count) * ((len(values) - 1) / max(count - 1, 1)), np.arange(len(values)), values
        )

    count, turns = len(network.wall_m2), network.layers.turns
    streams = {
        name: Stream(*(over(values, len(turns[name])) for values in stream))
        for name, stream in state.streams.items()
    }
    return State(over(state.shell_c, count), over(state.wall_c, count), streams)


def _tank_c(unit: Unit) -> float:
    return unit.tank.temperature_c if unit.tank else 0.0


class _Balances:
    """A heat balance for each water cell, linear in the temperatures. The last unknown is the number 1."""

    def __init__(self, size: int) -> None:
        self.one = size
        self._places: list[Indices] = []
        self._gains: list[Floats] = []

    def pass_heat(
        self, source: Indices | int, target: Indices | int, by: Indices | int, factor: Floats
    ) -> None:
        """`factor` times the unknown `by` leaves `source` and enters `target`."""
        width, columns = self.one + 1, by + np.zeros(len(factor), int)
        self._places += [target * width + columns, source * width + columns]
        self._gains += [factor, -factor]

    def carry(self, unit: Unit, cells: Indices, near_c: Floats, flow_kg_s: float, inlet_c: float) -> None:
        """A stream through `cells` in turn, its enthalpy linear about `near_c`."""
        capacity, onward = unit.fluid.heat_capacity(near_c), np.append(cells[1:], self.one)
        self.pass_heat(cells, onward, cells, flow_kg_s * capacity)
        self.pass_heat(cells, onward, self.one, flow_kg_s * (unit.fluid.enthalpy(near_c) - capacity * near_c))
        self.pass_heat(self.one, cells[0], self.one, flow_kg_s * unit.fluid.enthalpy([inlet_c]))

    def solve(self) -> Floats:
        width = self.one + 1
        gains = np.bincount(np.concatenate(self._places), np.concatenate(self._gains), width**2).reshape(
            width, -1
        )
        return np.linalg.solve(gains[:-1, :-1], -gains[:-1, -1])


def _solve_balances(network: Network, links: Conductances, near: State) -> State:
    unit, count = network.unit, len(near.shell_c)
    shell = np.arange(count)
    sizes = [count, *(len(stream.out_c) for stream in near.streams.values())]
    tubes = dict(zip(unit.coils, np.split(np.arange(sum(sizes)), np.cumsum(sizes[:-1]))[1:], strict=True))
    balances = _Balances(sum(sizes))
    outside = balances.one
    balances.carry(unit, shell[::-1], near.shell_c[::-1], unit.primary.flow_kg_s, unit.primary.inlet_c)
    balances.pass_heat(shell[:-1], shell[1:], shell[:-1], links.between)
    balances.pass_heat(shell[1:], shell[:-1], shell[1:], links.between)
    to_tank = in_series(links.wall, links.tank)
    above = np.minimum(shell + 1, count - 1)
    balances.pass_heat(shell, outside, shell, to_tank * (1 - links.reach))
    balances.pass_heat(shell, outside, above, to_tank * links.reach)
    balances.pass_heat(outside, shell, outside, to_tank * (_tank_c(unit) - links.excess_k))
    for name, coil in unit.coils.items():
        link, cells, around = links.coils[name], tubes[name], shell[network.layers.spans[name]]
        balances.carry(unit, cells, near.streams[name].out_c, coil.flow_kg_s, coil.inlet_c)
        overall = link.overall
        upstream = overall * link.inlet_weight
        balances.pass_heat(around, cells, around, overall * (1 - links.reach[around]))
        balances.pass_heat(around, cells, outside, overall * links.excess_k[around])
        balances.pass_heat(around, cells, above[around], overall * links.reach[around])
        balances.pass_heat(cells, around, cells, overall - upstream)
        upstream[0] *= coil.inlet_c
        balances.pass_heat(cells, around, np.append(outside, cells[:-1]), upstream)
    solved = balances.solve()
    return _with_surfaces(network, links, solved[shell], {name: solved[tubes[name]] for name in tubes})


def _with_surfaces(
    network: Network, links: Conductances, shell_c: Floats, out_c: dict[Circuit, Floats]
) -> State:
    streams, mean_c = {}, links.mean_c(shell_c)
    for name, coil in network.unit.coils.items():
        link, around_c = links.coils[name], mean_c[network.layers.spans[name]]
        drop_k = (around_c - link.mean_c(coil.inlet_c, out_c[name])) * link.inner / (link.inner + link.outer)
        streams[name] = Stream(out_c[name], around_c - drop_k)
    wall_c = mean_c - (mean_c - _tank_c(network.unit)) * links.tank / (links.tank + links.wall)
    return State(shell_c, wall_c, streams)
