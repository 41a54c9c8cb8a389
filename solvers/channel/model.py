"""The channel as a problem for the solver."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from heatmain.design.channel.case import EXTRA_PIPE_NAMES, FROST_EMISSIVITY, Air, Channel, Collector
from heatmain.design.channel.layout import Layout, lay_out
from heatmain.design.core import air
from heatmain.design.core.shapes import Box, Circle
from heatmain.design.core.units import GRAVITY_M_S2, Floats, Indices
from heatmain.geometry import channel_names as names
from heatmain.geometry.outline import TOP_SIDE
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.physics.radiation import Enclosure, facet_view_factors
from heatmain.solvers.physics.roof_layer import RoofLayer
from heatmain.solvers.problem import CLOSURES, FluidProperties, Problem, Snapshot, Target

DEEPEST_ROOF_LAYER_M, LEAST_ROOF_LAYER_ASPECT, TUBE_REACH_IN_DEPTHS = 0.08, 6, 3
TUBE_LIMITS_C = (-100.0, 250.0)
LEAST_FLOW_W_M = 0.01  # errors are taken relative to this where less heat flows


class HeatFlows(NamedTuple):
    """In W/m: out of the pipes, and into the collector and the soil."""

    pipes: float
    collector: float
    soil: float
    supply: float

    @classmethod
    def of(cls, mesh: TaggedMesh, state: Snapshot) -> "HeatFlows":
        each = pipe_losses(mesh, state)
        return cls(
            pipes=sum(each.values()),
            collector=0.0 - state.supplied_through(mesh, *mesh.surfaces_like("tube")),
            soil=-state.supplied_through(mesh, "far"),
            supply=each["supply"],
        )


def pipe_losses(mesh: TaggedMesh, state: Snapshot) -> dict[str, float]:
    """In W/m, by the pipe's name."""
    pipes = [name for name in ("supply", "return", *EXTRA_PIPE_NAMES) if name in mesh.surfaces]
    return {name: state.supplied_through(mesh, _steel_surface(mesh, name)) for name in pipes}


def _steel_surface(mesh: TaggedMesh, pipe: str) -> str:
    return names.steel(pipe) if names.steel(pipe) in mesh.surfaces else pipe


def air_regions(mesh: TaggedMesh) -> list[str]:
    """The connected bodies of air. Those that openings join are named together, as in `gap+air`."""
    bodies: list[list[str]] = []
    for space in (name for name in mesh.regions if name.startswith(("air", "gap", "between"))):
        touching = [body for body in bodies if len(shared_edges(mesh, "+".join(body), space))]
        bodies = [body for body in bodies if body not in touching] + [[*chain(*touching), space]]
    return ["+".join(body) for body in bodies]


def shared_edges(mesh: TaggedMesh, region: str, other: str) -> Indices:
    """Each with `region` on its left."""
    rim = mesh.rim(region)
    return rim[np.isin(rim[:, 2], mesh.rim(other)[:, 2])]


def channel_view_factors(mesh: TaggedMesh) -> dict[str, Floats]:
    return {region: facet_view_factors(mesh, region) for region in air_regions(mesh)}


def channel_problem(
    case: Channel, mesh: TaggedMesh, view_factors: Mapping[str, Floats], bare_loss_w_m: float | None = None
) -> Problem:
    """Steel, tubes and the soil's edges held at their temperatures, with an enclosure for each air space.

    docs/physics.md has the equations. A collector with a target needs the unscreened channel's loss, in W/m.
    """
    temperatures = {"far": case.soil.temperature_c}
    temperatures |= {_steel_surface(mesh, pipe.name): pipe.water_c for pipe in case.all_pipes}
    target = None
    if collector := case.collector:
        tube_c = collector.temperature_c
        if tube_c is None:
            assert bare_loss_w_m is not None, (
                "this collector's target is set by the unscreened channel's loss"
            )
            tube_c, target = case.soil.temperature_c, _target(collector, mesh, bare_loss_w_m)
        temperatures |= dict.fromkeys(mesh.surfaces_like("tube"), tube_c)
    emissivities = _emissivities(case, mesh)
    return Problem(
        mesh,
        solids_w_mk={name: value for name, value in _conductivities(case).items() if name in mesh.regions},
        fluids=dict.fromkeys(air_regions(mesh), partial(air_properties, case.air)),
        temperatures_c=temperatures,
        couplings=[
            Enclosure.of(mesh, region, emissivities, view_factors[region]) for region in air_regions(mesh)
        ],
        target=target,
        roof_layers=list(_roof_layers(lay_out(case), mesh)),
        turbulence=CLOSURES[case.numerics.closure],
    )


def _target(collector: Collector, mesh: TaggedMesh, bare_loss_w_m: float) -> Target:
    def miss(state: Snapshot) -> float:
        flows = HeatFlows.of(mesh, state)
        found = flows.pipes if collector.uptake_share is None else flows.collector
        return (found - share * bare_loss_w_m) / max(abs(bare_loss_w_m), LEAST_FLOW_W_M)

    share = 1.0 if collector.uptake_share is None else collector.uptake_share
    goal = (
        "the unscreened channel's loss"
        if collector.neutral
        else f"an uptake of {share:g} of the unscreened loss"
    )
    return Target(mesh.surfaces_like("tube"), miss, TUBE_LIMITS_C, f"{goal} with these tubes")


def _roof_layers(layout: Layout, mesh: TaggedMesh) -> Iterator[RoofLayer]:
    """The shallow air over each flat screen. Near tubes and openings all of the flow is solved."""
    walls = names.air_walls(layout)
    open_tops = {
        wall: sheet.open_shares[TOP_SIDE] for sheet in layout.sheets for wall in (sheet.face, sheet.back)
    }
    for region, roof, (screen, *tubes) in names.air_spaces(layout):
        if not isinstance(screen, Box) or not isinstance(roof, Box):
            continue
        floor_m = screen.y + screen.half_height
        depth_m = roof.y + roof.half_height - floor_m
        if depth_m > min(DEEPEST_ROOF_LAYER_M, 2 * screen.half_width / LEAST_ROOF_LAYER_ASPECT):
            continue
        rows = mesh.regions[region]
        centres = mesh.cell_means(mesh.points)[rows]
        inside = (centres[:, 1] > floor_m) & (np.abs(centres[:, 0] - screen.x) < screen.half_width)
        for tube in tubes:
            assert isinstance(tube, Circle)
            if tube.y + tube.radius > floor_m:
                inside &= np.abs(centres[:, 0] - tube.x) > TUBE_REACH_IN_DEPTHS * depth_m
        for wall in screen, roof:
            if share := open_tops.get(wall):
                inside &= np.abs(centres[:, 0] - wall.x) > share * wall.half_width + depth_m
        if inside.any():
            yield RoofLayer.between(mesh, walls[screen], walls[roof], rows[inside])


def _conductivities(case: Channel) -> dict[str, float]:
    values = {"soil": case.soil.conductivity_w_mk, "concrete": case.duct.conductivity_w_mk}
    for pipe in case.all_pipes:
        values[names.insulation(pipe.name)] = pipe.conductivity.at(pipe.water_c)
        if pipe.wrap:
            values[names.wrap(pipe.name)] = pipe.wrap.conductivity_w_mk
    if case.collector and case.collector.frost_conductivity_w_mk:
        values["frost"] = case.collector.frost_conductivity_w_mk
    screens = {"screen": case.screen, "inner_screen": case.inner_screen}
    return values | {region: screen.conductivity_w_mk for region, screen in screens.items() if screen}


def _emissivities(case: Channel, mesh: TaggedMesh) -> dict[str, float]:
    values = {"wall": case.duct.emissivity} | {pipe.name: pipe.emissivity for pipe in case.all_pipes}
    for part, prefix in (
        (case.screen, "screen"),
        (case.inner_screen, "inner_screen"),
        (case.collector, "tube"),
    ):
        if part:
            values |= dict.fromkeys(mesh.surfaces_like(prefix), part.emissivity)
    return values | dict.fromkeys(mesh.surfaces_like("frost"), FROST_EMISSIVITY)


def air_properties(fixed: Air, cell_c: Floats, mean_c: float) -> FluidProperties:
    """Density and expansion are those at the region's mean temperature, as Boussinesq's model needs."""
    mean = np.array(mean_c)
    density = float(air.density_kg_m3(mean))
    conductivity = fixed.conductivity_w_mk or air.conductivity_w_mk(cell_c)
    viscosity = fixed.viscosity_m2_s or air.viscosity_pa_s(cell_c) / density
    heat_capacity = density * air.HEAT_CAPACITY_J_KGK
    if fixed.prandtl:
        mean_w_mk = fixed.conductivity_w_mk or air.conductivity_w_mk(mean)
        heat_capacity = fixed.prandtl * float(
            mean_w_mk / (fixed.viscosity_m2_s or air.viscosity_pa_s(mean) / density)
        )
    expansion = float(air.expansion_per_k(mean)) if fixed.expansion_per_k is None else fixed.expansion_per_k
    return FluidProperties(
        conductivity, viscosity, heat_capacity, mean_c, (GRAVITY_M_S2 * expansion, 0.0, 0.0)
    )
