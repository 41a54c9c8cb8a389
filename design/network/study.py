"""A small study that spans an inventory's channels, for the FEM to calibrate the 1-D method on."""

import math
from typing import Any

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.channel.from_keys import Keys, channel_of, study_keys
from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.core.units import Floats
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.measure_columns import Measures

MOST_CHANNELS = 10
_BARE_CONDUCTANCE_W_MK = 100.0  # indices bare steel on the scale of insulated pipes
_LONGEST_NAME = 40


def spanning_study(
    inventory: Inventory,
    curve: Curve | None = None,
    measures: Measures | None = None,
    most: int = MOST_CHANNELS,
) -> dict[str, Any]:
    """The content of a study file. Each chosen channel is solved in the ways that `survey` estimates it:

    bare at the curve's design point and at the season's edge, with the screen, and with the collector.
    """
    curve, measures = curve or Curve(), measures or Measures()
    lengths_m: dict[Keys, float] = {}
    first: dict[Keys, int] = {}
    for index, (keys, section) in enumerate(zip(inventory.keys, inventory.sections, strict=True)):
        if section.channel:
            first.setdefault(keys, index)
            lengths_m[keys] = lengths_m.get(keys, 0.0) + inventory.length_m[index]
    if not first:
        raise InputError(
            "No section lies in a channel.", key="--study", mend="Other layings need no calibration."
        )
    indices = list(first.values())
    features = np.array([_features(channel_of(inventory.keys[index])) for index in indices])
    variants = {}
    for turn, chosen in enumerate(spread(features, np.array(list(lengths_m.values())), most)):
        index = indices[chosen]
        keys, name = inventory.keys[index], f"{index + 1} {inventory.names[index][:_LONGEST_NAME]}"
        variants[f"{name}, bare"] = study_keys(keys) | {"sweep": {"water.point": ["design", "season_edge"]}}
        # Turns share out the loads and the tubes' temperatures that a season passes through.
        point = ("water.point", ("design", "season_edge")[turn % 2])
        tubes_c = measures.coldest_c if turn % 3 == 0 else max(measures.coldest_c, (2.0, -5.0)[turn % 3 - 1])
        for measure, added in (
            ("screen", (*measures.screen_keys, point)),
            ("collector", (*measures.collector_keys, ("collector.temperature_c", tubes_c))),
        ):
            if _fits(keys + added):
                variants[f"{name}, {measure}"] = study_keys(keys + added)
    water = {"curve": f"{curve.supply_c:g}/{curve.return_c:g}", "design_outdoor_c": curve.design_outdoor_c}
    floor = {} if curve.floor_c is None else {"floor_c": curve.floor_c}
    return {"format": 1, "channel": {"base": {"water": water | floor}, "variants": variants}}


def spread(features: Floats, weights: Floats, most: int) -> list[int]:
    """The weightiest row, then each time the row that widens the spans most, or else is least alike."""
    spans = np.ptp(features, axis=0)
    scaled = features[:, spans > 0] / spans[spans > 0]
    chosen = [int(np.argmax(weights))]
    distance = np.linalg.norm(scaled - scaled[chosen[0]], axis=1)
    while len(chosen) < most and distance.max() > 0:
        beyond = np.maximum(
            np.maximum(scaled - scaled[chosen].max(axis=0), scaled[chosen].min(axis=0) - scaled), 0
        )
        widening = beyond.sum(axis=1)
        chosen.append(int(np.argmax(widening if widening.max() > 0 else distance)))
        distance = np.minimum(distance, np.linalg.norm(scaled - scaled[chosen[-1]], axis=1))
    return chosen


def _features(case: Channel) -> tuple[float, ...]:
    supply, duct = case.all_pipes[0], case.duct
    conductance_w_mk = 1 / max(supply.resistance_mk_w(), 1 / _BARE_CONDUCTANCE_W_MK)
    sizes = supply.steel_od_mm, supply.outer_od_mm, duct.width_mm, duct.height_mm, duct.axis_depth_m
    return (
        *map(math.log, (*sizes, conductance_w_mk, supply.conductivity.at(supply.water_c))),
        duct.height_mm - supply.outer_od_mm,
        case.soil.conductivity_w_mk,
        case.soil.temperature_c,
        len(case.all_pipes),
    )


def _fits(keys: Keys) -> bool:
    try:
        channel_of(keys)
    except InputError:
        return False
    return True
