"""The first Lyapunov coefficient at a Hopf point of a delay equation (Diekmann et al. 1995).

It is the formula for an ODE, with the characteristic matrix in place of sI - J, and with each vector
carrying its values at the lags.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from itertools import product

import numpy as np

from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import Expr, derivative, symbols_of
from symcheck.algebra.matrices import Vector
from symcheck.algebra.types import Array
from symcheck.numerics import Estimate

NOISE = 1e-7  # relative to the terms that are added


@lru_cache(maxsize=64)
def _partials(f: Vector, variables: Vector, order: int) -> list[tuple[int, tuple[int, ...], Expr]]:
    """Those that are not zero, each with its equation and the places of its variables."""
    found = []
    for i, g in enumerate(f):
        used = [j for j, u in enumerate(variables) if u in symbols_of(g)]
        for places in product(used, repeat=order):
            if (slope := reduce(derivative, (variables[j] for j in sorted(places)), g)) != 0:
                found.append((i, places, slope))
    return found


def first_lyapunov(
    f: Vector, variables: Vector, lags: Sequence[Expr], values: Mapping[Expr, float], frequency: float
) -> Estimate:
    """`variables` holds the states at each of the lags in turn, and the first lag is 0."""
    at, n = Floats({u: np.float64(value) for u, value in values.items()}), len(f)
    delays = np.array([at(lag) for lag in lags])

    def form(*vectors: Array) -> Array:
        total = np.zeros(n, dtype=complex)
        for i, places, slope in _partials(f, variables, len(vectors)):
            total[i] += at(slope) * np.prod([v[j] for v, j in zip(vectors, places, strict=True)])
        return total

    J = np.array([form(e) for e in np.eye(len(variables))]).reshape(-1, n, n).transpose(0, 2, 1)

    def matrix(s: complex) -> Array:
        found: Array = s * np.eye(n) - np.tensordot(np.exp(-s * delays), J, 1)
        return found

    def history(s: complex, v: Array) -> Array:
        return np.kron(np.exp(-s * delays), v)

    s = 1j * frequency
    left, _, right = np.linalg.svd(matrix(s))
    p, q = left[:, -1].conj(), right[-1].conj()
    p = p / (p @ (np.eye(n) + np.tensordot(delays * np.exp(-s * delays), J, 1)) @ q)
    phi = history(s, q)
    h20 = history(2 * s, np.linalg.solve(matrix(2 * s), form(phi, phi)))
    h11 = history(0, np.linalg.solve(matrix(0), form(phi, phi.conj())))
    terms = (
        np.array([form(phi, phi, phi.conj()), form(phi.conj(), h20), 2 * form(phi, h11)])
        * p
        / (2 * frequency)
    )
    return Estimate.around(terms.sum().real, NOISE * np.abs(terms).sum())
