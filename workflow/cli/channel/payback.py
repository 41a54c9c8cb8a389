"""`heatmain payback`: whether a screen or a collector pays, and which pays best."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from heatmain.design.collector.baseline import DEFROST_SHARE
from heatmain.design.collector.equipment import Equipment
from heatmain.design.collector.recovery import DEFAULT_BRINE
from heatmain.design.collector.sizing import COLDEST_TUBES_C, EVAPORATOR_KW
from heatmain.design.core.errors import InputError
from heatmain.design.core.notes import grouped_warnings
from heatmain.design.measures.choice import Choice, assumptions
from heatmain.design.measures.payback import (
    Prices,
    as_price_list,
)
from heatmain.postprocess.records import StudyCase
from heatmain.postprocess.summary import describe, leading_columns
from heatmain.workflow.cli.options import (
    BrineOptions,
    CoefficientsOption,
    DefrostOption,
    PumpOptions,
    SeasonOptions,
    cautions_of,
    channel_cases,
    rows_by_case,
    show_columns,
)
from heatmain.workflow.cli.output import CsvOption

_SHOWN = ("tubes", "npv_per_m", "payback_years")
_SHOWN_WITH_TUBES = ("t_collector_c", "season_cop", "air_cop")


def payback(
    study: Path,
    /,
    *,
    prices: Annotated[Prices, Parameter(name="*")],
    coldest_c: float = COLDEST_TUBES_C,
    evaporator_kw: float = EVAPORATOR_KW,
    pump: PumpOptions = PumpOptions(),  # noqa: B008
    brine: BrineOptions = DEFAULT_BRINE,
    defrost_share: DefrostOption = DEFROST_SHARE,
    options: SeasonOptions = SeasonOptions(),  # noqa: B008
    coefficients: CoefficientsOption = None,
    csv: CsvOption = None,
) -> None:
    """For your prices: the screen or collector of greatest net present value, if any pays.

    Fewer tubes must run colder and need more electricity. A row with no tubes is a screen alone.
    The terminal shows the main columns; --csv gives them all.

    Parameters
    ----------
    study
        The study file. Each case with a screen or a collector is appraised.
    coldest_c
        The coldest that the tubes may be.
    evaporator_kw
        The heat wanted from the channel, which sets the brine's runs.
    """
    cases, equipment = _cases(study), Equipment(pump.heat_pump(), brine, defrost_share)
    conditions, price_list = [options.conditions_of(case, study) for case in cases], as_price_list(prices)
    choices = [
        Choice.of(case.case, price_list, own, equipment, coldest_c, evaporator_kw, coefficients)
        for case, own in zip(cases, conditions, strict=True)
    ]
    notes = [
        *(f"{describe(case)}: {choice.verdict}" for case, choice in zip(cases, choices, strict=True)),
        *assumptions(choices, conditions),
        *grouped_warnings([case.id for case in cases], [choice.warnings for choice in choices]),
        *cautions_of(cases),
    ]
    told_apart = [name for name in leading_columns(cases)[0] if name != "case" and len(cases) > 1]
    shown = [*told_apart, *_SHOWN, *(_SHOWN_WITH_TUBES if cases[0].case.collector else ["gap_mm"])]
    rows = rows_by_case(cases, [choice.rows(rivals=choices) for choice in choices])
    show_columns(rows, shown, csv, notes=notes, inputs=[study, options.weather, coefficients])


def _cases(study: Path) -> list[StudyCase]:
    """Those with a collector, then those with a screen alone."""
    cases = [case for case in channel_cases(study) if case.case.collector or case.case.screen]
    if not cases:
        mend = "Add `screen: {}` to a variant, with or without `collector: {}`."
        raise InputError("No case has a screen or a collector.", file=str(study), key="screen", mend=mend)
    return sorted(cases, key=lambda case: not case.case.collector)
