"""Whether a witness meets the hypotheses of its question and does to the statement what is said."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from symcheck.language.grammar import FormulaError, parse_formula
from symcheck.language.syntax import Call, Comparison, Name, Node, Not, walk
from symcheck.paper import Domain, Question
from symcheck.verifying.answers import Answer, Gap, every
from symcheck.verifying.case import BIFURCATIONS, plain_number
from symcheck.verifying.motion import REGION_WORDS, TRAJECTORY_WORDS, Motion
from symcheck.verifying.numbers import Beyond, Undefined, shown, sign, total
from symcheck.verifying.rounding import refine
from symcheck.verifying.terms import symbol

_LEAST_SIGN = {Domain.POSITIVE: 1, Domain.NONNEGATIVE: 0, Domain.REAL: -1}


class Status(StrEnum):
    VERIFIED = "verified"
    FAILED = "failed"
    UNCHECKED = "not re-checked"


@dataclass(frozen=True)
class Outcome:
    status: Status
    why: str


def check(question: Question, witness: Mapping[str, str], *, contradicted: bool, exact: bool) -> Outcome:
    statements, wanted = question.statements, not contradicted
    match statements:
        case (Call("possible", inner),) if not contradicted:
            statements = inner
        case (Not(Call("possible", inner)),) if contradicted:
            statements, wanted = inner, True
        case (Call("possible"),):
            return Outcome(Status.UNCHECKED, "that no case exists rests on a proof, not on a point")
        case _ if not contradicted:
            return Outcome(Status.UNCHECKED, "one case cannot confirm a statement about all")
    try:
        outcome = _Check(question, witness, statements).outcome(wanted, exact=exact)
    except (FormulaError, Undefined) as error:
        outcome = Outcome(Status.FAILED, f"a value cannot be read or is undefined: {error}")
    except Beyond as error:
        outcome = Outcome(Status.UNCHECKED, str(error))
    if not witness and outcome.status is Status.FAILED and question.model.parameters:
        return Outcome(Status.UNCHECKED, "the result gives no witness")
    return outcome


class _Check:
    def __init__(self, question: Question, witness: Mapping[str, str], statements: tuple[Node, ...]) -> None:
        self.question, self.witness, self.statements = question, witness, statements
        self.case = case = Motion(question)
        self.calls = [node for node in case.reached((*statements, *question.given)) if isinstance(node, Call)]
        self.words = {call.word for call in self.calls}
        self.freed = {
            last.operands[0].name
            for call in self.calls
            if call.word in BIFURCATIONS
            and isinstance(last := call.arguments[-1], Comparison)
            and isinstance(last.operands[0], Name)
        }
        self.swept = {c.arguments[1] for c in self.calls if c.word in ("increasing", "decreasing")}
        others = {k: v for model in question.other_models.values() for k, v in model.parameters.items()}
        self.domains = {**others, **question.model.parameters, **question.symbols}

    def outcome(self, wanted: bool, *, exact: bool) -> Outcome:
        if complaint := self._read():
            return Outcome(Status.FAILED, complaint)
        hypotheses = every(self._hypotheses())
        if hypotheses.truth is False or (hypotheses.truth is None and hypotheses.gap is Gap.UNDEFINED):
            # A bifurcation word reads its hypotheses at the critical value, not at the witness.
            status = Status.UNCHECKED if self.freed else Status.FAILED
            return Outcome(status, f"a hypothesis is not met: {hypotheses.why}")
        answer = self._statement()
        if answer.truth is None:
            beyond = answer.gap is Gap.BEYOND or (answer.gap is Gap.UNSHOWN and (wanted or not exact))
            met = " (the hypotheses are met)" if hypotheses.truth and beyond else ""
            return Outcome(Status.UNCHECKED if beyond else Status.FAILED, answer.why + met)
        if answer.truth != wanted:
            return Outcome(Status.FAILED, f"at the witness, {answer.why}")
        if hypotheses.truth is None:
            return Outcome(Status.UNCHECKED, f"{answer.why}; but a hypothesis is open: {hypotheses.why}")
        return Outcome(Status.VERIFIED, answer.why)

    def _read(self) -> str:
        case, question = self.case, self.question
        unknowns = {u for point in question.points.values() for u in point.unknowns}
        others = {x for model in question.other_models.values() for x in model.equations}
        names = {*self.domains, *question.model.equations, *(["t"] if question.other_models else [])}
        for name, text in self.witness.items():
            node = parse_formula(text)
            if name not in names | unknowns | others:
                return f"{name} is not a name of this claim"
            if any(isinstance(part, Name) for part in walk(node)):
                return f"the value of {name} is not a number"
            case.values[symbol(name)] = case.value(node)
        case.has_state = all(x in case.values for x in case.states)
        free = question.model.parameters.keys() - question.values.keys() - self.freed
        if missing := sorted(free - self.witness.keys()):
            return f"the witness gives no value for {', '.join(missing)}"
        # A witness omits a name that cancels. Any value serves, as all is checked at that value.
        for name in names - self.witness.keys():
            case.values[symbol(name)] = Fraction(1)
        unset = question.values.keys() - self.witness.keys()
        for _ in unset:
            case.values.update({symbol(name): case.value(question.values[name]) for name in unset})
        if rounded := [symbol(name) for name, text in self.witness.items() if "." in text]:
            refine(case, rounded)
        return ""

    def _hypotheses(self) -> Iterator[Answer]:
        case, question = self.case, self.question
        for name, domain in self.domains.items():
            value = case.values[symbol(name)]
            if name in self.freed:
                continue
            if name in question.vary:
                yield self._within(name)
            elif name in question.values and Name(name) not in self.swept:
                stated = case.value(question.values[name])
                yield Answer(
                    sign(value, stated) == 0, f"{name} is {shown(value)}, and must be {shown(stated)}"
                )
            else:
                yield Answer(
                    sign(value) >= _LEAST_SIGN[domain], f"{name} is {shown(value)}, and must be {domain}"
                )
        yield self._state()
        for name, point in question.points.items():
            unknowns = set(map(symbol, point.unknowns))
            if point.solved and unknowns <= case.values.keys():
                yield case.is_instance(name)
            elif point.solved and name in case.mentioned((*self.statements, *question.given)):
                yield Answer(
                    not case.instances(name), f"{name} exists, and the witness gives no instance of it"
                )
                case.absent |= unknowns
        yield from map(case.truth, (*question.model.assume, *question.given))

    def _within(self, name: str) -> Answer:
        case = self.case
        ends = self.question.vary[name]
        value, (low, high) = case.values[symbol(name)], map(case.value, ends)
        for end, gap in zip(ends, (total([value, -low]), total([high, -value])), strict=True):
            if sign(gap) <= 0:
                return Answer(False, f"{name} is {shown(value)}, outside its range")
            printed = (number := plain_number(end)) and number.value
            forgiven = (
                printed and sign(gap, case.allowance(end)) < 0 and sign(20 * gap, total([high, -low])) < 0
            )
            if forgiven and "possible" not in self.words:
                return Answer(False, f"{name} is {shown(value)}, within the rounding of an end of its range")
        return Answer(True)

    def _state(self) -> Answer:
        case = self.case
        state = [case.values[x] for x in case.states]
        if self.question.starts and case.has_state and self.words & TRAJECTORY_WORDS:
            starts = (case.numbers(case.term(start)) for start in self.question.starts)
            return Answer(
                any(not any(map(sign, start, state)) for start in starts), "the state must be a start"
            )
        if self.words & (TRAJECTORY_WORDS | REGION_WORDS):
            return Answer(not case.orthant or min(map(sign, state)) >= 0, "no state may be negative")
        return Answer(case.interior, "the state must be in the interior")

    def _statement(self) -> Answer:
        case, question = self.case, self.question
        asked = {case.solved_name(c.arguments[0]) for c in self.calls if c.word in ("exists", "count")}
        for name, point in question.points.items():
            if case.absent & set(map(symbol, point.unknowns)) and name not in asked:
                if question.model.parameters.keys() <= {*question.values, *question.vary}:
                    return Answer(False, f"the equilibrium equations have no solution of the shape of {name}")
                return Answer(None, f"{name} does not exist, so the case is passed over", Gap.UNDEFINED)
        return every(map(case.truth, self.statements))
