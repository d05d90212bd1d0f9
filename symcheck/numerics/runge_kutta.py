"""The first integrator of every trajectory, which drives the compiled kernel."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from symcheck.numerics import kernel
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.stepping import MOST_STEPS, SPACING, Effort, Stepper, Way
from symcheck.numerics.tapes import Rates

BLOCK = 1024  # rows that are filled in one go on the way to a plane
FINE = 1e-10  # the tolerance from which on the steps to a plane are of order 8
SHORT_TAPE, FEW_STEPS = 60, 1000  # for which Python runs the kernel in less time than numba takes to load


@cache
def _native() -> Any:
    return import_module("symcheck.numerics.native")


class RungeKutta(Stepper):
    _steps_in_python = 0

    def __init__(self, rates: Rates, u: Array, tolerance: Any, scales: Array, effort: Effort) -> None:
        super().__init__(rates, u, tolerance, scales, effort)
        tape, n = rates.tape, len(u)
        work, algebra = np.zeros((kernel.ROWS, n)), np.zeros((2 * n + 2 + len(tape.registers), n))
        work[kernel.TRIAL] = u
        algebra[2 * n + 2 : 3 * n + 2].flat[:: n + 1] = 1  # each variable's derivative by itself
        accuracy, self._clock = np.empty((2, n)), np.zeros(kernel.SIZE + 1)
        accuracy[0], accuracy[1] = tolerance, scales
        self._state = (tape, work, algebra, accuracy, self._clock)
        # At a tight tolerance its steps shrink faster than those of the high orders that budgets count.
        self._cost = min(1.0, (float(accuracy[0].min(initial=1)) / 1e-9) ** 0.1)

    def walk(self, count: int, watch: Array) -> Way:
        rows, self._clock[kernel.ELAPSED] = self._rows(count), self.elapsed
        filled, is_free = self._interpreted(rows, watch) or _native().walk(*self._state, rows, watch, SPACING)
        return self._way(rows[:filled], is_free)

    def cross(self, normal: Array, level: float, span: tuple[float, float], parts: int) -> Way:
        plane, blocks, has_crossed = np.append(normal, level), [self._rows(0)], False
        if np.max(self.tolerance) <= FINE:
            self._clock[kernel.EXPLICIT] = kernel.EIGHTH
            parts *= 1 + (parts > 1)  # its steps are long
        while not has_crossed and self.effort.spent < self.effort.limit:
            rows = self._rows(BLOCK)
            filled, has_crossed = _native().cross(*self._state, rows, plane, span, parts)
            blocks.append(rows[:filled])
            self._charge()
            if filled < BLOCK:
                break
        return self._way(np.concatenate(blocks), has_crossed)

    def sampled(self, times: Array) -> Array:
        rows = self._rows(len(times))
        filled = _native().sample(*self._state, rows, times, 4 * MOST_STEPS)
        return self._way(rows[:filled], True).points

    def _interpreted(self, rows: Array, watch: Array) -> tuple[int, bool] | None:
        """The first few steps of a process. They are the very same, to the last bit, as compiled ones."""
        tape, *arrays = self._state
        if (
            RungeKutta._steps_in_python > FEW_STEPS
            or len(tape.code) > SHORT_TAPE
            or _native.cache_info().currsize
        ):
            return None
        before = [array.copy() for array in arrays]
        try:
            plain = tape._replace(code=tape.code.astype(object))  # Python's own integers compare faster
            filled, is_free = kernel.walk(plain, *self._state[1:], rows, watch, SPACING)
        except (ArithmeticError, ValueError):  # where compiled code goes on with NaN
            for array, earlier in zip(arrays, before, strict=True):
                array[:] = earlier
            return None
        RungeKutta._steps_in_python += filled
        return filled, is_free

    def _rows(self, count: int) -> Array:
        return np.empty((count, len(self.u) + 1))

    def _charge(self) -> None:
        self.effort.spent += 1 + int(self._cost * self._clock[kernel.TRIED])
        self._clock[kernel.TRIED] = 0

    def _way(self, rows: Array, arrived: bool) -> Way:
        self._charge()
        self.elapsed = float(self._clock[kernel.ELAPSED])
        return Way(rows[:, 0], rows[:, 1:], arrived)
