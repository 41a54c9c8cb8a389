"""Pipes laid straight in the soil, side by side at one depth."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heatmain.design.climate.schedule import Drive, Operation
from heatmain.design.climate.season import Laying
from heatmain.design.climate.soil import Ground
from heatmain.design.core.units import Floats
from heatmain.design.layings.pipework import PipeFlows, Pipework
from heatmain.design.layings.section import Section

_ORDER = 4  # of the multipoles
_POINTS = 16  # round each casing, from which its harmonics are found
_CHUNK = 500  # sections solved at once, to stay in the processor's cache


class BuriedPipes(Laying):
    """Each pipe's water reaches the soil through its insulation, and the soil couples the pipes:

        T_water,i - T_soil = R_insulation,i q_i + sum of R_soil,ij q_j

    The ground's surface is at the soil's temperature. R_soil is found once, with the insulation as it is
    at 150/70, on which it depends very little.
    """

    def __init__(
        self, sections: Sequence[Section], insulation_factor: Any = 1.0, soil_factor: Any = 1.0
    ) -> None:
        self._pipes, self._insulation_factor = Pipework.of(sections), insulation_factor
        self.drive = Drive(has_return=self._pipes.pair == 2)
        depth_m, soil_w_mk, self.soil_c, capacity_mj_m3k = np.array([one.burial for one in sections], float).T
        soil_w_mk = soil_w_mk * soil_factor
        per_shape = 2 * np.pi * soil_w_mk[:, None]
        beta = per_shape * self._pipes.resistance_mk_w(self._pipes.own_water_c, insulation_factor)
        columns = self._pipes.x, self._pipes.steel_radius, self._pipes.outer_radius, depth_m, beta
        chunks = [slice(start, start + _CHUNK) for start in range(0, len(sections), _CHUNK)]
        shapes = np.concatenate([soil_shape(*(column[chunk] for column in columns)) for chunk in chunks])
        self._soil_mk_w = shapes / per_shape[:, :, None]
        together = 1 / np.linalg.inv(shapes).sum(axis=(1, 2))
        self.ground = Ground(
            depth_m=depth_m,
            cover_m=depth_m - self._pipes.outer_radius.max(axis=1),
            radius_m=2 * depth_m * np.exp(-together),
            conductivity_w_mk=soil_w_mk,
            capacity_j_m3k=1e6 * capacity_mj_m3k,
            resistance_mk_w=together / per_shape[:, 0],
        )

    def flows(self, operation: Operation) -> PipeFlows:
        pipes = self._pipes
        water_c = pipes.water_c(operation)
        own = pipes.resistance_mk_w(water_c, self._insulation_factor) + pipes.resting_mk_w(operation)
        soil_c = self.soil_c if operation.soil_c is None else operation.soil_c
        resistance = self._soil_mk_w + own[..., None] * np.eye(own.shape[-1])
        return PipeFlows(np.linalg.solve(resistance, (water_c - soil_c[..., None])[..., None])[..., 0])


def soil_shape(x_m: Floats, steel_m: Floats, radius_m: Floats, depth_m: Floats, beta: Floats) -> Floats:
    """2 pi k R_soil, as sections x pipes x pipes, by the multipole method (Wallentén, 1991).

    The soil's temperature is a sum, over the pipes, of a line source and of multipoles (r/(z - z_pipe))^j,
    each with its image above the surface. Their strengths are such that each harmonic j round each casing has

        T - beta_j r dT/dr = T_water for j = 0, and else 0;   beta_j = beta tanh(j L)/(j L)

    with beta = 2 pi k R_insulation and L = ln(r/r_steel). The line sources alone give the formula of
    EN 13941. Pipes may differ in size, and be bare.
    """
    sections, pipes = x_m.shape
    orders, angles = np.arange(1, _ORDER + 1), 2 * np.pi * np.arange(_POINTS) / _POINTS
    centres = x_m - 1j * depth_m[:, None]
    # The axes are: sections, casing, point on it, source pipe.
    points = (centres[:, :, None] + radius_m[:, :, None] * np.exp(1j * angles))[..., None]
    near, far = (radius_m[:, None, None] / (points - at[:, None, None]) for at in (centres, centres.conj()))
    own, image = (np.cumprod(np.repeat(one[..., None], _ORDER, axis=-1), axis=-1) for one in (near, far))
    fields = np.concatenate(
        [np.log(np.abs(near / far))[..., None], (own - image).real, -(own + image).imag], -1
    )
    turns = np.outer(orders, angles)
    harmonics = np.vstack([np.ones(_POINTS), 2 * np.cos(turns), 2 * np.sin(turns)]) / _POINTS
    terms = len(harmonics)
    system = (harmonics @ fields.reshape(sections, pipes, _POINTS, -1)).reshape(sections, pipes * terms, -1)
    # From outside a harmonic grows as r^j, and a pipe's own falls as 1/r^j.
    thickness = np.maximum(np.log(radius_m / steel_m), 1e-9)[..., None]
    lag = np.tile(beta[..., None] * np.tanh(orders * thickness) / thickness, 2)
    system *= np.concatenate([np.ones_like(thickness), 1 - lag], -1).reshape(sections, -1, 1)
    diagonal = np.arange(pipes * terms)
    system[:, diagonal, diagonal] += np.concatenate([beta[..., None], 2 * lag], -1).reshape(sections, -1)
    strengths = np.linalg.solve(system, np.eye(pipes * terms)[None, :, ::terms])
    return np.linalg.inv(strengths[:, ::terms]) - beta[:, :, None] * np.eye(pipes)
