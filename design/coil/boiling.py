"""Warnings where a circuit's pressure would not keep its water liquid."""

from collections.abc import Mapping

from heatmain.design.coil.case import Circuit, Unit
from heatmain.design.coil.result import Turns
from heatmain.design.coil.tubes.wound import tube_side
from heatmain.design.core.water import saturation_bar


def boiling_warnings(unit: Unit, turns: Mapping[Circuit, Turns] | None = None) -> tuple[str, ...]:
    """For the primary inlet and, given a solution, for the bore of every turn at the pressure left there."""
    found = []
    needed_bar = float(saturation_bar(unit.primary.inlet_c))
    if unit.primary.pressure_bar < needed_bar:
        found.append(boiling_message("primary", "enters at", unit.primary.inlet_c, needed_bar))
    for name, solved in (turns or {}).items():
        coil = unit.coils[name]
        side = tube_side(coil, unit.fluid, solved.water_c, solved.surface_c)
        lost_bar = side.turn_drop_pa.cumsum() / 1e5
        at_inlet_bar = saturation_bar(side.bore_c) + lost_bar
        worst = at_inlet_bar.argmax()
        if lost_bar[-1] > coil.pressure_bar:
            found.append(
                f"{name}.pressure_bar: friction takes {lost_bar[-1]:.3g} bar, "
                f"more than the {coil.pressure_bar:g} bar at the inlet. Widen the tube or lower the flow."
            )
        elif at_inlet_bar[worst] > coil.pressure_bar:
            found.append(boiling_message(name, "touches a wall at", side.bore_c[worst], at_inlet_bar[worst]))
    return tuple(found)


def open_tap_warnings(hot_water_out_c: float) -> tuple[str, ...]:
    """The pipes' pressure may keep tap water liquid, but a tap or a relief valve has none."""
    if saturation_bar(hot_water_out_c) <= 0:
        return ()
    return (
        f"The tap water leaves at {hot_water_out_c:.0f} °C. It would boil at an open tap, and it scales the "
        "tube fast. Blend it with cold water at the outlet, before any tank or tap.",
    )


def boiling_message(circuit: str, meets: str, hottest_c: float, needed_bar: float) -> str:
    return (
        f"{circuit}.pressure_bar: the water {meets} {hottest_c:.0f} °C and could boil, which is not "
        f"modelled. It needs more than {needed_bar:.1f} bar gauge at the inlet."
    )
