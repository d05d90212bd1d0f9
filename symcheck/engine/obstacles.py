"""What stands in the way, where it is proved that no case meets the hypotheses or the statement."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from symcheck.algebra.budget import MILLION, within
from symcheck.algebra.expressions import Substitution
from symcheck.algebra.polynomials import TooLarge
from symcheck.engine.problem import Problem, pose, without_possible
from symcheck.engine.wording import notes_of, written
from symcheck.errors import Unsupported
from symcheck.language.phrasing import in_prose
from symcheck.language.printing import to_text
from symcheck.language.prose import conjoined, shortened
from symcheck.language.syntax import Call, Name, Node
from symcheck.paper import Question
from symcheck.semantics.mentions import BIFURCATIONS, calls, conjuncts_of, names_in, selections
from symcheck.semantics.statements import truth
from symcheck.solver.formula import Proof, all_of, any_of, free_symbols, nonnegative
from symcheck.solver.proving import impossible
from symcheck.solver.satisfiability import quickly
from symcheck.solver.search import Witness

WORK = MILLION / 2  # for one question


def _tried(problem: Problem, work: Callable[[], str]) -> str:
    with suppress(Unsupported, TooLarge):
        return (problem.is_reported and within(6 * WORK, work)) or ""
    return ""


def _core(nodes: Sequence[Node], is_void: Callable[[tuple[Node, ...]], object]) -> tuple[Node, ...]:
    """Some of the statements that are still impossible together, and of which none could be spared."""
    kept = tuple(nodes)
    for node in reversed(nodes):
        fewer = tuple(other for other in kept if other is not node)
        kept = fewer if within(WORK, partial(is_void, fewer)) else kept
    return kept


def _quoted(question: Question, nodes: Sequence[Node]) -> str:
    return conjoined([f'"{shortened(in_prose(node, {}, question.model.kind), 90)}"' for node in nodes])


def why_vacuous(problem: Problem) -> str:
    return _tried(problem, partial(_clash, problem.scope.question)) or "The hypotheses never hold together."


def _clash(question: Question) -> str:
    hypotheses = conjuncts_of(question, question.given)
    core = _core(hypotheses, lambda given: impossible(pose(replace(question, given=given)).hypotheses))
    points = [name for name in question.points if name in names_in(question, question.statements)]
    if not core and calls(question, question.statements, BIFURCATIONS):
        return "At the claimed value, a standing assumption fails or the point does not exist."
    if not core:
        return (
            f"Under the standing assumptions, {conjoined(points)} never exists." if len(points) == 1 else ""
        )
    fixed = [name for name in question.values if name in names_in(question, core)]
    if (
        len(core) == 1
        and fixed
        and names_in(question, core) & {*question.variables} <= question.values.keys()
    ):
        values = conjoined([f"{name} = {to_text(question.values[name])}" for name in fixed[:4]])
        remedy = f"To let {conjoined(fixed[:4], 'or')} range, use vary."
        return (
            f"The values fix {values}, and then the hypothesis {_quoted(question, core)} is false. {remedy}"
        )
    alone = pose(replace(question, given=core, statements=core))
    where = f" where {conjoined(points)} exists" if points and not impossible(alone.hypotheses) else ""
    if core[1:]:
        return f"The hypotheses {_quoted(question, core)} exclude each other{where}."
    return f"The hypothesis {_quoted(question, core)} can never hold{where}."


def why_never(problem: Problem, proof: Proof, seed: int) -> str:
    """For a `possible` that is refuted."""
    question = problem.scope.question
    used = {x.name for x in free_symbols(problem.branches[0].example)}
    free = [p for p in question.model.parameters if p in used]
    lead = "This holds for no parameters"
    if question.values:
        lead = f"No value of {conjoined(free)} can give this" if 0 < len(free) <= 4 else "It is never so"
    because = _tried(problem, partial(_drift, problem)) or _tried(problem, partial(_exclusion, question))
    if because:
        return f"{lead}, because {because}."
    steps = " ".join(f"{step.text} {step.formula}".strip(" .") + "." for step in proof.steps[:3])
    told = f"Proof: {steps}" if 0 < len(steps) <= 300 else f"That is proved ({conjoined(proof.methods)})."
    return f"{lead}. {_tried(problem, partial(_instance, problem, seed)) or told}"


def _drift(problem: Problem) -> str:
    """A rate that keeps one sign wherever the printed coordinates allow."""
    question, branch = problem.scope.question, problem.branches[0]
    statements = conjuncts_of(question, without_possible(question)[0])
    for name, (selection, *_) in selections(question, statements).items():
        if selection not in statements:
            continue
        scope = problem.scope.but(present=frozenset([name]))
        near, P = truth(scope, selection).holds, scope.fix(scope.vector(Name(name)))
        for x, rate in zip(scope.states, scope.fix(scope.residual()), strict=True):
            there = Substitution.of(scope.states, P)(rate)
            for side, word in ((1, "positive"), (-1, "negative")):
                if impossible(branch.with_domains(all_of(near, nonnegative(-side * there)))):
                    change, place = scope.system().change(x.name), to_text(selection.operands[1])
                    return f"{change} is always {word} near {place}: that is no equilibrium"
    return ""


def _exclusion(question: Question) -> str:
    def is_void(parts: tuple[Node, ...]) -> object:
        claimed = tuple(Call("possible", (part,)) for part in parts[:1])
        asked = (
            pose(replace(question, statements=claimed, given=(*question.given, *parts[1:])))
            if parts
            else None
        )
        return asked and impossible(any_of(*(branch.example for branch in asked.branches)))

    parts = conjuncts_of(question, without_possible(question)[0])
    if len(parts) < 2:
        return ""
    core = _core(parts, is_void)
    return f"{_quoted(question, core)} exclude each other" if core[1:] else ""


def _instance(problem: Problem, seed: int) -> str:
    branch = problem.branches[0]
    found = quickly(branch.counterexample, seed, shrink=True)
    if isinstance(found, Witness):
        case = found.case
        reasons = [note.reason for note in notes_of(problem, found.outcome) if note.reason]
        free = {k: v for k, v in written(problem, case).items() if k in problem.scope.question.declared}
        free = {k: v for k, v in free.items() if k not in problem.scope.question.values}
        named = [f"{name} = {value}" for name, value in free.items() if value != "1"]
        ones = [f"all {'other ' * bool(named)}free parameters 1"] * (len(named) < len(free))
        if reasons and len(named) <= 4:
            return f"For instance{f', with {conjoined([*named, *ones])}' if free else ''}: {reasons[0]}"
    return ""
