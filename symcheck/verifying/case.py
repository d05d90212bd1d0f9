"""One case of a question: its numbers, its points and where its state lies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

import sympy

from symcheck.language.syntax import Call, Comparison, Logic, Name, Negative, Node, Number, Sum, children
from symcheck.language.trees import entries_of
from symcheck.paper import Domain, Question
from symcheck.verifying.numbers import (
    Absent,
    Beyond,
    Undefined,
    as_term,
    evaluate,
    newton,
    sign,
    spectrum,
    total,
)
from symcheck.verifying.terms import TIME, Terms, column, entries, symbol

BIFURCATIONS = frozenset(
    (
        "saddle_node",
        "transcritical",
        "pitchfork",
        "hopf",
        "supercritical_hopf",
        "subcritical_hopf",
        "period_doubling",
    )
)
BINDING = BIFURCATIONS | {"exists", "count", "only_equilibria", "converges"}


class Case(Terms):
    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.values: dict[Any, Any] = {}
        self.absent: set[Any] = set()  # the unknowns of solved points that have no instance
        self.has_state = False
        self.orthant = question.model.states is not Domain.REAL

    def number(self, term: Any, *, real: bool = True) -> Any:
        if term.free_symbols & self.absent:
            raise Absent
        start = {dummy: self.values[state] for state, dummy in self.initial.items() if state in self.values}
        return evaluate(term, {**self.values, **start, TIME: Fraction(0)}, real=real)

    def numbers(self, term: Any, *, real: bool = True) -> list[Any]:
        """The entries, once all that was read since the last call is seen to be defined."""
        needs, self.needs = self.needs, []
        for need in dict.fromkeys(needs):
            self.number(need, real=real)
        return [self.number(entry, real=real) for entry in entries(term)]

    def value(self, node: Node) -> Any:
        return self.numbers(self.term(node))[0]

    def fixed(self, term: Any, free: Iterable[Any]) -> Any:
        """The term with every name but these replaced by its value."""
        return term.xreplace({name: as_term(v) for name, v in self.values.items() if name not in free})

    def eigenvalues(self, matrix: Any) -> list[Any]:
        flat = self.numbers(matrix)
        return spectrum([flat[i : i + matrix.cols] for i in range(0, len(flat), matrix.cols)])

    def field_at(self, point: Any) -> Any:
        return self.replaced(Call("field"), dict(zip(self.states, point, strict=True)))

    def is_equilibrium(self, point: Any) -> bool:
        return not any(self.numbers(self.field_at(point)))

    def resolved(self, node: Node) -> Node:
        """What a name stands for."""
        while isinstance(node, Name):
            if node.name in self.question.definitions:
                node = self.question.definitions[node.name]
            elif node.name in self.question.points:
                node = self.question.points[node.name].coordinates
            else:
                break
        return node

    def solved_name(self, node: Node) -> str:
        while isinstance(node, Name) and node.name in self.question.definitions:
            node = self.question.definitions[node.name]
        point = self.question.points.get(node.name) if isinstance(node, Name) else None
        return node.name if isinstance(node, Name) and point and point.solved else ""

    def allowance(self, node: Node, *, imaginary: bool = False) -> Fraction:
        """What `~=` allows the real or imaginary part of a printed number."""
        if self.question.tolerance is not None:
            return self.question.tolerance
        match self.resolved(node):
            case Number() as number:
                return number.allowance if number.imaginary == imaginary else Fraction(0)
            case Negative() | Sum() as part:
                return max(self.allowance(below, imaginary=imaginary) for below in children(part))
        raise Beyond("the right side of ~= is not a printed number")

    def point(self, node: Node) -> Any:
        """A point of printed numbers stands for the equilibrium that it rounds."""
        point = super().point(node)
        printed = [plain_number(entry) for entry in entries_of(self.resolved(node))]
        if not all(printed) or not any(number and number.has_decimals for number in printed):
            return point
        needs = self.needs
        self.needs = []
        try:
            return (
                point if self.is_equilibrium(point) else self._rounded(point, entries_of(self.resolved(node)))
            )
        finally:
            self.needs = needs

    def _rounded(self, point: Any, printed: Iterable[Node]) -> Any:
        start = dict(zip(self.states, map(self.number, point), strict=True))
        if (here := newton(self.field(), self.states, {**self.values, **start})) is None:
            raise Beyond("Newton's method fails near the printed point")
        pairs = zip(here, point, printed, strict=True)
        if all(near(found, self.number(entry), self.allowance(node)) for found, entry, node in pairs):
            return column(sympy.Matrix([as_term(found) for found in here]))
        return point

    def exists(self, node: Node) -> bool:
        """Of a point given by formulas."""
        try:
            coordinates = self.numbers(self.term(node))
        except Undefined:
            return False
        written = [plain_number(entry) for entry in entries_of(self.resolved(node))]
        zeros = [bool(number and not number.value) for number in written]
        zeros = zeros if len(zeros) == len(coordinates) else [False] * len(coordinates)
        return not self.orthant or all(
            zero or sign(v) > 0 for zero, v in zip(zeros, coordinates, strict=True)
        )

    def reached(self, nodes: Iterable[Node], *, bound: bool = True) -> Iterator[Node]:
        """All nodes below these, through definitions; without `bound`, not the points that a word binds."""
        stack, seen = list(nodes), set()
        while stack:
            node = stack.pop()
            yield node
            if isinstance(node, Name) and node.name not in seen:
                seen.add(node.name)
                if node.name in self.question.definitions:
                    stack.append(self.question.definitions[node.name])
                elif node.name in self.question.points:
                    stack.append(self.question.points[node.name].coordinates)
            elif bound or not (isinstance(node, Call) and node.word in BINDING):
                stack += children(node)

    def mentioned(self, nodes: Iterable[Node]) -> list[str]:
        names = {node.name for node in self.reached(nodes, bound=False) if isinstance(node, Name)}
        return [name for name, p in self.question.points.items() if p.solved and names & {name, *p.unknowns}]

    @property
    def interior(self) -> bool:
        """Whether the state is in the interior, or on a face that `given` adds."""
        faces = set()
        for node in conjuncts(self.question.given, self.question.definitions):
            if isinstance(node, Comparison):
                for a, operator, b in zip(node.operands, node.operators, node.operands[1:], strict=False):
                    for name, zero, allowed in ((a, b, ("==", ">=")), (b, a, ("==", "<="))):
                        if operator in allowed and isinstance(zero, Number) and not zero.value:
                            faces.add(name)
        on_face = {symbol(face.name) for face in faces if isinstance(face, Name)}
        return not self.orthant or all(sign(self.values[x]) >= (x not in on_face) for x in self.states)


def conjuncts(nodes: Iterable[Node], definitions: Mapping[str, Node]) -> Iterator[Node]:
    for node in nodes:
        if isinstance(node, Name) and node.name in definitions:
            yield from conjuncts([definitions[node.name]], definitions)
        elif isinstance(node, Logic) and node.operator == "and":
            yield from conjuncts(node.operands, definitions)
        else:
            yield node


def plain_number(node: Node) -> Number | None:
    node = node.operand if isinstance(node, Negative) else node
    return node if isinstance(node, Number) else None


def near(value: Any, printed: Any, allowance: Fraction) -> bool:
    return sign(value, printed) == 0 or sign(abs(total([value, -printed])), allowance) < 0
