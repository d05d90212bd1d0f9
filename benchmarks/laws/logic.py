"""Variants whose verdicts logic ties to the claim's: its parts, its negation, its premises, its instances."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from random import Random

from symcheck.engine.parts import parts_of
from symcheck.language.syntax import Call, Comparison, Logic, Name, Node, Not, Number, Product
from symcheck.language.vocabulary import WORDS, Gives
from symcheck.paper import Question
from symcheck.semantics.mentions import (
    BIFURCATIONS,
    conjuncts_of,
    counted,
    mentioned,
    names_in,
    reached,
    unfolded,
)

from .reading import bound_names, calls_of, gives, points_taken, refuse_rescaling, selects_instance, words_of
from .trials import Subject, Trial, Unfit, both_confirmed, one_contradicted, refuted, unlike_its_parts
from .values import drawn_values

_MONOTONE = {"increasing", "decreasing"}
_OVER_A_REGION = {
    *("forall", "invariant", "nonnegative", "uniformly_bounded", "persistent", "uniformly_persistent"),
    *("lyapunov", "globally_stable", "dulac", "no_cycles", *BIFURCATIONS),
}
_TAKING_ANY_POINT = {"exists", "equilibrium", "only_equilibria", "eigenvalue"}


def _saying(question: Question, *statements: Node) -> Question:
    return replace(question, statements=statements)


def _under(question: Question, *hypotheses: Node) -> Question:
    return replace(question, given=(*question.given, *hypotheses))


def _possibility(question: Question) -> tuple[Node | None, bool]:
    """The S of `possible(S)` or `not possible(S)`, and whether the claim asks for an example."""
    match question.statements:
        case (Call("possible", (inner,)),):
            return inner, True
        case (Not(Call("possible", (inner,))),):
            return inner, False
    return None, False


def _refuse_valued_monotony(question: Question) -> None:
    if words_of(question) & _MONOTONE and bound_names(question) & question.values.keys():
        raise Unfit("increasing frees a value only where it stands alone")


def parts(subject: Subject, rng: Random) -> Iterator[Trial]:
    """A list is confirmed only if each part is, and is confirmed if all are."""
    question, partner = subject.question, subject.partner
    if _possibility(question)[0]:
        return
    own = conjuncts_of(question, question.statements)
    lists = [(question, [_saying(question, part) for part in own])] if len(own) > 1 else []
    if partner and not _possibility(partner)[0]:
        joined = replace(
            question,
            statements=(*question.statements, *partner.statements),
            symbols={**question.symbols, **partner.symbols},
            points={**question.points, **partner.points},
            definitions={**question.definitions, **partner.definitions},
            other_models={**question.other_models, **partner.other_models},
        )
        lists.append((joined, [question, partner]))
    for whole, alone in lists:
        if selects_instance(whole):
            raise Unfit("P ~= (...) selects an instance for all parts")
        questions = {"list": whole} | {f"part-{i}": q for i, q in enumerate(alone, 1)}
        yield Trial(questions, unlike_its_parts, borrows=alone[-1] is partner)


def negation(subject: Subject, rng: Random) -> Iterator[Trial]:
    """`S` and `possible(not S)` are never both confirmed."""
    _refuse_valued_monotony(subject.question)
    # A failure near a printed end of vary is forgiven, so the ends are made exact.
    vary = {p: (_exact(low), _exact(high)) for p, (low, high) in subject.question.vary.items()}
    question = replace(subject.question, vary=vary)
    inner, existential = _possibility(question)
    if inner is None:
        opposites = [_possibly_not(part) for part in _negated_apart(question)]
    else:
        opposites = [_saying(question, Not(inner) if existential else Call("possible", (inner,)))]
    for opposite in opposites:
        yield Trial({"original": question, "opposite": opposite}, both_confirmed)


def _possibly_not(question: Question) -> Question:
    said = question.statements
    return _saying(question, Call("possible", (Not(said[0] if len(said) == 1 else Logic("and", said)),)))


def _negated_apart(question: Question) -> list[Question]:
    """The claim, or its parts if one's `exists` would make another false where that is passed over alone."""
    apart = parts_of(question)
    spreads = any((counted(question) - counted(p)) & {*mentioned(p, p.statements)} for p in apart)
    return apart if spreads else [question]


def _exact(end: Node) -> Node:
    return Product((end, Number("1")), ("/",))


def _is_on_parameters(question: Question, node: Node) -> bool:
    """Whether it is arithmetic on parameters and symbols over which no word ranges."""
    allowed = {*question.model.parameters, *question.symbols, *question.definitions} - bound_names(question)
    names = names_in(question, [node])
    settings = [question.values[name] for name in names & question.values.keys()]
    return (
        names <= allowed
        and all(WORDS[n.word].topic == "functions" for n in reached(question, [node]) if isinstance(n, Call))
        and all(_is_on_parameters(question, setting) for setting in settings)
    )


def _inequality(names: Iterable[str], rng: Random) -> Node:
    """Strict, so that it never singles out an edge that the claim passes over."""
    first, *others = rng.sample(names := sorted(names), len(names))
    bound = Name(others[0]) if others and rng.random() < 0.5 else Number(rng.choice(("0.3", "1", "2", "7")))
    return Comparison((Name(first), bound), (rng.choice("<>"),))


def _parameters(question: Question) -> list[str]:
    """Those that a hypothesis may name: the free ones, if there are any."""
    fit = [p for p in question.model.parameters if _is_on_parameters(question, Name(p))]
    return [p for p in fit if p not in question.values] or fit


def premise(subject: Subject, rng: Random) -> Iterator[Trial]:
    """For `A` on parameters, `given: A` is contradicted exactly when `A implies` is."""
    question = subject.question
    if _possibility(question)[0]:
        return
    refuse_rescaling(question)
    _refuse_valued_monotony(question)
    splits = [
        (A, replace(question, given=question.given[:i] + question.given[i + 1 :]))
        for i, A in enumerate(question.given)
    ]
    match [unfolded(question, statement) for statement in question.statements]:
        case [Logic("implies", (A, B))]:
            splits.append((A, _saying(question, B)))
    splits = [(A, rest) for A, rest in splits if _is_on_parameters(question, A)]
    rng.shuffle(splits)
    if names := _parameters(question):
        splits.append((_inequality(names, rng), question))
    for A, rest in splits:
        implied = _saying(rest, *(Logic("implies", (A, statement)) for statement in rest.statements))
        yield Trial({"as-given": _under(rest, A), "as-premise": implied}, one_contradicted)


def _existence(question: Question) -> list[Node]:
    """That each point exists which the claim mentions or takes for granted."""
    assuming = [
        c for c in calls_of(question) if gives(c) is Gives.STATEMENT and c.word not in _TAKING_ANY_POINT
    ]
    points = [*map(Name, mentioned(question, question.statements)), *points_taken(question, assuming)]
    return [Call("exists", (point,)) for point in dict.fromkeys(points)]


def values(subject: Subject, rng: Random) -> Iterator[Trial]:
    """A theorem is never contradicted at values that meet its hypotheses and at which its points exist."""
    question = subject.question
    if _possibility(question)[1]:
        return
    refuse_rescaling(question)
    for _ in range(2):
        if drawn := drawn_values(question, rng):
            vary = {name: ends for name, ends in question.vary.items() if name not in drawn}
            there = replace(question, values={**question.values, **drawn}, vary=vary)
            # The hypotheses stay, so values that miss them give `vacuous`, and no false alarm.
            variant = _under(there, *_existence(question))
            yield Trial({"theorem": question, "at-values": variant}, refuted, narrows=True)


def hypothesis(subject: Subject, rng: Random) -> Iterator[Trial]:
    """A theorem is never contradicted under a further hypothesis."""
    question = subject.question
    if _possibility(question)[1]:
        return
    refuse_rescaling(question)
    choices = [[p for p in _parameters(question) if p not in question.values]]
    if not words_of(question) & _OVER_A_REGION and not question.starts:
        choices.append(sorted(names_in(question, question.statements) & question.model.equations.keys()))
    # A critical value at which the point exists in no case that is left counts as wrong.
    critical = points_taken(question, [call for call in calls_of(question) if call.word in BIFURCATIONS])
    existing = [Call("exists", (P,)) for P in critical]
    for names in filter(None, rng.sample(choices, len(choices))):
        variant = _under(question, _inequality(names, rng), *existing)
        yield Trial({"theorem": question, "narrowed": variant}, refuted, narrows=True)
