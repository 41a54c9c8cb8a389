"""One channel's screen and collector in money, beside the same heat pump on outdoor air."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.channel.layout import lay_out
from heatmain.design.channel.season import season_of
from heatmain.design.climate.conditions import Conditions
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.season import Season
from heatmain.design.collector.baseline import DEFROST_SHARE
from heatmain.design.collector.brine import Brine, BrineLoop, FrozenBrineError
from heatmain.design.collector.equipment import Equipment
from heatmain.design.collector.recovery import DEFAULT_BRINE, season_warnings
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
from heatmain.design.measures.appraisal import payback_years, worth
from heatmain.design.measures.collector import Collectors
from heatmain.design.measures.measure import Measure, screen_cost_per_m
from heatmain.design.measures.prices import HIGHEST_PRICE, PriceList
from heatmain.design.plant.heat_pump import HeatPump

_NO_HEAT_MWH_M = 1e-5


@dataclass(frozen=True, kw_only=True)
class Prices:
    """The prices of `payback`, in any one currency and as installed. A `PriceList` serves in its place."""

    heat_per_mwh: float
    """What a MWh delivered, or not lost, is worth."""
    screen_per_m2: float
    """A square metre of screen, installed."""
    electricity_per_mwh: float | None = None
    """Price of electricity. A collector needs it."""
    tube_per_m: float | None = None
    """A metre of collector tube, installed. A collector needs it."""
    heat_pump_per_kw: float | None = None
    """For each kW that the heat pump is rated to deliver. A collector needs it."""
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
                    field.name,
                    value,
                    0,
                    1 if field.name in ("discount_rate", "upkeep_share") else HIGHEST_PRICE,
                )
        require("life_years", self.life_years, 1, 100)

    @property
    def annuity(self) -> float:
        """The share of the capital that repays it each year: r/(1 - (1 + r)^-life)."""
        return 1 / present_worth(self.discount_rate, self.life_years)

    def needed(self, name: str) -> float:
        """A price that only a collector needs."""
        return _needed(self, name)


def as_price_list(prices: Prices | PriceList) -> PriceList:
    return prices if isinstance(prices, PriceList) else PriceList(**vars(prices))


def _needed(prices: Prices | PriceList, name: str) -> float:
    if (price := getattr(prices, name)) is None:
        raise InputError("This measure needs the price.", key=name, mend=f"Add --{name.replace('_', '-')}.")
    return price


@dataclass(frozen=True)
class Appraisal:
    """A measure on a metre of channel over a season, against the channel with no screen."""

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
    prices: Prices | PriceList,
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
        npv     = saving x (1 - (1 + r)^-life)/r - capital

    The collector runs as in a plan, and all its heat of the heating season finds a use. `coldest_c` is from
    -40 to 60 °C; tubes below 0 °C carry the case's frost, if any. A count so cold that its brine would freeze
    is left out.
    """
    conditions, prices = Conditions(curve or climate.default_curve, climate), as_price_list(prices)
    for name in Measure("collector", prices.measures).prices:
        _needed(prices, name)
    case = sizing_case(case, conditions.curve, climate)
    screens = [appraise_screen(case, prices, conditions, coefficients)] if case.screen else []
    sizes = _unfrozen(collector_options(case, coldest_c, coefficients), brine, evaporator_kw)
    # Below 0 °C the brine is mixed for the design temperature, so the tubes can't go colder in other weather.
    cases = [_no_colder_than(size.case, coldest_c if coldest_c > 0 else size.t_collector_c) for size in sizes]
    collectors = Collectors(
        Channels.of([replace(case, collector=None)] * len(sizes)),
        Channels.of(cases).aimed("permitted"),
        _season_in(conditions, coefficients),
        conditions,
        Equipment(heat_pump or HeatPump(), brine, defrost_share),
        evaporator_kw=evaporator_kw,
    )
    screen_npv = max([0.0, *(screen.npv_per_m for screen in screens)])
    return [*screens, *_of_collectors(collectors, sizes, prices, screen_npv)]


def appraise_screen(
    case: Channel, prices: PriceList, conditions: Conditions, coefficients: Coefficients = None
) -> Appraisal:
    """The case's screens where they stand, with no tubes, by the equations of `appraise`."""
    _needed(prices, "screen_per_m2")
    year = _season_in(conditions, coefficients)(Channels.of([case.bare(), replace(case, collector=None)]))
    before_mwh, after_mwh = year.loss.mwh.tolist()
    found = _appraisal(prices, _channel_cost_per_m(case, prices, 0), saved_mwh=before_mwh - after_mwh)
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


def _season_in(conditions: Conditions, coefficients: Coefficients) -> Callable[..., Season]:
    calibration = channel_calibration(coefficients)
    return partial(season_of, curve=conditions.curve, climate=conditions.climate, calibration=calibration)


def _no_colder_than(case: Channel, tubes_c: float) -> Channel:
    assert case.collector
    return replace(case, collector=replace(case.collector, temperature_c=tubes_c))


def _channel_cost_per_m(case: Channel, prices: PriceList, tubes: int) -> float:
    area_m2_m = sum(sheet.face.perimeter - sheet.open_length(sheet.face) for sheet in lay_out(case).sheets)
    return (prices.opening_per_m or 0.0) + screen_cost_per_m(prices, area_m2_m, tubes)


def _of_collectors(
    collectors: Collectors, sizes: Sequence[CollectorSize], prices: PriceList, screen_npv: float
) -> Iterator[Appraisal]:
    running = collectors.running()
    before_mwh = collectors.season_of(collectors.screened.bare(), warn=False).loss.mwh
    columns = np.array(
        [
            before_mwh - running.loss,
            *running[1:],
            collectors.pump_cost_per_m(prices),
            collectors.air_npv_per_m(prices, running),
        ]
    )
    for index, (size, row) in enumerate(zip(sizes, columns.T.tolist(), strict=True)):
        saved, delivered, electricity, air_electricity, pump_cost, air_npv = row
        capital = _channel_cost_per_m(size.case, prices, size.tubes) + pump_cost
        found = _appraisal(prices, capital, saved, delivered, electricity)
        yield replace(
            found,
            size=size,
            season_cop=delivered / electricity if delivered > _NO_HEAT_MWH_M else None,
            air_cop=delivered / air_electricity if delivered > _NO_HEAT_MWH_M else None,
            air_npv_per_m=air_npv,
            tubes_add_per_m=found.npv_per_m - air_npv - screen_npv,
            loop=collectors.built.loops[index],
            warnings=season_warnings(size, collectors.stated.warnings.get(index, ())),
        )


def _appraisal(
    prices: PriceList,
    capital: float,
    saved_mwh: float,
    delivered_mwh: float = 0.0,
    electricity_mwh: float = 0.0,
) -> Appraisal:
    gained_mwh = delivered_mwh + saved_mwh
    money = worth(prices, capital, gained_mwh, electricity_mwh)
    yearly_cost = capital / prices.present_worth + money.running_per_year
    return Appraisal(
        size=None,
        delivered_mwh_m=delivered_mwh,
        loss_saved_mwh_m=round(saved_mwh, 5),
        electricity_mwh_m=electricity_mwh,
        capital_per_m=capital,
        saving_per_m_year=money.saving_per_year,
        heat_cost_per_mwh=yearly_cost / gained_mwh if gained_mwh > _NO_HEAT_MWH_M else None,
        payback_years=payback_years(capital, money.saving_per_year),
        npv_per_m=money.npv,
    )
