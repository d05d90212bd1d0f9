"""That a scan finds a bifurcation near a printed number, or at a computed critical value."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Expr, symbols_of
from symcheck.semantics.computed import Computed
from symcheck.semantics.critical_points import EquilibriumBranch
from symcheck.semantics.critical_values import Claimed
from symcheck.semantics.scanning import ERROR, Scanner
from symcheck.solver.evaluation import disjunction
from symcheck.solver.formula import Explain, Grade, Oracle, Outcome, free_symbols
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth

Search = Callable[[Case], Outcome | None]  # None where the case is passed over


class _Found(Oracle):
    """That the search succeeds; or, unless `wanted`, that it fails."""

    def __init__(self, search: Search, symbols: frozenset[Expr], wanted: bool) -> None:
        self.search, self.symbols, self.wanted = search, symbols, wanted

    def test(self, case: Case) -> Outcome:
        if self.search not in case.memo:
            case.memo[self.search] = self.search(case)
        found: Outcome | None = case.memo[self.search]
        if found is None:
            return Outcome(False, Grade.NUMERICAL)
        return found if found.value is None else found._replace(value=found.value == self.wanted)


def _truth(branch: EquilibriumBranch, search: Search, uses: frozenset[Expr]) -> Truth:
    symbols = (free_symbols(branch.anywhere[0]) | uses) - {*branch.free, *branch.unknowns}
    return Truth(_Found(search, symbols, True), _Found(search, symbols, False))


def _within(branch: EquilibriumBranch, scanner: Scanner, g: Expr, reach: float, case: Case) -> Outcome:
    middle = case.approximately(g)
    spread = reach + 1e3 * ERROR * abs(middle)
    seeds = [middle + k * spread for k in (0, -0.999, 0.999)]
    places, is_complete = scanner.between(case, seeds, middle - spread, middle + spread, 100)
    truth, doubt = branch.anywhere[1].truth, "" if is_complete else "the roots could not be followed there"
    misses: list[tuple[Explain, Case]] = []
    for place in places:
        room = reach - abs(place.approximately(branch.free[0]) - middle)
        if room < -ERROR * abs(middle):
            continue
        if (failing := holds(truth.fails, place)).established:
            misses += failing.notes
        elif (passing := holds(truth.holds, place)).value and room > ERROR * abs(middle):
            return Outcome(True, Grade.NUMERICAL, ((partial(branch.account, (g,)), place),))
        else:
            doubt = passing.doubt or "the critical value lies on the edge of the printed digits"
    return Outcome(None, doubt=doubt) if doubt else Outcome(False, Grade.NUMERICAL, tuple(misses))


def near_digits(branch: EquilibriumBranch, scanner: Scanner, claim: Claimed) -> Truth:
    def search(case: Case) -> Outcome:
        return _within(branch, scanner, claim.g, max(map(case.approximately, claim.allowance or ())), case)

    return _truth(branch, search, symbols_of(claim.g))


def at_computed(branch: EquilibriumBranch, scanner: Scanner, number: Computed) -> Truth:
    """As at `tau == critical_delay(P, tau)`. It says nothing where there is no such value to be had."""

    def search(case: Case) -> Outcome | None:
        own = scanner.instances(case, 1.0) if number.symbols & {*branch.unknowns} else [case]
        outcomes = [Outcome(None, doubt="the point could not be found")] * (own is None)
        for result in map(number.result, own or ()):
            if result.doubt:
                outcomes.append(Outcome(None, doubt=result.doubt))
            elif (
                result.value is not None
                and (g := case.approximately(result.value))
                and scanner.instances(case, g)
            ):
                outcomes.append(_within(branch, scanner, result.value, 100 * ERROR * g, case))
        return disjunction(outcomes) if outcomes else None

    return _truth(branch, search, number.symbols)
