"""The model error of a channel's estimate: how far the FEM lay from 95 % of unseen estimates of its kind."""

from typing import Any

import numpy as np

from heatmain.design.channel.resistances.balance import Balance, solve_with_bare
from heatmain.design.channel.resistances.batch import Construction
from heatmain.design.channel.validity import FEW_TUBES, farthest_features, oddity
from heatmain.design.core.coefficients import Calibration, shipped
from heatmain.design.core.model_error import growth, has_judged, kind_half_width
from heatmain.design.core.units import Floats

LOSS, EFFICIENCY, UPTAKE = "q_pipes_w_m", "screen_efficiency", "q_collector_w_m"
LOSS_IN_UPTAKE = 0.3  # a small uptake may be the difference of two large flows, which follow the pipes' loss
FEW_TUBES_FACTOR = 2.0  # the flow round one or two tubes has several patterns
GROUND_WEIGHT = 1 / 6  # the ground's link errs less than those of the air


def error_kind(kind: Construction, quantity: str) -> str:
    """The cases that err alike in this quantity."""
    if quantity != UPTAKE:
        return (kind if kind.screen in (None, "wall") else kind._replace(aim=None)).name
    if kind.is_open and kind.aim in ("neutral", "permitted"):  # they take what little the screen saves
        return "neutral tubes and an open screen"
    if kind.screen == "wall":
        return f"tubes behind {'an open' if kind.is_open else 'a'} wall screen"
    return "tubes round an open screen" if kind.is_open else "tubes in the open duct"


def error_scales(state: Balance) -> dict[str, Floats]:
    """What each quantity's error is a multiple of.

    The insulation's link is exact, so the loss's error follows the drop in temperature outside it.
    """
    channels, flows = state.channels, list(state.q_each.values())
    gross_w_m = sum(map(np.abs, flows))
    # A link's share of the drop, weighted by its heat flow, is its share of the sum of q dt.
    whole = sum(q * (t_c - channels.soil_c) for q, t_c in zip(flows, channels.waters_c, strict=True))
    whole = whole - state.q_collector * (state.t.get("tubes", 0.0) - channels.soil_c)
    insulation = sum(q * q * resistance for q, resistance in zip(flows, channels.resistances, strict=True))
    ground = state.q_soil * (state.t_wall - channels.soil_c)
    doubtful = (whole - insulation - (1 - GROUND_WEIGHT) * ground) / np.maximum(whole, 1e-9)
    scales = {LOSS: gross_w_m * np.sqrt(np.clip(doubtful, 0, 1)), EFFICIENCY: np.ones_like(state.q_pipes)}
    if channels.tubes:
        doubt = np.where(channels.tubes.count <= FEW_TUBES, FEW_TUBES_FACTOR, 1.0)
        scales[UPTAKE] = doubt * uptake_scale(state.q_collector, gross_w_m)
    return scales


def uptake_scale(uptake_w_m: Any, loss_w_m: Any) -> Any:
    return np.hypot(uptake_w_m, LOSS_IN_UPTAKE * loss_w_m)


def figures(state: Balance, bare: Balance) -> dict[str, Floats]:
    """The quantities of this construction that carry a model error."""
    kind, found = state.channels.kind, {LOSS: state.q_pipes}
    if kind.aim:
        found[UPTAKE] = state.q_collector
    elif kind.screen:
        found[EFFICIENCY] = 1 - ratio(state.q_pipes, bare.q_pipes)
    return found


def model_errors(state: Balance, bare: Balance, calibration: Calibration) -> dict[str, Floats]:
    """The half-width of each of `figures`, in its unit. `bare` is the same channel with no screen or tubes.

    Other coefficients than the shipped ones are off by no more than the shipped estimate's error plus
    their distance from that estimate. That bound serves wherever their own study judged no better.
    """
    library, kind = shipped("channel"), state.channels.kind
    if calibration is library:
        return _judged_errors(state, bare, library)
    library_state, library_bare = solve_with_bare(state.channels, library)
    own, others = figures(state, bare), figures(library_state, library_bare)
    bounds = {
        name: error + np.abs(own[name] - others[name])
        for name, error in _judged_errors(library_state, library_bare, library).items()
    }
    judged = [name for name in own if has_judged(calibration, name, error_kind(kind, name))]
    errors = _judged_errors(state, bare, calibration) if judged else {}
    return bounds | {name: np.minimum(bounds[name], errors[name]) for name in judged}


def _judged_errors(state: Balance, bare: Balance, calibration: Calibration) -> dict[str, Floats]:
    channels, scales = state.channels, error_scales(state)
    grown = growth(calibration, farthest_features(channels, state.t_tubes, calibration)) * oddity(channels)
    errors = {
        name: kind_half_width(calibration, "channel", name, error_kind(channels.kind, name))
        * scales[name]
        * grown
        for name in figures(state, bare)
    }
    # An aim ties one figure to the bare channel's loss, and so to its error.
    if channels.kind.aim == "neutral":
        errors[LOSS] = _judged_errors(bare, bare, calibration)[LOSS]
    if channels.tubes and channels.kind.aim == "share":
        errors[UPTAKE] = channels.tubes.uptake_share * _judged_errors(bare, bare, calibration)[LOSS]
    return errors


def ratio(part: Any, whole: Any) -> Any:
    """NaN where the whole is nothing."""
    return part / np.where(np.abs(whole) > 1e-6, whole, np.nan)
