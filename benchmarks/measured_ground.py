"""Compares oedo with the readings of an embankment on peat and of a column of slurry, from $OEDO_LAB_DATA.

Nothing is fitted. The embankment's plate and D-Settlement's results are from the test data of Deltares/GEOLib (MIT).
The column was measured by Umehara and Zen (1979), and digitised in Mr-Kondo/2D_MIKASA_CONSOLIDATION_THEORY.
"""

import argparse
import csv
import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
PEAT = HERE / "verification" / "peat-embankment.toml"
COLUMN = HERE / "verification" / "self-weight-column.toml"
D_SETTLEMENT = {115: 1.048, 190: 2.085, 288: 2.901, 512: 3.462, 1000: 3.576, 10000: 3.722}  # Day: settlement in m.

Row = dict[str, float]


def simulate(oedo: Path, case: Path, days: Iterable[float], settings: Sequence[str] = ()) -> dict[float, Row]:
    """The row of history.csv for each day."""
    rising = sorted(set(days))
    times = "output.times=" + json.dumps([f"{day} d" for day in rising])
    options = [word for setting in (times, *settings) for word in ("--set", setting)]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([oedo.resolve(), "run", case, *options, "-o", folder], capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(done.stderr.strip())
        with (Path(folder) / "history.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = [{name: float(cell or "nan") for name, cell in row.items()} for row in csv.DictReader(file)]
    by_second = {round(row["time_s"]): row for row in rows}
    return {day: by_second[round(day * 86400)] for day in rising}


def root_mean_square(misfits: Sequence[float]) -> float:
    return math.hypot(*misfits) / math.sqrt(len(misfits))


def with_permeability(law: str) -> list[str]:
    """The settings that give the embankment's soils a law with no Ck."""
    return [f"layer.{name}.permeability.{key}" for name in ("clay", "peat") for key in (f"law={law}", "Ck_strain=")]


def peat_misfits(oedo: Path, data: Path, settings: Sequence[str] = ()) -> list[float]:
    """Computed less measured settlement in m, for each reading of the plate."""
    lines = (data / "plates" / "Tutorial-3.txt").read_text(encoding="utf-8-sig").splitlines()
    readings = [(float(day), float(settlement)) for day, settlement in map(str.split, filter(str.strip, lines))]
    found = simulate(oedo, PEAT, (day for day, _ in readings), settings)
    return [found[day]["settlement_m"] - settlement for day, settlement in readings]


def column_misfits(oedo: Path, data: Path, quantity: str, column: str, scale: float = 1) -> list[float]:
    """Computed less measured, in the file's unit. After the day, the file has a column for each probe of the case."""
    with (data / "self-weight" / f"umehara-1979-{quantity}.csv").open(encoding="utf-8-sig", newline="") as file:
        readings = {float(row[0]): row[1:] for row in list(csv.reader(file))[1:] if row}
    found = simulate(oedo, COLUMN, readings)
    return [scale * found[day][f"probe{probe}_{column}"] - float(cell)
            for day, cells in readings.items() for probe, cell in enumerate(cells, 1) if cell]


def column_plate_misfits(oedo: Path, data: Path) -> list[float]:
    return column_misfits(oedo, data, "settlement", "settlement_m", scale=1000)


def column_pressure_misfits(oedo: Path, data: Path) -> list[float]:
    return column_misfits(oedo, data, "pressure", "excess_pressure_kPa")


def print_misfit(name: str, misfits: Sequence[float], unit: str) -> None:
    print(f"  {name}, {len(misfits)} readings: root mean square misfit {root_mean_square(misfits):.3g} {unit},",
          f"largest {max(misfits, key=abs):+.3g} {unit}")


def print_peat(oedo: Path, data: Path, title: str, settings: Sequence[str]) -> None:
    found = {day: row["settlement_m"] for day, row in simulate(oedo, PEAT, D_SETTLEMENT, settings).items()}
    print(f"The embankment on peat, {title}")
    print(f"  {'Day':22}", *(f"{day:7}" for day in D_SETTLEMENT))
    print(f"  {'Settlement, m':22}", *(f"{found[day]:7.3f}" for day in D_SETTLEMENT))
    print(f"  {'Above D-Settlement, %':22}",
          *(f"{100 * (found[day] / theirs - 1):+7.1f}" for day, theirs in D_SETTLEMENT.items()))
    print_misfit("Plate", peat_misfits(oedo, data, settings), "m")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--oedo", type=Path, default=HERE.parent / "build" / "oedo", metavar="PATH", help="the program")
    oedo = parser.parse_args().oedo
    if not os.environ.get("OEDO_LAB_DATA"):
        parser.error("set OEDO_LAB_DATA to the folder that holds plates/ and self-weight/")
    data = Path(os.environ["OEDO_LAB_DATA"])
    try:
        print_peat(oedo, data, "with Ck_strain = CR / 2", [])
        for law in ("constant", "constant-cv"):
            print_peat(oedo, data, f'with law = "{law}"', with_permeability(law))
        print("The column of slurry")
        print_misfit("Plate", column_plate_misfits(oedo, data), "mm")
        print_misfit("Excess pore pressure", column_pressure_misfits(oedo, data), "kPa")
    except (OSError, RuntimeError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
