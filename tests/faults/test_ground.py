"""Sites against closed forms, integrals, and a solver written here. The soils are assumed."""

import csv
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

YEAR = 365.25 * 86400
WATER = 9.81


def ground(more="", drainage="top"):
    return f'[ground]\ndrainage = "{drainage}"\n{more}\n'


def linear(thickness, more="", mv=1e-3, cv=1):
    flow = "" if "drained" in more else f'permeability = {{ law = "constant", cv = "{cv} m2/yr" }}'
    return (f'[[layer]]\nthickness = "{thickness} m"\nunit_weight = "{WATER + 8} kN/m3"\nmodel = "linear"\n'
            f'mv = "{mv} 1/kPa"\n{flow}\n{more}\n')


def sand(more=""):
    return linear(1, f'name = "sand"\ndrained = true\n{more}', mv=1e-9)


def stage(loading, years=1000):
    return f'[[stage]]\n{loading}\nduration = "{years} yr"\n'


def fill(more=""):
    return f'[fill]\nunit_weight = "20 kN/m3"\n{more}\n'


SMALL = '[solver]\nkinematics = "small"\n'
HOLD = 'stress = "hold"'
DRAINS = '[drain]\ndiameter = "50 mm"\nspacing = "1.5 m"\npattern = "square"\n'
CLAY = '[[layer]]\nthickness = "12 m"\nunit_weight = "15 kN/m3"\npermeability = { law = "constant", kv = "1e-8 m/s" }\n'
ORGANIC = ground('initial_stress = "1 kPa"') + CLAY.replace("12 m", "8 m").replace("15 kN", "12.5 kN") + (
    'model = "log-linear"\nvoid_ratio = 4.5\nCc = 2.2\nCr = 0.2\nOCR = 1\n')


@pytest.fixture
def run(command):
    def call(text, *words, status=0):
        Path("site.toml").write_text(text)
        done = command("run", "site.toml", *words, status=status)
        return done.stderr if status else json.loads(Path("site/summary.json").read_text())

    return call


def warned_of(summary):
    return [note["code"] for note in summary["notes"] if note["severity"] == "warning"]


def ends(summary, column="settlement_m"):
    return [one[column] for one in summary["stages"]]


def mean(function, height, count=200_000):
    return float(np.mean(function((np.arange(count) + 0.5) * height / count)))


def terzaghi(factor):
    return 1 - sum(2 / m**2 * math.exp(-m * m * factor) for m in (math.pi * (k + 0.5) for k in range(200)))


def sinking_by_differences(cells=40, steps=500):
    """ORGANIC under a metre of fill placed at once: backward Euler, with effective stress as the unknown."""
    faces = 8 * np.linspace(0, 1, cells + 1) ** 2
    sizes = np.diff(faces)
    first = 1 + (12.5 - WATER) * (faces[1:] + faces[:-1]) / 2
    stress, peak, strain = first.copy(), first.copy(), np.zeros(cells)
    for span in np.diff([0, *np.geomspace(1e3, 200 * YEAR, steps)]):
        halves = sizes * (1 - strain) / 2
        open_top = 1e-8 / WATER / np.array([halves[0], *(halves[1:] + halves[:-1]), np.inf])
        flow = np.diag(open_top[1:] + open_top[:-1]) - np.diag(open_top[1:-1], 1) - np.diag(open_top[1:-1], -1)
        for _ in range(30):
            now = (0.2 * np.log10(stress / first) + 2.0 * np.log10(np.maximum(stress, peak) / first)) / 5.5
            slope = np.where(stress >= peak, 2.2, 0.2) / 5.5 / math.log(10) / stress
            pressure = first + 20 - WATER * min(sizes @ now, 1) - stress
            change = np.linalg.solve(np.diag(sizes * slope / span) + flow,
                                     flow @ pressure - sizes * (now - strain) / span)
            stress = stress + np.clip(change, -0.1 * stress, 0.5 * stress)
            if np.abs(change).max() < 1e-5:
                break
        peak, strain = np.maximum(stress, peak), now
    return sizes @ strain


def test_fill_placed_slowly_settles_under_its_buoyant_weight(run):
    first = lambda z: 1 + (12.5 - WATER) * z  # noqa: E731
    exact = 8 * mean(lambda z: 0.4 * np.log10(1 + (20 - WATER) / first(z)), 8)
    found = run(ORGANIC + fill() + stage('fill = "1 m"\nramp = "500 yr"'))
    assert exact == pytest.approx(1.09, abs=0.005)
    assert found["settlement_m"] == pytest.approx(exact, rel=1e-3)


def test_fill_placed_at_once_preloads_the_top_before_it_sinks(run):
    found = run(ORGANIC + fill() + stage('fill = "1 m"', 200))
    assert found["settlement_m"] == pytest.approx(sinking_by_differences(), rel=2e-3)


def test_a_stress_that_would_sink_is_warned_of(run):
    assert "load-without-buoyancy" in warned_of(run(ORGANIC + stage('stress = "21 kPa"')))
    assert run(ground() + linear(5, mv=1e-4) + stage('stress = "50 kPa"'))["warnings"] == []


def test_a_bare_surface_settles_as_the_integral_does(run):
    exact = 12 * mean(lambda z: 0.06 * np.log10(1 + 30 / (5.19 * z))
                      + 0.36 * np.maximum(np.log10((1 + 30 / (5.19 * z)) / 1.3), 0), 12)
    found = run(ground() + CLAY + 'model = "log-linear"\nCR = 0.42\nRR = 0.06\nOCR = 1.3\n'
                + stage('stress = "30 kPa"') + "[solver]\ntolerance = 1e-3\n")
    assert found["settlement_m"] == pytest.approx(exact, rel=0.005)
    assert found["skin_m"] < 0.05
    assert not any("hangs on" in warning for warning in found["warnings"])


INDICES = "void_ratio = 2\nCc = 0.6\nCr = 0.06\nOCR = 1.5\n"
NATURAL = "void_ratio = 2\na = 0.01\nb = 0.1\nc = 0.004\nOCR = 1.5\n"


@pytest.mark.parametrize("model, keys", [
    ("linear", 'mv = "1 1/MPa"\n'), ("natural-linear", 'mv = "1 1/MPa"\n'), ("log-linear", INDICES),
    ("isotache", INDICES + "Calpha = 0.02\n"), ("end-of-primary", INDICES + "Calpha = 0.02\n"),
    ("lower-limit", INDICES), ("abc", NATURAL), ("gradual", NATURAL), ("structured", NATURAL + "structure = 0.03\n"),
    ("table", 'curve = [["5 kPa", 2.1], ["30 kPa", 2], ["400 kPa", 1.3]]\nCr = 0.06\n'),
    ("power", "void_ratio = 4\ncoefficient = 3\nexponent = -0.12\n")])
def test_every_law_takes_a_bare_surface_and_is_continuous_there(run, model, keys):
    case = (ground() + CLAY + f'model = "{model}"\n{keys}' + fill() + stage('fill = "2 m"', 30)
            + stage('fill = "0 m"', 1) + "[solver]\ntolerance = 1e-3\n")
    bare = run(case)
    assert bare["layers"][0]["effective_stress_kPa"] == pytest.approx(6 * (15 - WATER))
    assert ends(bare)[0] > ends(bare)[1] > 0 or "linear" in model
    if model != "table":
        assert ends(bare)[0] == pytest.approx(ends(run(case, "--set", "ground.initial_stress=1 Pa"))[0], rel=3e-3)


def test_a_result_that_depends_on_the_surface_layer_says_so(run):
    peat = CLAY.replace("15 kN", "10.1 kN") + 'model = "log-linear"\nCR = 0.45\nRR = 0.05\nOCR = 1\n'
    found = run(ground() + peat + stage('stress = "30 kPa"') + "[solver]\ntolerance = 1e-3\n")
    assert "depends-on-surface-layer" in [note["code"] for note in found["notes"]]


def test_a_drained_bed_halves_the_path_and_each_layer_is_told(run):
    found = run(ground() + linear(4) + sand() + linear(2) + stage('stress = "50 kPa"', 1) + SMALL)
    each = [0.2 * terzaghi(1 / 4), 0, 0.1 * terzaghi(1 / 4)]
    assert [layer["settlement_m"] for layer in found["layers"]] == pytest.approx(each, abs=2e-5)
    assert found["layers"][1]["name"] == "sand"


def test_sand_that_is_sealed_in_and_ground_that_nothing_loads_are_warned_of(run):
    sealed = linear(1, mv=2e-5).replace('cv = "1 m2/yr"', 'kv = "1e-4 m/s"')
    assert "drained = true" in run(ground() + linear(4) + sealed + linear(2) + stage('stress = "5 kPa"'))["warnings"][0]
    assert "slurry = true" in run(ground() + linear(4) + stage(HOLD))["warnings"][0]


def test_topping_up_to_a_level_and_trimming(run):
    # s = 0.005 (20 (L + s) - 9.81 s), and the residual settlement is the rebound.
    found = run(ground() + linear(5) + fill() + stage('level = "2 m"') + stage('level = "1 m"')
                + '[output]\nresidual_after = "1000 yr"\n')
    per_level = 0.1 / (1 - 0.005 * (20 - WATER))
    assert ends(found) == pytest.approx([2 * per_level, per_level], rel=1e-4)
    assert found["fill_needed_m"] == pytest.approx(2 + 2 * per_level, rel=1e-4)
    assert found["residual_settlement_m"] == pytest.approx(-per_level, rel=1e-3)


def test_removal_takes_the_last_material_first(run):
    found = run(ground('water_table = "6 m"') + linear(5) + fill() + stage('fill = "1 m"')
                + stage('fill = "3 m"\nunit_weight = "12 kN/m3"') + stage('fill = "2 m"') + stage('fill = "2.5 m"'))
    assert ends(found, "total_stress_kPa") == pytest.approx([20, 44, 32, 42])
    assert ends(found) == pytest.approx([0.1, 0.22, 0.16, 0.21], rel=1e-4)


def test_soil_that_sinks_below_the_water_table_is_buoyant_too(run):
    # A stiff crust of 2 m lies on the soft layer, with the water table at its bottom.
    case = ground('water_table = "2 m"') + linear(2, mv=1e-9) + linear(5, "drained = true") + fill("submerging = true")
    assert run(case + stage('fill = "4 m"'))["settlement_m"] == pytest.approx(0.4 / (1 + 0.005 * WATER), rel=1e-4)
    dry = run(case.replace("g = true", "g = false") + stage('fill = "4 m"'))
    assert dry["settlement_m"] == pytest.approx(0.4, rel=1e-4)


@pytest.mark.parametrize("base", ['base_width = "20 m"', 'base_radius = "10 m"'])
def test_the_trough_is_the_sum_of_boussinesqs_loads(run, base):
    offsets = [4, 8, 14]
    found = run(ground() + linear(6) + fill(f'{base}\ncrest_width = "8 m"\nsubmerging = false')
                + stage('fill = "3 m"') + f'[output]\noffsets = {[f"{x} m" for x in offsets]}\n')

    def settlement(x):
        """Each kernel is integrated down the 6 m already, and the load under the point is taken apart from it."""
        along = (np.arange(12000) + 0.5) / 600 - 10
        load = lambda r: 60 * np.clip((10 - np.abs(r)) / 6, 0, 1)  # noqa: E731
        if "width" in base:
            d2 = (along - x) ** 2
            return 1e-3 * np.sum(load(along) * (np.log(1 + 36 / d2) - 36 / (d2 + 36))) / math.pi / 600
        reach = (np.arange(3000)[:, None] + 0.5) / 100
        turn = (np.arange(360) + 0.5) * math.pi / 360
        ring = load(np.hypot(x + reach * np.cos(turn), reach * np.sin(turn))).mean(axis=1)
        r = reach[:, 0]
        return 1e-3 * np.sum(ring * (2 - r * (2 * r * r + 108) / (r * r + 36) ** 1.5)) / 100

    exact = [settlement(x) for x in [0, *offsets]]
    assert [found["settlement_m"], *(one["settlement_m"] for one in found["offsets"])] == pytest.approx(exact, abs=1e-4)
    along = np.array([settlement(x) for x in np.arange(3, 12, 0.5)])
    assert found["steepest_slope"] == pytest.approx(max(along[:-10] - along[10:]) / 5, rel=0.01)
    assert "Lateral movement is left out" in found["assumptions"][0]


def test_a_lowered_water_table_loads_the_ground_below_it(run):
    found = run(ground(drainage="both") + linear(6) + stage(HOLD + '\nwater_table = "2 m"') + stage(HOLD))
    assert ends(found) == pytest.approx([1e-3 * WATER * (2 + 8)] * 2, rel=1e-4)


def test_drained_peat_sinks_back_toward_the_water(run):
    # With the water table at w = 2 - s, the stress added at depth z is 9.81 min(z, w).
    case = linear(6, mv=5e-3) + stage('water_table = "2 m"')
    assert "submerging = true" in run(ground(drainage="both") + case)["warnings"][0]
    depth = 2 - run(ground("submerging = true", "both") + case)["settlement_m"]
    assert 2 - depth == pytest.approx(5e-3 * WATER * depth * (6 - depth / 2), rel=1e-3)


def test_each_vertical_has_its_residual_and_a_vacuum_ends_at_the_toe(run):
    found = run(ground() + linear(4, "drained = true") + fill('base_width = "10 m"\nside_slope = 0\nsubmerging = false')
                + stage('fill = "0 m"', 1) + stage('fill = "0 m"\nvacuum = "50 kPa"')
                + '[output]\noffsets = ["4 m", "50 m"]\nresidual_after = "1 yr"\n')
    assert [one["residual_settlement_m"] for one in found["offsets"]] == pytest.approx([0.2, 0], abs=1e-6)
    assert found["greatest_residual_settlement_m"] == pytest.approx(0.2)


@pytest.mark.parametrize("more, doubt", [
    (stage('fill = "1 m"\nvacuum = "9 kPa"') + stage(HOLD, 1), "vacuum-stops"),
    (stage('fill = "2 m"') + stage('fill = "1 m"\nunit_weight = "12 kN/m3"'), "fill-not-replaced"),
    (stage('fill = "2 m"') + stage('fill = "1 m"') + '[output]\nresidual_after = "1 yr"', "residual-includes-fill"),
    (stage('fill = "2 m"') + DRAINS + 'installed = "2000 yr"', "drain-never-installed")])
def test_likely_slips_are_warned_of(run, more, doubt):
    assert warned_of(run(ground() + linear(4) + fill() + more))[0] == doubt


def test_a_buried_bed_keeps_its_head_when_the_water_table_falls(run):
    found = run(ground() + linear(6) + sand() + stage(HOLD + '\nwater_table = "2 m"') + SMALL)
    assert found["settlement_m"] == pytest.approx(1e-3 * WATER * (2 + 8 - 6), rel=1e-4)


def test_an_artesian_head_starts_in_steady_flow_and_consolidates_to_it(run):
    site = ground() + linear(2, cv=3) + linear(2, cv=1) + sand('head = "2 m"')
    still = run(site + stage(HOLD) + SMALL + '[output]\ndepths = ["2 m"]\n')
    assert still["settlement_m"] == pytest.approx(0, abs=1e-8)
    assert ends(still, "probe1_excess_pressure_kPa") == pytest.approx([2 * WATER / 4], rel=1e-4)
    assert still["layers"][0]["effective_stress_kPa"] == pytest.approx(8 - 2 * WATER / 8)
    # Half of a uniform increment has gone at Terzaghi's time, whatever seeps through meanwhile.
    loaded = run(ground() + linear(4) + sand('head = "2 m"')
                 + '[[stage]]\nstress = "50 kPa"\nuntil = { consolidation = "50 %" }\n' + SMALL)
    assert ends(loaded, "time_s") == pytest.approx([0.19673 * 4 * YEAR], rel=1e-3)


def test_drains_work_from_their_date(run):
    case = (ground(drainage="none") + linear(5) + DRAINS + 'installed = "1 yr"\n' + stage('stress = "40 kPa"', 0.5)
            + stage(HOLD, 0.5) + stage(HOLD, 0.25) + SMALL)
    radius = 1.5 / math.sqrt(math.pi)
    n = radius / 0.025
    mu = n * n / (n * n - 1) * math.log(n) - (3 * n * n - 1) / (4 * n * n)
    expected = [0, 0, 0.2 * (1 - math.exp(-2 * 0.25 / (radius**2 * mu)))]
    assert ends(run(case)) == pytest.approx(expected, abs=2e-5)
    within = run(case, "--set", "drain.installed=0.75 yr")
    assert ends(within)[1] == pytest.approx(expected[2], abs=2e-5)
    assert ends(within, "base_excess_pressure_kPa")[0] == pytest.approx(40)


@pytest.mark.parametrize("keys, left", [
    ('excess_pressure = ["0 kPa", "20 kPa"]', lambda z: 4 * z), ("slurry = true", lambda z: 8 * z),
    ("OCR = 0.6", lambda z: 0.4 * (10 + 8 * z))])
def test_ground_that_is_not_at_rest_consolidates_to_its_burden(run, keys, left):
    layer = linear(5, keys if "OCR" in keys else keys + "\nOCR = 1").replace('"linear"', '"log-linear"')
    layer = re.sub("mv = .*", "CR = 0.2\nRR = 0.02", layer)
    exact = 5 * mean(lambda z: 0.2 * np.log10((10 + 8 * z) / (10 + 8 * z - left(z))), 5)
    found = run(ground('initial_stress = "10 kPa"') + layer + stage(HOLD))
    assert found["settlement_m"] == pytest.approx(exact, rel=1e-3)


def test_a_deposit_loads_what_lies_under_it_as_it_grows(run):
    run(ground() + linear(4, 'slurry = true\nname = "mud"') + linear(2) + stage('deposit = "1 m"\nramp = "1 yr"')
        + stage('deposit = "4 m"') + SMALL + '[output]\ntimes = ["0 s", "1000 yr", "2000 yr"]\n')
    with open("site/history.csv") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["layer1_settlement_m"]) for row in rows] == pytest.approx([0, 0.004, 0.064], abs=2e-5)
    assert [float(row["layer2_settlement_m"]) for row in rows] == pytest.approx([0, 0.016, 0.064], abs=2e-5)


def test_slurry_on_a_bare_clay_presses_it_as_a_load_would(run):
    clay = CLAY + 'model = "log-linear"\n' + INDICES
    quick = "[solver]\ntolerance = 1e-3\n"
    under = run(ground() + linear(3, 'slurry = true\nname = "mud"') + clay + stage(HOLD) + quick)["layers"][1]
    exact = 12 * mean(lambda z: 0.02 * np.log10(1 + 24 / (5.19 * z))
                      + 0.18 * np.maximum(np.log10((1 + 24 / (5.19 * z)) / 1.5), 0), 12)
    assert under["settlement_m"] == pytest.approx(exact, rel=0.005)


def test_both_hypotheses_are_compared_on_the_road(command):
    Path("road.toml").write_text(command("example", "road").stdout)
    assert "Hypothesis A" in command("hypotheses", "road.toml", "--set", "solver.tolerance=1e-3").stdout


def test_a_name_with_spaces_survives_in_the_stored_case(run):
    import h5py
    found = run(ground() + linear(4) + sand().replace('"sand"', '"Old \\"sand\\" bed"')
                + stage(HOLD + '\nheads = { \'Old "sand" bed\' = "-1 m" }'))
    with h5py.File("site/results.h5") as file:
        stored = file["case"][()].decode()
    assert run(stored)["settlement_m"] == found["settlement_m"] == pytest.approx(2e-3 * WATER, rel=0.02)


BED = ground() + linear(4, 'name = "clay"') + sand()
LIFT = stage('fill = "3 m"')


@pytest.mark.parametrize("case, remedy", [
    (BED + fill('base_width = "10 m"\nside_slope = 2') + LIFT, "Make base_width at least 12 m more than the crest"),
    (BED + fill('base_width = "10 m"\ncrest_width = "12 m"') + LIFT, "Narrow it"),
    (BED + fill('base_width = "10 m"') + LIFT, "needs a side_slope"),
    (BED + fill("side_slope = 2") + LIFT, "without a base_width"),
    (BED + LIFT, "Add a [fill] table"),
    (BED + fill() + stage('stress = "5 kPa"'), "is never placed"),
    (BED + fill() + LIFT + '[output]\noffsets = ["3 m"]', "needs a [fill] with a base_width"),
    (BED + stage(HOLD + '\nheads = { clay = "-1 m" }'), "Add drained = true"),
    (BED + stage(HOLD + '\nheads = { snad = "-1 m" }'), "Use sand."),
    (BED + stage(HOLD + '\nheads = { sand = "4 m" }'), "Lower that head by at least 738 mm"),
    (ground() + linear(4) + sand('head = "4 m"') + stage(HOLD), "layer.2.head = \"4 m\" would lift the ground"),
    (ground() + linear(4, 'head = "1 m"') + stage(HOLD), "Add drained = true"),
    (ground() + linear(4, 'excess_pressure = "9 kPa"') + stage(HOLD), "two values give the top and the bottom"),
    (ground() + linear(4, 'drained = "yes"') + stage(HOLD), "true or false"),
    (ground() + sand() + sand() + stage(HOLD), "is that of layer.1 too"),
    (BED + stage('strain_rate = "1 %/yr"'), "Give a stress, a fill or a level"),
    (BED + stage('deposit = "1 m"'), "slurry = true"),
    (BED + stage(HOLD) + '[output]\nresidual_after = "2000 yr"', "Lengthen that stage"),
    (ground('width = "30 m"') + linear(4) + stage(HOLD), "A fill's is `base_width`"),
    (BED + fill('height = "3 m"') + LIFT, "A fill's is `fill` or `level`"),
    (BED + stage(HOLD + '\nhead = "1 m"'), "a [[stage]] takes `heads`")])
def test_bad_input_gets_its_remedy(run, case, remedy):
    assert remedy in run(case, status=2)


@pytest.mark.parametrize("case, feature", [
    (ground() + linear(4) + fill() + LIFT, "[fill]"), (BED + stage(HOLD), "a drained layer"),
    (ground() + linear(4, "slurry = true") + stage(HOLD), "ground that is not at rest"),
    (ground() + linear(4) + DRAINS + 'installed = "1 d"\n' + stage(HOLD), "drain.installed"),
    (ground() + linear(4) + stage(HOLD + '\nwater_table = "1 m"'), "stage.water_table")])
def test_the_finite_elements_refuse_by_name(run, case, feature):
    assert f"cannot solve a case with {feature}" in run(case, "--set", "solver.engine=axisymmetric", status=2)


def test_a_level_that_cannot_be_reached_and_uplift_after_removal_stop_with_a_remedy(run):
    assert "use a lighter fill" in run(ground() + linear(12, mv=0.01) + fill() + stage('level = "1 m"', 1e4), status=1)
    held_down = BED + fill() + LIFT + stage(HOLD + '\nheads = { sand = "5 m" }') + stage('fill = "0 m"')
    run(held_down, status=1)
    assert '"ground-lifts"' in Path("site/summary.json").read_text()
