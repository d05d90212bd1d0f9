"""Orbit diagrams of an ODE: the local maxima of a state on the attractor, against a parameter."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from symcheck.algebra.expressions import Expr, plain_name
from symcheck.figures.arrays import Tape
from symcheck.figures.canvas import (
    axis,
    forgiving,
    parameter_axis,
    setting,
)
from symcheck.figures.orbit_diagrams import COLUMNS, dotted
from symcheck.numerics.dormand_prince import DENSE, ERROR, STAGES
from symcheck.numerics.omega_limit import Array
from symcheck.plot import Plot

TRANSIENT, RECORDED = 2000, 1200  # steps
TOLERANCE = 2e-5


@forgiving
def cascade(
    states: Sequence[Expr],
    field: Sequence[Expr],
    p: Expr,
    parameters: Mapping[Expr, float],
    span: tuple[float, float],
    start: Sequence[float],
    claimed: Sequence[float],
    computed: Sequence[float],
) -> list[Plot]:
    """The maxima on the trajectory from `start`, after a transient, for values of p over about the span."""
    x = parameter_axis(plain_name(p), span, [*claimed, *computed])
    values = np.linspace(x.low, x.high, COLUMNS)
    *record, steps = _integrated(Tape(field, [*states, p], parameters), np.array(start, dtype=float), values)
    by_state = zip(*(rows.swapaxes(0, 1) for rows in record), strict=True)
    found = [_maxima(levels, slopes, quartics, steps) for levels, slopes, quartics in by_state]
    k = max(range(len(states)), key=lambda k: _clarity(found[k]))
    y = axis(f"local maxima of {plain_name(states[k])}", np.concatenate(found[k]), from_zero=False)
    fixed = setting(field, parameters, [*states, p])
    return [dotted(x, y, found[k], "maxima", "doublings", claimed, computed, fixed)]


def _integrated(field: Tape, start: Array, values: Array) -> tuple[Array, Array, Array, Array]:
    """States, rates, quartic terms and step sizes of the last steps. Each column has its own step size."""
    u = np.repeat(start[:, None], len(values), axis=1)
    rates = np.zeros((7, *u.shape))
    flat = rates.reshape(7, -1)
    rates[0] = field(*u, values)
    step, floor = np.full(len(values), 1e-3), np.full(u.shape, 1e-200)
    states, slopes, quartics = np.zeros((3, RECORDED, *u.shape))
    steps = np.zeros((RECORDED, len(values)))
    for count in range(-TRANSIENT, RECORDED):
        for stage, weights in enumerate(STAGES, 1):
            trial = u + step * (weights @ flat[:stage]).reshape(u.shape)
            rates[stage] = field(*trial, values)
        # A population is followed to relative accuracy however rare it is, since it may come back.
        sizes = np.maximum(np.abs(u), np.abs(trial))
        floor = np.where(trial < 0, np.maximum(0.3 * np.abs(u), 0.99 * floor), floor)
        error = (np.abs((ERROR @ flat).reshape(u.shape)) / (sizes + floor)).max(axis=0) * step / TOLERANCE
        accepted = error <= 1
        u, taken = np.where(accepted, trial, u), step * accepted
        if count >= 0:
            quartics[count] = taken * (DENSE @ flat).reshape(u.shape)
        rates[0] = np.where(accepted, rates[6], rates[0])
        if count >= 0:
            states[count], slopes[count], steps[count] = u, rates[0], taken
        step = np.minimum(step * np.fmin(np.fmax(0.8 * error**-0.2, 0.2), 3), 1e12)
    return states, slopes, quartics, steps


def _maxima(values: Array, slopes: Array, quartics: Array, steps: Array) -> list[Array]:
    """For each column, the heights of the peaks in order of time, or the level of a state at rest."""
    rows, columns = np.nonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    first, rise = values[rows, columns], values[rows + 1, columns] - values[rows, columns]
    step, s = steps[rows + 1, columns], np.linspace(0, 1, 33)[:, None]
    early = step * slopes[rows, columns] - rise
    late = rise - step * slopes[rows + 1, columns] - early
    tops = (first + s * (rise + (1 - s) * (early + s * (late + (1 - s) * quartics[rows + 1, columns])))).max(
        0
    )
    resting = np.ptp(values, axis=0) <= 1e-3 * np.abs(values).max(axis=0)
    resting &= np.abs(slopes[-1]) * steps.max(axis=0) <= 1e-2 * np.abs(values[-1])
    bounded = np.abs(values).max(axis=0) < 1e12
    peaks = (values[-1:, j] if resting[j] else tops[columns == j] for j in range(values.shape[1]))
    return [each if sure else each[:0] for each, sure in zip(peaks, bounded, strict=True)]


def _clarity(maxima: list[Array]) -> float:
    """Best is a state that peaks once a turn, at heights that are well apart."""
    tops = np.concatenate(maxima)
    if not len(tops) or np.ptp(tops) <= 1e-6 * np.abs(tops).max() + 1e-12:
        return 0.0
    spreads = [np.ptp(each) / np.ptp(tops) for each in maxima if len(each)]
    single = float(np.mean(np.array(spreads) < 0.01))
    return round(float(len(spreads) * (np.mean(spreads) + 0.1) * (min(single, 0.1) + 0.02) / len(tops)), 6)
