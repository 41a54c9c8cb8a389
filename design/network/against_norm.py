"""Each section's loss beside what the norm of its year allows, under the same water and weather."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from heatmain.design.climate.season import Season
from heatmain.design.core.energy import Energy
from heatmain.design.core.units import Indices
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.norms import Norm, norm_for


def against_norm(
    inventory: Inventory, found: Season, alike: Indices, norms: Sequence[Norm], supports: bool
) -> dict[str, Any]:
    """Columns for all the sections, whose indices in `found` are `alike`. NaN where no norm applies.

    Each pipe is read from the norm at its water's mean excess over its surroundings while it runs.
    """
    climate = found.climate
    running = found.in_service
    # The hours of two kinds of pipe: those that run whenever the network does, and those that only heat.
    hours = np.column_stack([climate.hours * running, climate.heating_hours])
    total_h = hours.sum(axis=0)
    shares = hours / np.maximum(total_h, 1e-9)
    soil_c, outdoor_c = found.summed("t_soil_c", shares), climate.outdoor_c @ shares
    pair_c = [np.nan_to_num(water_c) @ shares for water_c in (found.water.supply_c, found.water.return_c)]

    pipes, documents = defaultdict(list), []
    chosen: dict[Any, Any] = {}
    for index, (row, section) in enumerate(zip(inventory.rows, inventory.sections, strict=True)):
        key = section.laying, row.get("year")
        if key not in chosen:
            chosen[key] = norm_for(norms, *key)
        norm = chosen[key]
        documents.append(norm and norm.document)
        if norm:
            around_c: Any = {"air": outdoor_c, "indoor": [section.indoor_c] * 2}.get(
                section.laying, soil_c[alike[index]]
            )
            for number, pipe in enumerate(section.pipes):
                in_pair = number < section.pair
                kind = int(in_pair and section.heating_only)
                excess_k = (pair_c[number][kind] if in_pair else pipe.water_c) - around_c[kind]
                pipes[key].append((index, pipe.steel_od_mm, excess_k, total_h[kind]))

    norm_wh_m = np.where([document is None for document in documents], np.nan, 0.0)
    for (laying, year), rows in pipes.items():
        indices, steel_od_mm, excesses_k, runs_h = np.array(rows).T
        np.add.at(
            norm_wh_m,
            indices.astype(int),
            chosen[laying, year].loss_w_m(laying, steel_od_mm, excesses_k) * runs_h,
        )
    allowance, own_wh_m = inventory.allowance(supports), 1e6 * found.loss.mwh[alike]
    return {
        "q_mean_w_m": allowance * own_wh_m / total_h[0],
        "norm_w_m": allowance * norm_wh_m / total_h[0],
        "norm_gj": Energy(allowance * inventory.length_m * norm_wh_m / 1e6).gj,
        "over_norm": own_wh_m / np.where(norm_wh_m > 0, norm_wh_m, np.nan),
        "norm_document": [
            None if math.isnan(wh_m) else name
            for name, wh_m in zip(documents, norm_wh_m.tolist(), strict=True)
        ],
    }
