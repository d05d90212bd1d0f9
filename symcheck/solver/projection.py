"""What follows from "there is no such point", with the point's coordinates gone.

A partial quantifier elimination of our own. Roots of degree 1 or 2 are substituted; for higher degrees, a
change of sign gives a root by the intermediate value theorem. The result is implied, and need not be
equivalent.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, permutations

from sympy import S

from symcheck.algebra.budget import remembered
from symcheck.algebra.building import polynomial_at
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import (
    NONZERO,
    ZERO,
    Expr,
    Poly,
    Substitution,
    is_rational_function,
    is_rational_operation,
    ordered,
    quotient,
    requirements,
    square_root,
    substitute,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.polynomials import Ring, TooLarge, coefficients, factors
from symcheck.algebra.purification import Purifier
from symcheck.algebra.systems import charts
from symcheck.algebra.writing import tidy
from symcheck.solver.dnf import cubes
from symcheck.solver.formula import (
    Formula,
    NoneSuch,
    Sign,
    all_of,
    any_of,
    conjuncts,
    defined,
    denied,
    exists,
    free_symbols,
    plain_facts,
    positive,
    sign,
    zero,
)

MOST_BRANCHES = 10


@remembered
def consequence(formula: NoneSuch, context: tuple[Sign, ...] = ()) -> Formula:
    """No point that can be written down is a solution. `context` holds signs of the free symbols."""
    branches: list[Formula] = []
    try:
        for cube in cubes(formula.body, split_all=True, testing=False)[:8]:
            if all(isinstance(part, Sign) for part in conjuncts(cube)):
                unknowns = free_symbols(cube) - free_symbols(formula)
                branches += islice(_excluded(plain_facts(cube), unknowns, context), MOST_BRANCHES)
    except (TooLarge, Undefined, ZeroDivisionError):
        pass
    return all_of(*branches)


def _excluded(
    facts: tuple[Sign, ...], unknowns: frozenset[Expr], context: tuple[Sign, ...]
) -> Iterator[Formula]:
    """For each way of writing a solution, the statement that it does not give one."""
    for chart in charts((*context, *facts), unknowns):
        rest = [f for f in _at(facts, dict(chart.solved)) if f not in context]
        left = ordered(symbols_in(f.expr for f in rest) & unknowns)
        if not left:
            yield _not_all(rest)
            continue
        equations = [e for e in chart.equations if not symbols_of(e).isdisjoint(left)]
        found = next(
            ((u, q) for e in equations for u in left if (q := polynomial_in(e, u)) and len(q) == 3), None
        )
        if found and symbols_in(found[1]).isdisjoint(left):
            u, (c, b, a) = found
            for side in (1, -1):
                root = quotient(-b + side * square_root(tidy(b**2 - 4 * a * c)), 2 * a)
                at_root = _at(rest, {u: root})
                others = frozenset(left) - {u}
                yield from _excluded(at_root, others, context) if others else [_not_all(at_root)]
        elif len(left) == 1 and len(equations) == 1:
            yield from _no_sign_change(equations[0], left[0], rest)


def _at(facts: Sequence[Sign], values: Mapping[Expr, Expr]) -> tuple[Sign, ...]:
    """What it takes for the facts to hold at these values.

    Requirements are collected first, since sympy forgets them as it makes sqrt(c)^2 - c or 0/c into 0.
    """
    put = Substitution(values)
    needs = requirements(*values.values(), *(f.expr for f in facts))
    return tuple(dict.fromkeys(Sign(tidy(put(expr)), signs) for expr, signs in (*needs, *facts)))


def _not_all(facts: Sequence[Sign]) -> Formula:
    return denied(all_of(*(sign(*f) for f in facts)))


def polynomial_in(expr: Expr, u: Expr) -> list[Expr] | None:
    """The coefficients of 1, u, u^2, ..., if the expression is a polynomial in u."""
    if any(u in symbols_of(term) and not is_rational_operation(term) for term in subterms(expr)):
        return None
    purify = Purifier()
    pure = purify(expr)
    ring = Ring.of(pure, u)
    top, bottom = ring.ratio(pure)
    if bottom.degrees()[ring.position[u]] > 0:
        return None
    return [purify.restored(ring.factored(c, bottom)) for c in coefficients(top, ring.position[u])]


def _no_sign_change(m: Expr, u: Expr, facts: Sequence[Sign]) -> Iterator[Formula]:
    """Where m changes sign it has a root, so some other condition must fail at that root."""
    terms = polynomial_in(m, u)
    if not terms:
        return
    m = polynomial_at(terms, u)
    lower, upper = terms[-1] * (-1) ** (len(terms) - 1), terms[-1]
    ends = _ends(u, [f.expr for f in facts if f.signs not in (ZERO, NONZERO)])[:3]
    ends += [S.One] if len(ends) == 1 else []  # in a scaled model, the natural upper end
    failure = _not_all(facts)
    for low, high in [*permutations(ends, 2), *((end, None) for end in ends), (None, None)]:
        order = () if low is None or high is None else (high - low,)
        if any(gap.is_Rational and gap < 0 for gap in order):
            continue
        left = lower if low is None else substitute(m, {u: low})
        right = upper if high is None else substitute(m, {u: high})
        between = positive(S.One if low is None else u - low, S.One if high is None else high - u)
        sound = defined(*terms, *(end for end in (low, high) if end is not None))
        no_change = denied(all_of(sound, positive(*order, -left * right)))
        yield any_of(no_change, exists([u], all_of(between, zero(m), failure)))


def _ends(u: Expr, exprs: Sequence[Expr]) -> list[Expr]:
    """The values of u at which a linear factor of one of the expressions vanishes, simplest first."""
    rational = [e for e in exprs if is_rational_function(e)]
    ring = Ring.of(u, *rational)
    found = []
    for part in (part for expr in rational for part in ring.ratio(expr)):
        for f, _ in factors(part)[1]:
            if len(c := coefficients(f, ring.position[u])) == 2 and _may_vanish(c):
                found.append(ring.factored(-c[0], c[1]))
    return sorted(dict.fromkeys(found), key=lambda end: len(symbols_of(end)))


def _may_vanish(linear: Sequence[Poly]) -> bool:
    """False if the root is plainly negative, as it is for a denominator 1 + a*u."""
    return bool(linear[0].is_zero() or min(linear[0].coeffs() + linear[1].coeffs()) < 0)
