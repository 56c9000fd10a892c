"""What the benchmarks of whole commands share."""

import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def run_command(program: Path, words: list[str], prepare: Callable[[], None] | None = None) -> Cost:
    """Its results go to the folder `out`. `prepare` is called in the new process."""
    shutil.rmtree("out", ignore_errors=True)  # A sweep would take up its old results.
    with tempfile.TemporaryFile("w+") as said:
        start = time.perf_counter()
        child = subprocess.Popen([program, *words, "-o", "out"], stdout=subprocess.DEVNULL, stderr=said,
                                 preexec_fn=prepare)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            said.seek(0)
            sys.exit(f"{program} {' '.join(words)} failed:\n{said.read()[-1000:]}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def crs_log(rows: int) -> list[str]:
    """Writes a synthetic CRS log with sensor noise, which yields at 80 kPa, and gives the words that reduce it."""
    noise = random.Random(1).gauss
    with open("log.csv", "w") as file:
        file.write("Time (s),Stress (kPa),Displacement (mm),Pore pressure (kPa),Back pressure (kPa)\n")
        for row in range(rows):
            strain = 0.35 * row / rows
            stress = 80 * 10 ** ((strain - 0.03) / (0.035 if strain < 0.03 else 0.35))
            file.write(f"{360000 * strain:.2f},{stress + noise(0, 0.1):.1f},{25 * strain:.3f},"
                       f"{200 + 0.08 * stress + noise(0, 0.1):.1f},200.0\n")
    return ["reduce", "log.csv", "--height", "25 mm", "--void-ratio", "2.5"]
