"""Functions of a square matrix, and the transpose."""

from __future__ import annotations

from symcheck.algebra import matrices
from symcheck.algebra.expressions import Expr
from symcheck.algebra.matrices import Matrix, Value, is_matrix
from symcheck.algebra.writing import tidy
from symcheck.language.syntax import Negative, Node, Number, Power
from symcheck.semantics.scope import Scope, value_word
from symcheck.semantics.spectral_radii import radius_of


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


@value_word
def inverse(scope: Scope, A: Node) -> Value:
    return scope.value(Power(A, Negative(Number("1"))))


@value_word
def spectral_radius(scope: Scope, A: Node) -> Expr:
    return radius_of(scope, matrices.each(tidy, scope.lightened(square(scope, A))))
