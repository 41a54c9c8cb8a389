"""A solved resistance network written out link by link, so that each line can be checked by hand."""

from collections import defaultdict
from typing import Any

from heatmain.design.channel.case import Channel
from heatmain.design.channel.resistances.balance import solve
from heatmain.design.channel.resistances.batch import by_kind
from heatmain.design.core.coefficients import Calibration
from heatmain.design.core.errors import SolveError


def link_rows(case: Channel, calibration: Calibration) -> list[dict[str, Any]]:
    """From the warmest node to the coldest. Radiation has rows of its own."""
    ((_, channels),) = by_kind([case])
    state = solve(channels, calibration)
    if not state.settled.all():
        raise SolveError("The resistance network has no solution; `heatmain estimate` says why.")
    t_c = {node: float(column[0]) for node, column in state.t.items()}
    radiant_w_mk: dict[frozenset[str], float] = defaultdict(float)
    for one, other, conductance in state.circuit.radiant:
        radiant_w_mk[frozenset((one, other))] += float(conductance[0])
    nodes, rows = sorted(t_c, key=lambda node: -t_c[node]), []
    for index, warm in enumerate(nodes):
        for cold in nodes[index + 1 :]:
            whole_w_mk = float(state.circuit.links[warm].get(cold, [0.0])[0])
            radiation_w_mk = radiant_w_mk[frozenset((warm, cold))]
            rows += [
                {"from": warm, "to": cold, "radiation": radiant, "from_c": t_c[warm], "to_c": t_c[cold]}
                | {"g_w_mk": part_w_mk, "q_w_m": part_w_mk * (t_c[warm] - t_c[cold])}
                for radiant, part_w_mk in ((False, whole_w_mk - radiation_w_mk), (True, radiation_w_mk))
                if part_w_mk > 1e-9 * whole_w_mk
            ]
    return rows
