"""Screening a gas boiler house for making electricity: by an engine, or by a Rankine cycle."""

from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from heatmain.design.core.errors import InputError
from heatmain.design.core.require import require
from heatmain.design.plant.flue_gas import FlueGas
from heatmain.design.plant.rankine import HeatSource, Rankine, RankinePlant

_KWH_PER_TONNE_OF_FUEL = 7000 * 1.163  # standard fuel has 7000 kcal/kg
_AIR_APPROACH_K = 20.0
_FAN_SHARE = 0.01  # of the heat that an air condenser rejects
_TAP_APPROACH_K = 5.0
_COLD_TAP_C, _HOT_TAP_C = 5.0, 55.0


@dataclass(frozen=True)
class BoilerHouse:
    """Loads and temperatures are means over `hours`. Efficiencies are on the net heating value."""

    heat_kw: float
    """The mean heat load."""
    hours: float = 4104.0
    """Hours a year at that load."""
    boiler_efficiency: float = 0.9
    """The boilers' heat over their fuel."""
    grid_efficiency: float = 0.4
    """Efficiency of the power station whose electricity is displaced."""
    engine_share: float = 0.3
    """The share of the heat load that an engine would cover."""
    electric_efficiency: float = 0.31
    """The engine's electricity over its fuel."""
    total_efficiency: float = 0.88
    """The engine's electricity and heat over its fuel."""
    water_c: float = 130.0
    """The boiler water that drives a Rankine cycle."""
    water_out_c: float = 70.0
    """The lowest temperature at which that water may go back."""
    water_share: float = 0.1
    """The most heat that the cycle may draw from the water, as a share of the heat load."""
    flue_c: float = 160.0
    """The flue gas leaving the boilers."""
    flue_out_c: float = 80.0
    """The lowest flue temperature that the stack allows."""
    excess_air: float = 1.2
    """Air supplied over air needed."""
    air_c: float = 0.0
    """Outdoor air at an air condenser."""
    hot_water_share: float = 0.2
    """Tap water heated at the boiler house, as a share of the heat load."""
    preheat_c: float = 30.0
    """The temperature to which a condenser preheats that tap water."""

    def __post_init__(self) -> None:
        require("heat_kw", self.heat_kw, 0, above=True)
        require("hours", self.hours, 0, 8784, above=True)
        for key in ("boiler_efficiency", "grid_efficiency", "engine_share", "water_share"):
            require(key, getattr(self, key), 0, 1, above=True)
        require("hot_water_share", self.hot_water_share, 0, 1)
        require("electric_efficiency", self.electric_efficiency, 0, 0.65, above=True)
        require("total_efficiency", self.total_efficiency, self.electric_efficiency, 1, above=True)
        require("water_out_c", self.water_out_c, 5, 200)
        require("water_c", self.water_c, self.water_out_c, 200, above=True)
        require("flue_out_c", self.flue_out_c, 5, 250)
        require("flue_c", self.flue_c, self.flue_out_c, 250, above=True)
        require("air_c", self.air_c, -40, 50)
        require("preheat_c", self.preheat_c, _COLD_TAP_C, _HOT_TAP_C, above=True)
        require("excess_air", self.excess_air, 1, 4)


@dataclass(frozen=True)
class Option:
    """Fuel saved is that of making the same electricity and useful heat apart, less `fuel_kw`.

    `site_fuel_kw` is how much more the boiler house itself burns.
    """

    option: str
    power_kw: float
    useful_heat_kw: float
    fuel_kw: float
    site_fuel_kw: float
    fuel_saved_kw: float
    fuel_saved_share: float
    electricity_mwh: float
    fuel_saved_t: float
    source_heat_kw: float | None = None
    source_out_c: float | None = None
    evaporating_c: float | None = None
    condensing_c: float | None = None
    cycle_efficiency: float | None = None


@dataclass(frozen=True)
class Screening:
    """`notes` give the cause for each option that can't be built."""

    options: list[Option]
    notes: list[str] = field(default_factory=list)


class _Source(NamedTuple):
    name: str
    stream: HeatSource
    fuel_per_heat: float


def cogeneration(house: BoilerHouse) -> Option:
    """A gas engine whose heat Q replaces `engine_share` of the boilers'. In kW, on the net heating value:

        fuel B = Q/(total_efficiency - electric_efficiency);   power P = electric_efficiency B
        fuel saved = P/grid_efficiency + Q/boiler_efficiency - B

    The default efficiencies are from the ranges in the channel thesis. The engine has no part load.
    """
    heat_kw = house.engine_share * house.heat_kw
    fuel_kw = heat_kw / (house.total_efficiency - house.electric_efficiency)
    return _option(house, "engine", house.electric_efficiency * fuel_kw, heat_kw, fuel_kw)


def screen_boiler_house(house: BoilerHouse, cycle: Rankine | None = None) -> Screening:
    """The engine, and the Rankine cycle on each source with each condenser. They are alternatives, not a sum.

        fuel saved = P/grid_efficiency + Q/boiler_efficiency - B

    P is an option's power, Q its useful heat and B its fuel, in kW. Boiler water costs fuel, and flue gas
    none. The options are those of the channel thesis, at one mean load, with no part load and no prices.
    """
    cycle = cycle or Rankine()
    cycle.cycle(cycle.condensing_c + 5)  # an unknown fluid is bad input, not an option that fails
    screening = Screening([cogeneration(house)])
    condensers = {"air": _air_cooled, "tap": _tap_water_cooled}
    for source, (condenser, build) in product([_water(house), _flue(house)], condensers.items()):
        name = f"orc_{source.name}_{condenser}"
        try:
            screening.options.append(build(house, name, cycle, source))
        except InputError as error:
            screening.notes.append(f"{name} can't be built. {error}")
    return screening


def _water(house: BoilerHouse) -> _Source:
    stream = HeatSource(house.water_share * house.heat_kw, house.water_c, house.water_out_c)
    return _Source("water", stream, 1 / house.boiler_efficiency)


def _flue(house: BoilerHouse) -> _Source:
    gas = FlueGas(house.excess_air)
    if house.flue_out_c < gas.dew_point_c:
        mend = f"Keep it above the dew point, {gas.dew_point_c:.1f} °C: condensing is not modelled."
        raise InputError(f"The gas would condense at {house.flue_out_c:g} °C.", key="flue_out_c", mend=mend)
    share = gas.share_of_fuel(house.flue_c, house.flue_out_c)
    if share > 1 - house.boiler_efficiency:
        problem = (
            f"The flue gas would give {share:.1%} of the fuel's heat, which is more than the boilers lose."
        )
        raise InputError(problem, key="boiler_efficiency", mend="Check it against flue_c and excess_air.")
    heat_kw = share * house.heat_kw / house.boiler_efficiency
    return _Source("flue", HeatSource(heat_kw, house.flue_c, house.flue_out_c), 0.0)


def _air_cooled(house: BoilerHouse, name: str, cycle: Rankine, source: _Source) -> Option:
    plant = replace(cycle, condensing_c=house.air_c + _AIR_APPROACH_K).on(source.stream)
    power_kw = plant.power_kw - _FAN_SHARE * plant.rejected_kw
    if power_kw <= 0:
        raise InputError("The condenser's fans would use more than the cycle gives.")
    return _with_cycle(_option(house, name, power_kw, 0.0, source.fuel_per_heat * plant.heat_kw), plant)


def _tap_water_cooled(house: BoilerHouse, name: str, cycle: Rankine, source: _Source) -> Option:
    """With no other sink, the cycle is only as large as the tap water can cool."""
    if house.hot_water_share == 0:
        raise InputError("There is no tap water to cool the condenser.")
    cycle = replace(cycle, condensing_c=house.preheat_c + _TAP_APPROACH_K)
    sink_kw = (
        house.hot_water_share * house.heat_kw * (house.preheat_c - _COLD_TAP_C) / (_HOT_TAP_C - _COLD_TAP_C)
    )
    plant = cycle.on(source.stream)
    if plant.rejected_kw > sink_kw:
        part = replace(source.stream, heat_kw=source.stream.heat_kw * sink_kw / plant.rejected_kw)
        plant = cycle.on(part, plant.cycle.evaporating_c)
    fuel_kw = source.fuel_per_heat * plant.heat_kw
    return _with_cycle(_option(house, name, plant.power_kw, plant.rejected_kw, fuel_kw), plant)


def _option(house: BoilerHouse, name: str, power_kw: float, heat_kw: float, fuel_kw: float) -> Option:
    boiler_kw = heat_kw / house.boiler_efficiency
    apart_kw = boiler_kw + power_kw / house.grid_efficiency
    saved_kw = apart_kw - fuel_kw
    return Option(
        option=name,
        power_kw=power_kw,
        useful_heat_kw=heat_kw,
        fuel_kw=fuel_kw,
        site_fuel_kw=fuel_kw - boiler_kw,
        fuel_saved_kw=saved_kw,
        fuel_saved_share=saved_kw / apart_kw,
        electricity_mwh=power_kw * house.hours / 1e3,
        fuel_saved_t=saved_kw * house.hours / _KWH_PER_TONNE_OF_FUEL,
    )


def _with_cycle(option: Option, plant: RankinePlant) -> Option:
    return replace(
        option,
        source_heat_kw=plant.heat_kw,
        source_out_c=plant.source_out_c,
        evaporating_c=plant.cycle.evaporating_c,
        condensing_c=plant.cycle.condensate.t_c,
        cycle_efficiency=option.power_kw / plant.heat_kw,
    )
