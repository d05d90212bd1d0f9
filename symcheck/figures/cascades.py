"""Orbit diagrams of an ODE: the local maxima of a state on the attractor, against a parameter."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from symcheck.algebra.expressions import Expr, plain_name
from symcheck.figures.canvas import (
    axis,
    forgiving,
    parameter_axis,
    setting,
)
from symcheck.figures.orbit_diagrams import COLUMNS, dotted
from symcheck.numerics.integrators import stepper
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.stepping import Effort, quietly
from symcheck.numerics.vector_field import VectorField
from symcheck.plot import Plot

STRETCH = 600  # steps, which make a dozen turns
TRANSIENT, RECORDED = 5, 3  # stretches
TOLERANCE = 2e-6
REPEATED = 2e-4  # of a state's swing, within which a peak is one that came before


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
    systems = (VectorField(tuple(states), tuple(field), {**parameters, p: value}) for value in values)
    with quietly():
        found = [*zip(*(_maxima(system, np.array(start, dtype=float)) for system in systems), strict=True)]
    k = max(range(len(states)), key=lambda k: _clarity(found[k]))
    y = axis(f"local maxima of {plain_name(states[k])}", np.concatenate(found[k]), from_zero=False)
    fixed = setting(field, parameters, [*states, p])
    return [dotted(x, y, list(found[k]), "maxima", "doublings", claimed, computed, fixed)]


def _maxima(system: VectorField, start: Array) -> list[Array]:
    """For each state, the heights of its late peaks in order of time, or its level if it is at rest."""
    # A population is followed by its logarithm however rare it is, since it may come back.
    chart = system.face_chart(system.equations.face(start == 0), np.sign(start) * system.equations.factors)
    scales = np.where(chart.logarithmic, 1.0, 1e-3 * (np.abs(start).max() or 1.0))
    integrator = stepper(chart.motion, chart.coordinates(start), TOLERANCE, scales, Effort(0))
    watch = np.outer([0, 0, -np.inf, np.inf], np.ones(chart.size))
    times, states = np.zeros(0), np.zeros((0, system.size))
    for done in range(1, TRANSIENT + RECORDED + 1):
        begun, way = integrator.elapsed, integrator.walk(STRETCH, watch)
        has_ended = len(way.steps) < STRETCH
        late = slice(-10 if has_ended and done <= TRANSIENT else -RECORDED * STRETCH, None)
        times = np.append(times, begun + np.cumsum(way.steps))[late]
        states = np.vstack([states, chart.states(way.points)[0]])[late]
        if has_ended:
            break
        if done > 1 and all(_repeats(times[-2 * STRETCH :], x) for x in states[-2 * STRETCH :].T):
            times, states = times[-STRETCH:], states[-STRETCH:]
            break
    if not len(times) or not np.abs(states).max() < 1e12:
        return [np.zeros(0)] * system.size
    return [_peaks(times, column) for column in states.T]


def _repeats(t: Array, x: Array) -> bool:
    """Whether each late peak has come before, so that more turns would add no dot."""
    if len(tops := _peaks(t, x)) < 6:
        return not x.any()
    early, late = tops[: len(tops) // 2], tops[len(tops) // 2 :]
    return bool(np.abs(late[:, None] - early).min(axis=1).max() <= REPEATED * np.ptp(x))


def _peaks(t: Array, x: Array) -> Array:
    """Each is on the quartic through five samples, at the top of the parabola through the middle three."""
    if np.ptp(x) <= 1e-3 * np.abs(x).max() or np.abs(x).max() < 1e-30:
        return x[-1:]
    k = 2 + np.flatnonzero((x[2:-2] > x[1:-3]) & (x[2:-2] >= x[3:-1]))
    around = k + np.array([[0], [-1], [1], [-2], [2]])
    times, differences = t[around] - t[k], x[around]
    for order in range(1, 5):  # Newton's divided differences
        differences[order:] -= differences[order - 1]
        differences[order:] /= times[order:] - times[order - 1]
    top = (times[1] - differences[1] / differences[2]) / 2
    tops: Array = differences[4]
    for order in (3, 2, 1, 0):
        tops = differences[order] + (top - times[order]) * tops
    return tops


def _clarity(maxima: Sequence[Array]) -> float:
    """Best is a state that peaks once a turn, at heights that are well apart."""
    tops = np.concatenate(maxima)
    if not len(tops) or np.ptp(tops) <= 1e-6 * np.abs(tops).max() + 1e-12:
        return 0.0
    spreads = [np.ptp(each) / np.ptp(tops) for each in maxima if len(each)]
    single = float(np.mean(np.array(spreads) < 0.01))
    return round(float(len(spreads) * (np.mean(spreads) + 0.1) * (min(single, 0.1) + 0.02) / len(tops)), 6)
