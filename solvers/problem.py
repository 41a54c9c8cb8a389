"""What the solver is asked: regions, boundaries and couplings on a mesh, in SI units and °C.

Fields are arrays with a value for each node of the whole mesh, the same on every rank.
Gravity pulls toward lower values of the last coordinate.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol

import numpy as np

from heatmain.design.core.units import Floats
from heatmain.geometry.tagged_mesh import TaggedMesh
from heatmain.solvers.physics.roof_layer import RoofLayer

WORST_BALANCE = 1e-3  # a solution whose heat flows add up worse is refused


class FluidProperties(NamedTuple):
    conductivity_w_mk: Floats | float  # these two may differ from cell to cell
    viscosity_m2_s: Floats | float
    heat_capacity_j_m3k: float
    reference_c: float
    # The upward acceleration is a polynomial in T - reference, from the first power to the third.
    buoyancy_m_s2: tuple[float, float, float]


# From the temperature of each of a region's cells, and their mean.
type Fluid = Callable[[Floats, float], FluidProperties]


def constant_fluid(properties: FluidProperties) -> Fluid:
    return lambda _cell_c, _mean_c: properties


class Linearised(NamedTuple):
    """A coupling's derivative, roughly, to guide the iteration: diag(local) - outer(spread, collect)."""

    local: Floats
    spread: Floats
    collect: Floats


class Coupling(Protocol):
    """Heat that leaves the mesh through its nodes, such as by radiation or into a tube's water."""

    def heat_out(self, t_c: Floats) -> Floats: ...

    def linearised(self, t_c: Floats) -> Linearised: ...


@dataclass(frozen=True)
class Turbulence:
    """nu_t = c U y (1 - exp(-U y / (A nu)))², with y the wall distance and U² = |u|² + gust².

    A = damping (1 + sqrt(transition / Gr)), so walls too low to be turbulent stay laminar.
    Gr and the speed of free fall, of which the gust is a share, go by the region's height.
    """

    coefficient: float = 0.03874  # c, from Chen and Xu (1998)
    damping: float = 23.0
    transition_grashof: float = 4e9
    gust_share: float = 0.05
    prandtl: float = 0.9
    tallest_eddy_m: float = np.inf  # limits that height


LAMINAR = Turbulence(coefficient=0.0)
CLOSURES = {
    "standard": Turbulence(),
    "less_mixing": Turbulence(damping=60.0),
    "more_mixing": Turbulence(damping=1e-3),
}


class Fields(NamedTuple):
    t_c: Floats
    velocity_m_s: Floats

    @classmethod
    def at_rest(cls, mesh: TaggedMesh, t_c: float) -> "Fields":
        return cls(np.full(len(mesh.points), t_c, float), np.zeros(mesh.points.shape))


class Snapshot(NamedTuple):
    """Heat is per metre of depth in a plane problem. It comes from residuals, so it balances."""

    t_c: Floats
    velocity_m_s: Floats
    supplied_w: Floats  # into the mesh, at nodes of fixed temperature
    into_fluid_w: Floats  # from the walls, by conduction and convection

    @property
    def fields(self) -> Fields:
        return Fields(self.t_c, self.velocity_m_s)

    def supplied_through(self, mesh: TaggedMesh, *surfaces: str) -> float:
        return float(self.supplied_w[mesh.nodes_on(*surfaces)].sum())


@dataclass(frozen=True)
class Target:
    """The common temperature of these surfaces is an unknown, to be found so that `miss` is 0."""

    surfaces: Sequence[str]
    miss: Callable[[Snapshot], float]  # relative
    limits_c: tuple[float, float]
    description: str


@dataclass(frozen=True)
class Problem:
    """Surfaces with nothing set are adiabatic, and the fluid sticks to them."""

    mesh: TaggedMesh
    solids_w_mk: Mapping[str, float] = field(default_factory=dict)
    fluids: Mapping[str, Fluid] = field(default_factory=dict)  # each one connected, as `a` or `a+b`
    temperatures_c: Mapping[str, Floats | float] = field(default_factory=dict)  # by surface
    velocities_m_s: Mapping[str, Floats] = field(default_factory=dict)  # by surface or region
    slip: Mapping[str, int] = field(default_factory=dict)  # surface: the axis along its normal
    couplings: Sequence[Coupling] = ()
    target: Target | None = None
    roof_layers: Sequence[RoofLayer] = ()
    turbulence: Turbulence = Turbulence()
    # Times speed of fall and height; it should come to about a twentieth of that speed times a cell's length.
    # Less lets noise grow in narrow gaps, and much more stiffens the flow.
    grad_div: float = 0.003
    drift: float = 0.002  # how far the two halves of a time average may differ
    axisymmetric: bool = False  # about x = 0
    heat_source_w_m3: Floats | None = None  # in the fluids
    body_force_m_s2: Floats | None = None


@dataclass(frozen=True)
class Solution:
    state: Snapshot
    swing: (
        float | None
    )  # of an average: half the chief heat flow's range, over the largest flow. None if steady
    unknowns: int
    iterations: int

    @property
    def status(self) -> Literal["converged", "averaged"]:
        return "converged" if self.swing is None else "averaged"
