"""reduce --ags, and whose test a file says it is. All readings here are synthetic."""

import json
import math
from pathlib import Path

import pytest
from ags_rules import check

CURVE = "Stress (kPa),Void ratio\n0,1.2\n12.5,1.19\n25,1.1825\n50,1.17\n100,1.1\n200,0.95\n400,0.8\n100,0.83\n"
AGS4 = """"GROUP","PROJ"
"HEADING","PROJ_ID","PROJ_NAME","PROJ_CLNT"
"DATA","P7","Quay ""B"", north","Harbour Board"
"GROUP","TRAN"
"HEADING","TRAN_DATE"
"DATA","2024-05-06"
"GROUP","SAMP"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID","SAMP_DESC"
"DATA","BH1","4.0","12","U+XX","S1","Soft grey CLAY"
"GROUP","CONG"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID","SPEC_REF","SPEC_DPTH","CONG_LAB"
"UNIT","","m","","","","","m",""
"DATA","BH1","4.00","12","U+XX","S1","a","4.15","Soils Ltd"
"GROUP","CONS"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID","SPEC_REF","SPEC_DPTH","CONS_INCN","CONS_IVR",\
"CONS_INCF","CONS_INCE","CONS_CVRT"
"UNIT","","m","","","","","m","","","kPa","","m2/yr"
"DATA","BH1","4.00","12","U+XX","S1","a","4.15","1","1.000","50","0.950","9.97"
"DATA","BH1","4.00","12","U+XX","S1","a","4.15","2","0.950","100","0.850","120"
"""


@pytest.fixture
def reduce(command):
    def call(text, *options):
        Path("data.txt").write_text(text)
        command("reduce", "data.txt", "-o", "out", *options)
        return json.loads(Path("out/summary.json").read_text())["tests"]

    return call


def exported():
    return check(Path("out/results.ags").read_bytes())


def read_back(command):
    command("reduce", "out/results.ags", "-o", "back")
    return json.loads(Path("back/summary.json").read_text())["tests"]


def column(test, key):
    return [step[key] for step in test["steps"]]


def stated(test):
    return {key: value for key, value in test["identity"].items() if value is not None}


def test_a_curve_meets_the_rules_and_reads_back(command, reduce):
    reduce(CURVE, "--ags", "--location", "BH 2", "--depth", "10 ft")
    data = exported()
    assert data["CONG"][0]["SPEC_DPTH"] == "3.048"
    # mv = (1.1 - 0.95) / 2.1 / 100 kPa; with no times there is no cv.
    assert [data["CONS"][4][key] for key in ("CONS_INMV", "CONS_CVRT", "CONS_INSC")] == ["0.71", "", ""]
    (test,) = read_back(command)
    assert column(test, "stress_kPa") == [12.5, 25, 50, 100, 200, 400, 100]
    assert column(test, "void_ratio") == pytest.approx([1.19, 1.1825, 1.17, 1.1, 0.95, 0.8, 0.83])
    assert test["initial_void_ratio"] == 1.2


def test_strains_and_the_first_stress_read_back_with_no_void_ratio(command, reduce):
    reduce("Stress (kPa),Strain (%)\n10,0\n50,1.5\n100,4.25\n200,9\n", "--ags")
    assert {row["CONS_INCE"] for row in exported()["CONS"]} == {""}
    (test,) = read_back(command)
    assert column(test, "previous_stress_kPa") == [10, 50, 100]
    assert column(test, "strain") == pytest.approx([0.015, 0.0425, 0.09])


def test_cv_is_terzaghis_in_square_metres_a_year(reduce):
    cv, path = 3 / (365.25 * 86400), 0.01
    roots = [math.pi * (n + 0.5) for n in range(200)]
    times = [10 ** (n / 20) for n in range(100)]
    degrees = [1 - sum(2 / m**2 * math.exp(-m * m * cv * time / path**2) for m in roots) for time in times]
    rows = "".join(f"{time},100,{0.02 * degree}\n" for time, degree in zip(times, degrees))
    reduce("Time (s),Stress (kPa),Settlement (mm)\n0,100,0\n" + rows, "--height", "20 mm", "--ags")
    (row,) = exported()["CONS"]
    assert [float(row["CONS_CVRT"]), float(row["CONS_CVLG"])] == pytest.approx([3, 3], rel=0.04)


def test_a_doubt_is_a_remark(reduce, source):
    (test,) = reduce((source / "tests/faults/reduction/silt-root-time.csv").read_text(), "--height", "20 mm", "--ags")
    doubts = [step.get("cv_m2_per_s_doubt", {}).get("root_time") for step in test["steps"]]
    assert any(doubts)
    assert ["CONS_CVRT is in doubt" in row["CONS_REM"] for row in exported()["CONS"]] == list(map(bool, doubts))


def test_a_crs_test_has_no_increments_and_says_so(command, source):
    data = source / "tests/lab/data/synthetic-crs-vertical.csv"
    done = command("reduce", data, "--height", "25 mm", "--diameter", "63.5 mm", "--ags", "-o", "out")
    groups = exported()
    assert "CONS" not in groups and groups["CONG"][0]["CONG_TYPE"] == "CRS"
    assert "no increments" in groups["CONG"][0]["CONG_REM"] and "no increments" in done.stderr


def test_identity_goes_from_ags_to_ags(command, reduce):
    expected = {
        "project": 'Quay "B", north', "project_id": "P7", "client": "Harbour Board", "laboratory": "Soils Ltd",
        "date": "2024-05-06 (file issued)", "location": "BH1", "sample": "12", "sample_id": "S1", "sample_type": "U+XX",
        "sample_top_m": 4, "specimen": "a", "specimen_depth_m": 4.15, "description": "Soft grey CLAY",
    }
    assert stated(reduce(AGS4, "--ags")[0]) == expected
    assert [row["CONS_CVRT"] for row in exported()["CONS"]] == ["10", "120"]
    assert stated(read_back(command)[0]) == expected
    assert stated(reduce(AGS4, "--client", "Port")[0]) == expected | {"client": "Port"}


@pytest.mark.parametrize(
    "titles, expected",
    [
        ("Project:,Quay\nHole,BH1,Depth (m),4.5\n", {"project": "Quay", "location": "BH1", "specimen_depth_m": 4.5}),
        ("# Sample: U3\n# Depth: 10-12 ft\n", {"sample": "U3", "specimen_depth_m": pytest.approx(3.048)}),
        ("Date of Test,2023-01-09\nDate,2024-01-01\nDepth:,2.50\n", {"date": "2023-01-09"}),
        ("Client:,Project:,Quay\n", {"project": "Quay"}),
        ("Project,Borehole,Operator\nQuay,BH1,AB\n", {}),
    ],
)
def test_titles_give_only_what_they_say_plainly(reduce, titles, expected):
    assert stated(reduce(titles + "\n" + CURVE)[0]) == expected


def test_text_stays_text_and_specimens_stay_apart(command, reduce):
    rows = "".join(f"{name},{row}\n" for name in ("A", "B") for row in CURVE.splitlines()[1:])
    names = ["--project", '=HYPERLINK("x")', "--client", "Müller 孔;=1+1", "--location", "@BH", "--sample", "-1"]
    reduce("Sample,Stress (kPa),Void ratio\n" + rows, "--ags", *names)
    data = exported()
    assert data["PROJ"][0]["PROJ_NAME"] == '\'=HYPERLINK("x")'
    assert data["PROJ"][0]["PROJ_CLNT"] == "Muller U+5B54;'=1+1"
    assert [(row["LOCA_ID"], row["SAMP_REF"]) for row in data["CONG"]] == [("'@BH", "'-1")] * 2
    assert [(test["identity"]["location"], len(test["steps"])) for test in read_back(command)] == [("@BH", 7)] * 2


@pytest.mark.parametrize(
    "old, new, rule",
    [
        (b"Draft", b"Dr\xe4ft", "rule 1"),
        (b'"Draft"', b"Draft", "5"),
        (b'"Draft"', b'""', "rule 10b"),
        (b'"PROJ_NAME","PROJ_CLNT"', b'"PROJ_CLNT","PROJ_NAME"', "rules 7"),
        (b'"0.950"', b'"0.95"', "rule 8"),
        (b'"DATA","BH1"\r', b'"DATA","BH2"\r', "rule 10c"),
        (b'"DATA","kPa"', b'"DATA","MPa"', "rule 15"),
        (b'"SAMP_TYPE","XX"', b'"SAMP_TYPE","Y"', "rules 16"),
        (b'"DATA","2SF"', b'"DATA","5SF"', "rule 17"),
    ],
)
def test_the_checker_sees_a_broken_rule(reduce, old, new, rule):
    reduce(AGS4, "--ags")
    with pytest.raises(AssertionError, match=rule):
        check(Path("out/results.ags").read_bytes().replace(old, new))
