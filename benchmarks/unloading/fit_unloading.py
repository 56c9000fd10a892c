"""Sets one soil against all the measured unloadings of a clay. See "Unloading" in docs/verification.md."""

import argparse
import csv
import math
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
CLAYS = {"tanaka-2014": "Tanaka et al.", "feng-1991-vasby": "Feng, Väsby", "feng-1991-st-hilaire": "Feng, St Hilaire"}
MODELS = ("gradual", "abc")  # abc is the isotache law in natural strain, and so `gradual` with its extras off.
LOAD = 400  # kPa, as in specimen.toml.
TARGET = 0.06
BOUNDS = {"a": (1e-3, 0.2), "c": (1e-4, 0.2), "creep_ratio": (0.02, 0.1), "kv_m_per_s": (1e-12, 1e-7),
          "time_under_load_s": (100, 3e7), "strain_rate_per_s": (1e-8, 2e-5), "stress_offset_kPa": (0.1, 100),
          "delayed_share": (0.01, 0.98), "delay_time_s": (60, 3e10), "delay_spread": (0.002, 1)}

Soil = dict[str, float]


class BenchmarkError(Exception):
    """A file cannot be read, or oedo failed."""


@dataclass(frozen=True)
class Record:
    ocr: float
    times: list[float]  # Seconds since the unloading.
    falls: list[float]  # Of the void ratio; heave is negative.

    @property
    def range(self) -> float:
        return max(self.falls) - min(self.falls)

    def residuals(self, falls: Sequence[float]) -> list[float]:
        """Scaled so that their length is the root mean square misfit over the record's own range."""
        scale = self.range * math.sqrt(len(self.times))
        return [(ours - theirs) / scale for ours, theirs in zip(falls, self.falls, strict=True)]

    def misfit(self, falls: Sequence[float]) -> float:
        return math.hypot(*self.residuals(falls))

    def turns(self, falls: Sequence[float]) -> bool:
        """Whether a heave of 1 % of the record's range is followed by a renewed creep of 10 %."""
        return -min(falls) >= 0.01 * self.range and falls[-1] - min(falls) >= 0.1 * self.range


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def read_records(path: Path) -> list[Record]:
    records: dict[str, Record] = {}
    try:
        for row in read_csv(path):
            record = records.setdefault(row["record"], Record(float(row["OCR"]), [], []))
            record.times.append(float(row["time_s"]))
            record.falls.append(float(row["fall_in_void_ratio"]))
    except OSError as error:
        raise BenchmarkError(f"cannot read {path}: {error.strerror}") from error
    except (KeyError, TypeError, ValueError) as error:
        raise BenchmarkError(f"{path} needs the columns record, OCR, time_s and fall_in_void_ratio") from error
    if not records or not all(record.range > 0 and record.ocr >= 1 for record in records.values()):
        raise BenchmarkError(f"{path} needs records that move, each with an OCR of at least 1")
    return list(records.values())


def stored_soil(clay: str, model: str) -> Soil:
    row = next(row for row in read_csv(HERE / "fitted.csv") if (row["clay"], row["model"]) == (clay, model))
    return {key: float(row[key]) for key in BOUNDS if row[key]}


def history(program: Path, settings: list[str]) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory(prefix="oedo-unloading-") as folder:
        done = subprocess.run([program, "run", HERE / "specimen.toml", "-o", folder,
                               *(f"--set={setting}" for setting in settings)], capture_output=True, encoding="utf-8")
        if done.returncode != 0:
            raise BenchmarkError(f"oedo failed. {done.stderr.strip()}")
        return read_csv(Path(folder) / "history.csv")


def simulate(program: Path, model: str, soil: Soil, record: Record) -> list[float]:
    """The fall in void ratio at the record's times."""
    settings = [f"soil.model={model}", f"soil.a={soil['a']}", f"soil.b={soil['a'] + soil['c'] / soil['creep_ratio']}",
                f"soil.c={soil['c']}", f"soil.permeability.kv={soil['kv_m_per_s']} m/s",
                f"stage.2.stress={LOAD / record.ocr} kPa", f"stage.2.duration={record.times[-1] + 1} s"]
    if model == "gradual":
        settings += ["soil.bend=0", f"soil.stress_offset={soil.get('stress_offset_kPa', 0)} kPa",
                     f"soil.delayed_share={soil['delayed_share']}", f"soil.delay_time={soil['delay_time_s']} s",
                     f"soil.delay_spread={soil['delay_spread']}"]
    if "strain_rate_per_s" in soil:
        settings += ["specimen.initial_stress=100 kPa", "stage.1.stress=", f"stage.1.until.stress={LOAD} kPa",
                     f"stage.1.strain_rate={soil['strain_rate_per_s']} 1/s"]
    else:
        settings.append(f"stage.1.duration={soil['time_under_load_s']} s")
    rows = history(program, settings)
    loaded = [row for row in rows if row["stage"] == "1"][-1]
    times = ", ".join(f'"{float(loaded["time_s"]) + time} s"' for time in record.times)
    rows = history(program, [*settings, f"output.times=[{times}]"])
    return [float(loaded["void_ratio"]) - float(row["void_ratio"]) for row in rows]


def dot(left: Sequence[float], right: Sequence[float]) -> float:
    return sum(x * y for x, y in zip(left, right, strict=True))


def damped_step(slopes: list[list[float]], residuals: list[float], damping: float) -> list[float]:
    """Solves Levenberg's equations. Their matrix is positive definite, so the elimination needs no pivots."""
    rows = [[dot(slope, other) for other in slopes] + [-dot(slope, residuals)] for slope in slopes]
    for index in range(len(rows)):
        rows[index][index] += damping
    for index in range(len(rows)):
        pivot = [cell / rows[index][index] for cell in rows[index]]
        rows = [[cell - row[index] * part for cell, part in zip(row, pivot)] for row in rows]
        rows[index] = pivot
    return [row[-1] for row in rows]


def least_squares(residuals_of: Callable[[Soil], list[float]], soil: Soil, iterations: int) -> Soil:
    """Descends in the logarithms of the values, within BOUNDS, until a step gains under 0.2 %."""
    nudge, damping = 0.01, 1e-3
    residuals = residuals_of(soil)
    for _ in range(iterations):
        slopes = {}
        for key, value in soil.items():
            nudged = residuals_of(soil | {key: value * math.exp(nudge)})
            slope = [(after - before) / nudge for after, before in zip(nudged, residuals)]
            if value != BOUNDS[key][dot(slope, residuals) < 0]:  # Unless the descent presses it against a bound.
                slopes[key] = slope
        size = math.hypot(*residuals)
        for _ in range(4):
            steps = damped_step(list(slopes.values()), residuals, damping)
            trial = soil | {key: min(max(soil[key] * math.exp(min(max(step, -1), 1)), BOUNDS[key][0]), BOUNDS[key][1])
                            for key, step in zip(slopes, steps)}
            tried = residuals_of(trial)
            if math.hypot(*tried) < size:
                soil, residuals, damping = trial, tried, damping / 5
                break
            damping *= 10
        if math.hypot(*residuals) > 0.998 * size:
            break
    return soil


def fit(program: Path, model: str, start: Soil, records: list[Record], iterations: int) -> Soil:
    """Lowers the sum of the eighth powers of the misfits, since each record is judged alone."""
    def residuals_of(soil: Soil) -> list[float]:
        parts = [record.residuals(simulate(program, model, soil, record)) for record in records]
        return [part * (math.hypot(*own) / TARGET) ** 3 for own in parts for part in own]

    return least_squares(residuals_of, start, iterations)


def overall(misfits: Sequence[float]) -> float:
    return math.hypot(*misfits) / math.sqrt(len(misfits))


def report(records: list[Record], computed: dict[str, list[list[float]]]) -> list[str]:
    def row(*cells: str) -> str:
        return f"| {' | '.join(cells)} |"

    misfits = {model: [record.misfit(falls) for record, falls in zip(records, curves)]
               for model, curves in computed.items()}
    lines = [row("OCR", *(f"Misfit of `{model}`, %" for model in computed), "Heave, renewed creep: measured",
                 *(f"`{model}`" for model in computed)), "|---" * (2 + 2 * len(computed)) + "|"]
    for index, record in enumerate(records):
        curves = [record.falls, *(curves[index] for curves in computed.values())]
        lines.append(row(f"{record.ocr:g}", *(f"{100 * misfits[model][index]:.1f}" for model in computed),
                         *(f"{-1e3 * min(0, *falls):z.1f}, {1e3 * (falls[-1] - min(falls)):.1f}" for falls in curves)))
    lines += [row("All", *(f"{100 * overall(misfits[model]):.1f}" for model in computed), *[""] * (1 + len(computed))),
              "", "Heave and creep are in thousandths of void ratio."]
    turning = [index for index, record in enumerate(records) if record.turns(record.falls)]
    for model, results in computed.items():
        lines.append(f"`{model}` meets {sum(misfit <= TARGET for misfit in misfits[model])} of {len(records)} within "
                     f"{100 * TARGET:.0f} %, and creeps again after heave in "
                     f"{sum(records[index].turns(results[index]) for index in turning)} of the {len(turning)} that do.")
    return lines


def compare(program: Path, data: Path, clay: str, iterations: int) -> list[str]:
    records = read_records(data / "unloading" / f"{clay}.csv")
    soils = {model: stored_soil(clay, model) for model in MODELS}
    if iterations:
        soils = {model: fit(program, model, soil, records, iterations) for model, soil in soils.items()}
    computed = {model: [simulate(program, model, soil, record) for record in records] for model, soil in soils.items()}
    lines = [f"## {CLAYS[clay]}", "", *report(records, computed), "", ",".join(["clay", "model", *BOUNDS])]
    for model, soil in soils.items():
        lines.append(",".join([clay, model, *(f"{soil[key]:.4g}" if key in soil else "" for key in BOUNDS)]))
    return lines + [f"At a bound for `{model}`: {key}" for model, soil in soils.items()
                    for key, value in soil.items() if value in BOUNDS[key]]


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Prints how well one soil of each law meets the unloadings in $OEDO_LAB_DATA/unloading. "
                    "The stresses, the height, the drainage and the void ratio are assumed: see specimen.toml.",
        epilog="Exit status: 1 if a file cannot be read or oedo fails; 2 for bad usage.")
    parser.add_argument("clay", nargs="?", choices=list(CLAYS), help="one clay (default: all)")
    parser.add_argument("--fit", metavar="STEPS", type=int, nargs="?", const=30, default=0,
                        help="first descend from the soils of fitted.csv, by at most so many steps (default: 30)")
    parser.add_argument("--oedo", metavar="PATH", default=str(HERE.parents[1] / "build" / "oedo"),
                        help="the program (default: build/oedo in this repository)")
    arguments = parser.parse_args()
    program = shutil.which(arguments.oedo)
    if program is None:
        parser.error(f"there is no program {arguments.oedo}. Run scripts/build, or give --oedo PATH.")
    if not os.environ.get("OEDO_LAB_DATA"):
        parser.error("set OEDO_LAB_DATA to the folder of laboratory files.")
    try:
        for clay in [arguments.clay] if arguments.clay else CLAYS:
            lines = compare(Path(program).absolute(), Path(os.environ["OEDO_LAB_DATA"]), clay, arguments.fit)
            print(*lines, "", sep="\n", flush=True)
    except BenchmarkError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
