"""Newton's method for an equilibrium on a face, and its spectrum up to rounding.

Steps use the pseudoinverse, so that a line of equilibria does no harm. Errors are estimated by a
heuristic of our own: the inputs are disturbed by as much as rounding would.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from flint import arb, ctx

from symcheck.algebra.evaluation import Balls
from symcheck.numerics.asymptotics import far_away
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.vector_field import ROUNDING, SAFETY, VectorField, jitters

CONVERGED = 1e-14  # a relative step of Newton's method, or a coordinate, that is only rounding
POINT_ERROR = 1e-12  # the least relative error claimed for a coordinate
UNDERFLOWING = 1e-290  # a rate so near the least float that its digits may be lost
SINGULAR = 1e-12  # a singular value of the scaled Jacobian that counts as zero


@dataclass(frozen=True, eq=False)
class Equilibrium:
    point: Array
    error: Array


@dataclass(frozen=True, eq=False)
class Modes:
    values: Array
    left: Array  # eigenvectors, by rows
    sides: Array  # the signs of the real parts; 0 where rounding could change them


def equilibrium(
    system: VectorField, guess: Array, zero: Array, scales: Array, reach: Array | None = None
) -> Equilibrium | None:
    """A point near the guess, with the given states zero, at which the field is only rounding.

    The search ends once a state has strayed beyond its reach.
    """
    x, free = np.where(zero, 0.0, guess), ~zero
    units = scales[free]
    chart = system.face_chart(zero)
    inverse, last = np.zeros((chart.size, chart.size)), np.inf
    for count in range(60 if free.any() else 0):
        residual, jacobian = system.field(x)[free], chart.jacobian(x[free])
        if not np.isfinite((jacobian * units).sum() + residual.sum()):
            break
        inverse = _pseudoinverse(jacobian, units)
        step = inverse @ residual
        length = (np.abs(step) / units).max()
        if count > 3 and length >= last:
            break
        x[free] -= step
        if reach is not None and (np.abs(x - guess) > reach).any():
            return None
        if (np.abs(step) <= CONVERGED * np.abs(x[free])).all() or length < 1e-30:
            break
        last = length
    error = np.zeros(system.size)
    error[free] = np.abs(inverse) @ system.noise(x)[free]
    snapped = np.where(np.abs(x) <= np.maximum(error, CONVERGED * scales), 0.0, x)
    for point in (snapped, x):
        # Beside a large constant, the field may not feel the last few digits of a state.
        slack = np.nan_to_num(np.abs(system.plain.jacobian(point)) @ np.abs(point), posinf=0) * 2e-13
        if is_equilibrium(system, point, slack):
            return Equilibrium(point, np.where(point == 0, 0.0, error + POINT_ERROR * np.abs(point)))
    return None


def is_equilibrium(system: VectorField, x: Array, slack: Array | float = 0.0) -> bool:
    noise = system.noise(x) + slack
    still = np.all((np.abs(system.field(x)) <= noise) & (noise < np.inf))
    return bool(still) and not _underflows(system, x, noise < UNDERFLOWING) and not _creeps(system, x)


def _underflows(system: VectorField, x: Array, lost: Array) -> bool:
    """Whether one of the `lost` rates is not zero but merely too small for a float, as exp(-1000) is."""
    if not lost.any():
        return False
    at = far_away(system, np.sign(x), np.log(np.abs(x)), np.zeros(system.size))
    rates = (at(system.equations.field[i]) for i in np.flatnonzero(lost))
    return any(0 < abs(rate) < UNDERFLOWING for rate in rates)


def _creeps(system: VectorField, x: Array) -> bool:
    """Whether a slow drift hides in the rounding of fast terms that cancel, as a loss does in an exchange.

    No move of x takes away the part of the field that lies outside the range of the Jacobian.
    """
    live = x != 0
    scaled = system.plain.jacobian(x)[np.ix_(live, live)] * x[live]
    if live.sum() < 2 or not np.isfinite(scaled).all():
        return False
    rows = np.abs(scaled).max(axis=1)
    rows[rows < 1e-300] = 1
    left, singular, _ = np.linalg.svd(scaled / rows[:, None])
    if singular[-1] > SINGULAR:
        return False
    neutral = left.T[singular <= SINGULAR]
    disturbed = 1 + ROUNDING * jitters(system.size + len(system.values))
    given = np.array([*x, *system.values])
    fields = np.array([_precise_field(system, given * factors)[live] / rows for factors in (1, *disturbed)])
    drift, *others = fields @ neutral.T
    return bool(
        np.any(np.abs(drift) > SAFETY * np.abs(others - drift).max(axis=0) + 1e-9 * np.abs(fields).max())
    )


def _precise_field(system: VectorField, values: Array) -> Array:
    """At these values of the states and then the parameters, without rounding between the terms."""
    symbols = (*system.states, *system.equations.parameters)
    with ctx.workprec(256):
        at = Balls(dict(zip(symbols, map(arb, values.tolist()), strict=True)))
        return np.array([0.0 if (rate := at(f)).contains(0) else float(rate) for f in system.equations.field])


def _pseudoinverse(matrix: Array, scales: Array) -> Array:
    """Rows and columns are scaled first, so that a slow direction is not taken for a neutral one."""
    scaled = matrix * scales
    rows = np.abs(scaled).max(axis=1)
    rows[rows < 1e-300] = 1
    inverse: Array = scales[:, None] * _generalised_inverse(scaled / rows[:, None]) / rows
    return inverse


def _generalised_inverse(matrix: Array) -> Array:
    """Of a matrix with entries up to 1. The true inverse is much quicker, and the same unless it is huge."""
    with suppress(np.linalg.LinAlgError):
        if np.abs(inverse := np.linalg.inv(matrix)).max() < 1e9:
            return inverse
    return np.linalg.pinv(matrix, 1e-13)


def jacobians(system: VectorField, found: Equilibrium, live: Array) -> Array | None:
    """The Jacobian in the live states, then some that its errors could give; None unless all are finite."""
    block = np.ix_(live, live)
    exact = system.plain.jacobian(found.point)[block]
    others = [
        chart.jacobian(found.point + found.error * (factors - 1) / ROUNDING)[block]
        * (1 + ROUNDING * pattern.reshape(exact.shape))
        for (chart, factors), pattern in zip(system.disturbed, jitters(exact.size), strict=True)
    ]
    return np.array([exact, *others]) if np.isfinite([exact, *others]).all() else None


def spectrum(system: VectorField, found: Equilibrium, live: Array) -> Modes | None:
    """The eigenvalues of the Jacobian in the live states; None where the field is not smooth."""
    if (matrices := jacobians(system, found, live)) is None:
        return None
    values, vectors = np.linalg.eig(matrices[0].T)
    shifts = np.abs(np.linalg.eigvals(matrices[1:])[:, :, None] - values).min(axis=1).max(axis=0)
    return Modes(values, vectors.T, np.sign(values.real) * (np.abs(values.real) > SAFETY * shifts))
