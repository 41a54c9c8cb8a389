"""The coil exchanger's layered model set against FEM results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.coil.case import Unit
from heatmain.design.coil.layered.conductances import Model, Network, State
from heatmain.design.coil.layered.plume_film import MEANINGS, METHOD, PlumeFilm
from heatmain.design.coil.layered.static import settle
from heatmain.design.coil.rating import SMALL_SHARE, features, rate_by_paper
from heatmain.design.core.coefficients import Calibration, shipped
from heatmain.design.core.digest import digest
from heatmain.design.core.units import Floats
from heatmain.postprocess.calibration.calibrate import Method, Observation, Quantity, calibrate
from heatmain.postprocess.records import CaseRecord

DUTIES = {
    "q_heating_w": Quantity("Heating duty", "relative", target_worst=0.05),
    "q_hot_water_w": Quantity("Hot-water duty", "relative", target_worst=0.05),
    "q_tank_w": Quantity("Heat to the tank", "relative", target_worst=0.05),
}
# The duties alone can't tell a better film from warmer water round it.
TRANSFERS = {
    "k_heating_w_m2k": Quantity("Heating coil's k", "relative"),
    "k_hot_water_w_m2k": Quantity("Hot-water coil's k", "relative"),
}
QUANTITIES = DUTIES | TRANSFERS
DUTY_SCATTER, TRANSFER_SCATTER = 0.017, 0.15
LEAST_K_W_M2K = 1.0
PATCH_REACH = 0.35


def calibrate_coil(solved: Sequence[CaseRecord], provenance: Mapping[str, Any]) -> Calibration | None:
    records = [record for record in solved if _usable(record)]
    if not records:
        return None
    rows = [(index, seen) for index, record in enumerate(records) for seen in _observe(record)]
    units = [record.case for record in records]
    figures = _Figures(
        units, [index for index, _ in rows], [list(QUANTITIES).index(row.quantity) for _, row in rows]
    )
    method = Method(
        METHOD, MEANINGS, shipped("coil").values, QUANTITIES, figures.predict, exact=figures.exact
    )
    left_out = len(solved) - len(records)
    note = f"Left out: {left_out} with no buoyancy, a bracketing closure or an idle coil."
    notes = [note] if left_out else []
    return calibrate(method, [row for _, row in rows], list(map(features, units)), provenance, notes)


def _usable(record: CaseRecord) -> bool:
    is_real_water = record.case.fluid.expansion_per_k != 0 and record.case.numerics.closure == "standard"
    return is_real_water and min(getattr(record.result, name) for name in TRANSFERS) > LEAST_K_W_M2K


@dataclass(frozen=True)
class _Shape:
    sizes: list[Any]


def _observe(record: CaseRecord) -> Iterator[Observation]:
    unit, paper = record.case, rate_by_paper(record.case)
    sizes = [unit.shell.inner_diameter_mm, *(coil.tube_od_mm for coil in unit.coils.values())]
    total_w = sum(abs(getattr(record.result, name)) for name in DUTIES)
    for name in QUANTITIES:
        if name != "q_tank_w" or unit.tank:
            fem, by_paper = getattr(record.result, name), getattr(paper, name)
            size = max(abs(fem), SMALL_SHARE * total_w) if name in DUTIES else fem
            scatter = size * (DUTY_SCATTER if name in DUTIES else TRANSFER_SCATTER)
            yield Observation(
                record.id, digest(_Shape(sizes)), unit.arrangement, name, fem, by_paper, scatter, size
            )


class _Patch(NamedTuple):
    """The figures near some coefficients, as parabolas in their logarithms."""

    logs: Floats
    figures: Floats
    slopes: Floats
    bends: Floats


@dataclass
class _Figures:
    units: Sequence[Unit]
    unit_of: list[int]
    quantity_of: list[int]
    _states: dict[int, State] = field(default_factory=dict)  # each unit's last solution starts its next
    _patches: list[_Patch] = field(default_factory=list)

    def predict(self, coefficients: Mapping[str, Any]) -> Floats:
        """The folds' thousands of trials lie close together, so a few parabolas stand in for the model."""
        logs = np.log([coefficients[name] for name in MEANINGS])
        near = (patch for patch in self._patches if np.abs(logs - patch.logs).max() <= PATCH_REACH)
        patch = next(near, None) or self._new_patch(logs)
        move = logs - patch.logs
        return patch.figures + move @ patch.slopes + move**2 @ patch.bends / 2

    def exact(self, coefficients: Mapping[str, float]) -> Floats:
        return self._figures(np.log([coefficients[name] for name in MEANINGS]))

    def _new_patch(self, logs: Floats) -> _Patch:
        here, step = self._figures(logs), PATCH_REACH / 2
        above, below = (
            np.array([self._figures(logs + move) for move in sign * step * np.eye(len(logs))])
            for sign in (1, -1)
        )
        self._patches.append(
            _Patch(logs, here, (above - below) / (2 * step), (above + below - 2 * here) / step**2)
        )
        return self._patches[-1]

    def _figures(self, logs: Floats) -> Floats:
        model, table = Model(PlumeFilm(**dict(zip(MEANINGS, np.exp(logs), strict=True)))), []
        for index, unit in enumerate(self.units):
            steady = settle(Network(unit, model), self._states.get(index), tolerance_k=1e-3)
            self._states[index] = steady.state
            transfers = [steady.turns(name).k_w_m2k(coil.ring_area_m2) for name, coil in unit.coils.items()]
            table.append([*steady.duties_w, *transfers])
        return np.array(table)[self.unit_of, self.quantity_of]
