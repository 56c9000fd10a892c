"""Runs a synthetic input at each limit, and at a tenth of it, under caps on memory and time.

Usage: python3 benchmarks/limits.py OEDO [WORD ...], where a word picks the rows whose names have it.
"""

import os
import resource
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import crs_log, run_command

MOST_BYTES = 8 << 30
MOST_SECONDS = 600
CLAY = ("model = 'isotache'\nvoid_ratio = 2.0\nOCR = 1.5\nCc = {}\nCr = 0.09\nCalpha = 0.03\n"
        "permeability = {{ law = 'log', kv = '{} m/s', Ck = 1.0 }}\n")
LOAD = "[[stage]]\nstress = '120 kPa'\nramp = '30 d'\nduration = '50 yr'\n"


def ground(layers: int) -> str:
    """10 m of a varved clay."""
    return "[ground]\ndrainage = 'top'\ninitial_stress = '20 kPa'\n" + "".join(
        f"[[layer]]\nthickness = '{10 / layers} m'\nunit_weight = '15 kN/m3'\n"
        + CLAY.format(*((0.6, 1e-8) if i % 2 else (0.9, 1e-9))) for i in range(layers))


def stages(count: int) -> str:
    return "".join(f"[[stage]]\nstress = '{30 if i % 2 else 40} kPa'\nduration = '1 d'\n" for i in range(count))


def spread(key: str, count: int, last: float, unit: str) -> str:
    return f"{key} = [" + ",".join(f"'{last * (i + 1) / count:.7g} {unit}'" for i in range(count)) + "]\n"


def offsets(count: int) -> str:
    return (ground(2) + "[fill]\nunit_weight = '20 kN/m3'\nbase_width = '30 m'\nside_slope = 2\n"
            "[[stage]]\nfill = '3 m'\nramp = '30 d'\nduration = '50 yr'\n[output]\n"
            + spread("offsets", count, 20, "m"))


def pads(count: int) -> str:
    """A grid of 1000 verticals under `count` footings."""
    return (ground(2) + "".join(f"[[load]]\nname = 'p{i}'\nsize = ['2 m', '2 m']\n"
                                f"centre = ['{4 * (i % 25)} m', '{4 * (i // 25)} m']\n" for i in range(count))
            + "[[stage]]\nramp = '30 d'\nduration = '50 yr'\n"
            + "".join(f"loads.p{i} = '100 kPa'\n" for i in range(count))
            + "[output]\ngrid = { spacing = '2.5 m', from = ['0 m', '0 m'], to = ['97.5 m', '60 m'] }\n")


def case(text: str) -> list[str]:
    Path("case.toml").write_text(text)
    return ["run", "case.toml"]


def log(rows: int) -> list[str]:
    return crs_log(rows - 1)  # The heading is a row too.


def specimens(count: int) -> list[str]:
    """An AGS4 file of the ends of load steps."""
    key = ["LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH"]
    names = [["BH1", "2.00", f"{i}", "U", f"S{i}", "1", "2.00"] for i in range(count)]
    steps = [("25", "1.98"), ("50", "1.95"), ("100", "1.88"), ("200", "1.62"), ("400", "1.35"), ("800", "1.08")]
    rows = [["GROUP", "CONG"], ["HEADING", *key, "CONG_HIGT", "CONG_IVR"], ["UNIT", *[""] * 7, "mm", ""]]
    rows += [["DATA", *name, "20", "2.0"] for name in names]
    rows += [["GROUP", "CONS"], ["HEADING", *key, "CONS_INCN", "CONS_INCF", "CONS_INCE"]]
    rows += [["UNIT", *[""] * 8, "kPa", ""]]
    rows += [["DATA", *name, f"{n + 1}", *step] for name in names for n, step in enumerate(steps)]
    Path("tests.ags").write_text("".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows))
    return ["reduce", "tests.ags"]


def sweep(count: int) -> list[str]:
    case("specimen = { height = '20 mm', drainage = 'both', initial_stress = '20 kPa' }\nsolver.tolerance = 1e-2\n"
         "[soil]\n" + CLAY.format(0.9, 1e-9) + stages(1))
    return ["sweep", "case.toml", "--vary", "soil.Cc=0.8..1.2:1000", "--vary", f"soil.OCR=1..2:{count // 1000}"]


ROWS: list[tuple[str, int, Callable[[int], list[str]]]] = [
    ("layers", 10_000, lambda count: case(ground(count) + LOAD)),
    ("stages of 100 layers", 100_000, lambda count: case(ground(100) + stages(count))),
    ("output times", 1_000_000, lambda count: case(ground(1) + LOAD + "[output]\n" + spread("times", count, 1e4, "d"))),
    ("probes at 5000 times", 1000, lambda count: case(
        ground(1) + LOAD + "[output]\n" + spread("times", 5000, 1e4, "d") + spread("depths", count, 10, "m"))),
    ("offsets", 100, lambda count: case(offsets(count))),
    ("loads on 1000 verticals", 500, lambda count: case(pads(count))),
    ("rows of a log", 5_000_000, log),
    ("specimens in a file", 10_000, specimens),
    ("cases of a sweep", 1_000_000, sweep),
]


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))


def main() -> None:
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print("| At the limit | s | MiB | Times as long as a tenth of it | Times the memory |\n|---|---|---|---|---|")
        for name, limit, make in ROWS:
            if sys.argv[2:] and not any(word in name for word in sys.argv[2:]):
                continue
            tenth, whole = (run_command(program, make(count), cap) for count in (limit // 10, limit))
            print(f"| {limit:,} {name} | {whole.seconds:.1f} | {whole.mebibytes:.0f} | "
                  f"{whole.seconds / tenth.seconds:.1f} | {whole.mebibytes / tenth.mebibytes:.1f} |", flush=True)


if __name__ == "__main__":
    main()
