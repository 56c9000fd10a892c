"""The studies work on Janbu's law. All readings are synthetic, and come from the integral of its modulus."""

import json
import math
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM

FLOW = 'permeability = { law = "constant", kv = "1e-8 m/s" }\n'
SPECIMEN = 'specimen = { height = "20 mm", drainage = "both", initial_stress = "10 kPa" }\n[soil]\nmodel = "janbu"\n'
SITE = ('ground = { drainage = "both", initial_stress = "50 kPa" }\n'
        'stage = [{ stress = "150 kPa", duration = "30 yr" }]\n'
        '[[layer]]\nthickness = "6 m"\nunit_weight = "9.81 kN/m3"\nmodel = "janbu"\nM0 = "5 MPa"\nm = 15\nOCR = 1\n')


def swedish(stress):
    return ((min(stress, 60) - 10) / 4000 + (min(max(stress, 60), 110) - 60) / 500
            + math.log(1 + 12 * max(stress - 110, 0) / 500) / 12)


def finnish(stress):
    return math.log(min(stress, 60) / 10) / 90 + ((max(stress, 60) / 100)**-0.3 - 0.6**-0.3) / (9 * -0.3)


@pytest.fixture
def summary(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*words, case="", strain=None):
        Path("case.toml").write_text(case)
        if strain:
            stresses = (10, 15, 25, 35, 50, 70, 85, 100, 140, 200, 320, 480, 640)
            rows = [f"{stress},{20 * strain(stress):.5f}" for stress in stresses]
            Path("test.csv").write_text("\n".join(["Stress (kPa),Settlement (mm)", *rows]))
        done = subprocess.run([PROGRAM, *words, "-o", "out"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(Path("out/summary.json").read_text())

    return call


def fitted(found, *keys):
    return [found["tests"][0]["parameters"][f"soil.{key}"]["value"] for key in keys]


def test_a_fit_finds_the_swedish_moduli(summary):
    start = 'M0 = "6 MPa"\nML = "700 kPa"\nlimit_stress = "130 kPa"\nm = 15\npreconsolidation = "55 kPa"\n'
    found = summary("fit", "case.toml", "test.csv", case=SPECIMEN + start + FLOW, strain=swedish)
    assert fitted(found, "M0", "ML", "limit_stress", "m", "preconsolidation") == pytest.approx(
        [4000, 500, 110, 12, 60], rel=0.01)


@pytest.mark.parametrize("words", [[], ["--void-ratio", "2"]])
def test_a_fit_with_no_case_starts_from_the_readings(summary, words):
    found = summary("fit", "test.csv", "--model", "janbu", "--height", "20 mm", "--set", "soil.r_s=", *words,
                    strain=finnish)
    assert fitted(found, "m", "beta", "m_recompression", "preconsolidation") == pytest.approx(
        [9, -0.3, 90, 60], rel=0.02)


def test_a_forecast_learns_the_modulus_number_from_a_plate(summary):
    readings = ["0,0", *(f"{year},{6 * math.log(3) / 11:.4f}" for year in range(10, 25))]
    Path("plate.csv").write_text("\n".join(["time (yr),settlement (m)", *readings]))
    learnt = summary("forecast", "case.toml", "plate.csv", case=SITE + FLOW)
    assert learnt["parameters"]["layer.1.m"]["posterior"]["median"] == pytest.approx(11, rel=0.15)
