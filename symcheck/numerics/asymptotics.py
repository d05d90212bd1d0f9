"""Expressions at states far beyond the range of floats, in ball arithmetic (Johansson 2017).

Reading a limit from three ever greater depths is a heuristic of our own.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import cast

import numpy as np
from flint import arb

from symcheck.algebra.evaluation import Balls
from symcheck.algebra.expressions import Ball, Expr, subterms
from symcheck.numerics.omega_limit import Array, Estimate
from symcheck.numerics.vector_field import VectorField

INFINITE = {1: Estimate(math.inf, math.inf), -1: Estimate(-math.inf, -math.inf)}
_DEPTHS = np.array([[2.0**12], [2.0**26], [2.0**40]])
UNABATED = 0.9  # share of the step before, that a step must keep for values to diverge
CONVERGED, AGREED = 1e-7, 1e-3  # relative gaps within which two depths, and all routes, give one limit


def ball(value: float) -> Ball:
    return cast(Ball, arb(float(value)))


def far_away(system: VectorField, signs: Array, logs: Array, shifts: Sequence[float] | Array) -> Balls:
    """Evaluates where each state is sign*exp(log + shift)."""
    values = {symbol: ball(value) for symbol, value in system.parameters.items() if math.isfinite(value)}
    for x, sign, log, shift in zip(system.states, signs, logs, shifts, strict=True):
        values[x] = ball(0) if log == -np.inf else int(sign) * ball(log).exp() * ball(shift).exp()
    return Balls(values)


def corner_limit(
    system: VectorField, f: Expr, rows: Array, directions: Array, either: Array
) -> Estimate | None:
    """The limit of f as states leave each row for zero (direction -1) or infinity (1).

    There is none unless it is the same whichever state goes fastest, and for both signs of `either`.
    """
    limits = []
    for row, route, flips in product(rows, list(_routes(f, directions)), list(_flips(either))):
        signs = np.where(directions == 0, np.sign(row), np.where(row < 0, -1, 1)) * flips
        logs = np.where(directions == 0, np.log(np.abs(row)), 0.0)
        if not np.all(logs < np.inf):
            return None
        limit = _limit([far_away(system, signs, logs, shifts)(f) for shifts in route])
        if limit is None:
            return None
        limits.append(limit)
    low, high = min(limit.low for limit in limits), max(limit.high for limit in limits)
    agreed = low == high or high - low < AGREED * min(abs(low), abs(high)) + 1e-6
    return Estimate(low, high) if agreed else None


def _routes(f: Expr, directions: Array) -> Iterator[Array]:
    """Logarithms of the states, a row for each depth: all alike, one far ahead, and one far behind."""
    yield _DEPTHS * directions
    moving = np.flatnonzero(directions)
    transcendental = any(t.is_Function or (t.is_Pow and not t.exp.is_Rational) for t in subterms(f))
    for i in moving if len(moving) > 1 else ():
        alone = np.arange(len(directions)) == i
        yield np.where(alone, 64 * _DEPTHS, _DEPTHS) * directions
        if transcendental:
            yield np.where(alone, np.log(_DEPTHS), _DEPTHS) * directions


def _flips(either: Array) -> Iterator[Array]:
    yield np.ones(len(either))
    for i in np.flatnonzero(either):
        yield np.where(np.arange(len(either)) == i, -1, 1)


def _limit(values: list[Ball]) -> Estimate | None:
    first, second, third = values
    for sign in (1, -1):
        if sign * (second - first) > 1e-3 and sign * (third - second) > UNABATED * sign * (second - first):
            return INFINITE[sign]
    value, error = float(third), float(abs(third - second).upper())
    if not error < CONVERGED * (1 + abs(value)) or not math.isfinite(value):
        return None
    return Estimate.around(value, error + 1e-12 * abs(value))
