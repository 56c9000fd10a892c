"""A column of soil that creeps by Hypothesis A, solved from docs/theory.md and nothing else.

It shares no code with oedo, and uses linear finite elements with the trapezoidal rule on a fixed graded mesh, and
Alexander's two-stage Runge-Kutta method on a fixed grid of times. Both are of second order, so `extrapolate` applies.
The top is open. A value in the soil has the shape (2, elements), for the two ends of each element, so that it can jump
between layers. Strain is 1 - λ throughout. Units are kPa, m and s.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from second_solver import DAY, WATER

Array = NDArray[np.float64]
LN10 = np.log(10)
DIAGONAL = 1 - np.sqrt(0.5)
LOADS = 2.0 ** np.arange(11)


@dataclass
class Layer:
    """The slopes are Cr, Cc and Cα, or a, b and c for `abc`. Only an `end-of-primary` soil has no test height."""

    model: str
    thickness: float
    void_ratio: float
    slopes: tuple[float, float, float]
    ocr: float
    kv: float
    ck: float
    kh: float = 0
    unit_weight: float = WATER
    test_height: float | None = None
    reference_time: float = DAY


@dataclass
class Stage:
    """A ramp lasts for the whole stage. The times of the steps span about `folds` natural logarithms."""

    duration: float
    stress: float
    ramp: bool = False
    folds: float = 14


@dataclass
class Case:
    """The water table is at the top. `drain` is the diameter of an ideal central drain and that of its soil."""

    layers: list[Layer]
    initial_stress: float
    stages: list[Stage]
    open_base: bool = False
    finite: bool = True
    drain: tuple[float, float] | None = None


class State(NamedTuple):
    strain: Array
    x: Array
    rises: Array  # G
    exposure: Array  # I
    recompression: Array  # r, as a strain


@dataclass
class Soil:
    """The soil at any number of points. Its slopes are per natural logarithm, and of natural strain where `natural`."""

    initial: Array
    ocr: Array
    natural: Array
    a: Array
    b: Array
    c: Array
    kv: Array
    kh: Array
    steepness: Array

    @staticmethod
    def of(layer: Layer, initial: Array) -> "Soil":
        natural, volume = layer.model == "abc", 1 + layer.void_ratio
        slopes = np.array(layer.slopes) / (1 if natural else LN10 * volume)
        values = (layer.ocr, natural, *slopes, layer.kv, layer.kh, LN10 * volume / layer.ck)
        return Soil(initial, *(np.full_like(initial, value) for value in values))

    @property
    def n(self) -> Array:
        return (self.b - self.a) / self.c

    def strain(self, compression: Array) -> Array:
        return np.where(self.natural, -np.expm1(-compression), compression)

    def first_loading(self, load: float) -> Array:
        """C(q)."""
        level = np.log1p(load / self.initial)
        return self.strain(self.a * level + (self.b - self.a) * np.maximum(level - np.log(self.ocr), 0))

    def compressibility(self, load: float) -> Array:
        """m."""
        stress = self.initial + load
        virgin = self.a * np.log(self.ocr) + self.b * np.log(stress / (self.ocr * self.initial))
        tangent = self.b / stress * np.where(self.natural, np.exp(-virgin), 1)
        return 0.8 * tangent + 0.2 * self.first_loading(load) / load

    def ease(self, strain: Array, finite: bool) -> tuple[Array, Array]:
        """k_v / (γ_w λ) and λ k_h / γ_w."""
        share, stretch = np.exp(-self.steepness * strain) / WATER, 1 - strain if finite else 1
        return self.kv * share / stretch, self.kh * share * stretch

    def typical_ease(self, load: float, finite: bool) -> tuple[Array, Array]:
        return self.ease(np.minimum(self.first_loading(0.8 * load), 0.99), finite)

    def advance(self, stress: Array, carried: State, span: Array) -> State:
        """Solves state = carried + step * rate(state) for I and r, where `span` is that step over t_p."""
        level, n = np.log(stress / self.initial), self.n
        x = np.exp(n * level)
        rises = carried.rises + np.maximum(x - carried.x, 0)
        exposure = carried.exposure + span * x
        both = np.sqrt(rises**2 + rises * exposure / 2 + exposure**2)
        plastic = self.c * np.log1p((both - 1) / self.ocr**n)
        r = carried.recompression + self.c * self.a / self.b * (1 - 1 / rises) * span * x / both
        return State(self.strain(self.a * level + np.hypot(plastic, r)), x, rises, exposure, r)


def end_of_primary(layer: Layer, middle_stress: float, finite: bool) -> Layer:
    """The layer with the OCR of its EOP curve."""
    if layer.test_height is None:
        return layer
    soil = Soil.of(layer, np.array(middle_stress, dtype=float))
    load = (3 * layer.ocr - 1) * middle_stress
    t_lab = 1.781 * (layer.test_height / 2) ** 2 * soil.compressibility(load) / soil.typical_ease(load, finite)[0]
    return replace(layer, ocr=max(1, layer.ocr * float((layer.reference_time / t_lab) ** (1 / soil.n))))


def drain_factor(drain: tuple[float, float] | None) -> float:
    """2 / (r_e² μ)."""
    if drain is None:
        return 0
    n = drain[1] / drain[0]
    mu = n**2 / (n**2 - 1) * np.log(n) - (3 * n**2 - 1) / (4 * n**2)
    return float(8 / (drain[1] ** 2 * mu))


def ends(nodal: Array) -> Array:
    return np.array([nodal[:-1], nodal[1:]])


class Column:
    def __init__(self, case: Case, cells: int) -> None:
        """Each layer has so many elements, which shrink toward each of its faces but a sealed base."""
        self.case, self.drain = case, drain_factor(case.drain)
        even, top, soils, gaps = np.linspace(0, 1, cells + 1), case.initial_stress, [], []
        for layer in case.layers:
            sealed = layer is case.layers[-1] and not case.open_base
            share = even**2 if sealed else np.sin(np.pi / 2 * even) ** 2
            weight = (layer.unit_weight - WATER) * layer.thickness
            soils.append(Soil.of(end_of_primary(layer, top + weight / 2, case.finite), ends(top + weight * share)))
            gaps.append(np.diff(layer.thickness * share))
            top += weight
        self.soil = Soil(*(np.hstack([getattr(soil, key.name) for soil in soils]) for key in fields(Soil)))
        self.gaps = np.concatenate(gaps)
        self.depths = np.append(0, np.cumsum(self.gaps))
        self.log_times = np.log([self.primary_time(load) for load in LOADS])
        self.points = tuple(np.indices(self.soil.initial.shape))
        zero = np.zeros_like(self.soil.initial)
        self.state = State(zero, zero + 1, zero + 1, zero, zero)
        self.load = 0.0
        self.gain = np.zeros_like(self.depths)  # Δ at the nodes

    def solve_elements(self, by_upper: Array, by_lower: Array, right: Array) -> Array:
        """Assembles the elements' two equations each, and solves them with zero at the open faces."""
        below, above = by_upper[1].tolist(), by_lower[0].tolist()
        diagonal = (np.append(by_upper[0], 0) + np.append(0, by_lower[1])).tolist()
        known = (np.append(right[0], 0) + np.append(0, right[1])).tolist()
        last = len(above) - self.case.open_base
        for i in range(1, last):
            factor = below[i] / diagonal[i]
            diagonal[i + 1] -= factor * above[i]
            known[i + 1] -= factor * known[i]
        found = [0.0] * len(known)
        found[last] = known[last] / diagonal[last]
        for i in range(last - 1, 0, -1):
            found[i] = (known[i] - above[i] * found[i + 1]) / diagonal[i]
        return np.array(found)

    def primary_time(self, load: float) -> Array:
        """t_p under one wide load. The flux at an element's end is what its equation there leaves over."""
        m, (vertical, radial) = self.soil.compressibility(load), self.soil.typical_ease(load, self.case.finite)
        link, half = vertical.mean(axis=0) / self.gaps, self.gaps / 2
        sink = half * self.drain * radial
        tau = ends(self.solve_elements(np.array([link + sink[0], -link]), np.array([-link, link + sink[1]]), half * m))
        flux = link * (tau - tau[::-1]) + sink * tau - half * m
        return tau * np.log(100) + flux**2 / (vertical * m)

    def advance(self, gain: Array, carried: State, span: float) -> State:
        bounded = np.clip(gain, LOADS[0], LOADS[-1] - 1)
        below = np.log2(bounded).astype(int)
        first, second = self.log_times[(below, *self.points)], self.log_times[(below + 1, *self.points)]
        log_time = first + (second - first) * (bounded / LOADS[below] - 1)
        return self.soil.advance(self.soil.initial + gain, carried, span * np.exp(-log_time))

    def implicit(self, carried: State, span: float, load: float, guess: Array) -> tuple[Array, State]:
        """Newton's method for Δ at the nodes, such that strain = carried + span * rate."""
        gain, half, sign = guess.copy(), self.gaps / 2, np.array([[1], [-1]])
        gain[[0, -1] if self.case.open_base else 0] = load
        initial = np.append(self.soil.initial[0], self.soil.initial[1, -1])
        for _ in range(200):
            stress = initial + gain
            nudge = 1e-8 * ends(stress)
            trials = np.array([ends(gain), ends(gain) + nudge])
            strain = self.advance(trials, carried, span).strain
            vertical, radial = self.soil.ease(strain, self.case.finite)
            pressure = load - trials
            stored = half * (strain - carried.strain - span * self.drain * radial * pressure)
            fall, link = pressure[0, 0] - pressure[0, 1], span * vertical[0].mean(axis=0) / self.gaps
            stored_slope, ease_slope = (stored[1] - stored[0]) / nudge, (vertical[1] - vertical[0]) / nudge
            flow_slope = span * ease_slope * fall / (2 * self.gaps) - sign * link
            by_upper, by_lower = -sign * flow_slope[0], -sign * flow_slope[1]
            by_upper[0] += stored_slope[0]
            by_lower[1] += stored_slope[1]
            change = self.solve_elements(by_upper, by_lower, stored[0] - sign * link * fall) / stress
            gain -= stress * np.clip(change, -0.2, 0.2)
            if np.abs(change).max() < 1e-7:
                return gain, self.advance(ends(gain), carried, span)
        raise RuntimeError("Newton's method did not converge")

    def run(self, stage: Stage, times: Array) -> Iterator[Array]:
        """The settlement, the mean pressure and the pressures at the nodes, at each time into the stage."""
        start, end = self.load, stage.stress - self.case.initial_stress

        def load(time: float) -> float:
            return start + (end - start) * time / stage.duration if stage.ramp else end

        for time, step in zip(times, np.diff(times, prepend=0)):
            old, span = self.state, DIAGONAL * step
            gain, inner = self.implicit(old, span, load(time - step + span), self.gain)
            ahead = State(*(was + (now - was) * (1 - DIAGONAL) / DIAGONAL for was, now in zip(old, inner)))
            self.load = load(time)
            # G has no rate, and counts the rise of x over the whole step.
            self.gain, self.state = self.implicit(ahead._replace(x=old.x, rises=old.rises), span, self.load, gain)
            pressure = self.load - self.gain
            mean = self.gaps @ ends(pressure).mean(axis=0) / self.depths[-1]
            yield np.append([self.gaps @ self.state.strain.mean(axis=0), mean], pressure)


def time_grid(stage: Stage, steps: int) -> Array:
    """Even in log time, but for a start as the fourth power.

    The first step after a jump of load overshoots, and yields the soil to a depth that goes as the root of its length.
    This start keeps that error of second order.
    """
    share = np.arange(1, steps + 1) / steps
    times = np.expm1(stage.folds * share) * np.tanh(20 * share) ** 3
    return stage.duration * (times / times[-1])


def solve(case: Case, cells: int, steps: int, rows: int = 12, probes: int = 4) -> tuple[Array, Array, Array]:
    """Times, depths, and for each time the settlement, the mean pressure and the pressure at each depth.

    There are so many rows to a stage and probes to a layer, which must divide the steps and the cells.
    """
    column, start, times, table = Column(case, cells), 0.0, [], []
    kept, nodes = slice(steps // rows - 1, None, steps // rows), slice(cells // probes, None, cells // probes)
    for stage in case.stages:
        grid = time_grid(stage, steps)
        readings = np.array(list(column.run(stage, grid)))[kept]
        times.append(start + grid[kept])
        table.append(np.column_stack([readings[:, :2], readings[:, 2:][:, nodes]]))
        start += stage.duration
    return np.concatenate(times), column.depths[nodes], np.concatenate(table)
