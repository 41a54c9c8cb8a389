"""A screen and a collector in money, beside the same heat pump on outdoor air."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.channel.layout import lay_out
from heatmain.design.channel.season import season_of
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.collector.baseline import DEFROST_SHARE
from heatmain.design.collector.brine import Brine, BrineLoop, FrozenBrineError
from heatmain.design.collector.recovery import DEFAULT_BRINE, Recovery, recover
from heatmain.design.collector.sizing import (
    COLDEST_TUBES_C,
    EVAPORATOR_KW,
    IDLE_W_M,
    CollectorSize,
    collector_options,
    sizing_case,
)
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.errors import InputError
from heatmain.design.core.money import present_worth
from heatmain.design.core.require import require
from heatmain.design.plant.heat_pump import HeatPump

_NO_HEAT_MWH_M = 1e-5


@dataclass(frozen=True, kw_only=True)
class Prices:
    """In any one currency. Equipment is priced as installed."""

    heat_per_mwh: float
    """What a MWh delivered, or not lost, is worth."""
    screen_per_m2: float
    """A square metre of screen, installed."""
    electricity_per_mwh: float | None = None
    """Price of electricity. A collector needs it."""
    tube_per_m: float | None = None
    """A metre of collector tube, installed. A collector needs it."""
    heat_pump_per_kw: float | None = None
    """For each kW that the heat pump delivers at the design point. A collector needs it."""
    opening_per_m: float = 0.0
    """Digging a metre of channel up and closing it. 0 if it is being opened anyway."""
    life_years: float = 20.0
    """Over which the capital is written off."""
    discount_rate: float = 0.08
    """A year, as a fraction."""
    upkeep_share: float = 0.0
    """Yearly upkeep, as a fraction of the capital."""

    def __post_init__(self) -> None:
        for field in fields(self):
            if (value := getattr(self, field.name)) is not None:
                require(
                    field.name, value, 0, 1 if field.name in ("discount_rate", "upkeep_share") else np.inf
                )
        require("life_years", self.life_years, 1, 100)

    @property
    def annuity(self) -> float:
        """The share of the capital that repays it each year: r/(1 - (1 + r)^-life)."""
        return 1 / present_worth(self.discount_rate, self.life_years)

    def needed(self, name: str) -> float:
        """A price that only a collector needs."""
        if (price := getattr(self, name)) is None:
            raise InputError(
                "A collector needs this price.", key=name, mend=f"Add --{name.replace('_', '-')}."
            )
        return price


@dataclass(frozen=True)
class Appraisal:
    """A measure on a metre of channel over a season, against the bare channel."""

    size: CollectorSize | None  # None for the screen alone
    delivered_mwh_m: float
    loss_saved_mwh_m: float
    electricity_mwh_m: float
    capital_per_m: float
    saving_per_m_year: float
    heat_cost_per_mwh: float | None  # capital, upkeep and electricity over the heat delivered and saved
    payback_years: float | None  # simple; None if never
    npv_per_m: float
    season_cop: float | None = None
    air_cop: float | None = None  # of the same heat pump, delivering the same heat from outdoor air
    air_npv_per_m: float | None = None  # of that heat pump, with no work in the channel
    tubes_add_per_m: float | None = None  # npv less that heat pump's, and less the screen's if it pays alone
    loop: BrineLoop | None = None
    warnings: tuple[str, ...] = ()


def appraise(
    case: Channel,
    prices: Prices,
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    heat_pump: HeatPump | None = None,
    *,
    coldest_c: float = COLDEST_TUBES_C,
    coefficients: Coefficients = None,
    brine: Brine | None = DEFAULT_BRINE,
    evaporator_kw: float = EVAPORATOR_KW,
    defrost_share: float = DEFROST_SHARE,
) -> list[Appraisal]:
    """The case's screen alone, if it has one, then each count of tubes at its design temperature.

    Per metre of channel, in the prices' currency:

        capital = opening + screens' area x price + tubes x price + heat pump's rating x price
        saving  = (heat delivered + loss saved) x price - electricity x price - upkeep share x capital
        npv     = saving/annuity - capital

    A count so cold that its brine would freeze is left out.
    """
    curve = curve or Curve()
    case = sizing_case(case, curve, climate)
    screens = (
        [appraise_screen(case, prices, curve, climate, coefficients=coefficients)] if case.screen else []
    )
    screen_npv = max([0.0, *(screen.npv_per_m for screen in screens)])
    sizes = _unfrozen(collector_options(case, coldest_c, coefficients), brine, evaporator_kw)
    years = recover(
        sizes,
        curve,
        climate,
        heat_pump,
        coefficients,
        brine=brine,
        evaporator_kw=evaporator_kw,
        defrost_share=defrost_share,
    )
    collectors = [_collector(size, year, prices, screen_npv) for size, year in zip(sizes, years, strict=True)]
    return screens + collectors


def appraise_screen(
    case: Channel,
    prices: Prices,
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    *,
    coefficients: Coefficients = None,
) -> Appraisal:
    """The case's screens where they stand, with no tubes, by the equations of `appraise`."""
    pair = Channels.of([case.bare(), replace(case, collector=None)])
    year = season_of(pair, curve or Curve(), climate, channel_calibration(coefficients))
    bare_mwh, screened_mwh = year.loss.mwh.tolist()
    found = _appraisal(prices, _channel_capital(case, prices), saved_mwh=bare_mwh - screened_mwh)
    return replace(found, warnings=tuple(year.warnings.get(1, ())))


def cheapest(appraisals: Sequence[Appraisal]) -> Appraisal | None:
    """The collector of greatest net present value, which may be below zero; None if none gives any heat."""
    collectors = [one for one in appraisals if one.size and one.delivered_mwh_m > _NO_HEAT_MWH_M]
    return max(collectors, key=lambda one: one.npv_per_m, default=None)


def _unfrozen(sizes: list[CollectorSize], brine: Brine | None, evaporator_kw: float) -> list[CollectorSize]:
    kept: list[CollectorSize] = []
    for size in sizes:
        try:
            if brine and size.q_collector_w_m > IDLE_W_M:
                length_m = size.length_m(evaporator_kw)
                brine.loop(size.tubes, size.od_mm, size.t_collector_c, size.q_collector_w_m, length_m)
        except FrozenBrineError:
            if size is sizes[-1] and not kept:
                raise
        else:
            kept.append(size)
    return kept


def _channel_capital(case: Channel, prices: Prices) -> float:
    area_m2_m = sum(screen.perimeter for screen in lay_out(case).screens)
    return prices.opening_per_m + prices.screen_per_m2 * area_m2_m


def _collector(size: CollectorSize, year: Recovery, prices: Prices, screen_npv: float) -> Appraisal:
    def mwh(flow_w_m: np.ndarray) -> float:
        return float(year.total(flow_w_m).mwh)

    pump_capital = prices.needed("heat_pump_per_kw") * year.rating_w_m / 1000
    capital = _channel_capital(size.case, prices) + prices.needed("tube_per_m") * size.tubes + pump_capital
    delivered, saved = mwh(year.delivered_w_m), mwh(year.q_bare_w_m - year.q_pipes_w_m)
    found = _appraisal(prices, capital, saved, delivered, mwh(year.electricity_w_m))
    on_air = _appraisal(prices, pump_capital, 0.0, delivered, mwh(year.air_electricity_w_m))
    return replace(
        found,
        size=size,
        season_cop=year.season_cop(year.electricity_w_m),
        air_cop=year.season_cop(year.air_electricity_w_m),
        air_npv_per_m=on_air.npv_per_m,
        tubes_add_per_m=found.npv_per_m - on_air.npv_per_m - screen_npv,
        loop=year.loop,
        warnings=year.warnings,
    )


def _appraisal(
    prices: Prices, capital: float, saved_mwh: float, delivered_mwh: float = 0.0, electricity_mwh: float = 0.0
) -> Appraisal:
    running = prices.upkeep_share * capital
    if electricity_mwh:
        running += prices.needed("electricity_per_mwh") * electricity_mwh
    gained_mwh = delivered_mwh + saved_mwh
    saving = prices.heat_per_mwh * gained_mwh - running
    yearly_cost = prices.annuity * capital + running
    return Appraisal(
        size=None,
        delivered_mwh_m=delivered_mwh,
        loss_saved_mwh_m=round(saved_mwh, 5),
        electricity_mwh_m=electricity_mwh,
        capital_per_m=capital,
        saving_per_m_year=saving,
        heat_cost_per_mwh=yearly_cost / gained_mwh if gained_mwh > _NO_HEAT_MWH_M else None,
        payback_years=capital / saving if saving > 0 else None,
        npv_per_m=saving / prices.annuity - capital,
    )
