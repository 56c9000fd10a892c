"""The errors of the equal-strain reduction of a radial CRS test, when the soil can move toward the drain.

The example crs-coupled is run at several rates and sizes of drain, reduced, and set against the same soil with no pore
pressure. Usage: python3 benchmarks/radial_cell.py [PROGRAM [KEY=VALUE ...]], where each setting changes the example.
"""

import bisect
import csv
import json
import math
import statistics
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import NamedTuple

RATES = (3e-7, 1e-6, 5e-6)
DRAINS_MM = (5, 10, 20)
MODELS = {"smooth": ["apparatus.platens=smooth"], "rough": ["apparatus.platens=rough"],
          "equal strain": ["solver.engine=column", "apparatus={}"]}
PROGRAM = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1] / "build" / "oedo").resolve()
COLUMNS = ("strain", "void_ratio", "effective_stress_kPa", "pore_pressure_ratio", "k_m_per_s", "mv_per_kPa",
           "cv_m2_per_s", "port_pressure_ratio", "valid")


class Reduced(NamedTuple):
    yield_stress: float
    rows: list[dict[str, float]]
    kh: float  # Of the soil at the start.
    void_ratio: float
    port_ratio: float  # In equal strain.


def oedo(folder: Path, *words: str) -> str:
    done = subprocess.run([PROGRAM, *words], capture_output=True, text=True, cwd=folder)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def reduced(folder: Path, rate: float, settings: list[str]) -> Reduced:
    times = ", ".join(f'"{step / 1500 / rate:.6g} s"' for step in range(900))
    settings = [f"stage.1.strain_rate={rate} 1/s", f"output.times=[{times}]", *sys.argv[2:], *settings]
    oedo(folder, "run", "cell.toml", *(word for one in settings for word in ("--set", one)))
    oedo(folder, "reduce", "cell/history.csv", "-o", "soil", "--pick", "replay=none", "--pick", "window=1")
    run = json.loads((folder / "cell/summary.json").read_text())
    test = json.loads((folder / "soil/summary.json").read_text())["tests"][0]
    with (folder / "soil/reduced.csv").open(newline="") as file:
        rows = [{name: float(row[name] or "nan") for name in COLUMNS} for row in csv.DictReader(file)]
    drain, rim = run["specimen"]["drain_diameter_m"] / 2, run["specimen"]["diameter_m"] / 2
    port, base = (math.log(r / drain) - (r**2 - drain**2) / (2 * rim**2) for r in (run["probes"][0]["radius_m"], rim))
    soil = run["layers"][0]
    yielded = test["preconsolidation_kPa"]["butterfield"]
    return Reduced(yielded, rows, soil["kh_m_per_s"], soil["void_ratio"], port / base)


def errors(found: Reduced, truth: Reduced, ckh: float) -> list[float]:
    """Of kh, ch, the preconsolidation pressure and ua / ub. All but the third are medians past yield."""
    strains = [row["strain"] for row in truth.rows]
    ratios = []
    for row in found.rows:
        at = bisect.bisect(strains, row["strain"] - 1e-6)
        if row["valid"] and row["effective_stress_kPa"] > 1.25 * truth.yield_stress and at < len(strains):
            k = found.kh * 10 ** ((row["void_ratio"] - found.void_ratio) / ckh)
            ratios.append((row["k_m_per_s"] / k, row["cv_m2_per_s"] * truth.rows[at]["mv_per_kPa"] * 9.81 / k,
                           found.yield_stress / truth.yield_stress, row["port_pressure_ratio"] / found.port_ratio))
    return [statistics.median(column) - 1 for column in zip(*ratios)]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        case = oedo(folder, "example", "crs-coupled")
        (folder / "cell.toml").write_text(case)
        given = dict(setting.split("=", 1) for setting in sys.argv[2:])
        ckh = float(given.get("soil.permeability.Ckh", tomllib.loads(case)["soil"]["permeability"]["Ckh"]))
        print("| Drain, mm | Rate, 1e-6/s | Last u_b/σ_v, % | k_h | c_h | σ'p | u_a/u_b |\n" + "|---" * 7 + "|")
        drained = ["soil.permeability.kh=1e-4 m/s", "soil.permeability.kv=1e-4 m/s"]
        truths = {(rate, model): reduced(folder, rate, drained + MODELS[model]) for rate in RATES for model in MODELS}
        for drain in DRAINS_MM:
            for rate in RATES:
                tests = [reduced(folder, rate, [f"drain.diameter={drain} mm", *MODELS[model]]) for model in MODELS]
                found = [errors(test, truths[rate, model], ckh) for test, model in zip(tests, MODELS)]
                cells = [" / ".join(f"{100 * error:+.1f}" for error in column) for column in zip(*found)]
                ratio = 100 * tests[0].rows[-1]["pore_pressure_ratio"]
                print(f"| {drain} | {1e6 * rate:g} | {ratio:.1f} | " + " | ".join(cells) + " |", flush=True)
        print("Errors are in per cent: " + " / ".join(MODELS))


if __name__ == "__main__":
    main()
