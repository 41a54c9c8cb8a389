"""A chosen cross-section, drawn to scale. What is new has its measure's colour."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from heatmain.design.channel.case import Channel, Pipe
from heatmain.design.channel.from_keys import channel_of
from heatmain.design.channel.layout import PipeOutline, lay_out
from heatmain.design.core.shapes import Box, Circle, Shape
from heatmain.design.measures.measure import Measure
from heatmain.design.plan.plan import Option, Plan
from heatmain.design.plan.planning import round_step
from heatmain.postprocess.plan.confirmation import measure_keys
from heatmain.postprocess.plan.language import Language
from heatmain.postprocess.plan.names import measure_name
from heatmain.postprocess.plan.svg import path, picture, scale_bar, tag, text

_WIDTH, _HEIGHT, _FOOT = 340.0, 190.0, 22.0
_APART_M = 0.15  # pipes in the open are drawn this far apart


@dataclass(frozen=True)
class _Paper:
    """Puts a box, in metres, in the middle of the picture."""

    view: Box

    @property
    def scale(self) -> float:
        return min((_WIDTH - 8) / self.view.half_width, (_HEIGHT - _FOOT - 8) / self.view.half_height) / 2

    def at(self, x: float, y: float) -> tuple[float, float]:
        return _WIDTH / 2 + (x - self.view.x) * self.scale, (_HEIGHT - _FOOT) / 2 - (
            y - self.view.y
        ) * self.scale

    def shape(self, shape: Shape, kind: str) -> Markup:
        if isinstance(shape, Circle):
            x, y = self.at(shape.x, shape.y)
            return tag("circle", cx=x, cy=y, r=shape.radius * self.scale, kind=kind)
        x, y = self.at(shape.x - shape.half_width, shape.y + shape.half_height)
        width, height = 2 * shape.half_width * self.scale, 2 * shape.half_height * self.scale
        return tag("rect", x=x, y=y, width=width, height=height, kind=kind)

    def pipes(self, pipes: Sequence[PipeOutline], measure: Measure) -> Iterator[Markup]:
        for pipe in pipes:
            if measure.kind == "insulation":
                yield self.shape(pipe.casing, "new")
            yield self.shape(pipe.insulation, "new" if measure.kind == "replacement" else "old")
            yield self.shape(pipe.steel, f"steel {pipe.name.partition('_')[0]}")
            if measure.kind == "foil":
                yield self.shape(pipe.casing, "sheet")


def cross_section(plan: Plan, option: Option, language: Language) -> Markup:
    _, measure, section = language.gettext, option.measure, plan.site.inventory.sections[option.section]
    if measure.kind == "replacement":
        (new,) = plan.site.replacements(np.array([option.section]))
        assert new.burial
        paper, parts = _buried(new.pipes, new.burial.axis_depth_m, measure)
        note = _("axes {depth} m deep", depth=language.number(new.burial.axis_depth_m, 2))
    elif section.channel:
        paper, parts = _channel(channel_of(measure_keys(plan, option)), measure)
        duct = section.channel.duct
        note = _("duct {width} × {height} mm", width=round(duct.width_mm), height=round(duct.height_mm))
    else:
        assert measure.wrap
        (paper, parts), note = _exposed(section.wrapped(measure.wrap).pipes, measure), ""
    bar_mm = round_step(1000 * _WIDTH / 8 / paper.scale)
    bar = scale_bar(
        6, _HEIGHT - 6, bar_mm / 1000 * paper.scale, _("{length} mm", length=language.exact(bar_mm))
    )
    label = f"{plan.site.inventory.names[option.section]}: {measure_name(measure, language)}"
    drawn = tag("g", *parts, kind=measure.kind)
    return picture(_WIDTH, _HEIGHT, label, drawn, bar, text(_WIDTH - 4, _HEIGHT - 6, note, "end"))


def _channel(case: Channel, measure: Measure) -> tuple[_Paper, list[Markup]]:
    layout = lay_out(case)
    paper = _Paper(layout.concrete)
    return paper, [
        paper.shape(layout.concrete, "concrete"),
        paper.shape(layout.duct, "duct"),
        *paper.pipes(layout.pipes, measure),
        *(paper.shape(sheet, "sheet") for sheet in layout.screens),
        *(paper.shape(tube, "tube") for tube in layout.tubes),
    ]


def _buried(pipes: Sequence[Pipe], depth_m: float, measure: Measure) -> tuple[_Paper, list[Markup]]:
    row = _in_a_row(pipes, [pipe.x_mm / 1000 for pipe in pipes])
    around = _bounds(row).grown(_APART_M)
    height_m = depth_m + around.half_height
    soil = Box(around.x, depth_m - height_m / 2, max(around.half_width, 0.8 * height_m), height_m / 2)
    paper = _Paper(soil)
    surface = path(paper.at(soil.x - soil.half_width, depth_m), paper.at(soil.x + soil.half_width, depth_m))
    return paper, [paper.shape(soil, "soil"), tag("path", d=surface, kind="rule"), *paper.pipes(row, measure)]


def _exposed(pipes: Sequence[Pipe], measure: Measure) -> tuple[_Paper, list[Markup]]:
    centres_m, edge_m = [], 0.0
    for pipe in pipes:
        centres_m.append(edge_m + pipe.outer_od_mm / 2000)
        edge_m += pipe.outer_od_mm / 1000 + _APART_M
    row = _in_a_row(pipes, centres_m)
    paper = _Paper(_bounds(row).grown(_APART_M / 2))
    return paper, list(paper.pipes(row, measure))


def _in_a_row(pipes: Sequence[Pipe], centres_m: Sequence[float]) -> list[PipeOutline]:
    return [
        PipeOutline(
            pipe.name,
            *(
                Circle(x, 0.0, od / 2000)
                for od in (pipe.steel_od_mm, pipe.insulation_od_mm, pipe.outer_od_mm)
            ),
        )
        for pipe, x in zip(pipes, centres_m, strict=True)
    ]


def _bounds(row: Sequence[PipeOutline]) -> Box:
    edges_m = [pipe.casing.x + side * pipe.casing.radius for pipe in row for side in (-1, 1)]
    left, right = min(edges_m), max(edges_m)
    return Box((left + right) / 2, 0.0, (right - left) / 2, max(pipe.casing.radius for pipe in row))
