"""Synthetic tables of readings, as laboratories write them."""

import csv
import math
import zipfile
from pathlib import Path

import pytest
from lab_files import CRS, CURVE, HEIGHT, STEP, cv, of_steps, sample, says, text_of, written
from pytest import approx


def test_readings_may_run_across_the_rows(reduce):
    assert reduce("rows-across.csv")["CR"] == approx(0.03 / math.log10(2))


@pytest.mark.parametrize("header", [
    "Elapsed,Vertical\ntime,settlement\n(min),(mm)", "Time,Settlement\nt,s\n[min],[mm]",
    "Project,Harbour\nt (min),δ (mm)", "Time,Settlement\nsince loading,of the cap\nmin,mm",
    "Tijd [min],Zakking [mm]", "Zeit in Min,Zusammendrückung in mm",
    "Durée (min),Déplacement (mm)", "TIEMPO (MINUTOS),DEFORMACIÓN (MM)", "时间（分钟）,累计变形量（毫米）", "時間/min,沉陷量/mm",
    "sep=,\nTime (min),Settlement (mm)"])
def test_headers_may_have_three_rows_and_six_languages(reduce, header):
    assert cv(reduce(written(header + "\n" + text_of(STEP)), *HEIGHT)) == approx(1, rel=0.04)


@pytest.mark.parametrize("header", [
    "Date,Axial,Axial,Pore,Back\ntime,force,displacement,pressure,pressure\n,(kN),(mm),(kPa),(kPa)",
    "Tijdstip,Kracht (kN),Verplaatsing (mm),Waterspanning (kPa),Tegendruk (kPa)",
    "Zeitstempel,Axialkraft (kN),Setzung (mm),Porenwasserdruck (kPa),Gegendruck (kPa)",
    "Date et heure,Force axiale (kN),Tassement (mm),Pression interstitielle (kPa),Contre-pression (kPa)",
    "Fecha y hora,Carga (kN),Asiento (mm),Presión de poros (kPa),Contrapresión (kPa)",
    "时间,轴向力(kN),轴向位移(mm),孔隙水压力(kPa),反压(kPa)"])
def test_the_pressures_of_a_crs_log_are_told_apart_in_any_header(reduce, header):
    test = reduce(written(header + "\n" + sample("crs-total-row.csv").split("\n", 1)[1]), *CRS)
    assert test["Cc"] == approx(1.2, rel=0.05) and not test["needs"]


@pytest.mark.parametrize("header, encoding", [("时间(min),沉降量(mm)", "gbk"), ("時間(min),沉陷量(mm)", "big5")])
def test_chinese_code_pages_are_read_and_said(reduce, header, encoding):
    assert says(reduce(written(header + "\n" + text_of(STEP), encoding), *HEIGHT), "not UTF-8")


def test_two_columns_that_disagree_are_not_chosen_between(command):
    rows = [(t // 60, t % 60, moved) for t, moved in STEP]
    file = written("Time,,Settlement\n(h),(min),(mm)\n" + text_of(rows))
    assert "--column time=" in command("reduce", file, status=2).stderr


@pytest.mark.parametrize("form", [
    "{d} Mar 2024 {clock}", "{d}-MAR-24 {clock}", "March {d}, 2024 {clock}", "Tue Mar {d} {clock} 2024",
    "{d}. März 2024 {clock}", "{d} mrt 2024 {clock}", "mar. {d} mars 2024 {clock}", "{d} de marzo de 2024 {clock}",
    "2024年3月{d}日 {clock}", "{d}MAR2024:{clock}"])
def test_a_month_may_be_a_word(reduce, form):
    stamps = [(9 * 3600 + round(60 * t), moved) for t, moved in STEP]
    rows = [(form.format(d=12 + s // 86400, clock=f"{s // 3600 % 24:02}:{s // 60 % 60:02}:{s % 60:02}"), moved)
            for s, moved in stamps]
    assert cv(reduce(written("Time;Settlement (mm)\n" + text_of(rows, ";")), *HEIGHT)) == approx(1, rel=0.04)


@pytest.mark.parametrize("name, options", [
    ("crs-date-month-name.csv", ()), ("crs-date-serial.csv", ()), ("crs-total-row.csv", ()),
    ("crs-date-serial.csv", ("--column", "time=Date time:d"))])
def test_a_log_counts_its_time_from_its_first_date(reduce, name, options):
    test = reduce(name, *CRS, *options)
    times = [float(row["time_s"]) for row in csv.DictReader(Path("out/reduced.csv").open())]
    assert (test["readings"], times[-1]) == (251, 50 * 3600)


def test_errors_and_totals_are_left_out_and_counted(reduce):
    test = reduce("il-error-cell.csv", *HEIGHT)
    assert (test["readings_left_out"], len(test["steps"])) == (1, 6) and says(test, "#DIV/0!")
    rows = [("", t, {4: "#WERT!", 120: "#NV"}.get(t, moved)) for t, moved in STEP] + [("Mittelwert", 160, 0.5)]
    test = reduce(written("Bemerkung,Zeit (min),Setzung (mm)\n" + text_of(rows)), *HEIGHT)
    assert (test["readings"], test["readings_left_out"]) == (13, 3)


def test_another_table_below_is_not_taken_for_readings(reduce):
    test = reduce(written(text_of([("Stress (kPa)", "e"), *CURVE, (), ("Depth (m)", "Density"), (2, 1.5), (3, 1.6)])))
    assert test["readings"] == len(CURVE) and says(test, "ends at row 8")


def test_results_below_a_table_end_it(reduce):
    test = reduce(written(text_of([("Stress (kPa)", "e"), *CURVE, ("Cc", 0.83), ("Checked by", "JS")])))
    assert test["readings"] == len(CURVE) and says(test, "ends at row 8")


def test_ditto_marks_and_remarks_lose_no_reading(reduce):
    rows = [(t, '"', moved) for t, moved in STEP]
    rows.insert(6, ("Gauge tapped",))
    assert reduce(written("Time (min),Remark,Settlement (mm)\n" + text_of(rows)), *HEIGHT)["readings"] == 15


def test_a_time_may_bring_its_own_unit(reduce):
    rows = [(f"{t * 60:g} s" if t < 1 else f"{t} min" if t < 60 else f"{t // 60}h", moved) for t, moved in STEP]
    assert cv(reduce(written("Time;Settlement (mm)\n" + text_of(rows, ";")), *HEIGHT)) == approx(1, rel=0.04)


def test_a_slip_in_the_first_reading_is_said(reduce):
    assert says(reduce(written(text_of([("Time (min)", "Settlement (mm)"), (0, "O"), *STEP[1:]])), *HEIGHT), "Row 2")


@pytest.mark.parametrize("remark", ["Step 1", ",Initial reading", "Seating load applied,,ok"])
def test_a_remark_below_the_header_is_no_part_of_it(reduce, remark):
    rows = [("Time (min)", "Settlement (mm)", "Stress (kPa)"), (remark,), *((t, moved, 50) for t, moved in STEP)]
    assert cv(reduce(written(text_of(rows)), *HEIGHT)) == approx(1, rel=0.04)


def test_a_no_break_space_makes_no_second_test(reduce):
    assert reduce("il-nbsp.csv", *HEIGHT)["name"] == "BH1 clay"


def test_a_numbered_step_may_be_short(reduce):
    assert of_steps(reduce("short-steps.csv", *HEIGHT), "stress_kPa") == [44, 88, 176, 352, 704]


def test_a_target_serves_where_no_stress_was_measured(reduce):
    test = reduce("gds-target-only.gds")
    assert of_steps(test, "stress_kPa") == [25, 50, 100, 200, 400] and says(test, "Stress Target")


def test_a_ton_per_square_foot_is_the_short_ton_and_is_said(reduce):
    test = reduce("curve-t-per-ft2.csv")
    assert test["steps"][-1]["stress_kPa"] == approx(95.76, abs=0.01) and says(test, "short ton")
    test = reduce("curve-t-per-ft2.csv", "--column", "stress=Stress (t/ft2):107.25 kPa")
    assert test["steps"][-1]["stress_kPa"] == approx(107.25)


def test_a_mass_hangs_on_the_lever_but_a_force_does_not(reduce):
    options = (*HEIGHT, "--diameter", "70 mm", "--void-ratio", "1")
    stress = 8 * 9.80665e-3 / (math.pi * 0.035**2)
    assert reduce("hanger-mass.csv", *options, "--lever", "10")["steps"][-1]["stress_kPa"] == approx(10 * stress)
    assert says(reduce("hanger-mass.csv", *options), "--lever")
    test = reduce("hanger-mass.csv", *options, "--column", "force=1")
    assert test["steps"][-1]["stress_kPa"] == approx(stress) and not says(test, "--lever")


@pytest.mark.parametrize("content, name", [
    (b"%PDF-1.7\n\xe2\xe3", "PDF"), (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"),
    ("#GEFID= 1, 1, 0\n#EOH=\n0 0\n", "GEF"),
    ('<?xml version="1.0"?><Diggs xmlns="http://diggsml.org/schemas/2.6"/>', "DIGGS"),
    ("<!DOCTYPE html><html><table></table></html>", "HTML"), ('{"time": [0, 1]}', "JSON")])
def test_a_format_that_is_not_read_is_named(command, content, name):
    assert name in command("reduce", written(content), status=2).stderr


def test_an_opendocument_workbook_is_named(command):
    with zipfile.ZipFile("book", "w") as book:
        book.writestr("content.xml", "<a/>")
    assert ".ods" in command("reduce", "book", status=2).stderr


def test_the_travel_of_a_piston_before_its_gauge_is_zeroed_is_no_strain(reduce):
    docking = [(1, 60 * i, 60 * i, 0, 0.03 * i, 0) for i in range(30)]
    loading = [(2, 1800 + 300 * i, 300 * i, 10 * 10**(i / 100), 0.02 * i, 0.5 * 10**(i / 100)) for i in range(151)]
    header = "Stage,Time since start of test (s),Time since start of stage (s),Stress (kPa),Displacement (mm),u (kPa)"
    Path("log.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in docking + loading)]))
    reduce(Path("log.csv"), "--height", "20 mm")
    last = Path("out/reduced.csv").read_text().splitlines()
    assert float(last[-1].split(",")[last[0].split(",").index("strain")]) == approx(3 / 20, abs=1e-3)
