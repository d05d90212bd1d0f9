"""Cases at which a verdict about all cases is put to the test: some given, and some of our own."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any

from symcheck.language.syntax import Comparison
from symcheck.paper import Domain, Question
from symcheck.verify.answers import Answer, Gap
from symcheck.verify.motion import TRAJECTORY_WORDS
from symcheck.verify.numbers import Absent, Beyond, NoValue, over, shown, times, total
from symcheck.verify.settings import Assertion, NotACase, Part
from symcheck.verify.terms import symbol
from symcheck.verify.walks import derivative, entries, symbols_in
from symcheck.verify.witnesses import Opinion, Status
from symcheck.verify.work import Spent, charge, doubts, grant

OWN = 6  # cases of our own that should reach the statement
DRAWS = 24  # and the most that are drawn for them
HOPELESS = 3  # cases that cannot be judged, after which a part is given up
_SIDES = {Domain.POSITIVE: (1,), Domain.NONNEGATIVE: (1, 1, 1, 0), Domain.REAL: (1, -1)}


@dataclass
class _Tally:
    agreed: int = 0
    own: int = 0
    unjudged: int = 0  # of our own
    obstacles: Counter[str] = field(default_factory=Counter)


def check_samples(
    question: Question, cases: Iterable[Mapping[str, str]], seed: int, *, vacuous: bool = False
) -> Opinion:
    """That a claim holds at every case, or a `possible` at none; with `vacuous`, that none reaches it."""
    claim = Assertion(question)
    expected = None if vacuous else claim.wanted and not claim.existential
    grant(claim.case.extra_work)
    tallies = {part: _Tally() for part in claim.parts}
    try:
        for values, is_own in _cases(claim, cases, seed):
            waiting = {p: t for p, t in tallies.items() if t.own < OWN and t.unjudged < HOPELESS + t.own}
            if not waiting:
                break
            for part, tally in waiting.items():
                if objection := _tried(part, values, expected, tally, is_own=is_own):
                    return Opinion(Status.FAILED, objection)
    except Spent:
        for tally in tallies.values():
            tally.obstacles["it would take too much work"] += 1
    least = min(tallies.values(), key=lambda tally: tally.agreed)
    if least.agreed:
        return Opinion(Status.VERIFIED, f"it is so at each of {least.agreed} cases")
    return Opinion(Status.UNCHECKED, next(iter(least.obstacles), "none of its cases reaches the statement"))


def _tried(
    part: Part, values: Mapping[Any, Any], expected: bool | None, tally: _Tally, *, is_own: bool
) -> str:
    """The objection, if there is one."""
    results: list[tuple[Answer, list[str], str]] = []
    with doubts() as shared:
        try:
            part.claim.enter(values)
            for _ in part.completions():
                with doubts() as unsure:
                    met = part.is_met()
                    if met.truth is False:
                        met = Answer(None, gap=Gap.UNDEFINED)
                    answer = part.truth() if met.truth else met
                if not met.truth and answer.gap is Gap.PASSED:
                    answer = ~answer
                results.append(
                    (answer, unsure, _written(part) if answer.truth not in (None, expected) else "")
                )
        except NoValue:
            return ""
        except (Beyond, Absent) as error:
            results.append((Answer(None, str(error) or "it needs a point that does not exist"), [], ""))
    reached = False
    for answer, unsure, where in results:
        if answer.truth not in (None, expected):
            if not (unsure or shared):
                return f"{where}, {answer.why}"
            tally.obstacles[[*unsure, *shared][0]] += 1
        elif expected is None and answer.is_passed_over:
            tally.agreed += 1
        elif answer.truth is not None or (answer.gap is Gap.PASSED and expected):
            reached = True
        elif not answer.is_passed_over:
            tally.obstacles[answer.why] += 1
    tally.agreed += reached
    tally.own += reached and is_own
    tally.unjudged += (
        is_own and not reached and any(a.truth is None and a.gap is Gap.BEYOND for a, _, _ in results)
    )
    return ""


def _written(part: Part) -> str:
    case = part.case
    values = (
        f"{name} = {shown(value)}" for name, value in case.values.items() if name.name not in part.freed
    )
    return "at " + ", ".join(values)


def _cases(
    claim: Assertion, cases: Iterable[Mapping[str, str]], seed: int
) -> Iterator[tuple[dict[Any, Any], bool]]:
    """Of a given case we take the free names. Its instances are kept only if they are exact."""
    seen: list[dict[Any, Any]] = []
    fixed = {*claim.valued, *(claim.question.model.equations if claim.question.starts else ())}
    for texts in cases:
        with suppress(NotACase, NoValue, Beyond), doubts() as unsure:
            values = claim.read({name: text for name, text in texts.items() if name not in fixed})
            if any("." in text for text in texts.values()):
                values = {x: v for x, v in values.items() if x.name in claim.names}
            if not unsure:
                seen.append(values)
    yield from ((values, False) for values in seen)
    chance = random.Random(seed)
    idle = set(map(symbol, set.intersection(*(part.sought for part in claim.parts))))
    for k in range(DRAWS):
        with doubts():
            drawn = _drawn(claim, chance, k)
        if drawn is not None and not any(_agree(drawn, other, idle) for other in seen):
            seen.append(drawn)
            for values in _at_rest(claim, drawn) or [drawn]:
                yield values, True


def _agree(one: Mapping[Any, Any], other: Mapping[Any, Any], idle: set[Any]) -> bool:
    return all(x in idle or one.get(x) == other.get(x) for x in chain(one, other))


def _at_rest(claim: Assertion, values: dict[Any, Any]) -> list[dict[Any, Any]]:
    """For a claim on trajectories, the starts whose fate is known: interior or attracting equilibria."""
    case, words = claim.case, claim.words
    if claim.question.starts or words.isdisjoint({*TRAJECTORY_WORDS - {"initial"}, "globally_stable"}):
        return []

    def is_reached() -> bool:
        if case.interior or "always" in words:
            return case.interior
        return case.attracts_nearby()

    try:
        with doubts():
            claim.enter(values)
            states = [state for state in list(case.equilibria()) if case.under(state, is_reached)]
    except (NoValue, Beyond):
        return []
    return [{**values, **state} for state in states]


def _drawn(claim: Assertion, chance: random.Random, k: int) -> dict[Any, Any] | None:
    """Small fractions at first, and then over more decades."""
    question, case = claim.question, claim.case
    spoken = claim.has_free_state
    domains = {name: domain for name, domain in claim.domains.items() if name not in claim.valued}
    for name in claim.names:
        if name not in claim.domains and (name not in question.model.equations or spoken):
            domains[name] = Domain.POSITIVE if case.orthant else Domain.REAL
    values: dict[Any, Any] = {}
    for name, domain in domains.items():
        charge(10)
        top, bottom, decade = chance.randint(1, 40), chance.randint(1, 20), chance.randint(-(k // 8), k // 8)
        top *= chance.choice(_SIDES[domain]) * 10 ** max(decade, 0)
        values[symbol(name)] = Fraction(top, bottom * 10 ** max(-decade, 0))
    try:
        for name, ends in question.vary.items():
            claim.enter(values)
            low, high = map(case.value, ends)
            values[symbol(name)] = total(
                [low, times(total([high, -low]), Fraction(chance.randint(1, 100), 101))]
            )
        on_edge = case.leaves_by_edge or k % 3 == 2
        if "nonnegative" in claim.words and spoken and on_edge:
            values[case.states[(k if case.leaves_by_edge else k // 3) % len(case.states)]] = Fraction(0)
        _meet_equations(claim, values, [node for part in claim.parts for node in part.edges(k, on_edge)])
    except (NoValue, Beyond, Absent):
        return None
    return values


def _meet_equations(claim: Assertion, values: dict[Any, Any], equations: list[Comparison]) -> None:
    """Each equation is solved for a name in which it is linear, if it has one."""
    case, free = claim.case, list(values)[::-1]
    for equation in dict.fromkeys(equations):
        claim.enter(values)
        with suppress(Beyond):
            left, right = (entries(case.formula(side))[0] for side in equation.operands)
            used = symbols_in(gap := left - right)
            for x in (x for x in free if x in used and used <= case.values.keys()):
                slope = derivative(gap, {x: 1})
                if x not in symbols_in(slope) and (rate := case.number(slope)):
                    values[x] = total([values[x], -over(case.number(gap), rate)])
                    free = [other for other in free if other not in used]
                    break
