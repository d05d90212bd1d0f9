"""That some cycle doubles its period at a claimed value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import sympy
from sympy import S

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import ANY_SIGN, NONNEGATIVE, Expr, ordered, rational, symbols_in
from symcheck.algebra.writing import rounded
from symcheck.models import Cascade, Doubling, Estimate, Search
from symcheck.plot import Plot
from symcheck.semantics.comparisons import MINOR
from symcheck.semantics.hypotheses import is_fully_valued
from symcheck.semantics.pictures import floats
from symcheck.semantics.scope import Scope
from symcheck.semantics.trajectories import Trajectory
from symcheck.solver.formula import Formula, Grade, Note, Oracle, Outcome, free_symbols
from symcheck.solver.satisfiability import holds

FIGURE_STEPS, SAMPLE_STEPS = 900_000, 250_000  # for the cycles of one claim, or of one sample of many


def _doubling_text(doubling: Doubling) -> str:
    digits = next((k for k in (8, 7, 6, 5) if doubling.error < abs(doubling.parameter) * 10.0 ** (1 - k)), 4)
    return rounded(doubling.parameter, digits)


def _sentences(name: str, cascade: Cascade) -> Iterator[str]:
    if hit := cascade.hit:
        yield (f"{hit.subject} that crosses -1 at {name} = {_doubling_text(hit)} ± {rounded(hit.error, 1)}.")
        return
    if cascade.passages:
        cycles = "The cycle was" if len(cascade.passages) == 1 else "The cycles were"
        yield f"{cycles} followed across the claimed value, and no multiplier crosses -1 there."
    if cascade.doublings:
        values = dict.fromkeys(map(_doubling_text, sorted(cascade.doublings, key=lambda d: d.parameter)))
        yield f"The period doubles at {name} = {', '.join(values)}."
    if cascade.accumulations:
        limits = dict.fromkeys(rounded(limit, 5) for limit in sorted(cascade.accumulations))
        yield f"Further doublings accumulate near {' and '.join(limits)}."


def _note(name: str, cascade: Cascade, printed: bool) -> Note:
    reason, nearest = " ".join(_sentences(name, cascade)), cascade.nearest
    if nearest is None:
        return Note(reason)
    near = abs(nearest.parameter - cascade.window.middle) < MINOR * abs(nearest.parameter)
    return Note(reason, derived=_doubling_text(nearest), minor=near if printed and not cascade.hit else None)


@dataclass(eq=False)
class Doubles(Oracle):
    """That some cycle doubles with q near the claimed value; or, unless `wanted`, that none does."""

    scope: Scope
    trajectory: Trajectory  # in which the parameter is called q
    name: str
    q: Expr
    claimed: Expr
    allowed: Expr
    value: Expr | None  # the parameter's own
    present: Formula  # the hypotheses, to be read at the doubling
    wanted: bool
    simulates = True

    def __post_init__(self) -> None:
        dynamics, started = self.trajectory.dynamics, bool(self.scope.question.starts)
        self.parameters = symbols_in(dynamics.f) - {*dynamics.x, self.q}
        own = [*self.trajectory.initial, S.Zero if self.value is None else self.value] if started else []
        others = symbols_in([self.claimed, *own]) | free_symbols(self.present)
        self.symbols = (self.parameters | others) - {self.q}

    def cascade(self, case: Case) -> Cascade:
        scope, started = self.scope, bool(self.scope.question.starts)
        there = case.extended({self.q: case.put(self.claimed)})
        alone = is_fully_valued(scope, but=[sympy.Symbol(self.name)]) and not self.symbols
        search = Search(
            self.q,
            tuple((p, case.put(p)) for p in ordered(self.parameters)),
            Estimate.around(case.approximately(self.claimed), float(self.allowed)),
            tuple(map(there.approximately, self.trajectory.initial)) if started else None,
            case.approximately(self.value) if started and self.value is not None else None,
            ANY_SIGN if scope.real_states else NONNEGATIVE,
            FIGURE_STEPS if alone else SAMPLE_STEPS,
        )
        return self.trajectory.dynamics.doublings(search)

    def test(self, case: Case) -> Outcome:
        cascade, grade = self.cascade(case), Grade.NUMERICAL
        if hit := cascade.hit:
            if self.allowed == 0:
                grade = Grade.TENTATIVE  # digits cannot show an equality
            elif abs(hit.parameter - cascade.window.middle) + hit.error >= float(self.allowed):
                return Outcome(
                    None, doubt=f"the doubling at {_doubling_text(hit)} is within its error of a miss"
                )
            there = case.extended({self.q: rational(Fraction(hit.parameter))})
            if not holds(self.present, there).value:
                return Outcome(None, doubt=f"the hypotheses fail at the doubling, at {_doubling_text(hit)}")
        elif cascade.doubts:
            return Outcome(None, doubt=cascade.doubts[0])
        note = replace(
            _note(self.name, cascade, self.allowed != 0), draw=partial(self._diagram, cascade, case)
        )
        return Outcome(bool(hit) == self.wanted, grade, ((lambda _: note, case),))

    def _diagram(self, cascade: Cascade, case: Case) -> list[Plot]:
        if cascade.nearest is None:
            return []
        claimed, nearest, dynamics = cascade.window.middle, cascade.nearest, self.trajectory.dynamics
        reach = max(2 * abs(claimed - nearest.parameter), abs(claimed) / 12) or 1.0
        computed = [d.parameter for d in cascade.doublings if abs(d.parameter - claimed) < reach]
        span, values = (claimed - reach, claimed + reach), floats(case, self.parameters)
        return dynamics.orbit_diagram(self.q, values, span, list(nearest.state), [claimed], computed)
