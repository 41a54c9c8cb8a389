"""A problem made discrete: its state, its residual and its Jacobian, over the free unknowns."""

from typing import Any

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.solvers.backend import WORLD, dolfinx, ufl
from heatmain.solvers.numerics.constraints import constrain
from heatmain.solvers.numerics.linear import Factors, sparse_lu
from heatmain.solvers.numerics.space import Space
from heatmain.solvers.numerics.term import Term
from heatmain.solvers.physics.equations import CellData, Equations
from heatmain.solvers.physics.materials import BodyState, Materials, Regime
from heatmain.solvers.physics.stored_heat import StoredHeatRelease
from heatmain.solvers.problem import Coupling, Fields, Problem, Snapshot

LEAST_SPAN_K = 1e-3
SPEED_SHARE = 0.2  # of free fall, which is about what buoyant flows reach


class System:
    def __init__(self, problem: Problem, start: Fields) -> None:
        self.problem = problem
        self._space = space = Space(problem.mesh)
        self._materials = Materials(problem)
        self._state, self._earlier, self._scratch = (space.state_function() for _ in range(3))
        self._linear_t = space.nodal_function(start.t_c)
        self._cell_data = space.cell_function(len(CellData._fields))
        self._terms = self._compile()
        self._couplings: list[Coupling] = []
        self._bodies: list[BodyState] = []

        fixed, values = constrain(problem)
        table = np.column_stack([start.velocity_m_s, np.zeros(space.nodes), start.t_c])
        self._state.x.array[:] = space.pick(np.where(fixed, values, table))
        self._free = np.flatnonzero(~space.pick(fixed)[: space.owned])
        self._node, self._component = space.node[self._free], space.component[self._free]
        self._thermal = np.flatnonzero(self._component == space.temperature)  # among the free unknowns
        self._thermal_nodes = self._node[self._thermal]
        self.unknowns: int = WORLD.allreduce(len(self._free))
        self.factors = Factors(sparse_lu(space, self._number_free_unknowns(), self._terms))

    @property
    def state(self) -> Floats:
        return self._state.x.array[self._free]

    @state.setter
    def state(self, values: Floats) -> None:
        self._assign(self._state, values)

    def warm_up(self, nodes: Indices, by_k: float) -> None:
        """Change a prescribed temperature."""
        space = self._space
        self._state.x.array[np.isin(space.node, nodes) & (space.component == space.temperature)] += by_k

    def t_c(self) -> Floats:
        return self._space.gather_temperature(self._state.x.array)

    def fields(self) -> Fields:
        table = self._space.gather(self._state.x.array)
        return Fields(table[:, -1], table[:, :-2])

    def begin_step(self, regime: Regime) -> None:
        """Take the properties, and the start of the time derivative, from the present state."""
        t_c = self.t_c()
        self._earlier.x.array[:] = self._state.x.array
        self._space.set_nodes(self._linear_t, self.problem.mesh.linear_part(t_c))
        self._bodies = self._materials.at(t_c)
        self._space.set_cells(self._cell_data, self._materials.cell_table(t_c, self._bodies, regime))
        for term in self._terms:
            term.read_coefficients()
        self._couplings = [*self.problem.couplings]
        if np.isfinite(regime.step_s):
            self._couplings += [
                StoredHeatRelease(body.node_volumes * fluid.heat_capacity_j_m3k / regime.step_s, t_c)
                for body, fluid, _ in self._bodies
            ]

    @property
    def time_scale_s(self) -> float:
        """The time of free fall through the fastest body of fluid."""
        fastest = max(self._bodies, key=lambda state: state.speed_m_s)
        return fastest.body.length_m / fastest.speed_m_s

    def weights(self) -> Floats:
        """Turn a change of state into a vector whose length is its relative r.m.s. size in the fluid."""
        t_c = self.t_c()
        nodes = [state.body.nodes for state in self._bodies] or [np.arange(len(t_c))]
        span_k = max(LEAST_SPAN_K, *(np.ptp(t_c[part]) for part in nodes))
        speed = SPEED_SHARE * max((state.speed_m_s for state in self._bodies), default=1.0)
        table = np.zeros((len(t_c), self._space.temperature + 1))
        table[np.concatenate(nodes)] = [*[1 / speed] * self._space.pressure, 0.0, 1 / span_k]
        return table[self._node, self._component] / np.sqrt(np.count_nonzero(table))

    def residual(self) -> Floats:
        residual = self._assemble(self._terms)[self._free]
        residual[self._thermal] += self._coupled_heat()[self._thermal_nodes]
        return residual

    def factorise(self) -> bool:
        t_c = self.t_c()
        nodal = np.array([coupling.linearised(t_c) for coupling in self._couplings]).reshape(-1, 3, len(t_c))
        local, spread, collect = self._on_unknowns(nodal).swapaxes(0, 1)
        spreading = nodal[:, 1].any(axis=1)
        return self.factors.refresh(local.sum(axis=0), spread[spreading], collect[spreading])

    def snapshot(self) -> Snapshot:
        solid, fluid = (
            self._space.gather_temperature(
                self._assemble([term for term in self._terms if term.is_solid == wanted])
            )
            for wanted in (True, False)
        )
        fields = self.fields()
        return Snapshot(fields.t_c, fields.velocity_m_s, solid + fluid + self._coupled_heat(), fluid)

    def _coupled_heat(self) -> Floats:
        t_c = self.t_c()
        return sum((coupling.heat_out(t_c) for coupling in self._couplings), np.zeros(len(t_c)))

    def _on_unknowns(self, nodal: Floats) -> Floats:
        values = np.zeros((*nodal.shape[:-1], len(self._free)))
        values[..., self._thermal] = nodal[..., self._thermal_nodes]
        return values

    def _assign(self, function: Any, values: Floats) -> None:
        function.x.array[self._free] = values
        function.x.scatter_forward()

    def _assemble(self, terms: list[Term]) -> Floats:
        vector = self._scratch.x
        vector.array[:] = 0
        for term in terms:
            term.add_residual(vector.array)
        vector.scatter_reverse(dolfinx.la.InsertMode.add)
        return vector.array

    def _number_free_unknowns(self) -> Indices:
        self._scratch.x.array[:] = -1
        self._assign(
            self._scratch, (WORLD.exscan(len(self._free)) or 0) + np.arange(len(self._free), dtype=float)
        )
        return self._scratch.x.array.astype(np.int64)

    def _compile(self) -> list[Term]:
        problem, space, turbulence = self.problem, self._space, self.problem.turbulence
        sources = {"heat_source": problem.heat_source_w_m3, "body_force": problem.body_force_m_s2}
        equations = Equations(
            self._state,
            self._earlier,
            self._linear_t,
            CellData(*ufl.split(self._cell_data)),
            space.nodal_function(self._materials.wall_distance_m),
            dolfinx.fem.Constant(space.domain, float(turbulence.coefficient)),
            dolfinx.fem.Constant(space.domain, float(turbulence.prandtl)),
            problem.axisymmetric,
            **{name: space.nodal_function(field) for name, field in sources.items() if field is not None},
        )

        terms = []
        for weak_form, regions in ((equations.solid, problem.solids_w_mk), (equations.fluid, problem.fluids)):
            if regions:
                cells = space.local_cells(np.concatenate([problem.mesh.rows(name) for name in regions]))
                residual = weak_form(space.measure(cells, degree=5 if problem.axisymmetric else 4))
                terms.append(Term(residual, self._state, cells, is_solid=regions is problem.solids_w_mk))
        return terms
