"""Tries Hypothesis A on ordinary synthetic sites.

Usage: hypothesis_a.py PROGRAM properties|cost FIRST_SEED COUNT

`properties` prints how far each rule that must always hold is broken, in tolerances. `cost` prints the time of the
solve under A over that under B.
"""

import copy
import csv
import json
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from ordinary_sites import Table, as_toml, ordinary_site, under

TOLERANCE = 1e-4
DAYS = (30, 300, 3000, 10950)

Settlements = list[list[float]]


def number(text: str) -> float:
    return float(text.split()[0])


def run(program: str, site: Table) -> tuple[Table, Settlements]:
    """The summary, and the compression of each layer at each output time."""
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder, "site.toml")
        case.write_text(as_toml(site))
        subprocess.run([program, "run", case, "-o", folder], check=True, capture_output=True)
        with open(Path(folder, "history.csv"), newline="") as file:
            layers = [[float(row[f"layer{i + 1}_settlement_m"]) for i in range(len(site["layer"]))]
                      for row in csv.DictReader(file)]
        return json.loads(Path(folder, "summary.json").read_text()), layers


def last_lift(site: Table) -> Table:
    return [stage for stage in site["stage"] if "fill" in stage][-1]  # type: ignore[no-any-return]


def raise_last_load(site: Table, draw: random.Random) -> None:
    stage = last_lift(site)
    stage["fill"] = f"{number(stage['fill']) + draw.choice([0.002, 0.02, 0.2]):.3f} m"


def split_stage(site: Table, draw: random.Random) -> None:
    """A stage is cut after its ramp, or the first one within its ramp."""
    place = draw.randrange(len(site["stage"]))
    first = site["stage"][place]
    ramp, duration = number(first.get("ramp", "0 d")), number(first["duration"])
    if place == 0 and "vacuum" not in first:
        half = {"fill": f"{number(first['fill']) / 2} m", "ramp": f"{ramp / 2} d", "duration": f"{ramp / 2} d"}
        site["stage"][:1] = [half, first | {"ramp": f"{ramp / 2} d", "duration": f"{duration - ramp / 2} d"}]
        return
    cut = ramp + round(draw.random() ** 3 * (duration - ramp - 2)) + 1
    rest = {"stress": "hold", "duration": f"{duration - cut} d"}
    if "vacuum" in first:
        rest["vacuum"] = first["vacuum"]
    site["stage"][place:place + 1] = [first | {"duration": f"{cut} d"}, rest]


def split_layer(site: Table, draw: random.Random) -> None:
    """A permeability that is given by c_v belongs to the middle of its layer, so such a layer is not split."""
    places = [i for i, layer in enumerate(site["layer"]) if "cv" not in layer.get("permeability", {})]
    if not places:
        return
    place = draw.choice(places)
    layer = site["layer"][place]
    thickness, share = number(layer["thickness"]), draw.uniform(0.2, 0.8)
    site["layer"][place:place + 1] = [layer | {"thickness": f"{share * thickness} m"},
                                      layer | {"thickness": f"{(1 - share) * thickness} m", "name": "lower part"}]


def add_vanishing_load(site: Table, draw: random.Random) -> None:
    """A micrometre of fill, which comes off again in half the sites."""
    fill = number(last_lift(site)["fill"])
    hold = site["stage"].pop()
    site["stage"] += [hold | {"duration": "200 d"}, {"fill": f"{fill + 1e-6} m", "duration": "100 d"},
                      {"fill": f"{fill + draw.choice([0, 1e-6])} m", "duration": f"{number(hold['duration']) - 300} d"}]


def first_drained(site: Table) -> int | None:
    return next((i for i, layer in enumerate(site["layer"][:-1]) if layer.get("drained")), None)


def change_soil_beyond_a_drained_layer(site: Table, draw: random.Random) -> None:
    for layer in site["layer"][(first_drained(site) or 0) + 1:]:
        stiffer, slower = draw.uniform(0.3, 1), draw.choice([0.01, 0.1, 10])
        for key in layer.keys() & {"Cc", "Cr", "Calpha"}:
            layer[key] *= stiffer
        flow = layer.get("permeability", {})
        for key in flow.keys() & {"kv", "kh", "cv", "ch"}:
            flow[key] = f"{number(flow[key]) * slower} {flow[key].split()[1]}"


def broken_by(program: str, seed: int) -> dict[str, float]:
    """How far each rule is broken at this site, in tolerances of its greatest settlement."""
    site = under("A", ordinary_site(seed, follows_settlement=False))
    site["output"] = {"times": [f"{days} d" for days in DAYS]}
    draw = random.Random(seed)
    _, given = run(program, site)
    allowed = TOLERANCE * max(sum(layers) for layers in given)

    def changed(change: Callable[[Table, random.Random], None]) -> Settlements:
        other = copy.deepcopy(site)
        change(other, draw)
        return run(program, other)[1]

    def moved(change: Callable[[Table, random.Random], None], layers: int | None = None) -> float:
        return max(abs(sum(new[:layers]) - sum(old[:layers])) for new, old in zip(changed(change), given)) / allowed

    found = {"raising the last load": max(sum(given[-1]) - sum(changed(raise_last_load)[-1]), 0) / allowed,
             "splitting a stage": moved(split_stage),
             "splitting a layer": moved(split_layer),
             "a vanishing load": moved(add_vanishing_load)}
    if first_drained(site) is not None:
        found["soil beyond a drained layer"] = moved(change_soil_beyond_a_drained_layer, first_drained(site))
    return found


def cost_ratio(program: str, seed: int) -> float:
    """The best of two runs of each."""
    site = ordinary_site(seed)
    under_a, under_b = (min(run(program, under(letter, site))[0]["solver"]["solve_time_s"] for _ in range(2))
                        for letter in "AB")
    return float(under_a / under_b)


def main(program: str, mode: str, first: str, count: str) -> None:
    seeds = range(int(first), int(first) + int(count))
    found: dict[str, list[tuple[float, int]]] = {}
    for seed in seeds:
        measures = broken_by(program, seed) if mode == "properties" else {"A over B": cost_ratio(program, seed)}
        for name, value in measures.items():
            found.setdefault(name, []).append((value, seed))
    for name, values in found.items():
        worst = ", ".join(f"{value:.2f} (seed {seed})" for value, seed in sorted(values, reverse=True)[:3])
        median = statistics.median(value for value, _ in values)
        print(f"{name}: {len(values)} sites, median {median:.2f}, worst {worst}")


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[2] not in ("properties", "cost"):
        sys.exit(__doc__)
    main(*sys.argv[1:])
