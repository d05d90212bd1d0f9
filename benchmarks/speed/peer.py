"""A claim's two sides as plain sympy, built from its tree as an author would type them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import sympy

from symcheck.language import syntax
from symcheck.language.syntax import Call, Comparison, Node
from symcheck.paper import Question

_PLAIN = {"exp": "exp", "log": "log", "ln": "log", "sqrt": "sqrt", "abs": "Abs", "min": "Min", "max": "Max"}
_PLAIN |= {"det": "det", "trace": "trace", "diff": "diff"}
WORDS = {*_PLAIN, "at", "charpoly", "d2f", "d3f", "dot", "field", "jacobian", "transpose"}


def simplifies_to_zero(question: Question) -> bool:
    """Every entry is simplified, since symcheck too names every wrong one."""
    left_over = [sympy.simplify(difference) for difference in _Translation(question).differences()]
    return all(each == 0 for each in left_over)


class _Translation:
    def __init__(self, question: Question) -> None:
        self.question, model = question, question.model
        domains = {**dict.fromkeys(model.equations, model.states), **model.parameters, **question.symbols}
        self.names = {name: sympy.Symbol(name, **{str(domain): True}) for name, domain in domains.items()}
        self.states = [self.names[state] for state in model.equations]
        self.field = sympy.Matrix([self.value(rate) for rate in model.equations.values()])

    def differences(self) -> Iterator[Any]:
        values = {self.names[name]: self.value(node) for name, node in self.question.values.items()}
        for statement in self.question.statements:
            assert isinstance(statement, Comparison)
            for left, right in pairwise(map(self.value, statement.operands)):
                for a, b in zip(_entries(left), _entries(right), strict=True):
                    yield (a - b).subs(values)

    def value(self, node: Node) -> Any:
        match node:
            case syntax.Number():
                return sympy.Rational(*node.value.as_integer_ratio()) * (sympy.I if node.imaginary else 1)
            case syntax.Name(name):
                if name not in self.names:
                    point = self.question.points.get(name)
                    tree = point.coordinates if point else self.question.definitions[name]
                    self.names[name] = self.value(tree)
                return self.names[name]
            case syntax.Negative(operand):
                return -self.value(operand)
            case syntax.Power(base, exponent):
                return self.value(base) ** self.value(exponent)
            case syntax.Sum(operands, operators) | syntax.Product(operands, operators):
                total, *others = map(self.value, operands)
                for operator, other in zip(operators, others, strict=True):
                    other = -other if operator == "-" else 1 / other if operator == "/" else other
                    total = total + other if operator in "+-" else _times(total, other)
                return total
            case syntax.Vector(entries):
                return sympy.Matrix([e.T if e.is_Matrix else e for e in map(self.value, entries)])
            case syntax.Index(base, indices):
                matrix, places = self.value(base), tuple(index - 1 for index in indices)
                if len(places) == 2:
                    return matrix[places]
                return matrix[places[0]] if matrix.cols == 1 else matrix.row(places[0]).T
            case Call("at", (formula, *places)):
                return self.at(self.value(formula), *places)
            case Call():
                return self.call(node)
        raise ValueError(f"no translation of {node}")

    def at(self, formula: Any, *places: Node) -> Any:
        put: dict[Any, Any] = {}
        for place in places:
            if isinstance(place, Comparison):
                put[self.value(place.operands[0])] = self.value(place.operands[1])
            else:
                put |= zip(self.states, _entries(self.value(place)), strict=True)
        return formula.subs(put, simultaneous=True)

    def call(self, node: Call) -> Any:
        arguments = [self.value(each) for each in node.arguments]
        match node.word:
            case "field":
                return self.field
            case "transpose":
                return arguments[0] if arguments[0].cols == 1 else arguments[0].T
            case "dot":
                terms = [arguments[0].diff(x) * rate for x, rate in zip(self.states, self.field, strict=True)]
                return sum(terms[1:], terms[0])
            case "jacobian":
                return self.at(self.field.jacobian(self.states), *node.arguments)
            case "charpoly":
                matrix = (
                    arguments[0] if arguments[0].is_square else self.call(Call("jacobian", node.arguments))
                )
                return sympy.Matrix(matrix.charpoly(simplify=lambda each: each).all_coeffs()[1:])
            case "d2f" | "d3f":
                derivative = self.field
                put: dict[Any, Any] = {}
                for direction in arguments[1:]:
                    held = [sympy.Dummy() for _ in self.states]
                    derivative = derivative.jacobian(self.states) * sympy.Matrix(held)
                    put |= zip(held, direction, strict=True)
                return self.at(derivative, node.arguments[0]).subs(put)
        return getattr(sympy, _PLAIN[node.word])(*arguments)


def _times(a: Any, b: Any) -> Any:
    if a.is_Matrix and b.is_Matrix and a.cols == 1:
        return a.dot(b) if b.cols == 1 else (a.T * b).T
    return a * b


def _entries(value: Any) -> list[Any]:
    return list(value) if value.is_Matrix else [value]
