"""--units, --svg and --xlsx. openpyxl reads the workbooks. All readings here are synthetic."""

import csv
import os
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

CURVE = "Stress (kPa),Void ratio\n0,1.2\n25,1.18\n50,1.17\n100,1.1\n200,0.95\n400,0.8\n100,0.83\n"


@pytest.fixture
def reduce(command):
    Path("curve.csv").write_text(CURVE)
    return lambda *options, **keywords: command("reduce", "curve.csv", "-o", "out", *options, **keywords)


@pytest.fixture
def case(command):
    Path("case.toml").write_text(command("example", "terzaghi").stdout)
    return "case.toml"


def test_us_units_reach_pages_and_figures_but_no_data(reduce):
    def written(*options):
        reduce("--svg", "--xlsx", *options)
        return {path.name: path.read_bytes() for path in Path("out").iterdir()}

    si, us = written(), written("--units", "us")
    assert all(si[name] == us[name] for name in ("steps.csv", "summary.json", "results.xlsx"))
    figure = min(name for name in us if name.endswith(".svg"))
    assert all(b"(kPa)" in si[name] and b"(kPa)" not in us[name] for name in ("report.html", "print.html", figure))
    assert "--units metric must be si or us" in reduce("--units", "metric", status=2).stderr


def test_a_rerun_removes_its_own_files_and_no_others(reduce):
    reduce("--svg", "--xlsx", "--ags")
    figures = sorted(Path("out").glob("*.svg"))
    assert len(figures) > 2 and all(ElementTree.parse(path).getroot().tag.endswith("}svg") for path in figures)
    figures[0].write_text(figures[0].read_text() + "<!-- edited -->")
    Path("out/figure-99-mine.svg").write_bytes(figures[1].read_bytes())
    reduce()
    usual = {".oedo-files", "print.html", "report.html", "steps.csv", "summary.json"}
    assert set(os.listdir("out")) == usual | {figures[0].name, "figure-99-mine.svg"}


def test_an_export_is_not_written_over_an_input(command, reduce):
    reduce("--ags")
    assert "is an input" in command("reduce", "out/results.ags", "-o", "out", "--ags", status=2).stderr
    command("reduce", "out/results.ags", "-o", "out")
    assert Path("out/results.ags").exists()


def test_a_workbook_has_the_numbers_of_the_csv_file(command, case):
    command("run", case, "--xlsx", "-o", "out")
    book = openpyxl.load_workbook("out/results.xlsx")
    assert book.sheetnames == ["Summary", "history table"]  # Excel refuses a sheet named "history".
    header, *rows = csv.reader(Path("out/history.csv").open())
    sheet = book.worksheets[1]
    assert list(sheet.values) == [tuple(header)] + [tuple(float(x) if x else None for x in row) for row in rows]
    assert sheet.freeze_panes == "A2" and sheet["A1"].font.b
    assert {entry.date_time for entry in zipfile.ZipFile("out/results.xlsx").infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_the_values_of_a_sweep_are_numbers(command, case):
    command("sweep", case, "--vary", "solver.tolerance=0.01,1e-3", "--xlsx", "-o", "out")
    columns = {name: values for name, *values in zip(*openpyxl.load_workbook("out/results.xlsx")["sweep"].values)}
    assert columns["solver.tolerance"] == [0.01, 0.001]


def test_a_summary_has_units_and_text_stays_text(command):
    Path("named.csv").write_text("Sample," + "\n=1+1\x07<&,".join(CURVE.splitlines()))
    command("reduce", "named.csv", "-o", "out", "--xlsx", "--height", "19 mm", "--client", "_x0041_", "--sample", "007")
    book = openpyxl.load_workbook("out/results.xlsx")
    summary = {row[0]: row[1:3] for row in book["Summary"].values}
    assert summary["Height"] == (0.019, "m") and summary["Identity, Sample"][0] == "007"
    assert openpyxl.utils.escape.unescape(summary["Identity, Client"][0]) == "_x0041_"
    name = book["steps"]["B2"]
    assert (name.value, name.data_type, name.quotePrefix) == ("=1+1 <&", "s", True)
