"""Tests as they are really run. The files in reduction/ are synthetic; the soil that made each is expected back."""

import csv
import json
import math
import os
import random
import re
from pathlib import Path

import pytest
from lab_files import MINUTES, degree
from pytest import approx

DATA = Path(__file__).parent / "reduction"
HOUR = 3600
YEAR = 365.25 * 24 * HOUR
LOG = ("--height", "25 mm", "--diameter", "63.5 mm", "--void-ratio", "2.5")
STAGE = ("--diameter", "70 mm", "--void-ratio", "1")


@pytest.fixture
def reduced(command):
    def call(file, *options):
        height = () if "--height" in options or str(file).endswith("history.csv") else ("--height", "20 mm")
        command("reduce", file, *height, *options, "-o", "out")
        return json.loads(Path("out/summary.json").read_text())["tests"][0]

    return call


@pytest.fixture
def measured(source):
    folder = Path(os.environ.get("OEDO_LAB_DATA", source.parent / "shared" / "lab-data")).resolve()
    if not folder.exists():
        pytest.skip("No laboratory files: set OEDO_LAB_DATA.")
    return folder / "tables"


@pytest.fixture
def simulated(command):
    """The soil of crs-step-rates.toml under other stages: Cc 1.2, Calpha / Cc 0.04, and k = 1.5e-9 10^(de / 1.2)."""

    def call(stages, *settings, more=""):
        case = (DATA / "crs-step-rates.toml").read_text().split("[[stage]]")[0]
        Path("case.toml").write_text(f"stage = [{', '.join('{' + stage + '}' for stage in stages)}]\n{case}{more}")
        command("run", "case.toml", *(word for setting in settings for word in ("--set", setting)))
        return Path("case/history.csv")

    return call


def rows_of(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def written(header, rows):
    Path("test.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
    return "test.csv"


def changed(name, column, change):
    header, *lines = (DATA / name).read_text().splitlines()
    rows = [[float(cell) for cell in line.split(",")] for line in lines]
    return written(header, ([*row[:column], change(row[column]), *row[column + 1:]] for row in rows))


def logged(history, gauge="settlement_m", pressure=lambda excess: excess):
    """With the noise and the rounding of a logger."""
    gauss = random.Random(1).gauss
    return written(
        "Time (s),Force (N),Displacement (mm),Pore pressure (kPa),Back pressure (kPa)",
        (
            (
                row["time_s"],
                round(3.1669 * float(row["total_stress_kPa"]) + gauss(0, 0.5), 1),
                round(1000 * float(row[gauge]) + gauss(0, 0.0005), 3),
                round(200 + pressure(float(row["base_excess_pressure_kPa"])) + gauss(0, 0.1), 1),
                200,
            )
            for row in rows_of(history)
        ),
    )


def every(minutes, hours):
    return f"[output]\ntimes = {[f'{time} min' for time in range(0, 60 * hours, minutes)]}\n"


def drive(rate, hours):
    return f"strain_rate = '{rate} %/h', duration = '{hours} h'"


def said(test, option):
    return any(option in assumption for assumption in test["assumptions"])


def phases_of(test):
    return [phase.get("holds", phase["kind"]) for phase in test["phases"]]


def sure(found, key):
    assert key + "_doubt" not in found
    return found[key]


def permeability_errors():
    rows = [row for row in rows_of("out/reduced.csv") if row["valid"] == "1" and float(row["strain"]) > 0.05]
    return [float(row["k_m_per_s"]) / (1.5e-9 * 10 ** ((float(row["void_ratio"]) - 2.5) / 1.2)) - 1 for row in rows]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_swell_that_outweighs_the_loads_does_not_turn_the_sign(reduced, sign):
    test = reduced(changed("swell-then-load.csv", 1, lambda moved: sign * moved), "--void-ratio", "0.8")
    assert min(step["strain"] for step in test["steps"]) == approx(-0.042)
    assert test["Cc"] == approx(0.054, rel=0.02)
    assert said(test, "--compression") == (sign < 0)


def test_the_sign_of_a_lone_step_is_said_and_can_be_turned(reduced):
    assert said(reduced(DATA / "step-with-base-pressure.csv"), "--compression negative")
    test = reduced(DATA / "step-with-base-pressure.csv", "--compression", "negative", "--gauge-zero", "0")
    assert test["steps"][0]["strain"] == approx(-0.8996 / 20)


def test_the_zero_of_the_gauge_is_said_and_can_be_given(reduced):
    file = changed("short-steps.csv", 3, lambda moved: 12 - moved)
    assert said(reduced(file), "--gauge-zero")
    assert reduced(file, "--gauge-zero", "12 mm")["steps"][-1]["strain"] == approx(1.86 / 20)


def test_a_first_void_ratio_under_load_is_said_to_be_taken_for_the_initial_one(reduced):
    assert said(reduced(DATA / "first-row-as-e0.csv"), "--void-ratio")


def test_a_step_cut_from_a_longer_test_starts_from_its_own_strain(reduced):
    test = reduced(DATA / "step-cumulative-strain.csv", "--initial-stress", "50 kPa")
    assert test["steps"][0]["mv_per_kPa"] == approx(0.04 / 0.78 / 50, rel=0.01)
    assert test["steps"][0]["cv_m2_per_s"]["root_time"] * YEAR == approx(1, rel=0.03)
    assert said(test, "22 %")


def test_the_first_of_several_cut_steps_counts_for_ck_at_its_own_strain(reduced):
    starts = [0.22 + 0.04 * n for n in range(4)]
    rows = [f"{t},{100 * 2**n},{100 * (start + 0.04 * degree(t / (0.98 - start)**2))}"
            for n, start in enumerate(starts) for t in MINUTES[1:]]
    Path("cut.csv").write_text("\n".join(["Time (min),Stress (kPa),Strain (%)", *rows]))
    test = reduced("cut.csv", "--initial-stress", "50 kPa", "--void-ratio", "2")
    # cv is constant, so k goes as mv, which halves from step to step but for the fall in height.
    fall = math.log10(8 * (1 - starts[3]) / (1 - starts[0]))
    assert test["Ck"] == approx(3 * 0.12 / fall, rel=0.03)


def test_a_cut_step_is_fitted_from_where_it_began(command):
    options = ("--height", "20 mm", "--initial-stress", "50 kPa", "--void-ratio", "1.5")
    command("fit", DATA / "step-cumulative-strain.csv", *options, "-o", "out")
    found = json.loads(Path("out/summary.json").read_text())["parameters"]
    assert found["soil.permeability.kv"]["value"] == approx(0.04 / 0.78 / 50 * 9.81 / YEAR, rel=0.4)


@pytest.mark.parametrize("back", [0, 300])
def test_the_excess_pressure_of_a_step_is_not_its_back_pressure(command, back):
    file = changed("step-with-base-pressure.csv", 3, lambda excess: back + excess)
    options = ("--height", "30 mm", "--drainage", "top", "--initial-stress", "50 kPa", "--void-ratio", "1.2")
    command("fit", file, *options, "-o", "out")
    found = json.loads(Path("out/summary.json").read_text())["parameters"]
    assert found["soil.permeability.kv"]["value"] == approx(2e-10, rel=0.3)


def test_a_back_pressure_that_is_given_overrules_the_column(reduced):
    reduced(DATA / "crs-12min.csv", *LOG, "--back-pressure", "190 kPa")
    assert float(rows_of("out/reduced.csv")[1]["excess_pressure_kPa"]) == approx(204.7 - 190)


def test_steps_of_a_few_seconds_start_their_clocks_again(reduced):
    assert [step["stress_kPa"] for step in reduced(DATA / "short-steps.csv")["steps"]] == [44, 88, 176, 352, 704]


def test_masses_on_a_hanger_act_through_the_lever(reduced):
    assert said(reduced(DATA / "hanger-mass.csv", *STAGE), "--lever")
    test = reduced(DATA / "hanger-mass.csv", *STAGE, "--lever", "10:1")
    assert test["preconsolidation_kPa"]["butterfield"] == approx(4 * 9.81e-3 * 10 / (math.pi * 0.035**2), rel=0.02)


def test_the_first_step_starts_from_the_swelling_pressure(reduced):
    file = written("Stress (kPa),Void ratio", [(0, 1), (200, 0.98), (400, 0.93), (800, 0.86)])
    assert reduced(file, "--swelling-pressure", "100 kPa")["steps"][0]["mv_per_kPa"] == approx(1e-4)
    both = ("--swelling-pressure", "100 kPa", "--initial-stress", "150 kPa")
    assert reduced(file, *both)["steps"][0]["mv_per_kPa"] == approx(2e-4)


def test_a_serial_date_counts_from_the_first_reading(reduced):
    test = reduced(DATA / "crs-date-serial.csv", *LOG, "--column", "time=Date time:d")
    assert [phase["end_s"] / HOUR for phase in test["phases"]] == approx([36, 40, 50], abs=0.01)


def test_unloading_alone_gives_the_swelling_index(reduced):
    test = reduced(DATA / "crs-unloading-only.csv", *STAGE)
    assert phases_of(test) == ["unloading"]
    assert test["Cr"] == approx(0.1, rel=0.03)


def test_relaxation_alone_gives_the_creep_ratio(reduced):
    test = reduced(DATA / "relaxation-only.csv", *STAGE)
    assert phases_of(test) == ["height"]
    assert sure(test, "Calpha_over_Cc") == approx(0.04, rel=0.03)


def test_a_coarse_log_has_its_phases_and_its_soil(reduced):
    test = reduced(DATA / "crs-12min.csv", *LOG)
    assert [phase["end_s"] / HOUR for phase in test["phases"]] == approx([36, 40, 50])
    assert [test["Ck"], test["Cr"], sure(test, "Calpha_over_Cc")] == approx([1.2, 0.12, 0.04], rel=0.05)


@pytest.mark.parametrize("compliance", [(), ("--compliance", "0.029 mm/kN")])
def test_a_piston_that_stops_in_a_frame_that_gives_is_a_relaxation(reduced, compliance):
    test = reduced(DATA / "relaxation.csv", "--diameter", "63.5 mm", "--void-ratio", "2.5777", *compliance)
    assert phases_of(test) == ["loading", "height", "loading"]
    assert sure(test, "Calpha_over_Cc") == approx(0.043, rel=0.05)


@pytest.mark.parametrize("on_piston", [False, True])
def test_relaxation_allows_for_what_a_soft_frame_gives_back(reduced, simulated, on_piston):
    stages = [drive(1, 38), drive(0, 24), drive(1, 5)]
    history = simulated(stages, "apparatus.compliance=0.5 mm/kN", more=every(5, 67))
    file = logged(history, "piston_displacement_m" if on_piston else "settlement_m")
    test = reduced(file, *LOG, *(("--compliance", "0.5 mm/kN") if on_piston else ()))
    assert phases_of(test) == ["loading", "height", "loading"]
    assert sure(test, "Calpha_over_Cc") == approx(0.04, rel=0.05)


def test_a_relaxation_that_is_too_short_is_doubted(reduced, simulated):
    test = reduced(simulated([drive(0.05, 400), "strain_rate = '0 %/h', duration = '2 h'"]), "--pick", "phases=400 h")
    assert "relaxation-too-short" in [note["code"] for note in test["notes"] if note["severity"] == "warning"]


def test_each_rate_has_its_isotache(reduced, command):
    command("run", DATA / "crs-step-rates.toml", "-o", "run")
    test = reduced("run/history.csv")
    rates = [1, 0.1, 3, 0.1, 1]
    assert [100 * HOUR * phase["strain_rate_per_s"] for phase in test["phases"]] == approx(rates, rel=0.002)
    assert [phase["end_s"] for phase in test["phases"]] == approx([36000, 216000, 224400, 404400, 433200], abs=0.01)
    assert all(phase["valid_readings"] > 5 for phase in test["phases"])
    assert max(map(abs, permeability_errors())) < 0.15
    assert [line["stress_over_reference"] for line in test["isotaches"]] == approx([r**0.04 for r in rates], rel=0.005)
    assert sure(test, "Calpha_over_Cc") == approx(0.04, rel=0.02)
    assert test["Cc"] == approx(1.2, rel=0.02)
    assert test["preconsolidation_kPa"]["butterfield"] == approx(83, rel=0.03)
    slower = reduced("run/history.csv", "--pick", "rate=0.01 %/h")
    assert slower["preconsolidation_kPa"]["butterfield"] == approx(83 * 0.01**0.04, rel=0.03)


@pytest.mark.parametrize("minutes", [2, 30])
@pytest.mark.parametrize("slow", [0.5, 0.02])
def test_a_change_of_rate_shows_through_noise(reduced, simulated, minutes, slow):
    hours = round(2 / slow) + 10
    history = simulated([drive(1, 15), drive(slow, hours), drive(1, 12)], more=every(minutes, 27 + hours))
    test = reduced(logged(history), *LOG)
    assert phases_of(test) == ["loading"] * 3
    assert sure(test, "Calpha_over_Cc") == approx(0.04, rel=0.1)
    assert test["Cc"] == approx(1.2, rel=0.03)


def test_no_line_joins_two_phases(reduced, command):
    command("run", DATA / "crs-step-rates.toml", "-o", "run")
    reduced("run/history.csv")
    page = Path("out/report.html").read_text(encoding="utf-8")
    plots = json.loads(re.search(r'<h3>Permeability</h3>.*?application/json">(.*?)</script>', page)[1])
    assert [line["y"].count(None) for line in plots[0]["data"]] == [4, 4]
    assert "<h3>Isotaches</h3>" in page


def test_a_crs_test_may_drain_to_its_rim(reduced, simulated):
    history = simulated([drive(1, 30)], "specimen.drainage=none", "drain.position=rim")
    assert reduced(history)["flow"] == "radial"
    assert max(map(abs, permeability_errors())) < 0.03
    assert reduced(logged(history), *LOG, "--drainage", "rim")["Cc"] == approx(1.2, rel=0.03)


@pytest.mark.parametrize("fault, words", [(lambda u: u / 100, "noise"), (lambda u: u + 8, "return to zero")])
def test_a_pore_pressure_that_cannot_be_trusted_is_doubted(reduced, simulated, fault, words):
    history = simulated([drive(1, 30), drive(0, 10)], more=every(5, 40))
    test = reduced(logged(history, pressure=fault), *LOG)
    assert words in test["pore_pressure_doubt"]
    assert test["Ck"] is None or "Ck_doubt" in test


def test_measured_stages_whose_pressure_is_stuck_are_reduced_on_total_stress(reduced, measured):
    ring = ("--diameter", "140 mm")
    test = reduced(measured / "vergote-relaxation.csv", *ring, "--height", "13.68 mm", "--void-ratio", "0.891")
    assert test["Calpha_over_Cc"] == approx(0.03, abs=0.003)
    test = reduced(measured / "vergote-crs-unloading.csv", *ring, "--height", "14.75 mm", "--void-ratio", "0.858")
    assert phases_of(test) == ["unloading"]
    assert test["Cr"] == approx(0.24, abs=0.01)
    assert test["valid_readings"] == 0 and said(test, "--back-pressure")


def test_a_workbook_without_pore_pressure_has_its_loop(reduced, measured):
    columns = ("--column", "time=Zeit:s", "--column", "force=Kraft:kN", "--column", "displacement=Stauchung:mm")
    assert phases_of(reduced(measured / "Oedo-CRS-Visko_01.xlsx", *columns)) == ["loading", "unloading", "loading"]
