import numpy as np
import pytest

from heatmain.design import Climate, Curve, InputError, Inventory, survey
from heatmain.design.network.condition import condition_factor
from heatmain.design.network.defaults import DefaultsInUse
from heatmain.design.network.meters import fit_condition
from heatmain.design.network.norms import read_norms

KCAL_H = 1.163
AT_90_50 = Curve(90, 50, design_outdoor_c=5), Climate.of(5, hours=1000)


def surveyed(*rows, **options):
    return survey(Inventory.of([{"length_m": 100, "soil_c": 5} | row for row in rows]), *AT_90_50, **options)


@pytest.mark.parametrize(
    ("row", "table_kcal_mh"),
    [
        ({"dn": 200}, 130),
        ({"dn": 70, "laying": "buried"}, 74),
        ({"dn": 125}, 88 + (107 - 88) * (133 - 108) / (159 - 108)),
        ({"dn": 200, "pipes": 1}, 130 - 51),
        ({"dn": 200, "soil_c": 10}, 130 - 5 * (130 - 113) / 25 - 5 * (113 - 2 * 51) / 15),
        ({"dn": 500, "laying": "air"}, 95 + 120 + (145 - 120) * 15 / 25),
        ({"dn": 200, "hot_water_dn": 100, "hot_water_c": 50}, 130 + 34),
    ],
)
def test_the_norm_is_read_from_the_1959_table(row, table_kcal_mh):
    (found,) = surveyed(row | {"year": 1975})
    assert found["norm_w_m"] == pytest.approx(KCAL_H * table_kcal_mh)
    assert found["norm_gj"] == pytest.approx(KCAL_H * table_kcal_mh * 100 * 1000 * 3600 / 1e9)
    assert found["over_norm"] == pytest.approx(found["season_gj"] / found["norm_gj"])
    assert "1959" in found["norm_document"]


def test_only_its_years_and_layings_have_the_norm():
    rows = [{"dn": 100, "year": year} for year in (None, 1958, 1959, 1989, 1990)]
    found = surveyed(*rows, {"dn": 100, "year": 1970, "laying": "indoor"})
    assert [row["norm_gj"] is not None for row in found] == [False, False, True, True, False, False]
    assert [row["norm_document"] is not None for row in found] == [False, False, True, True, False, False]


def test_a_users_table_goes_first_and_is_named(tmp_path):
    (tmp_path / "own.csv").write_text(
        "laying,dn,water_c,covers,loss_w_m,from_year,document\n"
        "channel,100,90,pair,39,1985,Our order 7\nchannel,200,90,pair,64,,\n"
    )
    rows = [{"dn": dn, "year": year} for dn, year in ((200, 1988), (200, 1980), (400, 2000))]
    own, old, too_large = surveyed(*rows, norms=read_norms(tmp_path / "own.csv"))
    assert (own["norm_w_m"], own["norm_document"]) == (pytest.approx(64), "Our order 7")
    assert old["norm_w_m"] == pytest.approx(130 * KCAL_H)
    assert (too_large["norm_w_m"], too_large["norm_document"]) == (None, None)


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ("trench,100,90,pair,39", "row 2, laying"),
        ("air,100,90,both,39", "row 2, covers"),
        ("air,100,90,pair,", "row 2.*one loss"),
        ("air,100,90,pair,39\nair,100,90,pair,41", "row 3.*twice"),
    ],
)
def test_a_faulty_norm_is_named(tmp_path, rows, complaint):
    (tmp_path / "own.csv").write_text(f"laying,dn,water_c,covers,loss_w_m\n{rows}\n")
    with pytest.raises(InputError, match=f"own.csv.*{complaint}"):
        read_norms(tmp_path / "own.csv")


def network(factor=None):
    wool = {"length_m": 100, "dn": 150, "insulation": "mineral wool"}
    open_rows = [
        wool | {"laying": laying, "condition_factor": factor} for laying in ("channel", "buried", "air")
    ]
    return Inventory.of([*open_rows, wool | {"condition": "sagging"}, wool | {"insulation": "none"}])


@pytest.mark.filterwarnings("ignore::heatmain.design.core.coefficients.RangeWarning")
@pytest.mark.parametrize("factor", [1, 1.37, 4.6])
def test_the_meters_give_back_a_hidden_condition(factor):
    fit = fit_condition(network(), network(factor).seasonal_loss().gj.sum())
    assert (fit.factor, fit.sections) == (pytest.approx(factor, rel=1e-3), 3)


@pytest.mark.filterwarnings("ignore::heatmain.design.core.coefficients.RangeWarning")
@pytest.mark.parametrize(("hidden", "stated"), [(0.8, None), (6, None), (2, 1.5)])
def test_no_plausible_factor_is_no_factor(hidden, stated):
    assert fit_condition(network(stated), network(hidden).seasonal_loss().gj.sum()).factor is None


def test_a_condition_in_words():
    assert [
        condition_factor(words) for words in ("Sound", "частково зруйнована", "moisture of 20 to 30 %")
    ] == [1, 1.9, 2.25]
    with pytest.raises(InputError, match="Did you mean sagging"):
        condition_factor("saging")
    for denial in ("незадовільний", "unsound"):
        with pytest.raises(InputError, match=r"condition\. Use sound"):
            condition_factor(denial)


def test_each_default_has_the_share_of_the_sections_that_rest_on_it():
    rows = [
        {"dn": 100, "axis_depth_m": 1.2},
        {"dn": 100, "laying": "buried"},
        {"dn": 100, "laying": "air", "condition": "wet"},
    ]
    found = DefaultsInUse(Inventory.of([row | {"length_m": 1} for row in rows])).shares(
        np.array([5.0, 3.0, 2.0])
    )
    shares = {one.column: (one.taken_as, one.share) for one in found}
    assert shares["axis_depth_m"] == ("1.6 m", 0.3)
    assert shares["condition_factor"] == ("1", 0.8)
    assert shares["wind_m_s"] == ("4 m/s", 0.2)
    assert shares["laying"] == ("channel", 0.5)
    assert shares["insulation"] == ("0.035 W/(m K)", 1.0)
    assert "indoor_c" not in shares
