"""Sites against other programs and against readings. benchmarks/measured_ground.py credits the data."""

import math
import runpy
from types import SimpleNamespace

import pytest
from conftest import LAB_DATA, PROGRAM, SOURCE

benchmark = SimpleNamespace(**runpy.run_path(str(SOURCE / "benchmarks" / "measured_ground.py")))


def data_with(folder):
    if not (LAB_DATA / folder).is_dir():
        pytest.skip("No laboratory files: set OEDO_LAB_DATA.")
    return LAB_DATA


def peat_settlements(settings=()):
    rows = benchmark.simulate(PROGRAM, benchmark.PEAT, benchmark.D_SETTLEMENT, settings)
    return {day: row["settlement_m"] for day, row in rows.items()}


def test_the_embankment_on_peat_follows_d_settlement_at_every_date():
    assert peat_settlements() == pytest.approx(benchmark.D_SETTLEMENT, rel=0.04)


def test_a_permeability_that_falls_less_settles_the_peat_sooner_but_hardly_further():
    constant_k, constant_cv = (peat_settlements(benchmark.with_permeability(law))
                               for law in ("constant", "constant-cv"))
    assert constant_k[190] > constant_cv[190] > 1.1 * benchmark.D_SETTLEMENT[190]
    assert [constant_k[10000], constant_cv[10000]] == pytest.approx([benchmark.D_SETTLEMENT[10000]] * 2, rel=0.015)


def test_the_embankment_on_peat_meets_its_plate():
    misfits = benchmark.peat_misfits(PROGRAM, data_with("plates"))
    assert len(misfits) == 43
    assert benchmark.root_mean_square(misfits) < 0.07  # m. D-Settlement's is 0.124.


def test_the_column_of_slurry_ends_on_the_published_curve():
    """The settlement is the integral of Cc / (1 + e0) log(z / cap) from the plate's depth to the base."""
    buoyant_weight = (2.59 - 1) * 9.81 / 8.849
    cap = 98.0665 * 10 ** ((3.8 - 8.849) / 1.75) / buoyant_weight
    base, plate = (depth * (math.log(depth / cap) - 1) for depth in (0.8, 0.1))
    end = benchmark.simulate(PROGRAM, benchmark.COLUMN, [1000])[1000]
    assert end["probe1_settlement_m"] == pytest.approx(1.75 / 8.849 * (base - plate) / math.log(10), rel=1e-3)


def test_the_column_of_slurry_meets_the_readings_of_umehara_and_zen():
    data = data_with("self-weight")
    plate, pressures = benchmark.column_plate_misfits(PROGRAM, data), benchmark.column_pressure_misfits(PROGRAM, data)
    assert (len(plate), len(pressures)) == (13, 22)
    assert benchmark.root_mean_square(plate) < 5  # mm, or 5 % of the greatest reading.
    assert benchmark.root_mean_square(pressures) < 0.094  # kPa, or 10 % of the greatest reading.


def test_checks_of_sites_pass_and_a_rough_solution_misses(command):
    names = ["stress-", "drained-bed", "lowered-head", "submerging", "bare-surface", "gibson", "slurry"]
    assert "50 of 50 checks passed" in command("verify", *names).stdout
    assert "MISS" in command("verify", "lowered-head", "--tolerance", "0.1", status=1).stdout
