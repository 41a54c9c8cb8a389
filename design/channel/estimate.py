"""A channel's heat flows by the calibrated resistance network, under the names that the FEM gives them."""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from heatmain.design.channel.accuracy import EFFICIENCY, LOSS, UPTAKE, figures, model_errors, ratio
from heatmain.design.channel.case import Channel
from heatmain.design.channel.normative import batch_loss
from heatmain.design.channel.resistances.balance import failure, solve_with_bare
from heatmain.design.channel.resistances.batch import ChannelBatch, by_kind
from heatmain.design.channel.resistances.methods import channel_calibration as channel_calibration
from heatmain.design.channel.validity import frost_warnings, range_warnings
from heatmain.design.climate.soil import SHALLOW_COVER, is_shallow
from heatmain.design.core.coefficients import Calibration, Coefficients, RangeWarning


@dataclass(frozen=True)
class ChannelEstimate:
    """Heat flows per metre of channel. A failed estimate has NaN for its figures, and a warning."""

    status: str  # estimated or failed
    q_supply_w_m: float
    q_return_w_m: float
    q_pipes_w_m: float
    q_soil_w_m: float
    q_collector_w_m: float
    t_air_c: float
    t_wall_c: float
    t_wall_min_c: float
    t_screen_c: float | None
    t_collector_c: float | None
    radiative_share: float | None
    screen_efficiency: float | None  # only with a screen and no collector
    q_bare_w_m: float  # the same channel with no screen and no collector
    q_normative_w_m: float  # the same again, by Method 278 with alpha 11
    warnings: tuple[str, ...]
    q_extra_w_m: float = 0.0  # a part of q_pipes_w_m
    t_inner_screen_c: float | None = None
    # Half-widths, in each figure's own unit, that held 95 % of the FEM's unseen cases of this kind.
    q_pipes_w_m_model_error: float = math.nan
    screen_efficiency_model_error: float | None = None
    q_collector_w_m_model_error: float | None = None


def estimate(case: Channel, coefficients: Coefficients = None) -> ChannelEstimate:
    """One channel's heat flows in W/m and temperatures in °C, by a network of thermal resistances.

        sum of G (t_other - t) = 0 at each node, with G in W/(m K)

    The chain is that of Method 278, with radiation and free convection for its one film. It is calibrated on
    the FEM for one to four pipes of DN25 to DN1400, from bare steel to new foam. Each of the result's
    `warnings` is also raised as a `RangeWarning`.
    """
    (result,) = estimate_many([case], coefficients)
    for text in result.warnings:
        warnings.warn(text, RangeWarning, stacklevel=2)
    return result


def estimate_many(cases: Sequence[Channel], coefficients: Coefficients = None) -> list[ChannelEstimate]:
    """As `estimate`, for any number of channels at once. Warnings are in the results, and are not raised."""
    calibration = channel_calibration(coefficients)
    results: dict[int, ChannelEstimate] = {}
    for indices, channels in by_kind(cases):
        results.update(zip(indices.tolist(), _estimates(channels, calibration), strict=True))
    return [results[index] for index in range(len(cases))]


def _estimates(channels: ChannelBatch, calibration: Calibration) -> Iterator[ChannelEstimate]:
    state, bare = solve_with_bare(channels, calibration)
    errors = model_errors(state, bare, calibration)
    columns = {
        "q_supply_w_m": state.q_supply,
        "q_return_w_m": state.q_return,
        "q_extra_w_m": state.q_extra,
        "q_pipes_w_m": state.q_pipes,
        "q_soil_w_m": state.q_soil,
        "q_collector_w_m": state.q_collector,
        "t_air_c": state.t_air,
        "t_wall_c": state.t_wall,
        "t_wall_min_c": state.t_wall_min,
        "q_bare_w_m": bare.q_pipes,
        "q_pipes_w_m_model_error": errors[LOSS],
    }
    optional = {
        "t_screen_c": state.t_screen,
        "t_inner_screen_c": state.t_inner_screen,
        "t_collector_c": state.t_tubes,
        "radiative_share": ratio(state.q_radiative, state.q_pipes),
        "screen_efficiency": figures(state, bare).get(EFFICIENCY, np.nan),
        "screen_efficiency_model_error": errors.get(EFFICIENCY, np.nan),
        "q_collector_w_m_model_error": errors.get(UPTAKE, np.nan),
    }
    lists = {name: np.where(state.settled, column, np.nan).tolist() for name, column in columns.items()}
    for name, column in optional.items():
        lists[name] = np.where(state.settled & np.isfinite(column), column, np.array(None)).tolist()
    lists["q_normative_w_m"] = batch_loss(channels).q_pipes_w_m.tolist()
    outside, shallow = range_warnings(state, calibration), is_shallow(channels.soil_cover).tolist()
    frost_c: Any = state.t["frost"].tolist() if channels.kind.has_frost else None
    for index, (settled, *values) in enumerate(zip(state.settled.tolist(), *lists.values(), strict=True)):
        row = dict(zip(lists, values, strict=True))
        frosts = frost_warnings(row["t_collector_c"], row["t_wall_min_c"], frost_c and frost_c[index])
        notes = [*outside.get(index, ()), *frosts]
        if not settled:
            notes = [failure(channels)]
        elif shallow[index]:
            notes.append(SHALLOW_COVER)
        yield ChannelEstimate(status="estimated" if settled else "failed", warnings=tuple(notes), **row)
