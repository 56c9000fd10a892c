"""What the build itself promises."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM, SOURCE

BUILD = PROGRAM.parent
BELOW_THE_DOOR = ["text/format.hpp", "solver/solve.hpp", "lab/test.hpp", "formats/units.hpp", "report/screen.hpp"]


def compiles(unit, source):
    """A unit is a source itself, or includes all those of a folder."""
    return unit == source or (unit.parent.name == "Unity" and f'"{source}"' in unit.read_text())


def can_include(source, header):
    """Whether a file that is compiled as this source is could include the header."""
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    own = [entry for entry in entries if compiles(Path(entry["file"]), SOURCE / source)]
    if not own:
        pytest.skip(f"{source} is not in this build.")
    words = shlex.split(own[0]["command"])
    flags = words[: words.index("-o")]
    text = f'#include "{header}"\n'
    done = subprocess.run([*flags, "-E", "-x", "c++", "-"], input=text, text=True, capture_output=True, cwd=BUILD)
    return done.returncode == 0


@pytest.mark.parametrize("source", ["cli/arguments.cpp", "cli/progress.cpp", "python/module.cpp"])
def test_a_front_end_sees_only_the_front_door(source):
    assert can_include(source, "commands/job.hpp")
    assert [header for header in BELOW_THE_DOOR if can_include(source, header)] == []


@pytest.mark.parametrize(
    "source, header",
    [
        ("lab/reduce.cpp", "solver/solve.hpp"),
        ("studies/rates.cpp", "formats/units.hpp"),
        ("formats/units.cpp", "report/screen.hpp"),
        ("report/screen.cpp", "commands/call.hpp"),
    ],
)
def test_no_layer_sees_one_that_uses_it(source, header):
    assert can_include(source, "models/key.hpp")
    assert not can_include(source, header)


def test_no_front_end_goes_round_the_door_by_a_relative_path():
    sources = [path for folder in ("cli", "python") for path in (SOURCE / folder).glob("*.?pp")]
    headers = {header for path in sources for header in re.findall(r'#include "(.*)"', path.read_text())}
    assert {header.rsplit("/", 1)[0] for header in headers} == {"cli", "commands", "python"}


def test_a_build_without_hdf5_or_threads_gives_the_same_numbers(command):
    Path("creep.toml").write_text(command("example", "creep").stdout)
    for words, table in ((["run"], "history.csv"), (["sweep", "--vary", "soil.Cc=0.8..1.2:5"], "sweep.csv")):
        command(*words, "creep.toml")
        full = Path("creep", table).read_text()
        subprocess.run([BUILD / "oedo-minimal", *words, "creep.toml"], check=True)
        assert Path("creep", table).read_text() == full
        assert not Path("creep/results.h5").exists()
