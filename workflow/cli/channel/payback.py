"""`heatmain payback`: whether a screen or a collector pays, and which pays best."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from heatmain.design.collector.appraisal import Appraisal, Prices, appraise, appraise_screen, cheapest
from heatmain.design.collector.baseline import DEFROST_SHARE
from heatmain.design.collector.recovery import DEFAULT_BRINE
from heatmain.design.collector.sizing import COLDEST_TUBES_C, EVAPORATOR_KW
from heatmain.design.core.errors import InputError
from heatmain.postprocess.records import StudyCase
from heatmain.postprocess.summary import describe, leading_columns
from heatmain.workflow.cli.channel.recovery_options import (
    BrineOptions,
    DefrostOption,
    describe_baseline,
    describe_brine,
)
from heatmain.workflow.cli.options import (
    CoefficientsOption,
    PumpOptions,
    SeasonOptions,
    channel_cases,
    describe_climate,
    describe_curve,
    grouped_warnings,
    show_columns,
)
from heatmain.workflow.cli.output import CsvOption

_SHOWN = ("tubes", "npv_per_m", "payback_years")
_SHOWN_WITH_TUBES = ("t_collector_c", "season_cop", "air_cop")
_SHORT_SEASON_DAYS = 100
_SHORT_SEASON = "Warning: this short season is taken as all the heating of a year. Give a whole winter."
_NO_DIGGING = "Digging is not counted. Unless the channel is being opened anyway, add --opening-per-m."


@dataclass(frozen=True)
class _Choice:
    """The alternatives that one case offers."""

    case: StudyCase
    appraisals: Sequence[Appraisal]
    frost_free: Sequence[Appraisal] = ()  # the same counts of tubes, kept above freezing

    @property
    def screen(self) -> Appraisal | None:
        return None if self.appraisals[0].size else self.appraisals[0]

    @property
    def best(self) -> Appraisal | None:
        """None if nothing pays."""
        paying = [one for one in (self.screen, cheapest(self.appraisals)) if one and one.npv_per_m > 0]
        return max(paying, key=lambda one: one.npv_per_m, default=None)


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
    cases, climate, heat_pump = _cases(study), options.climate(), pump.heat_pump()
    curves, choices = [options.curve_of(case, study) for case in cases], []
    for case, curve in zip(cases, curves, strict=True):
        if not case.case.collector:
            alone = appraise_screen(case.case, prices, curve, climate, coefficients=coefficients)
            choices.append(_Choice(case, [alone]))
            continue
        with_tubes = partial(
            appraise,
            *(case.case, prices, curve, climate, heat_pump),
            coefficients=coefficients,
            brine=brine,
            evaporator_kw=evaporator_kw,
            defrost_share=defrost_share,
        )
        thawed_c = max(coldest_c, brine.frost_free_c)
        choices.append(_Choice(case, with_tubes(coldest_c=coldest_c), with_tubes(coldest_c=thawed_c)))
    leading, rows, has_tubes = leading_columns(cases), [], bool(cases[0].case.collector)
    for first, choice in zip(leading, choices, strict=True):
        best = None if _outdone(choice, choices) else choice.best
        rows += [first | _figures(choice, one, one is best) for one in choice.appraisals]
    about_tubes = [
        f"{pump.describe()} All its heat is taken to find a use.",
        describe_brine(brine),
        describe_baseline(defrost_share),
    ]
    notes = [
        *(f"{describe(choice.case)}: {_verdict(choice, prices, brine.frost_free_c)}" for choice in choices),
        *[_NO_DIGGING] * (prices.opening_per_m == 0),
        *about_tubes * has_tubes,
        *dict.fromkeys(map(describe_curve, curves)),
        *describe_climate(climate, curves[0]),
        *[_SHORT_SEASON] * (climate.days < _SHORT_SEASON_DAYS),
        *grouped_warnings([case.id for case in cases], [_warnings(choice) for choice in choices]),
    ]
    told_apart = [name for name in leading[0] if name != "case"] * (len(cases) > 1)
    shown = [*told_apart, *_SHOWN, *(_SHOWN_WITH_TUBES if has_tubes else ["gap_mm"])]
    show_columns(rows, shown, csv, notes=notes, inputs=[study, options.weather, coefficients])


def _cases(study: Path) -> list[StudyCase]:
    """Those with a collector, then those with a screen alone."""
    cases = [case for case in channel_cases(study) if case.case.collector or case.case.screen]
    if not cases:
        mend = "Add `screen: {}` to a variant, with or without `collector: {}`."
        raise InputError("No case has a screen or a collector.", file=str(study), key="screen", mend=mend)
    return sorted(cases, key=lambda case: not case.case.collector)


def _outdone(choice: _Choice, choices: Sequence[_Choice]) -> bool:
    """Whether it is a screen alone, and a case with tubes in the same channel offers as much."""
    case = choice.case.case
    rivals = (one for one in choices if one.case.case.collector and one.case.case.bare() == case.bare())
    return not case.collector and any(
        rival.best and rival.best.npv_per_m >= choice.appraisals[0].npv_per_m for rival in rivals
    )


def _figures(choice: _Choice, one: Appraisal, is_best: bool) -> dict[str, Any]:
    size, screen = one.size, choice.case.case.screen
    design = {name: getattr(size, name, None) for name in ("t_collector_c", "limited_by", "q_collector_w_m")}
    money = {name: value for name, value in vars(one).items() if name not in ("size", "loop", "warnings")}
    thawed = (other for other in choice.frost_free if size and other.size and other.size.tubes == size.tubes)
    remarks = {
        "frost_free_npv_per_m": next((other.npv_per_m for other in thawed), None),
        "longest_run_m": one.loop.longest_run_m if one.loop else None,
        "gap_mm": screen.gap_mm if screen else None,
        "cheapest": is_best,
        "warnings": " ".join(one.warnings),
    }
    return {"tubes": size.tubes if size else 0} | design | money | remarks


def _warnings(choice: _Choice) -> Sequence[str]:
    return (cheapest(choice.appraisals) or choice.appraisals[0]).warnings


def _verdict(choice: _Choice, prices: Prices, frost_free_c: float) -> str:
    case, best, screen, tubes = choice.case.case, choice.best, choice.screen, cheapest(choice.appraisals)
    sentences = []
    if screen:
        room = " that leaves room for tubes" if case.collector and case.screen.place == "wall" else ""
        sentences.append(
            f"The screen alone, at a gap of {case.screen.gap_mm:g} mm{room}, {_worth(screen, prices)}."
        )
    if tubes:
        sentences += _about_tubes(tubes, cheapest(choice.frost_free), prices, frost_free_c)
    elif case.collector:
        sentences.append("No collector gives any heat under the two conditions.")
    if best is None:
        lead = "nothing in the channel pays at these prices."
    elif best is screen:
        lead = "the screen alone pays best." if case.collector else "it pays."
    elif (best.tubes_add_per_m or 0) <= 0:
        lead = "do not lay tubes, since a heat pump on outdoor air does better."
    else:
        lead = "a collector pays best."
    return " ".join([lead, *sentences])


def _about_tubes(best: Appraisal, thawed: Appraisal | None, prices: Prices, frost_free_c: float) -> list[str]:
    assert best.size
    sentences = [
        f"The best collector, {_tubes(best)} at {best.size.t_collector_c:.1f} °C, {_worth(best, prices)}. "
        f"Its season's COP is {best.season_cop:.2f}.",
        f"The same heat pump on outdoor air has a COP of {best.air_cop:.2f} and is worth "
        f"{best.air_npv_per_m:+,.1f}. To that, and to the screen if it pays alone, the tubes add "
        f"{best.tubes_add_per_m:+,.1f}.",
    ]
    if best.size.t_collector_c < frost_free_c - 0.01:
        other = (
            f"the best, {_tubes(thawed)}, is worth {thawed.npv_per_m:+,.1f}"
            if thawed
            else "they take nothing"
        )
        sentences.append(f"These tubes ice over, which is not modelled; free of frost {other}.")
    return sentences


def _tubes(one: Appraisal) -> str:
    assert one.size
    return f"{one.size.tubes} tube{'s' * (one.size.tubes > 1)}"


def _worth(one: Appraisal, prices: Prices) -> str:
    repaid = "never pays back"
    if one.payback_years is not None:
        repaid = f"returns its capital in {one.payback_years:.1f} years without interest"
        repaid += f", longer than its life of {prices.life_years:g}" * (one.payback_years > prices.life_years)
    return f"has a net present value of {one.npv_per_m:+,.1f} a metre and {repaid}"
