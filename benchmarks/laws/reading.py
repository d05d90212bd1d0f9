"""What the laws need to know of a question's formulas."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from symcheck.language.syntax import (
    Call,
    Comparison,
    Index,
    Name,
    Negative,
    Node,
    Power,
    Product,
    Sum,
    Vector,
)
from symcheck.language.vocabulary import WORDS, Gives, Takes
from symcheck.paper import Question
from symcheck.semantics.mentions import reached, solved_name, unfolded

from .trials import Unfit

_RANKS = {Gives.STATE_VECTOR: 1, Gives.COEFFICIENTS: 1, Gives.SPECTRUM: 1, Gives.STATE_MATRIX: 2}


def nodes_of(question: Question) -> list[Node]:
    """All that the claim and its hypotheses reach."""
    return list(reached(question, (*question.statements, *question.given, *question.model.assume)))


def calls_of(question: Question) -> list[Call]:
    return [node for node in nodes_of(question) if isinstance(node, Call)]


def words_of(question: Question) -> set[str]:
    return {call.word for call in calls_of(question)}


def gives(call: Call) -> Gives:
    return WORDS[call.word].signatures[0].gives


def rank(question: Question, node: Node) -> int:
    """0 for a number, 1 for a vector and 2 for a matrix."""
    match node := unfolded(question, node):
        case Name(name):
            return int(name in question.points)
        case Vector(entries):
            return 1 + rank(question, entries[0])
        case Index(base, indices):
            return max(0, rank(question, base) - len(indices))
        case Negative(first) | Power(first) | Sum((first, *_)):
            return rank(question, first)
        case Product(factors):
            found = 0
            for factor in (rank(question, factor) for factor in factors):
                found += factor - 2 * bool(found and factor)
            return found
        case Call() if gives(node) in (Gives.SAME, Gives.TRANSPOSED):
            return rank(question, node.arguments[0])
        case Call():
            return _RANKS.get(gives(node), 0)
    return 0


def roles(question: Question, call: Call) -> list[tuple[Takes, Node]]:
    """Each argument with what it is to the word. A linearisation is told as a point or a square matrix."""
    takes = next(
        t for s in WORDS[call.word].signatures if (t := s.for_count(len(call.arguments))) is not None
    )

    def role(kind: Takes, argument: Node) -> Takes:
        if kind is Takes.LINEARISATION:
            return Takes.SQUARE if rank(question, argument) == 2 else Takes.POINT
        if kind is Takes.POINT and isinstance(argument, Comparison):
            return Takes.REPLACEMENT
        return Takes.POINT if kind is Takes.SOLVED else kind

    return [(role(kind, argument), argument) for kind, argument in zip(takes, call.arguments, strict=True)]


def points_taken(question: Question, calls: Iterable[Call]) -> list[Node]:
    return [argument for call in calls for kind, argument in roles(question, call) if kind is Takes.POINT]


def selects_instance(question: Question) -> bool:
    """Whether it holds a `P ~= (...)` for a solved point."""
    return any(
        isinstance(node, Comparison) and node.operators[0] == "~=" and solved_name(question, node.operands[0])
        for node in nodes_of(question)
    )


def bound_names(question: Question) -> set[str]:
    """The parameters and symbols over which a word ranges by itself."""
    names = set()
    for call in calls_of(question):
        for kind, argument in roles(question, call):
            ranging = kind in (Takes.CRITICAL, Takes.PARAMETER, Takes.INDETERMINATE) or (
                kind is Takes.QUANTITY and (gives(call) is Gives.STATEMENT or call.word == "parameter_limit")
            )
            name = argument.operands[0] if isinstance(argument, Comparison) else argument
            if ranging and isinstance(name, Name):
                names.add(name.name)
    return names


def refuse_rescaling(question: Question) -> None:
    if question.other_models:
        raise Unfit("rescales gives names a meaning of its own")


def with_formulas(
    question: Question, value: Callable[[Node], Node], point: Callable[[Node], Node]
) -> Question:
    """With every formula rewritten: points and starts by `point`, and the rest by `value`."""
    model = question.model
    return replace(
        question,
        model=replace(
            model,
            equations={x: value(f) for x, f in model.equations.items()},
            assume=tuple(map(value, model.assume)),
            length=model.length and value(model.length),
            diffusion=tuple(tuple(map(value, row)) for row in model.diffusion),
            noise=tuple(tuple(map(value, row)) for row in model.noise),
        ),
        statements=tuple(map(value, question.statements)),
        given=tuple(map(value, question.given)),
        points={
            name: replace(P, coordinates=point(P.coordinates), given=tuple(map(value, P.given)))
            for name, P in question.points.items()
        },
        definitions={name: value(node) for name, node in question.definitions.items()},
        values={name: value(node) for name, node in question.values.items()},
        vary={name: (value(low), value(high)) for name, (low, high) in question.vary.items()},
        starts=tuple(map(point, question.starts)),
    )
