"""Each pipe is read from a norm at its own water, surroundings and hours."""

import numpy as np
import pytest

from heatmain.design import Climate, Curve, Inventory, Year, read_norms, survey

CURVE = Curve(90, 50, design_outdoor_c=-10)
FROST = Climate.of(-10, hours=1000)
SECTION = {"length_m": 100, "dn": 100, "pipes": 1}


@pytest.fixture
def surveyed(tmp_path):
    def one(norm, row, climate=FROST, **options):
        (tmp_path / "own.csv").write_text(f"laying,dn,water_c,covers,loss_w_m,around_c,return_c\n{norm}\n")
        norms = read_norms(tmp_path / "own.csv")
        return survey(Inventory.of([SECTION | row]), CURVE, climate, norms=norms, **options)[0]

    return one


@pytest.mark.parametrize(
    ("norm", "row", "norm_w_m"),
    [
        ("air,100,65,one pipe,30,,", {"laying": "air"}, 30 * (90 + 10) / (65 - 5)),
        ("air,100,65,one pipe,30,0,", {"laying": "air"}, 30 * (90 + 10) / 65),
        ("indoor,100,65,one pipe,30,,", {"laying": "indoor", "indoor_c": 22}, 30 * (90 - 22) / (65 - 15)),
        ("buried,100,90,pair,60,,70", {"laying": "buried", "soil_c": 5}, 60 * 85 / (85 + 65)),
    ],
)
def test_a_norm_goes_by_the_excess_over_the_surroundings(surveyed, norm, row, norm_w_m):
    assert surveyed(norm, row)["norm_w_m"] == pytest.approx(norm_w_m)


@pytest.mark.parametrize(("laying", "allowance"), [("buried", 1.15), ("channel", 1.2)])
def test_supports_are_on_the_norm_as_on_the_loss(surveyed, laying, allowance):
    row = surveyed("underground,100,90,one pipe,30,,", {"laying": laying, "soil_c": 5}, supports=True)
    assert row["norm_gj"] == pytest.approx(allowance * 30 * 100 * 1000 * 3600 / 1e9)
    assert row["over_norm"] == pytest.approx(row["season_gj"] / row["norm_gj"])


@pytest.mark.parametrize(("heating_only", "summer_k"), [(False, 70 - 15), (True, 0)])
def test_a_pair_that_only_heats_has_no_norm_in_summer(surveyed, heating_only, summer_k):
    """The norm is 1 W/m for each kelvin over the room. The hot water runs all year."""
    day = np.arange(365) + 0.5
    heating, ones = day < 200, np.ones(365)
    weather = "two seasons", tuple(map(str, day)), np.where(heating, -10.0, 20.0), 24 * ones
    year = Year(*weather, day=day, span_days=ones, heating=heating, summer=(70, 40))
    row = {"laying": "indoor", "hot_water_dn": 100, "heating_only": heating_only}
    kelvin_days = 200 * (90 - 15) + 165 * summer_k + 365 * (60 - 15)
    found = surveyed("indoor,100,65,one pipe,50,,", row, year)
    assert found["norm_gj"] == pytest.approx(100 * kelvin_days * 86400 / 1e9)
