"""How far the choice of law moves the recommended CRS rate, and the gap between Hypotheses A and B.

One synthetic oedometer test is fitted with each law, and each fitted soil is then studied.
Usage: python3 benchmarks/choice_of_law.py [PROGRAM [DATA]], where DATA is a measured test to use instead.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

LAWS = ("isotache", "abc", "gradual")
SYNTHETIC_TEST = """
[specimen]
height = "20 mm"
drainage = "both"
initial_stress = "5 kPa"
[soil]
model = "gradual"
void_ratio = 2.5
preconsolidation = "60 kPa"
a = 0.015
b = 0.16
c = 0.007
age = "1 d"
permeability = { law = "log", kv = "1e-9 m/s", Ck = 1.1 }
[[stage]]
stress = ["12.5 kPa", "25 kPa", "50 kPa", "100 kPa", "200 kPa", "400 kPa", "100 kPa"]
duration = "24 h"
"""
SITE = """
[ground]
drainage = "both"
initial_stress = "10 kPa"
[[layer]]
from = "fitted.toml"
thickness = "4 m"
unit_weight = "15 kN/m3"
[[stage]]
stress = "90 kPa"
duration = "50 yr"
"""


def main() -> None:
    program = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1] / "build" / "oedo").resolve()

    def summary(output: Path, *words: str | Path) -> Any:
        done = subprocess.run([program, *words, "-o", output], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr or done.stdout)
        return json.loads((output / "summary.json").read_text())

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "test.toml").write_text(SYNTHETIC_TEST)
        summary(folder / "test", "run", folder / "test.toml")
        data = Path(sys.argv[2]) if len(sys.argv) > 2 else folder / "test" / "history.csv"
        print("| Law | Misfit, % | Rate, %/h | A, m | B, m | B − A, m |\n|---|---|---|---|---|---|")
        for law in LAWS:
            own = folder / law
            misfit = summary(own, "fit", data, "--model", law)["tests"][0]["relative_rms"]
            rate = summary(own / "rate", "select-rate", own / "fitted.toml")["recommended_per_s"]
            (own / "site.toml").write_text(SITE)
            last = summary(own / "site", "hypotheses", own / "site.toml", "--at", "50 yr")["forecasts"][-1]
            cells = [f"`{law}`", f"{100 * misfit:.2f}", "none" if rate is None else f"{rate * 360000:.2g}"]
            cells += [f"{last[key]:.3f}" for key in ("settlement_A_m", "settlement_B_m", "difference_m")]
            print("| " + " | ".join(cells) + " |")


if __name__ == "__main__":
    main()
