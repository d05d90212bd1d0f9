"""The conditions under which a fixed point bifurcates (Kuznetsov 2004)."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial

from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Expr, quotient
from symcheck.algebra.matrices import Matrix, Vector, inner
from symcheck.algebra.writing import listed, readable
from symcheck.finding import Step
from symcheck.models import bifurcation_conditions
from symcheck.models.bifurcation_conditions import (
    Criterion,
    Spelled,
    charts_at_zero,
    lyapunov_sign,
    not_vanishing,
    provided,
    strictly_positive,
    vanishing,
    whichever,
)
from symcheck.models.maps.jury import transformed
from symcheck.models.normal_forms import ConjugatePair, Expansion, Pair, Sotomayor, neat
from symcheck.solver.formula import FALSE, TRUE, Formula, all_of, because, denied, nonzero, positive, zero
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import ALWAYS, Omission, Truth


def _shifted(J: Matrix, c: int) -> Matrix:
    return matrices.added(J, S(c), matrices.identity(len(J)))


def _coefficients(at: Expansion) -> Vector:
    """Of the polynomial whose roots lie on the imaginary axis where multipliers lie on the circle."""
    return tuple(map(neat, transformed((S.One, *at.a))))


def _resting(at: Expansion, y: Vector) -> Vector:
    """(I - J)^-1 y."""
    A = _shifted(at.J, -1)
    return tuple(
        neat(quotient(-e, matrices.determinant(A))) for e in matrices.applied(matrices.adjugate(A), y)
    )


def _except(truth: Truth, where: Formula, clause: str) -> Truth:
    return truth.where(denied(where)).omitting(Omission(where, lambda: clause))


def _no_pair_on_the_circle(c: Sequence[Expr]) -> Truth:
    """Of the transformed polynomial, without the critical multiplier."""
    if (degree := len(c) - 1) < 2:
        return ALWAYS
    reciprocal = zero(matrices.hurwitz(c[1:], degree - 1, c[0]))
    if degree > 3:
        return _except(ALWAYS, reciprocal, "two other multipliers have the product 1")
    pair = all_of(reciprocal, positive(c[0] * c[2]))
    return Truth(denied(pair), because("A complex pair of multipliers lies on the unit circle too.", pair))


def _not_a_multiplier(value: int, c: Vector) -> Truth:
    return not_vanishing(c[-1] if value > 0 else c[0], f"Another multiplier is {value} there.")


def _at_one(word: str, at: Expansion) -> Criterion:
    """Fixed points are the zeros of F(x) - x, so they bifurcate as those of that field do."""
    c = _coefficients(at)
    f = tuple(F - x for F, x in zip(at.f, at.x, strict=True))
    steady = bifurcation_conditions.CONDITIONS[word](replace(at, f=f, J=_shifted(at.J, -1)))
    simple = not_vanishing(c[-2], "The multiplier 1 is not simple.")
    alone = provided(simple & _not_a_multiplier(-1, c), _no_pair_on_the_circle(c[:-1]))

    def working(case: Case | None) -> Iterator[Step]:
        if steps := list(steady.working(case)):
            yield Step("For a map, f below is F(x) - x, and the Jacobian is that of f.", "")
            yield from steps

    return Criterion(
        provided(vanishing(c[-1], "No multiplier is 1 there."), provided(alone, steady.truth)), working
    )


def _flip_speed(at: Expansion, s: Sotomayor) -> Expr:
    change = at.change(_resting(at, at.form(p_order=1)))
    return neat(quotient(inner(s.w, matrices.applied(change, s.v)), inner(s.w, s.v)))


def _flip_coefficient(at: Expansion, s: Sotomayor) -> Expr:
    """c in the normal form u -> -u + c u^3. The 2-cycle attracts if it is positive."""
    v, w = s.v, s.w
    terms = inner(w, at.form(v, v, v)) / 6 + inner(w, at.form(v, _resting(at, at.form(v, v)))) / 2
    return neat(quotient(terms, inner(w, v)))


def _flip(side: int, at: Expansion) -> Criterion:
    """`side` is 1 for supercritical, -1 for subcritical, and 0 for either."""
    c, charts = _coefficients(at), charts_at_zero(replace(at, J=_shifted(at.J, 1)))
    critical = vanishing(c[0], "No multiplier is -1 there.")
    simple = not_vanishing(c[1], "The multiplier -1 is not simple.")
    alone = provided(simple & _not_a_multiplier(1, c), _no_pair_on_the_circle(c[1:]))

    def conditions(s: Sotomayor) -> Truth:
        moving = not_vanishing(_flip_speed(at, s), "The multiplier touches -1 with zero speed.")
        wrong = f"The cubic coefficient of the normal form is not {'positive' if side > 0 else 'negative'}."
        return moving & strictly_positive(side * _flip_coefficient(at, s), wrong) if side else moving

    def working(case: Case | None) -> Iterator[Step]:
        def show(expr: Expr) -> str:
            return readable(expr if case is None else case.put(expr))

        regular = all_of(critical.holds, alone.holds)
        for s in [s for s in charts if not case or holds(all_of(regular, nonzero(s.pivot)), case).value][:1]:
            yield Step("The multiplier passes -1 with the speed", show(_flip_speed(at, s)))
            yield Step("Its eigenvector is", f"v == {listed(map(show, s.v))}")
            yield Step(_FLIP_CONVENTION, show(_flip_coefficient(at, s)))

    crossing = _later(at, lambda: whichever([(nonzero(s.pivot), conditions(s)) for s in charts]))
    return Criterion(provided(critical, provided(alone, crossing)), working)


def _later(at: Expansion, conditions: Callable[[], Truth]) -> Truth:
    """Beyond the plane, the formulas are written down only when they are needed."""
    if len(at.J) <= 2:
        return conditions()
    once = cache(conditions)
    return Truth(Spelled(lambda: once().holds, at.symbols), Spelled(lambda: once().fails, at.symbols))


class NeimarkSacker(ConjugatePair):
    """A simple pair of multipliers k +- s on the unit circle, with no other on it and no strong resonance.

    If `speed` and the cubic coefficient are not zero, one closed curve is born, which attracts within the
    centre manifold if that coefficient is negative.
    """

    @cached_property
    def c(self) -> Vector:
        return _coefficients(self.at)

    def determinant(self, less: int) -> Expr:
        """A Hurwitz determinant. The first is zero exactly when two multipliers have the product 1."""
        return matrices.hurwitz(self.c[1:], len(self.at.J) - less, self.c[0])

    @cached_property
    def k(self) -> Expr:
        a = (*self.at.a, S.Zero)
        if len(self.at.J) <= 3:
            return neat((a[2] - a[0]) / 2)
        first, second = self.determinant(2), self.c[-1] * self.determinant(3)
        return quotient(first - second, first + second)

    @cached_property
    def omega_squared(self) -> Expr:
        return 1 - self.k**2

    @property
    def root(self) -> Pair:
        return self.k, S.One

    def _outward(self, u: Pair) -> Expr:
        return self._times((self.k, S.NegativeOne), u)[0]

    @cached_property
    def speed(self) -> Expr:
        """The derivative in p of the pair's modulus, along the branch."""
        change = self.at.change(_resting(self.at, self.at.form(p_order=1)))
        if len(change) == 2:
            return neat(matrices.trace(matrices.matrix_product(matrices.adjugate(self.at.J), change)) / 2)
        return self._outward(self._velocity(change))

    def lyapunov(self, i: int) -> tuple[Expr, Expr, Expr]:
        size, term, length = self._resonant_term(i, (S.One, S.Zero), self._times(self.root, self.root))
        return size, (growth := self._outward(term)), quotient(growth, 2 * length)


def _neimark_sacker(side: int, at: Expansion) -> Criterion:
    """`side` is the sign of the cubic coefficient, or 0 for either."""
    if len(at.J) < 2:
        reason = "A map of one state has no complex multipliers."
        return Criterion(Truth(FALSE, because(reason, TRUE)), lambda _: iter(()))
    h = NeimarkSacker(at)

    def crossing() -> Truth:
        moving = not_vanishing(h.speed, "The pair touches the unit circle with zero speed.")
        return moving & lyapunov_sign(h, side) if side else moving

    rotating = strictly_positive(h.omega_squared, "The two multipliers whose product is 1 are real.")
    if len(at.J) > 3:
        rotating = _except(rotating, zero(h.determinant(2)), "two pairs of multipliers have the product 1")
    pair = provided(
        vanishing(h.determinant(1), "No pair of multipliers lies on the unit circle there."), rotating
    )
    pair = provided(pair, _not_a_multiplier(1, h.c) & _not_a_multiplier(-1, h.c))
    resonant, clause = zero(h.k * (2 * h.k + 1)), "the multipliers are third or fourth roots of 1"

    def working(case: Case | None) -> Iterator[Step]:
        if case is not None and not holds(pair.holds, case).value:
            return
        here = h if case is None else NeimarkSacker(at.near(case))
        yield Step("The real part of the pair on the circle is", readable(here.k))
        yield Step("Its modulus passes 1 with the speed", readable(here.speed))
        if case is not None:
            yield Step(_CURVE_CONVENTION, readable(here.lyapunov(here.best_column())[2]))

    return Criterion(provided(pair, _except(_later(at, crossing), resonant, clause)), working)


_FLIP_CONVENTION = "The coefficient c of the normal form -u + c*u^3 (positive is supercritical) is"
_CURVE_CONVENTION = (
    "The first Lyapunov coefficient (for an eigenvector of length 1; negative is supercritical) is"
)
CONDITIONS: dict[str, Callable[[Expansion], Criterion]] = {
    **{word: partial(_at_one, word) for word in ("saddle_node", "transcritical", "pitchfork")},
    "flip": partial(_flip, 0),
    "supercritical_flip": partial(_flip, 1),
    "subcritical_flip": partial(_flip, -1),
    "neimark_sacker": partial(_neimark_sacker, 0),
    "supercritical_neimark_sacker": partial(_neimark_sacker, -1),
    "subcritical_neimark_sacker": partial(_neimark_sacker, 1),
}
