"""A sweep's results for a site, and its search for a design, against closed forms. The soils are synthetic."""

import csv
import json
import math
import os
import subprocess
import time
from pathlib import Path

import pytest

PROGRAM = Path(os.environ.get("OEDO_PROGRAM", Path(__file__).parents[2] / "build" / "oedo")).resolve()
YEAR = 365.25 * 86400
MV, LOAD, THICKNESS, CH, DRAIN = 1e-3, 50, 4, 2, 0.06

# Sealed at both faces, so that all the flow is Barron's.
DRAINS = """
[ground]
drainage = "none"
initial_stress = "20 kPa"

[[layer]]
name = "clay"
thickness = "4 m"
unit_weight = "16 kN/m3"
model = "linear"
mv = "1e-3 1/kPa"
permeability = { law = "constant", cv = "2 m2/yr", ch = "2 m2/yr" }

[drain]
diameter = "60 mm"
spacing = "1 m"
pattern = "square"

[solver]
kinematics = "small"

[[stage]]
stress = "70 kPa"
duration = "1 yr"

[[stage]]
stress = "hold"
duration = "99 yr"

[output]
residual_after = "1 yr"
"""
TARGET = ("--target", "residual_settlement<2 cm")


def remaining(spacing, years=1.0, ch=CH):
    """Barron's 1 - U in equal strain."""
    diameter = 2 * spacing / math.sqrt(math.pi)
    n = diameter / DRAIN
    mu = n**2 / (n**2 - 1) * math.log(n) - (3 * n**2 - 1) / (4 * n**2)
    return math.exp(-8 * ch * years / (diameter**2 * mu))


def residual(spacing, end=100.0, ch=CH):
    return MV * LOAD * THICKNESS * (remaining(spacing, 1, ch) - remaining(spacing, end, ch))


def root(function, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == (function(low) > 0) else (low, middle)
    return low


def table(name="sweep"):
    with open(f"out/{name}.csv", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def search():
    return json.loads(Path("out/summary.json").read_text())["find"]


@pytest.fixture
def sweep(command):
    Path("drains.toml").write_text(DRAINS)
    return lambda *words, status=0: command("sweep", "drains.toml", "-o", "out", *words, status=status)


@pytest.mark.parametrize("key", ["drain.spacing", "drain.spacing=0.5 m..300 cm", "drain.spacing=3 m..0.5 m:2"])
@pytest.mark.parametrize("target", ["residual_settlement_m=2 cm", "residual_settlement <= 20 mm",
                                    "residual_settlement_m<0.02"])
def test_the_spacing_is_barrons(sweep, key, target):
    done = sweep("--find", key, "--target", target)
    found = search()
    assert found["value"] == pytest.approx(root(lambda s: residual(s) - 0.02, 0.5, 3), abs=1.5e-3)
    assert done.stdout.startswith(f"drain.spacing = {found['value']} m gives")
    assert (found["outcome"], found["safe_side"], found["unit"]) == ("found", "below", "m")
    assert table()[0]["drain.spacing"] == f"{found['value']} m"


def test_the_answer_is_the_last_safe_value(sweep):
    sweep("--find", "drain.spacing", *TARGET)
    value = search()["value"]
    sweep("--vary", f"drain.spacing={value} m,{value + 0.001} m")
    at, beyond = (float(row["residual_settlement_m"]) for row in table())
    assert at < 0.02 < beyond


def test_a_least_value_is_rounded_up(sweep):
    sweep("--find", "stage.1.stress", "--target", "settlement>=33.33 cm")
    assert 0 <= search()["value"] - (20 + 0.3333 / (MV * THICKNESS)) < 0.11
    assert search()["safe_side"] == "above"


def test_a_search_goes_far_from_the_cases_value(sweep):
    sweep("--set", "layer.clay.permeability.ch=0.02 m2/yr", "--find", "layer.clay.permeability.ch",
          "--target", "stage1_settlement>18 cm")
    assert search()["value"] == pytest.approx(root(lambda ch: remaining(1, 1, ch) - 0.1, 0.1, 5), rel=2e-3)


@pytest.mark.parametrize("span", ["0.5 m..9 m", "0.5 m..7 m:3"])
def test_a_target_that_is_crossed_twice_is_said_to_be(sweep, span):
    """Drains far apart leave little between one year and two, as close ones do."""
    limit = 0.02 if span.endswith("m") else 0.048
    done = sweep("--set", "stage.2.duration=1 yr", "--find", f"drain.spacing={span}",
                 "--target", f"residual_settlement_m<{limit}")
    roots = [root(lambda s: residual(s, 2) - limit, *ends) for ends in ((0.5, 2.5), (2.5, 9))]
    assert search()["crossings"] == pytest.approx(roots, rel=3e-3)
    assert search()["outcome"] == "several"
    assert "more than once" in done.stdout.splitlines()[0]


@pytest.mark.parametrize("span, target, outcome, status", [
    ("0.5 m..1 m", "residual_settlement<2 cm", "everywhere", 0),
    ("0.5 m..1 m", "residual_settlement=2 cm", "nowhere", 1),
    ("2 m..3 m", "residual_settlement<2 cm", "nowhere", 1)])
def test_no_crossing_gives_no_value(sweep, span, target, outcome, status):
    done = sweep("--find", f"drain.spacing={span}", "--target", target, status=status)
    assert f"is met {outcome}" in done.stdout.splitlines()[0]
    assert (search()["outcome"], search()["value"], table()[0]["settlement_m"]) == (outcome, None, "")


def test_refused_values_are_told_and_passed(sweep):
    done = sweep("--find", "drain.spacing=-3 m..3 m:2", *TARGET)
    assert search()["value"] == pytest.approx(root(lambda s: residual(s) - 0.02, 0.5, 3), abs=1.5e-3)
    assert "the case refused" in done.stderr


def test_failed_trials_are_told(sweep):
    done = sweep("--find", "stage.1.stress=30 kPa..4000 kPa", "--target", "settlement=1 m")
    assert search()["value"] == pytest.approx(20 + 1 / (MV * THICKNESS), abs=0.11)
    assert search()["trials_without_result"] > 0
    assert "failed. At" in done.stderr


def test_a_design_chart_is_barrons_with_any_threads(sweep):
    words = ("--find", "drain.spacing", *TARGET, "--vary", "layer.clay.permeability.ch=1 m2/yr..4 m2/yr:4")
    sweep(*words, "--jobs", 1)
    alone = Path("out/sweep.csv").read_bytes()
    sweep(*words, "--jobs", 3)
    assert Path("out/sweep.csv").read_bytes() == alone
    exact = [root(lambda s: residual(s, ch=ch) - 0.02, 0.5, 3) for ch in (1, 2, 3, 4)]
    assert [case["value"] for case in search()["cases"]] == pytest.approx(exact, abs=1.5e-3)
    assert "The safe side is below the line." in Path("out/report.html").read_text()


def test_an_interrupted_search_resumes(sweep):
    words = ("--find", "drain.spacing=-1 m..4 m", *TARGET, "--vary", "layer.clay.permeability.ch=1 m2/yr..4 m2/yr:40")
    sweep(*words)
    whole = [Path("out", name).read_bytes() for name in ("sweep.csv", "summary.json")]
    journal = Path("out/sweep-journal-0.tsv")
    with subprocess.Popen([PROGRAM, "sweep", "drains.toml", "-o", "out", "--jobs", "1", *words]) as process:
        while process.poll() is None and not (journal.exists() and "\tend\n" in journal.read_text()):
            time.sleep(0.002)
        process.kill()
    assert "unfinished sweep" in sweep(*words[:3], "settlement<1 m", *words[4:], status=2).stderr
    assert "Resuming" in sweep(*words).stderr
    assert [Path("out", name).read_bytes() for name in ("sweep.csv", "summary.json")] == whole


def test_a_sweep_gives_stages_times_and_layers(sweep):
    sweep("--vary", "drain.spacing=1.5 m,2 m", "--set", 'output.times=["0.25 yr", "3 yr"]')
    final = MV * LOAD * THICKNESS
    for row, spacing in zip(table(), (1.5, 2), strict=True):
        exact = {"residual_settlement_m": residual(spacing), "layer1_settlement_m": final, "stage2_settlement_m": final,
                 "stage1_settlement_m": final * (1 - remaining(spacing)), "stage1_end_s": YEAR,
                 "time1_settlement_m": final * (1 - remaining(spacing, 0.25)),
                 "time2_settlement_m": final * (1 - remaining(spacing, 3))}
        assert {name: float(row[name]) for name in exact} == pytest.approx(exact, abs=2e-4 * final)
        assert list(row).index("reason") == 11


def test_many_times_go_to_a_long_table(sweep):
    times = [0.1 * i for i in range(1, 21)]
    sweep("--vary", "drain.spacing=1.5 m,2 m", "--set", "output.times=" + json.dumps([f"{t} yr" for t in times]))
    assert "time1_settlement_m" not in table()[0]
    rows = table("sweep_history")
    assert [row["end_of_stage"] for row in rows] == 2 * (20 * [""] + ["1", "2"])
    for row in rows:
        degree = 1 - remaining({"1": 1.5, "2": 2}[row["case"]], float(row["time_s"]) / YEAR)
        assert float(row["settlement_m"]) == pytest.approx(MV * LOAD * THICKNESS * degree, abs=4e-5)
    sweep("--vary", "drain.spacing=1.5 m,2 m")
    assert not Path("out/sweep_history.csv").exists()


def test_the_fill_for_a_level_is_the_level_and_its_own_settlement(sweep):
    sweep("--set", 'fill={unit_weight = "20 kN/m3", submerging = false}', "--set", "stage.1.stress=",
          "--set", "stage.1.duration=50 yr", "--set", "stage.1.ramp=1 d", "--vary", "stage.1.level=1 m,2 m")
    exact = [level / (1 - 20 * MV * THICKNESS) for level in (1, 2)]
    for name in ("fill_needed_m", "stage1_fill_m"):
        assert [float(row[name]) for row in table()] == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize("words, message", [
    (("--find", "drain.spacing"), "both a key and its target"),
    (("--vary", "drain.spacing=1 m,2 m", *TARGET), "both a key and its target"),
    (("--find", "drain.spacing=1 m", *TARGET), "a key and a range"),
    (("--find", "drain.spacing=1 m..1 m", *TARGET), "the range is empty"),
    (("--find", "drain.spacing=1..2", *TARGET), "has no unit"),
    (("--find", "drain.spacin=1 m..2 m", *TARGET), "Did you mean spacing"),
    (("--find", "drain.pattern", *TARGET), "no number"),
    (("--find", "output.residual_after", *TARGET), "cannot be varied"),
    (("--find", "layer.clay.mv", "--vary", "layer.1.mv=1 1/MPa,2 1/MPa", *TARGET), "varied twice"),
    (("--vary", "layer.peat.mv=1 1/MPa,2 1/MPa"), "Or use its name: clay."),
    (("--find", "drain.spacing", "--target", "residual_settlement"), "then a value"),
    (("--find", "drain.spacing", "--target", "residual_settlement<2"), "has no unit"),
    (("--find", "drain.spacing", "--target", "residual_settlement_m<nan"), "nan"),
    (("--find", "drain.spacing", "--target", "residual_settlement<2 kPa"), "length"),
    (("--find", "drain.spacing", "--target", "sinking<2 cm"), "Use settlement_m, strain"),
    (("--find", "drain.spacing", "--set", "output.residual_after=", *TARGET), "output.residual_after=1 yr")])
def test_bad_input_gets_its_remedy(sweep, words, message):
    assert message in sweep(*words, status=2).stderr
