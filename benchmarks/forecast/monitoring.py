"""Scores oedo forecast --each-plate on seeded synthetic reclamations, each with a vacuum and a surcharge.

The true soil of a site differs from its case by the usual spreads, and that of each plate from its site's by half of
them. The depth of mud runs from 0.65 to 1.35 times the case's. The last three plates were loaded 12 weeks later than
the others, and so are young. All this is assumed.
"""

import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import program

LIMIT = 0.1  # m
LAST_READING = 126  # All times are in days.
DELAY = 84
LIFE = 30 * 365.25
# The values of the case, and their spreads.
USUAL = {"Cc": (0.7, 0.25), "Cr": (0.08, 0.4), "Calpha": (0.024, 0.4), "OCR": (1.4, 0.2),
         "cv": (1, 0.8), "ch": (2, 0.8)}


@dataclass(frozen=True)
class Plate:
    name: str
    depth: float
    soil: dict[str, float]
    delay: int

    def case(self, stop: float) -> str:
        soil = self.soil
        cc = min(soil["Cc"], 1.1)  # With more, the voids near the surface would close.
        waiting = f'[[stage]]\nstress = "hold"\nduration = "{self.delay} d"' if self.delay else ""
        return f"""title = "Synthetic reclamation"
ground = {{ drainage = "top", initial_stress = "10 kPa" }}
fill = {{ unit_weight = "18 kN/m3", saturated_unit_weight = "20 kN/m3" }}
drain = {{ diameter = "60 mm", spacing = "1.2 m", pattern = "square" }}
[[layer]]
thickness = "{self.depth} m"
unit_weight = "15.5 kN/m3"
model = "isotache"
void_ratio = 1.9
Cc = {cc}
Cr = {min(soil["Cr"], cc / 3)}
Calpha = {min(soil["Calpha"], cc / 12)}
OCR = {max(soil["OCR"], 1.05)}
permeability = {{ law = "log", Ck = 0.9, cv = "{soil["cv"]} m2/yr", ch = "{soil["ch"]} m2/yr" }}
{waiting}
[[stage]]
fill = "0.5 m"
vacuum = "75 kPa"
ramp = "7 d"
duration = "14 d"
[[stage]]
fill = "3 m"
vacuum = "75 kPa"
ramp = "21 d"
duration = "{stop - 14 - self.delay} d"
[[stage]]
fill = "3 m"
vacuum = "0 kPa"
ramp = "2 d"
duration = "{LIFE} d"
"""

    def settlements(self, oedo: Path, folder: Path, stop: float, days: list[float]) -> list[float]:
        times = ", ".join(f'"{day} d"' for day in days)
        (folder / "true.toml").write_text(self.case(stop) + f"[output]\ntimes = [{times}]\n")
        return [row["settlement_m"] for row in program.call(oedo, ["run", folder / "true.toml"],
                                                            folder / "true" / "history.csv")]


def draw_plates(random: np.random.Generator, count: int) -> list[Plate]:
    site = {key: usual * math.exp(spread * random.normal()) for key, (usual, spread) in USUAL.items()}
    return [Plate(f"SP{n + 1:03}", round(14 * random.uniform(0.65, 1.35), 1),
                  {key: site[key] * math.exp(spread / 2 * random.normal()) for key, (_, spread) in USUAL.items()},
                  DELAY if n >= count - 3 else 0) for n in range(count)]


def write_site(oedo: Path, seed: int, count: int, folder: Path) -> tuple[list[Plate], dict[str, str]]:
    """Writes the case and the readings of all plates. Gives the rows of each too."""
    random = np.random.default_rng(seed)
    plates = draw_plates(random, count)
    usual = Plate("", 14, {key: value for key, (value, _) in USUAL.items()}, 0)
    (folder / "case.toml").write_text(usual.case(300) + '[output]\nresidual_after = "302 d"\n')
    rows = {}
    for plate in plates:
        days = [float(day) for day in range(plate.delay, LAST_READING + 1, 7)]
        true = np.array(plate.settlements(oedo, folder, 300, days))
        read = true - true[0] + random.normal(0, 0.005, len(days)) * (np.arange(len(days)) > 0)
        fills = np.interp(np.array(days) - plate.delay, [0, 7, 14, 35], [0, 0.5, 0.5, 3])
        rows[plate.name] = "".join(f"{plate.name},{day:g},{value:.3f},{fill:.2f}\n"
                                   for day, value, fill in zip(days, read, fills, strict=True))
    return plates, rows


def monitor(oedo: Path, folder: Path, rows: str, options: list[str]) -> tuple[float, dict[str, list[float]]]:
    """The day that is 95 % sure for all, and for each plate the bounds and the median of its settlement on day 280."""
    (folder / "plates.csv").write_text("Plate,Time (d),Settlement (m),Fill (m)\n" + rows)
    words = ["forecast", "case.toml", "plates.csv", "--each-plate", "--at", f"280 d,{LIFE + 302} d", "-o", "out"]
    subprocess.run([oedo.resolve(), *words, *options], cwd=folder, capture_output=True)
    summary = json.loads((folder / "out" / "summary.json").read_text())
    with (folder / "out" / "plate_curves.csv").open(encoding="utf-8-sig") as file:
        bands = {row["plate"]: [float(row[name]) for name in ("low_m", "settlement_m", "high_m")]
                 for row in csv.DictReader(file) if float(row["time_s"]) == 280 * program.DAY}
    return (summary["earliest_s"]["high"] or math.inf) / program.DAY, bands


def score(oedo: Path, seeds: range, folder: Path, options: list[str]) -> None:
    scores: dict[str, list[program.Score]] = {}
    safe = 0
    print("Seed   Stop   Greatest true residual (m)")
    for seed in seeds:
        plates, rows = write_site(oedo, seed, 10, folder)
        stop, shared = monitor(oedo, folder, "".join(rows.values()), options)
        stop = min(stop, 100 * 365.25)
        residuals = []
        for plate in plates:
            zero, true = plate.settlements(oedo, folder, 300, [plate.delay, 280])
            alone = monitor(oedo, folder, rows[plate.name], options)[1]
            for way, bands in (("shared", shared), ("alone", alone)):
                group = f"{'Young' if plate.delay else 'Older'} plates, {way}"
                low, median, high = bands[plate.name]
                scores.setdefault(group, []).append(program.Score.of_band(low, median, high, true - zero))
            before, after = plate.settlements(oedo, folder, stop, [stop + 2, stop + LIFE])
            residuals.append(after - before)
        safe += max(residuals) <= LIMIT
        print(f"{seed:4} {stop:6.0f} {max(residuals):8.3f}", flush=True)
    print(f"No plate is over {LIMIT} m at {safe} of {len(seeds)} sites.")
    print(f"\n{'On day 280':24} Inside  Width    Miss  Score")
    for group, own in sorted(scores.items()):
        print(f"{group:24}", program.Score.summary(own))


def cost(oedo: Path, counts: list[int], folder: Path, options: list[str]) -> None:
    seconds = []
    for count in counts:
        rows = write_site(oedo, 1, count, folder)[1]
        began = time.perf_counter()
        monitor(oedo, folder, "".join(rows.values()), options)
        seconds.append(time.perf_counter() - began)
        print(f"{count} plates: {seconds[-1]:.0f} s, {seconds[-1] / seconds[0]:.1f} times the first", flush=True)


def main() -> int:
    parser = program.parser(__doc__)
    parser.add_argument("what", choices=["score", "cost"])
    parser.add_argument("numbers", type=int, nargs="+", help="the first seed and the count; or counts of plates")
    arguments, options = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.what == "cost":
            cost(arguments.oedo, arguments.numbers, Path(scratch), options)
        else:
            first, count = arguments.numbers
            score(arguments.oedo, range(first, first + count), Path(scratch), options)
    return 0


if __name__ == "__main__":
    sys.exit(main())
