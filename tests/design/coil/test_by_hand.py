"""Pressure drops, boiling, the tank and the tube-in-tube heater, against hand arithmetic and `fluids`."""

import math
import re

import ht
import pytest
from CoolProp.CoolProp import PropsSI
from fluids.friction import Blasius
from scipy.optimize import fsolve

from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.coil.rating import rate
from heatmain.design.coil.resolve import unit_from
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.tube_in_tube import Heater, Tubes, rate_heater
from heatmain.design.coil.tube_in_tube_sizing import size_heater

ASKED = Programme(420e3, 180e3, primary_out_c=75)


def test_the_primarys_drop_is_the_drag_of_the_turns():
    """A turn has a drag coefficient of 1.2 on its shadow pi D d, at the speed in what it leaves open."""
    unit = unit_from({"arrangement": "series", "fluid": {"density_kg_m3": 950}})
    section_m2, force_n = math.pi / 4 * (0.22**2 - 0.06**2), 0
    for coil in (unit.heating, unit.hot_water):
        shadow_m2 = math.pi * coil.coil_diameter_mm * coil.tube_od_mm / 1e6
        speed = unit.primary.flow_kg_s / (950 * (section_m2 - shadow_m2))
        force_n += coil.turns * 1.2 * shadow_m2 * 950 * speed**2 / 2
    assert rate(unit).dp_primary_pa == pytest.approx(force_n / section_m2, rel=1e-3)


def test_friction_counts_against_the_pressure_at_the_inlet():
    def warnings(pressure_bar):
        found = rate(unit_from({"hot_water": {"pressure_bar": pressure_bar}}))
        return found.dp_hot_water_pa / 1e5, " ".join(found.warnings)

    lost_bar, _ = warnings(6)
    assert f"friction takes {lost_bar:.3g} bar" in warnings(0.95 * lost_bar)[1]
    assert "friction takes" not in warnings(1.05 * lost_bar)[1]


def test_a_tank_half_a_metre_wide():
    """It is 1.5 m high, holds 294.52 l, and has 2.3562 m² of side and 0.3927 m² of ends, of 4 mm steel."""
    tank = Storage(294.52)
    assert tank.area_m2 == pytest.approx(2.7489, rel=1e-4)
    assert tank.wall_j_k == pytest.approx(85.766 * 450, rel=1e-4)
    wall_c = tank.steady_wall_c(60)
    assert 200 * (60 - wall_c) == pytest.approx(0.7 * (wall_c - 18))


def drop_pa(flow_kg_s, outer_mm, inner_mm, length_m):
    """Of water at 60 °C in a straight tube or slot."""
    density, viscosity = 983.4, 4.661e-4  # CoolProp
    speed = flow_kg_s / (density * math.pi / 4 * (outer_mm**2 - inner_mm**2) / 1e6)
    diameter_m = (outer_mm - inner_mm) / 1000
    reynolds = density * speed * diameter_m / viscosity
    friction = Blasius(reynolds) if reynolds > 2300 else 64 / reynolds
    return friction * length_m / diameter_m * density * speed**2 / 2


@pytest.mark.parametrize("tap_kg_s", [0.34, 0.004])
def test_a_heaters_drops_with_all_its_water_at_60_degrees(tap_kg_s):
    found = rate_heater(Heater(Tubes(), 2, 25, 16), Flows(0.9, 1.9, tap_kg_s), (60, 60, 60))
    by_hand = (
        drop_pa(0.45, 42, 35, 25),
        drop_pa(0.95, 32, 14, 16) + drop_pa(0.95, 32, 0, 9),
        drop_pa(tap_kg_s / 2, 11, 0, 16),
    )
    assert (found.dp_primary_pa, found.dp_heating_pa, found.dp_hot_water_pa) == pytest.approx(
        by_hand, rel=3e-3
    )


def k_by_hand(elements):
    """Of the heating tube round the tap-water tube, of that tube, and of the heating tube alone."""

    def film(t_c, density, flow_kg_s, outer_mm, inner_mm):
        speed = flow_kg_s / elements / (density * math.pi / 4 * (outer_mm**2 - inner_mm**2) / 1e6)
        return (1630 + 21 * t_c - 0.041 * t_c**2) * speed**0.8 / ((outer_mm - inner_mm) / 1000) ** 0.2

    jacket, tap = film(112.5, 949.2, 1.8876, 42, 35), film(32.5, 995.1, 0.7826, 11, 0)
    slot, bore = film(82.5, 970.4, 4.002, 32, 14), film(82.5, 970.4, 4.002, 32, 0)
    solid = 0.0015 / 44.5 + 0.0005 / 2
    return [1 / (1 / one + solid + 1 / other) for one, other in ((jacket, slot), (slot, tap), (jacket, bore))]


def test_a_heater_has_the_most_elements_that_keep_k_at_1500():
    design = size_heater(ASKED, break_point=None)
    k = k_by_hand(design.heater.elements)
    assert min(k) >= 1500 > min(k_by_hand(design.heater.elements + 1))
    means_k = ht.LMTD(150, 75, 70, 95), ht.LMTD(95, 70, 5, 60)
    by_hand = 600e3 / (k[0] * means_k[0]), 180e3 / (k[1] * means_k[1])
    assert design.paper_areas_m2 == pytest.approx(by_hand, rel=2e-3)


@pytest.mark.parametrize("position", [0, 1])
def test_no_end_of_the_heating_tube_is_a_better_place_for_the_tap_water(position):
    design = size_heater(ASKED, break_point=None)

    def rated(logs):
        tap_m, rest_m = map(math.exp, logs)
        heater = Heater(Tubes(), design.heater.elements, tap_m + rest_m, tap_m, position)
        return rate_heater(heater, ASKED.flows, (150, 70, 5))

    def missed_k(logs):
        found = rated(logs)
        return found.heating_out_c - 95, found.hot_water_out_c - 60

    logs = fsolve(missed_k, [2, 2])
    assert missed_k(logs) == pytest.approx((0, 0), abs=1e-4)
    chosen, other = (one.area_heating_m2 + one.area_hot_water_m2 for one in (design.rating, rated(logs)))
    assert chosen <= other * 1.005  # the sizing gives up to 0.2 % more than the loads


def test_the_pressure_against_boiling_includes_the_friction_up_to_the_hottest_turn():
    hot_water = {"inlet_c": 120, "flow_kg_s": 0.15, "pressure_bar": 1.6}
    found = rate(
        unit_from(
            {"arrangement": "series", "primary": {"inlet_c": 190, "pressure_bar": 20}, "hot_water": hot_water}
        )
    )
    (text,) = (one for one in found.warnings if one.startswith("hot_water.pressure_bar"))
    wall_c, needed_bar = map(float, re.search(r"wall at (\d+) °C.*than ([\d.]+) bar", text).groups())
    boils_bar = PropsSI("P", "T", wall_c + 273.15, "Q", 0, "Water") / 1e5 - 1.013
    assert needed_bar == pytest.approx(boils_bar + found.dp_hot_water_pa / 1e5, abs=0.15)
    assert found.dp_hot_water_pa > 0.5e5
