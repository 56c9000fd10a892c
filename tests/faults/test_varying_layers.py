"""Numbers that vary from the top of a layer to its bottom. The soils are assumed."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from sites import CLAY, SMALL, WATER, at_years, codes, column, ground, layer, over_depth, stage

UNDER_20 = ground('initial_stress = "20 kPa"')
LOAD = stage('stress = "120 kPa"')


def test_the_settlement_is_the_integral_over_a_soil_that_varies_in_every_number(site):
    soil = 'model = "log-linear"\nvoid_ratio = [3, 1.5]\nCc = [1.2, 0.5]\nCr = [0.15, 0.05]\nPOP = ["40 kPa", "5 kPa"]'
    flow = 'permeability = { law = "log", kv = ["3e-9 m/s", "1e-9 m/s"], Ck = [1.5, 0.8] }'
    summary = site(UNDER_20 + layer(soil, 8, flow, '["13 kN/m3", "17 kN/m3"]') + LOAD + SMALL)

    def strain(z):
        def at(top, bottom):
            return top + (bottom - top) * z / 8
        start = 20 + (13 - WATER) * z + z * z / 4
        bend = start + at(40, 5)
        return (at(0.15, 0.05) * np.log10(bend / start) + at(1.2, 0.5) * np.log10((start + 100) / bend)) / at(4, 2.5)

    assert summary["settlement_m"] == approx(over_depth(strain, 8), rel=1e-4)
    assert summary["final_settlement_m"] == approx(over_depth(strain, 8), rel=1e-4)


@pytest.mark.parametrize("hypothesis", "AB")
def test_it_consolidates_and_creeps_as_many_thin_layers_do(site, hypothesis):
    def soil(cr, k):
        keys = f'model = "isotache"\nCR = {cr}\nRR = 0.02\nCalpha_strain = 0.008\nOCR = 1.3\n'
        return keys + f'hypothesis = "{hypothesis}"', f'permeability = {{ law = "constant", kv = {k} }}'

    keys, flow = soil("[0.3, 0.15]", '["4e-9 m/s", "1e-9 m/s"]')
    site(UNDER_20 + layer(keys, 4, flow) + LOAD + at_years(0.1, 1, 30))
    smooth = column("settlement_m")
    thin = (soil(0.3 - 0.15 * x, f'"{4e-9 - 3e-9 * x} m/s"') for x in (np.arange(40) + 0.5) / 40)
    site(UNDER_20 + "".join(layer(keys, 0.1, flow) for keys, flow in thin) + LOAD + at_years(0.1, 1, 30))
    assert smooth == approx(column("settlement_m"), abs=3e-4 * smooth[-1])


@pytest.mark.parametrize("creep", ["", 'Calpha_strain = 0.01\nhypothesis = "A"\ntest_height = "20 mm"\n'])
def test_one_yield_stress_gives_one_result_however_it_is_written(site, creep):
    soil = (CLAY.replace("log-linear", "isotache") if creep else CLAY) + creep
    flow = 'permeability = { law = "log", cv = "1 m2/yr", Ck_strain = 0.3 }'
    one, other = (site(UNDER_20 + layer(soil + form, 10, flow) + stage('stress = "120 kPa"', 2))["settlement_m"]
                  for form in ('POP = ["5 kPa", "15 kPa"]', 'preconsolidation = ["25 kPa", "95 kPa"]'))
    assert one == approx(other, rel=1e-4)


def test_lowering_the_water_counts_the_weights_at_each_depth(site):
    soil = 'model = "linear"\nmv = "1 1/MPa"\nmoist_unit_weight = "13 kN/m3"'
    summary = site(ground() + layer(soil, 6, weight='["14 kN/m3", "20 kN/m3"]') + stage('water_table = "3 m"') + SMALL,
                   "--set", "output.sublayers=200")
    exact = 1e-3 * over_depth(lambda z: (WATER - 1) * np.minimum(z, 3) - np.minimum(z, 3)**2 / 2, 6)
    assert summary["settlement_m"] == approx(exact, rel=1e-4)
    assert summary["hand"]["primary_settlement_m"] == approx(exact, rel=1e-4)


def test_a_moist_weight_above_the_saturated_one_at_either_end_draws_a_warning(site):
    soil = layer(CLAY + 'OCR = 1\nmoist_unit_weight = "15 kN/m3"', weight='["14 kN/m3", "20 kN/m3"]')
    assert "moist-above-saturated" in codes(site(UNDER_20 + soil + LOAD))


def test_two_equal_values_are_one(site):
    plain = site(UNDER_20 + layer(CLAY + "OCR = 1") + LOAD)["settlement_m"]
    assert site(UNDER_20 + layer(CLAY + "OCR = [1, 1]") + LOAD)["settlement_m"] == plain


def test_each_end_can_be_swept_and_has_a_spread_in_a_forecast(site, command):
    flow = 'permeability = { law = "constant", kv = "1e-8 m/s" }'
    site(UNDER_20 + layer('model = "linear"\nmv = ["2 1/MPa", "1 1/MPa"]', flow=flow) +
         stage('stress = "120 kPa"', 30) + SMALL)
    command("sweep", "site.toml", "--vary", "layer.1.mv.2=1 1/MPa,3 1/MPa", "-o", "out")
    assert column("settlement_m", "out/sweep.csv") == approx([0.6, 1], rel=1e-4)
    command("forecast", "site.toml", "--members", "32", "-o", "out")
    assert all(f"layer.1.mv.{end}" in json.dumps(json.loads(Path("out/summary.json").read_text())) for end in (1, 2))


@pytest.mark.parametrize("soil, cause", [
    (CLAY + "OCR = [1, 2, 3]", "two for the top and the bottom"),
    (CLAY + "OCR = [0.8, 2]", "cannot vary where it is below 1"),
    ('model = "log-linear"\nCR = [0.3, 0.02]\nRR = 0.03\nOCR = 1', "must be below"),
    (CLAY + 'preconsolidation = ["60 kPa", "30 kPa"]', "at a depth of 4 m"),
])
def test_each_end_is_checked(site, soil, cause):
    assert cause in site(UNDER_20 + layer(soil) + LOAD, status=2)
