"""Seah and Juirnarongrit (2003): CRS with radial drainage on Bangkok clay."""

import math
from pathlib import Path

from comparison import (AGREEMENT, WITHIN, Oedo, Results, Row, agree, as_gradual, column, computed_only, echoes_input,
                        interpolate, listed, not_reproduced, percent, read_printed, reproduced, rising, spread, trend,
                        under_a, value_at, with_hypothesis_a, with_law)

TITLE = "Seah and Juirnarongrit"
HERE = Path(__file__).parent
PRINTED = read_printed(HERE)
# The paper names three of its four rates. The third here is assumed.
RATES = [PRINTED["rate_least"], PRINTED["rate_routine"], 2.5e-6, PRINTED["rate_greatest"]]
FIRST_VIRGIN_STEP = 5  # Of oedometer.toml: 90 to 180 kPa.


def cell_factors(oedo: Oedo) -> list[Row]:
    run = oedo.run(HERE / "cell.toml")
    end = {name: float(cell) for name, cell in run.table("history.csv")[-1].items() if cell}
    rim = end["base_excess_pressure_kPa"]
    radius = run.number("specimen", "diameter_m") / 2
    alpha = run.number("layers", 0, "kh_m_per_s") * rim / (end["strain"] / end["time_s"] * 9.81 * radius**2)
    beta = end["mean_excess_pressure_kPa"] / rim
    port = [end[f"probe{n}_excess_pressure_kPa"] / rim for n in (1, 2)]
    return [
        reproduced(subject, listed(printed, ".3f"), listed(computed, ".4f"), "0.001",
                   all(abs(ours - theirs) <= 0.001 for ours, theirs in zip(computed, printed)))
        for subject, printed, computed in [
            ("α, β", [PRINTED["alpha"], PRINTED["beta"]], [alpha, beta]),
            ("u_a/u_b at the port's edges", [PRINTED["port_ratio_least"], PRINTED["port_ratio_greatest"]], port)]]


def radial_tests(oedo: Oedo, *settings: str) -> list[Results]:
    return [oedo.reduce(oedo.run(HERE / "radial-crs.toml", f"stage.1.strain_rate={rate} 1/s", *settings))
            for rate in RATES]


def yield_stresses(tests: list[Results], method: str = "casagrande") -> list[float]:
    return [test.number("tests", 0, "preconsolidation_kPa", method) for test in tests]


def reading(test: Results, name: str, along: str, x: float) -> float:
    return value_at(test.table("reduced.csv", valid="1"), name, along, x)


def spreads_at_equal_stress(tests: list[Results]) -> list[float]:
    return [spread([reading(test, name, "effective_stress_kPa", 200) for test in tests])
            for name in ("k_m_per_s", "cv_m2_per_s")]


def free_of_rate(tests: list[Results]) -> Row:
    spreads = spreads_at_equal_stress(tests)
    return not_reproduced("Spread of k_h, c_h over the rates, at 200 kPa", "none", percent(spreads), WITHIN,
                          max(spreads) <= AGREEMENT)


def rate_effects(tests: list[Results]) -> list[Row]:
    casagrande = yield_stresses(tests)
    least_ratio = yield_stresses(tests, "pore_pressure_ratio")
    at_strain = spread([reading(test, "k_m_per_s", "strain", 0.2) for test in tests])
    return [
        trend("Casagrande's σ'p at the four rates, kPa", "rises", listed(casagrande, ".1f"), "rises",
              rising(casagrande)),
        trend("σ'p at the least u_b/σ_v, kPa", "as Casagrande's", listed(least_ratio, ".1f"), WITHIN,
              agree(least_ratio, casagrande)),
        echoes_input("Spread of k_h over the rates, at 20 % strain", "", percent([at_strain])),
        free_of_rate(tests),
    ]


def rate_effects_under_a(oedo: Oedo) -> list[Row]:
    tests = radial_tests(oedo, *under_a(HERE / "oedometer.toml"))
    spreads = spreads_at_equal_stress(tests)
    return with_hypothesis_a([
        computed_only("Casagrande's σ'p at the four rates, kPa", listed(yield_stresses(tests), ".1f")),
        trend("Spread of k_h, c_h over the rates, at 200 kPa", "none", percent(spreads), WITHIN,
              max(spreads) <= AGREEMENT)])


def anisotropy(radial: Results, oedometer: Results) -> list[Row]:
    """Radial CRS over oedometer values, as in the paper. A step's values belong to its geometric mean stress."""
    steps = oedometer.table("steps.csv")
    middles = [math.sqrt(before * after)
               for before, after in zip(column(steps, "previous_stress_kPa"), column(steps, "stress_kPa"))]

    def ratio(horizontal: str, vertical: str, stress: float) -> float:
        return reading(radial, horizontal, "effective_stress_kPa", stress) / interpolate(
            middles, column(steps, vertical), stress)

    return [echoes_input("k_h/k_v at 20 and 500 kPa",
                         listed([PRINTED["k_ratio_20_kPa"], PRINTED["k_ratio_500_kPa"]], "g"),
                         listed([ratio("k_m_per_s", "k_m_per_s", stress) for stress in (20, 500)], ".2f"))]


def end_of_primary(run: Results, oedometer: Results) -> list[Row]:
    """Equation 13 as the paper uses it, from c_v, against the slope of the simulated curve at the same moment."""
    step = oedometer.table("steps.csv", step=str(FIRST_VIRGIN_STEP))
    history = run.table("history.csv", stage=str(FIRST_VIRGIN_STEP))
    strains = column(history, "strain")
    path = run.number("specimen", "height_m") * (1 - (strains[0] + strains[-1]) / 2) / 2
    time = PRINTED["end_of_primary_time_factor"] * path**2 / column(step, "cv_log_time_m2_per_s")[0]
    estimate = 0.434 / time * PRINTED["Calpha_over_Cc"] * oedometer.number("tests", 0, "CR")
    end = run.number("stages", FIRST_VIRGIN_STEP - 1, "end_of_primary_s")
    before, after = (value_at(history, "strain", "stage_time_s", end * factor) for factor in (0.9, 1.1))
    simulated = (after - before) / (0.2 * end)
    band = f"{1e6 * PRINTED['end_of_primary_rate_least']:g} to {1e6 * PRINTED['end_of_primary_rate_greatest']:g}"
    return [
        echoes_input("End-of-primary rate by equation 13, 1e-6/s", band, f"{1e6 * estimate:.2f}"),
        computed_only("The simulated rate when 1 % of the pressure is left, 1e-6/s", f"{1e6 * simulated:.2f}"),
    ]


def compare(oedo: Oedo) -> list[Row]:
    tests = radial_tests(oedo)
    run = oedo.run(HERE / "oedometer.toml")
    oedometer = oedo.reduce(run)
    gradual = radial_tests(oedo, *as_gradual(HERE / "radial-crs.toml"))
    return (cell_factors(oedo) + rate_effects(tests) + anisotropy(tests[1], oedometer)
            + end_of_primary(run, oedometer) + with_law("gradual", [free_of_rate(gradual)])
            + rate_effects_under_a(oedo))
