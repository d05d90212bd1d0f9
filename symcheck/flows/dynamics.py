"""A system of equations, and lemmas about it under hypotheses on its parameters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from sympy import Add, Mul, S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.effort import remembered
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import (
    ZERO,
    Expr,
    Substitution,
    derivative,
    ordered,
    plain_name,
    requirements,
    size,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.signs import by_structure
from symcheck.algebra.systems import signs_of_symbols
from symcheck.algebra.writing import readable
from symcheck.deciding.cubes import narrowed
from symcheck.deciding.formula import (
    AnyOf,
    Formula,
    NoneSuch,
    Proof,
    Sign,
    all_of,
    conjuncts,
    denied,
    free_symbols,
    plain_facts,
    substituted,
)
from symcheck.deciding.margins import shortfall
from symcheck.deciding.proving import impossible
from symcheck.deciding.satisfying import holds, ruled_out, samples
from symcheck.deciding.searching import by_guessing
from symcheck.finding import Step

CLOUD = 240


def moving(state: Expr) -> Expr:
    """The symbol for a state along a trajectory, as opposed to its initial value."""
    return Symbol(f"{plain_name(state)}'t")


@dataclass(frozen=True)
class Dynamics:
    x: Vector
    f: Vector

    def dot(self, g: Expr) -> Expr:
        return matrices.inner([derivative(g, x) for x in self.x], self.f)

    def at(self, point: Iterable[Expr]) -> Substitution:
        return Substitution(dict(zip(self.x, point, strict=True)))

    def rate(self, x: Expr) -> Expr:
        return self.f[self.x.index(x)]

    def growth(self, x: Expr) -> Expr | None:
        """The rate per head, if the state is a factor of its own equation."""
        return per_capita(self.rate(x), x)

    def driving(self, states: Iterable[Expr]) -> Dynamics:
        """The smallest closed subsystem that holds these states."""
        kept = set(states) & set(self.x)
        while more := symbols_in(map(self.rate, kept)) & set(self.x) - kept:
            kept |= more
        return self.only([x for x in self.x if x in kept])

    def only(self, states: Iterable[Expr]) -> Dynamics:
        """With every other state set to zero."""
        kept = tuple(states)
        put = Substitution({x: S.Zero for x in self.x if x not in kept})
        return Dynamics(kept, tuple(put(self.rate(x)) for x in kept))

    @cached_property
    def terms(self) -> dict[Expr, dict[Expr, Expr]]:
        """For each state, its equation as {what depends on the states: its coefficient}."""
        return {x: terms_of(f, frozenset(self.x)) for x, f in zip(self.x, self.f, strict=True)}


def per_capita(rate: Expr, x: Expr) -> Expr | None:
    """rate/x, if x is plainly a factor of the rate."""
    if rate == 0 or rate == x:
        return rate / x
    if (
        rate.is_Pow
        and rate.exp.is_Integer
        and rate.exp > 0
        and (once := per_capita(rate.base, x)) is not None
    ):
        return once * rate.base ** (rate.exp - 1)
    if not (rate.is_Add or rate.is_Mul):
        return None
    parts = [per_capita(part, x) for part in rate.args]
    if rate.is_Add:
        return None if None in parts else Add(*parts)
    i = next((i for i, part in enumerate(parts) if part is not None), None)
    return None if i is None else Mul(*rate.args[:i], parts[i], *rate.args[i + 1 :])


def terms_of(expr: Expr, states: frozenset[Expr]) -> dict[Expr, Expr]:
    """Multiplied out, but for denominators and the arguments of functions."""
    if symbols_of(expr).isdisjoint(states):
        return {S.One: expr} if expr != 0 else {}
    if expr.is_Add:
        pairs = [pair for part in expr.args for pair in terms_of(part, states).items()]
    elif expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer and 1 < expr.exp < 5 and expr.base.is_Add):
        parts = expr.args if expr.is_Mul else [expr.base] * int(expr.exp)
        picks = product(*(terms_of(part, states).items() for part in parts))
        pairs = [(Mul(*(part for part, _ in pick)), Mul(*(c for _, c in pick))) for pick in picks]
    else:
        return {expr: S.One}
    if len(pairs) > 400:
        raise TooLarge
    found: dict[Expr, Expr] = {}
    for part, c in pairs:
        found[part] = found.get(part, S.Zero) + c
    return {part: c for part, c in found.items() if c != 0}


@dataclass(frozen=True)
class Lemmas:
    """Proves small statements from standing hypotheses, giving up quickly on false ones."""

    hypotheses: Formula
    root: Formula | None = None  # the hypotheses from which these grew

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

    def assuming(self, *more: Formula) -> Lemmas:
        return Lemmas(all_of(self.hypotheses, *more), self.root or self._arithmetic)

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

    def _seems_false(self, contrary: Formula) -> bool:
        """By floating point, at some cases that are kept for the purpose. It can only lose a proof."""
        cloud = _cloud(self.root or self._arithmetic)
        symbols = free_symbols(self._arithmetic) | free_symbols(contrary)
        if not cloud:
            return False
        random = np.random.default_rng(0)
        others = {x: np.exp(random.normal(0, 1.5, CLOUD)) for x in ordered(symbols - cloud.keys())}
        at = Floats({**cloud, **others})
        return bool(np.any(shortfall(self._arithmetic, at, 1e-9) + shortfall(contrary, at, -1e-7) == 0))

    def plainly(self, conclusion: Formula, *premises: Formula) -> bool:
        """By algebra alone."""
        if self._is_evident(conclusion, all_of(*premises)):
            return True
        contrary = all_of(*premises, denied(conclusion))
        if self._is_evident(contrary, all_of()) or self._seems_false(contrary):
            return False
        related = all_of(
            *(f for f in plain_facts(self.hypotheses) if free_symbols(f) <= free_symbols(contrary))
        )
        return any(
            impossible(all_of(h, contrary))
            for h in dict.fromkeys((related, self._plain, self._inequalities, self._arithmetic))
        )

    def refuted(self, conclusion: Formula, *premises: Formula) -> bool:
        contrary = all_of(*premises, denied(conclusion))
        return self._seems_false(contrary) or _is_met(all_of(self._arithmetic, contrary))

    def show(self, conclusion: Formula, *premises: Formula) -> bool:
        if self.plainly(conclusion, *premises):
            return True
        contrary = all_of(self._arithmetic, *premises, denied(conclusion))
        return not self.refuted(conclusion, *premises) and ruled_out(contrary, thorough=True) is not None

    def instantiated(self, values: Mapping[str, Expr], unknowns: Vector = ()) -> Lemmas:
        """With what each "for all" among the hypotheses says of these states, or of this point."""
        named = {plain_name(x): x for x in free_symbols(self.hypotheses) if "'" not in x.name} | dict(values)
        instances = []
        for general in (f for f in conjuncts(self.hypotheses) if isinstance(f, NoneSuch)):
            by_name = [named.get(plain_name(x)) for x in general.variables]
            for chosen in (by_name, unknowns):
                if len(chosen) == len(general.variables) and None not in chosen:
                    put = Substitution(dict(zip(general.variables, chosen, strict=True)))
                    said = denied(substituted(general.body, put))
                    instances.append(
                        narrowed(said, plain_facts(self.hypotheses)) if isinstance(said, AnyOf) else said
                    )
        return self.assuming(*instances)


@remembered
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


def equation(left: str, right: Expr, how: str = "==") -> str:
    """Empty if the right side is too long to show."""
    text = readable(right)
    return f"{left} {how} {text}" if 0 < len(text) < 900 else ""
