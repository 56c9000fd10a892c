"""Times a grid of verticals under five loads on four creeping layers, and one of ten times as many.

Usage: python3 benchmarks/plan.py OEDO. The site is synthetic, and each time is the least of three whole commands.
"""

import os
import sys
import tempfile
from pathlib import Path

from measure import run_command

# Thickness [m], unit weight [kN/m3], POP [kPa], CR, and kv [m/s].
LAYERS = [(1.5, 17, 50, 0.12, 3e-9), (2.5, 11, 12, 0.45, 2e-8), (6, 15, 20, 0.28, 1e-9), (8, 17, 45, 0.16, 2e-9)]
LOADS = """
[[load]]
name = "old road"
section = [["-50 m", "0 m"], ["-44 m", "3 m"], ["-34 m", "3 m"], ["-28 m", "0 m"]]
unit_weight = "19 kN/m3"
existing = true
[[load]]
name = "widening"
section = [["-34 m", "0 m"], ["-28 m", "3 m"], ["-26 m", "3 m"], ["-20 m", "0 m"]]
unit_weight = "19 kN/m3"
[[load]]
name = "preload"
size = ["56 m", "64 m"]
centre = ["12 m", "-8 m"]
height = "4 m"
side_slope = 2
unit_weight = "19 kN/m3"
[[load]]
name = "floor"
corners = [["-5 m", "-30 m"], ["30 m", "-30 m"], ["30 m", "14 m"], ["12 m", "14 m"], ["12 m", "0 m"], ["-5 m", "0 m"]]
[[load]]
name = "tank"
radius = "9 m"
centre = ["25 m", "38 m"]
[drain]
width = "100 mm"
thickness = "4 mm"
spacing = "1.4 m"
pattern = "triangular"
[[stage]]
loads = { widening = "100 %", preload = "50 %" }
ramp = "60 d"
duration = "180 d"
[[stage]]
loads = { preload = "100 %" }
ramp = "40 d"
duration = "300 d"
[[stage]]
loads = { preload = "1.5 m" }
ramp = "20 d"
duration = "120 d"
[[stage]]
loads = { floor = "30 kPa", tank = "50 kPa" }
ramp = "30 d"
duration = "30 yr"
"""


def site(across: int, along: int) -> str:
    """Both grids cover nearly the same square, of 95 m."""
    spacing = 95 / (across - 1)
    text = "[ground]\ndrainage = 'top'\nwater_table = '0.5 m'\n" + "".join(
        f"[[layer]]\nthickness = '{thickness} m'\nunit_weight = '{weight} kN/m3'\nmodel = 'isotache'\n"
        f"POP = '{pop} kPa'\nCR = {cr}\nRR = {cr / 8}\nCalpha_strain = {0.04 * cr}\n"
        f"permeability = {{ law = 'log', kv = '{k} m/s', kh = '{2 * k} m/s', Ck_strain = 0.25 }}\n"
        for thickness, weight, pop, cr, k in LAYERS)
    return text + LOADS + (f"[output]\nresidual_after = '600 d'\ngrid = {{ spacing = '{spacing} m', "
                           f"from = ['-50 m', '-45 m'], to = ['45 m', '{spacing * (along - 1) - 45} m'] }}\n")


def main() -> None:
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print("| Verticals | Threads | s | MiB |\n|---|---|---|---|")
        for across, along, jobs in [(20, 20, 2), (20, 20, 1), (63, 64, 2)]:
            Path("site.toml").write_text(site(across, along))
            cost = min(run_command(program, ["run", "site.toml", "--jobs", str(jobs)]) for _ in range(3))
            count = len(Path("out/grid.csv").read_text().splitlines()) - 1
            print(f"| {count} | {jobs} | {cost.seconds:.1f} | {cost.mebibytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
