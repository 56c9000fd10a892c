"""The specimen as its laboratory describes it, and what is assumed of it. All files but the real ones are synthetic."""

import csv
import json
import math
import random
import statistics
import tomllib
from pathlib import Path

import pytest
from ags_rules import check
from lab_files import YEAR, cv, degree, sample, says, text_of, written
from pytest import approx

FOLDER = Path(__file__).parent / "laboratory"
SPECIMEN = ("--height", "20 mm", "--void-ratio", 0.62)


def codes(owner, severity=None):
    return {note["code"] for note in owner["notes"] if severity in (None, note["severity"])}


@pytest.mark.parametrize("name", ["flicker-10s.csv", "flicker-60s.csv"])
def test_a_flicker_at_the_change_of_load_does_not_move_time_zero(reduce, name):
    test = reduce(FOLDER / name, "--height", "19 mm", "--void-ratio", 1.2)
    assert [cv(test, step) for step in (4, 5, 6, 8)] == approx([1.5, 1.2, 1.0, 2.0], rel=0.06)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("reads_at_load", [True, False])
def test_time_zero_is_found_whatever_the_gap_and_the_noise(reduce, seed, reads_at_load):
    draw = random.Random(seed)
    gap = draw.choice((2, 10, 30, 60)) if reads_at_load else 0
    times = [0] * reads_at_load + [round(6 * 1.25**n) for n in range(42)] + [86400 - gap]
    rows = [("Time (s)", "Stage", "Stress (kPa)", "Settlement (mm)")] + [(0, 1, 50, 0)] * (not reads_at_load)
    for n in range(3):
        rows += [(86400 * n + t, n + 1, 50 * 2**n, round(0.2 * (n + degree(t / 60)) + draw.gauss(0, 0.0005), 3))
                 for t in times]
    test = reduce(written(text_of(rows)), "--height", "20 mm", "--pick", "replay=none")
    # The time factors are on the initial height, and cv is on the mean height of the step.
    assert [cv(test, n) for n in (1, 2)] == approx([0.985**2, 0.975**2], rel=0.08)


def test_creep_is_not_taken_for_the_primary_consolidation_of_a_silt(reduce):
    test = reduce(FOLDER / "silt-creep-as-primary.csv", "--height", "20 mm", "--void-ratio", 0.9076,
                  "--initial-stress", "19 kPa")
    assert all(step["k_m_per_s"] is None or "k_m_per_s_doubt" in step for step in test["steps"])


def corrected(*kept, names=None):
    rows = [line.split(",") for line in (FOLDER / "corrected-column.csv").read_text().splitlines()]
    rows = [[row[i] for i in kept] for row in rows]
    return written(text_of([names or rows[0]] + rows[1:]))


@pytest.mark.parametrize("kept, names", [
    ((0, 1, 2, 3), None), ((0, 3, 1), None), ((0, 1, 2), None), ((0, 2, 1), None),
    ((0, 2, 1), ("Stress (kPa)", "Machine deformation (mm)", "Dial reading (mm)")),
    ((0, 1, 3), ("Stress (kPa)", "Uncorrected settlement (mm)", "Net compression (mm)")),
    ((0, 2, 3), ("Stress (kPa)", "Frame deflection (mm)", "Settlement corrected for frame deflection (mm)")),
])
def test_the_deflection_of_the_frame_is_subtracted_once(reduce, kept, names):
    test = reduce(corrected(*kept, names=names), *SPECIMEN)
    assert (test["Cc"], test["Cr"]) == approx((0.140, 0.0120), rel=0.005)


def test_a_calibration_table_corrects_the_gross_settlement(reduce, command):
    table = ", ".join(f"{12.5 * 2**n} kPa={0.0065 * math.sqrt(12.5 * 2**n):.4f} mm" for n in range(8))
    test = reduce(corrected(0, 1), *SPECIMEN, "--frame-deflection", table)
    assert (test["Cc"], test["Cr"]) == approx((0.140, 0.0120), rel=0.005)
    for bad, said in (("100 kPa=0.06 mm", "beyond the calibration"), ("200 kPa=1 mm, 100 kPa=2 mm", "must rise")):
        assert said in command("reduce", "data.txt", *SPECIMEN, "--frame-deflection", bad, status=2).stderr


def described(*titles):
    table = (FOLDER / "dry-mass.csv").read_text().split("\n\n")[1]
    return written("\n".join(["Height (mm),20", "Diameter (mm),63.5", *titles, "", table]))


@pytest.mark.parametrize("titles", [
    ("Dry mass (g),105.56", "Specific gravity,2.70"),
    ("Water content (%),22", "Bulk density (Mg/m3),2.0333", "Particle density (Mg/m3),2.70"),
    ("Dry density: 1666.7 kg/m3", "Particle density: 2.7 g/cm3"),
    ("Wet mass (g),128.79", "Moisture content,22 %", "Gs,2.7"),
])
def test_the_void_ratio_follows_from_the_composition(reduce, titles):
    test = reduce(described(*titles))
    assert (test["initial_void_ratio"], test["Cc"]) == approx((0.620, 0.140), rel=0.003)
    assert test["saturation"] in (None, approx(0.22 * 2.7 / 0.62, rel=0.003)) and not codes(test, "warning")


@pytest.mark.parametrize("titles, code", [
    (("Dry mass (g),105.56", "Specific gravity,0.85", "e0,0.62"), "specific-gravity-impossible"),
    (("Dry mass (g),105.56", "Specific gravity,2.7", "e0,0.9"), "void-ratios-disagree"),
    (("Dry mass (g),1055.6", "Specific gravity,2.7"), "denser-than-its-grains"),
    (("Dry mass (g),105.56", "Wet mass (g),95", "Specific gravity,2.7"), "water-content-impossible"),
    (("Dry mass (g),105.56", "Specific gravity,2.7", "Water content (%),35"), "saturation-impossible"),
])
def test_impossible_data_draw_a_warning(reduce, titles, code):
    assert codes(reduce(described(*titles)), "warning") == {code}


def test_portadowns_impossible_data_are_named(reduce_all, real):
    tests = reduce_all(real("ags4/*Portadown*"))
    for location, code in (("CBH08", "specific-gravity-impossible"), ("DBH03", "water-content-impossible")):
        assert any(code in codes(test) for test in tests if test["identity"]["location"] == location)
    for test in tests:
        bracket, spread = test["preconsolidation_bracket_kPa"], test["preconsolidation_spread_kPa"]
        if spread["least"]:
            assert spread["greatest"] > 0.97 * bracket["least"] and spread["least"] < bracket["greatest"]
    assert tests[0]["preconsolidation_spread_kPa"]["least"] == approx(40)


def test_a_hydraulic_cell_is_read_beside_an_oedometer(reduce_all):
    ring, cell = reduce_all(FOLDER / "hydraulic-cell.ags")
    assert (ring["Cc"], cell["Cc"], cell["Cr"], cell["height_m"]) == approx((0.5, 0.9, 0.1, 0.04), rel=0.01)
    assert cell["preconsolidation_kPa"]["butterfield"] == approx(45, rel=0.06)


def test_one_bad_row_loses_only_its_specimen_and_other_tests_are_named(reduce_all):
    text = (FOLDER / "hydraulic-cell.ags").read_text().replace('"100","1.359"', '"100",1,359')
    text += '\n"GROUP","TRIG"\n"HEADING","LOCA_ID","SPEC_REF"\n"DATA","BH1","1"\n'
    ring, cell = reduce_all(written(text))
    assert "Put each field in quotes" in ring["error"] and cell["Cc"] == approx(0.9, rel=0.01) and says(cell, "TRIG")


def with_reported(text, headings, units, values):
    lines = text.splitlines()
    start = lines.index('"GROUP","CONS"')
    more = [headings, units, ",".join('"X"' for _ in headings.split(","))] + [values] * len(lines)
    return "\n".join(lines[:start + 1] + [f"{line},{own}" for line, own in zip(lines[start + 1:], more) if line])


def piston(cv="0.8"):
    text = (FOLDER / "piston-hydraulic.ags").read_text()
    return written(with_reported(text, '"CONS_INSC","CONS_INCV"', '"","m2/yr"', f'"0.011","{cv}"'))


def test_the_export_keeps_the_sources_codes_and_keys(reduce):
    reduce(piston(), "--ags")
    check(Path("out/results.ags").read_bytes())
    text = Path("out/results.ags").read_text()
    for kept in ('"CONG_TYPE","HYDRAULIC CELL","Hydraulic cell"', '"SAMP_TYPE","P","Piston sample"', '"3.10","16"'):
        assert kept in text
    reported = reduce(written(text))["steps"][3]["reported"]
    assert (reported["Calpha_strain"], reported["cv_m2_per_s"]["unnamed"] * YEAR) == approx((0.011, 0.8))


def test_an_mv_of_zero_is_zero(reduce):
    assert reduce(FOLDER / "zero-mv.ags", "--ags")["steps"][0]["mv_per_kPa"] == 0
    check(Path("out/results.ags").read_bytes())


def test_void_ratios_of_zero_are_replaced_by_mv(reduce):
    test = reduce(written('"**CONS"\n"*HOLE_ID","*CONS_INCN","*CONS_IVR","*CONS_INCF","*CONS_INCE","*CONS_INMV"\n'
                          '"<UNITS>","","","kN/m2","","m2/MN"\n"A","1","0","50","0","0.4"\n"A","2","0","100","0","1"\n'
                          '"A","3","0","50","0","0.2"\n'))
    assert [1 - step["strain"] for step in test["steps"]] == approx([0.98, 0.98 * 0.95, 0.98 * 0.95 * 1.01])


def test_the_laboratorys_own_warnings_and_temperature_are_passed_on(reduce):
    said = ('<temperature uom="Cel">10</temperature><irregularResult>ja</irregularResult>'
            "<performanceIrregularity>slechtPassend</performanceIrregularity>"
            "<apparatusDeformationApplied>nee</apparatusDeformationApplied>")
    text = sample("bro-control.xml")
    place = text.index(">", text.index("SettlementCharacteristicsDetermination")) + 1
    test = reduce(written(text[:place] + said + text[place:]))
    assert codes(test, "warning") >= {"bro-irregular-result", "bro-irregular-performance", "bro-frame-not-subtracted"}
    assert test["factor_to_20_degC"] == approx(1.306 / 1.002, rel=0.005)


@pytest.mark.parametrize("ratio, within", [(1.12, 0.01), (1.5, 0.04)])
def test_the_swedish_parameters_of_a_curve_that_is_made_from_them(reduce, ratio, within):
    # M0 = 4000 kPa up to 60 kPa, ML = 400 kPa up to 135 kPa, and then M' = 12.
    def strain(s):
        return min(s, 60) / 4000 + (min(max(s, 60), 135) - 60) / 400 + math.log(1 + 12 * max(s - 135, 0) / 400) / 12

    stresses = [60 * ratio**n for n in range(-40, 40) if 8 < 60 * ratio**n < 700]
    test = reduce(written(text_of([("Stress (kPa)", "Strain (%)")] + [(s, 100 * strain(s)) for s in stresses])))
    assert [test[key] for key in ("M0_kPa", "sallfors_kPa", "ML_kPa")] == approx([4000, 60, 400], rel=1e-3)
    assert test["modulus_number"] == approx(12, rel=within) and test["limit_stress_kPa"] == approx(135, rel=3 * within)


def test_each_test_takes_its_own_picks_and_says_so(reduce_all, command):
    file = FOLDER / "hydraulic-cell.ags"
    name = reduce_all(file)[0]["name"]
    Path("picks.toml").write_text(f'["{name}"]\npick = ["virgin=50 kPa..100 kPa"]\ninitial_stress = "6 kPa"\n')
    ring, cell = reduce_all(file, "--picks", "picks.toml", "--ags")
    assert (ring["Cc"], cell["Cc"]) == approx((0.086 / math.log10(2), 0.9), rel=0.003)
    assert [test["steps"][0]["previous_stress_kPa"] for test in (ring, cell)] == [6, 0]
    for output in ("results.ags", "print.html", "report.html"):
        assert Path("out", output).read_text().count("virgin was picked by hand") == 1
    for text, said in (('["BH7"]', 'no test "BH7"'), (f'["{name}"]\nhieght = "2 cm"', "no option hieght")):
        Path("picks.toml").write_text(text)
        assert said in command("reduce", file, "--picks", "picks.toml", status=2).stderr


def test_a_line_that_is_picked_keeps_the_doubt_of_its_last_step(reduce):
    curve = written("Stress (kPa),Void ratio\n10,2\n20,1.98\n40,1.95\n80,1.7\n")
    assert reduce(curve, "--pick", "virgin=40 kPa..80 kPa")["Cc_doubt"] == reduce(curve)["Cc_doubt"]


GROUND = '[ground]\ndrainage = "top"\n{}\n[[layer]]\nthickness = "5 m"\nunit_weight = "15 kN/m3"\n{}\n[[stage]]\n{}\n'
FITTED = GROUND.format("", 'from = "fit/fitted.toml"\nPOP = "20 kPa"', 'stress = "60 kPa"\nduration = "30 yr"')


@pytest.mark.parametrize("law", ["constant", "constant-cv"])
@pytest.mark.parametrize("celsius, viscosity", [(5, 1.518), (10, 1.306), (20, 1.002), (30, 0.797)])
def test_consolidation_goes_inversely_as_the_viscosity_of_water(site, law, celsius, viscosity):
    soil = (f'model = "linear"\nmv = "0.1 1/MPa"\n'
            f'permeability = {{ law = "{law}", cv = "1 m2/yr", at_temperature = "20 °C" }}')
    found = site(GROUND.format(f'temperature = "{celsius} degC"', soil, 'stress = "10 kPa"\nduration = "1 yr"'))
    assert found["settlement_m"] == approx(1e-3 * 2 * math.sqrt(1.002 / viscosity / math.pi), rel=0.004)


def test_cold_ground_may_yield_at_a_higher_stress(site):
    soil = 'model = "log-linear"\nCR = 0.3\nRR = 0.03\npermeability = { law = "constant", kv = "1e-8 m/s" }\n'
    load = 'stress = "60 kPa"\nduration = "30 yr"'
    cold = site(GROUND.format('temperature = "10 degC"', soil + 'OCR = 2\nyield_at_temperature = "20 degC"', load))
    assert cold["settlement_m"] == approx(site(GROUND.format("", soil + "OCR = 2.21034", load))["settlement_m"], 1e-4)


def test_a_placeholder_permeability_stays_marked_until_it_is_replaced(command, site):
    command("fit", FOLDER / "piston-hydraulic.ags", "-o", "fit")
    assert "kv" in tomllib.loads(Path("fit/fitted.toml").read_text())["soil"]["assumed"]
    (warning,) = [note for note in site(FITTED)["notes"] if note["code"] == "depends-on-assumed"]
    assert "layer.1.permeability.kv" in warning["text"] and "(assumed)" in Path("site/report.html").read_text()
    replaced = site(FITTED, "--set", "layer.1.permeability.cv=1 m2/yr")
    assert "permeability.kv" not in json.dumps(replaced["notes"]) and "values-assumed" in codes(replaced)


def test_a_fit_takes_the_reported_cv_and_creep(command):
    command("fit", piston(), "-o", "fit")
    soil = tomllib.loads(Path("fit/fitted.toml").read_text())["soil"]
    assert soil["assumed"] == "Ck" and soil["Calpha"] == approx(3 * 0.011, rel=0.01)
    # From 80 to 160 kPa, k = cv mv γw at a void ratio of 1.725.
    k = float(soil["permeability"]["kv"].split()[0]) * 10 ** ((1.725 - 2) / soil["permeability"]["Ck"])
    assert k == approx(0.8 / YEAR * 0.25 / 2.85 / 80 * 9.81, rel=0.45)


def test_an_assumed_value_that_does_not_matter_draws_no_warning(site):
    soil = ('model = "log-linear"\nCR = 0.3\nRR = 0.01\nPOP = "5 kPa"\n'
            'permeability = { law = "constant", kv = "1e-8 m/s" }\nassumed = ')
    load = 'stress = "60 kPa"\nduration = "30 yr"'
    assert "depends-on-assumed" not in codes(site(GROUND.format("", soil + '"RR"', load)))
    assert "depends-on-assumed" in codes(site(GROUND.format("", soil + '"RR, CR"', load)))
    assert "names Cc, which is no number" in site(GROUND.format("", soil + '"Cc"', load), status=2)


def test_a_site_from_a_real_test_without_times_consolidates_by_its_reported_cv(command, reduce, site, real):
    file = real("ags4/*Portadown*")
    reported = [step["reported"]["cv_m2_per_s"]["root_time"] for step in reduce(file, "--test", 4)["steps"]]
    command("fit", file, "--test", 4, "-o", "fit")
    command("run", "fit/fitted.toml", "-o", "replay")
    replayed = reduce(Path("replay/history.csv"))
    assert statistics.median(cv(replayed, n) / YEAR / own for n, own in enumerate(reported)) == approx(1, rel=0.25)
    # By Terzaghi's theory, 5 m with the greatest of those cv is 90 % consolidated after 35 years.
    summary = site(FITTED)
    assert 0.1 < summary["stages"][0]["overall_consolidation"] < 0.9 and "depends-on-assumed" in codes(summary)


def test_a_fit_says_when_its_yield_stress_depends_on_the_law(command, real):
    words = ("fit", real("bro/*380390.xml"), "--test", 3, "-o", "fit")
    assert "holds only for this law" in command(*words).stderr
    assert "fit about equally well, but give σ′p from" in command(*words, "--model", "best").stderr


def test_crs_readings_that_are_left_out_are_counted_and_marked(command):
    Path("crs.toml").write_text(command("example", "crs").stdout)
    command("run", "crs.toml")
    said = command("reduce", "crs/history.csv", "-o", "out").stdout
    valid = [row["valid"] == "1" for row in csv.DictReader(Path("out/reduced.csv").open())]
    assert 0 < sum(valid) < len(valid) and f"{sum(valid)} of {len(valid)}" in said
    assert "before the flow is steady" in said and "Left out of k and c" in Path("out/report.html").read_text()
