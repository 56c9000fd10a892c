"""Forecasts the last reading of real settlement plates, in $OEDO_LAB_DATA/plates, from their earlier readings."""

import csv
import math
import os
import statistics
import sys
import tempfile
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import program

LEAST_LIFT = 0.15  # m. A smaller rise between two readings is the scatter of the survey.
CUTS = ("after", "before", "longest")
METHODS = {"oedo": "settlement_m", "Asaoka": "asaoka_m", "hyperbola": "hyperbola_m"}
PEAT = program.SOURCE / "benchmarks" / "verification" / "peat-embankment.toml"


@dataclass(frozen=True)
class Plate:
    path: Path
    columns: list[str]
    days: list[float]
    fills: list[float]

    def cuts(self) -> dict[str, float]:
        """The last lift is the last reading at which the fill has risen."""
        lift = max(i for i in range(1, len(self.days)) if self.fills[i] - self.fills[i - 1] > LEAST_LIFT)
        return {"30 % of the way from the last lift": self.days[lift] + 0.3 * (self.days[-1] - self.days[lift]),
                "just before the last lift": self.days[lift - 1],
                "at the fifth reading from the last lift, the first that Asaoka's method can use": self.days[lift + 4]}


def read_plate(path: Path) -> Plate:
    """Either days, cm and m under a header, or a Dutch settlement rod, which has none."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.reader(file) if row]
    if "Surcharge" in rows[0]:
        days, fills = ([float(row[rows[0].index(name)]) for row in rows[1:]] for name in ("Time", "Surcharge"))
        return Plate(path, ["time=Time:d", "displacement=Settle:cm", "fill=Surcharge:m"], days, fills)
    dates = [datetime.strptime(row[1], "%m/%d/%Y") for row in rows]
    return Plate(path, ["time=2", "displacement=7:m", "fill=8:m"], [(date - dates[0]).days for date in dates],
                 [float(row[7]) for row in rows])


def column_options(columns: list[str]) -> list[str]:
    return [word for column in columns for word in ("--column", column)]


def misses(row: program.Row) -> list[float]:
    return [row[column] / row["measured_m"] - 1 for column in METHODS.values()]


def percent(share: float, sign: str = "+") -> str:
    return f"{'none':>9}" if math.isnan(share) else f"{share:{sign}9.1%}"


def print_forecast(name: str, found: program.Forecast) -> None:
    row = found.last_read
    inside = row["low_m"] <= row["measured_m"] <= row["high_m"]
    print(f"{name:16} {found.summary['until_s'] / program.DAY:5.0f} {row['measured_m']:7.3f}",
          *map(percent, misses(row)), f"{(row['high_m'] - row['low_m']) / row['measured_m']:6.1%}",
          f"{'yes' if inside else 'NO':>6} {found.summary['rms_m']:7.3f} {found.seconds:7.1f}"
          + ("" if found.converged else " not converged"), flush=True)


def print_heading(title: str) -> None:
    print(f"\n{title}\n{'Plate':16}   Cut  Last m", *(f"{name:>9}" for name in METHODS),
          " Width Inside   RMS m Seconds")


def print_totals(rows: list[program.Row]) -> None:
    """A method that gives no answer for a plate is scored on the others."""
    sizes = [[abs(miss) for miss in column if not math.isnan(miss)] or [math.nan] for column in zip(*map(misses, rows))]
    print(f"{'Median miss':30}", *(percent(statistics.median(column), "") for column in sizes))
    print(f"{'Worst miss':30}", *(percent(max(column), "") for column in sizes))


def main() -> int:
    parser = program.parser(__doc__)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep each forecast's files here")
    parser.add_argument("--only", choices=[*CUTS, "peat"], help="one kind of cut, or the site on peat")
    arguments, options = parser.parse_known_args()
    data = Path(os.environ.get("OEDO_LAB_DATA", "")) / "plates"
    if not data.is_dir():
        parser.error("set OEDO_LAB_DATA to the folder that holds plates/")
    plates = [read_plate(path) for path in sorted(data.glob("*.csv"))]
    groups: dict[str, tuple[str, dict[str, list[str | Path]]]] = {}
    for plate in plates:
        for kind, (title, cut) in zip(CUTS, plate.cuts().items(), strict=True):
            groups.setdefault(kind, (f"With no case, cut {title}", {}))[1][plate.path.stem] = [
                plate.path, *column_options(plate.columns), "--until", f"{cut:g} d"]
    peat: list[str | Path] = [PEAT, data / "Tutorial-3.txt", *column_options(["time=1:d", "displacement=2:m"])]
    groups["peat"] = ("The embankment on peat, with its case", {"all": peat, "day-400": [*peat, "--until", "400 d"]})
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for kind, (title, runs) in groups.items():
            if arguments.only not in (None, kind):
                continue
            print_heading(title)
            rows = []
            for name, words in runs.items():
                try:
                    found = program.forecast(arguments.oedo, [*words, *options],
                                             Path(arguments.keep or scratch) / f"{kind}-{name}")
                except program.ProgramError as error:
                    print(f"{name:16} FAILED: {error}", flush=True)
                    failures += 1
                    continue
                print_forecast(name, found)
                rows.append(found.last_read)
            if kind != "peat":
                print_totals(rows)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
