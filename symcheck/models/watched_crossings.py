"""The conditions of a Hopf bifurcation, as a watch on the roots gives them."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from flint import acb, acb_poly, ctx

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Expr, symbols_in
from symcheck.finding import Step
from symcheck.models.bifurcation_conditions import Criterion
from symcheck.models.normal_forms import Expansion
from symcheck.models.quasi_polynomials import QuasiPolynomial
from symcheck.models.watch import Passing, Watch
from symcheck.solver.formula import FALSE, TRUE, Formula, Grade, Note, Oracle, Outcome, denied
from symcheck.solver.truth import Truth


class _Crosses(Oracle):
    """That the watched pair crosses at the point as the word asks; or, unless `wanted`, that it does not."""

    def __init__(self, watch: Watch, at: Callable[[Expr], Expr], wanted: bool, surely: Formula) -> None:
        self.watch, self.wanted, self.surely = watch, wanted, surely
        self.exprs = {u: at(u) for u in watch.symbols}
        self.symbols = symbols_in(self.exprs.values())

    def necessary(self) -> Formula:
        return TRUE if self.wanted else denied(self.surely)

    def passing(self, case: Case) -> Passing:
        if (key := (self.watch, *self.exprs.values())) not in case.memo:
            case.memo[key] = self.watch.passing({u: case.approximately(e) for u, e in self.exprs.items()})
        found: Passing = case.memo[key]
        return found

    def test(self, case: Case) -> Outcome:
        found = self.passing(case)
        if found.value is None:
            return Outcome(None, doubt=found.reason)
        # Digits cannot show that a root is exactly on the edge.
        grade = Grade.TENTATIVE if found.value else Grade.NUMERICAL
        return Outcome(found.value == self.wanted, grade, ((lambda _: Note(found.reason), case),))


class _Misses(Oracle):
    """That in many more digits the pair is off the edge after all; or, unless `wanted`, that it is not."""

    def __init__(self, crosses: _Crosses, wanted: bool) -> None:
        self.crosses, self.wanted, self.symbols = crosses, wanted, crosses.symbols

    def necessary(self) -> Formula:
        return denied(self.crosses.surely) if self.wanted else TRUE

    def test(self, case: Case) -> Outcome:
        watch, root = self.crosses.watch, self.crosses.passing(case).root
        there = Case({u: case.put(e) for u, e in self.crosses.exprs.items()})
        if not root or any(_is_on_the_edge(block, watch.angle, root, there) for block in watch.blocks):
            return Outcome(not self.wanted, Grade.NUMERICAL)
        note = Note(f"At the claimed value, the pair misses {watch.edge} by very little.")
        return Outcome(self.wanted, Grade.NUMERICAL, ((lambda _: note, case),))


def _is_on_the_edge(block: QuasiPolynomial, angle: Expr, guess: complex, case: Case) -> bool:
    """Newton's method, to 40 digits."""
    with ctx.workprec(256):
        rows = [acb_poly([case.ball(c, 1024) for c in row[::-1]]) for row in block.rows]
        terms, s = list(zip(rows, (case.ball(lag, 1024) for lag in block.lags), strict=True)), acb(guess)
        for _ in range(4):
            value = sum(p(s) * (-s * lag).exp() for p, lag in terms)
            s = (
                s - value / sum((p.derivative()(s) - lag * p(s)) * (-s * lag).exp() for p, lag in terms)
            ).mid()
        return not abs(s.arg() - case.ball(angle, 1024)) > 1e-40


def watched(watch: Watch, at: Expansion, surely: Formula = FALSE) -> Criterion:
    """`surely` is a condition under which the pair is known to cross."""
    crosses, does_not = (_Crosses(watch, at.at, wanted, surely) for wanted in (True, False))

    def working(case: Case | None) -> Iterator[Step]:
        yield from () if case is None else crosses.passing(case).steps

    strictly = Truth(_Misses(crosses, False), _Misses(crosses, True))
    return Criterion(Truth(crosses, does_not), working, watch, strictly)
