"""Undrained strength, the bound on a lift, and fill that floats. The soils are assumed."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from sites import CLAY, DAY, DRAINS, SMALL, WATER, codes, column, ground, layer, stage

FLOW = 'permeability = { law = "constant", kv = "1e-9 m/s" }'
UNDER_10 = ground('initial_stress = "10 kPa"')
WALL = '[fill]\nunit_weight = "20 kN/m3"\nsubmerging = false\nbase_width = "60 m"\nside_slope = 0\n'


def strengths(at_stage):
    stages, depths, values = (np.array(column(name, "site/strength.csv"))
                              for name in ("stage", "depth_m", "undrained_strength_kPa"))
    return depths[stages == at_stage], values[stages == at_stage]


def test_strength_follows_the_stress_and_remembers_a_surcharge(site):
    soil = layer(CLAY + "OCR = 2\nstrength_ratio = 0.3\nstrength_exponent = 0.7", flow=FLOW)
    summary = site(UNDER_10 + soil + stage('stress = "110 kPa"') + stage('stress = "60 kPa"'))
    z, _ = strengths(0)
    start = 10 + 6 * z
    assert strengths(0)[1] == approx(0.3 * start * 2**0.7, rel=1e-4)
    assert strengths(1)[1] == approx(0.3 * (start + 100), rel=1e-3)
    assert strengths(2)[1] == approx(0.3 * (start + 50) * ((start + 100) / (start + 50))**0.7, rel=1e-3)
    assert "assumed_strength_ratio" not in summary["layers"][0]


@pytest.mark.parametrize("in_layer, in_ground", [
    ('undrained_strength = ["10 kPa", "18 kPa"]', ""),
    ("", 'strength_profile = [["0 m", "10 kPa"], ["1 m", "12 kPa"], ["5 m", "20 kPa"]]'),
])
def test_a_measured_strength_is_the_start_and_the_gain_is_added(site, in_layer, in_ground):
    summary = site(ground(f'initial_stress = "10 kPa"\n{in_ground}') + layer(f"{CLAY}OCR = 1\n{in_layer}", flow=FLOW) +
                   stage('stress = "110 kPa"'))
    z, start = strengths(0)
    assert start == approx(10 + 2 * z, rel=1e-4) and strengths(1)[1] == approx(start + 22, rel=1e-3)
    assert summary["layers"][0]["assumed_strength_ratio"] == 0.22


@pytest.mark.parametrize("height, warned", [(3, False), (3.4, True)])
def test_a_sudden_lift_is_set_against_prandtls_bound(site, height, warned):
    soil = layer(CLAY + 'OCR = 1\nundrained_strength = "11.5 kPa"', flow=FLOW)
    summary = site(UNDER_10 + soil + WALL + stage(f'fill = "{height} m"'))
    (check,) = summary["bearing"]
    assert check["bound_kPa"] == approx((2 + math.pi) * 11.5, rel=1e-3) and check["load_kPa"] == approx(20 * height)
    assert ("lift-exceeds-bearing" in codes(summary)) == warned
    assert "is safe" not in Path("site/report.html").read_text()


def test_staging_or_a_flat_slope_lets_the_ground_bear_more(site):
    start = UNDER_10 + layer(CLAY + 'OCR = 1\nundrained_strength = "11.5 kPa"', flow=FLOW) + DRAINS + WALL
    assert "lift-exceeds-bearing" in codes(site(start + stage('fill = "4 m"')))
    summary = site(start + stage('fill = "3 m"') + stage('fill = "4 m"'))
    assert "lift-exceeds-bearing" not in codes(summary)
    assert summary["bearing"][1]["strength_under_kPa"] == approx(11.5 + 0.22 * 60, rel=2e-3)
    (check,) = site(start + stage('fill = "4 m"'), "--set", "fill.side_slope=5")["bearing"]
    assert check["load_kPa"] == approx(20 * math.sqrt(2) * 4 / 5, rel=1e-6)


def test_a_soil_that_tells_nothing_of_its_strength_is_not_judged(site):
    summary = site(UNDER_10 + layer('model = "linear"\nmv = "0.1 1/MPa"', flow=FLOW) + WALL + stage('fill = "9 m"'))
    assert "bearing" not in summary and not codes(summary) and not Path("site/strength.csv").exists()
    assert "strength-unknown" in codes(summary, "note")
    profile = 'ground.strength_profile=[["1 m", "5 kPa"], ["4 m", "5 kPa"]]'
    assert "lift-exceeds-bearing" in codes(site(Path("site.toml"), "--set", profile))


def test_six_metres_on_peat_in_two_months_are_warned_of_and_the_staged_road_is_not(site, source):
    assert "lift-exceeds-bearing" in codes(site(source / "tests/release/bd02dde/cases/road.toml"))
    summary = site(source / "input/road.toml", "--set", "output.offsets=")
    assert not codes(summary) and all(check["load_kPa"] < 0.85 * check["bound_kPa"] for check in summary["bearing"])


@pytest.mark.parametrize("initial", [0, 30])
def test_a_light_fill_that_a_flood_would_lift_stops_the_run_with_its_date_and_its_factor(site, initial):
    lifts = stage('fill = "2 m"', 1) + stage('fill = "2.5 m"\nunit_weight = "20 kN/m3"', 1)
    flood = '[[stage]]\nwater_table = "-2 m"\nramp = "10 d"\nduration = "1 yr"\n'
    summary = site(ground(f'initial_stress = "{initial} kPa"') +
                   layer('model = "linear"\nmv = "1e-6 1/kPa"', flow=FLOW) +
                   '[fill]\nunit_weight = "0.5 kN/m3"\nsubmerging = false\n' + lifts +
                   flood + SMALL, "--sheet", status=1)
    assert summary["failure"]["code"] == "fill-floated"
    assert "the fill floats on day 736" in Path("site/calculation.html").read_text()
    # 11 kPa of fill floats in 11 / 9.81 m of water.
    assert summary["failure"]["time_s"] / DAY == approx(730.5 + 10 * 11 / WATER / 2, abs=0.02)
    assert summary["notes"][-1]["causes"][0]["quantities"]["factor_of_safety"] == approx(11 / (2 * WATER), rel=1e-6)


def test_light_fill_floats_off_heavy_fill_that_would_hold_down_the_whole(site):
    lifts = stage('fill = "2 m"', 1) + stage('fill = "3 m"\nunit_weight = "0.5 kN/m3"', 1)
    summary = site(ground() + layer('model = "linear"\nmv = "1e-6 1/kPa"', flow=FLOW) +
                   '[fill]\nunit_weight = "20 kN/m3"\nsubmerging = false\n' + lifts +
                   stage('water_table = "-2.5 m"'), status=1)
    assert summary["notes"][-1]["causes"][0]["quantities"]["factor_of_safety"] == approx(0.5 / (0.5 * WATER), rel=1e-6)
