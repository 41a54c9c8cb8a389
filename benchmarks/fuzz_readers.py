"""Feed damaged tables and studies to their readers: each must give an answer or an InputError.

python benchmarks/fuzz_readers.py [CPU_SECONDS [SEED]]
"""

import gzip
import io
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import openpyxl

from heatmain.design import read_inventory, read_weather
from heatmain.design.core.errors import InputError
from heatmain.design.plant.buildings import read_buildings
from heatmain.workflow.study import load_study

STUDIES = Path(__file__).parents[1] / "studies"
SLOW_S = 2.0
INVENTORIES = [
    (STUDIES / "network.csv").read_text(),
    "Ділянка;Довжина, м;Діаметр, мм;;Прокладка\n;;труби;ізоляції;\n1;2;3;4;5\nКотельня 1;;;;\n"
    "К1-К2;130;159х4,5;250;канальна\nК2-К3;45;2Ду80;;надземна\nВсього;175;;;\nу т.ч.:;;;;\nДу150;175;159;;\n",
    "Участок;Трубопровод;Длина в однотрубном исчислении, м;Внутренний диаметр, м;Год\n"
    "A;Т1;85;0,207;1980\nA;Т2;85;0,207;1980\nA;ГВС;85;0,1;\n",
    "section;length_m;dn;insulation;insulation_thickness_mm;hot_water_dn;pipes;being_opened;return_diameter_mm\n"
    "A;95;150;mineral wool;50;100/70;4;yes;150\nB;35;70;none;0;;;no;-\n",
]
WEATHER = [
    (STUDIES / "weather.csv").read_text(),
    "Year,Month,Day,Hour,Minute,T\n"
    + "".join(f"2024,2,{28 + n // 4},{n % 4 * 6},0,-{n}\n" for n in range(8)),
    "Дата;Час;tmin;tmax\n" + "".join(f"{day}.01.2024;12:00;-{day};3\n" for day in (1, 2, 3, 6, 20)),
    "month,outdoor_c\nOctober 2022,8\nNov-22,3\n2023-01,-4\nX 2023,7\n",
    "date,days,outdoor_c\n2022-10-20,171,0.2\n2023-10-20,160,1\n",
    "hour,T\n" + "".join(f"{3 * n},-{n}\n" for n in range(9)),
    "LOCATION,x\nDESIGN CONDITIONS,0\n"
    + "C,\n" * 6
    + "".join(f"2001,1,1,{h},60,?,-{h}\n" for h in range(1, 6)),
    "latitude,longitude\n1,2\n\ntime,temperature_2m (°C)\n1700000000,1\n1700003600,2\n1700007200,NaN\n",
    "PARAMETER,YEAR,JAN,FEB,MAR,APR\nT2M,2021,-4,-3,1,9\nT2M,2022,-5,-999,2,8\n",
    "STN--- WBAN   YEARMODA    TEMP\n1 9  20230101    30.1\n1 9  20230102    9999.9\n1 9  20230103  20\n",
]
BUILDINGS = [
    (STUDIES / "buildings.csv").read_text(),
    "Будівля;Навантаження, Гкал/год;\n;опалення;ГВП\nЦТП-1;0,5;0,2\nА;0,3;0,2\nБ;0,2;-\nРазом;0,5;0,2\n",
]
READERS: list[tuple[Callable[[Path], object], list[str]]] = [
    (read_inventory, INVENTORIES),
    (read_weather, WEATHER),
    (read_weather, WEATHER),
    (read_buildings, BUILDINGS),
    (load_study, [(STUDIES / name).read_text() for name in ("default.yaml", "channel-reference.yaml")]),
]
TRAPS = [
    *("", "0", "-1", "1e308", "1e-320", "nan", "inf", "²", "٣", "9" * 5000, "0001-01-01", "9999-12-31", "29"),
    *(
        "24:00",
        "13/13/2020",
        "0х0",
        "1/0",
        '"',
        "\n",
        "\n\n",
        ";",
        ",",
        "-",
        "#",
        "\0",
        "[",
        "{",
        ":",
        "*a",
        "~",
    ),
]
_TOKEN = re.compile(r"[^\n,;:]+|.", re.DOTALL)


def damaged(text: str, words: list[str], chance: random.Random) -> bytes:
    for _ in range(chance.choice([1, 1, 2, 3, 6])):
        parts = _TOKEN.findall(text) if chance.random() < 0.7 else text.splitlines(keepends=True)
        here, there = (chance.randrange(len(parts) + 1) for _ in range(2))
        choices = [[chance.choice(TRAPS)], [chance.choice(words)], [], parts[there : there + 2]]
        parts[here : here + chance.choice([0, 1, 1, 1])] = chance.choice(choices)
        text = "".join(parts)
    form = chance.random()
    data = as_workbook(text, chance) if form < 0.04 else text.encode()
    data = gzip.compress(data) if form > 0.98 else data
    if chance.random() < 0.05:
        place = chance.randrange(len(data) + 1)
        data = data[:place] + chance.randbytes(1) + data[place + chance.choice([1, len(data)]) :]
    return data


def as_workbook(text: str, chance: random.Random) -> bytes:
    def cell(word: str) -> object:
        with suppress(ValueError):
            return float(word.replace(",", "."))
        odd = [datetime(1900, 1, 1), datetime(9999, 12, 31), True, "=A1"]
        return chance.choice(odd) if chance.random() < 0.03 else word.replace("\0", "")

    book, saved = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    for line in text.splitlines():
        sheet.append([cell(word) for word in line.split(";" if ";" in text else ",")])
    column, row = chance.choice("ABC"), chance.randint(1, 5)
    sheet.merge_cells(f"{column}{row}:{chance.choice([column, 'D'])}{row + chance.randint(0, 2)}")
    book.save(saved)
    return saved.getvalue()


def main(seconds: float = 60, seed: float = 0) -> int:
    warnings.simplefilter("ignore")
    warnings.simplefilter("error", RuntimeWarning)  # NumPy's way to say that a NaN was made
    chance, counts, failures = random.Random(seed), Counter[str](), set()
    words = [sorted({word for text in texts for word in _TOKEN.findall(text)}) for _, texts in READERS]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        while (begun_s := time.process_time()) < seconds:
            (reader, texts), own_words = chance.choices(
                list(zip(READERS, words, strict=True)), [4, 3, 3, 2, 1]
            )[0]
            path.write_bytes(data := damaged(chance.choice(texts), own_words, chance))
            try:
                reader(path)
                outcome = "answered"
            except InputError:
                outcome = "refused"
            except Exception as error:
                outcome, place = "failed", traceback.extract_tb(error.__traceback__)[-1]
                if (place.filename, place.lineno) not in failures:
                    failures.add((place.filename, place.lineno))
                    print(
                        repr(data.decode(errors="replace")[:400]),
                        "".join(traceback.format_exception(error)[-3:]),
                    )
            if time.process_time() - begun_s > SLOW_S:
                print("Slow:", repr(data[:400]))
            counts[outcome] += 1
    print(dict(counts))
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*map(float, sys.argv[1:])))
