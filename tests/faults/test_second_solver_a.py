"""Hypothesis A agrees with a solver written from the theory page alone. The soils are synthetic."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from second_solver import DAY, WATER, extrapolate
from second_solver_a import Array, Case, Layer, Stage, solve

TOLERANCE = 1e-4
YEAR = 365.25 * DAY
CLAY = Layer("end-of-primary", 0.02, void_ratio=2, slopes=(0.09, 0.9, 0.036), ocr=3, kv=1e-9, ck=1)
PEAT = Layer("abc", 0.02, void_ratio=6, slopes=(0.025, 0.22, 0.014), ocr=2.5, kv=2e-8, ck=1.5, test_height=0.02)
UPPER = Layer("end-of-primary", 3, void_ratio=2.6, slopes=(0.12, 1.1, 0.055), ocr=1.8, kv=3e-9, ck=1.2, unit_weight=14)
LOWER = Layer("end-of-primary", 5, void_ratio=1.3, slopes=(0.06, 0.45, 0.015), ocr=1, kv=8e-10, ck=0.6, unit_weight=17)
FILL = [Stage(100 * DAY, 90, ramp=True, folds=6), Stage(300 * YEAR, 90, folds=11)]
DAILY = replace(CLAY, model="isotache", test_height=0.019)
DAILY_LAYERS = [replace(UPPER, model="isotache", test_height=0.02), replace(LOWER, model="isotache", test_height=0.035)]
CASES = {
    "steps with a loop": Case(
        [CLAY], 20, [Stage(DAY, stress) for stress in (45, 120, 30, 100)] + [Stage(30 * DAY, 240, folds=17)]
    ),
    "radial and vertical flow": Case(
        [replace(CLAY, ocr=1.5, kh=3e-9)], 40, [Stage(DAY, 100), Stage(10 * DAY, 200)], drain=(0.008, 0.075)
    ),
    "two layers under a ramp": Case([UPPER, LOWER], 15, FILL, open_base=True),
    "two layers from 24-hour curves in small strain": Case(DAILY_LAYERS, 15, FILL, finite=False),
    "a thick specimen from a 24-hour curve": Case([replace(DAILY, thickness=0.1)], 20, [Stage(100 * DAY, 150)]),
    "a shift that would go below OCR 1": Case([replace(DAILY, ocr=1.05, reference_time=300)], 20, [Stage(DAY, 50)]),
    "abc from a 24-hour curve": Case([PEAT], 10, [Stage(DAY, stress) for stress in (20, 80, 40)]),
}
# Of the coarser of two solutions. Doubling both moves the extrapolated one by under 4e-6.
CELLS, STEPS = 72, 216


def soil_keys(layer: Layer) -> list[str]:
    slopes = ("a", "b", "c") if layer.model == "abc" else ("Cr", "Cc", "Calpha")
    horizontal = f", kh = '{layer.kh} m/s'" if layer.kh else ""
    lines = [
        f"model = '{layer.model}'\nvoid_ratio = {layer.void_ratio}\nOCR = {layer.ocr}",
        *(f"{key} = {value}" for key, value in zip(slopes, layer.slopes)),
        f"permeability = {{ law = 'log', kv = '{layer.kv} m/s', Ck = {layer.ck}{horizontal} }}",
    ]
    if layer.test_height:
        lines += [f"hypothesis = 'A'\ntest_height = '{layer.test_height} m'"]
        lines += [f"reference_time = '{layer.reference_time} s'"]
    return lines


def case_file(case: Case, times: Array, depths: Array) -> str:
    specimen = case.layers[0].unit_weight == WATER
    lines = [
        f"output.times = {[f'{time} s' for time in times]}",
        f"output.depths = {[f'{depth:.12g} m' for depth in depths]}",
        f"solver.kinematics = '{'finite' if case.finite else 'small'}'",
        "[specimen]" if specimen else "[ground]",
        f"drainage = '{'both' if case.open_base else 'top'}'\ninitial_stress = '{case.initial_stress} kPa'",
    ]
    if specimen:
        lines.append(f"height = '{case.layers[0].thickness} m'")
    if case.drain:
        lines.append(f"diameter = '{case.drain[1]} m'\n[drain]\ndiameter = '{case.drain[0]} m'")
    for layer in case.layers:
        size = f"thickness = '{layer.thickness} m'\nunit_weight = '{layer.unit_weight} kN/m3'"
        lines += ["[soil]" if specimen else f"[[layer]]\n{size}", *soil_keys(layer)]
    for stage in case.stages:
        lines.append(f"[[stage]]\nstress = '{stage.stress} kPa'\nduration = '{stage.duration} s'")
        if stage.ramp:
            lines.append(f"ramp = '{stage.duration} s'")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("name", CASES)
def test_settlement_and_pressures_are_within_the_tolerance_of_a_second_solver(
    command: Callable[..., object], name: str
) -> None:
    case = CASES[name]
    (_, _, coarse), (times, depths, fine) = (solve(case, n * CELLS, n * STEPS) for n in (1, 2))
    expected = extrapolate(coarse, fine)
    Path("case.toml").write_text(case_file(case, times, depths))
    command("run", "case.toml")
    history: Any = np.genfromtxt("case/history.csv", delimiter=",", names=True)
    probes = [f"probe{number}_excess_pressure_kPa" for number in range(1, len(depths) + 1)]
    found = np.column_stack([history[key] for key in ("settlement_m", "mean_excess_pressure_kPa", *probes)])
    worst, stress = np.abs(found - expected).max(axis=0), max(stage.stress for stage in case.stages)
    settlement, mean, probe = worst[0] / expected[:, 0].max(), worst[1] / stress, worst[2:].max() / stress
    print(f"{name}: settlement differs by {settlement:.1e}, mean pressure by {mean:.1e} and probes by {probe:.1e}")
    assert np.max([settlement, mean, probe]) < TOLERANCE
