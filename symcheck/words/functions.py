"""The elementary functions, and those of a matrix."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

import sympy
from flint import fmpq_poly

from symcheck.algebra import matrices
from symcheck.algebra.constants import real_roots, to_fmpq
from symcheck.algebra.expressions import UNDEFINED, Expr, Greatest, Least, Magnitude, apply, requirement
from symcheck.algebra.matrices import Matrix
from symcheck.deciding.formula import Sign
from symcheck.language.syntax import Node
from symcheck.words.scope import VALUES, Scope, Value, is_matrix, value_word


def _elementary(function: Callable[..., Expr]) -> Callable[[Scope, Node], Expr]:
    def meaning(scope: Scope, argument: Node) -> Expr:
        u = scope.scalar(argument)
        if need := requirement(function(u, evaluate=False)):
            scope.guards.append(Sign(*need))
        return apply(function, u)

    return meaning


for _name in ("exp", "log", "ln", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan"):
    VALUES[_name] = _elementary(getattr(sympy, _name))
VALUES["abs"] = _elementary(Magnitude)


@value_word
def pi(scope: Scope) -> Expr:
    return sympy.pi


@value_word
def sqrt(scope: Scope, u: Node) -> Expr:
    return scope.power(scope.scalar(u), sympy.S.Half)


@value_word
def min_(scope: Scope, *us: Node) -> Expr:
    return reduce(lambda u, v: apply(Least, u, v), map(scope.scalar, us))


@value_word
def max_(scope: Scope, *us: Node) -> Expr:
    return reduce(lambda u, v: apply(Greatest, u, v), map(scope.scalar, us))


@value_word
def polyroot(scope: Scope, coefficients: Node, k: Node) -> Expr:
    terms = scope.vector(coefficients)
    rational = all(c.is_Rational for c in terms) and any(terms)
    roots = real_roots(fmpq_poly([to_fmpq(c) for c in reversed(terms)])) if rational else []
    index = int(scope.scalar(k))
    return roots[index - 1] if index <= len(roots) else UNDEFINED


def square(scope: Scope, node: Node) -> Matrix:
    value = scope.value(node)
    return value if is_matrix(value) else ((scope.scalar(node),),)


@value_word
def det(scope: Scope, A: Node) -> Expr:
    return matrices.determinant(square(scope, A))


@value_word
def trace(scope: Scope, A: Node) -> Expr:
    return matrices.trace(square(scope, A))


@value_word
def transpose(scope: Scope, A: Node) -> Value:
    value = scope.value(A)
    return matrices.transposed(value) if is_matrix(value) else value
