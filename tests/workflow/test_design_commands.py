import csv
import io
from collections import Counter
from pathlib import Path

import pytest

from heatmain.design.channel.validity import frost_warnings
from heatmain.design.climate.soil import SHALLOW_COVER
from heatmain.design.core.coefficients import CoefficientFile, write_coefficients
from heatmain.design.core.errors import InputError
from heatmain.design.network.inventory import Inventory
from heatmain.design.network.reading import read_inventory
from heatmain.design.network.survey import survey
from heatmain.workflow.cli.app import main

STUDIES = Path(__file__).parents[2] / "studies"
PLAIN = "section,length_m,steel_od_mm,insulation_od_mm,axis_depth_m\nA,95.5,159,250,1.2\nB,18,45,110,1.15\n"
EXCEL = (
    "Відомість;;;;\r\n;;;;\r\nДілянка;Довжина, м;Зовнішній діаметр, мм;Діаметр ізоляції, мм;Глибина, м\r\n"
    "A;95,5;159;250;1,2\r\n;;;;\r\nB;18;45;110;1,15\r\nРазом;113,5;;;\r\n"
)


@pytest.fixture
def rows(capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--csv", "-"]) == 0
        return list(csv.DictReader(io.StringIO(capsys.readouterr().out.lstrip("\ufeff"))))

    return run


@pytest.fixture
def table(tmp_path):
    def write(text, encoding="utf-8", name="table.csv"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def test_estimate_has_the_columns_of_the_summary(rows):
    found = rows("estimate", STUDIES / "channel-sweep.yaml")
    shared = "case variant pipes.dn status q_supply_w_m q_return_w_m q_pipes_w_m q_soil_w_m q_collector_w_m"
    assert len(found) == 24
    assert {*shared.split(), "t_air_c", "t_wall_c", "radiative_share", "screen_efficiency"} <= found[0].keys()
    assert all(bool(row["screen_efficiency"]) == (row["variant"] == "screen") for row in found)


def test_estimate_says_when_a_file_has_no_section_for_the_study(tmp_path, capsys):
    write_coefficients(tmp_path / "c.json", CoefficientFile())
    assert main(["estimate", str(STUDIES / "recovery.yaml"), "--coefficients", str(tmp_path / "c.json")]) == 0
    assert "no channel section" in " ".join(capsys.readouterr().out.split())


def test_an_estimate_that_fails_exits_with_1(table):
    study = table("channel: {base: {collector: {tubes: 1, od_mm: 6, uptake_share: 2}}}", name="s.yaml")
    assert main(["estimate", str(study)]) == main(["links", str(study)]) == 1


def test_the_links_close_at_every_node_and_give_the_estimate(rows):
    study = STUDIES / "channel-reference.yaml"
    links = rows("links", study)
    for case in rows("estimate", study):
        leaving = Counter()
        for link in (link for link in links if link["case"] == case["case"]):
            leaving.update({link["from"]: float(link["q_w_m"]), link["to"]: -float(link["q_w_m"])})
        held = [leaving.pop(node, 0) for node in ("supply", "return", "soil", "tubes")]
        flows = [float(case[f"q_{name}_w_m"]) for name in ("supply", "return", "soil", "collector")]
        assert held == pytest.approx([flows[0], flows[1], -flows[2], -flows[3]], abs=1e-3)
        assert max(map(abs, leaving.values())) < 1e-3


def test_network_is_ranked_and_totalled(rows):
    *sections, total = rows("network", STUDIES / "network.csv", "--rank-by", "screen")
    saved = [float(row["screen_saves_gj"]) for row in sections]
    assert saved == sorted(saved, reverse=True)
    assert (total["section"], float(total["length_m"]), total["q_pipes_w_m"]) == ("Total", 678, "")
    assert float(total["screen_saves_gj"]) == pytest.approx(sum(saved))
    warned = {row["warnings"].removeprefix(f"{SHALLOW_COVER} ") for row in sections}
    assert warned == set(frost_warnings(tubes_c=-10, wall_min_c=1))
    assert all(
        (row["limited_by"] == "temperature") == (float(row["t_collector_c"]) == -15) for row in sections
    )


def test_network_agrees_with_estimate_and_season(rows, table):
    section, _ = rows("network", table("dn,length_m\n200,1000\n"))
    assert float(section["q_pipes_w_m"]) == pytest.approx(
        float(rows("estimate", STUDIES / "recovery.yaml")[0]["q_pipes_w_m"]), rel=1e-4
    )
    bare, screen, _ = rows("season", STUDIES / "recovery.yaml")
    assert float(section["season_fuel_t"]) == pytest.approx(float(bare["fuel_t_km"]), rel=1e-4)
    saved_gj_m = float(bare["loss_gj_m"]) - float(screen["loss_gj_m"])
    assert float(section["screen_saves_gj"]) == pytest.approx(1000 * saved_gj_m, rel=1e-3)
    supported, _ = rows("network", table("dn,length_m\n200,1000\n"), "--supports")
    assert float(supported["season_gj"]) == pytest.approx(1.15 * float(section["season_gj"]))


def test_a_ukrainian_spreadsheet_gives_what_the_plain_table_gives(rows, table):
    assert rows("network", table(EXCEL, "cp1251")) == rows("network", table(PLAIN))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (PLAIN.replace("250", "150"), "row 2, insulation_od_mm.*its thickness"),
        (PLAIN.replace("1.15", "0.2"), "row 3, axis_depth_m.*ground surface"),
        (PLAIN.replace("159", "0.159"), "row 2, steel_od_mm"),
        ("length_m,steel_od_mm\n5,240\n", "row 2, insulation_od_mm"),
        ("length_m,axis_depth_m\n5,1\n", "no size"),
    ],
)
def test_a_faulty_section_is_named(table, text, complaint):
    with pytest.raises(InputError, match=f"table.csv: .*{complaint}"):
        read_inventory(table(text))


def test_a_collector_that_does_not_fit_leaves_the_rest_of_the_row():
    (row,) = survey(Inventory.of([{"length_m": 10, "dn": 200, "duct_height_mm": 380}]))
    assert row["collector_takes_gj"] is None
    assert row["screen_saves_gj"] > 0
    assert "The collector does not fit" in row["warnings"]


def test_the_export_is_written_but_never_over_the_inventory(table, tmp_path):
    inventory = table(PLAIN)
    assert main(["network", str(inventory), "--pandapipes", str(inventory)]) == 2
    assert inventory.read_text() == PLAIN
    assert main(["network", str(inventory), "--pandapipes", str(tmp_path / "pipes.csv")]) == 0
    assert len((tmp_path / "pipes.csv").read_text().splitlines()) == 5


def test_the_periods_of_a_season_add_up_to_it(rows):
    weather = "--weather", STUDIES / "weather.csv"
    whole = rows("season", STUDIES / "recovery.yaml", *weather)[0]
    months = rows("season", STUDIES / "recovery.yaml", *weather, "--by-period")[:7]
    loss_mwh = sum(float(month["q_pipes_w_m"]) * float(month["hours"]) for month in months) / 1e6
    assert loss_mwh == pytest.approx(float(whole["loss_mwh_m"]))


def test_a_season_needs_a_curve(capsys):
    assert main(["season", str(STUDIES / "channel-reference.yaml")]) == 2
    assert "--curve" in capsys.readouterr().err


def test_collector_and_payback_agree_on_the_same_tubes(rows):
    prices = (
        "--heat-per-mwh 90 --electricity-per-mwh 120 --tube-per-m 3 --screen-per-m2 5 --heat-pump-per-kw 400"
    )
    options = rows("payback", STUDIES / "recovery.yaml", *prices.split())
    best = next(row for row in options if row["limited_by"] == "pipe loss")
    (sized,) = rows("collector", STUDIES / "recovery.yaml", "--design-c", float(best["t_collector_c"]) - 0.05)
    assert sized["tubes"] == best["tubes"]
    assert float(sized["delivered_mwh_m"]) == pytest.approx(float(best["delivered_mwh_m"]), rel=1e-3)
