"""Builds, measures and evaluates the formulas of a simulator's file."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

from symcheck.language.elementary import ON_FLOATS, operate
from symcheck.language.syntax import Call, Name, Negative, Node, Number, Product, Sum, children

ZERO, ONE = Number("0"), Number("1")
NUMERAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"


def number(text: str) -> Node:
    """A finite number. An exponent always has its sign, so only a name `e` could be mistaken for it."""
    value = Decimal(text)
    plain = f"{value.copy_abs():f}"
    plain = plain.rstrip("0").rstrip(".") if "." in plain else plain
    digits = plain.replace(".", "").strip("0")
    if len(plain) > len(digits) + 8:
        plain = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{value.adjusted():+d}"
    return Negative(Number(plain)) if value < 0 else Number(plain)


def total(terms: Iterable[tuple[str, Node]]) -> Node:
    """The sum of terms, each with its sign."""
    signed = [(sign, term) for sign, term in terms if term != ZERO]
    if not signed:
        return ZERO
    (sign, first), rest = signed[0], signed[1:]
    first = negative(first) if sign == "-" else first
    head = first if isinstance(first, Sum) else Sum((first,), ())
    operands = (*head.operands, *(term for _, term in rest))
    return Sum(operands, (*head.operators, *(sign for sign, _ in rest))) if rest else first


def negative(node: Node) -> Node:
    if isinstance(node, Product):
        return Product((negative(node.operands[0]), *node.operands[1:]), node.operators)
    return node.operand if isinstance(node, Negative) else Negative(node)


def factors(node: Node) -> list[tuple[str, Node]]:
    if isinstance(node, Product):
        return list(zip(("*", *node.operators), node.operands, strict=True))
    return [("*", node)]


def product(parts: Iterable[tuple[str, Node]]) -> Node:
    """The product of factors, each with its `*` or `/`."""
    flat = [pair for pair in flattened(parts) if pair[1] != ONE]
    return chained(flat if flat and flat[0][0] == "*" else [("*", ONE), *flat])


def flattened(parts: Iterable[tuple[str, Node]]) -> list[tuple[str, Node]]:
    """Without needless brackets: (a*b/c)*d is a*b/c*d."""
    return [pair for sign, part in parts for pair in (factors(part) if sign == "*" else [(sign, part)])]


def chained(parts: Iterable[tuple[str, Node]]) -> Node:
    signs, operands = zip(*parts, strict=True)
    node: Node = Product(operands, signs[1:]) if len(operands) > 1 else operands[0]
    return node


def times(*parts: Node) -> Node:
    return product(("*", part) for part in parts)


def over(top: Node, bottom: Node) -> Node:
    return product([("*", top), ("/", bottom)])


def logarithm(argument: Node, base: Node) -> Node:
    return over(Call("log", (argument,)), Call("log", (base,)))


def size(node: Node, definitions: Mapping[str, Node], known: dict[int, int]) -> int:
    """The number of parts with definitions written out. With `known`, shared parts are walked once."""
    if id(node) not in known:
        named = isinstance(node, Name) and definitions.get(node.name)
        known[id(node)] = 1 + sum(size(n, definitions, known) for n in ([named] if named else children(node)))
    return known[id(node)]


def evaluate(node: Node, value_of: Callable[[str], float]) -> float:
    """The value in floating point, good for signs; NaN where there is none."""
    parts = [evaluate(child, value_of) for child in children(node)]
    try:
        if isinstance(node, Call) and node.word == "past":
            return parts[0]
        if isinstance(node, Name):
            return value_of(node.name)
        return float(node.text if isinstance(node, Number) else operate(node, parts, ON_FLOATS, math.pow))
    except (ArithmeticError, ValueError):
        return math.nan
