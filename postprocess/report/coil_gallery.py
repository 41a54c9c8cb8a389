"""How a coil exchanger is framed in its pictures, and its temperatures, heat and films turn by turn."""

import csv
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from matplotlib.axes import Axes

from heatmain.design.coil.layout import lay_out
from heatmain.design.coil.result import FIELDS_FILE, TURNS_FILE
from heatmain.postprocess.charts import COLOURS, GUIDE, chart
from heatmain.postprocess.pictures.scene import Scene
from heatmain.postprocess.report import plots
from heatmain.postprocess.report.blocks import Block, Fold, Image, Images
from heatmain.postprocess.report.cases import CaseSet, Entry, grouped, spread
from heatmain.postprocess.report.coil_curves import MOST_COMPARISONS, comparisons
from heatmain.postprocess.report.labels import amount, listing

TEMPERATURE_CAPTION = (
    "Temperature of the primary water, which flows down. The white circles are the coils' turns."
)
FLOW_CAPTION = "Speed and direction of the primary water."
CIRCUITS = {"heating": ("heating", COLOURS[1]), "hot_water": ("hot water", COLOURS[0])}
MOST_SIDE_BY_SIDE = 4
WIDE_IN = 9.6
TEMPERATURE, HEAT = "Temperature, °C", "Heat taken, W"
PANELS = {
    TEMPERATURE: {"water_c": "", "surface_c": "tube's surface"},
    HEAT: {"q_w": ""},
    "Film coefficient, W/(m² K)": {"inner_film_w_m2k": "in the tube", "outer_film_w_m2k": "shell side"},
}

type TurnColumns = dict[str, dict[str, list[float]]]  # columns by circuit


def is_slender(entry: Entry) -> bool:
    """Drawn upright and whole, such a unit would fill a page with one thin strip."""
    return entry.case.shell.length_mm > 2 * entry.case.shell.inner_diameter_mm


def scenes(entries: Sequence[Entry]) -> Iterator[tuple[Entry, Scene]]:
    for entry in entries:
        layout, fields = lay_out(entry.case), str(entry.record.folder / FIELDS_FILE)
        margin, slender = 0.03 * layout.shell_radius, is_slender(entry)
        left = layout.core_radius if slender else -layout.shell_radius
        window = (left - margin, layout.shell_radius + margin, -margin, layout.length + margin)
        for quantity in ("temperature", "velocity"):
            yield entry, Scene(fields, quantity, window, None, None, (), not slender, slender)


def _read_turns(entry: Entry) -> TurnColumns:
    """Empty if the file is gone or damaged: the numbers of the report don't need it."""
    columns = ("z_m", "shell_c", *(column for panel in PANELS.values() for column in panel))
    try:
        with (entry.record.folder / TURNS_FILE).open(encoding="utf-8-sig", newline="") as file:
            groups = grouped(csv.DictReader(file), lambda row: row["circuit"])
        return {
            name: {key: [float(row[key] or "nan") for row in groups[name]] for key in columns}
            for name in CIRCUITS
        }
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def charts(entry: Entry) -> list[Image]:
    turns = _read_turns(entry)
    return [_chart([("", entry, turns)], [label]) for label in PANELS] if turns else []


def side_by_side(cases: CaseSet) -> list[Block]:
    """The curves that the answers compare; or else a few cases, of a study that has several."""
    groups = [
        (one.title, [(place.name, entry) for entry, place in one.places.items()])
        for one in spread(comparisons(cases), MOST_COMPARISONS)
    ]
    if not groups and not cases.sampled:
        groups = [("Along the unit's height", [(entry.name, entry) for entry in cases.distinct])]
    blocks: list[Block] = []
    for title, named in groups:
        read = [(name, entry, _read_turns(entry)) for name, entry in spread(named, MOST_SIDE_BY_SIDE)]
        if len(columns := [column for column in read if column[2]]) > 1:
            cut = f" These are {len(columns)} of {len(named):,} cases." if len(columns) < len(named) else ""
            blocks.append(Fold(title, [Images([_chart(columns, [TEMPERATURE, HEAT], cut)])], len(blocks) < 2))
    return blocks


def _chart(columns: Sequence[tuple[str, Entry, TurnColumns]], labels: Sequence[str], note: str = "") -> Image:
    """A column for each case and a row for each panel. A row has one scale."""
    wide, handles = len(columns) > 1, dict[str, Any]()
    with chart(WIDE_IN if wide else plots.WIDTH_IN, plots.HEIGHT_IN * len(labels) ** 0.8) as figure:
        grid = figure.subplots(len(labels), len(columns), sharex=True, sharey="row", squeeze=False)
        for row, label in zip(grid, labels, strict=True):
            for axes, (_, entry, turns) in zip(row, columns, strict=True):
                handles |= _panel(axes, entry, turns, label)
            row[0].set(ylabel=label)
        for top, bottom, (name, entry, _) in zip(grid[0], grid[-1], columns, strict=True):
            bottom.set(xlabel="Height in the shell, m")
            if wide:
                flow = amount("primary.flow_kg_s", entry.case.primary.flow_kg_s)
                top.set_title(f"{textwrap.fill(name, 30, max_lines=3, placeholder='…')}\nprimary {flow}")
        plots.legend(figure, handles)
        what = listing([label.partition(",")[0].lower() for label in labels]).capitalize()
        caption = f"{what}, turn by turn. The primary water flows down, and both coils' water up."
        if TEMPERATURE in labels:
            caption += (
                " The primary's is the mean over the shell's section; triangles are its inlet and outlet."
            )
        if HEAT in labels and any(min(one["q_w"]) < 0 for *_, turns in columns for one in turns.values()):
            caption += " Turns below zero give heat back to the primary water, which is colder there."
        return plots.image(figure, caption + note, wide=wide)


def _panel(axes: Axes, entry: Entry, turns: TurnColumns, label: str) -> dict[str, Any]:
    handles = {}
    if label == TEMPERATURE:
        shell = sorted(
            pair for one in turns.values() for pair in zip(one["z_m"], one["shell_c"], strict=True)
        )
        handles["primary water"] = axes.plot(*zip(*shell, strict=True), color=COLOURS[6])[0]
        ends_c = (entry.result.primary_out_c, entry.case.primary.inlet_c)
        axes.plot((0, entry.case.shell.length_mm / 1000), ends_c, "<", color=COLOURS[6], markersize=6)
    else:
        axes.axhline(0, color=GUIDE, linewidth=0.8)
    for circuit, (name, colour) in CIRCUITS.items():
        columns = turns[circuit]
        marker = "o" if len(columns["z_m"]) <= 40 else ""
        for (column, words), dashed in zip(PANELS[label].items(), (False, True), strict=False):
            style: dict[str, Any] = (
                {"linestyle": "--", "linewidth": 1} if dashed else {"marker": marker, "markersize": 3}
            )
            line = axes.plot(columns["z_m"], columns[column], color=colour, **style)[0]
            handles[f"{name}, {words}" if words else name] = line
    return handles
