import csv
import io
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatmain.design.core.errors import InputError
from heatmain.design.tables import Number, Text, Time, read_table, write_csv
from heatmain.design.tables.write import csv_text, guard_text, unguard_text

COLUMNS = [
    Text("section", names=("Ділянка",), required=False),
    Number("length_m", "m", names=("Довжина",), above=0),
    Number("axis_depth_m", "m", names=("Глибина",), required=False, default=1.6),
]
EXPECTED = [("Котельня", 1400, 1.2), ("Школа", 95.5, 1.6)]
PLAIN = "section,length_m,axis_depth_m\nКотельня,1400,1.2\nШкола,95.5,\n"
EXCEL = (
    "Відомість;;\r\n;;\r\nДілянка;Довжина, м;Глибина, м\r\n"
    "Котельня;1 400;1,2\r\n;;\r\nШкола;95,5;-\r\nРазом;1495,5;\r\n"
)
HEADER = ["section", "length_m", "axis_depth_m"]


def values(table):
    return [tuple(row.values.values()) for row in table.rows]


@pytest.fixture
def read(tmp_path):
    def read(content, columns=COLUMNS):
        path = tmp_path / "мережа 1.csv"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)  # the content decides, not the suffix
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, columns)

    return read


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
@pytest.mark.parametrize("text", [PLAIN, EXCEL])
def test_every_encoding(read, text, encoding):
    assert values(read(text.encode(encoding))) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace(",", "\t"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",\n"),
        "sep=,\n" + PLAIN,
        PLAIN + "section,length_m,axis_depth_m\n# checked\n",
        PLAIN + "Total length,1495.5,\nSigned by the chief engineer\n",
        'SECTION,Length (m),AXIS DEPTH [M]\nКотельня,1.4e3,"1,2"\nШкола,"95,5",\n',
        "Дiлянка;Довжина, км;Глибина, мм\nКотельня;1,4;1200\nШкола;0,0955;\n",
        "Ділянка;Довжина;Глибина\n;м;м\n1;2;3\nКотельня;1.400,0;1,2\nШкола;95,5;\n",
        "axis_depth_m,owner,length,section\n1.2,x,1.4 km,Котельня\n,y,95.5 m,Школа\n",
        "section,length_m,axis_depth_m\nКотельня,1400,1.2\nSubtotal,1400,\nШкола,95.5,\nSubtotal,95.5,\nTotal,1495.5,\n",
    ],
)
def test_every_layout(read, text):
    assert values(read(text)) == EXPECTED


def test_a_workbook_with_a_cover_sheet(read):
    book = workbook(
        ["Відомість"], [], HEADER, ["Котельня", 1400, "1,2"], ["Школа", 95.5], ["Разом", "=SUM(B4:B5)"]
    )
    book.create_sheet("Cover", 0).append(["section"])
    table = read(book)
    assert values(table) == EXPECTED
    assert [row.number for row in table.rows] == [4, 5]


def test_whatever_is_left_out_is_named(read):
    notes = " ".join(read("section,length_m,axis_depth_m,owner\nA,1,1,x\nB,2,1,y\nTotal,3,,\n,,,z\n").notes)
    assert "Row 5 (z) is left out" in notes
    assert "Row 4 (Total) is left out" in notes
    assert "Columns not used: owner" in notes


def test_rows_that_only_look_like_totals_are_kept(read):
    table = read("section,length_m\nA,10\nTotal Energies,7\nСумська,3\nC,20\n")
    assert len(table.rows) == 4
    assert "Row 5 is read as data" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "The file is empty"),
        ("a,b\n1,2\n", "No header row"),
        ("section,length_m\n", "row 1: No data"),
        ("section,axis_depth_m\nA,1\n", "row 1: There is no column length_m"),
        ("section,length_m,Довжина м\nA,1,1\n", "row 1: Both"),
        ("length_m,axis_dept_m\n1,1\n", "row 1: The name or unit of 'axis_dept_m'"),
        ("length_m;Глибина, фут\n1;1\n", "row 1: The name or unit of 'Глибина, фут'"),
        ("section,length\nA,5\n", "row 2, length: No unit"),
        ("section,length_m\n,km\nA,5\n", "row 2, length_m: 'km'"),
        ("section,length_m\nA,5 km\n", "row 2, length_m: 'km' is not the column's unit"),
        ("section;length_m\nA;1,250\n", "row 2, length_m: 1,250 may be a fraction or thousands"),
        ("section;length_m\nA;1,5\nB;1.250\n", "row 3, length_m: 1.250 may be"),
        (PLAIN + "C,95,5,1.2\n", "row 4: The header has 3 cells and this row has 4"),
        (PLAIN + "C,95,5,\n", "row 4: The header has 3 cells and this row has 4"),
        (PLAIN + "C,1.2\n", "row 4: The header has 3 cells and this row has 2"),
        (PLAIN + "C,,\n", "row 4, length_m: There is no value"),
        (PLAIN + "C,-5,\n", "row 4, length_m: -5 m must be above 0"),
        *[
            (PLAIN + f"C,{cell},\n", "row 4, length_m")
            for cell in ("NaN", "1e999", "1_0", "10²", "1-2", "1 2")
        ],
        (PLAIN + "Total,999,\n", "row 4: 'Total' reads as a total"),
        (PLAIN + ",1495.5,\n", "row 4: The row has no name and sums up"),
        (PLAIN + '"C,1,1\nD,1,1\n', "row 4: A quotation mark"),
        ("A,5,1\n" + PLAIN, "row 1: Data stand above the header"),
        ("section,length_m\nStraße,1\n".encode("cp1252"), "row 2: The text is not"),
        (PLAIN.encode("cp866"), "row 2: The text is not"),
        (PLAIN.encode("koi8-u"), "row 2: The text is not"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
        pytest.param(b"1" * (10 * 2**20 + 1), "10 MB at most", id="too large"),
    ],
)
def test_the_ambiguous_is_refused_by_file_row_and_cause(read, content, message):
    with pytest.raises(InputError, match=r"мережа 1\.csv") as refusal:
        read(content)
    assert message in str(refusal.value)


def test_a_workbooks_traps_are_refused(read):
    merged, twice = workbook(HEADER, ["A", 1, 2], ["B", 3]), workbook(HEADER, ["A", 1])
    merged.active.merge_cells("C2:C3")
    twice.copy_worksheet(twice.active)
    traps = {
        "row 2, axis_depth_m: The formula has no saved value": workbook(HEADER, ["A", 1, "=1+1"]),
        "row 2, axis_depth_m: The cell holds a date": workbook(HEADER, ["A", 1, datetime(2025, 2, 1)]),
        "row 3, axis_depth_m: The cell is merged": merged,
        "each hold such a table": twice,
    }
    for message, book in traps.items():
        with pytest.raises(InputError, match=message):
            read(book)


def test_times_and_temperatures(read):
    columns = [Time("time", unique=True), Number("outdoor_c", "°C", names=("Температура",), at_most=60)]
    table = read("time;Температура, °С\n31.01.2025 14:00;−4,5\n2025-02-01T02:00+02:00;0\n", columns)
    assert values(table) == [(datetime(2025, 1, 31, 14), -4.5), (datetime(2025, 2, 1), 0)]
    assert read("time,outdoor_k\n2025-01-01,273.15\n", columns).numbers("outdoor_c") == [0]
    refusals = {"01/02/2025,1": "day or the month", "2025-01-02,275": "kelvins", "01.01.2025,1": "in row 2"}
    for line, message in refusals.items():
        with pytest.raises(InputError, match=message):
            read(f"time,outdoor_c\n2025-01-01,1\n{line}\n", columns)


def test_what_we_write_is_safe_in_a_spreadsheet_and_reads_back(tmp_path):
    names = ["=1+1", "@x", "-2+3", "<b>", "../x", 'Дім "А", 1', "'=1"]
    write_csv(tmp_path / "t.csv", [{"section": name, "length_m": 1.234} for name in names])
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbfsection,length_m\n'=1+1,1.234\n'@x")
    assert [row["section"] for row in read_table(tmp_path / "t.csv", COLUMNS).rows] == names
    assert [path.name for path in tmp_path.iterdir()] == ["t.csv"]


@given(
    st.text("'=+-@ \t1a"), st.floats(allow_nan=False, allow_infinity=False, min_value=-1e300, max_value=1e300)
)
def test_any_text_and_number_survive_writing(text, number):
    _, (cell, digits) = csv.reader(io.StringIO(csv_text([{"text": text, "number": number}])))
    assert not guard_text(text).lstrip().startswith(("=", "@"))
    assert unguard_text(cell) == text
    assert float(digits) == pytest.approx(number, rel=1e-11)
