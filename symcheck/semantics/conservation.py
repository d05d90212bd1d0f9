"""Linear conservation laws, and the model within their level sets."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import S, Symbol

from symcheck.algebra.dynamics import moving
from symcheck.algebra.expressions import (
    Expr,
    Substitution,
    derivative,
    ordered,
    quotient,
    substitute,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector, flattened
from symcheck.algebra.writing import tidy
from symcheck.language.syntax import Comparison, Node
from symcheck.models.conservation_laws import LevelSets, level_sets
from symcheck.semantics.hypotheses import face_of, given_on_states, hypotheses_of, leaves_face
from symcheck.semantics.mentions import conjuncts_of, solved_name
from symcheck.semantics.scope import Scope
from symcheck.solver.formula import TRUE, Formula, zero


def levels_of(scope: Scope, point: Vector = ()) -> LevelSets:
    """The laws that hold under the equations of `given`. An invariant face that holds the point is one."""
    x = tuple(map(moving, scope.states))
    system = scope.system_in(x)
    f = system.residual()
    parameters = tuple(ordered(symbols_in(f) - set(x)))
    tied = [
        gap for gap in _equations(scope, hypotheses_of(scope.question)) if symbols_of(gap) <= {*parameters}
    ]
    f = _modulo(f, tied, parameters)
    face = [x[i] for i, c in enumerate(point) if scope.states[i] in face_of(scope) and c == 0]
    if face and len(face) < len(x) and not leaves_face(scope):
        f = tuple(substitute(rate, dict.fromkeys(face, S.Zero)) for rate in f)
        return system.conserving(level_sets(f, x), tuple(face))
    return system.conserving(level_sets(f, x), ())


def _equations(scope: Scope, statements: Iterable[Node]) -> list[Expr]:
    """What the equations among the statements set to zero."""
    sides = [
        [flattened(scope.but().value(side)) for side in node.operands]
        for node in statements
        if isinstance(node, Comparison) and node.operators == ("==",)
    ]
    return [scope.fix(a[0] - b[0]) for a, b in sides if len(a) == len(b) == 1 and hasattr(a[0], "is_Symbol")]


def on_the_level_set(scope: Scope, point: Vector) -> Formula:
    """That the point has the totals that `given` fixes for the states."""
    states = scope.fix(scope.states)
    gaps = _equations(scope, given_on_states(scope.question))
    if not gaps or not all(x.is_Symbol for x in states):
        return TRUE
    levels = levels_of(scope)
    totals = zip(levels.totals(point), _modulo(levels.totals(states), gaps, states), strict=True)
    return zero(*(own - total for own, total in totals if symbols_of(total).isdisjoint(states)))


def fixed_totals(scope: Scope, levels: LevelSets, point: Node) -> Vector | None:
    """The totals, if the hypotheses fix each of them, for the states or for the point's unknowns."""
    question, name = scope.question, solved_name(scope.question, point)
    own = conjuncts_of(question, question.points[name].given if name else ())
    gaps = _equations(scope, [*hypotheses_of(question), *own])
    ways = [(scope.fix(scope.states), scope.fix(scope.states))]
    if name:
        unknowns = tuple(map(Symbol, question.points[name].unknowns))
        ways.append((scope.fix(scope.but().vector(point)), scope.fix(unknowns)))
    for coordinates, variables in ways:
        totals = _modulo(levels.totals(coordinates), gaps, variables)
        if all(u.is_Symbol for u in variables) and symbols_in(totals).isdisjoint(variables):
            return totals
    return None


def _modulo(exprs: Vector, zeros: list[Expr], variables: Vector) -> Vector:
    """The expressions, with each linear one of the `zeros` solved for a variable and put in."""
    while zeros:
        gap, *zeros = zeros
        slopes = {u: tidy(derivative(gap, u)) for u in variables if u.is_Symbol}
        plain = (u for u, slope in slopes.items() if slope != 0 and symbols_of(slope).isdisjoint(variables))
        if (u := next(plain, None)) is not None:
            put = Substitution({u: quotient(-substitute(gap, {u: S.Zero}), slopes[u])})
            exprs, zeros = tuple(tidy(put(e)) for e in exprs), [put(e) for e in zeros]
    return exprs
