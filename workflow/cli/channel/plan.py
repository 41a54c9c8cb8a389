"""`heatmain plan`: which sections to improve, and how, for a budget."""

from collections.abc import Sequence
from pathlib import Path
from shlex import quote

from rich.console import Console
from rich.progress import Progress

from heatmain.design.climate.conditions import describe_climate
from heatmain.design.collector.baseline import DEFROST_SHARE
from heatmain.design.collector.recovery import DEFAULT_BRINE
from heatmain.design.core.errors import InputError
from heatmain.design.heating_network import Network
from heatmain.design.measures.price_file import read_prices
from heatmain.design.plan.plan import Plan
from heatmain.design.tables.write import writing
from heatmain.postprocess.plan import tables
from heatmain.postprocess.plan.confirmation import STUDY_HEADING, Check, checks_of, study_text, with_fem
from heatmain.postprocess.plan.language import Language, LanguageCode
from heatmain.postprocess.plan.page import write_page
from heatmain.postprocess.plan.verdict import Verdict
from heatmain.postprocess.plan.workbook import write_workbook
from heatmain.postprocess.stored import MANIFEST_FILE
from heatmain.workflow.cli.options import (
    BrineOptions,
    CoefficientsOption,
    DefrostOption,
    PumpOptions,
    SeasonOptions,
    SiteOptions,
)
from heatmain.workflow.cli.output import (
    CsvOption,
    is_standard_output,
    refuse_overwriting,
    say,
    send_csv,
    show_table,
)

PAGE_FILE, WORKBOOK_FILE, STUDY_FILE, FEM_FOLDER = "plan.html", "plan.xlsx", "plan-study.yaml", "fem"
_SHOWN = ("section", "measure", "capital", "npv", "payback_years")
_MOST_SHOWN = 20


def plan(
    table: Path,
    /,
    *,
    prices: Path,
    budget: float | None = None,
    out: Path = Path("plan"),
    lang: LanguageCode = "en",
    fem: Path | None = None,
    seed: int = 0,
    season: SeasonOptions = SeasonOptions(),  # noqa: B008
    site: SiteOptions = SiteOptions(),  # noqa: B008
    pump: PumpOptions = PumpOptions(),  # noqa: B008
    brine: BrineOptions = DEFAULT_BRINE,
    defrost_share: DefrostOption = DEFROST_SHARE,
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """Appraise every measure on every section, and choose those of greatest net present value for a budget.

    The terminal shows the chosen measures; --csv gives a row for each section and measure.

    Parameters
    ----------
    table
        The inventory, as for `heatmain network`. The columns being_opened and heat_demand_kw count here.
    prices
        Your price file. `heatmain init --prices` writes a commented one.
    budget
        The most that may be spent, in the prices' currency. With none, all that pays is chosen.
    out
        The folder for plan.html, plan.xlsx and plan-study.yaml.
    lang
        Of the page and the workbook.
    fem
        The folder of a run of plan-study.yaml, to show beside the plan. By default `fem` in --out.
    seed
        Of the draws behind npv_low and npv_high.
    """
    inputs = [table, prices, season.weather, coefficients]
    _check_targets(out, csv, inputs)
    price_list, console = read_prices(prices), Console(stderr=True)
    town = Network.read(table, **season.keywords, **vars(site), coefficients=coefficients)
    with Progress(
        console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False
    ) as bar:
        found = town.plan(
            price_list,
            budget=budget,
            seed=seed,
            defrost_share=defrost_share,
            **vars(pump),
            **vars(brine),
            progress=lambda measures: bar.track(measures, description="Appraising measures"),
        )
        bar.add_task("Writing the plan", total=None)
        checks = checks_of(found)
        if fem or (out / FEM_FOLDER / MANIFEST_FILE).exists():
            checks = with_fem(checks, fem or out / FEM_FOLDER)
        notes = [*describe_climate(found.site.climate, found.site.curve), *town.inventory.notes]
        verdict = Verdict(found, Language(lang, price_list.currency), checks)
        write_workbook(out / WORKBOOK_FILE, verdict, notes)
        write_page(
            out / PAGE_FILE, verdict, table.stem, notes[1:], f"heatmain run {STUDY_FILE} --out {FEM_FOLDER}"
        )
        _write_study(out / STUDY_FILE, found, checks)
    if csv:
        send_csv(found.rows or found.table, csv, inputs)  # a table has its headings even with no rows
    _tell(Verdict(found, Language("en", price_list.currency), checks), out, csv)


def _check_targets(out: Path, csv: Path | None, inputs: Sequence[Path | None]) -> None:
    """Before the work, so that a wrong name costs no time and no file."""
    if out.exists() and not out.is_dir():
        raise InputError("It is a file.", file=str(out), key="--out", mend="Name a folder.")
    targets = [out / name for name in (PAGE_FILE, WORKBOOK_FILE, STUDY_FILE)]
    if csv and csv.resolve() in [target.resolve() for target in targets]:
        raise InputError(
            "The plan writes this file itself.", file=str(csv), key="--csv", mend="Name another."
        )
    for target in [*targets, *([csv] if csv and not is_standard_output(csv) else [])]:
        refuse_overwriting(target, inputs)


def _write_study(target: Path, found: Plan, checks: Sequence[Check]) -> None:
    """With no channel measure, an earlier plan's study goes, so that it is not taken for this one's."""
    if checks:
        with writing(target) as scratch:
            scratch.write_text(study_text(found, checks), encoding="utf-8")
    elif target.is_file() and target.read_bytes().startswith(STUDY_HEADING.encode()):
        target.unlink()


def _tell(verdict: Verdict, out: Path, csv: Path | None) -> None:
    found, chosen = verdict.plan, verdict.plan.chosen.options
    say(
        " ".join(
            [verdict.decision, *(f"{one.label}: {one.value}, {one.remark}." for one in verdict.figures[1:])]
        ),
        csv,
    )
    if chosen and not is_standard_output(csv):
        show_table(
            [{name: row[name] for name in _SHOWN} for row in tables.option_rows(found, chosen[:_MOST_SHOWN])]
        )
    if len(chosen) > _MOST_SHOWN:
        say(f"{len(chosen) - _MOST_SHOWN:,} more chosen sections are on the page.", csv)
    lines = [
        " ".join([verdict.losses, *verdict.reasons]),
        " ".join(verdict.certainty),
        *(f"Check: {caution}" for caution in verdict.cautions),
        *found.notes,
        f"Wrote {out / PAGE_FILE} and {out / WORKBOOK_FILE}.",
        *_about_fem(verdict.checks),
    ]
    for line in lines:
        say(line, csv)
    if any(check.fem_w_m is None for check in verdict.checks):
        say(f"heatmain run {quote(str(out / STUDY_FILE))} --out {quote(str(out / FEM_FOLDER))}", csv)


def _about_fem(checks: Sequence[Check]) -> list[str]:
    lines = []
    if differences := [100 * one.difference for one in checks if one.difference is not None]:
        lines.append(
            f"The FEM has solved {len(differences)} of {len(checks)} cross-sections. Its savings differ "
            f"from the plan's by {min(differences):+.1f} to {max(differences):+.1f} %."
        )
    if any(check.fem_w_m is None for check in checks):
        lines.append("To confirm the channel measures by FEM, run this, and then the plan again:")
    return lines
