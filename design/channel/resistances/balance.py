"""Solving the resistance network: its links depend on its temperatures, so it is iterated."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from heatmain.design.channel.resistances.batch import ChannelBatch
from heatmain.design.channel.resistances.circuit import Circuit, Temperatures
from heatmain.design.channel.resistances.frame import FRAME_AIR
from heatmain.design.channel.resistances.ground import ground_resistance
from heatmain.design.channel.resistances.linker import cover_faces
from heatmain.design.channel.resistances.methods import Fitted, linker_for
from heatmain.design.core.units import Floats

TUBE_LIMITS_C = (-100.0, 200.0)
FREEZING_C = 0.0
LEAST_PIPE_RESISTANCE_MK_W = 1e-5  # keeps the link through bare steel finite
TOLERANCE_K = 1e-3
_UNDAMPED_ROUNDS, _MOST_ROUNDS = 8, 200


@dataclass(frozen=True)
class Balance:
    """The temperatures (°C) and heat flows (W/m) of channels of one construction."""

    channels: ChannelBatch
    coefficients: Mapping[str, Any]
    circuit: Circuit
    t: Temperatures
    settled: Any = True  # False where the iteration did not end, or no tube temperature meets the aim

    def _outflow(self, node: str) -> Floats:
        return self.circuit.outflow(self.t, node) if node in self.t else np.zeros_like(self.t["wall"])

    @cached_property
    def q_each(self) -> dict[str, Floats]:
        """Each pipe's loss, by its water's name."""
        return {water: self._outflow(water) for water in self.channels.kind.waters}

    @property
    def q_supply(self) -> Floats:
        return self.q_each["supply"]

    @property
    def q_return(self) -> Floats:
        return self.q_each.get("return", 0 * self.t["wall"]) + 0.0

    @property
    def q_extra(self) -> Floats:
        return sum(list(self.q_each.values())[self.channels.kind.pipes :], np.zeros_like(self.t["wall"]))

    @cached_property
    def q_pipes(self) -> Floats:
        return sum(self.q_each.values(), np.zeros_like(self.t["wall"]))

    @property
    def q_radiative(self) -> Floats:
        """The part of q_pipes that leaves the casings as radiation."""
        flows = (
            conductance * (self.t[one] - self.t[other])
            for one, other, conductance in self.circuit.radiant
            if one.endswith("casing") and not other.endswith("casing")
        )
        return sum(flows, np.zeros_like(self.t["wall"]))

    @property
    def q_soil(self) -> Floats:
        return -self._outflow("soil")

    @cached_property
    def q_collector(self) -> Floats:
        return 0.0 - self._outflow("tubes")

    @property
    def t_casings(self) -> list[Floats]:
        return [self.t[f"{water} casing"] for water in self.channels.kind.waters]

    @property
    def t_air(self) -> Floats:
        """Round the pipes."""
        if self.channels.cover:
            return self.t.get(FRAME_AIR, (np.mean(self.t_casings, 0) + self._t_cover) / 2)
        return self.t["inner air" if self.channels.screen else "duct air"]

    @property
    def _t_cover(self) -> Floats:
        return np.mean([self.t[face] for face in cover_faces(self.channels)], 0)

    @property
    def t_screen(self) -> Floats:
        if self.channels.wall_screen:
            return self.t["screen"]
        return self._t_cover if self.channels.cover else np.full_like(self.t["wall"], np.nan)

    @property
    def t_inner_screen(self) -> Floats:
        return self._t_cover if self.channels.inner_screen else np.full_like(self.t["wall"], np.nan)

    @property
    def t_wall(self) -> Floats:
        """The mean, with any floor under an opening."""
        ground: dict[str, Any] = self.circuit.links["soil"]
        return self.t["soil"] + self.q_soil / sum(ground.values())

    @property
    def t_tubes(self) -> Floats:
        return self.t.get("tubes", np.nan) + 0 * self.t["wall"]

    @property
    def wall_dip(self) -> Floats:
        """How far the coldest spot of the wall lies below its mean."""
        channels, fitted = self.channels, self.coefficients
        dip = fitted["cold_corner"] * self.q_pipes / channels.concrete_k
        dip = dip + fitted["cold_ground"] * (1 + channels.width / channels.depth) * (
            self.t["wall"] - channels.soil_c
        )
        if channels.tubes is None:
            return dip
        # Behind a wall screen, the wall beside a tube sees nothing warm.
        return dip + fitted["cold_tube"] * (2 if channels.wall_screen else 1) * (
            self.t["wall"] - self.t[channels.tubes.face]
        )

    @property
    def t_wall_min(self) -> Floats:
        return self.t["wall"] - np.maximum(self.wall_dip, 0)


def solve(
    channels: ChannelBatch, fitted: Fitted, bare_w_m: Floats | None = None, tolerance_k: float = TOLERANCE_K
) -> Balance:
    """The temperatures at which the flows G (t_1 - t_2) into each node sum to zero, to `tolerance_k`.

    `bare_w_m`, the bare channel's loss, is worked out if the tubes' aim needs it and it is not given.
    """
    kind = channels.kind
    if bare_w_m is None and kind.aim not in (None, "temperature"):
        bare_w_m = solve(channels.bare(), fitted).q_pipes
    linker = linker_for(channels, fitted)
    ground, solids = 1 / ground_resistance(channels, linker.fitted), {}
    for index, (water, resistance) in enumerate(zip(kind.waters, channels.resistances, strict=True)):
        running = channels.heating_on if index < kind.pipes else True
        solids[water, f"{water} casing"] = running / np.maximum(resistance, LEAST_PIPE_RESISTANCE_MK_W)
    if channels.tubes and channels.tubes.frost:
        solids["tubes", "frost"] = channels.tubes.count / channels.tubes.frost.resistance
    held = dict(zip(kind.waters, channels.waters_c, strict=True)) | {"soil": channels.soil_c}
    guess: Temperatures = defaultdict(lambda: channels.soil_c)
    for count in range(_MOST_ROUNDS):
        circuit = linker.link(guess)
        for node, share in linker.on_ground.items():
            circuit.join(node, "soil", share * ground)
        for nodes, conductance in solids.items():
            circuit.join(*nodes, conductance)
        t = _temperatures(channels, linker.fitted, circuit, held, bare_w_m)
        change_k = np.zeros_like(t["wall"])
        for node in t:
            np.maximum(change_k, np.abs(t[node] - guess[node]), out=change_k)
        settled = change_k < tolerance_k
        if not (change_k >= tolerance_k).any():
            break
        # A link of free convection swings back and forth where its temperature difference nears zero.
        step = min(1.0, _UNDAMPED_ROUNDS / (count + 1))
        guess = t if step == 1 else {node: guess[node] + step * (t[node] - guess[node]) for node in t}
    if kind.aim:
        settled &= (TUBE_LIMITS_C[0] < t["tubes"]) & (t["tubes"] < TUBE_LIMITS_C[1])
    return Balance(channels, linker.fitted, circuit, t, settled)


def solve_with_bare(channels: ChannelBatch, fitted: Fitted) -> tuple[Balance, Balance]:
    """The channels, and the same with no screen and no tubes."""
    bare = solve(channels.bare(), fitted)
    return solve(channels, fitted, bare.q_pipes) if channels.screen or channels.tubes else bare, bare


def failure(channels: ChannelBatch) -> str:
    """Why a channel of this construction has not settled."""
    if channels.kind.aim in (None, "temperature"):
        return "The resistance network did not settle."
    return "No tube temperature from {:g} to {:g} °C meets the collector's aim.".format(*TUBE_LIMITS_C)


def _temperatures(
    channels: ChannelBatch, fitted: Mapping[str, Any], circuit: Circuit, held: Temperatures, bare_w_m: Any
) -> Temperatures:
    aim, tubes = channels.kind.aim, channels.tubes
    if tubes is None:
        return circuit.solver(held)(held)
    solver = circuit.solver([*held, "tubes"])
    if aim == "temperature":
        return solver({**held, "tubes": tubes.temperature_c})
    at_0, at_1 = (
        Balance(channels, fitted, circuit, solver({**held, "tubes": 0 * channels.soil_c + t_c}))
        for t_c in (0, 1)
    )

    def where_zero(excess: Callable[[Balance], Floats]) -> Floats:
        """With its links fixed, the network is linear in the tubes' temperature."""
        at_zero = excess(at_0)
        with np.errstate(invalid="ignore", divide="ignore"):  # pipes that are shut off lose nothing at any
            return at_zero / (at_zero - excess(at_1))

    if aim == "share":
        tubes_c = where_zero(lambda state: state.q_collector - tubes.uptake_share * bare_w_m)
    else:
        tubes_c = where_zero(lambda state: state.q_pipes - bare_w_m)
    if aim == "permitted":
        frost_c = where_zero(lambda state: state.t["wall"] - state.wall_dip - FREEZING_C)
        idle_c = where_zero(lambda state: state.q_collector)
        tubes_c = np.minimum(np.maximum(np.fmax(tubes_c, frost_c), tubes.temperature_c), idle_c)
    elif np.isnan(tubes_c).any():
        tubes_c = np.where(np.isnan(tubes_c), channels.soil_c, tubes_c)
    return solver({**held, "tubes": np.clip(tubes_c, *TUBE_LIMITS_C)})
