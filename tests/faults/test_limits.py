"""Inputs at a stated limit are taken, and a long run says how long it will be. The soils are assumed."""

import csv
import math
import re
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM

LINEAR = """[specimen]
height = "1 m"
drainage = "top"
initial_stress = "100 kPa"
[soil]
model = "linear"
mv = "1e-4 1/kPa"
permeability = { law = "constant", cv = "1e-4 m2/s" }
[solver]
kinematics = "small"
"""


def listed(key, count, last, unit):
    return f"{key} = [" + ",".join(f"'{last * (i + 1) / count:.7g} {unit}'" for i in range(count)) + "]\n"


def probed(times):
    Path("case.toml").write_text(LINEAR + '[[stage]]\nstress = "200 kPa"\nduration = "10000 s"\n[output]\n'
                                 + listed("depths", 1000, 1, "m") + listed("times", times, 10000, "s"))


def test_a_thousand_probes_at_five_thousand_times_are_within_the_limit(command):
    probed(5000)
    command("run", "case.toml", "-o", "out")
    with open("out/history.csv") as file:
        heading, *rows = file
    last, = csv.DictReader([heading, rows[-1]])
    assert len(rows) == 5000
    # At T = 1 the first term of Terzaghi's series is all that is left.
    at_base = 400 / math.pi * math.exp(-math.pi ** 2 / 4)
    assert float(last["probe1000_excess_pressure_kPa"]) == pytest.approx(at_base, abs=0.02)


def test_one_time_more_is_refused(command):
    probed(5001)
    assert "may be at most 5000000" in command("run", "case.toml", "-o", "out", status=2).stderr


def test_the_first_word_of_a_long_run_is_how_long_it_has_to_go(tmp_path):
    stages = "".join(f'[[stage]]\nstress = "{200 + i % 2 * 100} kPa"\nduration = "1 h"\n' for i in range(100_000))
    (tmp_path / "case.toml").write_text(LINEAR + "tolerance = 1e-7\n" + stages)
    with subprocess.Popen([PROGRAM, "run", "case.toml"], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        said = run.stderr.readline()
        run.send_signal(signal.SIGKILL)
    assert re.search(r"of 100000.*about \d+ (s|min|h) to go", said), said
