"""That a point bifurcates at a critical value of a parameter; and, if not there, where it does."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce

from sympy import Symbol

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Substitution, plain_name, symbols_in
from symcheck.algebra.matrices import Vector, flattened
from symcheck.finding import Step
from symcheck.language.syntax import Call, Node
from symcheck.language.trees import critical_parameters
from symcheck.language.vocabulary import WORDS, Over, Shown, words_with
from symcheck.semantics.computed import Computed
from symcheck.semantics.critical_points import Approached, EquilibriumBranch, closure, located
from symcheck.semantics.critical_values import Claimed, claimed_values, explicit
from symcheck.semantics.hypotheses import domain_facts, given_about, hypotheses_of, is_fully_valued
from symcheck.semantics.instances import for_some, instance
from symcheck.semantics.mentions import calls, mentioned, names_in, solved_name
from symcheck.semantics.points import (
    at_point,
    locate,
)
from symcheck.semantics.scanned_crossings import at_computed, near_digits
from symcheck.semantics.scope import DOMAINS, STATEMENTS, Scope, value_word
from symcheck.semantics.statements import all_true
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Note,
    all_of,
    any_of,
    denied,
    exists,
    explained,
    free_symbols,
    none_such,
    sign,
    substituted,
)
from symcheck.solver.proving import impossible
from symcheck.solver.satisfiability import samples
from symcheck.solver.truth import Cause, Omission, Truth


def _bifurcation(word: str, title: str, scope: Scope, point: Node, *critical: Node) -> Truth:
    question = scope.question
    parameters = [scope.scalar(name) for name in critical_parameters(Call(word, (point, *critical)))]
    free = scope.fresh(parameters)
    given = given_about(question, {p.name for p in parameters})
    own = solved_name(question, point)
    others = [name for name in mentioned(question, [point, *critical, *given]) if name != own]
    outer = instance(
        reduce(lambda s, pair: s.freeing(*pair), zip(parameters, free, strict=True), scope), others
    )
    inner, unknowns, P, strictly = located(outer.scope, point)
    closed = strictly
    is_steady = Shown.NULL_VECTORS in WORDS[word].shown_by and len(free) == 1
    if is_steady and free[0] in free_symbols(strictly) and closure(strictly) != strictly:
        closed = all_of(closure(strictly), any_of(strictly, Approached(unknowns, strictly, free[0])))
    on_point = [node for node in given if names_in(question, [node]) & {own, *others}]
    settled, selected = (
        all_true(inner.but(expected=None), nodes).holds
        for nodes in ([n for n in given if n not in on_point], on_point)
    )
    settled = all_of(inner.values_defined(), settled)
    there = all_of(outer.condition, closed)
    branch = EquilibriumBranch(
        inner, word, title, free, point, P, (*outer.unknowns, *unknowns), all_of(there, settled, selected)
    )
    with inner.guarded() as guards:
        claims = claimed_values(inner, free, critical)
    if branch.scanner and isinstance(number := scope.workspace.quantities.get(claims[0].g), Computed):
        return at_computed(branch, branch.scanner, number)
    if word in ("forward", "backward") or len(free) > 1:
        scope.workspace.pictures.setdefault(
            (word, point, critical), partial(branch.picture, claims, critical)
        )
    allowed = all_of(*(sign(q, DOMAINS[question.declared[plain_name(q)]]) for q in free))
    met = all_of(*(claim.met(scope) for claim in claims))
    if any(claim.allowance is not None for claim in claims):
        return _nearly(scope, branch, claims, met, settled)
    put = explicit(claims)
    g, is_explicit = tuple(put(claim.g) for claim in claims), len(put.mapping) == len(free)
    domain = substituted(all_of(inner.defined(guards), allowed, met), put)
    chosen = branch.unknowns if symbols_in(g).isdisjoint(branch.unknowns) else ()
    # Hypotheses on a solved point are about its instances, and a limit on the boundary is none.
    proper = substituted(strictly, put) if own and (on_point or not chosen) else TRUE
    found = _exactly(scope, branch, put, chosen, g, proper)
    present = exists(chosen, substituted(branch.present, put))
    asked = calls(question, hypotheses_of(question), words_with(Over.INSTANCES))
    if is_explicit and (chosen or not branch.unknowns) and not names_in(question, asked) & {own, *others}:
        # A critical value at which the point cannot exist is a wrong one, not an empty case.
        there = substituted(there, put)
        absent = _absence(branch, none_such(chosen, there), g)
        if chosen and not on_point and is_fully_valued(inner, but=free) and not _holds_symbols(scope, g):
            found, present = replace(found, fails=any_of(found.fails, absent)), TRUE
        elif _never(scope, all_of(domain, substituted(settled, put), there), given):
            elsewhere = all_of(allowed, outer.condition, strictly, selected)
            found, present = Truth(FALSE, absent), for_some(scope, (*free, *branch.unknowns), elsewhere)
    found = found.assuming(present, "" if on_point else f"{P.name} does not exist at the critical value")
    return found.assuming(substituted(settled, put)).assuming(
        domain, f"the critical value of {branch.name} lies outside its domain" * is_explicit
    )


def _absence(branch: EquilibriumBranch, absent: Formula, g: Vector) -> Formula:
    note = Note(
        f"There is no equilibrium {branch.P.name} there.", witness=dict(zip(branch.free, g, strict=True))
    )
    return explained(explained(absent, lambda _: note), partial(branch.elsewhere, g, False))


def _holds_symbols(scope: Scope, g: Vector) -> bool:
    return any(x.name in scope.question.symbols and x.name not in scope.question.vary for x in symbols_in(g))


def _never(scope: Scope, condition: Formula, given: list[Node]) -> bool:
    """Whether it is proved that no parameters within the other hypotheses meet the condition."""
    free = [node for node in hypotheses_of(scope.question) if node not in given]
    wanted = all_of(condition, all_true(scope.but(expected=None), free).holds)
    wanted = all_of(*(sign(*fact) for fact in domain_facts(scope, free_symbols(wanted))), wanted)
    return next(samples(wanted, 0, 1), None) is None and impossible(wanted, thorough=True) is not None


def _nearly(
    scope: Scope, branch: EquilibriumBranch, claims: list[Claimed], close: Formula, settled: Formula
) -> Truth:
    """At p ~= g: some critical value has these digits."""
    g, bound = tuple(claim.g for claim in claims), (*branch.free, *branch.unknowns)
    present = all_of(close, branch.present)
    if branch.scanner:
        found = near_digits(branch, branch.scanner, claims[0])
    else:
        near = all_of(close, explained(branch.anywhere[0], partial(branch.account, g)))
        found = _unless_passed_over(
            Truth(exists(bound, near), none_such(bound, near)), branch.anywhere[1].truth, bound, present
        )
    found = found.explaining(failing=partial(branch.elsewhere, g, True))
    if not is_fully_valued(branch.scope, but=branch.free) and not _never(
        scope, present, hypotheses_of(scope.question)
    ):
        return found.assuming(exists(bound, present), f"{branch.P.name} does not exist near that value")
    return found if settled == TRUE else found.assuming(exists(bound, all_of(close, settled)))


def _unless_passed_over(found: Truth, criterion: Truth, bound: Vector, present: Formula) -> Truth:
    """A point of which the criterion says nothing, such as a strong resonance, is no evidence against it."""
    silent = [
        Omission(exists(bound, all_of(present, o.context, o.where)), o.text)
        for o in criterion.omissions
        if o.cause is Cause.SILENT
    ]
    return replace(found, fails=all_of(found.fails, *(denied(o.where) for o in silent))).omitting(*silent)


def _exactly(
    scope: Scope, branch: EquilibriumBranch, put: Substitution, chosen: Vector, g: Vector, proper: Formula
) -> Truth:
    """At p == g. Some value of the `chosen` unknowns must bifurcate, and every value of the others.

    Only a point that is `proper` can fail to.
    """
    criterion, present = branch.criterion(put), substituted(branch.present, put)

    def at_the_case(case: Case) -> Note:
        return Note(steps=tuple(criterion.working(case)), witness=dict(zip(branch.free, g, strict=True)))

    def in_general() -> Iterator[Step]:
        if symbols_in(g) or free_symbols(criterion.truth.holds) - set(branch.unknowns):
            yield from (step for step in criterion.working(None) if step.formula)

    scope.workspace.working.append(in_general)
    found = (criterion.truth & criterion.strictly).explaining(at_the_case, at_the_case)
    bifurcating = all_of(present, found.holds)
    failing = exists(chosen, all_of(present, proper, found.fails))
    if chosen:
        failing = all_of(failing, none_such(chosen, bifurcating))
    # Where the claim asserts the word, a case that is left open cannot be its only evidence.
    unsettled = (
        Omission(exists(chosen, all_of(present, o.context, o.where)), o.text, o.cause)
        for o in found.omissions
        if not scope.expected and o.cause is not Cause.SILENT
    )
    failing = explained(failing, partial(branch.elsewhere, g, False))
    truth = Truth(exists(chosen, bifurcating), failing).omitting(*unsettled)
    return _unless_passed_over(truth, found, chosen, present)


for _word, _title in {
    "saddle_node": "saddle-node bifurcation",
    "transcritical": "transcritical bifurcation",
    "forward": "forward bifurcation",
    "backward": "backward bifurcation",
    "bogdanov_takens": "Bogdanov-Takens point",
    "cusp": "cusp point",
    "bautin": "Bautin point",
    "pitchfork": "pitchfork bifurcation",
    "hopf": "Hopf bifurcation",
    "supercritical_hopf": "supercritical Hopf bifurcation",
    "subcritical_hopf": "subcritical Hopf bifurcation",
    "flip": "flip bifurcation",
    "supercritical_flip": "supercritical flip bifurcation",
    "subcritical_flip": "subcritical flip bifurcation",
    "neimark_sacker": "Neimark-Sacker bifurcation",
    "supercritical_neimark_sacker": "supercritical Neimark-Sacker bifurcation",
    "subcritical_neimark_sacker": "subcritical Neimark-Sacker bifurcation",
}.items():
    STATEMENTS[_word] = partial(_bifurcation, _word, _title)


def directional(f: Vector, x: Vector, *directions: Vector) -> Vector:
    """The derivative of f in each direction in turn, with the directions held constant."""
    held = tuple(tuple(Symbol(f"'{k}.{i}") for i in range(len(x))) for k in range(len(directions)))
    for h in held:
        f = matrices.applied(matrices.jacobian(f, x), h)
    return tuple(map(Substitution.of(flattened(held), flattened(directions)), f))


def _directional_at(scope: Scope, point: Node, *directions: Node) -> Vector:
    held = [scope.fresh(scope.states) for _ in directions]
    general = at_point(
        scope, lambda: directional(scope.field(), scope.states, *held), locate(scope, point).coordinates
    )
    put = Substitution.of(flattened(tuple(held)), flattened(tuple(map(scope.vector, directions))))
    return tuple(map(put, general))


@value_word
def d2f(scope: Scope, point: Node, u: Node, v: Node) -> Vector:
    return _directional_at(scope, point, u, v)


@value_word
def d3f(scope: Scope, point: Node, u: Node, v: Node, w: Node) -> Vector:
    return _directional_at(scope, point, u, v, w)
