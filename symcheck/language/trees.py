"""Small questions about syntax trees, and replacing names in them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from symcheck.language.syntax import (
    Call,
    Comparison,
    Index,
    Name,
    Negative,
    Node,
    Not,
    Number,
    Power,
    Sum,
    Vector,
    children,
)


def whole_number(node: Node) -> int:
    """The value of a counting number written in digits; 0 for anything else."""
    if isinstance(node, Number) and node.text.isdigit() and len(node.text) < 10 and not node.imaginary:
        return int(node.text)
    return 0


def value_at(formula: Node, time: Number) -> Call:
    """`N(30)` or `N(0)`: the value on the trajectory at this time."""
    word, arguments = ("at_time", (formula, time)) if time.value else ("initial", (formula,))
    return Call(word, arguments, place=formula.place)


def name_and_time(node: Node) -> tuple[Name, Number] | None:
    """The parts of a call that is written as `N(30)` or `N(0)`."""
    match node:
        case Call("initial", (Name() as name,)):
            return name, Number("0")
        case Call("at_time", (Name() as name, Number(imaginary=False) as time)):
            return name, time
    return None


def infinite_end(node: Node, declared: Collection[str]) -> int:
    """1 for `infinity` and -1 for its negative, unless that name is declared; else 0."""
    side, name = (-1, node.operand) if isinstance(node, Negative) else (1, node)
    return side if name == Name("infinity") and "infinity" not in declared else 0


def critical_parameters(call: Call) -> list[Name]:
    """Those of a bifurcation word: the p of each `p == g`, or the name before an equation."""
    if len(call.arguments) == 3 and isinstance(name := call.arguments[1], Name):
        return [name]
    claims = (a for a in call.arguments[len(call.arguments) > 1 :] if isinstance(a, Comparison))
    return [name for claim in claims if isinstance(name := claim.operands[0], Name)]


def entries_of(node: Node) -> tuple[Node, ...]:
    """A vector's entries, where a scalar serves as a vector of one."""
    return node.entries if isinstance(node, Vector) else (node,)


def written_out(node: Node, definitions: Mapping[str, Node]) -> Node:
    """The tree with every definition, at any depth, replaced by its formula."""
    if isinstance(node, Name) and node.name in definitions:
        return written_out(definitions[node.name], definitions)
    return with_children(node, tuple(written_out(child, definitions) for child in children(node)))


def with_past_states(node: Node, states: Collection[str], definitions: Mapping[str, Node]) -> Node:
    """The tree with each past definition, such as `N(t - tau)`, written out into past states."""

    def earlier(part: Node, lag: Node) -> Node:
        if isinstance(part, Name) and part.name in states:
            return Call("past", (part, lag), place=part.place)
        return with_children(part, tuple(earlier(child, lag) for child in children(part)))

    if isinstance(node, Call) and node.word == "past":
        return earlier(written_out(node.arguments[0], definitions), node.arguments[1])
    return with_children(node, tuple(with_past_states(n, states, definitions) for n in children(node)))


def past_time(lag: Node) -> Sum:
    """`t - tau1 - tau2`, for the lag `tau1 + tau2`."""
    terms = lag.operands if isinstance(lag, Sum) and "-" not in lag.operators else (lag,)
    return Sum((Name("t"), *terms), ("-",) * len(terms))


def lag_of(time: Node) -> Node | None:
    """The inverse of `past_time`."""
    if not isinstance(time, Sum) or time.operands[0] != Name("t") or "+" in time.operators:
        return None
    first, *rest = time.operands[1:]
    return Sum((first, *rest), ("+",) * len(rest), place=first.place) if rest else first


def renamed(node: Node, names: Mapping[str, str]) -> Node:
    if isinstance(node, Name):
        return Name(names[node.name]) if node.name in names else node
    return with_children(node, tuple(renamed(child, names) for child in children(node)))


def regrouped(node: Node) -> Node:
    """The tree with square brackets around one entry read as round ones. A matrix keeps its rows."""
    if not isinstance(node, Vector):
        return with_children(node, tuple(map(regrouped, children(node))))
    if all(isinstance(row, Vector) for row in node.entries):
        rows = (with_children(row, tuple(map(regrouped, children(row)))) for row in node.entries)
        return with_children(node, tuple(rows))
    entries = tuple(map(regrouped, node.entries))
    return entries[0] if len(entries) == 1 else with_children(node, entries)


def with_children(node: Node, below: tuple[Node, ...]) -> Node:
    """The node itself if they are the ones it has."""
    if all(new is old for new, old in zip(below, children(node), strict=True)):
        return node
    match node:
        case Number() | Name():
            return node
        case Call():
            return replace(node, arguments=below)
        case Index():
            return replace(node, base=below[0])
        case Vector():
            return replace(node, entries=below)
        case Negative() | Not():
            return replace(node, operand=below[0])
        case Power():
            return replace(node, base=below[0], exponent=below[1])
        case _:
            return replace(node, operands=below)
