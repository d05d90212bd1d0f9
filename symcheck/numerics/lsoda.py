"""The second integrator: LSODA, which switches between Adams and BDF formulas (Petzold 1983).

It evaluates the right sides by code of its own, and not from the first one's tape.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import LSODA, odeint
from scipy.optimize import brentq

from symcheck.numerics.omega_limit import Array
from symcheck.numerics.stepping import MOST_STEPS, SPACING, Effort, Stepper, Way
from symcheck.numerics.tapes import Rates

LAST_TIME = 1e300
BLOCK = 20  # steps between two looks at the point
COST = 0.6  # of a step, which the tighter tolerance makes shorter


class Lsoda(Stepper):
    """Its clock restarts when a step is too short for it to show."""

    def __init__(self, rates: Rates, u: Array, tolerance: Any, scales: Array, effort: Effort) -> None:
        super().__init__(rates, u, tolerance, scales, effort)
        self._solver: Any = None
        self._count = self._setbacks = self._tried = 0
        self._h = self._first = self._longest = math.inf

    def walk(self, count: int, watch: Array) -> Way:
        steps: list[float] = []
        points: list[Array] = []
        is_under_way = self.elapsed > 0
        for _ in range(min(count, BLOCK)):
            elapsed = self.elapsed
            if not self._step():
                return self._way(steps, points, False)
            if (h := self._h) > SPACING * elapsed and is_under_way:
                # Steps grow tenfold where the logarithms are straight, and would leave nothing to plot.
                parts = min(math.ceil(math.log1p(h / elapsed) / SPACING), 40)
                offsets = elapsed * np.expm1(np.linspace(0, math.log1p(h / elapsed), parts + 1))
                steps.extend(np.diff(offsets))
                points.extend(self._within()(offsets[1:-1] / h))
            else:
                steps.append(h)
            points.append(self.u)
        return self._way(steps, points, True)

    def cross(self, normal: Array, level: float, span: tuple[float, float], parts: int) -> Way:
        def height(u: Array) -> float:
            return float(normal @ u[: len(normal)]) - level

        steps: list[float] = []
        points: list[Array] = []
        shares, after = np.arange(1, parts + 1) / parts, height(self.u)
        while self.elapsed < span[1] and self.effort.spent < self.effort.limit:
            is_below = after < 0 and self.elapsed > span[0]
            if not self._step():
                break
            after = height(self.u)
            has_crossed = is_below and after >= 0
            share = _root(self._within(), height) if has_crossed else 1.0
            steps += [share * self._h / parts] * parts
            points.extend(self._within()(share * shares) if has_crossed or parts > 1 else [self.u])
            if has_crossed:
                self.elapsed -= (1 - share) * self._h
                self.u, self._solver = points[-1], None
                return self._way(steps, points, True)
        return self._way(steps, points, False)

    def sampled(self, times: Array) -> Array:
        rtol, atol = self.tolerance, self.tolerance * self.scales
        options = {"mxstep": MOST_STEPS, "full_output": True, "tfirst": True}
        points, report = odeint(self.rates.function, self.u, times, rtol=rtol, atol=atol, **options)
        # After a failure, the rest of the output is whatever was in memory.
        good = (report["tcur"] >= times[1:]) & np.isfinite(points[1:]).all(axis=1)
        count = len(good) if good.all() else int(np.argmin(good))
        taken = (report["nst"][count - 1] if count else 0) + (0 if good.all() else MOST_STEPS)
        self.effort.spent += int(COST * taken)
        reached: Array = points[: count + 1]
        return reached

    def _way(self, steps: list[float], points: list[Array], arrived: bool) -> Way:
        return Way(np.array(steps), np.array(points).reshape(-1, len(self.u)), arrived)

    def _step(self) -> bool:
        for _ in range(12):
            self.effort.spent += int(COST * (self._tried + 1)) - int(COST * self._tried)
            self._tried += 1
            try:
                if self._solver is None or self._needs_restart():
                    self._start()
                solver = self._solver
                solver.step()
                h = solver.t - solver.t_old if solver.status == "running" else 0.0
                if h > 0 and math.isfinite(sum(solver.y.tolist())):
                    self.u, self._h = solver.y, h
                    self._count += 1
                    self.elapsed += h
                    self._setbacks *= h <= 1e-11 * self.elapsed
                    return True
            except (ArithmeticError, ValueError, RuntimeError):
                pass
            # A trial step may have left the domain of a field that the trajectory never leaves.
            self._setbacks += 1
            if self._setbacks > 30:
                break
            self._longest = min(self._longest / 8, self._h if self.elapsed else self._first / 8)
            self._solver = None
        return False

    def _within(self) -> Callable[[Any], Array]:
        """The points at given fractions of the last step."""
        dense, start, h = self._solver.dense_output(), self._solver.t_old, self._h
        return lambda fractions: dense(start + h * fractions).T

    def _needs_restart(self) -> bool:
        if self._longest < math.inf and self._count % 24 == 0:
            self._longest = math.inf
            return True
        return bool(self._h < 1e-10 * self._solver.t)

    def _jacobian(self, t: float, u: Array) -> Array:
        matrix = self.rates.jacobian(u)
        return matrix if math.isfinite(matrix.sum()) else np.zeros_like(matrix)

    def _start(self) -> None:
        speed = np.max(np.abs(self.rates.function(0.0, self.u)) / (self.scales + np.abs(self.u)))
        if not math.isfinite(speed):
            raise ArithmeticError
        jacobian = np.abs(self._jacobian(0.0, self.u))
        speed = max(speed, jacobian.diagonal().max(), math.sqrt((jacobian * jacobian.T).max()), 1e-280)
        self._first = min(1e-4 / speed, self._longest, self._h)
        self._solver = LSODA(
            self.rates.function,
            0.0,
            self.u.copy(),
            LAST_TIME,
            first_step=self._first,
            max_step=self._longest,
            rtol=self.tolerance,
            atol=np.maximum(self.tolerance * self.scales, 1e-305),
            jac=self._jacobian,
        )
        self._count = 0


def _root(curve: Callable[[float], Array], height: Callable[[Array], float]) -> float:
    if not height(curve(0)) < 0 < height(curve(1)):
        return float(height(curve(0)) < 0)
    return float(brentq(lambda share: height(curve(share)), 0, 1, xtol=1e-15, disp=False))
