"""The search for period doublings of an ODE."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from symcheck.algebra import matrices
from symcheck.algebra.budget import MILLION, charge, remembered, within
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import ZERO, Expr, Signs, Substitution
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.solving import solve
from symcheck.numerics import Estimate, Flow, Regime
from symcheck.numerics.period_doubling import FlowCascade
from symcheck.numerics.stepping import Effort

NEARBY = (0, -0.01, 0.01, -0.05, 0.05, -0.2, 0.2)  # relative to a claimed doubling, where a cycle is sought


@dataclass(frozen=True)
class Search:
    """Everything that a search for doublings depends on."""

    p: Expr
    values: tuple[tuple[Expr, Expr], ...]  # of the other parameters
    window: Estimate
    start: tuple[float, ...] | None
    value: float | None  # at which the start is run first
    domain: Signs  # of the states
    budget: int


def _hopf_points(dynamics: Dynamics, search: Search) -> tuple[list[tuple[float, list[float]]], bool]:
    """The equilibria with two eigenvalues that add up to zero, and whether these are all."""
    x, f = dynamics.x, tuple(map(Substitution(dict(search.values)), dynamics.f))
    try:
        test = matrices.hurwitz(matrices.characteristic(matrices.jacobian(f, x)), len(x) - 1)
        facts = (*((e, ZERO) for e in (*f, test)), *((u, search.domain) for u in x))
        found = within(MILLION, partial(solve, facts))
    except TooLarge:
        found = None
    cases = [Case(point) for point in found.points if {*x, search.p} <= point.keys()] if found else []
    points = [(case.approximately(search.p), [*map(case.approximately, x)]) for case in cases]
    return points, found is not None and found.complete


@remembered
def cascade(dynamics: Dynamics, search: Search) -> FlowCascade:
    p, middle, start = search.p, search.window.middle, search.start
    values = {symbol: Case({}).approximately(value) for symbol, value in search.values}
    flow = Flow(dynamics.x, dynamics.f, {**values, p: middle})
    cascade, complete = FlowCascade(flow, p, search.window, Effort(search.budget)), True
    if start is None:
        points, complete = _hopf_points(dynamics, search)
        cascade.from_hopf(points)
        # An attractor that comes from no Hopf point must not be overlooked in an accusation.
        _, centre = min(
            points, key=lambda point: abs(point[0] - middle), default=(0, [0.0] * len(flow.states))
        )
        start = tuple(c * (1.05 + k / 50) or 0.5 + k / 7 for k, c in enumerate(centre))
    elif search.value is not None:
        cascade.from_start(start, search.value)
    for share in NEARBY:
        if share == 0 or not (cascade.passages or cascade.effort.exhausted):
            cascade.from_start(start, middle + share * cascade.unit)
    if not complete:
        cascade.doubts.append("not all Hopf points were found; a start would say which cycle is meant")
    if not cascade.passages and not (cascade.doublings and flow.run(start, 3).kind == Regime.REST):
        cascade.doubts.append("no cycle was found that could be followed to the claimed value")
    charge(50_000 + cascade.effort.spent // 3)
    return cascade
