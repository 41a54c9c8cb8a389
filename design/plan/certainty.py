"""How sure a plan is, and which input is most worth measuring before digging."""

from typing import NamedTuple

import numpy as np

from heatmain.design.core.units import Floats, Indices
from heatmain.design.measures.prices import PriceList
from heatmain.design.plan.ranges import INPUTS, REACH, Input, Outcomes, alone

PERCENTILES = (10, 90)
_CHUNK = 100  # options at once, so that their draws stay in the processor's cache
_DECISIVE_SHARE = 0.005  # of the plan's net present value
_FINDINGS = REACH * np.linspace(-1, 1, 41)[1::2]  # what a measurement might find, all equally likely


class Influence(NamedTuple):
    """What one input alone does to the plan."""

    name: Input
    npv_at_low: float  # of the chosen measures, with the input at each end of its range
    npv_at_high: float
    worth_knowing: float  # the mean gain in npv from choosing after it has been measured
    is_decisive: bool  # whether that gain is large enough to count
    section: int | None  # where it gains most if it is decisive, else where it moves the npv most

    @property
    def swing(self) -> float:
        return abs(self.npv_at_high - self.npv_at_low)


def npv_ranges(
    outcomes: Outcomes, prices: PriceList, draws: Floats, chosen: Indices
) -> tuple[Floats, Floats]:
    """Each option's 10th and 90th percentile, as 2 x options, and the chosen ones' sum in each draw."""
    options = np.arange(len(outcomes.capital))
    ranges, total = np.empty((2, len(options))), np.zeros(len(draws))
    for chunk in np.array_split(options, 1 + len(options) // _CHUNK):
        npv = outcomes.select(chunk).worth(prices, draws).npv
        ranges[:, chunk] = np.percentile(npv, PERCENTILES, axis=0)
        total += npv[:, np.isin(chunk, chosen)].sum(axis=1)
    return ranges, total


def influences(
    outcomes: Outcomes, section: Indices, prices: PriceList, chosen: Indices, cost_of_budget: Floats
) -> list[Influence]:
    """Each input, the most worth knowing first. `section` is each option's, in rising order.

    Its worth is the expected value of perfect information: for each section, the mean over the findings of
    the best option's value, less the value of the option that is best on average. `cost_of_budget` is what
    each option's capital would earn elsewhere in the plan; it is infinite where the budget can't pay for it.
    """
    if not len(section):
        return []
    sections, starts = np.unique(section, return_index=True)

    def best(values: Floats) -> Floats:
        return np.maximum(np.maximum.reduceat(values, starts, axis=-1), 0)

    found, taken = [], outcomes.select(chosen)
    for name in INPUTS:
        values = outcomes.worth(prices, alone(name, _FINDINGS)).npv - cost_of_budget
        gains = np.round(best(values).mean(axis=0) - best(values.mean(axis=0)), 2)
        low, high = taken.worth(prices, alone(name, [-1, 1])).npv
        swings, where = np.abs(high - low).round(2), None
        is_decisive = bool(gains.sum() > _DECISIVE_SHARE * taken.worth(prices).npv.sum())
        if is_decisive:
            where = int(sections[gains.argmax()])
        elif swings.any():
            where = int(section[chosen[swings.argmax()]])
        found.append(Influence(name, low.sum(), high.sum(), gains.sum(), is_decisive, where))
    return sorted(found, key=lambda one: (-one.worth_knowing * one.is_decisive, -one.swing))
