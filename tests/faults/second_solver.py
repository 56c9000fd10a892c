"""A specimen of `gradual` or `structured` soil, drained at the top, solved from docs/theory.md and nothing else.

It shares no code with oedo, and uses finite volumes about the nodes of a fixed graded mesh, BDF2 on a
fixed grid of times, and Richardson's extrapolation of both at once. Units are kPa, m and s.
"""

from dataclasses import dataclass

import numpy as np

DAY = 86400.0
WATER = 9.81


@dataclass
class Specimen:
    height: float
    initial_stress: float
    void_ratio: float
    preconsolidation: float
    a: float
    b: float
    c: float
    kv: float
    ck: float
    bend: float = 0.3
    delayed_share: float = 0.7
    delay_time: float = 20 * DAY
    stress_offset: float = 1
    age: float = DAY
    reference_time: float = DAY
    structure: float = 0
    structure_range: float = 0.6


@dataclass
class Stage:
    duration: float
    stress: float | None = None
    strain_rate: float | None = None


class Law:
    """Each state is advanced by solving state = carried + span * rate(state), the form that a BDF step has."""

    def __init__(self, soil):
        self.soil = soil
        self.alpha = soil.c / (soil.b - soil.a)
        self.origin = soil.initial_stress + soil.stress_offset
        self.lp = self.log_stress(soil.preconsolidation)
        aged = self.alpha * np.log(soil.age / soil.reference_time)
        self.first_record = np.clip(aged, self.lp - 8 * soil.bend, self.lp)

    def log_stress(self, stress):
        return np.log((stress + self.soil.stress_offset) / self.origin)

    def plastic(self, record):
        """P and its slope."""
        soil = self.soil
        past = (record - self.lp) / soil.bend
        softened = np.logaddexp(0, past)
        s = soil.bend * softened
        intact = soil.structure * np.exp(-s / soil.structure_range)
        slope = (soil.b - soil.a + intact / soil.structure_range) * np.exp(past - softened)
        return (soil.b - soil.a) * s + soil.structure - intact, slope

    def delayed(self, level, carried, span):
        """y and its slope against L."""
        full = self.soil.delayed_share * self.soil.a
        trial = (full * level - carried) / (0.07 * full)
        size, ratio = np.abs(trial), span / self.soil.delay_time
        x = np.minimum(size, np.log1p(size / ratio))
        change = np.inf
        while np.max(np.abs(change)) > 1e-11:
            change = (x + ratio * np.expm1(x) - size) / (1 + ratio * np.exp(x))
            x = x - change
        return full * (level - 0.07 * np.sign(trial) * x), full * (1 - 1 / (1 + ratio * np.exp(x)))

    def advance(self, level, carried_record, carried_y, span):
        """The stretch, its slope against L, Le and y. The equation for Le is linear in exp(Le / alpha)."""
        soil = self.soil
        gain = level / self.alpha + np.log(span / soil.reference_time)
        record = self.alpha * np.logaddexp(carried_record / self.alpha, gain)
        p, p_slope = self.plastic(record)
        y, y_slope = self.delayed(level, carried_y, span)
        prompt = (1 - soil.delayed_share) * soil.a
        stretch = np.exp(-(prompt * level + y + p - self.plastic(self.first_record)[0]))
        return stretch, -stretch * (prompt + y_slope + p_slope * np.exp(gain - record / self.alpha)), record, y


class Column:
    """Node 0 is the open top, where the effective stress is the total stress, and the last node is the sealed base."""

    def __init__(self, soil, cells):
        self.soil, self.law = soil, Law(soil)
        self.gaps = np.diff(soil.height * np.linspace(0, 1, cells + 1) ** 2)
        self.widths = (np.append(self.gaps, 0) + np.append(0, self.gaps)) / 2
        self.level = np.zeros(cells + 1)
        self.state = (np.ones(cells + 1), np.full(cells + 1, self.law.first_record), np.zeros(cells + 1))

    def strain(self):
        return 1 - self.widths @ self.state[0] / self.soil.height

    def reading(self):
        top, base = self.law.origin * np.exp(self.level[[0, -1]]) - self.soil.stress_offset
        return self.strain(), top - base, top

    def step(self, carried, span, stress, strain):
        """Newton's method on L at the nodes, with either the stress or the strain given."""
        soil, level = self.soil, self.level.copy()
        upper = np.arange(len(self.gaps))
        lower = upper + 1
        steepness = np.log(10) * (1 + soil.void_ratio) / soil.ck
        if stress is not None:
            level[0] = self.law.log_stress(stress)
        for _ in range(200):
            stretch, slope, record, y = self.law.advance(level, *carried[1:], span)
            shifted = self.law.origin * np.exp(level)
            ease = span * soil.kv * np.exp(steepness * (stretch - 1)) / (WATER * stretch)
            ease_slope = ease * (steepness - 1 / stretch) * slope
            gradient = -np.diff(shifted) / self.gaps
            between = (ease[upper] + ease[lower]) / 2
            rising = between * gradient
            residual = self.widths * (stretch - carried[0]) - np.diff(rising, prepend=0, append=0)
            by_upper = between * shifted[upper] / self.gaps + ease_slope[upper] * gradient / 2
            by_lower = -between * shifted[lower] / self.gaps + ease_slope[lower] * gradient / 2
            matrix = np.diag(self.widths * slope)
            matrix[upper, upper] -= by_upper
            matrix[upper, lower] -= by_lower
            matrix[lower, upper] += by_upper
            matrix[lower, lower] += by_lower
            if stress is None:
                matrix[0], residual[0] = self.widths * slope, self.widths @ stretch - soil.height * (1 - strain)
                change = np.linalg.solve(matrix, residual)
            else:
                change = np.append(0, np.linalg.solve(matrix[1:, 1:], residual[1:]))
            if np.max(np.abs(change)) < 1e-8:
                self.level, self.state = level, (stretch, record, y)
                return
            level -= np.clip(change, -0.2, 0.2)
        raise RuntimeError("Newton's method did not converge")

    def run(self, stage, times):
        """The reading at each time into the stage. The first step is backward Euler's."""
        start, alpha = self.strain(), self.law.alpha
        before, last = self.state, np.inf
        for time, step in zip(times, np.diff(times, prepend=0)):
            ratio = step / last
            lead = ratio**2 / (1 + 2 * ratio)
            stretch, record, y = self.state
            carried = (
                stretch + lead * (stretch - before[0]),
                record + alpha * np.log1p(-lead * np.expm1((before[1] - record) / alpha)),
                y + lead * (y - before[2]),
            )
            before, last = self.state, step
            strain = start + (stage.strain_rate or 0) * time
            self.step(carried, step * (1 + ratio) / (1 + 2 * ratio), stage.stress, strain)
            yield self.reading()


def grid(stage, steps):
    """Even in log time after a load step, and nearly even in time under a driven piston."""
    folds = 16 if stage.strain_rate is None else 4
    return stage.duration * np.expm1(folds * np.arange(1, steps + 1) / steps) / np.expm1(folds)


def solve(soil, stages, cells, steps, rows=16):
    """Time from the start, strain, base pressure and total stress, in so many rows to a stage."""
    column, start, table = Column(soil, cells), 0.0, []
    for stage in stages:
        times = grid(stage, steps)
        table.append(np.column_stack([start + times, list(column.run(stage, times))])[steps // rows - 1::steps // rows])
        start += stage.duration
    return np.concatenate(table)


def extrapolate(coarse, fine):
    """From two solutions, of which the second has twice the cells and twice the steps."""
    return fine + (fine - coarse) / 3
