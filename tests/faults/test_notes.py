"""Every summary lists its notes by code, with their quantities in SI. All sites and readings are synthetic."""

import csv
import json
from pathlib import Path

import pytest

SITE = """
[ground]
drainage = "both"
[[layer]]
thickness = "8 m"
unit_weight = "15 kN/m3"
model = "linear"
mv = "2 1/MPa"
permeability = { law = "constant", cv = "20 m2/yr" }
[solver]
kinematics = "small"
[[stage]]
stress = "60 kPa"
duration = "30 yr"
"""
QUICK = ("--set", "solver.tolerance=1e-2")


def summary():
    return json.loads(Path("out/summary.json").read_text())


def notes():
    return {note["code"]: note for note in summary()["notes"]}


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_note_has_its_quantities_in_si_and_in_full(command, units):
    Path("site.toml").write_text(SITE)
    told = command("run", "site.toml", "--units", units, "-o", "out").stderr
    note = notes()["load-without-buoyancy"]
    settlement = 2e-3 * 8 * 60
    assert note["severity"] == "warning" and note["text"].endswith(note["remedy"])
    expected = {"settlement_m": settlement, "buoyancy_kPa": 9.81 * settlement, "load_kPa": 60}
    assert note["quantities"] == pytest.approx(expected, rel=1e-4)
    assert "960 mm" in note["text"] and {"si": "960 mm", "us": f"{settlement / 0.0254:.1f} in"}[units] in told


def test_each_row_of_a_sweep_has_the_warnings_of_its_own_solve(command):
    Path("site.toml").write_text(SITE)
    command("sweep", "site.toml", "--vary", "layer.1.mv=0.1 1/MPa,2 1/MPa", "-o", "out")
    assert [bool(row["reason"]) for row in csv.DictReader(open("out/sweep.csv"))] == [False, True]
    assert [cause["code"] for cause in notes()["cases-warned"]["causes"]] == ["load-without-buoyancy"]


def test_a_failure_has_its_code(command, source):
    command("run", source / "input/creep.toml", "--set", "stage.1.stress=900 MPa", "-o", "out", status=1)
    assert summary()["failure"]["code"] == "void-ratio-zero" and notes()["stopped"]["severity"] == "error"


@pytest.mark.parametrize("name, example, options, code", [
    ("run", "creep", (), "creep-hypothesis"),
    ("select-rate", "crs", (), "crs-limits-assumed"),
    ("hypotheses", "embankment", (), "curve-shift"),
    ("sweep", "creep", ("--vary", "soil.Cr=0.1,5"), "cases-failed"),
    ("forecast", "road", ("--members", 32, "--hypothesis", "B"), "creep-hypothesis"),
])
def test_the_warnings_and_the_assumptions_are_the_notes(command, source, name, example, options, code):
    command(name, source / f"input/{example}.toml", *options, *QUICK, "-o", "out")
    assert code in notes()
    for key, severity in (("warnings", "warning"), ("assumptions", "note")):
        assert summary()[key] == [note["text"] for note in summary()["notes"] if note["severity"] == severity]


def layered(scale):
    clay = ('unit_weight = "16 kN/m3"\nmodel = "isotache"\nvoid_ratio = 1.6\nCc = 0.6\nCr = 0.06\nCalpha = 0.02\n'
            'OCR = 1.4\npermeability = { law = "constant", kv = "1e-9 m/s" }')
    return f"""
[ground]
drainage = "top"
initial_stress = "20 kPa"
[[layer]]
thickness = "{4 * scale} m"
{clay}
[[layer]]
name = "sand"
thickness = "{scale} m"
unit_weight = "19 kN/m3"
model = "linear"
mv = "0.02 1/MPa"
drained = true
[[stage]]
stress = "60 kPa"
heads = {{ sand = "{-2 * scale} m" }}
duration = "100 yr"
"""


def test_a_ground_at_another_height_is_the_case_with_every_length_scaled(command):
    """Under A the soil keeps the curve that was derived at its own depth, so only B is the same."""
    strains = []
    for scale in (1, 2):
        Path("site.toml").write_text(layered(scale))
        command("hypotheses", "site.toml", "--heights", "10 m", "--at", "10 yr", *QUICK, "-o", "out")
        strains.append(next(entry["eop_strain"] for entry in summary()["heights"] if entry["hypothesis"] == "B"))
    assert strains[0] == pytest.approx(strains[1], rel=1e-6) and strains[0] > 0.01
