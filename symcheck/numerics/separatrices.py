"""Whether the end of a run is owed to rounding, as it is from a start on a curved set that repels.

The test, by two nudged starts, is a heuristic of our own.
"""

from __future__ import annotations

import numpy as np

from symcheck.numerics.omega_limit import Array, Regime
from symcheck.numerics.oscillations import peak_counts
from symcheck.numerics.runs import Run
from symcheck.numerics.stepping import quietly
from symcheck.numerics.vector_field import jitters

NUDGE = 1e-7  # relative; well above the error of integration
ALIKE = 1e-2  # relative distance of two ends
MANY_TURNS = 12  # after which a transient may be chaotic, and so end at any time


def is_owed_to_rounding(run: Run) -> bool:
    """Starts just to either side of such a set end apart, or both leave it sooner than the run did."""
    start = np.array(run.start)
    if run.kind is Regime.IRREGULAR or (run.states == start).all():
        return False
    nudge = NUDGE * jitters(len(start))[0]
    one, other = (run.restarted((start * (1 + side * nudge)).tolist()) for side in (1, -1))
    with quietly():
        if _end_apart(one, other) or _end_apart(one, run):
            return True
        if run.kind is not Regime.REST or peak_counts(run.states).max() >= MANY_TURNS:
            return False
        return max(_arrival(one), _arrival(other)) < 0.85 * _arrival(run)


def _end_apart(one: Run, other: Run) -> bool:
    if one.kind is not other.kind:
        return True
    sizes = np.maximum(np.abs(one.states).max(axis=0), np.abs(other.states).max(axis=0))
    if one.kind is Regime.REST and one.point is not None and other.point is not None:
        sizes = np.maximum(np.abs(one.point), np.abs(other.point)) + ALIKE * sizes
        return bool(np.any(np.abs(one.point - other.point) > ALIKE * sizes))
    if one.cycle and other.cycle:
        mine, theirs = _extent(one.cycle.states), _extent(other.cycle.states)
        return bool(np.any(np.abs(mine - theirs) > 0.1 * sizes))  # few samples may miss the extremes
    return one.kind is Regime.ESCAPE and bool(np.any(one.headings * other.headings < 0))


def _extent(states: Array) -> Array:
    return np.array([states.min(axis=0), states.max(axis=0)])


def _arrival(run: Run) -> float:
    """The last time at which it is well away from its limit."""
    if run.point is None:
        return np.inf
    distance = (
        np.abs(run.states - run.point) / (np.ptp(run.states, axis=0) + 1e-3 * np.abs(run.point) + 1e-300)
    ).max(axis=1)
    away = np.flatnonzero(distance[:-1] > 0.3)
    if not len(away):
        return 0.0
    return float(np.interp(-0.3, -distance[away[-1] :][:2], run.times[away[-1] :][:2]))
