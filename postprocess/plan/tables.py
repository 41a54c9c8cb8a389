"""The plan's figures as rows, under the names that the CSV, the workbook and the page share."""

from collections import defaultdict
from collections.abc import Sequence

from heatmain.design.core.columns import column_names, result_columns
from heatmain.design.core.result import Record
from heatmain.design.plan.plan import Option, Package, Plan
from heatmain.postprocess.plan.confirmation import Check
from heatmain.postprocess.plan.language import Language
from heatmain.postprocess.plan.names import input_names, laying_names, measure_name, reason, section_list

MAIN_COLUMNS = column_names("plan")[: column_names("plan").index("chosen") + 1]


def headings(language: Language) -> dict[str, str]:
    return {
        one.name: one.heading(language.code) for one in result_columns() if one.table in ("plan", "plan.xlsx")
    }


def option_rows(plan: Plan, options: Sequence[Option], language: Language | None = None) -> list[Record]:
    """With a language, measures and layings are in words; with none, they are keys."""
    rows = list(map(plan.row_of, options))
    if not language:
        return rows
    names = {one: measure_name(one, language) for one in {option.measure for option in options}}
    return [
        row | {"measure": names[one.measure]}
        for row, one in zip(_in_words(rows, language), options, strict=True)
    ]


def section_rows(plan: Plan, language: Language) -> list[Record]:
    """The chosen measures in order, then each other section with its best measure."""
    _, taken = language.gettext, {option.section for option in plan.chosen.options}
    others = [options for index, options in enumerate(plan.by_section) if options and index not in taken]
    best = sorted((max(options, key=lambda one: one.npv) for options in others), key=lambda one: -one.npv)
    rows = option_rows(plan, [*plan.chosen.options, *best], language)
    bare = [
        row for row, options in zip(loss_rows(plan, language), plan.by_section, strict=True) if not options
    ]
    rows += [row | {"measure": _("None could be appraised"), "chosen": False} for row in bare]
    return [{"rank": rank if row["chosen"] else None} | row for rank, row in enumerate(rows, 1)]


def work_rows(plan: Plan, language: Language) -> list[Record]:
    """The chosen measures, gathered by kind and thickness."""
    groups, length_m = defaultdict(list), plan.site.inventory.length_m
    for option in plan.chosen.options:
        groups[option.measure].append(option)
    return [
        {
            "measure": measure_name(measure, language),
            "section": section_list(plan, [one.section for one in options], language),
            "length_m": sum(
                one.collector.length_m if one.collector else length_m[one.section] for one in options
            ),
        }
        | totals(Package(0, options))
        for measure, options in groups.items()
    ]


def totals(package: Package) -> Record:
    sums = {name: package.total(name) for name in ("capital", "saves_mwh", "saving_per_year", "npv")}
    return sums | {"payback_years": package.payback_years}


def step_rows(plan: Plan, language: Language) -> list[Record]:
    rows, before = [], Package(0, [])
    for step in plan.steps:
        kept = set(before.options)
        added = [option.section for option in step.options if option not in kept]
        rows.append(
            {"budget": step.budget if step is not plan.steps[-1] else step.total("capital")}
            | totals(step)
            | {"npv_added": step.total("npv") - before.total("npv"), "sections": len(step.options)}
            | {"changes": section_list(plan, added, language, 2), "chosen": step is plan.chosen}
        )
        before = step
    return rows


def influence_rows(plan: Plan, language: Language) -> list[Record]:
    _, prices, names = language.gettext, plan.site.prices, input_names(language)

    def span(ends: Sequence[float], times: float = 1.0) -> str:
        return _("{low} to {high}", low=language.exact(ends[0] * times), high=language.exact(ends[1] * times))

    ranges = {
        "condition": _(
            "× {stated}; where it is not stated, × {unstated}",
            stated=span(prices.ranges.condition),
            unstated=span(prices.ranges.unstated_condition),
        ),
        "soil": _("× {range}", range=span(prices.ranges.soil)),
        "foil_emissivity": _("emissivity {range}", range=span(prices.foil_range)),
        "heat_price": _(
            "{price} a MWh", price=language.in_currency(span(prices.ranges.heat_price, prices.heat_per_mwh))
        ),
    }
    return [
        {"input": names[one.name][0].upper() + names[one.name][1:], "range": ranges[one.name]}
        | {name: getattr(one, name) for name in ("npv_at_low", "npv_at_high", "worth_knowing")}
        for one in plan.influences
    ]


def left_out_rows(plan: Plan, language: Language) -> list[Record]:
    names = plan.site.inventory.names
    return [
        {
            "section": names[one.section],
            "measure": measure_name(one.measure, language),
            "reason": reason(one, language),
        }
        for one in plan.left_out
    ]


def check_rows(plan: Plan, checks: Sequence[Check], language: Language) -> list[Record]:
    return [
        {
            "section": section_list(plan, check.sections, language, 2),
            "measure": measure_name(check.measure, language),
            "loss_w_m": check.estimate_w_m[0],
            "fem_loss_w_m": check.fem_w_m and check.fem_w_m[0],
            "saves_w_m": check.estimate_w_m[1],
            "fem_saves_w_m": check.fem_w_m and check.fem_w_m[1],
            "difference_percent": check.difference and 100 * check.difference,
        }
        for check in checks
    ]


def loss_rows(plan: Plan, language: Language | None) -> list[Record]:
    """Each section as it is today."""
    return _in_words(plan.section_rows, language) if language else plan.section_rows


def _in_words(rows: Sequence[Record], language: Language) -> list[Record]:
    layings = laying_names(language)
    return [row | {"laying": layings[row["laying"]]} for row in rows]
