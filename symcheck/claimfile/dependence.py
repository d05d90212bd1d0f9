"""Which names a checked formula really depends on, and cycles among such dependencies."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from graphlib import CycleError, TopologicalSorter

from symcheck.claimfile.namespace import Namespace
from symcheck.language.syntax import Call, Comparison, Logic, Name, Node, Number, children
from symcheck.language.vocabulary import WORDS, Binds


def free_names(node: Node, scope: Namespace) -> set[str]:
    """The states, parameters, symbols and unknowns left once definitions and `at` are worked in."""
    match node := scope.resolved(node):
        case Name():
            return {node.name}
        case Call("at", (formula, *rest)):
            if isinstance(rest[0], Comparison):
                lefts, rest = [children(side)[0] for side in rest], [children(side)[1] for side in rest]
                replaced = {left.name for left in lefts if isinstance(left, Name)}
            else:
                replaced = set(scope.states)
            return (free_names(formula, scope) - replaced).union(*(free_names(n, scope) for n in rest))
        case Call("dot" | "next" | "generator", (formula,)):
            return free_names(formula, scope) | set(scope.states)
        case Call("field" | "jacobian", ()):
            return set(scope.states)
        case Call("r0", (point, *_)):
            return free_names(point, scope)
    names = set[str]().union(*(free_names(child, scope) for child in children(node)))
    if not isinstance(node, Call):
        return names
    if Binds.VARIABLE in WORDS[node.word].binds:
        return names - free_names(node.arguments[1], scope)
    return names - set(scope.states) if WORDS[node.word].binds & {Binds.STATES, Binds.START} else names


def faces(hypothesis: Node, scope: Namespace) -> set[str]:
    """The states that a hypothesis holds at zero."""
    match scope.resolved(hypothesis):
        case Logic("and", operands):
            return set[str]().union(*(faces(operand, scope) for operand in operands))
        case Comparison(operands, operators) if set(operators) == {"=="}:
            if any(isinstance(side, Number) and not side.value for side in operands):
                return {side.name for side in operands if isinstance(side, Name)} & set(scope.states)
    return set()


def find_cycle(edges: Mapping[str, Collection[str]]) -> list[str]:
    """Some cycle of the graph, or nothing."""
    graph = TopologicalSorter[str](dict.fromkeys(edges, ()))
    for name in edges:
        for following in sorted(edges[name]):
            graph.add(following, name)
    try:
        graph.prepare()
    except CycleError as error:
        return list(error.args[1][:-1])
    return []
