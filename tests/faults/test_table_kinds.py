"""Each way of writing a table, as a laboratory log and as a settlement plate. All are synthetic, from Terzaghi."""

import csv
import datetime
import json
import re
import shlex
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from conftest import PROGRAM
from lab_files import HEIGHT, MINUTES, cv, degree, of_steps, text_of, workbook, written
from pytest import approx
from test_plate_files import CASE, DAYS, METRES

# The log has three steps of a day each, and each settles 0.2 mm. Both records run into the year 2000.
LOG_MINUTES = [1440 * n + min(t, 1439) for n in range(3) for t in MINUTES]
LOG_STRESS = [25 * 2**n for n in range(3) for _ in MINUTES]
LOG_METRES = np.array([2e-4 * (n + degree(t)) for n in range(3) for t in MINUTES])


class Laboratory:
    metres = LOG_METRES
    more = {"Stress (kPa)": LOG_STRESS}
    elapsed = {"Time (min)": LOG_MINUTES}
    stamps = [datetime.datetime(1999, 12, 30, 9) + datetime.timedelta(minutes=t) for t in LOG_MINUTES]
    clock = {"Time": [stamp.strftime("%H:%M:%S") for stamp in stamps]}
    clock_parts = {"Hour": [s.hour for s in stamps], "Minute": [s.minute for s in stamps],
                   "Second": [s.second for s in stamps]}

    def words(self, file):
        return ["reduce", file, *HEIGHT]

    def check(self):
        (test,) = json.loads(Path("out/summary.json").read_text())["tests"]
        assert of_steps(test, "strain") == approx([0.01, 0.02, 0.03], abs=1e-5)
        assert [cv(test, n) for n in range(3)] == approx([1, 1, 1], rel=0.08)
        return " ".join(test["assumptions"])


class Plate:
    metres = METRES
    more: dict[str, list[int]] = {}
    elapsed = {"Day": DAYS}
    stamps = [datetime.datetime(1999, 10, 14) + datetime.timedelta(int(day)) for day in DAYS]
    clock: dict[str, list[str]] = {}
    clock_parts: dict[str, list[int]] = {}

    def words(self, file):
        Path("site.toml").write_text(CASE)
        return ["run", "site.toml", "--readings", file]

    def check(self):
        readings = json.loads(Path("out/summary.json").read_text())["readings"]
        assert all(gauge["rms_m"] < 3e-4 for gauge in readings["gauges"])
        assert readings["gauges"][0]["readings"] == len(DAYS)
        return " ".join(readings["assumptions"])


@pytest.fixture(params=[Laboratory, Plate])
def route(request):
    return request.param()


@pytest.fixture
def read(command, route):
    """Checks that the file gives the true result, and returns what was assumed."""

    def call(file, *options):
        command(*route.words(file), *options, "-o", "out")
        return route.check()

    return call


@pytest.fixture
def refusal(command, route):
    return lambda file: command(*route.words(file), "-o", "out", status=2).stderr


def rows_of(columns):
    cells = [[round(float(x), 9) if isinstance(x, float) else x for x in column] for column in columns.values()]
    return [[name.strip() for name in columns], *zip(*cells)]


def table(columns, above="", below="", separator=","):
    return written(above + text_of(rows_of(columns), separator) + below)


def advice(message, unit="UNIT"):
    options = re.findall(r'--column (?:"[^"]*"|\S+?(?=[.,]?(?:\s|$)))', message)
    return [word.replace("UNIT", unit) for option in options for word in shlex.split(option)]


def settlement(route):
    return {**route.more, "Settlement (mm)": 1000 * route.metres}


@pytest.mark.parametrize("form", [
    "%d.%m.%y", "%d/%m/%y", "%m/%d/%y", "%y-%m-%d", "%y/%m/%d", "%Y.%m.%d", "%d %b %Y", "%d-%b-%y", '"%B %d, %Y"',
    '"%A, %d %B %Y"', "%Y%m%d", "%d%m%Y", "%y%m%d", "%Y年%m月%d日"])
def test_a_date_may_be_written_in_any_usual_way(route, read, form):
    said = read(table({"Date": [stamp.strftime(form) for stamp in route.stamps], **route.clock, **settlement(route)}))
    assert isinstance(route, Laboratory) or "1999-10-14" in said


@pytest.mark.parametrize("form", [
    "%y-%m-%d %H:%M:%S", "%Y%m%d%H%M%S", "%Y%m%dT%H%M%S", "%d %b %Y %I:%M:%S %p", "%Y-%m-%dT%H:%M:%S.000+01:00",
    "%Y-%m-%dT%H:%M:%S-0330",
    "%H:%M:%S %d/%m/%Y"])
def test_a_date_may_hold_its_time_of_day(route, read, form):
    read(table({"Date time": [stamp.strftime(form) for stamp in route.stamps], **settlement(route)}))


@pytest.mark.parametrize("form", ["%y-%m-%d", "%d-%m-%y"])
def test_days_are_not_taken_for_years_where_either_is_in_the_calendar(route, read, form):
    stamps = [stamp + (datetime.datetime(2024, 3, 14) - route.stamps[0].replace(hour=0)) for stamp in route.stamps]
    assert "2024-03-14" in read(table({"Date": [s.strftime(form) for s in stamps], **route.clock, **settlement(route)}))


@pytest.mark.parametrize("heading, size, since", [
    ("Timestamp", 1, (1970, 1, 1)), ("Time (s)", 1, (1970, 1, 1)), ("Timestamp", 1e-3, (1970, 1, 1)),
    ("Date time", 86400, (1899, 12, 30))])
def test_a_date_may_be_a_count(route, read, heading, size, since):
    counts = [(stamp - datetime.datetime(*since)).total_seconds() / size for stamp in route.stamps]
    assert "hold dates" in read(table({heading: counts, **settlement(route)}))


@pytest.mark.parametrize("parts", [{"Day": "%d", "Month": "%m", "Year": "%Y"}, {"YY": "%y", "Mon": "%b", "DD": "%d"},
                                   {"Jahr": "%Y", "Monat": "%m", "Tag": "%d"}])
@pytest.mark.parametrize("clock", ["clock", "clock_parts"])
def test_a_date_may_stand_in_separate_columns(route, read, parts, clock):
    dates = {name: [stamp.strftime(form) for stamp in route.stamps] for name, form in parts.items()}
    assert "not used" not in read(table({**dates, **getattr(route, clock), **settlement(route)}))


def test_a_day_and_a_month_with_no_year_are_no_elapsed_time(route, refusal):
    dates = {"Day": [s.day for s in route.stamps], "Month": [s.month for s in route.stamps]}
    assert "year" in refusal(table({**dates, **route.clock, **settlement(route)}))


def test_an_ambiguous_date_is_asked_for_and_the_advice_works(command, route, read, refusal):
    if isinstance(route, Laboratory):
        stamps = [stamp + datetime.timedelta(3) for stamp in route.stamps]
        columns = {"Date": [stamp.strftime("%d/%m/%Y") for stamp in stamps], **route.clock, **settlement(route)}
        read(table(columns), *advice(refusal(table(columns))))
        read(table({name.replace("Date", "Date (dd/mm/yyyy)"): cells for name, cells in columns.items()}))
    else:
        file = table({"Date": ["1/2/2024", "11/2/2024", "2/3/2024", "12/3/2024"], "Level (m)": -METRES[[0, 1, 3, 4]]})
        command(*route.words(file), *advice(refusal(file)), "-o", "out")
        assert json.loads(Path("out/summary.json").read_text())["readings"]["rms_m"] < 3e-4


@pytest.mark.parametrize("change, total", [
    ("Settlement since last reading (mm)", "Total (mm)"), ("Settlement (mm)", "Cumulative (mm)"),
    ("Settlement this week (mm)", "Settlement to date (mm)"), ("本次沉降(mm)", "累计沉降(mm)"), ("Settlement (mm)", "Σ")])
def test_the_total_is_read_and_not_the_change(route, read, change, total):
    millimetres = 1000 * route.metres
    said = read(table({**route.elapsed, **route.more, change: np.diff(millimetres, prepend=0), total: millimetres}))
    assert f'not used: "{change}"' in said


@pytest.mark.parametrize("heading, options", [
    ("Settlement since previous reading (mm)", ()), ("Incremental settlement (mm)", ("--column", "change=2"))])
def test_changes_alone_are_added_up(route, read, heading, options):
    columns = {**route.elapsed, heading: np.diff(1000 * route.metres, prepend=0), **route.more}
    assert "added up" in read(table(columns), *options)


@pytest.mark.parametrize("dates_first", [True, False])
def test_each_gauge_keeps_its_own_dates(route, read, refusal, dates_first):
    dates = [stamp.isoformat() for stamp in route.stamps]
    blanks = [None] * len(dates)
    other = {"Date time": dates[::3] + blanks, "Settlement B (mm)": [*1000 * route.metres[::3], *blanks]}
    own = {"Date time ": dates, "Settlement A (mm)": 1000 * route.metres, **route.more}
    pairs = [list(pair.items())[::1 if dates_first else -1] for pair in (own, other)]
    file = table(dict(pairs[0] + pairs[1]))
    read(file, *(advice(refusal(file)) if isinstance(route, Laboratory) else ()))
    read(table(dict(pairs[1] + pairs[0])), "--column", "displacement=Settlement A (mm)")


@pytest.mark.parametrize("unit, size", [
    ("m NAP", 1), ("mAOD", 1), ("mRL", 1), ("m a.s.l.", 1), ("m ü. NHN", 1), ("ft NAVD88", 0.3048), ("mm +NAP", 1e-3)])
def test_a_level_may_cross_its_datum(route, read, unit, size):
    levels = (0.3 * route.metres[-1] - route.metres) / size
    read(table({**route.elapsed, **route.more, f"Settlement ({unit})": levels}))


def test_a_level_with_an_unknown_unit_stays_a_level_under_the_advice(route, read, refusal):
    file = table({**route.elapsed, **route.more, "Settlement (m XYZ)": 0.3 * route.metres[-1] - route.metres})
    read(file, *advice(refusal(file), "m"))


@pytest.mark.parametrize("above, below, size", [
    ("All readings in feet\n", "", 0.3048), ("Units:,ft\n\n", "", 0.3048), ("# settlement in inches\n", "", 0.0254),
    ("Depths in m; settlement in cm\n", "", 0.01), ("", "\nNote: all values are in feet\n", 0.3048),
    ("单位:mm\n", "", 1e-3)])
def test_a_unit_may_be_stated_outside_the_heading(route, read, above, below, size):
    read(table({**route.elapsed, **route.more, "Settlement": route.metres / size}, above, below))


@pytest.mark.parametrize("above", ["Rod length 5 ft\n", "Settlement in feet\nSettlement in inches\n"])
def test_metres_are_not_assumed_in_a_file_that_speaks_of_feet(route, read, refusal, above):
    file = table({**route.elapsed, **route.more, "Settlement": route.metres / 0.3048}, above)
    read(file, *advice(refusal(file), "ft"))


def test_every_column_is_used_or_listed_once(route, read):
    count = range(len(route.metres))
    columns = {"No": count, **route.elapsed, **settlement(route), "Rain": [n % 3 for n in count], "Dial": count}
    said = read(table(columns), "--column", "unused=Dial")
    assert said.count("not used") == 1 and 'not used: "No", "Rain" and "Dial"' in said


@pytest.mark.parametrize("encoding, heading", [
    ("cp1252", "Settlement (µm)"), ("utf-16-le", "Settlement (µm)"), ("utf-32", "Settlement (µm)"),
    ("gbk", "累计沉降量(um)"), ("big5", "沉陷量(um)")])
def test_text_may_be_in_any_usual_encoding(route, read, encoding, heading):
    read(written(text_of(rows_of({**route.elapsed, **route.more, heading: 1e6 * route.metres})), encoding))


def test_too_few_letters_to_show_their_encoding_are_named_as_the_cause(command):
    """These four bytes are as good in Cyrillic."""
    log = Laboratory()
    text = text_of(rows_of({**log.elapsed, **log.more, "沉降(um)": 1e6 * log.metres}))
    assert "save it as UTF-8" in command(*log.words(written(text, "gbk")), status=2).stderr
    command(*log.words(written(text, "utf-8")), "-o", "out")
    log.check()


def saved(columns):
    book = openpyxl.Workbook()
    for row in rows_of(columns):
        book.active.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


def rezipped(file, change):
    with zipfile.ZipFile(file) as old, zipfile.ZipFile("new.xlsx", "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(change(name), change(old.read(name).decode()))
    return "new.xlsx"


def test_the_cells_of_a_workbook_keep_their_type(route, read):
    # As text, these dates could be in another order, and 1.234 could be in thousands beside "1,5".
    columns = {"Date time": route.stamps, **settlement(route)}
    columns["Settlement (mm)"] = [str(round(x, 6)).replace(".", ",") if i % 2 else round(x, 3 if x > 1 else 6)
                                  for i, x in enumerate(1000 * route.metres)]
    read(saved(columns), "--decimal", "comma")


def test_the_parts_of_a_workbook_are_found_by_their_relationships(route, read):
    def moved(text):
        for old, new in [("xl/", "book/"), ("workbook.xml", "main.xml"), ("styles.xml", "looks.xml"),
                         ("sharedStrings.xml", "words.xml")]:
            text = text.replace(old, new)
        return text

    read(rezipped(saved({"Date time": route.stamps, **settlement(route)}), moved))


@pytest.mark.parametrize("stored", ["", "0"])
def test_formulas_with_no_stored_values_are_named(route, refusal, stored):
    file = saved({**route.elapsed, **route.more, "Settlement (mm)": [f"=1000*{x}" for x in route.metres]})
    file = rezipped(file, lambda text: re.sub("<v ?/>|<v></v>", f"<v>{stored}</v>", text))
    assert "no stored values" in refusal(file)


def test_memory_follows_the_cells_that_hold_something(command, route):
    def peak(rows):
        padding = ("<row>" + '<c s="0"/>' * 1000 + "</row>") * rows
        file = rezipped(saved({**route.elapsed, **settlement(route)}),
                        lambda text: text.replace("</sheetData>", padding + "</sheetData>"))
        words = [PROGRAM, *route.words(file), "-o", "out"]
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", "peak", *words], check=True, capture_output=True)
        route.check()
        return int(Path("peak").read_text())

    assert peak(1000) - peak(0) < 5000  # In kB, for ten million bytes of empty cells.


def test_a_plate_of_1999_is_forecast_to_settle_its_metre(command):
    Path("site.toml").write_text(CASE)
    file = table({"Date": [stamp.strftime("%d.%m.%y") for stamp in Plate.stamps], "Settlement (m)": METRES})
    command("forecast", "site.toml", file, "--at", "1000 d", "--members", "32", "--hypothesis", "B", "-o", "out")
    last = list(csv.DictReader(Path("out/forecast.csv").open(encoding="utf-8-sig")))[-1]
    assert (last["date"], float(last["settlement_m"])) == ("2002-07-10", approx(0.994, abs=0.02))


def test_a_forecast_with_no_case_lists_a_piezometer_as_unused(command):
    file = table({"Day": DAYS, "Settlement (m)": METRES, "u at 4 m (kPa)": 100 - 100 * METRES})
    # So few members need not converge, and the results are written either way.
    subprocess.run([PROGRAM, "forecast", file, "--members", "32", "--hypothesis", "B", "-o", "out"])
    assert 'not used: "u at 4 m (kPa)"' in " ".join(json.loads(Path("out/summary.json").read_text())["assumptions"])


def test_the_cases_of_a_sweep_may_be_a_workbook(command, source):
    cases = [("stage.1.stress（kPa）", "soil.Cc"), (1200, 1.234), ("250,5", 1)]
    file = workbook({"Notes": [("About",)], "Cases": cases})
    command("sweep", source / "tests" / "faults" / "files" / "case.toml", "--cases", file, "-o", "out")
    text = Path("out/sweep.csv").read_text()
    assert "1200 kPa,1.234" in text and "250.5 kPa,1" in text


@pytest.mark.parametrize("name, values", [
    ("Allowable settlement (mm)", 800 + 0 * METRES), ("Plate 0 (mm)", 800 + 0 * METRES),
    ("Previous settlement (mm)", [0, *1000 * METRES[:-1]]), ("Root time (d)", np.sqrt(DAYS))])
def test_a_column_that_only_resembles_the_readings_is_not_taken_for_them(command, name, values):
    plate = Plate()
    command(*plate.words(table({name: values, "Time (d)": DAYS, **settlement(plate)})), "-o", "out")
    assert f'not used: "{name}"' in plate.check()


def test_the_date_of_a_report_is_not_that_of_its_survey(command):
    plate = Plate()
    late = [f"{stamp + datetime.timedelta(3 * i % 7):%Y-%m-%d}" for i, stamp in enumerate(plate.stamps)]
    dates = {"Report date": late, "Survey date": [f"{stamp:%Y-%m-%d}" for stamp in plate.stamps]}
    command(*plate.words(table({**dates, **settlement(plate)})), "-o", "out")
    plate.check()


def test_points_that_may_group_thousands_are_asked_about(route, read, refusal):
    is_log = isinstance(route, Laboratory)
    unit, size, times = ("0.5 um", 5e-7, LOG_MINUTES) if is_log else ("0.5 mm", 5e-4, 1440 * DAYS)
    numbers = [f"{round(value / size):,}".replace(",", ".") for value in route.metres]
    file = table({"Time (s)": [round(60 * t) for t in times], **route.more, f"Settlement ({unit})": numbers},
                 separator=";")
    assert "--decimal comma" in refusal(file)
    read(file, "--decimal", "comma")


def test_a_factor_beside_the_unit_is_asked_about(route, read, refusal):
    file = table({**route.elapsed, **route.more, "Settlement x 0.1 (mm)": 1e4 * route.metres})
    read(file, *advice(refusal(file), "0.1 mm"))


def test_the_settlement_in_each_period_is_not_taken_for_a_level(command):
    plate = Plate()
    file = table({**plate.elapsed, "Change in settlement (mm)": 1000 * np.diff(METRES, prepend=0)})
    command(*plate.words(file), *advice(command(*plate.words(file), status=2).stderr), "-o", "out")
    plate.check()


@pytest.mark.parametrize("unread", [0, -9999])
def test_dates_that_are_yet_to_be_surveyed_have_no_readings(command, unread):
    plate = Plate()
    days = [*DAYS, *(DAYS[-1] + n for n in (1, 2, 3))]
    command(*plate.words(table({"Day": days, "Settlement (mm)": [*1000 * METRES, *[unread] * 3]})), "-o", "out")
    plate.check()


def test_one_mistyped_level_is_set_aside_and_a_wrong_unit_is_refused(command):
    plate = Plate()
    levels = 101.5 - METRES
    levels[len(levels) // 2] *= 10
    command(*plate.words(table({**plate.elapsed, "Plate level (m)": levels})), "-o", "out")
    (gauge,) = json.loads(Path("out/summary.json").read_text())["readings"]["gauges"]
    assert gauge["rms_m"] < 3e-4 and gauge["readings"] == len(DAYS) - 1
    file = table({**plate.elapsed, "Settlement (m)": 1000 * METRES})
    command(*plate.words(file), *advice(command(*plate.words(file), status=2).stderr), "-o", "out")
    plate.check()


@pytest.mark.parametrize("heading, form, cause", [("Date", "%d.%m", "its year"), ("Month", "%Y%m", "its day")])
def test_a_date_that_lacks_a_part_is_no_elapsed_time(command, heading, form, cause):
    plate = Plate()
    file = table({heading: [stamp.strftime(form) for stamp in plate.stamps], **settlement(plate)})
    assert cause in command(*plate.words(file), status=2).stderr


def test_an_elapsed_time_may_stand_in_hours_minutes_and_seconds(command):
    log = Laboratory()
    seconds = np.round(60 * np.array(LOG_MINUTES)).astype(int)
    parts = {"Hours": seconds // 3600, "Minutes": seconds // 60 % 60, "Seconds": seconds % 60}
    command(*log.words(table({**parts, **settlement(log)})), "-o", "out")
    log.check()
