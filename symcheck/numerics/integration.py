"""Following a trajectory, in coordinates that keep every small state accurate relative to itself.

A state that keeps its sign may be replaced by its logarithm. When to change coordinates is a heuristic of
our own.
"""

from __future__ import annotations

import math

import numpy as np

from symcheck.algebra.expressions import NONZERO, requirements, symbols_of
from symcheck.numerics.integrators import sampled, stepper
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.oscillations import peak_counts
from symcheck.numerics.path import HUGE, NEGLIGIBLE, Along, Path
from symcheck.numerics.stepping import Effort
from symcheck.numerics.vector_field import TINY, VectorField

BLOCK, LONG_BLOCK = 40, 1000  # steps between two looks, if the coordinates may have to change and if not
CALM = 3e-5  # relative movement, while the time grows by 15%, at which a rest is looked for
DRIFT = 1e4  # the factor by which a state may leave the scale of its tolerance
LEAP = 4000  # steps of a steady oscillation, after which as many are taken in one go


class Tracer:
    def __init__(self, system: VectorField, start: Array, effort: Effort, skipped: bool = False) -> None:
        self.system, self.effort = system, effort
        self.skipped = skipped  # the start stands in for a much later point of a slow spiral
        self.frozen = system.equations.face(start == 0)
        self.elapsed = 0.0
        self.stuck = False  # no further step can be taken
        self.block = Path(np.zeros(1), start[None], np.log(np.abs(start))[None])
        self._blocks = [self.block]
        self._others = ~system.equations.factors & ~self.frozen
        self._poles = [
            base
            for base, signs in requirements(*system.equations.field)
            if signs == NONZERO and not symbols_of(base).isdisjoint(system.states)
        ]
        self._checked = 0
        # Only the second integrator is slow enough, step by step, to gain from leaps.
        self._next_leap = effort.spent + LEAP if effort.second_opinion else effort.limit
        self._peaks = self.block.logs[0]
        self.ceiling = np.maximum(self._peaks, 0) + HUGE
        self._signs = np.sign(start) * system.equations.factors
        sizes = np.abs(start)
        self._scales = np.where(sizes > 0, sizes, min(sizes[sizes > 0], default=1.0) * 1e-3)
        self._restart()

    @property
    def step(self) -> float:
        return float(self.block.steps[-20:].max())

    def path(self) -> Path:
        """All samples so far. Passing through a pole of the field ends the trajectory there."""
        if len(self._blocks) > 1:
            parts = zip(*((b.steps, b.states, b.logs) for b in self._blocks), strict=True)
            path = Path(*map(np.concatenate, parts))
            along = Along(self.system, path.states[self._checked :])
            end = len(path.steps)
            for pole in self._poles:
                signs = np.sign(along.array(pole))
                end = min([end, *(self._checked + 1 + np.flatnonzero(signs[1:] * signs[:-1] < 0))])
            self.stuck |= end < len(path.steps)
            self._blocks = [Path(path.steps[:end], path.states[:end], path.logs[:end])]
            self._checked = end - 1
        return self._blocks[0]

    def advance(self) -> None:
        if self.effort.spent < self._next_leap:
            self._walk()
        elif not self._leap():
            self._next_leap = max(self._next_leap, self.effort.spent + LEAP // 2)
            self._walk()

    def _leap(self) -> bool:
        """Goes on for as long again as a recent stretch, if that was an oscillation of steady range."""
        path, chart, effort = self.path(), self._chart, self.effort
        if self.stuck or effort.spent + LEAP // 2 > effort.budget:
            return False
        recent = slice(-min(LEAP, len(path.steps) // 2), None)
        steps, before = path.steps[recent], chart.coordinates(path.states[recent], path.logs[recent])
        spacing, spans = np.quantile(steps, 0.05), np.ptp(before, axis=0)
        if not steps.mean() < 20 * spacing or not np.isfinite(spans).all() or peak_counts(before).max() < 4:
            return False
        times = np.arange(int(steps.sum() / spacing)) * spacing
        points = sampled(chart.motion, before[-1], times, effort.tolerance, self._sizes(), effort)
        after = np.ptp(points[len(points) // 2 :], axis=0)
        # A state that grows or shrinks much needs its scale chosen anew, which only steps can do.
        if len(points) < len(times) or np.any(
            ~chart.logarithmic & ((after > 10 * spans) | (10 * after < spans))
        ):
            self._next_leap = effort.budget
            return False
        # As many samples as before, spread so that chords miss the curve equally.
        bends = (np.abs(np.diff(points, 2, axis=0)) / (np.ptp(points, axis=0) + 1e-300)).max(axis=1) ** 0.5
        density = np.cumsum(bends + 0.3 * bends.mean() + 1e-300)
        kept = np.unique(
            [*np.searchsorted(density, np.linspace(0, density[-1], len(steps))) + 1, len(times) - 1]
        )
        self.block = Path(np.diff(times[kept], prepend=0.0), *chart.states(points[kept]))
        self._blocks.append(self.block)
        self.elapsed += times[-1]
        self._restart()
        return True

    def _walk(self) -> None:
        self._stepper.elapsed = self.elapsed
        way = self._stepper.walk(BLOCK if self._others.any() else LONG_BLOCK, self._watch())
        self.elapsed = self._stepper.elapsed
        self.stuck |= not way.arrived
        if len(way.steps):
            self.block = Path(way.steps, *self._chart.states(way.points))
            self._blocks.append(self.block)
            self._peaks = np.maximum(self._peaks, self.block.logs.max(axis=0))
        if self._others.any() and self._rechart():
            self.stuck = False
            self._restart()

    def _restart(self) -> None:
        chart = self._chart = self.system.face_chart(self.frozen, self._signs)
        u = chart.coordinates(self.block.states[-1], self.block.logs[-1])
        self._stepper = stepper(chart.motion, u, self.effort.tolerance, self._sizes(), self.effort)

    def _watch(self) -> Array:
        """For each coordinate: the movements that count as rest, then its negligible and huge sizes."""
        logarithmic = self._chart.logarithmic
        ends = np.array([np.maximum(self._peaks + NEGLIGIBLE, 3 * NEGLIGIBLE), self.ceiling])[
            :, self._chart.live
        ]
        return np.array([CALM * logarithmic, CALM * ~logarithmic, *np.where(logarithmic, ends, np.exp(ends))])

    def _sizes(self) -> Array:
        return np.where(self._chart.logarithmic, 1.0, self._scales[self._chart.live] / DRIFT)

    def _rechart(self) -> bool:
        """Choose anew for the states that are no factor of their equation. True if anything changed."""
        sizes = np.abs(self.block.states[len(self.block.steps) // 2 :]).max(axis=0)
        logarithmic = self._signs != 0
        shrunk = (sizes * DRIFT < self._scales) & (sizes > 0)
        grown = ~logarithmic & (sizes > DRIFT * self._scales) & (sizes < 1e300)
        changed = False
        for i in np.flatnonzero(self._others & (logarithmic | shrunk | grown)):
            if grown[i]:
                self._scales[i], changed = sizes[i], True
                continue
            sign, noise = self._inflow(int(i))
            # An error far below the rounding in the field cannot be had at any step size.
            scale = max(sizes[i], min(self._scales[i], DRIFT * noise * self.step / self.effort.tolerance))
            if sign != self._signs[i] or (not sign and scale * 100 < self._scales[i]):
                self._signs[i], changed = sign, True
                self._scales[i] = self._scales[i] if sign else max(scale, TINY)
        return changed

    def _inflow(self, i: int) -> tuple[int, float]:
        """The sign of state i if the others keep it from crossing zero, or 0; and their rounding."""
        x = self.block.states[-1].copy()
        sign, size = int(self.block.signs(slice(None))[i]), self.block.logs[-1, i]
        if self._signs[i] and size < -600:
            return sign, 0.0
        x[i] = 0
        inflow, noise = sign * self.system.field(x)[i], float(self.system.noise(x)[i])
        return (sign if inflow >= 1e8 * noise else 0), (noise if math.isfinite(noise) else 0.0)
