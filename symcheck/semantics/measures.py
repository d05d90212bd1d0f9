"""Numbers that belong to a trajectory: limits, averages, and values at one time."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain, product

import numpy as np
from flint import arb

from symcheck.algebra.cases import Case
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import (
    ANY_SIGN,
    ZERO,
    Expr,
    Signs,
    derivative,
    ordered,
    rational,
    substitute,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.intervals import Interval, Intervals
from symcheck.algebra.matrices import Vector
from symcheck.algebra.writing import rounded
from symcheck.language.printing import to_text
from symcheck.language.syntax import Call, Node
from symcheck.models import Estimate, Regime, Run, Theorems
from symcheck.semantics.scope import Scope
from symcheck.semantics.trajectories import Behaviour, Observation, Trajectory
from symcheck.solver.formula import Grade, Proof, sign
from symcheck.solver.truth import Truth

MISSING = Estimate(math.nan, math.nan)  # the number does not exist
NOISE = 1e-8


def _limit(run: Run, g: Expr) -> Estimate | None:
    low, high = run.liminf(g), run.limsup(g)
    if low is None or high is None:
        return None
    if high.low - low.high > 1e-5 * max(abs(high.low), abs(low.high)) or (
        math.isinf(low.low) and math.isinf(high.high)
    ):
        return MISSING if run.kind != Regime.IRREGULAR else None
    return Estimate(low.low, high.high)


ESTIMATES: dict[str, Callable[..., Estimate | None]] = {
    "limsup": lambda run, g: run.limsup(g),
    "liminf": lambda run, g: run.liminf(g),
    "average": lambda run, g: run.average(g),
    "limit": _limit,
    "peak": lambda run, g: run.peak(g),
    "at_time": lambda run, g, t: run.at(g, t),
}


@dataclass(frozen=True)
class Measure:
    word: str
    arguments: tuple[Node, ...] = ()
    generic: bool = False  # the word ignores a set of initial states of measure zero
    entry: int = 0  # of the first argument, if that is a vector or matrix

    @property
    def name(self) -> str:
        name = to_text(Call(self.word, self.arguments))
        return f"entry {self.entry + 1} of {name}" if self.entry else name

    def observed(self, trajectory: Trajectory) -> Vector:
        return tuple(trajectory.observed(f, 0 if k else self.entry) for k, f in enumerate(self.arguments))

    def estimate(self, trajectory: Trajectory, run: Run) -> Estimate | None:
        return ESTIMATES[self.word](run, *self.observed(trajectory))

    def at(self, scope: Scope, case: Case) -> Expr | None:
        trajectory = Trajectory.of(scope)
        uses = symbols_in([*trajectory.dynamics.f, *self.observed(trajectory)]) - set(trajectory.dynamics.x)
        if not uses | symbols_in(trajectory.initial) <= case.values.keys():
            return None
        found = self.estimate(trajectory, trajectory.run(case, uses))
        return (
            None if found is None or not math.isfinite(sum(found)) else rational(Fraction(digits_of(found)))
        )

    def relation(self, scope: Scope, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        quantities = scope.workspace.quantities
        used = ordered(symbols_of(expr) & quantities.keys())
        measures = {s: q for s in used if isinstance(q := quantities[s], Measure)}
        for other in (s for s in used if s not in measures):
            return quantities[other].relation(scope, other, expr, signs)
        trajectory = Trajectory.of(scope)
        arguments = {s: m.observed(trajectory) for s, m in measures.items()}
        observed = {s: found[0] for s, found in arguments.items() if found}

        def at_rest(E: Vector) -> Truth:
            value = substitute(expr, {s: trajectory.dynamics.at(E)(g) for s, g in observed.items()})
            return Truth(sign(value, signs), sign(value, ANY_SIGN - signs))

        peaks = [s for s, m in measures.items() if m.word == "peak"]
        plain = not peaks and all(len(found) == 1 for found in arguments.values())  # limits or averages

        def proves(signs: Signs, theorems: Theorems) -> Proof | None:
            limits = {s: (measures[s].word, g) for s, g in observed.items()}
            side = derivative(expr, peaks[0]) if peaks == [*measures] and len(peaks) == 1 else 0
            if side in (1, -1) and signs == ZERO | {-int(side)}:  # a bound from above
                return theorems.always(sign(substitute(expr, observed), signs))
            return theorems.in_the_long_run(expr, signs, limits) if plain else None

        return Behaviour(
            trajectory,
            partial(_seen, trajectory, measures, expr, signs),
            symbols_in([expr, *chain(*arguments.values())]) - measures.keys(),
            at_rest if plain else None,
            generic=any(m.generic for m in measures.values()),
            proves=partial(proves, signs),
            refutes=partial(proves, ANY_SIGN - signs),
            watched=tuple(observed.values()),
        ).truth(scope)


def digits_of(estimate: Estimate) -> str:
    """The middle, to the digits that the interval supports."""
    middle, width = sum(estimate) / 2, estimate.high - estimate.low
    if not math.isfinite(middle):
        return ""
    digits = (
        9 if width <= 0 or middle == 0 else min(9, max(2, math.ceil(math.log10(abs(middle) / width)) + 1))
    )
    return rounded(middle, digits)


def _seen(
    trajectory: Trajectory, measures: dict[Expr, Measure], expr: Expr, signs: Signs, run: Run, case: Case
) -> Observation:
    estimates = [measure.estimate(trajectory, run) for measure in measures.values()]
    known = [e for e in estimates if e is not None]
    for measure, estimate in zip(measures.values(), estimates, strict=True):
        if estimate is MISSING:
            return Observation(False, remark=f"So {measure.name} does not exist.")
    if len(known) < len(estimates):
        return Observation(None)
    fixed = {p: np.float64(case.approximately(p)) for p in symbols_of(expr) - measures.keys()}
    corners = np.array(list(product(*known)))
    with np.errstate(all="ignore"):
        at = Floats({**fixed, **dict(zip(measures, corners.T, strict=True))})
        values = at(expr) + np.zeros(len(corners))
        size = max(
            float(np.max(np.nan_to_num(np.abs(at(term)), posinf=0))) for term in expr.as_ordered_terms()
        )
    low, high = float(values.min()), float(values.max())
    if np.isfinite(corners).all() and math.isfinite(low + high):
        # A square or a magnitude may be least between the corners.
        ends = {**{p: (v, v) for p, v in fixed.items()}, **dict(zip(measures, known, strict=True))}
        span = Intervals({s: Interval(*map(arb, pair)) for s, pair in ends.items()})(expr)
        low, high = float(span.low), float(span.high)
    remark = " ".join(f"{m.name} is {_with_error(e)}." for m, e in zip(measures.values(), known, strict=True))
    if math.isnan(low) or math.isnan(high):
        return Observation(None, remark="the comparison is undefined")
    if low > NOISE * size or high < -NOISE * size:
        return Observation((1 if low > 0 else -1) in signs, remark=remark)
    tight = low <= 0 <= high < math.inf and all(e.high - e.low < 1e-5 * abs(e.low) for e in known)
    if high - low <= 1e-5 * size or (tight and low > -math.inf):
        return Observation(0 in signs, Grade.NUMERICAL if size == 0 else Grade.TENTATIVE, remark)
    return Observation(None, remark=f"the uncertainty is too large, as {remark[:-1]}")


def _with_error(estimate: Estimate) -> str:
    if not math.isfinite(sum(estimate)):
        return "infinite"
    spread = (estimate.high - estimate.low) / 2
    return digits_of(estimate) + (f" ± {rounded(spread, 2)}" if spread > 1e-6 * abs(sum(estimate)) else "")
