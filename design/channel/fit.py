"""What fits in a channel: the clearances that its parts must keep, for one channel or for many at once."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import chain, combinations
from typing import Any, NamedTuple

import numpy as np

from heatmain.design.channel.case import EXTRA_PIPE_NAMES, SIDES
from heatmain.design.channel.layout import (
    LEAST_CLEARANCE_M,
    LEAST_SOIL_M,
    Interior,
    Layout,
    PipeOutline,
    Sheet,
)
from heatmain.design.core.errors import InputError
from heatmain.design.core.shapes import Circle, clearance_between, clearance_within, least


class Clearance(NamedTuple):
    """The distance between two parts, and what to tell the user if it is too small."""

    metres: float
    between: str  # `{}` in it stands for the position of `at`
    key: str
    mend: str
    at: Circle | None = None
    least_m: float = LEAST_CLEARANCE_M

    @property
    def is_too_small(self) -> bool:
        return self.metres < self.least_m - 1e-9

    def error(self) -> InputError:
        mm, at = 1000 * self.metres, self.at
        between = self.between.format(f"[{1000 * at.x:.4g}, {1000 * at.y:.4g}] mm") if at else self.between
        found = f"overlap by {-mm:.4g} mm" if mm < 0 else f"are {mm:.4g} mm apart"
        problem = f"{between} {found}; at least {1000 * self.least_m:g} mm must stay clear."
        return InputError(problem, key=self.key, mend=self.mend)


def check_fit(layout: Layout) -> None:
    """Refuse one channel whose parts overlap, touch or stick out."""
    wrapped = [pipe for pipe in layout.pipes if pipe.casing != pipe.insulation]
    for clearance in chain(_ground(layout), _pair(layout), _extra_pipes(layout), _measures(layout, wrapped)):
        if clearance.is_too_small:
            raise _if_frost_is_the_cause(clearance, layout).error()
    for sheet in layout.sheets:
        _check_openings(sheet)


def _if_frost_is_the_cause(clearance: Clearance, layout: Layout) -> Clearance:
    sheet = layout.wall_sheet
    if layout.frost and sheet and clearance.key == "screen.gap_mm":
        spare_m = clearance_within(layout.duct, sheet.back) - 2 * layout.tubes[0].radius
        if spare_m + clearance.metres < 3 * LEAST_CLEARANCE_M:  # no smaller gap would hold the tubes
            mend = "The gap must hold the tubes with their frost. Give less, or a larger duct."
            return clearance._replace(key="collector.frost_mm", mend=mend)
    if (
        not layout.frost
        or clearance.key != "collector"
        or clearance.metres + 2 * layout.frost < clearance.least_m
    ):
        return clearance
    mend = "Frost this thick would close the passage. Give less, or more room: screen.gap_mm, positions_mm."
    return clearance._replace(
        between=f"With frost, {clearance.between.lower()}", key="collector.frost_mm", mend=mend
    )


def _check_openings(sheet: Sheet) -> None:
    key = f"{sheet.part}.openings_mm"
    for side, width, length in zip(SIDES, sheet.openings or (), sheet.face.sides, strict=False):
        if 0 < width < LEAST_CLEARANCE_M:
            mend = f"Give {1000 * LEAST_CLEARANCE_M:g} or more, or 0 for a closed side."
            raise InputError(f"{1000 * width:g} mm is too narrow.", key=f"{key}.{side}", mend=mend)
        if length + 1e-9 < width < np.inf:
            problem = f"{1000 * width:g} mm is wider than that side, which has {1000 * length:.4g} mm."
            raise InputError(problem, key=f"{key}.{side}", mend="Give less, or `all` for the whole side.")
    if min(sheet.open_shares) == 1:
        raise InputError("They leave no screen.", key=key, mend=f"Keep a side, or write {sheet.part}: null.")


def measures_fit(interior: Interior) -> Any:
    """Whether casings, screens and tubes have room, for each of many channels. NaN is an absent tube."""
    return ~reduce(np.logical_or, (one.is_too_small for one in _measures(interior, interior.pipes)))


def _measures(interior: Interior, wrapped: Iterable[PipeOutline]) -> Iterator[Clearance]:
    return chain(_wraps(interior, wrapped), _screens(interior), _tubes(interior))


def _ground(layout: Layout) -> Iterator[Clearance]:
    soil, concrete = layout.soil, layout.concrete
    for metres, edge, key in (
        (soil.y + soil.half_height - concrete.half_height, "the ground surface", "duct.axis_depth_m"),
        (soil.half_height - soil.y - concrete.half_height, "the soil's bottom", "soil.bottom_depth_m"),
        (soil.half_width - concrete.half_width, "the soil's sides", "soil.half_width_m"),
    ):
        yield Clearance(metres, f"The concrete and {edge}", key, "Give a larger value.", least_m=LEAST_SOIL_M)


def _pair(layout: Layout) -> Iterator[Clearance]:
    """The duct's size comes first, so that the error names a position only where moving the pipes helps."""
    duct, pair = layout.duct, [pipe.insulation for pipe in layout.pipes if pipe.name not in EXTRA_PIPE_NAMES]
    largest = max(pair, key=lambda casing: casing.radius)
    yield Clearance(
        duct.half_height - largest.radius,
        "Even at mid-height, the casing and the roof",
        "duct.height_mm",
        "Give a higher duct or smaller pipes.",
    )
    yield Clearance(
        duct.half_width - sum(casing.radius for casing in pair),
        "Even packed tight, the casings and the side walls",
        "duct.width_mm",
        "Give a wider duct or smaller pipes.",
    )
    yield Clearance(
        duct.half_height - abs(largest.y) - largest.radius,
        f"The casing and the {'roof' if largest.y > 0 else 'floor'}",
        "pipes.axis_height_mm",
        f"Move the axis toward mid-height, {1000 * duct.half_height:g} mm.",
    )
    for both in combinations(pair, 2):
        yield Clearance(
            clearance_between(*both), "The two casings", "pipes.spacing_mm", "Move the axes apart."
        )
    key, mend = "pipes.spacing_mm", "Move the axes together, or widen the duct."
    if abs(pair[0].x + pair[-1].x) > 1e-9:
        key, mend = "pipes.offset_mm", "Move the pair toward the middle, or widen the duct."
    metres = min(clearance_within(duct, one) for one in pair)
    yield Clearance(metres, "The casings and the side walls", key, mend)


def _extra_pipes(layout: Layout) -> Iterator[Clearance]:
    mend = "Give it another position_mm, move the pair, or give a larger duct."
    for index, pipe in enumerate(layout.pipes):
        if pipe.name in EXTRA_PIPE_NAMES:
            key = f"extra_pipes.{EXTRA_PIPE_NAMES.index(pipe.name) + 1}.position_mm"
            name, circle = f"{_title(pipe).capitalize()}, at {{}},", pipe.insulation
            yield Clearance(clearance_within(layout.duct, circle), f"{name} and the duct", key, mend, circle)
            for other in layout.pipes[:index]:
                metres = clearance_between(other.insulation, circle)
                yield Clearance(metres, f"{name} and {_title(other)}", key, mend, circle)


def _wraps(interior: Interior, wrapped: Iterable[PipeOutline]) -> Iterator[Clearance]:
    key, mend = "pipes.wrap.thickness_mm", "Give a thinner wrap, or make room for it."
    for pipe in wrapped:
        name = f"The wrap on {_title(pipe)}"
        yield Clearance(clearance_within(interior.duct, pipe.casing), f"{name} and the duct", key, mend)
        for other in interior.pipes:
            if other is not pipe:
                metres = clearance_between(other.casing, pipe.casing)
                yield Clearance(metres, f"{name} and {_title(other)}", key, mend)


def _screens(interior: Interior) -> Iterator[Clearance]:
    mend = "Give a smaller gap, or make room for the screen."
    shell = interior.shell
    for sheet in interior.sheets:
        key = f"{sheet.part}.gap_mm"
        if sheet.place == "wall":
            metres = least(clearance_within(shell, casing) for casing in interior.casings)
            yield Clearance(metres, "The screen and the casings", key, mend)
        else:
            between = (
                "The inner screen and the wall screen" if interior.wall_sheet else "The screen and the duct"
            )
            yield Clearance(clearance_within(shell, sheet.back), between, key, mend)
    for left, right in combinations([sheet for sheet in interior.sheets if sheet.place == "pipe"], 2):
        assert isinstance(right.back, Circle)
        yield Clearance(
            clearance_between(left.back, right.back), "The two screens", f"{left.part}.gap_mm", mend
        )


def _tubes(interior: Interior) -> Iterator[Clearance]:
    key, part_them = "collector", "Use fewer tubes, or part them."
    mend = "Tubes lie between the wall and the screen or pipes: move them, or change od_mm or screen.gap_mm."
    inside, neighbour = interior.facing_the_wall, "the screen" if interior.sheets else "a casing"
    for number, tube in enumerate(interior.tubes, 1):
        name = f"Tube {number}, at {{}},"
        yield Clearance(clearance_within(interior.duct, tube), f"{name} and the duct", key, mend, tube)
        for shape in inside:
            yield Clearance(clearance_between(shape, tube), f"{name} and {neighbour}", key, mend, tube)
        for other, earlier in enumerate(interior.tubes[: number - 1], 1):
            yield Clearance(
                clearance_between(earlier, tube), f"{name} and tube {other}", key, part_them, tube
            )


def _title(pipe: PipeOutline) -> str:
    return pipe.name.replace("_", " pipe ") if pipe.name in EXTRA_PIPE_NAMES else f"the {pipe.name}"
