"""A collector's economics, worked by hand.

A DN200 pair on 150/70 has a screen 50 mm from the wall. Its season is 1000 h at -22 °C and 3000 h at -2 °C.
The heat flows are given, in W/m: they are steady estimates with stored coefficients, which never change.

                                   at -22 °C    at -2 °C
    bare loss                       100.851      61.426
    loss behind the screen           86.154      51.747
    3 tubes at -5 °C: loss           92.387      56.223
                      uptake         40.753      29.080
    12 neutral tubes: uptake        101.441      65.999
                      at, °C         -7.230      -4.735

The COP is 0.95 (h2 - h3)/(h2 - h1), with R134a's enthalpies in kJ/kg from CoolProp, and h3 = 290.665:

    source, °C      h1         h2        COP
    -5            395.224    463.215    2.4109
    -7.230        393.849    464.601    2.3354
    -4.735        395.387    463.054    2.4202

The compressor's work reaches the water and the drive's loss doesn't, so electricity = uptake/(COP - 0.95).
The screen has 2 (1.5 + 0.6 - 4 x 0.0505) = 3.796 m² a metre, and costs 18.98. The annuity of 10 % over
10 years is 0.162745.
"""

from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from heatmain.design import Brine, Climate, Conditions, Curve, InputError, Prices, appraise, channel_from
from heatmain.design.channel.channel_arrays import Channels
from heatmain.design.channel.estimate import channel_calibration
from heatmain.design.channel.season import season_of
from heatmain.design.collector.equipment import Equipment
from heatmain.design.measures.collector import Collectors

STORED = Path(__file__).parents[1] / "release/stored/coefficients/channel-network-2.json"
SEASON = Climate.of([-22, -2], [1000, 3000])
PRICES = Prices(
    heat_per_mwh=90,
    electricity_per_mwh=120,
    tube_per_m=3,
    screen_per_m2=5,
    heat_pump_per_kw=400,
    upkeep_share=0.02,
    discount_rate=0.1,
    life_years=10,
)


def appraisal(tubes, coldest_c=-5, prices=PRICES, brine=None):
    case = channel_from({"pipes": {"dn": 200}, "screen": {"gap_mm": 50}, "collector": {}})
    found = appraise(case, prices, climate=SEASON, coldest_c=coldest_c, coefficients=STORED, brine=brine)
    return next(one for one in found if (one.size.tubes if one.size else 0) == tubes)


def agrees(found, **by_hand):
    assert {name: getattr(found, name) for name in by_hand} == pytest.approx(by_hand, rel=5e-4, abs=1e-5)


def test_the_screen_alone():
    agrees(
        appraisal(tubes=0),
        loss_saved_mwh_m=0.04373,  # 14.697 W x 1000 h + 9.679 W x 3000 h
        delivered_mwh_m=0,
        electricity_mwh_m=0,
        capital_per_m=18.98,
        saving_per_m_year=3.5565,  # 90 x 0.043735 - 0.02 x 18.98
        heat_cost_per_mwh=79.31,  # (0.162745 + 0.02) x 18.98/0.043735
        payback_years=5.337,
    )


def test_three_tubes_leave_part_of_the_screens_saving():
    agrees(
        appraisal(tubes=3),
        electricity_mwh_m=0.08761,  # 27.895 W x 1000 h + 19.905 W x 3000 h
        delivered_mwh_m=0.21122,  # 2.4109 times that
        loss_saved_mwh_m=0.02407,  # 8.464 W x 1000 h + 5.203 W x 3000 h
        capital_per_m=54.881,  # 18.98 + 3 x 3 + 400 x (2.4109 x 0.027895 kW)
        saving_per_m_year=9.566,  # 90 x 0.23530 - (120 x 0.08761 + 0.02 x 54.881 = 11.611)
        heat_cost_per_mwh=87.30,  # (0.162745 x 54.881 + 11.611)/0.23530
        payback_years=5.737,
    )


def test_three_tubes_rest_while_they_give_more_than_the_house_needs():
    """They give 67.252 W/m at -22 °C and 47.989 at -2 °C. Half the load is then 33.626: they run 70.07 %."""
    case = appraisal(tubes=3).size.case
    collectors = Collectors(
        Channels.of([replace(case, collector=None)]),
        Channels.of([case]).aimed("permitted"),
        partial(season_of, curve=Curve(), climate=SEASON, calibration=channel_calibration(STORED)),
        Conditions(Curve(), SEASON),
        Equipment(brine=None),
        demand_kw=4,
    )
    agrees(collectors.built, length_m=59.478, rating_w_m=67.252)
    agrees(
        collectors.running(),
        loss=0.25704,  # 92.387 W x 1000 h + (51.747 + 0.7007 x 4.476) W x 3000 h
        delivered=0.16813,  # 67.252 W x 1000 h + 33.626 W x 3000 h
        electricity=0.06974,
    )


def test_twelve_tubes_follow_the_load_and_give_up_all_of_it():
    agrees(
        appraisal(tubes=12, coldest_c=-15),
        electricity_mwh_m=0.20789,  # 73.219 W x 1000 h + 44.890 W x 3000 h
        delivered_mwh_m=0.49693,  # 171.00 W x 1000 h + 108.645 W x 3000 h
        loss_saved_mwh_m=0,
        capital_per_m=123.38,  # 18.98 + 12 x 3 + 400 x 0.17100 kW
        saving_per_m_year=17.310,  # 90 x 0.49693 - (120 x 0.20789 + 0.02 x 123.38 = 27.414)
        heat_cost_per_mwh=95.57,  # (0.162745 x 123.38 + 27.414)/0.49693
        payback_years=7.128,
    )


def test_the_prices_tell_their_annuity_and_what_they_lack():
    assert (PRICES.annuity, PRICES.needed("tube_per_m")) == pytest.approx((0.162745, 3), rel=1e-5)
    with pytest.raises(InputError, match="--tube-per-m"):
        replace(PRICES, tube_per_m=None).needed("tube_per_m")


def test_with_no_interest_the_capital_is_spread_evenly():
    free_money = replace(PRICES, discount_rate=0)
    agrees(appraisal(tubes=3, prices=free_money), heat_cost_per_mwh=72.67)  # (5.4881 + 11.611)/0.23530


def test_the_net_present_value_with_digging():
    dug = appraisal(tubes=0, prices=replace(PRICES, opening_per_m=50))
    agrees(dug, capital_per_m=68.98, npv_per_m=-53.271)  # (3.5565 - 0.02 x 50)/0.162745 - 68.98


def test_three_tubes_with_their_brine_beside_outdoor_air():
    """Each tube takes 13.584 W/m and has a bore of 20.45 mm. 35 % of ethylene glycol freezes at -18.8 °C.

    At -8.44 °C it has 1055.4 kg/m³, 3516 J/(kg K), 0.4203 W/(m K) and 7.144 mPa s. The flow is laminar, so a
    tube has 1/(pi x 4.364 x 0.4203) + ln(11/9)/(2 pi x 0.4) = 0.2534 m K/W. By Poiseuille's law a run of L
    loses 8.116 L² Pa. 10 kW need 245.4 m.

                              at -22 °C    at -2 °C
        brine, °C              -8.442      -7.456
        COP                     2.2963      2.3280
        compressor, W/m        30.270      21.103
        brine's pump, W/m       0.771       0.550
        delivered, W/m         69.509      49.127
        COP on outdoor air      1.9347      2.5204    before 10 % is taken off
    """
    found = appraisal(tubes=3, brine=Brine(pressure_limit_kpa=60))  # the longest run is then laminar too
    agrees(
        found.loop,
        glycol_share=0.35,
        brine_in_c=-9.942,
        longest_run_m=85.98,  # sqrt(60,000/8.116)
        runs=3,
        pressure_drop_kpa=54.30,  # 8.116 x 81.79²
        brine_kg_s=0.9480,  # 10,000/(3516 x 3)
        pump_w=189.3,  # (54,300 + 30,000) x 0.9480/1055.4/0.4
    )
    agrees(
        found,
        electricity_mwh_m=0.09600,
        delivered_mwh_m=0.21689,
        season_cop=2.2593,
        air_cop=2.0678,  # 0.21689/0.10489
        capital_per_m=55.784,  # 18.98 + 9 + 400 x 0.069509
        saving_per_m_year=9.051,  # 90 x 0.24096 - 120 x 0.09600 - 0.02 x 55.784
        air_npv_per_m=11.381,  # (90 x 0.21689 - 120 x 0.10489 - 0.02 x 27.804)/0.162745 - 27.804
    )
    assert found.npv_per_m == pytest.approx(9.051 / 0.162745 - 55.784, abs=0.01)
    assert found.tubes_add_per_m == pytest.approx(-0.169 - 11.381 - 2.873, abs=0.02)  # 2.873: the screen
