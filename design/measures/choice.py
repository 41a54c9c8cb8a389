"""The answer of `heatmain payback`: which of a channel's screen and collectors pays best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

from heatmain.design.channel.case import Channel
from heatmain.design.climate.conditions import Conditions, describe_conditions
from heatmain.design.collector.equipment import Equipment
from heatmain.design.collector.sizing import describe_frost
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.result import Record
from heatmain.design.measures.collector import HEAT_USE
from heatmain.design.measures.measure import describe_gap
from heatmain.design.measures.payback import Appraisal, appraise, appraise_screen, cheapest
from heatmain.design.measures.prices import PriceList

_SHORT_SEASON_DAYS = 100


@dataclass(frozen=True)
class Choice:
    """The alternatives that one case offers."""

    case: Channel
    prices: PriceList
    equipment: Equipment
    appraisals: Sequence[Appraisal]
    frost_free: Sequence[Appraisal] = ()  # the same counts of tubes, kept above freezing

    @classmethod
    def of(
        cls,
        case: Channel,
        prices: PriceList,
        conditions: Conditions,
        equipment: Equipment,
        coldest_c: float,
        evaporator_kw: float,
        coefficients: Coefficients = None,
    ) -> Self:
        if not case.collector:
            return cls(case, prices, equipment, [appraise_screen(case, prices, conditions, coefficients)])
        with_tubes = partial(
            appraise,
            *(case, prices, conditions.curve, conditions.climate, equipment.heat_pump),
            coefficients=coefficients,
            brine=equipment.brine,
            evaporator_kw=evaporator_kw,
            defrost_share=equipment.defrost_share,
        )
        thawed_c = max(coldest_c, equipment.frost_free_c)
        return cls(case, prices, equipment, with_tubes(coldest_c=coldest_c), with_tubes(coldest_c=thawed_c))

    @property
    def screen(self) -> Appraisal | None:
        return None if self.appraisals[0].size else self.appraisals[0]

    @cached_property
    def collector(self) -> Appraisal | None:
        """The best one, iced or free of frost."""
        return cheapest([*self.appraisals, *self.frost_free])

    @property
    def best(self) -> Appraisal | None:
        """None if nothing pays."""
        paying = [one for one in (self.screen, self.collector) if one and one.npv_per_m > 0]
        return max(paying, key=lambda one: one.npv_per_m, default=None)

    @property
    def warnings(self) -> Sequence[str]:
        return (self.collector or self.appraisals[0]).warnings

    def rows(self, rivals: Sequence[Self] = ()) -> list[Record]:
        """The screen alone and each count of tubes. A last row has frost-free tubes, if those are best.

        A screen alone is not marked as the best where a rival with tubes in the same channel offers as much.
        """
        listed = list(self.appraisals)
        if self.collector and not any(one is self.collector for one in listed):
            listed.append(self.collector)
        best = None if any(map(self._is_outdone_by, rivals)) else self.best
        return [self._row(one, one is best) for one in listed]

    @property
    def verdict(self) -> str:
        case, best = self.case, self.best
        if best is None:
            sentences = ["nothing in the channel pays at these prices."]
        elif best is self.screen:
            sentences = ["the screen alone pays best." if case.collector else "it pays."]
        elif (best.tubes_add_per_m or 0) <= 0:
            sentences = ["do not lay tubes, since a heat pump on outdoor air does better."]
        else:
            sentences = ["a collector pays best."]
        if self.screen and case.screen:
            room = " that leaves room for tubes" if case.collector and case.screen.place == "wall" else ""
            sentences.append(
                f"The screen alone, at a gap of {case.screen.gap_mm:g} mm{room}, {self._worth(self.screen)}."
            )
        if self.collector:
            sentences += self._about_tubes(self.collector)
        elif case.collector:
            sentences.append("No collector gives any heat under the two conditions.")
        return " ".join(sentences)

    def _is_outdone_by(self, rival: Self) -> bool:
        is_rival = not self.case.collector and rival.case.collector and rival.case.bare() == self.case.bare()
        return bool(is_rival and rival.best and rival.best.npv_per_m >= self.appraisals[0].npv_per_m)

    def _row(self, one: Appraisal, is_best: bool) -> Record:
        size, screen = one.size, self.case.screen
        thawed = (
            other for other in self.frost_free if size and other.size and other.size.tubes == size.tubes
        )
        return {
            "tubes": size.tubes if size else 0,
            **{
                name: getattr(size, name, None) for name in ("t_collector_c", "limited_by", "q_collector_w_m")
            },
            **{name: value for name, value in vars(one).items() if name not in ("size", "loop", "warnings")},
            "frost_free_npv_per_m": next((other.npv_per_m for other in thawed), None),
            "longest_run_m": one.loop.longest_run_m if one.loop else None,
            "gap_mm": screen.gap_mm if screen else None,
            "cheapest": is_best,
            "warnings": " ".join(one.warnings),
        }

    def _about_tubes(self, best: Appraisal) -> Iterator[str]:
        assert best.size
        yield (
            f"The best collector, {_tubes(best)} at {best.size.t_collector_c:.1f} °C, {self._worth(best)}. "
            f"Its season's COP is {best.season_cop:.2f}. The same heat pump on outdoor air has a COP of "
            f"{best.air_cop:.2f} and is worth {best.air_npv_per_m:+,.1f}. To that, and to the screen if it "
            f"pays alone, the tubes add {best.tubes_add_per_m:+,.1f}."
        )
        if best.size.t_collector_c < self.equipment.frost_free_c - 0.01:
            thawed = cheapest(self.frost_free)
            other = (
                f"the best, {_tubes(thawed)}, is worth {thawed.npv_per_m:+,.1f}"
                if thawed
                else "they take nothing"
            )
            yield f"These tubes ice over; free of frost {other}. {describe_frost(best.size)}"

    def _worth(self, one: Appraisal) -> str:
        repaid = "never pays back"
        if one.payback_years is not None:
            repaid = f"returns its capital in {one.payback_years:.1f} years without interest"
            if one.payback_years > self.prices.life_years:
                repaid += f", longer than its life of {self.prices.life_years:g}"
        return f"has a net present value of {one.npv_per_m:+,.1f} a metre and {repaid}"


def assumptions(choices: Sequence[Choice], conditions: Sequence[Conditions]) -> Iterator[str]:
    """What all the choices of a study rest on."""
    if not choices[0].prices.opening_per_m:
        yield "Digging is not counted. Unless the channel is being opened anyway, add --opening-per-m."
    gaps_mm = {one.case.screen.gap_mm for one in choices if one.case.screen and not one.case.collector}
    if len(gaps_mm) == 1:
        yield describe_gap(*gaps_mm)
    if any(one.case.collector for one in choices):
        yield HEAT_USE
        yield from choices[0].equipment.notes
    yield from describe_conditions(conditions)
    if conditions[0].climate.days < _SHORT_SEASON_DAYS:
        yield "Warning: this short season is taken as all the heating of a year. Give a whole winter."


def _tubes(one: Appraisal) -> str:
    assert one.size
    return "1 tube" if one.size.tubes == 1 else f"{one.size.tubes} tubes"
