"""The classical calculation, and the account of its difference from the simulation. The soils are assumed."""

import math
import random
import re
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from conftest import SOURCE
from pytest import approx
from sites import (CLAY, DAY, DRAINS, GROUND, SMALL, WATER, YEAR, at_years, ground, layer, over_depth, stage, terzaghi)

sys.path.insert(0, str(SOURCE / "benchmarks"))
from ordinary_sites import as_toml, ordinary_site  # noqa: E402

INCH = 0.0254
LINEAR = 'model = "linear"\nmv = "1 1/MPa"'
UNDER_100 = ground('initial_stress = "100 kPa"')


def steps_of(date, quantity="settlement_m"):
    return {step["step"]: step[quantity] for step in date["account"]}


def test_hansbos_example_gives_the_textbooks_degree_and_its_account_closes(site):
    hand = site(GROUND / "textbook-drains.toml", "--sheet")["hand"]
    date = hand["dates"][2]
    assert hand["mu"] == approx(3.525, abs=5e-4) and date["hand_consolidation"] == approx(0.626, abs=5e-4)
    steps = steps_of(date)
    assert list(steps) == ["sublayers", "flow", "curve", "varying_cv", "remainder"]
    assert date["hand_settlement_m"] + sum(steps.values()) == approx(date["settlement_m"])
    assert abs(steps["remainder"]) < 1e-4 and abs(steps["flow"]) < 1e-3
    exact = over_depth(lambda z: 0.24 * np.log10(1 + 100 / (20 + 6.19 * z)), 10)
    assert hand["primary_settlement_m"] + steps_of(hand["dates"][-1])["sublayers"] == approx(exact, rel=1e-6)


@pytest.mark.parametrize("sublayers, inches", [(1, 20.15), (200, 20.52)])
def test_a_textbook_clay_gives_the_textbooks_settlement_and_times(site, sublayers, inches):
    hand = site(GROUND / "textbook-clay.toml", "--set", f"output.sublayers={sublayers}")["hand"]
    sand = 1e-6 * 114.91 * 3.048
    assert (hand["primary_settlement_m"] - sand) / INCH == approx(inches, abs=0.015)
    assert [hand["t50_s"] / DAY, hand["t90_s"] / DAY] == approx([98.5, 424], abs=0.2)


def test_the_step_between_the_two_degrees_is_that_of_the_curve(site):
    case = (ground('initial_stress = "100 kPa"', "none") + layer(CLAY + "OCR = 1", 2, weight='"9.81 kN/m3"') + DRAINS +
            stage('stress = "400 kPa"') + SMALL + at_years(0.4))
    (date,) = site(case, "--sheet")["hand"]["dates"]
    degree = date["overall_consolidation"]
    assert steps_of(date)["curve"] == approx(0.5 * (math.log10(1 + 3 * degree) - degree * math.log10(4)), abs=1e-4)
    assert steps_of(date, "consolidation")["curve"] == approx(0, abs=2e-4)


def test_submerging_has_the_step_that_buoyancy_gives(site):
    case = (ground() + layer(LINEAR, 10) + '[fill]\nunit_weight = "20 kN/m3"\n' + stage('fill = "4 m"') + SMALL +
            at_years(1000))
    (date,) = site(case, "--sheet")["hand"]["dates"]
    assert steps_of(date) == approx({"sublayers": 0, "flow": 0, "curve": 0, "remainder": 0,
                                     "submerging": 0.8 / (1 + 0.01 * WATER) - 0.8}, abs=1e-4)


def test_secondary_compression_counts_from_the_end_of_primary_and_creep_is_the_rest(site):
    soil = layer('model = "isotache"\nCR = 0.25\nRR = 0.025\nCalpha_strain = 0.01\nOCR = 1', 1, weight='"9.81 kN/m3"')
    (date,) = site(UNDER_100 + soil + stage('stress = "400 kPa"') + SMALL + at_years(1000), "--sheet")["hand"]["dates"]
    assert date["hand_secondary_m"] == approx(0.01 * math.log10(1000 / 1.129), rel=1e-4)
    # Under Hypothesis B, creep counts from one day.
    assert steps_of(date)["creep"] == approx(0.01 * math.log10(1.129 * YEAR / DAY), abs=1e-4)


def test_a_ramp_and_two_clays_follow_the_usual_rules(site):
    fast = layer(LINEAR, 2, 'permeability = { law = "constant-cv", cv = "4 m2/yr" }')
    hand = site(ground() + fast + layer(LINEAR, 1) + stage('stress = "50 kPa"\nramp = "1 yr"') +
                at_years(0.5, 2))["hand"]
    # Both together are as 2 m of the slower one.
    assert [date["hand_settlement_m"] for date in hand["dates"]] == approx(
        [0.075 * terzaghi(0.25 / 4), 0.15 * terzaghi(1.5 / 4)], rel=1e-6)


def test_the_settlement_under_a_surcharge_stays_when_it_comes_off(site):
    stages = stage('stress = "400 kPa"', 0.5) + stage('stress = "150 kPa"')
    hand = site(UNDER_100 + layer(CLAY + "OCR = 1", 1, weight='"9.81 kN/m3"') + stages + at_years(0.5, 50))["hand"]
    assert [date["hand_settlement_m"] for date in hand["dates"]] == approx([0.25 * math.log10(4) * terzaghi(0.5)] * 2)
    assert hand["primary_settlement_m"] == approx(0.25 * math.log10(1.5))


@pytest.mark.parametrize("case, code", [
    (ground() + layer('model = "power"\nvoid_ratio = 6\ncoefficient = 5\nexponent = -0.2\nslurry = true', 1) +
     stage('stress = "hold"', 1), "slurry"),
    (ground(drainage="both") + layer(LINEAR) + stage('stress = "hold"\nvacuum = "60 kPa"'), "leaking-vacuum"),
    (ground() + layer(LINEAR) + layer(LINEAR + '\ndrained = true\nname = "sand"', 1, "") +
     stage('heads = { sand = "-2 m" }'), "seepage"),
    (ground() + layer(LINEAR) + stage('stress = ["50 kPa", "10 kPa", "60 kPa"]'), "cycles"),
    (ground() + layer(LINEAR) + stage('stress_rate = "0.01 kPa/h"', 1), "control"),
])
def test_where_the_hand_method_does_not_apply_the_sheet_says_so_and_gives_no_number(site, case, code):
    hand = site(case, "--sheet", "--xlsx")["hand"]
    assert hand.keys() == {"applies", "code", "reason"} and hand["code"] == f"no-hand-method-for-{code}"
    page = Path("site/calculation.html").read_text()
    assert "classical calculation" in page and "<table" not in page


@pytest.mark.parametrize("seed", range(1, 5))
def test_on_an_ordinary_site_the_trials_end_on_the_simulation(site, seed):
    case = ordinary_site(100 * seed + random.Random(seed).randrange(100), follows_settlement=False)
    case.pop("output", None)
    summary = site(as_toml(case), "--sheet")
    if not summary["hand"]["applies"]:
        assert summary["hand"]["code"] == "no-hand-method-for-leaking-vacuum"
    for date in summary["hand"].get("dates", []):
        assert abs(steps_of(date)["remainder"]) < 3e-4 * summary["settlement_m"]


def test_the_sheet_is_in_the_report_the_pages_and_the_workbook_in_the_users_units(site):
    site(GROUND / "textbook-clay.toml", "--set", "output.sublayers=1", "--set", "layer.2.name==1+1 <b>", "--sheet",
         "--xlsx",
         "--units", "us")
    for name in ("report.html", "calculation.html"):
        page = Path("site", name).read_text()
        assert "<td>1.364</td>" in page and re.search("<td>20.1[45]", page) and "=1+1 &#60;b&#62;" in page
    words = re.sub("<style>.*</style>", "", Path("site/calculation.html").read_text(), flags=re.S)
    assert "<script" not in words and "m²" not in words and "kPa" not in words
    rows = list(openpyxl.load_workbook("site/results.xlsx")["Calculation"].iter_rows())
    row = next(row for row in rows if row[0].value == "=1+1 <b>" and row[3].value == approx(1.364))
    assert row[0].data_type == "s" and row[4].value == approx(2.4)


@pytest.mark.parametrize("base, spread", [("width", "boussinesq"), ("width", "buisman"), ("radius", "boussinesq"),
                                          ("radius", "buisman")])
def test_the_formula_on_the_sheet_gives_the_stress_on_the_sheet(site, base, spread):
    fill = f'[fill]\nunit_weight = "20 kN/m3"\nbase_{base} = "16 m"\nside_slope = 1.5\nspread = "{spread}"\n'
    site(ground() + layer(LINEAR, 12) + fill + stage('fill = "3 m"'), "--sheet", "--xlsx")
    rows = [[cell.value for cell in row] for row in openpyxl.load_workbook("site/results.xlsx")["Calculation"].rows]
    text = next(row[0] for row in rows if "F(b) = " in str(row[0]))
    formula = re.search(r"F\(b\) = (.*?) for any", text)[1]
    for typed, coded in {"−": "-", "π": "pi", "²": "**2", "[": "(", "]": ")", "2R": "2 R"}.items():
        formula = formula.replace(typed, coded)
    formula = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", formula)
    b0, slope = (float(re.search(pattern, text)[1]) for pattern in (r"b0 = (\d+)", r"N = (\d\.\d)"))
    outer, inner = (eval(formula, vars(math) | {"b": b, "z": 6, "R": math.hypot(b, 6)}) for b in (b0, b0 - 3 * slope))
    heading = next(i for i, row in enumerate(rows) if "z = 6 m" in str(row[1]))
    assert rows[heading + 1][1] == approx(20 * (outer - inner) / slope, rel=1e-6)


def test_a_specimen_has_no_sheet(command, source):
    assert "is for a site" in command("run", source / "input/creep.toml", "--sheet", status=2).stderr
