"""The renderer's process: reads scenes as JSON from standard input and writes a PNG for each."""

import math
import sys
from functools import lru_cache
from pathlib import Path

import numpy as np
import pyvista as pv
from PIL import Image

from heatmain.design.core.files import atomic_path
from heatmain.postprocess.pictures.legend import ColourScale, colour_scale, with_legend
from heatmain.postprocess.pictures.scene import Scene
from heatmain.postprocess.pictures.store import ORDERS
from heatmain.postprocess.pictures.streamlines import passing_streamlines

WIDTH_PX = 900
MOST_HEIGHT_PX = 760
STRIP_WIDTH_PX = 1400
STRIP_ASPECT = 12
MOST_STRIPS = 4
OVERSAMPLING = 2
ARROW_SPACING_PX = 24
SOLID = "#dcdcd8"
OUTLINE = "#202020"
PASSING = "#d0204a"


def main() -> int:
    plotter = pv.Plotter(off_screen=True, lighting="none")
    plotter.disable_anti_aliasing()
    plotter.set_background("white")
    plotter.enable_parallel_projection()
    failures = 0
    for target, scene in ORDERS.validate_json(sys.stdin.buffer.read()).items():
        try:
            picture = draw(plotter, scene)
        except (OSError, ValueError, KeyError) as error:
            print(f"The fields of {Path(scene.fields).parent.name} could not be drawn: {error}.")
            failures += 1
            continue
        with atomic_path(Path(target)) as scratch:
            picture.quantize(128, Image.Quantize.FASTOCTREE).save(scratch)
    return 1 if failures else 0


def draw(plotter: pv.Plotter, scene: Scene) -> Image.Image:
    left, right, bottom, top = scene.window_m
    across_m, up_m = (top - bottom, right - left) if scene.lies_on_its_side else (right - left, top - bottom)
    strips = min(math.ceil(across_m / up_m / STRIP_ASPECT), MOST_STRIPS) if scene.lies_on_its_side else 1
    width_px = strips * STRIP_WIDTH_PX if scene.lies_on_its_side else WIDTH_PX
    px_per_m = min(width_px / across_m, MOST_HEIGHT_PX / up_m)
    surface, outlines = _read(scene.fields, scene.window_m, scene.mirrored, scene.fluid_regions or ())
    values = surface.point_data["temperature_c"] if scene.quantity == "temperature" else _speed(surface)
    scale = colour_scale(scene, values)
    plotter.clear_actors()
    if scene.quantity == "temperature":
        _paint(plotter, surface, values, scale)
    else:
        _paint_flow(plotter, surface, scene, scale, ARROW_SPACING_PX / px_per_m)
    plotter.add_mesh(outlines, color=OUTLINE, line_width=OVERSAMPLING, lighting=False, render=False)
    centre = ((left + right) / 2, (bottom + top) / 2)
    upward = (-1, 0, 0) if scene.lies_on_its_side else (0, 1, 0)
    plotter.camera_position = [(*centre, 1.0), (*centre, 0.0), upward]
    plotter.camera.parallel_scale = up_m / 2
    plotter.camera.clipping_range = (0.5, 1.5)
    plotter.window_size = [OVERSAMPLING * round(px_per_m * side) for side in (across_m, up_m)]
    plotter.render()
    field = Image.fromarray(plotter.screenshot(return_img=True)).reduce(OVERSAMPLING)
    if field.getcolors(1):
        raise ValueError("the renderer gave a blank picture")
    return with_legend(_in_strips(field, strips), scene, scale, px_per_m)


def _in_strips(field: Image.Image, strips: int) -> Image.Image:
    """To be read like lines of text."""
    width, pitch = math.ceil(field.width / strips), field.height + 16
    folded = Image.new("RGB", (width, (strips - 1) * pitch + field.height), "white")
    for strip in range(strips):
        folded.paste(field, (-strip * width, strip * pitch))
    return folded


@lru_cache(maxsize=1)
def _read(
    fields: str, window_m: tuple[float, ...], mirrored: bool, fluids: tuple[int, ...]
) -> tuple[pv.PolyData, pv.PolyData]:
    """The curved cells that reach into the window, as small flat ones, and the outlines of the regions.

    The fluids have one outline, so that no line closes an opening between them.
    """
    grid = pv.read(fields)
    if grid.n_cells == 0:
        raise ValueError("the file holds no cells")
    left, right, bottom, top = window_m
    nodes = grid.points[grid.cell_connectivity.reshape(grid.n_cells, -1), :2]
    near = ((nodes.max(axis=1) >= (left, bottom)) & (nodes.min(axis=1) <= (right, top))).all(axis=1)
    surface = grid.extract_cells(near).extract_surface(algorithm="dataset_surface", nonlinear_subdivision=2)
    if mirrored:
        surface = surface.merge(surface.reflect((1, 0, 0), point=(0, 0, 0), transform_all_input_vectors=True))
    regions = np.where(np.isin(surface.cell_data["region"], fluids), -1, surface.cell_data["region"])
    outlines = [
        _part(surface, regions == region).extract_feature_edges(
            feature_edges=False, manifold_edges=False, non_manifold_edges=False, clear_data=True
        )
        for region in np.unique(regions)
    ]
    return surface, pv.merge(outlines, merge_points=False).translate((0, 0, 0.02))


def _part(surface: pv.PolyData, cells: np.ndarray) -> pv.PolyData:
    part = pv.PolyData.from_regular_faces(surface.points, surface.regular_faces[cells])
    part.point_data["velocity_m_s"] = surface.point_data["velocity_m_s"]
    return part


def _speed(surface: pv.PolyData) -> np.ndarray:
    return np.linalg.norm(surface.point_data["velocity_m_s"], axis=1)


def _paint(plotter: pv.Plotter, surface: pv.PolyData, values: np.ndarray, scale: ColourScale) -> None:
    table = pv.LookupTable(values=scale.colours, scalar_range=(scale.levels[0], scale.levels[-1]))
    table.above_range_color = scale.above
    painted = surface.copy(deep=False)
    plotter.add_mesh(painted, scalars=values, cmap=table, lighting=False, show_scalar_bar=False, render=False)


def _paint_flow(
    plotter: pv.Plotter, surface: pv.PolyData, scene: Scene, scale: ColourScale, spacing_m: float
) -> None:
    regions = surface.cell_data["region"]
    flowing = (_speed(surface)[surface.regular_faces] > 1e-9).all(axis=1)
    in_fluid = np.isin(regions, scene.fluid_regions or regions[flowing])
    if not in_fluid.all():
        plotter.add_mesh(_part(surface, ~in_fluid), color=SOLID, lighting=False, render=False)
    fluid = _part(surface, in_fluid)
    _paint(plotter, fluid, _speed(fluid), scale)
    if scene.fluid_regions and (lines := passing_streamlines(fluid, regions[in_fluid])):
        plotter.add_mesh(lines, color=PASSING, line_width=1.5 * OVERSAMPLING, lighting=False, render=False)
    left, right, bottom, top = scene.window_m
    x, y = np.meshgrid(np.arange(left, right, spacing_m), np.arange(bottom, top, spacing_m))
    probes = pv.PolyData(np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)])).sample(fluid)
    velocity = np.asarray(probes.point_data["velocity_m_s"])[:, :2]
    speed = np.linalg.norm(velocity, axis=1)
    moving = speed > 0.02 * scale.levels[-1]
    if moving.any():
        length = spacing_m * np.clip(1.3 * np.sqrt(speed[moving] / scale.levels[-1]), 0, 0.9)
        arrows = _arrows(probes.points[moving, :2], velocity[moving] * (length / speed[moving])[:, None])
        plotter.add_mesh(arrows, color=OUTLINE, line_width=OVERSAMPLING, lighting=False, render=False)


def _arrows(centres: np.ndarray, shafts: np.ndarray) -> pv.PolyData:
    tips, side = centres + shafts / 2, 0.18 * shafts[:, ::-1] * [1, -1]
    barb = tips - 0.35 * shafts
    ends = np.stack([tips - shafts, tips, barb + side, tips, barb - side, tips], axis=1).reshape(-1, 2)
    return pv.line_segments_from_points(np.column_stack([ends, np.full(len(ends), 0.01)]))


if __name__ == "__main__":
    sys.exit(main())
