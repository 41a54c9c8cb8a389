"""The condition of the insulation that explains a measured loss."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats, Indices
from heatmain.design.layings.from_keys import has_own_return
from heatmain.design.layings.section import Section
from heatmain.design.layings.sections import Sections
from heatmain.design.network.condition import PLAUSIBLE_FACTORS
from heatmain.design.network.inventory import Inventory

_SAME_LOSS = 1e-4  # a measured loss this near an end of the span is explained by that end


@dataclass(frozen=True)
class ConditionFit:
    """Losses are those of the whole network, in GJ."""

    measured_gj: float
    sections: int  # the insulated ones with no stated condition
    least_gj: float  # with these sound
    most_gj: float  # with these at the worst plausible factor
    factor: float | None  # None if no plausible one gives the measured loss
    factor_per_percent: float | None = None  # how far an error of 1 % in the measured loss moves it


def fit_condition(
    inventory: Inventory,
    measured_gj: float,
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    *,
    supports: bool = False,
    coefficients: Coefficients = None,
) -> ConditionFit:
    """One condition factor, from 1 to 5, for all the insulated sections whose condition is not stated.

    The factor f multiplies the insulation's conductivity, and 1 to 5 is the span of Method 278. It solves

        sum of length x allowance for supports x loss(f) = measured_gj

    over the climate's season or year, by interpolation between seven values of f. A return with its
    own material or condition is left as it is stated.
    """
    from scipy.interpolate import PchipInterpolator  # slow to import

    require("measured_gj", measured_gj, 0, above=True)
    counted_m = inventory.length_m * inventory.allowance(supports)
    curve, is_unstated = (
        curve or climate.default_curve,
        np.array(["condition_factor" not in row for row in inventory.rows]),
    )
    is_open = is_unstated & [section.is_insulated for section in inventory.sections]
    # A return with columns of its own may not take the supply's condition, so its section is built anew.
    is_rebuilt = is_unstated & [has_own_return(keys) for keys in inventory.keys]
    scaled, rebuilt = np.flatnonzero(is_open & ~is_rebuilt), np.flatnonzero(is_rebuilt)
    assumed = np.array([section.condition_factor for section in inventory.sections])

    def loss_gj(indices: Indices, sections: Sequence[Section] = (), scale: Floats | float = 1.0) -> float:
        if not len(indices):
            return 0.0
        sections = sections or [inventory.sections[index] for index in indices]
        found = Sections(sections, coefficients, insulation_factor=scale).through(curve, climate, warn=False)
        return float(found.loss.gj @ counted_m[indices])

    def unstated_gj(factor: float) -> float:
        rows = (inventory.rows[index] for index in rebuilt)
        built = Inventory.of(rows, {**inventory.defaults, "condition_factor": factor})
        return loss_gj(scaled, scale=factor / assumed[scaled]) + loss_gj(rebuilt, built.sections)

    stated_gj, factors = loss_gj(np.flatnonzero(~(is_open | is_rebuilt))), np.geomspace(*PLAUSIBLE_FACTORS, 7)
    totals_gj = stated_gj + np.array([unstated_gj(factor) for factor in factors.tolist()])
    span = measured_gj, int(is_open.sum()), float(totals_gj[0]), float(totals_gj[-1])
    is_within = totals_gj[0] * (1 - _SAME_LOSS) <= measured_gj <= totals_gj[-1] * (1 + _SAME_LOSS)
    if not is_within or not (np.diff(totals_gj) > 0).all():
        return ConditionFit(*span, None)
    factor_at = PchipInterpolator(totals_gj, factors)
    factor = float(np.clip(factor_at(measured_gj), *PLAUSIBLE_FACTORS))
    return ConditionFit(*span, round(factor, 4), float(factor_at(measured_gj, 1)) * measured_gj / 100)
