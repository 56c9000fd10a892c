"""A CRS log whose gauges are rounded gives the soil's own mv and cv. The logs are synthetic."""

import csv
import math
from pathlib import Path

import pytest

HEIGHT, RATE, SLOPE, K = 0.025, 2e-6, 0.1, 3e-10  # Strain is SLOPE ln(effective stress / 100 kPa).


def write_log(rows, stress_division, gauge_division):
    def rounded(value, division):
        return f"{division * round(value / division):.6g}"

    lines = ["Time (s),Stress (kPa),Displacement (mm),Pore pressure (kPa)"]
    for row in range(rows):
        time = 1.2e5 * row / rows
        strain = RATE * time
        pressure = RATE * 9.81 * HEIGHT**2 * (1 - strain) / (2 * K) * (1 - math.exp(-time / 200))
        stress = 100 * math.exp(strain / SLOPE) + 2 / 3 * pressure
        lines.append(f"{time:.2f},{rounded(stress, stress_division)},{rounded(1000 * HEIGHT * strain, gauge_division)},"
                     f"{rounded(pressure, 0.1)}")
    Path("log.csv").write_text("\n".join(lines))


@pytest.mark.parametrize("rows, stress_division, gauge_division", [
    (120_000, 0.1, 0.001),  # Most readings repeat the one before.
    (30_000, 1, 0.01),
    (5000, 0.01, 0.001),  # The gauge gains one division in most readings, and two in a few.
])
def test_every_valid_row_is_near_the_truth(command, rows, stress_division, gauge_division):
    write_log(rows, stress_division, gauge_division)
    command("reduce", "log.csv", "--height", "25 mm", "--back-pressure", "0 kPa", "-o", "out")
    with open("out/reduced.csv") as file:
        found = [row for row in csv.DictReader(file) if 150 < float(row["effective_stress_kPa"]) < 900]
    assert len(found) > rows / 2
    for row in found:
        mv = SLOPE / float(row["effective_stress_kPa"])
        assert row["valid"] == "1"
        assert abs(float(row["mv_per_kPa"]) / mv - 1) < 0.1
        assert abs(float(row["cv_m2_per_s"]) * mv * 9.81 / K - 1) < 0.1


def test_smoothing_keeps_a_fast_rise_of_pressure(command):
    write_log(400, 0.1, 0.001)
    command("reduce", "log.csv", "--height", "25 mm", "--back-pressure", "0 kPa", "-o", "out")
    with open("out/reduced.csv") as file:
        rows = list(csv.DictReader(file))
    for row in rows[:20]:
        time = float(row["time_s"])
        pressure = RATE * 9.81 * HEIGHT**2 * (1 - RATE * time) / (2 * K) * (1 - math.exp(-time / 200))
        assert float(row["pore_pressure_ratio"]) * float(row["total_stress_kPa"]) == pytest.approx(pressure, abs=0.2)
