"""Degrees of consolidation as columns, as the end of a stage and as targets. The soils are assumed."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from sites import CLAY, DAY, GROUND, SMALL, WATER, YEAR, at_years, codes, column, ground, layer, stage, terzaghi

LINEAR = 'model = "linear"\nmv = "1 1/MPa"'
SAND = layer('model = "linear"\nmv = "0.1 1/MPa"\ndrained = true', 1, "")
TWO_CLAYS = ground() + layer(LINEAR + '\nname = "upper"', 2) + SAND + layer(LINEAR + '\nname = "lower"', 3)


def test_each_layer_has_its_own_degree_and_the_whole_leaves_out_drained_ones(site):
    site(TWO_CLAYS + stage('stress = "50 kPa"') + SMALL + at_years(0.5))
    upper, lower = terzaghi(0.5), terzaghi(0.5 / 9)
    for kind in ("consolidation", "consolidation_by_settlement"):
        assert [column(f"layer{n}_{kind}")[0] for n in (1, 2, 3)] == approx([upper, 1, lower], abs=2e-4)
    assert column("overall_consolidation") == approx([(2 * upper + 3 * lower) / 5], abs=2e-4)
    assert column("consolidation_by_settlement") == approx([(2 * upper + 0.1 + 3 * lower) / 5.1], abs=2e-4)


@pytest.mark.parametrize("until, years", [
    ('overall_consolidation = "90 %", layer = "upper"', 0.8481),
    ('overall_consolidation = "90 %", layer = 3', 9 * 0.8481),
    ('consolidation_by_settlement = "50 %", layer = "lower"', 9 * 0.19673),
])
def test_a_stage_may_end_on_the_degree_of_one_layer(site, until, years):
    summary = site(TWO_CLAYS + f'[[stage]]\nstress = "50 kPa"\nuntil = {{ {until} }}\n' + SMALL)
    assert summary["stages"][0]["time_s"] / YEAR == approx(years, rel=1e-3)


def test_after_many_lifts_the_overall_degree_counts_them_all(site):
    summary = site(GROUND / "lifts-until.toml")
    assert summary["stages"][-1]["time_s"] / DAY == approx(189, abs=0.6)
    (note,) = (note for note in summary["notes"] if note["code"] == "consolidation-of-last-increment")
    assert note["quantities"]["overall"] == approx([0.9875], abs=1e-4)
    summary = site(GROUND / "lifts-until.toml", "--set", 'stage.9.until={ overall_consolidation = "90 %" }')
    assert summary["stages"][-1]["time_s"] / DAY == approx(121.2, abs=0.06)
    assert "consolidation-of-last-increment" not in codes(summary, "note")


def test_a_degree_that_holds_as_a_stage_begins_does_not_cut_its_ramp_short(site):
    second = '[[stage]]\nstress = "100 kPa"\nramp = "10 d"\nuntil = { overall_consolidation = "80 %" }\n'
    summary = site(ground() + layer(LINEAR, 1) + stage('stress = "50 kPa"') + second + SMALL)
    last = summary["stages"][1]
    assert last["total_stress_kPa"] == 100 and last["overall_consolidation"] == approx(0.8)


def test_the_final_settlement_allows_for_sinking_even_if_the_run_ends_early(site):
    summary = site(ground() + layer(LINEAR, 10) + '[fill]\nunit_weight = "20 kN/m3"\n' + stage('fill = "4 m"', 1) +
                   SMALL)
    assert summary["final_settlement_m"] == approx(0.01 * 80 / (1 + 0.01 * WATER), rel=1e-6)


def test_the_final_settlement_has_the_seepage_of_the_consolidated_soil(site):
    soil = layer(CLAY + "OCR = 1", flow='permeability = { law = "log", kv = "1e-8 m/s", Ck_strain = 0.1 }')
    start = ground('initial_stress = "10 kPa"') + soil + SAND
    early, late = (site(start + stage('stress = "hold"\nvacuum = "80 kPa"', years)) for years in (0.001, 1000))
    assert early["final_settlement_m"] == approx(late["settlement_m"], rel=1e-3)


@pytest.mark.parametrize("degree", ["overall_consolidation", "consolidation_by_settlement"])
def test_no_degree_can_be_met_once_all_the_load_is_off(site, degree):
    off = f'[[stage]]\nstress = "0 kPa"\nuntil = {{ {degree} = "90 %" }}\n'
    assert "can never be met" in site(ground() + layer(LINEAR) + stage('stress = "50 kPa"') + off, status=2)


def test_creep_takes_the_degree_by_settlement_past_one(site):
    soil = 'model = "isotache"\nCR = 0.25\nRR = 0.025\nCalpha_strain = 0.01\nOCR = 1'
    site(ground('initial_stress = "100 kPa"') + layer(soil, 0.1, weight='"9.81 kN/m3"') +
         stage('stress = "400 kPa"', 100))
    primary = 0.25 * math.log10(4)
    assert column("consolidation_by_settlement")[-1] == approx(1 + 0.01 * math.log10(36525) / primary, rel=1e-3)
    by_pressure = np.array(column("overall_consolidation"))
    assert by_pressure[0] == 0 and by_pressure[-1] == approx(1, abs=1e-4) and by_pressure.max() <= 1


def test_a_vacuum_counts_as_load_unless_it_leaks(site):
    case = layer(LINEAR, 1) + stage('stress = "hold"\nvacuum = "60 kPa"') + SMALL + at_years(0.2)
    site(ground() + case)
    assert column("overall_consolidation") == approx([terzaghi(0.2)], abs=2e-4)
    summary = site(ground(drainage="both") + case)
    assert math.isnan(column("overall_consolidation")[0]) and summary["final_settlement_m"] is None


@pytest.mark.parametrize("result, settings", [
    ("time3_hand_consolidation", []),
    ("time3_overall_consolidation", ["--set", "layer.1.permeability.law=constant-cv"]),
    ("time3_layer1_consolidation", ["--set", "layer.1.permeability.law=constant-cv"]),
])
def test_the_spacing_for_ninety_per_cent_in_six_months_is_one_command(command, result, settings):
    command("sweep", GROUND / "textbook-drains.toml", *settings, "--find", "drain.spacing", "--target",
            f"{result}>90 %",
            "-o", "out")
    assert column(result, "out/sweep.csv") == approx([0.9], abs=1e-3)
    (row,) = csv.DictReader(Path("out/sweep.csv").open())
    assert float(row["drain.spacing"].split()[0]) == approx(1.01, abs=0.005)


@pytest.mark.parametrize("until, cause", [
    ('overall_consolidation = "90 %", layer = "peat"', '"upper", 2 or "lower"'),
    ('consolidation = "90 %", layer = "upper"', "is not used without overall_consolidation"),
    ("overall_consolidation = 90", 'write "90 %"'),
])
def test_a_degree_that_cannot_be_judged_is_refused(site, until, cause):
    assert cause in site(TWO_CLAYS + f'[[stage]]\nstress = "50 kPa"\nuntil = {{ {until} }}\n', status=2)


def test_a_specimen_has_no_overall_degree(site):
    case = ('[specimen]\nheight = "20 mm"\ndrainage = "top"\ninitial_stress = "10 kPa"\n[soil]\n' + CLAY + 'OCR = 1\n'
            'permeability = { law = "constant", kv = "1e-9 m/s" }\n'
            '[[stage]]\nstress = "50 kPa"\nuntil = { overall_consolidation = "90 %" }\n')
    assert "is for a [ground]" in site(case, status=2)
