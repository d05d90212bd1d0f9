"""Rational functions over Q in FLINT polynomials, and the way there and back from sympy."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from functools import cache, lru_cache, partial
from itertools import count, islice
from typing import Any, NamedTuple, cast

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from symcheck.algebra import building
from symcheck.algebra.budget import Record, charge, recalled
from symcheck.algebra.constants import from_fmpq, to_fmpq
from symcheck.algebra.evaluation import Term, term_of
from symcheck.algebra.expressions import Expr, Poly, ordered, symbols_in
from symcheck.algebra.profiles import profile

MOST_PRODUCTS = 30_000_000  # of terms, in one multiplication
MOST_TERMS = 400_000
MOST_TERMS_TO_FACTOR = 2_500
MOST_TERMS_ON_RECORD = 400


class TooLarge(ArithmeticError):
    """A computation would pass its budget of work."""


def times(p: Poly, q: Poly) -> Poly:
    charge(3 + min(len(p) * len(q), MOST_PRODUCTS) / 60)
    if len(p) * len(q) > MOST_PRODUCTS or len(product := p * q) > MOST_TERMS:
        raise TooLarge
    return product


def power(p: Poly, exponent: int) -> Poly:
    """A power of p, by repeated squaring."""
    if len(p) == 1 or exponent < 2:
        return p**exponent
    half = power(p, exponent // 2)
    return times(times(half, half), p) if exponent % 2 else times(half, half)


class Ratio(NamedTuple):
    """A rational function in lowest terms."""

    top: Poly
    bottom: Poly

    def plus(self, other: Ratio) -> Ratio:
        if self.bottom == other.bottom:
            return lowest_terms(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        top, bottom = lowest_terms(times(self.top, theirs) + times(other.top, mine), common)
        return Ratio(top, times(times(mine, theirs), bottom))

    def times(self, other: Ratio) -> Ratio:
        a, d = lowest_terms(self.top, other.bottom)
        c, b = lowest_terms(other.top, self.bottom)
        return Ratio(times(a, c), times(b, d))

    def power(self, exponent: int) -> Ratio:
        if exponent >= 0:
            return Ratio(power(self.top, exponent), power(self.bottom, exponent))
        if self.top.is_zero():
            raise ZeroDivisionError
        lead = self.top.leading_coefficient()
        return Ratio(self.bottom / lead, self.top / lead).power(-exponent)


def lowest_terms(top: Poly, bottom: Poly) -> Ratio:
    if bottom.is_one():
        return Ratio(top, bottom)
    if len(bottom) > 1:
        charge(len(top) + len(bottom))
    common = top.gcd(bottom)
    return Ratio(top / common, bottom / common)


class Ring:
    """Polynomials in the given symbols. A variable is known by its position."""

    def __init__(self, symbols: Iterable[Expr]) -> None:
        self.symbols = list(symbols)
        self.position = {symbol: i for i, symbol in enumerate(self.symbols)}
        self.context = _context(len(self.symbols))
        self.one = self.context.constant(1)
        self._terms = tuple(map(term_of, self.symbols))
        names, self._record = _conversions(self._terms)
        self._done = dict(names)

    @classmethod
    def of(cls, *exprs: Expr) -> Ring:
        return cls(ordered(symbols_in(exprs)))

    def define(self, symbol: Expr, value: Ratio) -> None:
        """From now on the symbol stands for this. Nothing that holds it may have been converted yet."""
        self._done[term_of(symbol)], self._record = value, Record(0)

    def ratio(self, expr: Expr) -> Ratio:
        """The expression, which must be rational in the ring's symbols."""
        return self._ratio(term_of(expr))

    def _ratio(self, term: Term) -> Ratio:
        found = self._done.get(term)
        if found is None:
            parts = [*map(self._ratio, term.parts[:1] if term.expr.is_Pow else term.parts)]
            found = self._done[term] = self._record.of(term, partial(self._joined, term.expr, parts))
        return found

    def _joined(self, expr: Expr, parts: list[Ratio]) -> Ratio:
        charge(25)
        if expr.is_Rational:
            return Ratio(self.context.constant(to_fmpq(expr)), self.one)
        if expr.is_Pow:
            return parts[0].power(int(expr.exp))
        parts.sort(key=lambda part: len(part.bottom))
        result = parts[0]
        for part in parts[1:]:
            result = result.plus(part) if expr.is_Add else result.times(part)
        return result

    def expanded(self, p: Poly) -> Expr:
        charge(60 * len(p))
        used, terms = [(v, self.symbols[v]) for v in variables(p)], []
        for exponents, c in p.terms():
            powers = (building.raised(x, int(exponents[v])) for v, x in used if exponents[v])
            terms.append(building.times(from_fmpq(c), *powers))
        return building.plus(*terms)

    def factored(self, top: Poly, bottom: Poly | None = None) -> Expr:
        constant, above = monic_factors(top)
        divisor, below = monic_factors(self.one if bottom is None else bottom)
        constant, powers = fmpq(constant) / divisor, []
        for f, k in (*above, *((f, -k) for f, k in below)):
            scale, whole = recalled(profile(f).known, self._terms, partial(self._in_whole_numbers, f))
            constant /= scale**k
            powers.append(building.raised(whole, k))
        return building.times(from_fmpq(constant), *powers)

    def _in_whole_numbers(self, monic: Poly) -> tuple[Any, Expr]:
        """The least multiple with whole coefficients, and that multiple written out."""
        scale = fmpq(math.lcm(*(int(c.q) for c in monic.coeffs())))
        return scale, self.expanded(monic * scale)


@cache
def _context(n: int) -> Any:
    return fmpq_mpoly_ctx.get(("v", max(1, n)), "lex")


@lru_cache(maxsize=32)
def _conversions(symbols: tuple[Term, ...]) -> tuple[dict[Term, Ratio], Record]:
    """The variables of the rings in these symbols, and what those have converted."""
    context = _context(len(symbols))
    return {s: Ratio(context.gen(i), context.constant(1)) for i, s in enumerate(symbols)}, Record(1500)


def factors(p: Poly, most: int = MOST_TERMS_TO_FACTOR) -> tuple[Any, list[tuple[Poly, int]]]:
    """A constant and factors with multiplicities, each with a positive leading coefficient.

    They are irreducible unless the polynomial has more than `most` terms.
    """
    charge(30 + (25 if len(p) <= most else 1) * len(p))
    if len(p) <= most:
        constant, found = p.factor()
        return constant, [(f, int(k)) for f, k in found]
    monomial, lead = p.term_content(), p.leading_coefficient()
    return lead, [*factors(monomial)[1], (p / (monomial * lead), 1)]


def monic_factors(p: Poly, most: int = MOST_TERMS_TO_FACTOR) -> tuple[Any, list[tuple[Poly, int]]]:
    """As `factors`, with leading coefficients 1, and much faster on the polynomials of a model.

    Those are nearly always linear in some parameter, and a v + b is irreducible but for gcd(a, b).
    Most others are so but for the gcd of their coefficients, and that shows at a single point.
    """
    if len(p) < 2 and p.is_constant():  # FLINT would go through all the terms
        return (p.leading_coefficient() if len(p) else 0), []
    return recalled(profile(p).known, ("factors", len(p) > most), partial(_factors_on_record, p, most))


class _Key:
    """A polynomial that can be hashed, by its value at one point."""

    __slots__ = ("_hash", "_p")

    def __init__(self, p: Poly) -> None:
        n = p.context().nvars()
        self._p, self._hash = p, hash((n, int(p(*_whole_point(n)).p)))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self._p == other._p


def key_of(p: Poly) -> Hashable:
    """Equal for equal polynomials of one ring."""
    known = profile(p).known
    key: Hashable = known.get("key") or known.setdefault("key", _Key(p))
    return key


_factorings = Record(20_000)


def _factors_on_record(p: Poly, most: int) -> tuple[Any, list[tuple[Poly, int]]]:
    """Equal polynomials get the very same factors, so that all that is known of those serves again."""
    if len(p) > MOST_TERMS_ON_RECORD:
        return _monic_factors(p, most)
    return _factorings.of((key_of(p), len(p) > most), partial(_monic_factors, p, most))


def _monic_factors(p: Poly, most: int) -> tuple[Any, list[tuple[Poly, int]]]:
    charge(25 + 6 * len(p))
    lead, monomial = p.leading_coefficient(), p.term_content()
    found = [(p.context().gen(v), int(k)) for v, k in enumerate(monomial.degrees()) if k]
    p = p / (monomial * lead) if found else p / lead
    if len(p) == 1 or len(p) > most:
        return lead, found + [(p, 1)] * (len(p) > 1)
    v = min(variables(p), key=profile(p).degrees.__getitem__)
    if degree(p, v) > 1 and not _has_irreducible_image(p, v):
        return lead, found + [(f / f.leading_coefficient(), k) for f, k in factors(p)[1]]
    common, *others = sorted(filter(None, coefficients(p, v)), key=len)
    for c in others:
        if len(common) == 1 or (common := common.gcd(c)).is_one():  # no variable divides p
            return lead, [*found, (p, 1)]
    return lead, [*found, *monic_factors(common)[1], (p / common, 1)]


def _has_irreducible_image(p: Poly, v: int) -> bool:
    """Whether whole values of the other variables leave it irreducible, and of the same degree in v."""
    if len(variables(p)) == 1:
        return False
    charge(30 + 6 * len(p))
    point = _whole_point(p.context().nvars())
    image = fmpq_poly([c(*point) for c in coefficients(p, v)])
    return [f.degree() for f, _ in image.factor()[1]] == [degree(p, v)]


@cache
def _whole_point(n: int) -> list[Any]:
    return [fmpq(pow(5, k + 2, 103)) for k in range(n)]


def degree(p: Poly, v: int) -> int:
    return profile(p).degrees[v]


def variables(p: Poly) -> tuple[int, ...]:
    return profile(p).variables


def coefficients(p: Poly, v: int) -> tuple[Poly, ...]:
    """The coefficients of 1, v, v^2, ..."""
    known = profile(p).known
    if v not in known:
        found: list[Poly] = []
        for k in range(degree(p, v)):  # Taylor's formula is several times as fast as division by the variable
            found.append(p.subs({v: 0}))
            p = p.derivative(v) / (k + 1) if k else p.derivative(v)
        known[v] = (*found, p) if len(p) else ()
    terms: tuple[Poly, ...] = known[v]
    return terms


def homogenised(p: Poly, v: int, top: Poly, bottom: Poly) -> Poly:
    """bottom^d p(v = top/bottom) by Horner's rule, where d is the degree of p in v."""
    *lower, result = coefficients(p, v)
    scale = p.context().constant(1)
    for c in reversed(lower):
        scale = times(scale, bottom)
        result = times(result, top) + times(c, scale)
    return result


def pseudo_remainder(p: Poly, q: Poly, v: int) -> tuple[Poly, int]:
    """Pseudo-division: (r, k) with lead(q)^k p = r modulo q, and r of lower degree in v than q."""
    x, lead, steps = p.context().gen(v), coefficients(q, v)[-1], 0
    while not p.is_zero() and (excess := degree(p, v) - degree(q, v)) >= 0:
        p = times(p, lead) - times(coefficients(p, v)[-1] * x**excess, q)
        steps += 1
    return p, steps


def resultant(p: Poly, q: Poly, v: int) -> Poly:
    """In v. If one variable is left, interpolating in it is several times as fast as FLINT's own way."""
    left = {*variables(p), *variables(q)} - {v}
    if len(left) != 1 or min(degree(p, v), degree(q, v)) < 3:
        return cast(Poly, p.resultant(q, v))
    (t,) = left
    rows = [[univariate(c, t) for c in coefficients(f, v)] for f in (p, q)]
    nodes = (k for n in count() for k in (n + 1, -n) if all(row[-1](k) for row in rows))
    found, vanishing = fmpq_poly([]), fmpq_poly([1])
    for k in islice(nodes, 1 + degree(p, v) * degree(q, t) + degree(q, v) * degree(p, t)):
        a, b = (fmpq_poly([c(k) for c in row]) for row in rows)
        found += vanishing * ((a.resultant(b) - found(k)) / vanishing(k))
        vanishing *= fmpq_poly([-k, 1])
    unit = [int(u == t) for u in range(p.context().nvars())]
    terms = {tuple(k * u for u in unit): c for k, c in enumerate(found.coeffs()) if c}
    return cast(Poly, p.context().from_dict(terms))


def univariate(p: Poly, v: int) -> Any:
    terms = {int(monomial[v]): c for monomial, c in p.terms()}
    return fmpq_poly([terms.get(k, 0) for k in range(max(terms, default=0) + 1)])
