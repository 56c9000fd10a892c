"""Reads what `oedo run` wrote. Usage: python3 read_results.py FOLDER. It needs h5py."""

import csv
import sys
from pathlib import Path

import h5py


def main(folder: Path) -> None:
    with open(folder / "history.csv", newline="", encoding="utf-8") as file:
        last = list(csv.DictReader(file))[-1]
    print(f"history.csv: {1000 * float(last['settlement_m']):.3f} mm after {float(last['time_s']):.0f} s")

    with h5py.File(folder / "results.h5") as results:
        settlement = results["history/settlement_m"][:]  # A NumPy array.
        print(f"results.h5: {1000 * settlement[-1]:.3f} mm, in {len(settlement)} rows")
        heights = results["mesh/points_m"][:, 1]
        for field in results["fields"].values():
            pressure = field["excess_pressure_kPa"][:]
            height = heights[pressure.argmax()]
            print(f"  at {field.attrs['time_s']:g} s: up to {pressure.max():.2f} kPa, {height:.4f} m above the base")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
