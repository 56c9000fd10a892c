"""Maleksaeedi, Nuth, Karray and Demers Bonin: two clays, each in a CRS and an incremental test."""

from pathlib import Path

from comparison import (WITHIN, Oedo, Results, Row, agree, as_gradual, computed_only, echoes_input, listed,
                        not_reproduced, percent, read_printed, trend, under_a, value_at, with_hypothesis_a, with_law)

TITLE = "Maleksaeedi et al."
HERE = Path(__file__).parent
PRINTED = read_printed(HERE)
CLAYS = (1, 2)
TO_END_OF_PRIMARY = ("stage.1.duration=", "stage.1.until.consolidation=99 %")


def printed(test: str, name: str) -> list[float]:
    return [PRINTED[f"{test}{clay}_{name}"] for clay in CLAYS]


def found(tests: list[Results], *path: str) -> list[float]:
    return [test.number("tests", 0, *path) for test in tests]


def simulate(oedo: Oedo, name: str, law: str, *settings: str) -> list[Results]:
    def of_law(clay: int) -> list[str]:
        if law == "A":
            return under_a(HERE / f"il{clay}.toml")
        return as_gradual(HERE / f"{name}{clay}.toml") if law == "gradual" else []

    return [oedo.run(HERE / f"{name}{clay}.toml", *of_law(clay), *settings) for clay in CLAYS]


def programme(runs: list[Results], tests: list[Results]) -> list[Row]:
    held = [run.number("stages", 1, "base_excess_pressure_kPa") for run in runs]
    unloading = [run.table("history.csv", stage="3")[::-1] for run in runs]  # Reversed, so that the stress rises.
    early = [value_at(rows, "base_excess_pressure_kPa", "total_stress_kPa", 500) for rows in unloading]
    late = [run.number("stages", 2, "base_excess_pressure_kPa") for run in runs]
    growth = [after / before for before, after in zip(early, late)]
    return [
        echoes_input("u_b/σ_v at the end of loading", f"under {percent([PRINTED['greatest_pressure_ratio']], '.0f')}",
                     percent(found(tests, "pore_pressure_ratio_at_end_of_loading"))),
        echoes_input("u_b after the hold, kPa", "dissipated", listed(held, ".2f")),
        trend("u_b after unloading to 100 kPa, kPa", "negative", listed(late, ".0f"), "below 0", max(late) < 0),
        not_reproduced("That suction over the one at 500 kPa", "grows", listed(growth, ".2f"), "above 1",
                       min(growth) > 1),
    ]


def against_incremental(oedo: Oedo, tests: list[Results], law: str) -> list[Row]:
    def incremental(*settings: str) -> list[float]:
        reduced = [oedo.reduce(run) for run in simulate(oedo, "il", law, *settings)]
        return found(reduced, "preconsolidation_kPa", "casagrande")

    def gains(crs: list[float], il: list[float]) -> list[float]:
        return [fast / slow for fast, slow in zip(crs, il)]

    crs = found(tests, "preconsolidation_kPa", "casagrande")
    daily = incremental()
    printed_crs, printed_il = printed("crs", "preconsolidation"), printed("il", "preconsolidation")
    printed_gains = gains(printed_crs, printed_il)
    rows = [
        echoes_input("Incremental σ'p, kPa", listed(printed_il, ".0f"), listed(daily, ".0f")),
        trend("CRS σ'p against incremental", "higher", "higher" if min(gains(crs, daily)) > 1 else "not higher",
              "higher", min(gains(crs, daily)) > 1),
        not_reproduced("CRS σ'p, kPa", listed(printed_crs, ".0f"), listed(crs, ".0f"), WITHIN, agree(crs, printed_crs)),
    ]
    for steps, il in [("24-hour", daily), ("end-of-primary", incremental(*TO_END_OF_PRIMARY))]:
        rows.append(not_reproduced(f"CRS over incremental σ'p, {steps} steps", listed(printed_gains, ".2f"),
                                   listed(gains(crs, il), ".2f"), WITHIN, agree(gains(crs, il), printed_gains)))
    for name, key in [("Cc", "Cc"), ("Cs", "Cr")]:
        rows.append(not_reproduced(f"CRS {name}", listed(printed("crs", name), ".3f"), listed(found(tests, key), ".3f"),
                                   WITHIN, agree(found(tests, key), printed("crs", name))))
    return rows


def reduction_bias(oedo: Oedo) -> list[Row]:
    """The errors of both theories at the recommended rate of oedo select-rate and at three times that, on clay 1."""
    study = oedo.call("select-rate", HERE / "crs1.toml", "--jobs", "1")
    recommended = study.number("recommended_per_s")
    rates = [float(trial["rate_per_s"]) for trial in study.get("rates")]
    rows = []
    for factor in (1, 3):
        trial = min(range(len(rates)), key=lambda index: abs(rates[index] - factor * recommended))
        ratio = percent([study.number("rates", trial, "pore_pressure_ratio")], ".0f")
        nonlinear, linear = (percent([study.number("rates", trial, "errors", theory, name) for name in ("k", "cv")],
                                     "+z.1f") for theory in ("nonlinear", "linear"))
        rows.append(computed_only(f"Bias of k, c_v at {3.6e5 * rates[trial]:.1f} %/h, where u_b/σ_v is {ratio}",
                                  f"nonlinear {nonlinear}; linear {linear}"))
    return rows


def both_tests(oedo: Oedo, law: str) -> list[Row]:
    runs = simulate(oedo, "crs", law)
    tests = [oedo.reduce(run, "--pick", "theory=nonlinear") for run in runs]
    return programme(runs, tests) + against_incremental(oedo, tests, law)


def compare(oedo: Oedo) -> list[Row]:
    crs_under_a = [oedo.reduce(run, "--pick", "theory=nonlinear") for run in simulate(oedo, "crs", "A")]
    return (both_tests(oedo, "isotache") + reduction_bias(oedo) + with_law("gradual", both_tests(oedo, "gradual"))
            + with_hypothesis_a(against_incremental(oedo, crs_under_a, "A")))
