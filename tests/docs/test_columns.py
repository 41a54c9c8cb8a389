"""The commands write the columns of design/core/columns.csv, and docs/columns.md shows that table."""

import csv
import re
import runpy
from pathlib import Path

import openpyxl
import pytest

from heatmain.design.core.columns import column_names, result_columns
from heatmain.postprocess import summary
from heatmain.postprocess.records import load_run
from heatmain.postprocess.uncertainty import Uncertainty
from heatmain.workflow.cli import main
from heatmain.workflow.cli.app import build_app
from heatmain.workflow.cli.runs import validate

CHECKOUT = Path(__file__).parents[2]
RUN = "tests/release/stored-3f993fa/run"
TOWN = "studies/plan/made-up-town.geojson"
PRICES = "--heat-per-mwh 90 --electricity-per-mwh 120 --tube-per-m 3 --screen-per-m2 5 --heat-pump-per-kw 400"
HEATER = "--lengths-m 25 16 --flows-kg-s 0.45 0.95 0.1 --inlets-c 115 50 5"
PLAN = f"plan {TOWN} --prices studies/plan/made-up-prices.yaml --budget 150000 --out {{folder}}"

# Each table, with a command that writes all of its columns.
OF_CASES = [
    ("check", "check studies/recovery.yaml"),
    ("estimate channel", "estimate studies/recovery.yaml"),
    ("estimate coil", "estimate studies/coil-reference.yaml"),
    ("links", "links studies/recovery.yaml"),
    ("season", "season studies/recovery.yaml"),
    ("season --by-month", "season studies/recovery.yaml --year --by-month"),
    ("season --by-period", "season studies/recovery.yaml --year --by-period"),
    ("collector", "collector studies/recovery.yaml"),
    ("collector --by-period", "collector studies/recovery.yaml --by-period"),
    ("payback", f"payback studies/recovery.yaml {PRICES}"),
]
OTHERS = [
    ("network", f"network {TOWN} --year"),
    ("plan", PLAN),
    ("coil loads", "coil loads --volume-m3 5000 --residents 100"),
    ("coil size", "coil size studies/coil-reference.yaml --heating-kw 25 --hot-water-kw 15"),
    ("coil size", "coil lightest --heating-kw 10 --hot-water-kw 5 --arrangement series"),
    ("coil curve", "coil curve studies/default.yaml --heating-kw 6 --hot-water-kw 3 --primary 150/70"),
    ("coil rate-tubes", f"coil rate-tubes {HEATER}"),
    ("coil size-tubes", "coil size-tubes --heating-kw 105 --hot-water-kw 46 --primary 150/75 --elements 2"),
    ("coil step", "coil step studies/coil-service.yaml primary_in_c=90 --shell mixed"),
    ("coil day", f"coil day {HEATER}"),
    ("coil identify", "coil identify studies/coil-service.yaml studies/coil-readings.csv"),
    ("curve", "curve 150/70"),
    ("substation", "substation studies/buildings.csv"),
    ("exchanger", "exchanger"),
    ("tradeoff", "tradeoff studies/network.csv studies/buildings.csv"),
    ("boiler-house", "boiler-house --heat-kw 10000"),
]


@pytest.fixture(autouse=True)
def in_checkout(monkeypatch):
    monkeypatch.chdir(CHECKOUT)


@pytest.fixture
def written(tmp_path):
    def columns(command):
        words = [word.format(folder=tmp_path) for word in command.split()]
        assert main([*words, "--csv", str(tmp_path / "answer.csv")]) == 0
        with (tmp_path / "answer.csv").open(encoding="utf-8-sig") as file:
            return next(csv.reader(file))

    return columns


@pytest.mark.parametrize(("table", "command"), OF_CASES)
def test_a_table_of_cases(written, table, command):
    columns = written(command)
    columns.remove("case")
    columns.remove("variant")
    assert columns == column_names(table)


@pytest.mark.parametrize(("table", "command"), OTHERS)
def test_another_table(written, table, command):
    assert written(command) == column_names(table)


def test_the_months_of_a_network(written):
    """The layings come in the inventory's order."""
    assert sorted(written(f"network {TOWN} --year --by-month")) == sorted(column_names("network --by-month"))


def test_the_columns_that_name_a_case(written, tmp_path):
    (tmp_path / "s.yaml").write_text("channel: {sample: {count: 2, keys: {pipes.dn: [100, 200]}}}")
    leading = [name.replace("KEY", "pipes.dn") for name in column_names("case")]
    assert written("links {folder}/s.yaml") == [*leading, *column_names("links")]


@pytest.mark.parametrize("kind", ["channel", "coil"])
def test_a_summary(kind, monkeypatch):
    run, own = load_run(RUN), ["case", "variant", *column_names(f"{kind}/summary.csv")]
    assert list(summary.summary_rows(run, kind)[0]) == own
    monkeypatch.setattr(summary, "uncertainties", lambda *_: {"NAME": Uncertainty(0.1, "richardson", 0.2)})
    added = [name for name in summary.summary_rows(run, kind)[0] if name not in own]
    assert added == column_names("error estimate")


def test_a_comparison(written):
    columns = written(f"compare {RUN} {RUN} --out {{folder}}")
    fixed = [name for name in column_names("compare") if name.islower()]
    figures = {*column_names("channel/summary.csv"), *column_names("coil/summary.csv")} - {*fixed} & {
        *columns
    }
    assert columns[: len(fixed)] == fixed
    assert set(columns[len(fixed) :]) == figures | {f"{name}_change" for name in figures}


def test_the_validation():
    assert list(validate.COLUMNS) == column_names("validate")


def test_the_workbook_of_a_plan_has_only_listed_columns(written, tmp_path):
    written(PLAN)
    sheets = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    headings = {cell.value for sheet in sheets for cell in sheet[1]}
    assert headings <= {*column_names("plan"), *column_names("plan.xlsx")}


def test_every_command_that_writes_a_table_is_held_to_it():
    app = build_app()
    commands = {name: app[name] for name in app} | {f"coil {name}": app["coil"][name] for name in app["coil"]}
    tried = [line for _, line in OF_CASES + OTHERS] + ["compare", "validate"]
    with_csv = [
        name
        for name, command in commands.items()
        if command.default_command and "csv" in command.default_command.__annotations__
    ]
    assert len(with_csv) > 20
    assert [name for name in with_csv if not any(f"{line} ".startswith(f"{name} ") for line in tried)] == []


def test_the_page_is_current_and_has_every_table():
    page = Path("docs/columns.md").read_text(encoding="utf-8")
    renewed = runpy.run_path("docs/generate.py")["with_column_tables"](page)
    assert page == renewed, "python docs/generate.py"
    assert set(re.findall(r"<!-- columns: (.+) -->", page)) == {one.table for one in result_columns()}
    assert all(one.meaning and f"`{one.name}`" in page for one in result_columns())
