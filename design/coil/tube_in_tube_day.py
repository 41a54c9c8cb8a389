"""A day of the tube-in-tube heater and its tank.

Water passes the heater in a minute and the tank in hours, so the heater is steady at every moment. The tank's
water and wall have one temperature t and the heat capacity C:

    C dt/dtime = tap-water tube + shell - taps - circulation - insulation

At night nothing flows in the tap-water tube, and the shell alone makes up for the circulation.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatmain.design.coil.day_warnings import return_warnings, scale_warnings, usual_return_c
from heatmain.design.coil.draw import FLATS_DRAW, REPEATS_K, SAMPLES_AN_HOUR, Day, Draw
from heatmain.design.coil.programme import Flows
from heatmain.design.coil.storage import LOOP_C, Storage
from heatmain.design.coil.tube_in_tube import (
    USUAL_PRESSURES_BAR,
    Heater,
    HeaterTank,
    heater_boiling,
    heater_outlets,
    rate_heater,
)
from heatmain.design.core.errors import SolveError
from heatmain.design.core.require import require
from heatmain.design.core.units import Floats
from heatmain.design.core.water import HOTTEST_C, WATER

CIRCULATION_SHARE = 0.1  # assumed: what insulated risers lose, over the mean hot-water load
STANDING_KG_S = 1e-6  # stands for no draw
MOST_DAYS = 12
_COURSE = (
    *("primary_out_c", "heating_out_c", "hot_water_out_c", "tank_c"),
    *("q_primary_w", "q_heating_w", "q_hot_water_w", "q_tank_w"),
)


def heater_day(
    heater: Heater,
    flows: Flows,
    inlets_c: tuple[float, float, float],
    *,
    daily_l: float | None = None,
    circulation_w: float | None = None,
    tap_c: float = 55.0,
    profile: Sequence[float] = FLATS_DRAW,
    pressures_bar: tuple[float, float, float] = USUAL_PRESSURES_BAR,
    tank_film_w_m2k: float = HeaterTank.film_w_m2k,
    shell_area_m2: float | None = None,
    return_c: float | None = None,
) -> Day:
    """The day that repeats itself, with the primary and heating flows and inlets held.

    By default the tap-water flow is the mean draw, a heater with no tank gets one for two hours of it, and
    the circulation loses a tenth of its heat. `tank_film_w_m2k` and `shell_area_m2` are for that default
    tank. The scheme is the three-circuit article's. `return_c` is as for `day_of_draw`.
    """
    draw = Draw(86400 * flows.hot_water_kg_s if daily_l is None else daily_l, profile, inlets_c[2], tap_c)
    tank = heater.tank or HeaterTank(
        draw.usual_tank_l, film_w_m2k=tank_film_w_m2k, shell_area_m2=shell_area_m2
    )
    if circulation_w is None:
        rise_j_kg = float(WATER.enthalpy(LOOP_C) - WATER.enthalpy(min(draw.mains_c, LOOP_C)))
        circulation_w = CIRCULATION_SHARE * draw.daily_l / 86400 * rise_j_kg
    storage = Storage(tank.volume_l, circulation_w=circulation_w)
    peak = flows._replace(hot_water_kg_s=max(0.001, draw.hourly_kg_s.max()))
    at_peak = rate_heater(replace(heater, tank=tank), peak, inlets_c, pressures_bar)
    if return_c is None:
        mean = flows._replace(hot_water_kg_s=max(0.001, flows.hot_water_kg_s))
        return_c = usual_return_c(rate_heater(replace(heater, tank=tank), mean, inlets_c).primary_out_c)
    require("return_c", return_c, 1, HOTTEST_C)
    plant = _Plant(heater, tank, storage, draw, flows, np.array(inlets_c, float))
    tank_c, balance_error = plant.repeating_day()
    draws_kg_s = np.repeat(draw.hourly_kg_s, SAMPLES_AN_HOUR)
    *columns, delivered_w, _ = np.array(list(map(plant.moment, draws_kg_s, tank_c))).T
    course = dict(zip(_COURSE, columns, strict=True))
    hottest_c = (inlets_c[0], course["heating_out_c"].max(), course["hot_water_out_c"].max())
    others = (text for text in at_peak.warnings if "boil" not in text)
    warnings = (*heater_boiling(hottest_c, pressures_bar), *(f"At the peak draw: {text}" for text in others))
    day = draw.sum_up(course, delivered_w, storage, balance_error, warnings)
    hourly = return_warnings(day.series, return_c, min(inlets_c[1], day.tank_min_c), None)
    return replace(day, warnings=(*day.warnings, *hourly, *scale_warnings(day.series)))


@dataclass
class _Plant:
    heater: Heater
    tank: HeaterTank
    storage: Storage
    draw: Draw
    flows: Flows
    in_c: Floats
    _near_c: Floats | None = None

    def moment(self, draw_kg_s: float, tank_c: float) -> Floats:
        """The figures of _COURSE, then what the taps take and what is lost, in W."""
        tank_c = min(max(tank_c, 1.0), HOTTEST_C)
        through_kg_s = self.draw.from_tank_kg_s(draw_kg_s, tank_c)
        heater = replace(self.heater, tank=replace(self.tank, temperature_c=tank_c))
        flows = self.flows._replace(hot_water_kg_s=max(through_kg_s, STANDING_KG_S))
        found = heater_outlets(heater, flows, self.in_c, self._near_c)
        self._near_c = found.out_c
        drawn_w = through_kg_s * (WATER.enthalpy(tank_c) - WATER.enthalpy(self.draw.mains_c))
        duties_w = found.duties_w * [-1, 1, 1]
        return np.array(
            [*found.out_c, tank_c, *duties_w, found.q_tank_w, drawn_w, self.storage.steady_loss_w(tank_c)]
        )

    def repeating_day(self) -> tuple[Floats, float]:
        """By the secant method on the temperature at midnight."""
        start_c, before = self.draw.tap_c, None
        for _ in range(MOST_DAYS):
            tank_c, balance_error = self._day(start_c)
            gain_k = tank_c[-1] - start_c
            if abs(gain_k) < REPEATS_K / 10:
                return tank_c, balance_error
            slope = (gain_k - before[1]) / (start_c - before[0]) if before else -1.0
            before, start_c = (start_c, gain_k), start_c - gain_k / min(slope, -1e-3)
        raise SolveError(f"The tank's temperature did not repeat itself within {MOST_DAYS} days.")

    def _day(self, start_c: float) -> tuple[Floats, float]:
        """The tank's temperatures, and how far the heat that crosses the boundary misses the heat stored."""
        from scipy.integrate import solve_ivp

        def slopes(_time_s: float, values: Floats, draw_kg_s: float) -> list[float]:
            *_, primary, heating, tube, shell, drawn, lost = self.moment(draw_kg_s, values[0])
            capacity_j_k = self.storage.water_kg * WATER.heat_capacity(values[0]) + self.storage.wall_j_k
            return [(tube + shell - drawn - lost) / capacity_j_k, primary - heating - drawn - lost, primary]

        values, tank_c = np.array([start_c, 0.0, 0.0]), []
        times_s = np.linspace(0, 3600, SAMPLES_AN_HOUR + 1)[1:]
        for draw_kg_s in self.draw.hourly_kg_s:
            hour = solve_ivp(
                slopes,
                (0, 3600),
                values,
                "RK23",
                times_s,
                args=(draw_kg_s,),
                first_step=900,
                rtol=1e-4,
                atol=[1e-3, 1e5, 1e5],
            )
            if not hour.success:
                raise SolveError(f"The tank's model stopped: {hour.message}")
            values = hour.y[:, -1]
            tank_c += hour.y[0].tolist()
        stored_j = self.storage.water_kg * (WATER.enthalpy(values[0]) - WATER.enthalpy(start_c))
        stored_j += self.storage.wall_j_k * (values[0] - start_c)
        return np.array(tank_c), float(abs(values[1] - stored_j) / max(abs(values[2]), 1.0))
