"""Sridharan and Chandrakaran: the effect of thickness, drainage, ring and preloading on remoulded Cochin clay."""

from dataclasses import dataclass
from pathlib import Path

from comparison import (AGREEMENT, WITHIN, Oedo, Record, Results, Row, agree, as_gradual, column, echoes_input,
                        interpolate, listed, not_reproduced, percent, read_printed, rising, spread, trend, under_a,
                        with_hypothesis_a, with_law)

TITLE = "Sridharan and Chandrakaran"
HERE = Path(__file__).parent
PRINTED = read_printed(HERE)
HEIGHTS = (14, 20, 25)  # mm
DRAINAGE = {"two_way": ("specimen.drainage=both",), "one_way": ("specimen.drainage=top", "stage.1.duration=4 d")}
TABLE_2 = ((20, 100), (20, 200), (14, 100))  # Height in mm, and stress in kPa.
# Assumed for a greased ring, in the comparison of rings alone. The tolerance is looser because friction is slow.
FRICTION = ("apparatus.wall_friction=0.1", "apparatus.K0=0.5", "solver.tolerance=1e-3")
CV_UNIT = 1e-8  # The paper's 1e-4 cm²/s, in m²/s.
VOID_RATIO_AT_100_KPA = 2.13  # Derived: on the virgin line of normal.toml, where its c_v is set.


@dataclass(frozen=True)
class Test:
    run: Results
    reduced: Results

    def step(self, stress: float) -> Record:
        """The last step that ends at this stress."""
        return [step for step in self.reduced.table("steps.csv") if float(step["stress_kPa"]) == stress][-1]

    def value(self, stress: float, name: str) -> float:
        return column([self.step(stress)], name)[0]

    def cv(self, stress: float, method: str = "hyperbola") -> float:
        return self.value(stress, f"cv_{method}_m2_per_s") / CV_UNIT

    def secondary(self, stress: float) -> float:
        """The paper's equation ii: strain per tenfold time, on the height at the end of the step."""
        return self.value(stress, "Calpha_strain") / (1 - self.value(stress, "strain"))

    def scaled_curve(self, stress: float) -> tuple[list[float], list[float]]:
        """The paper's Figure 2: t / H² with H the drainage path, and strain, both from the start of the step."""
        stage = int(self.step(stress)["step"])
        start = self.run.number("stages", stage - 2, "settlement_m")
        height = self.run.number("specimen", "height_m") - start
        path = height / 2 if self.run.get("specimen", "drainage") == "both" else height
        history = self.run.table("history.csv", stage=str(stage))
        return ([time / path**2 for time in column(history, "stage_time_s")],
                [(settlement - start) / height for settlement in column(history, "settlement_m")])


def simulate(oedo: Oedo, case: str, *settings: str) -> Test:
    run = oedo.run(HERE / case, *settings)
    return Test(run, oedo.reduce(run))


def collapse(tests: list[Test]) -> float:
    """The greatest spread of strain at equal t / H², from 20 to 80 % of the first test's step to 200 kPa."""
    curves = [test.scaled_curve(200) for test in tests]
    times, strains = curves[0]
    return max(spread([interpolate(*curve, time) for curve in curves])
               for time, strain in zip(times, strains) if 0.2 <= strain / strains[-1] <= 0.8)


def thickness_and_drainage(tests: dict[str, dict[int, Test]]) -> list[Row]:
    series = [list(by_height.values()) for by_height in tests.values()]
    curves = [collapse(three) for three in series]
    cv = [spread([test.cv(200) for test in three]) for three in series]
    void_ratios = [test.value(400, "void_ratio") for three in series for test in three]
    scatter = PRINTED["void_ratio_scatter"]
    secondary = [tests["two_way"][20].secondary(stress) for stress in (25, 100, 400)]
    ours = {way: [tests[way][height].cv(stress, "root_time") for height, stress in TABLE_2] for way in tests}
    theirs = {way: [PRINTED[f"root_time_{way}_{height}mm_{stress}"] for height, stress in TABLE_2] for way in tests}
    return [
        trend("Three heights, two-way and one-way: spread of strain on t/H²", "one curve", percent(curves), WITHIN,
              max(curves) <= AGREEMENT),
        trend("The same: spread of c_v", "negligible", percent(cv), WITHIN, max(cv) <= AGREEMENT),
        trend("All six: void ratio at 400 kPa", "the same", f"{min(void_ratios):.2f} to {max(void_ratios):.2f}",
              f"{scatter:g} apart", max(void_ratios) - min(void_ratios) <= scatter),
        echoes_input("Two-way root-time c_v of Table 2", listed(theirs["two_way"], ".2f"),
                     listed(ours["two_way"], ".2f")),
        not_reproduced("One-way root-time c_v of Table 2", listed(theirs["one_way"], ".2f"),
                       listed(ours["one_way"], ".2f"), WITHIN, agree(ours["one_way"], theirs["one_way"])),
        trend("Secondary compression at 25, 100, 400 kPa", "rises", percent(secondary, ".2f"), "rises",
              rising(secondary)),
    ]


def rings(oedo: Oedo) -> list[Row]:
    fixed, floating = (simulate(oedo, "normal.toml", f"apparatus.ring={ring}", *FRICTION)
                       for ring in ("fixed", "floating"))
    strain = floating.value(200, "strain") / fixed.value(200, "strain")
    cv = floating.cv(200) / fixed.cv(200)
    return [
        trend("Floating over fixed ring: compression at 200 kPa", "slightly more", f"{strain:.3f}",
              f"above 1, by under {WITHIN}", 1 < strain <= 1 + AGREEMENT),
        trend("Floating over fixed ring: c_v", "the same", f"{cv:.3f}", WITHIN, agree([cv], [1])),
    ]


def preloading(oedo: Oedo, *settings: str) -> list[Row]:
    """Ratios, in which the paper's hyperbola constant of 0.24 and oedo's 0.297 both cancel."""
    preloaded = simulate(oedo, "preloaded.toml", *settings)
    normal = simulate(oedo, "normal.toml", "specimen.height=20.9 mm", *settings)

    def ours(*stresses: float) -> list[float]:
        return [preloaded.cv(stress) / normal.cv(stress) for stress in stresses]

    def theirs(*stresses: float) -> list[float]:
        return [PRINTED[f"preloaded_{stress:g}"] / PRINTED[f"normal_{stress:g}"] for stress in stresses]

    below, above = (12.5, 25, 50, 100), (200, 400)
    creep = [preloaded.secondary(stress) / normal.secondary(stress) for stress in (50, 400)]
    return [
        not_reproduced("Preloaded over normal c_v at 12.5, 25, 50, 100 kPa", listed(theirs(*below), ".1f"),
                       listed(ours(*below), ".1f"), WITHIN, agree(ours(*below), theirs(*below))),
        trend("The same at 200, 400 kPa", f"{listed(theirs(*above), '.2f')}, called close to 1",
              listed(ours(*above), ".2f"), f"{WITHIN} of 1", agree(ours(*above), [1, 1])),
        trend("Preloaded over normal secondary compression at 50, 400 kPa", "much less, the same",
              listed(creep, "z.2f"), f"under 0.5, {WITHIN} of 1", creep[0] < 0.5 and agree(creep[1:], [1])),
    ]


def compare(oedo: Oedo) -> list[Row]:
    def series(*law: str) -> dict[str, dict[int, Test]]:
        return {way: {height: simulate(oedo, "normal.toml", f"specimen.height={height} mm", *settings, *law)
                      for height in HEIGHTS} for way, settings in DRAINAGE.items()}

    tests = series()
    as_a = under_a(HERE / "normal.toml")
    hypothesis_a = thickness_and_drainage(series(*as_a))[:3] + preloading(oedo, *as_a)
    gradual = preloading(oedo, *as_gradual(HERE / "normal.toml", VOID_RATIO_AT_100_KPA))
    return (thickness_and_drainage(tests) + rings(oedo) + preloading(oedo) + with_law("gradual", gradual)
            + with_hypothesis_a(hypothesis_a))
