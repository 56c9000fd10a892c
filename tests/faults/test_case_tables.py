"""The cases of a sweep, as a spreadsheet saves them."""

import csv
from pathlib import Path

import pytest
from conftest import FILES
from lab_files import written
from pytest import approx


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
