"""Bounds on the states by comparison, for one species or one weighted sum of them at a time.

Comparison lemma (Khalil 2002): if W' + eta W <= K with eta > 0, then limsup W <= K/eta; if W' <= 0, then
W <= W(0). Either bounds the nonnegative states of which W is a positive combination. The choice of
weights is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations, combinations_with_replacement

import numpy as np
import sympy
from sympy import Add, Mul, S

from symcheck.algebra.budget import remembered
from symcheck.algebra.dynamics import Dynamics, terms_of
from symcheck.algebra.expressions import (
    ANY_SIGN,
    Expr,
    is_rational_function,
    symbols_of,
)
from symcheck.algebra.polynomials import Ring, coefficients
from symcheck.algebra.writing import equation, readable, tidy
from symcheck.certificates.absorbing_ellipsoids import absorbing_ellipsoid
from symcheck.certificates.invariance import Solutions
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.certificates.populations import populations
from symcheck.finding import Step
from symcheck.solver.formula import Proof, all_of, defined, nonnegative, positive, recorded

METHOD = "comparison"
Weights = Mapping[Expr, Expr]
_WAVES = (sympy.sin, sympy.cos, sympy.tanh, sympy.atan)


@dataclass
class Bounds:
    states: frozenset[Expr] = frozenset()
    uniform: bool = True  # one bound holds for the limsup of every trajectory
    proof: Proof = field(default_factory=Proof)


@remembered
def bounds(flow: Solutions) -> Bounds:
    """As many states as can be shown to be bounded, for as long as the solution exists."""
    found = Bounds()
    usable = [x for x in flow.dynamics.x if flow.signs[x] != ANY_SIGN]
    groups = [
        g
        for k in range(1, len(usable) + 1)
        if k <= 2 or len(usable) <= 5 or k == len(usable)
        for g in combinations(usable, k)
    ]
    if len(usable) > 2:
        linked = [g for g in populations(flow.dynamics, flow.lemmas) if set(g) <= set(usable)]
        groups = list(dict.fromkeys([*groups[: len(usable)], *linked, *groups]))
    for argument in (_absorbed, _never_rising):
        progress = True
        while progress:
            progress = False
            for weights in (
                w
                for group in groups
                if not found.states.issuperset(group)
                for w in weightings(flow.dynamics, flow.lemmas, group)
            ):
                if steps := argument(flow, weights, found.states) or (
                    argument is _never_rising and _absorbed(flow, weights, found.states)
                ):
                    found = Bounds(
                        found.states | set(weights),
                        found.uniform and argument is _absorbed,
                        found.proof + certificate(METHOD, *steps) + recorded("comparison", W=_total(weights)),
                    )
                    progress = True
                    break
    if len(usable) < len(flow.dynamics.x) and (proof := absorbing_ellipsoid(flow.dynamics, flow.lemmas)):
        return Bounds(frozenset(flow.dynamics.x), True, proof)
    return found


def weightings(dynamics: Dynamics, lemmas: Lemmas, group: tuple[Expr, ...]) -> Iterator[Weights]:
    """Equal weights; then weights under which what a consumer gains is at most what its food loses."""
    yield dict.fromkeys(group, S.One)
    sides = {
        (x, part): _side(lemmas, c)
        for x in group
        for part, c in dynamics.terms[x].items()
        if len(symbols_of(part) & set(dynamics.x)) > 1
    }
    meals = [
        (x, y, part)
        for (x, part), side in sides.items()
        if side > 0
        for y in group
        if sides.get((y, part)) == -1
    ]
    weights: dict[Expr, Expr] = {}
    while len(weights) < len(group):
        waiting = [x for x in group if x not in weights]
        x = next((x for x in waiting if all(y in weights for eater, y, _ in meals if eater == x)), waiting[0])
        ratios = [
            tidy(
                sum(sides.get((z, part)) == 1 for z in group)
                * dynamics.terms[x][part]
                / (-weights[y] * dynamics.terms[y][part])
            )
            for eater, y, part in meals
            if eater == x and y in weights
        ]
        weights[x] = tidy(1 / Add(*dict.fromkeys(ratios))) if ratios else S.One
    if any(w != 1 for w in weights.values()):
        yield {x: weights[x] for x in group}


def _side(lemmas: Lemmas, c: Expr) -> int:
    return 1 if lemmas.plainly(positive(c)) else -1 if lemmas.plainly(positive(-c)) else 0


def _total(weights: Weights) -> Expr:
    return Add(*(w * x for x, w in weights.items()))


def _never_rising(flow: Solutions, weights: Weights, bounded: frozenset[Expr]) -> list[Step]:
    """If a positive combination W of nonnegative states has W' <= 0, then W(0) bounds them."""
    W = _total(weights)
    if not flow.along.plainly(nonnegative(-flow.dynamics.dot(W))):
        return []
    rate = equation(f"dot({readable(W)})", flow.dynamics.dot(W))
    return [Step("This sum never rises, so it stays below its initial value:", rate)]


def _absorbed(flow: Solutions, weights: Weights, bounded: frozenset[Expr]) -> list[Step]:
    """Comparison: a positive combination W of nonnegative states with W' + eta W <= K ends below K/eta.

    Each term of W' must be negative, or bounded, or a power of a state whose own losses outgrow it;
    and each state must have a loss that is at least linear.
    """
    dynamics, along = flow.dynamics, flow.along
    W, new = _total(weights), [x for x in weights if x not in bounded]
    linear: dict[Expr, list[Expr]] = {x: [] for x in new}
    troublesome: list[Expr] = []
    crowded: dict[Expr, int] = {}  # with the highest whole power that the loss exceeds
    spare = []
    for part, c in terms_of(dynamics.dot(W), frozenset(dynamics.x)).items():
        base, power = _order(flow, part, bounded)
        if (c := tidy(c)) == 0:
            continue
        if part in linear:
            linear[part].append(c)
        elif (
            base in linear
            and symbols_of(power).isdisjoint(dynamics.x)
            and along.plainly(positive(power - 1, -c))
        ):
            crowded[base] = max(
                crowded.get(base, 1), int(sympy.ceiling(power)) - 1 if power.is_Rational else 1
            )
        elif along.plainly(nonnegative(-c * part)):
            spare.append(c * part)
        elif not is_tame(flow, part, bounded):
            owner = next((x for x in new if is_tame(flow, part / x, bounded)), None)
            (troublesome if owner is None else linear[owner]).append(
                c * part / (1 if owner is None else owner)
            )
    powers = [x**k for x, most in crowded.items() for k in range(2, min(most, 6) + 1)]
    troublesome = [gain for gain in troublesome if not any(is_tame(flow, gain / p, bounded) for p in powers)]
    beyond = None
    if troublesome:
        rest = nonnegative(-Add(*troublesome, *spare))
        if not along.plainly(rest):
            if len(weights) > 1 or not along.plainly(rest, nonnegative(W - 1)):
                return []
            beyond = W
    for x in new:
        ceilings = [_ceiling(flow, rate) for rate in linear[x]]
        if x not in crowded and (None in ceilings or not along.plainly(positive(-Add(*ceilings)))):
            return []
    known = f", with {' and '.join(sorted(map(readable, bounded)))} bounded" if bounded else ""
    where = f" once {readable(beyond)} >= 1" if beyond is not None else ""
    return [
        Step(
            f"For W = {readable(W)}," if len(readable(W)) < 60 else "For a weighted sum W,",
            equation(
                f"dot({readable(W)})",
                Add(
                    *(tidy(c) * part for part, c in terms_of(dynamics.dot(W), frozenset(dynamics.x)).items())
                ),
            ),
        ),
        Step(
            f"Each gain here is cancelled, bounded or outgrown by a loss{where}{known}. "
            "So dW/dt + eta*W <= K for some eta > 0 and K, and limsup W <= K/eta."
        ),
    ]


def _order(flow: Solutions, part: Expr, bounded: frozenset[Expr]) -> tuple[Expr, Expr]:
    """A term as a power of one state. One such as x^3/(m + x) counts as the power that it grows like.

    A factor that stays away from zero, as 1/(k + y) does for a bounded y, does not count.
    """
    steady = Mul(
        *(f for f in Mul.make_args(part) if f.is_Pow and symbols_of(f) & set(flow.dynamics.x) <= bounded)
    )
    if steady != 1 and flow.along.plainly(positive(steady)) and is_tame(flow, 1 / steady, bounded):
        part /= steady
    states = [x for x in flow.dynamics.x if x in symbols_of(part)]
    if len(states) == 1 and part.is_Mul and is_rational_function(part):
        (x,), ring = states, Ring.of(part)
        top, bottom = (coefficients(p, ring.position[x]) for p in ring.ratio(part))
        ends = map(ring.expanded, (top[-1], bottom[0], bottom[-1]))
        if flow.lemmas.plainly(all_of(positive(*ends), nonnegative(*map(ring.expanded, (*top, *bottom))))):
            return x, S(len(top) - len(bottom))
    base, power = part.as_base_exp()
    return base, power


def _ceiling(flow: Solutions, rate: Expr) -> Expr | None:
    """A constant that a saturating rate never exceeds: its limit for large states."""
    states = [x for x in flow.dynamics.x if x in symbols_of(rate)]
    if not states:
        return rate
    if not is_rational_function(rate):
        return None
    ring = Ring.of(rate)
    for order in (states, states[::-1]):
        top, bottom = ring.ratio(rate)
        for x in order:
            above, below = coefficients(top, ring.position[x]), coefficients(bottom, ring.position[x])
            top, bottom = (above[-1], below[-1]) if len(above) >= len(below) else (above[0], below[0])
        if not bottom.is_zero() and flow.along.plainly(
            nonnegative((limit := ring.factored(top, bottom)) - rate)
        ):
            return limit
    return None


@remembered
def is_tame(flow: Solutions, expr: Expr, bounded: frozenset[Expr]) -> bool:
    """Whether the expression is bounded along the trajectory, given that these states are.

    It is if it is continuous on the compact set that they keep to, or a product of bounded factors.
    """
    x = flow.dynamics.x
    used = symbols_of(expr) & set(x)
    if used <= bounded and flow.lemmas.plainly(
        defined(expr), flow.closure(tuple(s for s in x if s in bounded))
    ):
        return True
    if expr.is_Add:
        return all(is_tame(flow, part, bounded) for part in expr.args)
    rational = [f for f in Mul.make_args(expr) if is_rational_function(f)]
    if Mul(*rational) != expr and _saturates(flow, expr, bounded):
        return True
    for f in (f for f in Mul.make_args(expr) if f not in rational):
        fading = isinstance(f, sympy.exp) and flow.along.plainly(nonnegative(-f.args[0]))
        if not (fading or isinstance(f, _WAVES) or (f != expr and is_tame(flow, f, bounded))):
            return False
    if (ratio := Mul(*rational)) != expr:
        return is_tame(flow, ratio, bounded)
    return all(flow.signs[s] != ANY_SIGN for s in used) and _is_dominated(flow, ratio, bounded)


def _saturates(flow: Solutions, expr: Expr, bounded: frozenset[Expr]) -> bool:
    """Whether the expression saturates as a Hill function does: a denominator is at least any one term.

    The denominator's terms must be nonnegative.
    """
    for below in (f.base for f in Mul.make_args(expr) if f.is_Pow and f.exp == -1 and f.base.is_Add):
        terms = terms_of(below, frozenset(flow.dynamics.x))
        if flow.along.plainly(nonnegative(*terms, *terms.values())) and any(
            flow.lemmas.plainly(positive(c)) and is_tame(flow, expr * below / part, bounded)
            for part, c in terms.items()
        ):
            return True
    return False


def _is_dominated(flow: Solutions, expr: Expr, bounded: frozenset[Expr]) -> bool:
    """Whether each monomial above the line is at most a mean of two below it, times bounded states."""
    x, ring = flow.dynamics.x, Ring.of(expr)
    top, bottom = (terms_of(ring.expanded(p), frozenset(x)) for p in ring.ratio(expr))
    if not flow.lemmas.plainly(nonnegative(*bottom.values())):
        return False

    def exponents(monomial: Expr) -> np.ndarray:
        powers = monomial.as_powers_dict()
        return np.array([int(powers[s]) for s in x])

    below = [exponents(m) for m, c in bottom.items() if flow.lemmas.plainly(positive(c))]
    means = [
        k * a + (12 - k) * b
        for a, b in combinations_with_replacement(below, 2)
        for k in (0, 3, 4, 6, 8, 9, 12)
    ]
    slack = np.array([s in bounded for s in x])
    gaps = (12 * exponents(m) - np.reshape(means, (-1, len(x))) for m in top)
    return all(((gap == 0) | (slack & (gap > 0))).all(axis=1).any() for gap in gaps)
