"""The condition of the insulation that explains a measured loss."""

from dataclasses import dataclass

import numpy as np

from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.require import require
from heatmain.design.core.units import Indices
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

    over the climate's season or year, by interpolation between seven values of f.
    """
    from scipy.interpolate import PchipInterpolator  # slow to import

    require("measured_gj", measured_gj, 0, above=True)
    counted_m = inventory.length_m * inventory.allowance(supports)
    curve, each = curve or climate.default_curve, zip(inventory.rows, inventory.sections, strict=True)
    is_open = np.array(["condition_factor" not in row and section.is_insulated for row, section in each])
    assumed = np.array([section.condition_factor for section in inventory.sections])

    def loss_gj(indices: Indices, factor: float | None = None) -> float:
        if not len(indices):
            return 0.0
        scale = 1.0 if factor is None else factor / assumed[indices]
        sections = Sections(
            [inventory.sections[index] for index in indices], coefficients, insulation_factor=scale
        )
        return float(sections.through(curve, climate, warn=False).loss.gj @ counted_m[indices])

    unstated, stated_gj = np.flatnonzero(is_open), loss_gj(np.flatnonzero(~is_open))
    factors = np.geomspace(*PLAUSIBLE_FACTORS, 7)
    totals_gj = stated_gj + np.array([loss_gj(unstated, factor) for factor in factors])
    span = measured_gj, len(unstated), float(totals_gj[0]), float(totals_gj[-1])
    is_within = totals_gj[0] * (1 - _SAME_LOSS) <= measured_gj <= totals_gj[-1] * (1 + _SAME_LOSS)
    if not is_within or not (np.diff(totals_gj) > 0).all():
        return ConditionFit(*span, None)
    factor_at = PchipInterpolator(totals_gj, factors)
    factor = float(np.clip(factor_at(measured_gj), *PLAUSIBLE_FACTORS))
    return ConditionFit(*span, round(factor, 4), float(factor_at(measured_gj, 1)) * measured_gj / 100)
