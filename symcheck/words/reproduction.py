"""The basic reproduction number."""

from __future__ import annotations

from functools import reduce

from sympy import Pow, Rational, S

from symcheck.algebra import matrices
from symcheck.algebra.expressions import NONZERO, Expr, Greatest, Magnitude, apply, quotient, square_root
from symcheck.algebra.matrices import Matrix
from symcheck.algebra.writing import tidy
from symcheck.deciding.formula import Sign
from symcheck.finding import Step
from symcheck.language.syntax import Node
from symcheck.words.comparisons import written
from symcheck.words.points import at_point, locate
from symcheck.words.regions import domains_of
from symcheck.words.scope import Scope, Unsupported, each, value_word


@value_word
def r0(scope: Scope, point: Node, infected: Node, infections: Node) -> Expr:
    """The spectral radius of F V^-1, where the infected states' block of the Jacobian is F - V."""
    x = scope.vector(infected)

    def both() -> tuple[Matrix, Matrix]:
        rates = dict(zip(scope.states, scope.field(), strict=True))
        new = scope.vector(infections)
        return matrices.jacobian(new, x), matrices.jacobian(
            [n - rates[i] for n, i in zip(new, x, strict=True)], x
        )

    F, V = each(tidy, at_point(scope, both, locate(scope, point).coordinates))
    scope.guards.append(Sign(volume := matrices.determinant(V), NONZERO))
    K = each(lambda entry: tidy(quotient(entry, volume)), matrices.matrix_product(F, matrices.adjugate(V)))
    scope.findings.working.append(lambda: [Step("The next-generation matrix is", written(scope.fix(K)))])
    radius = reduce(
        lambda a, b: b if a == 0 else a if b == 0 else apply(Greatest, a, b),
        map(_radius, matrices.diagonal_blocks(K)),
    )
    # A value may lie outside its parameter's domain, so only the others' signs are known.
    free = {p: signs for p, signs in domains_of(scope).items() if p.name not in scope.question.values}
    return radius if scope.literal else tidy(radius, free)


def _radius(K: Matrix) -> Expr:
    a = [tidy(c) for c in matrices.characteristic(K)]
    terms = [(k + 1, c) for k, c in enumerate(a) if c != 0]
    if len(terms) <= 1:
        return apply(Pow, Magnitude(terms[0][1]), Rational(1, terms[0][0])) if terms else S.Zero
    if terms[-1][0] > 2:
        raise Unsupported("The next-generation matrix has more than two coupled non-zero eigenvalues.")
    discriminant = a[0] ** 2 - 4 * a[1] if len(K) > 2 else (K[0][0] - K[1][1]) ** 2 + 4 * K[0][1] * K[1][0]
    root = square_root(discriminant)  # real, as the matrix is non-negative in any model of infection
    return (Magnitude(a[0]) + root) / 2
