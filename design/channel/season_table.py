"""The answer of `heatmain season` for one channel."""

from typing import Any, Literal

from heatmain.design.channel.case import Channel
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.resistances.methods import channel_calibration
from heatmain.design.channel.season import season_of
from heatmain.design.climate.conditions import Conditions
from heatmain.design.climate.season import Season
from heatmain.design.climate.year import MONTHS, Year
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.result import Result, records


def season_table(
    case: Channel,
    conditions: Conditions,
    by: Literal["period", "month", None] = None,
    coefficients: Coefficients = None,
) -> Result:
    """What a metre loses: in one row, or in a row for each period or month. The notes are its warnings."""
    found = season_of(
        Channels.of([case]), conditions.curve, conditions.climate, channel_calibration(coefficients)
    )
    rows = _periods(found, case.pipes.count) if by == "period" else _months(found) if by else [_whole(found)]
    warnings = found.warnings.get(0, [])
    return Result([row | {"warnings": " ".join(warnings)} for row in rows], warnings)


def _whole(found: Season) -> dict[str, Any]:
    return {
        "loss_gj_m": found.loss.gj[0],
        "loss_gcal_m": found.loss.gcal[0],
        "loss_mwh_m": found.loss.mwh[0],
        "fuel_t_km": 1000 * found.loss.fuel_t[0],
        "collector_gj_m": found.uptake.gj[0],
    }


def _periods(found: Season, pipes: int) -> list[dict[str, Any]]:
    climate = found.climate
    columns = {
        "period": climate.periods,
        "hours": climate.hours,
        "outdoor_c": climate.outdoor_c,
        "supply_c": found.water.supply_c,
        "return_c": found.water.return_c if pipes == 2 else [None] * len(climate.hours),
        **{name: found.series(name)[0] for name in ("q_pipes_w_m", "q_collector_w_m", "t_collector_c")},
    }
    if isinstance(climate, Year):
        columns |= {
            "heating": climate.heating,
            **{name: found.series(name)[0] for name in ("t_soil_c", "t_wall_min_c")},
        }
    return records(columns)


def _months(found: Season) -> list[dict[str, Any]]:
    loss, uptake = found.monthly(), found.monthly("q_collector_w_m")
    losses = {"loss_gj_m": loss.gj[0], "loss_gcal_m": loss.gcal[0], "loss_mwh_m": loss.mwh[0]}
    return records({"month": MONTHS, **losses, "collector_gj_m": uptake.gj[0]})
