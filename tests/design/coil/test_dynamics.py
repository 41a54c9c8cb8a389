import numpy as np
import pytest

from heatmain.design.coil.day_control import Valves
from heatmain.design.coil.day_warnings import return_warnings, scale_warnings
from heatmain.design.coil.operation import operated
from heatmain.design.coil.rating import rate
from heatmain.design.coil.storage import Storage
from heatmain.design.coil.transients import day_of_draw, step_response
from heatmain.design.core.errors import InputError

OUTLETS = ("primary_out_c", "heating_out_c", "hot_water_out_c")


@pytest.mark.parametrize(("shell", "arrangement"), [("stratified", "series"), ("mixed", "parallel")])
def test_a_step_conserves_energy_and_settles_on_the_static_model(make_unit, shell, arrangement):
    unit, changes = make_unit(arrangement=arrangement), {"primary_in_c": 120, "hot_water_flow_kg_s": 0.04}
    step = step_response(unit, changes, duration_s=1500, samples=30, shell=shell)
    before, after = rate(unit, shell=shell), rate(operated(unit, **changes), shell=shell)
    for name in OUTLETS:
        assert step.series[name][[0, -1]] == pytest.approx(
            [getattr(before, name), getattr(after, name)], abs=0.02
        )
    assert step.balance_error < 1e-4


def test_the_heat_taken_up_in_a_step_is_that_of_the_water_and_metal(make_unit):
    """With both coils stopped and no tank, everything ends 10 K warmer."""
    unit = make_unit(tank=None, fluid={"density_kg_m3": 1000, "heat_capacity_j_kgk": 4000})
    unit = operated(unit, heating_flow_kg_s=0.0, hot_water_flow_kg_s=0.0)
    series = step_response(unit, {"primary_in_c": 160}, duration_s=1500, samples=500, shell="mixed").series
    copper_m3 = np.pi**2 * 0.001 * (6 * 0.17 * 0.021 + 12 * 0.104 * 0.009)
    water_m3 = np.pi * (0.11**2 - 0.03**2) * 0.318 - copper_m3
    capacity_j_k = 4e6 * water_m3 + 8940 * 385 * copper_m3 + 7800 * 450 * np.pi * 0.224 * 0.004 * 0.318
    assert np.trapezoid(series["q_primary_w"], series["time_s"]) == pytest.approx(
        10 * capacity_j_k, rel=0.003
    )


def test_a_tank_follows_its_inflow_with_the_time_constant_of_its_water_and_wall(make_unit):
    unit, storage = make_unit(tank=None), Storage(2000, insulation_w_m2k=0)
    step = step_response(
        unit, {"primary_in_c": 140}, duration_s=2e5, samples=200, storage=storage, shell="mixed"
    )
    time_constant_s = (1970 + storage.wall_j_k / 4183) / 0.075
    assert step.settling_s["tank_c"] == pytest.approx(np.log(20) * time_constant_s, rel=0.01)
    assert step.series["tank_c"][-1] == pytest.approx(step.series["hot_water_out_c"][-1], abs=0.02)


def test_a_day_balances_and_its_tank_flattens_the_peak(make_unit):
    unit = make_unit(primary={"inlet_c": 115}, heating={"inlet_c": 50})
    day = day_of_draw(unit, daily_l=3000, storage=Storage(600, 0, circulation_w=500), shell="mixed")
    assert day.peak_delivered_w == pytest.approx(0.08 * 3000 / 3600 * 4186 * 50, rel=0.002)
    assert day.series["q_supplied_w"].mean() == pytest.approx(3000 / 86400 * 4186 * 50 + 500, rel=0.005)
    assert 0.05 < day.flattening < 1 - 100 / 24 / 8
    assert 5 < day.series["time_h"][day.series["tank_c"].argmax()] <= 7
    assert day.unmet_share == 0
    assert day.balance_error < 1e-3


def test_a_controlled_day_meets_its_loads_and_balances(make_unit):
    unit = make_unit(tank=None, primary={"inlet_c": 115}, heating={"inlet_c": 50})
    storage = Storage(600, 0, circulation_w=300)
    day = day_of_draw(unit, daily_l=1200, storage=storage, shell="mixed", valves=Valves(heating_w=6000))
    taps_w = 1200 / 86400 * 4186 * 50
    assert day.series["q_heating_w"][11::12] == pytest.approx(6000, rel=0.01)
    assert day.series["q_delivered_w"].mean() == pytest.approx(taps_w, rel=0.002)
    assert day.series["q_primary_w"].mean() == pytest.approx(6000 + taps_w + 300, rel=0.005)
    assert day.series["tank_c"].mean() == pytest.approx(60, abs=1)
    assert day.balance_error < 1e-4


def test_the_warnings_of_a_day_name_their_hours():
    night = np.repeat([1] * 5 + [0] * 7 + [1] + [0] * 9 + [1] * 2, 12)
    series = {"primary_out_c": 60.0 + 30 * night, "hot_water_out_c": 60.0 + 20 * night}
    series["draw_kg_s"] = np.repeat([0.0] * 3 + [1.0] * 21, 12)
    (hopeless,), (held,) = (return_warnings(series, 70, floor_c, False) for floor_c in (70, 50))
    assert "for 8 h (12:00 to 13:00, 22:00 to 05:00), at 90 °C. No control" in hopeless
    assert "--valves" in held and "No control" not in held
    assert return_warnings(series, 90, 70, True) == []
    assert "80 °C for 5 h (03:00 to 05:00, 12:00 to 13:00, 22:00 to 24:00)" in scale_warnings(series)[0]


def test_a_day_says_when_the_taps_run_cool(make_unit):
    day = day_of_draw(make_unit(water={"curve": "95/70"}), daily_l=20000, profile=[1] * 24, shell="mixed")
    assert day.unmet_share == pytest.approx((55 - day.tank_min_c) / 50, abs=0.005)
    assert day.flattening == pytest.approx(0, abs=0.02)
    assert "The taps fall" in day.warnings[0]


@pytest.mark.parametrize(
    "changes", [{"tank_c": 60}, {"speed": 1}, {"primary_in_c": 400}, {"heating_flow_kg_s": -1}]
)
def test_a_bad_step_is_refused(make_unit, changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        step_response(make_unit(), changes)


def test_a_step_warns_of_where_it_ends(make_unit):
    unit = operated(make_unit(), primary_in_c=160)
    stopped = step_response(unit, {"hot_water_flow_kg_s": 0}, samples=5)
    flooded = step_response(unit, {"primary_flow_kg_s": 5}, duration_s=1, samples=1)
    assert "hot_water.pressure_bar: the water reaches" in " ".join(stopped.warnings)
    assert "primary mass flux" in " ".join(flooded.warnings)
