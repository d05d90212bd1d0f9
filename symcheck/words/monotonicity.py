"""How a quantity responds to a parameter, along the branches of the solved points in it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sympy import Symbol

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import (
    ANY_SIGN,
    Expr,
    Substitution,
    derivative,
    is_rational_operation,
    quotient,
    requirements,
    substitute,
    subterms,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import Ring, coefficients
from symcheck.algebra.writing import readable, tidy
from symcheck.deciding import formula as logic
from symcheck.deciding.formula import (
    FALSE,
    Formula,
    Grade,
    Note,
    Oracle,
    Outcome,
    all_of,
    any_of,
    because,
    defined,
    explained,
    nonnegative,
    positive,
    sign,
    substituted,
    zero,
)
from symcheck.deciding.proving import follows
from symcheck.finding import Step
from symcheck.language.printing import to_text
from symcheck.language.syntax import Name, Node
from symcheck.words.calculus import formula
from symcheck.words.instances import instance
from symcheck.words.mentions import mentioned, swept
from symcheck.words.points import balance, locate
from symcheck.words.regions import domains_of, given_about
from symcheck.words.scope import Scope, Unsupported, flattened, statement_word
from symcheck.words.statements import all_true
from symcheck.words.truths import Truth


def tangent(G: Sequence[Expr], u: Vector, p: Expr) -> Vector:
    """du/dp along G(u, p) = 0."""
    G = [g for g in G if g != 0 and tidy(g) != 0]
    if len(G) != len(u):
        raise Unsupported("The point has more equations than unknowns, so it has no branch to follow.")
    A = matrices.jacobian(G, u)
    slopes = matrices.applied(matrices.adjugate(A), [derivative(g, p) for g in G])
    return tuple(quotient(-slope, matrices.determinant(A)) for slope in slopes)


def along(f: Expr, p: Expr, u: Vector, slopes: Vector) -> Expr:
    return derivative(f, p) + matrices.inner([derivative(f, x) for x in u], slopes)


class _Flat(Oracle):
    """That a derivative vanishes not only here, but all along."""

    def __init__(self, D: Expr, p: Expr, u: Vector, slopes: Vector) -> None:
        self.D, self.next = D, partial(along, p=p, u=u, slopes=slopes)
        self.symbols = symbols_of(D) | frozenset().union(*map(symbols_of, slopes))

    def necessary(self) -> Formula:
        return zero(self.D)

    def critical(self) -> Formula:
        return positive(self.D)

    def test(self, case: Case) -> Outcome:
        D = self.D
        for _ in range(6):
            if D == 0:
                return Outcome(True)
            if case.sign(D):
                return Outcome(False)
            D = tidy(self.next(D))
        return Outcome(True, Grade.NUMERICAL)


def _flat(D: Expr, p: Expr, u: Vector, slopes: Vector) -> Formula:
    if u or not all(map(is_rational_operation, subterms(D))):
        return _Flat(D, p, u, slopes)
    ring = Ring.of(D, p)
    return zero(*map(ring.factored, coefficients(ring.ratio(D).top, ring.position[p])))


def _monotone(scope: Scope, node: Node, parameter: Name, direction: int) -> Truth:
    p, points = Symbol(parameter.name), mentioned(scope.question, [node])
    if p.name in swept(scope.question):
        return _pointwise(scope, node, p, points, direction)
    # Inside `not` or `iff` the word must range over p by itself.
    (q,) = scope.fresh([p])
    one = instance(scope.but(freed=scope.freed | {p}).renamed({p: q}), points)
    inner = one.scope
    with inner.guarded() as guards:
        found = _pointwise(inner, node, p, points, direction)
    exception = all_of(_range(inner, p), one.condition, inner.defined(guards), found.fails)
    return Truth(logic.none_such((q, *one.unknowns), exception), logic.exists((q, *one.unknowns), exception))


def _range(scope: Scope, p: Expr) -> Formula:
    q, ends = scope.fix(p), scope.question.vary.get(p.name)
    low, high = scope.fix(tuple(map(scope.but().scalar, ends))) if ends else (q - 1, q + 1)
    given = all_true(scope, given_about(scope.question, {p.name}, only=True)).holds
    return all_of(sign(q, domains_of(scope).get(p, ANY_SIGN)), positive(q - low, high - q), given)


def _pointwise(scope: Scope, node: Node, parameter: Expr, points: list[str], direction: int) -> Truth:
    f, p = scope.fix(flattened(formula(scope, node))[0]), scope.fix(parameter)
    u = scope.fix(tuple(Symbol(x) for name in points for x in scope.question.points[name].unknowns))
    G = [g for name in points for g in scope.fix(balance(scope, locate(scope, Name(name))))]
    slopes = tangent(G, u, p) if u else ()
    D = tidy(along(f, p, u, slopes))
    name = f"the derivative of {to_text(node)} in {parameter}"
    scope.findings.working.append(
        lambda: (
            [Step(f"Along the branch, {name} is" if u else f"Here {name} is", text)]
            if (text := readable(D))
            else []
        )
    )

    def slope(case: Case) -> Note:
        return Note(
            f"At the witness {name} is {readable(case.put(D))}.",
            derived=readable(D) if len(readable(D)) < 300 else "",
        )

    wrong_way = explained(positive(-direction * D), slope)
    constant = because(f"{to_text(node)} does not change with {parameter}.", _flat(D, p, u, slopes))
    jump = FALSE if u else _jump(scope, direction * f, parameter)
    return Truth(nonnegative(direction * D), any_of(wrong_way, constant, jump)).where(defined(D, *slopes))


def _jump(scope: Scope, f: Expr, parameter: Expr) -> Formula:
    """Across a pole, a function can fall although its derivative is positive."""
    p, domains = scope.fix(parameter), domains_of(scope)
    setting = all_of(
        *(sign(x, domains[x]) for x in sorted(symbols_of(f) & domains.keys(), key=str)),
        _range(scope, parameter),
    )
    needs = all_of(*(sign(*need) for need in requirements(f) if p in symbols_of(need[0])))
    if follows(setting, needs):
        return FALSE
    (later,) = scope.fresh([f"{parameter.name}_later"])
    falls = all_of(
        substituted(_range(scope, parameter), Substitution({p: later})),
        positive(later - p, f - substitute(f, {p: later})),
    )

    def explain(case: Case) -> Note:
        first, second = (readable(case.put(value)) for value in (p, later))
        return Note(f"Its values at {parameter} = {first} and {second} are in the wrong order.")

    return logic.exists([later], explained(falls, explain))


@statement_word
def increasing(scope: Scope, f: Node, p: Name) -> Truth:
    return _monotone(scope, f, p, 1)


@statement_word
def decreasing(scope: Scope, f: Node, p: Name) -> Truth:
    return _monotone(scope, f, p, -1)
