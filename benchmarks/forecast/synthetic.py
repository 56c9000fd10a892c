"""Makes a synthetic site: an engineer's case, the true ground about it, and a plate's readings."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
END = 30 * 365.25  # All times are in days.
OTHER_LAWS = ("gradual", "structured", "abc", "lower-limit", "end-of-primary")


@dataclass(frozen=True)
class Layer:
    thickness: float
    unit_weight: float
    compression: float
    swelling: float
    creep: float
    pop: float
    kv: float


@dataclass(frozen=True)
class Lift:
    start: int
    ramp: int
    fill: float


@dataclass(frozen=True)
class Site:
    layers: list[Layer]
    true_layers: list[Layer]
    true_law: str
    drainage: str
    drain_spacing: float | None
    lifts: list[Lift]
    has_case: bool
    days: Array  # Of the plate's readings.
    errors: Array
    cut: float

    @property
    def has_surcharge(self) -> bool:
        return self.lifts[-1].fill < max(lift.fill for lift in self.lifts)


def log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return math.exp(random.uniform(math.log(low), math.log(high)))


def draw_layer(random: np.random.Generator) -> Layer:
    softness = random.uniform()
    compression = 0.12 + 0.26 * softness
    return Layer(random.uniform(1.5, 5), 17 - 5 * softness, compression, compression * random.uniform(0.08, 0.18),
                 compression * random.uniform(0.025, 0.055), random.uniform(8, 30), log_uniform(random, 5e-10, 8e-9))


def draw_truth(random: np.random.Generator, layer: Layer) -> Layer:
    """Drawn again if it is no soil: one that swells half as much as it compresses, or creeps an eighth as much."""
    while True:
        factor = np.exp(random.normal(0, [0.25, 0.4, 0.4, 0.4, 0.8]))
        true = replace(layer, compression=layer.compression * factor[0], swelling=layer.swelling * factor[1],
                       creep=layer.creep * factor[2], pop=layer.pop * factor[3], kv=layer.kv * factor[4])
        if true.swelling < true.compression / 2 and true.creep < true.compression / 8:
            return true


def draw_lifts(random: np.random.Generator) -> list[Lift]:
    shares = random.uniform(0.5, 1.5, random.integers(1, 5))
    lifts: list[Lift] = []
    start = 0
    for fill in np.cumsum(shares) / shares.sum() * random.uniform(2, 6):
        lifts.append(Lift(start, int(random.integers(3, 25)), round(float(fill), 2)))
        start += lifts[-1].ramp + int(random.integers(25, 100))
    if random.uniform() < 0.3:
        lifts.append(Lift(start + int(random.integers(120, 360)), 5,
                          round(lifts[-1].fill * random.uniform(0.65, 0.85), 2)))
    return lifts


def draw_errors(random: np.random.Generator, days: Array) -> Array:
    """Part is white, and part wanders with a memory of weeks. The first reading is the plate's zero."""
    size, share, memory = random.uniform(0.003, 0.015), random.uniform(0.2, 0.7), random.uniform(15, 90)
    wander = [random.normal()]
    for kept in np.exp(-np.diff(days) / memory):
        wander.append(kept * wander[-1] + math.sqrt(1 - kept**2) * random.normal())
    errors: Array = size * (math.sqrt(share) * np.array(wander) + math.sqrt(1 - share) * random.normal(size=len(days)))
    errors -= errors[0]
    return errors


def draw_site(seed: int) -> Site:
    random = np.random.default_rng(seed)
    layers = [draw_layer(random) for _ in range(random.integers(1, 4))]
    lifts = draw_lifts(random)
    first = float(random.integers(10, 60)) if random.uniform() < 0.25 else 0.0
    last = lifts[-1].start + lifts[-1].ramp + float(random.integers(240, 720))
    days = np.arange(first, last, float(random.choice([7, 14, 21, 30])), dtype=np.float64)
    return Site(layers=layers, true_layers=[draw_truth(random, layer) for layer in layers],
                true_law=str(random.choice(OTHER_LAWS)) if random.uniform() < 0.5 else "isotache",
                drainage=str(random.choice(["top", "both"])),
                drain_spacing=round(random.uniform(1, 2.5), 1) if random.uniform() < 0.6 else None,
                lifts=lifts, has_case=seed % 3 != 0, days=days, errors=draw_errors(random, days),
                cut=float(days[max(5, int(len(days) * random.uniform(0.2, 0.8)))]))


def law_keys(layer: Layer, law: str) -> dict[str, float]:
    if law == "lower-limit":
        return {"CR": layer.compression, "RR": layer.swelling}
    if law in ("isotache", "end-of-primary"):
        return {"CR": layer.compression, "RR": layer.swelling, "Calpha_strain": layer.creep}
    # The natural strain that matches over a fourfold stress.
    natural = -math.log(1 - layer.compression * math.log10(4)) / math.log(4) / layer.compression
    keys = {"a": layer.swelling / math.log(10), "b": layer.compression * natural, "c": layer.creep * natural}
    if law == "structured":
        keys |= {"b": 0.8 * keys["b"], "c": 0.8 * keys["c"], "structure": 0.4 * keys["b"]}
    return keys


def case_text(site: Site, layers: list[Layer], law: str) -> str:
    lines = ['title = "Synthetic site"', "[ground]", f'drainage = "{site.drainage}"', 'water_table = "0.5 m"',
             'initial_stress = "5 kPa"', "[fill]", 'unit_weight = "18 kN/m3"', 'saturated_unit_weight = "20 kN/m3"']
    for layer in layers:
        lines += ["[[layer]]", f'thickness = "{layer.thickness:.2f} m"', f'model = "{law}"',
                  f'unit_weight = "{layer.unit_weight:.1f} kN/m3"', f'POP = "{layer.pop:.3g} kPa"',
                  *(f"{key} = {value:.4g}" for key, value in law_keys(layer, law).items()),
                  f'permeability = {{ law = "log", kv = "{layer.kv:.3g} m/s", kh = "{1.5 * layer.kv:.3g} m/s", '
                  "Ck_strain = 0.33 }"]
    if site.drain_spacing:
        lines += ["[drain]", 'diameter = "60 mm"', f'spacing = "{site.drain_spacing} m"', 'pattern = "triangular"']
    for lift, end in zip(site.lifts, [*(lift.start for lift in site.lifts[1:]), END], strict=True):
        lines += ["[[stage]]", f'fill = "{lift.fill} m"', f'ramp = "{lift.ramp} d"',
                  f'duration = "{end - lift.start} d"']
    return "\n".join(lines) + "\n"


def readings_text(site: Site, settlements: Array) -> str:
    """The fill is also noted where a lift begins and ends, with no settlement."""
    corners = [day for lift in site.lifts for day in (lift.start, lift.start + lift.ramp)]
    fills = [0, *(lift.fill for lift in site.lifts for _ in range(2))][:-1]
    read = dict(zip(site.days, (f"{value:.3f}" for value in settlements + site.errors), strict=True))
    return "Time (d),Settlement (m),Fill (m)\n" + "".join(
        f"{day:g},{read.get(day, '')},{np.interp(day, corners, fills):.3f}\n" for day in sorted({*read, *corners}))
