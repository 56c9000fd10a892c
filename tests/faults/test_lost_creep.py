"""Under Hypothesis A, a load that leaves less settlement than no load would is warned of. The soil is assumed."""

import re
from pathlib import Path

import pytest


def write_case(stress):
    Path("case.toml").write_text(f"""
specimen = {{ height = "20 mm", drainage = "both", initial_stress = "100 kPa" }}
stage = [{{ stress = "200 kPa", duration = "1 d" }}, {{ stress = "{stress} kPa", duration = "99 d" }}]
[soil]
model = "end-of-primary"
void_ratio = 2
OCR = 1
Cc = 0.9
Cr = 0.09
Calpha = 0.036
permeability = {{ law = "constant", kv = "1e-9 m/s" }}
""")


@pytest.mark.parametrize("stress, warns", [(200, False), (200.1, True), (300, False), (150, False)])
def test_only_a_small_load_is_warned_of(command, stress, warns):
    write_case(stress)
    command("sweep", "case.toml", "--vary", "solver.kinematics=small", "-o", "swept")
    said = [command("run", "case.toml").stderr, Path("swept/sweep.csv").read_text(),
            command("hypotheses", "case.toml", "--heights", "20 mm", "--at", "100 d", "-o", "both").stderr]
    assert ["a small load" in words for words in said] == [warns] * 3


@pytest.mark.parametrize("stress, hypothesis, warns", [(100.1, "A", True), (100.1, "B", False), (200, "A", False)])
def test_a_forecast_under_a_is_warned_too(command, stress, hypothesis, warns):
    Path("site.toml").write_text(f"""
ground = {{ drainage = "both", initial_stress = "20 kPa" }}
stage = [{{ stress = "100 kPa", duration = "1 yr" }}, {{ stress = "{stress} kPa", duration = "29 yr" }}]
[[layer]]
thickness = "2 m"
unit_weight = "16 kN/m3"
model = "isotache"
OCR = 1.5
CR = 0.3
RR = 0.03
Calpha_strain = 0.015
permeability = {{ law = "constant", cv = "20 m2/yr" }}
""")
    said = command("forecast", "site.toml", "--hypothesis", hypothesis, "--members", "32").stderr
    assert ("a small load" in said) == warns


def test_the_warning_gives_the_size_of_the_loss(command):
    write_case(200.1)
    lost = float(re.search(r"about ([\d.]+) mm less", command("run", "case.toml").stderr)[1])
    # Two decades at Calpha, less four to six at a tenth of it, from an end of primary between 8 s and 14 min.
    per_decade = 20 * 0.036 / 3
    assert (2 - 0.6) * per_decade < lost < (2 - 0.4) * per_decade
