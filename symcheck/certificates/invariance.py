"""Regions that no trajectory leaves, and what therefore holds along a trajectory for all time.

Nagumo's theorem (Blanchini 1999): if solutions are unique, and at each boundary point of a closed set the
field lies in the set's tangent cone, then a solution that starts in the set stays there while it exists.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from sympy import Add, Symbol

from symcheck.algebra.budget import remembered
from symcheck.algebra.dynamics import Dynamics, per_capita
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Expr,
    Signs,
    Substitution,
    derivative,
    plain_name,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.writing import equation, readable, tidy
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.finding import Step
from symcheck.solver.formula import (
    TRUE,
    AnyOf,
    Formula,
    Proof,
    Sign,
    all_of,
    any_of,
    conjuncts,
    defined,
    free_symbols,
    nonnegative,
    nonzero,
    plain_facts,
    positive,
    recorded,
    sign,
    substituted,
    walls,
    zero,
)

METHOD = "boundary conditions"


def is_lipschitz(dynamics: Dynamics, lemmas: Lemmas, region: Formula) -> bool:
    """Whether the field is locally Lipschitz where it is defined in the region.

    Without that, a solution might leave a wall along which the field points.
    """
    roots = [
        t
        for t in subterms(*dynamics.f)
        if t.is_Pow and not t.exp.is_Integer and symbols_of(t.base) & set(dynamics.x)
    ]
    return all(lemmas.plainly(any_of(positive(t.base), nonnegative(t.exp - 1)), region) for t in roots)


def is_affine(g: Expr, dynamics: Dynamics) -> bool:
    """Whether g is affine in the states, and defined at all of them: a quotient that cancels has a hole."""
    slopes = (tidy(derivative(g, x)) for x in dynamics.x)
    return bool(g.is_polynomial(*dynamics.x)) and symbols_in(slopes).isdisjoint(dynamics.x)


def invariance(
    dynamics: Dynamics, lemmas: Lemmas, region: Formula, ambient: Sequence[Sign] = ()
) -> Proof | None:
    """Nagumo: if the field is Lipschitz and points outward on no wall, solutions stay in the region.

    That is for as long as they exist. `ambient` holds signs of states that they are known to keep.
    """
    if isinstance(region, AnyOf):
        proofs = [invariance(dynamics, lemmas, part, ambient) for part in region.parts]
        return sum(filter(None, proofs), Proof()) if all(proofs) else None
    found = walls(region, dynamics.x)
    closed = [Sign(x, signs | ZERO) for x, signs in ambient]
    if found is None or not is_lipschitz(
        dynamics, lemmas, all_of(*closed, *(Sign(g, s | ZERO) for g, s in found))
    ):
        return None
    flat = [w for w in found if is_affine(w.expr, dynamics) and w.signs in (NONNEGATIVE, POSITIVE, ZERO)]
    # On a polyhedron, Nagumo's condition is needed wall by wall and nothing more.
    polyhedron = all_of(*closed, *(Sign(g, signs | ZERO) for g, signs in flat))
    steps = []
    for g, signs in found:
        if Sign(g, signs) in flat:
            inward = zero(dynamics.dot(g)) if signs == ZERO else nonnegative(dynamics.dot(g))
            holding = lemmas.show(inward, polyhedron, defined(*dynamics.f), zero(g))
        else:
            holding = _curved(
                dynamics, lemmas.assuming(*ambient, defined(*dynamics.f)), g, signs, closed, lemmas
            )
        if not holding:
            return None
        text = readable(g)
        where = f"Where {text} = 0 the field does not point outward; there"
        rate = equation(f"dot({text})", dynamics.dot(g))
        steps.append(Step(where if len(text) < 40 else "On one edge", rate))
    return certificate(METHOD, *steps) + recorded(
        "nagumo", walls=(g for g, _ in found), rates=(dynamics.dot(g) for g, _ in found)
    )


def _curved(
    dynamics: Dynamics, inside: Lemmas, g: Expr, signs: Signs, closed: Sequence[Sign], lemmas: Lemmas
) -> bool:
    """Whether a curved wall holds. Where its gradient vanishes, the plain boundary condition says nothing.

    Either g is monotone on one side of the wall, or g' > 0 on it, or (Bony-Brezis) the wall is regular.
    """
    rate = dynamics.dot(g)
    if signs == ANY_SIGN:
        return lemmas.show(defined(g), *closed)
    if not inside.plainly(defined(g, rate)):
        return False
    if signs in (NONNEGATIVE, POSITIVE):
        side = nonnegative(-g) if signs == NONNEGATIVE else positive(g)
        if inside.plainly(nonnegative(rate), side) or inside.show(positive(rate), zero(g)):
            return True
    slopes = {x: derivative(g, x) for x in dynamics.x}
    if signs in (ZERO, NONZERO):
        regular = any_of(*map(nonzero, slopes.values()))
        return lemmas.show(all_of(regular, zero(rate)), defined(*dynamics.f), zero(g))
    # Some state can move so as to raise g without leaving the orthant.
    walled = {x for x, _ in closed}
    regular = any_of(
        *(any_of(positive(s), positive(-s, x)) if x in walled else nonzero(s) for x, s in slopes.items())
    )
    return lemmas.show(all_of(regular, nonnegative(rate)), *closed, defined(*dynamics.f), zero(g))


@dataclass(frozen=True)
class Solutions:
    """The trajectories of a system from `initial`, under hypotheses on that and on the parameters."""

    dynamics: Dynamics
    initial: Vector
    lemmas: Lemmas
    promised: Formula  # what the hypotheses themselves say holds for all time

    @cached_property
    def orthant(self) -> Proof | None:
        """A proof that trajectories from the closed orthant stay in it."""
        return invariance(self.dynamics, self.lemmas, nonnegative(*self.dynamics.x))

    @cached_property
    def signs(self) -> dict[Expr, Signs]:
        """The signs that the states keep for all time.

        A unique solution cannot reach a face that it may not cross.
        """
        starts = {}
        for x, x0 in zip(self.dynamics.x, self.initial, strict=True):
            starts[x] = next(
                (s for s in (POSITIVE, NONNEGATIVE) if self.lemmas.plainly(sign(x0, s))), ANY_SIGN
            )
        if ANY_SIGN not in starts.values() and self.orthant:
            return starts
        kept = {x: s for x, s in starts.items() if s == POSITIVE or self.dynamics.growth(x) is not None}
        while doubtful := [x for x in kept if not self._is_fed(x, kept)]:
            kept = {x: s for x, s in kept.items() if x not in doubtful}
        return {x: kept.get(x, ANY_SIGN) for x in starts}

    def _is_fed(self, x: Expr, signs: dict[Expr, Signs]) -> bool:
        """Comparison: x > 0 stays so if x' = g x + h, with h >= 0 while the states have these signs.

        That needs no uniqueness. If h = 0, then x keeps any sign.
        """
        if self.dynamics.growth(x) is not None:
            return True
        supply = Add(*(c * part for part, c in self.dynamics.terms[x].items() if per_capita(part, x) is None))
        facts = (sign(u, s) for u, s in signs.items() if s != ANY_SIGN)
        return self.lemmas.plainly(nonnegative(supply), *facts, defined(*self.dynamics.f))

    @property
    def ambient(self) -> list[Sign]:
        return [Sign(x, signs) for x, signs in self.signs.items() if signs != ANY_SIGN]

    @cached_property
    def always(self) -> Formula:
        """Signs, and the hypotheses on the initial state that the flow preserves."""
        if not all(x0.is_Symbol for x0 in self.initial):
            return all_of(*self.ambient, self.promised, self._total())
        later = Substitution.of(self.initial, self.dynamics.x)
        facts = [
            f
            for f in plain_facts(self.lemmas.hypotheses)
            if symbols_of(f.expr) & set(self.initial) and not f.expr.is_Symbol
        ]
        regions = [substituted(fact, later) for fact in facts if len(fact.signs) < 3][:6]
        if len(regions) > 1 and invariance(self.dynamics, self.lemmas, all_of(*regions), self.ambient):
            return all_of(*self.ambient, self.promised, *regions)
        kept = [r for r in regions if invariance(self.dynamics, self.lemmas, r, self.ambient)]
        return all_of(*self.ambient, self.promised, *kept)

    def _total(self) -> Formula:
        """The fact that the states keep their sum, if the start lies on such an invariant hyperplane."""
        dynamics, total = self.dynamics, Add(*self.dynamics.x)
        level = zero(total - Add(*self.initial))
        tangent = len(dynamics.x) > 1 and self.lemmas.plainly(
            zero(dynamics.at(self.initial)(dynamics.dot(total)))
        )
        return level if tangent and invariance(dynamics, self.lemmas, level, self.ambient) else all_of()

    @cached_property
    def along(self) -> Lemmas:
        """Lemmas about any moment of the trajectory."""
        return self.lemmas.assuming(self.always, defined(*self.dynamics.f))

    def closure(self, states: Vector) -> Formula:
        """What `always` says of limit points, in these states."""
        others = set(self.dynamics.x) - set(states)
        facts = (
            f
            for f in plain_facts(self.always)
            if symbols_of(f.expr).isdisjoint(others) and f.signs != NONZERO
        )
        return all_of(*(Sign(g, signs | ZERO) for g, signs in facts if g.is_polynomial(*states)))

    @property
    def ties(self) -> list[Sign]:
        """The equations that hold for all time."""
        return [f for f in plain_facts(self.always) if f.signs == ZERO]

    def afresh(self, dynamics: Dynamics, present: Collection[Expr]) -> Solutions:
        """All solutions of a system with these parameters that start in the orthant, `present` positive."""
        initial = tuple(Symbol(f"{plain_name(x)}'start") for x in dynamics.x)
        kept = (f for f in conjuncts(self.lemmas.hypotheses) if free_symbols(f).isdisjoint(initial))
        starts = (
            Sign(x0, POSITIVE if x in present else NONNEGATIVE)
            for x, x0 in zip(dynamics.x, initial, strict=True)
        )
        return solutions_of(dynamics, initial, all_of(*kept, *starts))

    def restricted(self, dynamics: Dynamics) -> Solutions:
        """The same trajectories, in a closed subsystem."""
        initial = tuple(self.initial[self.dynamics.x.index(x)] for x in dynamics.x)
        others = set(self.dynamics.x) - set(dynamics.x)
        promised = all_of(*(f for f in plain_facts(self.promised) if symbols_of(f.expr).isdisjoint(others)))
        return (
            self
            if dynamics == self.dynamics
            else _shared(Solutions(dynamics, initial, self.lemmas, promised))
        )


@remembered
def _shared(flow: Solutions) -> Solutions:
    return flow


def solutions_of(
    dynamics: Dynamics, initial: Vector, hypotheses: Formula, promised: Formula = TRUE
) -> Solutions:
    return _shared(Solutions(dynamics, initial, Lemmas.plain(hypotheses), promised))
