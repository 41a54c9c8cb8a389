"""Grey, diffuse radiation between the walls of a plane enclosure, with a patch for each facet."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import STEFAN_BOLTZMANN_W_M2K4, ZERO_CELSIUS_K, Floats, Indices
from heatmain.geometry.tagged_mesh import SIMPSON, TaggedMesh, cross
from heatmain.solvers.physics.view_factors import exchange_lengths
from heatmain.solvers.problem import Linearised

VIEW_FACTOR_TOLERANCE = 1e-6


def facet_view_factors(mesh: TaggedMesh, region: str) -> Floats:
    """F_ij between the facets of `mesh.rim(region)`. A curved facet is taken as its two chords."""
    edges = mesh.rim(region)
    start, end, middle = mesh.points[edges.T]
    bent = np.abs(cross(middle - start, end - start)) > 1e-9 * ((end - start) ** 2).sum(axis=1)
    starts = np.r_[edges[:, 0], edges[bent, 2]]
    ends = np.r_[np.where(bent, edges[:, 2], edges[:, 1]), edges[bent, 1]]
    order = np.argsort(starts)
    exchange = exchange_lengths(mesh.points[starts], order[np.searchsorted(starts[order], ends)])
    lengths = np.linalg.norm(mesh.points[ends] - mesh.points[starts], axis=1)

    count, halves = len(edges), np.flatnonzero(bent)
    lengths[halves] += lengths[count:]
    exchange[halves] += exchange[count:]
    exchange[:, halves] += exchange[:, count:]
    factors = exchange[:count, :count] / lengths[:count, None]
    if max(np.abs(factors.sum(axis=1) - 1).max(), -factors.min()) > VIEW_FACTOR_TOLERANCE:
        raise SolveError(f"The view factors in '{region}' do not describe a closed enclosure.")
    return factors


@dataclass(frozen=True)
class Enclosure:
    """Each node emits at its own temperature, and absorbs the irradiation of its facet."""

    edges: Indices
    emitting_areas: Floats  # emissivity x area, by edge and node; of the chords, as the view factors are
    absorbed_shares: Floats  # [i, j]: of what facet j emits, the share that facet i absorbs in the end

    @classmethod
    def of(
        cls, mesh: TaggedMesh, region: str, emissivities: Mapping[str, float], factors: Floats
    ) -> "Enclosure":
        """From each surface's emissivity, above 0 and up to 1, and the region's `facet_view_factors`."""
        edges = mesh.rim(region)
        at_middle = np.full(len(mesh.points), np.nan)
        for surface, emissivity in emissivities.items():
            at_middle[mesh.surfaces[surface][:, 2]] = emissivity
        grey = at_middle[edges[:, 2]]
        if np.isnan(grey).any():
            raise SolveError(f"A wall of '{region}' has no emissivity.")
        # The factors of Gebhart (1961), B = F eps + F (1 - eps) B, sum the reflections once and for all.
        gebhart = np.linalg.solve(np.eye(len(edges)) - factors * (1 - grey), factors * grey)
        return cls(
            edges, np.outer(grey * mesh.chord_lengths(edges), SIMPSON), np.ascontiguousarray(gebhart.T)
        )

    def facet_heat_out(self, t_c: Floats) -> Floats:
        """The net radiation from each facet, in W/m: E_i - sum_j B_ji E_j, with E = eps A sigma T^4."""
        return self._net(_emissive_power(t_c[self.edges])).sum(axis=1)

    def heat_out(self, t_c: Floats) -> Floats:
        return self._to_nodes(self._net(_emissive_power(t_c[self.edges])), len(t_c))

    def linearised(self, t_c: Floats) -> Linearised:
        slope = 4 * STEFAN_BOLTZMANN_W_M2K4 * (t_c[self.edges] + ZERO_CELSIUS_K) ** 3
        emission = self._to_nodes(self.emitting_areas * slope, len(t_c))
        # As if what is emitted lit all the walls evenly, which at least conserves energy.
        return Linearised(
            emission, self._to_nodes(self.emitting_areas, len(t_c)) / self.emitting_areas.sum(), emission
        )

    def _net(self, emissive_power: Floats) -> Floats:
        emitted = self.emitting_areas * emissive_power
        return emitted - self._absorbed(emitted)

    def _absorbed(self, emitted: Floats) -> Floats:
        per_area = self.absorbed_shares @ emitted.sum(axis=1) / self.emitting_areas.sum(axis=1)
        return self.emitting_areas * per_area[:, None]

    def _to_nodes(self, values: Floats, nodes: int) -> Floats:
        return np.bincount(self.edges.ravel(), values.ravel(), nodes).astype(float)


def _emissive_power(t_c: Floats) -> Floats:
    return STEFAN_BOLTZMANN_W_M2K4 * (t_c + ZERO_CELSIUS_K) ** 4
