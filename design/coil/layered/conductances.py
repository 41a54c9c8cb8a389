"""The layered unit as a network of heat conductances, which the static and the dynamic model share."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from heatmain.design.coil.case import Circuit, Unit
from heatmain.design.coil.layered.layers import COIL_LAYERS, Layers, cut
from heatmain.design.coil.layered.shell_film import ShellFilm, Surface, Surroundings, lift_m_s2
from heatmain.design.coil.tubes.wound import tube_side
from heatmain.design.core.units import Floats

OVERTURN_LENGTH = 0.3  # assumed: the mixing length of cold water over warm, in widths of the shell's gap
SLOWEST_OVERTURN_PER_S = 0.05  # below this rate the mixing fades out smoothly
HIGHEST_K_W_M2K = 4000.0  # of any surface in a shell
MIXED_W_K = 1e8  # between the layers of a mixed shell: 100 kW then cross a layer on a millikelvin


class Stream(NamedTuple):
    """One coil, in the layers that it passes."""

    out_c: Floats  # the water that leaves each layer
    surface_c: Floats


class State(NamedTuple):
    shell_c: Floats  # the primary water that leaves each layer
    wall_c: Floats  # the shell's inner face
    streams: dict[Circuit, Stream]


class CoilLink(NamedTuple):
    """Conductances in W/K, for each layer of a coil."""

    outer: Floats  # from the primary water to the tube's surface
    inner: Floats  # from there to the tube's water
    inlet_weight: Floats  # the water's mean temperature is this share of its inlet, the rest of its outlet
    inner_film_w_m2k: Floats

    @property
    def overall(self) -> Floats:
        return in_series(self.outer, self.inner)

    def mean_c(self, inlet_c: float, out_c: Floats) -> Floats:
        return out_c + self.inlet_weight * (entering(inlet_c, out_c) - out_c)


class Conductances(NamedTuple):
    coils: dict[Circuit, CoilLink]
    wall: Floats  # from the primary water to the shell's inner face
    tank: Floats  # from there to the tank's water
    between: Floats  # from each layer to the one above, beside the primary flow
    reach: Floats  # how far a layer's mean temperature lies from what leaves it toward the layer above
    excess_k: Floats  # of the water between the plumes over that mean

    def mean_c(self, shell_c: Floats) -> Floats:
        """The primary water that the surfaces of each layer meet."""
        return _layer_means_c(shell_c, self.reach) + self.excess_k


@dataclass(frozen=True)
class Model:
    """How the shell is treated. The two factors multiply the films, for identification."""

    film: ShellFilm
    mixed: bool = False  # one temperature for all the primary water, as in Shitikova (2016)
    outer_factor: float = 1.0
    inner_factor: float = 1.0
    layer_count: int = COIL_LAYERS


@dataclass(frozen=True)
class Network:
    """The geometry is `unit`'s. Flows and inlets are those of the unit passed to `links`."""

    unit: Unit
    model: Model

    @cached_property
    def layers(self) -> Layers:
        return cut(self.unit, self.model.layer_count)

    @cached_property
    def wall_m2(self) -> Floats:
        return math.pi * self.unit.shell.inner_diameter_mm / 1000 * self.layers.heights_m

    @cached_property
    def _coils_m2(self) -> dict[Circuit, Floats]:
        """In every layer of the shell."""
        areas_m2 = {name: np.zeros_like(self.wall_m2) for name in self.unit.coils}
        for name, coil in self.unit.coils.items():
            areas_m2[name][self.layers.spans[name]] = coil.ring_area_m2 * self.layers.turns[name]
        return areas_m2

    @cached_property
    def _surface_m2(self) -> Floats:
        return sum(self._coils_m2.values(), self.wall_m2)

    def links(self, now: Unit, state: State) -> Conductances:
        layers, film = self.layers, self.model.film
        rate_w_k = np.maximum(now.primary.flow_kg_s * now.fluid.heat_capacity(state.shell_c), 1e-9)
        between, reach = self._exchange(now, state, rate_w_k)
        mean_c = _layer_means_c(state.shell_c, reach)
        surfaces = self._surfaces(now, state, mean_c)
        grown_k = film.excess_k(surfaces.values()) * (not self.model.mixed)
        # Plumes start from nothing at the top, and no water is warmer than it is there.
        warmest_k = np.maximum(state.shell_c[-1] - mean_c, 1e-9)
        growth = warmest_k / (warmest_k + grown_k)
        sinking_kg_s = growth * now.primary.flow_kg_s / sum(surface.pull for surface in surfaces.values())
        water = (
            mean_c + growth * grown_k,
            now.primary.flow_kg_s / (now.fluid.density(mean_c) * layers.narrowest_m2),
            4 * layers.narrowest_m2 / layers.wetted_m,
            layers.narrowest_m2 / now.shell.section_m2,
        )

        def around(name: str, span: slice = slice(None)) -> Surroundings:
            return Surroundings(*(column[span] for column in (*water, sinking_kg_s * surfaces[name].pull)))

        coils = {
            name: self._coil_link(now, name, around(name, span), state.streams[name])
            for name, span in layers.spans.items()
        }
        wall = self.model.outer_factor * film.on_wall(now, around("wall"), state.wall_c) * self.wall_m2
        return Conductances(
            coils, wall, now.tank_coefficient_w_m2k * self.wall_m2, between, reach, growth * grown_k
        )

    def _exchange(self, now: Unit, state: State, rate_w_k: Floats) -> tuple[Floats, Floats]:
        """Links.between and Links.reach. Both are exact for flow and diffusion alone."""
        layers, below_c, above_c = self.layers, state.shell_c[:-1], state.shell_c[1:]
        face_c, apart_m = (below_c + above_c) / 2, np.diff(layers.centres_m)
        shape_m = np.minimum(layers.open_m2[:-1], layers.open_m2[1:]) / apart_m
        capacity = now.fluid.density(face_c) * now.fluid.heat_capacity(face_c)
        range_k = state.shell_c[-1] - state.streams["hot_water"].surface_c[0]
        lane_m = np.minimum(layers.lane_m[:-1], layers.lane_m[1:])
        eddies = self.model.film.mixing_m2_s(now, face_c, range_k, lane_m)
        diffusion = (now.fluid.conductivity(face_c) + capacity * eddies) * shape_m
        unstable = lift_m_s2(now, below_c, np.minimum(below_c, above_c)) / apart_m
        turnover_per_s = unstable / np.sqrt(unstable + SLOWEST_OVERTURN_PER_S**2)
        overturning = capacity * (OVERTURN_LENGTH * now.shell.width_m) ** 2 * turnover_per_s * shape_m
        peclet = rate_w_k[:-1] / diffusion
        between = diffusion * _bernoulli(peclet) + (MIXED_W_K if self.model.mixed else overturning)
        reach = np.append(0.5 - _inlet_weight(peclet), 0.0)
        # A trickle of primary water is spent early in a layer, and must not overshoot.
        return between, np.minimum(reach, rate_w_k / (HIGHEST_K_W_M2K * self._surface_m2))

    def _surfaces(self, now: Unit, state: State, mean_c: Floats) -> dict[str, Surface]:
        surfaces = {"wall": Surface(*bool(now.tank) * np.array([self.wall_m2, mean_c - state.wall_c]))}
        for name, span in self.layers.spans.items():
            lead_k = np.zeros_like(mean_c)
            lead_k[span] = mean_c[span] - state.streams[name].surface_c
            surfaces[name] = Surface(self._coils_m2[name], lead_k)
        return surfaces

    def _coil_link(self, now: Unit, name: Circuit, near: Surroundings, stream: Stream) -> CoilLink:
        coil = now.coils[name]
        area_m2 = self._coils_m2[name][self.layers.spans[name]]
        water_c = (entering(coil.inlet_c, stream.out_c) + stream.out_c) / 2
        side = tube_side(coil, now.fluid, water_c, stream.surface_c, self.model.inner_factor)
        outer = self.model.outer_factor * self.model.film.on_coil(now, coil, near, stream.surface_c) * area_m2
        inner = side.coefficient_w_m2k * area_m2
        rate_w_k = np.maximum(coil.flow_kg_s * now.fluid.heat_capacity(water_c), 1e-9)
        return CoilLink(outer, inner, _inlet_weight(in_series(outer, inner) / rate_w_k), side.film_w_m2k)


def _layer_means_c(shell_c: Floats, reach: Floats) -> Floats:
    return shell_c + reach * (np.concatenate([shell_c[1:], shell_c[-1:]]) - shell_c)


def entering(inlet: float | Floats, leaving: Floats) -> Floats:
    """What enters each cell of a chain, from what leaves each."""
    return np.concatenate([[inlet], leaving[:-1]])


def in_series(one: Floats, other: Floats) -> Floats:
    return one * other / (one + other)


def _inlet_weight(exponent: Floats) -> Floats:
    """The share of its first value in the mean of a decay by exp(-exponent); the rest is its last value's."""
    exponent = np.maximum(exponent, 1e-5)
    return (1 - _bernoulli(exponent)) / exponent


def _bernoulli(x: Floats) -> Floats:
    x = np.minimum(np.maximum(x, 1e-12), 200.0)
    return x / np.expm1(x)
