"""Sets what five papers print against what oedo computes. See docs/papers.md."""

import argparse
import importlib
import shutil
import sys
import tempfile
from pathlib import Path

PAPERS = ["seah", "maleksaeedi", "sridharan", "rajasekhar", "diaz_rodriguez"]


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Prints a Markdown table of printed against computed figures for each paper.",
        epilog="Exit status: 1 if a claim marked as reproduced is outside its limit or oedo fails; 2 for bad usage.")
    parser.add_argument("paper", nargs="?", choices=PAPERS, help="one paper (default: all)")
    parser.add_argument("--oedo", metavar="PATH", default=str(Path(__file__).resolve().parents[2] / "build" / "oedo"),
                        help="the program (default: build/oedo in this repository)")
    arguments = parser.parse_args()
    program = shutil.which(arguments.oedo)
    if program is None:
        parser.error(f"there is no program {arguments.oedo}. Run scripts/build, or give --oedo PATH.")

    # The imports come after this line so that they leave no __pycache__ among the sources.
    sys.dont_write_bytecode = True
    from comparison import Oedo, OedoError, Row, Verdict, markdown

    failures = []
    for paper in [arguments.paper] if arguments.paper else PAPERS:
        module = importlib.import_module(f"{paper}.compare")
        try:
            with tempfile.TemporaryDirectory(prefix="oedo-papers-") as folder:
                rows: list[Row] = module.compare(Oedo(Path(program).absolute(), Path(folder)))
        except OedoError as error:
            failures.append(f"{paper}: {error}")
            continue
        print(f"## {module.TITLE}\n\n{markdown(rows)}\n", flush=True)
        failures += [f"{paper}: \"{row.subject}\" is {row.computed}, and the limit is: {row.limit}"
                     for row in rows if row.verdict is Verdict.FAILED]
    for failure in failures:
        print(f"error: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
