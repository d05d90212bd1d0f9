"""Small lemmas under hypotheses on a system's parameters, and the pieces of a written proof."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from symcheck.algebra.budget import remembered, shared, within
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import ZERO, Expr, Substitution, ordered, plain_name, requirements, size
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.signs import by_structure
from symcheck.algebra.systems import signs_of_symbols
from symcheck.finding import Step
from symcheck.solver.dnf import narrowed
from symcheck.solver.formula import (
    AnyOf,
    Formula,
    NoneSuch,
    Oracle,
    Proof,
    Sign,
    all_of,
    conjuncts,
    denied,
    free_symbols,
    plain_facts,
    substituted,
)
from symcheck.solver.margins import shortfall
from symcheck.solver.proving import impossible
from symcheck.solver.satisfiability import holds, ruled_out, samples
from symcheck.solver.search import by_guessing

CLOUD = 240
GLANCE = 25_000  # in work


@dataclass(frozen=True)
class Lemmas:
    """Proves small statements from standing hypotheses, giving up quickly on false ones."""

    hypotheses: Formula
    root: Formula | None = None  # the hypotheses from which these grew

    @classmethod
    def plain(cls, hypotheses: Formula) -> Lemmas:
        """Without the hypotheses that are no arithmetic."""
        return cls(all_of(*(part for part in conjuncts(hypotheses) if not isinstance(part, Oracle))))

    @cached_property
    def _plain(self) -> Formula:
        facts = conjuncts(self.hypotheses)
        return all_of(*(f for f in facts if isinstance(f, Sign) and f.signs != ZERO and size(f.expr) < 40))

    @cached_property
    def _inequalities(self) -> Formula:
        return all_of(*(f for f in plain_facts(self.hypotheses) if f.signs != ZERO))

    @cached_property
    def _arithmetic(self) -> Formula:
        return all_of(*(f for f in conjuncts(self.hypotheses) if not isinstance(f, NoneSuch)))

    @property
    def symbol_signs(self) -> tuple[Sign, ...]:
        """The hypotheses that give the sign of a single symbol."""
        return tuple(f for f in plain_facts(self.hypotheses) if f.expr.is_Symbol)

    def assuming(self, *more: Formula) -> Lemmas:
        return Lemmas(all_of(self.hypotheses, *more), self.root or self._arithmetic)

    def apart_from(self, symbols: Vector) -> Lemmas:
        return Lemmas(
            all_of(*(f for f in conjuncts(self.hypotheses) if free_symbols(f).isdisjoint(symbols))), self.root
        )

    def _is_evident(self, conclusion: Formula, premises: Formula) -> bool:
        facts = plain_facts(all_of(self.hypotheses, premises))
        known = signs_of_symbols(facts)
        return all(
            part in facts
            or (
                isinstance(part, Sign)
                and not requirements(part.expr)
                and by_structure(part.expr, known) <= part.signs
            )
            for part in conjuncts(conclusion)
        )

    def seems_met(self, contrary: Formula) -> bool:
        """Whether floating point meets the contrary at one of some kept cases. It can only lose a proof."""
        symbols = free_symbols(self._arithmetic) | free_symbols(contrary)
        values, met = _cases(self.root or self._arithmetic, self._arithmetic, symbols)
        return bool(np.any(met) and np.any(met & (shortfall(contrary, Floats(values), -1e-7) == 0)))

    @remembered
    def plainly(self, conclusion: Formula, *premises: Formula) -> bool:
        """Whether the conclusion follows by algebra alone."""
        if self._is_evident(conclusion, all_of(*premises)):
            return True
        contrary = all_of(*premises, denied(conclusion))
        if self._is_evident(contrary, all_of()) or self.seems_met(contrary):
            return False
        related = all_of(
            *(f for f in plain_facts(self.hypotheses) if free_symbols(f) <= free_symbols(contrary))
        )
        return any(
            impossible(all_of(h, contrary))
            for h in dict.fromkeys((related, self._plain, self._inequalities, self._arithmetic))
        )

    def at_a_glance(self, conclusion: Formula, *premises: Formula) -> bool:
        """`plainly`, for one guess among many."""
        _cloud(self.root or self._arithmetic)
        return bool(within(GLANCE, lambda: self.plainly(conclusion, *premises)))

    def refuted(self, conclusion: Formula, *premises: Formula) -> bool:
        contrary = all_of(*premises, denied(conclusion))
        return self.seems_met(contrary) or _is_met(all_of(self._arithmetic, contrary))

    def show(self, conclusion: Formula, *premises: Formula) -> bool:
        """Whether the conclusion follows, by algebra or else by the solver."""
        if self.plainly(conclusion, *premises):
            return True
        contrary = all_of(self._arithmetic, *premises, denied(conclusion))
        return not self.refuted(conclusion, *premises) and ruled_out(contrary, thorough=True) is not None

    def instantiated(self, values: Mapping[str, Expr], unknowns: Vector = ()) -> Lemmas:
        """These lemmas, with what each "for all" hypothesis says of these states, or of this point."""
        named = {plain_name(x): x for x in free_symbols(self.hypotheses) if "'" not in x.name} | dict(values)
        instances = []
        for general in (f for f in conjuncts(self.hypotheses) if isinstance(f, NoneSuch)):
            by_name = [named[name] for name in map(plain_name, general.variables) if name in named]
            for chosen in (by_name, unknowns):
                if len(chosen) == len(general.variables):
                    put = Substitution.of(general.variables, chosen)
                    said = denied(substituted(general.body, put))
                    instances.append(
                        narrowed(said, plain_facts(self.hypotheses)) if isinstance(said, AnyOf) else said
                    )
        return self.assuming(*instances)


@remembered
def _cases(root: Formula, hypotheses: Formula, symbols: frozenset[Expr]) -> tuple[dict[Expr, Any], Any]:
    """The root's cloud with guesses at the other symbols, and which of those cases meet the hypotheses."""
    if not (cloud := _cloud(root)):
        return {}, False
    random = np.random.default_rng(0)
    values = cloud | {x: np.exp(random.normal(0, 1.5, CLOUD)) for x in ordered(symbols - cloud.keys())}
    return values, shortfall(hypotheses, Floats(values), 1e-9) == 0


@shared
def _cloud(hypotheses: Formula) -> dict[Expr, Any]:
    cases = list(samples(hypotheses, 0, 12))
    symbols = ordered(free_symbols(hypotheses)) if cases else []
    return {x: np.resize([case.padded(symbols).approximately(x) for case in cases], CLOUD) for x in symbols}


@remembered
def _is_met(formula: Formula) -> bool:
    try:
        return by_guessing(formula, holds, 0, 8, shrink=False) is not None
    except TooLarge:
        return False


def certificate(method: str, *steps: Step) -> Proof:
    return Proof((method,), steps)
