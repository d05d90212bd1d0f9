"""Which names and solved points a statement reaches, through all its definitions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from symcheck.language.syntax import (
    Call,
    Comparison,
    Logic,
    Name,
    Negative,
    Node,
    Not,
    Number,
    Vector,
    children,
)
from symcheck.language.vocabulary import WORDS, Binds, Over, Takes, words_with
from symcheck.paper import Question

BIFURCATIONS = frozenset(
    name for name, word in WORDS.items() if any(Takes.CRITICAL in s.takes for s in word.signatures)
)
MONOTONE = words_with(Over.PARAMETER)


def unfolded(question: Question, node: Node) -> Node:
    """What a name stands for, if it is a definition or a point given by formulas."""
    while isinstance(node, Name):
        point = question.points.get(node.name)
        if node.name in question.definitions:
            node = question.definitions[node.name]
        elif point and not point.solved:
            node = point.coordinates
        else:
            break
    return node


def solved_name(question: Question, node: Node) -> str | None:
    node = unfolded(question, node)
    return node.name if isinstance(node, Name) and node.name in question.points else None


def entries(question: Question, node: Node) -> tuple[Node, ...]:
    node = unfolded(question, node)
    return tuple(unfolded(question, e) for e in node.entries) if isinstance(node, Vector) else (node,)


def printed_number(node: Node) -> Number | None:
    while isinstance(node, Negative):
        node = node.operand
    return node if isinstance(node, Number) else None


def reached(question: Question, nodes: Iterable[Node], *, bound: bool = True) -> Iterator[Node]:
    """Every node under these, with names unfolded. Without `bound`, not what a word binds itself."""
    stack, seen = list(nodes)[::-1], set()
    owners = {u: name for name, point in reversed([*question.points.items()]) for u in point.unknowns}
    while stack:
        node = stack.pop()
        yield node
        if not bound and isinstance(node, Call):
            stack += _unbound_arguments(question, node)[::-1]
        elif not isinstance(node, Name):
            stack += children(node)[::-1]
        elif node.name not in seen:
            seen.add(node.name)
            if node.name in question.definitions:
                stack.append(question.definitions[node.name])
            elif point := question.points.get(node.name):
                stack += (*point.given[::-1], point.coordinates)
            elif node.name in owners:
                stack.append(Name(owners[node.name]))


def _unbound_arguments(question: Question, call: Call) -> tuple[Node, ...]:
    if Binds.POINTS in WORDS[call.word].binds or (call.word in MONOTONE and not swept(question)):
        return ()
    if Binds.INSTANCE not in WORDS[call.word].binds:
        return call.arguments
    if WORDS[call.word].over is Over.INSTANCES and (own := solved_name(question, call.arguments[0])):
        return tuple(Name(other) for other in mentioned(question, call.arguments) if other != own)
    outside: list[Node] = []
    for argument in call.arguments:
        name = solved_name(question, argument)
        outside += (
            [argument]
            if name is None
            else [Name(other) for other in mentioned(question, [argument]) if other != name]
        )
    return tuple(outside)


def mentioned(question: Question, nodes: Iterable[Node]) -> list[str]:
    """The solved points of which the statements speak, as opposed to those that a word binds."""
    names = (node.name for node in reached(question, nodes, bound=False) if isinstance(node, Name))
    return [name for name in dict.fromkeys(names) if name in question.points and question.points[name].solved]


def names_in(question: Question, nodes: Iterable[Node]) -> set[str]:
    return {node.name for node in reached(question, nodes) if isinstance(node, Name)}


def calls(question: Question, nodes: Iterable[Node], words: Iterable[str]) -> list[Call]:
    wanted = set(words)
    return [node for node in reached(question, nodes) if isinstance(node, Call) and node.word in wanted]


def counted(question: Question) -> set[str | None]:
    """The solved points whose `exists` or `count` the claim contains."""
    found = calls(question, question.statements, words_with(Over.INSTANCES))
    return {solved_name(question, call.arguments[0]) for call in found}


def point_arguments(call: Call) -> list[Node]:
    """The arguments at which the word takes a point."""
    for signature in WORDS[call.word].signatures:
        takes = signature.for_count(len(call.arguments)) or ()
        found = [
            a
            for a, kind in zip(call.arguments, takes, strict=False)
            if kind in (Takes.POINT, Takes.LINEARISATION)
        ]
        if found:
            return found
    return []


def conjuncts_of(question: Question, nodes: Iterable[Node]) -> list[Node]:
    """The statements, with each `and` and each chain of comparisons taken apart."""
    found: list[Node] = []
    for node in (unfolded(question, node) for node in nodes):
        if isinstance(node, Logic) and node.operator == "and":
            found += conjuncts_of(question, node.operands)
        elif isinstance(node, Comparison):
            found += [Comparison(node.operands[i : i + 2], (how,)) for i, how in enumerate(node.operators)]
        else:
            found.append(node)
    return found


def atoms_of(question: Question, nodes: Iterable[Node]) -> Iterator[Node]:
    """The statements that the logic joins."""
    for node in (unfolded(question, node) for node in nodes):
        if isinstance(node, Logic | Not) or (isinstance(node, Call) and node.word == "possible"):
            yield from atoms_of(question, children(node))
        else:
            yield node


def selections(question: Question, nodes: Iterable[Node]) -> dict[str, list[Comparison]]:
    """For each solved point, the comparisons `P ~= (...)` that pick an instance of it."""
    found: dict[str, list[Comparison]] = {}
    for node in dict.fromkeys(n for n in reached(question, nodes, bound=False) if isinstance(n, Comparison)):
        match node:
            case Comparison((point, _), ("~=",)) if name := solved_name(question, point):
                found.setdefault(name, []).append(node)
    return found


def swept(question: Question) -> frozenset[str]:
    """The parameters of `increasing` and `decreasing`, if the claim says nothing that needs their values."""
    parts = conjuncts_of(question, question.statements)
    monotone = [node for node in parts if isinstance(node, Call) and node.word in MONOTONE]
    names = {name for call in monotone for name in names_in(question, call.arguments[1:])}
    if len(calls(question, [*parts, *question.given], MONOTONE)) > len(monotone):
        return frozenset()
    valued = names & question.values.keys()
    return frozenset() if valued and (len(monotone) < len(parts) or len(names) > 1) else frozenset(names)
