"""From a case of a claim to the numbers that a figure needs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sympy import Symbol

from symcheck import figures
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import moving
from symcheck.algebra.expressions import Expr, Substitution, ordered, symbols_in, symbols_of
from symcheck.algebra.matrices import Vector
from symcheck.algebra.writing import rounded
from symcheck.models import Diagram
from symcheck.plot import Plot
from symcheck.semantics.scope import Scope


def floats(case: Case, symbols: frozenset[Expr]) -> dict[Expr, float]:
    whole = case.padded(symbols)
    return {x: whole.approximately(x) for x in ordered(symbols)}


def wrong_sign(
    scope: Scope, g: Expr, states: Vector, case: Case, wrong: int, label: str, centre: Vector = ()
) -> list[Plot]:
    """Where a function of the states has the sign that the claim denies."""
    used = [(i, x) for i, x in enumerate(states) if x in symbols_of(g)]
    if not used or not symbols_of(g).isdisjoint(scope.workspace.quantities):
        return []
    point = [case.approximately(centre[i]) for i, _ in used] if centre else None
    values = floats(case, symbols_of(g))
    return figures.sign_map(g, tuple(x for _, x in used), values, wrong, label, point, not scope.real_states)


def diagram(
    scope: Scope,
    p: Expr,
    case: Case,
    claimed: Sequence[float],
    computed: Sequence[float],
    through: Sequence[float] | None = None,
    against: tuple[Expr, Expr] | None = None,
) -> list[Plot]:
    """The equilibria as p varies about the claimed and the computed values.

    `against` holds another name for the axis, such as R0, and p as a formula in it.
    """
    x = tuple(map(moving, scope.states))
    system = scope.system_in(x)
    if against:
        system, p = replace(system, f=tuple(map(Substitution({p: against[1]}), system.f))), against[0]
    low, high = min([*claimed, *computed]), max([*claimed, *computed])
    if len(claimed) < 2:
        reach = max(high - low, abs(high), abs(low)) / 2 or 1.0
        low, high = low - reach, high + reach
    values = floats(case, system.parameters - {p})
    return system.diagram(Diagram(p, values, (low, high), claimed, computed, not scope.real_states, through))


def plane(scope: Scope, pair: Vector, point: Vector, case: Case, claimed: Sequence[float]) -> list[Plot]:
    """The curves of folds and Hopf points about a point of codimension two."""
    x = tuple(map(moving, scope.states))
    field, found = scope.system_in(x).f, [case.approximately(c) for c in (*point, *pair)]
    parameters = floats(case, symbols_in(field) - {*x, *pair})
    return figures.plane(x, field, pair, parameters, found, claimed, not scope.real_states)


def index_bars(
    scope: Scope, of: str, indices: Mapping[str, Expr], claimed: Mapping[str, Expr], case: Case
) -> list[Plot]:
    parameters = scope.fix(tuple(map(Symbol, scope.question.model.parameters)))
    whole = case.padded(symbols_in([*indices.values(), *claimed.values(), *parameters]))
    values, printed = (
        {p: whole.approximately(v) for p, v in some.items() if scope.is_formula(v)}
        for some in (indices, claimed)
    )
    setting = ", ".join(
        f"{p} = {rounded(whole.approximately(v), 7)}"
        for p, v in zip(scope.question.model.parameters, parameters, strict=True)
    )
    return figures.bars(of, {p: v for p, v in values.items() if v or p in printed}, printed, setting)
