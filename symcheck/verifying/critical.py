"""Refutes a claimed bifurcation value by the condition on eigenvalues that it needs."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import sympy

from symcheck.language.syntax import Call, Comparison, Name
from symcheck.paper import Domain
from symcheck.verifying.answers import Answer
from symcheck.verifying.case import near
from symcheck.verifying.numbers import Beyond, as_term, sign
from symcheck.verifying.solving import solutions
from symcheck.verifying.statements import Statements, listed
from symcheck.verifying.terms import characteristic, column, symbol


def bifurcates(case: Statements, call: Call) -> Answer:
    """False or no answer: the conditions on higher derivatives are not re-checked."""
    match call.arguments:
        case (place, Comparison((Name(name), claimed), (operator,))):
            p = symbol(name)
        case _:
            raise Beyond("one point does not decide it")
    solved = case.solved_name(place)
    unknowns = [symbol(u) for u in case.question.points[solved].unknowns] if solved else []
    if "hopf" in call.word and len(unknowns) > 3:
        raise Beyond("a Hopf point in more than three unknowns is too much for sympy's elimination")
    tied = any(case.term(formula).has(p) for formula in case.question.values.values())
    if tied or case.question.given or case.term(claimed).has(p, *unknowns):
        raise Beyond("other values or hypotheses depend on the critical value")
    target = case.value(claimed)
    if operator == "==" and sign(target) <= 0 and case.question.model.parameters.get(name) is not Domain.REAL:
        raise Beyond("the critical value may lie outside the domain")
    if not solved and not case.under({p: target}, lambda: case.exists(place)):
        raise Beyond("the point does not exist at the claimed value")

    free = [*unknowns, p]
    point = case.fixed(column(case.term(place)), free)
    if point.free_symbols - set(free) or not (point.free_symbols or case.is_equilibrium(point)):
        raise Beyond("the point is not an exact equilibrium")
    field = case.fixed(case.field(), [*case.states, p])
    equations = [
        sympy.cancel(g / x) if x in unknowns and g.subs(x, 0) == 0 else g
        for g, x in zip(case.at(field, point), point, strict=True)
    ]
    jacobian = case.at(field.jacobian(case.states), point).applyfunc(sympy.cancel)
    equations.append(_test(jacobian, hopf="hopf" in call.word))
    allowance = case.allowance(claimed) if operator == "~=" else Fraction(0)
    if operator == "==":
        equations.append(p - as_term(target))
    found = solutions(equations, free, nonzero=False)
    values = [each[p] for each in found if not case.orthant or all(sign(each[u]) >= 0 for u in unknowns)]
    if any(near(value, target, allowance) for value in values):
        raise Beyond("the eigenvalues allow it, and the further conditions are not re-checked")
    return Answer(
        False,
        f"the eigenvalues allow it only at {listed(values)}" if values else "the eigenvalues rule it out",
    )


def _test(jacobian: Any, *, hopf: bool) -> Any:
    """Zero where an eigenvalue is zero, or for `hopf` where two sum to zero (Orlando's formula)."""
    n = jacobian.rows
    a = [1, *map(sympy.cancel, characteristic(jacobian))]
    if not hopf:
        return a[n]
    hurwitz = sympy.Matrix(n - 1, n - 1, lambda i, j: a[k] if 0 <= (k := 2 * j - i + 1) <= n else 0)
    return hurwitz.det(method="laplace") if n > 1 else sympy.Integer(1)
