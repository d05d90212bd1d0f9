"""One part of a claim, with the cases that its first verdict passed over examined or named."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symcheck.engine.evidence import PROVED, Evidence, weighed
from symcheck.engine.omissions import OmittedSet, clauses, gaps_of, leave_a_case
from symcheck.engine.problem import Problem, pose, written_edges
from symcheck.finding import Finding, Verdict
from symcheck.language.syntax import Comparison, Number
from symcheck.language.trees import critical_parameters
from symcheck.paper import Aim, Question
from symcheck.semantics.mentions import BIFURCATIONS, calls, names_in
from symcheck.solver.formula import FALSE, TRUE, Formula, all_of
from symcheck.solver.proving import impossible
from symcheck.solver.truth import Cause

_EMPTY = (Verdict.VACUOUS, Verdict.UNDECIDED)
_BEYOND_ORDER_ONE = "The critical value puts the order above 1, and symcheck judges only orders up to 1."


def examined(problem: Problem, seed: int, *, named: bool = True) -> Iterator[Evidence]:
    """Evidence of growing strength. Unless `named`, only the verdict is wanted."""
    for evidence in weighed(problem, seed):
        if evidence.is_provisional:
            yield evidence
    if not evidence.passes_over:
        yield evidence
        return
    verdict = evidence.finding.verdict
    if verdict in _EMPTY and _is_beyond_order_one(problem.scope.question, verdict, seed):
        yield _undecided(evidence, _BEYOND_ORDER_ONE)
        return
    gaps = gaps_of(
        problem, seed, named=named or problem.existential, hypotheses_only=verdict is Verdict.VACUOUS
    )
    unsettled = [gap for gap in gaps if gap.is_unsettled]
    # Only a confirmation of all cases may leave some out, and only a set without interior.
    crucial = [gap for gap in unsettled if verdict is not Verdict.CONFIRMED or gap.may_be_open(seed)]
    first = (
        _named(problem, evidence, gaps, seed) if not crucial else _left_open(problem, evidence, crucial, seed)
    )
    borderline = [gap for gap in crucial or unsettled if gap.omission.cause is Cause.BORDERLINE]
    edges: Formula = FALSE
    if borderline and problem.scope.examined == FALSE:
        edges = TRUE if crucial else written_edges(problem)
    if edges == FALSE or all(impossible(all_of(gap.region, edges)) for gap in borderline):
        yield first
        return
    yield replace(first, is_provisional=True)
    nonlinear = pose(problem.scope.question, examined=edges, levelled=problem.scope.levelled)
    *_, second = examined(nonlinear, seed, named=named)
    settles = second.finding.verdict in (Verdict.CONTRADICTED, Verdict.ERROR) or (
        second.finding.verdict is verdict and second.finding.basis is evidence.finding.basis
    )
    yield second if crucial or settles else first


def _is_beyond_order_one(question: Question, verdict: Verdict, seed: int) -> bool:
    """Whether a bifurcation in a fractional order has no case only because that order is at most 1."""
    model = question.model
    if model.order is None:
        return False
    freed = (
        p for call in calls(question, question.statements, BIFURCATIONS) for p in critical_parameters(call)
    )
    if names_in(question, freed).isdisjoint(names_in(question, [model.order])):
        return False
    positive = Comparison((Number("0"), model.order), ("<",))
    bounds = Comparison((*positive.operands, Number("1")), ("<", "<="))
    wider = replace(model, assume=tuple(positive if node == bounds else node for node in model.assume))
    *_, found = weighed(pose(replace(question, model=wider, aim=Aim.VERDICT)), seed)
    return found.finding.verdict not in (verdict, Verdict.VACUOUS)


def _named(problem: Problem, evidence: Evidence, gaps: list[OmittedSet], seed: int) -> Evidence:
    finding = evidence.finding
    if finding.verdict is Verdict.CONTRADICTED and gaps and not leave_a_case(problem, gaps, seed):
        return _undecided(evidence, f"In every case that was tried, {clauses(gaps)[0]}.")
    if finding.verdict is Verdict.UNDECIDED and gaps:
        return _undecided(evidence, f"In the cases that were tried, {' or '.join(clauses(gaps)[:3])}.")
    if finding.verdict in (Verdict.VACUOUS, Verdict.UNDECIDED):
        return evidence
    left_out = clauses(gaps)
    but = f"Proved within the hypotheses, except where {', or where '.join(left_out)}."
    reason = finding.reason.replace(PROVED, but) if left_out else finding.reason
    return replace(evidence, finding=replace(finding, reason=reason, excepted=left_out))


def _left_open(problem: Problem, evidence: Evidence, gaps: list[OmittedSet], seed: int) -> Evidence:
    lines = [gap.omission.text() for gap in gaps if gap.omission.cause is Cause.CONSERVED]
    if not lines:
        reason = f"It depends on cases in which {clauses(gaps)[0]}, and those were not settled."
        return _undecided(evidence, reason)
    *_, within = examined(pose(problem.scope.question, levelled=True), seed, named=False)
    there = {Verdict.CONFIRMED: "it holds", Verdict.CONTRADICTED: "it fails"}.get(
        within.finding.verdict, "it is undecided too"
    )
    return _undecided(
        evidence,
        f"The model conserves {lines[0]}, so the point lies on a line of equilibria, none of which attracts "
        f"all solutions near it. Within the level set {there}. To ask that, fix each total in given, "
        f"as in {lines[0].split(' and ')[0].split(', ')[0]} == 1.",
    )


def _undecided(evidence: Evidence, reason: str) -> Evidence:
    return Evidence(Finding(Verdict.UNDECIDED, reason, working=evidence.finding.working))
