"""The largest Lyapunov exponent of a delay equation, from the growth of a solution of its linearisation.

The size of that solution is its greatest over a stretch of the past (Farmer 1982).
"""

from __future__ import annotations

import numpy as np
from sympy import Add, Symbol

from symcheck.algebra.expressions import derivative
from symcheck.numerics.lyapunov_exponents import BATCHES, judged
from symcheck.numerics.method_of_steps import DelayEquations, Solution
from symcheck.numerics.omega_limit import Array, Estimate
from symcheck.numerics.vector_field import jitters

TOLERANCE = 1e-6
STRETCHES, SAMPLES = 4 * (4 * BATCHES + 1), 64  # of the later time, and in each
LARGEST = 1e200  # of the tangent, which is never rescaled


def _with_tangent(model: DelayEquations) -> DelayEquations:
    groups = (model.states, *model.earlier)
    tangents = [[Symbol(f"tangent {k} {i}") for i in range(len(xs))] for k, xs in enumerate(groups)]
    pairs = [pair for xs, vs in zip(groups, tangents, strict=True) for pair in zip(xs, vs, strict=True)]
    rates = [Add(*(derivative(f, x) * v for x, v in pairs)) for f in model.field]
    now, *earlier = ([*xs, *vs] for xs, vs in zip(groups, tangents, strict=True))
    past = list(zip(model.lags, earlier, strict=True))
    return DelayEquations(now, [*model.field, *rates], past, model.system.parameters)


def exponent(model: DelayEquations, start: Array, budget: int) -> Estimate | None:
    """Of the motion from this history, within the states that are not held at zero."""
    n = len(start)
    tangent = jitters(n)[0] * np.where(start == 0, ~model.frozen(start == 0), start) / LARGEST**0.5
    solution = Solution(_with_tangent(model), np.concatenate([start, tangent]), TOLERANCE)
    while solution.work < budget and not solution.stuck:
        solution.advance(200)
        if np.abs(solution.sampled(np.array(solution.times[-1:])).states).max() > LARGEST:
            break
    end = solution.times[-1]
    if solution.stuck or end < 100 * max(model.lags):
        return None
    late = solution.sampled(np.linspace(end / 8, end, STRETCHES * SAMPLES))
    sizes = (late.logs[:, n:] - late.logs[:, :n].max(axis=0))[:, tangent != 0].max(axis=1)
    growths = sizes.reshape(STRETCHES, SAMPLES).max(axis=1)
    if not np.isfinite(growths).all():
        return None
    return judged(np.column_stack([np.zeros(STRETCHES), growths]), 7 / 8 * end / STRETCHES)[0]
