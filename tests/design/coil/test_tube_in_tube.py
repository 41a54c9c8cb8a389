import ht
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_bvp

from heatmain.design.coil.programme import Flows, Programme
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.tube_in_tube import Heater, HeaterTank, Tubes, rate_heater
from heatmain.design.coil.tube_in_tube_day import heater_day
from heatmain.design.coil.tube_in_tube_sizing import size_heater
from heatmain.design.coil.tubes.streams import outlets_c
from heatmain.design.core.errors import InputError


@given(st.floats(0.01, 80), st.floats(0.1, 0.99))
def test_two_streams_are_a_counterflow_exchanger(ntu, ratio):
    hot_c, _ = outlets_c(np.array([-1.0, 1 / ratio]), np.array([100.0, 0.0]), [ntu * (1 - np.eye(2))])
    assert 1 - hot_c / 100 == pytest.approx(ht.effectiveness_from_NTU(ntu, ratio), abs=1e-9)


def test_three_streams_agree_with_a_boundary_value_solver():
    def slopes(_, t):
        outer, inner = 900 * (t[0] - t[1]), 300 * (t[1] - t[2])
        return np.array([outer / 500, (outer - inner) / 1000, inner / 200])

    def ends(cold, hot):
        return np.array([hot[0] - 150, cold[1] - 70, cold[2] - 5])

    exact = solve_bvp(slopes, ends, np.linspace(0, 1, 20), np.full((3, 20), 70.0), tol=1e-7).y
    kf = np.diag([900.0, 300.0], 1)
    found = outlets_c(np.array([-500.0, 1000, 200]), np.array([150.0, 70, 5]), [kf + kf.T])
    assert found == pytest.approx([exact[0, 0], exact[1, -1], exact[2, -1]], abs=1e-5)


def test_the_heaters_k_by_hand():
    """All three waters at 60 °C, where the film is 2742 w^0.8/d^0.2 and the density 983.4."""
    rating = rate_heater(Heater(Tubes(), 2, 10, 10), Flows(1.0, 2.0, 0.3), (60, 60, 60))
    speeds = np.array([0.5, 1.0, 0.15]) / (
        983.4 * np.pi / 4e6 * np.array([42**2 - 35**2, 32**2 - 14**2, 11**2])
    )
    slot, middle, bore = 2742.4 * speeds**0.8 / np.array([0.007, 0.018, 0.011]) ** 0.2
    solid = 0.0015 / 44.5 + 0.0005 / 2
    assert rating.k_heating_w_m2k == pytest.approx(1 / (1 / slot + solid + 1 / middle), rel=1e-3)
    assert rating.k_hot_water_w_m2k == pytest.approx(1 / (1 / middle + solid + 1 / bore), rel=1e-3)


def test_with_next_to_no_tap_water_the_heater_has_the_log_mean_area():
    design = size_heater(Programme(400e3, 500, primary_out_c=80), elements=4, break_point=None)
    mean_k = ht.LMTD(150, 80, 70, 95)
    assert design.rating.area_heating_m2 == pytest.approx(
        400.5e3 / design.rating.k_heating_w_m2k / mean_k, rel=0.01
    )


@settings(max_examples=4)
@given(st.floats(20e3, 1e6), st.floats(0.05, 0.5), st.floats(110, 200), st.floats(71, 90))
def test_a_sized_heater_rates_back_to_its_loads_at_both_points(heating_w, share, supply_c, return_c):
    design = size_heater(Programme(heating_w, share * heating_w, supply_c, return_c))
    assert [point.asked.primary_in_c for point in design.points.values()] == pytest.approx([supply_c, 70])
    for asked, flows, _ in design.points.values():
        found = rate_heater(design.heater, flows, (asked.primary_in_c, asked.heating_in_c, 5))
        assert (found.q_heating_w, found.q_hot_water_w) == pytest.approx(
            (1.001 * asked.q_heating_w, 1.001 * share * heating_w), rel=1.1e-3
        )
        assert found.hot_water_out_c > 54.99 and found.primary_out_c < asked.primary_out_c + 0.5


def test_a_heater_has_the_fewest_elements_that_keep_the_usual_drops():
    def keeps(design):
        ratings = [point.rating for point in design.points.values()]
        drops_pa = [(one.dp_primary_pa, one.dp_heating_pa, one.dp_hot_water_pa) for one in ratings]
        return np.all(np.array(drops_pa) <= [20e3, 30e3, 50e3])

    asked = Programme(90e3, 38e3, 95, 70, 60, 85)
    design = size_heater(asked)
    fewer = size_heater(asked, elements=design.heater.elements - 1)
    assert keeps(design) and not keeps(fewer)
    assert "above the usual limit" in " ".join(fewer.rating.warnings)
    assert not any(words in " ".join(design.rating.warnings) for words in ("Use fewer", "coil unit suits"))


def test_the_primary_may_leave_colder_than_the_heating_return():
    design = size_heater(Programme(90e3, 38e3, 150, 68), break_point=None)
    found = rate_heater(design.heater, Flows(128e3 / 346.9e3, 90 / 105, 38 / 230.1), (150, 70, 5))
    assert (found.primary_out_c, found.heating_out_c) == pytest.approx((68, 95), abs=0.3)
    assert design.paper_areas_m2[0] == np.inf
    with pytest.raises(InputError, match="toward 70 °C"):
        size_heater(Programme(90e3, 38e3, 150, 55))


def test_boiling_and_pressure_drops_are_warned_of():
    heater = Heater(Tubes(), 1, 25, 16)
    trickle = " ".join(rate_heater(heater, Flows(0.45, 0.05, 0.01), (150, 70, 5), (3, 2, 4)).warnings)
    assert all(
        words in trickle for words in ("146 °C. It would boil", "primary.pressure", "heating.pressure")
    )
    assert "hot_water.pressure" not in trickle
    assert "primary circuit is 49 kPa" in trickle
    assert rate_heater(Heater(Tubes(), 1, 10, 5), Flows(0.4, 0.95, 0.15), (150, 70, 5)).warnings == ()


def test_the_shell_alone_cools_the_primary_exponentially_to_the_tank():
    """Thick scale shuts the tubes off. At 77.5 °C the jacket's film is 3011 w^0.8/d^0.2, and c is 4194."""
    tubes, tank = Tubes(scale_mm=5, scale_conductivity_w_mk=0.05), HeaterTank(500, 40, 600, shell_area_m2=0.5)
    found = rate_heater(Heater(tubes, 1, 1, 1, tank=tank), Flows(0.5, 1, 1), (80, 78, 78))
    film = 3011 * (0.5 / (973.5 * np.pi / 4e6 * (42**2 - 35**2))) ** 0.8 / 0.007**0.2
    ntu = 0.5 / (1 / film + 0.0015 / 44.5 + 1 / 600) / (0.5 * 4194)
    assert found.q_tank_w == pytest.approx(0.5 * 4194 * 40 * -np.expm1(-ntu), rel=2e-3)


def test_the_default_shell_by_hand():
    """1000 l stand 2.255 m high, so 25 m of jacket 45 mm thick fold into 11.1 lengths in a 173 mm shell."""
    assert Heater(Tubes(), 1, 25, 16, tank=HeaterTank(1000)).shell_area_m2 == pytest.approx(
        np.pi * 0.173 * 2.255, rel=2e-3
    )


def test_at_night_the_shell_keeps_the_circulating_water_warm():
    def day(film_w_m2k):
        heater = Heater(Tubes(), 1, 25, 16, tank=HeaterTank(800, film_w_m2k=film_w_m2k))
        profile = [0] * 8 + [1] * 16
        return heater_day(heater, Flows(0.45, 0.95, 0.1), (115, 50, 5), circulation_w=4000, profile=profile)

    bare, insulated = day(700), day(0.1)
    morning = 8 * 12 - 1
    assert bare.series["tank_c"][morning] > 55 and bare.unmet_share == 0
    assert bare.series["q_hot_water_w"][:morning].max() < 1
    # Below 55 °C the insulated tank cools toward the room like a lump.
    storage, tank_c = Storage(800), insulated.series["tank_c"]
    per_s = (4000 / 37 + storage.insulation_w_k) / (788 * 4180 + storage.wall_j_k)
    assert tank_c[morning - 24] < 55
    assert (tank_c[morning] - 18) / (tank_c[morning - 24] - 18) == pytest.approx(
        np.exp(-7200 * per_s), rel=2e-3
    )
    lost_w = 4000 + storage.insulation_w_k * (bare.series["tank_c"].mean() - 18)
    assert bare.series["q_supplied_w"].mean() == pytest.approx(0.1 * 4186 * 50 + lost_w, rel=0.005)
    assert bare.balance_error < 1e-5


def test_a_heater_that_fails_in_the_mildest_weather_is_warned_of():
    usual, much_hot_water = (size_heater(Programme(heating_w, 46e3, 150, 75)) for heating_w in (150e3, 40e3))
    assert "At +8 °C" not in " ".join(usual.rating.warnings)
    assert "At +8 °C" in " ".join(much_hot_water.rating.warnings)
