"""Weather as it is downloaded. Every file is made up here, in the shape that its service describes."""

# A sample of a file reads best unbroken.
# ruff: noqa: E501

import calendar
import gzip
import io
import math
import re
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatmain.design.climate.weather import read_weather
from heatmain.design.core.errors import InputError

MONTH_MEANS_C = [-4.3, -3.3, 1.6, 9.6, 15.8, 19.4, 21.5, 20.7, 15.1, 8.9, 2.7, -2.0]
HOURS = [(datetime(2023, 1, 12) + timedelta(hours=n), n % 24 / 2 - 10) for n in range(72)]  # mean -4.25
DAYS = [(datetime(2023, 1, 11) + timedelta(days=n), c) for n, c in enumerate([-10, -5, 0, 5, 10, -15, -6])]
NASA = "-BEGIN HEADER-\nNASA/POWER Daily Data\nDates (month/day/year): 01/11/2023 through 01/17/2023\n-END HEADER-\n"
OPEN_METEO = "latitude,longitude,elevation,utc_offset_seconds,timezone\n47.9,33.4,80.0,0,GMT\n\n"
EPW = "LOCATION,São Nowhere\nDESIGN CONDITIONS,0\n" + "COMMENTS,\n" * 5 + "DATA PERIODS,1,1\n"
GSOD = '"STATION","DATE","NAME","TEMP","TEMP_ATTRIBUTES","DEWP","MAX","MIN"\n'


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("weather") / "weather"

    def read(content, *headings):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_weather(path, headings)

    return read


def text(header, line, rows):
    return header + "".join(
        line.format(t=t, c=c, f=round(c * 1.8 + 32, 2), end=t.hour + 1, unix=calendar.timegm(t.timetuple()),
                    serial=(t - datetime(1899, 12, 30)) / timedelta(days=1)) + "\n"
        for t, c in rows
    )  # fmt: skip


def daily(first, last, skip=lambda day: False):
    """A year's swing from -5 to 21 °C, the same in each year."""
    start, end = datetime.fromisoformat(first), datetime.fromisoformat(last)
    days = (start + timedelta(days=n) for n in range((end - start).days + 1))
    swing = ((day, math.cos((day.timetuple().tm_yday - 15) / 58.1)) for day in days if not skip(day))
    return [(day, round(8 - 13 * cosine, 2)) for day, cosine in swing]


def dated(rows):
    return text("date,outdoor_c\n", "{t:%Y-%m-%d},{c}", rows)


def figures(climate):
    return pytest.approx((climate.days, climate.mean_outdoor_c), abs=1e-6)


HOURLY = {
    "rp5": ('# Метеостанція, "Вигадана"\n#\n"Місцевий час у Вигаданому";"T";"Po";"DD";"Tn";"Td"\n',
            '"{t:%d.%m.%Y %H:%M}";"{c}";"750.0";"Вітер, що дме з півдня";"";"-9.0";'),
    "PVGIS": ("Latitude (decimal degrees): 47.9\nElevation (m): 80\nmonth,year\n1,2023\ntime(UTC),T2m,RH,G(h)\n",
              "{t:%Y%m%d:%H%M},{c},90.1,0.0"),
    "Open-Meteo": (OPEN_METEO + "time,temperature_2m (°C),apparent_temperature (°C)\n", "{t:%Y-%m-%dT%H:%M},{c},-20"),
    "Open-Meteo in °F": (OPEN_METEO + "time,temperature_2m (°F)\n", "{unix},{f}"),
    "Meteostat": ("year,month,day,hour,temp,temp_source,rhum\n", "{t.year},{t.month},{t.day},{t.hour},{c},metar,80"),
    "Meteostat's page": ("time,temp,dwpt,rhum,prcp,snow,tsun\n", "{t},{c},-9,80,,,"),
    "Meteostat's old bulk": ("", "{t:%Y-%m-%d,%H},{c},-9,80,,,200,10,,1020,,"),
    "NASA POWER": (NASA + "YEAR,MO,DY,HR,T2M,T2MDEW\n", "{t.year},{t.month},{t.day},{t.hour},{c},-9"),
    "NSRDB": ("Source,Time Zone,Temperature Units\nNSRDB,2,c\nYear,Month,Day,Hour,Minute,Dew Point,Temperature\n",
              "{t.year},{t.month},{t.day},{t.hour},30,-9,{c}"),
    "DWD": ("STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor\n", "     44;{t:%Y%m%d%H};    3;  {c};  80.0;eor"),
    "EPW": (EPW, "{t.year},{t.month},{t.day},{end},60,?9?9,{c},-9.0,80"),
    "hours by their end": ("Рік;Місяць;День;Година;Температура\n", "{t.year};{t.month};{t.day};{end};{c}"),
    "date and time": ("Дата;Время;Температура воздуха, °С\n", "{t:%d.%m.%y;%H:%M};{c}"),
    "American": ("Date,Time,Temp (F)\n", "{t:%m/%d/%Y,%I:%M %p},{f}"),
    "serials": ("Stamp,outdoor_c\n", "{serial},{c}"),
}  # fmt: skip
DAILY = {
    "GSOD": (GSOD, '"33791099999","{t:%Y-%m-%d}","NOWHERE, UP","  {f}"," 8","9999.9","50.0","1.0"'),
    "GSOD in fixed width": ("STN--- WBAN   YEARMODA    TEMP\n", "337910 99999  {t:%Y%m%d}    {f}  8"),
    "DWD": ("STATIONS_ID;MESS_DATUM;  FX; TMK; TXK; TNK;eor\n", "  44;{t:%Y%m%d};-999;  {c}; 9.0;-20.0;eor"),
    "NASA POWER": (NASA + "YEAR,DOY,T2M_MAX,T2M\n", "{t:%Y,%j},20,{c}"),
    "Meteostat": ("date,tavg,tmin,tmax,prcp\n", "{t:%Y-%m-%d},{c},-20,15,"),
    "Open-Meteo": (
        OPEN_METEO + "time,temperature_2m_max (°C),temperature_2m_min (°C)\n",
        "{t:%Y-%m-%d},{c},{c}",
    ),
    "month in words": ("date,outdoor_c\n", "{t.day} {t:%b %Y},{c}"),
    "month first": ("date;outdoor_c\n", "{t:%B} {t.day}, {t.year};{c}"),
    "in Ukrainian": ("Дата;Середньодобова температура, °C\n", "{t.day} січня 2023 р.;{c}"),
    "slashes": ("Day;outdoor_c\n", "{t:%d/%m/%Y};{c}"),
    "serials": ("Дата;t\n-;°C\n", "{serial:.0f};{c}"),
}


@pytest.mark.parametrize("service", HOURLY)
def test_hourly_downloads(read, service):
    content = text(*HOURLY[service], HOURS[::-1] if service == "rp5" else HOURS)
    content += "\nT2m: 2-m air temperature (degree Celsius)\nPVGIS (c) European Union, 2001-2025\n" * (
        service == "PVGIS"
    )
    climate = read(content.encode("latin-1" if service == "EPW" else "utf-8"))
    assert figures(climate) == (3, -4.25)
    assert climate.periods[0].startswith("2023-01-12 00:")


@pytest.mark.parametrize("service", DAILY)
def test_daily_downloads(read, service):
    climate = read(text(*DAILY[service], DAYS))
    assert figures(climate) == (7, -3)
    assert climate.periods[0] == "2023-01-11 00:00"


def test_downloads_are_read_in_their_archives(read):
    data, packed = text(*HOURLY["DWD"], HOURS).encode(), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("Metadaten_Geographie_00044.txt", "Stations_id;Stationshoehe\n44;44")
        archive.writestr("produkt_tu_stunde_00044.txt", data)
    assert read(packed.getvalue()).days == read(gzip.compress(data)).days == 3


@pytest.mark.parametrize("mark", ["", "-999", "-9999.0", "9999.9", "99.9", "NaN", "-"])
def test_a_missing_reading_is_bridged_with_a_note(read, mark):
    climate = read(dated(DAYS).replace(",0\n", f",{mark}\n"))
    assert figures(climate) == (7, -3)  # the mean of -5 and 5 stands in for the 0
    assert "One short gap in the weather, 24 h" in climate.notes[0]


def test_a_missing_first_reading_is_left_out_with_a_note(read):
    climate = read(dated(DAYS).replace(",-10\n", ",\n"))
    assert climate.days == 6
    assert "no temperature: row 2" in climate.notes[0]


def test_a_long_gap_is_left_out_with_a_warning(read):
    climate = read(dated(daily("2022-11-01", "2023-03-31", lambda day: day.month == 1)))
    assert climate.days == 120
    assert "no rows for 31 days" in climate.notes[0]


@pytest.mark.parametrize(
    ("first", "last"),
    [
        ("2021-01-01", "2022-04-30"),
        ("2021-10-20", "2023-04-09"),
        ("2021-02-10", "2023-11-20"),
        ("2021-09-20", "2022-07-31"),
    ],
)
def test_any_span_of_a_repeating_year_gives_that_years_season(read, first, last):
    cold_c = [c for _, c in daily("2021-01-01", "2021-12-31") if c <= 8]
    assert (len(cold_c), sum(cold_c) / len(cold_c)) == figures(read(dated(daily(first, last))))


def test_september_to_may_gives_the_years_season(read):
    cold_c = [c for _, c in daily("2021-01-01", "2021-12-31") if c <= 8]
    climate = read(dated(daily("2021-09-01", "2022-05-31") + daily("2022-09-01", "2023-05-31")))
    assert (len(cold_c), sum(cold_c) / len(cold_c)) == figures(climate)
    assert not any("Warning" in note for note in climate.notes)


def test_warm_days_that_are_counted_get_a_note(read):
    rows = daily("2021-10-01", "2022-04-30")
    climate = read(dated(rows))
    assert climate.days == 212
    assert f"with {sum(c > 8 for _, c in rows)} days above +8" in climate.notes[0]


def test_half_a_winter_gets_a_warning(read):
    assert "no November or December" in read(dated(daily("2021-01-01", "2021-07-31"))).notes[-1]


def test_a_hard_winter_in_fahrenheit_does_not_pass_for_a_mild_one(read):
    rows = [(day, c - 12) for day, c in daily("2021-10-15", "2022-04-15")]
    content = text("date,temp\n", "{t:%Y-%m-%d},{f}", rows)
    with pytest.raises(InputError, match="is it in °F"):
        read(content)
    assert read(content, "temp=outdoor_c,F").days == 183
    assert read(text("date,temp\n", "{t:%Y-%m-%d},{c}", [(day, c + 22) for day, c in rows])).days == 183


def test_a_stations_remark_is_not_taken_for_a_total(read):
    remark = "Облака покрывали более половины неба в течение всего соответствующего периода."
    assert read(text("Местное время;T;W1\n", "{t:%d.%m.%Y %H:%M};{c};" + remark, HOURS)).days == 3


def test_quarters_among_months_are_left_out(read):
    rows = "Oct,12,8\nNov,30,2\nDec,31,-2\nQ4,73,1\nJan,31,-4\nFeb,28,-3\nMar,31,1\nІ квартал,90,-2\n"
    assert read("month,days,outdoor_c\n" + rows).days == 163


def test_seasons_of_different_lengths_give_their_mean(read):
    climate = read(dated(daily("2021-10-25", "2022-03-31") + daily("2022-10-15", "2023-04-10")))
    assert climate.days == (158 + 178) / 2
    assert not any("no rows" in note for note in climate.notes)


@pytest.mark.parametrize("label", ["{:%B %Y}", "{:%Y-%m}", "{:%m.%Y}", "{:%b-%y}", "{:%Y-%m-%d}", "{:%B}"])
@pytest.mark.parametrize("days", [None, [12, 30, 31, 31, 28, 31, 8]])
def test_two_like_winters_by_month_give_one(read, label, days):
    months = [
        datetime(year + (month < 7), month, 1) for year in (2021, 2022) for month in (10, 11, 12, 1, 2, 3, 4)
    ]
    rows = [[label.format(start), MONTH_MEANS_C[start.month - 1]] for start in months]
    rows = [[*row, count] for row, count in zip(rows, 2 * days, strict=True)] if days else rows
    lines = ["month,outdoor_c" + ",days" * bool(days), *(",".join(map(str, row)) for row in rows)]
    assert read("\n".join(lines)).days == (171 if days else 212)


@pytest.mark.parametrize(
    "table",
    [
        "Місяць;Температура\nCічень;-4,3\nЛютий;-3,3\nБерезень;1,6\nЛистопад;2,7\nГрудень;-2\n",
        "Месяц;Средняя температура, °C\nноябрь;2,7\nдекабрь;-2\nянв.;-4,3\nфевраль;-3,3\nмарт;1,6\nСезон;-1\n",
        "month;outdoor_c\nXI;2.7\nXII;-2\nI;-4.3\nII;-3.3\nIII;1.6\n",
        "Місто;I;II;III;IV;V;VI;VII;VIII;IX;X;XI;XII\nВигадане;" + ";".join(map(str, MONTH_MEANS_C)),
        NASA
        + f"PARAMETER,YEAR,{','.join(calendar.month_abbr[1:]).upper()},ANN\nRH2M,2021{',80' * 13}\n"
        + "".join(f"T2M,{year},{','.join(map(str, MONTH_MEANS_C))},8.8\n" for year in (2021, 2022))
        + f"T2M,2023,-4.3{',-999' * 12}\n",
    ],
)
def test_monthly_means(read, table):
    assert figures(read(table)) == (151, (-4.3 * 31 - 3.3 * 28 + 1.6 * 31 + 2.7 * 30 - 2 * 31) / 151)


def test_a_typical_year_is_one_year(read):
    year, sources = daily("2001-01-01", "2001-12-31"), [2011, 2008, 2015, 2006, 2019, 2010] * 2
    climate = read(dated([(day.replace(year=sources[day.month - 1]), c) for day, c in year]))
    assert list(climate.outdoor_c) == list(read(dated(year)).outdoor_c)
    assert not any("no rows" in note for note in climate.notes)


def test_the_whole_record_stays_at_hand_as_one_mean_year(read):
    year = read(dated(daily("2021-01-01", "2022-04-30"))).year
    assert set(year.month) == set(range(1, 13))
    assert (year.hours * year.weight).sum() == 8760
    assert (year.month[200], year.day_of_year[200], year.in_season[200]) == (7, 200.5, False)


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("days,outdoor_c\n160,0\n150,2\n", "310 days is implausible"),
        ("days,outdoor_c\n150,12.5\n", "+12.5 °C is implausible"),
        (dated(DAYS), "not for a whole season"),
    ],
)
def test_an_implausible_season_says_so(read, table, warning):
    assert warning in read(table).notes[-1]


@pytest.mark.parametrize(
    ("table", "complaint", "mapping", "right"),
    [
        (text("DATE,temperature\n", "{t:%Y-%m-%d},{f}", DAYS), "°F", "temperature=outdoor_c,F", (7, -3)),
        (
            text("Year,Month,Day,hours,Temperature\n", "{t:%Y,%m,%d,%H},{c}", HOURS),
            "hours: .*time of day",
            "hours=hour",
            (3, -4.25),
        ),
        (text("hours,outdoor_c\n", "{t.hour},{c}", HOURS), "time of day", "hours=hour", (3, -4.25)),
        ("Date,T\n01/01/2023,-1\n02/01/2023,-3\n", "day or the month", "Date=date,dmy", (2, -2)),
        ("month,T,Діб опалення\nOctober,5,12\n", "looks like days", "Діб опалення=days", (12, 5)),
        (text("date,Aussen\n", "{t:%Y-%m-%d},{c}", DAYS), "Aussen", "Aussen=outdoor_c", (7, -3)),
    ],
)
def test_the_ambiguous_is_refused_with_a_mend_that_gives_the_right_season(
    read, table, complaint, mapping, right
):
    with pytest.raises(InputError, match=complaint):
        read(table)
    assert right == figures(read(table, mapping))


def test_formulas_that_were_saved_as_zero_are_refused(read):
    book, plain, rewritten = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in (["month", "outdoor_c"], ["January", "=(23-32)/1.8"]):
        book.active.append(row)
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(rewritten, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", source.read(name)))
    assert openpyxl.load_workbook(rewritten, data_only=True).active["B2"].value == 0
    with pytest.raises(InputError, match="cell B2 was never computed"):
        read(rewritten.getvalue())


@settings(max_examples=25)
@given(st.randoms(use_true_random=False), st.sampled_from(list(HOURLY)))
def test_the_order_of_the_rows_leaves_a_season_unchanged(read, random, service):
    assert figures(read(text(*HOURLY[service], random.sample(HOURS, len(HOURS))))) == (3, -4.25)
