"""Whether a witness meets the hypotheses of its question and does to the statement what is said."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum

from symcheck.language.grammar import FormulaError, parse_formula
from symcheck.paper import Question
from symcheck.verify.answers import Gap
from symcheck.verify.case import plain_number
from symcheck.verify.numbers import Absent, Beyond, NoValue
from symcheck.verify.rounding import is_rounded, refine
from symcheck.verify.settings import Assertion, NotACase, Part
from symcheck.verify.terms import symbol
from symcheck.verify.work import Spent, allowed, doubts


class Status(StrEnum):
    VERIFIED = "verified"
    FAILED = "failed"
    UNCHECKED = "not re-checked"


@dataclass(frozen=True)
class Opinion:
    status: Status
    why: str


def bounded(units: float, attempt: Callable[[], Opinion]) -> Opinion:
    """Nothing that goes wrong in the evaluator counts for or against a claim."""
    try:
        with allowed(units):
            return attempt()
    except Spent:
        return Opinion(Status.UNCHECKED, "it would take too much work")
    except Exception as error:
        return Opinion(Status.UNCHECKED, f"the evaluator could not take it ({type(error).__name__}: {error})")


def check(
    question: Question,
    witness: Mapping[str, str],
    *,
    contradicted: bool,
    exact: bool,
    irrational: Collection[str] = (),
) -> Opinion:
    """A value that is `irrational`, yet written as a number, has been rounded."""
    claim = Assertion(question)
    if claim.existential == contradicted:
        if contradicted:
            return Opinion(Status.UNCHECKED, "that no case exists rests on a proof, not on a point")
        return Opinion(Status.UNCHECKED, "one case cannot confirm a statement about all")
    with doubts() as unsure:
        try:
            claim.enter(claim.read(witness))
            if rounded := [
                symbol(name) for name, text in witness.items() if _is_rounded(text, name in irrational)
            ]:
                refine(claim.case, rounded)
        except (FormulaError, NoValue) as error:
            return _objection(f"a value cannot be read or is undefined: {error}", unsure)
        except NotACase as error:
            return Opinion(Status.FAILED, str(error))
        except Beyond as error:
            return Opinion(Status.UNCHECKED, str(error))
    sought = claim.wanted != contradicted
    outcome = _best(_of_part(part, witness, sought, exact=exact) for part in claim.parts)
    if outcome.status is not Status.FAILED:
        return outcome
    if not witness and question.model.parameters:
        return Opinion(Status.UNCHECKED, "the result gives no witness")
    return _objection(outcome.why, unsure)


def _is_rounded(text: str, irrational: bool) -> bool:
    node = parse_formula(text)
    return is_rounded(node) or (irrational and plain_number(node) is not None)


def _objection(why: str, unsure: list[str]) -> Opinion:
    return Opinion(Status.UNCHECKED, f"{unsure[0]} ({why})") if unsure else Opinion(Status.FAILED, why)


def _best(outcomes: Iterable[Opinion]) -> Opinion:
    """A witness needs to serve only one part, with one of the instances that it leaves open."""
    seen = []
    for outcome in outcomes:
        if outcome.status is Status.VERIFIED:
            return outcome
        seen.append(outcome)
    return min(seen, key=lambda outcome: outcome.status is Status.FAILED)


def _of_part(part: Part, witness: Mapping[str, str], sought: bool, *, exact: bool) -> Opinion:
    question = part.question
    if missing := sorted(
        question.model.parameters.keys() - {*question.values, *part.freed, *part.delays, *witness}
    ):
        return Opinion(Status.FAILED, f"the witness gives no value for {', '.join(missing)}")

    def outcomes() -> Iterator[Opinion]:
        for _ in part.completions():
            yield _at_case(part, sought, exact=exact)

    with doubts() as unsure:
        try:
            outcome = _best(list(outcomes()))
        except NoValue as error:
            outcome = Opinion(Status.FAILED, f"a hypothesis is undefined: {error}")
        except (Beyond, Absent) as error:
            return Opinion(Status.UNCHECKED, str(error) or "it needs a point that does not exist")
    return _objection(outcome.why, unsure) if outcome.status is Status.FAILED else outcome


def _at_case(part: Part, sought: bool, *, exact: bool) -> Opinion:
    hypotheses = part.is_met()
    if hypotheses.truth is False or hypotheses.is_passed_over:
        return Opinion(Status.FAILED, f"a hypothesis is not met: {hypotheses.why}")
    answer = part.truth()
    if answer.truth is None:
        if answer.is_passed_over or (answer.gap is not Gap.BEYOND and exact and not sought):
            return Opinion(Status.FAILED, answer.why)
        return Opinion(Status.UNCHECKED, answer.why + " (the hypotheses are met)" * bool(hypotheses.truth))
    if answer.truth != sought:
        return Opinion(Status.FAILED, f"at the witness, {answer.why}")
    if hypotheses.truth is None:
        return Opinion(Status.UNCHECKED, f"{answer.why}; but a hypothesis is open: {hypotheses.why}")
    return Opinion(Status.VERIFIED, answer.why)
