"""Small changes to a contradicted claim. Only those that the engine then confirms are reported."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, combinations

from sympy import Symbol

from symcheck.algebra.budget import MILLION, spent, within
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import NEGATIVE, POSITIVE, Expr, size, symbols_of
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.writing import text, tidy
from symcheck.engine.misprints import edited, slips
from symcheck.engine.problem import Problem, pose
from symcheck.engine.sweeps import holds_at
from symcheck.engine.verdicts import verdicts
from symcheck.errors import SymcheckError
from symcheck.finding import Basis, Finding, Repair, Verdict
from symcheck.language.grammar import parse_formula
from symcheck.language.phrasing import in_prose
from symcheck.language.printing import to_text
from symcheck.language.prose import shortened
from symcheck.language.syntax import (
    Call,
    Comparison,
    Logic,
    Name,
    Negative,
    Node,
    Number,
    Sum,
    Vector,
    walk,
)
from symcheck.language.trees import critical_parameters
from symcheck.language.vocabulary import WORDS
from symcheck.paper import Question
from symcheck.semantics.mentions import BIFURCATIONS, calls, conjuncts_of, names_in, reached
from symcheck.semantics.points import allowances
from symcheck.semantics.ranges import END_SHARE
from symcheck.solver.formula import Sign, conjuncts, free_symbols, simulates
from symcheck.solver.proving import follows
from symcheck.solver.satisfiability import holds, samples

MOST_REPAIRS = 3
FURTHEST = 0.5  # a number that is further off, relatively, is no correction of the printed one
WORK, WORK_FOR_ONE = 3 * MILLION, 1.5 * MILLION

_REVERSED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
_OPPOSITES = {name: word.opposite for name, word in WORDS.items() if word.opposite}
_NO_ANSWER = (Undefined, Indistinct, TooLarge, ZeroDivisionError, SymcheckError)


@dataclass(frozen=True)
class _Candidate:
    question: Question
    change: str
    statement: Sequence[Node]  # the part that is new
    misprint: bool


def repairs(problem: Problem, finding: Finding, seed: int) -> Iterator[Repair]:
    """Slips of the pen first. If one is found, the claim needs no new hypothesis."""
    question = problem.scope.question
    if any(simulates(branch.counterexample) for branch in problem.branches):
        return
    stop, count = spent() + WORK, 0
    printed = bool(question.vary) or any(
        "~=" in n.operators for n in reached(question, question.statements) if isinstance(n, Comparison)
    )
    stages = [
        chain(_slips(problem, question, seed), _reversals(question)),
        _zeros(problem, question, finding) if printed or finding.differences else iter(()),
        _thresholds(question, finding) if printed else _hypotheses(problem, question),
    ]
    for stage in stages:
        confirmed: list[Repair] = []
        for candidate in stage:
            if spent() > stop or count + len(confirmed) >= MOST_REPAIRS:
                break
            if basis := within(WORK_FOR_ONE, partial(_confirmation, candidate.question, seed)):
                statement = " and ".join(map(to_text, candidate.statement))
                confirmed.append(Repair(candidate.change, statement, basis, candidate.misprint))
                if stage is not stages[1]:
                    break
        # If several parameters would each do, setting one to zero merely wipes out the wrong term.
        if len(confirmed) == 1 or printed:
            yield from confirmed
            count += len(confirmed)
        if count and not printed:
            return


def _confirmation(question: Question, seed: int) -> Basis | None:
    try:
        problem = pose(question)
        first = problem.branches[0]
        if not problem.existential:
            fails = (holds(first.counterexample, case).value for case in samples(first.hypotheses, seed, 4))
            if next(fails, True) or any(fails):  # without a sample there is nothing to confirm
                return None
        *_, finding = verdicts(question, seed)
    except _NO_ANSWER:
        return None
    return finding.basis if finding.verdict == Verdict.CONFIRMED else None


def _changed(question: Question, corrections: dict[int, Node], change: str) -> _Candidate:
    new = edited(question, corrections)
    pairs = zip((*question.statements, *question.given), (*new.statements, *new.given), strict=True)
    differing = [after for before, after in pairs if after is not before]
    differing += [
        Comparison((Name(name), node), ("==",)) if not isinstance(node, Comparison | Logic) else node
        for name, node in new.definitions.items()
        if node is not question.definitions[name]
    ]
    return _Candidate(new, change, differing, misprint=True)


def _slips(problem: Problem, question: Question, seed: int) -> Iterator[_Candidate]:
    branch = problem.branches[0]
    try:
        cases = [case for case in samples(branch.hypotheses, seed, 12) if 0 not in case.values.values()]
        found = slips(problem.scope.but(), cases[-5:]) if cases and free_symbols(branch.hypotheses) else []
    except _NO_ANSWER:
        return
    if 0 < len(found) <= 4:
        change = "; ".join(dict.fromkeys(slip.change for slip in found))
        yield _changed(question, {id(slip.site): slip.correction for slip in found}, change)


def _inequalities(question: Question, nodes: Sequence[Node]) -> list[Comparison]:
    found = (n for n in reached(question, nodes) if isinstance(n, Comparison))
    return [n for n in found if all(how in _REVERSED for how in n.operators)]


def _reversals(question: Question) -> Iterator[_Candidate]:
    def turned(node: Comparison) -> Comparison:
        return replace(node, operators=tuple(_REVERSED[how] for how in node.operators))

    conditions, claims = _inequalities(question, question.given), _inequalities(question, question.statements)
    for node in [*conditions, *claims][:8]:
        yield _changed(question, {id(node): turned(node)}, f"the inequality {_quoted(node)} is reversed")
    for group, name in ((conditions, "conditions"), (claims, "inequalities")):
        if len(group) > 1:
            yield _changed(
                question, {id(node): turned(node) for node in group}, f"the {name} are all reversed"
            )
    for node in claims[:4]:
        if (weaker := tuple(how[0] + "=" for how in node.operators)) != node.operators:
            change = f"the inequality {_quoted(node)} allows equality"
            yield _changed(question, {id(node): replace(node, operators=weaker)}, change)
    for call in calls(question, question.statements, _OPPOSITES):
        other = replace(call, word=_OPPOSITES[call.word])
        change = f"it says instead that {in_prose(other, {}, question.model.kind)}"
        yield replace(_changed(question, {id(call): other}, change), misprint=False)


def _quoted(node: Node) -> str:
    return shortened(to_text(node), 60)


def _zeros(problem: Problem, question: Question, finding: Finding) -> Iterator[_Candidate]:
    """As if a term of the model had been left out of the computation.

    Many a claim holds once some parameter is zero. That explains it only if the printed formula
    lacks the parameter, or the printed threshold is then the true one.
    """
    words = calls(question, question.statements, BIFURCATIONS)
    swept = (
        names_in(question, [p for word in words for p in critical_parameters(word)]) | question.vary.keys()
    )
    free = {x.name for x in free_symbols(problem.branches[0].hypotheses)}
    shown = {word for d in finding.differences for word in re.findall(r"\w+", d.claimed)}
    ends = _failing_ends(problem, question)
    if any(d.claimed == "0" for d in finding.differences) or (question.vary and not ends):
        return  # it would only wipe out what the claim is about
    for name in question.model.parameters:
        relevant = name in question.values or name in free
        if relevant and name not in swept | shown and question.values.get(name) != Number("0"):
            new = replace(question, values={**question.values, name: Number("0")})
            if not question.vary or within(WORK_FOR_ONE / 3, partial(_has_thresholds, new, ends)):
                statement = Comparison((Name(name), Number("0")), ("==",))
                yield _Candidate(new, f"{name} is taken as 0", [statement], misprint=True)


Bracket = tuple[Case, Case]  # just inside and just outside a printed end


def _failing_ends(problem: Problem, question: Question) -> list[Bracket]:
    if len(question.vary) != 1:
        return []
    ((name, ends),) = question.vary.items()
    length = problem.scope.but().scalar(ends[1]) - problem.scope.but().scalar(ends[0])
    wide, brackets = pose(question, unbounded=True), []
    for end, inward in zip(ends, (1, -1), strict=True):
        value, allowed = problem.scope.but().scalar(end), allowances(problem.scope, end)[0]
        if value.is_Rational and allowed and length.is_Rational:
            allowed = min(allowed, END_SHARE * length)
            inside, outside = (Case({Symbol(name): value + side * allowed}) for side in (inward, -inward))
            brackets += [] if holds_at(wide, inside) else [(inside, outside)]
    return brackets


def _has_thresholds(question: Question, ends: Sequence[Bracket]) -> bool:
    try:
        wide = pose(question, unbounded=True) if ends else None
        return wide is not None and all(
            holds_at(wide, inside) and not holds_at(wide, outside) for inside, outside in ends
        )
    except _NO_ANSWER:
        return False


def _thresholds(question: Question, finding: Finding) -> Iterator[_Candidate]:
    """The computed numbers in place of the printed ones."""
    try:
        derived = parse_formula(finding.derived)
    except SymcheckError:
        return
    approximate = [
        n
        for n in reached(question, question.statements)
        if isinstance(n, Comparison) and n.operators == ("~=",)
    ]
    if len(question.vary) == 1 and isinstance(derived, Comparison):
        ((name, (low, high)),) = question.vary.items()
        # The ends of `vary` are printed numbers, so an end that is rounded outward still passes.
        ends = [o for o in derived.operands if o != Name(name)]
        if len(ends) == 2:
            low, high = ends
        elif derived.operators == (">",):
            low = ends[0]
        else:
            high = ends[0]
        new = replace(question, vary={name: (low, high)})
        statement = Comparison((low, Name(name), high), ("<", "<"))
        yield _Candidate(new, f"the range of {name} is the computed one", [statement], misprint=False)
    elif len(approximate) == 1 and all(isinstance(n, Number | Negative | Vector) for n in walk(derived)):
        node, change = approximate[0], "the computed value takes the place of the printed one"
        old, new_ = (
            [n.value for n in walk(side) if isinstance(n, Number)] for side in (node.operands[1], derived)
        )
        if len(old) != len(new_) or any(
            abs(a - b) > FURTHEST * max(a, b) for a, b in zip(old, new_, strict=True)
        ):
            return
        computed = replace(node, operands=(node.operands[0], derived))
        yield replace(_changed(question, {id(node): computed}, change), misprint=False)


def _hypotheses(problem: Problem, question: Question) -> Iterator[_Candidate]:
    """The conditions that the claim comes to; then that a bracket of the model, like 1 - y, is positive."""
    branch = problem.branches[0]
    names = set(question.variables)

    def adding(nodes: Sequence[Node], change: str) -> _Candidate:
        return _Candidate(replace(question, given=(*question.given, *nodes)), change, nodes, misprint=False)

    needs = conjuncts(branch.claim.holds)
    about_points = any(isinstance(n, Call) for n in conjuncts_of(question, question.statements))
    if about_points and all(isinstance(need, Sign) for need in needs):
        missing = [need for need in needs if isinstance(need, Sign) and not follows(branch.hypotheses, need)]
        written = [_as_statement(need.expr, need.signs, names) for need in missing]
        if 0 < len(written) <= 3 and None not in written:
            yield adding([node for node in written if node], "the exact condition is added")
    free = {x.name for x in free_symbols(branch.hypotheses)}
    brackets = dict.fromkeys(
        Comparison(n.operands[::-1], ("<",))
        for n in reached(question, [*question.model.equations.values(), *question.statements])
        if isinstance(n, Sum)
        and n.operators == ("-",)
        and len(to_text(n)) <= 16
        and set() < names_in(question, [n]) <= free
        and not any(isinstance(inner, Call) for inner in walk(n))
    )
    singles = [[node] for node in brackets][:6]
    for nodes in [*singles, *map(list, combinations(brackets, 2) if len(brackets) <= 4 else ())]:
        yield adding(nodes, f"it is also assumed that {' and '.join(map(to_text, nodes))}")


def _as_statement(expr: Expr, signs: frozenset[int], names: set[str]) -> Node | None:
    expr = tidy(expr)
    if (
        signs not in (POSITIVE, NEGATIVE)
        or size(expr) > 60
        or not {x.name for x in symbols_of(expr)} <= names
    ):
        return None
    return parse_formula(f"{text(expr)} {'>' if signs == POSITIVE else '<'} 0", names)
