"""Formulas as sympy expressions, built from the syntax tree."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations
from operator import mul, neg, truediv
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
    children,
)
from symcheck.language.trees import whole_number
from symcheck.paper import Question
from symcheck.verify.linear import real_zeros
from symcheck.verify.numbers import ELEMENTARY, Beyond, NoValue, as_term
from symcheck.verify.solving import in_one_name, quotient
from symcheck.verify.walks import (
    BUILDING,
    built,
    column,
    derivative,
    entries,
    is_array,
    jacobian,
    made,
    substituted,
)
from symcheck.verify.work import charge

TIME = sympy.Dummy("time")
RESIDUAL, _RIGHT_SIDES = Call("residual"), Call("right_sides")  # no words of the language
_FUNCTIONS = {name: getattr(sympy, name) for name in ELEMENTARY}
_FUNCTIONS |= {"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max}


@lru_cache(maxsize=10_000)
def symbol(name: str) -> Any:
    return sympy.Symbol(name)


def increments(names: Sequence[Any], k: int) -> list[Any]:
    """The entries of the k-th direction of a derivative, under names that no file can declare."""
    return [symbol(f"d{k}({name.name})") for name in names]


class Terms:
    """sympy cancels x/x at once, so `needs` collects the parts that must be defined as well."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.needs: list[Any] = []
        self.states = [symbol(name) for name in question.model.equations]
        self.initial = {state: symbol(f"initial({state.name})") for state in self.states}
        self._named: dict[Node, tuple[Any, list[Any]]] = {}
        self.measured = 0  # counts the terms that were read off the case, and so are no formulas

    def term(self, node: Node) -> Any:
        mark, measured = len(self.needs), self.measured
        if (known := self._named.get(node)) is None:
            charge(BUILDING * (1 + len(children(node))))
            term = self._term(node)
            if measured != self.measured:
                return term
            known = self._named[node] = term, list(dict.fromkeys(self.needs[mark:]))
        term, self.needs[mark:] = known
        return term

    def formula(self, node: Node) -> Any:
        """A term that is right at other cases too, as differentiating and substituting need."""
        measured, term = self.measured, self.term(node)
        if measured != self.measured:
            raise Beyond("a counted or measured number is differentiated, or taken at another case")
        return term

    def _term(self, node: Node) -> Any:
        match node:
            case Number():
                size = as_term(node.value)
                return size * sympy.I if node.imaginary else size
            case Name(name) if name in self.question.points:
                return column(self.term(self.question.points[name].coordinates))
            case Name(name) if name in self.question.definitions:
                return self.term(self.question.definitions[name])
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
                return _negated(self.term(node.operand))
            case Sum():
                parts = [self.term(operand) for operand in node.operands]
                signed = zip(("+", *node.operators), parts, strict=True)
                parts = [_negated(part) if operator == "-" else part for operator, part in signed]
                if any(map(is_array, parts)):
                    first, *rest = (part if is_array(part) else column(part) for part in parts)
                    return sum(rest, first)
                return made(_sum, *parts)
            case Product():
                result = self.term(node.operands[0])
                for operator, operand in zip(node.operators, node.operands[1:], strict=True):
                    factor = self.term(operand)
                    if operator == "/":
                        factor = self._needed(made(truediv, 1, entries(factor)[0]))
                    result = _times(result, factor)
                return result
            case Power():
                base, exponent = self.term(node.base), entries(self.term(node.exponent))[0]
                if is_array(base):
                    return reduce(
                        _times, [base if exponent > 0 else self._inverse(base)] * abs(int(exponent))
                    )
                return self._needed(built(sympy.Pow, base, exponent))
            case Call():
                return self.word(node)
        raise Beyond("a statement stands where a number should")

    def field(self) -> Any:
        return self.term(_RIGHT_SIDES)

    def residual(self) -> Any:
        """What is zero at an equilibrium."""
        return self.field()

    def rate(self, term: Any) -> Any:
        """The derivative along the flow."""
        return derivative(term, {**dict(zip(self.states, self.field(), strict=True)), TIME: 1})

    def at(self, term: Any, point: Any) -> Any:
        return substituted(term, dict(zip(self.states, entries(point), strict=True)))

    def point(self, node: Node) -> Any:
        return column(self.term(node))

    def matrix(self, node: Node) -> Any:
        """A matrix as it is, or the Jacobian at a point."""
        if self.is_matrix(node):
            return term if is_array(term := self.term(node)) else column(term)
        return self.term(Call("jacobian", (node,)))

    def is_matrix(self, node: Node) -> bool:
        """As opposed to a point. In a model of one state, only the way it is written tells."""
        mark, term = len(self.needs), self.term(node)
        del self.needs[mark:]
        if len(entries(term)) > 1 or len(self.states) > 1:
            return len(entries(term)) != len(self.states) or term.cols > 1
        match node:
            case Name(name) if name in self.question.definitions:
                return self.is_matrix(self.question.definitions[name])
            case Vector((entry,)):
                return isinstance(entry, Vector)
            case Call("jacobian" | "dispersion"):
                return True
            case Call("at" | "diff" | "transpose", (first, *_)):
                return self.is_matrix(first)
        return isinstance(node, Negative | Sum | Product | Power) and any(map(self.is_matrix, children(node)))

    def characteristic_matrix(self, place: Node, s: Any) -> Any:
        return s * sympy.eye(len(self.states)) - self.term(Call("jacobian", (place,)))

    def replaced(self, node: Node, changes: dict[Any, Any]) -> Any:
        mark = len(self.needs)
        term = self.formula(node)
        if needs := self.needs[mark:]:
            self.needs[mark:] = entries(substituted(column(needs), changes))
        return substituted(term, changes)

    def word(self, node: Call) -> Any:
        match node.word, node.arguments:
            case "pi", ():
                return sympy.pi
            case "time", ():
                return TIME
            case "initial", (f,):
                return self.replaced(f, {**self.initial, TIME: sympy.Integer(0)})
            case "sqrt", (f,):
                return self._needed(built(sympy.Pow, self.term(f), sympy.S.Half))
            case "log" | "ln", (f,):
                return self._needed(built(sympy.log, self.term(f)))
            case word, arguments if word in _FUNCTIONS:
                return built(_FUNCTIONS[word], *map(self.term, arguments))
            case "polyroot", (coefficients, k):
                u = sympy.Dummy()
                polynomial = sympy.Add(
                    *(c * u**i for i, c in enumerate(entries(self.term(coefficients))[::-1]))
                )
                roots = real_zeros(in_one_name(quotient(polynomial, [u])[0]))
                if not 0 < whole_number(k) <= len(roots):
                    raise NoValue("the polynomial has no such root")
                return as_term(roots[whole_number(k) - 1])
            case "det" | "trace" | "transpose", (argument,):
                array = self.term(argument)
                if not is_array(array) or (node.word == "transpose" and array.cols == 1):
                    return array
                if node.word == "det":
                    return determinant(array)
                return array.trace() if node.word == "trace" else array.T
            case "inverse", (argument,):
                return self.term(Power(argument, Negative(Number("1"))))
            case "diff", (f, Name(name), *order):
                term = self.formula(f)
                for _ in range(whole_number(order[0]) if order else 1):
                    term = derivative(term, {symbol(name): 1})
                return term
            case "dot", (f,):
                return self.rate(self.formula(f))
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
            case "right_sides", ():
                return column(self.term(Vector(tuple(self.question.model.equations.values()))))
            case "residual", ():
                return self.residual()
            case "characteristic", (place, s):
                return determinant(self.characteristic_matrix(place, entries(self.term(s))[0]))
            case "jacobian", ():
                return jacobian(self.field(), self.states)
            case "jacobian", (place,):
                return self.replaced(Call("jacobian"), dict(zip(self.states, self.point(place), strict=True)))
            case "charpoly", (argument,):
                return sympy.ImmutableMatrix(characteristic(self.matrix(argument)))
            case "d2f" | "d3f", (place, *directions):
                slots = [increments(self.states, k) for k in range(len(directions))]
                mark, form = len(self.needs), self.field()
                for slot in slots:
                    form = derivative(form, dict(zip(self.states, slot, strict=True)))
                inner, self.needs[mark:] = self.needs[mark:], []
                changes = dict(zip(self.states, self.point(place), strict=True))
                self.needs += [substituted(need, changes) for need in inner]
                for slot, direction in zip(slots, directions, strict=True):
                    changes.update(zip(slot, entries(self.term(direction)), strict=True))
                return substituted(form, changes)
        raise Beyond(f"{node.word} is not decided by one point")

    def _inverse(self, matrix: Any) -> Any:
        minor, n = _minors(matrix), matrix.rows
        scale = self._needed(built(sympy.Pow, determinant(matrix), sympy.S.NegativeOne))
        without = [tuple(k for k in range(n) if k != i) for i in range(n)]
        return sympy.ImmutableMatrix(
            n, n, lambda i, j: (-1) ** (i + j) * minor(without[j], without[i]) * scale
        )

    def _needed(self, term: Any) -> Any:
        self.needs += entries(term)
        return term


def _times(left: Any, right: Any) -> Any:
    charge(BUILDING * len(entries(left)) * getattr(right, "cols", 1))
    if is_array(left) and is_array(right) and left.cols == 1:
        return left.dot(right) if right.cols == 1 else right.T * left
    return left * right if is_array(left) or is_array(right) else made(mul, left, right)


def _sum(*terms: Any) -> Any:
    return sympy.Add(*terms)


def _negated(term: Any) -> Any:
    return -term if is_array(term) else made(neg, term)


def determinant(matrix: Any) -> Any:
    return _minors(matrix)(tuple(range(matrix.rows)), tuple(range(matrix.rows)))


def characteristic(matrix: Any) -> list[Any]:
    """(a1, ..., an), as sums of principal minors."""
    minor, indices = _minors(matrix), range(matrix.rows)
    return [
        (-1) ** k * built(sympy.Add, *(minor(kept, kept) for kept in combinations(indices, k)))
        for k in range(1, matrix.rows + 1)
    ]


def hurwitz_minor(coefficients: list[Any]) -> Any:
    """Of (a1, ..., an). It is zero where two roots sum to zero (Orlando's formula)."""
    n, a = len(coefficients), [sympy.S.One, *coefficients]
    return determinant(sympy.Matrix(n - 1, n - 1, lambda i, j: a[k] if 0 <= (k := 2 * j - i + 1) <= n else 0))


def _minors(matrix: Any) -> Callable[[tuple[int, ...], tuple[int, ...]], Any]:
    """By Laplace's expansion, which needs no division by an entry."""
    table = matrix.tolist()

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Any:
        charge(BUILDING)
        if not rows:
            return sympy.S.One
        terms = (
            built(sympy.Mul, (-1) ** k, table[rows[0]][j], minor(rows[1:], columns[:k] + columns[k + 1 :]))
            for k, j in enumerate(columns)
            if table[rows[0]][j] != 0
        )
        return built(sympy.Add, *terms)

    return minor
