"""What induction, comparison and Lyapunov's method prove of the orbits of a map."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Add, S

from symcheck.algebra.dynamics import TIME, Dynamics
from symcheck.algebra.expressions import (
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    ZERO,
    Expr,
    Signs,
    Substitution,
    derivative,
    quotient,
    substitute,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.signs import flipped
from symcheck.algebra.writing import equation, readable, tidy
from symcheck.certificates.invariance import is_affine
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.certificates.lyapunov import least_in_a_box
from symcheck.finding import Step
from symcheck.models.theorems import Theorems
from symcheck.solver.formula import (
    TRUE,
    Formula,
    Proof,
    all_of,
    any_of,
    defined,
    free_symbols,
    nonnegative,
    nonzero,
    plain_facts,
    positive,
    substituted,
    walls,
    zero,
)

INDUCTION = "induction on the step"


@dataclass(frozen=True)
class MapTheorems(Theorems):
    dynamics: Dynamics
    initial: Vector
    lemmas: Lemmas

    def follows(self, conclusion: Formula) -> bool:
        return self.lemmas.show(conclusion)

    def assuming(self, condition: Formula) -> Theorems:
        return replace(self, lemmas=self.lemmas.assuming(condition))

    def _keeps(self, R: Formula, *besides: Formula) -> bool:
        """F is defined on R, and maps it into itself."""
        step = Substitution({**self.dynamics.at(self.dynamics.f).mapping, TIME: TIME + 1})
        times = [nonnegative(TIME)] * (TIME in free_symbols(R))
        return self.lemmas.show(all_of(defined(*self.dynamics.f), substituted(R, step)), R, *besides, *times)

    def _starts_in(self, R: Formula) -> bool:
        return self.follows(
            substituted(R, Substitution({**self.dynamics.at(self.initial).mapping, TIME: S.Zero}))
        )

    @cached_property
    def _trap(self) -> Formula:
        """A region that the orbits never leave: that of the hypotheses, or an orthant, or all space."""
        x, ways = self.dynamics.x, []
        if all(x0.is_Symbol for x0 in self.initial):
            facts = (f for f in plain_facts(self.lemmas.hypotheses) if symbols_of(f.expr) & {*self.initial})
            ways.append(substituted(all_of(*facts), Substitution.of(self.initial, x)))
        ways += [positive(*x), nonnegative(*x)]
        return next((R for R in dict.fromkeys(ways) if self._starts_in(R) and self._keeps(R)), TRUE)

    def _throughout(self, conclusion: Formula, *premises: Formula) -> bool:
        return self.lemmas.show(all_of(defined(*self.dynamics.f), conclusion), self._trap, *premises)

    def invariant(self, R: Formula, domain: Formula) -> Proof | None:
        kept = self._keeps(all_of(R, domain)) or self._keeps(R) or self._keeps(R, self._trap)
        return certificate(INDUCTION, Step("One step takes the whole region into itself.")) if kept else None

    def always(self, R: Formula) -> Proof | None:
        step = Step("It holds at the start, and if it holds at one step then it holds at the next.")
        return certificate(INDUCTION, step) if self._starts_in(R) and self._keeps(R, self._trap) else None

    def eventually(self, R: Formula) -> Proof | None:
        later = substituted(R, self.dynamics.at(self.dynamics.f))
        if TIME not in free_symbols(R) and self._throughout(later):
            return certificate(INDUCTION, Step("It holds from the first step on, wherever the orbit starts."))
        return self.always(R)

    def _is_boxed(self) -> bool:
        """Whether each state is held down by a flat wall of the trap."""
        x = self.dynamics.x
        slopes = [
            [tidy(derivative(wall.expr, u)) for u in x]
            for wall in walls(self._trap, x) or ()
            if -1 not in wall.signs and is_affine(wall.expr, self.dynamics)
        ]
        roofs = [row for row in slopes if self.lemmas.plainly(nonnegative(*(-s for s in row)))]
        return all(any(self.lemmas.plainly(positive(-row[i])) for row in roofs) for i in range(len(x)))

    def bounded(self, g: Expr | None) -> Proof | None:
        """A total that cannot grow, or grows by less than it loses: N' <= N'(0) + rho N with rho < 1."""
        x, total = self.dynamics.x, Add(*self.dynamics.x)
        if not (g is None or (g.is_polynomial(*x) and TIME not in symbols_of(g))) or not self._throughout(
            nonnegative(*x)
        ):
            return None
        later, origin = Add(*self.dynamics.f), self.dynamics.at([S.Zero] * len(x))
        if self._is_boxed() or self._throughout(nonnegative(total - later)):
            return certificate(INDUCTION, Step("The states are not negative, and cannot pass a bound."))
        for rho in dict.fromkeys(tidy(origin(derivative(later, u))) for u in x):
            bound = origin(later) + rho * total
            if self.lemmas.plainly(all_of(nonnegative(rho), positive(1 - rho))) and self._throughout(
                nonnegative(bound - later)
            ):
                return certificate(
                    "comparison", Step("The sum N of the states has", equation("next(N)", bound, "<="))
                )
        return None

    def extinct(self, x: Expr) -> Proof | None:
        """0 <= x' <= rho x, with rho < 1 the factor at the origin."""
        F = self.dynamics.right_side(x)
        rho = tidy(self.dynamics.at([S.Zero] * len(self.initial))(derivative(F, x)))
        if self.follows(positive(1 - rho)) and self._throughout(nonnegative(x, rho * x - F)):
            return certificate(
                "comparison", Step("At each step it shrinks by a factor of at most", equation("rho", rho))
            )
        return None

    def converges(
        self, P: Vector, off_face: Vector, offered: Expr | None, stable: Formula | None
    ) -> Proof | None:
        if not self.lemmas.plainly(
            zero(*off_face, *(self.dynamics.at(P)(F) - c for F, c in zip(self.dynamics.f, P, strict=True)))
        ):
            return None
        x = self.dynamics.x
        if (
            stable is not None
            and self._trap not in (TRUE, positive(*x), nonnegative(*x))
            and not self.follows(stable)
        ):
            return None
        if len(P) == 1:
            return self._on_an_interval(P[0])
        if all(c == 0 for c in P) and all(proofs := [*map(self.extinct, x)]):
            return sum(filter(None, proofs), Proof())
        return None if offered is None else self._by_lyapunov(offered, P)

    def _on_an_interval(self, c: Expr) -> Proof | None:
        """If F and its second iterate both move every point towards c, then c is stable and attracts all.

        Without a cycle of period 2, an orbit closes in on a fixed point from both sides (Coppel 1955).
        """
        ((x,), (F,)) = self.dynamics.x, self.dynamics.f
        facts = plain_facts(self._trap)
        is_interval = all(f.signs != NONZERO and is_affine(f.expr, self.dynamics) for f in facts)
        twice = self.dynamics.at((F,))(F)
        # An end that is left out attracts nothing, since the map moves away from it.
        within = substituted(
            all_of(*(f._replace(signs=f.signs | {0}) for f in facts)), self.dynamics.at((c,))
        )
        if (
            is_interval
            and self.follows(within)
            and all(self._throughout(positive((x - G) * (x - c)), nonzero(x - c)) for G in (F, twice))
        ):
            step = Step("The map keeps an interval, and there both it and its square move towards the point.")
            return certificate("no cycle of period 2", step)
        return None

    def _by_lyapunov(self, V: Expr, P: Vector) -> Proof | None:
        """V has compact level sets in the closed orthant, and falls at each step."""
        x, at = self.dynamics.x, self.dynamics.at
        orthant, gaps = nonnegative(*x), [u - c for u, c in zip(x, P, strict=True)]
        if not (V.is_polynomial(*x) and self._starts_in(orthant) and self._keeps(orthant)):
            return None
        parts = [at([u if v == u else c for v, c in zip(x, P, strict=True)])(V) - at(P)(V) for u in x]
        # A sum of non-constant polynomials in one state each, none of them negative, has compact level sets.
        is_proper = tidy(V - at(P)(V) - Add(*parts)) == 0 and all(
            self.lemmas.show(positive(part), orthant, nonzero(gap))
            for part, gap in zip(parts, gaps, strict=True)
        )
        if is_proper and self.lemmas.show(
            positive(V - at(self.dynamics.f)(V)), orthant, any_of(*map(nonzero, gaps))
        ):
            return certificate(
                "Lyapunov function", Step("V has compact level sets, and falls at every step.")
            )
        return None

    def in_the_long_run(
        self, expr: Expr, signs: Signs, limits: Mapping[Expr, tuple[str, Expr]]
    ) -> Proof | None:
        """The limit of one state; or a bound b on g, by next(g) - b <= rho (g - b) with 0 <= rho < 1."""
        (symbol, (word, g)), *others = limits.items()
        if others or (slope := derivative(expr, symbol)) not in (1, -1):
            return None
        b, signs = -slope * substitute(expr, {symbol: S.Zero}), signs if slope > 0 else flipped(signs)
        if signs == ZERO and self.dynamics.x == (g,):
            return self.converges((b,), (), None, None)
        if word == "limit" or signs not in (NONPOSITIVE, NONNEGATIVE):
            return None
        side, later = 1 if signs == NONPOSITIVE else -1, self.dynamics.at(self.dynamics.f)(g)
        origin = self.dynamics.at([S.Zero] * len(self.initial))
        guesses = (tidy(origin(quotient(derivative(later, u), derivative(g, u)))) for u in self.dynamics.x)
        for rho in dict.fromkeys([S.Zero, *guesses]) if word != "average" else ():
            if self.lemmas.plainly(all_of(nonnegative(rho), positive(1 - rho))) and self._throughout(
                nonnegative(side * (rho * (g - b) - (later - b)))
            ):
                step = Step("At each step, any excess over the bound is multiplied at most by", readable(rho))
                return certificate("comparison", step)
        return None

    def least_at(self, V: Expr, P: Vector) -> Proof | None:
        return least_in_a_box(V, self.dynamics.x, P, self.lemmas)
