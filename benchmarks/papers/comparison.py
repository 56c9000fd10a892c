"""What the papers' scripts share: driving oedo, reading printed figures, and judging and printing claims."""

import bisect
import csv
import enum
import json
import math
import subprocess
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

# One limit for all five papers: a measured figure is met, and two results are "the same", within this share.
AGREEMENT = 0.10
WITHIN = f"{100 * AGREEMENT:.0f} %"

Record = dict[str, str]


class OedoError(Exception):
    """oedo failed, or did not give a figure that a comparison needs."""


def read_csv(path: Path) -> list[Record]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def read_printed(folder: Path) -> dict[str, float]:
    return {record["name"]: float(record["value"]) for record in read_csv(folder / "printed.csv")}


def column(records: Iterable[Record], name: str) -> list[float]:
    try:
        return [float(record[name]) for record in records]
    except (KeyError, ValueError) as error:
        raise OedoError(f"the column {name} is missing or has an empty cell") from error


@dataclass(frozen=True)
class Results:
    """The folder that one oedo command wrote."""

    folder: Path

    def get(self, *path: str | int) -> Any:
        """The entry of summary.json at this path of keys and indices."""
        entry = json.loads((self.folder / "summary.json").read_text(encoding="utf-8"))
        for key in path:
            try:
                entry = entry[key]
            except (KeyError, IndexError, TypeError):
                entry = None
        if entry is None:
            raise OedoError(f"summary.json has no value at {'.'.join(map(str, path))}")
        return entry

    def number(self, *path: str | int) -> float:
        return float(self.get(*path))

    def table(self, name: str, **where: str) -> list[Record]:
        """The rows of a CSV file whose cells equal those given."""
        return [record for record in read_csv(self.folder / name) if where.items() <= record.items()]


class Oedo:
    """The command line. Each call writes a new folder under the working one."""

    def __init__(self, program: Path, work: Path) -> None:
        self.program = program
        self.work = work
        self.calls = 0

    def call(self, *arguments: str | Path) -> Results:
        self.calls += 1
        folder = self.work / str(self.calls)
        done = subprocess.run([self.program, *arguments, "-o", folder], capture_output=True, encoding="utf-8")
        if done.returncode != 0 or not (folder / "summary.json").exists():
            command = " ".join(map(str, arguments))
            raise OedoError(f"oedo {command} gave no results (status {done.returncode}). {done.stderr.strip()}")
        return Results(folder)

    def run(self, case: Path, *settings: str) -> Results:
        return self.call("run", case, *(f"--set={setting}" for setting in settings))

    def reduce(self, run: Results, *options: str) -> Results:
        return self.call("reduce", run.folder / "history.csv", *options)


def as_gradual(case: Path, void_ratio: float | None = None) -> list[str]:
    """Settings that give a case's isotache soil the `gradual` law, with nothing tuned.

    Derived: a, b and c give its Cr, Cc and Cα at this void ratio, or else at the initial one. Assumed: the defaults
    of the other keys.
    """
    soil = tomllib.loads(case.read_text(encoding="utf-8"))["soil"]
    scale = math.log(10) * (1 + (soil["void_ratio"] if void_ratio is None else void_ratio))
    settings = ["soil.model=gradual"]
    for slope, index in [("a", "Cr"), ("b", "Cc"), ("c", "Calpha")]:
        settings += [f"soil.{index}=", f"soil.{slope}={soil[index] / scale}"]
    return settings


def under_a(case: Path) -> list[str]:
    """Settings that derive Hypothesis A from a case's isotache soil, in a specimen like the case's own."""
    specimen = tomllib.loads(case.read_text(encoding="utf-8"))["specimen"]
    height, unit = specimen["height"].split()
    faces = 2 if specimen["drainage"] == "both" else 1
    return ["soil.hypothesis=A", f"soil.test_height={2 * float(height) / faces} {unit}"]


def interpolate(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """Linear interpolation in rising xs."""
    if not xs or not xs[0] <= x <= xs[-1]:
        raise OedoError(f"the results do not reach {x:g}")
    after = max(1, bisect.bisect_left(xs, x))
    return ys[after - 1] + (ys[after] - ys[after - 1]) * (x - xs[after - 1]) / (xs[after] - xs[after - 1])


def value_at(records: Sequence[Record], name: str, along: str, x: float) -> float:
    return interpolate(column(records, along), column(records, name), x)


def spread(values: Sequence[float]) -> float:
    """By what share the greatest exceeds the least."""
    return max(values) / min(values) - 1


def rising(values: Sequence[float]) -> bool:
    return all(earlier < later for earlier, later in zip(values, values[1:]))


def agree(computed: Iterable[float], printed: Iterable[float], limit: float = AGREEMENT) -> bool:
    return all(abs(ours / theirs - 1) <= limit for ours, theirs in zip(computed, printed, strict=True))


def listed(values: Iterable[float], form: str) -> str:
    return ", ".join(format(value, form) for value in values)


def percent(shares: Iterable[float], form: str = ".1f") -> str:
    return listed((100 * share for share in shares), form) + " %"


class Verdict(enum.Enum):
    REPRODUCED = "reproduced"
    TREND = "trend reproduced"
    FAILED = "**FAILED**"
    NOT_REPRODUCED = "**not reproduced**"
    NOW_WITHIN = "marked not reproduced, but within the limit"
    INPUT = "input"
    COMPUTED = "computed only"


@dataclass(frozen=True)
class Row:
    subject: str
    printed: str
    computed: str
    limit: str
    verdict: Verdict


def reproduced(subject: str, printed: str, computed: str, limit: str, within: bool) -> Row:
    """A claim that must hold. The command fails if it does not."""
    return Row(subject, printed, computed, limit, Verdict.REPRODUCED if within else Verdict.FAILED)


def trend(subject: str, printed: str, computed: str, limit: str, within: bool) -> Row:
    """A direction or a likeness that must hold, though its size depends on assumed inputs."""
    return Row(subject, printed, computed, limit, Verdict.TREND if within else Verdict.FAILED)


def not_reproduced(subject: str, printed: str, computed: str, limit: str, within: bool) -> Row:
    """A known miss, whose reason is in docs/papers.md."""
    return Row(subject, printed, computed, limit, Verdict.NOW_WITHIN if within else Verdict.NOT_REPRODUCED)


def echoes_input(subject: str, printed: str, computed: str) -> Row:
    """A figure that an assumed or tuned input decides, and whose agreement is therefore no evidence."""
    return Row(subject, printed, computed, "", Verdict.INPUT)


def computed_only(subject: str, computed: str) -> Row:
    """A figure to which the paper has no counterpart."""
    return Row(subject, "", computed, "", Verdict.COMPUTED)


def with_law(model: str, rows: Iterable[Row]) -> list[Row]:
    return [replace(row, subject=f"`{model}`: {row.subject}") for row in rows]


def with_hypothesis_a(rows: Iterable[Row]) -> list[Row]:
    return [replace(row, subject=f"Under Hypothesis A: {row.subject}") for row in rows]


def markdown(rows: Iterable[Row]) -> str:
    lines = ["| Figure | Printed | Computed | Limit | Verdict |", "|---|---|---|---|---|"]
    lines += [f"| {row.subject} | {row.printed} | {row.computed} | {row.limit} | {row.verdict.value} |" for row in rows]
    return "\n".join(lines)
