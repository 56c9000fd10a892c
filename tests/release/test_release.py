"""What release 0.1.0 offered and stored still works. The files under 0.1.0/ were made by `pin`."""

import csv
import json
import re
import runpy
import shlex
import shutil
from pathlib import Path

import h5py
import pytest

RELEASE = Path(__file__).parent / "0.1.0"
CALLS = dict(line.split(" ", 1) for line in (RELEASE / "calls.txt").read_text().splitlines()[1:])


@pytest.fixture
def oedo(command, tmp_path):
    shutil.copytree(RELEASE, tmp_path, dirs_exist_ok=True)
    return command


def load(path):
    return json.loads(Path(path).read_text())


def rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def key_paths(value, path=""):
    """A reason stands only beside a value that is wanting, so it comes and goes with the data."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path + "[]")}
    if isinstance(value, dict):
        kept = {key: item for key, item in value.items() if not key.endswith("reason")}
        return {path} | {found for key, item in kept.items() for found in key_paths(item, f"{path}/{key}")}
    return {path}


def hdf5_names(path):
    with h5py.File(path) as file:
        names = set(file.attrs)
        file.visititems(lambda name, item: names.update([name, *(f"{name}@{key}" for key in item.attrs)]))
    return {re.sub(r"\d{6}", "N", name) for name in names}


@pytest.mark.parametrize("case", sorted(path.name for path in (RELEASE / "cases").iterdir()))
def test_a_released_case_file_runs(oedo, case):
    if case == "short-drain.toml" and "not in this build" in oedo("verify", "wissa").stdout:
        pytest.skip("The finite-element engine is not built.")
    oedo("run", f"cases/{case}", "--set", "solver.tolerance=1e-2", "-o", "now")
    assert load("now/summary.json")["status"] == "complete"
    assert case.removesuffix(".toml") in oedo("example").stdout.split()


@pytest.mark.parametrize("folder", CALLS)
def test_every_file_key_and_column_is_still_there(oedo, folder):
    oedo(*shlex.split(CALLS[folder]), "-o", "now")
    assert Path("now/report.html").exists()
    for then in Path(folder).iterdir():
        now = Path("now") / then.name
        assert now.exists()
        if then.suffix == ".json":
            assert key_paths(load(then)) <= key_paths(load(now))
        if then.suffix == ".csv":
            columns = list(rows(then)[0])
            assert list(rows(now)[0])[: len(columns)] == columns
        if then.suffix == ".h5":
            assert hdf5_names(then) <= hdf5_names(now)


@pytest.mark.parametrize("path", sorted((RELEASE / "help").iterdir()), ids=lambda path: path.stem)
def test_every_flag_is_still_there(oedo, path):
    offered = oedo(path.stem, "--help").stdout
    for flag in path.read_text().splitlines():
        assert re.search(rf"^  {re.escape(flag)}( |$)", offered, re.MULTILINE), flag


def test_every_case_key_and_choice_is_still_there(oedo):
    sections = {part.split("\n")[0]: part for part in re.split(r"\n(?=##)", oedo("keys").stdout)}
    for line in (RELEASE / "keys.txt").read_text().splitlines():
        if line.startswith("##"):
            section = sections[line]
            continue
        key, kind = line.split(" ", 1)
        (row,) = [row for row in section.splitlines() if row.startswith(f"| {key} |")]
        if kind.startswith("`"):
            assert all(choice in row for choice in kind.split(", ")), line


def test_every_check_can_still_be_named(oedo):
    names = [name for name in (RELEASE / "checks.txt").read_text().split() if not name.startswith("rz-")]
    assert set(names) <= set(oedo("verify", *names).stdout.split())


@pytest.mark.parametrize("kept", ["summary.json", "results.h5"])
def test_a_stored_result_still_tells_reduce_its_specimen(oedo, kept):
    Path("only").mkdir()
    for name in ("history.csv", kept):
        shutil.copy(f"run-step/{name}", "only")
    assert f"the {kept} beside them" in oedo("reduce", "only/history.csv", "-o", "now").stdout
    assert load("now/summary.json")["tests"][0]["diameter_m"] is None
    assert load("now/summary.json")["tests"][0]["steps"][0]["previous_stress_kPa"] == 100


def test_the_case_in_a_stored_result_gives_its_history_again(oedo):
    with h5py.File("run-step/results.h5") as stored:
        Path("stored.toml").write_bytes(stored["case"][()])
        then = stored["history/settlement_m"][:]
    oedo("run", "stored.toml", "-o", "now")
    now = [float(row["settlement_m"]) for row in rows("now/history.csv")]
    assert now == pytest.approx(then, abs=2e-3 * then[-1])  # Each is within the case's tolerance.


def test_a_stored_fit_runs(oedo):
    oedo("run", "fit/fitted.toml", "-o", "now")
    then = float(rows("fit/fit.csv")[-1]["computed_strain"])
    assert float(rows("now/history.csv")[-1]["strain"]) == pytest.approx(then, rel=2e-4)


def test_the_manuals_reader_opens_a_stored_result(source, capsys):
    runpy.run_path(source / "docs" / "read_results.py")["main"](RELEASE / "run-step")
    assert "in 4 rows" in capsys.readouterr().out
