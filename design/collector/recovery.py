"""A sized collector with its brine and its heat pump, through the season."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.channel.season import FROZEN_ROOF, season_of
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.soil import SHALLOW_COVER
from heatmain.design.collector.baseline import DEFROST_SHARE, air_source_cop
from heatmain.design.collector.brine import Brine, BrineLoop
from heatmain.design.collector.sizing import EVAPORATOR_KW, IDLE_W_M, CollectorSize
from heatmain.design.core.coefficients import Coefficients
from heatmain.design.core.energy import Energy
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.plant.heat_pump import HeatPump

DEFAULT_BRINE = Brine()


class Lifted(NamedTuple):
    """What the heat pump makes of a collector's uptake."""

    cop: Floats  # with the brine's pump
    electricity_w_m: Floats

    @property
    def delivered_w_m(self) -> Floats:
        return self.cop * self.electricity_w_m


@dataclass(frozen=True)
class Recovery:
    """A metre of channel in each period of a season, with the tubes as cold as both conditions allow.

    Where the network rests, so does the collector, and `t_collector_c` is NaN.
    """

    climate: Climate
    t_collector_c: Floats
    q_collector_w_m: Floats
    q_pipes_w_m: Floats
    q_bare_w_m: Floats
    cop: Floats  # with the brine's pump
    electricity_w_m: Floats
    air_cop: Floats  # of the same heat pump on outdoor air
    rating_w_m: float  # what the heat pump delivers at the design point, or in a period of greater uptake
    loop: BrineLoop | None  # None if the tubes take nothing, or the brine is left out
    warnings: tuple[str, ...]  # the size's, and those about the soil

    @property
    def delivered_w_m(self) -> Floats:
        return self.cop * self.electricity_w_m

    @property
    def air_electricity_w_m(self) -> Floats:
        """What the same heat would take from outdoor air."""
        return self.delivered_w_m / self.air_cop

    def total(self, flow_w_m: Floats) -> Energy:
        return Energy(flow_w_m @ self.climate.hours / 1e6)

    def season_cop(self, electricity_w_m: Floats) -> float | None:
        """The season's delivered heat over this electricity; None if nothing is delivered."""
        used_mwh = float(self.total(electricity_w_m).mwh)
        return float(self.total(self.delivered_w_m).mwh) / used_mwh if used_mwh > 1e-6 else None


def lift(
    pump: HeatPump,
    tubes_c: ArrayLike,
    uptake_w_m: ArrayLike,
    resistance_mk_w: Floats | float = 0.0,
    pump_share: Floats | float = 0.0,
) -> Lifted:
    """The heat pump works from the brine's mean temperature, t_tubes - uptake x resistance.

    The brine's pump starts and stops with the compressor, so it takes a fixed share of the uptake.
    """
    uptake = np.maximum(uptake_w_m, 0)
    source_c = np.asarray(tubes_c) - resistance_mk_w * uptake
    compressor_share = pump.electricity_w(source_c, 1)
    share = compressor_share + pump_share
    return Lifted(pump.cop(source_c) * compressor_share / share, share * uptake)


def season_warnings(size: CollectorSize, of_season: Sequence[str]) -> tuple[str, ...]:
    """The size's own warnings, and those of its season that are about the soil."""
    of_soil = [text for text in of_season if text in (SHALLOW_COVER, FROZEN_ROOF)]
    return tuple(dict.fromkeys([*size.warnings, *of_soil]))


def recover(
    sizes: Sequence[CollectorSize],
    curve: Curve | None = None,
    climate: Climate = KRYVYI_RIH,
    heat_pump: HeatPump | None = None,
    coefficients: Coefficients = None,
    *,
    brine: Brine | None = DEFAULT_BRINE,
    evaporator_kw: float = EVAPORATOR_KW,
    defrost_share: float = DEFROST_SHARE,
) -> list[Recovery]:
    """Each collector through the season. Its tubes are never colder than at its design point.

    It is as long as `evaporator_kw` needs. With `brine=None` the heat pump works from the tubes' surface.
    """
    require("evaporator_kw", evaporator_kw, 0, above=True)
    curve, pump = curve or climate.default_curve, heat_pump or HeatPump()
    calibration = channel_calibration(coefficients)
    channels = Channels.of([size.case for size in sizes])
    bare = season_of(channels.bare(), curve, climate, calibration, warn=False)
    held = season_of(channels.aimed("permitted"), curve, climate, calibration, unscreened=bare)
    columns = held.series("t_collector_c"), held.series("q_collector_w_m"), held.series(), bare.series()
    air_cop, found = air_source_cop(pump, climate.outdoor_c, defrost_share), []
    for place, (size, tubes_c, uptake, pipes, bare_pipes) in enumerate(zip(sizes, *columns, strict=True)):
        source_c, peak = np.where(held.in_service, tubes_c, size.t_collector_c), uptake.argmax()
        # With the soil following the weather, a mild month may yield more than the design point.
        most_w_m, at_c = max((size.q_collector_w_m, size.t_collector_c), (uptake[peak], source_c[peak]))
        loop = None
        if brine and most_w_m > IDLE_W_M:
            length_m = 1000 * evaporator_kw / most_w_m
            loop = brine.loop(size.tubes, size.od_mm, min(at_c, size.t_collector_c), most_w_m, length_m)
        in_brine = (loop.resistance_mk_w, loop.pump_share) if loop else (0.0, 0.0)
        lifted = lift(pump, source_c, uptake, *in_brine)
        found.append(
            Recovery(
                climate=climate,
                t_collector_c=tubes_c,
                q_collector_w_m=uptake,
                q_pipes_w_m=pipes,
                q_bare_w_m=bare_pipes,
                cop=lifted.cop,
                electricity_w_m=lifted.electricity_w_m,
                air_cop=air_cop,
                rating_w_m=float(lift(pump, at_c, most_w_m, *in_brine).delivered_w_m),
                loop=loop,
                warnings=season_warnings(size, held.warnings.get(place, ())),
            )
        )
    return found
