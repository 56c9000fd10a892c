"""How many ordinary sites draw a warning, and which warnings. The sites are synthetic.

    benchmarks/site_warnings.py build/oedo [FIRST_SEED]
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from ordinary_sites import as_toml, ordinary_site

SITES = 150
# These are about the design and the choice of law, which the sites make at random.
NOT_COUNTED = {"cv-not-constant", "lift-exceeds-bearing"}


def warnings_of(program: str, seed: int) -> set[str]:
    """The codes of the site's warnings. A site that stops, or is refused, counts as warned."""
    with tempfile.TemporaryDirectory() as folder:
        case, out = Path(folder) / "site.toml", Path(folder) / "out"
        case.write_text(as_toml(ordinary_site(seed)))
        if subprocess.run([program, "run", case, "-o", out], capture_output=True).returncode != 0:
            return {"no result"}
        notes = json.loads((out / "summary.json").read_text())["notes"]
    return {note["code"] for note in notes if note["severity"] == "warning"}


def main(program: str, first_seed: str = "1") -> None:
    found = [warnings_of(program, seed) for seed in range(int(first_seed), int(first_seed) + SITES)]
    for code, count in Counter(code for codes in found for code in codes).most_common():
        print(f"{count:4}  {code}")
    warned = sum(bool(codes - NOT_COUNTED) for codes in found)
    print(f"{warned} of {SITES} sites draw a warning, besides {' and '.join(sorted(NOT_COUNTED))}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
