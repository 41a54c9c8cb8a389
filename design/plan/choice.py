"""At most one measure for each section, for the greatest net present value within a budget."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from heatmain.design.core.units import Floats, Indices

_NOTHING = -1  # in place of an option: the section is left as it is
_ROUNDING = 1e-11  # of a sum of money
_LEAST_GAIN = 1e-9  # of the plan's value: a smaller one is not searched for
_MOST_PLANS = 10_000  # kept at once; only many sections that are alike need more
_NEARNESS = 1e-6  # among plans of equal promise, those near the budget are kept
_STEEPEST_GAIN = 1e100  # of a measure that costs nothing


class Selection(NamedTuple):
    """The chosen options, by their indices, and the most by which another choice might beat them."""

    options: Indices
    shortfall: float = 0.0


class _Upgrade(NamedTuple):
    """A step from one option of a section to a dearer one."""

    gain: float  # of net present value, for each unit of capital
    section: int
    before: int
    option: int


@dataclass(frozen=True, eq=False)
class Knapsack:
    """Options, each with its section's number, its capital and its net present value."""

    section: Indices
    capital: Floats
    npv: Floats

    def choose(self, budget: float = math.inf, tolerance: float = 0.0) -> Selection:
        """Maximise the sum of npv, with the sum of capital at most `budget` and one option to a section.

        This multiple-choice knapsack is solved by dynamic programming on a growing core (Pisinger 1995). It
        starts from the upgrades of greatest gain that the budget pays for. Sections are then opened to change
        one by one, the nearest to the budget's edge first. A partial plan is dropped when a cheaper one pays
        as much, or when it can't beat the best so far by `tolerance`, a share of the sum of npv.
        """
        edge = self._edge(budget)
        plan = {upgrade.section: upgrade.option for upgrade in self._upgrades[:edge]}
        capital, npv = (column[edge : edge + 1] for column in self.frontier)
        best, steps_to_best, unexplored = npv[0], 0, 0.0
        history: list[tuple[int, Indices, Indices, int]] = []
        for section, gain_up, gain_down in self._core(edge):
            options, present = np.array([_NOTHING, *self._paying[section]]), plan.get(section, _NOTHING)
            capital = np.add.outer(self._capital[options] - self._capital[present], capital).ravel()
            npv = np.add.outer(self._npv[options] - self._npv[present], npv).ravel()
            spare = budget + _ROUNDING * self.frontier[0][edge + 1] - capital
            leader = np.where(spare >= 0, npv, -np.inf).argmax()
            if npv[leader] > best * (1 + _ROUNDING):
                best, steps_to_best = npv[leader], len(history) + 1
            bound = npv + np.where(spare < 0, gain_down, gain_up) * spare
            hopeful = _undominated(np.flatnonzero(bound > best * (1 + tolerance + _LEAST_GAIN)), capital, npv)
            if len(hopeful) > _MOST_PLANS:
                hopeful = hopeful[np.argsort(_NEARNESS * np.abs(spare[hopeful]) - bound[hopeful])]
                hopeful, unexplored = (
                    hopeful[:_MOST_PLANS],
                    max(unexplored, bound[hopeful[_MOST_PLANS:]].max()),
                )
            kept: Indices = np.concatenate([[leader], hopeful]).astype(np.int32)
            history.append((section, options, kept, len(npv) // len(options)))
            capital, npv = capital[kept], npv[kept]
            if not len(hopeful):
                break
        index = 0  # each step's leader stands first
        for section, options, kept, parents in reversed(history[:steps_to_best]):
            option, index = divmod(kept[index], parents)
            plan[section] = options[option]
        chosen = sorted(option for option in plan.values() if option != _NOTHING)
        return Selection(np.array(chosen, int), max(unexplored - best, 0.0))

    def price_of_capital(self, budget: float) -> float:
        """The net present value that a further unit of budget would bring, if measures could be divided."""
        edge = self._edge(budget)
        return self._upgrades[edge].gain if edge < len(self._upgrades) else 0.0

    @cached_property
    def frontier(self) -> tuple[Floats, Floats]:
        """Capital and net present value after each upgrade, from none. Each is the best for its capital."""
        before, after = np.array([(_NOTHING, _NOTHING), *(one[2:] for one in self._upgrades)]).T
        capital, npv = (np.cumsum(column[after] - column[before]) for column in (self._capital, self._npv))
        return capital, npv

    def _edge(self, budget: float) -> int:
        """How many upgrades the budget pays for."""
        return int(np.searchsorted(self.frontier[0], budget * (1 + _ROUNDING), side="right")) - 1

    def _core(self, edge: int) -> Iterator[tuple[int, float, float]]:
        """Sections to open, from both sides of the edge in turn; none if the budget pays for everything.

        With each come the most that the unopened ones gain on more capital, and the least they lose on less.
        """
        unpaid, paid = self._upgrades[edge:][::-1], self._upgrades[:edge]
        opened: set[int] = set()
        while edge < len(self._upgrades) and (unpaid or paid):
            section = ((paid or unpaid) if len(opened) % 2 else (unpaid or paid))[-1].section
            opened.add(section)
            for side in (unpaid, paid):
                while side and side[-1].section in opened:
                    side.pop()
            yield section, unpaid[-1].gain if unpaid else 0.0, paid[-1].gain if paid else _STEEPEST_GAIN

    @cached_property
    def _capital(self) -> Floats:
        return np.append(self.capital, 0.0)  # the last is that of _NOTHING

    @cached_property
    def _npv(self) -> Floats:
        return np.append(self.npv, 0.0)

    @cached_property
    def _paying(self) -> dict[int, list[int]]:
        """Each section's options that pay more than any cheaper one, by rising capital."""
        paying: dict[int, list[int]] = defaultdict(list)
        for option in np.lexsort((-self.npv, self.capital)).tolist():
            cheaper = paying[int(self.section[option])]
            if self.npv[option] > (self.npv[cheaper[-1]] if cheaper else 0.0):
                cheaper.append(option)
        return paying

    @cached_property
    def _upgrades(self) -> list[_Upgrade]:
        """Along each section's upper convex hull of value against capital, the greatest gain first."""
        upgrades = []
        for section, options in self._paying.items():
            hull = [_NOTHING]
            for option in options:
                while len(hull) > 1 and self._gain(hull[-2], hull[-1]) < self._gain(hull[-1], option):
                    hull.pop()
                hull.append(option)
            upgrades += [_Upgrade(self._gain(*step), section, *step) for step in pairwise(hull)]
        return sorted(upgrades, key=lambda upgrade: -upgrade.gain)

    def _gain(self, cheaper: int, dearer: int) -> float:
        capital = self._capital[dearer] - self._capital[cheaper]
        return float((self._npv[dearer] - self._npv[cheaper]) / capital) if capital > 0 else _STEEPEST_GAIN


def _undominated(plans: Indices, capital: Floats, npv: Floats) -> Indices:
    """Those that pay more than every cheaper one."""
    plans = plans[np.argsort(capital[plans], kind="stable")]
    record = np.maximum.accumulate(np.concatenate([[-np.inf], npv[plans]]))[:-1]
    return plans[npv[plans] - _ROUNDING * np.abs(npv[plans]) > record]
