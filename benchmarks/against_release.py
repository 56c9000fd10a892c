"""Times two builds in turn, on the same files and at the default tolerance. scripts/race-release runs it.

Usage: python3 benchmarks/against_release.py OLD NEW [WORD ...], where a word picks the rows whose names have it.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

PROGRAMS = [Path(word).resolve() for word in sys.argv[1:3]]
CREEP_STEP = Path(__file__).resolve().parent / "verification" / "reference" / "creep-step.toml"
Measure = Callable[[Path], list[float]]


def whole(program: Path, *words: str) -> list[float]:
    """Milliseconds and peak MiB of a command."""
    start = time.perf_counter()
    child = subprocess.Popen([program, *words, "-o", "out"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{program} {' '.join(words)} failed.")
    return [1000 * (time.perf_counter() - start), usage.ru_maxrss / 1024]


def in_sweep(case: str, key: str, values: str, count: int) -> Measure:
    """For each case of a sweep on one core, with all that the command does besides."""
    return lambda program: [whole(program, "sweep", case, "--vary", f"{key}={values}:{count}", "--jobs", "1")[0] / count]


def in_run(case: str) -> Measure:
    def measure(program: Path) -> list[float]:
        whole(program, "run", case)
        return [1000 * json.loads(Path("out/summary.json").read_text())["solver"]["solve_time_s"]]

    return measure


def write_log(rows: int) -> None:
    """A synthetic CRS log with sensor noise, which yields at 80 kPa."""
    noise = random.Random(1).gauss
    with open("log.csv", "w") as file:
        file.write("Time (s),Stress (kPa),Displacement (mm),Pore pressure (kPa),Back pressure (kPa)\n")
        for row in range(rows):
            strain = 0.35 * row / rows
            stress = 80 * 10 ** ((strain - 0.03) / (0.035 if strain < 0.03 else 0.35))
            file.write(f"{360000 * strain:.2f},{stress + noise(0, 0.1):.1f},{25 * strain:.3f},"
                       f"{200 + 0.08 * stress + noise(0, 0.1):.1f},200.0\n")


ROWS: list[tuple[str, int, Measure]] = [
    ("`embankment` in a sweep", 5, in_sweep("embankment.toml", "layer.2.Cc", "1.1..1.3", 100)),
    ("`embankment` in `run`, the solve", 9, in_run("embankment.toml")),
    ("`hypotheses` on it", 3, lambda program: whole(program, "hypotheses", "embankment.toml")[:1]),
    ("`ring-friction`, the solve", 9, in_run("ring-friction.toml")),
    ("`creep-step` in a sweep", 5, in_sweep(str(CREEP_STEP), "soil.Cc", "0.8..1.2", 2000)),
    ("`reduce` on a million rows", 3,
     lambda program: whole(program, "reduce", "log.csv", "--height", "25 mm", "--void-ratio", "2.5")),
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
            if "million" in name:
                write_log(1_000_000)
            found: list[list[list[float]]] = [[], []]
            for _ in range(rounds):
                for own, program in zip(found, PROGRAMS):
                    subprocess.run(["rm", "-rf", "out"], check=True)  # A sweep would take up its old results.
                    own.append(measure(program))
            for unit, old, new in zip(("ms", "MiB"), *(map(statistics.median, zip(*own)) for own in found)):
                print(f"| {name} | {old:.4g} {unit} | {new:.4g} {unit} | {old / new:.1f} |", flush=True)


if __name__ == "__main__":
    main()
