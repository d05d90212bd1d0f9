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

TRANSIENT, RECORDED = 3000, 1800  # steps
TOLERANCE = 2e-6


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
    way = integrator.walk(TRANSIENT + RECORDED, np.outer([0, 0, -np.inf, np.inf], np.ones(chart.size)))
    late = slice(-RECORDED if len(way.steps) > TRANSIENT else -10, None)
    times, states = np.cumsum(way.steps[late]), chart.states(way.points[late])[0]
    if not len(times) or not np.abs(states).max() < 1e12:
        return [np.zeros(0)] * system.size
    return [_peaks(times, column) for column in states.T]


def _peaks(t: Array, x: Array) -> Array:
    """Each is the top of the parabola through three samples."""
    if np.ptp(x) <= 1e-3 * np.abs(x).max() or np.abs(x).max() < 1e-30:
        return x[-1:]
    slopes = np.diff(x) / np.diff(t)
    k = np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    bend = (slopes[k + 1] - slopes[k]) / (t[k + 2] - t[k])
    tops: Array = x[k + 1] - (slopes[k] + bend * (t[k + 1] - t[k])) ** 2 / (4 * bend)
    return tops


def _clarity(maxima: Sequence[Array]) -> float:
    """Best is a state that peaks once a turn, at heights that are well apart."""
    tops = np.concatenate(maxima)
    if not len(tops) or np.ptp(tops) <= 1e-6 * np.abs(tops).max() + 1e-12:
        return 0.0
    spreads = [np.ptp(each) / np.ptp(tops) for each in maxima if len(each)]
    single = float(np.mean(np.array(spreads) < 0.01))
    return round(float(len(spreads) * (np.mean(spreads) + 0.1) * (min(single, 0.1) + 0.02) / len(tops)), 6)
