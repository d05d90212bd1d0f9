"""The rightmost roots of det(sI - sum of J exp(-s lag)), for matrices J of numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from symcheck.verify.linear import Rows
from symcheck.verify.numbers import Beyond, inexact, mp
from symcheck.verify.work import charge

LARGEST = 260  # rows of a matrix whose eigenvalues are taken
_SPARE = 14  # nodes beyond one for each radian that a mode turns during the longest lag
_SHIFT = 0.37 + 1.91j  # any number off the unit circle


def _eigenvalues(matrix: Any) -> Any:
    size = matrix.shape[-1]
    charge(matrix.size // size**2 * (20 + size**2 // 2 + size**3 // 400))
    return np.linalg.eigvals(matrix)


def _floats(rows: Rows) -> Any:
    matrix = np.array([[float(v) for v in row] for row in rows])
    if any(v and not 1e-100 < abs(v) < 1e100 for row in rows for v in row):
        raise Beyond("a number is too large or too small")
    return matrix


class Quasipolynomial:
    def __init__(self, present: Rows, delayed: Mapping[Any, Rows]) -> None:
        """`delayed` has a matrix for each positive lag, and is not empty."""
        exact = [(0, present), *delayed.items()]
        self.terms = [(inexact(lag), mp.matrix([list(map(inexact, r)) for r in rows])) for lag, rows in exact]
        self.lags = np.array([float(lag) for lag, _ in exact])
        self.matrices = np.array([_floats(rows) for _, rows in exact])
        self.size, self.longest = len(present), float(self.lags.max())
        self.scale = float(abs(_eigenvalues(abs(self.matrices).sum(axis=0))).max()) or 1.0

    def matrix(self, s: Any) -> Any:
        charge(150 * len(self.terms) * (1 + self.size**2 // 3))
        return sum((matrix * -mp.exp(-s * lag) for lag, matrix in self.terms), s * mp.eye(self.size))

    @cached_property
    def reach(self) -> float:
        """No root on the axis or to its right has a larger modulus, by Perron's bound on the other terms."""
        losses = np.minimum(self.matrices[0].diagonal(), 0)
        others = abs(self.matrices).sum(axis=0) + np.diag(losses)
        radii = 1.01 * self.scale * 0.8 ** np.arange(60)
        shares = others / np.hypot(radii[:, None], losses)[:, :, None]
        return float(radii[abs(_eigenvalues(shares)).max(axis=1) < 0.999].min())

    @property
    def is_resolved(self) -> bool:
        """Whether `roots` has all those that are not to the left."""
        return (self.reach * self.longest + _SPARE + 2) * self.size <= LARGEST

    def roots(self) -> list[Any]:
        """By collocation, each checked against the equation. Those near the axis have all their digits."""
        count = min(math.ceil(self.reach * self.longest) + _SPARE, LARGEST // self.size - 1)
        if count < _SPARE or self.scale * self.longest > 1e7:
            raise Beyond("the delays are too long for the rates")
        is_short = self.scale * self.longest < 1e-7  # the generator would lose the rates in its rounding
        found = _eigenvalues(self.matrices.sum(axis=0) if is_short else self._generator(count)).astype(
            complex
        )
        turns = found * self.longest
        found = found[(abs(turns) <= count - _SPARE + 1) & (turns.real > -3) & (turns.imag >= 0)]
        if not found.size:
            return []
        matrices = np.tensordot(np.exp(-np.outer(found, self.lags)), self.matrices, axes=1)
        errors = abs(_eigenvalues(matrices) - found[:, None]).min(axis=1)
        roots = []
        for s, error in zip(found, errors, strict=True):
            is_clear = abs(s.real) > 1e3 * error + 1e-4 * abs(s) + 1e-10 * self.scale
            root = mp.mpc(s) if is_clear else self._refined(mp.mpc(s))
            roots += [root, root.conjugate()] if s.imag else [root]
        return roots

    def _generator(self, count: int) -> Any:
        """The derivative of a history at Chebyshev's nodes, with the equation in its place at the present."""
        nodes = self.longest * (np.cos(np.pi * np.arange(count + 1) / count) - 1) / 2
        weights = (-1.0) ** np.arange(count + 1)
        weights[[0, -1]] /= 2
        slopes = np.outer(1 / weights, weights) / (nodes[:, None] - nodes + np.eye(count + 1))
        generator = np.kron(slopes - np.diag(slopes.sum(axis=1)), np.eye(self.size))
        generator[: self.size] = 0
        for lag, matrix in zip(self.lags, self.matrices, strict=True):
            gaps = -lag - nodes
            shares = weights / gaps if gaps.all() else 1.0 * (gaps == 0)
            generator[: self.size] += np.kron(shares / shares.sum(), matrix)
        return generator

    def _refined(self, start: Any) -> Any:
        """By the secant method, which gives up at a multiple root."""
        size = abs(start) + 1e-6 * self.scale
        a, b = start + 1e-12 * size, start
        before = mp.det(self.matrix(a))
        for _ in range(12):
            if (now := mp.det(self.matrix(b))) == before:
                break
            a, b, before = b, b - now * (b - a) / (now - before), now
            if abs(b - start) > 1e-5 * size:
                break
            if abs(b - a) < 1e-110 * size:
                return b
        raise Beyond("a root near the axis could not be refined")


def delays_at_crossings(multiples: Mapping[int, Rows]) -> list[float] | None:
    """Roughly the least delay for each pair that reaches the axis, if the lags are these multiples of it.

    M(z), the sum of J z^k, then has an imaginary eigenvalue for a z on the unit circle, so that the Kronecker
    sum of M(z) and M(1/z) is singular (Chen, Gu and Nett). None if that does not settle it.
    """
    matrices = {k: _floats(rows) for k, rows in multiples.items()}
    top, one = max(matrices), np.eye(len(matrices[0]))
    block = one.size
    if 2 * top * block > LARGEST:
        return None
    scale = abs(_eigenvalues(sum(map(abs, matrices.values())))).max() or 1.0
    powers = np.zeros((2 * top + 1, block, block))
    for k, matrix in matrices.items():
        powers[top + k] += np.kron(matrix, one) / scale
        powers[top - k] += np.kron(one, matrix) / scale
    shifted = abs(_eigenvalues(np.tensordot(_SHIFT ** np.arange(2 * top + 1), powers, axes=1)))
    if shifted.min() <= 1e-7 * shifted.max():
        return None
    companion, leading = np.eye(2 * top * block, k=block), np.eye(2 * top * block)
    companion[-block:], leading[-block:, -block:] = -np.hstack(list(powers[:-1])), powers[-1]
    inverses = _eigenvalues(np.linalg.solve(companion - _SHIFT * leading, leading))
    delays = []
    for z in _SHIFT + 1 / inverses[abs(inverses) > 0.1]:
        if 1e-8 < abs(abs(z) - 1) < 1e-3:
            return None
        for s in _eigenvalues(sum(m * z**k for k, m in matrices.items())) if abs(abs(z) - 1) < 1e-3 else ():
            if abs(s) < 1e-6 * scale:
                return None
            if abs(s.real) < 1e-5 * s.imag:
                delays.append(float(-np.angle(z) % (2 * np.pi) / s.imag))
    return sorted(delays)
