"""The coupled engine against closed forms and the column engine. The soils are assumed."""

import json
import os
import re
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from conftest import PROGRAM

RIM, DRAIN, HEIGHT, MV, K = 0.03175, 0.005, 0.02, 1e-3, 9.81e-10
SPECIMEN = 'specimen = { height = "20 mm", diameter = "63.5 mm", drainage = "%s", initial_stress = "100 kPa" }\n'
LINEAR = """[soil]
model = "linear"
mv = "1 1/MPa"
poisson_ratio = 0.3
K0 = 0.428571
permeability = { law = "constant", kv = "9.81e-10 m/s" }
"""
CLAY = """[soil]
model = "abc"
void_ratio = 2
OCR = 1.2
a = 0.02
b = 0.1
c = 0.004
poisson_ratio = 0.15
K0 = 0.5774
permeability = { law = "log", kv = "1e-9 m/s", Ck = 1 }
"""
CENTRAL = '[drain]\ndiameter = "10 mm"\n'
STEADY = '[[stage]]\nstrain_rate = "1e-6 1/s"\nduration = "1e5 s"\n'
STEP = '[[stage]]\nstress = "200 kPa"\nduration = "1 d"\n'
GROUND = 'ground = { drainage = "top", water_table = "%s" }\n'
ROUND_FILL = """[fill]
unit_weight = "19 kN/m3"
base_radius = "10 m"
side_slope = 0
[[stage]]
fill = "%s"
ramp = "30 d"
duration = "30 d"
"""
SMALL = "solver.kinematics=small"


@pytest.fixture
def run(command):
    def call(text, *settings, status=0):
        Path("case.toml").write_text(text)
        words = [word for one in ("solver.engine=coupled", *settings) for word in ("--set", one)]
        done = command("run", "case.toml", *words, status=status)
        if status:
            return done.stderr
        assert json.loads(Path("case/summary.json").read_text())["solver"]["water_balance_error"] < 1e-6
        return pd.read_csv("case/history.csv")

    return call


def fields(name):
    with h5py.File("case/results.h5") as file:
        return file["mesh/points_m"][:], [one[name][:] for one in file["fields"].values()]


@pytest.mark.parametrize("ocr", [1, 1.02, 1.5, 4])
def test_steady_crs_in_a_smooth_ring_is_that_of_the_column_engine(run, ocr):
    text = SPECIMEN % "top" + CLAY.replace("OCR = 1.2", f"OCR = {ocr}") + STEADY.replace("1e5", "4e5")
    times = 'output.times=["2e5 s", "2.5e5 s", "3e5 s", "4e5 s"]'
    coupled, column = run(text, times), run(text, times, "solver.engine=column")
    assert coupled.strain.iloc[-1] == pytest.approx(0.4)
    for name in ["total_stress_kPa", "effective_stress_kPa", "base_excess_pressure_kPa"]:
        assert list(coupled[name]) == pytest.approx(list(column[name]), rel=2e-3)
    assert list(coupled.K0) == pytest.approx([0.5774] * 4, rel=2e-3)


@pytest.mark.parametrize("soil", [LINEAR, CLAY], ids=["linear", "clay"])
@pytest.mark.parametrize("drain", ["", CENTRAL], ids=["vertical", "radial"])
def test_after_a_load_step_the_pressure_rises_steadily_from_the_drain(run, soil, drain):
    times = 'output.times=["1e-4 s", "0.01 s", "0.1 s", "1 s", "10 s"]'
    run(SPECIMEN % ("none" if drain else "top") + soil + drain + STEP.replace("1 d", "10 s"), times,
        "solver.tolerance=1e-2")
    points, pressures = fields("excess_pressure_kPa")
    away = points[:, 0] if drain else -points[:, 1]
    assert len(pressures) >= 6
    for pressure in pressures[1:]:
        along = pressure[np.argsort(away)]
        assert along[0] == pytest.approx(0, abs=1e-9) and along[-1] > 95
        assert np.max(np.maximum.accumulate(along) - along) < 0.1


def steady_pressure(radii, smear_radius):
    """By Darcy's law, if every part of the soil gives up water at 1e-6 of its volume a second."""
    slope = 1e-6 * 9.81 / K * (RIM**2 - radii**2) / (2 * radii) * np.where(radii < smear_radius, 3, 1)
    return np.cumsum(slope) * (radii[1] - radii[0])


@pytest.mark.parametrize("smear_radius", [0, 0.01])
def test_steady_radial_crs_of_an_elastic_soil_moves_it_as_lame_has_it(run, smear_radius):
    smear = 'smear_diameter = "20 mm"\nsmear_ratio = 3\n' if smear_radius else ""
    end = run(SPECIMEN % "none" + LINEAR + CENTRAL + smear + STEADY, SMALL, "solver.tolerance=1e-4").iloc[-1]
    radii = np.linspace(DRAIN, RIM, 100_000)
    pressure = steady_pressure(radii, smear_radius)
    mean = np.average(pressure, weights=radii)
    outward = MV * np.cumsum((pressure - mean) * radii) * (radii[1] - radii[0]) / radii
    assert end.base_excess_pressure_kPa == pytest.approx(pressure[-1], rel=2e-3)
    assert end.total_stress_kPa == pytest.approx(200 + mean, abs=0.02)
    assert end.lateral_movement_m == pytest.approx(outward.min(), rel=0.02)


def test_a_rim_drain_gives_a_parabola(run):
    end = run(SPECIMEN % "none" + LINEAR + '[drain]\nposition = "rim"\n' + STEADY, SMALL, "solver.tolerance=1e-4")
    assert end.base_excess_pressure_kPa.iloc[-1] == pytest.approx(1e-6 * 9.81 / K * RIM**2 / 4, rel=2e-3)


def test_a_flexible_cap_settles_first_at_the_drain_and_ends_level(run):
    history = run(SPECIMEN % "none" + LINEAR + CENTRAL + 'strain = "free"\n' + STEP, SMALL, "solver.tolerance=1e-2",
                  'output={ times = ["300 s", "1 d"], depths = "0 m", radii = ["5 mm", "31.75 mm"] }')
    assert history.probe1_settlement_m[0] > 1.5 * history.probe2_settlement_m[0]
    assert [history.probe1_settlement_m[1], history.probe2_settlement_m[1]] == pytest.approx([2e-3] * 2, rel=1e-3)
    # Uneven settlement shears the soil, so the mesh must be divided in depth too.
    assert len(np.unique(fields("displacement_m")[0][:, 1])) > 3


def test_a_vacuum_adds_to_the_effective_stress(run):
    end = run(SPECIMEN % "none" + LINEAR + CENTRAL + STEP + 'vacuum = "50 kPa"\n', SMALL).iloc[-1]
    assert end.strain == pytest.approx(150 * MV, rel=1e-3)


def test_a_vacuum_reaches_clay_through_a_drained_blanket(run):
    layer = LINEAR.replace("[soil]", '[[layer]]\nthickness = "1 m"\nunit_weight = "18 kN/m3"')
    blanket = layer.replace('permeability = { law = "constant", kv = "9.81e-10 m/s" }', "drained = true")
    stage = '[[stage]]\nstress = "hold"\nvacuum = "50 kPa"\nduration = "10 yr"\n'
    end = run(GROUND % "0 m" + blanket + layer + stage, SMALL).iloc[-1]
    assert end.settlement_m == pytest.approx(2 * 50 * MV, rel=2e-3)


def test_fill_in_standing_water_is_buoyant(run):
    layer = LINEAR.replace("[soil]", '[[layer]]\nthickness = "0.5 m"\nunit_weight = "18 kN/m3"')
    end = run(GROUND % "-2 m" + layer + ROUND_FILL % "3 m", SMALL, "solver.tolerance=5e-2").iloc[-1]
    assert end.total_stress_kPa == pytest.approx(3 * 19 - 2 * 9.81)


def test_a_bare_surface_far_from_a_slight_fill_is_no_failure(run):
    layer = CLAY.replace("[soil]", '[[layer]]\nthickness = "8 m"\nunit_weight = "16 kN/m3"')
    history = run(GROUND % "0 m" + layer.replace("OCR = 1.2", 'POP = "20 kPa"') + ROUND_FILL % "0.1 m",
                  "solver.tolerance=5e-2")
    assert history.total_stress_kPa.iloc[-1] == pytest.approx(1.9)


def test_slight_wall_friction_takes_what_janssen_says(run):
    end = run(SPECIMEN % "both" + LINEAR + '[apparatus]\nwall_friction = 0.02\nslip = "0.001 mm"\n' + STEP, SMALL,
              "solver.tolerance=1e-2").iloc[-1]
    assert 200 - end.base_stress_kPa == pytest.approx(-200 * np.expm1(-2 * 0.02 * 3 / 7 * HEIGHT / RIM), rel=0.03)


def test_rough_platens_hold_the_soil_at_both_faces(run):
    run(SPECIMEN % "none" + LINEAR + CENTRAL + '[apparatus]\nplatens = "rough"\n' + STEADY, "solver.tolerance=1e-2")
    points, movements = fields("displacement_m")
    at_face = np.isclose(points[:, 1], 0) | np.isclose(points[:, 1], HEIGHT)
    assert np.abs(movements[-1][at_face, 0]).max() < 1e-12 and movements[-1][:, 0].min() < -1e-6


@pytest.mark.parametrize("solver", ["", "-pc_type fieldsplit"])
def test_two_ranks_agree_with_one(run, solver):
    one = run(SPECIMEN % "none" + CLAY + CENTRAL + '[apparatus]\nplatens = "rough"\n' + STEADY.replace("1e5", "2e4") +
              '[output]\ntimes = ["1e3 s", "2e4 s"]\nradii = "13 mm"\n', "solver.tolerance=1e-2")
    allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    subprocess.run(["mpirun", "--oversubscribe", "--bind-to", "none", "-n", "2", PROGRAM, "run", "case.toml", "-o",
                    "two", "--set", "solver.engine=coupled", "--set", "solver.tolerance=1e-2", "--set",
                    f'solver.petsc="{solver}"'], check=True, env=os.environ | allowed, timeout=200)
    two = pd.read_csv("two/history.csv")
    for name in one:
        assert list(two[name]) == pytest.approx(list(one[name]), rel=1e-4), name


def test_reduce_finds_the_permeability_in_its_history(command):
    Path("cell.toml").write_text(command("example", "crs-coupled").stdout)
    command("run", "cell.toml")
    command("reduce", "cell/history.csv", "-o", "soil")
    readings = pd.read_csv("soil/reduced.csv").query("effective_stress_kPa > 100")
    assert np.median(readings.k_m_per_s / (1.74e-9 * 10 ** ((readings.void_ratio - 2.45) / 1.4))) == pytest.approx(
        1, abs=0.05)


def test_select_rate_checks_its_rate(command):
    Path("cell.toml").write_text(SPECIMEN % "top" + CLAY + STEADY)
    command("select-rate", "cell.toml", "--to", "800 kPa", "--coupled")
    found = json.loads(Path("cell/summary.json").read_text())["coupled"]
    assert found["pore_pressure_ratio"] == pytest.approx((0.03 * 0.15) ** 0.5, rel=0.1)
    assert abs(found["errors"]["k"]) < 0.05


def test_a_fill_that_the_clay_cannot_bear_stops_the_run(command):
    # Its undrained strength is near 20 kPa, so it bears about 120.
    Path("tank.toml").write_text(command("example", "tank").stdout)
    done = command("run", "tank.toml", "--set", "stage.1.fill=40 m", "--set", "stage.1.ramp=1 d", "--set",
                   "solver.tolerance=5e-2", status=1)
    assert "failure" in done.stderr and "stability" in done.stderr
    assert 60 < pd.read_csv("tank/history.csv").total_stress_kPa.iloc[-1] < 250


@pytest.mark.parametrize("setting, named", [
    ("soil.model=gradual", "a model other than"),
    ("drain.discharge_capacity=1 m3/yr", "discharge_capacity"),
    ('apparatus={ ring = "floating", wall_friction = 0.1 }', "floating"),
    ("apparatus.cap=flexible", "drain.strain"),
    ('stage.1={ pressure_ratio = 0.1, duration = "1 h" }', "pressure_ratio"),
    ("soil.K0=0.1", "K0"),
    ("solver.petsc=-snes_type ksponly", "snes_type"),
    ("solver.petsc=-snes_linesearch_type bt", "snes_linesearch_type"),
])
def test_what_it_cannot_honour_is_refused_by_name(run, setting, named):
    assert named in run(SPECIMEN % "none" + CLAY + CENTRAL + STEADY, setting, status=2)


@pytest.mark.parametrize("engine", ["coupled", "axisymmetric"])
def test_a_linear_solver_that_does_not_converge_gives_no_result(run, engine):
    said = run(SPECIMEN % "none" + CLAY + CENTRAL + 'strain = "free"\n' + STEADY, f"solver.engine={engine}",
               "solver.tolerance=1e-2", "solver.petsc=-ksp_type richardson -pc_type none -ksp_max_it 1", status=1)
    assert "converge" in said


@pytest.mark.parametrize("engine", ["coupled", "axisymmetric"])
@pytest.mark.parametrize("ranks", ["1", "2"])
def test_petsc_takes_tiny_pivots_and_leaves_the_limit_on_iterations_to_oedo(tmp_path, engine, ranks):
    (tmp_path / "case.toml").write_text(SPECIMEN % "top" + LINEAR + STEP)
    root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    done = subprocess.run(["mpirun", "--oversubscribe", "--bind-to", "none", *root, "-n", ranks, PROGRAM, "run",
                           "case.toml", "--set", f"solver.engine={engine}", "--set", "solver.tolerance=5e-2",
                           "--set", "solver.petsc=-snes_view"],
                          cwd=tmp_path, capture_output=True, text=True, check=True)
    assert {float(pivot) for pivot in re.findall(r"zero pivot (\S+)", done.stdout)} == {0}
    limits = re.findall(r"maximum iterations=(\d+), maximum function", done.stdout)
    assert min(map(int, limits)) > 60
