"""Small sites as text, and closed forms to judge them by. The soils are assumed."""

import csv
import math
from pathlib import Path

import numpy as np

GROUND = Path(__file__).parent / "ground"
DAY = 86400
YEAR = 365.25 * DAY
WATER = 9.81
SMALL = '[solver]\nkinematics = "small"\n'
DRAINS = '[drain]\ndiameter = "50 mm"\nspacing = "1.3293404 m"\npattern = "square"\n'  # Each serves 1.5 m.
CONSTANT_CV = 'permeability = { law = "constant-cv", cv = "1 m2/yr", ch = "2 m2/yr" }'
CLAY = 'model = "log-linear"\nCR = 0.25\nRR = 0.025\n'
LINEAR = 'model = "linear"\nmv = "1 1/MPa"'
CREEP = 'model = "isotache"\nCR = 0.25\nRR = 0.025\nCalpha_strain = 0.01\n'
WIDE = 'size = ["1e5 m", "1e5 m"]'
HOLD = 'stress = "hold"'


def ground(more="", drainage="top"):
    return f'[ground]\ndrainage = "{drainage}"\n{more}\n'


def layer(soil, thickness=4, flow=CONSTANT_CV, weight=f'"{WATER + 6} kN/m3"'):
    return f'[[layer]]\nthickness = "{thickness} m"\nunit_weight = {weight}\n{soil}\n{flow}\n'


def stage(loading, years=1000):
    return f'[[stage]]\n{loading}\nduration = "{years} yr"\n'


def at_years(*years):
    return "[output]\ntimes = [" + ", ".join(f'"{one} yr"' for one in years) + "]\n"


def terzaghi(factor):
    return 1 - sum(2 / m**2 * math.exp(-m * m * factor) for m in (math.pi * (k + 0.5) for k in range(2000)))


def barron(factor, n=30):
    return 1 - math.exp(-8 * factor / (n * n / (n * n - 1) * math.log(n) - (3 * n * n - 1) / (4 * n * n)))


def over_depth(function, height, count=100_000):
    return height * float(np.mean(function((np.arange(count) + 0.5) * height / count)))


def column(name, file="site/history.csv"):
    return [float(row[name] or "nan") for row in csv.DictReader(Path(file).open())]


def codes(summary, severity="warning"):
    return [note["code"] for note in summary["notes"] if note["severity"] == severity]


def load(name, *keys):
    return "\n".join([f'[[load]]\nname = "{name}"', *keys, ""])


def points(*places):
    return f"[output]\npoints = {[[f'{x} m', f'{y} m'] for x, y in places]}\n"


def at_points(summary):
    return [point["settlement_m"] for point in summary["points"]]


def corner(a, b, z):
    """Newmark's share under the corner of a rectangle."""
    r = np.sqrt(a * a + b * b + z * z)
    return (np.arctan(a * b / (z * r)) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))) / (2 * math.pi)
