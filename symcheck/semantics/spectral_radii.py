"""The spectral radius of a matrix: a formula for up to two coupled eigenvalues, and a quantity beyond."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

from flint import arb_mat, ctx
from sympy import Pow, Rational, S

from symcheck.algebra import matrices
from symcheck.algebra.building import minus, times
from symcheck.algebra.cases import Case
from symcheck.algebra.denominators import has_too_many
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    ZERO,
    Expr,
    Greatest,
    Magnitude,
    Signs,
    apply,
    derivative,
    is_rational_function,
    ordered,
    square_root,
    substitute,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Matrix, flattened
from symcheck.algebra.signs import by_structure, flipped
from symcheck.algebra.writing import tidy
from symcheck.errors import Unsupported
from symcheck.models.eigenvalues import eigenvalues_at
from symcheck.semantics.hypotheses import domains_of
from symcheck.semantics.scope import Scope
from symcheck.solver.formula import (
    Formula,
    Oracle,
    Outcome,
    all_of,
    any_of,
    denied,
    nonnegative,
    positive,
    sign,
)
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth

MOST_BY_MINORS = 6


def radius_of(scope: Scope, K: Matrix, *, is_nonnegative: bool = False) -> Expr:
    # A value may lie outside its parameter's domain, so only the others' signs are known.
    known = {p: signs for p, signs in domains_of(scope).items() if p.name not in scope.question.values}
    radii = []
    for block in matrices.diagonal_blocks(K):
        formula = _formula(block, known, is_nonnegative or _is_nonnegative(block, known))
        radii.append(scope.symbol_for(_Radius(scope.fix(block))) if formula is None else formula)
    radius = reduce(lambda a, b: b if a == 0 else a if b == 0 else apply(Greatest, a, b), radii)
    if not scope.is_formula(radius):
        return scope.symbol_for(_Radius(scope.fix(K)))
    return radius if scope.literal else tidy(radius, known)


def _is_nonnegative(K: Matrix, known: Mapping[Expr, Signs]) -> bool:
    return all(by_structure(tidy(entry), known) <= NONNEGATIVE for entry in flattened(K))


def _has_no_minus(expr: Expr, known: Mapping[Expr, Signs]) -> bool:
    """Whether it only adds, multiplies and divides what is not negative, however long it is."""
    plain: set[Expr] = set()
    for term in subterms(expr):
        parts = term.args if term.is_Add or term.is_Mul else (term.base,) if term.is_Pow else ()
        if plain.issuperset(parts) if parts else by_structure(term, known) <= NONNEGATIVE:
            plain.add(term)
    return expr in plain


def perron_root(K: Matrix, magnitude: Callable[[Expr], Expr] = lambda c: c) -> Expr | None:
    """The leading eigenvalue of K >= 0, which is real, if it has a formula."""
    a = [tidy(c) for c in matrices.characteristic(K)]
    terms = [(k + 1, c) for k, c in enumerate(a) if c != 0]
    if len(terms) <= 1:
        return apply(Pow, magnitude(-terms[0][1]), Rational(1, terms[0][0])) if terms else S.Zero
    return (magnitude(-a[0]) + square_root(_discriminant(K, a))) / 2 if terms[-1][0] == 2 else None


def _discriminant(K: Matrix, a: Sequence[Expr]) -> Expr:
    return a[0] ** 2 - 4 * a[1] if len(K) > 2 else (K[0][0] - K[1][1]) ** 2 + 4 * K[0][1] * K[1][0]


def _has_rank_one(K: Matrix) -> bool:
    """As under proportionate mixing. A rational pivot that is not zero vanishes only on a thin set."""
    if not all(map(is_rational_function, flattened(K))) or (pivot := K[0][0]) == 0:
        return False
    minors = (
        minus(times(a, pivot), times(row[0], b)) for row in K[1:] for a, b in zip(row, K[0], strict=True)
    )
    return _is_nonzero_somewhere(pivot) and all(tidy(minor) == 0 for minor in minors)


def _somewhere(K: Matrix) -> arb_mat:
    """At values that no model singles out. What is not zero there is not zero as a formula."""
    symbols = ordered(symbols_in(flattened(K)))
    case = Case({x: Rational(1 + pow(7, k + 5, 1009), 1013) for k, x in enumerate(symbols)})
    try:
        return arb_mat([[case.ball(entry) for entry in row] for row in K])
    except Undefined:
        return arb_mat(len(K), len(K))


def _is_nonzero_somewhere(expr: Expr) -> bool:
    return not _somewhere(((expr,),))[0, 0].contains(0)


def _has_no_formula(K: Matrix) -> bool:
    """What `perron_root` would find, without the characteristic polynomial in symbols."""
    with ctx.workprec(128):
        a = _somewhere(K).charpoly().coeffs()[-2::-1]
    terms = [k + 1 for k, c in enumerate(a) if c > 0 or c < 0]
    return len(terms) > 1 and terms[-1] > 2


def _formula(K: Matrix, known: Mapping[Expr, Signs], is_nonnegative: bool) -> Expr | None:
    def magnitude(c: Expr) -> Expr:
        """`tidy` takes off needless bars, but not from a formula that it cannot expand."""
        return c if has_too_many(c) and _has_no_minus(c, known) else Magnitude(c)

    if len(K) > 2 and _has_no_formula(K):
        return None
    if len(K) > 3 and _has_rank_one(K):
        K = ((matrices.trace(K),),)
    a = [tidy(c) for c in matrices.characteristic(K)]
    if (root := perron_root(K, magnitude)) is None or is_nonnegative or sum(c != 0 for c in a) <= 1:
        return root
    real = (Magnitude(a[0]) + square_root(apply(Greatest, _discriminant(K, a), S.Zero))) / 2
    return apply(Greatest, real, square_root(Magnitude(a[1])))


@dataclass(frozen=True)
class _Radius:
    K: Matrix

    def relation(self, scope: Scope, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        """For K >= 0 the radius is below b exactly when the leading minors of b I - K are positive."""
        if not scope.is_formula(substitute(expr, {symbol: S.One})):
            raise Unsupported("This spectral radius has no formula, and can be compared only with one.")
        slope, n = derivative(expr, symbol), len(self.K)
        if slope not in (1, -1) or n > MOST_BY_MINORS or not _is_nonnegative(self.K, domains_of(scope)):
            return Truth(*(_AtEachCase(self, symbol, expr, wanted) for wanted in (signs, ANY_SIGN - signs)))
        b = -slope * substitute(expr, {symbol: S.Zero})
        M = tuple(
            tuple(b * int(i == j) - entry for j, entry in enumerate(row)) for i, row in enumerate(self.K)
        )
        minors = {
            r: matrices.determinant(matrices.submatrix(M, r, r))
            for k in range(1, n + 1)
            for r in combinations(range(n), k)
        }
        below, at_most = (
            positive(*(minors[tuple(range(k + 1))] for k in range(n))),
            nonnegative(*minors.values()),
        )
        above = any_of(*(positive(-minor) for minor in minors.values()))
        sides = {-1: below, 0: all_of(at_most, sign(minors[tuple(range(n))], ZERO)), 1: above}

        def has(wanted: Signs) -> Formula:
            wanted = wanted if slope == 1 else flipped(wanted)
            return (
                at_most
                if wanted == {-1, 0}
                else denied(below)
                if wanted == {0, 1}
                else any_of(*map(sides.__getitem__, sorted(wanted)))
            )

        return Truth(has(signs), has(ANY_SIGN - signs))

    def at(self, scope: Scope | None, case: Case) -> Expr:
        moduli = [
            Magnitude(z.re) if z.im == 0 else square_root(z.re**2 + z.im**2)
            for z in eigenvalues_at(self.K, case)
        ]
        return max(moduli, key=lambda modulus: case.ball(modulus).mid())


class _AtEachCase(Oracle):
    def __init__(self, radius: _Radius, symbol: Expr, expr: Expr, signs: Signs) -> None:
        self.radius, self.symbol, self.expr, self.signs = radius, symbol, expr, signs
        self.symbols = (symbols_in(flattened(radius.K)) | symbols_of(expr)) - {symbol}

    def test(self, case: Case) -> Outcome:
        return holds(sign(substitute(self.expr, {self.symbol: self.radius.at(None, case)}), self.signs), case)
