"""What the tests in Python share. OEDO_PROGRAM names the program, which is build/oedo by default."""

import os
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[1]
PROGRAM = Path(os.environ.get("OEDO_PROGRAM", SOURCE / "build" / "oedo")).resolve()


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
