import numpy as np
import pytest

from heatmain.design.climate.periods import KRYVYI_RIH
from heatmain.design.climate.stations import season_days, station, stations
from heatmain.design.core.errors import InputError


def test_every_station_answers_to_both_its_names_and_fills_a_year():
    assert len(stations()) == 57
    for one in stations():
        assert station(one.name.upper()) is station(one.ukrainian.lower()) is one
        year = one.year()
        assert year.hours.sum() == 8760
        assert year.hours[year.heating].sum() == one.season().hours.sum()
        assert one.design_outdoor_c < min(one.monthly_c) - 10


@pytest.mark.parametrize(
    ("name", "days", "mean_c", "design_c"),
    [("Київ", 176, -0.1, -22), ("Odesa", 158, 2.0, -18), ("sumy", 187, -1.4, -25), ("Львів", 179, 0.4, -19)],
)
def test_a_season_has_its_published_length_and_mean(name, days, mean_c, design_c):
    season = station(name).season()
    assert (season.days, station(name).design_outdoor_c) == (days, design_c)
    assert season.mean_outdoor_c == pytest.approx(mean_c, abs=0.25)


def test_the_default_season_is_its_station():
    season = station("Kryvyi Rih").season()
    assert season.periods == KRYVYI_RIH.periods
    assert (list(season.hours), list(season.outdoor_c)) == (
        list(KRYVYI_RIH.hours),
        list(KRYVYI_RIH.outdoor_c),
    )


def test_dates_found_from_the_means_are_near_the_published_ones():
    misses = [np.subtract(season_days(one.monthly_c), (one.first_day, one.end_day)) for one in stations()]
    assert np.median(np.abs(misses)) <= 1
    assert np.abs(misses).max() <= 7


@pytest.mark.parametrize("name", ["Знам’янка", "знамʼянка", "Ivano Frankivsk", "kryvyi-rih"])
def test_punctuation_does_not_matter(name):
    assert station(name)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Kiev", "Kyiv"),
        ("Kharkov", "Kharkiv"),
        ("Львов", "Львів"),
        ("Krivoy Rog", "Kryvyi Rih"),
        ("Dnipropetrovsk", "Dnipro"),
    ],
)
def test_a_near_miss_gets_a_suggestion(typed, meant):
    with pytest.raises(InputError, match=f"Did you mean {meant}"):
        station(typed)


def test_a_far_miss_gets_the_list():
    with pytest.raises(InputError, match=r"--weather.*Ai-Petri.*Zolotonosha"):
        station("Copenhagen")
