"""Where everything lies in a coil exchanger, in metres: r from the axis, z up from the shell's bottom."""

from dataclasses import dataclass

from heatmain.design.coil.case import Coil, Unit
from heatmain.design.core.errors import InputError
from heatmain.design.core.shapes import Circle

LEAST_CLEARANCE_MM = 2.0
LEAST_BORE_MM = 2.0
LEAST_COIL_RATIO = 3.0


@dataclass(frozen=True)
class Layout:
    """All that a mesh depends on. Each turn is a ring: a Circle with x = r and y = z, in stream order."""

    core_radius: float  # 0 with no core
    shell_radius: float  # of the inner face
    wall_thickness: float
    length: float
    heating: tuple[Circle, ...]
    hot_water: tuple[Circle, ...]
    refinement: float


def stack_height_mm(heating: Coil, hot_water: Coil, gap_mm: float | None) -> float:
    """The length that both coils take: side by side where there is no gap, else one above the other."""
    if gap_mm is None:
        return max(heating.height_mm, hot_water.height_mm)
    return heating.height_mm + gap_mm + hot_water.height_mm


def bottoms_mm(unit: Unit) -> tuple[float, float]:
    """Where the heating and the hot-water coil start: half a pitch below the first ring's centre.

    The pair is centred in the shell, with the heating coil at its hot top and the other at its cold bottom.
    """
    stack_mm = stack_height_mm(unit.heating, unit.hot_water, unit.shell.coil_gap_mm)
    lowest_mm = (unit.shell.length_mm - stack_mm) / 2
    return lowest_mm + stack_mm - unit.heating.height_mm, lowest_mm


def lay_out(case: Unit) -> Layout:
    heating_mm, hot_water_mm = bottoms_mm(case)
    return Layout(
        core_radius=case.shell.core_diameter_mm / 2000,
        shell_radius=case.shell.inner_diameter_mm / 2000,
        wall_thickness=case.shell.wall_mm / 1000,
        length=case.shell.length_mm / 1000,
        heating=_rings(case.heating, heating_mm),
        hot_water=_rings(case.hot_water, hot_water_mm),
        refinement=case.numerics.mesh_refinement,
    )


def _rings(coil: Coil, bottom_mm: float) -> tuple[Circle, ...]:
    heights_mm = (bottom_mm + (turn + 0.5) * coil.pitch_mm for turn in range(coil.turns))
    return tuple(Circle(coil.coil_diameter_mm / 2000, z / 1000, coil.tube_od_mm / 2000) for z in heights_mm)


def check_fit(unit: Unit) -> None:
    """Refuse coils that touch, stick out or can't be wound."""
    shell, heating, hot_water = unit.shell, unit.heating, unit.hot_water
    tubes_mm = [coil.tube_od_mm for coil in unit.coils.values()]
    parallel = unit.arrangement == "parallel"
    width_mm = (shell.inner_diameter_mm - shell.core_diameter_mm) / 2
    _require(
        (width_mm - (sum(tubes_mm) if parallel else max(tubes_mm))) / (3 if parallel else 2),
        "Even evenly spread, the coils, the core and the shell",
        "shell.inner_diameter_mm",
        "Give a wider shell, a narrower core or thinner tubes.",
    )
    for name, coil in unit.coils.items():
        _check_coil(unit, name, coil)
    if parallel:
        # Real helices of unlike pitch pass each other at every height, so the whole bands must stay clear.
        apart_mm = abs(heating.coil_diameter_mm - hot_water.coil_diameter_mm) / 2 - sum(tubes_mm) / 2
        mend = "Make the coils' diameters differ more, or put them in series."
        _require(apart_mm, "The two coils", "hot_water.coil_diameter_mm", mend)
    needed_mm = stack_height_mm(heating, hot_water, shell.coil_gap_mm) + 2 * shell.end_space_mm
    if needed_mm > shell.length_mm + 1e-5:
        problem = f"The coils and end spaces take {needed_mm:g} mm, not {shell.length_mm:g}."
        raise InputError(problem, key="shell.length_mm", mend="Give a longer shell, or fewer turns.")


def _check_coil(unit: Unit, name: str, coil: Coil) -> None:
    if 1000 * coil.bore_m < LEAST_BORE_MM:
        raise InputError(
            f"Wall and scale leave less than {LEAST_BORE_MM:g} mm of a {coil.tube_od_mm:g} mm tube open.",
            key=f"{name}.{'scale_mm' if coil.scale_mm else 'wall_mm'}",
            mend="Make them thinner, or the tube wider.",
        )
    _require(coil.pitch_mm - coil.tube_od_mm, "Neighbouring turns", f"{name}.pitch_mm", "Raise the pitch.")
    key = f"{name}.coil_diameter_mm"
    outside_mm = (unit.shell.inner_diameter_mm - coil.coil_diameter_mm - coil.tube_od_mm) / 2
    _require(outside_mm, "The coil and the shell", key, "Give a narrower coil or a wider shell.")
    if coil.coil_diameter_mm < LEAST_COIL_RATIO * coil.tube_od_mm:
        problem = f"A {coil.tube_od_mm:g} mm tube can't be wound to {coil.coil_diameter_mm:g} mm."
        raise InputError(problem, key=key, mend=f"Give at least {LEAST_COIL_RATIO:g} tube diameters.")
    inside_mm = (coil.coil_diameter_mm - coil.tube_od_mm - unit.shell.core_diameter_mm) / 2
    _require(inside_mm, "The coil and the core", key, "Give a wider coil or a narrower core.")


def _require(clearance_mm: float, between: str, key: str, mend: str) -> None:
    if clearance_mm < LEAST_CLEARANCE_MM - 1e-6:
        found = (
            f"overlap by {-clearance_mm:.4g} mm" if clearance_mm < 0 else f"are {clearance_mm:.4g} mm apart"
        )
        problem = f"{between} {found}; at least {LEAST_CLEARANCE_MM:g} mm must stay clear."
        raise InputError(problem, key=key, mend=mend)
