"""A network's plan: every measure appraised on every section, and the best of them chosen for a budget."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.measures.measure import LeftOut, Measure, all_measures
from heatmain.design.measures.prices import PriceList
from heatmain.design.network.inventory import Inventory
from heatmain.design.plan.certainty import PERCENTILES, Influence, influences, npv_ranges
from heatmain.design.plan.choice import Knapsack
from heatmain.design.plan.collector import Equipment, collector_effects
from heatmain.design.plan.effects import Collector, Effect, passive_effects, priced, replacement_effects
from heatmain.design.plan.ranges import Outcomes, seeded_draws
from heatmain.design.plan.site import Site

_STEPS = 8
_MOST_EXACT_SECTIONS = 100  # on a larger network the steps of budget, but never the plan, have a tolerance
_STEP_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class Option:
    """One measure on one whole section. Heat is in MWh a year, and money in the prices' currency."""

    section: int  # its place in the inventory
    measure: Measure
    capital: float
    saves_mwh: float  # the loss saved, and the heat that a collector delivers
    saving_per_year: float
    npv: float
    npv_low: float
    npv_high: float
    recovered_mwh: float
    electricity_mwh: float
    chosen: bool
    collector: Collector | None
    warnings: Sequence[str]

    @property
    def payback_years(self) -> float | None:
        """Without interest; None if never."""
        return self.capital / self.saving_per_year if self.saving_per_year > 0 else None


@dataclass(frozen=True)
class Package:
    """The best options for one budget."""

    budget: float
    options: Sequence[Option]

    def total(self, figure: str) -> float:
        """The sum of one of an Option's figures."""
        return math.fsum(getattr(option, figure) for option in self.options)

    @property
    def payback_years(self) -> float | None:
        return self.total("capital") / self.total("saving_per_year") if self.options else None


class Spread(NamedTuple):
    """Of the chosen measures' net present value."""

    low: float
    high: float
    chance_of_loss: float


@dataclass(frozen=True, eq=False)
class Plan:
    site: Site
    equipment: Equipment
    options: Sequence[Option]  # in the inventory's order
    left_out: Sequence[LeftOut]
    chosen: Package  # the greatest net present value first
    shortfall: float  # the most by which another choice might beat it; 0 unless very many sections are alike
    spread: Spread
    influences: Sequence[Influence]
    steps: Sequence[
        Package
    ]  # by rising budget, up to all that pays; `chosen` is among them unless it is empty
    frontier: tuple[Floats, Floats]  # capital and the greatest net present value that it buys

    @cached_property
    def loss_mwh(self) -> Floats:
        """What each whole section loses today."""
        return self.site.today.mwh_m[0] * self.site.inventory.length_m

    @cached_property
    def by_section(self) -> list[list[Option]]:
        found: list[list[Option]] = [[] for _ in self.loss_mwh]
        for option in self.options:
            found[option.section].append(option)
        return found

    @property
    def to_measure(self) -> Influence | None:
        """Of the inputs that can be measured on site, the one most worth it; None if none matters."""
        return next(
            (one for one in self.influences if one.name != "heat_price" and one.section is not None), None
        )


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

    The climate is taken as one year's service. `progress` wraps the loop over the measures.
    """
    if budget is not None:
        require("budget", budget, 0)
    require("seed", seed, 0)
    limit, equipment = math.inf if budget is None else budget, equipment or Equipment()
    site = Site(inventory, prices, curve or Curve(), climate, channel_calibration(coefficients))
    found = [
        one
        for measure in progress(all_measures(prices.measures))
        for one in _appraise(site, measure, equipment)
    ]
    effects = [one for one in found if isinstance(one, Effect)]
    owners = [(place, effect) for effect in effects for place in effect.places.tolist()]
    section = np.array([place for place, _ in owners], int)
    order = np.argsort(section, kind="stable")
    section, outcomes = section[order], Outcomes.joined([effect.outcomes for effect in effects]).select(order)
    saving, npv = outcomes.saving_per_year(prices)[0], outcomes.npv(prices)[0]
    knapsack = Knapsack(section, outcomes.capital, npv)
    selection = knapsack.choose(limit)
    ranges, totals = npv_ranges(outcomes, prices, seeded_draws(seed), selection.options)
    money = outcomes.capital, outcomes.saves_mwh, saving, npv, *ranges
    figures = np.array([*money, outcomes.recovered_mwh[0], outcomes.electricity_mwh[0]]).T.tolist()
    is_chosen = np.isin(np.arange(len(section)), selection.options).tolist()
    options = [
        Option(
            place, effect.measure, *row, taken, effect.collectors.get(place), effect.warnings.get(place, ())
        )  # type: ignore[call-arg]
        for (place, effect), row, taken in zip((owners[at] for at in order), figures, is_chosen, strict=True)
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
    places, unpriced = priced(site, measure, np.flatnonzero(applies))
    yield from unpriced
    if not len(places):
        return
    if measure.kind == "collector":
        yield from collector_effects(site, measure, places, equipment)
    elif measure.kind == "replacement":
        yield from replacement_effects(site, measure, places)
    else:
        yield from passive_effects(site, measure, places)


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
