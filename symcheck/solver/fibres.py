"""Whether equations with one parameter have a solution, at many values of it, from one elimination.

The cells of a triangular decomposition hold exactly the solutions at every value of the parameter: where
the generic solution fails, another cell takes over. So each value costs only the roots of a polynomial.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from symcheck.algebra.budget import MILLION, shared, within
from symcheck.algebra.cases import Case
from symcheck.algebra.constants import to_fmpq
from symcheck.algebra.expressions import (
    ZERO,
    Expr,
    is_rational_function,
    requirements,
    symbols_in,
)
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.semialgebraic import Cell, triangulate
from symcheck.algebra.systems import PolynomialSystem
from symcheck.solver.formula import Exists, NoneSuch, Sign, conjuncts, plain_facts
from symcheck.solver.inhabitants import has_point_above

WORK = MILLION / 10


class _Curve(NamedTuple):
    facts: tuple[Sign, ...]  # the equations of a body, its domains, and what it takes for them to be defined
    parameter: Expr
    is_whole: bool  # the body says no more than that


def has_solution(formula: Exists | NoneSuch, case: Case) -> bool | None:
    """Whether the body has a solution at the case, if its equations and domains alone tell."""
    curve = _curve(formula)
    if curve is None or not (value := case.values.get(curve.parameter, curve.parameter)).is_Rational:
        return None
    if isinstance(formula, NoneSuch) and not curve.is_whole:
        return None  # it is asked again as an `Exists`
    cells = _cells(curve.facts, curve.parameter)
    if cells is None:
        return None
    answer: bool | None = False
    for cell in cells:
        if found := has_point_above(cell, cell.ring.position[curve.parameter], to_fmpq(value)):
            return curve.is_whole or None
        answer = None if found is None else answer
    return answer


@lru_cache(maxsize=256)
def _curve(formula: Exists | NoneSuch) -> _Curve | None:
    equations = [f.expr for f in plain_facts(formula.body) if f.signs == ZERO]
    used, needs = symbols_in(equations), requirements(*equations)
    free = used.difference(formula.variables)
    if len(free) != 1 or len(equations) != len(used) - 1:
        return None
    if not all(map(is_rational_function, equations)):
        return None
    facts = tuple(f for f in plain_facts(formula.body) if f.signs == ZERO or f.expr in used or f in needs)
    return _Curve(facts, next(iter(free)), len(facts) == len(conjuncts(formula.body)))


@shared
def _cells(facts: tuple[Sign, ...], p: Expr) -> list[Cell] | None:
    def decomposed() -> list[Cell]:
        system = PolynomialSystem(facts)
        if system.cell.empty:
            return []
        t = system.ring.position[p]
        order = [t, *(v for v in range(len(system.ring.symbols)) if v != t)]
        return list(triangulate(system.cell, lambda _cell, _equation, v: v != t, order))

    try:
        return within(WORK, decomposed)
    except TooLarge:
        return None
