"""Case descriptions, catalogues and 1-D methods. Needs no mesher or solver.

The names below are the channel library's public interface. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from heatmain.design.channel.estimate import estimate as estimate
    from heatmain.design.channel.estimate import estimate_many as estimate_many
    from heatmain.design.channel.from_keys import channel_from as channel_from
    from heatmain.design.channel.normative import normative_loss as normative_loss
    from heatmain.design.channel.season import season as season
    from heatmain.design.climate.conditions import Conditions as Conditions
    from heatmain.design.climate.curve import Curve as Curve
    from heatmain.design.climate.periods import KRYVYI_RIH as KRYVYI_RIH
    from heatmain.design.climate.periods import Climate as Climate
    from heatmain.design.climate.stations import station as station
    from heatmain.design.climate.weather import read_weather as read_weather
    from heatmain.design.climate.year import Year as Year
    from heatmain.design.collector.brine import Brine as Brine
    from heatmain.design.collector.recovery import recover as recover
    from heatmain.design.collector.sizing import size_collector as size_collector
    from heatmain.design.core.coefficients import RangeWarning as RangeWarning
    from heatmain.design.core.coefficients import read_coefficients as read_coefficients
    from heatmain.design.core.errors import InputError as InputError
    from heatmain.design.core.errors import SolveError as SolveError
    from heatmain.design.core.result import Result as Result
    from heatmain.design.heating_network import Network as Network
    from heatmain.design.measures.payback import Prices as Prices
    from heatmain.design.measures.payback import appraise as appraise
    from heatmain.design.measures.payback import cheapest as cheapest
    from heatmain.design.measures.price_file import read_prices as read_prices
    from heatmain.design.measures.prices import PriceList as PriceList
    from heatmain.design.network.export import dhnx_pipes as dhnx_pipes
    from heatmain.design.network.export import pandapipes_pipes as pandapipes_pipes
    from heatmain.design.network.export import tespy_pipes as tespy_pipes
    from heatmain.design.network.inventory import Inventory as Inventory
    from heatmain.design.network.losses import NetworkLosses as NetworkLosses
    from heatmain.design.network.measure_columns import Measures as Measures
    from heatmain.design.network.meters import fit_condition as fit_condition
    from heatmain.design.network.norms import read_norms as read_norms
    from heatmain.design.network.reading import read_inventory as read_inventory
    from heatmain.design.network.survey import survey as survey
    from heatmain.design.plan.plan import Plan as Plan
    from heatmain.design.plan.planning import make_plan as make_plan
    from heatmain.design.plant.heat_pump import HeatPump as HeatPump

_EXPORTS = {
    "climate.periods": ("KRYVYI_RIH", "Climate"),
    "channel.estimate": ("estimate", "estimate_many"),
    "network.export": ("dhnx_pipes", "pandapipes_pipes", "tespy_pipes"),
    "channel.from_keys": ("channel_from",),
    "network.inventory": ("Inventory",),
    "network.meters": ("fit_condition",),
    "network.norms": ("read_norms",),
    "network.reading": ("read_inventory",),
    "climate.stations": ("station",),
    "climate.year": ("Year",),
    "channel.normative": ("normative_loss",),
    "measures.payback": ("Prices", "appraise", "cheapest"),
    "collector.brine": ("Brine",),
    "collector.recovery": ("recover",),
    "channel.season": ("season",),
    "collector.sizing": ("size_collector",),
    "network.measure_columns": ("Measures",),
    "network.survey": ("survey",),
    "heating_network": ("Network",),
    "core.result": ("Result",),
    "network.losses": ("NetworkLosses",),
    "plan.plan": ("Plan",),
    "climate.conditions": ("Conditions",),
    "measures.price_file": ("read_prices",),
    "climate.weather": ("read_weather",),
    "core.coefficients": ("RangeWarning", "read_coefficients"),
    "climate.curve": ("Curve",),
    "core.errors": ("InputError", "SolveError"),
    "plan.planning": ("make_plan",),
    "measures.prices": ("PriceList",),
    "plant.heat_pump": ("HeatPump",),
}
_MODULE_OF = {name: module for module, names in _EXPORTS.items() for name in names}

if not TYPE_CHECKING:  # a checker that saw __getattr__ would accept any misspelt name
    __all__ = sorted(_MODULE_OF)

    def __getattr__(name: str) -> Any:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
