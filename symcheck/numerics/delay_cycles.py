"""The cycle on which a solution of a delay equation settles.

The state of such an equation is a stretch of its past. Stretches that end where one coordinate rises
through a level are compared, and must converge geometrically. The tests are heuristics of our own.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from symcheck.numerics.approach import fading
from symcheck.numerics.method_of_steps import LOST, Solution
from symcheck.numerics.omega_limit import Array, Cycle, Ending, Estimate, Fate, Regime
from symcheck.numerics.oscillations import crossings
from symcheck.numerics.path import Path
from symcheck.numerics.quadrature import turns

MOST_RETURNS = 32  # to the level, in one period
NOISE = 20  # tolerances, by which two turns of a cycle may differ through the error of integration
CONVERGED, CONVERGING = 1e-6, 1e-2  # shares of the swing that may still be to go: at any look, at the last
SLOWEST = 0.6  # ratio of successive changes, up to which their sum is foreseen
LEAST_SWING = 1e-4  # relative to the size


@dataclass(frozen=True, eq=False)
class _Returns:
    """The times at which the solution crosses a level, and the stretch before each in units of its swing."""

    times: Array
    stretches: Array
    noise: float

    def distance(self, back: int, lag: int) -> float:
        """Between the return that is so far back from the last, and one that is earlier by the lag."""
        return float(np.abs(self.stretches[-1 - back] - self.stretches[-1 - back - lag]).max())

    def remainder(self, count: int) -> float | None:
        """How far it is from a cycle of so many returns, if it is seen to converge to one."""
        stride = count * (len(self.times) // (4 * count))
        late, early = self.distance(0, stride), self.distance(stride, stride)
        step = self.distance(0, count)
        # A multiplier near a root of 1 can bring two distant returns together by chance.
        late = max(late, step, self.distance(count, stride))
        if late < self.noise:
            seen = self.distance(0, count * ((len(self.times) - 1) // count)) > 30 * self.noise
            return self.noise if seen or len(self.times) > 40 * count else None
        ratio = late / early
        falling = ratio < SLOWEST and step < max(SLOWEST * self.distance(stride, count), self.noise)
        return self.noise + 3 * late * ratio / (1 - ratio) if falling else None

    def is_least(self, count: int, remainder: float) -> bool:
        """A slow alternation about a shorter cycle also repeats better and better, but it fades."""
        back = count * (len(self.times) // (4 * count))
        return all(
            self.distance(0, k) > max(30 * remainder, 0.9 * self.distance(back, k))
            for k in range(1, count)
            if count % k == 0
        )


def _returns(solution: Solution, path: Path, live: Array) -> tuple[_Returns, Array] | None:
    """With the swing of each coordinate."""
    u = solution.coordinates(path.times)
    late = u[path.between(0.6)]
    swings = np.ptp(late, axis=0)
    sizes = np.where(solution.logarithmic, 1 + np.abs(late).max(axis=0) / 100, np.abs(late).max(axis=0))
    shares = np.where(live, swings / (sizes + 1e-300), 0.0)
    if not LEAST_SWING < shares.max() < np.inf:
        return None
    i = int(shares.argmax())
    level = late[:, i].min() + swings[i] / 2
    times = crossings(path.times, u, u[:, i] - level)[0][-16 * MOST_RETURNS :]
    if len(times) < 8:
        return None
    turn = np.diff(times[-5:]).mean()
    for _ in range(4):
        before, here = (solution.coordinates(times - shift * turn)[:, i] for shift in (1e-7, 0.0))
        move = np.nan_to_num((here - level) / (here - before) * 1e-7)
        times = np.minimum(times - turn * np.clip(move, -0.02, 0.02), path.duration)
    offsets = np.linspace(0, max(*solution.equations.lags, turn / 2), 17)
    stretches = solution.coordinates(times[:, None] - offsets)[..., live]
    units = np.maximum(swings, shares.max() * sizes / 10)[live]
    return _Returns(times, stretches / units, NOISE * solution.tolerance / min(shares.max(), 1.0)), units


def cycle(solution: Solution, path: Path, final: bool) -> Ending | None:
    zero = solution.equations.frozen(fading(path, solution.frozen))
    if (found := _returns(solution, path, ~zero)) is None:
        return None
    returns, units = found
    for count in range(1, min(len(returns.times) // 8, MOST_RETURNS) + 1):
        remainder = returns.remainder(count)
        if remainder is None or remainder > max(CONVERGING if final else CONVERGED, 3 * returns.noise):
            continue
        ends = returns.times[::-1][::count]
        if returns.is_least(count, remainder) and _keep_dying(solution, ends, zero & ~solution.frozen):
            errors = np.zeros(len(zero))
            # Errors of integration add up over as many turns as the cycle takes to draw a solution in.
            remainder += returns.noise * len(ends) / 10
            errors[~zero] = remainder * units
            return _ending(solution, ends, remainder, errors, zero)
    return None


def _keep_dying(solution: Solution, ends: Array, dying: Array) -> bool:
    """Whether each falls by the same factor in every period."""
    logs = solution.sampled(ends[2::-1]).logs[:, dying]
    first, second = -np.diff(logs, axis=0)
    lost = (logs[-1] < np.log(LOST)) & ~solution.logarithmic[dying]
    return bool(np.all(lost | ((second > 1e-4) & (second > 0.99 * first))))


def _ending(solution: Solution, ends: Array, remainder: float, errors: Array, zero: Array) -> Ending:
    period, stride = float(ends[0] - ends[1]), len(ends) // 4
    # The period may depend strongly on the distance from the cycle, which an earlier turn shows.
    change = abs(period - (ends[stride] - ends[stride + 1]))
    times = solution.panels(float(ends[1]), float(ends[0]))
    turn = solution.sampled(times)
    states, logs = np.where(zero, 0.0, turn.states), np.where(zero, -np.inf, turn.logs)
    count = turns(solution.coordinates(times)[:-1, ~zero], 30 * errors[~zero])
    found = Cycle(
        Estimate.around(period, period * remainder + 2 * change),
        np.zeros(0),
        remainder,
        count,
        times - times[0],
        states,
        logs,
        solution.logarithmic & ~zero,
        errors,
    )
    fates = tuple(Fate.DIES if gone else Fate.RECURS for gone in zero)
    return Ending(Regime.CYCLE, fates, attracting=True, cycle=found)
