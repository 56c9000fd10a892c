"""How long ordinary sites take with a constant cv, and what accuracy they reach. The sites are synthetic.

    benchmarks/constant_cv.py build/oedo [FIRST_SEED]
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from ordinary_sites import Table, as_toml, ordinary_site

SITES = 30


def with_constant_cv(seed: int) -> Table:
    """A third each under Hypothesis B, under A, and with no creep. Half have their own cv in recompression."""
    site, draw = ordinary_site(seed), random.Random(seed)
    for layer in site["layer"]:
        if layer["model"] != "isotache":
            continue
        cv = 10**draw.uniform(-0.4, 1.2)
        factors = {"cv": 1, "ch": 2} | ({"cv_recompression": 6, "ch_recompression": 12} if seed % 2 else {})
        layer["permeability"] = {"law": "constant-cv"} | {key: f"{n * cv:.3g} m2/yr" for key, n in factors.items()}
        if seed % 3 == 1:
            layer["hypothesis"] = "A"
        if seed % 3 == 2:
            layer["model"] = "log-linear"
            del layer["Calpha"]
    return site


def summary_of(program: str, site: Table) -> Table:
    """Of its centre line."""
    site.get("output", {}).pop("offsets", None)
    with tempfile.TemporaryDirectory() as folder:
        case, out = Path(folder) / "site.toml", Path(folder) / "out"
        case.write_text(as_toml(site))
        subprocess.run([program, "run", case, "-o", out], capture_output=True)
        summary: Table = json.loads((out / "summary.json").read_text())
    return summary


def main(program: str, first_seed: str = "1") -> None:
    seeds = range(int(first_seed), int(first_seed) + SITES)
    runs = [summary_of(program, with_constant_cv(seed)) for seed in seeds]
    usual = [summary_of(program, ordinary_site(seed)) for seed in seeds]
    print(f"{sum(run['failure'] is not None for run in runs)} of {SITES} did not finish.")
    ratios = [one["solver"]["solve_time_s"] / other["solver"]["solve_time_s"] for one, other in zip(runs, usual)]
    for name, values in (("Time, over that of the site as it was", ratios),
                         ("Estimated error of the settlement", [run["solver"]["settlement_error"] for run in runs]),
                         ("With the pore pressures", [run["solver"]["mesh_error"] for run in runs])):
        print(f"{name}: median {statistics.median(values):.2g}, greatest {max(values):.2g}")


if __name__ == "__main__":
    main(*sys.argv[1:])
