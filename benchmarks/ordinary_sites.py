"""Synthetic sites of the kind that consultants meet, the same for a seed on every machine.

Each has 2 to 8 layers of peat, clay and sand, a bare surface, and water at 0 to 2 m. It takes 1.5 to 6 m of fill in 1
to 4 lifts, and is held for 30 years. Two in three have drains, half have a finite width, and some have offsets, a
vacuum, topping up or a surcharge that comes off. A site is a dictionary with the keys of a case file.
"""

import json
import math
import random
from typing import Any

Table = dict[str, Any]

LIFE_IN_DAYS = 10950


def log_uniform(draw: random.Random, low: float, high: float) -> float:
    return math.exp(draw.uniform(math.log(low), math.log(high)))


def sand(draw: random.Random) -> Table:
    layer: Table = {"thickness": f"{draw.uniform(0.5, 3):.1f} m", "unit_weight": f"{draw.uniform(18, 20):.1f} kN/m3",
                    "model": "linear", "mv": f"{log_uniform(draw, 0.02, 0.1):.3g} 1/MPa"}
    if draw.random() < 0.7:
        return layer | {"drained": True}
    return layer | {"permeability": {"law": "constant", "kv": f"{log_uniform(draw, 1e-6, 1e-4):.3g} m/s"}}


def soft_soil(draw: random.Random, is_peat: bool) -> Table:
    void_ratio = draw.uniform(5, 12) if is_peat else draw.uniform(1.2, 3)
    cc = (1 + void_ratio) * (draw.uniform(0.36, 0.46) if is_peat else draw.uniform(0.12, 0.32))
    weight = draw.uniform(10.3, 11.5) if is_peat else 9.81 * (2.65 + void_ratio) / (1 + void_ratio)
    layer: Table = {
        "thickness": f"{draw.uniform(0.6, 3 if is_peat else 5):.1f} m", "unit_weight": f"{weight:.1f} kN/m3",
        "model": "isotache", "void_ratio": round(void_ratio, 2), "Cc": round(cc, 3),
        "Cr": round(cc * draw.uniform(0.08, 0.17), 4),
        "Calpha": round(cc * (draw.uniform(0.05, 0.065) if is_peat else draw.uniform(0.03, 0.05)), 4)}
    if draw.random() < 0.5:
        layer["OCR"] = round(draw.uniform(1.2, 2.2), 2)
    else:
        layer["POP"] = f"{draw.randint(5, 30)} kPa"
    anisotropy = draw.uniform(1, 3)
    if draw.random() < 0.4:
        cv = log_uniform(draw, 3, 30) if is_peat else log_uniform(draw, 0.4, 5)
        flow: Table = {"law": "constant", "cv": f"{cv:.3g} m2/yr", "ch": f"{anisotropy * cv:.3g} m2/yr"}
    else:
        kv = log_uniform(draw, 1e-8, 2e-7) if is_peat else log_uniform(draw, 3e-10, 4e-9)
        flow = {"law": "log", "kv": f"{kv:.3g} m/s", "kh": f"{anisotropy * kv:.3g} m/s",
                "Ck_strain": round(draw.uniform(0.2, 0.35), 3)}
    return layer | {"permeability": flow}


def layers(draw: random.Random) -> list[Table]:
    found: list[Table] = []
    for number in range(1, draw.randint(2, 8) + 1):
        follows_soft_soil = bool(found) and found[-1]["model"] != "linear"
        kind = draw.choice(["peat", "clay", "clay", "sand"] if follows_soft_soil else ["peat", "clay", "clay"])
        found.append({"name": f"{kind}{number}"} | (sand(draw) if kind == "sand" else soft_soil(draw, kind == "peat")))
    return found


def stages(draw: random.Random, has_drains: bool, may_top_up: bool) -> list[Table]:
    height, lifts = draw.uniform(1.5, 6), draw.randint(1, 4)
    found: list[Table] = [{"fill": f"{height * (lift + 1) / lifts:.2f} m", "ramp": f"{draw.randint(2, 14)} d",
                           "duration": f"{draw.randint(20, 120)} d"} for lift in range(lifts)]
    if draw.random() < 0.15 and has_drains:
        found[-1]["vacuum"] = f"{draw.randint(40, 80)} kPa"
    ending = draw.random()
    if ending < 0.25:
        found.append({"fill": f"{height * draw.uniform(0.6, 0.9):.2f} m", "ramp": "5 d", "duration": "30 d"})
    elif ending < 0.4 and may_top_up:
        found.append({"level": f"{0.6 * height:.2f} m", "ramp": "5 d", "duration": "30 d"})
    return [*found, {"stress": "hold", "duration": f"{LIFE_IN_DAYS} d"}]


def ordinary_site(seed: int, follows_settlement: bool = True) -> Table:
    """Unless the load `follows_settlement`, nothing is submerged and nothing is topped up."""
    draw = random.Random(seed)
    site: Table = {
        "title": f"Synthetic site {seed}",
        "ground": {"drainage": draw.choice(["top", "both"]), "water_table": f"{draw.uniform(0, 2):.1f} m"},
        "layer": layers(draw),
        "fill": {"unit_weight": "18 kN/m3", "saturated_unit_weight": "20 kN/m3", "submerging": follows_settlement}}
    if draw.random() < 2 / 3:
        site["drain"] = {"diameter": "66 mm", "spacing": f"{draw.uniform(1, 2.5):.1f} m", "pattern": "triangular"}
    if draw.random() < 0.5:
        width = draw.randint(40, 70)
        site["fill"] |= {"base_width": f"{width} m", "side_slope": 3}
        if draw.random() < 0.4:
            site["output"] = {"offsets": [f"{share * width:.1f} m" for share in (0.25, 0.5, 0.65)]}
    site["stage"] = stages(draw, "drain" in site, follows_settlement)
    return site


def under(hypothesis: str, site: Table, **keys: str) -> Table:
    """The site with every soil that creeps under this hypothesis, and with these further keys."""
    return site | {"layer": [layer | {"hypothesis": hypothesis} | keys if "Calpha" in layer else layer
                             for layer in site["layer"]]}


def as_toml(site: Table) -> str:
    def value(item: object) -> str:
        if isinstance(item, dict):
            return "{ " + ", ".join(f"{key} = {value(part)}" for key, part in item.items()) + " }"
        return "[" + ", ".join(map(value, item)) + "]" if isinstance(item, list) else json.dumps(item)

    return "".join(f"{key} = {value(item)}\n" for key, item in site.items())
