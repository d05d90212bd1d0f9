"""Polynomial systems with finitely many solutions: a Groebner basis, and the real points from it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import count
from operator import le
from typing import Any

import flint

from symcheck.verify.linear import at_real_zeros, irreducible
from symcheck.verify.numbers import inexact
from symcheck.verify.work import charge


@cache
def ring_of(size: int) -> Any:
    """Polynomials in so many unknowns, then a name to saturate with, and one that keeps a scale."""
    return flint.fmpz_mpoly_ctx.get(("u", size + 2), "degrevlex")


class Ideal:
    def __init__(self, size: int, polynomials: Sequence[Any]) -> None:
        self.size, self.ring = size, ring_of(size)
        self._divisors = flint.fmpz_mpoly_vec([], self.ring)
        self._basis: list[Any] = []
        self._leads: list[tuple[int, ...]] = []
        self._minimal: list[int] = []  # those of the basis whose leading monomial no later one divides
        self._bits = 0  # of the longest leading coefficient
        self._queue: list[tuple[int, int, int]] = []
        self._pairs: dict[tuple[int, int], tuple[int, ...]] = {}
        self.extend(polynomials)

    def extend(self, polynomials: Sequence[Any]) -> None:
        """Buchberger's algorithm, with the criteria of Gebauer and Möller."""
        for f in polynomials:
            self._add(f)
        while self._queue:
            _, j, i = heappop(self._queue)
            if self._pairs.pop((i, j), None) is not None:
                self._add(self._basis[i].spoly(self._basis[j]))

    def _remainder(self, f: Any) -> Any:
        """Up to a constant factor."""
        charge(20 + _cost(len(f) * len(self._minimal), max(self._bits, _length(f))))
        left = f.reduction_primitive_part(self._divisors)
        charge(_cost(len(left) * len(self._minimal), _length(left)))
        return left

    def _add(self, f: Any) -> None:
        if not (f := self._remainder(f)):
            return
        lead, leads, new = tuple(map(int, f.monomial(0))), self._leads, len(self._leads)
        charge(20 + 2 * len(self._pairs) + len(self._minimal) ** 2)
        for (i, j), both in [*self._pairs.items()]:
            if _divides(lead, both) and both not in (_lcm(lead, leads[i]), _lcm(lead, leads[j])):
                del self._pairs[i, j]
        kept: list[tuple[int, ...]] = []
        multiples = ((_lcm(lead, leads[i]), i) for i in self._minimal)
        for degree, shares, i, both in sorted(
            (sum(both), sum(both) < sum(lead) + sum(leads[i]), i, both) for both, i in multiples
        ):
            if not any(_divides(other, both) for other in kept):
                kept.append(both)
                if shares:
                    self._pairs[i, new] = both
                    heappush(self._queue, (degree, new, i))
        self._minimal = [*(i for i in self._minimal if not _divides(lead, leads[i])), new]
        self._basis.append(f)
        self._bits = max(self._bits, _length(f))
        leads.append(lead)
        # The older ones stay, as their coefficients are shorter. Without them each step may double those.
        self._divisors = flint.fmpz_mpoly_vec(self._basis, self.ring)

    @property
    def is_finite(self) -> bool:
        return all(any(lead[i] == sum(lead) for lead in self._leads) for i in range(self.size))

    def real_points(self, excluded: Sequence[Any]) -> list[list[Any]]:
        """Those at which none of these polynomials is zero, in lexicographic order."""
        if not all(map(any, self._leads)):
            return []
        unknowns = self.ring.gens()[: self.size]
        for k in count():
            # On a radical ideal, all but a few of these forms tell the points apart, and so give them.
            form = sum((k**i * x for i, x in enumerate(unknowns)), self.ring.constant(0))
            least, written = self._in_powers(form, [*unknowns, *excluded])
            if written is not None:
                points = _points(least, written[: self.size], written[self.size :])
                return sorted(points, key=lambda point: [*map(inexact, point)])
            if k == 1:
                self.extend([self._squarefree(x) for x in unknowns])
        raise AssertionError

    def _squarefree(self, x: Any) -> Any:
        """With that of each unknown the ideal is radical (Seidenberg's lemma)."""
        least = self._in_powers(x, [])[0]
        plain = (least / least.gcd(least.derivative())).numer()
        return sum(c * x**k for k, c in enumerate(plain.coeffs()))

    def _in_powers(self, t: Any, targets: Sequence[Any]) -> tuple[Any, list[Any] | None]:
        """The least polynomial in t that the ideal holds, and the targets as polynomials in t if all are."""
        powers = [self._normal(self.ring.constant(1))]
        monomials = {*powers[0][0].monoms()}
        while len(powers) <= len(monomials):
            powers.append(self._normal(t * powers[-1][0], powers[-1][1]))
            monomials.update(powers[-1][0].monoms())
        forms, scales = zip(*powers, *map(self._normal, targets), strict=True)
        columns = [f.to_dict() for f in forms]
        rows = [[column.get(m, 0) for column in columns] for m in monomials.union(*columns)]
        charge(_cost(3 * len(rows) ** 2 * len(columns), max(int(s.bit_length()) for s in scales)))
        matrix, common, rank = flint.fmpz_mat(rows).rref()
        degree = next((k for k in range(rank) if not matrix[k, k]), rank)

        def written(j: int) -> Any:
            return flint.fmpq_poly([matrix[k, j] * scales[k] for k in range(degree)], common * scales[j])

        least = flint.fmpq_poly([0] * degree + [1]) - written(degree)
        return least, [*map(written, range(len(powers), len(forms)))] if rank == degree else None

    def _normal(self, f: Any, scale: Any = 1) -> tuple[Any, Any]:
        """The remainder of f/scale, as a polynomial and the number to divide it by."""
        mark = self.ring.gen(self.size + 1)
        left = self._remainder(f + scale * mark)
        scale = left[mark.monomial(0)]
        return left - scale * mark, scale


def _points(least: Any, coordinates: Sequence[Any], excluded: Sequence[Any]) -> Iterator[list[Any]]:
    for factor, _ in irreducible(least):
        if all(f % factor for f in excluded):
            yield from at_real_zeros(factor, [x % factor for x in coordinates])


def _length(f: Any) -> int:
    return int(f.leading_coefficient().bit_length()) if f else 0


def _cost(steps: int, bits: int) -> int:
    """Of so many steps on coefficients of this length."""
    return steps * (300 + bits + bits**2 // 25_000) // 1000


def _divides(low: tuple[int, ...], high: tuple[int, ...]) -> bool:
    return all(map(le, low, high))


def _lcm(one: tuple[int, ...], other: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(map(max, one, other))
