from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from heatmain.design.channel.estimate import estimate_many
from heatmain.design.channel.season import at_outdoor, season
from heatmain.design.climate.curve import Curve
from heatmain.design.climate.periods import KRYVYI_RIH, Climate
from heatmain.design.climate.weather import read_weather
from heatmain.design.core.coefficients import RangeWarning
from heatmain.design.core.energy import Energy
from heatmain.design.core.errors import InputError

HOURLY = Climate.of(np.random.default_rng(2).uniform(-26, 14, 200))


def weather(tmp_path, text):
    path = tmp_path / "weather.csv"
    path.write_text(text, encoding="utf-8")
    return read_weather(path)


def test_units_of_heat():
    gigacalorie = Energy(1.163)
    assert (gigacalorie.gj, gigacalorie.gcal, gigacalorie.fuel_t) == pytest.approx((4.1868, 1, 1 / 7))


def test_kryvyi_rih_has_its_published_length_and_mean():
    assert KRYVYI_RIH.days == 171
    assert KRYVYI_RIH.mean_outdoor_c == pytest.approx(0.2, abs=0.05)


@pytest.mark.filterwarnings("ignore::heatmain.design.core.coefficients.RangeWarning")
@pytest.mark.parametrize("curve", [Curve(), Curve(floor_c=70), Curve(95, 70)])
def test_interpolated_hours_agree_with_solving_each(channel, curve):
    cases = [
        channel(),
        channel(pipes={"count": 1, "insulation_conductivity_w_mk": 0.1}, screen={"place": "pipe"}),
        channel(screen={}, collector={"neutral": True}),
    ]
    found = season(cases, curve, HOURLY)
    for place, case in enumerate(cases):
        hours = estimate_many([at_outdoor(case, curve, outdoor_c) for outdoor_c in HOURLY.outdoor_c])
        exact = np.array([hour.q_pipes_w_m for hour in hours])
        assert found.series()[place] == pytest.approx(exact, rel=0.01)
        assert found.loss.mwh[place] == pytest.approx(exact.sum() / 1e6, rel=0.002)
        assert found.uptake.mwh[place] == pytest.approx(
            sum(h.q_collector_w_m for h in hours) / 1e6, rel=0.002
        )


def test_a_season_at_the_design_point_is_the_design_loss_times_its_length(channel):
    (design,) = estimate_many([channel()])
    found = season([channel()], climate=Climate.of([-22, -30], hours=[100, 900]))
    assert found.loss.gj == pytest.approx([design.q_pipes_w_m * 1000 * 3600 / 1e9], rel=1e-4)


def test_a_floor_raises_the_loss_and_insulating_buildings_lowers_it(channel):
    plain, floored = (season([channel()], curve).loss.gj for curve in (Curve(), Curve(floor_c=70)))
    assert season([channel()], mu=0.8).loss.gj < plain < floored


def test_a_section_out_of_range_is_named_but_a_warm_hour_is_not(channel):
    with pytest.warns(RangeWarning, match="1 of 2 sections, first number 2.*axis_depth_m 9"):
        season([channel(), channel(duct={"axis_depth_m": 9})], climate=Climate.of([-5, 17]))


def test_a_gap_in_the_temperatures_is_refused():
    with pytest.raises(InputError, match="outdoor_c"):
        Climate.of([1, np.nan])


def test_the_example_weather_is_the_built_in_climate():
    read = read_weather(Path(__file__).parents[2] / "studies" / "weather.csv")
    assert (read.periods, list(read.hours)) == (KRYVYI_RIH.periods, list(KRYVYI_RIH.hours))
    assert list(read.outdoor_c) == list(KRYVYI_RIH.outdoor_c)


def test_ukrainian_months_last_their_calendar_days(tmp_path):
    read = weather(tmp_path, "Місяць;Температура, °C\nСічень;-4,3\nЛютий;-3,3\n")
    assert (list(read.hours), list(read.outdoor_c)) == ([744, 672], [-4.3, -3.3])


def test_timed_rows_are_sorted_and_bridge_a_short_gap(tmp_path):
    rows = [f"2025-01-01 {hour:02}:00,{-hour}" for hour in (5, 0, 1, 2, 6)]
    read = weather(tmp_path, "\n".join(["time,outdoor_c", *rows]))
    assert (list(read.hours), list(read.outdoor_c)) == ([1, 1, 3, 1, 1], [0, -1, -2, -5, -6])


def test_a_whole_year_loses_its_summer(tmp_path):
    days = [datetime(2025, 1, 1) + timedelta(days=day) for day in range(365)]
    rows = [f"{day:%Y-%m-%d},{20 if 5 <= day.month <= 9 else 0}" for day in days]
    read = weather(tmp_path, "\n".join(["date,outdoor_c", *rows]))
    assert (read.days, read.mean_outdoor_c) == (365 - 153, 0)
    assert "at most +8" in read.notes[-1]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("outdoor_c\n1\n2\n", "months, days or hours"),
        ("month,outdoor_c\nJanuary,1\nJan,2\n", "row 3.*twice"),
        ("month,outdoor_c\nSmarch,1\n", "not a month"),
        ("time,outdoor_c\n2025-01-01,1\n2025-01-01,2\n", "twice"),
        ("month,outdoor_c,days\nJanuary,1,\n", "no duration"),
        ("month,outdoor_c\nJanuary,269\n", "kelvins"),
    ],
)
def test_unclear_weather_is_refused(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        weather(tmp_path, text)


def daily(first, days):
    """A year's swing from -5 to 21 °C."""
    dates = [datetime.fromisoformat(first) + timedelta(days=day) for day in range(days)]
    return [f"{d:%Y-%m-%d},{8 - 13 * np.cos((d.timetuple().tm_yday - 15) / 58.1):.2f}" for d in dates]


@pytest.mark.parametrize(
    ("one", "several"),
    [
        (daily("2021-07-01", 365), daily("2021-07-01", 1096)),
        (daily("2021-10-20", 170), daily("2021-10-20", 170) + daily("2022-10-20", 170)[:-1]),
    ],
)
def test_several_winters_give_their_mean_season(tmp_path, one, several):
    single, mean = (weather(tmp_path, "\n".join(["date,outdoor_c", *rows])) for rows in (one, several))
    assert (mean.days, mean.mean_outdoor_c) == pytest.approx((single.days, single.mean_outdoor_c), abs=3)
    assert ["winters" in " ".join(climate.notes) for climate in (single, mean)] == [False, True]


def test_named_months_of_two_winters_are_averaged(tmp_path):
    read = weather(tmp_path, "month,days,outdoor_c\nDec,31,-2\nJan,31,-4\nDec,31,0\nJan,31,-6\n")
    assert (read.days, read.mean_outdoor_c) == (62, -3)


def test_a_dated_row_may_last_a_whole_winter(tmp_path):
    assert weather(tmp_path, "date,days,outdoor_c\n2023-10-20,171,0.2\n").days == 171


def test_the_time_of_day_is_not_taken_for_a_duration(tmp_path):
    rows = [f"2023-01-{day:02},{hour},-4" for day in (1, 2, 3) for hour in range(24)]
    with pytest.raises(InputError, match=r"weather.csv.*hours.*time of day"):
        weather(tmp_path, "\n".join(["date,hours,outdoor_c", *rows]))


def test_a_season_warns_of_frost(channel):
    with pytest.warns(RangeWarning, match="frost over.*may freeze"):
        season([channel(screen={}, collector={"tubes": 12, "temperature_c": -14})])
