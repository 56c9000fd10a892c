"""No command deletes or replaces a file that oedo did not write. All readings are synthetic."""

import json
import random
import shutil
from pathlib import Path

import pytest

SWEEP = ("sweep", "creep.toml", "--vary", "soil.Cc=0.8,0.9")
FIT = ("fit", "creep.toml", "test/history.csv", "--free", "none")
COMMANDS = {
    "run": ("run", "creep.toml"),
    "reduce": ("reduce", "test/history.csv"),
    "sweep": SWEEP,
    "fit": FIT,
    "hypotheses": ("hypotheses", "creep.toml", "--heights", "20 mm", "--set", "solver.tolerance=1e-2"),
}


@pytest.fixture(autouse=True)
def inputs(command, source):
    shutil.copy(source / "input/creep.toml", ".")
    command("run", "creep.toml", "-o", "test")


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if not path.name.startswith(".")}


@pytest.mark.parametrize("words, names", [
    (FIT, ["fitted-1.toml", "fitted-2024.toml", "fitted-A.toml"]),
    (SWEEP, ["sweep_history.csv", "sweep-journal-notes.txt", "sweep-journal-7.tsv"]),
])
def test_a_users_file_with_a_name_like_oedos_stays(command, words, names):
    Path("out").mkdir()
    for name in names:
        Path("out", name).write_text("mine")
    assert "in the way" not in command(*words, "-o", "out").stderr
    assert [Path("out", name).read_text() for name in names] == ["mine"] * len(names)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_edited_output_is_kept_and_named_and_no_other_is(command, name):
    words = (*COMMANDS[name], "--xlsx", "--svg", "-o", "out")
    command(*words)
    written = contents("out")
    command(*words)
    assert contents("out").keys() == written.keys()
    for file in written:
        Path("out", file).write_text("edited " + file)
    told = command(*words).stderr
    for file in map(Path, written):
        kept = f"{file.stem}.kept-1{file.suffix}"
        assert Path("out", kept).read_text() == f"edited {file}" and kept in told
    assert len(contents("out")) == 2 * len(written)


def test_an_earlier_result_that_the_user_copies_back_is_theirs(command):
    command("run", "creep.toml", "-o", "out")
    earlier = Path("out/history.csv").read_bytes()
    command("run", "creep.toml", "--set", "soil.Cc=0.8", "-o", "out")
    Path("out/history.csv").write_bytes(earlier)
    command("run", "creep.toml", "--set", "soil.Cc=0.7", "-o", "out")
    assert Path("out/history.kept-1.csv").read_bytes() == earlier


def test_a_link_is_kept_and_what_it_points_to_is_not_changed(command):
    Path("out").mkdir()
    Path("mine.csv").write_text("mine")
    Path("out/history.csv").symlink_to("../mine.csv")
    command("run", "creep.toml", "-o", "out")
    assert Path("out/history.kept-1.csv").is_symlink() and Path("mine.csv").read_text() == "mine"


def test_a_command_removes_its_own_outdated_files_but_not_those_of_another(command):
    command(*FIT, "--compare", "-o", "out")
    (second,) = Path("out").glob("fitted-?.toml")
    command("run", "out/fitted.toml", "-o", "out")
    assert second.exists() and Path("out/fit.csv").exists()
    command(*FIT, "-o", "out")
    assert not second.exists() and Path("out/history.csv").exists()


def test_a_folder_of_a_release_that_kept_no_record_loses_nothing(command):
    command("run", "creep.toml", "-o", "out")
    Path("out/.oedo-files").unlink()
    before = contents("out")
    command("run", "creep.toml", "--set", "soil.Cc=0.7", "-o", "out")
    assert set(before.values()) <= set(contents("out").values())
    assert json.loads(Path("out/summary.json").read_text())["status"] == "complete"
    assert "in the way" not in command("run", "creep.toml", "-o", "out").stderr


def test_the_record_of_a_release_that_listed_only_exports_is_still_read(command):
    Path("out").mkdir()
    Path("out/figure-01.svg").write_text("a")
    Path("out/.oedo-files").write_text("af63dc4c8601ec8c figure-01.svg\n")  # FNV-1a of "a", from its test vectors.
    command("run", "creep.toml", "-o", "out")
    assert not Path("out/figure-01.svg").exists()


def test_no_order_of_commands_and_edits_loses_a_users_bytes(command):
    draw, mine = random.Random(1), set()
    names = ["history.csv", "sweep.csv", "fitted.toml", "fitted-2.toml", "steps.csv", "summary.json", "results.xlsx"]
    Path("out").mkdir()
    for turn in range(14):
        path = Path("out", draw.choice(names))
        mine.discard(path.read_bytes() if path.exists() else None)
        mine.add(f"edit {turn}".encode())
        path.write_text(f"edit {turn}")
        command(*COMMANDS[draw.choice(["run", "reduce", "sweep", "fit"])], *draw.choice([(), ("--xlsx",)]), "-o", "out")
        assert mine <= set(contents("out").values())
