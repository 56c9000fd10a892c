"""What a loop over oedo.run costs, beside a sweep of the same cases by the program, and on two threads.

Usage: PYTHONPATH=build/python /usr/bin/python3 benchmarks/python/calls.py [PROGRAM]
"""

import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import oedo

SOURCE = Path(__file__).resolve().parents[2]
CASE = SOURCE / "benchmarks" / "verification" / "reference" / "creep-step.toml"
VALUES = np.linspace(0.8, 1.2, 1000).tolist()
ROUNDS = 9


def loop(case: Path | dict[str, object], values: list[float], summary: bool = False) -> None:
    for value in values:
        result = oedo.run(case, set={"soil.Cc": value})
        assert (result.summary["settlement_m"] if summary else result.history["settlement_m"][-1]) > 0


def two_threads() -> None:
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda half: loop(CASE, VALUES[half::2]), range(2)))


def main(program: str, folder: str) -> None:
    def sweep() -> None:
        words = ["sweep", str(CASE), "--vary", f"soil.Cc=0.8..1.2:{len(VALUES)}", "--jobs", "1", "-o", folder]
        subprocess.run([program, *words], check=True, capture_output=True)

    tables = tomllib.loads(CASE.read_text())
    works: dict[str, Callable[[], object]] = {
        "the program's sweep, one thread": sweep,
        "oedo.sweep, one thread": lambda: oedo.sweep(CASE, vary={"soil.Cc": VALUES}, jobs=1),
        "oedo.run, reading the history": lambda: loop(CASE, VALUES),
        "oedo.run, reading the summary": lambda: loop(CASE, VALUES, summary=True),
        "oedo.run of a dict": lambda: loop(tables, VALUES),
        "oedo.run on two threads": two_threads,
    }
    seconds: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(ROUNDS):
        for name, work in works.items():
            start = time.perf_counter()
            work()
            seconds[name].append(time.perf_counter() - start)
    median = {name: statistics.median(times) for name, times in seconds.items()}
    print(f"{len(VALUES)} variants of creep-step; medians of {ROUNDS} interleaved rounds")
    for name, value in median.items():
        print(f"  {name:34}{value:6.3f} s {value / next(iter(median.values())):5.2f} x the program's sweep")
    gain = median["oedo.run, reading the history"] / median["oedo.run on two threads"]
    print(f"Two threads are {gain:.2f} times as fast as one.")


if __name__ == "__main__":
    warnings.simplefilter("ignore", oedo.ResultWarning)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1] if len(sys.argv) > 1 else str(SOURCE / "build" / "oedo"), scratch)
