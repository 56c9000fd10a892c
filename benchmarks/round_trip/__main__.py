"""Simulates seeded tests of known soils, saves each as a laboratory would, and scores reduce and fit on them.

Exits with 1 if 2 % of the values with no doubt are wrong, if under 90 % of the determined intervals hold the truth, or
if under 90 % of the values that an earlier program had right are still right and free of doubt.
"""

import argparse
import os
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from laboratory import make_test
from plans import LAWS
from scores import FACTORS, Value, score_fit, score_reduction


@dataclass
class Trial:
    name: str
    soil: str
    test: str
    values: list[Value]
    before: list[Value]


def run_trial(options: argparse.Namespace, seed: int) -> Trial:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(options.keep or scratch) / (str(seed) if options.law == "isotache" else f"{options.law}-{seed}")
        truth = make_test(options.program, seed, folder, options.law)
        program = options.program
        values = score_fit(program, folder, truth) if options.fit else score_reduction(program, folder, truth)
        before = score_reduction(options.before, folder, truth, "before") if options.before else []
    return Trial(f"{seed}, {truth['soil']}, {truth['test']}", truth["soil"], truth["test"], values, before)


def share(part: int, whole: int) -> float:
    return 100 * part / whole if whole else float("nan")


def kept_of(trial: Trial) -> list[tuple[Value, Value | None]]:
    """Each value that was right before, with what has become of it."""
    now = {(value.quantity, value.detail): value for value in trial.values}
    return [(old, now.get((old.quantity, old.detail))) for old in trial.before if old.is_right]


def is_kept(value: Value | None) -> bool:
    return value is not None and value.is_right and not value.doubt


def tell(trials: list[Trial], options: argparse.Namespace) -> bool:
    counts: dict[str, dict[str, int]] = {name: defaultdict(int) for name in FACTORS}

    def count(trial: Trial, quantity: str, **more: bool) -> None:
        for name in (quantity, "All", *([trial.soil, trial.test] if options.verbose else [])):
            for what, counted in more.items():
                counts.setdefault(name, defaultdict(int))[what] += counted

    for trial in trials:
        for value in trial.values:
            sure = not value.doubt
            count(trial, value.quantity, given=True, sure=sure, wrong=sure and not value.is_right)
            count(trial, value.quantity, held=sure and value.holds)
            if options.verbose and sure and not (value.is_right and value.holds):
                print(f"missed  {trial.name}: {value.quantity} {value.detail} is {value.ratio:.3g} of the truth")
        for old in trial.before:
            count(trial, old.quantity, earlier=True, earlier_wrong=not old.is_right and not old.doubt)
        for old, new in kept_of(trial):
            count(trial, old.quantity, right=True, kept=is_kept(new))
            if options.verbose and not is_kept(new):
                print(f"lost    {trial.name}: {old.quantity} {old.detail} was {old.ratio:.3g}; now {new}")

    print(f"{len(trials)} synthetic tests, of which {sum(not trial.values for trial in trials)} gave no value")
    last = "Intervals hold" if options.fit else "Wrong before    Kept" if options.before else ""
    print(f"  {'':22}{'Values':>7}{'No doubt':>10}{'Wrong':>9}  {last}")
    for name, n in counts.items():
        line = f"  {name:22}{n['given']:7}{n['sure']:10}{share(n['wrong'], n['sure']):7.1f} %"
        if options.fit:
            line += f"{share(n['held'], n['sure']):14.1f} %"
        if options.before:
            line += f"{share(n['earlier_wrong'], n['earlier']):12.1f} %{share(n['kept'], n['right']):6.1f} %"
        if n["given"]:
            print(line)
    n = counts.get("All", defaultdict(int))
    return n["wrong"] < 0.02 * n["sure"] and n["held"] >= 0.9 * n["sure"] and n["kept"] >= 0.9 * n["right"]


def absolute(path: str) -> str:
    return os.path.abspath(path)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 benchmarks/round_trip", description=__doc__)
    parser.add_argument("first_seed", type=int)
    parser.add_argument("count", type=int, help="sixty seeds in a row hold every soil under every test")
    parser.add_argument("--program", type=absolute, default=Path(__file__).resolve().parents[2] / "build/oedo")
    parser.add_argument("--law", choices=LAWS, default="isotache", help="of the soils, and of the fit")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--fit", action="store_true", help="score fit, and not reduce")
    choice.add_argument("--before", type=absolute, metavar="PROGRAM", help="an earlier reduce to compare with")
    parser.add_argument("--keep", metavar="FOLDER", help="keep the files here, and use those that are here already")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--verbose", action="store_true", help="name each miss, and score each soil and test")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.count)
    with ProcessPoolExecutor(options.jobs) as pool:
        return 0 if tell(list(pool.map(partial(run_trial, options), seeds)), options) else 1


if __name__ == "__main__":
    sys.exit(main())
