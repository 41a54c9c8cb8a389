"""The channel's resistance network set against FEM results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel import accuracy
from heatmain.design.channel.case import Channel
from heatmain.design.channel.normative import normative_loss
from heatmain.design.channel.resistances.balance import solve
from heatmain.design.channel.resistances.batch import ChannelBatch, Construction, by_kind
from heatmain.design.channel.resistances.coefficient_list import TERMS
from heatmain.design.channel.resistances.links import METHOD
from heatmain.design.channel.validity import TUBE_TEMPERATURE, features
from heatmain.design.core.coefficients import Calibration, shipped
from heatmain.design.core.digest import digest
from heatmain.design.core.units import Floats, Indices
from heatmain.postprocess.calibration.calibrate import Method, Observation, Quantity, calibrate
from heatmain.postprocess.records import CaseRecord

QUANTITIES = {
    "q_pipes_w_m": Quantity("Pipe loss", "relative", target_rms=0.01, target_worst=0.02),
    "screen_efficiency": Quantity("Screen efficiency", "absolute", target_worst=0.015),
    "q_collector_w_m": Quantity("Collector uptake", "relative", target_worst=0.05),
    "q_supply_w_m": Quantity("Supply's loss, over that of all pipes", "relative"),
    "q_radiative_w_m": Quantity("Radiation from the casings, over their loss", "relative"),
    "t_collector_c": Quantity("Tube temperature, K", "absolute"),
    "t_air_c": Quantity("Air temperature, K", "absolute"),
    "t_screen_c": Quantity("Screen temperature, K", "absolute"),
    "t_wall_c": Quantity("Mean wall temperature, K", "absolute"),
    "t_wall_min_c": Quantity("Coldest wall, K", "absolute"),
}
LEAST_LOSS_W_M = 0.5
LEAST_WALL_RISE_K = 5.0
OUTLIER = 2.0  # scatters; the odd flow pattern must not steer the fit
LEAST_UPTAKE_SHARE = 0.1  # a smaller uptake's error is taken over this share of the pipes' loss
# The misfit to expect of a good method, which weights the fit: a share of the loss, of the uptake, or of the
# casing's rise over the coldest part. Each is about a third of its target, or what would cost as much.
SCATTER = {
    "q_pipes_w_m": 0.006,
    "screen_efficiency": 0.005,
    "q_collector_w_m": 0.017,
    "q_supply_w_m": 0.03,
    "q_radiative_w_m": 0.03,
    "t_collector_c": 0.05,
    "t_air_c": 0.15,
    "t_screen_c": 0.05,
    "t_wall_c": 0.02,
    "t_wall_min_c": 0.03,
}


class _Trial(NamedTuple):
    values: Mapping[str, Any]
    method: str = METHOD


def calibrate_channel(
    solved: Sequence[CaseRecord], provenance: Mapping[str, Any], *, afresh: bool = False
) -> Calibration | None:
    """The fit starts from the shipped values, or `afresh` from the textbook's."""
    records = [record for record in solved if _usable(record)]
    if not records:
        return None
    cases = [record.case for record in records]
    normative = normative_loss(cases)
    rows = [
        (index, observation)
        for index, record in enumerate(records)
        for observation in _observe(record, normative.q_pipes_w_m[index], normative.t_air_c[index])
    ]
    library = shipped("channel").values
    textbook = {name: float(term.start) for name, term in TERMS.items()}
    method = Method(
        METHOD,
        meanings={name: term.meaning for name, term in TERMS.items()},
        fallback={name: library[name] for name in TERMS},
        quantities=QUANTITIES,
        predict=_predictor(cases, rows),
        broadcasts=True,
        outlier=OUTLIER,
        start=textbook if afresh else None,
        error_scales=partial(_error_scales, cases, rows),
    )
    left_out = len(solved) - len(records)
    note = f"Left out: {left_out} with still air, a bracketing closure or next to no loss."
    return calibrate(
        method, [row for _, row in rows], _features(records), provenance, [note] if left_out else []
    )


def _usable(record: CaseRecord) -> bool:
    case = record.case
    is_real_air = case.air.expansion_per_k != 0 and case.numerics.closure == "standard"
    return is_real_air and record.result.q_pipes_w_m > LEAST_LOSS_W_M


@dataclass(frozen=True)
class _Geometry:
    sizes: list[float]


def _geometry(case: Channel) -> str:
    """A name for the pipes, their places, the duct and its depth."""
    duct = case.duct
    pipes = [
        size for one in case.all_pipes for size in (one.steel_od_mm, one.insulation_od_mm, one.x_mm, one.y_mm)
    ]
    return digest(_Geometry([duct.width_mm, duct.height_mm, duct.wall_mm, duct.axis_depth_m, *pipes]))


def _error_scales(
    cases: Sequence[Channel], rows: Sequence[tuple[int, Observation]], coefficients: Mapping[str, float]
) -> list[float]:
    found: dict[tuple[int, str], float] = {}
    for indices, channels in by_kind(cases):
        for name, column in accuracy.error_scales(solve(channels, _Trial(coefficients))).items():
            found |= {
                (index, name): scale for index, scale in zip(indices.tolist(), column.tolist(), strict=True)
            }
    return [found.get((index, row.quantity), row.size) for index, row in rows]


def _observe(record: CaseRecord, q_normative_w_m: float, t_normative_c: float) -> Iterator[Observation]:
    case, result = record.case, record.result
    geometry, kind = _geometry(case), Construction.of(case)

    def seen(quantity: str, uncalibrated: float | None, scale: float) -> Observation:
        return Observation(
            record.id,
            geometry,
            kind.name,
            quantity,
            fem=getattr(record if quantity == "screen_efficiency" else result, quantity),
            uncalibrated=uncalibrated,
            scatter=SCATTER[quantity] * scale,
            size=scale if QUANTITIES[quantity].measure == "relative" else 1.0,
            error_kind=accuracy.error_kind(kind, quantity),
        )

    loss = result.q_pipes_w_m
    coldest_c = min(case.soil.temperature_c, result.t_collector_c if case.collector else np.inf)
    rise_k = max(1.0, result.t_casing_supply_c - coldest_c)
    if kind.aim != "neutral":  # there it is the unscreened channel's over again
        yield seen("q_pipes_w_m", q_normative_w_m, loss)
    if len(kind.waters) > 1:
        yield seen("q_supply_w_m", None, loss)
    yield seen("q_radiative_w_m", None, loss)
    yield seen("t_air_c", t_normative_c, rise_k)
    yield seen("t_wall_c", None, rise_k)
    # It matters for frost, and so mostly beside tubes that are colder than a cool wall.
    is_chilled = case.collector and result.t_collector_c < result.t_wall_c
    wall_rise_k = LEAST_WALL_RISE_K + abs(result.t_wall_c - case.soil.temperature_c)
    yield seen("t_wall_min_c", None, wall_rise_k * (1 if is_chilled else 4))
    if case.screen:
        yield seen("t_screen_c", None, rise_k)
    if record.screen_efficiency is not None:
        yield seen("screen_efficiency", 0.0, 1.0)
    if case.collector is None:
        return
    if case.collector.uptake_share is None:
        uptake = seen("q_collector_w_m", 0.0, accuracy.uptake_scale(result.q_collector_w_m, loss))
        yield replace(uptake, size=max(abs(result.q_collector_w_m), LEAST_UPTAKE_SHARE * loss))
    if case.collector.temperature_c is None:
        yield seen("t_collector_c", None, max(1.0, abs(result.t_air_c - result.t_collector_c)))


class _Recorded(dict[str, Any]):
    """Coefficients that note which of them are read."""

    read: set[str]

    def __getitem__(self, name: str) -> Any:
        self.read.add(name)
        return super().__getitem__(name)


def _figures(channels: ChannelBatch, coefficients: Mapping[str, Any], bare_w_m: Floats) -> Floats:
    """QUANTITIES along the last axis."""
    state = solve(channels, _Trial(coefficients), bare_w_m)
    found = {
        "q_pipes_w_m": state.q_pipes,
        "screen_efficiency": 1 - state.q_pipes / bare_w_m,
        "q_collector_w_m": state.q_collector,
        "q_supply_w_m": state.q_supply,
        "q_radiative_w_m": state.q_radiative,
        "t_collector_c": state.t_tubes,
        "t_air_c": state.t_air,
        "t_screen_c": state.t_screen,
        "t_wall_c": state.t_wall,
        "t_wall_min_c": state.t_wall_min,
    }
    return np.stack(np.broadcast_arrays(*(found[name] for name in QUANTITIES)), axis=-1)


def _groups(cases: Sequence[Channel]) -> list[tuple[Indices, ChannelBatch, list[str]]]:
    """The cases of each construction, with the coefficients that it or its unscreened partner depends on."""
    groups = []
    for indices, channels in by_kind(cases):
        probe, first = (
            _Recorded({name: term.start for name, term in TERMS.items()}),
            channels.select(slice(1)),
        )
        probe.read = set()
        _figures(first, probe, solve(first.bare(), _Trial(probe)).q_pipes)
        groups.append((indices, channels, sorted(probe.read)))
    return groups


def _predictor(
    cases: Sequence[Channel], rows: Sequence[tuple[int, Observation]]
) -> Callable[[Mapping[str, Any]], Floats]:
    groups = _groups([case.bare() for case in cases]) + _groups(cases)
    case_of = [index for index, _ in rows]
    quantity_of = [list(QUANTITIES).index(row.quantity) for _, row in rows]

    def predict(coefficients: Mapping[str, Any]) -> Floats:
        table = np.ones((len(next(iter(coefficients.values()))), len(cases), len(QUANTITIES)))
        # The unscreened channels come first, and leave their loss in column 0 for the rest.
        for indices, channels, names in groups:
            # Most trials of a Jacobian differ only in coefficients that this construction lacks.
            columns = np.hstack([coefficients[name] for name in names])
            _, distinct, which = np.unique(columns, axis=0, return_index=True, return_inverse=True)
            trials = {name: coefficients[name][distinct] for name in names}
            table[:, indices] = _figures(channels, trials, table[distinct[:, None], indices, 0])[which]
        return table[:, case_of, quantity_of]

    return predict


def _features(records: Sequence[CaseRecord]) -> list[dict[str, float]]:
    held = [
        record.result.t_collector_c for record in records if Construction.of(record.case).aim == "temperature"
    ]
    spans = [
        {
            name: float(extreme(np.concatenate(columns)))
            for name, columns in features(
                channels, channels.tubes.temperature_c if channels.tubes else np.zeros(0)
            ).items()
        }
        for _, channels in by_kind([_at_found_temperature(record) for record in records])
        for extreme in (np.fmin.reduce, np.fmax.reduce)
    ]
    for span in spans:
        # An aim can drive the odd case far colder than the rest, and one case makes no range.
        if held and TUBE_TEMPERATURE in span:
            span[TUBE_TEMPERATURE] = max(span[TUBE_TEMPERATURE], min(held))
    return spans


def _at_found_temperature(record: CaseRecord) -> Channel:
    case = record.case
    if case.collector is None:
        return case
    held = replace(
        case.collector, temperature_c=record.result.t_collector_c, uptake_share=None, neutral=False
    )
    return replace(case, collector=held)
