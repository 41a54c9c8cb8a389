"""Inventories and lists of buildings as utilities keep them. The right rows are written out by hand."""

# A sample of a file reads best unbroken.
# ruff: noqa: E501

import csv
import io
import re
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatmain.design.core.errors import InputError
from heatmain.design.network.columns import COLUMNS
from heatmain.design.network.reading import read_inventory
from heatmain.design.network.rows import read_sections
from heatmain.design.plant.buildings import read_buildings
from heatmain.design.tables.header import find_header
from heatmain.design.tables.sheets import Line, Sheet

HEAD = "Ділянка;Довжина, м;Ду\n"
THREE = "К1-К2;130;150\nК2-К3;45;80\nК2-К4;65;150\n"
LOADS = "Будівля;Опалення, МВт;ГВП, МВт\n"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table"

    def saved(content, merged=()):
        if isinstance(content, list):
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            for cells in merged:
                book.active.merge_cells(cells)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


def sections(path, *headings):
    table = read_sections(path, headings)
    table.refuse_faults()
    return [row.values for row in table.rows]


def lengths(path, *headings):
    return [row["length_m"] for row in sections(path, *headings)]


@pytest.mark.parametrize(
    ("heading", "cell", "right"),
    [
        ("Диаметр условный, мм", "200", {"dn": 200}),
        ("Dy", "200", {"dn": 200}),
        ("Nominal size (DN)", "DN 200", {"dn": 200}),
        ("Ду, мм", "2Ду200", {"dn": 200, "pipes": 2}),
        ("Ду, мм", "159х4,5", {"steel_od_mm": 159}),
        ("Ду, мм", "25х3,2", {"dn": 25}),
        ("Діаметр труби, мм", "159х4,5", {"steel_od_mm": 159}),
        ("Діаметр, мм", "2Ø159×4.5", {"steel_od_mm": 159, "pipes": 2}),
        ("Діаметр, мм", "2х159", {"steel_od_mm": 159, "pipes": 2}),
        ("Діаметр, мм", "2d=219 мм", {"steel_od_mm": 219, "pipes": 2}),
        ("Діаметр, мм", "1Дн108", {"steel_od_mm": 108, "pipes": 1}),
        ("Діаметр, мм", "219/315", {"steel_od_mm": 219, "insulation_od_mm": 315}),
        ("Діаметр, мм", "159х4,5/250", {"steel_od_mm": 159, "insulation_od_mm": 250}),
        ("Діаметр, мм", "159/133", {"steel_od_mm": 159, "return_dn": 125}),
        ("Діаметр, мм", "426/630", {"steel_od_mm": 426, "insulation_od_mm": 630}),
        ("Size", "DN100/200", {"dn": 100, "insulation_od_mm": 200}),
        ("Ду, мм", "32/32", {"dn": 32}),
        ("2Ду, мм", "200", {"dn": 200}),
        ("Діаметр, мм", "150", {"dn": 150}),
        ("Diameter", "207", {"dn": 200}),
        ("Дн х S, мм", "219х6", {"steel_od_mm": 219}),
        ("Наружный диаметр трубопроводов на участке Dн, м", "0,219", {"steel_od_mm": 219}),
        ("Внутренний диаметр подающего трубопровода, м", "0,207", {"dn": 200}),
        ("Внутрішній діаметр, мм", "82", {"dn": 80}),
        ("Inner diameter (mm)", "107.1", {"dn": 100}),
        ("Pipe OD (mm)", "114.3", {"steel_od_mm": 114.3, "insulation_thickness_mm": 36}),
    ],
)
def test_a_size_in_the_trades_notation(saved, heading, cell, right):
    assert sections(saved(f"length_m;{heading}\n10;{cell}\n")) == [{"length_m": 10} | right]


@pytest.mark.parametrize(
    ("heading", "cell", "right"),
    [
        ("Товщина ізоляції, мм", "25", {"insulation_thickness_mm": 25}),
        ("Толщина теплоизоляционного слоя, м", "0,05", {"insulation_thickness_mm": 50}),
        ("Insulation thickness (mm)", "40", {"insulation_thickness_mm": 40}),
        ("δ із, мм", "40", {"insulation_thickness_mm": 40}),
        ("Зовнішній діаметр ізоляції, мм", "250", {"insulation_od_mm": 250}),
        ("Теплоизоляционный материал", "минвата", {"insulation": "mineral_wool"}),
        ("Ізоляція", "Мати мінераловатні марки 125", {"insulation": "mineral_wool_125"}),
        (
            "Ізоляція",
            "мінвата 60 мм, руберойд",
            {"insulation": "mineral_wool", "insulation_thickness_mm": 60},
        ),
        ("Ізоляція", "скловата δ=40", {"insulation": "glass_fibre", "insulation_thickness_mm": 40}),
        ("Ізоляція", "ППУ-ПЕ", {"insulation": "polyurethane"}),
        ("Ізоляція", "мінвата, мокра", {"insulation": "мінвата, мокра"}),  # left for the inventory to refuse
        ("Ізоляція", "мінвата 40-60 мм", {"insulation": "мінвата 40-60 мм"}),
        ("δіз, м", "0,04", {"insulation_thickness_mm": 40}),
        ("Глибина закладання H, м", "1,2", {"axis_depth_m": 1.2}),
        ("Кол-во ниток", "1", {"pipes": 1}),
        ("Коэффициент теплопроводности изоляции, Вт/(м·°С)", "0,05", {"insulation_conductivity_w_mk": 0.05}),
        ("Средняя глубина заложения до оси трубопроводов на участке Н, м", "1,2", {"axis_depth_m": 1.2}),
        ("Тип прокладання", "безканальна", {"laying": "buried"}),
        ("Спосіб прокладки", "підземна в непрохідних каналах", {"laying": "channel"}),
        ("Вид прокладки тепловой сети", "Подземная бесканальная", {"laying": "buried"}),
        ("Тип прокладки", "надз.", {"laying": "air"}),
        ("Installation type", "above ground", {"laying": "air"}),
        ("Прокладка", "по техподполью", {"laying": "indoor"}),
        ("Год ввода в эксплуатацию (перекладки)", "1974/2005", {"year": 2005}),
        ("Рік прокладання", "1985 р.", {"year": 1985}),
        ("Кількість труб", "однотрубна", {"pipes": 1}),
        ("Діаметр ГВП, мм", "108/76", {"hot_water_dn": 100, "circulation_dn": 65}),
        ("Ду ГВП", "2х80", {"hot_water_dn": 80, "circulation_dn": 80}),
        ("Стан ізоляції", "волога", {"condition": "волога"}),
        ("being_opened", "так", {"being_opened": True}),
        ("Товщина стінки, мм", "4,5", {}),
        ("Матеріал труби", "сталь", {}),
        ("Балансова вартість ізоляції", "1200", {}),
        ("Адреса", "вул. Підвальна", {}),
        ("Призначення", "магістральна", {}),
    ],
)
def test_a_heading_by_the_meaning_of_its_words(saved, heading, cell, right):
    assert sections(saved(f"length_m;dn;{heading}\n10;150;{cell}\n")) == [{"length_m": 10, "dn": 150} | right]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Ізоляція, мм", "25"),
        ("Товщина, мм", "25"),
        ("Dämmdicke", "25"),
        ("Оболонка, мм", "250"),
        ("Виконання", "БК"),
        ("Примітка", "ізоляція відсутня"),
        ("Notes", "without insulation"),
        ("Канал, мм", "900х450"),
        ("Глибина до верху каналу, м", "0,8"),
        ("Depth of cover (ft)", "3"),
        ("k, W/mK", "0.09"),
        ("Тип ґрунту", "глина"),
        ("Марка каналу", "КЛ 90-45"),
        ("Температурний графік", "95/70"),
        ("Виконання", "надземна"),
        ("Примітка", "зворотний"),
        ("Довжина надземної частини, м", "4"),
        ("Довжина підземна, м", "4"),
        ("Dpeth (m)", "1.2"),
        ("U-value", "0.3"),
        ("Матеріал", "мінвата"),
        ("Стан", "затоплена"),
    ],
)
def test_a_column_that_could_hide_a_default_stops_the_reading_until_it_is_mapped(saved, heading, cell):
    path = saved(f"length_m;dn;{heading}\n10;150;{cell}\n")
    with pytest.raises(InputError, match="--column") as refusal:
        sections(path)
    assert heading in str(refusal.value)
    assert sections(path, f"{heading}=ignore") == [{"length_m": 10, "dn": 150}]


def test_any_heading_unit_or_word_can_be_mapped(saved):
    path = saved("Odcinek;Dł.;Śr.;Ułożenie;Dł.\nA;0,25;150;napowietrzna;1\n")
    mapping = ("Odcinek=section", "#2=length_m,km", "dn=Śr.", "Ułożenie=laying", "napowietrzna=air")
    assert sections(path, *mapping) == [{"section": "A", "length_m": 250, "dn": 150, "laying": "air"}]


@pytest.mark.parametrize(
    ("mapping", "complaint"),
    [
        ("Lenght=length_m", "There is no heading 'Lenght'. The headings are 'Odl', 'dn'"),
        ("Odl=length_m,yd", "'yd' is not a known unit"),
        ("Odl=lenght", "'lenght' is not a column"),
        ("Len", "maps nothing"),
    ],
)
def test_a_slip_in_a_mapping_is_refused(saved, mapping, complaint):
    with pytest.raises(InputError, match=complaint):
        sections(saved("Odl;dn\n5;100\n"), mapping)


TALL_HEADER = [
    ["Відомість теплових мереж", None, None, None, None, None, None],
    ["Ділянка", "Характеристика трубопроводу", None, None, None, None, "Тип прокладання"],
    [None, "Довжина, м", "Діаметр, мм", None, "Ізоляція", None, None],
    [None, None, "труби", "оболонки", "матеріал", "теплопровідність, Вт/(м К)", None],
    [1, 2, 3, 4, 5, 6, 7],
    ["К1-К2", 75, 159, 250, "ППУ", 0.09, "надземна"],
]


def test_a_header_of_three_rows_as_a_workbook_and_saved_as_text(saved):
    right = {"section": "К1-К2", "length_m": 75, "steel_od_mm": 159, "insulation_od_mm": 250}
    right |= {"insulation": "polyurethane", "insulation_conductivity_w_mk": 0.09, "laying": "air"}
    merged = ["A1:G1", "A2:A4", "B2:F2", "G2:G4", "B3:B4", "C3:D3", "E3:F3"]
    text = "\n".join(";".join("" if cell is None else str(cell) for cell in row) for row in TALL_HEADER)
    assert sections(saved(TALL_HEADER, merged)) == sections(saved(text)) == [right]


@pytest.mark.parametrize(
    "text",
    [
        "Ділянка;Розміри;;Глибина, м\n;Довжина, м;Ду;\nК1-К2;75;150;1,2\n",
        "Ділянка;Довжина;Діаметр;Глибина\n;м;умовний, мм;м\nК1-К2;75;150;1,2\n",
        "Ділянка;Довжина, м;Ду;Глибина, м\n-;-;-;-\nК1-К2;75;150;1,2\n",
        "Ділянка;Довжина;Ду;Глибина\n-;м;мм;м\nК1-К2;75;150;1,2\n",
        "| section | length_m | dn | axis_depth_m |\n|---|---:|:--|---|\n| К1-К2 | 75 | 150 | 1.2 |\n",
        "Ділянка;Довжина, м;;Ду;;Глибина, м\n;подавальний;зворотний;подав.;звор.;\nК1-К2;75;75;150;150;1,2\n",
        "Ділянка;Довжина в однотрубному обчисленні, м;Ду;Глибина, м\nК1-К2;150;150;1,2\n",
        "Ділянка;Протяжність, км;;Ду;Глибина, м\n;у 2-х трубному;у 1 трубному;;\nК1-К2;0,075;0,15;150;1,2\n",
        "№ з/п;Назва ділянки;L, м;DN;Глибина закладання, м\n1;К1-К2;75;150;1,2\n",
    ],
)
def test_every_header(saved, text):
    assert sections(saved(text)) == [{"section": "К1-К2", "length_m": 75, "dn": 150, "axis_depth_m": 1.2}]


@pytest.mark.parametrize(
    "rows",
    [
        THREE + "Всього;240;\nу т.ч. Ду150;195;150\nу т.ч. Ду80;45;80\n",
        THREE + "Итого;240;\nв том числе:;;\nДу150;195;150\nДу80;45;80\n",
        THREE + "Всього, у тому числі:;240;\nсталеві;195;150\nінші;45;80\n",
        THREE + "Total;240;\nDN150;195;150\nDN80;45;80\n",
        THREE + "Total;240;\nof which DN150;195;150\n",
        THREE + "Разом;240;\nз них:;;\n;195;150\n;45;80\nз них аварійні;45;80\nГоловний інженер;;\n",
        THREE + "Разом Ду150;195;150\nРазом Ду80;45;80\nВсього;240;\n",
        THREE + "Всього;240;\nЗа діаметрами:;;\nДу150;195;150\nДу80;45;80\n",
        THREE + "Всього;240;\nканальна;195;150\nнадземна;45;80\n",
        THREE + "Всього;240;\n- Ду150;195;150\n",
        THREE + "Сумарно;240;380\nЗагальна довжина;240;\n",
        THREE + "Примітка: за паспортами;;\n",
        THREE + ";240;\n",
        "К1-К2;130;150\nК2-К3;45;80\nПо ЦТП-1;175;150\nК2-К4;65;150\nПо ЦТП-2;65;150\nПо підприємству;240;150\n",
        "North;175;\nК1-К2;130;150\nК2-К3;45;80\nSouth;65;\nК2-К4;65;150\n",
        "Whole network;240;137\n" + THREE,
        THREE + "Усього;240;\nДовідково: безгосподарні;45;80\n",
        THREE + "Total;240;\nAverage;80;150\nMax;130;150\nMin;45;80\n",
        THREE + "По котельні 1;240;\n",
        THREE + "Boiler house 1 total;241;\n",
        "Всього;240;\nу т.ч.:;;\n" + THREE,
        "Всього;240;\nу т.ч. Ду150;195;150\nу т.ч. Ду80;45;80\n" + THREE,
        "Котельня 1;240;\n" + THREE,
        "Район 1;240;\nКотельня 1;175;\nК1-К2;130;150\nК2-К3;45;80\nКотельня 2;65;\nК2-К4;65;150\n",
        "Північ\nКотельня 1;;\nК1-К2;130;150\nК2-К3;45;80\nРазом;175;\nКотельня 2\nК2-К4;65;150\nВсього;240;\n",
        "К1-К2;130;150\nу т.ч. під дорогою;20;150\nК2-К3;45;80\nК2-К4;65;150\n",
    ],
)
def test_totals_breakdowns_and_groups_are_left_out_with_a_note(saved, rows):
    path = saved(HEAD + rows)
    assert lengths(path) == [130, 45, 65]
    assert "is left out" in read_sections(path).notes[0]


def test_rows_that_only_look_like_totals_or_their_parts_are_kept(saved):
    rows = "К1;130;150;всього 2 опори\nРазом;130;;\nД12;45;80;\nК3;85;80;\nСумська;65;150;\n"
    assert lengths(saved("Ділянка;Довжина, м;Ду;Примітка\n" + rows)) == [130, 45, 85, 65]


def test_a_groups_heading_gives_the_laying(saved):
    rows = (
        "Котельня 1\nНадземна прокладка\nК1-К2;130;150\nБезканальна\nК2-К3;45;80\nКотельня 2\nК2-К4;65;150\n"
    )
    assert [row.get("laying") for row in sections(saved(HEAD + rows))] == ["air", "buried", None]


@pytest.mark.parametrize(
    "text",
    [
        "Ділянка;Трубопровід;Довжина, м;Ду\nA;подавальний;85;125\nA;зворотний;85;125\nB;под.;40;80\nB;звор.;40;80\n",
        "section;pipe;length_m;dn\nA;S;85;125\nB;S;40;80\nB;R;40;80\nA;R;85;125\n",
        "Участок;Назначение;Длина, м;Ду\nA;Т1;84;125\n;Т2;86;125\nB;Т1;40;80\n;Т2;40;80\n",
        HEAD + "A (подача);85;125\nA (обратка);85;125\nB, supply;40;80\nB, return;40;80\n",
        "Ділянка;Труба;Довжина, м;Ду\nA;подача;85;125\n;зворотна;;\nB;подача;40;80\n;зворотна;;\nРазом;;125;\n",
        HEAD + "A_supply;85;125\nA_return;85;125\nB_supply;40;80\nB_return;40;80\n",
        HEAD + "A Т1;84;125\nA Т2;86;125\nB Т1;40;80\nB Т2;40;80\n",
        HEAD + "A (S);85;125\nB-F;40;80\nA (R);85;125\nB-R;40;80\n",
        "section;S/R;length_m;dn\nA;S;85;125\nA2;R;85;125\nB;S;40;80\nB2;R;40;80\n",
        "section;from;to;pipe;length_m;dn\nA;1;2;S;85;125\nB;2;3;S;40;80\nC;3;2;R;40;80\nD;2;1;R;85;125\n",
        HEAD + "Подавальний трубопровід\nA;85;125\nB;40;80\nЗворотний трубопровід\nA;85;125\nB;40;80\n",
    ],
)
def test_a_row_for_each_pipe(saved, text):
    pairs = [("A", 85, 125, 2), ("B", 40, 80, 2)]
    assert [tuple(row.values()) for row in sections(saved(text))] == pairs


@pytest.mark.parametrize(
    "text",
    [
        "Ділянка;Довжина, м;;;Ду\n;канальна;безканальна;надземна;\nA;10;-;;100\nB;5;;20;100\nРазом;15;;20;\n",
        "Ділянка;Довжина, м;;;Ду\n;всього;у т.ч. в каналах;у т.ч. надземна;\nA;10;10;;100\nB;25;5;20;100\n",
    ],
)
def test_a_column_of_length_for_each_laying(saved, text):
    found = [(row["section"], row["length_m"], row["laying"]) for row in sections(saved(text))]
    assert found == [("A", 10, "channel"), ("B (channel)", 5, "channel"), ("B (air)", 20, "air")]


def test_four_pipes_under_merged_cells(saved):
    rows = [["Ділянка", "Довжина, м", "Прокладка", "Трубопровід", "Дн, мм"], ["A", 85, "канальна", "Т1", 159]]
    rows += [[None, None, None, role, size] for role, size in (("Т2", 159), ("Т3", 108), ("Т4", 57))]
    (row,) = sections(saved(rows, ["A2:A5", "B2:B5", "C2:C5"]))
    assert (row["length_m"], row["pipes"], row["hot_water_dn"], row["circulation_dn"]) == (85, 2, 100, 50)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (HEAD + "К1-К2;130;150\nК2-К3;;\nК2-К4;65;150\n", "row 3, Довжина, м: There is no value"),
        (HEAD + "К1-К2;130;150\nШкола;45;\nК2-К4;65;150\n", "row 3.*has no size"),
        (HEAD + "Котельня - К1;130;\nК1-К2;130;150\nК2-К3;45;80\n", "row 2.*has no size"),
        (HEAD + "К1-К2;130;150\nШкола;130;\nК2-К4;65;150\n", "row 3.*has no size"),
        (HEAD + "A;85;125\nA;85;125\nB;40;80\nB;40;80\n", "listed twice"),
        (
            "section;pipe;length_m;dn\nA;tur;85;125\nA;retur;86;125\nB;tur;40;80\nB;retur;40;80\nC;tur;9;80\n",
            "WORD=return",
        ),
        ("section;pipe;length_m;dn\nA;supply;85;125\nA;back;85;125\n", "may be the return of row 2"),
        (HEAD + "1-2;85;125\n2-3;40;80\n2-1;85;125\n3-2;40;80\n", "listed twice"),
        ("Протяжність наведено в однотрубному вимірі\n" + HEAD + THREE, "may count each pipe"),
        (HEAD + THREE + "Всього;240;\nу т.ч.:;;\nаварійні;50;150\n", "row 7: A breakdown begins"),
        ("length_m;dn;pipe\n5;100;return\n", "has no supply"),
        ("length_m;dn;laying\n5;100;підземна\n", "may be in a channel or buried"),
        ("length_m;dn;laying\n5;100;канальна / надземна\n", "names both"),
        ("length_m;dn;laying\n5;100;тунель\n", "not a known laying"),
        ("length_m;dn;laying\n5;100;не в каналі\n", "not a known laying"),
        ("length_m;dn\n5;4Ду100\n", "third and fourth"),
        ("length_m;Діаметр\n5;0,159\n", "in metres"),
        (
            "Odcinek;Długość;Średnica\nA;5;100\n",
            "No header row was found. Row 1 has 'Odcinek', 'Długość', 'Śr",
        ),
        ('{"sections": [{"length_m": 5, "dn": 100}]}', "This is JSON, not a table"),
        ('[\n  {\n    "length_m": 5\n  }\n]', "This is JSON, not a table"),
    ],
)
def test_the_ambiguous_is_refused_with_its_true_cause(saved, text, complaint):
    with pytest.raises(InputError, match=complaint):
        sections(saved(text))


def test_a_title_about_single_pipes_is_settled_by_a_mapping(saved):
    path = saved("Протяжність наведено в однотрубному вимірі\n" + HEAD + THREE)
    assert lengths(path, "Довжина, м=single_pipe_length_m") == [65, 22.5, 32.5]
    assert lengths(path, "Довжина, м=length_m") == [130, 45, 65]


@pytest.mark.parametrize(
    "text",
    [
        "section;pipe;length_m;dn;insulation_thickness_mm;condition_factor\nК1-К2;S;10;200;60;2\nК2-К1;R;10;150;30;1\n",
        "Длина, м;Дн, мм;;Толщина изоляции, мм;;Коэффициент состояния;\n;под.;обр.;под.;обр.;под.;обр.\n10;219;159;60;30;2;1\n",
    ],
)
def test_a_return_keeps_its_own_size_and_insulation(saved, text):
    (case,) = read_inventory(saved(text)).cases
    found = [(pipe.steel_od_mm, pipe.insulation_od_mm, pipe.conductivity.at(50)) for pipe in case.all_pipes]
    assert found == [(219, 339, 2 * 0.035), (159, 219, 0.035)]


def test_a_return_of_another_size_takes_the_supplys_condition(saved):
    (case,) = read_inventory(saved("length_m;dn;return_dn;condition_factor\n10;200;150;2\n")).cases
    found = [(pipe.insulation_od_mm, pipe.conductivity.at(50)) for pipe in case.all_pipes]
    assert found == [(315, 2 * 0.035), (250, 2 * 0.035)]


def test_a_return_whose_cells_are_merged_with_the_supplys(saved):
    rows = [["section", "pipe", "length_m", "dn"], ["A", "подача", 85, 125], [None, "зворотна"]]
    rows += [["B", "подача", 40, 80], [None, "зворотна", None, 65]]
    found = sections(saved(rows, ["A2:A3", "C2:C3", "D2:D3", "A4:A5", "C4:C5"]))
    assert [(row["length_m"], row["pipes"], row.get("return_dn")) for row in found] == [
        (85, 2, None),
        (40, 2, 65),
    ]


def test_four_pipes_told_by_their_names(saved):
    (row,) = sections(saved(HEAD + "A Т1;85;125\nA Т2;85;125\nA Т3;85;80\nA Т4;85;50\n"))
    assert (row["dn"], row["pipes"], row["hot_water_dn"], row["circulation_dn"]) == (125, 2, 80, 50)


def test_two_spurs_to_points_named_as_pipes_stay_apart(saved):
    assert lengths(saved(HEAD + THREE + "К4-Т1;20;50\nК4-Т2;20;50\n")) == [130, 45, 65, 20, 20]


def test_lengths_that_all_come_in_twos_get_a_warning(saved):
    rows = "".join(f"P{n};{10 + n // 2};100\n" for n in range(6))
    assert "the loss is doubled" in read_sections(saved(HEAD + rows)).notes[0]


def test_ditto_marks_repeat_a_cell_and_an_empty_laying_gets_a_warning(saved):
    table = read_sections(saved('length_m;dn;laying\n5;100;надземна\n6;-//-;-"-\n7;80;те саме\n8;80;\n'))
    found = [(row["dn"], row.values.get("laying")) for row in table.rows]
    assert found == [(100, "air"), (100, "air"), (80, "air"), (80, None)]
    assert re.search("Warning: an empty laying .* row 5", table.notes[0])


@pytest.mark.parametrize(
    ("top", "right"),
    [
        ("Надземні теплові мережі\n" + HEAD, "air"),
        ("Підземні безканальні мережі\n" + HEAD, "buried"),
        ("Підземні та надземні мережі\n" + HEAD, None),
        ("Додаток 1. Трубопроводи\n" + HEAD, None),
        ("Відкрите акціонерне товариство\n" + HEAD, None),
        (HEAD + "Котельня, Повітрофлотський проспект\n", None),
        (HEAD + "Котельня по вул. Підвальній\n", None),
    ],
)
def test_a_title_gives_the_laying_and_an_address_does_not(saved, top, right):
    assert {row.get("laying") for row in sections(saved(top + THREE))} == {right}


def test_groups_told_by_their_numbering(saved):
    rows = (
        "1;North;175;150\n1.1;A;130;150\n1.2;B;45;80\n2;South;65;150\n2.1;C;65;150\n3;D;20;50\n3.1;E;9;50\n"
    )
    assert lengths(saved("№;" + HEAD + rows)) == [130, 45, 65, 20, 9]


def test_a_groups_heading_gives_the_insulation(saved):
    rows = "Ізоляція - мінеральна вата\nК1-К2;130;150\nТруби в ППУ\nК2-К3;45;80\nКотельня 2\nК2-К4;65;150\n"
    found = [row.get("insulation") for row in sections(saved(HEAD + rows))]
    assert found == ["mineral_wool", "polyurethane", None]


def test_unmarked_subtotals_of_buildings_that_chance_cannot_explain(saved):
    rows = "Школа;0,349;0,116\nЛікарня;0,582;0,233\nBlock A;0,931;0,349\nСклад;0,116;0\nBlock B;0,116;0\nEstate;1,047;0,349\n"
    assert [one.name for one in read_buildings(saved(LOADS + rows)).buildings] == [
        "Школа",
        "Лікарня",
        "Склад",
    ]
    twins = "Школа;0,349;0,116\nЛіцей;0,349;0,116\nГімназія;0,698;0,232\n"
    assert len(read_buildings(saved(LOADS + twins)).buildings) == 3


def test_one_message_lists_the_bad_rows_up_to_a_screenful(saved):
    with pytest.raises(InputError, match=r"(?s)row 2, .*row 4.*no size.*row 5, Ду"):
        sections(saved(HEAD + "A;-1;100\nB;5;100\nC;7;\nD;5;big\n"))
    with pytest.raises(InputError, match="And 80 more faults") as refusal:
        sections(saved(HEAD + "".join(f"A{n};-{n};100\n" for n in range(1, 101))))
    assert len(str(refusal.value).splitlines()) == 21


@pytest.mark.parametrize("name", [datetime(2025, 2, 1), "01.лют", "2-Jan", "01.02.2025"])
def test_a_name_that_became_a_date_gets_a_note(saved, name):
    table = read_sections(saved([["section", "length_m", "dn"], ["1-2a", 5, 100], [name, 7, 100]]))
    assert (len(table.rows), table.faults) == (2, [])
    assert "The name is a date in row 3" in table.notes[0]


def test_an_old_workbook_with_merged_headings():
    path = Path(__file__).parent / "stored" / "inventory.xls"
    right = {"section": "К1-К2", "length_m": 75, "steel_od_mm": 159, "insulation_od_mm": 250, "year": 1985}
    assert sections(path) == [right]


@pytest.mark.parametrize(
    "text",
    [
        LOADS
        + "А;0,3;0,2\nРазом по ЦТП-1;0,3;0,2\nБ;0,1;-\nВ;0,4;0,1\nРазом по ЦТП-2;0,5;0,1\nВсього;0,8;0,3\n",
        LOADS + "Житлові;0,4;0,2\nА;0,3;0,2\nБ;0,1;0\nБюджетні;0,4;0,1\nВ;0,4;0,1\nРазом;0,81;0,31\n",
        LOADS + "ЦТП-1;0,4;0,2\nА;0,3;0,2\nБ;0,1;немає\nЦТП-2\nВ;0,4;0,1\nПустка;-;-\n",
        LOADS + "А;0,3;0,2\nБ;0,1;\nКотельня 1;0,4;0,2\nВ;0,4;0,1\nВсього по місту;0,9;0,3\n",
        LOADS + "А;0,3;0,2\nБ;0,1;0\nВ;0,4;0,1\nВсього;0,8;0,3\nу т.ч. житлові;0,7;0,3\nінші;0,1;-\n",
        "№;Адрес;Тепловая нагрузка, кВт;;\n;;отопление;ГВС макс.;всего\n1;А;300;200;500\n2;Б;100;-;100\n3;В;400;100;500\n",
    ],
)
def test_buildings(saved, text):
    found = [(one.name, one.heating_mw, one.hot_water_mw) for one in read_buildings(saved(text)).buildings]
    assert found == [("А", 0.3, 0.2), ("Б", 0.1, 0), ("В", 0.4, 0.1)]


@pytest.mark.parametrize("heading", ["Отопление, Гкал/год", "Опалення, Гкал/рік", "Опалення середнє, МВт"])
def test_a_years_heat_or_a_mean_load_is_not_taken_for_the_peak(saved, heading):
    with pytest.raises(InputError, match="looks like heating_mw"):
        read_buildings(saved(f"name;{heading};hot_water_mw\nА;60;0,1\n"))


@st.composite
def resaved(draw, headings, rows):
    """The rows in another order and form, in groups of two depths with their headings and totals."""
    rows, lines, summed = draw(st.permutations(rows)), [], range(1, 2 if "Ду" in headings else 3)

    def total(label, part):
        return [label, *(round(sum(row[i] for row in part), 6) if i in summed else "" for i in (1, 2))]

    start = outer_start = 0
    for end in sorted(draw(st.sets(st.integers(1, len(rows)))) | {len(rows)}):
        lines += [[f"Котельня {end}", "", ""]] * draw(st.booleans()) + rows[start:end]
        label = draw(st.sampled_from(["Разом", f"Итого по ЦТП-{end}", "Subtotal", f"Group {end} total"]))
        lines.append(total(label, rows[start:end]))
        if draw(st.booleans()):
            lines.append(total("Всього по району", rows[outer_start:end]))
            outer_start = end
        start = end
    lines += [total("Total", rows)] * draw(st.booleans())
    order = draw(st.permutations(range(3)))
    lines = [[line[i] for i in order] for line in (headings, *lines)]
    separator = draw(st.sampled_from([",", ";", "\t", "xlsx"]))
    if separator == "xlsx":
        return lines
    mark, text = "," if separator == ";" else ".", io.StringIO()
    cells = (
        [str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in line] for line in lines
    )
    csv.writer(text, delimiter=separator).writerows(cells)
    return text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251"])))


FIGURES = st.sampled_from([0.1, 0.2, 0.3, 0.5, 10.0, 20.0, 30.0, 12.5])


@settings(max_examples=40)
@given(st.lists(st.tuples(FIGURES, st.sampled_from([50, 100, 200])), min_size=1, max_size=8), st.data())
def test_resaving_reordering_and_subtotals_leave_an_inventory_unchanged(saved, pipes, data):
    rows = [[f"К{n}-К{n + 1}", *pipe] for n, pipe in enumerate(pipes)]
    found = sections(saved(data.draw(resaved(["Ділянка", "Довжина, м", "Ду"], rows))))
    assert sorted([row["section"], row["length_m"], row["dn"]] for row in found) == rows


@settings(max_examples=40)
@given(st.lists(st.tuples(FIGURES, FIGURES), min_size=1, max_size=8), st.data())
def test_resaving_reordering_and_subtotals_leave_the_buildings_unchanged(saved, loads, data):
    rows = [[f"Буд. {n}", *load] for n, load in enumerate(loads)]
    found = read_buildings(
        saved(data.draw(resaved(["Будівля", "Опалення, МВт", "ГВП, МВт"], rows)))
    ).buildings
    assert sorted([one.name, one.heating_mw, one.hot_water_mw] for one in found) == rows


def test_every_heading_that_the_docs_name_is_known():
    page = (Path(__file__).parents[2] / "docs" / "network.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| (`.*?) \| ([А-ЯІ].*?) \|", page[page.index("## The inventory") :].split("\n## ")[0], re.M
    )
    assert len(rows) > 10
    for keys, headings in rows:
        for key, heading in zip(re.findall(r"`(\w+)`", keys), headings.split("; "), strict=True):
            header = find_header([Sheet([Line(1, [heading])], name="one")], COLUMNS)
            assert [field.column.key for field in header.fields] == [key]


@pytest.mark.parametrize(
    ("heading", "working", "idle"),
    [
        ("Status", "active", "Abandoned"),
        ("Status", "in service", "not in service"),
        ("Status", "working", "not working"),
        ("Remarks", "", "out of service since 2019"),
        ("Стан ділянки", "діюча", "демонтовано"),
        ("Стан", "в експлуатації", "виведено з експлуатації"),
        ("Состояние", "действующий", "не действует"),
    ],
)
def test_a_section_out_of_service_is_never_counted_unasked(saved, heading, working, idle):
    path = saved(f"Ділянка;Довжина, м;Ду;{heading}\nA;130;150;{working}\nB;45;80;{idle}\nC;65;150;\n")
    with pytest.raises(InputError, match=f'{idle}.*--column "{heading}=in_service"'):
        sections(path)
    assert lengths(path, f"{heading}=ignore") == [130, 45, 65]
    found = read_inventory(path, headings=[f"{heading}=in_service"])
    assert found.names == ["A", "C"]
    assert "not in service: row 3" in found.notes[0]


@pytest.mark.parametrize("heading", ["Qty", "Кількість, шт.", "Кол-во"])
def test_a_quantity_that_may_count_pipes_is_asked_about(saved, heading):
    for other in (4, 1):
        path = saved(f"Ділянка;Довжина, м;Ду;{heading}\nA;130;150;2\nB;45;80;{other}\n")
        with pytest.raises(InputError, match=f'--column "{heading}=pipes"'):
            sections(path)
    assert [row["pipes"] for row in sections(path, f"{heading}=pipes")] == [2, 1]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Qty", (1, 1)),
        ("Qty", (2, 2)),
        ("No.", (1, 3)),
        ("Кількість засувок", (4, 1)),
        ("Status", ("active", "ok")),
    ],
)
def test_a_harmless_status_or_quantity_stops_nothing(saved, heading, cells):
    path = saved("Ділянка;Довжина, м;Ду;{}\nA;130;150;{}\nB;45;80;{}\n".format(heading, *cells))
    assert lengths(path) == [130, 45]


@pytest.mark.parametrize("heading", ["Довжина труб, м", "Pipe length (m)"])
def test_a_length_of_pipes_is_the_routes_with_a_warning(saved, heading):
    path = saved(f"Ділянка;{heading};Ду\nA;130;150\n")
    assert lengths(path) == [130]
    assert "taken as the route's length" in read_inventory(path).notes[0]
    assert read_inventory(path, headings=[f"{heading}=length_m"]).notes == []
    assert lengths(path, f"{heading}=single_pipe_length_m") == [65]
