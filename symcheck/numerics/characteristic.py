"""Where the roots of a quasi-polynomial lie, by the argument principle.

A function that grows like s^n has (n a - D)/pi roots with |arg s| < a, where D is the change of its
argument along the ray at the angle a. A bound on its derivative says how fine the samples must be.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from symcheck.algebra.budget import charge
from symcheck.numerics.omega_limit import Array

MOST_SAMPLES = 200_000
NOISE = 1e-14  # relative to the sum of the terms' sizes
_GRID = np.unique([0, *np.geomspace(1e-6, 1, 48), *np.linspace(0, 1, 33)])
_PARTS = np.arange(1, 8) / 8
_ROUGH_GRID = np.unique([0, *np.geomspace(1e-5, 1, 50), *np.linspace(0, 0.6, 70)])


def _horner(rows: Array, s: Array) -> Array:
    """The polynomials in the last axis of `rows`, highest power first, at the points in that of s."""
    total: Array = np.zeros_like(s)
    for k in range(rows.shape[-1]):
        total = total * s + rows[..., k, None]
    return total


def _slopes(rows: Array) -> Array:
    return rows[:, :-1] * np.arange(rows.shape[1] - 1, 0, -1)


def _reach(rows: Array) -> Array:
    """The modulus beyond which the leading term is twice all the others, right of the axis."""
    sizes = np.abs(rows[..., 1:]).sum(axis=-2)
    reach: Array = 3 * (sizes ** (1 / np.arange(1, rows.shape[-1]))).max(axis=-1)
    return reach


def _count(values: Array, degree: int, angle: float) -> Array:
    turn = np.angle(values[..., 1:] / values[..., :-1]).sum(axis=-1)
    turn -= np.angle(values[..., -1] * np.exp(-1j * degree * angle))
    count: Array = (degree * angle - turn) / np.pi
    return count


@dataclass(frozen=True, eq=False)
class Characteristic:
    """The sum of p_k(s) exp(-s lag_k). The first p is monic and has no lag; the others have lower degree."""

    rows: Array
    lags: Array
    angle: float = math.pi / 2  # of the edge of stability

    def __call__(self, s: Array) -> Array:
        total: Array = (_horner(self.rows, s) * np.exp(-np.outer(self.lags, s))).sum(axis=0)
        return total

    def slope(self, s: Array) -> Array:
        terms = _horner(_slopes(self.rows), s) - self.lags[:, None] * _horner(self.rows, s)
        total: Array = (terms * np.exp(-np.outer(self.lags, s))).sum(axis=0)
        return total

    def on_the_edge(self, radii: Array) -> Array:
        charge(40 + len(radii) / 3)
        return self(radii * np.exp(1j * self.angle))

    @cached_property
    def reach(self) -> float:
        return float(_reach(self.rows))

    @cached_property
    def has_zero_root(self) -> bool:
        """As on a line of equilibria. It is left out of the count."""
        return bool(abs(self.rows[:, -1].sum()) <= NOISE * np.abs(self.rows[:, -1]).sum())

    def _is_fine(self, radii: Array, values: Array) -> Array:
        """For each interval, whether the argument changes by just what its ends show."""
        widths, ends = np.diff(radii), radii[1:]
        sizes, slopes = _horner(np.abs(self.rows), ends), _horner(np.abs(_slopes(self.rows)), ends)
        length = widths * (slopes + self.lags[:, None] * sizes).sum(axis=0) + NOISE * sizes.sum(axis=0)
        # However fast the lagged terms turn, they do not matter where they are small.
        leading = np.abs(_horner(self.rows[0], ends * np.exp(1j * self.angle))) - widths * slopes[0]
        dominated = leading > np.maximum(1.5 * sizes[1:].sum(axis=0), widths * slopes[0])
        fine: Array = (length < np.abs(values[1:]) + np.abs(values[:-1])) | dominated
        return fine

    @cached_property
    def samples(self) -> tuple[Array, Array, bool] | None:
        """Radii along the edge, the values there, and whether they are fine enough. None if too many."""
        if not (np.isfinite(self.rows).all() and np.isfinite(self.lags).all() and 0 < self.reach < 1e30):
            return None
        radii = self.reach * _GRID[int(self.has_zero_root) :]
        values = self.on_the_edge(radii)
        for _ in range(17):
            if (fine := self._is_fine(radii, values)).all():
                break
            more = (radii[:-1][~fine, None] + np.diff(radii)[~fine, None] * _PARTS).ravel()
            if len(radii) + len(more) > MOST_SAMPLES:
                return None
            radii, order = np.unique(np.concatenate([radii, more]), return_index=True)
            values = np.concatenate([values, self.on_the_edge(more)])[order]
        return radii, values, bool(fine.all() and self._clearances(radii, values).min() > NOISE)

    def _clearances(self, radii: Array, values: Array) -> Array:
        shares: Array = np.abs(values) / (_horner(np.abs(self.rows), radii).sum(axis=0) + 1e-300)
        return shares

    @cached_property
    def unstable(self) -> int | None:
        """The number of roots beyond the edge, unless one is too near it."""
        if self.samples is None or not self.samples[2]:
            return None
        count = _count(self.samples[1], self.rows.shape[1] - 1, self.angle)
        count -= self.has_zero_root * self.angle / math.pi
        return round(float(count)) if abs(count - np.round(count)) < 0.02 else None

    def is_near(self, other: Characteristic) -> bool:
        """Whether, as in Rouché's theorem, the other differs by less than this one's size along the edge."""
        if self.samples is None:
            return False
        radii, values, _ = self.samples
        return bool((np.abs(other.on_the_edge(radii) - values) < np.abs(values)).all())

    def polished(self, guesses: Array) -> Array:
        """The roots that Newton's method finds from these."""
        s = step = guesses.astype(complex)
        for _ in range(12):
            s = s - (step := self(s) / self.slope(s))
        charge(600)
        roots: Array = s[np.abs(step) <= 1e-9 * np.abs(s)]
        return roots

    def excess(self, root: complex) -> float:
        """The angle by which a root lies beyond the edge."""
        return self.angle - abs(float(np.angle(root)))

    def nearest_pair(self) -> complex | None:
        """The upper root of the complex pair that is nearest the edge, if any is near."""
        if self.samples is None:
            return None
        radii, values, _ = self.samples
        shares = self._clearances(radii, values)
        dips = np.flatnonzero((shares[1:-1] <= shares[:-2]) & (shares[1:-1] <= shares[2:])) + 1
        roots = self.polished(radii[dips[np.argsort(shares[dips])[:6]]] * np.exp(1j * self.angle))
        pairs = (complex(s) for s in roots if s.imag > 1e-9 * abs(s))
        return min(pairs, key=lambda s: abs(self.excess(s)), default=None)

    def rightmost(self, nodes: int = 20) -> Array:
        """Roots by falling real part, from Chebyshev collocation (Breda, Maset and Vermiglio 2005).

        Some may be missed, so they are for showing only.
        """
        n, longest = self.rows.shape[1] - 1, self.lags.max()
        if longest == 0:
            guesses = np.roots(self.rows.sum(axis=0))
        else:
            angles = np.pi * np.arange(nodes + 1) / nodes
            t, signs = longest * (np.cos(angles) - 1) / 2, (-1.0) ** np.arange(nodes + 1)
            weights = signs * np.where((angles == 0) | (t == t[-1]), 0.5, 1)
            D = np.outer(1 / weights, weights) / (t[:, None] - t + np.eye(nodes + 1))
            generator = np.kron(D - np.diag(D.sum(axis=1)), np.eye(n))
            generator[:n] = 0
            generator[1:n, : n - 1] = np.eye(n - 1)
            for row, lag in zip(self.rows, self.lags, strict=True):
                share = weights / (-lag - t + 1e-14 * longest)
                generator[0] -= np.kron(share / share.sum(), row[1:])
            charge((n * nodes) ** 2)
            guesses = self.polished(np.linalg.eigvals(generator))
        _, first = np.unique(np.round(guesses / self.reach, 8) + 0.0, return_index=True)
        roots: Array = guesses[first][np.lexsort((-guesses[first].imag, -guesses[first].real.round(12)))]
        return roots


def rough_instability(rows: Array, lags: Array) -> Array:
    """For many quasi-polynomials at once, a number that is positive where one seems unstable."""
    charge(20 * len(rows))
    reach = _reach(rows)
    s = 1j * reach[:, None, None] * _ROUGH_GRID
    values = (_horner(rows, s) * np.exp(-lags[..., None] * s)).sum(axis=1)
    clearance = (np.abs(values) / _horner(np.abs(rows), s.imag).sum(axis=1)).min(axis=1)
    side = np.where(_count(values, rows.shape[-1] - 1, np.pi / 2) > 0.75, 1, -1)
    return np.where(reach * lags.max(axis=1) < 300, 0.9 * side * clearance, np.nan)
