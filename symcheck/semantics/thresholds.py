"""The critical delay and the critical order of a steady state."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from functools import partial

from sympy import S

from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.dynamics import moving
from symcheck.algebra.expressions import (
    ANY_SIGN,
    Expr,
    Signs,
    Substitution,
    derivative,
    quotient,
    rational,
    substitute,
    symbols_in,
)
from symcheck.algebra.matrices import Matrix, each, flattened
from symcheck.algebra.writing import rounded
from symcheck.models.eigenvalues import blocks_of, eigenvalues_at, spectrum_text
from symcheck.models.fractional import Sector, critical_order
from symcheck.plot import Plot
from symcheck.semantics.computed import Computed, Result
from symcheck.semantics.conservation import levels_of
from symcheck.semantics.critical_points import EquilibriumBranch
from symcheck.semantics.instances import explicitly
from symcheck.semantics.pictures import diagram
from symcheck.semantics.points import linearisation
from symcheck.semantics.scanning import Scanner
from symcheck.solver.formula import (
    FALSE,
    Formula,
    Grade,
    all_of,
    any_of,
    free_symbols,
    nonnegative,
    positive,
    sign,
    substituted,
)
from symcheck.solver.truth import Truth


class CriticalOrder(Computed):
    def __init__(self, J: Matrix) -> None:
        self.J, self.symbols = J, symbols_in(flattened(J))

    def compute(self, case: Case) -> Result:
        spectrum = eigenvalues_at(self.J, case)
        return Result(
            critical_order(spectrum, case), reason=f"The eigenvalues are {spectrum_text(spectrum)}."
        )

    def formulas(self, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        """It exceeds an order exactly where Matignon's condition holds for that."""
        slope = derivative(expr, symbol)
        if not slope.is_Rational:
            return Truth(FALSE, FALSE)
        order = quotient(-substitute(expr, {symbol: S.Zero}), slope)
        above = Sector(blocks_of(self.J), order).stable.where(positive(order), nonnegative(1 - order))
        sides = {1: above.side(bool(slope > 0)), -1: above.side(bool(slope < 0))}
        return Truth(*(any_of(*(sides[k] for k in sorted(some - {0}))) for some in (signs, ANY_SIGN - signs)))


class CriticalDelay(Computed):
    """By algebra if the delay moves nothing but one lag in each block; else by a scan."""

    def __init__(self, branch: EquilibriumBranch, scanner: Scanner) -> None:
        scope, self.branch, self.scanner, self.tau = branch.scope.but(), branch, scanner, branch.free[0]
        self.unknowns, put, self.present = explicitly(scope, branch.unknowns, branch.present)
        J = each(put, scope.fix(linearisation(scope, branch.P, at_rest=True)))
        system = scope.system_in(tuple(map(moving, scope.states)))
        self.point = scope.fix(branch.P.coordinates)
        self.stays, levels = (
            self.tau not in symbols_in([*system.f, *self.point]),
            levels_of(scope, self.point),
        )
        self.least = (
            system.linearise(levels.jacobian(J), each(put, self.point), levels).least_delay(self.tau)
            if self.stays
            else None
        )
        self.symbols = free_symbols(branch.anywhere[0]) - {self.tau, *branch.unknowns}

    def formulas(self, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        cases = self.least.formulas if self.least and not self.unknowns else []
        there = substituted(self.present, Substitution({self.tau: S.Zero}))

        def having(signs: Signs, none: Formula) -> Formula:
            found = (
                all_of(condition, none if value is None else sign(substitute(expr, {symbol: value}), signs))
                for condition, value in cases
            )
            return all_of(there, any_of(*found))

        return Truth(having(signs, FALSE), having(ANY_SIGN - signs, all_of()))

    def compute(self, case: Case) -> Result:
        name, starts = self.branch.P.name, self.scanner.instances(case, 0.0)
        if starts == [] and self.stays:
            return Result(None, reason=f"There is no equilibrium {name}.")
        if not starts:
            return Result(None, doubt=f"{name} was not found without delay, so it could not be followed")
        if len(starts) > 1:
            return Result(
                None, doubt=f"there are {len(starts)} equilibria {name}; say in given which is meant"
            )
        with suppress(Indistinct):
            if self.least:
                return self._told(self.least.at(starts[0]), starts[0], Grade.EXACT)
        return self._scanned(starts[0])

    def _scanned(self, start: Case) -> Result:
        watch = self.scanner.watch
        values = {u: start.approximately(self._here(u)) for u in watch.symbols}
        if watch.on_the_edge(values).value:
            return self._told(S.Zero, start, Grade.NUMERICAL)
        scan = self.scanner.scan(start, math.inf, 1)
        for place in self.scanner.crossings(start, scan):
            if place and scan.grazed is None:
                return self._told(place.values[self.tau], place, Grade.NUMERICAL)
        reached = scan.reached if scan.grazed is None else scan.grazed
        end = f"{self.branch.name} = {rounded(reached, 6)}"
        reason = f"No pair of roots reaches the axis up to {end}"
        if scan.is_complete and not scan.crossings:
            return Result(None, Grade.NUMERICAL, f"{reason}, where {self.branch.P.name} ceases to exist.")
        least = None if scan.crossings and scan.grazed is None else rational(Fraction(reached))
        return Result(None, Grade.NUMERICAL, f"{reason}.", f"the search for a crossing ended at {end}", least)

    def _here(self, u: Expr) -> Expr:
        return Substitution.of(self.scanner.watch.x, self.scanner.point)(u)

    def _told(self, value: Expr | None, place: Case, grade: Grade) -> Result:
        name = self.branch.name
        if value is None:
            return Result(
                None, grade, f"No pair of roots at {self.branch.P.name} is imaginary for any {name}."
            )
        return Result(value, grade, draw=partial(self._picture, place, place.approximately(value)))

    def _picture(self, place: Case, value: float) -> list[Plot]:
        through = [*map(place.approximately, self.point)]
        return diagram(self.branch.scope, self.tau, place, [], [value], through)
