"""The readings of a site, through `oedo run --readings`. All are synthetic, from Terzaghi's series."""

import datetime
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

CASE = """
[ground]
drainage = "top"
initial_stress = "10 kPa"
[solver]
kinematics = "small"
[[layer]]
thickness = "10 m"
unit_weight = "16 kN/m3"
model = "linear"
mv = "1 1/MPa"
permeability = { law = "constant", cv = "0.2 m2/d" }
[[stage]]
stress = "110 kPa"
duration = "1000 d"
"""
DAYS = np.arange(0, 400, 10)
M = np.pi * (np.arange(4000) + 0.5)[:, None]
DECAY = np.exp(-M**2 * 0.2 * DAYS / 100)
METRES = np.where(DAYS > 0, 1 - (2 / M**2 * DECAY).sum(0), 0)
DATES = [datetime.date(2024, 1, 1) + datetime.timedelta(int(day)) for day in DAYS]


def table(header, *columns, separator=","):
    cells = [[f"{x:.5f}" if isinstance(x, float) else str(x) for x in column] for column in columns]
    return "\n".join([header, *map(separator.join, zip(*cells))]) + "\n"


def dates(form):
    return [date.strftime(form) for date in DATES]


@pytest.fixture
def overlay(command):
    """Gives the summary of the readings, and all that was said."""

    def call(text, *words, status=0):
        Path("site.toml").write_text(CASE)
        Path("plate.csv").write_text(text)
        done = command("run", "site.toml", "--readings", "plate.csv", "-o", "out", *words, status=status)
        summary = None if status else json.loads(Path("out/summary.json").read_text())["readings"]
        return summary, done.stdout + done.stderr

    return call


FORMS = {
    "no header": (table("", DAYS, METRES, separator="\t"), "by their order"),
    "titles": (table("Plate 7\nEasting,1200,Northing,3400\n\nDay,Settlement (mm)", DAYS, 1000 * METRES), "row 2"),
    "row of units": (table("Time,Settle\nweeks,cm", DAYS / 7, 100 * METRES), ""),
    "unknown names": (table("Temps (d),Q-4 (cm)", DAYS, 100 * METRES), "by their order"),
    "commas": (table("Datum;Setzung (m)", dates("%d/%m/%Y"), METRES, separator=";").replace(".", ","), "2024-01-01"),
    "month first": (table("", dates("%m/%d/%Y"), METRES), "2024-01-01"),
    "month in words": (table("Date;Plate 1 (m)", dates("%d-%b-%y"), METRES, separator=";"), "2024-01-01"),
    "spreadsheet days": (table("Date,Settlement (m)", 45292 + DAYS, METRES), "2024-01-01"),
    "capitals": (table("DAY,SETTLEMENT (M)", DAYS, METRES), ""),
    "blank": (table("Day,Settlement (m),Fill (m)", [*DAYS, 400], [*METRES, ""], [5] * 41), "blank in row 42"),
    "negative": (table("Days,Settlement (m)", DAYS, -METRES), "as negative"),
    "level": (table("Days,Plate level (m)", DAYS, -2.5 - METRES), "a level"),
    "unnamed level": (table("", DAYS, 4.5 - METRES), "a level"),
    "newest first": (table("Date,Settlement (m)", DATES[::-1], METRES[::-1]), "put in order"),
    "repeated": (table("Day,Settlement (m)", [*DAYS, DAYS[-1]], [*METRES, METRES[-1]]), "repeated"),
    "word": (table("Day,Settlement (m)", [*DAYS, 400], [*METRES, "flooded"]), "row 42"),
    "other columns": (table("No,Day,Rain (mm),Settlement (m)", DAYS // 10, DAYS, DAYS % 7, METRES), '"Rain (mm)"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_readings(overlay, form):
    text, words = FORMS[form]
    summary, said = overlay(text)
    assert summary["rms_m"] < 3e-4 and summary["gauges"][0]["readings"] == len(DAYS)
    assert words in said


@pytest.mark.parametrize("text, words, message", [
    (table("Time,Settle", DAYS, 100 * METRES), [], '--column "displacement=Settle:UNIT"'),
    (table("Day,Settlement (furlong)", DAYS, METRES), [], "no unit that oedo knows"),
    ("Date,Settlement (m)\n1/2/2024,0\n1/3/2024,0.1\n", [], "time=Date:dmy"),
    (table("", DAYS, METRES, METRES, METRES), [], "--column displacement=2:mm"),
    (table("Day,Settlement (m)", [*DAYS, *DAYS], [*METRES, *METRES / 2]), [], "several plates"),
    ("Day,Settlement (m)\n0,0\n7,0.1\n14,0.1.2\n", [], "row 4"),
    (table("", DAYS, METRES), ["--column", "pressure=2"], "pressure@DEPTH"),
    (table("", DAYS, METRES), ["--column", "displacement=2:kPa"], "does not suit"),
    (table("", DAYS, METRES), ["--start", "2024-01-01"], "the readings have none"),
    ("", [], "is empty"),
], ids=range(10))
def test_what_is_unclear_is_refused_with_its_remedy(overlay, text, words, message):
    assert message in overlay(text, *words, status=2)[1]


def test_a_workbook_is_read_from_the_sheet_that_has_readings(command):
    def sheet(rows):
        cell = {True: '<c t="inlineStr"><is><t>{}</t></is></c>', False: "<c><v>{}</v></c>"}
        lines = ("".join(cell[isinstance(x, str)].format(x) for x in row) for row in rows)
        return "<worksheet><sheetData>" + "".join(f"<row>{line}</row>" for line in lines) + "</sheetData></worksheet>"

    with zipfile.ZipFile("plate.xlsx", "w") as book:
        names = '<sheet name="Notes" r:id="a"/><sheet name="SP1" r:id="b"/>'
        book.writestr("xl/workbook.xml", f"<workbook><sheets>{names}</sheets></workbook>")
        links = "".join(f'<Relationship Id="{name}" Target="{name}.xml"/>' for name in "ab")
        book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        book.writestr("xl/a.xml", sheet([["Chainage", 1200, 1300]]))
        book.writestr("xl/b.xml", sheet([["Day", "Settlement (m)"], *zip(DAYS, METRES)]))
    Path("site.toml").write_text(CASE)
    assert '"Notes"' in command("run", "site.toml", "--readings", "plate.xlsx", "-o", "out").stderr
    assert json.loads(Path("out/summary.json").read_text())["readings"]["rms_m"] < 3e-4


def test_gauges_at_depth_follow_terzaghi(overlay):
    pressure = (200 / M * np.sin(0.4 * M) * DECAY).sum(0)
    deep = 0.6 - (2 / M**2 * np.cos(0.4 * M) * DECAY).sum(0)
    columns = [column[1:] for column in (DAYS, pressure, METRES, deep, pressure / 9.81)]
    text = table("Day,u at 4 m (kPa),Settlement (m),Settlement at 4 m (m),P1", *columns)
    summary, _ = overlay(text, "--column", "pressure@4 m=P1:m")
    assert [gauge["kind"] for gauge in summary["gauges"]] == ["plate", "piezometer", "deep_plate", "piezometer"]
    assert all(gauge.get("rms_m", 0) < 3e-4 and gauge.get("rms_kPa", 0) < 0.1 for gauge in summary["gauges"])


def test_a_late_plate_counts_from_its_own_zero(overlay):
    summary, _ = overlay(table("Date,Settlement (m)", DATES[5:], METRES[5:] - METRES[5]), "--start", "2024-01-01")
    assert summary["rms_m"] < 3e-4
    assert summary["gauges"][0]["zero_m"] == pytest.approx(METRES[5], abs=3e-4)


def test_the_difference_is_a_root_mean_square(overlay):
    summary, _ = overlay(table("", DAYS, 1.1 * METRES))
    assert summary["rms_m"] == pytest.approx(0.1 * np.sqrt(np.mean(METRES**2)), abs=3e-4)


@pytest.mark.parametrize("size", [-1, -0.05, 0.08, 1])
@pytest.mark.parametrize("where, words", [(DAYS >= 250, "day 240 and day 250"), (DAYS == 250, "on day 250")])
def test_a_step_or_a_stray_is_named_and_mended(overlay, size, where, words):
    summary, said = overlay(table("", DAYS, METRES + size * where))
    assert summary["rms_m"] < 1e-3
    assert words in said and said.count("warning: plate.csv") == 1


def test_noise_a_gap_and_a_lift_are_no_jumps(overlay):
    noise = np.random.default_rng(1).normal(0, 0.01, len(DAYS))
    kept = (DAYS < 100) | (DAYS > 200)
    lifted = METRES + noise + 0.5 * (DAYS >= 300)
    summary, said = overlay(table("", DAYS[kept], lifted[kept], np.where(DAYS >= 300, 6.0, 4.0)[kept]))
    assert summary["gauges"][0]["readings"] == kept.sum() and "warning: plate.csv" not in said


def test_a_heading_stays_text_in_the_report(overlay):
    overlay(table("Day,Settlement <script>alert(1)</script> (m)", DAYS, METRES))
    page = Path("out/report.html").read_text()
    assert "Settlement against the readings" in page and "<script>alert" not in page
