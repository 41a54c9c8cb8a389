"""Whether a channel lies where the resistance network was compared with the FEM."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from heatmain.design.channel.case import Channel
from heatmain.design.channel.resistances.apply_measures import open_clearance
from heatmain.design.channel.resistances.balance import FREEZING_C
from heatmain.design.channel.resistances.batch import ChannelBatch, SheetColumns
from heatmain.design.channel.resistances.films import Air, fourth_root
from heatmain.design.channel.resistances.tubes import Tubes
from heatmain.design.climate.soil import SHALLOW_COVER, is_shallow
from heatmain.design.core.coefficients import Calibration, is_outside, outside_range
from heatmain.design.core.units import Floats

FEW_TUBES = 2
TUBE_TEMPERATURE = "collector.temperature_c"
FROST = "collector.frost_mm"
MISSING_SIDES = "missing sides of a screen"
PIPE_COUNT = "number of pipes"
ODD_FACTOR = 5.0  # on the model error, for unreal air or a tight soil box; an assumption
_FAR_WALL_MM, _ROOMY_MM = 500.0, 150.0  # a larger clearance counts as this one: only a small one is a risk
_FEW_TUBES_DOUBT = "With one or two tubes the air's flow is erratic, and the uptake may be off by a fifth."
_OPEN_DOUBT = "With bare steel in an open screen, or two sides missing, the loss may be off by up to a sixth."
_AIR_SLACK = 0.2
_IDLE_SHARE = 0.03  # of the pipes' loss: a smaller uptake is within the method's error of nothing


class Solved(Protocol):
    """What the warnings need of a Balance."""

    @property
    def channels(self) -> ChannelBatch: ...

    @property
    def q_pipes(self) -> Floats: ...

    @property
    def q_collector(self) -> Floats: ...

    @property
    def t_tubes(self) -> Floats: ...


def features(channels: ChannelBatch, tubes_c: Floats) -> dict[str, list[Floats]]:
    """The inputs whose spans make the range of validity, under their study keys where they have one.

    An input of the pipes has a column for each pipe. NaN stands for one that does not apply.
    """
    found = {"pipes.count": [np.full_like(channels.width, channels.kind.pipes)]}
    for pipe, water_c, resistance in zip(
        channels.pipes, channels.waters_c, channels.resistances, strict=True
    ):
        unless_bare = np.where(pipe.insulation > pipe.steel, 0.0, np.nan)
        own = {
            "pipes.steel_od_mm": 1000 * pipe.steel,
            "pipes.insulation_od_mm": 1000 * pipe.casing,
            "pipes.insulation_thickness_mm": 500 * (pipe.insulation - pipe.steel),
            "pipes.insulation_conductivity_w_mk": pipe.conductivity(water_c) + unless_bare,
            "pipes.emissivity": pipe.emissivity,
            "conductance of the insulation in W/(m K)": 1 / (resistance + unless_bare),
        }
        for name, column in own.items():
            found.setdefault(name, []).append(column)
    found |= {name: [column] for name, column in _channel_features(channels, tubes_c).items()}
    return found | ({"extra_pipes.water_c": list(channels.extra_c)} if channels.extra_c else {})


def farthest_features(channels: ChannelBatch, tubes_c: Floats, calibration: Calibration) -> dict[str, Floats]:
    """Each calibrated input, taken from the pipe in which it lies farthest outside its span."""
    found = {}
    for name, (worst, *others) in features(channels, tubes_c).items():
        if span := calibration.range.get(name):
            for column in others:
                worst = np.where(_excess(column, span) > _excess(worst, span), column, worst)
            found[name] = worst
    return found


def _excess(column: Floats, span: tuple[float, float]) -> Floats:
    return np.fmax(np.maximum(column - span[1], span[0] - column), 0)


def _channel_features(channels: ChannelBatch, tubes_c: Floats) -> dict[str, Floats]:
    room = 1000 * channels.duct.clearances(channels.casings.box)
    found = {
        PIPE_COUNT: np.full_like(channels.width, len(channels.pipes)),
        "casing's clearance from the floor in mm": room[2],
        "casing's clearance from the roof in mm": room[3],
        "casing's clearance from a side wall in mm": np.minimum(room[:2].min(axis=0), _FAR_WALL_MM),
        "soil over the roof in m": channels.soil_cover,
        "duct.width_mm": 1000 * channels.width,
        "duct.height_mm": 1000 * channels.height,
        "duct.wall_mm": 1000 * channels.wall,
        "duct.axis_depth_m": channels.depth,
        "duct.conductivity_w_mk": channels.concrete_k,
        "duct.emissivity": channels.wall_emissivity,
        "soil.conductivity_w_mk": channels.soil_k,
        "soil.temperature_c": channels.soil_c,
        "water.supply_c": channels.supply_c,
    }
    if channels.kind.pipes == 2:
        found["water.return_c"] = channels.return_c
    if len(diameters := channels.casings.diameter) > 1:
        found["clearance between the casings in mm"] = 1000 * channels.casings.neighbour_clearance.min(axis=0)
        found["widest casing over the narrowest"] = diameters.max(axis=0) / diameters.min(axis=0)
    if channels.screen:
        found["clearance of the open air space in mm"] = np.minimum(
            1000 * open_clearance(channels), _ROOMY_MM
        )
        found |= _opening_features(channels) | _sheet_features(
            "screen", channels.screen, bool(channels.wall_screen and channels.tubes)
        )
    if channels.inner_screen:
        found |= _sheet_features("inner_screen", channels.inner_screen, holds_tubes=False)
    if channels.tubes:
        found |= _tube_features(channels, channels.tubes) | {TUBE_TEMPERATURE: tubes_c}
    return found


def _sheet_features(part: str, sheet: SheetColumns, holds_tubes: bool) -> dict[str, Floats]:
    return {
        f"{part}.gap_mm{' with tubes in it' if holds_tubes else ''}": 1000 * sheet.gap,
        f"{part}.thickness_mm": 1000 * sheet.thickness,
        f"{part}.conductivity_w_mk": sheet.conductivity,
        f"{part}.emissivity": sheet.emissivity,
    }


def _opening_features(channels: ChannelBatch) -> dict[str, Floats]:
    """An opening of any width lies between none and a missing side. So only those have a span."""
    sheets = [
        sheet.openings for sheet in (channels.screen, channels.inner_screen) if sheet and sheet.openings
    ]
    return {MISSING_SIDES: np.isinf(sheets).sum(axis=1).max(axis=0).astype(float)} if sheets else {}


def _tube_features(channels: ChannelBatch, tubes: Tubes) -> dict[str, Floats]:
    duct, frost = channels.duct, tubes.frost
    frosted = (
        {FROST: 1000 * frost.thickness, "collector.frost_conductivity_w_mk": frost.conductivity}
        if frost
        else {}
    )
    return frosted | {
        "collector.od_mm": 1000 * (tubes.diameter - (2 * frost.thickness if frost else 0)),
        "collector.tubes": tubes.count,
        "collector.emissivity": tubes.emissivity,
        "mean height of the tubes (floor -1, roof 1)": tubes.mean(tubes.y) / duct.top,
        "mean place of the tubes (left -1, right 1)": np.round(tubes.mean(tubes.x) / duct.right, 1),
        "tubes' diameter over their least spacing": tubes.crowding,
        "tube's axis to the wall, in diameters": tubes.mean(tubes.standoffs(duct)) / tubes.diameter,
    }


def range_warnings(
    state: Solved, calibration: Calibration, judged: Any = slice(None), ignore: Collection[str] = ()
) -> dict[int, list[str]]:
    """A sentence for each channel that lies outside the calibration, by its index in `state`.

    Where each is solved in several states, `judged` picks those that count. `ignore` names features.
    """
    channels = state.channels
    phrases: dict[int, list[str]] = defaultdict(list)
    for name, column in farthest_features(channels, state.t_tubes, calibration).items():
        if name not in ignore:
            span = calibration.range[name]
            states = _judged_states(column, state, judged)
            farthest = np.abs(states - np.mean(span)).argmax(axis=0, keepdims=True)
            values = np.broadcast_to(np.take_along_axis(states, farthest, axis=0)[0], len(channels))
            for index in np.flatnonzero(is_outside(values, span)).tolist():
                phrases[index] += outside_range(calibration, {name: values[index]})
    heats = state.q_collector < -_IDLE_SHARE * np.abs(state.q_pipes) - 1e-6
    kind = channels.kind.name
    knows_only_pairs = bool(calibration.range) and PIPE_COUNT not in calibration.range  # an earlier method
    remarks = {
        "the fixed air properties are far from those of air": _has_unreal_air(channels),
        "the soil's bottom or sides are within the duct's width of it": _has_tight_soil(channels),
        "no channel with extra pipes was calibrated": knows_only_pairs and bool(channels.extra_c),
        "no bare steel was calibrated": knows_only_pairs and channels.has_bare_steel,
        "no frost was calibrated": bool(calibration.range)
        and FROST not in calibration.range
        and channels.kind.has_frost,
        "the tubes give off heat": _judged_states(heats, state, judged).any(axis=0),
        f"no case of the kind '{kind}' was calibrated": bool(calibration.kinds)
        and kind not in calibration.kinds,
    }
    for remark, applies in remarks.items():
        for index in np.flatnonzero(np.broadcast_to(applies, len(channels))).tolist():
            phrases[index].append(remark)
    texts = {
        index: [f"Outside the calibrated range: {'; '.join(found)}."] for index, found in phrases.items()
    }
    for doubt, applies in _doubts(channels).items():
        for index in np.flatnonzero(applies).tolist():
            texts.setdefault(index, []).append(doubt)
    return texts


def _doubts(channels: ChannelBatch) -> dict[str, Any]:
    """What lies inside the range, and where the method still errs most."""
    doubts = {}
    if channels.tubes:
        doubts[_FEW_TUBES_DOUBT] = channels.tubes.count <= FEW_TUBES
    if channels.kind.is_open:
        doubts[_OPEN_DOUBT] = channels.has_bare_steel | (_opening_features(channels)[MISSING_SIDES] > 1)
    return doubts


def _judged_states(column: Any, state: Solved, judged: Any) -> Any:
    """(states, channels), or with one in place of either."""
    if np.ndim(column) < 2:
        return np.atleast_2d(column)
    return np.broadcast_to(column, (len(state.q_pipes), column.shape[-1]))[judged]


def oddity(channels: ChannelBatch) -> Floats:
    """A factor on the model error for what no span of an input shows."""
    return np.where(_has_unreal_air(channels) | _has_tight_soil(channels), ODD_FACTOR, 1.0)


def _has_unreal_air(channels: ChannelBatch) -> Any:
    unset = np.full(1, np.nan)
    free = replace(channels, air_k=unset, air_viscosity=unset, air_prandtl=unset, air_expansion=unset)
    fixed_film, free_film = (
        air.conductivity * fourth_root(air.buoyancy)
        for air in (Air.at(np.full(1, 25.0), one) for one in (channels, free))
    )
    return np.abs(fixed_film / free_film - 1) > _AIR_SLACK


def _has_tight_soil(channels: ChannelBatch) -> Any:
    below = channels.soil_depth - channels.depth - channels.height / 2
    return np.minimum(below, channels.soil_half_width - channels.width / 2) < channels.width


def frost_warnings(tubes_c: float | None, wall_min_c: float, frost_c: float | None = None) -> list[str]:
    """`frost_c` is the face of any layer on the tubes."""
    if tubes_c is None:
        return []
    frosts = {
        "The tubes are below 0 °C and may frost over.": tubes_c if frost_c is None else FREEZING_C,
        "The frost's face is above 0 °C, so such a layer would melt.": -(frost_c or FREEZING_C),
        "The wall falls below 0 °C, so the ground may freeze.": wall_min_c,
    }
    return [text for text, t_c in frosts.items() if t_c < FREEZING_C - 0.05]


def shallow_cover_warning(case: Channel) -> str | None:
    """For a channel whose steady figures are in doubt."""
    duct = case.duct
    return (
        SHALLOW_COVER if is_shallow(duct.axis_depth_m - (duct.height_mm / 2 + duct.wall_mm) / 1000) else None
    )
