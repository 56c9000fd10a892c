"""Simulates a planned test, and saves it as a laboratory would, beside the truth about its soil."""

import bisect
import csv
import json
import math
import random
import subprocess
from pathlib import Path
from typing import Any

from plans import DIAMETER, DRAIN, HEIGHT, WATER, Plan, make_plan

Rows = list[dict[str, float]]
BY_HAND = [6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200, 14400, 28800, 86400]  # s
BY_LOGGER = sorted({round(86400 ** (i / 75)) for i in range(76)})


def read_table(path: Path) -> Rows:
    def number(text: str) -> float:
        try:
            return float(text)
        except ValueError:
            return math.nan

    with path.open(encoding="utf-8") as file:
        return [{name: number(text) for name, text in row.items()} for row in csv.DictReader(file)]


def simulate(program: str, plan: Plan, folder: Path, times: list[float]) -> Rows:
    output = f"[output]\ntimes = {[f'{time!r} s' for time in times]}\n" if times else ""
    (folder / "true.toml").write_text(plan.case() + output)
    subprocess.run([program, "run", "true.toml"], cwd=folder, check=True, capture_output=True)
    return read_table(folder / "true" / "history.csv")


def stages_of(history: Rows) -> list[Rows]:
    """Each begins with the last row of the one before."""
    stages: list[Rows] = []
    for before, row in zip(history, history[1:]):
        if row["stage"] != before["stage"]:
            stages.append([before])
        stages[-1].append(row)
    return stages


def gauge(row: dict[str, float]) -> float:
    return 1000 * row.get("piston_displacement_m", row["settlement_m"])


def true_step(plan: Plan, rows: Rows, greatest: float) -> dict[str, float]:
    """k is that at the middle of the step. cv is k over the compressibility of its primary consolidation, which lasts
    until the mean excess pressure has fallen to 5 % of the increment."""
    start, end = rows[0], rows[-1]
    increment = end["total_stress_kPa"] - start["total_stress_kPa"]
    late = [row for row in rows[1:] if abs(row["total_stress_kPa"] - end["total_stress_kPa"]) < 1e-6]
    primary = next((row for row in late if row["mean_excess_pressure_kPa"] / increment < 0.05), end)
    gained = primary["effective_stress_kPa"] - start["effective_stress_kPa"]
    mv = (primary["strain"] - start["strain"]) / (1 - start["strain"]) / gained
    k = plan.k((start["strain"] + end["strain"]) / 2)
    truth = {"k": k, "cv": k / (WATER * mv)}
    if plan.law == "isotache" and increment > 0 and start["total_stress_kPa"] >= max(plan.preconsolidation, greatest):
        truth["Calpha"] = plan.calpha
    return truth


def save_steps(program: str, plan: Plan, folder: Path, stages: list[Rows], chance: random.Random) -> list[str]:
    schedule = BY_HAND if chance.random() < 0.5 and plan.test != "end of primary" else BY_LOGGER
    times = []
    for rows in stages:
        lasted = rows[-1]["stage_time_s"]
        times += [rows[0]["time_s"] + time for time in schedule if time < 0.97 * lasted]
        times.append(rows[-1]["time_s"] * (1 - 1e-9))
    division, noise, seating = chance.choice((0.001, 0.002)), chance.uniform(0, 0.001), chance.uniform(-0.03, 0.04)
    # Some loggers keep one clock, and read as each load goes on: after a gap, and with a last digit that flickers.
    gap = chance.choice((0, 0, 2, 10, 60)) if schedule is BY_LOGGER and plan.test != "end of primary" else 0
    clock = "Time since start" if gap else "Elapsed time"
    lines = [f"Increment,Applied stress (kPa),{clock} (min),Dial reading (mm)"]

    def save(step: int, time: float, dial: float) -> None:
        lines.append(f"{step},{plan.loads[step - 1]},{time / 60:.4f},{division * round(dial / division):.3f}")

    if gap:
        save(1, 0, 0)
    for row in simulate(program, plan, folder, times):
        dial = gauge(row) + max(seating, 0) + chance.gauss(0, noise)
        step = int(row["stage"])
        is_last = row["stage_time_s"] > 0.99 * stages[step - 1][-1]["stage_time_s"]
        save(step, row["time_s"] - gap * is_last if gap else row["stage_time_s"], dial)
        if gap and is_last and step < len(stages):
            save(step + 1, row["time_s"], dial + division * chance.choice((-1, 0, 1)))
    return lines


def save_log(program: str, plan: Plan, folder: Path, stages: list[Rows], chance: random.Random) -> list[str]:
    end = stages[-1][-1]["time_s"]
    loading = stages[0][-1]["time_s"]
    interval = max(round(min(end / chance.uniform(300, 1200), loading / 60)), round(end / 5000), 1)
    rows = simulate(program, plan, folder, [float(time) for time in range(0, int(end * (1 - 1e-3)), interval)])
    # Before it bears on the soil, the piston may take up some slack.
    idle = int(max(chance.uniform(-0.03, 0.02), 0) / (1000 * HEIGHT * plan.rate * interval))
    travel = [1000 * HEIGHT * plan.rate * interval * i for i in range(idle + 1)]
    travel += [travel[-1] + gauge(row) for row in rows[1:]]
    area = math.pi / 4 * (DIAMETER**2 - (DRAIN**2 if plan.has_drain else 0))
    back, noise = chance.choice((0, 200, 300)), chance.uniform(0.5, 1.5)
    lines = ["Time (s),Axial load (N),Displacement (mm),Base pressure (kPa),Back pressure (kPa)"]
    for i, (row, moved) in enumerate(zip(rows[:1] * idle + rows, travel)):
        force = 1000 * area * row["total_stress_kPa"] + chance.gauss(0, 0.4 * noise)
        base = back + row["base_excess_pressure_kPa"] + chance.gauss(0, 0.08 * noise)
        lines.append(
            f"{i * interval},{force:.1f},{moved + chance.gauss(0, 0.0004 * noise):.3f},{base:.1f},"
            f"{back + chance.gauss(0, 0.08 * noise):.1f}"
        )
    return lines


def true_log(plan: Plan, rows: Rows) -> list[list[float]]:
    """Strain, k and cv along the first loading, with mv on the initial height."""
    points = []
    for before, after in zip(rows, rows[1:]):
        strain = (before["strain"] + after["strain"]) / 2
        gained = after["effective_stress_kPa"] - before["effective_stress_kPa"]
        mv = (after["strain"] - before["strain"]) / gained
        points.append([strain, plan.k(strain), plan.k(strain) / (WATER * mv)])
    return points


def nearest(points: list[list[float]], strain: float) -> list[float] | None:
    place = bisect.bisect(points, [strain])
    return points[place] if 0 < place < len(points) else None


def make_test(program: str, seed: int, folder: Path, law: str) -> dict[str, Any]:
    """Writes the synthetic readings to test.csv, unless they are there, and returns the options and the truth."""
    stored = folder / "truth.json"
    if not stored.exists():
        folder.mkdir(parents=True, exist_ok=True)
        chance = random.Random(seed)
        plan = make_plan(seed, chance, law)
        stages = stages_of(simulate(program, plan, folder, []))
        lines = (save_log if plan.rate else save_steps)(program, plan, folder, stages, chance)
        (folder / "test.csv").write_text("\n".join(lines) + "\n")
        options = ["--height", f"{HEIGHT} m", "--diameter", f"{DIAMETER} m", "--void-ratio", str(plan.void_ratio)]
        options += ["--initial-stress", f"{plan.initial_stress} kPa"]
        options += ["--compliance", f"{plan.compliance} mm/kN"] if plan.compliance else []
        options += ["--drain-diameter", f"{DRAIN} m"] if plan.has_drain else []
        steps = [true_step(plan, rows, max([0, *plan.loads[:n]])) for n, rows in enumerate(stages) if not plan.rate]
        log = true_log(plan, stages[0]) if plan.rate else []
        truth = {**vars(plan), "yield_stress": plan.yield_stress(), "options": options, "steps": steps, "log": log}
        stored.write_text(json.dumps(truth))
    loaded: dict[str, Any] = json.loads(stored.read_text())
    return {"law": "isotache", "gradual": {}, **loaded}
