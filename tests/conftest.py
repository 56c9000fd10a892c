"""What the tests in Python share. OEDO_PROGRAM names the program, which is build/oedo by default."""

import json
import os
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[1]
PROGRAM = Path(os.environ.get("OEDO_PROGRAM", SOURCE / "build" / "oedo")).resolve()
FILES = SOURCE / "tests" / "faults" / "files"
LAB_DATA = Path(os.environ.get("OEDO_LAB_DATA", SOURCE.parent / "shared" / "lab-data")).resolve()


@pytest.fixture
def source():
    return SOURCE


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the program in an empty folder, which is also the current one, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def call(*words, status=0):
        done = subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done

    return call


@pytest.fixture
def site(command):
    """Runs a case into the folder "site". Gives its summary, or the error if it is refused."""

    def call(case, *words, status=0):
        Path("site.toml").write_text(case.read_text() if isinstance(case, Path) else case)
        done = command("run", "site.toml", *words, status=status)
        return done.stderr if status == 2 else json.loads(Path("site/summary.json").read_text())

    return call


@pytest.fixture
def reduce_all(command):
    def call(file, *options):
        command("reduce", FILES / file if isinstance(file, str) else file, *options, "-o", "out")
        return json.loads(Path("out/summary.json").read_text())["tests"]

    return call


@pytest.fixture
def reduce(reduce_all):
    def call(file, *options):
        (test,) = reduce_all(file, *options)
        return test

    return call


@pytest.fixture
def real():
    if not LAB_DATA.is_dir():
        pytest.skip("OEDO_LAB_DATA names no folder of laboratory files")
    return lambda pattern: next(LAB_DATA.glob(pattern))
