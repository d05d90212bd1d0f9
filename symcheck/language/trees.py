"""Small questions about syntax trees, and replacing names in them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from symcheck.language.syntax import Call, Index, Name, Negative, Node, Not, Number, Power, Vector


def whole_number(node: Node) -> int:
    """The value of a counting number written in digits; 0 for anything else."""
    if isinstance(node, Number) and node.text.isdigit() and len(node.text) < 10 and not node.imaginary:
        return int(node.text)
    return 0


def entries_of(node: Node) -> tuple[Node, ...]:
    """A vector's entries, where a scalar serves as a vector of one."""
    return node.entries if isinstance(node, Vector) else (node,)


def written_out(node: Node, definitions: Mapping[str, Node]) -> Node:
    """The tree with every definition, at any depth, replaced by its formula."""

    def visit(node: Node) -> Node:
        match node:
            case Number():
                return node
            case Name():
                return visit(definitions[node.name]) if node.name in definitions else node
            case Call():
                return replace(node, arguments=tuple(map(visit, node.arguments)))
            case Index():
                return replace(node, base=visit(node.base))
            case Vector():
                return replace(node, entries=tuple(map(visit, node.entries)))
            case Negative() | Not():
                return replace(node, operand=visit(node.operand))
            case Power():
                return replace(node, base=visit(node.base), exponent=visit(node.exponent))
            case _:
                return replace(node, operands=tuple(map(visit, node.operands)))

    return visit(node)
