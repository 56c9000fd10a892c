"""Fits and forecasts know a key by its role. All readings are synthetic, and come from closed forms."""

import json
import math
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM

GUIDE = 'model = "power-modulus"\nmodulus_number = 60\nstress_exponent = 0.5\n'
FLOW = 'permeability = { law = "constant", cv = "5 m2/yr" }\n'
SITE = ('ground = { drainage = "both", initial_stress = "20 kPa" }\nsolver = { kinematics = "small" }\n'
        'stage = [{ stress = "100 kPa", duration = "30 yr" }]\n'
        '[[layer]]\nthickness = "6 m"\nunit_weight = "9.81 kN/m3"\n')
TABLE = 'model = "table"\ncurve = [["2 kPa", 2.6], ["20 kPa", 2.0], ["200 kPa", 1.4]]\nCr = 0.06\n'
STRAIGHT = 'model = "log-linear"\nvoid_ratio = 2.0\nCc = 0.6\nCr = 0.06\nOCR = 1\n'


def guide_strain(start, stress, number, exponent):
    return ((stress / 100)**exponent - (start / 100)**exponent) / (number * exponent)


@pytest.fixture
def summary(tmp_path, monkeypatch):
    """Runs the program that has the law of docs/adding-a-law.md."""
    monkeypatch.chdir(tmp_path)

    def call(*words, case=""):
        Path("case.toml").write_text(case)
        done = subprocess.run([PROGRAM.with_name("oedo-guide"), *words, "-o", "out"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(Path("out/summary.json").read_text())

    return call


def bounds(found):
    return [found["settlements"][-1][name] for name in ("low_m", "settlement_m", "high_m")]


@pytest.mark.parametrize("words", [["case.toml", "test.csv"], ["test.csv", "--model", "power-modulus"]])
def test_a_new_law_is_fitted_by_its_own_keys(summary, words):
    rows = [f"{stress},{20 * guide_strain(10, stress, 25, 0.3):.5f}" for stress in (10, 20, 40, 80, 160, 320, 640)]
    Path("test.csv").write_text("\n".join(["Stress (kPa),Settlement (mm)", *rows]))
    specimen = 'specimen = { height = "20 mm", drainage = "both", initial_stress = "10 kPa" }\n[soil]\n'
    found = summary("fit", *words, "--height", "20 mm", case=specimen + GUIDE + FLOW)["tests"][0]["parameters"]
    assert found["soil.modulus_number"]["value"] == pytest.approx(25, rel=0.01)
    assert found["soil.stress_exponent"]["value"] == pytest.approx(0.3, rel=0.01)


def test_a_new_law_has_a_spread_and_learns_from_a_plate(summary):
    prior = summary("forecast", "case.toml", "--members", "1000", case=SITE + GUIDE + FLOW)
    final = 6 * guide_strain(20, 100, 60, 0.5)
    spread = math.hypot(0.25, 0.2)  # That of the key, and that which every forecast adds for what it has not seen.
    assert bounds(prior) == pytest.approx([final * math.exp(z * spread) for z in (-1.645, 0, 1.645)], rel=0.1)

    true = 6 * guide_strain(20, 100, 45, 0.5)
    readings = ["0,0", *(f"{year},{true:.4f}" for year in range(10, 25))]
    Path("plate.csv").write_text("\n".join(["time (yr),settlement (m)", *readings]))
    learnt = summary("forecast", "case.toml", "plate.csv", case=SITE + GUIDE + FLOW)
    assert learnt["parameters"]["layer.1.modulus_number"]["posterior"]["median"] == pytest.approx(45, rel=0.1)


def test_a_table_has_the_spread_of_the_same_soil_as_a_straight_line(summary):
    table, straight = (summary("forecast", "case.toml", "--members", "1000", case=SITE + soil + FLOW)
                       for soil in (TABLE, STRAIGHT))
    assert bounds(table) == pytest.approx(bounds(straight), rel=0.06)


def test_a_table_of_permeability_has_the_spread_of_a_constant_one(summary):
    flows = ('{ law = "table", curve = [[0.1, "1e-10 m/s"], [3, "1e-10 m/s"]] }',
             '{ law = "constant", kv = "1e-10 m/s" }')
    table, constant = (summary("forecast", "case.toml", "--members", "1000", "--at", "2 yr",
                               case=SITE + STRAIGHT + f"permeability = {flow}") for flow in flows)
    assert bounds(table) == pytest.approx(bounds(constant), rel=0.06)
