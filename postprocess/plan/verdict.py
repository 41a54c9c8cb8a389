"""The plan's first lines: the decision, how sure it is, and what to look at before acting on it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from heatmain.design.climate.soil import SHALLOW_COVER
from heatmain.design.climate.year import Year
from heatmain.design.core.energy import GJ_PER_GCAL, GJ_PER_MWH
from heatmain.design.network.defaults import DefaultsInUse
from heatmain.design.plan.plan import Option, Plan
from heatmain.postprocess.plan.confirmation import Check
from heatmain.postprocess.plan.language import Language
from heatmain.postprocess.plan.names import input_names, measure_name, section_list

_SOAKED_CONDITION = 3.0  # from this condition factor on, insulation is soaked or flooded at times
_SHORT_SEASON_DAYS = 100
_FEM_DOUBT = 0.15  # of a measure's saving


class Figure(NamedTuple):
    label: str
    value: str
    remark: str


@dataclass(frozen=True)
class Verdict:
    plan: Plan
    language: Language
    checks: Sequence[Check] = ()

    @property
    def decision(self) -> str:
        _, ngettext, money = self.language.gettext, self.language.ngettext, self.language.money
        plan, chosen = self.plan, self.plan.chosen
        if chosen.options:
            return ngettext(
                "Invest {cost} in {n} section of {total}.",
                "Invest {cost} in {n} sections of {total}.",
                len(chosen.options),
                cost=money(chosen.total("capital")),
                total=self.language.number(len(plan.loss_mwh)),
            )
        if not plan.options:
            return _("No decision: no measure could be appraised.")
        if not plan.steps:
            return _("Do not invest: nothing pays at these prices.")
        return _("The budget of {budget} buys no measure that pays.", budget=money(chosen.budget))

    @property
    def reasons(self) -> list[str]:
        """What follows from the budget, or how far the network is from a measure that pays."""
        _, money, plan = self.language.gettext, self.language.money, self.plan
        if not plan.steps:
            return list(self._break_even())
        everything, chosen, sentences = plan.steps[-1], plan.chosen, []
        if not chosen.options:
            least = min((one for one in plan.options if one.npv > 0), key=lambda one: one.capital)
            sentences.append(
                _(
                    "The cheapest that pays costs {cost}: {what}.",
                    cost=money(least.capital),
                    what=self._what(least),
                )
            )
        if everything is chosen:
            return [_("More money would buy nothing that pays better.")]
        sentences.append(
            _(
                "With no limit on the budget, the best plan costs {cost} and has a net present value "
                "of {npv}.",
                cost=money(everything.total("capital")),
                npv=money(everything.total("npv")),
            )
        )
        return sentences

    def _break_even(self) -> Iterator[str]:
        _, language, prices = self.language.gettext, self.language, self.plan.site.prices
        if nearest := max(
            (one for one in self.plan.options if one.saves_mwh > 0), key=_npv_per_mwh, default=None
        ):
            price = prices.heat_per_mwh - _npv_per_mwh(nearest) / prices.present_worth
            yield _(
                "Heat would have to cost {needed} a MWh, not {price}, for the first measure to pay: {what}.",
                needed=language.in_currency(language.number(price, 1)),
                price=language.exact(prices.heat_per_mwh),
                what=self._what(nearest),
            )

    @property
    def figures(self) -> list[Figure]:
        _, language, chosen = self.language.gettext, self.language, self.plan.chosen
        money, prices, spread = language.money, self.plan.site.prices, self.plan.spread
        if not chosen.options:
            return []
        limited = chosen.budget < float("inf")
        return [
            Figure(
                _("Cost"),
                money(chosen.total("capital")),
                _("of a budget of {budget}", budget=money(chosen.budget))
                if limited
                else _("with no budget set"),
            ),
            Figure(
                _("Saving a year"),
                money(chosen.total("saving_per_year")),
                self.heat(chosen.total("saves_mwh")),
            ),
            Figure(
                _("Payback"),
                _("{years} years", years=language.number(chosen.payback_years, 1)),
                _("without interest"),
            ),
            Figure(
                _("Net present value"),
                money(chosen.total("npv")),
                _(
                    "likely {low} to {high}; life {life} years, discount rate {rate} %",
                    low=language.number(spread.low),
                    high=language.number(spread.high),
                    life=language.exact(prices.life_years),
                    rate=language.exact(100 * prices.discount_rate),
                ),
            ),
        ]

    def heat(self, mwh: float) -> str:
        _, number, decimals = self.language.gettext, self.language.number, int(abs(mwh) < 100)
        gcal = mwh * GJ_PER_MWH / GJ_PER_GCAL
        return _("{mwh} MWh ({gcal} Gcal)", mwh=number(mwh, decimals), gcal=number(gcal, decimals))

    @property
    def losses(self) -> str:
        _, language, chosen = self.language.gettext, self.language, self.plan.chosen
        loss_mwh = float(self.plan.loss_mwh.sum())
        today = _(
            "The network loses {heat} a year, worth {cost}.",
            heat=self.heat(loss_mwh),
            cost=language.money(loss_mwh * self.plan.site.prices.heat_per_mwh),
        )
        if not chosen.options:
            return today
        share = (chosen.total("saves_mwh") - chosen.total("recovered_mwh")) / loss_mwh
        return f"{today} " + _("The plan cuts that loss by {share}.", share=language.percent(share))

    @property
    def certainty(self) -> list[str]:
        _, language, plan = self.language.gettext, self.language, self.plan
        sentences, first = [], plan.to_measure
        if plan.chosen.options:
            chance = plan.spread.chance_of_loss
            in_words = (
                language.percent(chance)
                if chance >= 0.01
                else _("below {share}", share=language.percent(0.01))
            )
            sentences.append(
                _(
                    "Within the stated ranges, the chance that the plan loses money is {chance}.",
                    chance=in_words,
                )
            )
        names = input_names(language)
        if first and first.section is not None:
            where = {"input": names[first.name], "section": plan.site.inventory.names[first.section]}
            sentences.append(
                _("Most worth measuring before digging: {input}, first at “{section}”.", **where)
            )
            if first.name == "foil_emissivity":
                sentences.append(_("Look there for dew and dust, which would dull a new foil or screen."))
            if first.is_decisive:
                sentences.append(_("It could change which measure is best there."))
        widest = max(plan.influences, key=lambda one: one.swing, default=None)
        if widest and widest.swing and widest is not first:
            sentences.append(_("Of all the inputs, {input} moves the result most.", input=names[widest.name]))
        return sentences

    @property
    def cautions(self) -> list[str]:
        return [*self._about_the_choice(), *self._about_the_inputs()]

    def _about_the_choice(self) -> Iterator[str]:
        _, plan, language = self.language.gettext, self.plan, self.language
        concerned = defaultdict(list)
        for option in plan.chosen.options:
            for text in self._doubts(option):
                concerned[text].append(option.section)
        for check in self.checks:
            if check.difference is not None and abs(check.difference) > _FEM_DOUBT:
                text = _(
                    "The FEM's saving differs from the plan's by more than {share}.",
                    share=language.percent(_FEM_DOUBT),
                )
                concerned[text] += check.sections
        for text, indices in concerned.items():
            yield f"{section_list(plan, indices, language)}: {text}"

    def _doubts(self, option: Option) -> Iterator[str]:
        _, inventory = self.language.gettext, self.plan.site.inventory
        if option.collector:
            others = (one.npv for one in self.plan.by_section[option.section] if one is not option)
            if max(option.collector.air_npv, 0) + max([0.0, *others]) > option.npv:
                yield _(
                    "A heat pump on outdoor air would pay better than the collector. Price one before "
                    "laying tubes."
                )
        if option.measure.thickness_mm == max(option.measure.built.insulation_mm, default=None):
            yield _("The thickest insulation tried is chosen. Try thicker too, in measures.insulation_mm.")
        if option.npv_low < 0:
            yield _("The measure may not pay: the low end of its range is below zero.")
        condition = inventory.sections[option.section].condition_factor
        if condition >= _SOAKED_CONDITION and option.measure.kind != "replacement":
            yield _("Insulation this poor is usually wet. The saving holds only if the new work is kept dry.")
        in_duct = self.plan.site.layings[option.section] == "channel" and option.measure.kind != "replacement"
        if in_duct and not {"duct_width_mm", "duct_height_mm"} <= inventory.rows[option.section].keys():
            yield _("The duct's size is assumed, and old ducts are often tighter. See that the measure fits.")
        if option.section not in self._solved and any(text != SHALLOW_COVER for text in option.warnings):
            yield _("The estimate is outside the range on which it was checked. Confirm it by FEM.")

    @cached_property
    def _solved(self) -> set[int]:
        """The sections that the FEM has solved."""
        return {index for check in self.checks if check.fem_w_m for index in check.sections}

    def _about_the_inputs(self) -> Iterator[str]:
        _, plan, language = self.language.gettext, self.plan, self.language
        site = plan.site
        unappraised = [index for index in np.argsort(-plan.loss_mwh).tolist() if not plan.by_section[index]]
        if plan.options and unappraised:
            text = _(
                "No measure could be appraised, so the plan is silent on {share} of the loss. See what is "
                "left out.",
                share=language.percent(plan.loss_mwh[unappraised].sum() / plan.loss_mwh.sum()),
            )
            yield f"{section_list(plan, unappraised, language)}: {text}"
        if shallow := [
            index for index, texts in sorted(site.today.warnings.items()) if SHALLOW_COVER in texts
        ]:
            text = _("Shallow cover: such soil follows the weather and may freeze. Use --year.")
            yield f"{section_list(plan, shallow, language)}: {text}"
        lacking = DefaultsInUse(site.inventory, site.climate).lacking_columns()
        if guessed := [index for index, columns in enumerate(lacking) if "insulation" in columns]:
            text = _(
                "The table names no insulation, so {conductivity} W/(m K) is assumed. Old insulation loses "
                "more.",
                conductivity=language.exact(
                    site.inventory.sections[guessed[0]].pipes[0].conductivity.k0_w_mk
                ),
            )
            yield f"{section_list(plan, guessed, language)}: {text}"
        if keys := {
            key for one in plan.left_out if one.obstacle == "no_price" for key in one.detail.split(", ")
        }:
            yield _(
                "Some measures are left out, because the price file lacks {keys}.",
                keys=", ".join(sorted(keys)),
            )
        if site.climate.days < _SHORT_SEASON_DAYS:
            yield _("The weather is shorter than a winter, but is taken as all the heating of a year.")
        if not isinstance(site.climate, Year):
            yield _(
                "Only the heating season is counted. Pipes that run in summer too gain more from a measure. "
                "Use --year --summer."
            )

    def _what(self, option: Option) -> str:
        name = measure_name(option.measure, self.language)
        return f"{name[0].lower()}{name[1:]} ({self.plan.site.inventory.names[option.section]})"


def _npv_per_mwh(option: Option) -> float:
    return option.npv / option.saves_mwh
