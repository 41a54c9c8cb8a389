"""`heatmain tradeoff`: channel loss against exchanger area, curve by curve."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from heatmain.design.climate.conditions import describe_climate
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH
from heatmain.design.climate.weather import read_weather
from heatmain.design.network.reading import read_inventory
from heatmain.design.network.tradeoff import District
from heatmain.design.plant.buildings import read_buildings
from heatmain.workflow.cli.options import CoefficientsOption, ColumnOption
from heatmain.workflow.cli.output import CsvOption, show_table
from heatmain.workflow.cli.plant.options import SEVERAL, ChartOption, PlateOptions, radiator_curve

_ON_FLOOR = (
    "Where floor_share nears 1, the supply rests on its floor of {:g} °C, so a cooler curve saves little. "
    "Monthly means hide the cold days on which it would: hourly --weather shows them."
)


def tradeoff(
    network: Path,
    buildings: Path,
    /,
    *,
    curve: Annotated[list[str] | None, SEVERAL] = None,
    return_approach_k: float = 5.0,
    mu: float = 1.0,
    radiators: str = "95/70",
    floor_c: float = District.floor_c,
    design_outdoor_c: float = Curve.design_outdoor_c,
    weather: Path | None = None,
    coefficients: CoefficientsOption = None,
    plate: PlateOptions | None = None,
    chart: ChartOption = None,
    column: ColumnOption = None,
    csv: CsvOption = None,
) -> None:
    """What a cooler network saves in the channel, and what it costs in exchanger area and flow.

    Parameters
    ----------
    network
        The pipe inventory, as for `heatmain network`.
    buildings
        The table of buildings, as for `heatmain substation`.
    curve
        Design pairs to compare, the present one first. By default the usual supplies that are warm enough.
    return_approach_k
        For the default curves: how far the network's return is above the buildings'.
    mu
        Heating load after insulation over that before, for buildings with no mu of their own.
    radiators
        The buildings' design supply/return before insulation.
    floor_c
        Least supply temperature, kept for hot water.
    design_outdoor_c
        Outdoor temperature at the design point.
    weather
        A table of monthly, daily or hourly outdoor temperatures. Kryvyi Rih by default.
    """
    inventory, served = read_inventory(network, headings=column), read_buildings(buildings, mu, column)
    climate, plates = (
        read_weather(weather, column) if weather else KRYVYI_RIH,
        (plate or PlateOptions()).plates(),
    )
    inside = radiator_curve(radiators, design_outdoor_c)
    district = District(inventory, served.buildings, inside, floor_c, climate, plates, coefficients)
    pairs = [(graph.supply_c, graph.return_c) for graph in map(Curve.parse, curve or [])]
    outcomes = district.compare(pairs or district.usual_curves(return_approach_k))
    flows = [outcome.flow_kg_s + district.hot_water_flow_kg_s for outcome in outcomes]
    notes = [
        *describe_climate(climate),
        "The loss is the season's, without supports. Pumping is not counted: with "
        f"{district.hot_water_flow_kg_s:.3g} kg/s for hot water, the largest flow is "
        f"{max(flows) / flows[0]:.1f} times the first, so check that the pipes can carry it.",
        *([_ON_FLOOR.format(floor_c)] if any(outcome.floor_share > 0.9 for outcome in outcomes) else []),
        *plates.warnings,
        *inventory.notes,
        *served.notes,
    ]
    title = f"{inventory.length_m.sum():g} m of channel, {len(served.buildings)} buildings"
    inputs = [network, buildings, weather, coefficients]
    show_table(map(asdict, outcomes), csv, title=title, notes=notes, inputs=inputs)
    if chart:
        from heatmain.postprocess.plant_charts import draw_tradeoff

        draw_tradeoff(outcomes, chart)
