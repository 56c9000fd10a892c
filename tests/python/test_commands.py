"""Each function gives what its command gives. All readings are synthetic."""

import csv
import inspect
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import oedo
import pandas as pd
import plotly.graph_objects as go
import pytest
from conftest import PROGRAM, SOURCE

pytestmark = pytest.mark.filterwarnings("ignore::oedo.ResultWarning")
CV = 1e-7  # m2/s


def terzaghi_degree(time_factor):
    m = np.pi * (np.arange(200) + 0.5)
    return 1 - (2 / m**2 * np.exp(-np.outer(time_factor, m**2))).sum(axis=1)


def linear_step():
    return {
        "specimen": {"height": (20, "mm"), "drainage": "top", "initial_stress": "100 kPa"},
        "soil": {
            "model": "linear",
            "void_ratio": np.float64(2),
            "mv": "1 1/MPa",
            "permeability": {"law": "constant", "kv": (9.81e-10, "m/s")},
        },
        "stage": [{"stress": "200 kPa", "duration": "2000 s"}],
        "solver": {"kinematics": "small"},
    }


def step_readings():
    minutes = np.geomspace(0.05, 1440, 60)
    return minutes, 0.1 * terzaghi_degree(CV * 60 * minutes / 0.01**2)


def numbers_of(value):
    """Without the timings, nor the sentences, which each front end words in its own way."""
    if isinstance(value, dict):
        return {key: numbers_of(item) for key, item in value.items() if key != "solve_time_s"}
    if isinstance(value, list):
        return [numbers_of(item) for item in value]
    return None if isinstance(value, str) else value


CALLS = {
    "run": (["creep.toml", "--set", "soil.Cc=1.1"], lambda: oedo.run("creep.toml", set={"soil.Cc": 1.1})),
    "reduce": (
        ["steps/history.csv", "--pick", "virgin=100 kPa..800 kPa"],
        lambda: oedo.reduce(Path("steps/history.csv"), pick={"virgin": ("100 kPa", (800, "kPa"))}),
    ),
    "fit": (
        ["creep.toml", "creep/history.csv", "--set", "soil.Cc=1.5", "--free", "soil.Cc,soil.Calpha"],
        lambda: oedo.fit("creep.toml", "creep/history.csv", set={"soil.Cc": 1.5}, free=["soil.Cc", "soil.Calpha"]),
    ),
    "select-rate": (["creep.toml", "--to", "800 kPa"], lambda: oedo.select_rate("creep.toml", to="800 kPa")),
    "hypotheses": (
        ["creep.toml", "--heights", "20 mm,2 m"],
        lambda: oedo.hypotheses("creep.toml", heights=["20 mm", (2, "m")]),
    ),
    "sweep": (
        ["creep.toml", "--vary", "soil.Cc=0.01,0.8", "--vary", "soil.OCR=1..2:3"],
        lambda: oedo.sweep("creep.toml", vary={"soil.Cc": np.array([0.01, 0.8]), "soil.OCR": "1..2:3"}),
    ),
}


@pytest.fixture
def examples(command):
    for name, file in (("creep", "creep.toml"), ("incremental", "steps.toml")):
        Path(file).write_text(command("example", name).stdout)
        command("run", file)


@pytest.mark.parametrize("name", CALLS)
def test_it_gives_the_commands_numbers_and_writes_only_when_asked(command, examples, name):
    words, function = CALLS[name]
    before = sorted(Path().rglob("*"))
    result = function()
    assert all(go.Figure(figure).data for figure in result.figures.values()) and result.figures
    assert "<iframe" in result._repr_html_()
    assert sorted(Path().rglob("*")) == before

    command(name, *words, "-o", "theirs")
    assert numbers_of(result.summary) == numbers_of(json.loads(Path("theirs/summary.json").read_text()))
    assert sorted(os.listdir(result.write("ours"))) == sorted(os.listdir("theirs"))
    for path in Path("theirs").glob("*.csv"):
        rows = list(csv.DictReader(path.open()))
        for column in rows[0]:
            values = getattr(result, path.stem)[column]
            if values.dtype == float:
                assert values == pytest.approx([float(row[column] or "nan") for row in rows], rel=1e-6, nan_ok=True)


def test_every_option_of_every_command_is_a_documented_keyword():
    for name, options in oedo._core.options().items():
        function = getattr(oedo, name.replace("-", "_"))
        for option in (option.replace("-", "_") for option in options):
            assert option in inspect.signature(function).parameters
            assert option in function.__doc__ + (oedo.reduce.__doc__ if name == "fit" else "")


def test_a_dict_runs_to_terzaghis_solution():
    result = oedo.run(linear_step(), set={"output.times": [(t, "s") for t in (100, 500, 2000)]})
    assert result.history["strain"] == pytest.approx(0.1 * terzaghi_degree(np.array([100, 500, 2000]) / 4000), abs=2e-5)
    fields = result.fields
    m = np.pi * (np.arange(50) + 0.5)
    pressure = 100 * (2 / m * np.sin(np.outer(fields["depth_m"] / 0.02, m)) * np.exp(-0.5 * m**2)).sum(axis=1)
    assert fields["time_s"][-1] == 2000
    assert fields["excess_pressure_kPa"][-1] == pytest.approx(pressure, abs=0.02)


@pytest.mark.parametrize("name", ["creep", "crs-radial", "embankment"])
def test_details_that_come_later_are_those_of_the_same_run(name):
    later, at_once = oedo.run(oedo.example(name)), oedo.run(oedo.example(name), details=True)
    assert numbers_of(later.summary) == numbers_of(at_once.summary)
    assert later.figures == at_once.figures


def test_the_finite_element_engine_is_found_and_takes_threads_in_turn():
    from concurrent.futures import ThreadPoolExecutor

    if not oedo.verify("wissa").summary["axisymmetric"]:
        pytest.skip("That engine is not built.")
    with ThreadPoolExecutor(2) as pool:
        for result in pool.map(lambda _: oedo.run(linear_step(), set={"solver.engine": "axisymmetric"}), range(4)):
            assert result.history["strain"][-1] == pytest.approx(0.1 * terzaghi_degree([0.5])[0], abs=2e-5)


def forms_of_readings():
    minutes, mm = step_readings()
    elapsed = pd.to_timedelta(minutes, unit="min")
    frame = pd.DataFrame({"time": minutes, "settlement": mm})
    frame.attrs["units"] = {"time": "min", "settlement": "mm"}
    clock = pd.Timestamp("2024-03-30 12:00", tz="Europe/Oslo") + elapsed.insert(0, pd.Timedelta(0))
    return {
        "names": ({"Time (min)": minutes, "Settlement (mm)": list(mm)}, {}),
        "pairs": ({"time": (minutes / 60, "h"), "settlement": (mm / 1000, "m")}, {}),
        "units": (pd.DataFrame({"time": minutes, "settlement": mm}), {"units": {"time": "min", "settlement": "mm"}}),
        "attrs": (frame, {}),
        "levels": (pd.DataFrame({("time", "min"): minutes, ("settlement", "mm"): mm}), {}),
        "index": (pd.DataFrame({"Settlement (mm)": mm, "Remark": "#1\tok"}, index=elapsed), {}),
        "clock": (pd.DataFrame({"Time": clock, "Settlement (mm)": [0, *mm]}), {}),
        "date": (pd.DataFrame({"Settlement (mm)": [0, *mm]}, index=clock.rename("Date")), {}),
        "both": (pd.DataFrame({"Elapsed (min)": minutes, "Settlement (mm)": mm}, index=clock[1:].floor("min")), {}),
        "masked": ({"logged": np.ma.array(elapsed.values), "Settlement (mm)": mm}, {}),
        "objects": ({"t": list(elapsed.to_pytimedelta()), "Settlement (mm)": mm}, {"column": {"time": "t"}}),
        "matrix": (np.column_stack([minutes, mm]), {"column": {"time": (1, "min"), "displacement": (2, "mm")}}),
        "records": (np.rec.fromarrays([minutes, mm], names="time_min,settlement_mm"), {}),
    }


@pytest.mark.parametrize("form", forms_of_readings())
def test_readings_in_any_form_give_terzaghis_cv(form):
    data, keywords = forms_of_readings()[form]
    result = oedo.reduce(data, height="20 mm", **keywords)
    assert result.steps["cv_log_time_m2_per_s"] == pytest.approx([CV], rel=0.02)


def test_a_row_with_a_nan_is_left_out_and_counted():
    minutes, mm = step_readings()
    mm[[0, 30]] = np.nan
    (test,) = oedo.reduce({"time_min": minutes, "settlement_mm": mm}, height="20 mm").summary["tests"]
    assert (test["readings"], test["readings_left_out"]) == (58, 2)


def test_a_run_is_reduced_and_fitted_without_a_file():
    case = oedo.example("incremental")
    test = oedo.run(case)
    assert oedo.reduce(test).summary["tests"][0]["Cc"] == pytest.approx(case["soil"]["Cc"], rel=0.05)
    fit = oedo.fit(case, test, set={"soil.Cc": 2}, free=["soil.Cc"], bound={"soil.Cc": (0.5, 3)})
    assert fit.case["soil"]["Cc"] == pytest.approx(case["soil"]["Cc"], rel=1e-3)
    assert fit.cases["fitted.toml"] == fit.case
    assert oedo.run(fit.case).summary["settlement_m"] == pytest.approx(test.summary["settlement_m"], rel=1e-3)


def test_a_sweep_takes_a_frame_of_cases():
    stresses = np.array([150, 300])
    cases = pd.DataFrame({"stage.1.stress (kPa)": stresses})
    table = oedo.sweep(linear_step(), cases=cases).sweep
    assert list(table["stage.1.stress (kPa)"]) == [150, 300]
    assert table["strain"] == pytest.approx(1e-3 * (stresses - 100) * terzaghi_degree([0.5]), rel=3e-4)


@pytest.mark.parametrize("find", ["stage.1.stress", {"stage.1.stress": ("110 kPa", (400, "kPa"))}])
def test_a_sweep_finds_the_load_for_a_strain(find):
    result = oedo.sweep(linear_step(), find=find, target="strain = 5 %")
    exact = 100 + 0.05 / (1e-3 * terzaghi_degree([0.5]))
    assert result.sweep["stage.1.stress (kPa)"] == pytest.approx(exact, abs=0.12)
    assert result.summary["find"]["safe_side"] == "below"


def test_a_pair_is_a_range_to_sample_and_a_gap_keeps_the_cases_value():
    sampled = oedo.sweep(linear_step(), vary={"soil.void_ratio": (1, 2)}, samples=10).sweep["soil.void_ratio"]
    assert sorted(np.floor(10 * sampled)) == list(range(10, 20))
    cases = pd.DataFrame({"stage.1.stress (kPa)": [np.nan, 300], "soil.void_ratio": [1, 2]})
    assert list(oedo.sweep(linear_step(), cases=cases).sweep["total_stress_kPa"]) == [200, 300]


def test_verify_example_and_keys(command):
    assert oedo.verify("wissa").complete
    assert not oedo.verify("terzaghi-one-way", tolerance=0.1).checks["passed"].all()
    assert oedo.keys() == command("keys").stdout
    assert oedo.example("crs", text=True) == command("example", "crs").stdout
    assert list(oedo.example()) == [line.split()[0] for line in command("example").stdout.splitlines()]


def test_a_title_stays_text_in_a_notebook():
    shown = oedo.run(linear_step(), set={"title": '"><script>alert(1)</script>'})._repr_html_()
    assert shown.count("<") == 2 and "&lt;script&gt;alert" not in shown


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_in_the_manual_runs(command, page):
    blocks = [block.split("```")[0] for block in (SOURCE / page).read_text().split("```python\n")[1:]]
    assert blocks
    exec("\n".join(blocks), {})


def test_a_wheel_works_without_the_checkout(command, examples):
    shutil.copytree(SOURCE / "python", "copy/python")
    for name in ("pyproject.toml", "setup.py", "CMakeLists.txt", "README.md", "LICENSE"):
        shutil.copy(SOURCE / name, "copy")
    alone = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "env"], check=True)
    pip = ["env/bin/pip", "--quiet", "--no-cache-dir", "--disable-pip-version-check"]
    flags = ["--no-build-isolation", "--no-index", "--no-deps"]
    subprocess.run([*pip, "wheel", *flags, "./copy"], check=True, env={**alone, "OEDO_BUILD": str(PROGRAM.parent)})
    shutil.rmtree("copy")
    (wheel,) = Path().glob("oedo-*.whl")
    assert {"oedo/py.typed", "oedo/_core.pyi", "oedo/LICENSE.plotly"} <= set(zipfile.ZipFile(wheel).namelist())
    subprocess.run([*pip, "install", *flags, wheel], check=True, env=alone)
    script = "import oedo; print(oedo.__file__, oedo.run('creep.toml', output='out').summary['settlement_m'])"
    place, settlement = subprocess.check_output(["env/bin/python", "-c", script], env=alone, text=True).split()
    assert Path(place).is_relative_to(Path("env").resolve())
    assert float(settlement) == json.loads(Path("creep/summary.json").read_text())["settlement_m"]


def test_hand_over_keywords_shape_the_report_and_the_files(command):
    curve = {"Stress (kPa)": [0, 50, 100, 200, 400], "Void ratio": [1.2, 1.17, 1.1, 0.95, 0.8]}  # Synthetic
    result = oedo.reduce(curve, units="us", svg=True, xlsx=True, ags=True, location="BH1", depth=(10, "ft"))
    assert result.summary["tests"][0]["identity"]["specimen_depth_m"] == pytest.approx(3.048)
    assert "(kPa)" not in result.report and result.steps["stress_kPa"][0] == 50
    folder = result.write("out")
    assert len(list(folder.glob("*.svg"))) == len(result.figures)
    assert (folder / "results.xlsx").exists() and (folder / "results.ags").exists()


def test_profile_gives_the_specimens_and_a_site_that_runs(command):
    file = SOURCE / "tests/faults/laboratory/hydraulic-cell.ags"
    profile = oedo.profile(file, water_table="1 m", output="own")
    command("profile", file, "--water-table", "1 m", "-o", "out")
    assert profile.summary["layers"] == json.loads(Path("out/summary.json").read_text())["layers"]
    assert oedo.run("own/site.toml").summary["settlement_m"] > 0
