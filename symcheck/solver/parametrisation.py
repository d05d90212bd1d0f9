"""Hypotheses solved so that what is left ranges over positive numbers, where signs can be read off.

An equation gains = losses is solved for a name that it makes positive. An inequality gains > losses is
the equation gains = (1 + s) losses with a new s > 0. The order of the steps is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby

from sympy import Symbol

from symcheck.algebra import signs as sign_rules
from symcheck.algebra.budget import MILLION, within
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import ANY_SIGN, NONZERO, POSITIVE, ZERO, Expr, Poly, Signs, symbols_of
from symcheck.algebra.polynomials import (
    Ratio,
    Ring,
    TooLarge,
    coefficients,
    degree,
    pseudo_remainder,
    variables,
)
from symcheck.algebra.semialgebraic import Cell, Condition
from symcheck.algebra.systems import PolynomialSystem
from symcheck.solver import slack
from symcheck.solver.formula import Sign, all_of, plain_facts
from symcheck.solver.proving import impossible
from symcheck.solver.thresholds import root_free

SHORT = 6  # leaves of a hypothesis, such as p < 1, that costs next to nothing
FEW = 3  # terms of an inequality that is solved before the equations
SIGN_WORK = 1500
SOLVED_WORK = 2 * MILLION  # a tenth of that, where only a zero is in doubt

_Step = tuple[tuple[int, ...], Condition, Poly, int]  # its rank, the condition, its equation and a variable


class Parametrisation:
    """Signs under the facts. `also` holds what will be asked about; the `kept` symbols are not solved for."""

    def __init__(self, facts: Sequence[Sign], also: Sequence[Expr], kept: Sequence[Expr] = ()) -> None:
        facts = plain_facts(root_free(all_of(*facts), impossible))
        slacks = [Symbol(f"'slack{i}") for i in range(sum(not f.expr.is_Symbol for f in facts) + 2)]
        self._system = PolynomialSystem(facts, [*also, *kept, *slacks])
        position = self._system.ring.position
        generators = self._system.purify.generators
        varying = [*kept, *(s for s in generators if symbols_of(self._system.purify.restored(s)) & {*kept})]
        self._slacks, self._kept = (
            [position[s] for s in some if s in position] for some in (slacks, varying)
        )
        self._known: dict[Expr, Signs] = {}

    def signs(self, expr: Expr) -> Signs:
        """Those that the expression may have where it is defined."""
        if expr not in self._known:
            try:
                self._known[expr] = self._signs(expr)
            except (TooLarge, Undefined, ZeroDivisionError):
                self._known[expr] = ANY_SIGN
        return self._known[expr]

    def reduced(self, expr: Expr) -> Expr:
        """An equal expression, factored, in the names that were not solved for."""
        pure = self._pure(expr)
        return expr if pure is None else self._system.expression(*self._ratio(pure))

    def _pure(self, expr: Expr) -> Expr | None:
        pure = self._system.purify(expr)
        return pure if symbols_of(pure) <= self._system.ring.position.keys() and not self.is_void else None

    @property
    def is_void(self) -> bool:
        return self._system.cell.empty

    def _signs(self, expr: Expr) -> Signs:
        if expr.is_Mul:
            powers = [(f.base, int(f.exp)) if f.is_Pow and f.exp.is_Integer else (f, 1) for f in expr.args]
            parts = [(self.signs(base) - (ZERO if k < 0 else frozenset()), k) for base, k in powers]
            if all(signs for signs, _ in parts) and sum(len(signs) > 1 for signs, _ in parts) <= 1:
                return sign_rules.product(parts)
        if (pure := self._pure(expr)) is None:
            return ANY_SIGN
        found = _of_ratio(self._system.cell, self._system.ring.ratio(pure))
        if len(found) == 1:
            return found
        solved = within(
            SOLVED_WORK if found == ANY_SIGN else SOLVED_WORK / 10, lambda: self._solved_signs(pure, found)
        )
        return found if solved is None else solved

    def _solved_signs(self, pure: Expr, found: Signs) -> Signs:
        cell, (top, bottom) = self._cell, self._ratio(pure)
        found &= _of_ratio(cell, Ratio(top, bottom))
        if len(found) > 1 and cell.conditions and len(below := cell.signs_of(bottom) - ZERO) == 1:
            cases = ((s, cell.where(top, frozenset({s * min(below)}))) for s in found)
            return frozenset(s for s, case in cases if not slack.is_empty(case, slack.Work(SIGN_WORK)))
        return found

    def _ratio(self, pure: Expr) -> Ratio:
        top, bottom = self._images.ratio(pure)
        cell, rest = self._cell, top
        for equation in cell.equations:
            leading = (
                v for v in variables(equation) if 0 not in cell.signs_of(coefficients(equation, v)[-1])
            )
            if (v := min(leading, key=lambda v: degree(equation, v), default=None)) is not None:
                rest = pseudo_remainder(rest, equation, v)[0]
        return Ratio(rest if rest.is_zero() else top, bottom)

    @cached_property
    def _images(self) -> Ring:
        ring, images = self._system.ring, Ring(self._system.ring.symbols)
        for v, top, bottom in reversed(self._cell.solved):
            above, below = (images.ratio(ring.expanded(p)) for p in (top, bottom))
            images.define(ring.symbols[v], above.times(below.power(-1)))
        return images

    @cached_property
    def _cell(self) -> Cell:
        cell, unused = self._system.cell, list(self._slacks)
        while step := self._best_step(cell, unused):
            _, c, equation, v = step
            rest, lead = coefficients(equation, v)
            before = cell if c.signs == ZERO else _with_slack(cell, unused.pop(), c)
            try:
                solved = before.solving(v, -rest, lead)
            except TooLarge:
                break
            if solved.empty:
                break
            cell = solved
        return cell

    def _best_step(self, cell: Cell, unused: list[int]) -> _Step | None:
        """A long inequality is dear to examine, so it waits until no shorter one will do."""

        def delay(c: Condition) -> int:
            return 0 if c.signs == ZERO or c.terms <= FEW else c.terms

        for _, conditions in groupby(sorted(cell.conditions, key=delay), key=delay):
            if steps := list(self._steps(cell, conditions, unused)):
                return min(steps, key=lambda step: step[0])
        return None

    def _steps(self, cell: Cell, conditions: Iterable[Condition], unused: list[int]) -> Iterator[_Step]:
        for c in conditions:
            g = c.powers[0][0]
            if len(c.powers) > 1 or c.signs == NONZERO or any(degree(g, v) for v in self._kept):
                continue
            if c.signs == ZERO:
                equation, inside = g, cell
            elif unused and (balance := _balance(cell, c, unused[-1])) is not None:
                equation, inside = balance, _with_slack(cell, unused[-1], c)
            else:
                continue
            for v in (v for v in variables(g) if degree(equation, v) == 1):
                rest, lead = map(inside.signs_of, coefficients(equation, v))
                keeps = len(lead) == 1 and (cell.known[v] == ANY_SIGN or rest == sign_rules.flipped(lead))
                if 0 not in lead and (keeps or c.signs == ZERO):
                    uses = sum(degree(f, v) for other in cell.conditions for f, _ in other.powers)
                    turn = (1 if keeps else 2) if c.signs == ZERO else 0 if len(g) <= FEW else 3
                    yield (turn, len(g), uses, v), c, equation, v


def _of_ratio(cell: Cell, ratio: Ratio) -> Signs:
    if ratio.top.is_zero():
        return ZERO
    return sign_rules.product([(cell.signs_of(ratio.top), 1), (cell.signs_of(ratio.bottom) - ZERO, 1)])


def _with_slack(cell: Cell, s: int, c: Condition) -> Cell:
    signs = c.signs if 1 in c.signs else sign_rules.flipped(c.signs)
    return Cell(cell.ring, (*cell.known[:s], signs, *cell.known[s + 1 :]), cell.conditions, cell.solved)


def _balance(cell: Cell, c: Condition, s: int) -> Poly | None:
    """gains - (1 + s) losses, if the condition says that gains exceed positive losses."""
    g = c.powers[0][0] if 1 in c.signs else -c.powers[0][0]
    context = cell.ring.context
    losses = context.from_dict({monomial: -value for monomial, value in g.terms() if value < 0})
    return g - context.gen(s) * losses if sign_rules.by_coefficients(losses, cell.known) == POSITIVE else None
