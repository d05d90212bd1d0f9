"""What can be read off about a sign without solving anything."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from symcheck.algebra.expressions import ANY_SIGN, NEGATIVE, POSITIVE, ZERO, Signs
from symcheck.algebra.polynomials import Poly, variables


def flipped(signs: Signs) -> Signs:
    return frozenset(-s for s in signs)


def sign_of_number(number: object) -> int:
    return int(number > 0) - int(number < 0)  # type: ignore[operator]


def product(parts: Iterable[tuple[Signs, int]]) -> Signs:
    """The possible signs of a product of powers."""
    result = POSITIVE
    for signs, exponent in parts:
        result = frozenset(r * s ** (2 - exponent % 2) for r in result for s in signs)
    return result


def by_coefficients(p: Poly, known: Mapping[int, Signs] | Sequence[Signs]) -> Signs:
    """The possible signs of p, given those of its variables: definite when all terms agree."""
    if p.is_zero():
        return ZERO
    doubtful = [(v, known[v]) for v in variables(p) if known[v] != POSITIVE]
    if not doubtful:
        values = p.coeffs()
        return POSITIVE if min(values) > 0 else NEGATIVE if max(values) < 0 else ANY_SIGN
    seen: set[int] = set()
    strict = False
    for monomial, c in p.terms():
        term = product((signs, int(monomial[v])) for v, signs in doubtful if monomial[v])
        term = term if c > 0 else flipped(term)
        seen |= term
        strict = strict or 0 not in term
        if {1, -1} <= seen:
            return term if len(p) == 1 else ANY_SIGN
    return frozenset(seen - {0} if strict else seen)
