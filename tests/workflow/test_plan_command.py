import csv
import re
import shutil
import string
from importlib.resources import files
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po
from openpyxl import load_workbook

from heatmain.design import InputError, PriceList, estimate_many
from heatmain.design.measures.measure import OBSTACLES
from heatmain.design.measures.price_file import read_prices
from heatmain.workflow.cli import main
from heatmain.workflow.study import load_study

EXAMPLE = Path(__file__).parents[2] / "studies" / "plan"
TOWN, PRICES = EXAMPLE / "made-up-town.geojson", EXAMPLE / "made-up-prices.yaml"
NAMES = ["=HYPERLINK(1)", "<img src=x onerror=alert(1)>{n}", "ТК-1: #2 *a"]
TABLE = (
    "section,length_m,laying,dn,insulation,insulation_thickness_mm,being_opened,heat_demand_kw\n"
    f"{NAMES[0]},100,channel,200,mineral wool,30,yes,\n"
    f"{NAMES[1]},80,channel,100,mineral wool,40,yes,50\n"
    f"{NAMES[2]},60,buried,100,none,0,,\n"
)
CHEAP_POWER = PRICES.read_text().replace("electricity_per_mwh: 130", "electricity_per_mwh: 1")


def plan(folder, table=TABLE, prices=CHEAP_POWER, *options):
    (folder / "table.csv").write_text(table, encoding="utf-8")
    (folder / "prices.yaml").write_text(prices, encoding="utf-8")
    arguments = [
        folder / "table.csv",
        "--prices",
        folder / "prices.yaml",
        "--out",
        folder,
        "--csv",
        folder / "rows.csv",
    ]
    assert main(["plan", *map(str, arguments), *options]) == 0
    with (folder / "rows.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file)), (folder / "plan.html").read_text(encoding="utf-8")


def sheet(folder, title):
    headings, *rows = load_workbook(folder / "plan.xlsx")[title].iter_rows()
    return [{name.value: cell for name, cell in zip(headings, row, strict=True)} for row in rows]


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    folder = tmp_path_factory.mktemp("odd")
    return folder, *plan(folder)


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    options = [
        "--prices",
        PRICES,
        "--budget",
        150_000,
        "--year",
        "--summer",
        "70/40",
        "--lang",
        "uk",
        "--out",
        folder,
    ]
    assert main(["plan", str(TOWN), *map(str, options)]) == 0
    return folder


def test_the_workbook_has_the_figures_of_the_csv_and_keeps_text_as_text(odd):
    folder, rows, _ = odd
    assert list(rows[0])[:10] == [
        "section",
        "measure",
        "capital",
        "saves_mwh",
        "saving_per_year",
        "npv",
        "npv_low",
        "npv_high",
        "payback_years",
        "chosen",
    ]
    cells = sheet(folder, "All measures")
    assert [row["npv"].value for row in cells] == pytest.approx([float(row["npv"]) for row in rows])
    assert {(row["section"].value, row["section"].data_type) for row in cells} == {
        (name, "s") for name in NAMES
    }
    summary = {row["key"].value: row["value"].value for row in sheet(folder, "Summary")}
    assert summary["capital"] == pytest.approx(
        sum(float(row["capital"]) for row in rows if row["chosen"] == "True")
    )


def test_a_chosen_collector_is_set_against_outdoor_air(odd):
    _, rows, page = odd
    assert [row["measure"] for row in rows if row["chosen"] == "True"][1:] == ["collector", "replacement"]
    assert "A heat pump on outdoor air would pay better" in page
    assert 'id="map"' not in page


def test_the_study_holds_the_chosen_channels_and_its_run_is_shown_beside_the_plan(odd, make_run, tmp_path):
    study = odd[0] / "plan-study.yaml"
    cases = [row.case for row in load_study(study).rows]
    assert len(cases) == 4 and sum(bool(case.collector) for case in cases) == 1
    assert all(case.collector.temperature_c >= 1.5 for case in cases if case.collector)

    def a_fifth_more(case):
        (found,) = estimate_many([case])
        return {"q_pipes_w_m": 1.2 * found.q_pipes_w_m, "q_collector_w_m": 1.2 * found.q_collector_w_m}

    make_run(study.read_text(encoding="utf-8"), a_fifth_more, "fem")
    _, page = plan(tmp_path)
    differences = [row["difference_percent"].value for row in sheet(tmp_path, "FEM")]
    assert differences == pytest.approx([20, 20], abs=0.01)  # the network settles to 0.001 K
    assert "saving differs from the plan" in page
    _, other_weather = plan(tmp_path, TABLE, CHEAP_POWER, "--climate", "Odesa")
    assert "not confirmed yet" in other_weather and "Saved by FEM" not in other_weather


@pytest.mark.parametrize(
    ("prices", "options", "decision"),
    [
        ("heat_per_mwh: 0.1\nfoil_per_m2: 4", (), "Do not invest: nothing pays at these prices."),
        ("heat_per_mwh: 70\nfoil_per_m2: 4", ("--budget", "0"), "The budget of 0 buys no measure that pays."),
        ("heat_per_mwh: 70", (), "No decision: no measure could be appraised."),
    ],
)
def test_an_empty_plan_says_why_and_leaves_no_study_behind(odd, tmp_path, capsys, prices, options, decision):
    shutil.copy(odd[0] / "plan-study.yaml", tmp_path)
    rows, page = plan(tmp_path, TABLE, prices, *options)
    assert f"<h1>{decision}</h1>" in page and capsys.readouterr().out.startswith(decision)
    assert all(row["chosen"] == "False" for row in rows)
    assert not (tmp_path / "plan-study.yaml").exists()


def test_the_first_measure_pays_at_the_price_that_the_page_names(tmp_path):
    _, page = plan(tmp_path, TABLE, "heat_per_mwh: 1\nfoil_per_m2: 400")
    price = re.search(r"would have to cost ([\d,.]+)", page)[1].replace(",", "")
    rows, _ = plan(tmp_path, TABLE, f"heat_per_mwh: {price}\nfoil_per_m2: 400")
    assert max(float(row["npv"]) / float(row["capital"]) for row in rows) == pytest.approx(0, abs=1e-3)


def test_the_first_lines_say_what_the_plan_does_not_cover(tmp_path):
    _, page = plan(tmp_path, TABLE, "heat_per_mwh: 70\ninsulation_per_m3: 10")
    first_lines = page.partition("<main>")[0]
    assert f"{NAMES[2]}: No measure could be appraised" in first_lines
    assert "thickest insulation tried" in first_lines and "Only the heating season" in first_lines


def test_no_input_is_overwritten(tmp_path):
    table = shutil.copy(TOWN, tmp_path / "plan.xlsx")
    assert main(["plan", str(table), "--prices", str(PRICES), "--out", str(tmp_path)]) == 2
    assert table.read_bytes() == TOWN.read_bytes()


def test_the_starter_prices_state_the_defaults(tmp_path):
    assert main(["init", "--prices", str(tmp_path / "p.yaml")]) == 0
    starter, bare = read_prices(tmp_path / "p.yaml"), PriceList(heat_per_mwh=1)
    assert (starter.currency, starter.made_up, starter.model_fields_set) == (
        "EUR",
        True,
        set(PriceList.model_fields),
    )
    assert (starter.ranges.model_dump(), starter.measures.model_dump()) == (
        bare.ranges.model_dump(),
        bare.measures.model_dump(),
    )


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("opening_per_metre: 9", "line 2: opening_per_metre.*Did you mean opening_per_m"),
        ("foil_per_m2: 4,5", "line 2: foil_per_m2.*decimal comma"),
        ("discount_rate: 8", "line 2: discount_rate.*0 to 1"),
        ("ranges: {soil: [1.2, 2.5]}", "line 2: ranges.soil.*1 between them"),
        ("ranges: {foil_emissivity: [0.3, 0.6]}", "line 2: ranges.foil_emissivity.*does not hold"),
        ("replacement_per_m: {100: -5}", "line 2: replacement_per_m.*-5"),
        ("replacement_per_m: 300", "line 2: replacement_per_m.*by DN"),
        ("format: 2", "line 2: format"),
    ],
)
def test_a_faulty_price_file_is_refused_with_its_line(tmp_path, line, complaint):
    (tmp_path / "p.yaml").write_text(f"heat_per_mwh: 70\n{line}\n")
    with pytest.raises(InputError, match=f"p.yaml, {complaint}"):
        read_prices(tmp_path / "p.yaml")


def test_every_message_is_translated_with_its_fields():
    def fields(text):
        return {field for _, field, _, _ in string.Formatter().parse(text) if field}

    folder = files("heatmain.postprocess.plan")
    sources = [("*.py", "python"), ("templates/*.html", "jinja2.ext:babel_extract")]
    with (folder / "locale" / "uk.po").open("rb") as file:
        catalogue = {message.id: message.string for message in read_po(file) if message.id}
    assert catalogue.keys() == {found[2] for found in extract_from_dir(str(folder), sources)} | {
        *OBSTACLES.values()
    }
    for english, ukrainian in catalogue.items():
        source, forms = (english, [ukrainian]) if isinstance(english, str) else (english[0], ukrainian)
        assert all(form and fields(form) == fields(source) for form in forms), english


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("BROWSER TESTS SKIPPED: chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    flags = ["gpu", "quic", "background-networking", "component-update", "sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium, args=[f"--disable-{flag}" for flag in flags]
        )


def opened(browser, folder):
    """The page, and whatever it asked for, logged or threw."""
    page, events = browser.new_page(viewport={"width": 1000, "height": 700}), []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: events.append(what))
    page.on("request", lambda request: request.url.endswith("plan.html") or events.append(request.url))
    page.goto((folder / "plan.html").as_uri())
    return page, events


def test_in_a_browser_the_ukrainian_page_opens_with_the_decision_sorts_and_prints(browser, town):
    page, events = opened(browser, town)
    assert re.fullmatch(r"Вкласти 1\d\d\s\d{3}\sEUR у \d+ ділянок із 15\.", page.inner_text("h1"))
    figures = page.locator(".figures").bounding_box()
    assert figures["y"] + figures["height"] < 300
    assert page.locator("#map .route").count() == 15
    own_words = set(re.findall(r"[A-Za-z]{3,}", TOWN.read_text() + "EUR COP made town heatmain plan xlsx"))
    page.locator("code").evaluate_all("all => all.forEach(code => code.remove())")
    words = page.inner_text("body")
    assert set(re.findall(r"[A-Za-z]{3,}", words)) <= own_words
    page.locator("#section-table th button", has_text="Чиста приведена вартість").click()
    texts = page.locator("#section-table td:nth-child(11)").all_inner_texts()
    values = [float(re.sub(r"\s", "", text).replace("−", "-")) for text in texts]
    assert values == sorted(values) and values[0] < 0 < values[-1]
    cut_off = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.innerText.slice(0, 60))"
    assert page.locator(".table").evaluate_all(cut_off) == []
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.locator("html").evaluate_all(cut_off) == []
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins
    assert page.locator("html, .table").evaluate_all(cut_off) == []
    assert events == []


def test_in_a_browser_names_stay_text_and_drawings_are_to_scale(browser, odd):
    page, events = opened(browser, odd[0])
    assert set(page.locator("#section-table td.section").all_inner_texts()) == set(NAMES)
    assert page.locator("img").count() == 0
    figure = page.locator("#drawings figure", has_text=NAMES[0])
    duct, steel, bar = (
        figure.locator(part).evaluate("e => e.getBBox().width") for part in (".duct", ".supply", ".scale")
    )
    bar_mm = float(figure.locator("text").first.text_content().removesuffix(" mm").replace(",", ""))
    assert (bar_mm * duct / bar, bar_mm * steel / bar) == pytest.approx((1500, 219), rel=0.01)
    assert events == []
