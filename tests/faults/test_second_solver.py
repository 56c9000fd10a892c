"""The gradual and structured laws agree with a solver written from the theory page alone. The soils are assumed."""

from pathlib import Path

import numpy as np
import pytest
from second_solver import DAY, Specimen, Stage, extrapolate, solve

TOLERANCE = 1e-4
CLAY = dict(height=0.02, void_ratio=2, preconsolidation=60, a=0.015, b=0.14, c=0.005, kv=1e-9, ck=1)
SENSITIVE = dict(structure=0.12, structure_range=0.4, bend=0.12, delayed_share=0.5, delay_time=2 * DAY, stress_offset=3)
# The specimen, its stages, and the cells and steps to a stage of the coarser of two solutions.
CASES = {
    "steps from zero stress with a loop": (
        Specimen(**CLAY, initial_stress=0),
        [Stage(DAY, stress) for stress in (20, 80, 200, 25, 300)],
        (48, 288),
    ),
    "old structured clay": (
        Specimen(**CLAY, **SENSITIVE, initial_stress=35, age=1000 * DAY),
        [Stage(DAY, 55), Stage(DAY, 110), Stage(30 * DAY, 220)],
        (40, 240),
    ),
    "CRS with relaxation and unloading": (
        Specimen(**CLAY, initial_stress=10),
        [Stage(DAY / 2, strain_rate=4e-6), Stage(DAY / 8, strain_rate=0), Stage(DAY / 8, strain_rate=-5e-7)],
        (20, 768),
    ),
}


def case_file(soil, stages, times):
    plain = ["void_ratio", "a", "b", "c", "bend", "delayed_share"]
    plain += ["structure", "structure_range"] if soil.structure else []
    units = {"preconsolidation": "kPa", "stress_offset": "kPa", "delay_time": "s", "age": "s", "reference_time": "s"}
    lines = [
        f"specimen = {{ height = '{soil.height} m', drainage = 'top', initial_stress = '{soil.initial_stress} kPa' }}",
        f"output.times = {[f'{time} s' for time in times]}",
        f"solver.tolerance = {TOLERANCE}",
        f"[soil]\nmodel = '{'structured' if soil.structure else 'gradual'}'",
        f"permeability = {{ law = 'log', kv = '{soil.kv} m/s', Ck = {soil.ck} }}",
        *(f"{key} = {getattr(soil, key)}" for key in plain),
        *(f"{key} = '{getattr(soil, key)} {unit}'" for key, unit in units.items()),
    ]
    for stage in stages:
        load = f"strain_rate = '{stage.strain_rate} 1/s'" if stage.stress is None else f"stress = '{stage.stress} kPa'"
        lines.append(f"[[stage]]\n{load}\nduration = '{stage.duration} s'")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("name", CASES)
def test_strain_and_pressures_are_within_the_tolerance_of_a_second_solver(command, name):
    soil, stages, (cells, steps) = CASES[name]
    coarse, fine = (solve(soil, stages, n * cells, n * steps) for n in (1, 2))
    expected = extrapolate(coarse, fine)[:, 1:]
    Path("case.toml").write_text(case_file(soil, stages, fine[:, 0].tolist()))
    command("run", "case.toml")
    history = np.genfromtxt("case/history.csv", delimiter=",", names=True)
    found = np.column_stack([history[key] for key in ("strain", "base_excess_pressure_kPa", "total_stress_kPa")])
    strain, _, stress = expected.max(axis=0)
    difference = np.abs(found - expected).max(axis=0) / [strain, stress, stress]
    print(f"{name}: strain, base pressure and total stress differ by {difference}")
    assert difference.max() < TOLERANCE
