"""A value is right, or is in doubt, or is not given. The files are synthetic, and their true soils are written here."""

import csv
import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from conftest import PROGRAM, SOURCE

DATA = Path(__file__).parent / "reduction"
YEAR = 365.25 * 86400
REPLAYS = pytest.mark.parametrize("replay", [(), ("--pick", "replay=none")], ids=["replayed", "by rule"])


@pytest.fixture
def reduced(command):
    def call(file, *options):
        height = () if "--height" in options else ("--height", "20 mm")
        command("reduce", DATA / f"{file}.csv" if isinstance(file, str) else file, *height, *options, "-o", "out")
        return json.loads(Path("out/summary.json").read_text())["tests"][0]

    return call


def ring(void_ratio, stress, compliance=0):
    return ("--diameter", "63.5 mm", "--void-ratio", void_ratio, "--initial-stress", f"{stress} kPa",
            *(("--compliance", f"{compliance} mm/kN") if compliance else ()))


def plain(found, key):
    """The values under a key that are given with no doubt."""
    value, doubt = found[key], found.get(key + "_doubt")
    if isinstance(value, dict):
        return [each for method, each in value.items() if each is not None and method not in (doubt or {})]
    return [] if value is None or doubt else [value]


def notes(found, value=None):
    """By their codes: all the notes of a test or a step, or those on one of its values, with their causes."""
    listed = [note for note in found["notes"] if value is None or value in note.get("values", ())]
    for note in listed:
        listed.extend(note.get("causes", ()))
    return {note["code"]: note for note in listed}


def curve(*points):
    Path("curve.csv").write_text("Stress (kPa),Void ratio\n" + "".join(f"{s},{e:.4f}\n" for s, e in points))
    return Path("curve.csv")


@REPLAYS
def test_creep_swamps_small_increments(reduced, replay):
    test = reduced("small-increments", *ring(9.1942, 4, 0.021), *replay)
    assert not any(plain(step, "k_m_per_s") for step in test["steps"][6:])
    assert test["steps"][6]["k_m_per_s_doubt"] and test["Ck_doubt"]
    assert plain(test, "Cc")
    assert bool(plain(test["steps"][1], "k_m_per_s")) == (not replay)  # Only a replay can clear a small increment.


def test_permeability_leaves_the_creep_of_peat_out_and_names_its_construction(reduced):
    step = reduced("peat-root-time", *ring(9.1532, 5))["steps"][7]
    assert plain(step, "k_m_per_s") == [approx(4.8e-9, rel=0.2)]
    assert step["k_method"] == "root_time"


@REPLAYS
def test_a_silt_consolidates_before_its_first_reading(reduced, replay):
    test = reduced("silt-root-time", *ring(0.8324, 24), *replay)
    assert notes(test["steps"][6], "k_m_per_s").keys() & {"primary-over-too-soon", "primary-half-over-at-first-reading",
                                                          "primary-over-in-seconds"}
    assert not plain(test, "Ck")


@REPLAYS
def test_recompression_is_not_taken_for_the_virgin_line(reduced, replay):
    test = reduced("never-yields", *ring(2.8455, 9), *replay)
    assert list(notes(test, "Cc")) in (["yield-not-reached"], ["may-be-recompression"])
    assert not plain(test, "preconsolidation_kPa") and not plain(test, "Calpha_over_Cc")


@REPLAYS
def test_unfinished_steps_delay_yield(reduced, replay):
    test = reduced("unfinished-steps", *ring(1.6954, 8, 0.037), *replay)
    assert notes(test, "preconsolidation_kPa.casagrande").keys() & {"steps-unfinished", "virgin-step-unfinished"}
    assert all(35 / 1.2 < stress < 35 * 1.2 for stress in plain(test, "preconsolidation_kPa"))


@REPLAYS
def test_steps_cut_at_the_end_of_primary_show_no_creep(reduced, replay):
    test = reduced("end-of-primary-steps", *ring(0.8088, 38), *replay)
    assert "step-ends-soon-after-primary" in notes(test, "Calpha_over_Cc")


@REPLAYS
def test_a_short_range_gives_no_slope_of_permeability(reduced, replay):
    assert "permeability-range-too-short" in notes(reduced("ck-short-range", *ring(0.8966, 18, 0.02), *replay), "Ck")


@REPLAYS
def test_a_rate_that_is_too_fast_is_said_beside_what_it_spoils(reduced, replay):
    test = reduced("fast-crs", *ring(2.0129, 10), *replay)
    for value in ("Cr", "preconsolidation_kPa.butterfield"):
        assert notes(test, value).keys() & {"rate-too-fast", "rate-too-fast-for-theory"}
    assert all(69 / 1.2 < stress < 69 * 1.2 for stress in plain(test, "preconsolidation_kPa"))


def test_a_linear_soil_does_not_yield(reduced):
    test = reduced("linear-soil")
    assert set(test["preconsolidation_kPa"].values()) == {None}
    assert "linear-soil" in notes(test, "Cc")


def test_three_loads_only_bracket_yield(reduced):
    test = reduced("three-loads-yield-75")
    assert test["preconsolidation_bracket_kPa"] == {"least": 50, "greatest": 100}
    assert not plain(test, "preconsolidation_kPa")


def test_enough_loads_place_yield_with_no_doubt(reduced):
    loads = [12.5 * 2**n for n in range(8)]
    test = reduced(curve(*((s, 2 - 0.05 * math.log10(s / 12.5) - 0.55 * max(0, math.log10(s / 140))) for s in loads)))
    assert plain(test, "Cc") == [approx(0.6, rel=0.01)]
    assert len(plain(test, "preconsolidation_kPa")) >= 4
    assert test["preconsolidation_kPa"]["casagrande"] == approx(140, rel=0.2)


def test_collapse_is_named_apart_from_compression(reduced):
    test = reduced("collapse-on-wetting")
    assert test["Cc"] == approx(0.150, rel=0.02)
    assert (test["steps"][3]["stress_kPa"], test["steps"][3]["collapse_strain"]) == (80, approx(0.049, abs=5e-4))
    assert "collapse_strain" not in reduced("collapse-on-wetting", "--pick", "flooding=none")["steps"][3]


def test_swell_is_named_apart_from_compression(reduced):
    test = reduced("swell-then-load", "--void-ratio", 0.8)
    assert abs(test["steps"][0]["swell_strain"]) == approx(0.042, abs=5e-4)
    assert test["Cc"] == approx(0.054, rel=0.02)


def test_an_unloading_with_no_rebound_says_so(reduced):
    assert "no-rebound-or-recompression" in notes(reduced("no-rebound"), "Cr")


def test_a_step_that_drains_to_the_rim_gives_ch(reduced):
    test = reduced("rowe-rim", "--height", "40 mm", "--diameter", "150 mm", "--initial-stress", "100 kPa",
                   "--drainage", "rim")
    assert test["steps"][0]["cv_m2_per_s"]["log_time"] * YEAR == approx(3, rel=0.02)
    assert test["steps"][0]["mv_per_kPa"] == approx(0.375e-3, rel=0.01)


def test_the_screen_the_table_and_the_page_mark_a_doubt(command):
    screen = command("reduce", DATA / "silt-root-time.csv", "--height", "20 mm", *ring(0.8324, 24), "-o", "out").stdout
    assert "? in steps" in screen and "In doubt: " in screen and "Rajasekhar" not in screen
    summary = json.loads(Path("out/summary.json").read_text())
    doubt = notes(summary["tests"][0]["steps"][6])["primary-over-too-soon"]["text"]
    assert all({**note, "test": 1} in summary["notes"] for note in summary["tests"][0]["notes"])
    with open("out/steps.csv", newline="") as file:
        assert doubt in list(csv.DictReader(file))[6]["doubt"]
    assert doubt in Path("out/report.html").read_text()


def test_no_real_specimen_has_an_applied_load_for_its_yield_with_no_doubt(command):
    folder = Path(os.environ.get("OEDO_LAB_DATA", SOURCE.parent / "shared" / "lab-data")).resolve()
    if not folder.exists():
        pytest.skip("No laboratory files: set OEDO_LAB_DATA.")
    bracketed = 0
    for file in folder.glob("ags?/*"):
        command("reduce", file, "-o", "out")
        for test in json.loads(Path("out/summary.json").read_text())["tests"]:
            bracketed += bool(test.get("preconsolidation_bracket_kPa"))
            for step in test["steps"]:
                assert plain(test, "preconsolidation_kPa").count(approx(step["stress_kPa"], rel=0.02)) < 2, test["name"]
    assert bracketed > 17


@pytest.mark.parametrize("arguments", [("1000", "60"), ("1000", "60", "--law", "gradual"), ("1000", "24", "--fit")],
                         ids=["reduce", "gradual", "fit"])
def test_a_slice_of_the_round_trip_meets_its_limits(arguments):
    words = [sys.executable, "-B", SOURCE / "benchmarks/round_trip", *arguments, "--program", PROGRAM]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


# Readings that no soil makes. The steps are Terzaghi's with log-time creep: Cc 0.45, Cr 0.05, yield at 100 kPa, e0 1.2.

LOADS = [25, 50, 100, 200, 400, 800, 200]
MINUTES = [0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440]
SMALL_RING = ("--void-ratio", 1.2, "--initial-stress", "12.5 kPa")


def settlements():
    """In mm, for each load and time."""
    def degree(minutes):
        roots = [math.pi * (m + 0.5) for m in range(100)]
        return 1 - sum(2 / root**2 * math.exp(-root**2 * minutes / 20) for root in roots)

    grid = [[0]]
    for before, load in zip([12.5, *LOADS], LOADS):
        change = (0.45 if load > before >= 100 else 0.05) * math.log10(load / before) * 20 / 2.2
        creep = 0.1 * (load > before)
        shares = [(1 - creep) * degree(t) + creep * math.log10(1 + t / 20) / math.log10(73) for t in MINUTES]
        grid.append([round(grid[-1][-1] + change * share, 3) for share in shares])
    return grid[1:]


def listing(grid):
    rows = [f"{load},{t},{y}\n" for load, before, step in zip(LOADS, [[0], *grid], grid)
            for t, y in zip([0, *MINUTES], [before[-1], *step])]
    Path("steps.csv").write_text("Stress (kPa),Time (min),Settlement (mm)\n" + "".join(rows))
    return Path("steps.csv")


def is_that_soil(test):
    return (test["Cc"], test["Cr"]) == (approx(0.45, rel=0.02), approx(0.05, rel=0.05))


@pytest.mark.parametrize("place", [5, 12, 13])
@pytest.mark.parametrize("slip", [0.3, -0.3])
def test_an_outlier_is_repaired_and_said(reduced, place, slip):
    grid = settlements()
    assert "outliers-repaired" not in notes(reduced(listing(grid), *SMALL_RING))
    grid[4][place] += 2 * slip if place == 5 else slip
    test = reduced(listing(grid), *SMALL_RING)
    assert is_that_soil(test) and "outliers-repaired" in notes(test)
    assert test["steps"][4]["Calpha"] == approx(0.1 * 0.45 * math.log10(2) / math.log10(73), rel=0.2)
    if place == 13:
        assert not is_that_soil(reduced(listing(grid), *SMALL_RING, "--pick", "mend=none"))


def test_a_gauge_that_is_set_back_once_loses_no_settlement(reduced):
    rows = listing(settlements()).read_text().splitlines()
    rows[76:] = [f"{row.rpartition(',')[0]},{float(row.rpartition(',')[2]) - 2:.3f}" for row in rows[76:]]
    Path("steps.csv").write_text("\n".join(rows))
    test = reduced(Path("steps.csv"), *SMALL_RING)
    assert is_that_soil(test) and notes(test)["gauge-reset"]["quantities"]["jump_m"] == approx(0.002, abs=1e-6)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("separator, point", [(",", "."), (";", ",")])
def test_a_grid_of_loads_and_times_is_read(reduced, turned, separator, point):
    rows = [["Stress (kPa)", *(f"{t} min" for t in MINUTES)]]
    rows += [[load, *(round(y / 0.002, 1) for y in step)] for load, step in zip(LOADS, settlements())]
    if turned:
        rows = [["Time (min)", *(f"{load} kPa" for load in LOADS)], *zip(MINUTES, *(row[1:] for row in rows[1:]))]
    rows = [["Swelling pressure (kPa)", 12.5], ["Dial (0.002 mm/div)"], *rows]
    lines = [separator.join(str(cell).replace(".", point) for cell in row) for row in rows]
    Path("grid.csv").write_text("\n".join(lines))
    test = reduced(Path("grid.csv"), "--void-ratio", 1.2)
    assert is_that_soil(test) and test["readings"] == 98
    assert test["steps"][0]["mv_per_kPa"] == approx(0.05 * math.log10(2) / 2.2 / 12.5, rel=0.02)


@pytest.mark.parametrize("slip", [0.06, -0.06])
def test_a_curve_that_zigzags_is_in_doubt(reduced, slip):
    points = [(s, 1.2 - 0.05 * math.log10(s / 10) - 0.4 * max(0, math.log10(s / 100)) + slip * (s == 400))
              for s in [12.5 * 2**n for n in range(9)]]
    test = reduced(curve(*points))
    assert notes(test, "Cc")["curve-zigzags"]["quantities"] == {"stress_kPa": 400}
    assert not plain(test, "preconsolidation_kPa")


def test_a_log_that_opens_late_has_no_sure_permeability(reduced, command):
    Path("crs.toml").write_text(command("example", "crs").stdout)
    command("run", "crs.toml", "-o", "run")
    with open("run/history.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if float(row["time_s"]) > 5 * 3600 and row["stage"] == "1"]
    Path("late.csv").write_text("Time (s),Stress (kPa),Strain (%),Pore pressure (kPa)\n" + "".join(
        f"{row['time_s']},{row['total_stress_kPa']},{100 * float(row['strain'])},"
        f"{300 + float(row['base_excess_pressure_kPa'])}\n" for row in rows))
    options = ("--height", "25 mm", "--void-ratio", 2.5)
    assert "log-opens-under-load" in notes(reduced(Path("late.csv"), *options), "pore_pressure")
    assert "pore_pressure_doubt" not in reduced(Path("late.csv"), *options, "--back-pressure", "300 kPa")
