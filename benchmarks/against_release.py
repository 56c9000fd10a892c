"""Times two builds in turn, on the same files at the default tolerance. scripts/race-release and race-build run it.

Usage: python3 benchmarks/against_release.py OLD NEW [WORD ...], where a word picks the rows whose names have it.
"""

import functools
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import crs_log, run_command

PROGRAMS = [Path(word).resolve() for word in sys.argv[1:3]]
CREEP_STEP = Path(__file__).resolve().parent / "verification" / "reference" / "creep-step.toml"
Measure = Callable[[Path], list[float]]


def whole(program: Path, *words: str) -> list[float]:
    """Milliseconds and peak MiB of a command."""
    seconds, mebibytes = run_command(program, list(words))
    return [1000 * seconds, mebibytes]


def in_sweep(case: str, key: str, values: str, count: int) -> Measure:
    """For each case of a sweep on one core, with all that the command does besides."""
    words = ["sweep", case, "--vary", f"{key}={values}:{count}", "--jobs", "1"]
    return lambda program: [whole(program, *words)[0] / count]


def in_run(case: str) -> Measure:
    def measure(program: Path) -> list[float]:
        whole(program, "run", case)
        return [1000 * json.loads(Path("out/summary.json").read_text())["solver"]["solve_time_s"]]

    return measure


@functools.cache
def long_log() -> list[str]:
    return crs_log(1_000_000)


ROWS: list[tuple[str, int, Measure]] = [
    ("`embankment` in a sweep", 5, in_sweep("embankment.toml", "layer.2.Cc", "1.1..1.3", 100)),
    ("`embankment` in `run`, the solve", 9, in_run("embankment.toml")),
    ("`hypotheses` on it", 3, lambda program: whole(program, "hypotheses", "embankment.toml")[:1]),
    ("`ring-friction`, the solve", 9, in_run("ring-friction.toml")),
    ("`creep-step` in a sweep", 5, in_sweep(str(CREEP_STEP), "soil.Cc", "0.8..1.2", 2000)),
    ("`reduce` on a million rows", 3, lambda program: whole(program, *long_log())),
]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in ("embankment", "ring-friction"):
            Path(f"{name}.toml").write_bytes(subprocess.check_output([PROGRAMS[0], "example", name]))
        print("| Work | Old | New | Ratio |\n|---|---|---|---|")
        for name, rounds, measure in ROWS:
            if sys.argv[3:] and not any(word in name for word in sys.argv[3:]):
                continue
            found: list[list[list[float]]] = [[], []]
            for _ in range(rounds):
                for own, program in zip(found, PROGRAMS):
                    own.append(measure(program))
            for unit, old, new in zip(("ms", "MiB"), *(map(statistics.median, zip(*own)) for own in found)):
                print(f"| {name} | {old:.4g} {unit} | {new:.4g} {unit} | {old / new:.2f} |", flush=True)


if __name__ == "__main__":
    main()
