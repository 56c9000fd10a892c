"""The soils of benchmarks/unloading, replayed against Tanaka's six measured unloadings."""

import math
import runpy
from types import SimpleNamespace

import pytest
from conftest import LAB_DATA, PROGRAM, SOURCE

CLAY = "tanaka-2014"
benchmark = SimpleNamespace(**runpy.run_path(str(SOURCE / "benchmarks" / "unloading" / "fit_unloading.py")))


@pytest.fixture(scope="module")
def records():
    path = LAB_DATA / "unloading" / f"{CLAY}.csv"
    if not path.exists():
        pytest.skip("No laboratory files: set OEDO_LAB_DATA.")
    return benchmark.read_records(path)


@pytest.fixture(scope="module")
def replayed(records):
    return {model: [benchmark.simulate(PROGRAM, model, benchmark.stored_soil(CLAY, model), one) for one in records]
            for model in benchmark.MODELS}


def test_one_gradual_soil_meets_the_six_better_than_the_isotache_law(records, replayed):
    gradual, isotache = (list(map(benchmark.Record.misfit, records, replayed[model])) for model in ("gradual", "abc"))
    assert len(gradual) == 6
    assert max(gradual) < 0.08  # What the law reaches; the aim is 0.06.
    assert benchmark.overall(gradual) < 0.6 * benchmark.overall(isotache)


def test_heave_is_followed_by_renewed_creep_at_low_ocr_and_not_at_high(records, replayed):
    turns = {record.ocr: record.turns(falls) for record, falls in zip(records, replayed["gradual"])}
    assert turns[1.14] and turns[1.27]
    assert not (turns[2] or turns[2.56] or turns[3])


def test_the_misfit_is_over_the_range_of_the_record():
    assert benchmark.Record(2, [1, 2, 3], [-1, -3, 1]).misfit([0, -4, 2]) == pytest.approx(0.25)


@pytest.mark.parametrize("c, found", [(0.05, 0.05), (0.5, 0.2)])
def test_the_descent_finds_a_known_minimum_or_stops_at_the_bound(c, found):
    def residuals(soil):
        return [soil["a"] / 0.02 - 1, math.log(soil["c"] / c), math.log(soil["a"] / 0.02)]

    assert benchmark.least_squares(residuals, {"a": 0.1, "c": 0.01}, 30) == pytest.approx({"a": 0.02, "c": found}, 0.01)
