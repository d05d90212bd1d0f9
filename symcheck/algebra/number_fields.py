"""Real solutions of a triangular system, each with all its coordinates in one field Q(alpha)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from flint import fmpq_mpoly_ctx, fmpq_poly

from symcheck.algebra.budget import charge
from symcheck.algebra.constants import at_root, roots_of_irreducible
from symcheck.algebra.expressions import Expr, Poly
from symcheck.algebra.polynomials import TooLarge, coefficients, degree, univariate, variables

Element = Any  # a polynomial in alpha, modulo alpha's minimal polynomial

MOST_DEGREE = 160
_X = fmpq_poly([0, 1])


@dataclass(frozen=True)
class Conjugates:
    """A point with coordinates in Q(alpha), for each root alpha of `modulus`."""

    modulus: Any
    coordinates: Mapping[int, Element]

    @classmethod
    def origin(cls) -> Conjugates:
        return cls(_X, {})

    def value(self, p: Poly) -> Element:
        if p.is_constant():
            return fmpq_poly(p.coeffs())
        used = variables(p)[0]
        return self.horner([self.value(c) for c in coefficients(p, used)], self.coordinates[used])

    def horner(self, terms: list[Element], x: Element) -> Element:
        result = fmpq_poly([])
        for term in reversed(terms):
            result = (result * x + term) % self.modulus
        return result

    def divide(self, a: Element, b: Element) -> Element:
        """a/b in the field, by the extended Euclidean algorithm."""
        if b.is_zero():
            raise ZeroDivisionError
        charge(20 + self.modulus.degree() ** 3 * (64 + b.numer().height_bits()) / 600)
        return a * b.xgcd(self.modulus)[1] % self.modulus

    def with_coordinate(self, v: int, value: Element) -> Conjugates:
        return Conjugates(self.modulus, {**self.coordinates, v: value})

    def extensions(self, equation: Poly, v: int) -> Iterator[Conjugates]:
        """The points above this one at which the equation holds, by Trager's norms.

        None if its leading coefficient vanishes here: such points belong to another cell.
        """
        g = _trimmed([self.value(c) for c in coefficients(equation, v)])
        if len(g) <= degree(equation, v):
            return
        if self.modulus.degree() == 1:
            yield from self._over_the_rationals(fmpq_poly([c[0] for c in g]), v)
            return
        g = self._divmod(g, self._gcd(g, [k * c for k, c in enumerate(g)][1:]))[0]
        if len(g) == 2:
            yield self.with_coordinate(v, self.divide(-g[0], g[1]))
        if len(g) <= 2:
            return
        if (len(g) - 1) * self.modulus.degree() > MOST_DEGREE:
            raise TooLarge
        alpha, t = fmpq_mpoly_ctx.get(("a", "t"), "lex").gens()
        for k in count():
            shifted: Any = sum(_in(c, alpha) * (t - k * alpha) ** i for i, c in enumerate(g))
            norm = univariate(_in(self.modulus, alpha).resultant(shifted, 0), 1)
            if norm.gcd(norm.derivative()).degree() == 0:
                break
        for factor, _ in norm.factor()[1]:
            if roots_of_irreducible(factor):
                field = Conjugates(factor, {})
                in_alpha = _trimmed([univariate(c, 1) % factor for c in coefficients(shifted, 0)])
                constant, lead = field._gcd([fmpq_poly([c]) for c in self.modulus.coeffs()], in_alpha)
                old = field.divide(-constant, lead)
                moved = {u: field.horner(c.coeffs(), old) for u, c in self.coordinates.items()}
                yield Conjugates(factor, {**moved, v: (_X - k * old) % factor})

    def _over_the_rationals(self, g: Any, v: int) -> Iterator[Conjugates]:
        """The extensions of a rational point, by factoring g: the new coordinate generates the field."""
        charge(100 + 20 * g.degree() ** 2)
        for factor, _ in g.factor()[1]:
            if factor.degree() > MOST_DEGREE:
                raise TooLarge
            if roots_of_irreducible(factor):
                yield Conjugates(factor, {**self.coordinates, v: _X % factor})

    def real_points(self) -> Iterator[dict[int, Expr]]:
        for root in roots_of_irreducible(self.modulus):
            yield {v: at_root(element, root) for v, element in self.coordinates.items()}

    def _divmod(self, a: list[Element], b: list[Element]) -> tuple[list[Element], list[Element]]:
        rest, result = list(a), []
        inverse = self.divide(fmpq_poly([1]), b[-1])
        for shift in range(len(a) - len(b), -1, -1):
            result.append(rest[shift + len(b) - 1] * inverse % self.modulus)
            for i, c in enumerate(b):
                rest[shift + i] = (rest[shift + i] - result[-1] * c) % self.modulus
        return result[::-1], _trimmed(rest)

    def _gcd(self, a: list[Element], b: list[Element]) -> list[Element]:
        """Euclid's algorithm on polynomials over the field."""
        while b:
            a, b = b, self._divmod(a, b)[1]
        return a


def _trimmed(terms: list[Element]) -> list[Element]:
    while terms and terms[-1].is_zero():
        terms = terms[:-1]
    return terms


def _in(polynomial: Any, x: Poly) -> Poly:
    return sum((c * x**k for k, c in enumerate(polynomial.coeffs())), 0 * x)
