"""Sets what reduce and fit give against the truth."""

import json
import math
import statistics
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from laboratory import nearest, read_table

# A value is wrong if it is off by more than this factor.
FACTORS = {"Cc": 1.15, "σ'p": 1.2, "Cr": 1.3, "Ck": 1.3, "Calpha": 1.3, "Calpha/Cc": 1.3, "k": 2, "cv": 2}
FACTORS |= {"b": FACTORS["Cc"], "a": FACTORS["Cr"], "c": FACTORS["Calpha"]}
FITTED = {
    "soil.Cc": ("Cc", "cc"),
    "soil.Cr": ("Cr", "cr"),
    "soil.Calpha": ("Calpha", "calpha"),
    **{f"soil.{key}": (key, key) for key in "abc"},
    "soil.preconsolidation": ("σ'p", "preconsolidation"),
    **{f"soil.permeability.{key}": ("k", "permeability") for key in ("kv", "kh")},
    **{f"soil.permeability.{key}": ("Ck", "ck") for key in ("Ck", "Ckh")},
}


@dataclass
class Value:
    quantity: str
    detail: str  # Its step or method.
    ratio: float  # To the truth.
    doubt: str = ""
    holds: bool = True  # Its interval holds the truth.

    @property
    def is_right(self) -> bool:
        return 1 / FACTORS[self.quantity] <= self.ratio <= FACTORS[self.quantity]


def call(program: str, command: str, folder: Path, truth: dict[str, Any], output: str) -> dict[str, Any] | None:
    words = [program, command, "test.csv", *truth["options"], "-o", output]
    words += ["--jobs", "1", "--model", truth["law"]] if command == "fit" else []
    status = subprocess.run(words, cwd=folder, capture_output=True).returncode
    if status not in (0, 1, 2):
        raise RuntimeError(f"{folder}: {command} crashed")
    return json.loads((folder / output / "summary.json").read_text()) if status < 2 else None


def values_in(found: dict[str, Any], key: str, quantity: str, detail: str, true: float) -> Iterator[Value]:
    """One value, or one for each method. Onitsuka's is Butterfield's again, and Rajasekhar's is no cv."""
    value, doubt = found.get(key), found.get(key + "_doubt")
    for method, number in value.items() if isinstance(value, dict) else [("", value)]:
        if number is not None and method not in ("onitsuka", "rajasekhar"):
            own = doubt.get(method) if isinstance(doubt, dict) else doubt
            yield Value(quantity, f"{detail} {method}".strip(), number / true, own or "")


def log_values(path: Path, test: dict[str, Any], truth: dict[str, Any]) -> Iterator[Value]:
    """The median over the valid readings of the first loading."""
    rows = [row for row in read_table(path) if row["valid"] == 1 and row["time_s"] <= test["phases"][0]["end_s"]]
    pairs = [(row, point) for row in rows if (point := nearest(truth["log"], row["strain"]))]
    for quantity, column, place in (("k", "k_m_per_s", 1), ("cv", "cv_m2_per_s", 2)):
        if ratios := [row[column] / point[place] for row, point in pairs if not math.isnan(row[column])]:
            yield Value(quantity, "log", statistics.median(ratios), test.get("pore_pressure_doubt", ""))


def score_reduction(program: str, folder: Path, truth: dict[str, Any], output: str = "reduced") -> list[Value]:
    summary = call(program, "reduce", folder, truth, output)
    if summary is None:
        return []
    test = summary["tests"][0]
    values: list[Value] = []
    for key, quantity, true in (
        ("Cc", "Cc", truth["cc"]),
        ("Cr", "Cr", truth["cr"]),
        ("Ck", "Ck", truth["ck"]),
        ("Calpha_over_Cc", "Calpha/Cc", truth["calpha"] / truth["cc"]),
        ("preconsolidation_kPa", "σ'p", truth["yield_stress"]),
    ):
        # A gradual soil has no straight part in e against log stress, so no one index or yield stress is the true one.
        if truth["law"] == "isotache" or quantity == "Ck":
            values += values_in(test, key, quantity, "", true)
    # Steps that were found wrongly are set against the true step under the same load.
    place = 0
    for step in test["steps"]:
        later = [n for n in range(place, len(truth["loads"])) if abs(truth["loads"][n] / step["stress_kPa"] - 1) < 0.01]
        place = later[0] + 1 if later else place
        for key, quantity in (("k_m_per_s", "k"), ("cv_m2_per_s", "cv"), ("Calpha", "Calpha")):
            if later and quantity in truth["steps"][place - 1]:
                values += values_in(step, key, quantity, f"step {place}", truth["steps"][place - 1][quantity])
    if test["kind"] == "crs":
        values += log_values(folder / output / "reduced.csv", test, truth)
    return values


def score_fit(program: str, folder: Path, truth: dict[str, Any]) -> list[Value]:
    summary = call(program, "fit", folder, truth, "fitted") or {"parameters": {}}
    values = []
    for name, found in summary["parameters"].items():
        if name in FITTED:
            quantity, true = FITTED[name][0], (truth | truth["gradual"])[FITTED[name][1]]
            low, high = found["interval_95"]
            doubt = "" if found["standing"] == "determined" else found["standing"]
            holds = low is not None and high is not None and low <= true <= high
            values.append(Value(quantity, f"{low} to {high}, true {true:.6g}", found["value"] / true, doubt, holds))
    return values
