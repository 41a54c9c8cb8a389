"""The shell cut into horizontal layers, from the bottom up. No coil starts or ends inside a layer."""

import math
from dataclasses import dataclass
from itertools import batched, pairwise

import numpy as np

from heatmain.design.coil.case import Circuit, Coil, Unit
from heatmain.design.coil.layout import bottoms_mm
from heatmain.design.core.units import Floats

COIL_LAYERS = 40
EMPTY_LAYERS = 3


@dataclass(frozen=True)
class Layers:
    edges_m: Floats
    spans: dict[Circuit, slice]  # the layers that each coil passes
    turns: dict[Circuit, Floats]  # in each of those
    open_m2: Floats  # the primary water's section, the mean over a pitch
    narrowest_m2: Floats  # and between the tubes' widest points
    wetted_m: Floats  # the perimeter of that section
    lane_m: Floats  # the width of the lanes between core, coils and wall, averaged by their area

    @property
    def heights_m(self) -> Floats:
        return np.diff(self.edges_m)

    @property
    def centres_m(self) -> Floats:
        return (self.edges_m[1:] + self.edges_m[:-1]) / 2


def cut(unit: Unit, count: int = COIL_LAYERS) -> Layers:
    """About `count` layers along the coils, and a few in each empty stretch."""
    ends_mm = {
        name: (round(bottom, 4), round(bottom + coil.height_mm, 4))
        for (name, coil), bottom in zip(unit.coils.items(), bottoms_mm(unit), strict=True)
    }
    edges_mm = _edges_mm(list(ends_mm.values()), unit.shell.length_mm, count)
    heights_mm = np.diff(edges_mm)
    spans = {name: slice(*np.searchsorted(edges_mm, ends).tolist()) for name, ends in ends_mm.items()}
    open_m2, narrowest_m2 = np.full((2, len(heights_mm)), unit.shell.section_m2)
    wetted_m = np.full(
        len(heights_mm), math.pi * (unit.shell.inner_diameter_mm + unit.shell.core_diameter_mm)
    )
    for name, coil in unit.coils.items():
        shadow_m2 = coil.ring_area_m2 / math.pi
        open_m2[spans[name]] -= shadow_m2 * math.pi / 4 * coil.tube_od_mm / coil.pitch_mm
        narrowest_m2[spans[name]] -= shadow_m2
        wetted_m[spans[name]] += 2 * math.pi * coil.coil_diameter_mm
    turns = {name: heights_mm[spans[name]] / coil.pitch_mm for name, coil in unit.coils.items()}
    present = [
        tuple(name for name, span in spans.items() if span.start <= layer < span.stop)
        for layer in range(len(heights_mm))
    ]
    lanes_m = {names: _lane_m(unit, [unit.coils[name] for name in names]) for names in set(present)}
    lane_m = [lanes_m[names] for names in present]
    return Layers(edges_mm / 1000, spans, turns, open_m2, narrowest_m2, wetted_m / 1000, np.array(lane_m))


def _lane_m(unit: Unit, coils: list[Coil]) -> float:
    faces_mm = [coil.coil_diameter_mm + side * coil.tube_od_mm for coil in coils for side in (-1, 1)]
    diameters_mm = sorted([unit.shell.core_diameter_mm, *faces_mm, unit.shell.inner_diameter_mm])
    lanes = [(outer**2 - inner**2, (outer - inner) / 2000) for inner, outer in batched(diameters_mm, 2)]
    return sum(area * width_m for area, width_m in lanes) / sum(area for area, _ in lanes)


def _edges_mm(coils: list[tuple[float, float]], length_mm: float, count: int) -> Floats:
    breaks = sorted({0.0, length_mm, *coils[0], *coils[1]})
    wound_mm = breaks[-2] - breaks[1]
    edges = [np.zeros(1)]
    for low, high in pairwise(breaks):
        # A short coil beside a long one still gets a quarter of the layers.
        sizes = [min(wound_mm, 4 * (top - bottom)) / count for bottom, top in coils if bottom <= low < top]
        pieces = math.ceil((high - low) / min(sizes) - 1e-6) if sizes else EMPTY_LAYERS
        edges.append(np.linspace(low, high, max(pieces, 1) + 1)[1:])
    return np.concatenate(edges)
