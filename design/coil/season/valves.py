"""The valves of a three-circuit unit, and the least surfaces with which they meet both loads.

One primary flow can't follow two loads. So its valve opens until the circuit that is shorter of heat has its
load, and the other circuit's three-way valve leads part of its water past the unit.

Both problems have one form. Each load has a demand, the logarithm of the size or the primary flow that
would meet it. The largest demand is granted, and the others become the share of water that is not bypassed.
A demand beyond a limit is added to that load's surplus, so the equations always have a solution.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats

LEAST_SHARE = 0.2  # assumed: of its water, what a three-way valve still sends through the unit
LEAST_FLOW_KG_S = 0.001
TOLERANCE = 1e-3  # of a load. The aim lies this far above it, so that no answer falls short
FLOW_SPAN = 5.0  # the primary flow is looked for within this factor of the programme's
PROBE, LONGEST_MOVE = 0.05, 0.7  # in the logarithms
BEYOND = 3.0  # the surplus that a unit of demand beyond a limit stands for
# A duty can level off, or dip where one coil outgrows the other. So each miss also draws its own demand
# onward as a controller would, with a slope that fades as the misses do.
LEAST_SLOPE, SLOPE_PER_MISS, MOST_SLOPE = 0.005, 0.5, 0.2
MOST_STEPS = 30

type Duties = Callable[[Programme, Floats, Flows], tuple[Floats, float]]
"""From a point, the two sizes and the flows through the unit, to the heating and hot-water duties that can be
counted on and all the heat that the primary water gives, in W."""


class Setting(NamedTuple):
    flows: Flows  # through the unit
    demands: Floats  # for heating and hot water, each the logarithm of a primary flow over the programme's
    short: bool  # the primary valve is fully open, and a load is still not met


class Sizes(NamedTuple):
    sizes: Floats  # of the heating and the hot-water surface
    unknowns: Floats  # a row for each point: both demands, and the logarithm of the primary flow's ratio
    slopes: list[Floats | None]

    @property
    def governing(self) -> list[int]:
        """For each surface, the index of the point that needs most of it."""
        return self.unknowns[:, :2].argmax(axis=0).tolist()

    def flows(self, points: Sequence[Programme]) -> list[Flows]:
        """Through the unit, at each of the points that it was sized at."""
        logs = np.column_stack([self.unknowns[:, 2], _shares(self.unknowns[:, :2] - np.log(self.sizes))])
        return [_flows(point, row) for point, row in zip(points, logs, strict=True)]

    def setting(self, duties: Duties, point: Programme, index: int, sizes: Floats) -> Setting:
        """The valves at the point of this index, for a unit of about these sizes."""
        row = self.unknowns[index]
        start = row[2] + row[:2] - np.log(sizes)
        return set_valves(
            Response(duties, point, self.slopes[index]), sizes, FLOW_SPAN * point.flows[0], start
        )


class TooSmall(Exception):
    """The largest sizes allowed leave the load `circuit` unmet at the point `point`. Both are indices."""

    def __init__(self, point: int, circuit: int) -> None:
        self.point, self.circuit = point, circuit


@dataclass
class Response:
    """One point's surpluses near a setting, with slopes kept up by Broyden's rule.

    A setting is five logarithms: both sizes, and the three flows over the programme's. The surpluses are
    those of both loads, and of the primary flow over what would leave at the programme's return.
    """

    duties: Duties
    point: Programme
    slopes: Floats | None = None

    def __post_init__(self) -> None:
        self._loads_w = np.array([self.point.q_heating_w, self.point.q_hot_water_w])
        self.setting, self.surplus = np.full(5, np.inf), np.zeros(3)

    def flows(self, setting: Floats) -> Flows:
        return _flows(self.point, setting[2:])

    def move_to(self, setting: Floats) -> None:
        move = setting - self.setting
        if not move.any():
            return
        surplus = self._surplus(setting)
        if self.slopes is not None and PROBE / 5 < np.abs(move).max() < np.inf:
            missed = surplus - self.surplus - self.slopes @ move
            self.slopes = self.slopes + np.outer(missed, move) / (move @ move)
        self.setting, self.surplus = setting, surplus

    def probe(self, columns: range) -> None:
        self.slopes = np.zeros((3, 5))
        for column in columns:
            self.slopes[:, column] = (
                self.surplus - self._surplus(self.setting - PROBE * np.eye(5)[column])
            ) / PROBE

    def expected(self, setting: Floats) -> Floats:
        assert self.slopes is not None
        return self.surplus + self.slopes @ (setting - self.setting)

    def _surplus(self, setting: Floats) -> Floats:
        duties_w, heat_w = self.duties(self.point, np.exp(setting[:2]), self.flows(setting))
        spare = 1 - heat_w / (self.point.q_total_w * np.exp(setting[2]))
        return np.append(duties_w / self._loads_w - 1 - TOLERANCE, spare)


def set_valves(response: Response, sizes: Floats, most_kg_s: float, start: Floats | None = None) -> Setting:
    """The least primary flow, up to `most_kg_s`, at which a unit of these sizes meets both loads."""
    logs, most = np.log(sizes), np.log(most_kg_s / response.point.flows.primary_kg_s)

    def settings_of(demands: Floats) -> tuple[Floats, Floats]:
        primary = min(max(demands.max(), -np.log(FLOW_SPAN)), most)
        shares = _shares(demands - primary)
        return np.concatenate([logs, [primary], shares])[None], demands - primary - shares

    demands, settled = _solve([response], settings_of, np.zeros(2) if start is None else start, range(2, 5))
    if not settled:
        raise SolveError("No setting of the valves was found that meets both loads.")
    return Setting(
        response.flows(response.setting), demands, bool(BEYOND * (demands.max() - most) > TOLERANCE)
    )


def least_sizes(
    duties: Duties, points: Sequence[Programme], allowed: Callable[[Floats], Floats], start: Sizes
) -> Sizes:
    """The sizes that just meet both loads at every point, with the primary water leaving at its return.

    `allowed` brings the logarithms of two sizes within their limits. Raises TooSmall.
    """
    responses = [Response(duties, point, slopes) for point, slopes in zip(points, start.slopes, strict=True)]
    span = np.log(FLOW_SPAN)

    def settings_of(unknowns: Floats) -> tuple[Floats, Floats]:
        table = unknowns.reshape(-1, 3)
        settings = np.empty((len(table), 5))
        settings[:, :2] = allowed(table[:, :2].max(axis=0))
        settings[:, 2] = np.minimum(np.maximum(table[:, 2], -span), span)
        settings[:, 3:] = _shares(table[:, :2] - settings[:, :2])
        beyond = table - settings[:, :3]
        beyond[:, :2] -= settings[:, 3:]
        return settings, beyond.ravel()

    unknowns, settled = _solve(responses, settings_of, start.unknowns.ravel(), range(5))
    surplus = np.array([response.surplus[:2] for response in responses])
    if not settled or surplus.min() < -2 * TOLERANCE:
        raise TooSmall(*map(int, np.unravel_index(surplus.argmin(), surplus.shape)))
    sizes = np.exp(responses[0].setting[:2])
    return Sizes(sizes, unknowns.reshape(-1, 3), [response.slopes for response in responses])


def first_sizes(sizes: Floats, count: int) -> Sizes:
    """A start for `least_sizes` at `count` points."""
    return Sizes(sizes, np.tile([*np.log(sizes), 0.0], (count, 1)), [None] * count)


def _flows(point: Programme, logs: Floats) -> Flows:
    return Flows(*np.maximum(np.exp(logs) * point.flows, LEAST_FLOW_KG_S).tolist())


def _shares(logs: Floats) -> Floats:
    return np.minimum(np.maximum(logs, np.log(LEAST_SHARE)), 0.0)


type _SettingsOf = Callable[[Floats], tuple[Floats, Floats]]
"""From the unknowns to each point's setting, and to what lies beyond the limits."""


def _solve(
    responses: list[Response], settings_of: _SettingsOf, unknowns: Floats, columns: range
) -> tuple[Floats, bool]:
    rows, before, reach = len(unknowns) // len(responses), np.inf, LONGEST_MOVE
    fresh = False
    for _ in range(MOST_STEPS):
        settings, beyond = settings_of(unknowns)
        for response, setting in zip(responses, settings, strict=True):
            response.move_to(setting)
        misses = np.concatenate([response.surplus[:rows] for response in responses]) + BEYOND * beyond
        if np.abs(misses).max() < TOLERANCE:
            return unknowns, True
        miss = float(np.linalg.norm(misses))
        reach = reach / 2 if fresh and miss > before else min(LONGEST_MOVE, 1.3 * reach)
        fresh = miss > 0.8 * before or any(response.slopes is None for response in responses)
        if fresh:
            for response in responses:
                response.probe(columns)
        slope = min(LEAST_SLOPE + SLOPE_PER_MISS * miss, MOST_SLOPE)
        before, unknowns = miss, _expected_root(responses, settings_of, unknowns, reach, slope)
    return unknowns, False


def _expected_root(
    responses: list[Response], settings_of: _SettingsOf, start: Floats, reach: float, slope: float
) -> Floats:
    """Newton's method on the slopes alone, which finds out cheaply which demands are granted."""
    rows, steps = len(start) // len(responses), 1e-6 * np.eye(len(start))

    def misses(unknowns: Floats) -> Floats:
        settings, beyond = settings_of(unknowns)
        expected = [one.expected(setting)[:rows] for one, setting in zip(responses, settings, strict=True)]
        return np.concatenate(expected) + BEYOND * beyond + slope * (unknowns - start)

    unknowns = start
    for _ in range(4):
        here = misses(unknowns)
        if np.abs(here).max() < TOLERANCE / 10:
            break
        slopes = np.array([misses(unknowns + step) - here for step in steps]).T / 1e-6
        move = unknowns - np.linalg.lstsq(slopes, here)[0] - start
        unknowns = start + move / max(1.0, np.abs(move).max() / reach)
    return unknowns
