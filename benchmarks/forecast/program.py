"""Runs oedo for the forecast benchmarks, and reads what it writes."""

import argparse
import csv
import json
import math
import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
DAY = 86400
Row = dict[str, float]


class ProgramError(Exception):
    """oedo gave no results."""


@dataclass(frozen=True)
class Forecast:
    rows: list[Row]
    summary: dict[str, Any]
    seconds: float

    def at(self, day: float) -> Row:
        row = min(self.rows, key=lambda row: abs(row["time_s"] - day * DAY))
        if abs(row["time_s"] - day * DAY) > DAY / 2:
            raise ProgramError(f"forecast.csv has no row for day {day:g}")
        return row

    @property
    def last_read(self) -> Row:
        return [row for row in self.rows if not math.isnan(row["measured_m"])][-1]

    @property
    def converged(self) -> bool:
        return bool(self.summary["sampler"]["converged"])


@dataclass(frozen=True)
class Score:
    inside: bool
    width: float  # These are shares of the true settlement.
    miss: float
    interval: float  # Gneiting and Raftery's interval score: the width, plus 20 times any distance outside the band.

    @classmethod
    def of_band(cls, low: float, median: float, high: float, truth: float) -> "Score":
        outside = max(low - truth, truth - high, 0)
        return cls(bool(outside == 0), (high - low) / truth, median / truth - 1, (high - low + 20 * outside) / truth)

    @classmethod
    def of(cls, row: Row, truth: float) -> "Score":
        return cls.of_band(row["low_m"], row["settlement_m"], row["high_m"], truth)

    @staticmethod
    def summary(scores: Sequence["Score"]) -> str:
        """The share inside, the median width and miss, and the mean interval score."""
        return (f"{statistics.mean(one.inside for one in scores):6.0%} "
                f"{statistics.median(one.width for one in scores):6.1%} "
                f"{statistics.median(abs(one.miss) for one in scores):7.1%} "
                f"{statistics.mean(one.interval for one in scores):6.2f}")

    def __str__(self) -> str:
        return f"{'in' if self.inside else 'OUT':>6} {self.width:6.1%} {self.miss:+7.1%}"


def parser(description: str | None) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description, epilog="Any other option goes to oedo forecast.",
                                   allow_abbrev=False)
    made.add_argument("--oedo", type=Path, default=SOURCE / "build" / "oedo", metavar="PATH", help="the program")
    return made


def call(oedo: Path, words: Sequence[str | Path], table: Path) -> list[Row]:
    """The numbers of the table that a command writes, with NaN for an empty cell. Doubted results count too."""
    table.unlink(missing_ok=True)
    done = subprocess.run([oedo.resolve(), *words, "-o", table.parent], capture_output=True, text=True)
    if not table.exists() or (done.returncode != 0 and words[0] != "forecast"):
        raise ProgramError((done.stderr.strip().splitlines() or [f"exit status {done.returncode}"])[-1])
    with table.open(encoding="utf-8-sig", newline="") as file:
        return [{name: float(cell or "nan") for name, cell in row.items() if name != "date"}
                for row in csv.DictReader(file)]


def forecast(oedo: Path, words: Sequence[str | Path], folder: Path) -> Forecast:
    began = time.perf_counter()
    rows = call(oedo, ["forecast", *words], folder / "forecast.csv")
    seconds = time.perf_counter() - began
    return Forecast(rows, json.loads((folder / "summary.json").read_text(encoding="utf-8")), seconds)
