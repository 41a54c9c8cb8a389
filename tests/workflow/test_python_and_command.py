"""Python and the commands give one answer, and the commands value one measure alike."""

from pathlib import Path

import pandas as pd
import pytest

from heatmain import design
from heatmain.design.core.columns import column_names
from heatmain.workflow.cli import main

STUDIES = Path(__file__).parents[2] / "studies"
TOWN, PRICES = STUDIES / "plan" / "made-up-town.geojson", STUDIES / "plan" / "made-up-prices.yaml"
OLD = {"dn": 200, "insulation": "mineral_wool", "insulation_thickness_mm": 50, "condition_factor": 2.25}
MONEY = {
    "heat_per_mwh": 70,
    "screen_per_m2": 9,
    "electricity_per_mwh": 130,
    "tube_per_m": 4,
    "heat_pump_per_kw": 450,
}
YEAR = {"year": True, "summer": "70/40", "floor_c": 70}


def flags(keywords):
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in keywords.items()
    ]


@pytest.fixture
def command(tmp_path, capsys):
    def run(*words, **keywords):
        assert main([*map(str, words), *flags(keywords), "--csv", str(tmp_path / "answer.csv")]) == 0
        return pd.read_csv(tmp_path / "answer.csv"), " ".join(capsys.readouterr().out.split())

    return run


def assert_same(table, written):
    pd.testing.assert_frame_equal(table, written, check_dtype=False, rtol=1e-9)


@pytest.mark.parametrize(
    ("shared", "own"),
    [
        ({}, {}),
        ({"climate": "Odesa", **YEAR}, {"rank_by": "screen", "screen": "frame", "screen_gap_mm": 20}),
        (
            {"curve": "130/70", "weather": STUDIES / "weather.csv", "soil_c": 6, "supports": True},
            {"tubes": 4},
        ),
        ({"insulation": "mineral_wool", "design_outdoor_c": -18, "measured_gcal": 700}, {}),
    ],
)
def test_the_losses_are_the_commands(command, shared, own):
    table = STUDIES / "network.csv" if "measured_gcal" in shared else TOWN
    losses = design.Network.read(table, **shared).losses(**own)
    written, text = command("network", table, **shared, **own)
    assert_same(losses.table, written)
    assert [note for note in losses.notes if " ".join(note.split()) not in text] == []
    assert set(written) <= set(column_names("network"))
    if "year" in shared:
        assert_same(losses.months, command("network", table, **shared, by_month=True)[0])
        assert set(losses.months) <= set(column_names("network --by-month"))
    else:
        assert losses.months.empty


def test_the_plan_is_the_commands(command, tmp_path):
    shared, own = {"climate": "Lviv", **YEAR}, {"budget": 80_000, "condensing_c": 45, "glycol": "propylene"}
    plan = design.Network.read(TOWN, **shared).plan(PRICES, **own)
    written, text = command("plan", TOWN, prices=PRICES, out=tmp_path, **shared, **own)
    assert_same(plan.table, written)
    assert [note for note in plan.notes if note not in text] == []


def test_a_station_brings_its_design_temperature_however_it_is_given():
    rows, odesa = [{"length_m": 100, "dn": 200}], design.station("Odesa")
    expected = design.survey(design.Inventory.of(rows), design.Curve(design_outdoor_c=-18), odesa.season())
    assert odesa.design_outdoor_c == -18
    for climate in ("Одеса", odesa, odesa.season()):
        assert (
            design.Network.read(rows, climate=climate).losses().rows[0]["season_gj"]
            == expected[0]["season_gj"]
        )
    assert design.survey(design.Inventory.of(rows), climate=odesa.season()) == expected


def test_a_curve_with_another_design_temperature_than_the_stations_is_pointed_out():
    assert "Odesa's is -18 °C" in " ".join(design.Conditions.of(design.Curve(130, 70), "Odesa").notes)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [({"soil": 5}, "Did you mean soil_c"), ({"summer": "70/40"}, "--year"), ({"soil_c": 500}, "--soil-c")],
)
def test_a_wrong_keyword_is_named(keywords, words):
    with pytest.raises(design.InputError, match=words):
        design.Network.read(TOWN, **keywords)


def test_a_screen_saves_the_same_in_network_plan_and_payback(command, tmp_path):
    network = design.Network.read([OLD | {"length_m": 1}], **YEAR)
    losses, plan = network.losses(screen_gap_mm=25), network.plan(design.PriceList(**MONEY, opening_per_m=0))
    screen = plan.table.set_index("measure").loc["wall_screen"]
    (tmp_path / "s.yaml").write_text(f"channel: {{base: {{pipes: {OLD}, screen: {{gap_mm: 25}}}}}}")
    paid, text = command("payback", tmp_path / "s.yaml", **MONEY, **YEAR)
    assert losses.rows[0]["screen_saves_gj"] / 3.6 == pytest.approx(screen["saves_mwh"], rel=1e-9)
    assert (paid["loss_saved_mwh_m"][0], paid["npv_per_m"][0]) == pytest.approx(
        (screen["saves_mwh"], screen["npv"]), rel=1e-3
    )
    (words,) = (note for note in losses.notes if "stands 25 mm" in note)
    assert words in plan.notes and words in text


@pytest.mark.parametrize("season", [{}, YEAR])
def test_payback_values_frost_free_tubes_as_a_plan_does_and_marks_the_best(command, tmp_path, season):
    money = MONEY | {"tube_per_m": 1, "heat_pump_per_kw": 100}
    (tmp_path / "s.yaml").write_text(f"channel: {{base: {{pipes: {OLD}, screen: {{}}, collector: {{}}}}}}")
    paid, _ = command("payback", tmp_path / "s.yaml", **money, **season)
    best = paid[paid["cheapest"]].squeeze()
    assert (best["t_collector_c"], best["npv_per_m"]) == (1.5, paid["frost_free_npv_per_m"].max())
    assert best["npv_per_m"] == paid["npv_per_m"].max()

    network = design.Network.read([OLD | {"length_m": 100, "heat_demand_kw": 1e4}], **season)
    planned = (
        network.plan(design.PriceList(**money, opening_per_m=0)).table.set_index("measure").loc["collector"]
    )
    same_tubes = paid[paid["tubes"] == planned["tubes"]].iloc[0]
    # The brine's runs differ in length, and with them its pump's work.
    assert same_tubes["frost_free_npv_per_m"] == pytest.approx(planned["npv"] / 100, rel=0.02)
