"""plan.xlsx: the page's figures, as numbers."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from heatmain.design.core.result import Record
from heatmain.design.tables.workbook import write_xlsx
from heatmain.postprocess.plan import tables
from heatmain.postprocess.plan.assumptions import method_lines
from heatmain.postprocess.plan.verdict import Verdict


def write_workbook(target: Path, verdict: Verdict, input_notes: Sequence[str]) -> None:
    """In English, headings and measures are named as in the CSV. In another language they are words."""
    plan, language = verdict.plan, verdict.language
    _, chosen, words = language.gettext, plan.chosen, None if language.code == "en" else language
    headings = tables.headings(language) if words else {}
    whole = tables.totals(chosen) | {
        "npv_low": plan.spread.low,
        "npv_high": plan.spread.high,
        "chance_of_loss": plan.spread.chance_of_loss,
        "budget": chosen.budget if chosen.budget < float("inf") else None,
        "sections": len(chosen.options),
        "loss_mwh": plan.loss_mwh.sum(),
        "currency": language.currency,
    }
    notes = [verdict.decision, *verdict.reasons, verdict.losses, *verdict.certainty, *verdict.cautions]
    notes += [*method_lines(plan, language), *input_notes]
    options = tables.option_rows(plan, plan.options, words)
    sheets = {
        _("Summary"): [{"key": headings.get(key, key), "value": value} for key, value in whole.items()],
        _("Chosen"): tables.option_rows(plan, chosen.options, words),
        _("All measures"): [{key: row[key] for key in tables.MAIN_COLUMNS} for row in options],
        _("Collectors"): [row for row in options if row["tubes"]],
        _("Losses"): tables.loss_rows(plan, words),
        _("Left out"): tables.left_out_rows(plan, language),
        _("Budget"): tables.step_rows(plan, language),
        _("Inputs"): tables.influence_rows(plan, language),
        _("FEM"): tables.check_rows(plan, verdict.checks, language),
        _("Prices"): list(_keys(plan.site.prices.model_dump(exclude_none=True))),
        _("Notes"): [{"note": note} for note in notes],
    }
    write_xlsx(target, {title: _headed(rows, headings) for title, rows in sheets.items() if rows})


def _headed(rows: Sequence[Record], headings: Mapping[str, str]) -> list[Record]:
    """Without the columns that are empty, such as a collector's where there is none."""
    kept = [
        key for key in rows[0] if key == "payback_years" or any(row[key] not in (None, "") for row in rows)
    ]
    return [{headings.get(key, key): row[key] for key in kept} for row in rows]


def _keys(values: Mapping[Any, Any], prefix: str = "") -> Iterator[Record]:
    for key, value in values.items():
        if isinstance(value, dict | tuple):
            yield from _keys(
                value if isinstance(value, dict) else dict(enumerate(value, 1)), f"{prefix}{key}."
            )
        else:
            yield {"key": f"{prefix}{key}", "value": value}
