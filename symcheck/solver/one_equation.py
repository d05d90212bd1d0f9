"""The positive solutions of several equations, as the positive roots of one polynomial.

Its variable is a force of infection, that is a rate per head at which one unknown is lost, or else an
unknown. Once that is taken as known, the equations are solved one after another, each for an unknown in
which it is linear with a coefficient that is never zero.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

from sympy import Add, S, Symbol

from symcheck.algebra.dynamics import per_capita, terms_of
from symcheck.algebra.expressions import (
    NEGATIVE,
    POSITIVE,
    Expr,
    Poly,
    Signs,
    is_rational_operation,
    plain_name,
    resolve,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import Ring, coefficients, degree, homogenised, monic_factors, times
from symcheck.algebra.purification import Purifier
from symcheck.algebra.signs import by_coefficients, flipped
from symcheck.algebra.writing import tidy

MOST_FORCES = 3
MOST_TO_FACTOR = 20_000
MOST_TERMS = 200  # of a polynomial whose sign is sought beyond its coefficients
Signing = Callable[[Expr], Signs]


@dataclass(frozen=True)
class Reduction:
    """Each positive solution is the `coordinates` at one positive root, where the variable is its `meaning`.

    Each positive root at which they are all positive gives a solution.
    """

    variable: Expr
    meaning: Expr
    coordinates: Vector
    coefficients: Vector  # of 1, the variable, its square, ...


def force_for(unknowns: Vector, equations: Sequence[Expr], taken: frozenset[Expr]) -> Expr:
    name, names = "lambda", set(map(plain_name, taken | symbols_in([*unknowns, *equations])))
    while name in names:
        name += "_"
    return Symbol(f"{name}'")


def reductions(
    unknowns: Vector, equations: Sequence[Expr], force: Expr, signs: Signing
) -> Iterator[Reduction]:
    """`signs` must take the unknowns and the force for positive."""
    varying = (t for t in subterms(*equations) if not symbols_of(t).isdisjoint(unknowns))
    if len(equations) != len(unknowns) or not all(map(is_rational_operation, varying)):
        return
    split = [terms_of(e, frozenset(unknowns)) for e in equations]
    losses = (-_per_head(terms, u, unknowns)[0] for u in unknowns for terms in split)
    forces = [f for f in dict.fromkeys(losses) if f != 0 and signs(f) == POSITIVE][:MOST_FORCES]
    for meaning in forces:
        rewritten = [_in_terms_of(terms, unknowns, meaning, force) for terms in split]
        if found := _eliminated(unknowns, [*rewritten, force - meaning], force, signs):
            yield Reduction(force, meaning, *found)
    for u in unknowns:
        if found := _eliminated(unknowns, equations, u, signs):
            yield Reduction(u, u, *found)


def _per_head(terms: Mapping[Expr, Expr], u: Expr, unknowns: Vector) -> tuple[Expr, list[Expr]]:
    """The rate at which u meets the others, and the terms that it comes from."""
    rates = {part: per_capita(part, u) for part in terms if len(symbols_of(part) & set(unknowns)) > 1}
    met = {part: rate for part, rate in rates.items() if rate is not None}
    return Add(*(terms[part] * rate for part, rate in met.items())), list(met)


def _in_terms_of(terms: Mapping[Expr, Expr], unknowns: Vector, meaning: Expr, force: Expr) -> Expr:
    terms, found = dict(terms), S.Zero
    for u in unknowns:
        rate, parts = _per_head(terms, u, unknowns)
        if parts and symbols_of(share := tidy(rate / meaning)).isdisjoint(unknowns):
            terms, found = (
                {part: c for part, c in terms.items() if part not in parts},
                found + share * force * u,
            )
    return found + Add(*(c * part for part, c in terms.items()))


def _eliminated(
    unknowns: Vector, equations: Sequence[Expr], last: Expr, signs: Signing
) -> tuple[Vector, Vector] | None:
    purify = Purifier(opaque=True)
    pure = [purify(e) for e in equations]
    ring = Ring.of(last, *unknowns, *pure)

    known = [signs(purify.restored(symbol)) for symbol in ring.symbols]

    def sign_of(p: Poly) -> Signs:
        quick = by_coefficients(p, known)
        return quick if len(quick) == 1 or len(p) > MOST_TERMS else signs(purify.restored(ring.expanded(p)))

    def stripped(p: Poly) -> Poly:
        constant, found = monic_factors(p, MOST_TO_FACTOR)
        unit: Poly = ring.one * int(constant != 0)
        return reduce(times, (f for f, _ in found if 0 in sign_of(f)), unit)

    left = [stripped(ring.ratio(e).top) for e in pure]
    free, solved = [ring.position[u] for u in unknowns if u != last], {}
    while free:
        options = []
        for i, e in enumerate(left):
            for v in (v for v in free if degree(e, v) == 1):
                rest, lead = map(sign_of, coefficients(e, v))
                if lead in (POSITIVE, NEGATIVE):
                    is_definition = last not in unknowns and i == len(left) - 1
                    is_early = sum(degree(e, u) > 0 for u in free) > 1 and e.subs(dict.fromkeys(free, 0)) != 0
                    options.append(
                        (
                            is_definition,
                            rest != flipped(lead),
                            is_early,
                            sum(degree(e, u) > 0 for u in free),
                            len(e),
                            i,
                            v,
                        )
                    )
        if not options:
            return None
        *_, i, v = min(options)
        rest_, lead_ = coefficients(left.pop(i), v)
        left = [stripped(homogenised(e, v, -rest_, lead_)) if degree(e, v) > 0 else e for e in left]
        solved[ring.symbols[v]] = purify.restored(ring.factored(-rest_, lead_))
        free.remove(v)
    (p,) = left
    terms = tuple(purify.restored(ring.factored(c)) for c in coefficients(p, ring.position[last]))
    resolved = resolve(solved)
    return (tuple(tidy(resolved.get(u, u)) for u in unknowns), terms) if terms else None
