"""Following a trajectory, in coordinates that keep every small state accurate relative to itself."""

from __future__ import annotations

import math

import numpy as np

from symcheck.algebra.expressions import NONZERO, requirements, symbols_of
from symcheck.numerics.ending import Array
from symcheck.numerics.path import Along, Path
from symcheck.numerics.stepping import Effort, Stepper
from symcheck.numerics.system import TINY, System

BLOCK = 20  # steps between two looks at the coordinates
LONG_BLOCK = 8  # the same for the second opinion, whose steps are longer
SPACING = 0.1  # the most that the logarithm of the time grows between samples
DRIFT = 1e4  # the factor by which a state may leave the scale of its tolerance


class Tracer:
    def __init__(self, system: System, start: Array, effort: Effort, skipped: bool = False) -> None:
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
        self._signs = np.sign(start) * system.equations.factors
        sizes = np.abs(start)
        self._scales = np.where(sizes > 0, sizes, min(sizes[sizes > 0], default=1.0) * 1e-3)
        self._restart()

    @property
    def step(self) -> float:
        return float(self.block.steps.max())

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
        stepper = self._stepper
        steps: list[float] = []
        points: list[Array] = []
        for _ in range(LONG_BLOCK if self.effort.second_opinion else BLOCK):
            if not stepper.step():
                self.stuck = True
                break
            h, elapsed = stepper.h, self.elapsed
            if h > SPACING * elapsed > 0 and len(self.block.steps) > 1:
                # Steps grow tenfold where the logarithms are straight, and would leave nothing to plot.
                count = min(math.ceil(math.log1p(h / elapsed) / SPACING), 40)
                offsets = elapsed * np.expm1(np.linspace(0, math.log1p(h / elapsed), count + 1))
                steps.extend(np.diff(offsets))
                points.extend(stepper.within()(offsets[1:-1] / h))
            else:
                steps.append(h)
            points.append(stepper.u)
            self.elapsed += h
        if steps:
            self.block = Path(np.array(steps), *self._chart.states(np.array(points)))
            self._blocks.append(self.block)
        if self._others.any() and self._rechart():
            self.stuck = False
            self._restart()

    def _restart(self) -> None:
        chart = self._chart = self.system.face_chart(self.frozen, self._signs)
        u = chart.coordinates(self.block.states[-1], self.block.logs[-1])
        scales = np.where(chart.logarithmic, 1.0, self._scales[chart.live] / DRIFT)
        self._stepper = Stepper(chart.rates, chart.jacobian, u, self.effort.tolerance, scales, self.effort)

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
