"""Results in plan: slopes, lines, the grid, and the commands that take such a site. The soils are assumed."""

import csv
import json
import math
import os
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import PROGRAM
from sites import DAY, GROUND, SMALL, YEAR, codes, column, ground, layer, stage

STRIP = (
    ground()
    + layer('model = "linear"\nmv = "1 1/MPa"', 6)
    + '[[load]]\nname = "strip"\nbetween = ["-10 m", "10 m"]\n'
    + stage('loads.strip = "50 kPa"')
    + stage('loads.strip = "80 kPa"')
    + SMALL
    + '[output]\nresidual_after = "1000 yr"\n'
)
LINE = '[[line]]\nname = "=road"\nfrom = ["-4 m", "3 m"]\nto = ["27 m", "3 m"]\n'
GRID = 'grid = { spacing = "6 m", from = ["-12 m", "0 m"], to = ["18 m", "12 m"] }\n'
PLATES = 'points = [["0 m", "0 m", "SP1"], ["12 m", "4 m", "SP10"]]\n'


def under_strip(x, pressure=80):
    """Boussinesq's strip, integrated down the 6 m."""

    def edge(a):
        a = np.where(a == 0, 1e-12, a)
        return (6 * np.arctan(a / 6) + a * np.log(1 + 36 / a**2)) / math.pi

    return 1e-3 * pressure * (edge(10 - np.asarray(x)) + edge(10 + np.asarray(x)))


def test_the_steepest_slope_does_not_depend_on_the_offsets(site):
    found = [
        site(GROUND / "toe-slope.toml", "--set", f"output.offsets={offsets}")
        for offsets in (["3 m"], ["6 m", "11.99 m", "12.01 m"], ["7.005 m", "12.005 m"])
    ]
    assert len({one["steepest_slope"] for one in found}) == 1
    # The steepest 5 m end just past the drains.
    inner, outer = (one["settlement_m"] for one in found[2]["offsets"])
    assert found[0]["steepest_slope"] == pytest.approx((inner - outer) / 5, rel=2e-3)
    (note,) = [one["quantities"] for one in found[0]["notes"] if one["code"] == "false-step"]
    _, inside, outside = (one["settlement_m"] for one in found[1]["offsets"])
    assert note["distances_m"] == [12] and note["steps_m"] == pytest.approx([inside - outside], abs=2e-3)


@pytest.mark.parametrize("base", [2, 5, 9])
def test_slope_and_change_of_gradient_are_the_greatest_along_the_line(site, base):
    found = site(STRIP + f'slope_length = "{base} m"\n' + LINE)
    x = np.linspace(-4, 27 - base, 3000)
    slope = np.abs(under_strip(x + base) - under_strip(x)) / base
    middle = x[x > base - 4]
    change = np.abs(under_strip(middle - base) - 2 * under_strip(middle) + under_strip(middle + base)) / base
    (line,) = found["lines"]
    assert found["slope_length_m"] == base and not line["steps"]
    assert line["steepest_slope"] == pytest.approx(slope.max(), rel=0.01)
    assert line["steepest_slope_distance_m"] == pytest.approx(14, abs=base / 4)
    assert found["gradient_change"] == pytest.approx(change.max(), rel=0.02)
    assert found["residual_gradient_change"] == pytest.approx(change.max() * 3 / 8, rel=0.02)
    assert column("settlement_m", "site/lines.csv") == pytest.approx(
        under_strip(column("x_m", "site/lines.csv")), abs=1e-4
    )
    assert next(csv.DictReader(open("site/lines.csv")))["line"] != "=road"  # A spreadsheet would calculate it.


def test_the_edge_of_a_very_wide_fill_is_found(site):
    found = site(STRIP + 'offsets = ["1 m"]\n', "--set", 'load.1.between=["-10 m", "1500 m"]')
    exact = (under_strip(7.5) - under_strip(12.5)) / 5
    assert found["steepest_slope"] == pytest.approx(exact, rel=0.02) and found["lines"][0]["verticals"] < 80


def test_nothing_is_measured_across_the_wall_of_a_pit(site):
    found = site(
        STRIP.replace('"50 kPa"', "1\nflooded = true").replace('loads.strip = "80 kPa"', 'stress = "hold"')
        + PLATES
        + LINE,
        "--set",
        "load.1.excavation=2 m",
    )
    assert found["angular_distortion"] is None
    (line,) = found["lines"]
    assert [(one["cause"], one["distance_m"]) for one in line["steps"]] == [("pit-wall", 14)]
    assert abs(line["steepest_slope_distance_m"] - 14) >= 2.5 and "false-step" not in codes(found, "note")


def test_the_grid_is_in_the_table_and_in_the_files_for_paraview(site):
    found = site(STRIP + GRID)
    x = column("x_m", "site/grid.csv")
    assert x == [-12, -6, 0, 6, 12, 18] * 3 and found["dates_s"] == [1000 * YEAR, 2000 * YEAR]
    assert column("date1_settlement_m", "site/grid.csv") == pytest.approx(under_strip(x, 50), abs=1e-4)
    with h5py.File("site/results.h5") as file:
        places = file["plan/points_m"][:]
        assert file["plan/000001/settlement_m"][:] == pytest.approx(under_strip(places[:, 0]), abs=1e-4)
        assert file["plan/residual_settlement_m"][:] == pytest.approx(under_strip(places[:, 0], 30), abs=1e-4)
        cells = places[file["plan/quadrilaterals"][:]]
        assert np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])[:, 2].tolist() == [72] * 10
        for item in ElementTree.parse("site/plan.xdmf").iter("DataItem"):
            assert file[item.text.split(":")[1]].shape == tuple(map(int, item.get("Dimensions").split()))


def test_threads_and_ranks_give_the_same_files(site, command):
    site(STRIP + PLATES + GRID + LINE, "--jobs", "1")
    command("run", "site.toml", "--jobs", "3", "-o", "threads")
    folders = ["threads"]
    if shutil.which("mpirun") and "not in this build" not in command("verify", "wissa").stdout:
        allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        done = subprocess.run(
            ["mpirun", "--oversubscribe", "-n", "3", PROGRAM, "run", "site.toml", "-o", "ranks"],
            env=os.environ | allowed,
            capture_output=True,
            text=True,
            check=True,
        )
        assert done.stdout.count("The ground settles") == 1
        folders.append("ranks")
    for folder in folders:
        for name in ("history", "points", "differential", "lines", "grid"):
            assert Path(f"{folder}/{name}.csv").read_text() == Path(f"site/{name}.csv").read_text()


HEAVY = (
    ground('initial_stress = "10 kPa"')
    + layer('model = "linear"\nmv = "1 1/MPa"\nvoid_ratio = 0.5')
    + '[[load]]\nname = "silo"\nradius = "5 m"\ncentre = ["30 m", "0 m"]\n'
    + stage('loads.silo = "600 kPa"\nramp = "100 yr"')
    + "[output]\n"
)


def test_a_vertical_that_breaks_down_is_named(site):
    stopped = site(HEAVY + 'points = [["30 m", "1 m"]]\n', status=1)
    assert stopped["failure"]["code"] == "void-ratio-zero" and "x = 30 m, y = 1 m" in stopped["failure"]["message"]
    assert stopped["points"][0]["settlement_m"] is None
    found = site(HEAVY + 'grid = { spacing = "15 m", from = ["0 m", "0 m"], to = ["30 m", "15 m"] }\n', "--svg")
    assert "verticals-lost" in codes(found) and found["greatest_settlement_m"] is None
    assert [math.isnan(one) for one in column("settlement_m", "site/grid.csv")] == [False] * 2 + [True] + [False] * 3
    assert not any("nan" in path.read_text() for path in Path("site").glob("*plan*.svg"))


def test_a_sweep_has_the_points_and_finds_a_pressure(command):
    Path("site.toml").write_text(STRIP + PLATES + LINE)
    command("sweep", "site.toml", "--vary", "stage.2.loads.strip=60 kPa,90 kPa", "-o", "out")
    assert column("point2_settlement_m", "out/sweep.csv") == pytest.approx(
        under_strip(12, np.array([60, 90])), abs=1e-4
    )
    assert column("point1_residual_settlement_m", "out/sweep.csv") == pytest.approx(
        under_strip(0, np.array([10, 40])), abs=1e-4
    )
    command(
        "sweep", "site.toml", "--find", "stage.2.loads.strip", "--target", "angular_distortion<3/100", "-o", "found"
    )
    (case,) = json.loads(Path("found/summary.json").read_text())["find"]["cases"]
    assert case["value"] == pytest.approx(0.03 * math.hypot(12, 4) / (under_strip(0, 1) - under_strip(12, 1)), rel=5e-3)


def test_plates_stand_at_the_points_of_their_names(site, command):
    case = (
        ground()
        + layer('model = "linear"\nmv = "1 1/MPa"', 6, "permeability = { law = 'constant', kv = '1e-8 m/s' }")
        + '[[load]]\nname = "strip"\nbetween = ["-10 m", "10 m"]\n'
        + stage('loads.strip = "50 kPa"\nramp = "30 d"', 20)
        + SMALL
        + f"[output]\n{PLATES}times = {[f'{day} d' for day in range(10, 900, 20)]}\n"
    )
    site(case, "--set", "layer.1.mv=1.3 1/MPa")
    rows = zip(column("time_s"), column("point2_settlement_m"), column("point1_settlement_m"))
    Path("plates.csv").write_text(
        "Time (d),SP10 (mm),SP1 (mm)\n0,0,0\n" + "".join(f"{t / DAY},{1e3 * a:.1f},{1e3 * b:.1f}\n" for t, a, b in rows)
    )
    gauges = site(case, "--set", "layer.1.mv=1.3 1/MPa", "--readings", "plates.csv")["readings"]["gauges"]
    assert [one["rms_m"] < 1e-4 for one in gauges] == [True, True] and gauges[0]["position_m"] == [12, 4]
    said = command("forecast", "site.toml", "plates.csv", "--at", "20 yr", "--members", "48", "-o", "out").stdout
    last = list(csv.DictReader(open("out/forecast.csv")))[-1]
    assert float(last["settlement_m"]) == pytest.approx(
        1.3 * under_strip(0, 50), rel=0.05
    )  # The plate that has more to come.
    assert 'at "SP1' in said
    Path("plates.csv").write_text(Path("plates.csv").read_text().replace("SP1", "SP2"))
    assert "plates-at-main-vertical" in codes(site(case, "--readings", "plates.csv"))


def test_hypotheses_takes_the_widening_at_its_main_vertical(command, source):
    command("hypotheses", source / "input/widening.toml", "--at", "20 yr", "-o", "out")
    command("run", source / "input/widening.toml", "--set", "output.times=20 yr", "-o", "run")
    command("run", "out/B.toml", "-o", "again")
    again = dict(zip(column("time_s", "again/history.csv"), column("point2_settlement_m", "again/history.csv")))
    assert again[20 * YEAR] == pytest.approx(column("point2_settlement_m", "run/history.csv")[0], abs=3e-4)
