"""Forecasts of synthetic plates whose truth is Barron's closed form, or a run of a known soil."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest

DAY = 86400
RADIUS = 1.5 / math.sqrt(math.pi)
N = RADIUS / 0.025
MU = N * N / (N * N - 1) * math.log(N) - (3 * N * N - 1) / (4 * N * N)
GROUND = '[ground]\ndrainage = "none"\ninitial_stress = "20 kPa"\n[solver]\nkinematics = "small"\n'
DRAIN = '[drain]\ndiameter = "50 mm"\nspacing = "1.5 m"\npattern = "square"\n'
FILL = '[fill]\nunit_weight = "20 kN/m3"\nsubmerging = false\n'
LAYER = '[[layer]]\nname = "clay"\nthickness = "10 m"\nunit_weight = "16 kN/m3"\n'
LINEAR = 'model = "linear"\nmv = "1 1/MPa"\npermeability = { law = "constant", kv = "1e-13 m/s", ch = "2 m2/yr" }\n'
CREEPING = ('model = "isotache"\nCR = 0.3\nRR = 0.03\nCalpha_strain = 0.015\nOCR = 1.5\n'
            'permeability = { law = "constant", cv = "8 m2/yr" }\n')
ONE_LIFT = '[[stage]]\nfill = "4 m"\nduration = "20 yr"\n'
CASE = GROUND + DRAIN + FILL + LAYER + LINEAR + ONE_LIFT
RATE = 2 * 1.4 / 365.25 / (RADIUS**2 * MU)  # Per day. The true c_h is 1.4 m2/yr, and the true mv 1.3 / MPa.


def truth(day, fill=4):
    return 1.3e-3 * 10 * 20 * fill * -math.expm1(-RATE * max(day, 0))


def write_plate(days, value=truth, heading="time (d),settlement (m)"):
    rows = [",".join(f"{cell:.4f}" for cell in np.append(day, value(day))) for day in days]
    Path("plate.csv").write_text("\n".join([heading, *rows]) + "\n")


@pytest.fixture
def forecast(command):
    def call(*words, case=CASE, status=0):
        Path("site.toml").write_text(case)
        done = command("forecast", *words, "-o", "out", status=status)
        return done.stderr if status else json.loads(Path("out/summary.json").read_text())

    return call


def last(found):
    entry = found["settlements"][-1]
    return {"low": entry["low_m"], "median": entry["settlement_m"], "high": entry["high_m"]}


def holds(bounds, value):
    return bounds["low"] < value < bounds["high"]


def test_the_prior_is_log_normal_about_the_case_and_readings_narrow_it_about_the_truth(forecast):
    prior = last(forecast("site.toml", "--members", "1000", "--spread", "layer.clay.mv=50 %"))
    assert prior["median"] == pytest.approx(0.8, rel=0.06)
    assert math.log(prior["high"] / prior["low"]) == pytest.approx(2 * 1.645 * math.hypot(0.5, 0.2), rel=0.12)
    write_plate(range(0, 400, 14))
    found = forecast("site.toml", "plate.csv")
    assert holds(last(found), 1.04)
    assert last(found)["high"] - last(found)["low"] < 0.25
    assert last(found)["median"] == pytest.approx(1.04, rel=0.03)
    assert holds(found["residual_settlement_m"], 1.04 - truth(392))
    assert holds(found["earliest_s"], math.log(1.04 / 0.1) / RATE * DAY)
    assert found["warnings"] == []


def test_a_plate_that_was_set_late_keeps_its_own_zero(forecast):
    write_plate(range(70, 500, 14), lambda day: truth(day) - truth(70))
    assert last(forecast("site.toml", "plate.csv"))["median"] == pytest.approx(1.04 - truth(70), rel=0.03)


def test_a_piezometer_tells_the_rate_before_a_plate_can(forecast):
    shape = (math.log(N) - (1 - 1 / N**2) / 2) / MU
    write_plate(range(7, 90, 7), lambda day: (truth(day), shape * 80 * math.exp(-RATE * day)),
                "time (d),settlement (m),P (kPa)")
    alone = last(forecast("site.toml", "plate.csv", "--column", "displacement=2"))
    both = last(forecast("site.toml", "plate.csv", "--column", "displacement=2", "--column", "pressure@5 m=3"))
    assert holds(both, 1.04)
    assert both["high"] - both["low"] < alone["high"] - alone["low"]


def test_the_surcharge_can_go_once_it_has_done_the_work_of_the_fill_that_stays(forecast):
    # A linear soil under the 3 m that stay ends at 0.78 m, so 0.1 m is left once 0.68 m has come.
    case = CASE.replace('"20 yr"', '"900 d"') + '[[stage]]\nfill = "3 m"\nduration = "20 yr"\n'
    write_plate(range(0, 200, 10))
    found = forecast("site.toml", "plate.csv", case=case)
    date = -math.log(1 - 0.68 / 1.04) / RATE * DAY
    assert holds(found["earliest_s"], date)
    assert found["earliest_s"]["median"] == pytest.approx(date, rel=0.1)


def test_with_no_case_later_lifts_count_and_later_readings_do_not(forecast):
    def plate(day, spoil=0):
        return truth(day, 2) + truth(day - 300, 1) + truth(day - 600, 1) + spoil, 2 + (day > 300) + (day > 600)

    results = []
    for spoil in (0, 0.0002):
        write_plate(range(0, 1000, 10), lambda day: plate(day, spoil * max(day - 500, 0)),
                    "time (d),settlement (m),fill (m)")
        results.append(last(forecast("plate.csv", "--until", "500 d", "--at", "990 d", "--hypothesis", "B")))
    assert holds(results[0], plate(990)[0])
    assert results[0]["low"] > truth(990, 2) + truth(690, 1)
    assert results[1] == results[0]
    with open("out/forecast.csv") as file:
        assert sum(bool(row["measured_m"]) for row in csv.DictReader(file)) == 100


def test_a_future_lift_adds_its_share(forecast):
    write_plate(range(0, 400, 14))
    assert last(forecast("site.toml", "plate.csv", "--lift", "500 d=6 m"))["median"] == pytest.approx(1.56, rel=0.04)


def test_the_seed_fixes_the_result_on_any_threads(forecast):
    write_plate(range(0, 200, 20))
    one, two, other = (last(forecast("site.toml", "plate.csv", *words))
                       for words in (["--jobs", "1"], ["--jobs", "2"], ["--seed", "2"]))
    assert one == two != other


def test_early_readings_cannot_tell_the_hypotheses_apart(forecast, command):
    case = GROUND + DRAIN + FILL + LAYER + CREEPING + ONE_LIFT
    Path("site.toml").write_text(case)
    command("run", "site.toml", "--set", f"output.times={[f'{day} d' for day in range(0, 40, 5)]}")
    found = forecast("site.toml", "site/history.csv", "--column", "time=time_s:s", "--column",
                     "displacement=settlement_m:m", case=case)
    assert found["hypotheses"]["told_apart"] is False
    assert {"A", "B"} <= found["hypotheses"].keys()


def test_a_fitted_soil_brings_its_errors(forecast, command):
    Path("test.toml").write_text('[specimen]\nheight = "20 mm"\ndrainage = "both"\ninitial_stress = "60 kPa"\n[soil]\n'
                                 + CREEPING + '[[stage]]\nstress = ["120 kPa", "240 kPa"]\nduration = "1 d"\n')
    command("run", "test.toml")
    command("fit", "test.toml", "test/history.csv", "--free", "soil.CR", "-o", "fit")
    summary = json.loads(Path("fit/summary.json").read_text())
    summary["tests"][0]["parameters"]["soil.CR"]["standard_error"] = 0.3 * 0.3
    Path("fit/summary.json").write_text(json.dumps(summary))
    case = GROUND + DRAIN + FILL + LAYER + 'from = "fit/fitted.toml"\nOCR = 1.5\n' + ONE_LIFT
    spread = forecast("site.toml", "--hypothesis", "B", case=case)["parameters"]["layer.1.CR"]["spread"]
    assert spread == pytest.approx(math.hypot(0.3, 0.85 * 0.25), rel=0.02)


@pytest.mark.parametrize("value, days, named", [
    (lambda day: (truth(day), 4 if day < 100 else 6), range(0, 300, 10), "disagrees with the case"),
    (lambda day: (truth(day) - 0.5 * (day > 150), 4), range(0, 300, 10), "jumps up"),
    (lambda day: (truth(day), 4), range(0, 12, 4), "too few readings since the last lift")])
def test_doubtful_readings_are_named(forecast, value, days, named):
    write_plate(days, value, "time (d),settlement (m),fill (m)")
    found = forecast("site.toml", "plate.csv")
    assert any(named in warning for warning in found["warnings"])
    assert holds(last(found), 1.04)


def test_a_knock_in_the_last_readings_is_named(forecast):
    noise = np.random.default_rng(1).normal(0, 0.003, 300)
    write_plate(range(0, 300, 10), lambda day: truth(day) + noise[day] * (day > 0) + 0.06 * (day >= 280))
    assert any("day 280" in warning or "270 and 280" in warning
               for warning in forecast("site.toml", "plate.csv")["warnings"])


def test_with_no_case_what_came_before_the_plate_is_not_guessed(forecast):
    write_plate(range(150, 400, 10), lambda day: (truth(day) - truth(150), 4), "time (d),settlement (m),fill (m)")
    found = forecast("plate.csv", "--hypothesis", "B", "--residual-after", "100 d")
    assert found["unseen_settlement_m"]["median"] is None and "case" in found["reasons"]["unseen_settlement_m"]
    assert any("only from the first reading" in warning for warning in found["warnings"])


@pytest.mark.parametrize("words, remedy", [
    (["plate.csv", "site.toml"], "a case and then its readings"),
    (["site.toml", "--spread", "layer.1.mw=0.2"], "Did you mean layer.1.mv?"),
    (["site.toml", "--lift", "5 m"], '"400 d=5 m"'),
    (["site.toml", "plate.csv", "--lift", "10 d=5 m"], "Put past lifts in the case"),
    (["site.toml", "--at", "1 yr", "--residual-after", "2 yr"], "a later one"),
    (["site.toml", "--hypothesis", "C"], "A, B or both"),
    (["plate.csv", "--until", "15 d"], "at least 4 readings")])
def test_bad_input_gets_its_remedy(forecast, words, remedy):
    write_plate(range(0, 200, 10))
    assert remedy in forecast(*words, status=2)
