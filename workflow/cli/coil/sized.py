"""How the sizing commands show a unit at its points."""

from collections.abc import Mapping
from typing import Any

from heatmain.design.coil.case import Circuit, Unit
from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.coil.rating import Rating
from heatmain.design.coil.season.points import POINT_WORDS, PointName
from heatmain.design.coil.strength import CORROSION_MM, WELD_FACTOR, vessel
from heatmain.design.coil.tube_in_tube import HeaterRating
from heatmain.workflow.cli.coil.options import describe_programme

type AtPoints = Mapping[PointName, tuple[Programme, Flows, Rating | HeaterRating]]

_AT_BREAK = ("q_heating_w", "q_hot_water_w", "q_tank_w", "primary_out_c", "heating_out_c", "hot_water_out_c")


def season_columns(points: AtPoints, governed_by: Mapping[Circuit, PointName]) -> dict[str, Any]:
    """The design point's flows, and the break point's figures under names that begin with break_."""
    columns: dict[str, Any] = {f"{circuit}_governed_by": name for circuit, name in governed_by.items()}
    for name, (_, flows, rating) in points.items():
        prefix = "" if name == "design" else "break_"
        columns |= {
            prefix + key.replace("_kg_s", "_flow_kg_s"): flow for key, flow in flows._asdict().items()
        }
        columns |= {prefix + key: getattr(rating, key) for key in _AT_BREAK if prefix}
    return columns


def season_notes(points: AtPoints, governed_by: Mapping[Circuit, PointName]) -> list[str]:
    notes = [_at_point(name, *point) for name, point in points.items()]
    heating, hot_water = (POINT_WORDS[name] for name in governed_by.values())
    if len(points) > 1:
        both = (
            "both surfaces"
            if heating == hot_water
            else f"the heating surface, and {hot_water} that for hot water"
        )
        notes.append(f"{heating.capitalize()} governs {both}.")
    return notes


def building_notes(unit: Unit) -> list[str]:
    """What a workshop needs to know beside the table."""
    plates = vessel(unit)
    tubes = " and ".join(
        f"{coil.tube_length_m:.1f} m of {coil.tube_od_mm:g} x {coil.wall_mm:g} mm {coil.material} tube for "
        f"{name.replace('_', ' ')}"
        for name, coil in unit.coils.items()
    )
    return [
        f"The coils take {tubes}, without their leads.",
        "The unit must stand upright: the primary water flows down, and the water in both coils flows up.",
        f"The shell's wall is {unit.shell.wall_mm:g} mm thick (the pressure needs {plates.wall_mm:g}), and "
        f"its flat ends {plates.end_mm:g} mm. This is a preliminary design by GOST 34233.2 for "
        f"{unit.primary.pressure_bar:g} bar and {unit.primary.inlet_c:g} °C. It assumes {plates.grade} with "
        f"an allowable stress of {plates.stress_mpa:.0f} MPa, a weld factor of {WELD_FACTOR:g} and "
        f"{CORROSION_MM:g} mm for corrosion. The maker must check it, with the nozzles and supports.",
    ]


def _at_point(name: PointName, asked: Programme, flows: Flows, rating: Rating | HeaterRating) -> str:
    bypassed = [
        f" A three-way valve leads {100 * (1 - through / whole):.0f} % of the {water} water past the unit."
        for water, through, whole in zip(("heating", "tap"), flows[1:], asked.flows[1:], strict=True)
        if through < 0.99 * whole
    ]
    return (
        f"At {POINT_WORDS[name]} ({describe_programme(asked)}), {flows.primary_kg_s:.3g} kg/s of primary "
        f"water gives {rating.q_heating_w / 1000:.3g} kW for a heating load of "
        f"{asked.q_heating_w / 1000:.3g} and {(rating.q_hot_water_w + rating.q_tank_w) / 1000:.3g} kW for a "
        f"hot-water load of {asked.q_hot_water_w / 1000:.3g}, and returns at {rating.primary_out_c:.1f} "
        f"°C.{''.join(bypassed)}"
    )
