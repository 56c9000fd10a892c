"""Numbers that vary from the top of a layer to its bottom. The soils are assumed."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from sites import CLAY, SMALL, WATER, at_years, column, ground, layer, over_depth, stage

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
