"""Files as laboratories write them. All here are synthetic; time curves are Terzaghi's, with c_v = 1 m2/yr."""

import csv
import json
import math
import os
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import pytest
from pytest import approx

FILES = Path(__file__).with_name("files")
LAB_DATA = Path(os.environ.get("OEDO_LAB_DATA", Path(__file__).parents[3] / "shared" / "lab-data")).resolve()
YEAR = 365.25 * 86400
HEIGHT = ("--height", "20 mm")
CRS = ("--height", "25mm", "--diameter", "63.5mm", "--void-ratio", "2.5")
MINUTES = [0, 0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440]


def degree(minutes):
    factor = minutes * 60 / YEAR / 0.01**2
    roots = [math.pi * (m + 0.5) for m in range(200)]
    return round(1 - sum(2 / root**2 * math.exp(-root**2 * factor) for root in roots), 4) if minutes else 0


STEP = [(minutes, degree(minutes)) for minutes in MINUTES]
CURVE = [(10, 2), (20, 1.98), (40, 1.96), (80, 1.85), (160, 1.6), (320, 1.35), (80, 1.4)]


def text_of(rows, separator=","):
    return "".join(separator.join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)


def workbook(sheets, style=0, merges=(), from_1904=False):
    """`style` is the format of column A, as its number or its code."""
    def cell(row, column, value):
        place = f'r="{chr(65 + column)}{row}"'
        if isinstance(value, str):
            return f'<c {place} t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return "" if value is None else f'<c {place} s="{int(column == 0)}"><v>{value!r}</v></c>'

    own = isinstance(style, str)
    code = f'<numFmts><numFmt numFmtId="164" formatCode={quoteattr(style)}/></numFmts>' if own else ""
    with zipfile.ZipFile("book.xlsx", "w") as book:
        entries = "".join(f'<sheet name="{name}" r:id="r{i}"/>' for i, name in enumerate(sheets))
        book.writestr("xl/workbook.xml", f'<w><workbookPr date1904="{int(from_1904)}"/><sheets>{entries}</sheets></w>')
        links = "".join(f'<Relationship Id="r{i}" Target="{i}.xml"/>' for i in range(len(sheets)))
        book.writestr("xl/_rels/workbook.xml.rels", f"<r>{links}</r>")
        book.writestr("xl/styles.xml", f'<s>{code}<cellXfs><xf/><xf numFmtId="{164 if own else style}"/></cellXfs></s>')
        for i, rows in enumerate(sheets.values()):
            cells = "".join(f'<row r="{r}">{"".join(cell(r, c, v) for c, v in enumerate(row))}</row>'
                            for r, row in enumerate(rows, 1))
            merged = "".join(f'<mergeCell ref="{merge}"/>' for merge in merges)
            book.writestr(f"xl/{i}.xml", f"<w><sheetData>{cells}</sheetData><mergeCells>{merged}</mergeCells></w>")
    return Path("book.xlsx")


def written(content, encoding="utf-8"):
    Path("data.txt").write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return Path("data.txt")


@pytest.fixture
def reduce_all(command):
    def call(file, *options):
        command("reduce", FILES / file if isinstance(file, str) else file, *options, "-o", "out")
        return json.loads(Path("out/summary.json").read_text())["tests"]

    return call


@pytest.fixture
def reduce(reduce_all):
    def call(file, *options):
        (test,) = reduce_all(file, *options)
        return test

    return call


def cv(test, step=0):
    return test["steps"][step]["cv_m2_per_s"]["root_time"] * YEAR


def of_steps(test, key):
    return [step[key] for step in test["steps"]]


def says(test, words):
    return any(words in line for line in test["assumptions"])


def sample(name):
    return (FILES / name).read_text()


# Workbooks

@pytest.mark.parametrize("name", [
    "xlsx-elapsed-mm.xlsx", "xlsx-d-hms.xlsx", "xlsx-builtin-32.xlsx", "xlsx-stamp-dmy.xlsx", "xlsx-dxf.xlsx",
    "xlsx-hash-column-b-remarks.xlsx", "hash-column.tsv", "xlsx-merged-header.xlsx", "csv-group-heading.csv",
    "rfc-multiline.csv"])
def test_every_form_of_one_step_gives_its_cv(reduce, name):
    test = reduce(name, *HEIGHT)
    assert (test["readings"], cv(test)) == (15, approx(1, rel=0.04))


@pytest.mark.parametrize("style", [
    21, 33, 35, 46, 55, 79, "[s]", "[SS].00", "[h]", "mm:ss.0", '[m]" min"', r"[h]\ \h\ mm\ \m",
    "[$-F400]h:mm:ss\\ AM/PM", "[<0.04]mm:ss;[h]:mm", "[Red][=0]0;[h]:mm:ss;@", 'h"时"mm"分"',
    '"day "d hh:mm', "[$-x-systime]General"])
def test_a_time_format_means_days_whatever_the_heading_says(reduce, style):
    rows = [("Time (min)", "Settlement (mm)"), *((minutes / 1440, moved) for minutes, moved in STEP)]
    assert cv(reduce(workbook({"A": rows}, style), *HEIGHT)) == approx(1, rel=0.04)


@pytest.mark.parametrize("style", [2, 11, "General", '0.0" h"', r"0.00\ \m\i\n", "[Red]0.0", "0.00E+00", "#,##0_s",
                                   'General" days"', "[$-409]0.0;[Magenta]-0.0"])
def test_a_label_in_a_format_does_not_make_a_time_of_a_number(reduce, style):
    rows = [("Time (min)", "Settlement (mm)"), *STEP]
    assert cv(reduce(workbook({"A": rows}, style), *HEIGHT)) == approx(1, rel=0.04)


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_run_over_a_leap_day_in_either_system(reduce, from_1904):
    start = 45351.9 - 1462 * from_1904
    rows = [("Date", "Settlement (mm)"), *((start + minutes / 1440, moved) for minutes, moved in STEP)]
    assert cv(reduce(workbook({"A": rows}, 22, from_1904=from_1904), *HEIGHT)) == approx(1, rel=0.04)


def test_a_column_headed_by_a_hash_moves_no_heading(reduce):
    test = reduce("xlsx-hash-column-b-strain.xlsx", *HEIGHT)
    assert (test["steps"][-1]["stress_kPa"], test["steps"][-1]["strain"]) == approx((80, 0.12))


def test_a_hidden_sheet_is_skipped_and_said(reduce):
    test = reduce("xlsx-hidden.xlsx", *HEIGHT)
    assert test["name"] == "Data" and says(test, "Template")


@pytest.mark.parametrize("name", ["xlsx-space-run.xlsx", "xlsx-phonetic.xlsx"])
def test_runs_of_text_make_the_heading_that_is_seen(reduce, name):
    assert reduce(name)["Cc"] == approx(0.25 / math.log10(2))


def test_a_merged_stress_holds_for_all_its_rows(reduce):
    rows = [("Stress (kPa)", "Readings", None), (None, "Time (min)", "Settlement (mm)")]
    rows += [(50 * 2**n if t == 0 else None, t, n + moved) for n in range(2) for t, moved in STEP]
    test = reduce(workbook({"A": rows}, merges=["A1:A2", "B1:C1", "A3:A17", "A18:A32"]), *HEIGHT)
    assert of_steps(test, "stress_kPa") == [50, 100] and test["readings"] == 30


# Steps that stand apart

def test_a_sheet_for_each_step_is_one_test(reduce):
    test = reduce("sheet-per-step.xlsx", *HEIGHT)
    assert of_steps(test, "stress_kPa") == approx([49.03, 98.07, 196.13], abs=0.01)
    assert of_steps(test, "strain") == approx([0.015, 0.05, 0.095])
    assert test["initial_void_ratio"] == approx(1)
    assert [cv(test, n) for n in range(3)] == approx([2, 2, 2], rel=0.2)


def three_steps(layout, carried):
    head = ("Time (min)", "Settlement (mm)")
    steps = {25 * 2**n: [(t, round(0.2 * (n * carried + moved), 5)) for t, moved in STEP] for n in range(3)}
    if layout == "names":
        return workbook({f"{stress} kPa": [head, *rows] for stress, rows in steps.items()})
    if layout == "titles":
        return workbook({f"Sheet{s}": [("Stress:", s, "kPa"), head, *rows] for s, rows in steps.items()})
    if layout == "stacked":
        tables = [[(f"Step {n}: {s} kPa",), head, *steps[s], ()] for n, s in enumerate(steps, 1)]
        return written("".join(map(text_of, tables)))
    if layout == "pairs":
        rows = [[cell for rows in steps.values() for cell in rows[i]] for i in range(len(STEP))]
        return written(text_of([[cell for s in steps for cell in (f"{s} kPa", None)], head * 3, *rows]))
    rows = [(t, *(rows[i][1] for rows in steps.values())) for i, t in enumerate(MINUTES)]
    if layout == "across":
        return written(text_of(zip((head[0], *(f"Settlement at {s} kPa (mm)" for s in steps)), *rows)))
    return written(text_of([(*head, None, None), (None, *(f"{s} kPa" for s in steps)), *rows]))


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize("layout", ["names", "titles", "stacked", "pairs", "across", "side by side"])
def test_steps_that_stand_apart_are_joined_whether_or_not_the_gauge_is_zeroed(reduce, layout, carried):
    test = reduce(three_steps(layout, carried), *HEIGHT)
    assert of_steps(test, "stress_kPa") == [25, 50, 100]
    assert of_steps(test, "strain") == approx([0.01, 0.02, 0.03])
    assert cv(test) == approx(1, rel=0.05)


@pytest.mark.parametrize("names", [("Specimen 1", "Specimen 2"), ("BH1 100 kPa", "BH2 200 kPa"), ("North", "South")])
def test_sheets_of_different_specimens_stay_apart(reduce_all, names):
    book = workbook({name: [("Time (min)", "Settlement (mm)"), *STEP] for name in names})
    assert [test["name"] for test in reduce_all(book, *HEIGHT)] == list(names)


# Tables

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


# AGS

def test_ags3_may_run_on_in_its_headings_units_and_data(reduce):
    plain = sample("ags3-cons.ags")
    run_on = plain.replace('"m","","","kN/m2"', '"m",\n"","","kN/m2"').replace(
        '"0.813","400","0.723"', '"0.813","4",""\n"<CONT>","","","","","","","","00","0.723"')
    without_units = "".join(line for line in plain.splitlines(True) if "<UNITS>" not in line)
    for text in (plain, run_on, without_units):
        test = reduce(written(text))
        assert (test["Cc"], test["Cr"], test["height_m"]) == approx((0.299, 0.040, 0.02), abs=5e-4)


def test_an_ags_remark_loses_no_test_and_its_increments_may_be_words(reduce):
    text = sample("ags-blank-row.ags")
    lettered = text.replace('"2.05","5"', '"2.05","U1"').replace('"2.05","2"', '"2.05","1a"')
    for form in (text, lettered):
        assert of_steps(reduce(written(form)), "stress_kPa") == [50, 100, 200, 400, 100]


def test_ags_specimens_of_one_name_are_told_apart(reduce_all):
    first, second = reduce_all("ags-same-name.ags")
    assert "U" in first["name"] and first["name"] != second["name"]


def test_ags_may_be_in_tons_and_feet(reduce):
    test = reduce("ags-us-units.ags")
    step = test["steps"][0]
    assert (step["mv_per_kPa"], step["reported"]["mv_per_kPa"]) == approx((0.01 / 95.76,) * 2, rel=1e-4)
    assert says(test, "short ton")


@pytest.mark.parametrize("options, before", [((), 100), (("--initial-stress", "100 kPa"), 100),
                                             (("--initial-stress", "150 kPa"), 150)])
def test_the_first_increment_starts_from_the_given_stress_or_else_the_swelling_pressure(reduce, options, before):
    assert reduce("ags-swelling-pressure.ags", *options)["steps"][0]["mv_per_kPa"] == approx(0.01 / (200 - before))


# BRO

def test_a_bro_specimen_is_20_mm_high(reduce):
    assert cv(reduce("bro-control.xml")) == approx(1, rel=0.05)


def test_bro_strain_may_be_negative(reduce):
    assert of_steps(reduce("bro-negative-first.xml"), "strain") == approx([-0.003, 0.02, 0.05, 0.11, 0.18])


def test_bro_strain_may_start_again_in_each_step(reduce):
    steps = "".join(
        f'<determinationStep><verticalStress uom="kPa">{stress}</verticalStress><heightChangeDuringSettlement><values>'
        + " ".join(f"{60 * t:g},{strain * moved:.3f}" for t, moved in STEP)
        + "</values></heightChangeDuringSettlement></determinationStep>"
        for stress, strain in [(25, -0.2), (50, 2), (100, 3), (50, -0.5)])
    tag = "SettlementCharacteristicsDetermination"
    test = reduce(written(f"<a><{tag}>{steps}</{tag}></a>"))
    assert of_steps(test, "strain") == approx([-0.002, 0.018, 0.048, 0.043])


def test_a_bro_step_that_swelled_is_where_the_next_starts(reduce):
    test = reduce("bro-swell-step.xml")
    assert of_steps(test, "stress_kPa") == [50, 100, 200, 400, 800]
    assert test["steps"][0]["mv_per_kPa"] == approx(0.02 / 25)


def test_a_bro_crs_test_has_effective_stress_and_mean_pressure(reduce):
    test = reduce("bro-crs.xml")
    assert (test["kind"], test["height_m"], test["CR"]) == ("crs", 0.02, approx(0.15, rel=0.01))
    row = next(row for row in csv.DictReader(Path("out/reduced.csv").open()) if float(row["time_s"]) == 54000)
    assert float(row["total_stress_kPa"]) == approx(105) and float(row["excess_pressure_kPa"]) == approx(7.5)
    assert says(test, "untried")


# The cases of a sweep

def swept(command, file):
    command("sweep", FILES / "case.toml", "--cases", file, "-o", "out")
    return list(csv.DictReader(Path("out/sweep.csv").open()))


@pytest.mark.parametrize("name", ["thousands-points", "sep-line", "units-row", "extra-column", "value-case"])
def test_a_table_of_cases_is_read_like_any_other(command, name):
    rows = swept(command, FILES / f"sweep-{name}.csv")
    assert [row["stage.1.stress"] for row in rows] == ["250 kPa", "1200 kPa", "400.5 kPa"]
    assert [row["status"] for row in rows] == ["ok"] * 3
    assert float(rows[1]["settlement_m"]) == approx(6.723e-3, abs=1e-6)


def test_a_table_of_cases_may_have_titles_units_and_remarks(command):
    rows = swept(command, written('Cases for the quay\ncase\tstage.1.stress\tNo.\n\tMPa\t\nLow, "safe"\t0,25\t1\n'))
    (row,) = rows
    assert (row["stage.1.stress"], row["given_case"], row["No."]) == ("0.25 MPa", 'Low, "safe"', "1")


@pytest.mark.parametrize("heading", ["Cc", "soil.Cx", "soil Cc"])
def test_a_slip_in_a_key_makes_no_remark_of_it(command, heading):
    command("sweep", FILES / "case.toml", "--cases", written(f"soil.OCR,{heading}\n2,1\n"), status=2)


# Real files, which belong to others

@pytest.fixture
def real():
    if not LAB_DATA.is_dir():
        pytest.skip("OEDO_LAB_DATA names no folder of laboratory files")
    return lambda pattern: next(LAB_DATA.glob(pattern))


@pytest.mark.parametrize("pattern, specimens, increments", [
    ("ags3/41546*", 1, 11), ("ags3/5381*", 12, 108), ("ags3/F11661*", 2, 14), ("ags4/*Portadown*", 20, 100),
    ("ags4/309B*", 6, 54), ("ags4/A112794*", 2, 10)])
def test_real_ags_files_give_every_increment(reduce_all, real, pattern, specimens, increments):
    tests = reduce_all(real(pattern))
    assert (len({test["name"] for test in tests}), sum(len(test["steps"]) for test in tests)) == (specimens, increments)


@pytest.mark.parametrize("name, steps, strains", [("380390", 7, [34.18, 53.28, 50.04]), ("377186", 5, [17.55, 35.27])])
def test_real_bro_files_end_at_their_last_strains(reduce_all, real, name, steps, strains):
    tests = reduce_all(real(f"bro/*{name}.xml"))
    assert sorted((len(test["steps"]), 100 * test["steps"][-1]["strain"]) for test in tests) == [
        (steps, approx(strain)) for strain in sorted(strains)]


def test_real_tables_give_what_their_authors_found(command, reduce, real):
    assert 5 < cv(reduce(real("tables/oedometerdata.csv"), "--height", "18 mm")) < 8
    assert 0.2 < reduce(real("tables/testData.csv"))["Cc"] < 0.25
    assert "triaxial" in command("reduce", real("tables/*.gds"), status=2).stderr
