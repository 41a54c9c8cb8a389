"""The answer of `heatmain collector` for one channel."""

from dataclasses import asdict, fields
from typing import Any

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.climate.conditions import Conditions
from heatmain.design.collector.brine import BrineLoop
from heatmain.design.collector.equipment import Equipment
from heatmain.design.collector.recovery import Recovery, recover
from heatmain.design.collector.sizing import CollectorSize, describe_frost, size_collector, sizing_case
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.result import Result, records

_BY_PERIOD = (
    "t_collector_c",
    "q_collector_w_m",
    "q_pipes_w_m",
    "q_bare_w_m",
    "cop",
    "electricity_w_m",
    "air_cop",
)


def sizing_table(
    case: Channel,
    conditions: Conditions,
    equipment: Equipment,
    *,
    design_c: float,
    evaporator_kw: float,
    by_period: bool = False,
    coefficients: Coefficients = None,
) -> Result:
    """The sized collector through the season, beside the same tubes free of frost. The verdict is the first
    note, and the warnings follow it.
    """
    curve, climate = conditions.curve, conditions.climate
    size = size_collector(sizing_case(case, curve, climate), design_c, coefficients)
    thawed = size.kept_above(equipment.frost_free_c, coefficients)
    year, thawed_year = recover(
        [size, thawed],
        curve,
        climate,
        equipment.heat_pump,
        coefficients,
        brine=equipment.brine,
        evaporator_kw=evaporator_kw,
        defrost_share=equipment.defrost_share,
    )
    whole = _design(size, evaporator_kw) | _whole(year) | _loop(year) | _frost_free(thawed, thawed_year)
    rows = [
        row | {"warnings": " ".join(year.warnings)}
        for row in (_periods(size, year) if by_period else [whole])
    ]
    return Result(rows, [_verdict(whole, size, iced=thawed is not size), *year.warnings])


def _design(size: CollectorSize, evaporator_kw: float) -> dict[str, Any]:
    figures = {name: value for name, value in vars(size).items() if name not in ("case", "warnings")}
    length_m = size.length_m(evaporator_kw)
    return figures | {"length_m": length_m if length_m < float("inf") else None}


def _whole(year: Recovery) -> dict[str, Any]:
    return {
        "taken_mwh_m": year.total(year.q_collector_w_m).mwh,
        "delivered_mwh_m": year.total(year.delivered_w_m).mwh,
        "electricity_mwh_m": year.total(year.electricity_w_m).mwh,
        "season_cop": year.season_cop(year.electricity_w_m),
        "air_cop": year.season_cop(year.air_electricity_w_m),
        "air_electricity_mwh_m": year.total(year.air_electricity_w_m).mwh,
    }


def _loop(year: Recovery) -> dict[str, Any]:
    return asdict(year.loop) if year.loop else dict.fromkeys(field.name for field in fields(BrineLoop))


def _frost_free(size: CollectorSize, year: Recovery) -> dict[str, Any]:
    return {
        "frost_free_w_m": size.q_collector_w_m,
        "frost_free_taken_mwh_m": year.total(year.q_collector_w_m).mwh,
        "frost_free_cop": year.season_cop(year.electricity_w_m),
    }


def _periods(size: CollectorSize, year: Recovery) -> list[dict[str, Any]]:
    columns = {"period": year.climate.periods, "outdoor_c": year.climate.outdoor_c}
    columns |= {name: getattr(year, name) for name in _BY_PERIOD}
    columns["cop"] = np.where(np.isnan(year.t_collector_c), np.nan, year.cop)
    return [{"tubes": size.tubes} | row for row in records(columns)]


def _verdict(row: dict[str, Any], size: CollectorSize, iced: bool) -> str:
    if row["length_m"] is None and row["season_cop"] is not None:
        return (
            "the tubes may take nothing at the design point, so this collector can't carry a winter's load."
        )
    if row["season_cop"] is None or row["runs"] is None:
        return "the tubes take no heat under the two conditions."
    extra = row["electricity_mwh_m"] / row["air_electricity_mwh_m"] - 1
    adds = f"save {-100 * extra:.0f} % of" if extra < 0 else f"gain nothing: they add {100 * extra:.0f} % to"
    verdict = (
        f"the season's COP is {row['season_cop']:.2f}, and {row['air_cop']:.2f} on outdoor air. So the tubes "
        f"{adds} its electricity."
    )
    if iced:
        verdict += (
            f" Kept free of frost they take {row['frost_free_w_m']:.1f} W/m. The "
            f"{row['q_collector_w_m']:.1f} W/m above need tubes below 0 °C, which frost over. "
            f"{describe_frost(size)}"
        )
    runs = f", so lay {row['runs']} runs, each with its own feed" if row["runs"] > 1 else ""
    return f"{verdict} The longest run that works is {row['longest_run_m']:,.0f} m{runs}."
