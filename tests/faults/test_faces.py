"""A run says when its soil breaks down at a face, in a layer too thin for its cells. The soils are assumed."""

from pathlib import Path

import pytest


def says(command, words):
    """Whether a run does, and whether the row of a sweep does."""
    swept = command("sweep", "case.toml", "--vary", "solver.kinematics=small", "-o", "swept")
    assert (words in swept.stderr) == (words in Path("swept/sweep.csv").read_text())
    return [words in command("run", "case.toml").stderr, words in Path("swept/sweep.csv").read_text()]


@pytest.mark.parametrize("load, warns", [(600, False), (700, True)])
def test_a_law_that_leaves_no_voids_at_the_drained_face(command, load, warns):
    # The voids are 2/3 of the height, and so are gone under 667 kPa.
    Path("case.toml").write_text(f"""
specimen = {{ height = "5 m", drainage = "top", initial_stress = "5 kPa" }}
stage = [{{ stress = "{5 + load} kPa", duration = "1 d" }}]
solver = {{ kinematics = "small", tolerance = 1e-2 }}
[soil]
model = "linear"
void_ratio = 2
mv = "1 1/MPa"
permeability = {{ law = "kozeny-carman", kv = "1e-9 m/s" }}
""")
    assert says(command, "no voids") == [warns, warns]


@pytest.mark.parametrize("load, warns", [(600, False), (700, True)])
def test_a_law_that_leaves_no_voids_under_a_more_permeable_layer(command, load, warns):
    Path("case.toml").write_text(f"""
ground = {{ drainage = "top", initial_stress = "5 kPa" }}
stage = [{{ stress = "{5 + load} kPa", duration = "30 d" }}]
solver = {{ kinematics = "small", tolerance = 1e-2 }}
[[layer]]
thickness = "1 m"
unit_weight = "20 kN/m3"
model = "linear"
void_ratio = 0.6
mv = "0.01 1/MPa"
permeability = {{ law = "constant", kv = "1e-5 m/s" }}
[[layer]]
thickness = "5 m"
unit_weight = "15 kN/m3"
model = "linear"
void_ratio = 2
mv = "1 1/MPa"
permeability = {{ law = "kozeny-carman", kv = "1e-9 m/s" }}
""")
    assert ("no voids" in command("run", "case.toml").stderr) == warns


@pytest.mark.parametrize("ocr, warns", [(2, False), (1, True)])
def test_creep_that_drives_water_against_a_sealed_top(command, ocr, warns):
    Path("case.toml").write_text(f"""
ground = {{ drainage = "bottom", initial_stress = "6.3 kPa" }}
stage = [{{ stress = "200 kPa", duration = "1 yr" }}]
solver = {{ kinematics = "small" }}
[[layer]]
thickness = "47.3 m"
unit_weight = "19.2 kN/m3"
model = "lower-limit"
void_ratio = 0.5742
Cc = 0.1587
Cr = 0.01341
OCR = {ocr}
permeability = {{ law = "table", curve = [[1e-4, "2.22e-9 m/s"], [0.5742, "6.66e-7 m/s"], [1.723, "2e-5 m/s"]] }}
""")
    assert says(command, "would lift") == [warns, warns]


@pytest.mark.parametrize("load, ramp, warns", [(6, "0 s", False), (4.5, "0 s", True), (4.5, "1 min", False)])
def test_a_sudden_unloading_to_less_than_the_wall_holds(command, load, ramp, warns):
    # The wall holds 100 (1 - exp(-0.1 * 0.5 * 4 * 20 / 75)) = 5.2 kPa.
    Path("case.toml").write_text(f"""
specimen = {{ height = "20 mm", diameter = "75 mm", drainage = "both", initial_stress = "10 kPa" }}
apparatus = {{ wall_friction = 0.1, K0 = 0.5, slip = "0.0001 mm" }}
stage = [{{ stress = "100 kPa", duration = "1 d" }}, {{ stress = "{load} kPa", ramp = "{ramp}", duration = "1 h" }}]
solver = {{ kinematics = "small", tolerance = 1e-2 }}
[soil]
model = "linear"
mv = "0.5 1/MPa"
permeability = {{ law = "constant", kv = "1e-9 m/s" }}
""")
    assert says(command, "hang in the ring") == [warns, warns]


def test_a_run_that_stops_by_hanging_names_the_friction(command):
    # The wall holds over 100 kPa of the 1600.
    Path("case.toml").write_text("""
specimen = { height = "20 mm", diameter = "63.5 mm", drainage = "both", initial_stress = "100 kPa" }
apparatus = { wall_friction = 0.2 }
stage = [{ stress = ["1600 kPa", "20 kPa"], duration = "1 d" }]
[soil]
model = "log-linear"
void_ratio = 2
OCR = 1
Cc = 0.6
Cr = 0.06
permeability = { law = "constant", kv = "1e-9 m/s" }
""")
    (error,) = [line for line in command("run", "case.toml", status=1).stderr.splitlines() if "Stopped" in line]
    assert "hang in the ring" in error
