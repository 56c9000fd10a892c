"""Hypothesis A is one law, whichever command uses it. The cases in creep/ are synthetic."""

import csv
import json
import math
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "creep"
CALPHA_STRAIN = 0.012  # Of the clay of the specimens.
PEAT_CALPHA = 3 * 0.3 / 11  # The settlement of the peat in a tenfold time [m].


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def study(command):
    def call(name, case, *settings, options=()):
        path = case if case.endswith(".toml") else CASES / f"{case}.toml"
        command(name, path, *[word for setting in settings for word in ("--set", setting)], *options, "-o", name)
        return json.loads(Path(name, "summary.json").read_text())

    return call


@pytest.fixture
def run(study):
    return lambda case, *settings: study("run", case, *settings)


def top_layer(summary):
    return summary["stages"][-1]["layer1_settlement_m"]


def test_a_slow_clay_beyond_a_drained_sand_does_not_stop_a_peat(run):
    with_clay = top_layer(run("slow-layer-below"))
    assert with_clay == pytest.approx(top_layer(run("slow-layer-below", "layer.3=")), rel=1e-4)
    assert with_clay == pytest.approx(0.903, abs=0.15 * PEAT_CALPHA)  # Primary, and then Calpha log(t / t_p).


def test_a_stiff_slow_clay_directly_below_a_peat_acts_as_a_sealed_base(run):
    on_clay = top_layer(run("slow-layer-below", "layer.2="))
    sealed = top_layer(run("slow-layer-below", "layer.3=", "layer.2=", "ground.drainage=top"))
    assert on_clay == pytest.approx(sealed, abs=0.05 * PEAT_CALPHA)


def test_a_clay_on_a_thick_sand_behaves_as_on_a_drained_base(run):
    on_sand = run("thick-sand")
    assert top_layer(on_sand) == pytest.approx(top_layer(run("thick-sand", "layer.2=")), rel=2e-4)
    without_creep = run("thick-sand", "layer.2=", "layer.1.model=log-linear", "layer.1.Calpha=")
    assert math.log10(on_sand["creep"][0]["primary_time_s"] / without_creep["stages"][0]["end_of_primary_s"]) == (
        pytest.approx(0, abs=0.1))


def test_the_creep_after_a_surcharge_falls_as_the_surcharge_grows(run):
    def after(surcharge):
        first, second = run("surcharge", f"stage.1.stress={300 + surcharge} kPa")["stages"]
        swelling = 0.03 * math.log10(1 + surcharge / 300)
        return second["strain"] - first["strain"] + swelling

    strains = [after(surcharge) for surcharge in (0, 0.01, 15, 60, 300)]
    assert strains[0] == pytest.approx(CALPHA_STRAIN * math.log10(1 + 30 * 365.25), abs=0.05 * CALPHA_STRAIN)
    assert strains[1] == pytest.approx(strains[0], rel=1e-3)
    assert strains[1:] == sorted(strains[1:], reverse=True)
    assert strains[-1] < 0.01 * strains[0]


def test_cycles_give_no_more_strain_than_holding_the_greater_load(run):
    greatest = max(stage["strain"] for stage in run("cycles")["stages"])
    assert greatest <= run("cycles", "stage.1.stress=200 kPa", "stage.1.duration=100 h")["stages"][0]["strain"]


def test_a_little_more_fill_settles_a_little_more(run):
    less, more = (run("top-up", f"stage.3.fill={fill} m")["settlement_m"] for fill in (2.29, 2.31))
    assert less < more < 1.02 * less


def test_a_24_hour_curve_under_a_is_said_to_count_creep_twice(command):
    said = command("run", CASES / "creep-counted-twice.toml", "-o", "out").stdout
    assert "count twice" in said and "test_height" in said
    assert "count twice" in Path("out/report.html").read_text()


LAWS = {
    "isotache": "model='isotache', void_ratio=2, OCR=1.5, Cc=0.9, Cr=0.09, Calpha=0.036",
    "abc": "model='abc', void_ratio=2, OCR=1.5, a=0.013, b=0.13, c=0.0052",
    "gradual": "model='gradual', void_ratio=2, OCR=1.5, a=0.013, b=0.13, c=0.0052, age='1 d'",
    "structured": "model='structured', void_ratio=2, OCR=1.5, a=0.013, b=0.11, c=0.0044, structure=0.03, age='1 d'",
    "lower-limit": "model='lower-limit', void_ratio=2, OCR=1.5, Cc=0.9, Cr=0.09",
    "table": "model='table', Cr=0.09, Calpha_over_Cc=0.04, curve=[['100 kPa', 2], ['140 kPa', 1.985], "
             "['200 kPa', 1.87], ['400 kPa', 1.6], ['3200 kPa', 0.79]]",
}


@pytest.mark.parametrize("curve_at", ["reference-time", "end-of-primary"])
@pytest.mark.parametrize("law", LAWS)
def test_a_and_b_agree_after_24_hours_in_the_laboratory_test(run, law, curve_at):
    def strains(hypothesis):
        found = run("creep-counted-twice", f"soil={{{LAWS[law]}, permeability={{law='log', kv='1e-9 m/s', Ck=1}}}}",
                    f"soil.hypothesis={hypothesis}", f"soil.curve_at={curve_at}",
                    "stage.1.stress=['300 kPa', '600 kPa', '1200 kPa']")
        assert found["hypothesis"] == hypothesis
        assert found["creep"][0]["derived"] == ((hypothesis == "A") == (curve_at == "reference-time"))
        return [stage["strain"] for stage in found["stages"]]

    assert strains("A") == pytest.approx(strains("B"), abs=0.4 * CALPHA_STRAIN)


@pytest.mark.parametrize("settings, hypothesis, curve_at", [
    ([], "A", "end-of-primary"),
    (["soil.test_height=20 mm"], "A", "reference-time"),
    (["soil.hypothesis=B"], "B", "reference-time"),
    (["soil.hypothesis=B", "soil.test_height=40 mm"], "B", "reference-time"),
    (["soil.hypothesis=", "soil.model=end-of-primary"], "A", "end-of-primary"),
    (["soil.hypothesis=B", "soil.model=end-of-primary"], "B", "end-of-primary"),
])
def test_the_keys_say_how_the_curve_is_read(run, settings, hypothesis, curve_at):
    found = run("creep-counted-twice", *settings)
    assert (found["hypothesis"], found["creep"][0]["curve_at"]) == (hypothesis, curve_at)


def test_the_hypothesis_is_null_without_creep_and_mixed_with_both(run):
    assert run("thick-sand", "layer.1.model=log-linear", "layer.1.Calpha=")["hypothesis"] is None
    assert run("slow-site", "layer.1.hypothesis=B", "output=", "solver.tolerance=1e-2")["hypothesis"] == "mixed"


def test_the_derived_curve_does_not_depend_on_the_case_s_own_height_or_loading(run):
    shifts = [run("creep-counted-twice", "soil.test_height=20 mm", *settings)["creep"][0]["curve_shift"]
              for settings in ([], ["specimen.height=2 m", "specimen.drainage=top", "stage.1.stress=120 kPa"])]
    assert shifts[0] == shifts[1] > 1


def test_the_initial_void_ratio_is_the_same_under_both(run):
    settings = ["soil.virgin_stress=40 kPa", "soil.test_height=20 mm"]
    first, second = (run("creep-counted-twice", *settings, f"soil.hypothesis={one}")["layers"] for one in "AB")
    initial = [key for key in first[0] if not key.endswith("m2_per_s")]
    assert "void_ratio" in initial and [first[0][key] for key in initial] == [second[0][key] for key in initial]


@pytest.mark.parametrize("key", ["hypothesis=A", "test_height=20 mm", "curve_at=end-of-primary"])
def test_a_soil_that_does_not_creep_refuses_the_keys_of_creep(command, key):
    said = command("run", CASES / "thick-sand.toml", "--set", f"layer.2.{key}", status=2).stderr
    assert "is for a soil that creeps" in said


@pytest.mark.parametrize("given, as_a, as_b", [
    ([], ["layer.1.hypothesis=A", "layer.1.test_height=20 mm"], []),
    (["layer.1.model=end-of-primary"], [], ["layer.1.hypothesis=B"]),
])
def test_run_hypotheses_and_forecast_mean_the_same_by_a_and_by_b(study, run, given, as_a, as_b):
    compared = study("hypotheses", "two-meanings", *given)
    fixed = [f"--spread=layer.1.{key}=0" for key in ("Cc", "Cr", "Calpha", "POP", "permeability.cv")]
    forecast = study("forecast", "two-meanings", *given, options=[*fixed, "--at", "50 yr", "--members", "32"])
    for letter, settings in (("A", as_a), ("B", as_b)):
        expected = run("two-meanings", *given, *settings)["settlement_m"]
        assert compared["forecasts"][-1][f"settlement_{letter}_m"] == pytest.approx(expected, rel=2e-4)
        assert forecast["hypotheses"][letter]["settlements"][-1]["settlement_m"] == pytest.approx(expected, rel=0.02)
    assert compared["creep"][0]["curve_at"] == forecast["creep"][0]["curve_at"]


def test_the_two_cases_that_hypotheses_writes_for_a_site_run_to_its_numbers(study, run):
    stages = ("stage=[{fill=['1 m', '2 m'], ramp='5 d', until={consolidation='50 %'}}, {fill='2.5 m', duration='9 d'},"
              "{stress='hold', duration='1 yr'}]")
    compared = study("hypotheses", "top-up", stages, options=["--at", "1 yr,40 yr"])
    curves = rows("hypotheses/curves.csv")
    for letter in "AB":
        assert run(f"hypotheses/{letter}.toml")["hypothesis"] == letter
        expected = [date[f"settlement_{letter}_m"] for date in compared["forecasts"]]
        assert [float(row["settlement_m"]) for row in rows("run/history.csv")] == pytest.approx(expected, rel=3e-4)
        last = [row for row in curves if row["hypothesis"] == letter][-1]
        assert float(last["settlement_m"]) == pytest.approx(expected[-1], rel=1e-6)


@pytest.mark.parametrize("options", [[], ["--one-step"]])
@pytest.mark.parametrize("given", ["B", "A"])
def test_the_two_cases_of_a_specimen_run_to_its_match(study, run, given, options):
    settings = [f"soil.hypothesis={given}", "specimen.drainage=top", "stage.1.stress=['150 kPa', '300 kPa']"]
    under = study("hypotheses", "creep-counted-twice", *settings, options=["--heights", "20 mm", *options])["heights"]
    assert under[0]["eop_strain"] == pytest.approx(under[1]["eop_strain"], rel=1e-3)
    for found in under:
        end = run(f"hypotheses/{found['hypothesis']}.toml")["stages"][-1]
        assert end["strain"] == pytest.approx(found["eop_strain"], rel=3e-4)


def test_an_instrument_tells_them_apart_when_they_differ_by_twice_its_accuracy(study, run, command):
    options = ["--plate-accuracy", "5 cm", "--piezometer-accuracy", "100 kPa"]
    plate, *piezometers = study("hypotheses", "two-meanings", options=options)["instruments"]
    times = f"output.times=['{plate['told_apart_s']} s']"
    run("hypotheses/A.toml", times)
    under_a = float(rows("run/history.csv")[0]["settlement_m"])
    run("hypotheses/B.toml", times)
    assert float(rows("run/history.csv")[0]["settlement_m"]) - under_a == pytest.approx(0.1, rel=0.02)
    assert [one["told_apart_s"] for one in piezometers] == [None] * 3
    assert "is for a site" in command("hypotheses", CASES / "surcharge.toml", *options, status=2).stderr


def test_the_report_of_hypotheses_shows_that_a_surcharge_lessens_the_creep(study):
    trials = study("hypotheses", "two-meanings")["surcharges"]["trials"]
    for letter in "AB":
        settlements = [trial[f"settlement_{letter}_m"] for trial in trials]
        assert settlements[0] > settlements[1] > settlements[2]


def test_under_a_a_crs_test_yields_no_higher_than_the_end_of_primary_curve(study):
    found = study("select-rate", "creep-counted-twice", "specimen.initial_stress=20 kPa", "soil.OCR=5",
                  options=["--to", "600 kPa"])
    assert found["hypothesis"] == "A"
    effects = [trial["rate_effect"] for trial in found["rates"]]
    assert max(effects) < 0.002 and effects[0] < -0.05


def test_drains_that_come_later_do_not_move_earlier_results(run):
    drain = "drain={diameter='66 mm', spacing='1.5 m', pattern='square', installed='130 d'}"
    assert run("top-up", drain)["stages"][1]["settlement_m"] == pytest.approx(
        run("top-up")["stages"][1]["settlement_m"], abs=1e-4 * 0.25)


def test_a_vacuum_above_an_open_base_is_solved_under_a(run):
    found = run("top-up", "stage.3.vacuum=40 kPa")
    assert found["settlement_m"] > run("top-up")["settlement_m"]


def test_drains_that_come_after_primary_consolidation_add_no_settlement(run):
    drain = "drain={diameter='66 mm', spacing='1 m', pattern='square', installed='20 yr'}"
    layer = 2 * 0.036 / 3  # The settlement of the clay in a tenfold time [m].
    assert run("thick-sand", "layer.2=", drain)["settlement_m"] == pytest.approx(
        run("thick-sand", "layer.2=")["settlement_m"], abs=0.03 * layer)


def test_drains_that_come_at_once_act_as_drains_that_were_there(run):
    def settlement(installed):
        drain = f"drain={{diameter='66 mm', spacing='1 m', pattern='square', installed='{installed}'}}"
        return run("thick-sand", "layer.2=", drain)["settlement_m"]

    assert settlement("1 s") == pytest.approx(settlement("0 s"), rel=2e-4)


def test_a_load_in_recompression_creeps_by_calpha_cr_over_cc(run):
    first, second = run("surcharge", "soil.OCR=20", "stage.1.stress=300 kPa", "stage.2.duration=99 d")["stages"]
    assert first["void_ratio"] - second["void_ratio"] == pytest.approx(2 * 0.036 * 0.09 / 0.9, rel=0.01)


@pytest.mark.parametrize("settings, warns", [([], True), (["soil.curve_at=reference-time"], False)])
def test_a_sweep_over_the_hypotheses_warns_if_it_changes_the_curve(study, settings, warns):
    found = study("sweep", "creep-counted-twice", *settings, options=["--vary", "soil.hypothesis=A,B"])
    assert any("curve_at" in warning for warning in found["warnings"]) == warns


def test_a_match_in_a_thick_specimen_is_warned_of(study):
    found = study("hypotheses", "creep-counted-twice", "soil.hypothesis=B", "specimen.height=1 m")
    assert any("test_height" in warning for warning in found["warnings"])


def test_hypotheses_refuses_a_specimen_with_no_load(command):
    said = command("hypotheses", CASES / "creep-counted-twice.toml", "--set", "stage.1.stress=100 kPa", status=2).stderr
    assert "adds no load" in said
