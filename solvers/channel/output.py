"""A solved channel's figures, and the flux round each of its surfaces."""

import numpy as np

from heatmain.design.channel.case import EXTRA_PIPE_NAMES
from heatmain.design.channel.result import ChannelResult
from heatmain.design.core.errors import SolveError
from heatmain.design.core.units import Floats, Indices
from heatmain.geometry import channel_names as names
from heatmain.geometry.tagged_mesh import SIMPSON, TaggedMesh, cross
from heatmain.solvers.channel.model import LEAST_FLOW_W_M, HeatFlows, pipe_losses, shared_edges
from heatmain.solvers.physics.radiation import Enclosure
from heatmain.solvers.problem import WORST_BALANCE, Problem, Snapshot, Solution

# By a word of the region's name.
REGION_NUMBERS = {
    "soil": 1,
    "concrete": 2,
    "insulation": 3,
    "screen": 4,
    "air": 5,
    "gap": 6,
    "wrap": 7,
    "between": 8,
    "frost": 9,
}


def region_numbers(mesh: TaggedMesh) -> dict[str, int]:
    """The number that marks each region in the field file."""
    return {
        region: REGION_NUMBERS[word]
        for region in mesh.regions
        for word in region.split("_")
        if word in REGION_NUMBERS
    }


def channel_result(problem: Problem, solution: Solution, cpu_s: float) -> ChannelResult:
    """Raises SolveError unless the pipes' loss equals what the soil and the tubes take, to WORST_BALANCE."""
    mesh, state = problem.mesh, solution.state
    flows = HeatFlows.of(mesh, state)
    largest = max(*map(abs, flows), LEAST_FLOW_W_M)
    balance = abs(flows.pipes - flows.soil - flows.collector) / largest
    if not balance <= WORST_BALANCE:
        raise SolveError(f"The heat flows are out of balance by {balance:.2%}.")
    losses = pipe_losses(mesh, state)
    extras = [name for name in losses if name in EXTRA_PIPE_NAMES]
    radiated = float(_facet_radiation(problem, state)[mesh.nodes_on(*losses)].sum())

    def mean_on(prefix: str) -> float | None:
        surfaces = [name for name in mesh.surfaces_like(prefix) if not name.endswith("steel")]
        return mesh.surface_mean(state.t_c, *surfaces) if surfaces else None

    return ChannelResult(
        status=solution.status,
        q_supply_w_m=flows.supply,
        q_return_w_m=losses.get("return", 0.0),
        q_pipes_w_m=flows.pipes,
        q_soil_w_m=flows.soil,
        q_collector_w_m=flows.collector,
        q_radiative_w_m=radiated,
        q_convective_w_m=flows.pipes - radiated,
        radiative_share=radiated / flows.pipes if abs(flows.pipes) > LEAST_FLOW_W_M else None,
        balance_error=balance,
        swing=solution.swing or 0.0,
        t_air_c=mesh.mean(state.t_c, *(name for name in mesh.regions if name.startswith("air"))),
        t_gap_c=mesh.mean(state.t_c, "gap") if "gap" in mesh.regions else None,
        t_casing_supply_c=mesh.surface_mean(state.t_c, "supply"),
        t_casing_return_c=mean_on("return"),
        t_screen_c=mean_on("screen"),
        t_collector_c=mean_on("tube"),
        t_wall_c=mesh.surface_mean(state.t_c, "wall"),
        t_wall_min_c=float(state.t_c[mesh.surfaces["wall"]].min()),
        t_soil_min_c=float(state.t_c[mesh.cells[mesh.regions["soil"]]].min()),
        air_speed_max_m_s=float(np.linalg.norm(state.velocity_m_s, axis=1).max()),
        unknowns=solution.unknowns,
        iterations=solution.iterations,
        cpu_s=cpu_s,
        q_extra_w_m=sum((losses[name] for name in extras), 0.0),
        q_extra_each_w_m=tuple(losses[name] for name in extras),
        t_casing_extra_each_c=tuple(mesh.surface_mean(state.t_c, name) for name in extras),
        t_inner_screen_c=mean_on("inner_screen"),
        t_between_screens_c=mesh.mean(state.t_c, "between") if "between" in mesh.regions else None,
        t_casing_supply_top_c=_at_top(mesh, state.t_c, "supply"),
        t_frost_c=mean_on("frost"),
        air_through_screen_m3_h_m=_air_through(mesh, state, "screen"),
        air_through_inner_screen_m3_h_m=_air_through(mesh, state, "inner_screen"),
    )


def _at_top(mesh: TaggedMesh, nodal: Floats, casing: str) -> float:
    nodes = mesh.nodes_on(casing)
    x, y = (mesh.points[nodes] - [mesh.surface_mean(axis, casing) for axis in mesh.points.T]).T
    return float(np.interp(np.pi / 2, np.arctan2(y, x), nodal[nodes], period=2 * np.pi))


def _air_through(mesh: TaggedMesh, state: Snapshot, part: str) -> float | None:
    """Half of all that crosses its face either way, in m³/h for each metre."""
    if names.edge(part) not in mesh.surfaces:
        return None
    behind = names.SPACE_BEHIND[part]
    inside = [name for name in mesh.regions if name.startswith(("air", "between")) and name != behind]
    edges = shared_edges(mesh, "+".join(inside), behind)
    along = mesh.points[edges[:, 1]] - mesh.points[edges[:, 0]]
    outward_m2_s = cross(state.velocity_m_s[edges], along[:, None]) @ SIMPSON
    return float(3600 * np.abs(outward_m2_s).sum() / 2)


def surface_rows(problem: Problem, state: Snapshot) -> list[dict[str, str | float]]:
    """A row for each facet that faces the air. Heat that leaves the solid counts as positive."""
    mesh, radiation = problem.mesh, _facet_radiation(problem, state)
    rows: list[dict[str, str | float]] = []
    facing_air = np.concatenate([mesh.rim(body)[:, 2] for body in problem.fluids])
    for surface, edges in mesh.surfaces.items():
        if edges[0, 2] not in facing_air:
            continue
        areas = mesh.node_areas(edges)
        lengths = areas.sum(axis=1)
        radiative = radiation[edges[:, 2]] / lengths
        convective = _facet_shares(mesh, surface, state.into_fluid_w) / lengths
        columns = {
            "position_m": (_openings_before(mesh, edges) + lengths).cumsum() - lengths / 2,
            "x_m": mesh.points[edges[:, 2], 0],
            "y_m": mesh.points[edges[:, 2], 1],
            "length_m": lengths,
            "temperature_c": np.average(state.t_c[edges], axis=1, weights=areas),
            "q_w_m2": radiative + convective,
            "q_radiative_w_m2": radiative,
            "q_convective_w_m2": convective,
        }
        facets = np.column_stack(list(columns.values())).tolist()
        rows += [{"surface": surface, **dict(zip(columns, facet, strict=True))} for facet in facets]
    return rows


def _openings_before(mesh: TaggedMesh, edges: Indices) -> Floats:
    """The straight way from the end of one facet to the start of the next."""
    return np.r_[0, np.linalg.norm(mesh.points[edges[1:, 0]] - mesh.points[edges[:-1, 1]], axis=1)]


def _facet_radiation(problem: Problem, state: Snapshot) -> Floats:
    """The net radiation that leaves each facet, held at its middle node."""
    heat = np.zeros(len(state.t_c))
    for enclosure in problem.couplings:
        assert isinstance(enclosure, Enclosure)
        heat[enclosure.edges[:, 2]] = enclosure.facet_heat_out(state.t_c)
    return heat


def _facet_shares(mesh: TaggedMesh, surface: str, nodal_heat: Floats) -> Floats:
    """A node's heat is shared among the facets that meet there."""
    edges = mesh.surfaces[surface]
    return (nodal_heat[edges] * mesh.node_areas(edges) / mesh.surface_areas(surface)[edges]).sum(axis=1)
