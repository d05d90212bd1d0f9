"""What holds on the omega-limit set of a trajectory.

Birkhoff's theorem (Khalil 2002): the limit set of a bounded solution is not empty, is compact and
attracts the solution; and it is invariant if the field is locally Lipschitz there.

On a compact invariant set, a function takes its greatest value at a point where its derivative along the
flow is zero. So g <= b on the set if g > b and g' = 0 never hold together.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Add, S, Symbol

from symcheck.algebra.budget import remembered
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import (
    ANY_SIGN,
    Expr,
    Substitution,
    is_rational_function,
    substitute,
    subterms,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import Ring, coefficients, factors
from symcheck.algebra.writing import equation, readable, tidy
from symcheck.certificates.boundedness import bounds, is_tame
from symcheck.certificates.invariance import Solutions, is_lipschitz
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.certificates.populations import populations
from symcheck.finding import Step
from symcheck.solver.formula import (
    Formula,
    Proof,
    all_of,
    any_of,
    defined,
    nonnegative,
    positive,
    recorded,
    substituted,
    zero,
)

METHOD = "limit sets"
_SIDES = {1: "<=", -1: ">="}


@dataclass(frozen=True)
class LimitSet:
    """Any compact invariant set of which `lemmas` holds."""

    dynamics: Dynamics
    lemmas: Lemmas
    proof: Proof
    general: bool = False  # the same holds of every compact invariant set that trajectories come near

    def bounding(self, g: Expr, b: Expr, side: int, *, strictly: bool = False, quickly: bool = False) -> bool:
        """Whether side*g <= side*b on the set."""
        rate, gap = self.dynamics.dot(g), side * (b - g)
        if quickly and all(self.lemmas.seems_met(positive(-gap, s * rate)) for s in (1, -1)):
            return False
        show = self.lemmas.at_a_glance if quickly else self.lemmas.show
        return show(defined(g, rate)) and show(positive(gap) if strictly else nonnegative(gap), zero(rate))

    def proof_of_bound(self, g: Expr, b: Expr, side: int, *, strictly: bool) -> Proof | None:
        if not self.bounding(g, b, side, strictly=strictly):
            return None
        bound = equation(readable(g), b, _SIDES[side][0] if strictly else _SIDES[side])
        step = Step("At its extreme on the limit set the derivative is zero, and that forces", bound)
        return (
            self.proof
            + certificate(METHOD, step)
            + recorded("extreme", margin=side * (b - g), strictly=[S.One] * strictly)
        )

    def without(self, group: Vector, proof: Proof, *, general: bool = True) -> LimitSet:
        """The set, once the proof has shown that these states vanish on it."""
        put = Substitution(dict.fromkeys(group, S.Zero))
        return LimitSet(
            self.dynamics.only(v for v in self.dynamics.x if v not in group),
            Lemmas(substituted(self.lemmas.hypotheses, put), self.lemmas.root),
            self.proof + proof,
            self.general and general,
        )

    def is_only(self, at: Substitution) -> bool:
        return self.lemmas.plainly(zero(*(x - at(x) for x in self.dynamics.x)))

    def boxed(self, at: Substitution, side: int) -> LimitSet:
        """The set with states bounded together by their values at a point, as by a cooperative linear system.

        Where the largest of their ratios to those values is greatest, some state has that ratio and rests.
        """
        theta, show = Symbol("'ratio"), self.lemmas.at_a_glance
        candidates = (x for x in self.dynamics.x if at(x) != 0 and show(positive(at(x))))
        group = [x for x in candidates if not show(nonnegative(side * (at(x) - x)))]
        group = [x for x in group if side > 0 or show(nonnegative(x))]  # so that the least ratio is >= 0
        while group:
            room = {x: side * (theta * at(x) - x) for x in group}
            beyond = all_of(positive(side * (theta - 1)), nonnegative(theta, *room.values()))
            inside: list[Expr] = []
            for x in group * len(group):
                short = positive(*(room[y] for y in inside))
                if x not in inside and show(
                    positive(-side * self.dynamics.right_side(x)), beyond, short, zero(room[x])
                ):
                    inside.append(x)
            if len(inside) == len(group):
                break
            group = inside
        if not group:
            return self
        margins = [side * (at(x) - x) for x in inside]
        limits = " and ".join(equation(readable(x), at(x), _SIDES[side]) for x in inside)
        step = Step("In the limit, by comparison with a cooperative linear system,", limits)
        data = recorded("cooperative", states=inside, values=map(at, inside), side=S(side))
        proof = self.proof + certificate("comparison", step) + data
        return replace(self, lemmas=self.lemmas.assuming(nonnegative(*margins)), proof=proof)

    def refined(self) -> LimitSet:
        """The set with bounds on the states and on their sum, each proved with the earlier ones."""
        found = self
        known: dict[tuple[Expr, int], Expr] = {}
        x = self.dynamics.x
        totals = dict.fromkeys((*x, *(Add(*g) for g in populations(self.dynamics, self.lemmas)), Add(*x)))
        for _ in range(len(x) + 1):
            before = len(known)
            for g in totals if x else ():
                for b, side in [(b, side) for b in levels(self.dynamics, g, known) for side in (1, -1)]:
                    if known.get((g, 1), 1) == known.get((g, -1), 0) or known.get((g, side)) == b:
                        continue
                    fact = nonnegative(side * (b - g))
                    if (g, side) in known and found.lemmas.at_a_glance(fact):
                        continue
                    if found.bounding(g, b, side, quickly=True):
                        known[g, side] = b
                        pinned = zero(g - b) if known.get((g, -side)) == b else fact
                        step = Step(
                            "In the limit, since the derivative vanishes nowhere beyond it,",
                            equation(readable(g), b, _SIDES[side]),
                        )
                        told = certificate(METHOD, step) + recorded("extreme", margin=side * (b - g))
                        told = Proof() if b == 0 and side == -1 else told
                        found = replace(found, lemmas=found.lemmas.assuming(pinned), proof=found.proof + told)
                        before -= 1
            if before == len(known):
                break
        return found


def levels(dynamics: Dynamics, g: Expr, known: dict[tuple[Expr, int], Expr]) -> Iterator[Expr]:
    """The values of g at which it would rest, with the other states at zero or at their bounds."""
    level, rate = Symbol("'level"), dynamics.dot(g)
    seen = [S.Zero]
    yield S.Zero
    for carrier in (x for x in dynamics.x if x in symbols_of(g)):
        for side in (-1, 1) if g == carrier else (0,):
            others = {x: known.get((x, side), S.Zero) for x in dynamics.x}
            for b in linear_roots(substitute(rate, {**others, carrier: level}), level):
                if b not in seen:
                    seen.append(b)
                    yield b


def linear_roots(expr: Expr, u: Expr) -> list[Expr]:
    if u not in symbols_of(expr) or not is_rational_function(expr):
        return []
    ring = Ring.of(expr)
    try:
        parts = [coefficients(f, ring.position[u]) for f, _ in factors(ring.ratio(expr).top)[1]]
    except ZeroDivisionError:
        return []
    return [ring.factored(-c[0], c[1]) for c in parts if len(c) == 2]


@remembered
def limit_set(flow: Solutions, states: frozenset[Expr], *, general: bool = False) -> LimitSet | None:
    """The limit set of the subsystem that drives these states. The caller shows that the solution lasts.

    With `general`, nothing is used that holds of a limit set and not of each compact invariant set.
    """
    part = flow.restricted(flow.dynamics.driving(states))
    dynamics, found = part.dynamics, bounds(part)
    if not (
        found.states.issuperset(dynamics.x) and is_lipschitz(dynamics, part.lemmas, part.closure(dynamics.x))
    ):
        return None
    lemmas, proof = part.lemmas.assuming(part.closure(dynamics.x)), found.proof
    if not lemmas.plainly(defined(*dynamics.f)):
        # As with an incidence S*I/N: the total must keep the trajectory from the singular point.
        for N in dict.fromkeys(Add(*g) for g in (*populations(dynamics, part.lemmas), dynamics.x)):
            for b in levels(dynamics, N, {}):
                if b != 0 and (floor := by_decay(part, N, b, -1)):
                    lemmas, proof = lemmas.assuming(nonnegative(N - b)), proof + floor
        for x in () if lemmas.plainly(defined(*dynamics.f)) else dynamics.x:
            if floor := _by_supply(part, x):
                lemmas, proof = lemmas.assuming(positive(x)), proof + floor
        if not lemmas.plainly(defined(*dynamics.f)):
            return None
    for_all = lemmas
    for g in () if general else dict.fromkeys((*dynamics.x, Add(*dynamics.x))):
        rate = dynamics.dot(g)
        if tidy(rate) != 0 and any(part.along.plainly(nonnegative(side * rate)) for side in (1, -1)):
            step = Step(f"Being monotone, {readable(g)} has a limit, and there", equation("0", rate))
            lemmas, proof = (
                lemmas.assuming(zero(rate)),
                proof + certificate(METHOD, step) + recorded("monotone", function=g),
            )
    if len(dynamics.x) == 1 and not general:
        lemmas, proof = lemmas.assuming(*_on_a_line(part)), proof + recorded("line", state=dynamics.x)
    return LimitSet(dynamics, lemmas, proof, lemmas is for_all and part.promised == all_of()).refined()


def _by_supply(flow: Solutions, x: Expr) -> Proof | None:
    """Comparison: if all states are bounded, and x' >= A - c x with A > 0, then liminf x >= A/c."""
    terms, bounded = flow.dynamics.terms[x], frozenset(flow.dynamics.x)
    if flow.signs[x] == ANY_SIGN or not flow.lemmas.plainly(positive(terms.get(S.One, S.Zero))):
        return None
    if not all(
        flow.along.plainly(nonnegative(c * part)) or is_tame(flow, part / x, bounded)
        for part, c in terms.items()
    ):
        return None
    step = Step(f"{readable(x)} has a constant supply and a bounded loss per head, so it stays above zero.")
    return certificate("comparison", step) + recorded("supply", state=x)


def _on_a_line(flow: Solutions) -> Iterator[Formula]:
    """On a line, a unique solution keeps its first direction, and tends to the first equilibrium."""
    dynamics, (x0,) = flow.dynamics, flow.initial
    (x,), (f,) = dynamics.x, dynamics.f
    yield zero(f)
    yield any_of(zero(x - x0), positive((x - x0) * substitute(f, {x: x0})))
    for b in levels(dynamics, x, {}):
        if b != 0 and flow.lemmas.plainly(zero(substitute(f, {x: b}))):
            yield nonnegative((x - b) * (x0 - b))


def by_decay(flow: Solutions, g: Expr, b: Expr, side: int) -> Proof | None:
    """Grönwall: if the solution lasts and gap' <= -eta gap wherever gap >= 0, then limsup gap <= 0.

    Here gap = side*(g - b) must be differentiable along the solution, and eta positive.
    """
    dynamics, gap = flow.dynamics, side * (g - b)
    eta = Symbol("eta'")
    linear = [terms[x] for x, terms in dynamics.terms.items() if x in terms and x in symbols_of(g)]
    parts = [abs_part for c in linear for part in Add.make_args(c) for abs_part in (part, -part)]
    below = [f.base for f in subterms(b) if f.is_Pow and f.exp == -1]
    rates = [r for r in dict.fromkeys([*parts, *below]) if flow.lemmas.plainly(positive(r))]
    slowest = all_of(positive(eta), nonnegative(*(r - eta for r in rates)))
    tries: list[tuple[Expr, Formula]] = [
        *((r, all_of()) for r in rates[:6]),
        *([(eta, slowest)] if len(rates) > 1 else []),
    ]
    if not flow.along.plainly(defined(gap, dynamics.dot(g))) or flow.along.refuted(
        positive(-side * dynamics.dot(g)), positive(gap)
    ):
        return None
    for show in (flow.along.plainly, flow.along.show):
        for rate, condition in tries:
            if show(nonnegative(-side * dynamics.dot(g) - rate * gap), nonnegative(gap), condition):
                name = readable(g)
                where = f"Wherever {name} lies beyond the bound, by which it therefore ends,"
                decay = equation(f"dot({name})", tidy(-rate * (g - b)), _SIDES[side])
                steps = [Step(where if len(name) < 40 else "Beyond the bound,", decay)]
                if rate == eta:
                    steps.append(Step("with eta the least of", f"({', '.join(map(readable, rates))})"))
                return certificate("comparison", *steps) + recorded(
                    "decay", margin=-gap, rates=rates if rate == eta else rate
                )
    return None


def eventual_bound(flow: Solutions, g: Expr, b: Expr, side: int, *, strictly: bool = False) -> Proof | None:
    """A proof that limsup side*g is at most side*b, or less, if the solution lasts."""
    if not strictly and flow.along.plainly(nonnegative(side * (b - g))):
        return certificate(
            "boundary conditions", Step("For all time", equation(readable(g), b, _SIDES[side]))
        )
    if not strictly and (proof := by_decay(flow, g, b, side)):
        return proof
    limit = limit_set(flow, symbols_of(g))
    return limit.proof_of_bound(g, b, side, strictly=strictly) if limit else None
