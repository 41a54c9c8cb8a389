"""A network's plan: every measure appraised on every section, and the best of them chosen for a budget."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.climate.conditions import Conditions
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.collector.equipment import Equipment
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.require import require
from heatmain.design.measures.measure import LeftOut, Measure, all_measures
from heatmain.design.measures.prices import PriceList
from heatmain.design.network.inventory import Inventory
from heatmain.design.plan.certainty import PERCENTILES, influences, npv_ranges
from heatmain.design.plan.choice import Knapsack
from heatmain.design.plan.collector import collector_effects
from heatmain.design.plan.effects import Effect, passive_effects, priced, replacement_effects
from heatmain.design.plan.plan import Option, Package, Plan, Spread
from heatmain.design.plan.ranges import Outcomes, seeded_draws
from heatmain.design.plan.site import Site

_STEPS = 8
_MOST_EXACT_SECTIONS = 100  # on a larger network the steps of budget, but never the plan, have a tolerance
_STEP_TOLERANCE = 1e-4


def make_plan(
    inventory: Inventory,
    prices: PriceList,
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    *,
    budget: float | None = None,
    equipment: Equipment | None = None,
    seed: int = 0,
    coefficients: Coefficients = None,
    progress: Callable[[Sequence[Measure]], Iterable[Measure]] = iter,
) -> Plan:
    """At most one measure for each section, for the greatest net present value within the budget.

        npv = saving_per_year x (1 - (1 + r)^-life)/r - capital

    The climate is taken as one year's service. `budget` is in the prices' currency, and with none all that
    pays is chosen. The choice is exact (Pisinger 1995). `seed` is that of the draws behind each option's
    range. `progress` wraps the loop over the measures.
    """
    if budget is not None:
        require("budget", budget, 0)
    require("seed", seed, 0)
    limit, equipment = math.inf if budget is None else budget, equipment or Equipment()
    site = Site(
        inventory,
        prices,
        Conditions(curve or climate.default_curve, climate),
        channel_calibration(coefficients),
    )
    found = [
        one
        for measure in progress(all_measures(prices.measures))
        for one in _appraise(site, measure, equipment)
    ]
    effects = [one for one in found if isinstance(one, Effect)]
    owners = [(index, effect) for effect in effects for index in effect.indices.tolist()]
    section = np.array([index for index, _ in owners], int)
    order = np.argsort(section, kind="stable")
    section, outcomes = section[order], Outcomes.joined([effect.outcomes for effect in effects]).select(order)
    stated = outcomes.worth(prices)
    saving, npv = stated.saving_per_year[0], stated.npv[0]
    knapsack = Knapsack(section, outcomes.capital, npv)
    selection = knapsack.choose(limit)
    ranges, totals = npv_ranges(outcomes, prices, seeded_draws(seed), selection.options)
    money = outcomes.capital, outcomes.saves_mwh, saving, npv, *ranges
    figures = np.array([*money, outcomes.recovered_mwh[0], outcomes.electricity_mwh[0]]).T.tolist()
    is_chosen = np.isin(np.arange(len(section)), selection.options).tolist()
    options = [
        Option(
            index, effect.measure, *row, taken, effect.collectors.get(index), effect.warnings.get(index, ())
        )  # type: ignore[call-arg]
        for (index, effect), row, taken in zip((owners[at] for at in order), figures, is_chosen, strict=True)
    ]
    chosen = _package(limit, options, selection.options)
    cost_of_budget = np.where(
        outcomes.capital > limit, np.inf, knapsack.price_of_capital(limit) * outcomes.capital
    )
    return Plan(
        site=site,
        equipment=equipment,
        options=options,
        left_out=sorted((one for one in found if isinstance(one, LeftOut)), key=lambda one: one.section),
        chosen=chosen,
        shortfall=selection.shortfall,
        spread=Spread(*np.percentile(totals, PERCENTILES).tolist(), float(np.mean(totals < 0))),  # type: ignore[call-arg]
        influences=influences(outcomes, section, prices, selection.options, cost_of_budget),
        steps=_steps(knapsack, options, chosen),
        frontier=knapsack.frontier,
    )


def _appraise(site: Site, measure: Measure, equipment: Equipment) -> Iterator[Effect | LeftOut]:
    applies = np.isin(site.layings, measure.layings)
    if measure.kind == "collector":
        applies &= [row.get("heat_demand_kw", 0) > 0 for row in site.inventory.rows]
    indices, unpriced = priced(site, measure, np.flatnonzero(applies))
    yield from unpriced
    if not len(indices):
        return
    if measure.kind == "collector":
        yield from collector_effects(site, measure, indices, equipment)
    elif measure.kind == "replacement":
        yield from replacement_effects(site, measure, indices)
    else:
        yield from passive_effects(site, measure, indices)


def _package(budget: float, options: Sequence[Option], taken: Iterable[int]) -> Package:
    return Package(budget, sorted((options[at] for at in taken), key=lambda option: -option.npv))


def _steps(knapsack: Knapsack, options: Sequence[Option], chosen: Package) -> list[Package]:
    """Round budgets that buy more than the one before, closer together where the plan's own is small."""
    most = float(knapsack.frontier[0][-1])
    tolerance = _STEP_TOLERANCE * (len(np.unique(knapsack.section)) > _MOST_EXACT_SECTIONS)
    budgets = {most}
    for size in (most / _STEPS, min(chosen.budget, most) / 4):
        if size > 0:
            budgets |= {step for count in range(1, _STEPS + 1) if (step := count * round_step(size)) < most}
        if chosen.budget >= most / 4:
            break
    packages = [_package(budget, options, knapsack.choose(budget, tolerance).options) for budget in budgets]
    steps: list[Package] = []
    for one in sorted([chosen, *packages], key=lambda package: package.budget):
        if one is chosen and steps and steps[-1].total("npv") >= one.total("npv"):
            steps.pop()
        if one.total("npv") > (steps[-1].total("npv") if steps else 0):
            steps.append(one)
    return steps


def round_step(size: float) -> float:
    """The least of 1, 2, 2.5 or 5 times a power of ten that is not below this size."""
    power = 10.0 ** math.floor(math.log10(size))
    return next(step for factor in (1, 2, 2.5, 5, 10) if (step := factor * power) >= size * (1 - 1e-9))
