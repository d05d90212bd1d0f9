"""Proofs that a formula has no solution: split it into cases, and close each, cheapest way first.

A formula has none if no case has. The order of the methods is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from symcheck.algebra.budget import MILLION, Record, remembered, shared, within
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Expr,
    size,
    symbols_of,
)
from symcheck.algebra.polynomials import TooLarge, coefficients, degree, variables
from symcheck.algebra.semialgebraic import Cell, triangulate
from symcheck.algebra.systems import PolynomialSystem
from symcheck.solver import positivstellensatz, slack, smt
from symcheck.solver.dnf import narrowed
from symcheck.solver.formula import (
    AllOf,
    AnyOf,
    Exists,
    Explained,
    Formula,
    NoneSuch,
    Oracle,
    Proof,
    Sign,
    all_of,
    denied,
    free_symbols,
    opened,
    rebuilt,
    simulates,
    subformulas,
)
from symcheck.solver.inhabitants import is_inhabited
from symcheck.solver.projection import consequence
from symcheck.solver.shortcuts import pruned
from symcheck.solver.thresholds import root_free

IDENTITY = "exact identity"
SIGNS = "sign argument"
SOLVER = "z3"

WORK = {False: MILLION, True: 5 * MILLION}
CERTIFICATE_WORK = 5 * MILLION  # on top of that
MOST_CASES = 500
SOLVER_WORK = (60_000, 600_000)

# A formula is tried with more and more effort, and each attempt begins with the same steps.
_cells, _solutions = Record(256), Record(256)


@remembered
def impossible(formula: Formula, *, thorough: bool = False) -> Proof | None:
    """A proof that nothing satisfies the formula. Only a thorough attempt calls solvers and oracles."""
    formula, shortcuts = pruned(formula, impossible, thorough=thorough)
    if any(isinstance(part, Oracle) for part in subformulas(formula)):
        proof = _impossible(formula, thorough)
    else:
        bare = rebuilt(formula, lambda part: part.body if isinstance(part, Explained) else part)
        proof = _impossible_arithmetic(bare, thorough)
    return proof and shortcuts + proof


def _impossible(formula: Formula, thorough: bool) -> Proof | None:
    def attempt(version: Formula) -> Proof | None:
        prover = _Prover(thorough)
        return prover.proof if prover.closes((), (), (), (version,), free_symbols(formula)) else None

    work = WORK[thorough] + CERTIFICATE_WORK * (thorough and simulates(formula))
    # A maximum that is no threshold is better left whole, so both forms are tried.
    plain = within(WORK[False], lambda: root_free(formula, impossible)) or formula
    for version in dict.fromkeys((plain,) if simulates(formula) else (plain, formula)):
        with suppress(TooLarge):
            if proof := within(work, partial(attempt, version)):
                return proof
    return None


_impossible_arithmetic = shared(_impossible)


def follows(hypotheses: Formula, conclusion: Formula, *, thorough: bool = False) -> Proof | None:
    return impossible(all_of(hypotheses, denied(conclusion)), thorough=thorough)


class _Prover:
    def __init__(self, thorough: bool) -> None:
        self.thorough = thorough
        self.proof = Proof()
        self.cases = MOST_CASES if thorough else MOST_CASES // 8
        self.tried: set[AnyOf] = set()
        self.has_split = False
        self.stalls = 8  # solver calls that may run out of work

    def by(self, method: str) -> bool:
        self.proof += Proof((method,))
        return True

    def closes(
        self,
        facts: tuple[Sign, ...],
        others: tuple[NoneSuch | Oracle, ...],
        choices: tuple[AnyOf, ...],
        new: tuple[Formula, ...],
        taken: frozenset[Expr],
    ) -> bool:
        self.cases -= 1
        if self.cases < 0:
            return False
        while new:
            first, new = new[0], new[1:]
            match first:
                case Sign():
                    if (value := _constant_truth(first)) is False:
                        return self.by(IDENTITY if first.signs == NONZERO else "interval arithmetic")
                    facts += () if value or first in facts else (first,)
                case AllOf():
                    new = first.parts + new
                case AnyOf(()):
                    return True
                case AnyOf() if (fewer := narrowed(first, facts)) != first:
                    new = (fewer, *new)
                case AnyOf():
                    choices += (first,)
                case Explained(body, _):
                    new = (body, *new)
                case Exists():
                    body, taken = opened(first, taken)
                    new = (body, *new)
                case NoneSuch():
                    others += (first,)
                    signs = tuple(f for f in facts if f.expr.is_Symbol and f.expr in free_symbols(first))
                    new += (consequence(first, signs),)
                case _:
                    others += (first,)
                    new += (first.necessary(),)
        choices = tuple(c for c in choices if not any(part in facts for part in c.parts))
        cell = _cell(facts)
        if cell and cell.empty:
            return self.by(IDENTITY if _is_identity(facts) else SIGNS)
        parts, is_met = _solved(cell, 24 if choices else 120) if cell else (None, False)
        if parts == []:
            return self.by(IDENTITY if _is_identity(facts) else SIGNS)
        if choices:
            # Splitting several choices costs so much that it pays to try without.
            if parts and len(choices) > 1 and all(slack.is_empty(p, slack.Work(600)) for p in parts):
                return self.by(SIGNS)
            if self.thorough and not (self.has_split or is_met) and self._by_some_facts(facts):
                return True
            self.has_split = True
            if self.thorough and 1 < len(choices) <= 12 and self._by_one_choice(facts, choices, taken):
                return True
            *rest, last = choices
            return all(self.closes(facts, others, tuple(rest), (part,), taken) for part in last.parts)
        if is_met:
            return self.thorough and (self._by_oracle(facts, others) or self._by_quantifiers(facts, others))
        if cell and (self._by_algebra(cell, parts) or self._by_one_side(facts)):
            return True
        return self.thorough and (
            self._by_oracle(facts, others) or self._by_solver(cell, parts, facts, others)
        )

    def _by_some_facts(self, facts: tuple[Sign, ...]) -> bool:
        """z3 on each equation with only the facts about its own symbols; then on all."""
        groups = [symbols_of(f.expr) for f in facts if f.signs == ZERO][:4]
        for some in dict.fromkeys(
            [*(tuple(f for f in facts if symbols_of(f.expr) <= g) for g in groups), facts]
        ):
            cell = _cell(some) if len(some) > 1 else None
            if cell and smt.check_cell(cell, SOLVER_WORK[0] // 3).satisfiable is False:
                return self.by(SOLVER)
        return False

    def _by_one_choice(
        self, facts: tuple[Sign, ...], choices: tuple[AnyOf, ...], taken: frozenset[Expr]
    ) -> bool:
        """Often one choice closes by itself, and splitting the others first would only multiply the work."""
        for choice in reversed(choices):
            if choice not in self.tried and len(self.tried) < 16:
                self.tried.add(choice)
                alone = _Prover(thorough=False)
                parts = (alone.closes(facts, (), (), (part,), taken) for part in choice.parts)
                if within(MILLION / 8, partial(all, parts)):
                    self.proof += alone.proof
                    return True
        return False

    def _by_algebra(self, cell: Cell, parts: Sequence[Cell] | None) -> bool:
        work = 25_000 if self.thorough else 2_000
        if slack.is_empty(cell, slack.Work(work)):
            return self.by(SIGNS)
        changed = parts is not None and any(c.signs == ZERO for c in cell.conditions)
        if changed and all(_by_cases(part, slack.Work(work)) for part in parts or ()):
            return self.by(SIGNS)
        return not changed and _by_factors(cell, slack.Work(work)) and self.by(SIGNS)

    def _by_one_side(self, facts: tuple[Sign, ...]) -> bool:
        """To show that a quantity is never zero, show that it keeps one sign."""
        if not facts or facts[-1].signs != ZERO or not any(fact.signs == ZERO for fact in facts[:-1]):
            return False
        for signs in (NONNEGATIVE, NONPOSITIVE):
            cell = _cell((*facts[:-1], Sign(facts[-1].expr, signs)))
            parts, is_met = _solved(cell) if cell else (None, False)
            if cell and not is_met and self._by_algebra(cell, parts):
                return True
        return False

    def _by_oracle(self, facts: tuple[Sign, ...], others: tuple[NoneSuch | Oracle, ...]) -> bool:
        for oracle in others:
            rest = [other for other in others if other is not oracle]
            if isinstance(oracle, Oracle) and (
                proof := within(CERTIFICATE_WORK, partial(oracle.disprove, all_of(*facts, *rest)))
            ):
                self.proof += proof
                return True
        return False

    def _by_solver(
        self,
        cell: Cell | None,
        parts: Sequence[Cell] | None,
        facts: tuple[Sign, ...],
        others: tuple[NoneSuch | Oracle, ...],
    ) -> bool:
        if cell is None:
            return False
        quick, long = SOLVER_WORK
        answer = smt.check_cell(cell, quick).satisfiable
        if any(map(_is_simulated, others)):
            return answer is False and self.by(SOLVER)  # as a rule, all but the oracle can be met
        if answer is None:
            if cell.equations and self._by_some_facts(facts):
                return True
            if positivstellensatz.is_empty(cell):
                return self.by("multiples of the hypotheses")
            loose = replace(cell, conditions=tuple(c for c in cell.conditions if c.signs != ZERO))
            if loose != cell and smt.check_cell(loose, quick).satisfiable is False:
                return self.by(SOLVER)
            if all(self._part_is_empty(part, long) for part in parts or [cell]):
                return True
        return self.by(SOLVER) if answer is False else self._by_quantifiers(facts, others)

    def _by_quantifiers(self, facts: tuple[Sign, ...], others: tuple[NoneSuch | Oracle, ...]) -> bool:
        quantified = [other for other in others if isinstance(other, NoneSuch)]
        return (
            bool(quantified)
            and not any(map(_is_simulated, others))
            and smt.check_quantified(all_of(*facts, *quantified), SOLVER_WORK[1]).satisfiable is False
            and self.by(SOLVER)
        )

    def _part_is_empty(self, part: Cell, work: int) -> bool:
        if part.solved and positivstellensatz.is_empty(part):
            return self.by("multiples of the hypotheses")
        for shuffle in (0, 1):
            if self.stalls > 0:
                answer = smt.check_cell(part, work // (1 + 3 * shuffle), shuffle).satisfiable
                if answer is not None:
                    return not answer and self.by(SOLVER)
                self.stalls -= 1
        return False


def _is_simulated(part: Formula) -> bool:
    return isinstance(part, Oracle) and part.simulates


def _solved(cell: Cell, most: int = 120) -> tuple[list[Cell] | None, bool]:
    """What is left of the cell once its equations are used up, and whether a point of it was seen.

    There is no list if one was, or if it is too costly.
    """
    return _solutions.of((cell.key, most), partial(_triangulated, cell, most))


def _triangulated(cell: Cell, most: int) -> tuple[list[Cell] | None, bool]:
    parts = []
    try:
        for part in triangulate(cell, lambda *_: True, most=most):
            if is_inhabited(part):
                return None, True
            parts += [] if _is_void(part) else [part]
    except TooLarge:
        return None, False
    return parts, False


def _without_bulk(facts: tuple[Sign, ...]) -> tuple[Sign, ...]:
    """The facts without those that a long expression is not zero, which seldom help and slow every step."""
    return tuple(f for f in facts if f.signs != NONZERO or f is facts[-1] or size(f.expr) < 200)


def _cell(facts: tuple[Sign, ...]) -> Cell | None:
    def built() -> Cell | None:
        try:
            return PolynomialSystem(_without_bulk(facts)).cell
        except TooLarge:
            return None

    return _cells.of(facts, built)


def _constant_truth(fact: Sign) -> bool | None:
    if symbols_of(fact.expr):
        return None
    try:
        return Case({}).sign(fact.expr) in fact.signs
    except Undefined:
        return False
    except Indistinct:
        return None


def _is_identity(facts: Sequence[Sign]) -> bool:
    return bool(facts) and facts[-1].signs == NONZERO


def _is_void(cell: Cell) -> bool:
    """Whether some condition cannot be met modulo the equations."""
    reduced = cell
    for equation in reversed(cell.equations):
        if reduced.empty or equation not in reduced.equations:
            continue
        monic = [v for v in variables(equation) if 0 not in reduced.signs_of(coefficients(equation, v)[-1])]
        if monic:
            reduced = reduced.modulo(equation, min(monic, key=lambda v: (degree(equation, v), -v)))
    return reduced.empty


def _by_cases(cell: Cell, work: slack.Work, depth: int = 4) -> bool:
    return slack.is_empty(cell, slack.Work(work.left // 2)) or _by_factors(cell, work, depth)


def _by_factors(cell: Cell, work: slack.Work, depth: int = 4) -> bool:
    """The sign argument, for each sign of the factors of a product."""
    product = next((c for c in cell.conditions if len(c.powers) > 1), None)
    if product is None or depth == 0:
        return False
    f = min((f for f, _ in product.powers), key=len)
    cases = (
        part
        for signs in (POSITIVE, NEGATIVE, ZERO)
        for part in triangulate(cell.where(f, signs), lambda *_: True)
    )
    return all(_by_cases(part, slack.Work(work.left // 2), depth - 1) for part in cases)
