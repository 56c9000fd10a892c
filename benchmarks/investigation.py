"""Synthetic site investigations in AGS4, whose true ground is known.

Usage: python3 benchmarks/investigation.py write SEED SPECIMENS > site.ags
       python3 benchmarks/investigation.py coverage OEDO FIRST_SEED COUNT
       python3 benchmarks/investigation.py cost OEDO

Each specimen scatters about its layer, and is disturbed by a random share d: its σ'p falls by up to 35 %, its CR by up
to 20 %, and it recompresses up to three times as much. These sizes are assumed. `coverage` counts the sites whose true
settlement lies in the 90 % band that `oedo forecast` gives for the site that `oedo profile` wrote. It does so for ideal
ground, which is as the boreholes show it, and for ground that differs.
"""

import csv
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from measure import run_command

WATER = 9.81
YEAR = 365.25 * 86400
LOADS = [6.25, 12.5, 25, 50, 100, 200, 400, 800]
KEYS = {"LOCA_ID": "", "SAMP_TOP": "m", "SAMP_REF": "", "SPEC_REF": "", "SPEC_DPTH": "m"}
ROWS = ("Ideal ground", "Ideal ground, --spread model=0", "Ground that differs")
Row = list[object]


@dataclass
class Layer:
    description: str
    top: float
    base: float
    void_ratio: float
    gravity: float
    virgin: float
    swelling: float
    creep: float
    ocr: float
    k: float

    @property
    def unit_weight(self) -> float:
        return WATER * (self.gravity + self.void_ratio) / (1 + self.void_ratio)

    @property
    def k_slope(self) -> float:
        return self.void_ratio / 2 / (1 + self.void_ratio)


@dataclass
class Site:
    sand: float  # The thickness of the cover.
    water: float
    layers: list[Layer]

    def stress(self, depth: float) -> float:
        soil = sum(one.unit_weight * max(0, min(depth, one.base) - one.top) for one in self.layers)
        return 19 * self.sand + soil - WATER * max(0, depth - self.water)

    def differing(self, draw: random.Random) -> "Site":
        """The ground under the fill, away from the boreholes. Its layers differ in thickness by 15 %, in CR by 10 %, in
        OCR by 15 % and in k by a factor of 2. These sizes are assumed."""
        layers = []
        top = self.sand
        for one in self.layers:
            base = top + (one.base - one.top) * draw.lognormvariate(0, 0.15)
            softer = draw.lognormvariate(0, 0.1)
            layers.append(replace(one, top=top, base=base, virgin=one.virgin * softer, creep=one.creep * softer,
                                  ocr=max(one.ocr * draw.lognormvariate(0, 0.15), 1.1),
                                  k=one.k * draw.lognormvariate(0, math.log(2))))
            top = base
        return Site(self.sand, self.water, layers)

    def case(self) -> str:
        text = f'[ground]\ndrainage = "top"\nwater_table = "{self.water} m"\n'
        text += f'[[layer]]\nthickness = "{self.sand} m"\nunit_weight = "19 kN/m3"\ndrained = true\n'
        text += 'model = "linear"\nmv = "0.03 1/MPa"\n'
        for one in self.layers:
            text += f'[[layer]]\nthickness = "{one.base - one.top} m"\nunit_weight = "{one.unit_weight} kN/m3"\n'
            text += f'model = "isotache"\nCR = {one.virgin}\nRR = {one.swelling}\nCalpha_strain = {one.creep}\n'
            text += f'OCR = {one.ocr}\npermeability = {{ law = "log", kv = "{one.k} m/s", Ck_strain = {one.k_slope}}}\n'
        return text + '[fill]\nunit_weight = "20 kN/m3"\n[[stage]]\nfill = "2.5 m"\nramp = "30 d"\nduration = "30 yr"\n'


def make_site(draw: random.Random) -> Site:
    top = round(draw.uniform(1, 2), 1)
    site = Site(top, round(draw.uniform(0.3, 1), 1), [])
    kinds = [("Spongy brown PEAT", 7, 1.6, 0.42), ("Soft organic CLAY", 2.6, 2.4, 0.3), ("Soft CLAY", 1.4, 2.7, 0.2)]
    for description, void_ratio, gravity, usual in draw.sample(kinds, draw.randint(1, 3)):
        base = round(top + draw.uniform(2, 5), 1)
        virgin = usual * draw.uniform(0.75, 1.15)
        site.layers.append(Layer(description, top, base, void_ratio * draw.uniform(0.8, 1.2), gravity, virgin,
                                 virgin * draw.uniform(0.07, 0.15), virgin * draw.uniform(0.03, 0.055),
                                 draw.uniform(1.4, 2.5), 10 ** draw.uniform(-9.4, -8.2)))
        top = base
    return site


def increments(layer: Layer, stress: float, void_ratio: float, draw: random.Random) -> list[Row]:
    d = draw.betavariate(1.2, 2.5)
    preconsolidation = stress * layer.ocr * draw.lognormvariate(0, 0.2) * (1 - 0.35 * d)
    virgin = layer.virgin * draw.lognormvariate(0, 0.15) * (1 - 0.2 * d)
    swelling = layer.swelling * draw.lognormvariate(0, 0.25)
    creep, k = layer.creep * draw.lognormvariate(0, 0.25), layer.k * draw.lognormvariate(0, 0.5)
    early, bend = min(swelling * (1 + 2 * d), 0.6 * virgin), 0.03 + 0.15 * d

    def strain(load: float) -> float:
        beyond = bend * math.log1p((load / preconsolidation) ** (1 / (bend * math.log(10))))
        return early * math.log10(load / 2) + (virgin - early) * beyond

    loads = [load for load in LOADS if strain(load) < 0.7 * void_ratio / (1 + void_ratio)]
    points = [(load, strain(load)) for load in loads]
    points.append((loads[-1] / 4, points[-1][1] - swelling * math.log10(4)))
    rows: list[Row] = []
    for n, ((before, start), (load, end)) in enumerate(zip([(0.0, 0.0)] + points, points), 1):
        mv = (end - start) / (1 - start) / (load - before)
        cv = k * 10 ** ((strain(stress) - (start + end) / 2) / layer.k_slope) / mv / WATER * YEAR
        voids = [f"{void_ratio - (1 + void_ratio) * own:.3f}" for own in (start, end)]
        rows.append([n, voids[0], load, voids[1], f"{cv:.2g}", f"{creep * min(1, load / preconsolidation) ** 2:.2g}"])
    return rows


def group(name: str, headings: dict[str, str], rows: list[Row]) -> str:
    lines: list[Row] = [["GROUP", name], ["HEADING", *headings], ["UNIT", *headings.values()]]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines + [["DATA", *row] for row in rows])


def ags_text(site: Site, count: int, draw: random.Random) -> str:
    holes = ["BH1", "BH2", "BH3"]
    specimens: list[Row] = []
    steps: list[Row] = []
    for n in range(count):
        layer = site.layers[n % len(site.layers)]
        depth = round(draw.uniform(layer.top + 0.1, layer.base - 0.1), 2)
        void_ratio = layer.void_ratio * draw.lognormvariate(0, 0.08)
        key: Row = [draw.choice(holes), depth, n + 1, 1, depth]
        density = (layer.gravity + void_ratio) / (1 + void_ratio)
        specimens.append(key + [20, f"{100 * void_ratio / layer.gravity:.1f}", f"{density:.2f}", layer.gravity])
        steps += [key + row for row in increments(layer, site.stress(depth), void_ratio, draw)]
    log: list[Row] = [[0, site.sand, "Loose SAND"], *([one.top, one.base, one.description] for one in site.layers)]
    return "\n".join([
        group("PROJ", {"PROJ_NAME": ""}, [["Synthetic site"]]),
        group("LOCA", {"LOCA_ID": "", "LOCA_GL": "m"}, [[hole, 5] for hole in holes]),
        group("GEOL", {"LOCA_ID": "", "GEOL_TOP": "m", "GEOL_BASE": "m", "GEOL_DESC": ""},
              [[hole, *stratum] for hole in holes for stratum in log]),
        group("WSTG", {"LOCA_ID": "", "WSTG_DPTH": "m"}, [[hole, site.water] for hole in holes]),
        group("CONG", KEYS | {"CONG_HIGT": "mm", "CONG_MCI": "%", "CONG_BDEN": "Mg/m3", "CONG_PDEN": ""}, specimens),
        group("CONS", KEYS | {"CONS_INCN": "", "CONS_IVR": "", "CONS_INCF": "kPa", "CONS_INCE": "",
                              "CONS_CVRT": "m2/yr", "CONS_INSC": ""}, steps)])


def settlement(program: Path, site: Site) -> float:
    Path("true.toml").write_text(site.case())
    subprocess.run([program, "run", "true.toml"], check=True, capture_output=True)
    return float(json.loads(Path("true/summary.json").read_text())["settlement_m"])


def band(program: Path, *options: str) -> list[float]:
    words = ["forecast", "model/site.toml", "--hypothesis", "B", "-o", "band", *options]
    subprocess.run([program, *words], check=True, capture_output=True)
    with open("band/forecast.csv") as file:
        end = list(csv.DictReader(file))[-1]
    return [float(end[name]) for name in ("low_m", "settlement_m", "high_m")]


def trial(program: Path, seed: int) -> list[list[float]]:
    """For each of ROWS: the true settlement at 30 years, and the low end, the median and the high end of its band."""
    draw = random.Random(seed)
    site = make_site(draw)
    Path("site.ags").write_text(ags_text(site, len(site.layers) * draw.randint(2, 8), draw))
    subprocess.run([program, "profile", "site.ags", "-o", "model"], check=True, capture_output=True)
    ideal, default = settlement(program, site), band(program)
    return [[ideal, *default], [ideal, *band(program, "--spread", "model=0")],
            [settlement(program, site.differing(draw)), *default]]


def coverage(program: Path, seeds: range) -> None:
    print(f"{'':32}  Held  Below  Above   ln(forecast / truth): mean, deviation, and that of the median band")
    for name, trials in zip(ROWS, zip(*(trial(program, seed) for seed in seeds))):
        below, above = sum(true < low for true, low, _, _ in trials), sum(true > high for true, _, _, high in trials)
        errors = [math.log(middle / true) for true, _, middle, _ in trials]
        claimed = statistics.median(math.log(high / low) / 3.29 for _, low, _, high in trials)
        print(f"{name:32}{len(trials) - below - above:6}{below:7}{above:7}   "
              f"{statistics.mean(errors):.2f}  {statistics.stdev(errors):.2f}  {claimed:.2f}")


def written(seed: int, count: int) -> str:
    draw = random.Random(seed)
    return ags_text(make_site(draw), count, draw)


def main(words: list[str]) -> None:
    if len(words) == 3 and words[0] == "write":
        print(written(int(words[1]), int(words[2])), end="")
        return
    if (words[:1], len(words)) not in ((["coverage"], 4), (["cost"], 2)):
        sys.exit(__doc__)
    program = Path(words[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if words[0] == "coverage":
            coverage(program, range(int(words[2]), int(words[2]) + int(words[3])))
            return
        for count in (20, 200, 2000):
            Path("site.ags").write_text(written(1, count))
            cost = run_command(program, ["profile", "site.ags"])
            print(f"{count} specimens: {cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB")


if __name__ == "__main__":
    main(sys.argv[1:])
