"""What each release offered and stored still works. Each folder here is a release, and was filled by `pin`."""

import csv
import json
import re
import runpy
import shlex
import shutil
from pathlib import Path

import h5py
import pytest
from names import choices_in, names_in, python_interface

HERE = Path(__file__).parent


def lines(path):
    return [line for line in path.read_text().splitlines() if not line.startswith("# ")]


def release_of(path):
    return HERE / path.relative_to(HERE).parts[0]


def each(pattern):
    """Runs a test for each `stored` path of this pattern, in every release that has one."""
    paths = sorted(HERE.glob(f"*/{pattern}"))
    assert paths, pattern
    return pytest.mark.parametrize("stored", paths, ids=[str(path.relative_to(HERE)) for path in paths])


def each_line(name):
    """The same for each line of a list: its first word is the `stored` path, and `words` are the others."""
    found = [(path.parent, *shlex.split(line)) for path in sorted(HERE.glob(f"*/{name}")) for line in lines(path)]
    assert found, name
    cases = [pytest.param(folder / first, words, id=f"{folder.name}/{first}") for folder, first, *words in found]
    return pytest.mark.parametrize("stored, words", cases)


def call_of(folder):
    (words,) = [words for name, *words in map(shlex.split, lines(folder.parent / "calls.txt")) if name == folder.name]
    return words


@pytest.fixture
def oedo(command, stored, tmp_path):
    """Runs the program in a copy of the release."""
    shutil.copytree(release_of(stored), tmp_path, dirs_exist_ok=True)
    return command


def load(path):
    return json.loads(Path(path).read_text())


def rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def numbers(path, name):
    """A column of a table, or the value at a path such as "tests/0/CR" in a summary."""
    if Path(path).suffix == ".csv":
        return [float(row[name]) for row in rows(path)]
    value = load(path)
    for key in name.split("/"):
        value = value[int(key) if isinstance(value, list) else key]
    return [float(value)]


def assert_holds_all_of(stored, folder):
    for then in stored.iterdir():
        now = folder / then.name.removesuffix(".names")
        if now.suffix == ".svg":  # Figures are numbered and named as the report has them.
            assert list(folder.glob("figure-[0-9][0-9]-*.svg"))
        else:
            assert now.exists()
            assert names_in(then) - names_in(now) == set(), now.name


@each("cases/*.toml")
def test_a_released_case_file_runs(oedo, stored):
    assert stored.stem in oedo("example").stdout.split()
    needs_elements = stored.stem in ("crs-coupled", "short-drain", "tank")
    if needs_elements and "not in this build" in oedo("verify", "wissa").stdout:
        assert "which this build does not have" in oedo("run", stored, status=2).stderr  # So it was read.
        return
    oedo("run", stored, "--set", "solver.tolerance=1e-2", "-o", "now")
    assert load("now/summary.json")["status"] == "complete"


@each_line("settlements.txt")
def test_a_released_case_file_settles_as_it_did(oedo, stored, words):
    oedo("run", f"cases/{stored.name}", "-o", "now")
    now = load("now/summary.json")
    assert now["settlement_m"] == pytest.approx(float(words[0]), rel=10 * now["solver"]["tolerance"])


@each_line("calls.txt")
def test_every_file_key_and_column_is_still_there(oedo, stored, words):
    oedo(*words, "-o", "now")
    assert Path("now/report.html").exists()
    assert_holds_all_of(stored, Path("now"))


@each_line("values.txt")
def test_a_call_gives_the_values_that_it_gave(oedo, stored, words):
    share, *names = words
    oedo(*call_of(stored.parent), "-o", "now")
    for name in names:
        then = numbers(stored, name)
        assert numbers(f"now/{stored.name}", name) == pytest.approx(then, abs=float(share) * max(map(abs, then))), name


@each("help/*.txt")
def test_every_flag_is_still_there(command, stored):
    offered = command(stored.stem, "--help").stdout
    for flag in lines(stored):
        if "|" in flag:  # It may have gained choices.
            name, choices = flag.split(" ")
            (now,) = re.findall(rf"^  {name} (\S+)", offered, re.MULTILINE)
            assert set(choices.split("|")) <= set(now.split("|")), flag
        else:
            assert re.search(rf"^  {re.escape(flag)}( |$)", offered, re.MULTILINE), flag


@each("choices.txt")
def test_every_pick_and_role_of_a_column_is_still_there(command, stored):
    assert set(lines(stored)) - choices_in(command("reduce", "--help").stdout) == set()


@each("keys.txt")
def test_every_case_key_and_choice_is_still_there(command, stored):
    sections = {part.split("\n")[0]: part for part in re.split(r"\n(?=##)", command("keys").stdout)}
    for line in lines(stored):
        if line.startswith("##"):
            section = sections[line]
            continue
        key, kind = line.split(" ", 1)
        (row,) = [row for row in section.splitlines() if row.startswith(f"| {key} |")]
        if kind.startswith("`"):
            assert all(choice in row for choice in kind.split(", ")), line


def test_every_check_can_still_be_named(command):
    names = {name for path in HERE.glob("*/checks.txt") for name in lines(path) if not name.startswith("rz-")}
    assert names - set(command("verify", *sorted(names)).stdout.split()) == set()


@each("python.json")
def test_a_call_in_python_still_means_the_same(source, stored):
    offered = python_interface(source / "python" / "oedo")
    for name, then in load(stored).items():
        now = offered[name]
        assert now["kind"] == then["kind"], name
        assert set(then.get("bases", [])) <= set(now.get("bases", [])), name
        old, new = then.get("arguments", []), now.get("arguments", [])
        assert [one for one in new if one in old] == old, name
        by_place = [one for one in old if not re.match(r"\w+ (keyword|\*\*)", one)]
        assert new[: len(by_place)] == by_place, name
        assert [one for one in new if one not in old and not re.search(r"[=*]", one)] == [], f"{name} needs more"


@each("run-step")
@pytest.mark.parametrize("kept", ["summary.json", "results.h5"])
def test_a_stored_result_still_tells_reduce_its_specimen(command, stored, kept):
    Path("only").mkdir()
    for name in ("history.csv", kept):
        shutil.copy(stored / name, "only")
    told = command("reduce", "only/history.csv", "-o", "now").stdout
    assert kept in told and "diameter" not in told
    assert load("now/summary.json")["tests"][0]["diameter_m"] is None
    assert load("now/summary.json")["tests"][0]["steps"][0]["previous_stress_kPa"] == 100


@each("*/results.h5")
def test_the_case_in_a_stored_result_gives_its_history_again(command, stored):
    with h5py.File(stored) as file:
        Path("stored.toml").write_bytes(file["case"][()])
        then = file["history/settlement_m"][:]
    command("run", "stored.toml", "-o", "now")
    now = numbers("now/history.csv", "settlement_m")
    assert now == pytest.approx(then, abs=2e-3 * then[-1])  # Each is within the case's tolerance.


@each("run-step")
def test_the_manuals_reader_opens_a_stored_result(source, stored, capsys):
    runpy.run_path(source / "docs" / "read_results.py")["main"](stored)
    assert "in 4 rows" in capsys.readouterr().out


@each("fit")
def test_a_stored_fit_gives_its_strain_again(command, stored):
    command("run", stored / "fitted.toml", "-o", "now")
    then = numbers(stored / "fit.csv", "computed_strain")[-1]
    assert numbers("now/history.csv", "strain")[-1] == pytest.approx(then, rel=2e-4)


@each("f*/*.toml")
def test_a_case_that_a_fit_or_a_forecast_wrote_runs(command, stored):
    command("run", stored, "-o", "now")
    assert load("now/summary.json")["status"] == "complete"


@each("fit")
def test_a_forecast_takes_a_soil_and_its_errors_from_a_stored_fit(command, stored):
    shutil.copytree(stored, "fit")
    shutil.copytree(HERE / "bd02dde" / "inputs", "inputs")
    command("forecast", "inputs/site-from-fit.toml", "--members", 32, "--hypothesis", "B", "-o", "now")
    assert load("now/summary.json")["parameters"]["layer.1.Cc"]["spread_source"] == "fitted"


@each("*/results.ags")
def test_a_stored_ags_file_gives_its_steps_again(command, stored):
    command("reduce", stored, "-o", "now")
    for name in ("stress_kPa", "void_ratio"):
        assert numbers("now/steps.csv", name) == pytest.approx(numbers(stored.parent / "steps.csv", name), abs=1e-3)


@each("reduce-hand-over")
def test_a_later_run_removes_only_the_stored_exports_that_are_unchanged(oedo, stored):
    folder = Path(stored.name)
    changed = min(folder.glob("figure-*.svg"))
    changed.write_text(changed.read_text() + "<!-- A user's note -->")
    oedo("reduce", "run-step/history.csv", "-o", folder)
    assert [path for path in folder.iterdir() if path.suffix in (".svg", ".xlsx", ".ags")] == [changed]


def cells(path):
    """All the cells of a sweep's table by row and column, as numbers where they are, but for warnings."""

    def value(text):
        return float(text) if re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", text) else text

    return {(row["case"], key): value(text) for row in rows(path) for key, text in row.items() if key != "reason"}


@each_line("unfinished.txt")
def test_an_unfinished_sweep_resumes_or_is_left_alone_by_another_version(oedo, stored, words):
    oedo(*words, "-o", "now")
    journal = Path(stored.name) / "sweep-journal-0.tsv"
    if load("now/summary.json")["version"] != load("sweep/summary.json")["version"]:
        assert "unfinished sweep" in oedo(*words, "-o", stored.name, status=2).stderr
        assert journal.read_bytes() == (stored / journal.name).read_bytes()
        return
    assert "Resuming: 2 of 4" in oedo(*words, "-o", stored.name).stderr
    assert cells(f"{stored.name}/sweep.csv") == pytest.approx(cells("now/sweep.csv"), rel=1e-2, abs=1e-3)
    assert not journal.exists()


@each("page/*/command.txt")
def test_the_command_in_an_archive_of_the_page_gives_its_files(command, stored):
    shutil.copytree(stored.parent, ".", ignore=shutil.ignore_patterns("results"), dirs_exist_ok=True)
    program, *words = shlex.split(stored.read_text())
    assert program == "oedo"
    command(*words)
    assert_holds_all_of(stored.parent / "results", Path("results"))
