"""What the certificates prove of the solutions of an ODE, in the terms of the words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sympy import Mul, S

from symcheck.algebra.dynamics import TIME
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    ZERO,
    Expr,
    Signs,
    derivative,
    quotient,
    substitute,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.signs import flipped
from symcheck.algebra.writing import tidy
from symcheck.certificates.bendixson_dulac import is_convex, without_cycles
from symcheck.certificates.boundedness import bounds, is_tame
from symcheck.certificates.decline import decline, splitting
from symcheck.certificates.eventual_bounds import final_bound, limit_of
from symcheck.certificates.global_existence import for_ever
from symcheck.certificates.global_stability import boundedness, global_stability, limit_cycle
from symcheck.certificates.invariance import METHOD, Solutions, invariance
from symcheck.certificates.lemmas import certificate
from symcheck.certificates.lyapunov import by_lyapunov, destination, interior_confinement, least_in_a_box
from symcheck.certificates.persistence import persistence, survivors
from symcheck.certificates.steady_states import steady_state
from symcheck.certificates.time_averages import time_average
from symcheck.certificates.totals import on_the_level
from symcheck.finding import Step
from symcheck.models.theorems import Theorems
from symcheck.solver.formula import (
    Formula,
    Proof,
    Sign,
    all_of,
    any_of,
    conjuncts,
    defined,
    free_symbols,
    nonzero,
    plain_facts,
    positive,
    recorded,
    sign,
    subformulas,
    substituted,
    walls,
    zero,
)


@dataclass(frozen=True)
class FlowTheorems(Theorems):
    flow: Solutions

    def follows(self, conclusion: Formula) -> bool:
        return self.flow.lemmas.show(conclusion)

    def assuming(self, condition: Formula) -> Theorems:
        return FlowTheorems(replace(self.flow, lemmas=self.flow.lemmas.assuming(condition)))

    def invariant(self, R: Formula, domain: Formula) -> Proof | None:
        flow = self.flow
        ways = dict.fromkeys([(R, tuple(flow.ambient)), (all_of(R, domain), ()), (R, ())])
        return next(filter(None, (invariance(flow.dynamics, flow.lemmas, *way) for way in ways)), None)

    def always(self, R: Formula) -> Proof | None:
        flow, timed = self.flow, TIME in free_symbols(R)
        if not timed and flow.along.show(R):
            return flow.orthant or certificate(METHOD)
        ambient = [*flow.ambient, *[Sign(TIME, NONNEGATIVE)] * timed]
        if not self.follows(substituted(R, flow.dynamics.clocked.at((*flow.initial, S.Zero)))):
            return None
        return invariance(flow.dynamics.clocked if timed else flow.dynamics, flow.lemmas, R, ambient)

    def eventually(self, R: Formula) -> Proof | None:
        flow, x = self.flow, self.flow.dynamics.x
        if proof := self.always(R):
            return for_ever(flow, proof)
        found = None if TIME in free_symbols(R) else walls(R, x)
        fixed = [f for f in subformulas(R) if isinstance(f, Sign) and symbols_of(f.expr).isdisjoint(x)]
        if found is None or not self.follows(all_of(*fixed)):
            return None
        proof = Proof()
        for wall in (wall for wall in found if not flow.along.plainly(wall)):
            if 1 not in wall.signs or not (bound := final_bound(flow, wall.expr, S.Zero, -1, strictly=True)):
                return None
            proof += bound
        return for_ever(flow, proof)

    def bounded(self, g: Expr | None) -> Proof | None:
        flow, x = self.flow, self.flow.dynamics.x
        watched = x if g is None else (g,)
        known, proof = boundedness(flow, symbols_in(watched))
        if all(is_tame(flow, w, known) for w in watched):
            return for_ever(flow, proof)
        if g is None or not known >= symbols_of(g) & set(x):
            return None
        # Bounded states that start positive and persist keep to a compact set, where g is continuous.
        living, finite = survivors(flow), tuple(u for u in x if u in known)
        present = (u for u in finite if u in living.states and flow.signs[u] == POSITIVE)
        if not flow.lemmas.plainly(defined(g), flow.closure(finite), positive(*present)):
            return None
        return for_ever(flow, proof + living.proof)

    def uniformly_bounded(self) -> Proof | None:
        found = bounds(self.flow)
        whole = found.uniform and found.states.issuperset(self.flow.dynamics.x)
        return for_ever(self.flow, found.proof) if whole else None

    def persistent(self, states: Sequence[Expr]) -> Proof | None:
        return persistence(self.flow, states)

    def uniformly_persistent(self) -> Proof | None:
        flow = self.flow
        living = survivors(flow)
        if living.is_uniform and living.states.issuperset(flow.dynamics.x):
            return for_ever(flow, living.proof)
        return found[1] if (found := destination(flow)) else None

    def recurrent(self) -> Proof | None:
        dynamics = self.flow.dynamics
        if (
            any(dynamics.growth(x) is None for x in dynamics.x)
            or dynamics.divergence(1 / Mul(*dynamics.x)) != 0
        ):
            return None
        proof = interior_confinement(self.flow.afresh(dynamics, dynamics.x))
        step = Step(
            "The flow preserves volume in the logarithms of the states. By Poincaré's recurrence theorem, "
            "solutions that start near a wall keep coming back there."
        )
        return proof and Proof(proof.methods, proof.steps) + certificate("Poincaré recurrence", step)

    def coexistence(self) -> Proof | None:
        """A permanent system has an interior equilibrium (Hofbauer and Sigmund 1998)."""
        flow = self.flow.afresh(self.flow.dynamics, self.flow.dynamics.x)
        living = survivors(flow)
        if not (living.is_uniform and living.states.issuperset(flow.dynamics.x)):
            return None
        step = Step("A dissipative system that persists uniformly has an interior equilibrium.")
        return for_ever(flow, living.proof + certificate("fixed point", step) + recorded("coexistence"))

    def attracts_the_interior(self, P: Vector) -> Proof | None:
        flow = self.flow.afresh(self.flow.dynamics, self.flow.dynamics.x)
        is_at_rest = steady_state(flow.dynamics, P, flow.lemmas) is not None and 0 not in P
        return by_lyapunov(flow, P) or on_the_level(flow, P) if is_at_rest else None

    def periodic(self, *, typically: bool) -> Proof | None:
        flow = self.flow
        about = [f for f in conjuncts(flow.lemmas.hypotheses) if not free_symbols(f).isdisjoint(flow.initial)]
        is_open = all(isinstance(f, Sign) and (0 not in f.signs or f.signs == ANY_SIGN) for f in about)
        moves = any_of(*(nonzero(flow.dynamics.at(flow.initial)(f)) for f in flow.dynamics.f))
        return limit_cycle(flow) if (typically and is_open) or flow.lemmas.plainly(moves) else None

    def extinct(self, x: Expr) -> Proof | None:
        above, below = (final_bound(self.flow, x, S.Zero, side) for side in (1, -1))
        return above and below and above + Proof(below.methods)

    def converges(
        self, P: Vector, off_face: Vector, offered: Expr | None, stable: Formula | None
    ) -> Proof | None:
        on_face = self.flow.lemmas.plainly(zero(*off_face))
        return global_stability(self.flow, P, offered, stable) if on_face else None

    def no_cycles(self, region: Formula) -> Proof | None:
        dynamics = self.flow.dynamics
        convex = [f for f in plain_facts(region) if is_convex(f, dynamics)]
        return without_cycles(dynamics, self.flow.lemmas, all_of(*convex))

    def least_at(self, V: Expr, P: Vector) -> Proof | None:
        return least_in_a_box(V, self.flow.dynamics.x, P, self.flow.lemmas)

    def never_rises(self, V: Expr, P: Vector) -> Proof | None:
        if (cases := decline(self.flow.dynamics, V, P, self.flow.lemmas)) is None:
            return None
        return splitting(self.flow.dynamics, V, P, cases, "decline")

    def in_the_long_run(
        self, expr: Expr, signs: Signs, limits: Mapping[Expr, tuple[str, Expr]]
    ) -> Proof | None:
        """By the exact values of the averages, and then by bounds on the one number that may be left."""
        flow, proof, left = self.flow, Proof(), []
        for symbol, (word, g) in limits.items():
            if word == "average" and (found := time_average(flow, g)):
                expr, proof = substitute(expr, {symbol: found[0]}), proof + found[1]
            else:
                left.append(symbol)
        if not left:
            return proof if self.follows(sign(expr, signs)) else None
        symbol, slope = left[0], derivative(expr, left[0])
        if len(left) > 1 or symbol in symbols_of(slope):
            return None
        side = next((s for s in (1, -1) if flow.lemmas.plainly(positive(s * slope))), None)
        if side is None or {1, -1} <= signs:
            return None
        b = tidy(-quotient(substitute(expr, {symbol: S.Zero}), slope))
        bound = self._compared(*limits[symbol], b, signs if side > 0 else flipped(signs))
        return bound and proof + bound

    def _compared(self, word: str, g: Expr, b: Expr, signs: Signs) -> Proof | None:
        flow, proof = self.flow, Proof()
        if word == "liminf" and signs == POSITIVE and b == 0 and g in flow.dynamics.x:
            return self.persistent([g])
        if word == "limit" and signs != ZERO and (found := limit_of(flow, g)):
            return found[1] if self.follows(sign(found[0] - b, signs)) else None
        if word == "limit" and 0 not in signs:
            return None
        # A limit must exist, so it is bounded from both sides, by the claimed value itself.
        for side in (1, -1) if word == "limit" or signs == ZERO else (1,) if signs <= NONPOSITIVE else (-1,):
            if not (bound := final_bound(flow, g, b, side, strictly=0 not in signs)):
                return None
            proof += bound
        return proof
