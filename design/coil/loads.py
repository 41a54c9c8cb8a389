"""A building's loads and its storage tank, by the three-circuit article's rules."""

from dataclasses import dataclass

from heatmain.design.core.require import require

WATER_WH_LK = 1.163
TANK_HOURS = 2.0


@dataclass(frozen=True)
class Loads:
    q_heating_w: float
    q_hot_water_w: float  # the mean of the busiest day
    q_pipe_loss_w: float
    q_total_w: float
    tank_volume_l: float


def building_loads(
    volume_m3: float,
    residents: float,
    *,
    specific_loss_w_m3k: float = 0.45,
    correction: float = 1.0,
    indoor_c: float = 18.0,
    design_outdoor_c: float = -22.0,
    litres_a_day: float = 120.0,
    hot_c: float = 60.0,
    cold_c: float = 5.0,
    unevenness: float = 1.2,
    pipe_loss_share: float = 0.0,
) -> Loads:
    """A building's loads in W and its tank in litres, by the three-circuit article.

        Q_heat = specific_loss volume (t_indoor - t_design) correction
        Q_water = 1.163 residents litres_a_day (t_hot - t_cold) unevenness/24

    The volume is by the outer dimensions, and `litres_a_day` is for each resident, usually 100 to 200. The
    hot-water pipes lose `pipe_loss_share` of Q_water. The article misprints the first equation.
    """
    require("volume_m3", volume_m3, 0, 1e7)
    require("specific_loss_w_m3k", specific_loss_w_m3k, 0.01, 5)
    require("correction", correction, 0.1, 5)
    require("indoor_c", indoor_c, 5, 40)
    require("design_outdoor_c", design_outdoor_c, -60, indoor_c)
    require("cold_c", cold_c, 0, 40)
    require("hot_c", hot_c, cold_c, 95)
    require("unevenness", unevenness, 1, 10)
    require("pipe_loss_share", pipe_loss_share, 0, 2)
    tank_l = tank_volume_l(residents, litres_a_day)
    heating_w = specific_loss_w_m3k * volume_m3 * (indoor_c - design_outdoor_c) * correction
    hot_water_w = WATER_WH_LK * residents * litres_a_day * (hot_c - cold_c) * unevenness / 24
    lost_w = pipe_loss_share * hot_water_w
    return Loads(heating_w, hot_water_w, lost_w, heating_w + hot_water_w + lost_w, tank_l)


def tank_volume_l(residents: float, litres_a_day: float = 120.0) -> float:
    """The tank that holds two hours of the mean draw, in litres, by the three-circuit article.

        V = residents litres_a_day/12

    The article has 100 to 200 litres a day.
    """
    require("residents", residents, 0, 1e5)
    require("litres_a_day", litres_a_day, 1, 1000)
    return residents * litres_a_day * TANK_HOURS / 24
