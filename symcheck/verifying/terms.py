"""Formulas as sympy expressions, built from the syntax tree."""

from __future__ import annotations

from typing import Any

import sympy

from symcheck.language.syntax import (
    Call,
    Comparison,
    Index,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    Sum,
    Vector,
)
from symcheck.language.trees import whole_number
from symcheck.paper import Question
from symcheck.verifying.numbers import DIGITS, Beyond, Undefined

TIME = sympy.Dummy("time", real=True)
_FUNCTIONS = {
    name: getattr(sympy, name) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan")
}
_FUNCTIONS |= {"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max}


def symbol(name: str) -> Any:
    return sympy.Symbol(name, real=True)


def is_array(term: Any) -> bool:
    return isinstance(term, sympy.MatrixBase)


def entries(term: Any) -> list[Any]:
    return list(term) if is_array(term) else [term]


def column(term: Any) -> Any:
    return sympy.ImmutableMatrix(entries(term))


class Terms:
    """sympy cancels x/x at once, so `needs` collects the parts that must be defined as well."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.needs: list[Any] = []
        self.states = [symbol(name) for name in question.model.equations]
        self.initial = {state: sympy.Dummy(real=True) for state in self.states}
        self._named: dict[Node, tuple[Any, list[Any]]] = {}

    def term(self, node: Node) -> Any:
        match node:
            case Number():
                size = sympy.Rational(node.value.numerator, node.value.denominator)
                return size * sympy.I if node.imaginary else size
            case Name(name) if name in self.question.points:
                return column(self._shared(self.question.points[name].coordinates))
            case Name(name) if name in self.question.definitions:
                return self._shared(self.question.definitions[name])
            case Name(name):
                return symbol(name)
            case Vector():
                parts = [self.term(entry) for entry in node.entries]
                return sympy.ImmutableMatrix([entries(part) for part in parts])
            case Index(base, (i,)):
                array = self.term(base)
                return array[i - 1, :].T if is_array(array) and array.cols > 1 else entries(array)[i - 1]
            case Index(base, (i, j)):
                array = self.term(base)
                return array[i - 1, j - 1] if is_array(array) else array
            case Negative():
                return -self.term(node.operand)
            case Sum():
                parts = [self.term(operand) for operand in node.operands]
                parts = [-p if o == "-" else p for o, p in zip(("+", *node.operators), parts, strict=True)]
                if any(map(is_array, parts)):
                    first, *rest = (part if is_array(part) else column(part) for part in parts)
                    return sum(rest, first)
                return sympy.Add(*parts)
            case Product():
                result = self.term(node.operands[0])
                for operator, operand in zip(node.operators, node.operands[1:], strict=True):
                    factor = self.term(operand)
                    result = _times(
                        result, self._needed(1 / entries(factor)[0]) if operator == "/" else factor
                    )
                return result
            case Power():
                return self._needed(self.term(node.base) ** self.term(node.exponent))
            case Call():
                return self.word(node)
        raise Beyond("a statement stands where a number should")

    def field(self) -> Any:
        return column(self._shared(Vector(tuple(self.question.model.equations.values()))))

    def rate(self, term: Any) -> Any:
        """The derivative along the flow."""
        return sum(
            (term.diff(x) * f for x, f in zip(self.states, self.field(), strict=True)), term.diff(TIME)
        )

    def at(self, term: Any, point: Any) -> Any:
        return term.xreplace(dict(zip(self.states, entries(point), strict=True)))

    def point(self, node: Node) -> Any:
        return column(self.term(node))

    def matrix(self, node: Node) -> Any:
        """A matrix as it is, or the Jacobian at a point."""
        term = self.term(node)
        if is_array(term) and (term.cols > 1 or term.rows == 1 < len(self.states)):
            return term
        return self.term(Call("jacobian", (node,)))

    def replaced(self, node: Node, changes: dict[Any, Any]) -> Any:
        mark = len(self.needs)
        term = self.term(node)
        self.needs[mark:] = [need.xreplace(changes) for need in self.needs[mark:]]
        return term.xreplace(changes)

    def word(self, node: Call) -> Any:
        match node.word, node.arguments:
            case "pi", ():
                return sympy.pi
            case "time", ():
                return TIME
            case "initial", (f,):
                return self.replaced(f, {**self.initial, TIME: sympy.Integer(0)})
            case "sqrt", (f,):
                return self._needed(sympy.sqrt(self.term(f)))
            case "log" | "ln", (f,):
                return self._needed(sympy.log(self.term(f)))
            case word, arguments if word in _FUNCTIONS:
                return _FUNCTIONS[word](*map(self.term, arguments))
            case "polyroot", (coefficients, k):
                polynomial = sympy.Poly(entries(self.term(coefficients)), sympy.Dummy(), domain=sympy.QQ)
                roots = real_roots(polynomial)
                if not 0 < whole_number(k) <= len(roots):
                    raise Undefined("the polynomial has no such root")
                return roots[whole_number(k) - 1]
            case "det" | "trace" | "transpose", (argument,):
                array = self.term(argument)
                if not is_array(array) or (node.word == "transpose" and array.cols == 1):
                    return array
                if node.word == "det":
                    return (-1) ** array.rows * characteristic(array)[-1]
                return array.trace() if node.word == "trace" else array.T
            case "diff", (f, Name(name), *order):
                return self.term(f).diff(symbol(name), whole_number(order[0]) if order else 1)
            case "dot", (f,):
                return self.rate(self.term(f))
            case "at", (f, *places):
                changes: dict[Any, Any] = {}
                for place in places:
                    if isinstance(place, Comparison):
                        changes[self.term(place.operands[0])] = self.term(place.operands[1])
                    else:
                        changes.update(zip(self.states, self.point(place), strict=True))
                return self.replaced(f, changes)
            case "field", ():
                return self.field()
            case "jacobian", ():
                return self.field().jacobian(self.states)
            case "jacobian", (place,):
                return self.replaced(Call("jacobian"), dict(zip(self.states, self.point(place), strict=True)))
            case "charpoly", (argument,):
                return sympy.ImmutableMatrix(characteristic(self.matrix(argument)))
            case "d2f" | "d3f", (place, *directions):
                slots = [[sympy.Dummy() for _ in self.states] for _ in directions]
                mark, form = len(self.needs), self.field()
                for slot in slots:
                    form = form.jacobian(self.states) * sympy.ImmutableMatrix(slot)
                inner, self.needs[mark:] = self.needs[mark:], []
                changes = dict(zip(self.states, self.point(place), strict=True))
                self.needs += [need.xreplace(changes) for need in inner]
                for slot, direction in zip(slots, directions, strict=True):
                    changes.update(zip(slot, entries(self.term(direction)), strict=True))
                return form.xreplace(changes)
        raise Beyond(f"{node.word} is not decided by one point")

    def _needed(self, term: Any) -> Any:
        self.needs += entries(term)
        return term

    def _shared(self, node: Node) -> Any:
        mark = len(self.needs)
        if node not in self._named:
            term = self.term(node)
            self._named[node] = term, list(dict.fromkeys(self.needs[mark:]))
        term, self.needs[mark:] = self._named[node]
        return term


def _times(left: Any, right: Any) -> Any:
    if is_array(left) and is_array(right) and left.cols == 1:
        return left.dot(right) if right.cols == 1 else right.T * left
    return left * right


def characteristic(matrix: Any) -> list[Any]:
    """(a1, ..., an) by Faddeev and LeVerrier, which needs no division by an entry."""
    identity = sympy.eye(matrix.rows)
    running, coefficients = identity, []
    for k in range(1, matrix.rows + 1):
        running = matrix * running
        coefficients.append(-running.trace() / k)
        running = running + coefficients[-1] * identity
    return coefficients


def real_roots(polynomial: Any) -> list[Any]:
    """The distinct real roots in order: rational where they are, else to the full digits."""
    roots = []
    for factor, _ in polynomial.factor_list()[1]:
        if factor.degree() == 1:
            roots.append(-factor.nth(0) / factor.nth(1))
        else:
            ends = factor.intervals(eps=sympy.Rational(1, 10 ** (DIGITS + 20)), fast=True)
            roots += [sympy.Float(low, DIGITS) for (low, _), _ in ends]
    return sorted(roots)
