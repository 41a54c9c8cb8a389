"""`heatmain exchanger`: the heating exchanger's area against the network's approaches."""

from typing import Annotated

from heatmain.design.plant.heating import HeatingExchanger
from heatmain.workflow.cli.output import CsvOption, show_table
from heatmain.workflow.cli.plant.options import SEVERAL, ChartOption, PlateOptions, radiator_curve


def exchanger(
    *,
    supply_approach_k: Annotated[list[float] | None, SEVERAL] = None,
    return_approach_k: Annotated[list[float] | None, SEVERAL] = None,
    heating_kw: float = HeatingExchanger.heating_kw,
    mu: float = 1.0,
    radiators: str = "95/70",
    plate: PlateOptions | None = None,
    chart: ChartOption = None,
    csv: CsvOption = None,
) -> None:
    """The area of a building's heating exchanger, exact and by Sokolov's formula, and where it shrinks.

    Parameters
    ----------
    supply_approach_k
        How far the network's supply is above the building's. 5 10 15 20 by default.
    return_approach_k
        How far the network's return is above the building's. 5 10 15 20 by default.
    heating_kw
        Design heating load before insulation.
    mu
        Heating load after insulation over that before.
    radiators
        The building's design supply/return before insulation.
    """
    unit = HeatingExchanger(heating_kw, mu, radiator_curve(radiators), (plate or PlateOptions()).plates())
    found = unit.areas(supply_approach_k, return_approach_k)
    title = f"{mu * heating_kw:g} kW into radiators at {unit.building_c[1]:.1f}/{unit.building_c[0]:.1f} °C"
    show_table(found.rows, csv, title=title, notes=found.notes)
    if chart:
        from heatmain.postprocess.plant_charts import draw_area_map

        draw_area_map(unit, chart)
