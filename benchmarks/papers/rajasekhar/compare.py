"""Rajasekhar: one measured load step under four models."""

import math
from pathlib import Path

from comparison import (WITHIN, Oedo, Results, Row, agree, column, computed_only, not_reproduced, percent, read_csv,
                        read_printed, reproduced)

TITLE = "Rajasekhar"
HERE = Path(__file__).parent
PRINTED = read_printed(HERE)
DATA = HERE / "step.csv"
SPECIMEN = ("--height", "17.38 mm", "--drainage", "both", "--initial-stress", "100 kPa")  # Printed, Table 1.
STEP = ("tests", 0, "steps", 0)
TERZAGHI = ("soil.mv", "soil.permeability.cv")
ISOTACHE = ("soil.CR", "soil.Calpha_strain", "soil.permeability.kv")


def printed_figures(reduced: Results) -> list[Row]:
    own = [100 * reduced.number(*STEP, "rajasekhar", "root_cv_m_per_root_s"),
           reduced.number(*STEP, "rajasekhar", "coefficient_of_variation"),
           reduced.number(*STEP, "rajasekhar", "worst_relative_error")]
    tables = [PRINTED["root_cv"], PRINTED["variation"], PRINTED["worst_error"]]
    theirs, ours = (f"{root:.5f}, {variation:.3f}, {percent([worst])}" for root, variation, worst in (tables, own))
    rows = [reproduced("√C'v in cm/√s, its variation, the worst error", theirs, ours, "1 %", agree(own, tables, 0.01))]
    for name, method, claim in [("Log-time", "log_time", reproduced), ("Root-time", "root_time", not_reproduced)]:
        cv, printed = 1e8 * reduced.number(*STEP, "cv_m2_per_s", method), PRINTED[f"cv_{method}"]
        rows.append(claim(f"{name} c_v, 1e-4 cm²/s", f"{printed:.2f}", f"{cv:.2f}", WITHIN, agree([cv], [printed])))
    return rows


def misfit_of_his_equation(reduced: Results) -> float:
    """oedo gives C'v but not the curve, so equations 7 to 9 are evaluated here, with the misfit that oedo uses."""
    readings = read_csv(DATA)[1:]
    settlements = column(readings, "Settlement (cm)")
    mean_height = reduced.number("tests", 0, "height_m") * (1 - reduced.number(*STEP, "strain") / 2)
    cv = reduced.number(*STEP, "cv_m2_per_s", "rajasekhar")
    squares = 0.0
    for minutes, settlement in zip(column(readings, "Time (min)"), settlements):
        dissipated = 1 - math.exp(-math.sqrt(2 * cv * 60 * minutes) / mean_height)
        squares += (dissipated * (1 - math.log(dissipated)) - settlement / settlements[-1])**2
    return math.sqrt(squares / len(readings))


def compare(oedo: Oedo) -> list[Row]:
    def fitted(case: str, *free: str) -> tuple[int, float]:
        fit = oedo.call("fit", HERE / case, DATA, "--free", ",".join(free), "--jobs", "1")
        return len(free), fit.number("tests", 0, "relative_rms")

    reduced = oedo.call("reduce", DATA, *SPECIMEN)
    free_xi = oedo.call("reduce", DATA, *SPECIMEN, "--pick", "xi=fit")
    models = {
        "Terzaghi": fitted("terzaghi.toml", *TERZAGHI),
        "Terzaghi with seating": fitted("terzaghi.toml", *TERZAGHI, "seating"),
        "his equation": (2, misfit_of_his_equation(reduced)),
        "Zeevaert with ξ = 5": (4, reduced.number(*STEP, "zeevaert", "relative_rms")),
        "Zeevaert with ξ free": (5, free_xi.number(*STEP, "zeevaert", "relative_rms")),
        "isotache": fitted("isotache.toml", *ISOTACHE),
        "isotache with seating": fitted("isotache.toml", *ISOTACHE, "seating"),
    }
    return printed_figures(reduced) + [computed_only(f"Misfit of {name}, {count} parameters", percent([misfit]))
                                       for name, (count, misfit) in models.items()]
