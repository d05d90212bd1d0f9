"""Writes a syntax tree as text that reads back as an equal tree."""

from __future__ import annotations

from symcheck.language.syntax import (
    Call,
    Comparison,
    Index,
    Logic,
    Name,
    Negative,
    Node,
    Not,
    Number,
    Power,
    Product,
    Sum,
    Vector,
)
from symcheck.language.trees import name_and_time, past_time

_LOGIC = {"iff": 0, "implies": 1, "or": 2, "and": 3}
_LEVELS = {Not: 4, Comparison: 5, Sum: 6, Product: 7, Negative: 8, Power: 9}
_ATOM = 10


def to_text(node: Node) -> str:
    match node:
        case Number(text, raised=True):
            # Not 2.5e-3, which is refused where e is declared, and is not exact at an end of vary.
            digits, _, exponent = text.partition("e")
            return f"{digits}*10^{exponent or 0}".removeprefix("1*") + "i" * node.imaginary
        case Negative(Number(raised=True) as number):
            return "-" + to_text(number)
        case Number():
            return node.text + "i" * node.imaginary
        case Name():
            return node.name
        case Call("pi", ()):
            return "pi"
        case Call("past", (state, lag)):
            return f"{to_text(state)}({to_text(past_time(lag))})"
        case Call() if timed := name_and_time(node):
            return f"{to_text(timed[0])}({to_text(timed[1])})"
        case Call():
            return (
                f"{node.word.replace('parameter_limit', 'limit')}({', '.join(map(to_text, node.arguments))})"
            )
        case Index():
            bare = isinstance(node.base, Name | Call | Index | Vector)
            base = to_text(node.base) if bare else f"({to_text(node.base)})"
            return f"{base}[{', '.join(map(str, node.indices))}]"
        case Vector():
            return _vector(node)
        case Negative():
            return "-" + _operand(node.operand, node)
        case Not():
            return "not " + _operand(node.operand, node)
        case Power():
            return f"{_factor(node.base, node)}^{_operand(node.exponent, node)}"
        case Logic():
            return f" {node.operator} ".join(_operand(operand, node) for operand in node.operands)
        case _:
            return _chain(node)


def _level(node: Node) -> int:
    match node:
        case Number(raised=True) | Negative(Number(raised=True)):
            return _LEVELS[Product]
    return _LOGIC[node.operator] if isinstance(node, Logic) else _LEVELS.get(type(node), _ATOM)


def _operand(node: Node, parent: Node) -> str:
    return to_text(node) if _level(node) > _level(parent) else f"({to_text(node)})"


def _factor(node: Node, parent: Node) -> str:
    """A base or a divisor, where `2i` would read as two factors."""
    imaginary = isinstance(node, Number) and node.imaginary
    return f"({to_text(node)})" if imaginary else _operand(node, parent)


def _chain(node: Sum | Product | Comparison) -> str:
    parts = [_operand(node.operands[0], node)]
    for operator, operand in zip(node.operators, node.operands[1:], strict=True):
        text = _factor(operand, node) if operator == "/" else _operand(operand, node)
        if text.startswith("-") and not isinstance(node, Comparison):
            text = f"({text})"
        parts += [operator, text]
    return ("" if isinstance(node, Product) else " ").join(parts)


def _vector(node: Vector, *, row: bool = False) -> str:
    texts = [_vector(e, row=True) if isinstance(e, Vector) else to_text(e) for e in node.entries]
    square = row or len(texts) == 1 or any(isinstance(entry, Vector) for entry in node.entries)
    return f"[{', '.join(texts)}]" if square else f"({', '.join(texts)})"
