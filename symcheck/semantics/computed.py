"""Numbers that are worked out case by case, and have a formula in some cases at most."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import (
    ANY_SIGN,
    Expr,
    Signs,
    derivative,
    ordered,
    rational,
    substitute,
    symbols_of,
)
from symcheck.errors import Unsupported
from symcheck.plot import Plot
from symcheck.semantics.scope import Scope
from symcheck.solver.formula import FALSE, Formula, Grade, Note, Oracle, Outcome, denied, sign
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth

ERROR = rational(Fraction(1, 10**8))  # relative, of a number that is not exact


@dataclass(frozen=True)
class Result:
    value: Expr | None  # None if there is no such number, or if it is in doubt
    grade: Grade = Grade.EXACT
    reason: str = ""
    doubt: str = ""
    least: Expr | None = None  # in doubt: if there is one, it is at least this
    draw: Callable[[], list[Plot]] | None = None


class Computed(ABC):
    symbols: frozenset[Expr]

    @abstractmethod
    def compute(self, case: Case) -> Result: ...

    def formulas(self, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        """Conditions that suffice for the comparison to hold, and to fail."""
        return Truth(FALSE, FALSE)

    def result(self, case: Case) -> Result:
        if self not in case.memo:
            case.memo[self] = self.compute(case)
        found: Result = case.memo[self]
        return found

    def at(self, scope: Scope, case: Case) -> Expr | None:
        return self.result(case).value if self.symbols <= case.values.keys() else None

    def relation(self, scope: Scope, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        quantities = scope.workspace.quantities
        used = ordered(symbols_of(expr) & quantities.keys())
        numbers = {s: q for s in used if isinstance(q := quantities[s], Computed)}
        if len(numbers) < len(used):
            raise Unsupported("A critical value cannot be compared with a count or a limit.")
        known = self.formulas(symbol, expr, signs) if len(used) == 1 else Truth(FALSE, FALSE)
        return Truth(*(_Compared(numbers, expr, signs, known, side) for side in (True, False)))


class _Compared(Oracle):
    def __init__(
        self, numbers: dict[Expr, Computed], expr: Expr, signs: Signs, known: Truth, wanted: bool
    ) -> None:
        self.numbers, self.expr, self.signs, self.known, self.wanted = numbers, expr, signs, known, wanted
        self.symbols = symbols_of(expr).difference(numbers).union(*(n.symbols for n in numbers.values()))

    def necessary(self) -> Formula:
        return denied(self.known.side(not self.wanted))

    def sufficient(self) -> Formula:
        return self.known.side(self.wanted)

    def test(self, case: Case) -> Outcome:
        results = {symbol: number.result(case) for symbol, number in self.numbers.items()}
        found = self._truth(results, case)
        if found.value is None:
            return found
        notes = [Note(r.reason, draw=r.draw) for r in results.values()]
        grade = min(found.grade, *(r.grade for r in results.values()))
        return Outcome(found.value == self.wanted, grade, tuple((lambda _, n=n: n, case) for n in notes))

    def _truth(self, results: dict[Expr, Result], case: Case) -> Outcome:
        for symbol, result in results.items():
            if result.doubt:
                is_false = len(results) == 1 and self._fails_beyond(symbol, result.least, case)
                return Outcome(False) if is_false else Outcome(None, doubt=result.doubt)
            if result.value is None:
                return Outcome(False)
        ends = (
            [r.value * (1 + k * ERROR) for k in ((0,) if r.grade == Grade.EXACT else (-1, 1))]
            for r in results.values()
            if r.value is not None
        )
        corners = [case.extended(dict(zip(results, corner, strict=True))) for corner in product(*ends)]
        if corners[1:] and len({corner.sign(self.expr) for corner in corners}) > 1:
            return Outcome(0 in self.signs, Grade.TENTATIVE)
        return holds(sign(self.expr, self.signs), corners[0])

    def _fails_beyond(self, symbol: Expr, least: Expr | None, case: Case) -> bool:
        slope = derivative(self.expr, symbol)
        if least is None or symbol in symbols_of(slope):
            return False
        side = case.sign(slope)
        return side in ANY_SIGN - self.signs and case.sign(substitute(self.expr, {symbol: least})) == side
