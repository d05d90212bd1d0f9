"""The type of an equilibrium or a matrix, from its linearisation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from symcheck.algebra.dynamics import moving
from symcheck.algebra.matrices import Matrix, determinant, flattened, is_matrix
from symcheck.algebra.writing import readable
from symcheck.language.prose import conjoined
from symcheck.language.syntax import Node
from symcheck.models.large_blocks import MOST_FOR_PROOFS
from symcheck.models.linearisation import HalfPlane, Linearisation
from symcheck.semantics.conservation import fixed_totals, levels_of
from symcheck.semantics.equilibria import rests, where_it_exists
from symcheck.semantics.hypotheses import domains_of
from symcheck.semantics.points import Place, linearisation, valued
from symcheck.semantics.scope import Scope
from symcheck.solver.formula import FALSE, TRUE, Formula, Proof, all_of, any_of, defined, denied, zero
from symcheck.solver.shortcuts import refutable
from symcheck.solver.truth import Cause, Omission, Truth, by_cases

LARGE = 4  # states in a block whose Hurwitz conditions may be out of reach


def _of_matrix(scope: Scope, kind: Callable[[Linearisation], Truth], M: Matrix) -> Truth:
    linear = HalfPlane.of(M)
    scope.workspace.working.append(lambda: linear.working("", M))
    found = kind(linear)
    found = replace(found, fails=any_of(found.fails, denied(found.holds)))
    spectrum = partial(linear.note, "of the matrix")
    return found.where(defined(*flattened(M))).explaining(spectrum, spectrum)


def _with_certificates(scope: Scope, P: Place, linear: Linearisation, stable: Truth) -> Truth:
    """A point that attracts the whole interior has no eigenvalue to the right."""
    point = scope.fix(P.coordinates)
    if not all(P.occupied) or max(map(len, linear.blocks)) < LARGE:
        return stable
    system = scope.system_in(tuple(map(moving, scope.states)))

    def attracts(hypotheses: Formula) -> Proof | None:
        theorems = system.theorems(point, hypotheses)
        return theorems.attracts_the_interior(point) if theorems else None

    return replace(stable, fails=refutable(stable.fails, attracts, is_dear=True))


def classified(
    scope: Scope,
    node: Node,
    kind: Callable[[Linearisation], Truth],
    *,
    isolated: bool = True,
    on_the_edge: int = 0,
    one_sided: bool = False,
) -> Truth:
    """That the point is an equilibrium whose linearisation is of this kind.

    `isolated`: the word says more than a line of equilibria can give. `on_the_edge`: 1 if it means stable
    and -1 if unstable, so that nonlinear terms may decide it. `one_sided`: it is false of a point that
    repels along its centre manifold and attracts along the rest.
    """
    if is_matrix(value := scope.value(node)):
        return _of_matrix(scope, kind, scope.fix(value))
    P = valued(scope, node)
    with scope.guarded() as guards:
        whole = scope.fix(linearisation(scope, P, at_rest=True))
    levels = levels_of(scope, scope.fix(P.coordinates))
    J = levels.jacobian(whole)
    linear = scope.system_in(tuple(map(moving, scope.states))).linearise(J, scope.fix(P.coordinates), levels)
    name = P.name + " within its level set" * bool(levels.laws)
    scope.workspace.working.append(lambda: linear.working(name, J))
    spectrum = partial(linear.note, f"at {name}")
    found = kind(linear).explaining(spectrum, spectrum)
    if on_the_edge and not levels.laws:
        scope.workspace.lemmas.append(partial(linear.lemmas, scope.states, scope.fix(P.coordinates), J))
        found = _with_certificates(scope, P, linear, found if on_the_edge > 0 else ~found)
        found = found if on_the_edge > 0 else ~found
    if scope.examined != FALSE and (on_the_edge or one_sided) and len(J) <= MOST_FOR_PROOFS:
        system = scope.system_in(scope.fresh(scope.states))
        domains = None if scope.real_states else domains_of(scope)
        beyond, neutral = system.by_nonlinear_terms(scope.fix(P.coordinates), levels, J, domains)
        if one_sided:
            beyond = Truth(FALSE, all_of(zero(determinant(J)), beyond.fails) if len(J) > 1 else FALSE)
        else:
            beyond = Truth(beyond.holds, any_of(beyond.fails, neutral)) if on_the_edge > 0 else ~beyond
        found = by_cases(found, beyond.where(scope.examined))
    unsettled = all_of(linear.edge or TRUE, denied(found.holds), denied(found.fails))
    clause = f"{P.name} has {linear.on_the_edge}"
    found = found.omitting(Omission(unsettled, lambda: clause, Cause.BORDERLINE, linear.edge))
    if levels.laws and isolated and not (scope.levelled or fixed_totals(scope, levels, node)):
        totals = conjoined([readable(total) for total in levels.totals(scope.states)])
        line = Omission(found.holds, lambda: totals, Cause.CONSERVED)
        found = replace(found, holds=FALSE).omitting(line)
    smooth = all_of(scope.defined(guards), defined(*flattened(whole), *flattened(J)))
    corner = Omission(denied(smooth), lambda: f"the Jacobian at {P.name} is undefined", Cause.BORDERLINE)
    return where_it_exists(scope, node, rests(scope, P) & found.where(smooth).omitting(corner))
