"""How often the 90 % band of oedo forecast holds the later truth, on seeded synthetic sites."""

import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import program
from program import Score
from synthetic import END, OTHER_LAWS, Array, Site, case_text, draw_site, readings_text

KINDS: dict[str, Callable[[Site], bool]] = {
    "all": lambda site: True,
    "with a case": lambda site: site.has_case,
    "with no case": lambda site: not site.has_case,
    "the same law": lambda site: site.true_law == "isotache",
    "another law": lambda site: site.true_law != "isotache",
    "drains": lambda site: site.drain_spacing is not None,
    "no drains": lambda site: site.drain_spacing is None,
    "surcharge": lambda site: site.has_surcharge,
    "late plate": lambda site: bool(site.days[0] > 0),
    "load to change": lambda site: site.cut < site.lifts[-1].start,
}


def true_settlements(oedo: Path, site: Site, folder: Path) -> Array:
    """At each reading and then at 30 years, from the plate's zero."""
    days = [*site.days, END]
    times = ", ".join(f'"{day} d"' for day in days if day > 0)
    case = folder / "truth.toml"
    case.write_text(case_text(site, site.true_layers, site.true_law) + f"[output]\ntimes = [{times}]\n")
    rows = program.call(oedo, ["run", case], folder / "truth" / "history.csv")
    settlements: Array = np.interp(days, [0, *(row["time_s"] / program.DAY for row in rows)],
                                   [0, *(row["settlement_m"] for row in rows)])
    settlements -= settlements[0]
    return settlements


def try_site(oedo: Path, site: Site, folder: Path, options: list[str]) -> tuple[list[Score], program.Forecast]:
    folder.mkdir(parents=True, exist_ok=True)
    truth = true_settlements(oedo, site, folder)
    case, readings = folder / "case.toml", folder / "readings.csv"
    case.write_text(case_text(site, site.layers, "isotache"))
    readings.write_text(readings_text(site, truth[:-1]))
    files = [case, readings] if site.has_case else [readings]
    found = program.forecast(oedo, [*files, "--until", f"{site.cut:g} d", "--at", "30 yr", "--hypothesis", "B",
                                    *options], folder / "forecast")
    return [Score.of(found.at(site.days[-1]), truth[-2]), Score.of(found.at(END), truth[-1])], found


def print_totals(results: list[tuple[Site, list[Score]]]) -> None:
    groups = {name: [scores for site, scores in results if holds(site)] for name, holds in KINDS.items()}
    groups |= {law: [scores for site, scores in results if site.true_law == law] for law in OTHER_LAWS}
    print(f"\n{'':22}{'End of the readings':>29}{'30 years':>29}")
    print(f"{'Kind':16} Sites" + " Inside  Width    Miss  Score" * 2)
    for name, group in groups.items():
        if group:
            print(f"{name:16} {len(group):5}", *(Score.summary(scores) for scores in zip(*group)))
    print("Width and miss are medians, and the interval score is a mean. All are shares of the true settlement.")


def main() -> int:
    parser = program.parser(__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="how many sites")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep each site's files here")
    arguments, options = parser.parse_known_args()
    results = []
    unconverged = 0
    print(f"Seed {'True law':14} Case   Cut   End" + " Inside  Width    Miss" * 2 + "  Seconds")
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        sites = {seed: draw_site(seed) for seed in range(arguments.first, arguments.first + arguments.count)}
        trials = {seed: pool.submit(try_site, arguments.oedo, site, Path(arguments.keep or scratch) / str(seed),
                                    ["--jobs", "1", *options]) for seed, site in sites.items()}
        for seed, site in sites.items():
            print(f"{seed:4} {site.true_law:14} {'yes' if site.has_case else 'no':4} {site.cut:5.0f} "
                  f"{site.days[-1]:5.0f}", end=" ")
            try:
                scores, found = trials[seed].result()
            except program.ProgramError as error:
                print("FAILED:", error, flush=True)
                continue
            results.append((site, scores))
            unconverged += not found.converged
            print(*scores, f"{found.seconds:8.1f}{'' if found.converged else ' not converged'}", flush=True)
    print_totals(results)
    print(f"{arguments.count - len(results)} failed and are not scored; {unconverged} did not converge and are.")
    return 0 if len(results) == arguments.count else 1


if __name__ == "__main__":
    sys.exit(main())
