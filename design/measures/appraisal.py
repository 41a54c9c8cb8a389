"""What a measure is worth. Every command that values one does it here."""

from typing import Any, NamedTuple

from heatmain.design.measures.prices import PriceList


class Worth(NamedTuple):
    """Each is a number, or an array of them."""

    running_per_year: Any
    saving_per_year: Any
    npv: Any


def worth(
    prices: PriceList, capital: Any, gained_mwh: Any, electricity_mwh: Any = 0.0, heat_factor: Any = 1.0
) -> Worth:
    """`gained_mwh` is a year's loss saved and heat delivered. `heat_factor` multiplies the price of heat.

    running = electricity x its price + upkeep share x capital
    saving  = gain x price of heat - running
    npv     = saving x (1 - (1 + r)^-life)/r - capital
    """
    running = prices.upkeep_share * capital + (prices.electricity_per_mwh or 0.0) * electricity_mwh
    saving = prices.heat_per_mwh * heat_factor * gained_mwh - running
    return Worth(running, saving, saving * prices.present_worth - capital)


def payback_years(capital: float, saving_per_year: float) -> float | None:
    """Without interest; None if never."""
    return capital / saving_per_year if saving_per_year > 0 else None
