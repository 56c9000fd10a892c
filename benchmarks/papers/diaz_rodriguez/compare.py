"""Díaz-Rodríguez: two soils calibrated on Test A of Mexico City clay, and their predictions of Test B."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from comparison import (WITHIN, Oedo, Results, Row, agree, computed_only, echoes_input, listed, not_reproduced, percent,
                        read_csv, reproduced, trend, with_hypothesis_a, with_law)

TITLE = "Díaz-Rodríguez"
HERE = Path(__file__).parent
DAY = 86400
XI = 5  # Derived: not printed, but it is what the two creep columns of Table 1 give from 40 to 640 kPa.
FREE = ("Cc", "Cr", "Calpha", "preconsolidation", "permeability.kv", "permeability.Ck")
GRADUAL_FREE = ("a", "b", "c", "bend", "preconsolidation", "permeability.kv", "permeability.Ck")
SMALL = range(20, 101, 10)  # The stresses, in kPa, that Test B reaches by 10 kPa increments.
BELOW_YIELD = [20, 30, 40, 50, 60]  # Those below the fitted σ'p as well as the printed one.


@dataclass(frozen=True)
class Step:
    """Zeevaert's split of one load step after 24 h, in millimetres."""

    creep: float | None  # None if the split finds no primary consolidation.
    total: float


Test = dict[int, Step]  # By the stress in kPa.


def read_table(name: str) -> list[dict[str, float]]:
    return [{key: float(cell) for key, cell in record.items()} for record in read_csv(HERE / name)]


def printed_test(name: str) -> Test:
    return {round(row["stress_kPa"]): Step(row["creep_24h_mm"], row["total_24h_mm"])
            for row in read_table(name)}


def terzaghi_degree(factor: float) -> float:
    roots = (math.pi * (term + 0.5) for term in range(200))
    return 1 - sum(2 / root**2 * math.exp(-root**2 * factor) for root in roots)


def write_rebuilt_test_a(path: Path) -> None:
    """The paper prints no readings. These are its equation 1 through Table 1, five to a decade from 9 s to 24 h."""
    lines = ["# Rebuilt from a table. These are not measurements.", "Step,Time (s),Stress (kPa),Settlement (mm)"]
    start = 0.0
    for index, row in enumerate(read_table("printed-a.csv")):
        lines.append(f"{index + 1},{index * DAY},{row['stress_kPa']},{start}")
        for time in (DAY * 10**(power / 5) for power in range(-20, 1)):
            factor = 2 * time / (60 * row["eoc_min"])
            settlement = (start + row["immediate_mm"]
                          + row["consolidation_mm"] * terzaghi_degree(factor) / terzaghi_degree(2)
                          + row["creep_eoc_mm"] * math.log(1 + XI * factor) / math.log(1 + 2 * XI))
            lines.append(f"{index + 1},{index * DAY + time},{row['stress_kPa']},{settlement}")
        start = settlement
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def fit_test_a(oedo: Oedo, case: Path, free: Iterable[str], *options: str) -> Results:
    data = oedo.work / "rebuilt-test-a.csv"
    write_rebuilt_test_a(data)
    return oedo.call("fit", case, data, "--free", ",".join(f"soil.{key}" for key in free), "--jobs", "1", *options)


def simulate(oedo: Oedo, case: Path, fit: Results, stresses: list[int], *settings: str) -> Test:
    """Runs these loads on the fitted soil, and splits each step as the paper does."""
    soil = [f"{key}={found['value']} {found.get('unit') or ''}".strip() for key, found in fit.get("parameters").items()]
    loads = ", ".join(f'"{stress} kPa"' for stress in stresses)
    run = oedo.run(case, *soil, *settings, f"stage.1.stress=[{loads}]")
    reduced = oedo.reduce(run, "--pick", f"xi={XI}")
    ends = [0.0] + [run.number("stages", index, "settlement_m") for index in range(len(stresses))]
    splits = [step.get("zeevaert") for step in reduced.get("tests", 0, "steps")]
    return {stress: Step(1e3 * split["creep_at_end_m"] if split else None, 1e3 * (after - before))
            for stress, split, before, after in zip(stresses, splits, ends[:-1], ends[1:], strict=True)}


def settlement(test: Test, stresses: Iterable[int]) -> float:
    return sum(test[stress].total for stress in stresses)


@dataclass(frozen=True)
class Share:
    """Of creep. A step with no split may be anything from none to all creep, and a claim must hold at both ends."""

    least: float
    most: float

    def agrees_with(self, printed: "Share") -> bool:
        return agree([self.least, self.most], [printed.least, printed.most])


def between(least: float, most: float, form: str) -> str:
    return format(least, form) + ("" if least == most else f" to {most:{form}}")


def in_percent(*shares: Share) -> str:
    return ", ".join(between(100 * share.least, 100 * share.most, ".0f") for share in shares) + " %"


def creep_share(test: Test, stresses: Iterable[int]) -> Share:
    steps = [test[stress] for stress in stresses]
    total = sum(step.total for step in steps)
    return Share(sum(step.creep or 0 for step in steps) / total,
                 sum(step.total if step.creep is None else step.creep for step in steps) / total)


def calibration(fit: Results, printed: Test, computed: Test) -> list[Row]:
    values = {key: fit.number("parameters", f"soil.{key}", "value") for key in FREE}
    return [
        computed_only("Fit to rebuilt Test A: Cc, Cr, Cα, Ck; σ'p; k_v",
                      f"{listed((values[key] for key in ('Cc', 'Cr', 'Calpha', 'permeability.Ck')), '.2f')}; "
                      f"{values['preconsolidation']:.0f} kPa; {values['permeability.kv']:.1e} m/s"),
        computed_only("Its misfit", percent([fit.number("tests", 0, "relative_rms")])),
        echoes_input("A: settlement, mm", *(f"{settlement(test, printed):.2f}" for test in (printed, computed))),
    ]


def gradual_calibration(fit: Results, structured: Results) -> list[Row]:
    values = {key: fit.number("parameters", f"soil.{key}", "value") for key in GRADUAL_FREE}
    return [
        computed_only("Fit to rebuilt Test A: a, b, c, bend, Ck; σ'p; k_v",
                      f"{listed((values[key] for key in ('a', 'b', 'c', 'bend', 'permeability.Ck')), '.2g')}; "
                      f"{values['preconsolidation']:.0f} kPa; {values['permeability.kv']:.1e} m/s"),
        computed_only("Its misfit", percent([fit.number("tests", 0, "relative_rms")])),
        computed_only("The same fit as `structured`: its `structure`",
                      f"{structured.number('parameters', 'soil.structure', 'value'):.2f}"),
    ]


def prediction(printed: Test, computed: Test) -> list[Row]:
    whole = [settlement(test, printed) for test in (printed, computed)]
    parts = [BELOW_YIELD, [stress for stress in SMALL if stress not in BELOW_YIELD], [150], [200], [400]]
    theirs, ours = ([settlement(test, part) for part in parts] for test in (printed, computed))
    return [
        reproduced("B: settlement from 10 to 400 kPa, mm", f"{whole[0]:.2f}", f"{whole[1]:.2f}", WITHIN,
                   agree(whole[1:], whole[:1])),
        not_reproduced("B: its parts, ending at 60, 100, 150, 200, 400 kPa", listed(theirs, ".2f"), listed(ours, ".2f"),
                       WITHIN, agree(ours, theirs)),
    ]


def creep(printed_a: Test, computed_a: Test, printed_b: Test, computed_b: Test, is_a: bool) -> list[Row]:
    theirs, ours = ([creep_share(a, printed_a), creep_share(b, SMALL)]
                    for a, b in [(printed_a, printed_b), (computed_a, computed_b)])
    early = [creep_share(test, BELOW_YIELD) for test in (printed_b, computed_b)]
    gains = [between(b.least / a.most, b.most / a.least, ".1f") for a, b in (theirs, ours)]
    return [
        not_reproduced("Share of creep: A's doubling loads, B's 10 kPa increments", in_percent(*theirs),
                       in_percent(*ours), WITHIN, all(map(Share.agrees_with, ours, theirs))),
        (not_reproduced if is_a else trend)("The second share over the first", gains[0], gains[1], "above 1",
                                            ours[1].least > ours[0].most),
        not_reproduced("B: share of creep up to 60 kPa", in_percent(early[0]), in_percent(early[1]), WITHIN,
                       early[1].agrees_with(early[0])),
    ]


def compare(oedo: Oedo) -> list[Row]:
    printed_a, printed_b = printed_test("printed-a.csv"), printed_test("printed-b.csv")

    def claims(case: Path, fit: Results, *settings: str) -> tuple[Test, list[Row]]:
        computed_a, computed_b = (simulate(oedo, case, fit, loads, *settings)
                                  for loads in (list(printed_a), [10, *printed_b]))
        shares = creep(printed_a, computed_a, printed_b, computed_b, is_a=bool(settings))
        return computed_a, prediction(printed_b, computed_b) + shares

    case = HERE / "test-a.toml"
    fit = fit_test_a(oedo, case, FREE)
    computed_a, rows = claims(case, fit)
    isotache = calibration(fit, printed_a, computed_a) + rows

    fit = fit_test_a(oedo, case, FREE, "--set=soil.hypothesis=A")
    hypothesis_a = [computed_only("Its misfit to Test A", percent([fit.number("tests", 0, "relative_rms")])),
                    *claims(case, fit, "soil.hypothesis=A")[1]]

    case = HERE / "gradual.toml"
    fit = fit_test_a(oedo, case, GRADUAL_FREE, "--starts=1")
    structured = fit_test_a(oedo, case, [*GRADUAL_FREE, "structure"], "--starts=1", "--set=soil.model=structured",
                            "--set=soil.structure=0.08")
    return (isotache + with_law("gradual", gradual_calibration(fit, structured) + claims(case, fit)[1])
            + with_hypothesis_a(hypothesis_a))
