"""`heatmain substation`: each building's hot-water scheme, flows and areas."""

from dataclasses import asdict
from pathlib import Path
from typing import Literal

from heatmain.design.climate.curve import Curve
from heatmain.design.plant.buildings import read_buildings
from heatmain.design.plant.substation import Substation, SubstationRules, size_substation
from heatmain.workflow.cli.options import ColumnOption
from heatmain.workflow.cli.output import CsvOption, show_table
from heatmain.workflow.cli.plant.options import PlateOptions, refuse_floor_above_supply


def substation(
    table: Path,
    /,
    *,
    mu: float = 1.0,
    curve: str = "150/70",
    floor_c: float = 70.0,
    mixed_c: float | None = None,
    break_load: float | None = None,
    first_stage_c: float = SubstationRules.first_stage_c,
    cold_c: float = SubstationRules.cold_c,
    hot_c: float = SubstationRules.hot_c,
    heater_return_c: float | None = None,
    heating_flow: Literal["break", "design"] = "break",
    plate: PlateOptions | None = None,
    column: ColumnOption = None,
    csv: CsvOption = None,
) -> None:
    """Choose each building's hot-water scheme, and size one parallel stage and two mixed stages.

    Parameters
    ----------
    table
        CSV or xlsx with building, hot_water_mw and heating_mw before insulation, and optionally mu.
    mu
        Heating load after insulation over that before, for rows with no mu of their own.
    curve
        The network's design supply/return.
    floor_c
        Supply temperature at the break point.
    mixed_c
        The radiators' design supply: 95, or the network's if that is lower.
    break_load
        Relative load at the break point, in place of the curve's own.
    first_stage_c
        Tap water leaving the first stage.
    cold_c
        Cold tap water.
    hot_c
        Hot tap water.
    heater_return_c
        Network water leaving the parallel heater or the second stage. By default the heating return.
    heating_flow
        The heating flow: the one that carries the load at the break point, or at the design point.
    """
    network = Curve.parse(curve, mixed_c=mixed_c, floor_c=floor_c)
    refuse_floor_above_supply(network)
    plates = (plate or PlateOptions()).plates()
    rules = SubstationRules(
        network, first_stage_c, cold_c, hot_c, break_load, heater_return_c, heating_flow, plates
    )
    buildings, notes = read_buildings(table, mu, column)
    sized = [size_substation(building, rules) for building in buildings]
    title = (
        f"Curve {curve} at its break point: load {rules.load:.3f}, supply {rules.supply_c:.1f} °C. "
        f"Tap water {cold_c:g} to {hot_c:g} °C, {first_stage_c:g} after the first stage."
    )
    notes = [*_notes(sized, heating_flow), *plates.warnings, *notes]
    show_table(map(asdict, sized), csv, title=title, notes=notes, inputs=[table])


def _notes(sized: list[Substation], heating_flow: str) -> list[str]:
    changed = sum(one.scheme != one.scheme_before for one in sized)
    return [
        f"Insulation changes the scheme of {changed} of {len(sized)} buildings."
        if any(one.mu < 1 for one in sized)
        else "No building is insulated: add --mu 0.65, or a column mu, to see the schemes afterwards.",
        f"Flows and returns include the heating flow, which is the one at the {heating_flow} point. "
        "flow_saving and area_ratio set two stages against one.",
    ]
