"""A coefficient of consolidation that stays as it is given, and one that does not. The soils are assumed."""

import math
import random

import pytest
from pytest import approx
from sites import (CLAY, DRAINS, GROUND, SMALL, YEAR, at_years, barron, codes, column, ground, layer, stage, terzaghi)

FACTORS = (0.02, 0.1, 0.3, 1)
# With the weight of water, the soil is alike at every depth.
WEIGHTLESS = '"9.81 kN/m3"'
UNDER_100 = ground('initial_stress = "100 kPa"')
LAWS = {
    "linear": 'model = "linear"\nmv = "1 1/MPa"',
    "natural-linear": 'model = "natural-linear"\nmv = "2 1/MPa"',
    "log-linear": CLAY + "OCR = 1",
    "janbu": 'model = "janbu"\nm = 12\nbeta = 0.4\nM0 = "20 MPa"\nOCR = 1',
    "power": 'model = "power"\nvoid_ratio = 6\ncoefficient = 5\nexponent = -0.2',
}


def flow(more=""):
    return f'permeability = {{ law = "constant-cv", cv = "1 m2/yr"{more} }}'


@pytest.mark.parametrize("law", LAWS)
def test_strain_diffuses_as_in_terzaghis_theory_on_any_curve(site, law):
    site(UNDER_100 + layer(LAWS[law], 1, weight=WEIGHTLESS) + stage('stress = "400 kPa"') + SMALL + at_years(*FACTORS))
    assert column("consolidation_by_settlement") == approx([terzaghi(t) for t in FACTORS], abs=2e-4)


def test_so_it_does_across_a_front_of_yielding(site):
    site(UNDER_100 + layer(CLAY + "OCR = 1.8", 1, weight=WEIGHTLESS) + stage('stress = "400 kPa"') + SMALL +
         at_years(*FACTORS))
    assert column("consolidation_by_settlement") == approx([terzaghi(t) for t in FACTORS], abs=2e-4)


def test_swelling_and_reloading_have_the_same_cv(site):
    stages = stage('stress = "400 kPa"', 50) + stage('stress = "200 kPa"', 50) + stage('stress = "300 kPa"', 50)
    site(UNDER_100 + layer(CLAY + "OCR = 1", 1, weight=WEIGHTLESS) + stages + SMALL +
         at_years(50, *(50 + t for t in FACTORS), 100, *(100 + t for t in FACTORS)))
    strains = column("strain")
    for first, ratio in ((0, 0.5), (5, 1.5)):
        made = [(strain - strains[first]) / (0.025 * math.log10(ratio)) for strain in strains[first + 1:first + 5]]
        assert made == approx([terzaghi(t) for t in FACTORS], abs=3e-3)


def test_soil_that_swells_does_not_seal_off_soil_that_is_still_consolidating(site):
    stages = stage('stress = "400 kPa"', 0.03) + stage('stress = "300 kPa"', 10)
    site(UNDER_100 + layer(CLAY + "OCR = 1", 1, weight=WEIGHTLESS) + stages + SMALL + at_years(1))
    # A surcharge, however short, leaves the soil no less consolidated than the last load alone.
    assert column("overall_consolidation")[0] > 1 - 3 * (1 - terzaghi(1))
    assert column("consolidation_by_settlement")[0] > terzaghi(1)


def test_recompression_has_its_own_cv_until_the_soil_yields(site):
    soil = layer(CLAY + "OCR = 3", 1, flow(', cv_recompression = "5 m2/yr"'), WEIGHTLESS)
    site(UNDER_100 + soil + stage('stress = "200 kPa"') + SMALL + at_years(*(t / 5 for t in FACTORS)))
    assert column("consolidation_by_settlement") == approx([terzaghi(t) for t in FACTORS], abs=2e-4)


def test_the_pressure_beside_a_drain_falls_at_one_rate_and_then_at_the_other(site):
    soil = layer(CLAY + "OCR = 2", 1, flow(', ch = "2 m2/yr", ch_recompression = "8 m2/yr"'), WEIGHTLESS)
    site(ground('initial_stress = "100 kPa"', "none") + soil + DRAINS + stage('stress = "400 kPa"') +
         at_years(0.03, 0.5))
    rate = -math.log(1 - barron(1 / 1.5**2))
    at_yield = math.log(3 / 2) / (8 * rate)
    expected = [1 - math.exp(-8 * rate * 0.03), 1 - 2 / 3 * math.exp(-2 * rate * (0.5 - at_yield))]
    assert column("overall_consolidation") == approx(expected, abs=2e-4)


@pytest.mark.parametrize("hypothesis", "AB")
def test_a_soil_that_hardly_creeps_follows_the_same_theory(site, hypothesis):
    soil = f'model = "isotache"\nCR = 0.25\nRR = 0.025\nCalpha_strain = 1e-5\nOCR = 1\nhypothesis = "{hypothesis}"'
    site(UNDER_100 + layer(soil, 1, weight=WEIGHTLESS) + stage('stress = "400 kPa"', 1) + SMALL + at_years(*FACTORS))
    assert column("consolidation_by_settlement") == approx([terzaghi(t) for t in FACTORS], abs=2e-3)


@pytest.mark.parametrize("seed", range(4))
def test_the_run_reports_the_cv_that_was_given_whatever_the_law(site, seed):
    draw = random.Random(seed)
    soil = draw.choice([CLAY, 'model = "abc"\na = 0.02\nb = 0.15\nc = 0.007\n']) + f"OCR = {draw.uniform(1, 2):.2f}"
    summary = site(ground('initial_stress = "20 kPa"') + layer(soil) + DRAINS +
                   stage(f'stress = "{draw.uniform(40, 120):.0f} kPa"', 5), "--set", "solver.tolerance=1e-3")
    found = summary["layers"][0]
    assert [found[f"{which}_cv_m2_per_s"] * YEAR for which in ("least", "greatest")] == approx([1, 1])
    assert found["mean_ch_m2_per_s"] * YEAR == approx(2)
    assert "cv-not-constant" not in codes(summary) and summary["solver"]["water_balance_error"] < 1e-9


def test_a_constant_k_keeps_its_result_and_says_how_far_cv_rises(site, command):
    summary = site(GROUND / "textbook-drains.toml")
    assert column("consolidation_by_settlement")[2] == approx(0.895, abs=5e-4)
    (note,) = (note["quantities"] for note in summary["notes"] if note["code"] == "cv-not-constant")
    # cv goes as the stress, which rises from 50.95 kPa by 100.
    assert note["last_m2_per_s"][0] * YEAR == approx(150.95 / 50.95, rel=1e-3)
    assert note["mean_m2_per_s"][0] * YEAR == approx(100 / 50.95 / math.log(150.95 / 50.95), rel=2e-3)
    assert "constant k" in open("site/report.html").read()
    done = command("sweep", "site.toml", "--find", "drain.spacing", "--target", "time3_overall_consolidation>90 %")
    assert "constant-cv" in done.stderr


def test_a_small_load_or_a_given_k_draws_no_such_warning(site):
    assert "cv-not-constant" not in codes(site(GROUND / "textbook-drains.toml", "--set", "stage.1.stress=25 kPa"))
    given_k = 'layer.1.permeability={ law = "constant", kv = "1e-9 m/s" }'
    assert "cv-not-constant" not in codes(site(GROUND / "textbook-drains.toml", "--set", given_k))


def test_a_permeability_cannot_stand_with_a_constant_cv(site):
    case = ground() + layer(CLAY + "OCR = 1", flow=flow(', kh = "1e-9 m/s"')) + stage('stress = "50 kPa"')
    assert "k follows from cv and ch" in site(case, status=2)
