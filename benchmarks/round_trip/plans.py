"""Random soils, and the tests that a laboratory might run on them. Every value is assumed."""

import math
import random
from dataclasses import dataclass, field

YEAR = 365.25 * 86400
WATER = 9.81  # kN/m3
HEIGHT = 0.02  # m
DIAMETER = 0.0635  # m
DRAIN = 0.01  # m
LAWS = ("isotache", "gradual", "structured")

# The ranges of e0, Cc / e0, the preconsolidation pressure in kPa, Calpha / Cc, Ck / e0, and cv at yield in m2/yr.
SOILS = {
    "stiff clay": ((0.5, 0.95), (0.2, 0.35), (150, 700), (0.02, 0.04), (0.3, 0.55), (0.5, 8)),
    "soft clay": ((1.5, 3.2), (0.35, 0.5), (30, 120), (0.03, 0.05), (0.4, 0.6), (0.2, 3)),
    "peat": ((6, 11), (0.45, 0.6), (10, 35), (0.05, 0.07), (0.2, 0.3), (1, 20)),
    "fast silt": ((0.65, 0.9), (0.12, 0.24), (40, 200), (0.015, 0.03), (0.35, 0.55), (60, 1000)),
    "slow clay": ((1.3, 2.2), (0.3, 0.5), (30, 120), (0.03, 0.05), (0.4, 0.6), (0.012, 0.06)),
}
STEPPED = ("steps", "loop", "small increments", "no yield", "end of primary", "normally consolidated")
DRIVEN = ("CRS", "CRS with a hold", "CRS with rate steps", "CRS with relaxation", "CRS too fast", "CRS with a drain")


@dataclass
class Plan:
    soil: str
    test: str
    void_ratio: float
    cc: float
    cr: float
    calpha: float
    preconsolidation: float
    permeability: float
    ck: float
    initial_stress: float
    compliance: float  # mm/kN
    loads: list[float] = field(default_factory=list)
    rate: float = 0  # Of the first loading of a CRS test, in 1/s.
    stages: list[str] = field(default_factory=list)
    law: str = "isotache"
    gradual: dict[str, float] = field(default_factory=dict)  # The keys of that law or of `structured`.

    @property
    def has_drain(self) -> bool:
        return self.test == "CRS with a drain"

    def k(self, strain: float) -> float:
        return float(self.permeability * 10 ** (-(1 + self.void_ratio) * strain / self.ck))

    def strain(self, stress: float) -> float:
        """On the 24-hour curve of the isotache soil, by which the tests of either law are planned."""
        plastic = (self.cc - self.cr) * max(math.log10(stress / self.preconsolidation), 0)
        return (self.cr * math.log10(stress / self.initial_stress) + plastic) / (1 + self.void_ratio)

    def yield_stress(self) -> float:
        """On the 24-hour curve; or for a CRS test, where recompression meets the isotache of its first rate."""
        if not self.rate:
            return self.preconsolidation
        creep = self.rate * (1 + self.void_ratio) * (1 - self.cr / self.cc)
        reference = self.calpha / (math.log(10) * 86400)
        return float(self.preconsolidation * (creep / reference) ** (self.calpha / (self.cc - self.cr)))

    def law_keys(self) -> str:
        if self.gradual:
            return "\n".join(["age = '1 d'", *(f"{key} = {value}" for key, value in self.gradual.items())])
        return f"Cc = {self.cc}\nCr = {self.cr}\nCalpha = {self.calpha}"

    def case(self) -> str:
        drainage = "none" if self.has_drain else "top" if self.rate else "both"
        lines = [
            f"specimen = {{ height = '{HEIGHT} m', diameter = '{DIAMETER} m', drainage = '{drainage}', "
            f"initial_stress = '{self.initial_stress} kPa' }}",
            f"apparatus.compliance = '{self.compliance} mm/kN'",
            f"drain.diameter = '{DRAIN} m'" if self.has_drain else "",
            "stage = [" + ", ".join(f"{{ {stage} }}" for stage in self.stages) + "]",
            f"[soil]\nmodel = '{self.law}'\nvoid_ratio = {self.void_ratio}\n{self.law_keys()}",
            f"preconsolidation = '{self.preconsolidation} kPa'",
            f"permeability = {{ law = 'log', kv = '{self.permeability} m/s', Ck = {self.ck} }}\n",
        ]
        return "\n".join(lines)


def log_uniform(chance: random.Random, low: float, high: float) -> float:
    return math.exp(chance.uniform(math.log(low), math.log(high)))


def gradual_keys(plan: Plan, chance: random.Random) -> dict[str, float]:
    """The slopes are those of the isotache soil at its initial height. What fit does not free keeps its default."""
    scale = math.log(10) * (1 + plan.void_ratio)
    slopes = {"a": plan.cr / scale, "b": plan.cc / scale, "c": plan.calpha / scale}
    keys = {**slopes, "bend": log_uniform(chance, 0.1, 0.6), "delayed_share": chance.uniform(0.4, 0.85)}
    if plan.law == "structured":  # No law that reduce replays can follow this soil.
        keys |= {"structure": slopes["b"] * chance.uniform(0.1, 0.5), "delay_spread": log_uniform(chance, 0.03, 0.2)}
    return keys


def plan_steps(plan: Plan, greatest: float, chance: random.Random) -> None:
    ratio = chance.uniform(1.2, 1.4) if plan.test == "small increments" else 2
    loads = plan.loads
    stress = plan.initial_stress
    while len(loads) < 3 or (stress * ratio <= greatest and len(loads) < 16):
        stress *= ratio
        loads.append(round(stress, 1))
    if plan.test == "loop":
        turn = chance.randrange(max(len(loads) - 3, 2), len(loads))
        loads[turn + 1:turn + 1] = [loads[turn - 1], loads[turn - 2], loads[turn - 1], loads[turn]]
    if plan.test == "loop" or (plan.test != "end of primary" and chance.random() < 0.4):
        loads += [load for load in (loads[-1] / 4, loads[-1] / 16) if load >= plan.initial_stress]
    ramp = f"ramp = '{chance.uniform(0.5, 3):.2f} s', " if chance.random() < 0.6 else ""
    end = "until.consolidation = '99 %'" if plan.test == "end of primary" else "duration = '24 h'"
    plan.stages = [f"stress = '{load} kPa', {ramp}{end}" for load in loads]


def plan_crs(plan: Plan, greatest: float, chance: random.Random) -> None:
    ratio = chance.uniform(0.5, 1.2) if plan.test == "CRS too fast" else chance.uniform(0.04, 0.14)
    path2 = 0.6 * (DIAMETER / 2) ** 2 if plan.has_drain else HEIGHT**2 / 2
    plan.rate = min(ratio * greatest * plan.k(plan.strain(greatest)) / (WATER * path2), 1e-4)

    def drive(factor: float, share: float = 1) -> str:
        """To this share of the way from yield to the end, in log stress."""
        stress = plan.yield_stress() * (greatest / plan.yield_stress()) ** share
        return f"strain_rate = '{factor * plan.rate} 1/s', until.stress = '{stress} kPa'"

    unloading = f"strain_rate = '{-plan.rate / 4} 1/s', until.stress = '{greatest / 4} kPa'"
    plan.stages = {
        "CRS with a hold": [drive(1), f"stress = 'hold', duration = '{chance.choice((2, 4, 24))} h'", unloading],
        "CRS with rate steps": [drive(1, 0.3), drive(0.1, 0.5), drive(1, 0.75), drive(chance.choice((0.2, 3)))],
        "CRS with relaxation": [drive(1, 0.6), "strain_rate = '0 1/s', duration = '24 h'", drive(1)],
    }.get(plan.test, [drive(1)])


def make_plan(seed: int, chance: random.Random, law: str) -> Plan:
    """The seeds go through every pair of a soil and a test."""
    soil = list(SOILS)[seed % len(SOILS)]
    test = (STEPPED + DRIVEN)[seed % len(STEPPED + DRIVEN)]
    e0, cc, pressure, creep, ck, cv = (log_uniform(chance, *span) for span in SOILS[soil])
    cc *= e0
    ocr = {"no yield": chance.uniform(12, 40), "normally consolidated": 1}.get(test, chance.uniform(2.5, 8))
    initial = float(max(round(pressure / ocr), 2))
    plan = Plan(
        soil=soil,
        test=test,
        void_ratio=round(e0, 4),
        cc=cc,
        cr=cc * chance.uniform(0.06, 0.18),
        calpha=cc * creep,
        preconsolidation=initial * ocr,
        permeability=cv / YEAR * WATER * cc / (math.log(10) * initial * ocr * (1 + e0)),
        ck=ck * e0,
        initial_stress=initial,
        compliance=chance.choice((0, round(chance.uniform(0.01, 0.04), 3))),
        law=law,
    )
    greatest = plan.preconsolidation * (0.7 if test == "no yield" else log_uniform(chance, 4, 24))
    while plan.strain(greatest) > 0.6 * e0 / (1 + e0):
        greatest /= 1.1
    (plan_steps if test in STEPPED else plan_crs)(plan, greatest, chance)
    if law != "isotache":
        plan.gradual = gradual_keys(plan, chance)
    return plan
