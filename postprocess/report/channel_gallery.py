"""Which channel cases are pictured, how they are framed, and the flux round their surfaces."""

import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from heatmain.design.channel.case import EXTRA_PIPE_NAMES, SIDES
from heatmain.design.channel.layout import lay_out
from heatmain.design.channel.result import FIELDS_FILE, SURFACES_FILE
from heatmain.design.core.shapes import Shape
from heatmain.geometry.channel_names import air_walls
from heatmain.geometry.outline import points_at
from heatmain.postprocess.charts import COLOURS, GUIDE, chart
from heatmain.postprocess.pictures.scene import Label, Scene
from heatmain.postprocess.report import plots
from heatmain.postprocess.report.blocks import Image
from heatmain.postprocess.report.cases import Entry, grouped
from heatmain.postprocess.report.labels import amount, number
from heatmain.postprocess.report.situations import frost_words

AIR_REGIONS = (5, 6, 8)
LEAST_GAP_M = 0.001  # in a flux line; the narrowest opening is twice that
SOIL_SHOWN = 0.12  # of the concrete's height, on each side
TEMPERATURE_CAPTION = "Temperature. Insulation that is hotter than the scale is dark red."
FLOW_CAPTION = "Speed and direction of the air."
PASSING_CAPTION = " The red lines follow the air that passes through the openings."
PANELS = {
    "supply": "Supply casing",
    "return": "Return casing",
    **{name: name.replace("_", " pipe ").capitalize() for name in EXTRA_PIPE_NAMES},
    "wall": "Duct wall",
    "screen_face": "Screen, toward the pipes",
    "screen_back": "Screen, toward the wall",
    "inner_screen_face": "Inner screen, toward the pipes",
    "inner_screen_back": "Inner screen, toward the wall",
    "tube": "Tubes",
    "frost": "Frost on the tubes",
}
PARTS = {"q_w_m2": "total", "q_radiative_w_m2": "radiation", "q_convective_w_m2": "convection"}

type Surfaces = dict[str, dict[str, np.ndarray]]  # columns by surface
type Traced = tuple[Shape, dict[str, np.ndarray]]  # a surface's whole outline, and its columns


def read_surfaces(folder: Path) -> Surfaces:
    """Empty if the file is gone or damaged: the numbers of the report don't need it."""
    try:
        with (folder / SURFACES_FILE).open(encoding="utf-8-sig", newline="") as file:
            groups = grouped(csv.DictReader(file), lambda row: row.pop("surface"))
        columns = ("x_m", "y_m", "length_m", "temperature_c", *PARTS)
        return {
            name: {key: np.array([float(row[key]) for row in rows]) for key in columns}
            for name, rows in groups.items()
        }
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def scenes(entries: Sequence[Entry]) -> Iterator[tuple[Entry, Scene]]:
    """All measures on one channel share their colour scales, so that they can be compared by eye."""
    for group in grouped(entries, lambda entry: entry.case.bare().wrapped(None)).values():
        temperatures = [value for entry in group for value in _temperature_range(entry)]
        limits = min(temperatures), max(temperatures)
        fastest = max(entry.result.air_speed_max_m_s for entry in group)
        for entry in group:
            fields, window = str(entry.record.folder / FIELDS_FILE), _window(entry)
            yield (
                entry,
                Scene(fields, "temperature", window, limits, AIR_REGIONS, (*_labels(entry), *_frost(entry))),
            )
            yield (
                entry,
                Scene(
                    fields,
                    "velocity",
                    window,
                    (0, fastest),
                    AIR_REGIONS,
                    (*_solids(entry), *_air_through(entry)),
                ),
            )


def _temperature_range(entry: Entry) -> list[float]:
    """Of the air space and the ground near it. The water would take up most of the scale."""
    result = entry.result
    found = [
        result.t_wall_min_c,
        result.t_casing_supply_c,
        result.t_collector_c or result.t_wall_c,  # frost hides the tubes from the surfaces below
        (result.t_wall_c + entry.case.soil.temperature_c) / 2,
    ]
    for columns in read_surfaces(entry.record.folder).values():
        found += [float(columns["temperature_c"].min()), float(columns["temperature_c"].max())]
    return found


def _window(entry: Entry) -> tuple[float, float, float, float]:
    concrete = lay_out(entry.case).concrete
    box = concrete.grown(2 * SOIL_SHOWN * concrete.half_height)
    return -box.half_width, box.half_width, -box.half_height, box.half_height


def _labels(entry: Entry) -> tuple[Label, ...]:
    return tuple(
        Label(f"{number(pipe.water_c, 0)} °C", pipe.x_mm / 1000, pipe.y_mm / 1000)
        for pipe in entry.case.all_pipes
    )


def _solids(entry: Entry) -> tuple[Label, ...]:
    outer = lay_out(entry.case).concrete.half_height
    return Label("concrete", 0, _roof_m(entry)), Label("soil", 0, (1 + SOIL_SHOWN) * outer)


def _roof_m(entry: Entry) -> float:
    """The height of the roof's middle. The floor's is as far down."""
    return (entry.case.duct.height_mm + entry.case.duct.wall_mm) / 2000


def _frost(entry: Entry) -> list[Label]:
    if (face_c := entry.result.t_frost_c) is None:
        return []
    text = f"tubes{frost_words(entry.case)}, with its face at {amount('t_frost_c', face_c)}"
    return [Label(text, 0, -_roof_m(entry))]


def _air_through(entry: Entry) -> list[Label]:
    flows = [
        f"{number(flow, 1)} m³/h per metre through the {part.replace('_', ' ')}"
        for part in ("screen", "inner_screen")
        if (flow := entry.figures[f"air_through_{part}_m3_h_m"]) is not None
    ]
    return [Label("\n".join(flows), 0, -_roof_m(entry))] if flows else []


def charts(entry: Entry) -> list[Image]:
    """A panel for each kind of surface. Several of a kind, such as tubes, follow each other."""
    surfaces = read_surfaces(entry.record.folder)
    outlines = {name: shape for shape, name in air_walls(lay_out(entry.case)).items() if name in surfaces}
    by_kind = grouped(outlines, _panel)
    kinds = {
        kind: [(outlines[name], surfaces[name]) for name in by_kind[kind]]
        for kind in PANELS
        if kind in by_kind
    }
    return [_flux_chart(kinds)] if kinds else []


def _panel(surface: str) -> str:
    return surface if surface in PANELS else re.sub(r"_\d+$", "", surface)


def _flux_chart(kinds: dict[str, list[Traced]]) -> Image:
    rows = -(-len(kinds) // 3)
    with chart(10, 0.5 + 1.9 * rows) as figure:
        figure.set_layout_engine("none")  # laying out many panels takes longer than drawing them
        height = figure.get_figheight()
        margins = {"left": 0.07, "right": 0.99, "top": 1 - 0.3 / height, "bottom": 0.7 / height}
        grid = figure.add_gridspec(rows, 3, wspace=0.2, hspace=0.5, **margins)
        for panel, (kind, surfaces) in enumerate(kinds.items()):
            axes = figure.add_subplot(grid[divmod(panel, 3)])
            for index, surface in enumerate(surfaces):
                lines = _draw_flux(axes, *surface, index)
            axes.axhline(0, color=GUIDE, linewidth=0.8)
            axes.set(title=PANELS[kind], xlim=(0, len(surfaces)), ylabel="" if panel % 3 else "Flux, W/m²")
            _name_places(axes, surfaces)
        figure.legend(lines, PARTS.values(), loc="lower center", ncols=3)
        caption = (
            "Heat flux round each surface, anticlockwise. "
            "It is positive where heat leaves the surface for the "
            "air space. Several rings or tubes follow each other, by number. A gap is an opening."
        )
        return plots.image(figure, caption, wide=True)


def _along(outline: Shape, x_m: np.ndarray, y_m: np.ndarray) -> np.ndarray:
    """Points on an outline, as shares of the way round from its bottom left."""
    rim = points_at(outline, np.linspace(0, 4, 1001)) @ [1, 1j] - complex(outline.x, outline.y)
    way = np.r_[0, np.abs(np.diff(rim)).cumsum()]
    turned = np.angle((x_m + 1j * y_m - complex(outline.x, outline.y)) / rim[0]) % (2 * np.pi)
    return np.interp(turned, np.unwrap(np.angle(rim / rim[0])), way / way[-1])


def _draw_flux(axes: Axes, outline: Shape, surface: dict[str, np.ndarray], index: int) -> list:
    styles = zip(PARTS, (COLOURS[6], COLOURS[1], COLOURS[0]), (1.7, 1.1, 1.1), strict=True)
    along, lengths = _along(outline, surface["x_m"], surface["y_m"]), surface["length_m"]
    between_m = outline.perimeter * np.diff(along) - (lengths[1:] + lengths[:-1]) / 2
    gaps = 1 + np.flatnonzero(np.abs(between_m) > LEAST_GAP_M)
    along = np.insert(index + along, gaps, np.nan)
    return [
        axes.plot(along, np.insert(surface[part], gaps, np.nan), color=colour, linewidth=width)[0]
        for part, colour, width in styles
    ]


def _name_places(axes: Axes, surfaces: Sequence[Traced]) -> None:
    if len(surfaces) > 1:
        numbers = range(0, len(surfaces), -(-len(surfaces) // 10))
        axes.set_xticks([index + 0.5 for index in numbers], [str(index + 1) for index in numbers])
        return
    sides = np.array(surfaces[0][0].sides)
    axes.set_xticks((sides.cumsum() - sides / 2) / sides.sum(), SIDES)
