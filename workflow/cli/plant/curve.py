"""`heatmain curve`: the temperatures of a network under central quality control."""

from typing import Annotated

from cyclopts import Parameter

from heatmain.design.climate.curve import Curve
from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.plant.curve_table import at_loads, at_outdoor_temperatures
from heatmain.workflow.cli.output import CsvOption, show_table
from heatmain.workflow.cli.plant.options import SEVERAL, ChartOption, refuse_floor_above_supply


def curve(
    pair: str,
    /,
    *,
    load: Annotated[list[float] | None, SEVERAL] = None,
    outdoor_c: Annotated[list[float] | None, SEVERAL, Parameter(alias="--outdoor")] = None,
    mu: float = 1.0,
    floor_c: Annotated[float | None, Parameter(alias="--floor")] = None,
    mixed_c: float | None = None,
    indoor_c: float = Curve.indoor_c,
    design_outdoor_c: float = Curve.design_outdoor_c,
    chart: ChartOption = None,
    csv: CsvOption = None,
) -> None:
    """Supply, mixed and return temperatures: at given loads or outdoor temperatures, or for the season.

    Parameters
    ----------
    pair
        Design supply/return, as in 150/70.
    load
        Relative heating loads, from 0 to 1.
    outdoor_c
        Outdoor temperatures.
    mu
        The buildings' heat loss after insulation over that before.
    floor_c
        Least supply temperature, kept for hot water: usually 70 or 60. It makes the break point.
    mixed_c
        Design temperature after mixing: 95, or the supply if that is lower.
    indoor_c
        Indoor temperature.
    design_outdoor_c
        Outdoor temperature at the design point.
    """
    network = Curve.parse(
        pair, mixed_c=mixed_c, indoor_c=indoor_c, design_outdoor_c=design_outdoor_c, floor_c=floor_c
    )
    require("design_outdoor_c", design_outdoor_c, -70)
    refuse_floor_above_supply(network)
    if load and outdoor_c:
        raise InputError("Each of --load and --outdoor-c sets the other.", mend="Give one of them.")
    rows = at_loads(network, load, mu) if load else at_outdoor_temperatures(network, outdoor_c, mu)
    show_table(rows, csv, title=f"Curve {pair}, mu {mu:g}", notes=_notes(network, mu, outdoor_c or []))
    if chart:
        from heatmain.postprocess.plant_charts import draw_curve

        draw_curve(network, mu, chart, [row["outdoor_c"] for row in rows if load or outdoor_c])


def _notes(network: Curve, mu: float, outdoor_c: list[float]) -> list[str]:
    notes = []
    if (load := network.break_load(mu)) is not None:
        notes.append(
            f"Break point: load {load:.3f}, {network.outdoor_c(load):+.1f} °C outdoors. In milder weather "
            f"the supply stays at {network.floor_c:g} °C, and each building is taken to throttle its flow."
        )
    if any(t_c < network.design_outdoor_c for t_c in outdoor_c):
        notes.append(
            f"Below the design {network.design_outdoor_c:g} °C the load is held at 1: rooms cool down."
        )
    return notes
