"""What fit and select-rate say can be relied on. All readings are synthetic, and the true values are their soils'."""

import csv
import json
import math
import statistics
import tomllib
from pathlib import Path

import pytest

DATA = Path(__file__).parent / "reduction"
YEAR = 365.25 * 86400
CLAY = """
[specimen]
height = "20 mm"
diameter = "63.5 mm"
drainage = "top"
initial_stress = "10 kPa"
[soil]
model = "isotache"
void_ratio = 2
preconsolidation = "60 kPa"
Cc = 0.9
Cr = 0.09
Calpha = 0.027
permeability = { law = "log", kv = "1e-9 m/s", Ck = 1 }
"""
STEPS = '[[stage]]\nstress = ["20 kPa", "40 kPa", "80 kPa", "160 kPa", "320 kPa", "80 kPa"]\nduration = "24 h"\n'
CRS = '[[stage]]\nstrain_rate = "1 %/h"\nuntil = { stress = "400 kPa" }\n'
TRUTH = {"soil.Cc": 0.9, "soil.Cr": 0.09, "soil.Calpha": 0.027, "soil.preconsolidation": 60}


@pytest.fixture
def summary(command):
    def call(*words, status=0):
        done = command(*words, "-o", "out", status=status)
        return {**json.loads(Path("out/summary.json").read_text()), "said": done.stdout + done.stderr}

    return call


@pytest.fixture
def fit(summary):
    def call(name, void_ratio, stress, *more):
        specimen = ["--height", "20 mm", "--diameter", "63.5 mm", "--void-ratio", void_ratio]
        return summary("fit", DATA / f"{name}.csv", *specimen, "--initial-stress", f"{stress} kPa", *more)

    return call


@pytest.fixture
def simulate(command):
    def call(stages, *settings):
        Path("case.toml").write_text(CLAY + stages)
        command("run", "case.toml", *(word for setting in settings for word in ("--set", setting)))
        return "case/history.csv"

    return call


def holds(parameter, truth):
    low, high = parameter["interval_95"]
    return low <= truth <= high


def is_sure(parameter):
    return parameter["standing"] == "determined"


def test_a_good_test_gives_values_to_a_few_per_cent(summary, simulate):
    found = summary("fit", simulate(STEPS))
    for key, truth in {**TRUTH, "soil.permeability.kv": 1e-9}.items():
        parameter = found["parameters"][key]
        assert is_sure(parameter) and holds(parameter, truth), key
        assert parameter["interval_95"] == pytest.approx([truth, truth], rel=0.03)
    assert found["alternatives"] == []


def test_a_load_that_takes_seconds_is_timed_and_replayed(fit):
    parameters = fit("silt-ramp", 0.7534, 18)["parameters"]
    assert 1 < parameters["load_time"]["value"] < 3
    assert holds(parameters["soil.permeability.kv"], 1.89e-7)
    stages = tomllib.loads(Path("out/fitted.toml").read_text())["stage"]
    assert float(stages[0]["ramp"].split()[0]) == pytest.approx(parameters["load_time"]["value"], rel=1e-5)


def test_a_test_that_never_yields_gives_no_cc_and_says_why_reduce_differs(fit):
    found = fit("never-yields", 2.8455, 9)
    parameters = found["parameters"]
    assert not any(is_sure(parameters[key]) for key in ("soil.Cc", "soil.Calpha", "soil.preconsolidation"))
    assert parameters["soil.Cr"]["value"] == pytest.approx(0.085, rel=0.02)
    assert [other["kind"] for other in found["alternatives"]] == ["normally_consolidated"]
    assert "no measurement" in parameters["soil.preconsolidation"]["differs_from_reduce"]


def test_one_rate_leaves_the_yield_stress_as_unsure_as_the_assumed_creep(fit):
    found = fit("assumed-creep", 0.7028, 11, "--compliance", "0.016 mm/kN")
    pressure = found["parameters"]["soil.preconsolidation"]
    assert holds(pressure, 78.1) and not is_sure(pressure)
    assert "soil.preconsolidation" in found["assumed"]["soil.Calpha"]["widens"]
    assert is_sure(found["parameters"]["soil.Cc"]) and holds(found["parameters"]["soil.Cc"], 0.14013)


def test_creep_that_is_given_is_not_assumed(fit):
    found = fit("assumed-creep", 0.7028, 11, "--compliance", "0.016 mm/kN", "--set", "soil.Calpha=0.002644")
    assert found["parameters"]["soil.preconsolidation"]["interval_95"] == pytest.approx([78.1, 78.1], rel=0.01)


def test_a_virgin_soil_that_is_never_unloaded_gives_no_cr(fit):
    found = fit("nc-radial", 0.7826, 22, "--compliance", "0.022 mm/kN", "--drain-diameter", "10 mm")
    assert not is_sure(found["parameters"]["soil.Cr"])
    assert is_sure(found["parameters"]["soil.Cc"])


def test_a_yield_stress_beside_a_load_is_found_across_the_ridge(fit):
    found = fit("a-minimum", 1.7757, 10, "--compliance", "0.019 mm/kN", "--model", "end-of-primary")
    permeability = found["parameters"]["soil.permeability.kv"]
    assert is_sure(permeability) and permeability["value"] == pytest.approx(1.22e-11, rel=0.015, abs=0)


def test_a_hold_that_begins_between_readings_is_replayed_at_its_load(summary, simulate):
    unloading = '[[stage]]\nstrain_rate = "-0.25 %/h"\nuntil = { stress = "100 kPa" }\n'
    times = [f"{1300 * n} s" for n in range(115)]
    history = simulate(CRS + '[[stage]]\nstress = "hold"\nduration = "10 h"\n' + unloading, f"output.times={times}")
    summary("fit", "case.toml", history, "--free", "none")
    with open("out/fit.csv") as file:
        held = [float(row["computed_stress_kPa"]) for row in csv.DictReader(file) if row["step"] == "2"]
    assert statistics.median(held) == pytest.approx(400, rel=1e-3)  # The stress grew by 3 % in an interval.


def test_a_descent_that_meets_only_failures_has_not_converged(summary, simulate):
    # The readings ask for more Cr than this Cc leaves room for, since Calpha must stay below their difference.
    arguments = ["--set", "soil.Cc=0.1170001", "--free", "soil.Cr", "--starts", 1]
    found = summary("fit", "case.toml", simulate(STEPS), *arguments, status=1)
    assert not found["converged"] and "no solution" in found["said"]


def test_a_rowe_cell_that_drains_to_its_rim_is_fitted_with_no_case(summary):
    specimen = ["--height", "40 mm", "--diameter", "150 mm", "--initial-stress", "100 kPa", "--drainage", "rim"]
    parameters = summary("fit", DATA / "rowe-rim.csv", *specimen)["parameters"]
    # kh = ch mv gamma_w, but the law's mv and k fall through the step.
    assert parameters["soil.permeability.kh"]["value"] == pytest.approx(3 / YEAR * 0.375e-3 * 9.81, rel=0.25)
    assert parameters["soil.CR"]["value"] == pytest.approx(0.0375 / math.log10(2), rel=0.05)
    assert 'position = "rim"' in Path("out/fitted.toml").read_text()


@pytest.mark.parametrize("drain", ["drain.diameter=10 mm", "drain.position=rim"])
def test_radial_load_steps_give_kh(summary, simulate, drain):
    parameters = summary("fit", simulate(STEPS, "specimen.drainage=none", drain))["parameters"]
    assert parameters["soil.permeability.kh"]["interval_95"] == pytest.approx([1e-9, 1e-9], rel=0.03)


def test_a_case_of_load_steps_gets_a_sealed_base_unless_both_faces_are_asked_for(summary):
    sealed = summary("select-rate", DATA / "fitted-to-steps.toml")
    assert sealed["recommended_percent_per_h"] == pytest.approx(0.64)
    assert sealed["drainage"] == "top" and "sealed base" in sealed["answer"] and "--drainage both" in sealed["said"]
    for asked in (["--drainage", "both"], ["--set", "specimen.drainage=both"]):
        both = summary("select-rate", DATA / "fitted-to-steps.toml", *asked)
        assert both["recommended_percent_per_h"] == pytest.approx(4 * 0.64, rel=0.1)
        assert "both faces" in both["answer"]


def test_a_silt_is_loaded_no_faster_than_a_laboratory_can(summary):
    found = summary("select-rate", DATA / "silt-rate.toml")
    assert 3600 <= found["duration_s"] < 4200 and "too fast for the test to measure k" in found["said"]
    found = summary("select-rate", DATA / "silt-rate.toml", "--min-duration", "1 s", "--max-speed", "0.5 mm/min")
    assert found["recommended_mm_per_min"] == pytest.approx(0.5, rel=0.1) and found["recommended_mm_per_min"] <= 0.5


def test_a_clay_that_would_take_months_gets_no_rate(summary):
    Path("case.toml").write_text(CLAY + CRS)
    tight = ["select-rate", "case.toml", "--set", "soil.permeability.kv=1e-11 m/s"]
    found = summary(*tight)
    assert found["recommended_per_s"] is None and "--max-duration" in found["answer"]
    assert summary(*tight, "--max-duration", "1 yr", "--min-speed", "1e-6 mm/min")["duration_s"] > 14 * 86400


def test_a_rim_drain_gets_the_rate_of_its_closed_form(summary):
    Path("case.toml").write_text(CLAY + CRS)
    settings = ["specimen.drainage=none", "drain.position=rim", "solver.kinematics=small"]
    settings.append("soil.permeability={ law = 'constant', kv = '1e-9 m/s' }")
    found = summary("select-rate", "case.toml", *(word for setting in settings for word in ("--set", setting)))
    # On the axis u = rate gamma_w R^2 / (4 kh).
    rate = 0.15 * 400 * 4 * 1e-9 / (9.81 * (0.0635 / 2) ** 2)
    assert found["criteria"]["astm_d4186"]["max_per_s"] == pytest.approx(rate, rel=0.01)
    assert found["drainage"] == "rim" and abs(found["rates"][4]["errors"]["linear"]["k"]) < 0.02
