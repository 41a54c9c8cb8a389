"""The `heatmain coil` commands that size and rate a tube-in-tube heater."""

import math
from dataclasses import asdict

from heatmain.design.coil.programme import Flows
from heatmain.design.coil.tube_in_tube import USUAL_PRESSURES_BAR, Heater, HeaterTank, rate_heater
from heatmain.design.coil.tube_in_tube_sizing import size_heater
from heatmain.workflow.cli.coil.options import (
    BARE_SHELL,
    SEASON,
    USUAL_TUBES,
    BreakPointOptions,
    ProgrammeOptions,
    ShellInTankOptions,
    TubesOption,
    as_warnings,
)
from heatmain.workflow.cli.coil.sized import season_columns, season_notes
from heatmain.workflow.cli.output import CsvOption, show_table


def size_tubes(
    *,
    asked: ProgrammeOptions,
    season: BreakPointOptions = SEASON,
    tubes: TubesOption = USUAL_TUBES,
    elements: int | None = None,
    tank_volume_l: float | None = None,
    shell: ShellInTankOptions = BARE_SHELL,
    csv: CsvOption = None,
) -> None:
    """The lengths of a tube-in-tube heater that meets given loads at the design point and the break point.

    Parameters
    ----------
    elements
        In parallel. By default the most that keep both k at 1500 W/(m² K), or more if the usual pressure
        drops need them.
    tank_volume_l
        Stand the heater in a tank of this volume. By default it has none.
    """
    design = size_heater(
        asked.programme(), tubes, elements, break_point=season.break_point(), tank=shell.tank(tank_volume_l)
    )
    figures = (
        asdict(design.heater) | asdict(design.rating) | season_columns(design.points, design.governed_by)
    )
    del figures["tubes"], figures["tank"]
    areas = " and ".join(
        f"{m2:.3g} m²" if math.isfinite(m2) else "an infinite area" for m2 in design.paper_areas_m2
    )
    notes = [
        *season_notes(design.points, design.governed_by),
        f"The three-circuit article's two log-mean differences, at the design point alone, give {areas}.",
        "There is no margin beyond the scale: this model has been compared with neither a FEM nor a "
        "measurement.",
        *as_warnings(figures.pop("warnings")),
    ]
    show_table([figures], csv, notes=notes)


def rate_tubes(
    *,
    lengths_m: tuple[float, float],
    flows_kg_s: tuple[float, float, float],
    inlets_c: tuple[float, float, float] = (150.0, 70.0, 5.0),
    elements: int = 1,
    hot_water_position: float = 0.0,
    tubes: TubesOption = USUAL_TUBES,
    tank_volume_l: float | None = None,
    tank_c: float = HeaterTank.temperature_c,
    shell: ShellInTankOptions = BARE_SHELL,
    pressures_bar: tuple[float, float, float] = USUAL_PRESSURES_BAR,
    csv: CsvOption = None,
) -> None:
    """What a given tube-in-tube heater does.

    Parameters
    ----------
    lengths_m
        Of one element's heating tube and tap-water tube.
    flows_kg_s
        Primary, heating and tap water, through all elements together.
    inlets_c
        Primary, heating and tap water.
    elements
        In parallel.
    hot_water_position
        Where the tap-water tube lies in the heating tube: 0 at its cold end, 1 at its hot end.
    tank_volume_l
        Stand the heater in a tank of this volume. By default it has none.
    tank_c
        Of the tank's water.
    pressures_bar
        Primary, heating and tap water: gauge, at the inlets. Used only to warn of boiling.
    """
    heater = Heater(tubes, elements, *lengths_m, hot_water_position, shell.tank(tank_volume_l, tank_c))
    figures = asdict(rate_heater(heater, Flows(*flows_kg_s), inlets_c, pressures_bar))
    notes = as_warnings(figures.pop("warnings"))
    show_table([figures], csv, notes=notes)
