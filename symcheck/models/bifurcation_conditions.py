"""The conditions of each kind of bifurcation, and the working that shows them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial

from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Expr, Substitution, quotient, square_root, symbols_in
from symcheck.algebra.matrices import Matrix, each, flattened
from symcheck.algebra.writing import listed, readable
from symcheck.finding import Step
from symcheck.models import hurwitz
from symcheck.models.eigenvalues import blocks_of
from symcheck.models.normal_forms import ConjugatePair, Expansion, Hopf, Sotomayor, neat
from symcheck.models.watch import Watch
from symcheck.solver.formula import (
    FALSE,
    Formula,
    Oracle,
    Outcome,
    Unknown,
    all_of,
    any_of,
    because,
    denied,
    free_symbols,
    nonnegative,
    nonzero,
    positive,
    zero,
)
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import ALWAYS, NEVER, Cause, Omission, Truth, by_cases


@dataclass(frozen=True)
class Criterion:
    truth: Truth
    working: Callable[[Case | None], Iterator[Step]]  # at a case, or in general
    watch: Watch | None = None  # finds the critical values, if no equation in the truth fixes them
    strictly: Truth = ALWAYS  # that a value which the watch accepts is not merely very near


def vanishing(expr: Expr, otherwise: str) -> Truth:
    return Truth(zero(expr), because(otherwise, nonzero(expr)))


def not_vanishing(expr: Expr, otherwise: str) -> Truth:
    return Truth(nonzero(expr), because(otherwise, zero(expr)))


def strictly_positive(expr: Expr, otherwise: str) -> Truth:
    return Truth(positive(expr), because(otherwise, nonnegative(-expr)))


def _no_further_zero(at: Expansion, k: int, otherwise: str) -> Truth:
    """A zero eigenvalue is no fault if it belongs to a total that is conserved only at these parameters.

    Then the Jacobian is singular at every state, and so at one in general position.
    """
    general = Substitution({x: S(101 + 37 * i * i) / 89 for i, x in enumerate(at.x)})
    J = each(lambda entry: at.at(general(entry)), matrices.jacobian(at.f, at.x))
    conserved = zero(matrices.determinant(J))
    clause = "a total may be conserved, which hides the bifurcation"
    found = Truth(nonzero(at.a[k]), because(otherwise, all_of(denied(conserved), zero(at.a[k]))))
    return found.omitting(Omission(all_of(zero(at.a[k]), conserved), lambda: clause, Cause.BORDERLINE))


def provided(first: Truth, then: Truth) -> Truth:
    """`first and then`, where `then` means something only if `first` holds."""
    found = Truth(all_of(first.holds, then.holds), any_of(first.fails, all_of(first.holds, then.fails)))
    return found.omitting(*first.omissions, *(o.within(first.holds) for o in then.omissions))


def whichever(options: list[tuple[Formula, Truth]]) -> Truth:
    """Each option is right wherever its condition holds, and one always does."""
    return by_cases(*(truth.where(usable) for usable, truth in options))


def _saddle_node(s: Sotomayor) -> Truth:
    return not_vanishing(s.push, "The first of Sotomayor's quantities, w*f_p, is zero.") & _quadratic(s)


def _quadratic(s: Sotomayor) -> Truth:
    return not_vanishing(s.quadratic, "The quadratic coefficient w*D2f(v, v) is zero.")


def _branching(s: Sotomayor, then: Truth) -> Truth:
    return provided(vanishing(s.push, "w*f_p is not zero, so no branch passes through the point."), then)


def _transcritical(s: Sotomayor) -> Truth:
    still = "The critical eigenvalue does not cross zero with non-zero speed."
    if s.bend == 0:
        crossing = not_vanishing(s.crossing, still)
    else:
        crossing = strictly_positive(s.crossing**2 - s.quadratic * s.bend, still)
    return _branching(s, _quadratic(s) & crossing)


def _directed(side: int, s: Sotomayor) -> Truth:
    """Castillo-Chavez and Song's criterion. `side` is 1 for backward and -1 for forward.

    On the centre manifold u' = a u^2 + b p u. With u > 0 feasible, the other branch is feasible where P is
    stable if a > 0, and where it is unstable if a < 0.
    """
    at = s.at
    left = (
        positive(*hurwitz.conditions(at.a[:-1]).values())
        if len(at.J) <= hurwitz.MOST_BY_FORMULA
        else all_of(*map(_left_but_one, blocks_of(at.J)))
    )
    others = Truth(left, because("Another eigenvalue does not lie to the left of the axis.", denied(left)))
    a, walls = (
        quotient(s.quadratic, matrices.inner(s.w, s.v)),
        list(zip(at.walls, at.lifted(s.v), strict=False)),
    )

    def feasible(half: int) -> Formula:
        inward = any_of(*(all_of(zero(c), positive(half * step)) for c, step in walls))
        return all_of(inward, *(any_of(positive(c), nonnegative(half * step)) for c, step in walls))

    kind, stability = ("forward", "unstable") if side > 0 else ("backward", "stable")
    opposite = f"The bifurcation is {kind}: the feasible branch lies where the point is {stability}."
    halves = whichever([(feasible(half), strictly_positive(side * half * a, opposite)) for half in (1, -1)])
    neither = because(
        "No half of the crossing branch alone is feasible.", denied(any_of(feasible(1), feasible(-1)))
    )
    return provided(_transcritical(s), others & Truth(halves.holds, any_of(halves.fails, neither)))


def _left_but_one(block: Matrix) -> Formula:
    """That the block's eigenvalues lie to the left, but for one that may be zero."""
    a = [neat(c) for c in matrices.characteristic(block)]
    without = all_of(zero(a[-1]), positive(*hurwitz.conditions(a[:-1]).values()))
    return without if a[-1] == 0 else any_of(without, positive(*hurwitz.conditions(a).values()))


def _pitchfork(s: Sotomayor) -> Truth:
    crossing = not_vanishing(s.crossing, "The critical eigenvalue does not cross zero with non-zero speed.")
    cubic = not_vanishing(s.cubic, "The cubic coefficient on the centre manifold is zero.")
    flat = vanishing(s.quadratic, "The quadratic coefficient is not zero, as in a transcritical bifurcation.")
    return _branching(s, provided(flat, crossing & cubic))


def charts_at_zero(at: Expansion) -> list[Sotomayor]:
    """Last state first, since papers scale the null vector by its last entry."""
    return [s for s in (Sotomayor(at, i) for i in reversed(range(len(at.J)))) if s.pivot != 0]


def _at_zero_eigenvalue(kind: Callable[[Sotomayor], Truth], at: Expansion) -> Criterion:
    singular = vanishing(at.a[-1], "No eigenvalue is zero there.")
    simple = _no_further_zero(at, -2, "The zero eigenvalue is not simple.") if len(at.a) > 1 else ALWAYS
    options = charts_at_zero(at)
    conditions = whichever([(nonzero(s.pivot), kind(s)) for s in options])

    def working(case: Case | None) -> Iterator[Step]:
        usable = [
            s for s in options if case is None or holds(all_of(singular.holds, nonzero(s.pivot)), case).value
        ]

        def show(expr: Expr) -> str:
            return readable(expr if case is None else case.put(expr))

        for s in usable[:1]:
            yield Step(
                "At the critical value, the Jacobian has the right null vector",
                f"v == {listed(map(show, s.v))}",
            )
            yield Step("and the left null vector", f"w == {listed(map(show, s.w))}")
            yield Step("The first of Sotomayor's quantities, w*f_p, is", show(s.push))
            if kind is not _saddle_node:
                moving = " + D2f(z, v), where J*z + f_p = 0" if any(z != 0 for z in s.drift) else ""
                yield Step(f"The crossing quantity, w times Df_p*v{moving}, is", show(s.crossing))
            yield Step("The quadratic coefficient, w*D2f(v, v), is", show(s.quadratic))
            if kind is _pitchfork:
                yield Step("The cubic coefficient on the centre manifold is", show(s.cubic))

    return Criterion(provided(singular, provided(simple, conditions)), working)


def imaginary_pair(h: Hopf) -> Truth:
    """A simple pair on the axis, and no other eigenvalue there."""
    n = len(h.at.J)
    pair = vanishing(h.test, "No pair of eigenvalues lies on the imaginary axis there.")
    regular = _no_further_zero(h.at, -1, "An eigenvalue is zero there.")
    rotating = strictly_positive(
        h.omega_squared, "The two eigenvalues that add up to zero are real: a neutral saddle."
    )
    if n > 3:
        twice = all_of(
            zero(h.simplicity),
            Unknown("two pairs of eigenvalues add up to zero", symbols_in(flattened(h.at.J))),
        )
        rotating = whichever([(nonzero(h.simplicity), rotating), (twice, Truth(twice, twice))])
    return provided(pair, provided(regular, rotating))


def lyapunov_sign(h: ConjugatePair, wanted: int) -> Truth:
    otherwise = f"The first Lyapunov coefficient is not {'negative' if wanted < 0 else 'positive'}."

    def by_column(i: int) -> tuple[Formula, Truth]:
        size, growth, _ = h.lyapunov(i)
        return nonzero(size), strictly_positive(wanted * growth, otherwise)

    n = len(h.at.J)
    size, growth, _ = h.lyapunov(0)
    usable, first = nonzero(size), strictly_positive(wanted * growth, otherwise)
    if n == 2:
        return first
    others = cache(lambda: whichever([by_column(i) for i in range(1, n)]))
    if usable == FALSE:
        return others()
    symbols = free_symbols(first.holds) | symbols_in([*flattened(h.at.J), *map(h.at.at, h.at.f)])
    later = Truth(Deferred(lambda: others().holds, symbols), Deferred(lambda: others().fails, symbols))
    return whichever([(usable, first), (zero(size), later)])


class Deferred(Oracle):
    """A formula that is costly to write down and seldom needed."""

    def __init__(self, formula: Callable[[], Formula], symbols: frozenset[Expr]) -> None:
        self.formula, self.symbols = formula, symbols

    def test(self, case: Case) -> Outcome:
        return holds(self.formula(), case)


class Spelled(Deferred):
    """Written down for a proof too."""

    def necessary(self) -> Formula:
        return self.formula()

    sufficient = necessary


def _at_imaginary_pair(side: int, at: Expansion) -> Criterion:
    """`side` is the sign of the first Lyapunov coefficient, or 0 for either."""
    if len(at.J) < 2:
        return Criterion(
            Truth(FALSE, because("A model of one state has no Hopf point.", NEVER.fails)), lambda _: iter(())
        )
    h = Hopf(at)

    @cache
    def crossing() -> Truth:
        moving = not_vanishing(h.speed, "The pair touches the axis with zero speed.")
        return moving & lyapunov_sign(h, side) if side else moving

    symbols = at.symbols
    later = Truth(Spelled(lambda: crossing().holds, symbols), Spelled(lambda: crossing().fails, symbols))
    pair = imaginary_pair(h)

    def working(case: Case | None) -> Iterator[Step]:
        if case is not None and not holds(pair.holds, case).value:
            return
        here = h if case is None else Hopf(at.near(case))
        yield Step("The frequency at the Hopf point is", readable(square_root(here.omega_squared)))
        yield Step("The real part of the pair crosses zero with the speed", readable(here.speed))
        if case is not None or len(at.J) == 2:
            yield Step(_CONVENTION, readable(here.lyapunov(0 if case is None else here.best_column())[2]))

    return Criterion(provided(pair, later if len(at.J) > 2 else crossing()), working)


_CONVENTION = (
    "The first Lyapunov coefficient "
    "(Re c1/omega, for an eigenvector of length 1; negative is supercritical) is"
)
CONDITIONS: dict[str, Callable[[Expansion], Criterion]] = {
    "saddle_node": partial(_at_zero_eigenvalue, _saddle_node),
    "transcritical": partial(_at_zero_eigenvalue, _transcritical),
    "forward": partial(_at_zero_eigenvalue, partial(_directed, -1)),
    "backward": partial(_at_zero_eigenvalue, partial(_directed, 1)),
    "pitchfork": partial(_at_zero_eigenvalue, _pitchfork),
    "hopf": partial(_at_imaginary_pair, 0),
    "supercritical_hopf": partial(_at_imaginary_pair, -1),
    "subcritical_hopf": partial(_at_imaginary_pair, 1),
}
