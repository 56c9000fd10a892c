"""From a site investigation to a ground model, against sums made here. All files but the real ones are synthetic."""

import csv
import json
import math
import statistics
import tomllib
from pathlib import Path

import pytest
from lab_files import YEAR, text_of
from pytest import approx

KEYS = ["LOCA_ID", "SAMP_TOP", "SPEC_REF"]
LOG = [(0, 2, "MADE GROUND: brown clayey GRAVEL of brick"), (2, 8, "Soft grey CLAY with lenses of sand"),
       (8, 9, "Brown fibrous PEAT"), (9, 15, "Weak MUDSTONE")]


def group(name, headings, units, rows):
    lines = [["GROUP", name], ["HEADING", *headings], ["UNIT", *units]] + [["DATA", *row] for row in rows]
    return text_of([[f'"{cell}"' for cell in line] for line in lines]) + "\n"


def stress_at(depth, water=1):
    return 19 * 2 + 15.7 * (depth - 2) - 9.81 * (depth - water)


def curve(preconsolidation, virgin, seating=0):
    """Two straight lines, with RR = 0.02 and e0 = 1.8, and an unloading."""
    loads = [preconsolidation * 2**n for n in range(-4, 4)]
    strains = [seating + 0.02 * math.log10(2) * (n + 1) + (virgin - 0.02) * math.log10(2) * max(0, n - 4)
               for n in range(8)]
    points = [*zip(loads, strains), (loads[-3], strains[-1] - 0.02 * math.log10(4))]
    return [(round(load, 3), round(1.8 - 2.8 * strain, 5)) for load, strain in points]


def ags(specimens, log=LOG, water=1):
    """A specimen is its location, depth, OCR, CR and seating strain. Its cv is 4 m2/yr until yield, and then 1."""
    holes = sorted({one[0] for one in specimens})
    steps = []
    for hole, depth, ocr, virgin, seating in specimens:
        points = curve(ocr * stress_at(depth), virgin, seating)
        steps += [[hole, depth, 1, n + 1, load, voids, 4 if n < 5 else 1] for n, (load, voids) in enumerate(points)]
    return (group("GEOL", ["LOCA_ID", "GEOL_TOP", "GEOL_BASE", "GEOL_DESC"], ["", "m", "m", ""],
                  [[hole, *stratum] for hole in holes for stratum in log])
            + group("WSTG", ["LOCA_ID", "WSTG_DPTH"], ["", "m"], [[holes[0], water]] if water else [])
            + group("CONG", KEYS + ["CONG_IVR", "CONG_BDEN"], ["", "m", "", "", "Mg/m3"],
                    [[one[0], one[1], 1, 1.8, 1.6] for one in specimens])
            + group("CONS", KEYS + ["CONS_INCN", "CONS_INCF", "CONS_INCE", "CONS_CVRT"],
                    ["", "m", "", "", "kPa", "", "m2/yr"], steps))


SPECIMENS = [("A", 3, 1.6, 0.2, 0), ("A", 6, 1.6, 0.3, 0), ("B", 5, 1.6, 0.25, 0)]


@pytest.fixture
def profile(command):
    def call(text, *options, status=0):
        if isinstance(text, str):
            Path("site.ags").write_text(text)
        done = command("profile", "site.ags" if isinstance(text, str) else text, *options, "-o", "out", status=status)
        if status:
            return done.stderr
        with open("out/profile.csv") as file:
            rows = list(csv.DictReader(file))
        return rows, tomllib.loads(Path("out/site.toml").read_text())["layer"]

    return call


def numbers(rows, column):
    return [float(row[column]) for row in rows]


def codes():
    return {note["code"] for note in json.loads(Path("out/summary.json").read_text())["notes"]}


def test_the_specimens_and_the_layers_agree_with_sums(profile, command):
    rows, (cover, clay, peat) = profile(ags(SPECIMENS))
    assert numbers(rows, "effective_stress_kPa") == approx([stress_at(depth) for depth in (3, 6, 5)], rel=1e-5)
    assert numbers(rows, "OCR") == approx([1.6] * 3, rel=0.06)
    assert numbers(rows, "CR") == approx([0.2, 0.3, 0.25], rel=1e-3)
    strain = 0.02 * math.log10(32 / 1.6)
    assert numbers(rows, "void_ratio_change") == approx([strain * 2.8 / 1.8] * 3, rel=1e-3)
    assert {row["quality"] for row in rows} == {"good"}
    share = math.log(1.6) / math.log(1 + 50 / stress_at(3))
    assert float(rows[0]["cv_m2_per_s"]) * YEAR == approx(4**share, rel=1e-3)
    assert (clay["CR"], clay["RR"]) == approx((statistics.geometric_mean([0.2, 0.3, 0.25]), 0.02), rel=0.003)
    assert [layer["thickness"] for layer in (cover, clay, peat)] == ["2 m", "6 m", "1 m"] and cover["drained"]
    assert clay["assumed"] == "Calpha_strain, Ck_strain" and peat["assumed"].startswith("unit_weight, CR, RR")
    assert "The settlement depends on layer." in command("run", "out/site.toml").stderr


def test_a_poor_specimen_counts_for_less_and_an_excluded_one_for_nothing(profile):
    text = ags([("A", 3, 1.6, 0.3, 0), ("A", 4, 1.6, 0.15, 0.1)])
    rows, layers = profile(text)
    assert [row["quality"] for row in rows] == ["good", "very poor"]
    assert layers[1]["CR"] == approx(0.3 * 0.5 ** (0.1 / 0.8), rel=0.003)
    rows, layers = profile(text, "--exclude", 2)
    assert rows[1]["layer"] == "excluded" and layers[1]["CR"] == approx(0.3, rel=0.003)


def test_an_untested_layer_is_like_its_neighbour_and_unlike_specimens_are_named(profile):
    log = [(0, 2, "SAND"), (2, 4, "Soft CLAY"), (4, 5, "SAND"), (5, 8, "Soft grey CLAY")]
    _, layers = profile(ags([("A", 2.5, 1.6, 0.08, 0), ("A", 3.5, 1.6, 0.4, 0)], log))
    assert layers[3]["CR"] == layers[1]["CR"] and "CR" in layers[3]["assumed"] and "layers-mixed" in codes()


def test_a_margin_near_the_surface_is_an_arithmetic_mean(profile):
    rows, (layer,) = profile(ags([("A", 3, 3, 0.2, 0), ("A", 6, 0.9, 0.2, 0)], [(0, 8, "Soft CLAY")]))
    margins = [float(row["preconsolidation_kPa"]) - float(row["effective_stress_kPa"]) for row in rows]
    weights = numbers(rows, "weight")
    assert float(layer["POP"].split()[0]) == approx(statistics.fmean(margins, weights), rel=0.005)


def test_a_specimen_in_sand_or_in_two_files_draws_a_warning(profile):
    rows, _ = profile(ags(SPECIMENS[:2], [(0, 5, "SAND"), (5, 8, "CLAY")]), "site.ags")
    assert len(rows) == 2 and {"specimens-against-log", "specimens-repeated"} <= codes()


def test_boundaries_are_added_and_moved(profile):
    rows, layers = profile(ags(SPECIMENS), "--boundary", "4 m", "--boundary", "8 m=8.5 m")
    assert [layer["thickness"] for layer in layers] == ["2 m", "2 m", "4.5 m", "0.5 m"]
    assert [row["layer"] for row in rows] == ["clay 2", "clay 3", "clay 3"] and layers[1]["CR"] == approx(0.2, 0.003)
    assert "the layers end at" in profile(ags(SPECIMENS), "--boundary", "2 m=8.2 m", status=2)
    assert "A and B" in profile(ags(SPECIMENS), "--location", "C", status=2)


def test_more_scatter_gives_a_wider_forecast(profile, command):
    widths = []
    for factor in (1, 1.6):
        specimens = [("A", 3 + n, 1.6, 0.2 * factor ** (-1) ** n, 0) for n in range(4)]
        _, layers = profile(ags(specimens, LOG[:2]))
        command("forecast", "out/site.toml", "--hypothesis", "B", "-o", "band")
        with open("band/forecast.csv") as file:
            end = list(csv.DictReader(file))[-1]
        widths.append((layers[1]["spread"]["CR"], float(end["high_m"]) / float(end["low_m"])))
    assert widths[1][0] > 1.5 * widths[0][0] and widths[1][1] > widths[0][1]


def test_what_is_missing_is_named(profile):
    rows, layers = profile(ags(SPECIMENS, [], None))
    assert {"strata-unknown", "water-unknown"} <= codes() and layers[0]["thickness"] == "7 m"
    rows, _ = profile(ags(SPECIMENS, water=None), "--water-table", "2.5 m")
    assert "water-unknown" not in codes() and float(rows[0]["effective_stress_kPa"]) == approx(stress_at(3, 2.5))
    Path("one.csv").write_text(text_of([("Stress (kPa)", "Void ratio")] + curve(60, 0.2)))
    assert "no specimen has a depth" in profile(Path("one.csv"), status=2)


@pytest.mark.parametrize("description, kind", [
    ("Firm to stiff brown sandy CLAY. Sand is fine.", "stiff clay"), ("Soft to stiff CLAY", "clay"),
    ("Very soft peaty SILT with gravel", "organic clay"), ("clayey sand with peat", "sand"), ("kleiigVeen", "peat"),
    ("sterkZandigeKleiMetGrind", "clay"), ("Dense SAND and GRAVEL of mudstone", "sand"), ("No recovery", "soil"),
    ("Soft grey clay, occasional sand partings", "clay"), ("Lean clay (CL), trace sand", "clay"),
    ("Soft clay with lenses of SAND", "clay"), ("Soft clay (weathered MUDSTONE)", "clay"), ("Soft, sandy CLAY", "clay"),
    ("TOPSOIL", "sand"), ("Slightly organic silty CLAY", "clay"), ("Clayey SILT", "silt"),
])
def test_a_stratum_is_known_by_its_principal_soil(profile, description, kind):
    assert profile(ags(SPECIMENS, [(0, 2, description)] + LOG[1:2]))[1][0]["name"] == f"{kind} 1"


def test_a_table_lists_files_with_their_depths(profile):
    Path("lab").mkdir()
    for name, virgin in (("a", 0.2), ("b", 0.4)):
        rows = [(load, round(20 * (1.8 - voids) / 2.8, 4)) for load, voids in curve(60, virgin)]
        Path(f"lab/{name}.csv").write_text(text_of([("Stress (kPa)", "Settlement (mm)"), (0, 0)] + rows))
    Path("lab/list.csv").write_text("File;Depth (ft);Location;Soil;Height (mm);Void ratio\n"
                                    'a.csv;10;=B1;soft clay;20;1,8\nb.csv;20;=B1;peat;20;1,8\nc.csv;30;=B1;;20;1,8\n')
    rows, layers = profile(Path("lab/list.csv"), "--water-table", "0 m")
    assert numbers(rows, "depth_m") == approx([3.048, 6.096]) and rows[0]["location"] == "'=B1"
    assert [layer["CR"] for layer in layers] == approx([0.2, 0.4], rel=0.003) and "specimen-not-reduced" in codes()
    assert float(rows[0]["effective_stress_kPa"]) == approx(3.048 * 9.81 * 1.65 / 2.8, rel=0.01)


def test_reduce_grades_one_specimen(reduce):
    Path("one.csv").write_text(text_of([("Stress (kPa)", "Void ratio"), (0, 1.8)] + curve(120, 0.2)))
    test = reduce(Path("one.csv"), "--in-situ-stress", "30 kPa")
    assert test["OCR"] == approx(4, rel=0.06) and test["quality"] == "very good"
    assert test["void_ratio_change"] == approx(0.02 * math.log10(8) * 2.8 / 1.8, rel=1e-3)


@pytest.mark.parametrize("pattern", ["ags4/19*", "ags4/309*", "ags4/A1*", "ags3/41*", "ags3/53*", "ags3/F*",
                                     "bro/*186.xml", "bro/*390.xml"])
def test_each_real_file_gives_a_site_that_runs(profile, command, real, pattern):
    rows, _ = profile(real(pattern))
    assert all(0 < stress < 25 * depth for stress, depth in
               zip(numbers(rows, "effective_stress_kPa"), numbers(rows, "depth_m")))
    command("run", "out/site.toml")
    assert 0 < json.loads(Path("site/summary.json").read_text())["settlement_m"] < 3
