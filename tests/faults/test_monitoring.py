"""Whole sites of plates, and sheets as surveyors keep them. All readings but the real ones are synthetic."""

import csv
import json
import math
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest
from lab_files import text_of, workbook
from pytest import approx
from test_forecast import CASE, DAY, RATE, truth

FOLDER = Path(__file__).parent / "survey"
DAYS = range(0, 300, 14)
FEW = ("--members", 48)
DEPTHS = {"SP1": 8, "SP2": 10, "SP3": 13}


def table(name):
    with open(f"out/{name}.csv", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def numbers(name, *columns):
    return [np.array([float(row[column] or "nan") for row in table(name)]) for column in columns]


def codes(summary):
    return {note["code"] for note in summary["notes"]}


def settled(name, day):
    return round(truth(day) * DEPTHS[name] / 10, 4)


def date(day):
    return str(np.datetime64("2025-01-06") + day)


@pytest.fixture
def forecast(command):
    def call(*words, case=CASE, status=0, **files):
        Path("site.toml").write_text(case)
        for name, rows in files.items():
            Path(name + ".csv").write_text(text_of(rows))
        done = command("forecast", *words, "-o", "out", status=status)
        return done.stderr if status else json.loads(Path("out/summary.json").read_text())

    return call


def ags_text():
    groups = {
        "LOCA": [("LOCA_ID", "LOCA_NATE", "LOCA_NATN"), ("", "m", "m"),
                 *((name, 1000 + n, 50) for name, n in DEPTHS.items())],
        "MONG": [("LOCA_ID", "MONG_ID", "MONG_DIS", "MONG_INCA"), ("", "", "m", "deg"), ("SP2", "P", 0, 90)],
        "MOND": [("LOCA_ID", "MONG_ID", "MONG_DIS", "MOND_DTIM", "MOND_TYPE", "MOND_RDNG", "MOND_UNIT"),
                 ("", "", "m", "yyyy-mm-ddThh:mm", "", "", ""), ("SP1", "T", 0, date(0) + "T00:00", "TEMP", 9, "DegC")],
    }
    for day in DAYS:
        for name in DEPTHS:
            value = settled(name, day)
            reading = ("DSPA", -1000 * value, "mm") if name == "SP2" else ("LEV", 3 - value, "m")
            groups["MOND"].append((name, "P", 0, date(day) + "T00:00", *reading))
    lines = []
    for name, (headings, units, *rows) in groups.items():
        lines += [("GROUP", name), ("HEADING", *headings), ("UNIT", *units), *(("DATA", *row) for row in rows), ()]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines)


def write_layout(layout):
    own = {name: [("Date", "Settlement (m)"), *((date(day), settled(name, day)) for day in DAYS)] for name in DEPTHS}
    if layout == "sheets":
        return [workbook(own)]
    texts = {
        "wide": {"all.csv": text_of([("Date", *(f"{name} (m)" for name in DEPTHS)),
                                     *((date(day), *(settled(name, day) for name in DEPTHS)) for day in DAYS)])},
        "long": {"all.csv": text_of([("Date", "Point ID", "Level (m)"),
                                     *((date(day), name, 2 - settled(name, day)) for day in DAYS for name in DEPTHS)])},
        "named once": {"all.csv": text_of([("Plate", "Date", "Settlement (m)"), *(
            ("" if day else name, date(day), settled(name, day)) for name in DEPTHS for day in DAYS)])},
        "two rows": {"all.csv": text_of([("", *(cell for name in DEPTHS for cell in (name, ""))),
                                         ("Date", *["Plate level (m)", "Fill level (m)"] * 3), *(
            (date(day), *(rise - settled(name, day) for name in DEPTHS for rise in (2, 6))) for day in DAYS)])},
        "respelt": {"all.csv": text_of([("Plate", "Date", "Settlement (m)"), *(
            (name.replace("P", "p-0") if day > 99 else name, date(day), settled(name, day))
            for day in DAYS for name in DEPTHS)])},
        "files": {f"{name}.csv": text_of(rows) for name, rows in own.items()},
        "ags": {"all.ags": ags_text()},
    }[layout]
    for name, text in texts.items():
        Path(name).write_text(text)
    return list(texts)


@pytest.mark.parametrize("layout", ["wide", "long", "named once", "two rows", "respelt", "sheets", "files", "ags"])
def test_each_plate_has_its_own_forecast_in_every_layout(forecast, layout):
    found = forecast("site.toml", *write_layout(layout), "--each-plate", *FEW)
    rows = table("plates")
    assert [row["plate"] for row in rows] == list(DEPTHS) and found["governing_plate"] == "SP3"
    for row, depth in zip(rows, DEPTHS.values()):
        assert float(row["low_m"]) < 0.104 * depth < float(row["high_m"])
        assert float(row["settlement_m"]) == approx(0.104 * depth, rel=0.05)
        assert float(row["measured_m"]) == approx(settled(row["plate"], DAYS[-1]), abs=1e-4)
        assert float(row["rate_m_per_s"]) * DAY == approx(RATE * (0.104 * depth - settled(row["plate"], 280)), rel=0.02)
        assert float(row["consolidation"]) == approx(truth(DAYS[-1]) / 1.04, abs=0.03)
    true_date = math.log(0.104 * 13 / 0.1) / RATE * DAY
    assert found["earliest_s"]["high"] >= max(float(row["release_s"]) for row in rows) > true_date
    assert ("ags-readings-unused" in codes(found)) == (layout == "ags") == bool(rows[0]["x_m"])


@pytest.mark.parametrize("layout", ["wide", "long", "ags"])
def test_plates_that_one_column_cannot_fit_point_to_the_flag(forecast, layout):
    found = forecast("site.toml", *write_layout(layout), *FEW)
    assert found["answer"].startswith("One column") and "--each-plate" in found["answer"] and "SP1" in found["answer"]


def test_the_date_for_the_pumps_is_safe_at_the_deepest_plate(forecast, command):
    rows = [line.split(",") for line in (FOLDER / "reclamation-wide.csv").read_text().splitlines()]
    case = (FOLDER / "reclamation.toml").read_text()
    found = forecast("site.toml", "some.csv", "--each-plate", "--hypothesis", "B", "--plates", "list.csv", "--xlsx",
                     case=case, some=[[row[i] for i in (0, 1, 10, 20, 21, 23, 24)] for row in rows],
                     list=[("Plate", "Easting (m)", "Northing (m)"), ("SP01", 0, 0), ("SP20", 80, 30), ("SP77", 1, 1)])
    assert found["answer"].startswith("SP20 governs") and "stop the pumps" in found["answer"]
    assert {"plates-not-read", "loading-as-measured"} <= codes(found)
    page = Path("out/report.html").read_text()
    assert page.count('class="new-sheet"') == 4 and page.count("<h3>The hyperbolic construction") == 3
    assert page.index("<table") < page.index("<h3>Plan") < page.index("<h2>SP20") < page.index("<h2>SP01")
    assert b'name="plates"' in zipfile.ZipFile("out/results.xlsx").read("xl/workbook.xml")
    # The readings of SP20 are those of the case's own soil, 19 m deep.
    stop = found["earliest_s"]["high"] / DAY
    command("run", "site.toml", "--set", "layer.mud.thickness=19 m", "--set", f"stage.2.duration={stop - 35} d",
            "--set", f"output.residual_after={stop + 30} d")
    assert json.loads(Path("site/summary.json").read_text())["residual_settlement_m"] < 0.1
    assert found["earliest_s"]["median"] < 261 * DAY  # The planned date, which is safe with much to spare.


def test_a_young_plate_learns_from_older_ones_and_keeps_its_own_dates_and_fill(forecast):
    noise = random.Random(1)
    case = CASE.replace('fill = "4 m"', 'fill = "4 m"\nramp = "1 d"')
    old = [(f"SP{n}", day, truth(day), 4 * (day > 0)) for n in range(4) for day in [0, 1, *DAYS[1:]]]
    young = [("New", 252 + day, truth(day, 3) + noise.gauss(0, 0.002) * (day > 0), 3 * (day > 0))
             for day in (0, 1, 14, 28, 42)]
    widths = []
    for rows in (young, old + young):
        found = forecast("site.toml", "all.csv", "--each-plate", "--spread", "model=5 %", case=case,
                         all=[("Plate", "Day", "Settlement (m)", "Fill (m)", "Soft ground (m)"),
                              *((*row, 10) for row in rows)])
        new = table("plates")[-1]
        assert float(new["low_m"]) < 0.78 < float(new["high_m"]) and {"works-delayed", "fill-off-plan"} <= codes(found)
        widths.append(float(new["high_m"]) - float(new["low_m"]))
    assert widths[1] < 0.7 * widths[0]


def test_a_plate_that_cannot_be_used_is_named_and_stops_no_other(forecast):
    rows = [("Good", day, truth(day), 4) for day in DAYS] + [("Short", day, truth(day), 4) for day in (0, 14)]
    rows += [("<b>=Lost", day, "", 4) for day in DAYS]
    found = forecast("all.csv", "--each-plate", "--hypothesis", "B", *FEW,
                     all=[("Plate", "Day", "Settlement (m)", "Fill (m)"), *rows])
    good, short, lost = table("plates")
    assert good["settlement_m"] and not short["settlement_m"] and "at least 4" in short["warnings"] and lost["warnings"]
    assert "leaves out 2 plates" in found["answer"] and "<b>=Lost" not in Path("out/report.html").read_text()


def test_a_reading_that_leaves_the_band_is_flagged(forecast):
    rows = [(day, truth(day) + 0.018 * (day == 210)) for day in DAYS]
    found = forecast("site.toml", "plate.csv", plate=[("Day", "Settlement (m)"), *rows])
    assert found["flagged"][0]["time_s"] == 210 * DAY and found["flagged"][0]["excess_m"] == approx(0.018, abs=0.004)


@pytest.mark.parametrize("kept, names", [
    ((0, 1, 2, 3, 4), None), ((0, 1, 2, 4), None),
    ((0, 4, 2, 1), ("Date", "Fill level (m)", "Rod length (m)", "Level (m)")),
    ((0, 1, 5, 4), ("Date", "Top of rod (m)", "Extension (m)", "Top of fill (m)"))])
def test_levels_of_rod_and_fill_give_the_settlement_and_the_thickness(forecast, kept, names):
    heading, *rows = [line.split(",") for line in (FOLDER / "survey-levels.csv").read_text().splitlines()]
    rows = [[*row, float(row[2]) - float(before[2]) or ""] for before, row in zip(rows[:1] + rows, rows)]
    forecast("plate.csv", "--at", "2 yr", "--hypothesis", "B", *FEW,
             plate=[names or [heading[i] for i in kept], *([row[i] for i in kept] for row in rows)])
    measured, fill = numbers("forecast", "measured_m", "fill_m")
    control = np.genfromtxt(FOLDER / "survey-levels-control.csv", delimiter=",", skip_header=1)
    assert measured[~np.isnan(measured)] == approx(2.4 - control[:, 1], abs=1e-6)
    assert fill[~np.isnan(measured)] == approx(control[:, 2], abs=0.02)


@pytest.mark.parametrize("name, heading, value", [
    ("sinking-piezometer", "u at 3 m (kPa)", lambda u: u),
    ("sinking-piezometer-control", "u at 3 m (kPa)", lambda u: u),
    ("sinking-piezometer", "Pore pressure at 3 m (kPa)", lambda u: u + 29.43),
    ("sinking-piezometer", "Pressure head at 3 m (m)", lambda u: 3 + u / 9.81),
    ("sinking-piezometer-control", "Piezometric level at 3 m (m)", lambda u: 1.2 + u / 9.81)])
def test_a_piezometer_is_read_as_pressure_or_head_and_sinks_with_the_soil(forecast, name, heading, value):
    rows = [(day, plate, value(u)) for day, plate, u in np.loadtxt(FOLDER / f"{name}.csv", delimiter=",", skiprows=1)]
    found = forecast(FOLDER / "sinking-piezometer.toml", "plate.csv",
                     plate=[("Time (d)", "Settlement (m)", heading), *rows])
    assert found["parameters"]["layer.1.mv"]["posterior"]["median"] == approx(2e-3, rel=0.03)
    assert found["gauges"][1]["rms_kPa"] < 1.5


def test_a_piezometer_alone_tells_the_rate_of_a_case(forecast):
    rows = [(day, u) for day, _, u in np.loadtxt(FOLDER / "sinking-piezometer.csv", delimiter=",", skiprows=1)]
    found = forecast(FOLDER / "sinking-piezometer.toml", "u.csv", u=[("Time (d)", "Uncorrected u at 3 m (kPa)"), *rows])
    assert found["readings_used"] == 41 and found["settlements"][-1]["settlement_m"] == approx(2.09, rel=0.15)


def test_real_gauges_with_no_plate_are_read(command, real):
    Path("site.toml").write_text(CASE)
    for name, count in (("pressure", 8), ("settlement", 1)):
        command("run", "site.toml", "--readings", real(f"self-weight/*{name}.csv"))
        assert len(json.loads(Path("site/summary.json").read_text())["readings"]["gauges"]) == count


@pytest.mark.parametrize("heading, level", [("Vacuum (kPa)", -60), ("Water level (m)", -3)])
def test_a_measured_vacuum_or_water_level_loads_a_case(forecast, heading, level):
    # The vacuum fails from day 100 to 150. In a linear soil, the settlements of the changes add.
    changes = [(0.5, 1), (100.5, -1), (150.5, 1)] if level == -60 else [(100.5, 1)]
    as_fill = 3 if level == -60 else 9.81 * (3 - 0.45) / 20  # Lowering by 3 m adds 2.55 m of head, on average.

    def row(day):
        more = sum(sign * truth(day - start, as_fill) for start, sign in changes)
        return day, truth(day) + more, level * sum(sign for start, sign in changes if day > start)

    found = forecast("site.toml", "plate.csv", "--spread", "fill.unit_weight=0", plate=[
        ("Day", "Settlement (m)", heading), *map(row, sorted({0, 1, 100, 101, 150, 151, *DAYS}))])
    assert found["parameters"]["layer.1.mv"]["posterior"]["median"] == approx(1.3e-3, rel=0.05)
    assert found["rms_m"] < 0.01
    assert found["stops_pumps"] == ("stop the pumps" in found["answer"]) == (level == -60)


def test_a_measured_vacuum_loads_an_equivalent_ground(forecast):
    rows = [(day, truth(day), 80 * (day > 0)) for day in [0, 1, *DAYS[1:]]]
    found = forecast("plate.csv", "--hypothesis", "B", plate=[("Day", "Settlement (m)", "Vacuum (kPa)"), *rows])
    assert found["stops_pumps"] and found["rms_m"] < 0.015 and "vacuum-alone" in codes(found)


def test_a_pump_that_has_just_failed_is_named_and_is_no_release(forecast):
    rows = [("Day", "Settlement (m)", "Vacuum (kPa)"), *((day, truth(day), 80 * (0 < day < 290)) for day in [1, *DAYS])]
    case = CASE.replace('fill = "4 m"', 'stress = "hold"\nvacuum = "80 kPa"\nduration = "2 yr"\n'
                        '[[stage]]\nstress = "hold"\nduration = "9 d"\n[[stage]]\nfill = "3 m"')
    found = forecast("site.toml", "plate.csv", case=case, plate=rows)
    assert "vacuum-taken-to-return" in codes(found) and "stop the pumps" in found["answer"]
    assert forecast("plate.csv", "--hypothesis", "B")["answer"].startswith("The load falls")


def test_a_slip_in_the_last_fill_and_a_plate_that_is_new_or_late_are_named(forecast):
    rows = [(day, truth(day), truth(day) if day < 200 else "", 0 if day > 290 else "", 0.4 if day > 290 else 4)
            for day in DAYS]
    found = forecast("site.toml", "all.csv", "--each-plate", *FEW,
                     all=[("Day", "SP1 (m)", "SP2 (m)", "SP3 (m)", "Fill (m)"), *rows])
    assert [row["plate"] for row in table("plates")] == ["SP1", "SP2", "SP3"]
    assert {"load-has-just-fallen", "plate-not-read-lately"} <= codes(found)
    assert ">Yes<" not in Path("out/report.html").read_text()


@pytest.mark.parametrize("planned, removed, note", [(200, None, "unloading-overdue"), (600, 100, "fill-off-plan")])
def test_a_surcharge_comes_off_once_whether_it_is_late_or_early(forecast, planned, removed, note):
    case = CASE.replace('"20 yr"', f'"{planned} d"') + '[[stage]]\nfill = "3 m"\nduration = "20 yr"\n'
    off = removed or math.inf
    rows = [(day, truth(day) - truth(day - off, 1), 4 - (day > off)) for day in sorted({100, 101, *DAYS})]
    found = forecast("site.toml", "plate.csv", "--each-plate", case=case,
                     plate=[("Day", "Settlement (m)", "Fill (m)"), *rows])
    assert note in codes(found) and numbers("forecast", "fill_m")[0][-1] == approx(3)
    assert found["settlements"][-1]["settlement_m"] == approx(0.78, rel=0.03)


def test_the_manual_names_each_column(forecast, source):
    forecast("site.toml", *write_layout("ags"), "--each-plate", *FEW)
    page = (source / "docs/monitoring.md").read_text()
    assert [name for name in {**table("plates")[0], **table("plate_curves")[0]} if f"`{name}`" not in page] == []


def assert_it_only_slows(found):
    times, *bounds = numbers("forecast", "time_s", "settlement_m", "low_m", "high_m")
    later = times >= found["until_s"]
    assert all((np.diff(bound[later]) >= 0).all() for bound in bounds)
    days = found["until_s"] + DAY * np.array([0, 30, 90, 270, 800, 2400])
    rates = np.diff(np.interp(days, times[later], bounds[0][later])) / np.diff(days)
    assert (np.diff(rates) < 0.02 * rates[0]).all() and rates[0] < 1.3 * max(found["rate_m_per_s"], 2e-4 / DAY)


@pytest.mark.parametrize("seed", range(4))
def test_with_no_new_load_a_forecast_neither_speeds_up_nor_heaves(forecast, seed):
    draw = random.Random(seed)
    power, time = draw.uniform(0.5, 2), draw.uniform(100, 250)  # Curves that no soil of the model follows.
    rows = [(day, -math.expm1(-(day / time) ** power) + draw.gauss(0, 0.002), 3) for day in range(0, 400, 7)]
    found = forecast("plate.csv", "--hypothesis", "B", plate=[("Day", "Settlement (m)", "Fill (m)"), *rows])
    assert_it_only_slows(found)


def test_a_real_plate_that_slows_is_not_forecast_to_speed_up(forecast, real):
    found = forecast(real("plates/3_*"), "--column", "time=Time:d", "--column", "displacement=Settle:cm", "--column",
                     "fill=Surcharge:m", "--hypothesis", "B")
    assert_it_only_slows(found)
    assert found["answer"].startswith("The model cannot follow the readings")


def test_a_real_plate_with_no_record_of_fill_shows_its_lifts(forecast, real):
    found = forecast(real("monitoring/no-fill-record.csv"), "--hypothesis", "B")
    assert_it_only_slows(found)
    assert 250 < found["last_lift_s"] / DAY < 340 and 1.22 < found["asaoka"]["ultimate_m"] < 1.3  # Early in 2020.


@pytest.mark.parametrize("words", [(), ("--last-lift", "200 d")])
def test_with_no_record_of_fill_the_lifts_are_found_or_the_last_is_given(forecast, words):
    rows = [(day, truth(day, 2) + truth(day - 200, 2)) for day in range(0, 500, 7)]
    found = forecast("plate.csv", "--hypothesis", "B", *FEW, *words, plate=[("Day", "Settlement (m)"), *rows])
    assert found["last_lift_s"] / DAY == approx(200, abs=0 if words else 4)
    assert found["asaoka"]["ultimate_m"] == approx(1.04, rel=0.01)


def test_dates_differ_between_seeds_by_about_their_stated_error(forecast):
    plate = [("Day", "Settlement (m)"), *((day, truth(day)) for day in range(0, 120, 14))]
    runs = [forecast("site.toml", "plate.csv", "--seed", seed, plate=plate) for seed in range(8)]
    for bound in ("median", "high"):
        scatter = np.std([run["earliest_s"][bound] for run in runs], ddof=1)
        assert 0.25 < scatter / np.mean([run["earliest_error_s"][bound] for run in runs]) < 1.6
    assert all("no sooner than about day" in run["answer"] for run in runs)


@pytest.mark.parametrize("words, remedy", [
    (["site.toml", "--each-plate"], "needs the readings"),
    (["SP1.csv", "SP2.csv"], "add --each-plate"),
    (["SP1.csv", "--plates", "SP2.csv"], "is for --each-plate"),
    (["SP1.csv", "--each-plate", "--plates", "SP2.csv"], "needs a column Plate"),
    (["site.toml", "SP1.csv", "--last-lift", "3 d"], "no case")])
def test_bad_input_gets_its_remedy(forecast, words, remedy):
    write_layout("files")
    assert remedy in forecast(*words, status=2)
