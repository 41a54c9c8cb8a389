"""A section through a coil unit, to scale on an A4 sheet, with its dimensions."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from heatmain.design.coil.case import Unit
from heatmain.design.coil.layout import bottoms_mm, lay_out
from heatmain.design.coil.sizing import metal_kg
from heatmain.design.coil.strength import vessel
from heatmain.postprocess.charts import COLOURS, GUIDE, chart, save

# Lengths on the sheet, in mm.
SHEET = (210.0, 297.0)
VIEW = (70.0, 235.0)  # the room for the shell
VIEW_CENTRE = (68.0, 150.0)
STEP = 8.0  # between dimension lines
SCALES = (1, 2, 2.5, 4, 5, 10, 15, 20, 25, 40, 50)
COIL_COLOURS = {"heating": COLOURS[1], "hot_water": COLOURS[0]}
FONT_PT = 8

type Point = tuple[float, float]


def draw_unit(unit: Unit, target: Path) -> None:
    """Each turn is drawn as a ring. The axes are in the unit's millimetres, from its bottom's inner face."""
    shell, end_mm = unit.shell, vessel(unit).end_mm
    outer_mm, height_mm = shell.inner_diameter_mm + 2 * shell.wall_mm, shell.length_mm + 2 * end_mm
    scale = next(one for one in SCALES if outer_mm <= one * VIEW[0] and height_mm <= one * VIEW[1])
    with chart(SHEET[0] / 25.4, SHEET[1] / 25.4) as figure:
        figure.set_layout_engine("none")
        axes = figure.add_axes((0, 0, 1, 1))
        left, bottom = -scale * VIEW_CENTRE[0], shell.length_mm / 2 - scale * VIEW_CENTRE[1]
        axes.set(xlim=(left, left + scale * SHEET[0]), ylim=(bottom, bottom + scale * SHEET[1]))
        axes.set_axis_off()
        _section(axes, unit, end_mm)
        _dimensions(axes, unit, end_mm, scale * STEP)
        figure.text(0.06, 0.955, f"Coil unit, coils in {unit.arrangement}", size=13, weight="bold")
        figure.text(0.06, 0.937, f"Section through the axis. Scale 1:{scale:g} on A4. Dimensions in mm.")
        top = 0.88
        for colour, lines in _parts(unit):
            figure.text(0.65, top, lines[0], color=colour, size=9, weight="bold", va="top")
            figure.text(0.65, top - 0.017, "\n".join(lines[1:]), size=9, va="top", linespacing=1.5)
            top -= 0.017 * len(lines) + 0.015
        save(figure, target)


def _section(axes: Axes, unit: Unit, end_mm: float) -> None:
    shell, layout = unit.shell, lay_out(unit)
    inner, outer = shell.inner_diameter_mm / 2, shell.inner_diameter_mm / 2 + shell.wall_mm
    for corner in ((-outer, 0), (inner, 0)):
        axes.add_patch(Rectangle(corner, shell.wall_mm, shell.length_mm, color="black", linewidth=0.3))
    for z in (-end_mm, shell.length_mm):
        axes.add_patch(Rectangle((-outer, z), 2 * outer, end_mm, color="black", linewidth=0.3))
    if core := shell.core_diameter_mm:
        axes.add_patch(Rectangle((-core / 2, 0), core, shell.length_mm, fc="0.92", ec="black", linewidth=0.5))
    axes.plot([0, 0], [-end_mm, shell.length_mm + end_mm], "-.", color=GUIDE, linewidth=0.5)
    for rings, colour in zip((layout.heating, layout.hot_water), COIL_COLOURS.values(), strict=True):
        for ring in rings:
            r, z = 1000 * ring.x, 1000 * ring.y
            axes.plot([-r, r], [z, z], color=colour, linewidth=0.3, alpha=0.4)
            for x in (-r, r):
                axes.add_patch(Circle((x, z), 1000 * ring.radius, fc="white", ec=colour, lw=0.6, zorder=3))


def _dimensions(axes: Axes, unit: Unit, end_mm: float, step: float) -> None:
    shell = unit.shell
    inner, top = shell.inner_diameter_mm / 2, shell.length_mm + end_mm
    outer = inner + shell.wall_mm

    def dimension(start: Point, end: Point, offset: Point, text: str, colour: str = "black") -> None:
        ends = [(x + offset[0], z + offset[1]) for x, z in (start, end)]
        for near, far in zip((start, end), ends, strict=True):
            axes.plot(*zip(near, far, strict=True), color=GUIDE, linewidth=0.4)
        axes.plot(*zip(*ends, strict=True), color=colour, linewidth=0.6, marker=(2, 0, -45), markersize=5)
        x, z = ((one + other) / 2 for one, other in zip(*ends, strict=True))
        if offset[0]:
            axes.text(
                x - step / 4, z, text, color=colour, size=FONT_PT, rotation=90, ha="center", va="center"
            )
        else:
            axes.text(x, z + step / 12, text, color=colour, size=FONT_PT, ha="center", va="bottom")

    dimension((-outer, 0), (-outer, shell.length_mm), (-2 * step, 0), f"{shell.length_mm:.0f} inside")
    dimension((-outer, -end_mm), (-outer, top), (-3 * step, 0), f"{top + end_mm:.0f} overall")
    dimension((-inner, top), (inner, top), (0, step), f"Ø{2 * inner:g} inside")
    for index, ((name, coil), low) in enumerate(zip(unit.coils.items(), bottoms_mm(unit), strict=True), 1):
        colour, r, high = COIL_COLOURS[name], coil.coil_diameter_mm / 2, low + coil.height_mm
        text = f"{coil.turns} × {coil.pitch_mm:g} = {coil.height_mm:.0f}"
        dimension((outer, low), (outer, high), (index * step, 0), text, colour)
        dimension((-r, -end_mm), (r, -end_mm), (0, -index * step), f"Ø{2 * r:g}", colour)
        if name == "heating":
            dimension((-outer, high), (-outer, shell.length_mm), (-step, 0), f"{shell.length_mm - high:.0f}")
        else:
            dimension((-outer, 0), (-outer, low), (-step, 0), f"{low:.0f}")


def _parts(unit: Unit) -> list[tuple[str, list[str]]]:
    shell, plates = unit.shell, vessel(unit)
    shell_lines = [
        f"Shell, {plates.grade}",
        f"Wall {shell.wall_mm:g}, flat ends {plates.end_mm:g}",
        f"Core Ø{shell.core_diameter_mm:g}" if shell.core_diameter_mm else "No core",
        f"For {unit.primary.pressure_bar:g} bar and {unit.primary.inlet_c:g} °C",
        "Primary water flows down",
    ]
    coils = [
        (
            COIL_COLOURS[name],
            [
                f"{name.replace('_', '-').capitalize()} coil, {coil.material}",
                f"Tube Ø{coil.tube_od_mm:g}, wall {coil.wall_mm:g}",
                f"{coil.turns} turns at a pitch of {coil.pitch_mm:g}",
                f"Ø{coil.coil_diameter_mm:g} between the tube's centres",
                f"{coil.tube_length_m:.1f} m of tube, without leads",
                "Its water flows up",
            ],
        )
        for name, coil in unit.coils.items()
    ]
    notes = [
        "Preliminary design",
        "The unit must stand upright.",
        f"Its metal weighs {metal_kg(unit):.0f} kg.",
        "Wall and ends by GOST 34233.2.",
        "The maker must check them, and",
        "design nozzles, leads and supports.",
    ]
    return [("black", shell_lines), *coils, ("black", notes)]
