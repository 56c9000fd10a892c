"""The choice of a law, and the misfit of each step. The soils are synthetic, but for the public register's tests."""

import csv
import json
import math
import os
import statistics
import tomllib
from pathlib import Path

import pytest

SPECIMEN = '[specimen]\nheight = "20 mm"\ndrainage = "both"\ninitial_stress = "5 kPa"\n'
SOIL = '[soil]\npreconsolidation = "60 kPa"\npermeability = { law = "log", kv = "2e-9 m/s", Ck_strain = 0.3 }\n'
ISOTACHE = 'model = "isotache"\nCR = 0.25\nRR = 0.03\nCalpha_strain = 0.01\n'
# Far from the values that a fit is drawn to.
TRUTH = {"a": 0.03, "b": 0.1, "c": 0.002, "bend": 0.2, "delayed_share": 0.4}
GRADUAL = 'model = "gradual"\nage = "1 d"\n' + "".join(f"{key} = {value}\n" for key, value in TRUTH.items())
STEPS = '[[stage]]\nstress = ["20 kPa", "50 kPa", "120 kPa", "300 kPa", "150 kPa", "600 kPa"]\nduration = "24 h"\n'


@pytest.fixture
def fit(command):
    def call(*words):
        done = command("fit", *words, "-o", "out")
        return {**json.loads(Path("out/summary.json").read_text()), "said": " ".join(done.stdout.split())}

    return call


@pytest.fixture
def simulate(command):
    def call(law, stages=STEPS):
        soil = SOIL.replace("Ck_strain = 0.3", "Ck = 1") if "curve" in law else SOIL
        Path("case.toml").write_text(SPECIMEN + soil + law + stages)
        command("run", "case.toml")
        return "case/history.csv"

    return call


@pytest.fixture
def register(source, fit):
    folder = Path(os.environ.get("OEDO_LAB_DATA", source.parent / "shared" / "lab-data")).resolve() / "bro"
    if not folder.exists():
        pytest.skip("No laboratory files: set OEDO_LAB_DATA.")

    def call(*words):
        files = [folder / f"BHR000000{number}.xml" for number in (380390, 377186)]
        fits = [fit(file, "--height", "20 mm", "--model", "gradual", *words) for file in files]
        return [test for one in fits for test in one["tests"]]

    return call


def test_the_law_that_made_the_readings_ranks_first_and_usual_values_give_way(fit, simulate):
    found = fit(simulate(GRADUAL), "--model", "best", "--starts", "2")
    assert found["ranking"]["best"] == "gradual"
    assert found["ranking"]["steps_left_out"] == [5, 6]
    assert len(found["ranking"]["laws"]) == 4
    assert tomllib.loads(Path("out/fitted.toml").read_text())["soil"]["model"] == "gradual"
    for key, value in TRUTH.items():
        assert found["parameters"][f"soil.{key}"]["value"] == pytest.approx(value, rel=0.05)


def test_a_law_with_more_parameters_does_not_displace_the_true_one(fit, simulate):
    ranking = fit(simulate(ISOTACHE), "--model", "best", "--starts", "1", "--fit-steps", "1-5")["ranking"]
    assert (ranking["best"], ranking["steps_left_out"]) == ("isotache", [6])


def test_one_step_is_ranked_by_misfit_alone(fit, simulate):
    history = simulate(ISOTACHE, '[[stage]]\nstress = "200 kPa"\nduration = "24 h"\n')
    found = fit(history, "--model", "best", "--starts", "1")
    assert "by its misfit alone" in found["said"]
    assert found["ranking"]["steps_left_out"] == []


def test_only_a_law_that_misses_points_to_the_others(fit, simulate):
    assert "--model best" in fit(simulate(GRADUAL.replace("bend = 0.2", "bend = 0.7")))["said"]
    assert "--model best" not in fit(simulate(ISOTACHE))["said"]


def test_best_and_compare_are_refused_together(command, simulate):
    assert "--compare" in command("fit", simulate(ISOTACHE), "--model", "best", "--compare", status=2).stderr


@pytest.mark.parametrize("hypothesis", "AB")
@pytest.mark.parametrize("law, free", [
    (GRADUAL.replace("gradual", "structured") + "structure = 0.05\n", "soil.b,soil.c"),
    ('model = "table"\ncurve = [["5 kPa", 2.5], ["60 kPa", 2.3], ["700 kPa", 1.4]]\nCr = 0.08\n'
     "Calpha_over_Cc = 0.04\n", "soil.Calpha_over_Cc")], ids=["structured", "table"])
def test_compare_finds_the_hypothesis_under_any_law_that_creeps(fit, simulate, law, free, hypothesis):
    history = simulate(f'{law}hypothesis = "{hypothesis}"\n', STEPS.replace(', "150 kPa", "600 kPa"', ""))
    found = fit("case.toml", history, "--compare", "--free", free, "--starts", "1")
    assert found["comparison"]["preferred"] == hypothesis


def test_a_fit_does_not_overwrite_the_file_that_its_soil_comes_from(command, fit, simulate):
    history = simulate(ISOTACHE)
    fit("case.toml", history, "--free", "none")
    before = Path("out/fitted.toml").read_text()
    Path("next.toml").write_text(SPECIMEN + '[soil]\nfrom = "out/fitted.toml"\nCR = 0.3\n')
    assert "fitted.toml" in command("fit", "next.toml", history, "--free", "none", "-o", "out", status=2).stderr
    assert Path("out/fitted.toml").read_text() == before


def test_a_step_is_judged_over_its_range_from_the_reading_before_it(fit, simulate):
    steps = fit("case.toml", simulate(ISOTACHE), "--set", "soil.RR=0.04", "--free", "none")["tests"][0]["steps"]
    with open("out/fit.csv") as file:
        rows = list(csv.DictReader(file))
    before = 0.0
    for number, step in enumerate(steps, 1):
        pairs = [(float(r["measured_strain"]), float(r["computed_strain"])) for r in rows if int(r["step"]) == number]
        measured = [before] + [pair[0] for pair in pairs]
        rms = math.sqrt(statistics.fmean((a - b) ** 2 for a, b in pairs))
        assert step["rms_over_range"] == pytest.approx(rms / (max(measured) - min(measured)), rel=1e-3)
        before = measured[-1]


def test_gradual_meets_real_tests_in_every_step(register):
    for test in register():
        assert test["relative_rms"] <= 0.005
        assert len(test["parameters"]) <= 10
        assert all(one["standing"] != "at_bound" for one in test["parameters"].values())
        assert max(step["rms_over_range"] for step in test["steps"]) < 0.2


def test_gradual_predicts_real_tests_from_four_steps(register):
    misses = [test["prediction_relative_rms"] for test in register("--fit-steps", "1-4")]
    assert statistics.median(misses) <= 0.02
    assert max(misses) <= 0.035
