"""plan.html: one self-contained page that opens with the decision."""

from collections import defaultdict
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from heatmain.design.core.result import Record
from heatmain.design.plan.plan import Option, Plan
from heatmain.design.tables.write import writing
from heatmain.postprocess.plan import assumptions, tables
from heatmain.postprocess.plan.charts import budget_curve, network_map
from heatmain.postprocess.plan.confirmation import mean_outdoor_c
from heatmain.postprocess.plan.drawing import cross_section
from heatmain.postprocess.plan.language import Language
from heatmain.postprocess.plan.names import kind_names, laying_names, measure_name, reason, section_list
from heatmain.postprocess.plan.verdict import Verdict

_MOST_BARS = 12
_MOST_OPTIONS = 1000  # more stand in the workbook alone
_DECIMALS = {
    **dict.fromkeys(("loss_mwh", "saves_mwh", "payback_years", "heat_pump_kw", "difference_percent"), 1),
    **dict.fromkeys(("loss_w_m", "fem_loss_w_m", "saves_w_m", "fem_saves_w_m"), 1),
    **dict.fromkeys(("season_cop", "air_cop"), 2),
}


class Bar(NamedTuple):
    name: str
    loss_mwh: float
    saved_mwh: float


class Drawing(NamedTuple):
    sections: str
    caption: str
    picture: Markup


def write_page(
    target: Path, verdict: Verdict, title: str, input_notes: Sequence[str], fem_command: str
) -> None:
    """`input_notes` are in English, so a page in another language leaves them to the workbook."""
    plan, language = verdict.plan, verdict.language
    environment = Environment(
        loader=PackageLoader("heatmain.postprocess.plan"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    sections, kinds = tables.section_rows(plan, language), {one.measure.kind for one in plan.chosen.options}
    page = environment.get_template("plan.html").render(
        _=language.gettext,
        language=language,
        title=title,
        version=version("heatmain"),
        plan=plan,
        verdict=verdict,
        headings=tables.headings(language),
        decimals=_DECIMALS,
        work=tables.work_rows(plan, language),
        map=network_map(plan, language),
        unmapped=sum(not lines for lines in plan.site.inventory.lines),
        legend={kind: name for kind, name in kind_names(language).items() if kind in kinds},
        curve=budget_curve(plan, language),
        steps=tables.step_rows(plan, language),
        bars=_bars(plan, language),
        layings=_laying_shares(plan, language),
        drawings=_drawings(plan, language),
        sections=sections,
        options=tables.option_rows(plan, plan.options, language)
        if len(plan.options) <= _MOST_OPTIONS
        else [],
        collectors=tables.option_rows(plan, [one for one in plan.options if one.collector], language),
        left_out=_left_out(plan, language),
        influences=tables.influence_rows(plan, language),
        checks=tables.check_rows(plan, verdict.checks, language),
        mean_outdoor_c=mean_outdoor_c(plan),
        fem_command=fem_command,
        prices=assumptions.price_lines(plan, language),
        method=list(assumptions.method_lines(plan, language)),
        defaults=assumptions.default_lines(plan, language),
        input_notes=input_notes,
    )
    with writing(target) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")


def _bars(plan: Plan, language: Language) -> list[Bar]:
    """The sections that lose most. On a large network the rest would dwarf them, so they get no bar."""
    saved_mwh = {one.section: one.saves_mwh - one.recovered_mwh for one in plan.chosen.options}
    indices = np.argsort(-plan.loss_mwh, kind="stable")[:_MOST_BARS].tolist()
    return [Bar(plan.site.inventory.names[at], plan.loss_mwh[at], saved_mwh.get(at, 0.0)) for at in indices]


def _laying_shares(plan: Plan, language: Language) -> list[tuple[str, float, float]]:
    """Each laying's share of the loss, and of the length."""
    length_m, total_mwh = plan.site.inventory.length_m, plan.loss_mwh.sum() or np.inf
    return [
        (name, plan.loss_mwh[own].sum() / total_mwh, length_m[own].sum() / length_m.sum())
        for laying, name in laying_names(language).items()
        if (own := plan.site.layings == laying).any()
    ]


def _drawings(plan: Plan, language: Language) -> list[Drawing]:
    """One for each distinct cross-section with its measure."""
    inventory, alike = plan.site.inventory, defaultdict[Any, list[Option]](list)
    for option in plan.chosen.options:
        section = inventory.sections[option.section]
        outlines = tuple((one.steel_od_mm, one.outer_od_mm, one.x_mm, one.y_mm) for one in section.pipes)
        duct = section.channel and (section.channel.duct.width_mm, section.channel.duct.height_mm)
        depth_m = (
            section.burial.axis_depth_m if section.burial and option.measure.kind == "replacement" else None
        )
        alike[
            section.laying,
            outlines,
            duct,
            depth_m,
            option.measure,
            option.collector and option.collector.tubes,
        ].append(option)
    _, dn, layings, drawings = language.gettext, inventory.dn, laying_names(language), []
    for options in alike.values():
        first = options[0]
        caption = _(
            "DN{dn}, now {laying}. {measure}.",
            dn=dn[first.section],
            laying=layings[plan.site.layings[first.section]],
            measure=measure_name(first.measure, language),
        )
        names = section_list(plan, [one.section for one in options], language)
        drawings.append(Drawing(names, caption, cross_section(plan, first, language)))
    return drawings


def _left_out(plan: Plan, language: Language) -> list[Record]:
    """A row for each reason and measure. Ducts of all sizes share one where there are many."""
    _, groups = language.gettext, defaultdict(list)
    is_long = len(plan.left_out) > _MOST_OPTIONS // 10
    for one in plan.left_out:
        why = (
            _("It does not fit in the duct.")
            if is_long and one.obstacle == "no_room"
            else reason(one, language)
        )
        groups[one.measure, why].append(one.section)
    return [
        {
            "measure": measure_name(measure, language),
            "section": section_list(plan, indices, language, 6),
            "reason": why,
        }
        for (measure, why), indices in groups.items()
    ]
